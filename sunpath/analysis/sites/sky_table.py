"""What each direction of the sky is worth, binned so that a skyline looks its total up.

The sky is cut into wedges of azimuth that are worth about the same, and each wedge into 64 steps
of altitude between its lowest and highest ray. So one machine word says what is blocked in a
wedge, and the number of rays costs nothing at a point.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from sunpath.masks.obstruction import Foliage
from sunpath.masks.scenery.arrays import Indices
from sunpath.sky.directions import Floats

STEPS = 64
INDEX_CELLS = 8192
_OWN_WEDGES = 1440  # up to this many rays, as in a day, each has a wedge of its own
_WIDEST_WEDGE = 2.0  # degrees
_FINE = 100  # bins to a degree, from which wedges are made
GOLDEN = (5**0.5 - 1) / 2


class Beams(NamedTuple):
    """Rays, what each is worth, and its date (or one date for all) for the state of foliage."""

    altitude: Floats
    azimuth: Floats
    worth: Floats
    dates: Any


class SkyTable(NamedTuple):
    """Wedges in order of azimuth. Altitude is held as `rise`: slope / (1 + slope), from 0 to 1."""

    east: Floats  # each wedge's heading
    north: Floats
    turn: Floats  # its azimuth by `turn_of`, and then a stop
    first: Indices  # the first wedge in or after each cell of `turn`
    floor: Floats  # the rise at the foot of the lowest step
    scale: Floats  # steps in a unit of rise
    worth: Floats  # wedge, season, step
    above: Floats  # wedge, step: the worth of that step and all above it
    through: Floats  # kind of foliage, season: its transmittance


def turn_of(east: Floats, north: Floats) -> Floats:
    """A number from 0 to 4 that grows with azimuth, and needs no arctangent."""
    share = north / (np.abs(east) + np.abs(north))
    return np.asarray(np.where(east >= 0, 1 - share, 3 + share))


def sky_table(
    sets: Sequence[Beams],
    wedges: int,
    north: float,
    kinds: Sequence[Foliage],
    transmittance: Callable[[Foliage, Any], Floats],
) -> SkyTable:
    """A table of about `wedges` wedges, for a scene in which true north is at `north` degrees."""
    wanted = [one.worth > 0 for one in sets]
    altitude, azimuth, worth, dates = (
        np.concatenate(
            [np.broadcast_to(part, w.shape)[w] for part, w in zip(parts, wanted, strict=True)]
        )
        for parts in zip(*sets, strict=True)
    )
    if north:
        azimuth = (azimuth + north) % 360
    wedge = _wedges(azimuth, worth, wedges)
    count = int(wedge.max(initial=-1)) + 1
    heading = np.radians(np.bincount(wedge, worth * azimuth) / np.bincount(wedge, worth))

    slope = np.tan(np.radians(np.clip(altitude, 1e-6, 89.9999)))
    rise = slope / (1 + slope)
    low, high = np.ones(count), np.zeros(count)
    np.minimum.at(low, wedge, rise)
    np.maximum.at(high, wedge, rise)
    height = np.maximum(high - low, 1e-5) / (STEPS - 1)
    # Staggered steps keep an edge that runs along the sun's path from rounding one way.
    floor = np.maximum(low - height * (np.arange(1, count + 1) * GOLDEN % 1), 0)
    scale = 1 / np.minimum(height, (1 - floor) / STEPS)
    step = np.minimum(((rise - floor[wedge]) * scale[wedge]).astype(np.intp), STEPS - 1)

    season, through = _seasons(dates, kinds, transmittance)
    shape = (count, through.shape[1], STEPS)
    cell = (wedge * shape[1] + season) * STEPS + step
    binned = np.bincount(cell, worth, np.prod(shape)).reshape(shape).astype(float)
    above = np.zeros((count, STEPS + 1))
    above[:, :-1] = binned.sum(axis=1)[:, ::-1].cumsum(axis=1)[:, ::-1]

    east, north_part = np.sin(heading), np.cos(heading)
    turn = np.r_[np.maximum.accumulate(turn_of(east, north_part)), 9.0]
    first = np.searchsorted(turn, np.arange(INDEX_CELLS + 1) * (4 / INDEX_CELLS))
    return SkyTable(east, north_part, turn, first, floor, scale, binned, above, through)


def _wedges(azimuth: Floats, worth: Floats, count: int) -> Indices:
    """Each ray's wedge."""
    if len(azimuth) <= _OWN_WEDGES:
        return np.argsort(np.argsort(azimuth, kind="stable"))
    fine = (azimuth * _FINE).astype(np.intp)
    share = np.bincount(fine, worth) / worth.sum()
    place = count * (np.cumsum(share) - share / 2) + np.arange(len(share)) / _FINE / _WIDEST_WEDGE
    numbers = np.zeros(len(share), np.intp)
    numbers[share > 0] = np.unique(place[share > 0].astype(np.intp), return_inverse=True)[1]
    return np.asarray(numbers[fine])


def _seasons(
    dates: Any, kinds: Sequence[Foliage], transmittance: Callable[[Foliage, Any], Floats]
) -> tuple[Any, Floats]:
    """Each ray's season, in which no foliage changes, and each kind's transmittance in each."""
    if not kinds or not len(dates):
        return 0, np.ones((len(kinds), 1))
    days, day = np.unique(dates, return_inverse=True)
    by_day = np.array([transmittance(kind, days) for kind in kinds])
    through, season = np.unique(by_day, axis=1, return_inverse=True)
    return season.ravel()[day], np.ascontiguousarray(through)
