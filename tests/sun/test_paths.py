import numpy as np
import pandas as pd
import pvlib
import pytest

import sunpath as sp
from sunpath.sun.paths import DATE_SETS, date_lines, hour_lines
from tests.support.directions import degrees_apart, ray


def declinations(lines):
    return [
        dec
        for _, dec in sorted(
            pair for line in lines for pair in zip(line.dates, line.declinations, strict=True)
        )
    ]


def test_monthly_lines_pair_up():
    lines = date_lines(sp.Site(40), "monthly", 2026)
    assert [line.label for line in lines] == [
        *("21 Jun", "21 May/Jul", "21 Apr/Aug", "21 Mar/Sep", "21 Feb/Oct", "21 Jan/Nov", "21 Dec")
    ]
    spa = [-19.9, -10.5, 0.4, 12.0, 20.3, 23.4, 20.4, 12.0, 0.5, -10.8, -20.0, -23.4]
    assert declinations(lines) == pytest.approx(spa, abs=0.11)


def test_kleins_average_days():
    printed = [-20.9, -13.0, -2.4, 9.4, 18.8, 23.1, 21.2, 13.5, 2.2, -9.6, -18.9, -23.0]
    assert declinations(date_lines(sp.Site(0), "klein", 2028)) == pytest.approx(printed, abs=0.051)


@pytest.mark.parametrize("name", DATE_SETS)
def test_the_halves_make_up_each_set(name):
    def dates(half):
        return {day for line in date_lines(sp.Site(40), name, 2026, half) for day in line.dates}

    assert dates("dec-jun") | dates("jun-dec") == dates(None)
    assert {day.month for day in dates("dec-jun") & dates("jun-dec")} <= {6, 12}
    assert not {day.month for day in dates("dec-jun")} & {7, 8, 9, 10, 11}


def test_an_analemma_is_the_sun_at_one_standard_hour():
    [line] = [h for h in hour_lines(sp.Site(-37.81, 144.96), 1, "clock", 2026) if h.hour == 9]
    times = pd.date_range("2026-01-01 09:00", periods=355, tz="Etc/GMT-10")
    spa = pvlib.solarposition.spa_python(times, -37.81, 144.96, delta_t=69)
    expected = ray(spa["elevation"].to_numpy(), spa["azimuth"].to_numpy())
    assert degrees_apart(line.vectors[11:], expected).max() < 0.001
    summer = [bool(t.dst()) for t in times.tz_convert("Australia/Melbourne")]
    assert np.array_equal(line.clock_shift[11:], summer)
