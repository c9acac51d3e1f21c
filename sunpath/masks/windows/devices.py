"""Shading devices, each a few dimensions that reduce to polygons in the facade's frame.

The frame's x runs along the wall, to the right when looking out; y runs outward from the wall's
outer face; z runs up the wall. "Left" and "right" are as seen from inside. Lengths are in the
window's units and angles in degrees. Devices tilt with their window.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import ClassVar, Literal, NamedTuple

import numpy as np

from sunpath.errors import InputError
from sunpath.masks.windows.dimensions import Checked, corner_array, simple_polygon
from sunpath.masks.windows.faces import convex_faces, extrude, flatten
from sunpath.masks.windows.rows import Row
from sunpath.sky.directions import Floats

ENDLESS = 1e6
"""How far an endless device runs each way, in sizes of its window."""


class Opening(NamedTuple):
    """The rectangle round a window: x of its jambs, z of its sill and head."""

    left: float
    sill: float
    right: float
    head: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.head - self.sill

    def across(self, left: float, right: float, *, endless: bool = False) -> Floats:
        """The range of x that reaches so far past the jambs."""
        return self._span(self.left, self.right, left, right, endless)

    def upward(self, below: float, above: float, *, endless: bool = False) -> Floats:
        """The range of z that reaches so far past the sill and head."""
        return self._span(self.sill, self.head, below, above, endless)

    def _span(self, low: float, high: float, before: float, after: float, endless: bool) -> Floats:
        far = ENDLESS * max(self.width, self.height)
        reach = (far, far) if endless else (min(before, far), min(after, far))
        return np.array([low - reach[0], high + reach[1]])


class Device(Checked, ABC):
    """Anything fixed to a facade that shades a `Window`."""

    @abstractmethod
    def faces(self, opening: Opening) -> list[Floats]:
        """Flat convex polygons, each an array of x, y, z rows in the facade's frame."""

    @property
    def solid(self) -> bool:
        """Whether the faces close round volumes, with their normals outward."""
        return False

    def as_row(self, opening: Opening, pane_y: float) -> tuple[Row, list[Floats]] | None:
        """The device as a row of equal blades and its other faces, which is quicker to shade."""
        return None


@dataclass(frozen=True)
class Overhang(Device):
    """A thin canopy over the window.

    `depth` is its projection, square to the wall. It meets the wall `gap` above the head and
    reaches `left` and `right` past the jambs, or runs on both ways if `endless`. A positive
    `slope` takes the outer edge down, and `drop` is the height of an apron hung from that edge.
    """

    kind: ClassVar[str] = "overhang"
    depth: float
    gap: float = 0.0
    left: float = 0.0
    right: float = 0.0
    _: KW_ONLY
    slope: float = 0.0
    drop: float = 0.0
    endless: bool = False

    def __post_init__(self) -> None:
        self._sizes("depth")
        self._margins("gap", "drop")
        self._reaches("left", "right")
        self._angle("slope", 85)

    def faces(self, opening: Opening) -> list[Floats]:
        span = opening.across(self.left, self.right, endless=self.endless)
        root = opening.head + self.gap
        tip = root - self.depth * math.tan(math.radians(self.slope))
        faces = [extrude((0.0, root), (self.depth, tip), 0, span)]
        if self.drop:
            faces.append(extrude((self.depth, tip), (self.depth, tip - self.drop), 0, span))
        return faces


@dataclass(frozen=True)
class Fin(Device):
    """A thin upright blade on the "left" or "right" `side`, seen from inside, or on "both".

    `depth` is its projection, square to the wall. It meets the wall `gap` outside its jamb, and
    is as tall as the window plus `above` and `below`, or runs on both ways if `endless`. A
    positive `angle` turns its outer edge in towards the window.
    """

    kind: ClassVar[str] = "fin"
    side: Literal["left", "right", "both"]
    depth: float
    gap: float = 0.0
    _: KW_ONLY
    above: float = 0.0
    below: float = 0.0
    angle: float = 0.0
    endless: bool = False

    def __post_init__(self) -> None:
        self._choice("side", ("left", "right", "both"))
        self._sizes("depth")
        self._margins("gap")
        self._reaches("above", "below")
        self._angle("angle", 85)

    def faces(self, opening: Opening) -> list[Floats]:
        span = opening.upward(self.below, self.above, endless=self.endless)
        lean = self.depth * math.tan(math.radians(self.angle))
        left, right = opening.across(self.gap, self.gap)
        return [
            extrude((root, 0.0), (tip, self.depth), 2, span)
            for side, root, tip in (("left", left, left + lean), ("right", right, right - lean))
            if self.side in (side, "both")
        ]


