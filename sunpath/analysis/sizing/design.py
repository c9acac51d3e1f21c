"""A sized device, with the figures that prove it."""

from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

from sunpath.analysis.sizing.angles import shaded_noons
from sunpath.analysis.sizing.funnel import Surface
from sunpath.analysis.sizing.measures import dimensions, material_area
from sunpath.masks.windows.devices import Device, Fin
from sunpath.masks.windows.window import Window
from sunpath.masks.windows.wording import format_length
from sunpath.sun.dates import format_date

if TYPE_CHECKING:
    from sunpath.analysis.sizing.brief import ShadingBrief


@dataclass(frozen=True)
class ShadeDesign:
    """A device for a `ShadingBrief`, whose `size` method makes one.

    Attributes:
        brief: What was asked.
        kind: The kind of device.
        devices: The new devices. There are none if nothing is needed, or nothing helps.
        window: The brief's window with them added.
        meets_brief: False for a compromise.
        reason: For a compromise, why the brief cannot be met; otherwise empty.
        shade_target: The share of the glass that was to be shaded.
        shaded_share: The mean share of the glass in shade over the shading period, 0 to 1.
        sun_kept: The share of the wanted sun that the new devices leave; None if none is wanted.
    """

    brief: "ShadingBrief" = field(repr=False)
    kind: str
    devices: tuple[Device, ...]
    window: Window = field(repr=False)
    meets_brief: bool
    reason: str
    shade_target: float
    shaded_share: float
    sun_kept: float | None

    @property
    def area(self) -> float:
        """The new devices' area in the window's units squared; if endless, over its width."""
        return material_area(self.window, self.devices)

    def surface(self) -> Surface:
        """The new devices as a 3D surface. An endless overhang runs a window's width each way."""
        opening = self.window.opening
        faces = [face for device in self.devices for face in device.faces(opening)]
        if self.kind == "endless-overhang":
            for face in faces:
                face[:, 0] = face[:, 0].clip(*opening.across(opening.width, opening.width))
        return Surface(
            "Sized device" if self.meets_brief else "Best compromise", self.window, tuple(faces)
        )

    def to_dict(self) -> dict[str, Any]:
        """The design as plain values, fit for JSON."""
        brief = self.brief
        noons = shaded_noons(brief.site, self.window, brief.year)
        return {
            "kind": self.kind,
            "units": self.window.units,
            "devices": [_as_dict(device) for device in self.devices],
            "area": self.area,
            "meets_brief": self.meets_brief,
            "reason": self.reason or None,
            "shade_period": brief.shade_label,
            "shade_hours": brief.shade_hours,
            "shade_target": self.shade_target,
            "shaded_share": self.shaded_share,
            "sun_period": brief.sun_label,
            "sun_hours": brief.sun_hours,
            "sun_kept": self.sun_kept,
            "angles": asdict(brief.angles),
            "shaded_at_noon": [[format_date(day) for day in run] for run in noons],
        }

    def _device_lines(self) -> list[str]:
        if not self.devices:
            return ["No device is needed." if self.meets_brief else "No device of this kind helps."]
        return [describe(device, self.window.units) for device in self.devices]

    def _result_line(self) -> str:
        def percent(share: float) -> str:
            return "100%" if share > 0.99995 else f"{min(share, 0.999):.1%}"

        line = f"Shade: {percent(self.shaded_share)} of the glass over the shading period."
        if self.shade_target < 1 and self.meets_brief:
            line = f"{line[:-1]}, and never under {100 * self.shade_target:g}%."
        if self.sun_kept is not None:
            line += f" Wanted sun kept: {percent(self.sun_kept)}."
        return line

    def __str__(self) -> str:
        lead = [] if self.meets_brief else [self.reason, "The best compromise:"]
        return "\n".join([*lead, *self._device_lines(), self._result_line()])


def describe(device: Device, units: str) -> str:
    """A sized device's dimensions, in one line."""
    side = "outside" if device.kind == "hood" else "past"
    words = {
        "depth": "deep",
        "gap": "outside the jamb" if isinstance(device, Fin) else "above the head",
        "left": f"{side} the left jamb",
        "right": f"{side} the right jamb",
        "above": "above the head",
        "below": "below the sill",
    }
    name = f"{device.side} fin" if isinstance(device, Fin) else device.kind
    if getattr(device, "endless", False):
        name = f"endless {name}"
    lengths = [
        f"{format_length(length, units)} {words[key]}"
        for key, length in dimensions(device).items()
        if length >= 5e-4 or key == "depth"
    ]
    return f"{name.capitalize()}: {', '.join(lengths)}."


def _as_dict(device: Device) -> dict[str, Any]:
    side = {"side": device.side} if isinstance(device, Fin) else {}
    endless = {"endless": True} if getattr(device, "endless", False) else {}
    return {"kind": device.kind, **side, **dimensions(device), **endless}
