"""Small steps on shapely polygons in metres."""

from typing import Any, TypeAlias

import numpy as np
import shapely

from sunpath.masks.scenery.arrays import Shapes

Shape: TypeAlias = Any
"""A shapely geometry."""

NOTHING = shapely.MultiPolygon()
_HAIRLINE = 1e-6  # metres
# In floating point, GEOS now and then loses a whole polygon where edges nearly coincide.
# Snapped to a grid, it cannot.
GRID = 1e-7
_SEAM = 3 * GRID


def polygons_in(shapes: Any) -> Shapes:
    """The single polygons in any geometries."""
    parts = shapely.get_parts(shapely.get_parts(shapes))
    return np.asarray(parts[shapely.area(parts) > 0])


def united(shapes: Any) -> Shape:
    """One multipolygon, without the hairline parts and holes that rounding leaves."""
    whole = polygons_in(shapes)
    return cleaned(shapely.union_all(whole, grid_size=GRID)) if len(whole) else NOTHING


def cleaned(shape: Shape) -> Shape:
    """A geometry's polygons, less hairline parts and holes."""
    parts = polygons_in(shape)
    parts = parts[_is_wide(parts)]
    for index in np.flatnonzero(shapely.get_num_interior_rings(parts)):
        outer, *holes = shapely.get_rings(parts[index])
        wide = _is_wide(shapely.polygons(holes))
        parts[index] = shapely.Polygon(outer, list(np.array(holes)[wide]))
    return shapely.multipolygons(parts) if len(parts) else NOTHING


def less(shape: Shape, other: Shape) -> Shape:
    """One shape less another, with no spike left where their edges run together."""
    if shape.is_empty or other.is_empty:
        return cleaned(shape)
    return cleaned(
        shape.difference(_grown(shapely.multipolygons(polygons_in(other)), _SEAM), grid_size=GRID)
    )


def within(shape: Shape, other: Shape) -> Shape:
    """What two polygons or multipolygons have in common."""
    return cleaned(shape.intersection(other, grid_size=GRID))


def welded(shape: Shape) -> Shape:
    """A shape with its hairline cracks closed, so that its edge can be drawn."""
    return cleaned(_grown(_grown(shape, _SEAM), -_SEAM))


def _grown(shape: Shape, distance: float) -> Shape:
    return shape.buffer(distance, join_style="mitre")


def mended(shapes: Shapes) -> Shapes:
    """The same polygons, each valid."""
    broken = ~shapely.is_valid(shapes)
    shapes[broken] = shapely.make_valid(shapes[broken], method="structure", keep_collapsed=False)
    return shapes


def _is_wide(parts: Shapes) -> Any:
    return shapely.area(parts) > _HAIRLINE * shapely.length(parts)
