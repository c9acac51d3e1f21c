"""A facade with a hood and a horizon

The main job: a window facing 30° in Brisbane, its hood as a mask, the protractor that sized it,
and a made-up survey of the skyline. In colour, and as a panorama for greyscale print.
"""

from pathlib import Path

import sunpath as sp

HERE = Path(__file__).parent


def main(folder: Path) -> None:
    site = sp.Site(-27.47, 153.03, "Australia/Brisbane", name="Brisbane")
    horizon = sp.read_horizon(HERE / "data" / "horizon.csv", convention="north").mask()
    hood = sp.Mask.from_angles(orientation=30, vsa=50, hsa=(-40, 40))
    charts = {
        "facade": sp.Chart(site),
        "facade_print": sp.Chart(
            site, sp.ModifiedCylindrical(centre=30, span=240), theme="greyscale"
        ),
    }
    for name, chart in charts.items():
        chart.mask(horizon, "Horizon")
        chart.mask(hood, "Hood")
        chart.behind_wall(30)
        chart.protractor(30)
        chart.save(folder / f"{name}.png", dpi=120)


if __name__ == "__main__":
    main(HERE / "images")
