import numpy as np
import pytest

import sunpath as sp
from sunpath.analysis.windows.shading_table import percent
from tests.support.window_rays import sampled_fraction

WINDOW = sp.Window(1.8, 1.2, 30, [sp.Overhang(1.0, 0.2, 0.5, 0.5), sp.Fin("right", 0.6)])


@pytest.mark.parametrize(
    "place", [(-37.81, 144.96, "Australia/Melbourne"), (78, 15, 1), (1, 104, 8)]
)
def test_cells_agree_with_rays_under_pvlibs_sun(place):
    pandas, pvlib = pytest.importorskip("pandas"), pytest.importorskip("pvlib")
    site = sp.Site(*place)
    table = sp.shading_table(site, WINDOW, step=3, time_basis="clock")
    for day, shares in zip(table.dates[::5], table.shaded[::5], strict=True):
        times = pandas.Timestamp(day) + pandas.to_timedelta(table.hours, "h")
        sun = pvlib.solarposition.spa_python(times.tz_localize(site.timezone), *place[:2])
        for share, altitude, azimuth in zip(shares, sun.elevation, sun.azimuth, strict=True):
            if altitude > 0 and np.cos(np.radians(azimuth - 30)) > 0:
                rays = sampled_fraction(WINDOW, altitude, azimuth)
                assert 1 - share == pytest.approx(rays, abs=0.005)
            else:
                assert np.isnan(share)


def test_surroundings_shade_the_whole_window():
    table = sp.shading_table(sp.Site(-27), WINDOW, mask=~sp.Mask())
    assert set(table.shaded[~np.isnan(table.shaded)]) == {1}


def test_only_all_reads_as_100():
    assert [percent(share) for share in (0, 0.002, 0.5, 0.998, 1)] == ["0", "1", "50", "99", "100"]
