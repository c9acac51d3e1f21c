import json
import subprocess
import sys

import numpy as np
import pytest
import shapely
import trimesh
from hypothesis import given, settings
from hypothesis import strategies as st

import sunpath as sp
from sunpath.analysis.sites import ground
from sunpath.analysis.sites.dense_faces import DenseFaces
from sunpath.masks.scene import contents_of
from tests.support.scene_rays import extrude, town
from tests.support.site_rays import Caster

SITE = sp.Site(52, -1, "Europe/London")
FOOTPRINTS, HEIGHTS = town(24)
TOWN = sp.Scene.from_footprints(FOOTPRINTS, HEIGHTS)
TREES = (
    sp.Scene.tree(5, -5, 12, 4)
    | sp.Scene.tree(-5, -8, 12, 4, shape="cone", foliage=sp.Foliage(0.1))
    | sp.Scene.tree(-2, 4, 9, 3, shape="cylinder")
)
WALL = sp.Scene.wall([(-500, 0), (500, 0)], 4)


def square(count, seed=0, top=8):
    return np.random.default_rng(seed).uniform([-12, -12, 0], [12, 12, top], (count, 3))


def own_mask(scene, point):
    return scene.mask(**dict(zip("xyz", point, strict=True)))


def assert_as_masks(site, scene, points, values=None, **options):
    values = sp.sun_hours_at(site, scene, points, **options) if values is None else values
    exact = [sp.sun_hours(site, own_mask(scene, point), **options) for point in points]
    assert values == pytest.approx([one.total for one in exact], abs=0.005 * exact[0].unobstructed)


def some_cells(found, count):
    known = np.flatnonzero(np.isfinite(found.values))
    cells = np.random.default_rng(0).choice(known, count, replace=False)
    return found.points.reshape(-1, 3)[cells], found.values.ravel()[cells]


def as_mesh(corners):
    return sp.Scene.from_mesh(corners.reshape(-1, 3), np.arange(3 * len(corners)).reshape(-1, 3))


@pytest.mark.parametrize("latitude", [52, -34, 3, 23.4, 78, -90])
def test_points_agree_with_their_masks(latitude):
    bridge = sp.Scene.box(0, 8, 30, 4, 12, base=9, rotation=20)
    assert_as_masks(sp.Site(latitude), TOWN | TREES | bridge, square(4, int(abs(latitude))))


@pytest.mark.parametrize(
    "options",
    [
        {"period": "21 Mar", "least_altitude": 10},
        {"period": "1 Dec - 14 Dec 9:00-15:00 clock"},
        {"orientation": 100, "refraction": True},
    ],
)
def test_options_count_as_for_one_point(options):
    assert_as_masks(SITE, TOWN | TREES, square(3), **options)


@settings(max_examples=15)
@given(st.integers(0, 9999), st.floats(-65, 65))
def test_any_triangles_agree_with_embree_minute_by_minute(seed, latitude):
    random = np.random.default_rng(seed)
    corners = random.uniform([-20, -20, 0], [20, 20, 14], (12, 1, 3)) + random.normal(
        0, 5, (12, 3, 3)
    )
    corners, points, site = (
        corners.round(),
        np.add(square(20, seed).round(), [0, 0, 0.37]),
        sp.Site(latitude),
    )
    sun = site.sun(np.arange("2026-05-01T00:00:30", "2026-05-02", 60, dtype="datetime64[s]"))
    rays, caster = sun.vectors[sun.altitude > 0], Caster(corners)
    lit = [
        np.isinf(caster.distances(np.add(point, [0, 0, 0.001]), rays)).sum() / 60
        for point in points
    ]
    hours = sp.sun_hours_at(site, as_mesh(corners), points, period="1 May")
    assert np.sort(np.abs(hours - lit))[-2] <= 0.1


def test_a_detailed_model_is_left_to_embree_and_agrees(monkeypatch):
    dome = trimesh.creation.icosphere(5, 6).triangles + np.array([0, -4, 9])
    scene, points = as_mesh(dome) | TREES | TOWN, square(150, top=2)
    used, blocked = [], DenseFaces.blocked
    monkeypatch.setattr(DenseFaces, "blocked", lambda *both: used.append(1) or blocked(*both))
    for period in (None, "21 Mar"):
        by_rays = sp.sun_hours_at(SITE, scene, points, period=period)
        assert used
        used.clear()
        swept = sp.sun_hours_at(SITE, scene, points[:40], period=period)
        assert not used
        assert by_rays[:40] == pytest.approx(
            swept, abs=0.004 * sp.sun_hours(SITE, period=period).total
        )


def test_an_open_site_gets_every_minute():
    for period in (None, "21 Jun"):
        hours = sp.sun_hours_at(SITE, sp.Scene(), [(0, 0, 0)], period=period)
        assert hours == pytest.approx([sp.sun_hours(SITE, period=period).total])
    assert sp.sun_hours_at(sp.Site(80), TOWN, [(0, 0, 0)], period="21 Dec").tolist() == [0]
    assert sp.sun_hours_at(SITE, TOWN, []).shape == (0,)


