"""The solid parts of a scene, in metres east, north and up.

Each part has an `owner`: its place in the scene's names.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from sunpath.masks.scenery.arrays import Indices, Shapes, cross_in_plan, length
from sunpath.sky.directions import Bools, Floats

Move = Callable[[Floats], Floats]
_STOREY = 2.0  # metres, at the least


class Walls(NamedTuple):
    """The edges of footprints, each with its prism on the left."""

    start: Floats
    end: Floats
    prism: Indices


@dataclass(frozen=True, eq=False)
class Triangles:
    """Opaque faces: `corners` has the shape (faces, 3, 3)."""

    corners: Floats = field(default_factory=lambda: np.empty((0, 3, 3)))
    owner: Indices = field(default_factory=lambda: np.empty(0, np.intp))

    def __len__(self) -> int:
        return len(self.owner)

    def take(self, which: Bools | Indices) -> "Triangles":
        """Some of the faces."""
        return Triangles(self.corners[which], self.owner[which])

    def join(self, other: "Triangles") -> "Triangles":
        """The faces of both."""
        if not len(other):
            return self
        return Triangles(np.r_[self.corners, other.corners], np.r_[self.owner, other.owner])

    def moved(self, move: Move) -> "Triangles":
        """The faces with `move` applied to their rows of east and north."""
        corners = self.corners.copy()
        corners[..., :2] = move(corners[..., :2].reshape(-1, 2)).reshape(-1, 3, 2)
        return Triangles(corners, self.owner)

    @cached_property
    def boxes(self) -> tuple[Floats, Floats]:
        """Each face's least and greatest east, north and up."""
        a, b, c = np.moveaxis(self.corners, 1, 0)
        return np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)

    def near(self, place: Floats, reach: float) -> "Triangles":
        """The faces whose boxes come within `reach` of a place in plan."""
        east, north = place[:2]
        low, high = self.boxes
        across = (low[:, 0] <= east + reach) & (high[:, 0] >= east - reach)
        return self.take(across & (low[:, 1] <= north + reach) & (high[:, 1] >= north - reach))

    def levels_at(self, east: float, north: float) -> Floats:
        """The levels at which a plumb line meets faces."""
        corners = self.near(np.array([east, north]), 1e-6).corners - [east, north, 0]
        shares = cross_in_plan(corners[:, [1, 2, 0]], corners[:, [2, 0, 1]])
        area = shares.sum(axis=1)
        wide = np.abs(area) > 1e-9
        shares = shares[wide] / area[wide, None]
        return np.asarray((shares * corners[wide, :, 2]).sum(axis=1)[shares.min(axis=1) > -1e-9])

    def ground_at(self, east: float, north: float) -> float:
        """The lowest surface at a place, or else the foot of what stands nearest.

        In a building that has no floor, it is the foot of the walls.
        """
        over = self.near(np.array([east, north]), 1e-6)
        found = [
            (levels.min(), owner)
            for owner in np.unique(over.owner)
            if len(levels := over.take(over.owner == owner).levels_at(east, north))
        ]
        if found:
            level, owner = min(found)
            return self.take(self.owner == owner)._foot_of_walls(east, north, float(level))
        low, high = self.boxes
        gap = np.maximum(low[:, :2] - [east, north], [east, north] - high[:, :2]).max(axis=1)
        return float(low[gap <= gap.min() + 5, 2].min())

    def _foot_of_walls(self, east: float, north: float, level: float) -> float:
        """The foot of the walls that hold up a roof at `level`, or `level` if it is no roof."""
        low, high = self.boxes[0][:, 2], self.boxes[1][:, 2]
        deep = low < level - _STOREY
        plan, low, high = self.corners[deep, :, :2] - [east, north], low[deep], high[deep]
        sides = plan - np.roll(plan, 1, axis=1)
        upright = np.abs(cross_in_plan(sides[:, 0], sides[:, 1])) < 0.02 * length(sides).max(axis=1)
        walls = shapely.linestrings(plan[upright])
        turns = np.radians(np.arange(8) * 45 + 10)
        nearest = []
        for end in 1e4 * np.c_[np.sin(turns), np.cos(turns)]:
            met = shapely.intersection(walls, shapely.LineString([(0, 0), end]))
            gaps = shapely.distance(met, shapely.Point(0, 0))
            if np.isnan(gaps).all():
                return level
            nearest.append(np.nanargmin(gaps))
        # A courtyard's walls may go deep too, but they also rise above it.
        is_roof = (high[upright][nearest] < level + _STOREY).sum() >= 3
        return float(low[upright][nearest].min()) if is_roof else level


