from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from sunpath.analysis.windows.room import Room
from sunpath.analysis.windows.sun_patch import sun_patch, sun_patches
from sunpath.errors import InputError
from sunpath.masks.mask import Mask
from sunpath.masks.windows.devices import Overhang
from sunpath.masks.windows.window import Window
from sunpath.sky.facade import shadow_angles
from sunpath.sun.site import Site
from tests.support.examples import example
from tests.support.random_windows import random_window, suns_in_front
from tests.support.window_rays import lit_points, outline_of

SOUTH, ROOM = Window(1.8, 1.2, 180), Room(5, 4, 2.7)


def test_szokolays_floor_patch():
    case = example("sz-sun-patch")
    window = Window(1, 1, case.given["orientation"])
    site, room = Site(case.given["latitude"], model="cooper"), Room(9, 5, 3, sill=0.9, left=4)
    patches = sun_patches(site, window, room, "26 February", hours=case.given["solar_hour"])
    assert len(patches) == 3
    for index, patch in enumerate(patches):
        exact = {key: values[index] for key, values in case.exact.items()}
        angles = shadow_angles(patch.altitude, patch.azimuth, window.orientation)
        assert (angles.hsa, angles.vsa) == pytest.approx((exact["hsa"], exact["vsa"]), abs=1e-3)
        expected = shapely.MultiPoint(
            [
                (jamb + exact[f"shift_{edge}"], -exact[f"patch_{edge}"])
                for edge in ("near", "far")
                for jamb in (4, 5)
            ]
        ).convex_hull
        assert list(patch.shapes) == ["floor"]
        assert patch.shapes["floor"].hausdorff_distance(expected) < 1e-3
        assert patch.reach == pytest.approx(exact["patch_far"], abs=1e-3)
        assert patch.area == pytest.approx(expected.area, abs=1e-3)


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.integers(0, 10**6))
def test_patches_hold_the_points_that_rays_reach(seed):
    rng = np.random.default_rng(seed)
    window = replace(random_window(rng), tilt=rng.choice([90, 90, 0, 40]))
    setback, wall = (window.tilt < 90) * 0.3, window.reveal + 0.1
    room = Room(3.2, 3, 3.5, sill=0.8, left=0.4, wall=wall, setback=setback)
    altitude, azimuth = (angles[0] for angles in suns_in_front(rng, window, 1))
    patch = sun_patch(window, room, altitude, azimuth)
    cos, sin = np.cos(np.radians(window.tilt)), np.sin(np.radians(window.tilt))
    planes = {"floor": (2, 0), "left wall": (0, 0), "right wall": (0, 3.2), "back wall": (1, -3)}
    for name, (axis, level) in {**planes, "front wall": (1, -1e-9)}.items():
        points = rng.uniform((0, -3, 0), (3.2, 0, 3.5), (3000, 3))
        points[:, axis] = level
        x, y, z = (points - (0.4, -setback, 0.8)).T
        left, sill = outline_of(window).min(axis=0)
        local = np.column_stack([x + left, y * sin + z * cos - wall, z * sin - y * cos + sill])
        rays = lit_points(replace(window, reveal=wall), local, altitude, azimuth)
        rays &= local[:, 1] < -wall - 1e-6
        flat = shapely.transform(
            patch.shapes.get(name, shapely.Polygon()),
            lambda corners, axis=axis: np.roll(corners, -axis - 1, axis=1),
            include_z=True,
        )
        inside = shapely.contains_xy(flat, *np.roll(points, -axis - 1, axis=1)[:, :2].T)
        assert (inside != rays).sum() <= 1, name
        assert flat.area == pytest.approx(patch.areas.get(name, 0), rel=1e-6)


def test_a_thick_wall_narrows_the_beam():
    """The opening loses t tan VSA in height and t tan HSA in width (Szokolay 2007)."""
    patch = sun_patch(SOUTH, Room(12, 6, 2.7, wall=0.3), 40, 210)
    across, down = np.tan(np.radians(30)), np.tan(np.radians(40)) / np.cos(np.radians(30))
    assert patch.area == pytest.approx((1.8 - 0.3 * across) * (1.2 - 0.3 * down) / down)


@pytest.mark.parametrize("sun", [(0, 180), (-5, 180), (30, 0), (30, 90), (90, 0)])
def test_no_patch_without_sun_on_the_wall(sun):
    patch = sun_patch(SOUTH, ROOM, *sun)
    assert (patch.shapes, patch.area, patch.reach) == ({}, 0, 0)


def test_the_lowest_sun_ends_on_the_back_wall():
    patch = sun_patch(SOUTH, ROOM, 1e-6, 180)
    assert patch.areas == pytest.approx({"back wall": 1.8 * 1.2})
    assert patch.reach == pytest.approx(4)


def test_surroundings_and_devices_take_patches_away():
    site, east = Site(40), Mask.from_sector(90, 179, 60)
    assert [p.hour for p in sun_patches(site, SOUTH, ROOM, "21 Dec", mask=east)] == [*range(12, 17)]
    assert sun_patch(SOUTH, ROOM, 30, 150, mask=east).area == 0
    shaded = replace(SOUTH, devices=[Overhang(1, endless=True)])
    assert sun_patches(site, shaded, ROOM, "21 June") == []


def test_southern_and_polar_days():
    north = replace(SOUTH, orientation=0)
    morning = sun_patches(Site(-35), north, ROOM, "21 June", hours=["8:00"])[0]
    assert "left wall" in morning.shapes  # The sun is in the east, on the right when facing north.
    assert sun_patches(Site(80), SOUTH, ROOM, "21 December") == []
    assert 0 in [patch.hour for patch in sun_patches(Site(80), north, ROOM, "21 June")]


def test_the_day_that_summer_time_starts():
    london = Site(51.5, 0, "Europe/London")
    patches = sun_patches(london, SOUTH, ROOM, "2026-03-29", time_basis="clock")
    assert max(patches, key=lambda patch: patch.altitude).hour == 13


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Room(0, 4, 3), "room width must be more than 0"),
        (lambda: Room(4, 4, 3, sill=-1), "room sill must be 0 or more"),
        (lambda: sun_patch(SOUTH, Room(1, 4, 3), 30, 180), "needs a width of 1.8"),
        (lambda: sun_patch(SOUTH, Room(4, 4, 3, sill=2), 30, 180), "needs a height of 3.2"),
        (lambda: sun_patch(replace(SOUTH, tilt=100), ROOM, 30, 180), "tilt of 0 to 90"),
        (lambda: sun_patch(replace(SOUTH, reveal=1), replace(ROOM, wall=0.2), 9, 9), "thinner"),
    ],
)
def test_bad_rooms(make, message):
    with pytest.raises(InputError, match=message):
        make()