@pytest.mark.parametrize("meshed", [False, True])
def test_a_surface_does_not_shade_its_own_points(meshed):
    outline = shapely.box(0, 0, 10, 10)
    scene = as_mesh(extrude([outline], [6.0])) if meshed else sp.Scene.prism(outline, 6)
    hours = sp.sun_hours_at(
        SITE, scene, [(5, 5, 6), (5, 0, 3), (5, 0.02, 3), (10, 4, 0), (5, 5, 3)]
    )
    roof, south, east = (sp.sun_hours(SITE, orientation=way).total for way in (None, 180, 90))
    assert hours == pytest.approx([roof, south, south, east, 0], abs=0.003 * roof)


def test_terrain_counts_as_in_a_mask(samples, monkeypatch):
    valley = sp.read_scene(samples / "valley.asc", crs="EPSG:4326")
    site = sp.Site(46.5, 9.5, "Europe/Zurich")
    found = sp.site_map(site, valley, area=1500, spacing=500)
    assert_as_masks(site, valley, *some_cells(found, 3))
    monkeypatch.setattr(ground, "_FULL_DETAIL_CELLS", 0)
    monkeypatch.setattr(ground, "_DETAIL_REACH", 20)
    assert_as_masks(site, valley, [(9.5, 46.5, 2)])


@pytest.mark.filterwarnings("ignore::sunpath.errors.InputWarning")
@pytest.mark.parametrize("name", ["osm_overpass_malmo.geojson", "rotterdam_subset.city.json"])
def test_real_buildings_agree_with_their_masks(real, name):
    scene = sp.read_scene(real / "buildings" / name)
    where = contents_of(scene).frame.georeference
    site = sp.Site(where.latitude, where.longitude) if where else sp.Site(51.9, 4.5)
    assert_as_masks(site, scene, *some_cells(sp.site_map(site, scene, area=60, spacing=4), 8))


def test_buildings_on_a_slope_and_a_map_across_the_date_line(tmp_path):
    slope = np.add.outer(np.linspace(0, 30, 21), np.zeros(21))
    hillside = sp.Scene.from_terrain(slope, 10, west=-100, south=-100) | TOWN
    for on in ("ground", "roofs"):
        found = sp.site_map(SITE, hillside, on=on, area=(-40, -40, 40, 40), spacing=5)
        assert_as_masks(SITE, hillside, *some_cells(found, 3))

    ring = [[179.9999, -16.8], [-179.9999, -16.8], [-179.9999, -16.7999], [179.9999, -16.7999]]
    house = {"properties": {"height": 9}, "geometry": {"type": "Polygon", "coordinates": [ring]}}
    (tmp_path / "a.geojson").write_text(json.dumps({"type": "Feature", **house}))
    site, scene = sp.Site(-16.8, 180, 12), sp.read_scene(tmp_path / "a.geojson")
    found = sp.site_map(site, scene, area=20, spacing=2)
    assert found.values.shape == (20, 20)
    assert_as_masks(site, scene, *some_cells(found, 3))


def test_sky_view_beside_a_long_wall_is_the_textbook_one():
    found = sp.site_map(SITE, WALL, "sky-view", area=(-1, 0, 1, 8), spacing=1)
    distance = found.points[..., 1]
    assert found.values == pytest.approx((1 + distance / np.hypot(distance, 4)) / 2, abs=0.002)


@pytest.mark.parametrize(
    "where", [{"area": 12}, {"on": "facade", "area": "Hall", "orientation": 10}]
)
def test_sky_view_and_irradiation_are_those_of_each_mask(samples, where):
    weather = sp.read_weather(samples / "made-up.epw")
    scene = TOWN | TREES | sp.Scene.box(0, -14, 16, 4, 9, name="Hall")
    facing = {"orientation": 0} if "on" in where else {}
    sky, light = (
        sp.site_map(weather.site, scene, quantity, spacing=2, **where, **more)
        for quantity, more in (("sky-view", {}), ("irradiation", {"weather": weather}))
    )
    points, factors = some_cells(sky, 2)
    for point, factor, energy in zip(points, factors, some_cells(light, 2)[1], strict=True):
        mask = own_mask(scene, point)
        assert factor == pytest.approx(sp.sky_view(mask, **facing).sky_view_factor, abs=0.003)
        assert energy == pytest.approx(
            sp.solar_access(weather, mask, **facing).shaded.total, rel=0.005
        )


def test_irradiation_of_two_halves_makes_the_year():
    options = {"weather": sp.clear_sky(SITE), "sky": "ashrae", "area": 8, "spacing": 4}
    year, first, second = (
        sp.site_map(SITE, TOWN, "irradiation", period=period, **options).values
        for period in (None, "Jan-Apr", "May-Dec")
    )
    assert first + second == pytest.approx(year, rel=0.003)
    assert (first < second / 2).all()


