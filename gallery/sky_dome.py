"""The sky dome: in the round, with a mask, and in elevation."""

from pathlib import Path

import sunpath as sp


def main(folder: Path) -> None:
    dome = sp.draw_dome(52, "21 April 10:00", building=180)
    dome.save(folder / "sky_dome.png", dpi=130)

    overhang = sp.Mask.from_angles(orientation=20, vsa=55, name="Overhang, VSA 55°")
    masked = sp.draw_dome(-34, "21 June 10:00", building=20, device=overhang)
    masked.save(folder / "sky_dome-mask.png", dpi=120)

    side = sp.draw_dome(52, view_altitude=0, dates="monthly", title="The sky dome from the east")
    side.save(folder / "sky_dome-elevation.png", dpi=120)


if __name__ == "__main__":
    main(Path(__file__).parent / "images")
