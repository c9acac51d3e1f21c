"""The smallest overhang, fins or hood for a rectangular opening, in closed form.

A ray goes `toward` a blade and `along` it by so much for each unit out from the wall. The hardest
ray to stop starts on the glass at the window's far edge, so a blade `gap` beyond an opening `size`
across must stand out by (size + gap) / toward, less the reveal.
"""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sunpath.analysis.sizing.tracks import Tracks
from sunpath.masks.windows.devices import Device, Fin, Hood, Overhang
from sunpath.masks.windows.dimensions import SMALLEST
from sunpath.masks.windows.window import Window
from sunpath.sky.directions import Floats

SIDES: tuple[tuple[Literal["left", "right"], int], ...] = (("left", -1), ("right", 1))
LARGEST_IN_WINDOWS = 10
"""No dimension of a sized device exceeds this many times its window's longer side."""

_LEVEL = 1e-12  # A slope that never reaches a blade.


@dataclass(frozen=True)
class Task:
    """What a device must do, and the room it has.

    Attributes:
        window: The window before the device is added.
        shade: The sun to be stopped, less what the reveal stops.
        sun: The sun to be let in, less what the reveal stops.
        gap: The least height of an overhang above the head.
        fin_gap: The least distance of a fin from its jamb.
    """

    window: Window
    shade: Tracks
    sun: Tracks
    gap: float = 0.0
    fin_gap: float = 0.0

    @property
    def largest(self) -> float:
        return LARGEST_IN_WINDOWS * max(self.window.width, self.window.height)

    def wanted_slope(self, side: int) -> float:
        """The steepest wanted ray towards the left (-1), the right (1) or the head (0)."""
        across, up = self.sun.slopes
        return float((side * across if side else up).max(initial=0.0))

    def depth_for(self, side: int, toward: ArrayLike) -> Floats:
        """The depth of a blade on one side that stops such rays and clears the wanted ones."""
        size, gap = (self.window.width, self.fin_gap) if side else (self.window.height, self.gap)
        slope, reveal = np.asarray(toward, dtype=float), self.window.reveal
        alone = (size + gap) / np.maximum(slope, _LEVEL) - reveal
        clear = (size - reveal * slope) / np.maximum(slope - self.wanted_slope(side), _LEVEL)
        return np.asarray(np.maximum(np.maximum(alone, clear), SMALLEST))

    def gap_for(self, side: int, depth: float) -> float:
        """The gap at which a blade of this depth clears the wanted sun."""
        return max(self.fin_gap if side else self.gap, depth * self.wanted_slope(side))


class Blade(NamedTuple):
    """A flat blade's projection, its gap, and how far it runs past each end of the opening."""

    depth: float
    gap: float
    before: float
    after: float


def size_overhang(task: Task, *, endless: bool = False) -> list[Device] | None:
    """The smallest overhang, or None if none will do."""
    if endless:
        depth = float(task.depth_for(0, task.shade.slopes[1].min()))
        gap = task.gap_for(0, depth)
        return [Overhang(depth, gap, endless=True)] if max(depth, gap) <= task.largest else None
    (across, up), (sun_across, sun_up) = task.shade.slopes, task.sun.slopes
    sizes = task.window.height, task.window.width
    blade = _blade(task, sizes, task.gap, (up, across), (sun_up, sun_across))
    return None if blade is None else [Overhang(*blade)]


def size_fins(task: Task) -> list[Device] | None:
    """The smallest fin on each side that needs one, or None if none will do."""
    (across, up), (sun_across, sun_up) = task.shade.slopes, task.sun.slopes
    sizes = task.window.width, task.window.height
    fins: list[Device] = []
    for name, side in SIDES:
        mine = side * across >= 0
        if mine.any():
            rays, wanted = (side * across[mine], up[mine]), (side * sun_across, sun_up)
            blade = _blade(task, sizes, task.fin_gap, rays, wanted)
            if blade is None:
                return None
            fins.append(Fin(name, blade.depth, blade.gap, below=blade.before, above=blade.after))
    return fins


