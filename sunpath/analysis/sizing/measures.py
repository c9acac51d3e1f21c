"""How big a device is, and how well it does."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sunpath.analysis.sizing.tracks import Tracks
from sunpath.masks.windows.devices import Device, Fin, Hood, Overhang
from sunpath.masks.windows.window import Window
from sunpath.sky.directions import Floats

_LENGTHS = ("depth", "gap", "left", "right", "above", "below")


def dimensions(device: Device) -> dict[str, float]:
    """The lengths that sizing sets, by name."""
    names = _LENGTHS[:2] if getattr(device, "endless", False) else _LENGTHS
    return {name: getattr(device, name) for name in names if hasattr(device, name)}


def resized(device: Device, **lengths: float) -> Device:
    """The device with some lengths changed."""
    return replace(device, **lengths)  # type: ignore[type-var]


def fitted(window: Window, devices: Sequence[Device]) -> Window:
    """The window with these devices as well as its own."""
    return replace(window, devices=(*window.devices, *devices))


def material_area(window: Window, devices: Sequence[Device]) -> float:
    """The area of sized devices. An endless overhang counts for the window's width."""
    area = 0.0
    for device in devices:
        if isinstance(device, Overhang | Hood):
            area += device.depth * (window.width + device.left + device.right)
        if isinstance(device, Hood):
            area += 2 * device.depth * (window.height + device.gap + device.below)
        if isinstance(device, Fin):
            area += device.depth * (window.height + device.above + device.below)
    return area


def sunlit(window: Window, tracks: Tracks) -> Floats:
    """The sunlit share of the glass at each position."""
    return window._fraction(*tracks.slopes) if len(tracks) else np.empty(0)
