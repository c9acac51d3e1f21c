"""The sky hidden by any triangles, found from their silhouette.

Seen from the eye, the number of triangles in front of a direction changes only at edges that do
not cancel against a neighbour's. Most of those lie deep in hidden sky and are dropped. The rest
part the disc into faces, each wholly hidden or wholly open.
"""

from typing import Any

import numpy as np
import shapely

from sunpath.errors import warn
from sunpath.masks.scenery.arcs import sample_arcs
from sunpath.masks.scenery.arrays import Shapes
from sunpath.masks.scenery.edges import uncancelled_edges
from sunpath.masks.scenery.wedges import Wedges
from sunpath.sky.directions import Bools, Floats, normalised
from sunpath.sky.disc import EMPTY, HEMISPHERE, Region, from_disc, polygons, tidy, to_disc

# Takes the eye off the grid that models are drawn on, so no edge passes exactly overhead.
_ASIDE = np.array([0.6180339887, 0.4142135624, 0.7320508076]) * 1e-7
_HAIRLINE = 4e-6  # disc radii
_HORIZON = HEMISPHERE.boundary
_PIXELS = 1600
_STRAY_PROBES = 4
_QUICK_EDGES = 1000
MOST_EDGES, MOST_GAPS = 20_000, 100_000  # outlined exactly, in a few seconds


def silhouette_region(corners: Floats) -> Region:
    """What triangles hide from the origin. `corners` has the shape (faces, 3, 3)."""
    heights = corners[:, :, 2]
    highest = np.maximum(np.maximum(heights[:, 0], heights[:, 1]), heights[:, 2])
    wedges = Wedges(uncancelled_edges(corners[highest > _ASIDE[2]] - _ASIDE))
    region = None if _too_many_gaps(wedges) else _exact(wedges)
    if region is not None:
        return region
    warn(
        "the model lets sky through too many small gaps to outline each one, so its mask was "
        "traced to about 0.1°: leave out leaves and meshwork, or use Scene.tree"
    )
    return _traced(Wedges(wedges.edges, most=3600, pieces=3_600_000))


def _too_many_gaps(wedges: Wedges) -> bool:
    gaps = len(wedges.on_sides[0])
    # A gap has two ends, so edges need counting only where the gaps are many.
    return gaps > MOST_GAPS or (2 * gaps > MOST_EDGES and wedges.bordering_edges() > MOST_EDGES)


def _exact(wedges: Wedges) -> Region | None:
    """The region within the silhouette's edges, or None if they are too many or do not close."""
    start, end = wedges.exposed()
    if not len(start):
        return HEMISPHERE if wedges.edges.overhead else EMPTY
    finest = wedges
    if len(start) > _QUICK_EDGES:
        # A distant town has many faces in each wedge, and narrower ones rule most of them out.
        finest = Wedges(wedges.edges, most=8 * wedges.count)
        start, end = finest.exposed()
    if not 0 < len(start) <= MOST_EDGES:
        return None
    region = _outlined(start, end, finest)
    # One unclosed outline would flood a whole face, so the result is spot-checked.
    probes = wedges.probes()
    shapely.prepare(region)
    hidden = shapely.contains_xy(region, to_disc(probes))
    return region if (hidden == wedges.is_open_nearby(probes)).sum() <= _STRAY_PROBES else None


def _outlined(start: Floats, end: Floats, wedges: Wedges) -> Region:
    points, edge = sample_arcs(start, end)
    lines = shapely.linestrings(points, indices=edge)
    noded = shapely.union_all(shapely.multilinestrings(np.r_[lines, _rim(points, wedges)]))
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


def _rim(points: Floats, wedges: Wedges) -> Shapes:
    """As much of the horizon as it takes to close the outlines through `points`."""
    # An outline that dips below the horizon is closed by the arc of rim between its feet.
    low, high = points.min(axis=0) - 0.15, points.max(axis=0) + 0.15
    opposite = from_disc(-0.999 * normalised(low + high))
    if (high - low).max() < 1 and wedges.is_open(opposite[None])[0] and (low * high > 0).any():
        return np.asarray(shapely.get_parts(shapely.clip_by_rect(_HORIZON, *low, *high)))
    return np.array([_HORIZON])


def _traced(wedges: Wedges) -> Region:
    """The outline of a fine raster, whose cost does not grow with the crossings of edges."""
    from contourpy import contour_generator

    outline = to_disc(wedges.cover_outline())
    if not len(outline):
        return EMPTY
    axis = np.linspace(-1.002, 1.002, _PIXELS)
    margin = 2 * np.pi / wedges.count + 2 * (axis[1] - axis[0])
    xs, ys = (axis[(axis > at.min() - margin) & (axis < at.max() + margin)] for at in outline.T)
    covered = [
        ~wedges.is_open_nearby(from_disc(np.c_[xs, np.full(len(xs), y)].clip(-1, 1) * 0.99999))
        for y in ys
    ]
    tracer = contour_generator(xs, ys, np.array(covered), fill_type="ChunkCombinedOffsetOffset")
    traced: Any = tracer.filled(0.5, 2)
    points, *offsets = (chunks[0] for chunks in traced)
    if points is None:
        return EMPTY
    shapes = shapely.from_ragged_array(
        shapely.GeometryType.POLYGON, points, [each.astype(np.int64) for each in offsets]
    )
    shapely.prepare(HEMISPHERE)
    over = ~shapely.contains(HEMISPHERE, shapes)
    shapes[over] = shapely.intersection(shapes[over], HEMISPHERE)
    return shapely.MultiPolygon(polygons(shapes))


def _hairlines(faces: Shapes) -> Bools:
    return np.asarray(2 * shapely.area(faces) <= _HAIRLINE * shapely.length(faces))
