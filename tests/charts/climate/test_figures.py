import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

import sunpath as sp
from sunpath.climate.zones import SkyField
from sunpath.sky import disc
from tests.support.images import assert_labels_clear, image_test

LOW = np.array([-7, -7, -5, -2, 3, 7, 9, 8, 5, 1, -3, -5.0])


@pytest.fixture(scope="module")
def weather(samples):
    return sp.read_weather(samples / "made-up.epw")


def artist(chart, name):
    return next(child for child in chart.ax.get_children() if child.get_gid() == name)


@settings(max_examples=12)
@given(
    st.sampled_from([-90, -70, -27, 0, 15, 23.4, 52, 67, 80]), st.floats(-170, 170), st.booleans()
)
def test_a_zone_holds_the_sun_of_just_its_own_hours(latitude, longitude, second_half):
    import pandas as pd
    from pvlib.solarposition import ephemeris

    def field(day, hour):
        return np.sin(2 * np.pi * day / 365 * 3) + np.cos(2 * np.pi * (hour - 3) / 24)

    zone = round(longitude / 15) + 1
    site = sp.Site(latitude, longitude, zone)
    region = SkyField(site, "jun-dec" if second_half else "dec-jun", field).region(0)
    random = np.random.default_rng(0)
    day = random.integers(*((185, 343) if second_half else (3, 160)), 600)
    hour = random.uniform(0, 24, 600)
    times = pd.Timestamp("2026-01-01", tz="UTC") + pd.to_timedelta(
        (day - 1) * 24 + hour - zone, "h"
    )
    sun = ephemeris(times, latitude, longitude)
    clear = (sun.elevation.to_numpy() > 0.5) & (np.abs(field(day, hour)) > 0.06)
    inside = shapely.contains_xy(region, *disc.angles_to_disc(sun.elevation, sun.azimuth))
    assert clear.sum() > 100
    assert (inside == (field(day, hour) > 0))[clear].all()


def test_a_polar_days_zone_is_a_ring_with_no_seam():
    field = SkyField(
        sp.Site(89, 15, 1), "dec-jun", lambda day, hour: (day % 355) - 130.0 + 0 * hour
    )
    ring = field.region(0)
    assert (ring.geom_type, len(ring.interiors)) == ("Polygon", 1)
    assert len(field.lines(0)) == 1


def test_each_hour_of_daylight_is_one_dot_at_its_sun(weather):
    comfort = sp.comfort_periods(weather)
    charts = sp.draw_half_years(comfort, style="exact-dots").charts
    dots = [
        np.concatenate([artist(c, f"hours-{n}").get_xydata()[:-1] for c in charts])
        for n in range(3)
    ]
    assert sum(map(len, dots)) == (weather.altitude > 0).sum()
    hot = comfort.overheated & (weather.altitude > 0)
    altitude, _ = charts[0].projection.inverse(*dots[0].T)
    assert np.allclose(np.sort(altitude), np.sort(weather.altitude[hot]))


def test_zones_follow_the_apparent_sun_when_the_chart_does():
    site, tops = sp.Site(64, 15, 1), []
    winter = sp.HourlySeries(site, np.ones(8760))
    for refraction in (False, True):
        chart = sp.Chart(site, half="dec-jun", grid=False, hours=None, refraction=refraction)
        sp.add_climate(chart, winter)
        x, y = artist(chart, "zone-0").get_path().vertices.T
        tops.append(chart.projection.inverse(x, y)[0][(np.abs(x) < 0.01) & (y < 0)].min())
    # The December noon sun stands at 90 - 64 - 23.44, and the air lifts it by a quarter degree.
    assert tops == pytest.approx([2.56, 2.81], abs=0.02)


def test_missing_hours_are_counted_and_never_drawn(weather):
    gappy = weather.with_temperature(np.where(weather.month < 7, np.nan, weather.temperature))
    chart = sp.Chart(weather.site, half="dec-jun")
    sp.add_climate(chart, sp.comfort_periods(gappy, method="fixed"), style="exact-dots")
    drawn = sum(len(artist(chart, f"hours-{n}").get_xydata()) - 1 for n in range(3))
    assert drawn == ((weather.day_of_year >= 355) & (weather.altitude > 0)).sum()
    assert "4,344 of 8,760 hours missing" in artist(chart, "caption").get_text()


