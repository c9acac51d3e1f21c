import numpy as np
import pytest

import sunpath as sp
from tests.support.examples import example


def test_beam_gain_example():
    case = example("fw-table-8.1")
    admitted = sp.Glazing(case.given["shgc"]).beam(case.exact["incidence"])
    assert admitted == pytest.approx(case.exact["transmittance"], abs=0.001)
    assert admitted * case.given["beam"] == pytest.approx(case.exact["beam_gain"], abs=0.05)


def test_room_absorptance_example():
    case = example("fw-9.1")
    glass = sp.Glazing(case.given["shgc"])
    assert glass.sky() == pytest.approx(case.exact["diffuse_transmittance"], abs=0.001)
    kept = sp.room_absorptance(
        glass,
        window_area=case.given["window_area"],
        opaque_area=case.exact["opaque_area"],
        absorptance=case.given["inside_absorptance"],
    )
    assert kept == pytest.approx(case.exact["cavity_absorptance"], abs=0.001)


# Worked from Fajkus & Whitsett 2018, eq. 9.2, and from Fresnel's equations in sines and tangents.
@pytest.mark.parametrize(
    ("glass", "normal", "relative"),
    [
        (sp.Glazing(0.86), 0.86, [0.985, 1.013, 0.994, 0.895, 0.687, 0.375]),
        (sp.Glazing(0.25), 0.25, [0.969, 0.923, 0.866, 0.750, 0.561, 0.302]),
        (sp.SinglePane(), 0.863, [0.998, 0.984, 0.961, 0.905, 0.772, 0.476]),
    ],
)
def test_share_admitted_by_incidence(glass, normal, relative):
    assert glass.beam(0) == pytest.approx(normal, abs=5e-4)
    assert glass.beam([20, 40, 50, 60, 70, 80]) / glass.beam(0) == pytest.approx(relative, abs=5e-4)
    assert not glass.beam([90, 120, 180]).any()


@pytest.mark.parametrize("tilt", [20, 60, 90, 150])
def test_equivalent_angles_match_an_integral_over_sky_and_ground(tilt):
    rays = np.random.default_rng(0).normal(size=(40_000, 3))
    rays /= np.linalg.norm(rays, axis=1, keepdims=True)
    cosine = np.maximum(rays @ [np.sin(np.radians(tilt)), 0, np.cos(np.radians(tilt))], 0)
    pane = sp.SinglePane()
    through = pane.beam(np.degrees(np.arccos(cosine)))
    for found, side in ((pane.sky(tilt), rays[:, 2] > 0), (pane.ground(tilt), rays[:, 2] < 0)):
        assert found == pytest.approx(np.average(through, weights=cosine * side), abs=0.035)


def test_impossible_glass_is_refused():
    with pytest.raises(sp.InputError, match="SHGC must be from 0 to 1"):
        sp.Glazing(40)
    with pytest.raises(sp.InputError, match="thickness in metres"):
        sp.SinglePane(thickness=6)
