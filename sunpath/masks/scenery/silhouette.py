"""The sky hidden by any triangles, found from their silhouette.

Seen from the eye, the number of triangles in front of a direction changes only at edges that do
not cancel against a neighbour's. Those edges are cut into wedges of heading, where a running sum
shows which lie deep in hidden sky. The few that remain part the disc into faces, each wholly
hidden or wholly open.
"""

from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray

from sunpath.masks.scenery.arcs import sample_arcs, wedge_count
from sunpath.masks.scenery.arrays import Indices, cross_in_plan, dot, length, spread
from sunpath.sky.directions import Floats
from sunpath.sky.disc import EMPTY, HEMISPHERE, Region, from_disc, tidy

# Takes the eye off the grid that models are drawn on, so no edge passes exactly overhead.
_ASIDE = np.array([0.6180339887, 0.4142135624, 0.7320508076]) * 1e-7
_PHASE = 0.3183098862  # of the wedges, for the same reason
_MARGIN = 3e-5  # radians: more than a sampled arc strays from the true one
_HAIRLINE = 4e-6  # disc radii


@dataclass(frozen=True)
class _Pieces:
    """Edges cut at the sides of wedges, in order of wedge. Altitudes are in radians."""

    edge: Indices
    wedge: Indices
    enters: NDArray[np.bool_]  # starts on its wedge's side
    start: Floats
    end: Floats
    peak: Floats


class _Silhouette:
    """Edges running anticlockwise, each with `weight` more triangles below it than above."""

    def __init__(self, corners: Floats) -> None:
        self.overhead, self.a, self.b, self.weight = _uncancelled_edges(corners)
        self.normal = np.cross(self.a, self.b)
        self.first = np.arctan2(self.a[:, 1], self.a[:, 0])
        last = np.arctan2(self.b[:, 1], self.b[:, 0])
        self.wraps = last < self.first - 1
        self.last = np.where(self.wraps, last, np.maximum(last, self.first))
        self.count = wedge_count(self.last - self.first + 2 * np.pi * self.wraps)
        self.pieces = self._cut()

    def _wedge(self, angle: Floats) -> Indices:
        return np.asarray(np.floor(angle * self.count / (2 * np.pi) - _PHASE), np.intp)

    def _altitude(self, edge: Indices, angle: Floats) -> Floats:
        """Where edges cross the given headings."""
        x, y, z = self.normal[edge].T
        return np.arctan2(-x * np.cos(angle) - y * np.sin(angle), np.abs(z))

    def _cut(self) -> _Pieces:
        low, high = self._wedge(self.first), self._wedge(self.last) + self.count * self.wraps
        edge, rank = spread(high - low + 1)
        wedge = low[edge] + rank
        at_a, at_b = (np.arctan2(p[:, 2], length(p[:, :2])) for p in (self.a, self.b))
        side = self._altitude(edge, (wedge + _PHASE) * 2 * np.pi / self.count)
        start = np.where(rank > 0, side, at_a[edge])
        end = np.where(wedge < high[edge], np.roll(start, -1), at_b[edge])

        # A straight edge arches: it may be higher in the middle of a piece than at either end.
        summit = -self.normal[:, :2]
        arches = (cross_in_plan(self.a, summit) > 0) & (cross_in_plan(summit, self.b) > 0)
        crest = np.arctan2(length(summit), np.abs(self.normal[:, 2]))
        crest_wedge = self._wedge(np.arctan2(summit[:, 1], summit[:, 0])) % self.count
        wedge %= self.count
        crested = arches[edge] & (wedge == crest_wedge[edge])
        peak = np.where(crested, crest[edge], np.maximum(start, end))
        order = np.argsort(wedge.astype(np.int16), kind="stable")
        return _Pieces(*(column[order] for column in (edge, wedge, rank > 0, start, end, peak)))

    def exposed_edges(self) -> Indices:
        """The edges that may border open sky, by a lower bound on the cover in each wedge."""
        pieces = self.pieces
        weight = self.weight[pieces.edge]
        # Sorting by these keys runs down each wedge in turn, from the zenith to the horizon.
        top = 2.0 * pieces.wedge - pieces.peak - _MARGIN
        bottom = 2.0 * pieces.wedge - np.minimum(pieces.start, pieces.end) + _MARGIN

        # A piece from the wedge's side adds cover below its lowest point, or takes it from below
        # its highest. Any other can only take cover, over its own range, if it ends a face.
        entering = np.where(weight > 0, bottom, top)[pieces.enters]
        arched = pieces.peak > np.maximum(pieces.start, pieces.end)
        ending = ~pieces.enters & (arched | (weight * (pieces.end - pieces.start) < 0))
        loss = np.abs(weight[ending])
        totals = np.bincount(pieces.wedge[pieces.enters], weight[pieces.enters], self.count)
        keys = np.r_[-2.0, entering, top[ending], bottom[ending], 2.0 * np.arange(self.count) + 0.2]
        changes = np.r_[self.overhead, weight[pieces.enters], -loss, loss, -totals]
        order = np.argsort(keys)
        keys = keys[order]
        doubts = np.r_[0, np.cumsum(np.cumsum(changes[order]) <= 0)]
        low, high = np.searchsorted(keys, top) - 1, np.searchsorted(keys, bottom, "right")
        return np.unique(pieces.edge[doubts[high] > doubts[low]])

    def cover(self, directions: Floats) -> Floats:
        """How many triangles lie along each of the unit vectors."""
        angle = np.arctan2(directions[:, 1], directions[:, 0])
        wedge = self._wedge(angle) % self.count
        low, high = (np.searchsorted(self.pieces.wedge, wedge + step) for step in (0, 1))
        if (high - low).sum() > 2_000_000 and len(directions) > 1:
            return np.concatenate([self.cover(half) for half in np.array_split(directions, 2)])
        ray, rank = spread(high - low)
        edge = self.pieces.edge[low[ray] + rank]
        after, before = angle[ray] >= self.first[edge], angle[ray] < self.last[edge]
        spans = np.where(self.wraps[edge], after | before, after & before)
        ray, edge = ray[spans], edge[spans]
        below = dot(self.normal[edge], directions[ray]) < 0
        return self.overhead + np.bincount(ray[below], self.weight[edge[below]], len(directions))


