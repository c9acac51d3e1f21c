"""The sun's year: declination, the equation of time, the analemma and day length."""

from pathlib import Path

import sunpath as sp


def main(folder: Path) -> None:
    sp.draw_declination(model="cooper").save(folder / "solar_year-declination.png", dpi=120)
    sp.draw_equation_of_time().save(folder / "solar_year-equation.png", dpi=120)
    sp.draw_analemma().save(folder / "solar_year-analemma.png", dpi=110)
    leeds = sp.Site(53.8, -1.55, "Europe/London", name="Leeds")
    sp.draw_day_length(leeds).save(folder / "solar_year-day-length.png", dpi=120)


if __name__ == "__main__":
    main(Path(__file__).parent / "images")
