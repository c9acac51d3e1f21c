"""A field survey

Made-up notes from a school yard: compass bearings, clinometer angles and taped distances. Roof
edges are true arcs, and each obstruction keeps its name.
"""

from pathlib import Path

import sunpath as sp

HERE = Path(__file__).parent


def main(folder: Path) -> None:
    site = sp.Site(52.2, 0.12, "Europe/London", name="School yard, Cambridge")
    notes = sp.read_field_notes(HERE / "data" / "field-notes.csv")
    for name, projection in [("plan", "stereographic"), ("panorama", "vertical-equidistant")]:
        chart = sp.Chart(site, projection)
        sp.label_obstructions(chart, notes)
        chart.save(folder / f"field_survey_{name}.png", dpi=130)


if __name__ == "__main__":
    main(HERE / "images")
