"""The device of a kind that does best when none can do all that is asked."""

import itertools
from collections.abc import Callable

import numpy as np

from sunpath.analysis.sizing.blades import Task
from sunpath.analysis.sizing.measures import fitted, material_area
from sunpath.analysis.sizing.tracks import Tracks, slopes
from sunpath.masks.windows.devices import Device, Fin, Hood, Overhang
from sunpath.sky.directions import Floats, normalised

MATERIAL_COST = 0.01
"""What a device as large as its window must add to the score to be worth building."""

_CELL = np.radians(4.0)
_STEPS = (1 / 4, 1 / 8, 1 / 16, 1 / 32, 1 / 64)
# What each of a kind's free lengths is: a depth, a gap or a reach.
_ROLES = {
    "overhang": "dgrr",
    "endless-overhang": "dg",
    "fins": "dgrdgr",
    "hood": "dggg",
    "overhang-and-fins": "dgrrdgdg",
}


def best_compromise(
    task: Task, kind: str, limit: float, shade_weight: float, share: float
) -> tuple[float, list[Device]]:
    """The best score found, and its devices, with no free length over `limit`.

    The score is `shade_weight` times the share of the shading period that is shaded, plus the
    rest of the weight times the share of the wanted sun that is kept, less the material's cost.
    `share` is how much of the shading period the task's tracks stand for.
    """
    window = task.window
    (hot, hot_weights), (cold, cold_weights) = _binned(task.shade), _binned(task.sun)
    rays = slopes(np.concatenate([hot, cold]))
    if len(cold):
        cold_weights = cold_weights / (cold_weights @ window._fraction(*slopes(cold)) or 1.0)
    gains = np.concatenate([-shade_weight * share * hot_weights, (1 - shade_weight) * cold_weights])
    known: dict[tuple[Device, ...], float] = {}

    def score(lengths: Floats) -> float:
        devices = tuple(_build(task, kind, (limit * lengths).tolist()))
        if devices not in known:
            cost = MATERIAL_COST * material_area(window, devices) / (window.width * window.height)
            known[devices] = float(gains @ fitted(window, devices)._fraction(*rays)) - cost
        return known[devices]

    roles = _ROLES[kind]
    starts = [
        np.array([{"d": depth, "g": depth * gap, "r": depth / 2}[role] for role in roles])
        for depth, gap in itertools.product((0.25, 0.5, 1.0), (0.0, 0.5, 1.0))
    ]
    best = _climb(score, max(starts, key=score), roles)
    return score(best), _build(task, kind, (limit * best).tolist())


def _climb(score: Callable[[Floats], float], best: Floats, roles: str) -> Floats:
    """A pattern search within the unit cube."""
    moves = list(np.eye(len(roles)))
    # A blade's depth and gap must often grow together to keep its angles.
    moves += [moves[at] + moves[at + 1] / 2 for at, role in enumerate(roles) if role == "d"]
    for step in _STEPS:
        improved = True
        while improved:
            improved = False
            for move, sign in itertools.product(moves, (1, -1)):
                while score(trial := np.clip(best + sign * step * move, 0, 1)) > score(best) + 1e-5:
                    best, improved = trial, True
    return best


def _build(task: Task, kind: str, lengths: list[float]) -> list[Device]:
    def fins(left: list[float], right: list[float]) -> list[Device]:
        return [
            Fin(side, depth, task.fin_gap + gap, above=above)  # type: ignore[arg-type]
            for side, (depth, gap, above) in (("left", left), ("right", right))
            if depth > 0
        ]

    if kind == "fins":
        return fins(lengths[:3], lengths[3:])
    depth, gap = lengths[0], task.gap + lengths[1]
    top: Device | None = None
    if depth > 0 and kind == "hood":
        top = Hood(depth, gap, task.fin_gap + lengths[2], task.fin_gap + lengths[3])
    elif depth > 0:
        top = Overhang(depth, gap, *lengths[2:4], endless=kind == "endless-overhang")
    sides = fins([*lengths[4:6], gap], [*lengths[6:], gap]) if kind == "overhang-and-fins" else []
    return [top, *sides] if top else sides


def _binned(tracks: Tracks) -> tuple[Floats, Floats]:
    """A few hundred directions that stand for all the positions, and each one's share."""
    weights = tracks.weights
    vectors, weights = tracks.vectors[weights > 0], weights[weights > 0]
    _, cell = np.unique(np.floor(vectors / _CELL) @ (1, 1e2, 1e4), return_inverse=True)
    sums = np.column_stack([np.bincount(cell, weights * part) for part in vectors.T])
    return normalised(sums), np.bincount(cell, weights).astype(float)
