"""Maps: a courtyard on two days, a facade before and after a proposal, and a street's year.

The street and the proposal are made up.
"""

from pathlib import Path

import sunpath as sp

DATA = Path(__file__).parent / "data"


def main(folder: Path):
    site = sp.Site(52.0, -1.0, "Europe/London", name="Mill Street (made up)")
    street = sp.read_scene(DATA / "street.geojson")
    proposal = sp.read_scene(DATA / "proposal.geojson")

    court = [
        sp.site_map(site, street, area="Weavers Court", period=day, spacing=0.125)
        for day in ("21 Apr", "21 Jun")
    ]
    sp.draw_map(court, at_least=2).save(folder / "maps_courtyard.png", dpi=130)

    terrace = (-1.0005, 52.00008, -0.9997, 52.00018)
    facade = sp.site_map(
        site, street, on="facade", area=terrace, orientation=180, spacing=0.25, proposal=proposal
    )
    sp.draw_map(facade).save(folder / "maps_facade.png", dpi=130)

    planted = street | sp.Scene.tree(-25, 31, 11, 4).placed(52.0, -1.0)
    year = sp.site_map(site, planted, area=75, spacing=1)
    sp.draw_map(year).save(folder / "maps_year.png", dpi=130)


if __name__ == "__main__":
    main(Path(__file__).parent / "images")
