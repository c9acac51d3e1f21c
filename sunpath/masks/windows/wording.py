"""Windows, devices and lengths in words."""

import dataclasses
import math
from typing import Any

from sunpath.masks.windows.devices import Device
from sunpath.masks.windows.window import Window
from sunpath.sky.directions import compass_point

_EIGHTHS = ("", "⅛", "¼", "⅜", "½", "⅝", "¾", "⅞")


def format_length(length: float, units: str, *, bare: bool = False) -> str:
    """Metres to the millimetre ("1.20 m", or "1.20" if `bare`), or feet to an eighth of an inch."""
    if math.isinf(length):
        return "endless"
    if units == "m":
        return f"{length:.3f}".removesuffix("0") + ("" if bare else " m")
    feet, eighths = divmod(round(abs(length) * 96), 96)
    whole = "" if not feet and 0 < eighths < 8 else eighths // 8
    inches = f'{whole}{_EIGHTHS[eighths % 8]}"'
    return ("-" if length < 0 else "") + (f"{feet}'-{inches}" if feet else inches)


def describe_window(window: Window) -> str:
    """Such as "1.80 m × 1.20 m window facing 30° (NNE), reveal 0.10 m"."""
    size = " × ".join(format_length(side, window.units) for side in (window.width, window.height))
    words = f"{size} window facing {window.orientation:g}° ({compass_point(window.orientation)})"
    if window.tilt != 90:
        words += f", tilt {window.tilt:g}°"
    if window.reveal:
        words += f", reveal {format_length(window.reveal, window.units)}"
    return words


def settings_of(device: Device) -> dict[str, Any]:
    """A device's fields that are not at their defaults."""
    fields = dataclasses.fields(device)  # type: ignore[arg-type]
    return {f.name: getattr(device, f.name) for f in fields if getattr(device, f.name) != f.default}


def describe_device(device: Device, units: str) -> str:
    """Such as "Overhang: depth 1.00 m, gap 0.20 m"."""

    def setting(name: str, value: Any) -> str:
        if isinstance(value, bool):
            return name
        if name == "corners":
            return f"{len(value)} corners"
        if name in ("angle", "slope"):
            return f"{name} {value:g}°"
        return f"{name} {format_length(value, units) if isinstance(value, float) else value}"

    title = (
        "Egg-crate" if device.kind == "egg-crate" else device.kind.replace("-", " ").capitalize()
    )
    return f"{title}: {', '.join(setting(*item) for item in settings_of(device).items())}"