def test_a_pitched_roof_is_mapped_in_its_own_planes():
    points = [(0, 0, 5), (9, 0, 5), (9, 4, 9), (0, 4, 9), (9, 8, 5), (0, 8, 5)]
    roof = sp.Scene.from_mesh(points, [(0, 1, 2), (0, 2, 3), (3, 2, 4), (3, 4, 5)])
    found = sp.site_map(SITE, roof, "sky-view", on="roofs", spacing=1)
    assert found.area == pytest.approx(72)
    assert found.values[np.isfinite(found.values)] == pytest.approx((1 + 0.5**0.5) / 2, abs=0.003)


def test_a_facade_snaps_to_its_wall_and_leaves_out_a_party_wall():
    house = sp.Scene.box(0, 0, 10, 6, 8, rotation=20, name="House")
    found = sp.site_map(SITE, house, on="facade", area="House", orientation=180, spacing=1)
    assert found.values.shape == (8, 10)
    assert found.values == pytest.approx(sp.sun_hours(SITE, orientation=200).total, rel=0.003)
    pair = sp.Scene.box(0, 0, 10, 6, 8, name="House") | sp.Scene.box(0, -5, 4, 4, 3)
    found = sp.site_map(SITE, pair, on="facade", area="House", orientation=180, spacing=1)
    assert found.area == pytest.approx(80 - 12)


def test_the_inside_of_a_model_is_left_blank():
    house = as_mesh(extrude([shapely.box(0, 0, 10, 10)], [6.0]))
    found = sp.site_map(SITE, house, area=(-5, -5, 15, 15), spacing=1, period="21 Jun")
    assert found.area == pytest.approx(300)


@pytest.mark.parametrize(("latitude", "side"), [(52, 1), (-52, -1)])
def test_a_garden_behind_a_wall(latitude, side):
    # At the equinox a long wall's shadow keeps one depth all day: its height times tan(latitude).
    garden = shapely.box(-5, 0, 5, 12 * side)
    higher = sp.Scene.wall([(-500, -0.001 * side), (500, -0.001 * side)], 7)
    test = sp.garden_sunlight(sp.Site(latitude), WALL, garden, proposal=higher, spacing=0.1)
    before, after = (1 - height * np.tan(np.radians(52)) / 12 for height in (4, 7))
    assert (test.share_before, test.share) == pytest.approx((before, after), abs=0.04)
    assert test.retained == pytest.approx(test.share / test.share_before)
    assert not test.passes
    assert test.map.contour(2).area == pytest.approx(120 * test.share, abs=1)
    assert np.nanmax(test.map.change) <= 1e-9
    assert sp.garden_sunlight(sp.Site(latitude), WALL, garden, spacing=0.5).passes


def test_every_way_of_running_gives_the_same_numbers():
    distributed = pytest.importorskip("distributed")
    scene, points = TOWN | TREES, square(5000)
    serial = sp.sun_hours_at(SITE, scene, points, workers=1)
    told = []
    threads = sp.sun_hours_at(SITE, scene, points, workers=3, progress=lambda *n: told.append(n))
    assert np.array_equal(serial, threads)
    assert told[-1] == (5000, 5000)
    cluster = distributed.LocalCluster(
        n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None
    )
    with cluster, distributed.Client(cluster) as client:
        on_dask = sp.sun_hours_at(SITE, scene, points, executor=client.get_executor())
        plans = sp.shadow_plans(SITE, TOWN, "21 Mar", executor=client)
    assert np.array_equal(serial, on_dask)
    assert [p.shadow for p in plans] == [p.shadow for p in sp.shadow_plans(SITE, TOWN, "21 Mar")]


def test_a_script_needs_no_main_guard(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import sunpath as sp\n"
        "print(sp.site_map(sp.Site(52), sp.Scene.box(0, 0, 4, 4, 4), area=40, spacing=1).area)"
    )
    assert subprocess.check_output([sys.executable, script], text=True).split() == ["6384.0"]


def test_too_fine_a_grid_is_refused_with_a_spacing_that_would_do():
    with pytest.raises(sp.InputError, match=r"40,000,000,000 cells.* spacing of 1 m or more"):
        sp.site_map(SITE, TOWN, area=1000, spacing=0.01)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"quantity": "irradiation"}, "needs weather"),
        ({"quantity": "sky-view", "period": "21 Mar"}, "a period applies only"),
        ({"on": "facade"}, "needs the orientation"),
        ({"on": "facade", "orientation": 0, "area": 3}, "no wall there"),
        ({"on": "roofs", "area": 3}, "no point of the grid"),
        ({"spacing": 0}, "more than 0"),
    ],
)
def test_bad_maps_are_refused(options, words):
    with pytest.raises(sp.InputError, match=words):
        sp.site_map(SITE, TOWN, **options)


@pytest.mark.parametrize(
    ("points", "words"),
    [
        ([(1, 2)], "rows of x, y and z"),
        ([(0, 0, 0), (np.nan, 0, 0)], "point 2"),
        ([(0, 0, -3)], "below"),
    ],
)
def test_bad_points_are_refused(points, words):
    with pytest.raises(sp.InputError, match=words):
        sp.sun_hours_at(SITE, TOWN, points)
