import csv
import math
import pickle
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sunpath.errors import InputError
from sunpath.masks.mask import Mask
from sunpath.masks.windows.devices import EggCrate, Fin, Hood, Overhang, Panel, PolygonShade
from sunpath.masks.windows.slats import Louvres, Pergola, VerticalLouvres
from sunpath.masks.windows.window import Window
from sunpath.sky.directions import to_angles
from sunpath.sky.facade import shadow_angles
from tests.support.examples import DATA, example
from tests.support.random_windows import KINDS, random_window, suns_in_front
from tests.support.window_rays import glass_points, lit_points, sampled_fraction

SEEDS = st.integers(0, 10**6)
SKY = np.meshgrid(np.arange(0.7, 90, 3.1), np.arange(91.3, 270, 3.7))


def seeded(examples):
    return settings(max_examples=examples, derandomize=True, deadline=None)


def textbook_sun(latitude, declination, hour):
    lat, dec, turn = np.radians([latitude, declination, 15 * (hour - 12)])
    north = np.cos(lat) * np.sin(dec) - np.sin(lat) * np.cos(dec) * np.cos(turn)
    up = np.sin(lat) * np.sin(dec) + np.cos(lat) * np.cos(dec) * np.cos(turn)
    return to_angles([-np.cos(dec) * np.sin(turn), north, up])


def assert_agrees_with_rays(window, rng):
    altitude, azimuth = suns_in_front(rng, window, 3)
    rays = [sampled_fraction(window, *sun) for sun in zip(altitude, azimuth, strict=True)]
    assert window.sunlit_fraction(altitude, azimuth) == pytest.approx(rays, abs=0.005)


class TestAgainstRays:
    @pytest.mark.parametrize("kind", KINDS)
    @seeded(6)
    @given(seed=SEEDS)
    def test_each_kind(self, kind, seed):
        rng = np.random.default_rng(seed)
        assert_agrees_with_rays(random_window(rng, [kind]), rng)

    @seeded(25)
    @given(SEEDS)
    def test_combinations(self, seed):
        rng = np.random.default_rng(seed)
        assert_agrees_with_rays(random_window(rng), rng)

    @pytest.mark.parametrize("kind", KINDS)
    def test_masks(self, kind):
        rng = np.random.default_rng(KINDS.index(kind))
        window = random_window(rng, [kind])
        altitude, azimuth = suns_in_front(rng, window, 2000)
        shaded = 1 - window.sunlit_fraction(altitude, azimuth)
        for share in (1.0, 0.5, 0.1):
            wrong = window.mask(share).contains(altitude, azimuth) != (shaded >= share)
            assert wrong.sum() <= 1
            assert shaded[wrong] == pytest.approx(share, abs=0.005)
        point, suns = glass_points(window, 20)[3:4], (altitude[:40], azimuth[:40])
        hidden = [not lit_points(window, point, *sun)[0] for sun in zip(*suns, strict=True)]
        assert window.point_mask(*point[0, ::2]).contains(*suns).tolist() == hidden

    def test_parts_that_shade_fully_only_together(self):
        overhang, fin, sun = Overhang(1.0), Fin("right", 1.0), (45, 210)
        both = Window(1, 1, 180, [overhang, fin])
        for part in (overhang, fin):
            alone = replace(both, devices=[part])
            assert sampled_fraction(alone, *sun) > 0.2
            assert not alone.mask().contains(*sun)
        assert both.sunlit_fraction(*sun) == sampled_fraction(both, *sun) == 0
        assert both.mask().contains(*sun)


@seeded(20)
@given(SEEDS, st.sampled_from([Louvres, VerticalLouvres]))
def test_a_row_shades_as_its_blades_do_one_by_one(seed, kind):
    rng = np.random.default_rng(seed)
    window = random_window(rng, [kind])
    row = replace(window.devices[0], endless=False)
    blades = [PolygonShade(face) for face in row.faces(window.opening)]
    altitude, azimuth = suns_in_front(rng, window, 40)
    azimuth[0] = window.orientation
    one, other = (
        replace(window, devices=d).sunlit_fraction(altitude, azimuth) for d in (row, blades)
    )
    assert one == pytest.approx(other, abs=1e-9)
    for sun in range(2):
        shape = replace(window, devices=row).sunlit_shape(altitude[sun], azimuth[sun])
        assert shape.area / window.glass.area == pytest.approx(one[sun], abs=1e-6)


