"""A year of hourly sunlit fractions, against a loop of shapely clips; and the cost of louvres."""

import numpy as np
import shapely
from measure import best_time, report

import sunpath as sp

HOURS = np.datetime64("2026-01-01T00:30") + np.arange(8760) * np.timedelta64(1, "h")
SUN = sp.Site(40, -105, -7).sun(HOURS)


def year(*devices, reveal=0.0):
    """The window is made afresh, so that no work is kept between timings."""
    window = sp.Window(1.8, 1.2, 180, devices, reveal=reveal)
    return window.sunlit_fraction(SUN.altitude, SUN.azimuth)


def year_by_shapely(device):
    """One clip for each hour with sun on the wall. The other hours cost it nothing."""
    faces = np.array(sp.Window(1.8, 1.2, 180, [device]).polygons())
    glass, fractions = shapely.box(0, 0, 1.8, 1.2), np.zeros(len(HOURS))
    rays = SUN.vectors * (-1, -1, 1)
    for hour in np.flatnonzero((rays[:, 1] > 0) & (rays[:, 2] > 0)):
        x, y, z = rays[hour]
        shadows = shapely.polygons(faces[..., ::2] - faces[..., 1:2] * (x / y, z / y))
        fractions[hour] = glass.difference(shapely.union_all(shadows)).area / glass.area
    return fractions


def main():
    hood = sp.Hood(0.6, gap=0.1, left=0.1, right=0.1)
    apart = np.abs(year(hood) - year_by_shapely(hood)).max()
    ours, loop = best_time(lambda: year(hood), 9), best_time(lambda: year_by_shapely(hood))
    detail = f"{ours * 1e3:.1f} ms against {loop * 1e3:.0f} ms; results within {apart:.0e}"
    report("A hood's year, against a shapely loop", loop / ours, at_least=10, detail=detail)
    for name, reveal, settings in (
        ("thin louvres", 0.0, {}),
        ("thick, tilted louvres with a reveal", 0.1, {"thickness": 0.01, "angle": 30}),
    ):
        one, twenty = (
            best_time(lambda row=row, reveal=reveal: year(row, reveal=reveal), 9)
            for row in (sp.Louvres(0.08, count=count, **settings) for count in (1, 20))
        )
        detail = f"{twenty * 1e3:.1f} ms against {one * 1e3:.1f} ms"
        report(f"20 {name}, against one", twenty / one, at_most=20, detail=detail)
    mask = best_time(lambda: sp.Window(1.8, 1.2, 180, [hood]).mask(), 5)
    print(f"A hood's 100% mask: {mask * 1e3:.0f} ms")


if __name__ == "__main__":
    main()