@dataclass(frozen=True, eq=False)
class Prisms:
    """Valid shapely polygons, each solid from its `base` level to its `top`."""

    footprints: Shapes = field(default_factory=lambda: np.empty(0, object))
    base: Floats = field(default_factory=lambda: np.empty(0))
    top: Floats = field(default_factory=lambda: np.empty(0))
    owner: Indices = field(default_factory=lambda: np.empty(0, np.intp))

    def __len__(self) -> int:
        return len(self.owner)

    @classmethod
    def from_shapes(cls, shapes: Shapes, base: Floats, top: Floats, owner: Indices) -> "Prisms":
        """Prisms from any polygons and multipolygons; those that cross themselves are mended."""
        source = np.arange(len(shapes))
        broken = ~shapely.is_valid(shapes)
        if broken.any():
            shapes = shapes.copy()
            shapes[broken] = shapely.make_valid(
                shapes[broken], method="structure", keep_collapsed=False
            )
        while (shapely.get_type_id(shapes) > shapely.GeometryType.POLYGON).any():
            shapes, whole = shapely.get_parts(shapes, return_index=True)
            source = source[whole]
        solid = (shapely.area(shapes) > 0) & (top > base)[source]
        source = source[solid]
        return cls(shapes[solid], base[source], top[source], owner[source])

    def take(self, which: Bools | Indices) -> "Prisms":
        """Some of the prisms."""
        return Prisms(self.footprints[which], self.base[which], self.top[which], self.owner[which])

    def join(self, other: "Prisms") -> "Prisms":
        """The prisms of both."""
        return Prisms(
            np.r_[self.footprints, other.footprints],
            np.r_[self.base, other.base],
            np.r_[self.top, other.top],
            np.r_[self.owner, other.owner],
        )

    def moved(self, move: Move) -> "Prisms":
        """The prisms with `move` applied to their rows of east and north."""
        return replace(self, footprints=shapely.transform(self.footprints, move))

    @cached_property
    def boxes(self) -> Floats:
        """Each footprint's west, south, east and north limits."""
        return np.asarray(shapely.bounds(self.footprints))

    def near(self, place: Floats, reach: float) -> "Prisms":
        """The prisms whose boxes come within `reach` of a place in plan."""
        east, north = place[:2]
        left, bottom, right, top = self.boxes.T
        across = (left <= east + reach) & (right >= east - reach)
        return self.take(across & (bottom <= north + reach) & (top >= north - reach))

    @cached_property
    def walls(self) -> Walls:
        """Every wall, those of courtyards too."""
        # Taking rings apart is slow, so only footprints with courtyards go through it.
        courts = np.flatnonzero(shapely.get_num_interior_rings(self.footprints))
        plain = np.delete(np.arange(len(self)), courts)
        rings, court = shapely.get_rings(self.footprints[courts], return_index=True)
        outer = np.r_[np.ones(len(plain), bool), np.diff(court, prepend=-1) > 0]
        points, ring = shapely.get_coordinates(
            np.r_[self.footprints[plain], rings], return_index=True
        )
        first = np.flatnonzero(ring[:-1] == ring[1:])
        start, end, ring = points[first], points[first + 1], ring[first]
        turning = np.bincount(ring, (start[:, 0] - end[:, 0]) * (start[:, 1] + end[:, 1]))
        backwards = ((turning > 0) != outer)[ring, None]
        return Walls(
            np.where(backwards, end, start),
            np.where(backwards, start, end),
            np.r_[plain, courts[court]][ring],
        )

    def triangles(self) -> Triangles:
        """The prisms as closed meshes, with faces wound anticlockwise seen from outside."""
        if not len(self):
            return Triangles()
        start, end, prism = self.walls
        low, high = self.base[prism], self.top[prism]
        quads = np.stack(
            [np.c_[start, low], np.c_[end, low], np.c_[end, high], np.c_[start, high]], axis=1
        )
        flat, capped = triangulate(self.footprints)
        roofs, floors = (
            np.dstack([flat, np.repeat(level[capped, None], 3, axis=1)])
            for level in (self.top, self.base)
        )
        return Triangles(
            np.r_[quads[:, [0, 1, 2]], quads[:, [0, 2, 3]], roofs, floors[:, ::-1]],
            self.owner[np.r_[prism, prism, capped, capped]],
        )


def triangulate(polygons: Shapes, *, include_z: bool = False) -> tuple[Floats, Indices]:
    """Anticlockwise triangles that fill valid polygons, and the polygon that each belongs to."""
    filled = shapely.constrained_delaunay_triangles(polygons)
    points, source = shapely.get_coordinates(filled, include_z=include_z, return_index=True)
    flat = points.reshape(-1, 4, 2 + include_z)[:, :3]
    clockwise = cross_in_plan(flat[:, 1] - flat[:, 0], flat[:, 2] - flat[:, 0]) < 0
    return np.where(clockwise[:, None, None], flat[:, ::-1], flat), source[::4]
