"""The sun's apparent declination and the equation of time, from ERFA (the IAU's SOFA routines).

Both change slowly, so they are computed every second day. A cubic through those gives half-day
nodes, and straight lines join the nodes.
"""

import erfa
import numpy as np
from numpy.typing import NDArray

from sunpath.sky.directions import Floats, wrap_180
from sunpath.sun.clock import Times

_J2000 = np.datetime64("2000-01-01T12:00", "us")
_DAY = np.timedelta64(86_400_000_000, "us")
_NODES_A_DAY = 2
_NODES_A_STEP = 4

# Observed TT - UT in seconds, by decade from 1900 to 2020, and held after that. Being a minute
# out moves the sun by 0.0007 degrees.
_DELTA_T = (-2.8, 10.4, 21.2, 24.0, 24.3, 29.1, 33.2, 40.2, 50.5, 56.9, 63.8, 66.1, 69.4)


def declination_and_equation(utc: Times, delta_t: float | None = None) -> tuple[Floats, Floats]:
    """Geocentric declination in degrees, and apparent less mean solar time in minutes."""
    place = np.asarray((utc - _J2000) / _DAY * _NODES_A_DAY)
    if place.size == 0:
        return place, place
    below = np.floor(place).astype(np.intp)
    first = below.min()
    needed = np.zeros(below.max() - first + 2, dtype=bool)
    needed[below - first] = needed[below - first + 1] = True
    nodes = np.flatnonzero(needed) + first
    declination, equation = _at_nodes(nodes, delta_t)
    return np.asarray(np.interp(place, nodes, declination)), np.asarray(
        np.interp(place, nodes, equation)
    )


def _at_nodes(nodes: NDArray[np.intp], delta_t: float | None) -> list[Floats]:
    step, rest = np.divmod(nodes, _NODES_A_STEP)
    steps, index = np.unique(step + np.arange(-1, 3)[:, None], return_inverse=True)
    share = rest / _NODES_A_STEP
    a, b, c, d = share + 1, share, share - 1, share - 2
    lagrange = np.stack([-b * c * d / 6, a * c * d / 2, -a * b * d / 2, a * b * c / 6])
    exact = _at_days(steps * _NODES_A_STEP / _NODES_A_DAY, delta_t)
    return [(lagrange * values[index.reshape(4, -1)]).sum(axis=0) for values in exact]


def _at_days(days: Floats, delta_t: float | None) -> tuple[Floats, Floats]:
    observed = np.interp(2000 + days / 365.25, np.arange(1900, 2021, 10), _DELTA_T)
    terrestrial = days + (observed if delta_t is None else delta_t) / 86_400
    # The bare ufunc, because the wrapper warns throughout the year 2100.
    heliocentric, barycentric, _ = erfa.ufunc.epv00(erfa.DJ00, terrestrial)
    distance = np.linalg.norm(heliocentric["p"], axis=-1)
    velocity = barycentric["v"] / erfa.DC
    contraction = np.sqrt(1 - np.sum(velocity**2, axis=-1))
    apparent = erfa.ab(-heliocentric["p"] / distance[:, None], velocity, distance, contraction)
    ascension, declination = erfa.c2s(erfa.rxp(erfa.c2i00b(erfa.DJ00, terrestrial), apparent))
    hour_angle = np.degrees(erfa.era00(erfa.DJ00, days) - ascension)
    return np.degrees(declination), 4 * wrap_180(hour_angle - 360 * days)
