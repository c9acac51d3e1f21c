"""The sky hidden by any triangles, found from their silhouette.

Seen from the eye, the number of triangles in front of a direction changes only at edges that do
not cancel against a neighbour's. Most of those lie deep in hidden sky and are dropped. The rest
part the disc into faces, each wholly hidden or wholly open.
"""

import numpy as np
import shapely

from sunpath.errors import warn
from sunpath.masks.scenery.arcs import sample_arcs
from sunpath.masks.scenery.arrays import Shapes
from sunpath.masks.scenery.edges import uncancelled_edges
from sunpath.masks.scenery.wedges import Wedges
from sunpath.sky.directions import Bools, Floats
from sunpath.sky.disc import EMPTY, HEMISPHERE, Region, from_disc, polygons, tidy

# Takes the eye off the grid that models are drawn on, so no edge passes exactly overhead.
_ASIDE = np.array([0.6180339887, 0.4142135624, 0.7320508076]) * 1e-7
_HAIRLINE = 4e-6  # disc radii
_PIXELS = 1600
MOST_EDGES, MOST_GAPS = 20_000, 100_000  # outlined exactly, in a few seconds


def silhouette_region(corners: Floats) -> Region:
    """What triangles hide from the origin. `corners` has the shape (faces, 3, 3)."""
    heights = corners[:, :, 2]
    highest = np.maximum(np.maximum(heights[:, 0], heights[:, 1]), heights[:, 2])
    wedges = Wedges(uncancelled_edges(corners[highest > _ASIDE[2]] - _ASIDE))
    start, end = wedges.exposed()
    if not len(start):
        return HEMISPHERE if wedges.edges.overhead else EMPTY
    if len(start) > MOST_EDGES or len(wedges.on_sides[0]) > MOST_GAPS:
        warn(
            "the model lets sky through too many small gaps to outline each one, so its mask was "
            "traced to about 0.1°: leave out leaves and meshwork, or use Scene.tree"
        )
        return _traced(Wedges(wedges.edges, most=3600))
    points, edge = sample_arcs(start, end)
    lines = shapely.linestrings(points, indices=edge)
    if (points**2).sum(axis=1).max() > 0.9999 or wedges.is_open(np.array([[1, 0, 1e-5]])) == 0:
        lines = np.r_[lines, [HEMISPHERE.boundary]]
    noded = shapely.union_all(shapely.multilinestrings(lines))
    faces = shapely.get_parts(shapely.polygonize([noded]))
    inside = shapely.get_coordinates(shapely.point_on_surface(faces))
    shapely.prepare(HEMISPHERE)
    hidden = shapely.contains_xy(HEMISPHERE, inside)
    # Hairlines count as hidden, which closes the cracks between abutting surfaces.
    wide = hidden & ~_hairlines(faces)
    hidden[wide] = ~wedges.is_open(from_disc(inside[wide]))
    if not hidden.any():
        return EMPTY
    parts = shapely.get_parts(shapely.coverage_union_all(faces[hidden]))
    return tidy(shapely.multipolygons(parts[~_hairlines(parts)].tolist() or [EMPTY]))


def _traced(wedges: Wedges) -> Region:
    """The outline of a fine raster, whose cost does not grow with the crossings of edges."""
    from contourpy import contour_generator

    axis = np.linspace(-1.002, 1.002, _PIXELS)
    covered = [
        ~wedges.is_open_nearby(from_disc(np.c_[axis, np.full(_PIXELS, y)].clip(-1, 1) * 0.99999))
        for y in axis
    ]
    outlines = contour_generator(axis, axis, np.array(covered), fill_type="OuterOffset")
    rings = (np.split(xy, ends[1:-1]) for xy, ends in zip(*outlines.filled(0.5, 2), strict=True))
    shapes = np.array([shapely.Polygon(shell, holes) for shell, *holes in rings], object)
    shapely.prepare(HEMISPHERE)
    over = ~shapely.contains(HEMISPHERE, shapes)
    shapes[over] = shapely.intersection(shapes[over], HEMISPHERE)
    return shapely.MultiPolygon(polygons(shapes))


def _hairlines(faces: Shapes) -> Bools:
    return np.asarray(2 * shapely.area(faces) <= _HAIRLINE * shapely.length(faces))
