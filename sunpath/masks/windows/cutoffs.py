"""The textbook angles of a window's devices, each with the line that it is drawn on.

They are taken in one view at a time, as if the device had no ends (Fajkus & Whitsett 2018,
chapter 8). `Window.mask` is the whole truth.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from sunpath.masks.windows.devices import Device, EggCrate, Fin, Hood, Overhang
from sunpath.masks.windows.slats import Louvres, VerticalLouvres
from sunpath.masks.windows.window import Window
from sunpath.sky.directions import Floats


@dataclass(frozen=True, eq=False)
class Cutoff:
    """A ray from `start` past the edge at `end`, both x, y, z in the facade's frame."""

    name: str  # "vsa", "vea", "hsa_left", "hsa_right", "esa_left" or "esa_right"
    start: Floats
    end: Floats

    @property
    def angle(self) -> float:
        """Degrees, negative to the left."""
        x, y, z = self.end - self.start
        if self.name.startswith("esa"):
            return math.copysign(math.degrees(math.atan2(z, abs(x))), x)
        return math.degrees(math.atan2(x if self.name.startswith("hsa") else z, y))


def cutoffs(window: Window) -> dict[str, Cutoff]:
    """Each angle, from whichever device or reveal shades the most in its view.

    Beside devices, a reveal that stops only grazing sun is left out.
    """
    found = [cutoff for device in window.devices for cutoff in _of_device(window, device)]
    if window.reveal:
        left, sill, right, head = window.opening
        own = _from_edges(window, np.array([[left, 0, head], [right, 0, head]]))
        own += _from_jamb(window, "left", np.array([left, 0, sill]))
        own += _from_jamb(window, "right", np.array([right, 0, sill]))
        counts = [c for c in own if not window.devices or abs(c.angle) < 80]
        found += [cutoff for cutoff in counts if cutoff.name != "vea"]
    best: dict[str, Cutoff] = {}
    for cutoff in sorted(found, key=lambda c: -c.angle if c.name == "hsa_left" else _rank(c)):
        best.setdefault(cutoff.name, cutoff)
    if "vea" in best and best["vea"].angle < 0.5:  # Some shade falls on the glass at any height.
        del best["vea"]
    return dict(sorted(best.items()))


def _rank(cutoff: Cutoff) -> float:
    return abs(cutoff.angle) if cutoff.name.startswith("esa") else cutoff.angle


def _of_device(window: Window, device: Device) -> list[Cutoff]:
    opening = window.opening
    if isinstance(device, Louvres | VerticalLouvres):
        blades = replace(device, thickness=0.0).faces(opening)
        return _between(blades, level=isinstance(device, Louvres))
    faces = device.faces(opening)
    if isinstance(device, EggCrate):
        levels, uprights = faces[: device.rows + 1], faces[device.rows + 1 :]
        return _between(levels, level=True) + _between(uprights, level=False)
    if isinstance(device, Overhang):
        return _from_edges(window, faces[-1][[3, 2]])
    if isinstance(device, Hood):
        sides = _from_jamb(window, "left", faces[-2][3]) + _from_jamb(window, "right", faces[-1][3])
        return _from_edges(window, faces[0][[3, 2]])[:2] + sides
    if isinstance(device, Fin):
        names = ("left", "right") if device.side == "both" else (device.side,)
        return [c for s, f in zip(names, faces, strict=True) for c in _from_jamb(window, s, f[3])]
    return []


def _from_edges(window: Window, ends: Floats) -> list[Cutoff]:
    """The angles of a level edge, given by its left and right ends."""
    left, sill, right, head = window.opening
    glass = -window.reveal
    found = [
        Cutoff("vsa", np.array([ends[0, 0], glass, sill]), ends[0]),
        Cutoff("vea", np.array([ends[0, 0], 0.0, head]), ends[0]),
    ]
    for name, jamb, end in (("esa_left", left, ends[0]), ("esa_right", right, ends[1])):
        if 1e-9 < abs(end[0] - jamb) / max(window.width, window.height) < 100 and end[2] > sill:
            found.append(Cutoff(name, np.array([jamb, glass, sill]), end))
    return found


def _from_jamb(window: Window, side: str, tip: Floats) -> list[Cutoff]:
    far_jamb = window.opening.right if side == "left" else window.opening.left
    return [Cutoff(f"hsa_{side}", np.array([far_jamb, -window.reveal, tip[2]]), tip)]


def _between(blades: list[Floats], *, level: bool) -> list[Cutoff]:
    """Rays from the inner edge of one blade past the outer edge of the next."""
    if len(blades) < 2:
        return []
    if level:
        return [Cutoff("vsa", blades[1][0], blades[0][3])]
    return [
        Cutoff("hsa_left", blades[1][0], blades[0][3]),
        Cutoff("hsa_right", blades[-2][0], blades[-1][3]),
    ]
