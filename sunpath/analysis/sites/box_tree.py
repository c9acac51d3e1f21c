"""A binary tree of boxes round a scene's parts, which are ordered along a Hilbert curve."""

from typing import NamedTuple

import numpy as np

from sunpath.masks.scenery.arrays import Indices
from sunpath.sky.directions import Floats

LEAF = 8
_ORDER = 15


class BoxTree(NamedTuple):
    """Node n has the children 2n and 2n + 1. The second half are leaves of `leaf` rows each."""

    boxes: Floats  # west, south, bottom, east, north, top; inside out where there is nothing
    rows: Floats
    leaf: int


def box_tree(rows: Floats, low: Floats, high: Floats, places: Floats | None = None) -> BoxTree:
    """The tree of parts, from a row of numbers and the least and greatest corner of each.

    Parts are ordered by their middles in plan, or by `places`, which can keep some together.
    """
    order = along_curve((low[:, :2] + high[:, :2]) / 2 if places is None else places)
    leaves = 1 << max(-(-len(rows) // LEAF) - 1, 0).bit_length()
    boxes = np.tile(np.repeat([np.inf, -np.inf], 3), (2 * leaves, 1))
    firsts = np.arange(0, len(rows), LEAF)
    if len(rows):
        boxes[leaves : leaves + len(firsts), :3] = np.minimum.reduceat(low[order], firsts)
        boxes[leaves : leaves + len(firsts), 3:] = np.maximum.reduceat(high[order], firsts)
    while leaves > 1:
        left, right = boxes[leaves : 2 * leaves : 2], boxes[leaves + 1 : 2 * leaves : 2]
        parents = boxes[leaves // 2 : leaves]
        parents[:, :3] = np.minimum(left[:, :3], right[:, :3])
        parents[:, 3:] = np.maximum(left[:, 3:], right[:, 3:])
        leaves //= 2
    return BoxTree(boxes, np.ascontiguousarray(rows[order], dtype=float), LEAF)


def along_curve(points: Floats) -> Indices:
    """An order for rows of x and y in which neighbours stay together."""
    if not len(points):
        return np.empty(0, np.intp)
    points = points - points.min(axis=0)
    x, y = (points * ((2**_ORDER - 1) / max(points.max(), 1e-9))).astype(np.int32).T
    distance = np.zeros(len(x), np.int32)
    for level in range(_ORDER - 1, -1, -1):
        right, up = (x >> level) & 1, (y >> level) & 1
        distance |= ((3 * right) ^ up) << (2 * level)
        flip = -(right & (1 - up))
        swap = (x ^ y) & (up - 1)
        x, y = x ^ swap ^ flip, y ^ swap ^ flip
    return np.argsort(distance, kind="stable")
