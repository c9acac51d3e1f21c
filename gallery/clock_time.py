"""Clock time and summer time

On the clock, each hour line is a figure of eight. Half of the year gives single lines again.
"""

from pathlib import Path

import sunpath as sp


def main(folder: Path) -> None:
    leeds = sp.Site(53.8, -1.55, "Europe/London", name="Leeds")
    year = sp.Chart(leeds, time_basis="clock", theme="dark")
    year.sun("2026-05-05 09:30")
    year.save(folder / "clock_time.png", dpi=120)
    half = sp.Chart(leeds, "vertical-equidistant", time_basis="clock", half="dec-jun", hours=0.5)
    half.save(folder / "clock_time_half.png", dpi=120)


if __name__ == "__main__":
    main(Path(__file__).parent / "images")
