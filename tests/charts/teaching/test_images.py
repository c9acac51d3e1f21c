"""Each teaching figure by its pixels, and its labels by their strings and boxes."""

import pytest

import sunpath as sp
from tests.support.images import assert_labels_clear, image_test

pytestmark = pytest.mark.filterwarnings("error::sunpath.errors.InputWarning")

LEEDS = sp.Site(53.8, -1.55, "Europe/London", name="Leeds")
OVERHANG = sp.Mask.from_angles(20, vsa=55, name="Costs $5 to $6_a")


def showing(drawing, *words):
    labels = assert_labels_clear(drawing)
    assert [word for word in words if word not in labels] == []
    return drawing


@image_test
def test_teaching_dome():
    dome = sp.draw_dome(-34, "21 June 10:00", building=20, mask=OVERHANG)
    return showing(dome, *"NESW", "21 Jun", "Altitude\n25.9°", "Azimuth\n30.7°", OVERHANG.name)


@image_test
def test_teaching_dome_in_elevation():
    dome = sp.draw_dome(70, "21 June 9:00", view_altitude=0, building=180, theme="greyscale")
    return showing(dome, *"SEN", "21 Jun")


@image_test
def test_teaching_constructions():
    return showing(sp.draw_construction(), "Nadir", "Waldram", "Equal-area", "90°")


@image_test
def test_teaching_projections():
    street = sp.Mask.from_polygon([0, 35, 35, 0], [200, 200, 280, 280], name="Block")
    return showing(sp.draw_projections(-20, mask=street), "Block", "Gnomonic", "20° S")


@image_test
def test_teaching_declination():
    return showing(
        sp.draw_declination(model="cooper"), "Solstice, 21 Jun, 23.44°", "Equinox, 20 Mar"
    )


@image_test
def test_teaching_equation_of_time():
    return showing(sp.draw_equation_of_time(), "11 Feb, −14.2 min", "3 Nov, +16.4 min")


@image_test
def test_teaching_analemma():
    return showing(sp.draw_analemma(theme="dark"), "1 Jan", "1 Sep")


@image_test
def test_teaching_day_length():
    tromso = sp.Site(69.65, 18.96, "Europe/Oslo")
    return showing(sp.draw_day_length(tromso), "21 Jun, 24 h 00 min", "Clock time")


@image_test
def test_teaching_facade_angles():
    # Fajkus & Whitsett 2018, Example 6.1: HSA 24.07 and VSA 41.60 at a declination of -11.725.
    site = sp.Site(30.29, model="cooper")
    angles = sp.draw_facade_angles(site, "21 October 14:00", 195)
    return showing(angles, "HSA 24.0°", "VSA 41.6°", "Incidence 44.8°")


@image_test
def test_teaching_level_sundial():
    return showing(sp.draw_sundial(-34, paper="a5", peg=14), "North", "Peg\n14 mm", "12")


@image_test
def test_teaching_wall_sundial():
    return showing(sp.draw_sundial(52, orientation=200), "Up", "Foot of the peg, 20 mm high")


@image_test
def test_teaching_day_animation():
    still = sp.animate_day(LEEDS, "21 April", minutes=60).frame(5)
    return showing(still, "21 Apr 11:00 clock time · altitude 41°, azimuth 137°")


@image_test
def test_teaching_year_animation():
    year = sp.animate_year(sp.Site(-34, 151, 10), "9:00", days=30, mask=OVERHANG, building=20)
    return showing(year.frame(6), "Dome", "Chart", "Shadow")
