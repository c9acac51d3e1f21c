import pickle
import subprocess
import sys

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

import sunpath as sp
from sunpath.masks.scenery import silhouette
from tests.support.scene_files import skyline
from tests.support.scene_rays import agreement, extrude, hits, random_sky, town

EYE = [0, 0, 1.5]
HOUSE = sp.Scene.box(0, 5, 20, 10, 10, name="House")  # its south wall is on y = 0


def as_mesh(corners):
    return sp.Scene.from_mesh(corners.reshape(-1, 3), np.arange(corners.size // 3).reshape(-1, 3))


HOUSE_MESH = as_mesh(extrude([shapely.box(-10, 0, 10, 10)], [10]))


def test_a_courtyard_is_open_overhead():
    court = shapely.box(-20, -20, 20, 20) - shapely.box(-10, -10, 10, 10)
    mask = sp.Scene.from_footprints([court], [10]).mask()
    assert not mask.contains(90, 0)
    assert mask.blocked_fraction == pytest.approx(2 / 3, abs=1e-5)


def test_a_canopy_covers_the_zenith():
    mask = sp.Scene.box(0, 0, 2, 2, 1.1, base=1).mask()
    assert mask.blocked_fraction == pytest.approx(1 / 3, abs=1e-5)
    assert mask.contains([90, 45.1, 35.4], [0, 90, 45]).all()
    assert not mask.contains([44.9, 35.1], [90, 45]).any()


def test_a_level_roof_edge_arches():
    mask = sp.Scene.wall([(-10, 10), (10, 10)], 10).mask()
    assert skyline(mask, 0) == pytest.approx(45, abs=0.01)
    assert skyline(mask, 44.99) == pytest.approx(35.26, abs=0.02)


def test_a_box_turns_clockwise():
    mask = sp.Scene.box(0, 0, 0.5, 40, 6, base=5, rotation=30).mask()
    assert mask.contains(30, [30, 210, 330]).tolist() == [True, True, False]


@pytest.mark.parametrize("z", [0.01, 1.5, 25])
def test_a_town_agrees_with_rays_as_footprints_and_as_a_mesh(z):
    polygons, heights = town(300)
    corners = extrude(polygons, heights)
    footprints = sp.Scene.from_footprints(polygons, heights).mask(z=z)
    assert agreement(footprints, corners, [0, 0, z]) > 0.9998
    assert (as_mesh(corners).mask(z=z).region ^ footprints.region).area < 1e-4


# Whole numbers make edges overlap, abut and line up with the eye.
corner = st.integers(-6, 6)
blocks = st.tuples(corner, corner, *[st.integers(1, 4)] * 3, st.sampled_from([0, 0, 2, 3]))


@given(st.lists(blocks, min_size=1, max_size=12))
def test_blocks_on_a_grid_agree_with_rays(given_blocks):
    x, y, width, depth, height, base = np.array(given_blocks, float).T
    polygons = shapely.box(x, y, x + width, y + depth)
    base[shapely.intersects_xy(polygons, 0, 0)] = 3
    corners = extrude(polygons, base + height, base)
    mask = sp.Scene.from_footprints(polygons, base + height, bases=base).mask(z=1.5)
    assert mask.region.is_valid
    assert agreement(mask, corners, EYE, 4000) >= 0.999
    assert agreement(as_mesh(corners).mask(z=1.5), corners, EYE, 4000) >= 0.999
    parts = shapely.union_all([part.region for part in mask.obstructions])
    assert (parts ^ mask.region).area < 1e-4


@given(st.lists(st.tuples(*[corner] * 9), min_size=1, max_size=10))
def test_any_triangles_agree_with_rays(numbers):
    corners = np.reshape(numbers, (-1, 3, 3)).astype(float)
    eye = [0.13, 0.29, 0.41]
    assert (
        agreement(sp.Mask(silhouette.silhouette_region(corners - eye)), corners, eye, 4000) >= 0.999
    )


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(12))
def test_cracks_between_many_abutting_blocks_do_not_leak(seed):
    random = np.random.default_rng(seed)
    (x, y), (width, depth, height) = (
        random.integers(-12, 12, (2, 120)),
        random.integers(1, 6, (3, 120)),
    )
    polygons, base = shapely.box(x, y, x + width, y + depth), random.choice([2, 3, 7], 120)
    mask = sp.Scene.from_footprints(polygons, base + height, bases=base).mask()
    assert agreement(mask, extrude(polygons, base + height, base), [0, 0, 0], 4000) >= 0.999


def test_small_holes_in_a_screen_are_kept():
    x = np.arange(-10, 10, 0.1)
    slats = shapely.box(x, 40, x + 0.07, 40.001)
    rails = np.arange(4, 6, 0.1)
    corners = np.r_[
        extrude(slats, np.full(len(x), 6.0), 4.0),
        extrude([shapely.box(-10, 40, 10, 40.001)] * len(rails), rails + 0.07, rails),
    ]
    mask = as_mesh(corners).mask()
    whole = sp.Scene.prism(shapely.box(-10, 40, 10, 40.001), 6, base=4).mask()
    assert mask.blocked_fraction / whole.blocked_fraction == pytest.approx(0.91, abs=0.01)


def test_a_cloud_of_leaves_is_traced_with_a_warning(monkeypatch):
    random = np.random.default_rng(0)
    corners = random.normal([6, 0, 6], 2, (400, 1, 3)) + random.normal(0, 0.4, (400, 3, 3))
    monkeypatch.setattr(silhouette, "MOST_EDGES", 100)
    with pytest.warns(sp.InputWarning, match="traced"):
        mask = as_mesh(corners).mask(z=0)
    assert mask.region.is_valid
    assert agreement(mask, corners, [0, 0, 0]) > 0.997


@pytest.mark.parametrize("centre", [(6, 0, 6), (0, 0, 9), (-9, -9, 1), (0, 0, 1)])
def test_a_traced_mask_is_wrong_only_beside_an_edge(monkeypatch, centre):
    random = np.random.default_rng(1)
    corners = random.normal(centre, 2, (400, 1, 3)) + random.normal(0, 0.4, (400, 3, 3))
    monkeypatch.setattr(silhouette, "MOST_EDGES", 100)
    with pytest.warns(sp.InputWarning, match="traced"):
        mask = as_mesh(corners).mask(z=0)
    altitude, azimuth = random_sky(20_000)
    wrong = mask.contains(altitude, azimuth) != hits(corners, [0, 0, 0], altitude, azimuth)
    up, around = np.radians([altitude[wrong], azimuth[wrong]])
    rays = np.c_[np.cos(up) * np.sin(around), np.cos(up) * np.cos(around), np.sin(up)]
    share = np.linspace(0, 1, 2000)[:, None, None, None]
    edges = (share * corners + (1 - share) * np.roll(corners, 1, axis=1)).reshape(-1, 3)
    edges /= np.linalg.norm(edges, axis=1, keepdims=True)
    assert mask.blocked_fraction > 0.01
    assert all((edges @ ray).max() > np.cos(np.radians(0.1)) for ray in rays)


def test_hidden_buildings_keep_their_whole_outline_nearest_first():
    far = sp.Scene.box(0, 60, 10, 10, 20, name="Far")
    mask = (far | HOUSE).mask(y=-10)
    assert [part.name for part in mask.obstructions] == ["House", "Far"]
    alone = far.mask(y=-10)
    assert (mask.obstructions[1].region ^ alone.region).area < 1e-5
    assert (far | HOUSE).without("House").mask(y=-10).region.equals(alone.region)
    assert len(pickle.loads(pickle.dumps(mask)).obstructions) == 2


def test_names_that_clash_between_scenes_stay_apart():
    assert (HOUSE | HOUSE | sp.Scene() | HOUSE).names == ("House", "House (2)", "House (3)")
    assert sp.Scene().mask().blocked_fraction == 0


@pytest.mark.parametrize("scene", [HOUSE, HOUSE_MESH], ids=["footprint", "mesh"])
class TestObservers:
    @pytest.mark.parametrize("sunk", [0, 0.03])
    @pytest.mark.parametrize("z", [0, 4])
    def test_a_wall_does_not_block_its_own_window(self, scene, sunk, z):
        sun = sp.Site(52, 0, timezone="UTC").sun(
            np.datetime64("2026-03-20T00:00") + np.arange(1440).astype("timedelta64[m]")
        )

        def hours(mask):
            return ((sun.altitude > 0) & ~mask.contains(sun.altitude, sun.azimuth)).sum() / 60

        assert hours(scene.mask(y=sunk, z=z)) == pytest.approx(12, abs=0.1)
        assert hours(scene.mask(y=10 - sunk, z=z)) < 0.1

    def test_a_corner_is_outdoors(self, scene):
        assert 0.2 < scene.mask(x=10, y=0, z=4).blocked_fraction < 0.51

    def test_a_roof_is_open(self, scene):
        for place in ({"z": 10}, {"z": 9.98}, {"on": "roof"}):
            assert scene.mask(y=5, **place).blocked_fraction == 0

    @pytest.mark.parametrize("y", [-2, 2])
    def test_the_nearest_facade_is_found(self, scene, y):
        mask = scene.mask(y=y, z=4, on="facade")
        assert (mask.region ^ sp.Mask.behind_wall(180).region).area < 0.005

    @pytest.mark.parametrize(
        ("place", "words"),
        [
            ({"y": 5, "z": 2}, "inside .*'(House|Model)'"),
            ({"y": 5}, "inside"),
            ({"x": 9000}, "9.0 km outside the data"),
            ({"y": -20, "on": "roof"}, "no roof"),
            ({"y": -20, "on": "facade"}, "no facade"),
            ({"y": -20, "z": -500}, "ground"),
            ({"latitude": 52, "longitude": 0}, "no place on the earth"),
            ({"x": float("nan")}, "x must be a number"),
        ],
    )
    def test_a_place_with_no_view_is_explained(self, scene, place, words):
        with pytest.raises(sp.InputError, match=words):
            scene.mask(**place)


def test_a_party_wall_is_indoors():
    with pytest.raises(sp.InputError, match="inside"):
        (HOUSE | sp.Scene.box(0, -5, 20, 10, 10)).mask(z=2)


def test_a_single_sheet_is_left_on_the_side_that_it_faces():
    sheet = np.array([[[-9, 0, 0], [9, 0, 0], [0, 0, 9]]], float)
    assert as_mesh(sheet).mask(z=2).contains(30, [0, 180]).tolist() == [True, False]
    assert as_mesh(sheet[:, ::-1]).mask(z=2).contains(30, [0, 180]).tolist() == [False, True]


def test_a_round_crown_is_a_cap_of_sky_that_follows_the_seasons():
    mask = sp.Scene.tree(0, 8, 9, 3, crown_base=3, foliage=sp.Foliage(0.1, 0.7)).mask()
    crown = next(part for part in mask.obstructions if part.foliage)
    assert crown.region.area / np.pi == pytest.approx(1 - np.sqrt(1 - 0.3**2), rel=0.006)
    dates = np.array(["2026-01-15", "2026-07-15"], "datetime64[D]")
    assert mask.transmittance([40, 40], 0, dates, 52).tolist() == [0.7, 0.1]
    assert mask.transmittance([40, 40], 0, dates, -34).tolist() == [0.1, 0.7]
    assert mask.transmittance([10, 10], [0, 20], dates, 52).tolist() == [0, 1]


def test_other_crowns_and_standing_beneath_one():
    cone, drum = (sp.Scene.tree(0, 10, 10, 2, shape=s).mask() for s in ("cone", "cylinder"))
    assert skyline(cone, 0) == pytest.approx(45, abs=0.02)
    assert skyline(drum, 0) == pytest.approx(np.degrees(np.arctan(10 / 8)), abs=0.02)
    assert sp.Scene.tree(1, 0, 10, 4).mask(z=1.5).contains(90, 0)


def test_terrain_agrees_with_rays():
    levels = np.random.default_rng(1).uniform(0, 12, (21, 21)).round(1)
    row, column = np.mgrid[:21, :21]
    nodes = np.dstack([10.0 * column, 200 - 10.0 * row, levels])
    a, b, c, d = nodes[:-1, :-1], nodes[1:, :-1], nodes[1:, 1:], nodes[:-1, 1:]
    corners = np.stack([a, b, c, a, c, d], axis=2).reshape(-1, 3, 3)
    mask = sp.Scene.from_terrain(levels, 10).mask(x=80, y=130, z=0.5)
    assert agreement(mask, corners, nodes[7, 8] + [0, 0, 0.5]) > 0.999


def test_distant_ground_falls_with_the_earths_curve():
    levels = np.zeros((3, 61))
    levels[:, -1] = 1000
    levels[:, 20:30] = np.nan
    mask = sp.Scene.from_terrain(levels, 1000).mask(x=0, y=1000)
    radius, turn = 6_371_000, 60_000 / 6_371_000
    exact = np.arctan2((radius + 1000) * np.cos(turn) - radius, (radius + 1000) * np.sin(turn))
    assert skyline(mask, 90) == pytest.approx(np.degrees(exact), abs=0.01)  # 0.69, not 0.95
    with pytest.raises(sp.InputError, match="no data"):
        sp.Scene.from_terrain(levels, 1000).mask(x=25_000, y=1000)


def test_a_slope_hides_only_the_sky_behind_its_plane():
    slope = sp.Scene.from_terrain(np.outer(np.arange(9)[::-1], np.ones(9)) * 10, 10)
    assert slope.mask(x=43.3, y=41.7).blocked_fraction == pytest.approx(0.25, abs=1e-3)


def test_buildings_and_trees_stand_on_terrain_in_either_order():
    plateau = sp.Scene.from_terrain(np.full((9, 9), 700), 20, west=-80, south=-80)
    things = HOUSE | sp.Scene.tree(9, -15, 8, 3)
    flat = things.mask(y=-10, z=1.5).region
    for scene in (plateau | things, things | plateau):
        assert (scene.mask(y=-10, z=1.5).region ^ flat).area < 1e-6


def test_fine_terrain_takes_the_place_of_coarse():
    coarse = np.zeros((21, 21))
    coarse[9, 10], coarse[10, 20] = 500, 1000
    fine = sp.Scene.from_terrain(np.zeros((41, 41)), 10, west=-200, south=-200)
    mask = (sp.Scene.from_terrain(coarse, 100, west=-1000, south=-1000) | fine).mask()
    assert (skyline(mask, 0), skyline(mask, 90)) == pytest.approx((0, 45), abs=0.02)


@pytest.mark.parametrize("latitude", [-89.9, -34, 0, 70])
def test_placed_scenes_join_across_the_date_line(latitude):
    beside = sp.Scene.box(0, 0, 1, 1, 0.1).placed(latitude, -179.995)
    mask = (beside | HOUSE.placed(latitude, 179.999)).mask(
        latitude=latitude, longitude=179.999, z=4, on="facade"
    )
    assert (mask.region ^ sp.Mask.behind_wall(180).region).area < 0.005


def test_a_footprint_that_crosses_itself_is_mended():
    bow = [(5, 5), (15, 15), (15, 5), (5, 15)]
    mask = sp.Scene.prism(bow, 10).mask()
    sky = random_sky(4000)
    corners = extrude([shapely.Polygon(bow)], [10])
    assert np.mean(mask.contains(*sky) == hits(corners, [0, 0, 1e-4], *sky)) > 0.999


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: sp.Scene.from_footprints([shapely.box(0, 0, 1, 1)], [1, 2]), "2 heights"),
        (lambda: sp.Scene.from_footprints([shapely.box(0, 0, 1, 1)], [np.nan]), "number 1"),
        (lambda: sp.Scene.from_footprints([shapely.Point(0, 0)], 1), "not a Point"),
        (lambda: sp.Scene.from_footprints([None], 1), "footprint 1"),
        (lambda: sp.Scene.box(0, 0, 1, 1, 2, base=3), "below its base"),
        (lambda: sp.Scene.wall([(1, 1), (1, 1)], 2), "two different"),
        (lambda: sp.Scene.tree(0, 0, 5, 2, crown_base=6), "crown_base"),
        (lambda: sp.Scene.from_mesh(np.eye(3), [[1, 2, 3]]), "from 0 to 2"),
        (lambda: sp.Scene.from_terrain([1, 2], 1), "rows of numbers"),
        (lambda: HOUSE.without("Huose"), "did you mean 'House'"),
        (lambda: HOUSE | HOUSE.placed(0, 0), "placed"),
        (lambda: HOUSE.placed(0, 0) | HOUSE.placed(40, 0), "km apart"),
    ],
)
def test_bad_arguments_are_explained(make, words):
    with pytest.raises(sp.InputError, match=words):
        make()


