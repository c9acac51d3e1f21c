"""Devices made of a row of equal slats: louvres and pergolas.

The frame, the units and the sense of left and right are those of `sunpath.masks.windows.devices`.
"""

import math
from dataclasses import KW_ONLY, dataclass
from typing import ClassVar, Literal

import numpy as np

from sunpath.errors import InputError
from sunpath.masks.windows.devices import Device, Opening
from sunpath.masks.windows.faces import blade_section, slat
from sunpath.masks.windows.rows import Row
from sunpath.sky.directions import Floats

MOST_SLATS = 200


class _Slatted(Device):
    """What rows of slats share: a count, a pitch or both, and a thickness."""

    count: int | None
    pitch: float | None
    thickness: float

    @property
    def solid(self) -> bool:
        return self.thickness > 0

    def _check_row(self) -> None:
        if self.count is None and self.pitch is None:
            raise InputError(f"{self.kind}: give a count or a pitch")
        if self.count is not None:
            self._counts("count", most=MOST_SLATS)
        if self.pitch is not None:
            self._sizes("pitch")
        self._margins("thickness")

    def _spacing(self, length: float, *, both_ends: bool) -> tuple[int, float]:
        """The count and pitch that fill `length`, with a slat at one end of it or at both."""
        if self.pitch is None:
            count = self.count or 1
            pitch = length / max(count - both_ends, 1)
        else:
            pitch = self.pitch
            bays = math.floor(length / pitch + 1e-9) + 1 if both_ends else length / pitch - 1e-9
            count = self.count or max(math.ceil(bays), 1)
        if count > MOST_SLATS:
            raise InputError(
                f"{self.kind}: a pitch of {pitch:g} needs {count} slats, and the limit is "
                f"{MOST_SLATS}; fewer, larger slats of the same proportions shade alike"
            )
        if count > 1 and self.thickness >= pitch:
            raise InputError(
                f"{self.kind}: the thickness, {self.thickness:g}, must be less than the pitch, "
                f"{pitch:g}"
            )
        return count, pitch

    def _centred(self, span: Floats) -> Floats:
        count, pitch = self._spacing(span[1] - span[0], both_ends=True)
        places: Floats = span.mean() + (np.arange(count) - (count - 1) / 2) * pitch
        return places


@dataclass(frozen=True)
class Louvres(_Slatted):
    """Level blades, each `blade` wide from its inner edge to its outer edge.

    The top blade is `gap` above the head, and the rest follow downward. Give their `count`, their
    `pitch` or both; one alone fills the height to the sill. A positive `angle` tilts the outer
    edges down. The inner edges stand `offset` from the wall. The blades reach `left` and `right`
    past the jambs, or run on both ways if `endless`.
    """

    kind: ClassVar[str] = "louvres"
    blade: float
    _: KW_ONLY
    count: int | None = None
    pitch: float | None = None
    angle: float = 0.0
    thickness: float = 0.0
    offset: float = 0.0
    gap: float = 0.0
    left: float = 0.0
    right: float = 0.0
    endless: bool = False

    def __post_init__(self) -> None:
        self._sizes("blade")
        self._check_row()
        self._angle("angle", 90)
        self._margins("offset", "gap")
        self._reaches("left", "right")

    def faces(self, opening: Opening) -> list[Floats]:
        count, pitch, top, span = self._layout(opening)
        return [face for i in range(count) for face in slat(top - (0, i * pitch), 0, span)]

    def as_row(self, opening: Opening, pane_y: float) -> tuple[Row, list[Floats]]:
        count, pitch, top, span = self._layout(opening)
        lowest = top - (pane_y, (count - 1) * pitch)
        return Row.from_section(lowest, span, pitch, count, upright=False), []

    def _layout(self, opening: Opening) -> tuple[int, float, Floats, Floats]:
        """The count, the pitch, the top blade's section in y and z, and the range of x."""
        count, pitch = self._spacing(opening.height + self.gap, both_ends=False)
        root, turn = np.array([self.offset, opening.head + self.gap]), math.radians(self.angle)
        tip = root + self.blade * np.array([math.cos(turn), -math.sin(turn)])
        span = opening.across(self.left, self.right, endless=self.endless)
        return count, pitch, blade_section(root, tip, self.thickness), span


