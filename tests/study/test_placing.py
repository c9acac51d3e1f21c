"""Where a typed point lands, and what is said when it cannot be meant."""

import numpy as np
import pypdfium2
import pytest

import sunpath as sp
from sunpath.masks.scene import contents_of

SITE = {"latitude": 52, "longitude": -1}
# The house's south wall runs along north = 0, from east = -4 to 4.
HOUSE = {
    "kind": "box",
    "name": "House",
    "east": 0,
    "north": 5,
    "width": 8,
    "depth": 10,
    "height": 7,
}
WING = HOUSE | {"name": "Wing", "east": 2, "north": -2, "width": 4, "depth": 4, "height": 3}
WING |= {"state": "proposed"}
OPEN_WALL = 39.62


def window(east, north, orientation="S", **more):
    place = {"east": east, "north": north, "z": 1.5, "on": "facade", "orientation": orientation}
    return place | {"width": 1.2, "height": 1} | more


def study(*obstructions, **tables):
    return sp.Study(site=SITE, obstructions=list(obstructions), **tables)


def components(report):
    verdict = next(each for each in report.verdicts if "sky" in each.rule.name)
    return verdict.before, verdict.value


def test_before_and_after_are_seen_from_one_spot():
    rough, exact = sp.run_study(
        study(HOUSE, WING, windows=[window(-0.7, -1), window(-0.7, 0)])
    ).places
    assert components(rough.access) == pytest.approx(components(exact.access))
    assert components(rough.access)[0] == pytest.approx(OPEN_WALL, abs=0.01)


@pytest.mark.parametrize("as_mesh", [False, True])
def test_a_batch_takes_the_wall_that_faces_the_same_way(as_mesh):
    house = sp.Scene.box(0, 5, 8, 10, 7)
    if as_mesh:
        corners = contents_of(house).prisms.triangles().corners.reshape(-1, 3)
        house = sp.Scene.from_mesh(corners, np.arange(len(corners)).reshape(-1, 3))
    points = [
        sp.AccessPoint(name, x=x, y=y, z=1.5, on="facade", orientation=facing)
        for name, x, y, facing in (("corner", 3.2, 1, 180), ("sideways", 0, 0, 90))
    ]
    corner, sideways = sp.access_batch(sp.Site(52), house, points, workers=1)
    assert components(corner)[1] == pytest.approx(OPEN_WALL, abs=0.01)
    assert "not 90°" in sideways.error


def test_a_window_that_faces_into_its_wall_is_refused():
    with pytest.raises(sp.InputError, match="faces 180°, not 0°"):
        _ = sp.run_study(study(HOUSE, windows=[window(0, 0, "N")])).places


def test_what_stands_on_the_proposal_has_no_before(tmp_path):
    roof = {"name": "New roof", "east": 2, "north": -2, "on": "roof"}
    windows = [window(2, -4, name="New", room="A"), window(-2, 0, name="Old", room="A")]
    mixed = study(HOUSE, WING, points=[roof], windows=windows, report={"figures": []})
    places = sp.write_report(mixed, tmp_path / "a.pdf").places
    assert [place.before is None for place in places] == [True, True, False]
    assert components(places[1].access) == (None, pytest.approx(OPEN_WALL, abs=0.01))
    first_page = pypdfium2.PdfDocument(tmp_path / "a.pdf")[0].get_textpage().get_text_range()
    assert "New BR 209 vertical sky component % 39.6 27 met" in first_page


def test_the_ground_in_a_building_with_no_floor_is_not_its_roof():
    house = contents_of(sp.Scene.box(0, 0, 8, 10, 7)).prisms.triangles().corners
    corners = house[house[..., 2].max(axis=1) > 0].reshape(-1, 3) + np.array([0, 0, 30])
    hollow = sp.Scene.from_mesh(corners, np.arange(len(corners)).reshape(-1, 3))
    with pytest.raises(sp.InputError, match="inside"):
        hollow.mask(x=1, y=1, z=1.6, on="ground")
    assert hollow.mask(x=1, y=1, z=1.6, on="roof").blocked_fraction == 0


def test_the_ground_of_a_courtyard_with_deep_walls_is_its_paving():
    ring = sp.Scene.wall([(-9, -9), (9, -9), (9, 9), (-9, 9), (-9, -9)], 15, thickness=1)
    walls = contents_of(ring).prisms.triangles().corners
    corners = np.r_[walls.reshape(-1, 3), [(-8, -8, 5), (8, -8, 5), (0, 8, 5)]]
    model = sp.Scene.from_mesh(corners, np.arange(len(corners)).reshape(-1, 3))
    above_paving, level = model.mask(x=0, y=0, z=1, on="ground"), model.mask(x=0, y=0, z=6)
    assert above_paving.blocked_fraction == pytest.approx(level.blocked_fraction)


CROSSED = [(0, -9), (6, -9), (0, -3), (6, -3)]


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"gardens": [{"building": "House"}]}, "no courtyard"),
        ({"gardens": [{"corners": CROSSED}]}, "edges of the area cross"),
        ({"maps": [{"building": "Hose", "on": "roofs"}]}, "no building called 'Hose'"),
        ({"obstructions": [], "shadows": [{}]}, "needs a scene"),
    ],
)
def test_check_finds_what_would_stop_the_report(cli, tables, words):
    sp.Study(**{"site": SITE, "obstructions": [HOUSE]} | tables).save("study.toml")
    assert cli("report study.toml --check").refused(words)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"obstructions": [{"kind": "building", "corners": CROSSED, "height": 3}]}, "cross"),
        ({"shadows": [{"hours": [9.30]}]}, "minutes or decimal hours"),
        (
            {"windows": [window(0, 0, sun_patch={"width": 1, "depth": 4, "height": 3})]},
            "does not fit the room",
        ),
    ],
)
def test_mistakes_that_need_no_scene_are_found_on_reading(tables, words):
    with pytest.raises(sp.InputError, match=words):
        sp.Study(site=SITE, **tables)


def test_bare_millimetres_are_remarked_on(cli):
    assert (
        "write 600mm"
        in cli("window --lat 5 --width 2 --height 1 --orientation S --overhang 600").err
    )
    with pytest.warns(sp.InputWarning, match="write 1800mm"):
        _ = sp.run_study(study(HOUSE, windows=[window(0, 0, width=1800)])).places
