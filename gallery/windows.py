"""A window's shading: graded chart, scale drawing and month-by-hour table.

A window in Brisbane has an overhang and a fin on its east side. The last drawing is of louvres, in
feet and in greyscale.
"""

from pathlib import Path

import sunpath as sp


def main(folder: Path):
    site = sp.Site(-27.47, 153.03, "Australia/Brisbane", name="Brisbane")
    devices = [sp.Overhang(depth=1.0, gap=0.2, left=0.5, right=0.5), sp.Fin("right", depth=0.6)]
    window = sp.Window(width=1.8, height=1.2, orientation=30, devices=devices)
    sp.draw_shading_on(sp.Chart(site), window).save(folder / "windows-chart.png", dpi=105)
    drawing = sp.draw_window(window, site=site, time="2026-04-21 09:00")
    drawing.save(folder / "windows-drawing.png", dpi=150)
    sp.draw_shading_table(sp.shading_table(site, window)).save(
        folder / "windows-table.png", dpi=150
    )

    louvres = sp.Louvres(blade=0.75, count=4, angle=15, thickness=1 / 12, left=0.5, right=0.5)
    sp.draw_window(
        sp.Window(6, 5, 200, [louvres], reveal=1 / 3, units="ft"),
        site=sp.Site(33.45, -112.07, "America/Phoenix", name="Phoenix"),
        time="2026-12-21 15:00",
        theme="greyscale",
    ).save(folder / "windows-louvres.png", dpi=150)


if __name__ == "__main__":
    main(Path(__file__).parent / "images")