@dataclass(frozen=True)
class Hood(Device):
    """An overhang and two fins of one `depth`, joined at the corners.

    The top is `gap` above the head. The sides stand `left` and `right` outside the jambs and end
    `below` the sill. `closed` adds a bottom, which makes a box.
    """

    kind: ClassVar[str] = "hood"
    depth: float
    gap: float = 0.0
    left: float = 0.0
    right: float = 0.0
    _: KW_ONLY
    below: float = 0.0
    closed: bool = False

    def __post_init__(self) -> None:
        self._sizes("depth")
        self._margins("gap", "left", "right", "below")

    def faces(self, opening: Opening) -> list[Floats]:
        across, upward = opening.across(self.left, self.right), opening.upward(self.below, self.gap)
        levels = upward[::-1] if self.closed else upward[1:]
        return [extrude((0.0, z), (self.depth, z), 0, across) for z in levels] + [
            extrude((x, 0.0), (x, self.depth), 2, upward) for x in across
        ]


@dataclass(frozen=True)
class EggCrate(Device):
    """A grid of `rows` by `columns` equal cells over the window, `depth` deep.

    Its blades are thin, and their inner edges stand `offset` from the wall.
    """

    kind: ClassVar[str] = "egg-crate"
    depth: float
    rows: int = 2
    columns: int = 2
    _: KW_ONLY
    offset: float = 0.0

    def __post_init__(self) -> None:
        self._sizes("depth")
        self._counts("rows", "columns", most=30)
        self._margins("offset")

    def faces(self, opening: Opening) -> list[Floats]:
        near, far = self.offset, self.offset + self.depth
        levels = np.linspace(opening.head, opening.sill, self.rows + 1)
        uprights = np.linspace(opening.left, opening.right, self.columns + 1)
        return [extrude((near, z), (far, z), 0, opening.across(0, 0)) for z in levels] + [
            extrude((x, near), (x, far), 2, opening.upward(0, 0)) for x in uprights
        ]

    def as_row(self, opening: Opening, pane_y: float) -> tuple[Row, list[Floats]]:
        faces, pitch = self.faces(opening), opening.height / self.rows
        lowest = faces[self.rows][[0, 3], 1:] - (pane_y, 0)
        row = Row.from_section(lowest, opening.across(0, 0), pitch, self.rows + 1, upright=False)
        return row, faces[self.rows + 1 :]


@dataclass(frozen=True)
class Panel(Device):
    """A detached screen parallel to the wall, `distance` in front of it.

    It is the window's size plus the margins `left`, `right`, `above` and `below`. A negative
    margin stops it short of that edge of the window.
    """

    kind: ClassVar[str] = "panel"
    distance: float
    _: KW_ONLY
    left: float = 0.0
    right: float = 0.0
    above: float = 0.0
    below: float = 0.0

    def __post_init__(self) -> None:
        self._sizes("distance")
        self._reaches("left", "right", "above", "below", signed=True)

    def faces(self, opening: Opening) -> list[Floats]:
        across = opening.across(self.left, self.right)
        bottom, top = opening.upward(self.below, self.above)
        if across[1] <= across[0] or top <= bottom:
            raise InputError("the panel's negative margins leave it no width or no height")
        return [extrude((self.distance, top), (self.distance, bottom), 0, across)]


@dataclass(frozen=True)
class PolygonShade(Device):
    """Any flat polygon, given by its `corners` as x, y, z in the facade's frame.

    For a rectangular window the origin is the left end of the sill, seen from inside, on the
    wall's outer face. Give a warped sail as triangles, one `PolygonShade` each.
    """

    kind: ClassVar[str] = "polygon"
    corners: Sequence[Sequence[float]]

    def __post_init__(self) -> None:
        corners = corner_array(self.corners, "the polygon's corners", "x, y, z")
        self._store("corners", tuple(map(tuple, corners.tolist())))
        flat, _ = flatten(corners)
        size, warp = np.ptp(flat[:, 0]), np.abs(flat[:, 2]).max()
        if warp > 1e-3 * size:
            raise InputError(
                f"the polygon's corners lie up to {warp:.3g} off one plane: give it as triangles"
            )
        simple_polygon(flat[:, :2], "the polygon's corners")

    def faces(self, opening: Opening) -> list[Floats]:
        return convex_faces(np.array(self.corners, float))
