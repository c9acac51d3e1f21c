"""Straight edges in space as lines on the sky disc, many at a time."""

import numpy as np

from sunpath.masks.scenery.arrays import Indices, dot, length, spread
from sunpath.sky.directions import EDGE_STEP, Floats, normalised
from sunpath.sky.disc import to_disc

STEP = np.radians(EDGE_STEP)
BEYOND_RIM = 1.01


def sample_arcs(start: Floats, end: Floats) -> tuple[Floats, Indices]:
    """Disc points along the edges from `start` to `end`, and the edge that each lies on.

    Points on the horizon are put outside the disc's rim, so that lines cross it cleanly.
    """
    a, b = normalised(start), normalised(end)
    across = b - a * dot(a, b)[:, None]
    sine = length(across)
    angle = np.arctan2(sine, dot(a, b))
    across /= np.maximum(sine, 1e-300)[:, None]
    steps = np.maximum(np.ceil(angle / STEP), 1).astype(np.intp)
    edge, rank = spread(steps + 1)
    turn = (angle / steps)[edge] * rank
    vectors = a[edge] * np.cos(turn)[:, None] + across[edge] * np.sin(turn)[:, None]
    vectors[rank == steps[edge]] = b  # edges that meet must share their end exactly
    points = to_disc(vectors)
    repeats = 1 + ((rank == 0) & (a[edge, 2] == 0)) + ((rank == steps[edge]) & (b[edge, 2] == 0))
    sample, copy = spread(repeats)
    points = points[sample]
    points[(repeats[sample] == 2) & ((copy == 0) == (rank[sample] == 0))] *= BEYOND_RIM
    return points, edge[sample]


def wedge_count(widths: Floats, *, budget: int, most: int = 1440) -> int:
    """How many wedges to part the sky into, so that edges this wide make about `budget` pieces."""
    return int(np.clip(budget * 2 * np.pi / (widths.sum() + 1e-9), 8, most))
