"""Expected times and altitudes are from pvlib's SPA, for 2026."""

from datetime import datetime

import pytest

import sunpath as sp


def minutes_from(moment, text):
    return (
        abs((moment.replace(tzinfo=None) - datetime.fromisoformat(f"2026-{text}")).total_seconds())
        / 60
    )


@pytest.mark.parametrize(
    ("place", "day", "rise", "noon", "sunset"),
    [
        ((53.8, -1.55, "Europe/London"), "06-21", "04:35", "13:08", "06-21 21:41"),
        ((39.47, 75.99, "Asia/Shanghai"), "06-21", None, "14:58", None),
        ((-21.14, -175.2, "Pacific/Tongatapu"), "10-27", "06:01", "12:25", "10-27 18:49"),
        ((27.72, 85.32, "Asia/Kathmandu"), "03-21", "06:07", "12:11", "03-21 18:15"),
        ((65.68, -18.09, "Atlantic/Reykjavik"), "06-05", "02:19", None, "06-06 00:06"),
        ((69.65, 18.96, "Europe/Oslo"), "01-17", "11:02", None, "01-17 12:47"),
    ],
)
def test_rise_noon_and_set(place, day, rise, noon, sunset):
    found = sp.Site(*place).day(f"2026-{day}")
    expected = [rise and f"{day} {rise}", noon and f"{day} {noon}", sunset]
    for moment, text in zip((found.sunrise, found.noon, found.sunset), expected, strict=True):
        assert text is None or minutes_from(moment, text) < 1
    assert found.length == pytest.approx(
        (found.sunset - found.sunrise).total_seconds() / 3600, abs=1e-3
    )


def test_polar_day_and_night_are_results():
    tromso = sp.Site(69.65, 18.96)
    night, day = tromso.day("21 Dec"), tromso.day("21 Jun")
    assert (night.kind, night.sunrise, night.sunset, night.length) == ("polar night", None, None, 0)
    assert night.noon_altitude == pytest.approx(-3.09, abs=0.006)
    assert (day.kind, day.sunrise, day.sunset, day.length) == ("polar day", None, None, 24)
    assert tromso.sun("2026-06-21 00:00", time_basis="solar").altitude == pytest.approx(
        3.08, abs=0.006
    )


def test_the_rule_decides_the_edge_of_polar_night():
    day = sp.Site(69.65, 18.96).day("17 Jan", horizon=0)
    assert (day.kind, day.noon_altitude) == ("polar night", pytest.approx(-0.34, abs=0.006))


@pytest.mark.parametrize(("latitude", "kind"), [(90, "polar day"), (-90, "polar night")])
def test_the_poles(latitude, kind):
    assert sp.Site(latitude, 0).day("21 Jun").kind == kind


@pytest.mark.parametrize(("latitude", "day", "pole"), [(52, "21 Jun", 0), (-52, "21 Dec", 180)])
def test_a_pole_facing_wall_has_two_spells_in_summer(latitude, day, pole):
    site = sp.Site(latitude)
    (_, morning), (evening, _) = site.sun_on_surface(day, pole)
    [(start, end)] = site.sun_on_surface(day, pole + 180)
    assert (morning, evening) == (start, end)
    assert site.sun(start).azimuth == pytest.approx(90, abs=0.01)
    assert site.sun_on_surface("21 Jun" if day == "21 Dec" else "21 Dec", pole) == []
