"""A day and a year in motion, with dome, chart and shadow in step."""

from pathlib import Path

import sunpath as sp


def main(folder: Path) -> None:
    leeds = sp.Site(53.8, -1.55, "Europe/London", name="Leeds")
    day = sp.animate_day(leeds, "21 April", minutes=30)
    day.frame(8).save(folder / "animations.png", dpi=90)
    day.save(folder / "animations-day.gif", dpi=80)
    sp.animate_year(leeds, "10:00", days=14).save(folder / "animations-year.gif", dpi=80)


if __name__ == "__main__":
    main(Path(__file__).parent / "images")
