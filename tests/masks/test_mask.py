import pickle

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

import sunpath as sp
from sunpath.sky import disc
from tests.support.directions import (
    canopy_corners,
    hits_canopy,
    hits_hood,
    random_sky,
    ray,
    settled,
)

SKY = random_sky(3000)
RAYS = ray(*SKY)
azimuths = st.floats(-360, 720)


def assert_agrees(mask, test):
    sure = settled(test, RAYS)
    assert np.array_equal(mask.contains(*SKY)[sure], test(RAYS)[sure])


@given(azimuths, st.floats(0, 90), st.floats(-90, 89), st.floats(1, 180))
def test_from_angles_is_an_overhang_and_two_fins(orientation, vsa, left, opening):
    right = min(left + opening, 90)
    mask = sp.Mask.from_angles(orientation, vsa, (left, right))
    assert_agrees(mask, lambda rays: hits_hood(rays, orientation, vsa, left, right))


@given(azimuths, st.floats(0, 180))
def test_behind_a_surface(orientation, tilt):
    mask = sp.Mask.behind_wall(orientation, tilt=tilt)
    assert_agrees(mask, lambda rays: rays @ ray(90 - tilt, orientation) < 0)
    assert mask.blocked_fraction == pytest.approx(tilt / 180, abs=1e-5)


@given(st.floats(-6, 3), st.floats(0.1, 9), st.floats(-6, 3), st.floats(0.1, 9), st.booleans())
def test_a_polygon_has_straight_edges(west, width, south, depth, reverse):
    sides = west, west + width, south, south + depth
    altitude, azimuth = (angles[:: -1 if reverse else 1] for angles in canopy_corners(*sides))
    assert_agrees(sp.Mask.from_polygon(altitude, azimuth), lambda rays: hits_canopy(rays, *sides))


@given(azimuths, st.floats(1, 359), st.floats(0, 40), st.floats(41, 90))
def test_a_sector_has_its_solid_angle(start, span, base, top):
    expected = span / 360 * (np.sin(np.radians(top)) - np.sin(np.radians(base)))
    mask = sp.Mask.from_sector(start, start + span, top, base=base)
    assert mask.blocked_fraction == pytest.approx(expected, abs=1e-5)


@given(st.floats(-90, 90), azimuths, st.floats(1, 179))
def test_a_cap(altitude, azimuth, half_angle):
    axis = ray(altitude, azimuth)
    assert_agrees(
        sp.Mask(disc.cap(axis, half_angle)),
        lambda rays: rays @ axis > np.cos(np.radians(half_angle)),
    )


def test_a_wall_whose_foot_passes_close_under_the_observer():
    corners = np.array([[-1, 0.01, -30], [1, 0.01, -30], [1, 0.01, 0.01], [-1, 0.01, 0.01]])
    altitude = np.degrees(np.arctan2(corners[:, 2], np.hypot(*corners[:, :2].T)))
    azimuth = np.degrees(np.arctan2(*corners[:, :2].T))

    def hits(rays):
        x, _, z = (0.01 * rays / rays[:, 1:2]).T
        return (rays[:, 1] > 0) & (np.abs(x) < 1) & (z < 0.01)

    assert_agrees(sp.Mask.from_polygon(altitude, azimuth), hits)
    assert_agrees(sp.Mask(disc.face(corners)), hits)


def test_a_sector_across_north():
    blocked = sp.Mask.from_sector(320, 140, 30).contains(20, [350, 0, 90, 200, 300])
    assert blocked.tolist() == [True, True, True, False, False]


def test_an_east_facade_has_its_mask_in_the_east():
    assert sp.Mask.from_angles(90, 40).contains(60, [90, 270]).tolist() == [True, False]


def test_an_overhang_is_no_altitude_limit():
    assert sp.Mask.from_angles(180, 59.04).contains(45, [180, 240]).tolist() == [False, True]


def test_a_canopy_blocks_the_zenith():
    canopy = sp.Mask.from_polygon(*canopy_corners(-1, 1, -1, 1))
    blocked = canopy.contains([90, 45.1, 44.9, 35.4, 35.1], [0, 90, 90, 45, 45])
    assert blocked.tolist() == [True, True, False, True, False]
    assert canopy.blocked_fraction == pytest.approx(1 / 3, abs=1e-5)


def test_each_angle_may_be_left_out():
    assert sp.Mask.from_angles(0).blocked_fraction == 0
    assert sp.Mask.from_angles(0, hsa=(None, 45)).blocked_fraction == pytest.approx(1 / 8, abs=1e-5)
    assert sp.Mask.from_angles(0, hsa=45).blocked_fraction == pytest.approx(1 / 4, abs=1e-5)


def test_from_a_horizon():
    mask = sp.Mask.from_horizon([10, 30, 10, 20], [0, 90, 180, 270])
    assert mask.contains([19, 21, 14, 16], [45, 45, 315, 315]).tolist() == [True, False] * 2


def test_set_operations():
    first, second = sp.Mask.from_angles(30, 50, (-40, 40)), sp.Mask.from_sector(320, 140, 30)
    a, b = first.contains(*SKY), second.contains(*SKY)
    for mask, expected in [
        (first | second, a | b),
        (first & second, a & b),
        (first - second, a & ~b),
        (~first, ~a),
    ]:
        assert np.array_equal(mask.contains(*SKY), expected)
    assert (first | ~first).blocked_fraction == pytest.approx(1)
    assert (first & ~first).blocked_fraction == pytest.approx(0, abs=1e-12)


def test_the_horizon_is_sky_and_below_it_is_not():
    everything = ~sp.Mask()
    assert everything.contains(0, np.arange(0, 360, 0.07)).all()
    assert not everything.contains([-0.01, -90, np.nan], 0).any()


def test_names_and_foliage_survive_operations_and_pickling():
    tree = sp.Mask(sp.Mask.from_sector(0, 90, 40).region, name="Oak", foliage=sp.Foliage(0.2, 0.7))
    mask = (tree | sp.Mask.from_sector(45, 180, 20, name="Shed")) - sp.Mask.from_sector(80, 100)
    mask = pickle.loads(pickle.dumps(mask | sp.Mask()))
    assert [part.name for part in mask.obstructions] == ["Shed", "Oak"]
    assert not sp.Mask(mask.obstructions[0].region).contains(10, 90)
    directions = [30, 10, 60, 10], [60, 60, 60, 90]
    january = np.datetime64("2026-01-15")
    assert mask.transmittance(*directions, january, 50).tolist() == [0.7, 0, 1, 1]
    assert mask.transmittance(*directions, january, -30).tolist() == [0.2, 0, 1, 1]


def test_a_long_chain_of_operations_keeps_its_parts():
    square = sp.Mask(shapely.box(0, 0, 0.2, 0.2), name="Shed")
    mask = square
    for _ in range(1500):
        mask = mask & square
    assert [part.name for part in mask.obstructions] == ["Shed"]


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: sp.Mask.from_angles(0, 120), "VSA must be from 0 to 90"),
        (lambda: sp.Mask.from_angles(0, hsa=(40, -40)), "left HSA"),
        (lambda: sp.Mask.from_angles(np.nan, 40), "orientation must be a number"),
        (lambda: sp.Mask.from_polygon([1, 2], [3, 4]), "three corners"),
        (lambda: sp.Mask.from_polygon([0, 0, 50], [0, 180, 90]), "opposite"),
        (lambda: sp.Mask.from_sector(0, 10, 20, base=30), "base"),
    ],
)
def test_impossible_masks(make, words):
    with pytest.raises(sp.InputError, match=words):
        make()
