"""A mountain site: the horizon from a terrain grid

The valley is made up. The peaks to the south take the sun from its floor around midwinter.
"""

from pathlib import Path

import sunpath as sp

DATA = Path(__file__).parent / "data"


def main(folder: Path) -> None:
    site = sp.Site(46.5, 9.5, timezone="Europe/Zurich", name="A valley floor")
    valley = sp.read_scene(DATA / "valley.asc", crs="EPSG:4326")
    chart = sp.draw_site_chart(site, valley, z=2, radius=4400, projection="vertical-equidistant")
    chart.save(folder / "mountain_site.png", dpi=100)


if __name__ == "__main__":
    main(Path(__file__).parent / "images")