def silhouette_region(corners: Floats) -> Region:
    """What triangles hide from the origin. `corners` has the shape (faces, 3, 3)."""
    heights = corners[:, :, 2]
    highest = np.maximum(np.maximum(heights[:, 0], heights[:, 1]), heights[:, 2])
    silhouette = _Silhouette(corners[highest > _ASIDE[2]] - _ASIDE)
    exposed = silhouette.exposed_edges()
    if not len(exposed):
        return HEMISPHERE if silhouette.overhead else EMPTY
    points, edge = sample_arcs(silhouette.a[exposed], silhouette.b[exposed])
    lines = np.r_[shapely.linestrings(points, indices=edge), [HEMISPHERE.boundary]]
    noded = shapely.union_all(shapely.multilinestrings(lines))
    faces = shapely.get_parts(shapely.polygonize([noded]))
    faces = faces[~_hairlines(faces)]
    inside = shapely.get_coordinates(shapely.point_on_surface(faces))
    within = shapely.contains_xy(HEMISPHERE, inside)
    sky = faces[within][silhouette.cover(from_disc(inside[within])) <= 0]
    # Uniting the open faces, not the hidden ones, closes the cracks between abutting surfaces.
    hidden = shapely.get_parts(HEMISPHERE.difference(shapely.union_all(sky)))
    return tidy(shapely.MultiPolygon(list(hidden[~_hairlines(hidden)])))


def _hairlines(faces: NDArray[np.object_]) -> NDArray[np.bool_]:
    return np.asarray(2 * shapely.area(faces) <= _HAIRLINE * shapely.length(faces))


def _uncancelled_edges(corners: Floats) -> tuple[int, Floats, Floats, Floats]:
    """The triangles overhead, and the silhouette above the horizon as starts, ends and weights."""
    a, b, c = np.moveaxis(corners, 1, 0)
    turns = cross_in_plan(b, c), cross_in_plan(c, a), cross_in_plan(a, b)
    facing = np.sign(turns[0] * a[:, 2] + turns[1] * b[:, 2] + turns[2] * c[:, 2])
    overhead = (turns[0] * facing > 0) & (turns[1] * facing > 0) & (turns[2] * facing > 0)

    start = _fingerprints(corners)
    end = np.roll(start, -1, axis=1)
    sense = ((start < end) * 1.0 - (start > end)).ravel()
    _, index, same = np.unique((start + end).ravel(), return_index=True, return_inverse=True)
    net = np.bincount(same, sense * np.repeat(facing, 3), len(index)) * sense[index]
    face, corner = np.divmod(index[net != 0], 3)
    a, b, net = corners[face, corner], corners[face, (corner + 1) % 3], net[net != 0]

    shows = (a[:, 2] > 0) | (b[:, 2] > 0)
    a, b, net = a[shows], b[shows], net[shows]
    for low, high in ((a, b), (b, a)):
        cut = low[:, 2] < 0
        low[cut] += (high - low)[cut] * (low[cut, 2] / (low - high)[cut, 2])[:, None]
        low[cut, 2] = 0
    back = (cross_in_plan(a, b) < 0)[:, None]
    weight = np.where(back[:, 0], net, -net)
    return int(overhead.sum()), np.where(back, b, a), np.where(back, a, b), weight


def _fingerprints(points: Floats) -> NDArray[np.uint64]:
    """A 64-bit hash of each point, which sorts far faster than three coordinates do."""
    mixed = np.zeros(points.shape[:-1], np.uint64)
    for bits in np.moveaxis(points.view(np.uint64), -1, 0):
        mixed ^= bits
        for _ in range(2):
            mixed ^= mixed >> np.uint64(32)
            mixed *= np.uint64(0x9E3779B97F4A7C15)
    return mixed ^ (mixed >> np.uint64(32))
