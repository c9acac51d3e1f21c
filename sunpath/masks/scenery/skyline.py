"""The sky hidden by walls that rise from eye level or below.

Along a heading `u`, a wall's top rises `gradient · u` per metre. The skyline is the greatest of
these, so it can be found exactly with no polygon union.
"""

import numpy as np
import shapely

from sunpath.masks.scenery.arcs import BEYOND_RIM, sample_arcs, wedge_count
from sunpath.masks.scenery.arrays import (
    Indices,
    Shapes,
    cross_in_plan,
    dot,
    length,
    nearest_on_segments,
    spread,
)
from sunpath.sky.directions import Floats
from sunpath.sky.disc import EMPTY, HEMISPHERE, Region, tidy

_HAIRLINE = 1e-10  # radians


def skyline_region(start: Floats, end: Floats, height: Floats) -> Region:
    """What walls hide from the origin. Each runs anticlockwise around it, `height` above it."""
    if not len(height):
        return EMPTY
    first, last = np.arctan2(start[:, 1], start[:, 0]), np.arctan2(end[:, 1], end[:, 0])
    last = np.where(last < first, last + 2 * np.pi, last)
    wall = _contenders(start, end, height, first, last)
    start, end, first = start[wall], end[wall], first[wall]
    gradient = (
        (end - start)[:, ::-1] * [1, -1] * (height[wall] / cross_in_plan(start, end))[:, None]
    )

    last = np.arctan2(end[:, 1], end[:, 0])
    wraps = last < first
    gradient = np.r_[gradient, gradient[wraps]]
    first = np.r_[first, np.full(wraps.sum(), -np.pi)]
    last = np.r_[np.where(wraps, np.pi, last), last[wraps]]
    sky = shapely.Polygon(_outline(*_envelope(first, last, gradient), gradient))
    return tidy(HEMISPHERE.difference(tidy(sky)))


def wall_regions(
    start: Floats, end: Floats, height: Floats, prism: Indices
) -> tuple[Shapes, Indices]:
    """What each unbroken run of one prism's walls hides on its own, and that prism."""
    in_turn, run = _runs(start, end, prism)
    start, end, height, prism = start[in_turn], end[in_turn], height[in_turn], prism[in_turn]
    tops, wall = sample_arcs(np.c_[start, height], np.c_[end, height])
    opens = np.flatnonzero(np.diff(run, prepend=-1))
    start, end = start[opens], end[np.r_[opens[1:], len(run)] - 1]
    sides = shapely.get_num_coordinates(HEMISPHERE) - 1
    step = 2 * np.pi / sides
    first, last = (np.arctan2(p[:, 1], p[:, 0]) / step for p in (start, end))
    around = np.where(last < first, last + sides, last)
    # The foot follows the disc's polygonal rim back from the wall's end, so it needs no clipping.
    counts = (np.ceil(around) - np.floor(first)).astype(np.intp) + 1
    under, rank = spread(counts)
    angle = np.where(rank == counts[under] - 1, first[under], np.ceil(around)[under] - rank)
    angle = np.where(rank == 0, last[under], angle)
    radius = np.cos(step / 2) / np.cos((angle % 1 - 0.5) * step)
    feet = _headings(angle * step) * radius[:, None]
    tops *= np.minimum(1, (np.cos(step / 2) - 1e-9) / np.maximum(length(tops), 1e-9))[:, None]
    ring = np.r_[run[wall], under]
    order = np.argsort(ring, kind="stable")
    shapes = shapely.polygons(shapely.linearrings(np.r_[tops, feet][order], indices=ring[order]))
    broken = ~shapely.is_valid(shapes)
    shapes[broken] = shapely.make_valid(shapes[broken], method="structure", keep_collapsed=False)
    return np.asarray(shapes), prism[opens]


def _runs(start: Floats, end: Floats, prism: Indices) -> tuple[Indices, Indices]:
    """The walls in order round the eye, prism by prism, and the run that each belongs to."""
    _, first, own = np.unique(prism, return_index=True, return_inverse=True)
    datum = start[first][own]
    order = np.lexsort((np.arctan2(cross_in_plan(datum, start), dot(datum, start)), prism))
    sweep = np.bincount(own, np.arctan2(cross_in_plan(start, end), dot(start, end)))
    before, after = order[:-1], order[1:]
    joined = (prism[before] == prism[after]) & (end[before] == start[after]).all(axis=1)
    # A run that went right round a courtyard would have no two ends.
    return order, np.r_[0, np.cumsum(~(joined & (sweep[own[after]] < 6)))]


