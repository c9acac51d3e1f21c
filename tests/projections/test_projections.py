import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sunpath as sp
from sunpath.projections.names import PROJECTIONS
from sunpath.projections.sheet import Sheet
from tests.support.directions import degrees_apart, ray

VARIANTS = [
    *(kind() for kind in PROJECTIONS.values()),
    sp.Stereographic(north=35, looking_up=True),
    sp.Waldram(centre=20, span=180),
    sp.Gnomonic(sundial=True),
    sp.Gnomonic(tilt=30, orientation=100),
    sp.Gnomonic(tilt=90, orientation=250, sundial=True),
]


@given(st.floats(0, 90), st.floats(0, 360))
def test_inverse_undoes_forward(altitude, azimuth):
    for projection in VARIANTS:
        x, y = projection.forward(altitude, azimuth)
        if np.isfinite(x):
            back = projection.inverse(x, y)
            assert degrees_apart(ray(*back), ray(altitude, azimuth)) < 1e-5, projection


@pytest.mark.parametrize(
    ("projection", "published"),
    [  # Szokolay 2007 and Fajkus & Whitsett 2018, at altitudes 30, 45 and 60.
        (sp.Orthographic(), [0.866, 0.707, 0.5]),
        (sp.Equidistant(), [0.667, 0.5, 0.333]),
        (sp.Stereographic(), [0.577, 0.414, 0.268]),
        (sp.EqualArea(), [0.707, 0.541, 0.366]),
        (sp.Cylindrical(), [0.5, 0.707, 0.866]),
        (sp.ModifiedCylindrical(), [0.366, 0.541, 0.707]),
        (sp.VerticalEquidistant(), [0.333, 0.5, 0.667]),
        (sp.Waldram(), [0.25, 0.5, 0.75]),
    ],
)
def test_spacing_of_altitudes(projection, published):
    y = projection.forward([30, 45, 60, 0, 90], 0)[1]
    assert y[:3] / y[3:].max() == pytest.approx(published, abs=0.0005)


def test_east_is_right_in_plan_and_left_looking_up():
    assert sp.Stereographic().forward(0, 90) == pytest.approx((1, 0))
    assert sp.Stereographic(looking_up=True).forward(0, 90) == pytest.approx((-1, 0))
    assert sp.Stereographic(north=90).forward(0, 0) == pytest.approx((1, 0))


def test_gnomonic_is_a_peg_and_its_shadow():
    assert sp.Gnomonic().forward(45, 90) == pytest.approx((1, 0))
    assert sp.Gnomonic(sundial=True).forward(45, 90) == pytest.approx((-1, 0))
    wall = {"tilt": 90, "orientation": 180}
    assert sp.Gnomonic(**wall).forward(45, 225) == pytest.approx((1, 2**0.5))
    # An afternoon sun throws the shadow down and to the east: right, for one who faces the wall.
    assert sp.Gnomonic(**wall, sundial=True).forward(45, 225) == pytest.approx((1, -(2**0.5)))
    assert np.isnan(sp.Gnomonic(**wall).forward(45, 0)).all()


def test_no_direction_outside_the_map():
    assert np.isnan(sp.Orthographic().inverse(1.1, 0)[0])
    assert np.isnan(sp.Cylindrical().inverse([0, 4], [1.1, 0.5])[0]).all()


def test_swapped_arguments_are_noticed():
    with pytest.raises(sp.InputError, match="ordered altitude, azimuth"):
        sp.Stereographic().forward(180, 45)


def test_a_line_through_the_zenith_is_not_joined_across_a_panorama():
    altitude = np.concatenate([np.linspace(0, 89.5, 90), np.linspace(89.5, 0, 90)])
    [strokes] = Sheet(sp.Cylindrical()).curves([ray(altitude, np.repeat([90, 270], 90))])
    assert [np.ptp(stroke.xy[:, 0]) < 1e-6 for stroke in strokes] == [True, True]


def test_a_projection_that_runs_to_infinity_says_what_to_do():
    class Flat(sp.Projection):
        def forward(self, altitude, azimuth):
            return sp.Gnomonic().forward(altitude, azimuth)

        def inverse(self, x, y):
            return sp.Gnomonic().inverse(x, y)

    with pytest.raises(sp.InputError, match="least_altitude"):
        Sheet(Flat())
    Flat.least_altitude = 45
    assert Sheet(Flat()).bounds == pytest.approx((-1, -1, 1, 1), abs=1e-4)
