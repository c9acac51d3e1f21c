from pathlib import Path

import numpy as np
import pytest
from matplotlib import style
from matplotlib.testing.compare import compare_images

import sunpath as sp
from sunpath.projections.names import PROJECTIONS
from tests.support.images import DPI, TOLERANCE, hide_text, image_test

BASELINES = Path(__file__).parents[2] / "baseline_images"
SYDNEY = sp.Site(-33.87, 151.2, "Australia/Sydney")
HILLS = sp.Mask.from_horizon([6, 22, 12, 4, 16, 25, 8], [0, 40, 90, 150, 220, 290, 330])
PLAIN = {"legend": False, "caption": False}


def facade_chart(projection, vsa=50):
    chart = sp.Chart(SYDNEY, projection, **PLAIN)
    chart.mask(HILLS)
    chart.mask(sp.Mask.from_angles(30, vsa, (-40, 40)))
    chart.behind_wall(30)
    chart.protractor(30)
    return chart


@pytest.mark.parametrize("name", PROJECTIONS)
@image_test
def test_projection(name):
    return facade_chart(name)


VIEWS = {
    "turned": sp.Equidistant(north=25, looking_up=True),
    "facade": sp.VerticalEquidistant(centre=30, span=180),
    "wall": sp.Gnomonic(tilt=90, orientation=30),
    "dial": sp.Gnomonic(tilt=40, orientation=0, sundial=True),
}


@pytest.mark.parametrize("name", VIEWS)
@image_test
def test_view(name):
    return facade_chart(VIEWS[name])


LINES = {
    "analemmas": {"time_basis": "clock", "theme": "dark"},
    "half-year": {
        "time_basis": "standard",
        "half": "jun-dec",
        "hours": 0.25,
        "dates": "szokolay-7",
    },
}


@pytest.mark.parametrize("name", LINES)
@image_test
def test_hour_lines(name):
    return sp.Chart(SYDNEY, **LINES[name], **PLAIN)


@image_test
def test_mask_styles_in_greyscale():
    chart = sp.Chart(10, "modified-cylindrical", theme="greyscale", **PLAIN)
    chart.mask(sp.Mask.from_sector(300, 60, 50) - sp.Mask.from_sector(20, 40, 35, base=15))
    chart.mask(sp.Mask.from_polygon([60, 70, 60], [100, 200, 320]), style="hatch")
    chart.mask(sp.Mask.from_polygon([0, 35, 35, 0], [130, 130, 230, 230]), style="outline")
    return chart


@image_test
def test_marks_and_background():
    chart = sp.Chart(SYDNEY, dates="solstices", hours=3, **PLAIN)
    chart.background(lambda altitude, azimuth: altitude * (azimuth < 90), pixels=200, cmap="Blues")
    chart.sun("2026-03-20 10:00")
    chart.points([20, 40], [200, 150], marker="s")
    chart.line([20, 20], [150, 260], edges="arc")
    return chart


@image_test
def test_protractor_sheet():
    return sp.draw_protractor(families=("elevation", "incidence"), orientation=20)


@pytest.mark.parametrize(("vsa", "same"), [(50, True), (51, False)])
def test_a_mask_moved_by_one_degree_fails_the_comparison(vsa, same, tmp_path):
    with style.context("default"):
        hide_text(facade_chart("stereographic", vsa).figure).savefig(tmp_path / "now.png", dpi=DPI)
    baseline = BASELINES / "test_projection_stereographic.png"
    assert np.equal(compare_images(baseline, tmp_path / "now.png", TOLERANCE) is None, same)
