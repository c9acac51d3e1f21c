"""The sky behind one obstruction, from the angles of its corners."""

import numpy as np

from sunpath.errors import InputError
from sunpath.masks import shapes
from sunpath.sky import disc
from sunpath.sky.directions import Floats, join_linearly, steps, to_vectors, wrap_180

SHAPES = ("building", "skyline", "tree", "canopy")

_BELOW_GROUND = -1.0


def sighted_region(shape: str, azimuth: Floats, top: Floats, base: Floats) -> disc.Region:
    """What an obstruction hides. Azimuths are not wrapped: each edge turns by their difference.

    A "building" has straight edges between its corners, and a "skyline" runs evenly in azimuth
    and altitude. A "tree" is the ellipse within its sides, top and base. A "canopy" is the
    closed outline of its corners. `base` is NaN where the obstruction stands on the ground.
    """
    if shape == "canopy":
        return shapes.polygon(top, azimuth, "arc")
    if np.ptp(azimuth) == 0:
        raise InputError("it needs two or more corners, at different bearings")
    if shape == "tree":
        return _ellipse(azimuth.min(), azimuth.max(), np.nan_to_num(base).min(), top.max())
    base = np.where(np.isnan(base) | (base == 0), np.minimum(top, 0) + _BELOW_GROUND, base)
    if shape == "building" and np.abs(np.diff(azimuth)).max() >= 180:
        raise InputError(
            "a straight edge spans less than 180°; add a corner, or give the shape 'skyline'"
        )
    panels = [
        _panel(shape, azimuth[i : i + 2], top[i : i + 2], base[i : i + 2])
        for i in np.flatnonzero(np.diff(azimuth))
    ]
    return disc.unite(panels)


def unwrapped(azimuth: Floats) -> Floats:
    """Azimuths such that each step takes the shorter way round."""
    return np.cumsum(np.append(azimuth[0], wrap_180(np.diff(azimuth))))


def _panel(shape: str, azimuth: Floats, top: Floats, base: Floats) -> disc.Region:
    # Neighbours overlap by a hair, so that no crack opens between them.
    sides = azimuth + np.sign(azimuth - azimuth[::-1]) * 1e-5
    altitudes = np.concatenate([top, np.maximum(base[::-1], -89)])
    azimuths = np.concatenate([sides, sides[::-1]])
    if shape == "building":
        return shapes.polygon(altitudes, azimuths, "arc")
    outline = join_linearly(np.append(altitudes, top[0]), np.append(azimuths, sides[0]))
    return disc.enclosed_by(outline)


def _ellipse(left: float, right: float, base: float, top: float) -> disc.Region:
    turn = np.radians(steps(0, 360, 1))
    azimuth = (left + right) / 2 + (right - left) / 2 * np.cos(turn)
    altitude = (top + base) / 2 + (top - base) / 2 * np.sin(turn)
    return disc.enclosed_by(to_vectors(np.clip(altitude, -90, 90), azimuth))
