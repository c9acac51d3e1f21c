"""Silhouette edges cut into wedges of heading, where running sums count the cover."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from sunpath.masks.scenery.arcs import wedge_count
from sunpath.masks.scenery.arrays import Indices, cross_in_plan, dot, length, spread
from sunpath.masks.scenery.edges import Edges
from sunpath.sky.directions import Bools, Floats

_PHASE = 0.3183098862  # keeps the wedges' sides off the axes that models are drawn on
_MARGIN = 3e-5  # radians: more than a sampled arc strays from the true one
_FEW_EDGES = 300
_PINHOLE = np.radians(0.25)
_PINHOLE_SHARE = 5e-5  # of the sky


class Wedges:
    """Each piece of an edge lies in one wedge. Angles are radians, anticlockwise from east.

    A *key* is twice a wedge's number less an altitude, so keys in order run down each wedge in
    turn, from the zenith to the horizon.
    """

    def __init__(self, edges: Edges, *, most: int = 1440, pieces: int = 1_440_000) -> None:
        self.edges = edges
        a, b = edges.start, edges.end
        self._normal = np.cross(a, b)
        self._first, last = np.arctan2(a[:, 1], a[:, 0]), np.arctan2(b[:, 1], b[:, 0])
        self._wraps = last < self._first - 1
        self._last = np.where(self._wraps, last, np.maximum(last, self._first))
        widths = self._last - self._first + 2 * np.pi * self._wraps
        self.count = wedge_count(widths, budget=pieces, most=most) if len(a) > _FEW_EDGES else 90

        low, high = self._wedge(self._first), self._wedge(self._last) + self.count * self._wraps
        self.edge, rank = spread(high - low + 1)
        wedge = low[self.edge] + rank
        self.wedge = wedge % self.count
        self.enters, self.leaves = rank > 0, wedge < high[self.edge]
        at_a = np.arctan2(a[:, 2], length(a[:, :2]))[self.edge]
        x, y, z = (axis[self.edge] for axis in self._normal.T)
        cos, sin = (axis[self.wedge] for axis in self._sides.T)
        self.start = np.where(self.enters, np.arctan2(-x * cos - y * sin, np.abs(z)), at_a)
        self._weight = edges.weight[self.edge]

    @cached_property
    def _extents(self) -> tuple[Floats, Floats, Bools]:
        """Each piece's highest and lowest key, and whether a face may end along it."""
        a, b = self.edges.start, self.edges.end
        at_b = np.arctan2(b[:, 2], length(b[:, :2]))[self.edge]
        end = np.where(self.leaves, np.roll(self.start, -1), at_b)
        # A straight edge arches: it may be higher in the middle of a piece than at either end.
        summit = -self._normal[:, :2]
        arches = (cross_in_plan(a, summit) > 0) & (cross_in_plan(summit, b) > 0)
        crest = np.arctan2(length(summit), np.abs(self._normal[:, 2]))
        crest_wedge = self._wedge(np.arctan2(summit[:, 1], summit[:, 0])) % self.count
        arched = arches[self.edge] & (self.wedge == crest_wedge[self.edge])
        peak = np.where(arched, crest[self.edge], np.maximum(self.start, end))
        top = 2.0 * self.wedge - peak - _MARGIN
        bottom = 2.0 * self.wedge - np.minimum(self.start, end) + _MARGIN
        return top, bottom, ~self.enters & (arched | (self._weight * (end - self.start) < 0))

    def _wedge(self, angle: Floats) -> Indices:
        return np.asarray(np.floor(angle * self.count / (2 * np.pi) - _PHASE), np.intp)

    @cached_property
    def _sides(self) -> Floats:
        angle = (np.arange(self.count) + _PHASE) * 2 * np.pi / self.count
        return np.column_stack([np.cos(angle), np.sin(angle)])

    def _on_side(self, wedge: Indices, altitude: Floats) -> Floats:
        """Unit vectors on the first sides of wedges."""
        return np.column_stack([self._sides[wedge] * np.cos(altitude)[:, None], np.sin(altitude)])

    def _uncovered(self, keys: Floats, changes: Floats, totals: ArrayLike) -> tuple[Floats, Floats]:
        """The first and last keys of the spans where the running cover is 0 or less."""
        floor = 2.0 * np.arange(self.count)
        closing = np.add(totals, self.edges.overhead)
        keys = np.r_[floor - np.pi / 2 - 0.01, keys, floor + 0.5 * _MARGIN, floor + 0.2]
        # Each wedge starts from the cover overhead, and is shut below the horizon.
        shut = np.full(self.count, 1e9)
        changes = np.r_[self.edges.overhead - shut, changes, shut, -closing]
        order = np.argsort(keys)
        bare = np.cumsum(changes[order]) + 1e9 <= 0
        turns = keys[order][np.diff(bare, prepend=False)]
        return turns[::2], turns[1::2]

    @cached_property
    def _side_keys(self) -> Floats:
        """Where each piece that enters its wedge crosses the wedge's first side."""
        margin = 0.5 * _MARGIN * np.sign(self._weight[self.enters])
        return np.asarray(2.0 * self.wedge[self.enters] - self.start[self.enters] + margin)

    @cached_property
    def on_sides(self) -> tuple[Floats, Floats]:
        """The spans of keys that are open on each wedge's first side, or all but open.

        The margin shows cracks between abutting faces, which outlines must follow to their ends.
        """
        weight, wedge = self._weight[self.enters], self.wedge[self.enters]
        return self._uncovered(self._side_keys, weight, np.bincount(wedge, weight, self.count))

    def bordering_edges(self) -> int:
        """How many edges border open sky on the wedges' sides. Between the sides there are more."""
        borders = np.isin(self._side_keys, np.concatenate(self.on_sides))
        return len(np.unique(self.edge[self.enters][borders]))

    def cover_outline(self) -> Floats:
        """Unit vectors at which the cover on the wedges' sides ends, at an edge or the horizon."""
        keys = np.concatenate(self.on_sides)
        wedge = np.ceil((keys - 0.3) / 2).astype(np.intp)
        altitude = 2.0 * wedge - keys
        inner = (altitude > 0) & (altitude < np.pi / 2)
        at_edges = self._on_side(wedge[inner], altitude[inner])
        rim = self._on_side(np.arange(self.count), np.zeros(self.count))
        return np.vstack([at_edges, rim[~self.is_open_nearby(rim)]])

    @cached_property
    def _doubtful(self) -> tuple[Floats, Floats]:
        """The spans of keys that may hold open sky anywhere across their wedge."""
        weight, enters = self._weight, self.enters
        # A piece from the wedge's side adds cover below its lowest point, or takes it from below
        # its highest. Any other can only take cover, over its own range, if it ends a face.
        highest, lowest, ending = self._extents
        entering, loss = np.where(weight > 0, lowest, highest), np.abs(weight[ending])
        first, last = self._uncovered(
            np.r_[entering[enters], highest[ending], lowest[ending]],
            np.r_[weight[enters], -loss, loss],
            np.bincount(self.wedge[enters], weight[enters], self.count),
        )
        if len(self.edges.weight) <= _FEW_EDGES:
            return first, last
        # Hidden corners raise small doubts by the thousand. They are dismissed where both sides
        # of the wedge are covered, unless the sides show that such pinholes do add up.
        top, bottom = self.on_sides
        following = np.where(last > 2.0 * self.count - 3.8, 2.0 - 2 * self.count, 2.0)
        seen = _overlap(first, last, top, bottom)
        seen |= _overlap(first + following, last + following, top, bottom)
        small = last - first < _PINHOLE
        measured = np.maximum(bottom - top - _MARGIN, 0)[
            _overlap(top, bottom, first[small], last[small])
        ].sum()
        keep = seen | ~small | (measured / self.count > _PINHOLE_SHARE)
        return first[keep], last[keep]

    def exposed(self) -> tuple[Floats, Floats]:
        """The starts and ends of the stretches of edge that may border open sky."""
        kept = _overlap(*self._extents[:2], *self._doubtful)
        first = np.flatnonzero(kept & ~(self.enters & np.roll(kept, 1)))
        last = np.flatnonzero(kept & ~(self.leaves & np.roll(kept, -1)))
        start, end = self.edges.start[self.edge[first]], self.edges.end[self.edge[last]]
        for points, cut, pieces in (
            (start, self.enters[first], first),
            (end, self.leaves[last], last + 1),
        ):
            at = pieces[cut]
            points[cut] = self._on_side(self.wedge[at], np.maximum(self.start[at], 0))
        return start, end

    def probes(self) -> Floats:
        """A unit vector on the side of each wedge, spread evenly over the sky."""
        up = (np.arange(1, self.count + 1) * 0.6180339887 % 1)[:, None]
        return np.hstack([self._sides * np.sqrt(1 - up**2), up])

    def is_open_nearby(self, directions: Floats) -> Bools:
        """Whether the wedge's side nearest to each unit vector is open at its altitude."""
        angle = np.arctan2(directions[..., 1], directions[..., 0]) + np.pi / self.count
        key = 2.0 * (self._wedge(angle) % self.count) - np.arcsin(directions[..., 2].clip(1e-4, 1))
        first, last = self.on_sides
        if not len(first):
            return np.zeros(key.shape, bool)
        span = np.searchsorted(first, key, "right") - 1
        return np.asarray((span >= 0) & (key <= last[span]))

    def is_open(self, directions: Floats) -> Bools:
        """Whether no triangle lies along each of the unit vectors."""
        angle = np.arctan2(directions[:, 1], directions[:, 0])
        wedge = self._wedge(angle) % self.count
        key = 2.0 * wedge - np.arcsin(directions[:, 2])
        clear = _overlap(key, key, *self._doubtful)
        order = np.argsort(self.wedge.astype(np.uint16), kind="stable")
        bounds = np.searchsorted(self.wedge[order], np.arange(self.count + 1))
        rays = np.flatnonzero(clear)
        sizes = np.diff(bounds)[wedge]
        for batch in np.array_split(rays, 1 + sizes[rays].sum() // 1_000_000):
            place, rank = spread(sizes[batch])
            ray = batch[place]
            edge = self.edge[order[bounds[wedge[ray]] + rank]]
            after, before = angle[ray] >= self._first[edge], angle[ray] < self._last[edge]
            spans = np.where(self._wraps[edge], after | before, after & before)
            place, edge = place[spans], edge[spans]
            below = dot(self._normal[edge], directions[batch[place]]) < 0
            cover = np.bincount(place[below], self.edges.weight[edge[below]], len(batch))
            clear[batch] = cover + self.edges.overhead <= 0
        return clear


def _overlap(low: Floats, high: Floats, first: Floats, last: Floats) -> Bools:
    """Which ranges from `low` to `high` meet one of the ordered spans from `first` to `last`."""
    return np.asarray(np.searchsorted(first, high, "right") > np.searchsorted(last, low))