@image_test
def test_half_years_with_zones_and_isotherms(weather):
    pair = sp.draw_half_years(weather, style="zones,isotherms")
    assert {"Underheated, under 19.8 °C", "24 °C", "21 Oct"} <= set(assert_labels_clear(pair))
    return pair


@image_test
def test_half_years_as_panoramas_in_the_arctic():
    months = sp.monthly_weather(sp.Site(78, 15, 1), minima=LOW, maxima=LOW + 7)
    return sp.draw_half_years(months.series(), "vertical-equidistant", theme="greyscale")


@image_test
def test_month_by_hour(weather):
    plot = sp.draw_month_hour(weather)
    assert {"25", "Sunrise and sunset", "Hour, standard time (UTC+10)"} <= set(
        assert_labels_clear(plot)
    )
    return plot


def test_the_cells_are_the_means(weather):
    series = weather.series(-weather.global_horizontal, label="Cost in $ a $_year", unit="$")
    plot = sp.draw_month_hour(series, style="cells")
    noon = weather.global_horizontal[(weather.month == 7) & (weather.hour == 12.5)].mean()
    cells = {text.get_position(): text.get_text() for text in plot.figure.axes[0].texts}
    assert (len(cells), cells[12.5, 6.5], cells[0.5, 0.5]) == (288, f"−{noon:.0f}", "0")
    assert b"Cost in $ a $_year ($)" in plot.render("svg")


def test_the_page_grows_with_the_legend_and_keeps_its_diameter(weather):
    pair = sp.draw_half_years(weather, diameter=90, title="A long heading " * 12)
    height = pair.figure.get_figheight()
    for number in range(8):
        pair.charts[1].mask(sp.Mask.from_sector(40 * number, 40 * number + 9, 5), f"House {number}")
    assert pair.figure.get_figheight() > height
    assert "House 7" in assert_labels_clear(pair)
    west, east = (chart.ax.transData.transform([[-1, 0], [1, 0]]) for chart in pair.charts)
    assert west[0, 1] == pytest.approx(east[0, 1])
    assert np.ptp(east[:, 0]) / pair.figure.dpi * 25.4 == pytest.approx(90, abs=0.01)


def test_a_constant_series_and_a_single_hour_can_be_drawn(weather):
    for series in (
        sp.HourlySeries(weather.site, np.ones(8760)),
        sp.HourlySeries(weather.site, [1.0], times=["2026-03-01 12:30"]),
    ):
        chart = sp.Chart(weather.site, half="dec-jun", grid=False)
        sp.add_climate(chart, series, style="zones,isotherms,dots")
        assert len(artist(chart, "hours-0").get_xydata()) > 1
        assert "up to 1" in assert_labels_clear(sp.draw_month_hour(series))


def test_weather_needs_a_half_year_chart_of_its_own_site(weather):
    with pytest.raises(sp.InputError, match="half a year"):
        sp.add_climate(sp.Chart(weather.site, grid=False), weather)
    with pytest.raises(sp.InputError, match="but the chart for 50"):
        sp.add_climate(sp.Chart(50, half="dec-jun", grid=False), weather)


@pytest.mark.filterwarnings("ignore::sunpath.errors.InputWarning")
@pytest.mark.parametrize("name", ["Lausanne_11days_missing.epw", "Singapore-Changi_TMY.epw"])
def test_awkward_real_files_chart(real, name):
    pair = sp.draw_half_years(sp.read_weather(real / "weather" / name))
    assert len(artist(pair.charts[1], "zone-0").get_path().vertices) > 50
    assert_labels_clear(pair)


def test_the_two_pvgis_files_give_one_chart(real):
    files = (real / "weather" / f"pvgis_tmy_45_8.{end}" for end in ("epw", "csv"))
    first, second = (sp.draw_half_years(sp.read_weather(file)).render(dpi=40) for file in files)
    assert first == second