def _contenders(start: Floats, end: Floats, height: Floats, first: Floats, last: Floats) -> Indices:
    """The walls that may reach the skyline: in some wedge, no other wall is wholly higher."""
    count = wedge_count(last - first, budget=4 * len(first) + 20_000)
    low, high = (np.floor(angle * count / (2 * np.pi)).astype(np.intp) for angle in (first, last))
    wall, rank = spread(high - low + 1)
    wedge = (low[wall] + rank) % count
    least = height / np.maximum(length(start), length(end))
    most = height / length(nearest_on_segments(start, end))
    spans = (rank > 0) & (rank < (high - low)[wall])
    floor = np.zeros(count)
    np.maximum.at(floor, wedge[spans], least[wall[spans]])
    return np.unique(wall[most[wall] >= floor[wedge]])


def _headings(angles: Floats) -> Floats:
    return np.stack([np.cos(angles), np.sin(angles)], axis=-1)


def _envelope(first: Floats, last: Floats, gradient: Floats) -> tuple[Floats, Floats, Indices]:
    """Intervals of heading around the whole turn, with each one's highest wall, or -1."""
    cuts = np.unique(np.r_[first, last, np.linspace(-np.pi, np.pi, 5)])
    left, right = cuts[:-1], cuts[1:]
    found = []
    while len(left):
        at_left, at_right = _highest(left, right, first, last, gradient)
        lead = gradient[at_left] - gradient[at_right]
        before, after = dot(lead, _headings(left)), dot(lead, _headings(right))
        crossing = left + np.arctan2(before, -cross_in_plan(_headings(left), lead))
        tie = 1e-12 * length(gradient[at_left])
        split = (before > tie) & (after < -tie)
        split &= (crossing > left + _HAIRLINE) & (crossing < right - _HAIRLINE)
        winner = np.where(before + after >= 0, at_left, at_right)
        found.append((left[~split], right[~split], winner[~split]))
        left, right = (
            np.c_[left, crossing][split].ravel(),
            np.c_[crossing, right][split].ravel(),
        )
    left, right, wall = (np.concatenate(column) for column in zip(*found, strict=True))
    order = np.argsort(left)
    order = order[(right - left)[order] > _HAIRLINE]
    return left[order], right[order], wall[order]


def _highest(
    left: Floats, right: Floats, first: Floats, last: Floats, gradient: Floats
) -> tuple[Indices, Indices]:
    """The highest wall at each interval's left and right end."""
    low, high = np.searchsorted(left, first), np.searchsorted(left, last)
    if (high - low).sum() > 2_000_000 and len(left) > 1:
        half = len(left) // 2
        a, b = (
            _highest(left[part], right[part], first, last, gradient)
            for part in (slice(half), slice(half, None))
        )
        return np.r_[a[0], b[0]], np.r_[a[1], b[1]]
    wall, rank = spread(high - low)
    interval = low[wall] + rank
    highest = np.full((2, len(left)), -1)
    for side, angles in enumerate((left, right)):
        slope = dot(gradient[wall], _headings(angles)[interval])
        best = np.full(len(left), -np.inf)
        np.maximum.at(best, interval, slope)
        top = slope == best[interval]
        highest[side, interval[top]] = wall[top]
    return highest[0], highest[1]


def _outline(left: Floats, right: Floats, wall: Indices, gradient: Floats) -> Floats:
    """The open sky's edge on the disc, passing outside the rim where there is no wall."""
    quarter = np.floor((left + right) / np.pi)
    begins = np.flatnonzero(np.r_[True, (np.diff(wall) != 0) | (np.diff(quarter) != 0)])
    left, wall = left[begins], wall[begins]
    a, b = _headings(left), np.roll(_headings(left), -1, axis=0)
    rise = [np.where(wall < 0, 1e-9, np.maximum(dot(gradient[wall], u), 1e-9)) for u in (a, b)]
    points, piece = sample_arcs(np.c_[a, rise[0]], np.c_[b, rise[1]])
    points[wall[piece] < 0] *= BEYOND_RIM
    return points