def size_hood(task: Task) -> list[Device] | None:
    """The shallowest hood, or None if none will do."""
    window = task.window

    def needed(across: Floats, up: Floats) -> float:
        sideways = np.minimum(task.depth_for(-1, -across), task.depth_for(1, across))
        return float(np.minimum(task.depth_for(0, up), sideways).max(initial=0.0))

    def stops_corner_rays(depth: float) -> bool:
        top = window.height + task.gap_for(0, depth)
        planes = [(side * top, 0, -window.width - task.gap_for(side, depth)) for side in (-1, 1)]
        return all(needed(*task.shade.crossings(plane)) <= depth for plane in planes)

    depth = needed(*task.shade.slopes)
    # The worst ray is often the one through the hood's corner, which falls between samples.
    if depth <= task.largest and not stops_corner_rays(depth):
        short, depth = depth, 2 * task.largest
        while depth > short * (1 + 1e-7):
            middle = math.sqrt(short * depth)
            short, depth = (short, middle) if stops_corner_rays(middle) else (middle, depth)
    gap, left, right = (task.gap_for(side, depth) for side in (0, -1, 1))
    across, up = task.shade.slopes
    run = (window.width + np.where(across < 0, left, right)) / np.maximum(abs(across), _LEVEL)
    below = float((-up * (run - window.reveal)).max(initial=0.0))
    if max(depth, gap, left, right, below) > task.largest:
        return None
    return [Hood(depth, gap, left, right, below=below)]


def _blade(
    task: Task,
    sizes: tuple[float, float],
    least_gap: float,
    shade: tuple[Floats, Floats],
    sun: tuple[Floats, Floats],
) -> Blade | None:
    """The blade nearest the opening that stops the `shade` rays and clears the `sun` rays.

    Rays are given as (toward, along). A wanted ray may pass the blade's edge or its end.
    """
    (size, length), reveal = sizes, task.window.reveal
    if shade[0].min() <= _LEVEL:
        return None
    rising = sun[0] > _LEVEL
    ends = [
        (_front(shade[0], sign * shade[1], 1), _front(sun[0][rising], sign * sun[1][rising], -1))
        for sign in (-1, 1)
    ]

    def trial(gaps: Floats) -> tuple[Floats, np.ndarray]:
        gap = gaps[:, None]
        depth = np.maximum((size + gap) / shade[0].min() - reveal, SMALLEST)
        columns, fits = [depth, gap], np.ones(len(gaps), dtype=bool)
        for (toward, along), (sun_toward, sun_along) in ends:
            reach = (along * ((size + gap) / toward - reveal)).max(1, initial=0.0, keepdims=True)
            run = gap / sun_toward
            fits &= ((run >= depth) | (sun_along * (run + reveal) >= length + reach)).all(axis=1)
            columns.append(reach)
        return np.hstack(columns), fits

    gaps = least_gap + np.append(0, np.geomspace(1e-3 * size, task.largest, 200))
    for _ in range(7):
        blades, fits = trial(gaps)
        if not fits.any():
            return None
        first = int(fits.argmax())
        if first == 0:
            break
        gaps = np.linspace(gaps[first - 1], gaps[first], 17)
    blade = Blade(*blades[first].tolist())
    return blade if max(blade) <= task.largest else None


def _front(toward: Floats, along: Floats, sign: int) -> tuple[Floats, Floats]:
    """Of rays towards one end, those that no other outdoes in both slopes.

    With `sign` 1 the hard rays are flat and oblique; with -1, steep and square on.
    """
    toward, along = toward[along >= 0], along[along >= 0]
    order = np.argsort(sign * toward)
    best = np.maximum.accumulate(sign * along[order])
    kept = order[np.diff(best, prepend=-math.inf) > 0]
    return toward[kept], along[kept]
