"""A street: named buildings and trees, with a key plan

The buildings are made up. The observer stands on the north pavement, opposite an infill proposal.
"""

from pathlib import Path

import sunpath as sp

DATA = Path(__file__).parent / "data"


def main(folder: Path) -> None:
    site = sp.Site(52.00004, -1.0, timezone="Europe/London", name="Mill Street, with the proposal")
    street = sp.read_scene(DATA / "street.geojson") | sp.read_scene(DATA / "proposal.geojson")
    trees = sp.Scene.tree(-16, 2, 13, 4, name="Lime") | sp.Scene.tree(22, 3, 11, 3.5, name="Maple")
    chart = sp.draw_site_chart(site, street | trees.placed(52.0, -1.0), z=1.6)
    chart.save(folder / "street.png", dpi=100)


if __name__ == "__main__":
    main(Path(__file__).parent / "images")
