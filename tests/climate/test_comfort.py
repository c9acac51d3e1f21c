import numpy as np
import pytest

import sunpath as sp
from sunpath.climate.hours import Hours
from tests.support.examples import example

SITE = sp.Site(33.45, -111.98, "America/Phoenix")
YEAR = Hours.of_year(SITE, 2026)


def weather_of(temperature, rows=slice(None)):
    return sp.Weather(SITE, YEAR.times[rows], temperature=temperature[rows])


def test_phoenix_example():
    case = example("sz-phoenix")
    january, july = case.given["monthly_mean_temperature"]
    weather = weather_of(np.interp(YEAR.month, [1, 7, 12], [january, july, 12]))
    yearly = sp.comfort_periods(weather)
    assert yearly.overheated_above == pytest.approx([case.exact["neutrality"][1]] * 12)
    assert yearly.underheated_below == pytest.approx([case.exact["january_lower_limit"]] * 12)
    assert set(weather.month[yearly.overheated]) == {6, 7, 8}
    assert set(weather.month[yearly.underheated]) == {1, 2, 3, 11, 12}
    monthly = sp.comfort_periods(weather, method="monthly-neutrality")
    assert monthly.underheated_below[0] == pytest.approx(case.exact["january_lower_limit"])
    assert monthly.overheated_above[6] == pytest.approx(case.exact["july_upper_limit"])


@pytest.mark.parametrize(
    ("options", "hot", "cold"),
    [
        ({"method": "fixed"}, 28, 19),
        ({"overheated_above": 15}, 16, 14),
        ({"underheated_below": 10}, 28, 9),
        ({"balance_point": 14}, 14, 13),
    ],
)
def test_the_limits_themselves(options, hot, cold):
    weather = weather_of(np.arange(8760.0) % 40)
    comfort = sp.comfort_periods(weather, **options)
    assert weather.temperature[comfort.overheated].min() == hot
    assert weather.temperature[comfort.underheated].max() == cold


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "balance-point"}, "needs the building's balance point"),
        ({"balance_point": 12, "overheated_above": 25}, "choose one comfort method"),
        ({"overheated_above": 18, "underheated_below": 22}, "is above the overheated limit"),
        ({"overheated_above": 80}, "in °C must be from"),
    ],
)
def test_limits_that_make_no_sense(options, message):
    with pytest.raises(sp.InputError, match=message):
        sp.comfort_periods(weather_of(np.zeros(8760)), **options)


def test_a_clear_sky_has_no_comfort_periods():
    with pytest.raises(sp.InputError, match="no temperatures"):
        sp.comfort_periods(sp.clear_sky(SITE))


def test_the_typical_year_keeps_the_season_and_drops_a_freak_day():
    season = (
        20 - 10 * np.cos(2 * np.pi * YEAR.day_of_year / 365) - 5 * np.cos(YEAR.hour * np.pi / 12)
    )
    comfort = sp.comfort_periods(weather_of(season + 20 * (YEAR.day_of_year == 20)), method="fixed")
    typical = comfort.typical()
    assert comfort.overheated[YEAR.month == 1].any()
    assert not typical.overheated[YEAR.month == 1].any()
    assert np.abs(typical.weather.temperature - season)[YEAR.month == 7].max() < 0.02
    assert (typical.overheated == comfort.overheated_at(YEAR.day_of_year, YEAR.hour)).all()
    assert (typical.underheated == comfort.underheated_at(YEAR.day_of_year, YEAR.hour)).all()


def test_nothing_is_typical_of_dates_without_data():
    weather = weather_of(np.full(8760, 30.0), slice(2400, 2640))
    with pytest.warns(sp.InputWarning, match="1 of the 12 months"):
        comfort = sp.comfort_periods(weather)
    days = np.arange(1, 366)
    assert list(days[comfort.overheated_at(days, 12)]) == list(range(101, 111))


def test_a_series_on_the_clock_is_binned_in_standard_time():
    import pandas as pd

    london = sp.Site(51.5, -0.1, "Europe/London")
    index = pd.to_datetime(["2026-01-10 12:30", "2026-07-10 12:30", "2026-07-11 12:30"])
    table = sp.HourlySeries(london, pd.Series([1, 2, 4], index=index)).month_hour
    assert (table[0, 12], table[6, 11], np.isfinite(table).sum()) == (1, 3, 2)


def test_a_series_must_match_its_times():
    with pytest.raises(sp.InputError, match="found 100 values; give their times"):
        sp.HourlySeries(SITE, np.zeros(100))
    with pytest.raises(sp.InputError, match="Load has 3 values for 8,760 times"):
        weather_of(np.zeros(8760)).series([1, 2, 3], label="Load")
