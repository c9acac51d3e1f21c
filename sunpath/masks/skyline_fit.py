"""The single skyline that comes closest to any mask, for programs that take nothing else."""

import numpy as np
import shapely

from sunpath.masks.mask import Mask
from sunpath.sky import disc
from sunpath.sky.directions import Floats

# Rays are turned by this many degrees, so that none runs along a vertical edge.
_NUDGE = 1e-4
_AT_ZENITH = 0.9999


def fit_skyline(mask: Mask, count: int) -> tuple[Floats, float, float]:
    """Altitudes at `count` equal steps from north, and the shares of the sky lost and gained.

    What hangs above open sky is filled in beneath if it is larger than that gap, as a tree's
    crown is, and otherwise left out. What hangs from the zenith is always left out.
    """
    altitude, lost, gained = np.zeros(count), 0.0, 0.0
    ray, height = _crossings(mask.region, count)
    for index, heights in enumerate(np.split(height, np.searchsorted(ray, np.arange(1, count)))):
        if not len(heights):
            continue
        bottoms, tops = np.append(heights, [1.0] * (len(heights) % 2)).reshape(-1, 2).T
        blocked = np.append(0, np.cumsum(tops - bottoms))
        levels = np.append(0, tops)
        wrong = (blocked[-1] - blocked) + (levels - blocked)
        if tops[-1] > _AT_ZENITH and bottoms[-1] > 1 - _AT_ZENITH:
            wrong[-1] = np.inf
        best = int(np.argmin(wrong))
        altitude[index] = np.degrees(np.arcsin(levels[best]))
        lost += blocked[-1] - blocked[best]
        gained += levels[best] - blocked[best]
    return altitude, lost / count, gained / count


def _crossings(region: disc.Region, count: int) -> tuple[Floats, Floats]:
    """Each ray's index and sine of altitude where it meets the outline, from the ground up."""
    points, ring = shapely.get_coordinates(
        shapely.get_rings(disc.polygons(region) or [disc.EMPTY]), return_index=True
    )
    step = 360 / count
    turn = (np.degrees(np.arctan2(*points.T)) - _NUDGE) / step
    edge = np.flatnonzero(ring[:-1] == ring[1:])
    start = np.ceil(turn[edge]).astype(int)
    end = np.ceil(turn[edge + 1] - count * np.round((turn[edge + 1] - turn[edge]) / count))
    met = np.abs(end.astype(int) - start)
    ray = np.repeat(np.minimum(start, end) - np.cumsum(met) + met, met) + np.arange(met.sum())
    first, second = points[np.repeat(edge, met)], points[np.repeat(edge, met) + 1]
    angle, along = np.radians(ray * step + _NUDGE), second - first
    across = np.sin(angle) * along[:, 1] - np.cos(angle) * along[:, 0]
    moment = first[:, 0] * along[:, 1] - first[:, 1] * along[:, 0]
    radius = np.divide(moment, across, out=np.zeros_like(moment), where=across != 0)
    ray, height = ray % count, np.clip(1 - radius**2, 0, 1)
    order = np.lexsort((height, ray))
    return ray[order], height[order]