class TestFormulas:
    angles = shadow_angles(*SKY, 180)
    down, across = np.tan(np.radians([angles.vsa, np.abs(angles.hsa)]))

    def test_hood_and_reveal(self):
        lit = (1 - np.minimum(0.4 * self.down / 1.2, 1)) * (
            1 - np.minimum(0.4 * self.across / 2, 1)
        )
        for window in (Window(2, 1.2, 180, [Hood(0.4)]), Window(2, 1.2, 180, reveal=0.4)):
            assert window.sunlit_fraction(*SKY) == pytest.approx(lit, abs=1e-9)

    def test_overlapping_shadows_count_once(self):
        once = Window(2, 1, 180, [EggCrate(0.3)])
        twice = replace(once, devices=[EggCrate(0.3), EggCrate(0.3), Hood(0.3), Overhang(0.1)])
        assert twice.sunlit_fraction(*SKY) == pytest.approx(once.sunlit_fraction(*SKY), abs=1e-9)

    def test_endless_louvres(self):
        window = Window(2, 1, 180, [Louvres(0.08, pitch=0.1, angle=30, endless=True)])
        shaded = np.minimum(0.08 * (0.5 + math.sqrt(0.75) * self.down) / 0.1, 1)
        assert 1 - window.sunlit_fraction(*SKY) == pytest.approx(shaded, abs=1e-9)

    @pytest.mark.parametrize("orientation", [0, 90, 200])
    @pytest.mark.parametrize("share", [1, 0.5])
    def test_an_endless_overhangs_mask_is_a_segment(self, orientation, share):
        window = Window(2, 1.2, orientation, [Overhang(1, 0.2, endless=True)])
        vsa = math.degrees(math.atan(0.2 + 1.2 * share))
        mask, segment = window.mask(share), Mask.from_angles(orientation, vsa)
        assert ((mask - segment) | (segment - mask)).blocked_fraction < 1e-4
        assert mask.contains([vsa - 0.01, vsa + 0.01], orientation).tolist() == [False, True]

    def test_a_hoods_mask_is_a_segment_and_two_sectors(self):
        mask, expected = Window(1, 1, 30, [Hood(1)]).mask(), Mask.from_angles(30, 45, (-45, 45))
        assert ((mask - expected) | (expected - mask)).blocked_fraction < 1e-4

    def test_point_masks_of_corners_and_centre(self):
        window = Window(1, 1, 180, [Hood(1)])
        for point, expected in {(0, 0): (45, (0, 45)), (0.5, 0.5): (26.565, 26.565)}.items():
            mask, angles = window.point_mask(*point), Mask.from_angles(180, *expected)
            assert ((mask - angles) | (angles - mask)).blocked_fraction < 1e-4
            assert mask.region.geom_type == "Polygon"
            assert not mask.region.interiors

    def test_full_shade_of_no_width_is_no_mask(self):
        for devices in ([], [Overhang(1)], [Panel(1, left=-0.1)]):
            assert Window(1, 1, 180, devices).mask().region.is_empty

    def test_a_mask_smaller_than_the_first_grid_is_found(self):
        panel = Panel(1, left=-0.01, right=0.03, below=-0.51, above=0.53)
        assert Window(1, 1, 180, [panel]).mask().contains(27.5, 181.1)


class TestPublishedValues:
    def test_overhang_no_wider_than_the_window(self):
        case = example("fw-figure-8.11")
        window = Window(1, 1, 180, [Overhang(case.given["projection"])])
        lit = window.sunlit_fraction(*textbook_sun(30, 0, 14))
        assert lit == pytest.approx(case.exact["sunlit_fraction"], abs=1e-3)

    def test_canopy_for_ten_to_two(self):
        exact = example("sz-canopy").exact
        reach = exact["extension"]
        window = Window(1, 1, 180, [Overhang(exact["projection"], 0, reach, reach)])
        lit = [window.sunlit_fraction(*textbook_sun(40, 0, hour)) for hour in (9.5, 10, 12, 14)]
        assert lit[0] == pytest.approx(
            sampled_fraction(window, *textbook_sun(40, 0, 9.5)), rel=0.02
        )
        assert max(lit[1:]) < 1e-3

    def test_overhang_in_feet(self):
        exact = example("pec-minneapolis").exact
        window = Window(3, 5, 180, [Overhang(exact["projection"], 2)], units="ft")
        assert window.sunlit_fraction(exact["altitude"], 180) == pytest.approx(0.1, abs=1e-3)
        assert window.area == pytest.approx(1.3935456)

    def test_view_factors_under_a_flush_overhang(self):
        case = example("fw-table-9.1")
        windows = [Window(1, 1, 180, [Overhang(depth)]) for depth in case.given["projection"]]
        factors = [window.sky_view_factor() for window in windows]
        assert factors == pytest.approx(case.exact["sky_view"], abs=2e-4)

    def test_view_factors_under_an_overhang(self):
        """Fajkus & Whitsett 2018, Table 9.1, recomputed."""
        with (DATA / "overhang_view_factors.csv").open() as file:
            rows = [{k: float(v) for k, v in row.items()} for row in csv.DictReader(file)]
        assert len(rows) == 216
        for row in rows:
            overhang = Overhang(row["projection"], row["gap"], *[row["extension"]] * 2)
            factor = Window(row["width"], 1, 180, [overhang]).sky_view_factor()
            assert factor == pytest.approx(row["recomputed"], abs=2e-4)


