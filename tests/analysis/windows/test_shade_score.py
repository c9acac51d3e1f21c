import numpy as np
import pytest

import sunpath as sp
from tests.support.window_rays import sampled_fraction


@pytest.fixture(scope="module")
def comfort(samples):
    return sp.comfort_periods(sp.read_weather(samples / "made-up.epw"))


@pytest.mark.parametrize("orientation", [0, 100, 180])
def test_a_masks_shares_match_plain_trigonometry(comfort, orientation):
    altitude = np.radians(comfort.weather.altitude)
    out = np.cos(altitude) * np.cos(np.radians(comfort.weather.azimuth - orientation))
    lit = (altitude > 0) & (out > 0)
    shaded = np.degrees(np.arctan2(np.sin(altitude), out)) > 55
    hot, cold = lit & comfort.overheated, lit & comfort.underheated
    score = sp.shade_score(comfort, sp.Mask.from_angles(orientation, 55), orientation=orientation)
    assert (score.overheated_hours, score.underheated_hours) == (hot.sum(), cold.sum())
    assert score.overheated_shaded == pytest.approx(shaded[hot].mean(), abs=0.002)
    assert score.underheated_sunlit == pytest.approx(1 - shaded[cold].mean(), abs=0.002)


def test_a_windows_shares_match_rays(comfort):
    year = comfort.weather
    weather = sp.Weather(year.site, year.times[::53], temperature=year.temperature[::53])
    sample = sp.comfort_periods(weather, balance_point=24)
    window = sp.Window(width=2, height=1, orientation=20, devices=[sp.Overhang(depth=0.7, gap=0.2)])
    lit = (weather.altitude > 0) & (np.cos(np.radians(weather.azimuth - 20)) > 0)
    suns = zip(weather.altitude[lit], weather.azimuth[lit], strict=True)
    sunlit = np.array([sampled_fraction(window, *sun, count=987) for sun in suns])
    score = sp.shade_score(sample, window)
    hot = sample.overheated[lit]
    assert score.overheated_shaded == pytest.approx(1 - sunlit[hot].mean(), abs=0.005)
    assert score.underheated_sunlit == pytest.approx(sunlit[~hot].mean(), abs=0.005)


def test_sun_that_the_site_blocks_is_left_out(comfort):
    weather, west = comfort.weather, sp.Mask.from_sector(180, 360)
    score = sp.shade_score(comfort, west, mask=west)
    morning = (weather.altitude > 0) & (weather.azimuth < 180)
    assert score.overheated_hours == (morning & comfort.overheated).sum()
    assert (score.overheated_shaded, score.underheated_sunlit) == (0, 1)


def test_a_climate_with_no_cold_hours_has_no_share_of_them(comfort):
    score = sp.shade_score(sp.comfort_periods(comfort.weather, balance_point=-10), ~sp.Mask())
    assert score.underheated_sunlit is None
    assert str(score).startswith("shades 100% of 4,3")
    assert str(score).endswith("no underheated hours of sun")
