"""Sundials and sun-peg charts, for level ground and for a wall."""

from pathlib import Path

import sunpath as sp


def main(folder: Path) -> None:
    sp.draw_sundial(52).save(folder / "sundials.png", dpi=100)
    sydney = sp.Site(-33.87, 151.21, "Australia/Sydney", name="Sydney")
    wall = sp.draw_sundial(sydney, orientation=15, time_basis="standard", half="jun-dec")
    wall.save(folder / "sundials-wall.png", dpi=100)


if __name__ == "__main__":
    main(Path(__file__).parent / "images")
