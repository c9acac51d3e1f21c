"""Which parts of flat surfaces lie behind faces, along one direction. The polygons are exact.

Each face is cut at the surface's plane and what is left is cast onto that plane, so faces that
cross or overlap in a cycle need no sorting.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import shapely

from sunpath.analysis.sites.shapes import GRID, NOTHING, Shape, less, mended, polygons_in
from sunpath.masks.scenery.arrays import Indices, Shapes, dot, groups
from sunpath.sky.directions import Bools, Floats

PLAN = np.eye(3)
_FIRST_SHADES = 8
_IN_PLANE = 1e-5  # metres
_SURFACES_AT_ONCE = 200


@dataclass(frozen=True, eq=False)
class Surfaces:
    """Flat polygons on paper, each in the plane `normal · point = offset`, facing the reader.

    `axes` holds the paper's right, up and outward unit vectors as rows.
    """

    shapes: Shapes
    normals: Floats
    offsets: Floats
    axes: Floats

    def __len__(self) -> int:
        return len(self.shapes)

    def take(self, which: Bools | Indices) -> "Surfaces":
        """Some of the surfaces."""
        return Surfaces(self.shapes[which], self.normals[which], self.offsets[which], self.axes)

    def in_space(self, on_paper: Floats, surface: Indices) -> Floats:
        """East, north and up of points on paper, each on its own surface."""
        flat, normals = on_paper @ self.axes[:2], self.normals[surface]
        depth = (self.offsets[surface] - dot(flat, normals)) / (normals @ self.axes[2])
        return np.asarray(flat + depth[:, None] * self.axes[2])


def view_axes(direction: Floats) -> Floats:
    """Right, up and outward, for one who looks back along a unit vector."""
    across = np.hypot(direction[0], direction[1])
    right = np.array([-direction[1], direction[0], 0]) / across if across > 1e-12 else PLAN[0]
    return np.array([right, np.cross(direction, right), direction])


def as_quads(triangles: Floats) -> Floats:
    """Triangles with their last corners repeated."""
    return triangles[:, [0, 1, 2, 2]]


def behind_faces(surfaces: Surfaces, faces: Floats, direction: Floats) -> Shapes:
    """For each surface, the part from which a ray along `direction` meets a convex face."""
    hidden = np.full(len(surfaces), NOTHING, object)
    if not len(faces) or not len(surfaces):
        return hidden
    across = view_axes(direction)[:2].T
    seen = faces @ across
    tree = shapely.STRtree(shapely.box(*seen.min(axis=1).T, *seen.max(axis=1).T))
    boxes, farthest = _seen_along(surfaces, direction)
    nearest = (faces @ direction).max(axis=1)
    for start in range(0, len(surfaces), _SURFACES_AT_ONCE):
        surface, face = tree.query(boxes[start : start + _SURFACES_AT_ONCE])
        surface += start
        ahead = nearest[face] > farthest[surface]
        outlines, surface = _cast(surfaces, surface[ahead], faces[face[ahead]], direction)
        shades = shapely.polygons(outlines)
        real = shapely.area(shades) > 1e-10
        shades, surface = mended(shades[real]), surface[real]
        for index, members in groups(surface).items():
            hidden[index] = _covered(surfaces.shapes[index], shades[members])
    return hidden


def _covered(shape: Shape, shades: Shapes) -> Shape:
    """The part of a shape under any of the shades. The largest go first, and may spare the rest."""
    cover, left, count = NOTHING, shape, _FIRST_SHADES
    while len(shades):
        if len(shades) > 2:
            shades = shades[shapely.STRtree(shades).query(left, "intersects")]
            shades = shades[np.argsort(-shapely.area(shades), kind="stable")]
        cover = shapely.union_all([cover, *polygons_in(shades[:count])], grid_size=GRID)
        cover = shapely.multipolygons(polygons_in(cover)) if cover.area else NOTHING
        shades, count = shades[count:], 6 * count
        if len(shades) and (left := less(shape, cover)).is_empty:
            return shape
    return shape.intersection(cover, grid_size=GRID) if cover.area else NOTHING


def behind_solids(surfaces: Surfaces, solids: Iterable[Floats], direction: Floats) -> Shapes:
    """The parts of any of the surfaces that lie behind convex solids, each given by its faces."""
    tree, parts = shapely.STRtree(_seen_along(surfaces, direction)[0]), []
    across = view_axes(direction)[:2].T
    for faces in solids:
        seen = faces.reshape(-1, 3) @ across
        for index in tree.query(shapely.box(*seen.min(axis=0), *seen.max(axis=0))):
            outlines, _ = _cast(surfaces, np.full(len(faces), index), faces, direction)
            if len(outlines):
                hull = shapely.convex_hull(shapely.linestrings(outlines.reshape(-1, 2)))
                parts.append(surfaces.shapes[index].intersection(hull, grid_size=GRID))
    return np.array(parts, object)


def _seen_along(surfaces: Surfaces, direction: Floats) -> tuple[Shapes, Floats]:
    """Each surface's box as seen along a direction, and the depth of its farthest corner."""
    on_paper, surface = shapely.get_coordinates(surfaces.shapes, return_index=True)
    seen = surfaces.in_space(on_paper, surface) @ view_axes(direction).T
    firsts = np.flatnonzero(np.diff(surface, prepend=-1))
    low, high = np.minimum.reduceat(seen, firsts), np.maximum.reduceat(seen, firsts)
    return shapely.box(*low[:, :2].T, *high[:, :2].T), low[:, 2]


def _cast(
    surfaces: Surfaces, surface: Indices, faces: Floats, direction: Floats
) -> tuple[Floats, Indices]:
    """Outlines on paper of what each face has in front of its surface, and those surfaces."""
    height = dot(faces, surfaces.normals[surface, None]) - surfaces.offsets[surface, None]
    rises = height.max(axis=1) > _IN_PLANE
    faces, height, surface = faces[rises], height[rises], surface[rises]
    steps = height / (surfaces.normals[surface] @ direction)[:, None]
    cast = (faces - steps[..., None] * direction) @ surfaces.axes[:2].T
    following, next_height = np.roll(cast, -1, axis=1), np.roll(height, -1, axis=1)
    above = height >= 0
    crosses = above != (next_height >= 0)
    # Written alike from both ends, so that faces which share an edge share its crossing.
    drop = np.where(crosses, height - next_height, 1)[..., None]
    crossing = (following * height[..., None] - cast * next_height[..., None]) / drop
    slots = 2 * faces.shape[1]
    points = np.stack([cast, crossing], axis=2).reshape(len(faces), slots, 2)
    used = np.stack([above, crosses], axis=2).reshape(len(faces), slots)
    order = np.argsort(~used, axis=1, kind="stable")
    rank = np.minimum(np.arange(faces.shape[1] + 1), used.sum(axis=1)[:, None] - 1)
    chosen = np.take_along_axis(order, rank, axis=1)
    return np.take_along_axis(points, chosen[..., None], axis=1), surface
