from datetime import UTC, datetime, timedelta, timezone

import numpy as np
import pandas as pd
import pvlib
import pytest

import sunpath as sp
from tests.support.directions import degrees_apart, ray


def random_times(random, count):
    seconds = random.integers(0, int(200.99 * 365.2425 * 86400), count)
    return pd.DatetimeIndex(np.datetime64("1900-01-01") + seconds.astype("m8[s]"), tz="UTC")


@pytest.mark.parametrize("refraction", [False, True])
def test_within_a_thousandth_of_a_degree_of_spa(refraction):
    random = np.random.default_rng(1)
    for latitude in [90, -90, 0, *random.uniform(-90, 90, 12)]:
        longitude, delta_t = random.uniform(-180, 180), random.uniform(-5, 200)
        times = random_times(random, 150)
        sun = sp.Site(latitude, longitude, 0).sun(times, delta_t=delta_t, refraction=refraction)
        spa = pvlib.solarposition.spa_python(times, latitude, longitude, delta_t=delta_t)
        altitude = spa["apparent_elevation" if refraction else "elevation"].to_numpy()
        apart = degrees_apart(sun.vectors, ray(altitude, spa["azimuth"].to_numpy()))
        assert apart.max() < 0.001


def test_the_published_spa_example():
    # Reda & Andreas 2008, Table A5.1. Its air is at 820 mbar and 11 °C; ours at 811 and 12.
    site = sp.Site(39.742476, -105.1786, -7, elevation=1830.14)
    sun = site.sun("2003-10-17 12:30:30", refraction=True, delta_t=67)
    assert (90 - sun.altitude, sun.azimuth) == pytest.approx((50.11162, 194.34024), abs=0.001)


@pytest.mark.parametrize(
    ("place", "time", "altitude", "azimuth"),
    [  # From pvlib's SPA.
        ((53.8, -1.55, "Europe/London"), "2026-06-21 09:00", 35.13, 97.92),
        ((-37.81, 144.96, "Australia/Melbourne"), "2026-01-15 12:00", 64.51, 55.50),
        ((-37.81, 144.96, "Australia/Melbourne"), "2026-07-15 12:00", 30.33, 7.04),
        ((39.47, 75.99, "Asia/Shanghai"), "2026-06-21 12:00", 49.33, 99.66),
        ((53.8, -1.55), "21 June 2026 9 am", 35.13, 97.92),
    ],
)
def test_clock_times(place, time, altitude, azimuth):
    sun = sp.Site(*place).sun(time)
    assert (sun.altitude, sun.azimuth) == pytest.approx((altitude, azimuth), abs=0.006)


@pytest.mark.parametrize(("day", "altitude", "side"), [("06-21", 65.27, 1), ("12-21", 67.85, -1)])
def test_noon_changes_sides_in_the_tropics(day, altitude, side):
    sun = sp.Site(-1.29, 36.82).sun(f"2026-{day} 12:00", time_basis="solar")
    assert sun.altitude == pytest.approx(altitude, abs=0.006)
    assert np.cos(np.radians(sun.azimuth)) == pytest.approx(side)


@pytest.mark.parametrize(
    "time",
    [
        "2026-06-21T09:00",
        "2026-06-21T08:00Z",
        "2026-06-21 10:00+02:00",
        "21/06/2026 09:00",
        datetime(2026, 6, 21, 9),
        datetime(2026, 6, 21, 8, tzinfo=UTC),
        datetime(2026, 6, 21, 3, tzinfo=timezone(timedelta(hours=-5))),
        np.datetime64("2026-06-21T09:00"),
        np.array(["2026-06-21T09:00"], dtype="datetime64[ns]"),
        pd.Timestamp("2026-06-21 09:00"),
        pd.DatetimeIndex(["2026-06-21 09:00"]),
        pd.DatetimeIndex(["2026-06-21 17:00"], tz="Asia/Tokyo"),
        pd.Series(pd.DatetimeIndex(["2026-06-21 17:00"], tz="Asia/Tokyo")),
        ["2026-06-21 09:00", datetime(2026, 6, 21, 8, tzinfo=UTC)],
    ],
)
def test_every_spelling_of_an_instant(time):
    sun = sp.Site(53.8, -1.55, "Europe/London").sun(time)
    assert np.all(sun.utc == np.datetime64("2026-06-21T08:00"))
    assert sun.altitude.shape == np.shape(time)


def test_no_times():
    assert sp.Site(10, 20).sun([]).altitude.shape == (0,)


@pytest.mark.parametrize("latitude", [90, -90, 23.437, 0])
def test_singular_points_are_finite(latitude):
    sun = sp.Site(latitude).sun(["2026-06-21 12:00", "2026-06-21 00:00"])
    assert np.isfinite([sun.altitude, sun.azimuth]).all()
    assert sun.altitude[0] == pytest.approx(90 - abs(latitude - 23.437), abs=0.004)


@pytest.mark.parametrize("place", [(-21.14, -175.2), (39.47, 75.99), (1.87, -157.4), (52, None)])
def test_solar_time_is_on_the_local_date(place):
    site = sp.Site(*place)
    sun = site.sun("2026-11-03 09:30", time_basis="solar")
    assert sun.solar_hour == pytest.approx(9.5, abs=1e-6)
    assert str(site.from_utc(sun.utc)).startswith("2026-11-03")


@pytest.mark.parametrize(
    ("time", "words"),
    [
        ("1899-06-01 12:00", "1900 to 2100"),
        ("2101-06-01 12:00", "1900 to 2100"),
        ("noonish", "expected a date and time"),
        ("01/02/2026 12:00", "day or month first"),
        ("2026-02-30 12:00", "not a date"),
        ("2026-06-21 12.30", "with colons"),
        (12, "expected a date and time"),
        (np.datetime64("NaT", "s"), "missing"),
        ([pd.NaT], "missing"),
    ],
)
def test_bad_times(time, words):
    with pytest.raises(sp.InputError, match=words):
        sp.Site(50, 0).sun(time)


def test_clock_time_needs_a_longitude():
    with pytest.raises(sp.InputError, match="needs a longitude"):
        sp.Site(50).sun("2026-01-01 12:00", time_basis="clock")
