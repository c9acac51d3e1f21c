import numpy as np
import pytest

import sunpath as sp
from sunpath.charts.surveys.obstructions import choose_named
from sunpath.charts.theme import Theme
from tests.support.images import assert_labels_clear, image_test
from tests.support.scene_rays import town

SITE = sp.Site(52.00004, -1.0, timezone="Europe/London")


@pytest.fixture
def street(samples):
    return sp.read_scene(samples / "street.geojson") | sp.Scene.tree(-16, 2, 13, 4).placed(52, -1)


@image_test
def test_street_with_key_plan(street):
    chart = sp.draw_site_chart(SITE, street, z=1.6)
    words = assert_labels_clear(chart)
    assert words.count("Tower") == words.count("Tree") == 2  # on the chart and on the plan
    assert "School" not in words
    return chart


def test_a_key_plan_reaches_buildings_too_distant_to_be_named():
    plan = sp.draw_key_plan(sp.Scene.box(900, 0, 10, 10, 5, name="Barn"))
    [ax] = plan.figure.axes
    assert 905 < ax.get_xlim()[1] < 1200


@image_test
def test_key_plan_of_terrain_with_a_mesh(samples):
    valley = sp.read_scene(samples / "valley.asc", crs="EPSG:4326")
    corners = [(-200, 300, 0), (200, 300, 0), (0, 600, 0), (0, 400, 400)]
    spire = sp.Scene.from_mesh(corners, [(0, 1, 3), (1, 2, 3), (2, 0, 3)], name="Spire")
    plan = sp.draw_key_plan(
        valley | spire.placed(46.5, 9.5), latitude=46.5, longitude=9.5, radius=2000
    )
    assert {"Spire", "1 km", "N"} <= set(assert_labels_clear(plan))
    return plan


@pytest.mark.parametrize(
    ("latitude", "projection", "theme"),
    [(-34, "cylindrical", "greyscale"), (0, "gnomonic", "dark"), (90, "equidistant", "colour")],
)
def test_labels_stay_clear(latitude, projection, theme):
    names = [f"way/{number + 1000}" for number in range(200)]
    scene = sp.Scene.from_footprints(*town(200), names=names)
    chart = sp.draw_site_chart(latitude, scene, z=1.5, projection=projection, theme=theme)
    words = assert_labels_clear(chart)
    assert any(word.startswith("(") and "way/" in word for word in words)


def test_the_nearer_building_is_shown_and_a_hidden_one_is_not():
    far = sp.Scene.box(0, 45, 20, 10, 80, name="Tall") | sp.Scene.box(0, 30, 4, 4, 5, name="Low")
    near = sp.Scene.box(0, 15, 40, 10, 10, name="Near $1_$")
    mask = (far | near).mask()
    shown = {item.name: item.solid.area / np.pi for item in choose_named(mask, Theme(), 12)}
    front = near.mask().blocked_fraction
    assert shown == pytest.approx(
        {"Near $1_$": front, "Tall": mask.blocked_fraction - front}, abs=1e-4
    )
    chart = sp.Chart(52)
    sp.label_obstructions(chart, mask, most=1)
    words = assert_labels_clear(chart)
    assert {"Near $1_$", "Other obstructions"} <= set(words)
    assert "Tall" not in words


def test_an_open_site_has_nothing_to_name():
    words = assert_labels_clear(sp.draw_site_chart(10, sp.Scene()))
    assert "Observer" in words
    assert "Obstructions" not in words
