"""HSA, VSA and incidence on a wall."""

from pathlib import Path

import sunpath as sp


def main(folder: Path) -> None:
    angles = sp.draw_facade_angles(52, "21 April 9:30", orientation=180)
    angles.save(folder / "facade_angles.png", dpi=120)


if __name__ == "__main__":
    main(Path(__file__).parent / "images")
