"""Embree rays, for models with more small faces in view than a sky table has rays."""

from threading import Lock
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sunpath.analysis.sites.sky_table import GOLDEN, STEPS, SkyTable
from sunpath.extras import require
from sunpath.sky.directions import Floats, normalised

MOST_RAYS = 3000
_EYES_AT_ONCE = 16
_building = Lock()


class DenseFaces:
    """Triangles, held about `middle` since Embree works in single precision."""

    def __init__(self, corners: Floats, middle: Floats) -> None:
        self._corners, self._middle = (corners - middle).astype(np.float32), middle
        self._scene: Any = None

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_scene": None}

    def blocked(self, table: SkyTable, eyes: Floats) -> NDArray[np.uint64]:
        """For each eye and wedge, the word of the steps that the faces hide."""
        rays, words, firsts = _samples(table)
        scene, directions = self._built(), np.tile(rays, (_EYES_AT_ONCE, 1))
        blocked = np.empty((len(eyes), len(firsts)), np.uint64)
        for start in range(0, len(eyes), _EYES_AT_ONCE):
            some = (eyes[start : start + _EYES_AT_ONCE] - self._middle).astype(np.float32)
            origins = np.repeat(some, len(rays), axis=0)
            hits = scene.run(origins, directions[: len(origins)], query="OCCLUDED") != -1
            hidden = hits.reshape(len(some), -1) * words
            blocked[start : start + len(some)] = np.bitwise_or.reduceat(hidden, firsts, axis=1)
        return blocked

    def _built(self) -> Any:
        with _building:
            if self._scene is None:
                purpose = "a map of a detailed model"
                scene = require("embreex.rtcore_scene", "site", purpose).EmbreeScene()
                require("embreex.mesh_construction", "site", purpose).TriangleMesh(
                    scene, self._corners
                )
                scene.run(*np.ones((2, 1, 3), np.float32))  # The first ray builds its index.
                self._scene = scene
        return self._scene


def _samples(table: SkyTable) -> tuple[Any, Any, Any]:
    """Rays, the word of the steps that each stands for, and each wedge's first ray.

    A wedge's steps go into groups of about equal worth. Where the ray falls within its group
    varies from wedge to wedge, so that the errors along an edge cancel.
    """
    count = len(table.east)
    groups = min(max(MOST_RAYS // count, 1), STEPS)
    worth = table.worth.sum(axis=1)
    share = (np.cumsum(worth, axis=1) - worth / 2) / worth.sum(axis=1, keepdims=True)
    wedge, step = np.nonzero(worth)
    group = wedge * groups + np.minimum((share[wedge, step] * groups).astype(np.intp), groups - 1)
    starts = np.flatnonzero(np.diff(group, prepend=-1))
    words = np.bitwise_or.reduceat(np.uint64(1) << step.astype(np.uint64), starts)

    running = np.r_[0, np.cumsum(worth[wedge, step])]
    low, high = running[starts], running[np.r_[starts[1:], len(step)]]
    place = low + (high - low) * (0.001 + 0.998 * (wedge[starts] * GOLDEN % 1))
    chosen = np.clip(np.searchsorted(running, place) - 1, starts, np.r_[starts[1:], len(step)] - 1)
    wedge, step = wedge[chosen], step[chosen]
    rise = table.floor[wedge] + (step + 0.5) / table.scale[wedge]
    rays = normalised(np.c_[table.east[wedge], table.north[wedge], rise / (1 - rise)])
    return rays.astype(np.float32), words, np.flatnonzero(np.diff(wedge, prepend=-1))
