import numpy as np
import pytest

import sunpath as sp

LOW = np.array([4, 6, 8, 12, 17, 22, 27, 26, 22, 15, 8, 4.0])
HIGH = np.array([19, 21, 24, 29, 34, 40, 41, 40, 37, 31, 24, 19.0])


@pytest.mark.parametrize(
    "site",
    [
        sp.Site(33.4, -112, -7),
        sp.Site(39.5, 76, 8),
        sp.Site(-1.3),
        sp.Site(78, 15, 1),
        sp.Site(-90),
    ],
)
def test_hours_give_back_the_monthly_extremes(site):
    weather = sp.monthly_weather(site, minima=LOW, maxima=HIGH)
    days = weather.temperature.reshape(365, 24)
    for pick, typed in ((np.min, LOW), (np.max, HIGH)):
        found = weather.monthly_mean(np.repeat(pick(days, axis=1), 24))
        assert found == pytest.approx(typed, abs=0.15)
    warmest = weather.sun.solar_hour.reshape(365, 24)[np.arange(365), days.argmax(axis=1)]
    assert np.abs(warmest - 14.5).max() < 1  # One of the two rows beside 14:30.


@pytest.mark.parametrize("latitude", [-90, -45, 0, 23, 52, 68, 80])
@pytest.mark.parametrize("with_diffuse", [False, True])
def test_hours_add_up_to_the_daily_totals(latitude, with_diffuse):
    site = sp.Site(latitude, 20, 1)
    clear = sp.clear_sky(site)
    totals = 0.7 * clear.monthly_mean(clear.global_horizontal) * 24 / 1000
    weather = sp.monthly_weather(
        site, daily_global=totals, daily_diffuse=0.4 * totals if with_diffuse else None
    )
    assert weather.monthly_mean(weather.global_horizontal) * 0.024 == pytest.approx(totals)
    rise = np.maximum(np.sin(np.radians(weather.altitude)), 0)
    assert np.allclose(
        weather.beam_normal * rise + weather.diffuse_horizontal, weather.global_horizontal
    )
    assert weather.beam_normal.max() < 1100
    assert weather.diffuse_horizontal.min() >= 0
    assert not weather.global_horizontal[weather.altitude < 0].any()
    if with_diffuse:
        found = weather.monthly_mean(weather.diffuse_horizontal) * 0.024
        assert found == pytest.approx(0.4 * totals, abs=0.02)


@pytest.mark.parametrize("name", ["723170TYA.CSV", "pvgis_tmy_45_8.csv"])
def test_twelve_months_stand_in_for_a_real_year(real, name):
    record = sp.read_weather(real / "weather" / name)
    days = record.temperature.reshape(365, 24)
    low, high = (record.monthly_mean(np.repeat(f(days, axis=1), 24)) for f in (np.min, np.max))
    totals = record.monthly_mean(record.global_horizontal) * 0.024
    estimate = sp.monthly_weather(record.site, minima=low, maxima=high, daily_global=totals)
    error = estimate.series().month_hour - record.series().month_hour
    assert np.sqrt(np.mean(error**2)) < 1.5
    on_roof = [
        sp.surface_irradiance(weather, orientation=180, tilt=35, sky="isotropic").total.sum()
        for weather in (estimate, record)
    ]
    assert on_roof[0] == pytest.approx(on_roof[1], rel=0.04)
