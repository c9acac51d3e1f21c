"""A PV survey

Panels that face north at 25° in a made-up school yard in Brisbane, under made-up weather.
"""

from pathlib import Path

import sunpath as sp

DATA = Path(__file__).parent / "data"


def main(folder: Path) -> None:
    weather = sp.read_weather(DATA / "made-up.epw")
    report = sp.access_report(
        weather.site,
        sp.read_field_notes(DATA / "field-notes.csv"),
        orientation=0,
        tilt=25,
        weather=weather,
        name="Yard array",
    )
    sp.draw_access(report, "pathfinder").save(folder / "pv_survey.png", dpi=100)
    for kind in ("energy", "months"):
        sp.draw_access(report, kind).save(folder / f"pv_survey_{kind}.png", dpi=100)


if __name__ == "__main__":
    main(Path(__file__).parent / "images")