@pytest.mark.parametrize("tilt", [0, 30, 90, 135, 180])
def test_a_bare_windows_view_factor(tilt):
    expected = (1 + math.cos(math.radians(tilt))) / 2
    assert Window(1, 1, 70, tilt=tilt).sky_view_factor() == pytest.approx(expected, abs=1e-9)


def test_view_factor_with_surroundings():
    ring = Mask.from_sector(0, 360, 30)
    assert Window(1, 1, 0, tilt=0).sky_view_factor(ring) == pytest.approx(0.75, abs=1e-3)


def test_shapes_and_edge_directions():
    window = Window(1, 1, 180, [Hood(0.2)])
    assert window.sunlit_fraction([0, -1, 90, 30, 30], [180, 180, 0, 90, 0]).tolist() == [0] * 5
    assert window.sunlit_fraction(np.full((2, 1), 45), [170, 180, 190]).shape == (2, 3)
    assert window.sunlit_fraction([], []).shape == (0,)
    assert np.isnan(window.sunlit_fraction(np.nan, 180))
    assert isinstance(window.sunlit_fraction(45, 180), float)
    assert Window(1, 1, 0, reveal=1, tilt=0).sunlit_fraction(90, 0) == 1


def test_windows_are_values():
    window = Window(1, 1, 540, [Fin("Right", "0.5"), PolygonShade(np.eye(3))])
    window.mask()
    assert {window} == {Window(1, 1, 180, (Fin("right", 0.5), PolygonShade(np.eye(3).tolist())))}
    assert pickle.loads(pickle.dumps(window)).mask().region.equals(window.mask().region)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Window(0, 1, 0), "window width must be more than 0"),
        (lambda: Window(1, -1, 0), "window height must be more than 0"),
        (lambda: Window(1, 1, math.nan), "orientation must be a number"),
        (lambda: Window(1, 1, 0, reveal=-0.1), "reveal must be 0 or more"),
        (lambda: Window(1, 1, 0, units="yd"), "units must be one of m, ft"),
        (lambda: Window(1, 1, 0, [0.5]), "must be shading devices"),
        (lambda: Window(1, 1, 0, outline=[(0, 0), (2, 0), (1, 1)]), "outline is 2 by 1"),
        (lambda: Window.from_outline([(0, 0), (1, 1), (1, 0), (0, 1)], 0), "no edges crossing"),
        (lambda: Window(1, 1, 0).mask(50), "share above 0 and up to 1"),
        (lambda: Window(1, 1, 0).point_mask(2, 0), "not on the window"),
        (lambda: Window(1, 1, 0, [Panel(1, left=-1)]), "no width"),
        (lambda: Window(1, 1, 0, [Louvres(0.1, pitch=1e-5)]), "limit is 200"),
        (lambda: Window(1, 1, 0, [Louvres(0.1, count=9, thickness=0.2)]), "less than the pitch"),
        (lambda: Window(1, 1, 0, [Hood(1)] * 600), "more than 1500 faces"),
        (lambda: Overhang(0), "overhang depth must be more than 0"),
        (lambda: Overhang(1, gap=-1), "overhang gap must be 0 or more"),
        (lambda: Fin("top", 1), "fin side must be one of left, right, both"),
        (lambda: Hood(-1), "hood depth must be more than 0"),
        (lambda: EggCrate(1, 2.5), "rows must be a whole number"),
        (lambda: Louvres(0.1), "give a count or a pitch"),
        (lambda: Pergola(2, 0, count=3), "pergola joist must be more than 0"),
        (lambda: PolygonShade([(0, 0), (1, 1), (1, 0)]), r"list of \(x, y, z\)"),
        (lambda: PolygonShade([(0, 0, 0), (1, 0, 0), (1, 1, 1), (0, 1, 0)]), "off one plane"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(InputError, match=message):
        make()
