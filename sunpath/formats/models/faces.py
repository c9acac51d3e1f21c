"""Flat faces of any shape, with holes, cut into triangles."""

import numpy as np
import shapely

from sunpath.formats.models.options import MAX_FACE_CORNERS, MAX_TRIANGLES, within_limit
from sunpath.masks.scenery.arrays import Indices, dot, spread
from sunpath.masks.scenery.solids import triangulate
from sunpath.sky.directions import Floats


def cut_faces(
    points: Floats, sizes: Indices, face: Indices | None = None
) -> tuple[Floats, Indices]:
    """Triangles' corners, and the face that each came from. Winding is kept.

    `points` holds ring after ring, with `sizes` corners each. `face` numbers the rings, in rising
    order: a face's first ring is its outline and the rest are holes.
    """
    face = np.arange(len(sizes)) if face is None else face
    within_limit(int(np.maximum(sizes - 2, 0).sum()), MAX_TRIANGLES, "triangles")
    if not len(sizes) or ((sizes == 3).all() and (np.diff(face) > 0).all()):
        return points.reshape(-1, 3, 3), face
    within_limit(int(np.bincount(face, sizes).max()), MAX_FACE_CORNERS, "corners on one face")
    outline = np.diff(face, prepend=-1) > 0
    usable = (sizes >= 3) & np.isin(face, face[outline & (sizes >= 3)])
    points, sizes, face = points[np.repeat(usable, sizes)], sizes[usable], face[usable]
    if not len(sizes):
        return np.empty((0, 3, 3)), face

    # A fan from the first corner fills a ring if none of its triangles is turned over.
    ring, rank = spread(sizes - 2)
    first = (np.cumsum(sizes) - sizes)[ring]
    fan = points[np.c_[first, first + rank + 1, first + rank + 2]]
    turn = np.cross(fan[:, 1] - fan[:, 0], fan[:, 2] - fan[:, 0])
    normal = np.add.reduceat(turn, np.flatnonzero(rank == 0))
    folded = dot(turn, normal[ring]) < -1e-12 * dot(normal, normal)[ring]
    hard = np.isin(face, np.r_[face[ring[folded]], face[~outline[usable]]])
    easy = ~hard[ring]
    if not hard.any():
        return fan, face[ring]
    corners, source = _cut_in_plane(
        points[np.repeat(hard, sizes)], sizes[hard], face[hard], normal[hard]
    )
    return np.r_[fan[easy], corners], np.r_[face[ring[easy]], source]


def _cut_in_plane(
    points: Floats, sizes: Indices, face: Indices, normal: Floats
) -> tuple[Floats, Indices]:
    faces, outline, polygon = np.unique(face, return_index=True, return_inverse=True)
    normal = normal[outline]
    axis = np.abs(normal).argmax(axis=1)
    # The axes are only swapped, so corners come back exactly and neighbours still share them.
    order = (axis[:, None] + [1, 2, 0]) % 3
    ring = np.repeat(np.arange(len(sizes)), sizes)
    flat = np.take_along_axis(points, order[polygon[ring]], axis=1)
    shapes = shapely.polygons(shapely.linearrings(flat, indices=ring), indices=polygon)
    broken = ~shapely.is_valid(shapes)
    shapes[broken] = shapely.make_valid(shapes[broken], method="structure", keep_collapsed=False)
    cut, source = triangulate(shapes, include_z=True)
    corners = np.take_along_axis(cut, np.argsort(order)[source, None, :], axis=2)
    turned = normal[source, axis[source]] < 0
    return np.where(turned[:, None, None], corners[:, ::-1], corners), faces[source]
