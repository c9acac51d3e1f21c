"""Set a window up for clipping, with the quickest exact method for each of its parts."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
import shapely

from sunpath.masks.windows.clipping import Glass, Shade
from sunpath.masks.windows.devices import Device, Opening
from sunpath.masks.windows.faces import as_shade, convex_parts, extrude
from sunpath.sky.directions import Floats


def reveal_faces(outline: shapely.Polygon, reveal: float) -> list[Floats]:
    """The sides of an anticlockwise opening, each with its normal into the wall."""
    depth = np.array([-reveal, 0.0])
    edges = pairwise(outline.exterior.coords) if reveal else ()
    return [extrude(start, end, 1, depth) for start, end in edges]


def shades_of(faces: Iterable[Floats], reveal: float, *, one_sided: bool = False) -> list[Shade]:
    """The parts of faces that stand in front of the glass."""
    shades = (as_shade(face, -reveal, one_sided=one_sided) for face in faces)
    return [shade for shade in shades if shade is not None]


def prepare_glass(outline: shapely.Polygon, reveal: float, devices: Sequence[Device]) -> Glass:
    """The longest row of blades is shaded in closed form, and a convex reveal as one aperture."""
    opening, panes = Opening(*outline.bounds), convex_parts(outline)
    shades, aperture, row = [], None, None
    if reveal and len(panes) == 1:
        [aperture] = shades_of([np.insert(panes[0], 1, 0.0, axis=1)], reveal)
    else:
        shades += shades_of(reveal_faces(outline, reveal), reveal, one_sided=True)
    rows = [device.as_row(opening, -reveal) for device in devices]
    longest = max(rows, key=lambda found: found[0].count if found else 0, default=None)
    for device, found in zip(devices, rows, strict=True):
        if found and found is longest:
            row, faces = found
        else:
            faces = device.faces(opening)
        shades += shades_of(faces, reveal, one_sided=device.solid)
    return Glass([np.asarray(pane @ (1, 1j), complex) for pane in panes], shades, row, aperture)
