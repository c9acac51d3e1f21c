"""The curves of a shadow-angle protractor, as unit vectors."""

import numpy as np

from sunpath.sky.directions import Floats, cone, join_by_arcs, steps, to_vectors
from sunpath.sky.facade import facade_axes, surface_normal


def vsa_curve(orientation: float, vsa: float) -> Floats:
    """A level edge parallel to the wall, from left to right."""
    return join_by_arcs(to_vectors([0, vsa, 0], orientation + np.array([-90, 0, 90])), 1.0)


def hsa_curve(orientation: float, hsa: float, top: float = 90.0) -> Floats:
    """An upright edge, from the horizon up to the altitude `top`."""
    return to_vectors(steps(0, top, 1.0), orientation + hsa)


def elevation_curve(orientation: float, angle: float) -> Floats:
    """A level edge square to the wall, from the horizon in front back to the wall."""
    at_wall = to_vectors(abs(angle), orientation + np.copysign(90, angle))
    return join_by_arcs([facade_axes(orientation)[1], at_wall], 1.0)


def incidence_curve(orientation: float, incidence: float, tilt: float = 90.0) -> Floats:
    """The cone at one angle from a surface's normal."""
    return cone(surface_normal(orientation, tilt), incidence, 1.0)
