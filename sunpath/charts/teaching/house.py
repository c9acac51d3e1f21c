"""The small house that stands under the dome, with the middle of its front at the observer."""

from typing import Any

import numpy as np
import shapely

from sunpath.sky.directions import Floats, normalised
from sunpath.sky.facade import facade_axes

_HALF, _DEPTH, _EAVES, _RIDGE = 0.16, 0.2, 0.12, 0.19  # In radii of the dome.
_GABLE = [(0, 0), (0, _EAVES), (-_DEPTH / 2, _RIDGE), (-_DEPTH, _EAVES), (-_DEPTH, 0)]


class House:
    """A gabled house whose front faces `orientation`. Points are on east, north, up axes."""

    def __init__(self, orientation: float) -> None:
        axes = facade_axes(orientation)
        right, left = (np.array([(x, y, z) for y, z in _GABLE]) @ axes for x in (_HALF, -_HALF))
        self.corners = np.concatenate([right, left])
        sides = [np.array([right[i], left[i], left[i + 1], right[i + 1]]) for i in range(4)]
        self.faces = [*sides, right, left[::-1]]
        self.normals = normalised([np.cross(f[1] - f[0], f[2] - f[1]) for f in self.faces])
        pane = [(0.09, 0, 0.035), (-0.09, 0, 0.035), (-0.09, 0, 0.095), (0.09, 0, 0.095)]
        self.window = np.array(pane) @ axes

    def shadow(self, sun: Floats) -> Any:
        """Its shadow on the ground, as a shapely polygon, for a sun above the horizon."""
        tips = self.corners[:, :2] - self.corners[:, 2:] * sun[:2] / max(sun[2], 1e-4)
        return shapely.MultiPoint(tips).convex_hull