@dataclass(frozen=True)
class VerticalLouvres(_Slatted):
    """Upright blades, each `blade` wide from its inner edge to its outer edge.

    Give their `count`, their `pitch` or both. The row is centred on the window, and a count alone
    runs from jamb to jamb. A positive `angle` turns the outer edges to the right, seen from
    inside, so that they admit sun from that HSA. The inner edges stand `offset` from the wall.
    The blades reach `above` the head and `below` the sill, or run on both ways if `endless`.
    """

    kind: ClassVar[str] = "vertical-louvres"
    blade: float
    _: KW_ONLY
    count: int | None = None
    pitch: float | None = None
    angle: float = 0.0
    thickness: float = 0.0
    offset: float = 0.0
    above: float = 0.0
    below: float = 0.0
    endless: bool = False

    def __post_init__(self) -> None:
        self._sizes("blade")
        self._check_row()
        self._angle("angle", 90)
        self._margins("offset")
        self._reaches("above", "below")

    def faces(self, opening: Opening) -> list[Floats]:
        count, pitch, first, span = self._layout(opening)
        shifts = np.outer(np.arange(count), (pitch, 0))
        return [face for shift in shifts for face in slat(first + shift, 2, span)]

    def as_row(self, opening: Opening, pane_y: float) -> tuple[Row, list[Floats]]:
        count, pitch, first, span = self._layout(opening)
        return Row.from_section(first[:, ::-1] - (pane_y, 0), span, pitch, count, upright=True), []

    def _layout(self, opening: Opening) -> tuple[int, float, Floats, Floats]:
        """The count, the pitch, the left blade's section in x and y, and the range of z."""
        count, pitch = self._spacing(opening.width, both_ends=True)
        root = np.array([self._centred(opening.across(0, 0))[0], self.offset])
        turn = math.radians(self.angle)
        tip = root + self.blade * np.array([math.sin(turn), math.cos(turn)])
        span = opening.upward(self.below, self.above, endless=self.endless)
        return count, pitch, blade_section(root, tip, self.thickness), span


@dataclass(frozen=True)
class Pergola(_Slatted):
    """Open joists over the window, each `joist` tall and `thickness` thick.

    The pergola stands `depth` out from the wall and reaches `left` and `right` past the jambs,
    with its underside `gap` above the head. The joists run "along" the wall or "out" from it
    (`direction`). Give their `count`, their `pitch` or both; a count alone runs from edge to edge.
    """

    kind: ClassVar[str] = "pergola"
    depth: float
    joist: float
    _: KW_ONLY
    count: int | None = None
    pitch: float | None = None
    thickness: float = 0.0
    direction: Literal["along", "out"] = "along"
    gap: float = 0.0
    left: float = 0.0
    right: float = 0.0

    def __post_init__(self) -> None:
        self._sizes("depth", "joist")
        self._check_row()
        self._choice("direction", ("along", "out"))
        self._margins("gap", "left", "right")

    def faces(self, opening: Opening) -> list[Floats]:
        across, outward = opening.across(self.left, self.right), np.array([0.0, self.depth])
        axis, span, row = (
            (0, across, outward) if self.direction == "along" else (1, outward, across)
        )
        bottom = opening.head + self.gap
        inset = min(self.thickness, row[1] - row[0]) / 2
        section = blade_section(
            np.array([0, bottom]), np.array([0, bottom + self.joist]), self.thickness
        )
        shifts = np.outer(self._centred(row - (-inset, inset)), (1, 0))
        return [face for shift in shifts for face in slat(section + shift, axis, span)]