def test_footprints_need_no_extra(samples):
    code = (
        "import sys; sys.modules.update(dict.fromkeys("
        "['pyproj', 'trimesh', 'embreex', 'numba', 'rasterio', 'ezdxf', 'scipy']));"
        "import sunpath as sp; street = sp.read_scene(sys.argv[1]);"
        "bridge = sp.Scene.box(0, 0, 4, 18, 9, base=6).placed(52, -1);"
        "assert (street | bridge).mask(latitude=52, longitude=-1).contains(90, 0)"
    )
    subprocess.run([sys.executable, "-c", code, samples / "street.geojson"], check=True)


def test_a_distant_town_of_triangles_is_outlined_exactly(recwarn):
    corners = np.add(extrude(*town(2500)), [1200, 0, 0])
    faces = np.arange(3 * len(corners)).reshape(-1, 3)
    mask = sp.Scene.from_mesh(corners.reshape(-1, 3), faces).mask(x=0, y=0, z=1.5)
    sky = np.random.default_rng(0).uniform([0, 30], [6, 150], (20_000, 2)).T
    blocked = hits(corners, [0, 0, 1.5], *sky)
    assert 0.1 < blocked.mean() < 0.9
    assert np.mean(mask.contains(*sky) == blocked) >= 0.999
    assert not recwarn
