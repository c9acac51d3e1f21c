"""Sun patches in a room through a day.

A room at 40° N in late February, with an overhang over its window and a thick wall.
"""

from pathlib import Path

import sunpath as sp


def main(folder: Path):
    overhang = sp.Overhang(depth=0.5, gap=0.25, left=0.3, right=0.3)
    window = sp.Window(width=1.2, height=1.5, orientation=170, devices=[overhang], reveal=0.1)
    room = sp.Room(width=5, depth=4, height=2.7, sill=0.8, wall=0.25)
    drawing = sp.draw_sun_patches(sp.Site(40), window, room, "26 February")
    drawing.save(folder / "sun_patch.png", dpi=150)


if __name__ == "__main__":
    main(Path(__file__).parent / "images")
