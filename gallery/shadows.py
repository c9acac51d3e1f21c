"""Shadows of a proposal: a sheet of dates by hours, a day's composite and the sun's own view.

The street and the proposal are made up.
"""

from pathlib import Path

import sunpath as sp

DATA = Path(__file__).parent / "data"


def main(folder: Path):
    site = sp.Site(52.0, -1.0, "Europe/London", name="Mill Street (made up)")
    street = sp.read_scene(DATA / "street.geojson")
    for x in (-25, 26):
        street |= sp.Scene.tree(x, 31, 11, 4).placed(52.0, -1.0)
    proposal = sp.read_scene(DATA / "proposal.geojson")

    plans = sp.shadow_plans(site, street, hours=[10, 12, 14], proposal=proposal, area=62)
    sp.draw_shadows(plans).save(folder / "shadows_sheet.png", dpi=130)

    day = sp.shadow_plans(site, street, "21 Mar", range(8, 17), proposal=proposal, area=50)
    sp.draw_shadow_composite(day).save(folder / "shadows_composite.png", dpi=130)

    view = sp.solar_view(site, street, "2026-03-21 14:30", proposal=proposal)
    sp.draw_solar_view(view).save(folder / "shadows_solar_view.png", dpi=130)


if __name__ == "__main__":
    main(Path(__file__).parent / "images")
