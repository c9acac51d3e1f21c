"""A neighbour's loss of light

A ground-floor window in a made-up street, before and after a block is built across the road.
"""

from pathlib import Path

import sunpath as sp

DATA = Path(__file__).parent / "data"


def main(folder: Path) -> None:
    site = sp.Site(52.000081, -1.0, "Europe/London")
    street = sp.read_scene(DATA / "street.geojson")
    proposed = street | sp.read_scene(DATA / "proposal.geojson")
    centre = {"latitude": site.latitude, "longitude": site.longitude, "z": 1.6, "on": "facade"}
    report = sp.access_report(
        site,
        proposed.mask(**centre),
        before=street.mask(**centre),
        orientation=180,
        name="5 Mill Street",
    )
    sp.draw_access(report).save(folder / "loss_of_light.png", dpi=100)
    for kind in ("waldram", "hours"):
        sp.draw_access(report, kind).save(folder / f"loss_of_light_{kind}.png", dpi=100)


if __name__ == "__main__":
    main(Path(__file__).parent / "images")
