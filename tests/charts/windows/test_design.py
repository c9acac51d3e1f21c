import numpy as np
import pytest

import sunpath as sp
from tests.support.images import assert_labels_clear, image_test


@pytest.fixture(scope="module")
def brief():
    site, window = sp.Site(30.3, name="Lot $5_a$"), sp.Window(1.5, 1.2, 195)
    return sp.ShadingBrief(site, window, "21 Apr - 21 Jun 11-16", sun="21 Nov - 21 Dec 10-14")


@pytest.fixture(scope="module")
def skew():
    return sp.ShadingBrief(sp.Site(-28), sp.Window(1.5, 1.2, 20), "20 Feb - 20 Mar 8-16")


@image_test
def test_design_proof(brief):
    chart = sp.draw_design(brief.size("overhang"), diameter=100)
    words = " ".join(assert_labels_clear(chart)).replace("\n", " ")
    for wanted in ("Lot $5_a$", "Window fully shaded", "Shade wanted", "Wanted sun kept: 100%"):
        assert wanted in words
    return chart


@image_test
def test_design_compromise_on_half_years(samples):
    weather = sp.read_weather(samples / "made-up-monthly.csv")
    comfort = sp.comfort_periods(weather)
    brief = sp.ShadingBrief(weather.site, sp.Window(1.8, 1.2, 290), comfort, sun=comfort)
    pair = sp.draw_design(brief.size("overhang"), theme="greyscale")
    assert any("Best compromise" in text for text in assert_labels_clear(pair))
    return pair


@image_test
def test_design_trade_off(skew):
    drawing = sp.draw_trade_off(skew)
    assert "Least area" in assert_labels_clear(drawing)
    vsa, depths = drawing.figure.axes[1].lines[0].get_data()
    assert depths == pytest.approx(1.2 / np.tan(np.radians(vsa)))
    return drawing


@image_test
def test_design_surfaces(brief):
    surfaces = [brief.winter_funnel(), brief.minimum_shade(), brief.size("hood").surface()]
    drawing = sp.draw_surfaces(surfaces)
    assert {"Winter funnel", "Minimum shade", "Sized device"} < set(assert_labels_clear(drawing))
    return drawing


def test_one_instant_is_a_marker_at_the_sun():
    site = sp.Site(45)
    design = sp.ShadingBrief(site, sp.Window(1, 1, 180), "21 Jun 13:00").size("overhang")
    chart, sun = sp.draw_design(design), site.sun("2026-06-21 13:00")
    place = np.ravel(chart.projection.forward(sun.altitude, sun.azimuth))
    assert any(
        np.allclose(line.get_xydata()[:1], place)
        for line in chart.ax.lines
        if len(line.get_xdata()) == 1
    )


def test_refusals(brief):
    with pytest.raises(sp.InputError, match="expected a design"):
        sp.draw_design(brief)
    with pytest.raises(sp.InputError, match="one or more surfaces"):
        sp.draw_surfaces([])
    with pytest.raises(sp.InputError, match="no trade-off curve"):
        sp.draw_trade_off(sp.ShadingBrief(sp.Site(0), sp.Window(1, 1, 270), "20 Mar"))
