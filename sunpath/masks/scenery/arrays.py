"""Array types and steps that the parts of a scene share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from sunpath.sky.directions import Floats

Indices = NDArray[np.intp]
Shapes = NDArray[Any]


def spread(counts: Indices) -> tuple[Indices, Indices]:
    """Give item `i` `counts[i]` rows; return each row's item, and its rank within that item."""
    item = np.repeat(np.arange(len(counts)), counts)
    return item, np.arange(len(item)) - (np.cumsum(counts) - counts)[item]


def cross_in_plan(a: Floats, b: Floats) -> Floats:
    """Positive where `b` lies anticlockwise from `a`, seen from above."""
    return np.asarray(a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0])


def dot(a: Floats, b: Floats) -> Floats:
    """Dot products along the last axis."""
    return np.asarray(np.einsum("...i,...i->...", a, b))


def length(vectors: Floats) -> Floats:
    """Lengths along the last axis."""
    return np.sqrt(dot(vectors, vectors))


def groups(labels: Indices) -> dict[int, Indices]:
    """The places at which each label occurs."""
    order = np.argsort(labels, kind="stable")
    found, first = np.unique(labels[order], return_index=True)
    return dict(zip(found.tolist(), np.split(order, first[1:]), strict=False))


def nearest_on_segments(a: Floats, b: Floats) -> Floats:
    """The point of each segment from `a` to `b` that is nearest to the origin."""
    run = b - a
    share = np.clip(-dot(a, run) / np.maximum(dot(run, run), 1e-300), 0, 1)
    return np.asarray(a + share[..., None] * run)
