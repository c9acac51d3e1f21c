import re

import pytest

import sunpath as sp
from tests.support.images import assert_labels_clear, image_test

SITE = sp.Site(-34, 151, "Australia/Sydney", name="Lot $1_a$")
STREET = (
    sp.Scene.box(0, 0, 20, 10, 8, name="House")
    | sp.Scene.box(22, 4, 10, 10, 20, rotation=20)
    | sp.Scene.tree(-14, -12, 9, 3)
)
NEW = sp.Scene.box(-4, 18, 14, 8, 14, name="New")


@pytest.fixture(scope="module")
def plans():
    return sp.shadow_plans(SITE, STREET, ["21 Jun", "21 Dec"], [6, 12, 15], proposal=NEW, area=35)


@image_test
def test_shadow_sheet(plans):
    drawing = sp.draw_shadows(plans)
    words = assert_labels_clear(drawing)
    assert words.count("The sun is down") == 1
    assert f"Adds {plans[1].added_shadow.area:.0f} m² on the ground" in words
    return drawing


@image_test
def test_shadow_composite():
    plans = sp.shadow_plans(SITE, STREET, "21 Mar", [5, 10, 13, 16], area=45)
    drawing = sp.draw_shadow_composite(plans, theme="greyscale")
    assert any("The sun is down at 05:00" in words for words in assert_labels_clear(drawing))
    return drawing


@image_test
def test_solar_view():
    drawing = sp.draw_solar_view(sp.solar_view(SITE, STREET, "2026-06-21 10:00", proposal=NEW))
    assert_labels_clear(drawing)
    return drawing


@image_test
def test_map_of_a_proposal():
    found = sp.site_map(SITE, STREET, period="21 Jun", proposal=NEW, area=30, spacing=1)
    drawing = sp.draw_map(found, at_least=4)
    assert {"Existing", "Proposed", "Change", "4 h"} <= set(assert_labels_clear(drawing))
    return drawing


def test_layers_are_groups_in_svg(plans):
    def ids(drawing):
        return set(re.findall(r'<g id="([^"]+)"', drawing.render("svg").decode()))

    assert {"buildings", "shadow", "added-shadow", "proposal"} <= ids(sp.draw_shadows(plans[1]))
    assert {"shadow-1", "shadow-2", "added-shadow-2"} <= ids(sp.draw_shadows(plans[:2]))


def test_a_given_scale_is_true_on_paper(plans):
    drawing = sp.draw_shadows(plans[1], scale=500)
    (area,) = drawing.figure.findobj(lambda artist: artist.get_gid() == "area")
    assert area.get_window_extent().width / drawing.figure.dpi * 25.4 == pytest.approx(140, abs=0.5)
    with pytest.raises(sp.InputError, match="try 1:"):
        sp.draw_shadows(plans[1], scale=100)


def test_extreme_maps_are_drawn_clearly():
    night = sp.site_map(sp.Site(85), STREET, period="21 Dec", spacing=4)
    tower = sp.Scene.box(0, 0, 4, 4, 90, name="Tower")
    thin = sp.site_map(SITE, tower, on="facade", orientation=0, spacing=2, proposal=NEW)
    for found in (night, thin):
        assert "Hours of sun" in assert_labels_clear(sp.draw_map(found, at_least=2))
