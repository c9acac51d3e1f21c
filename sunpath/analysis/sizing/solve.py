"""Choosing among the kinds of device: the smallest that works, or the best that does not."""

from dataclasses import dataclass, replace

import numpy as np

from sunpath.analysis.sizing import blades, reasons
from sunpath.analysis.sizing.blades import Task
from sunpath.analysis.sizing.compromise import best_compromise
from sunpath.analysis.sizing.measures import dimensions, material_area, sunlit
from sunpath.analysis.sizing.trade_off import overhang_with_fins, trade_off
from sunpath.analysis.sizing.trim import does_task, trim
from sunpath.errors import InputError
from sunpath.masks.windows.devices import Device

KINDS = ("overhang", "fins", "hood", "overhang-and-fins")
DEVICES = ("any", *KINDS, "endless-overhang")

_SIMPLER = 0.99  # A later, more elaborate kind must take less than this share of the area.


@dataclass(frozen=True)
class Choice:
    """A kind, its devices, and, for a compromise, the reason."""

    kind: str
    devices: list[Device]
    reason: str = ""


@dataclass(frozen=True)
class Solver:
    """A task, and the terms on which it is to be met. They are those of `ShadingBrief.size`."""

    task: Task
    shaded: float
    vsa: float | None
    max_depth: float | None
    shade_weight: float
    shade_share: float
    when: reasons.When

    def choose(self, device: str) -> Choice:
        """The least device that does the task, or else the best compromise."""
        kinds, window = KINDS if device == "any" else (device,), self.task.window
        task = self._past_existing_devices()
        if not len(task.shade):
            return Choice(kinds[0], [])
        found = {kind: parts for kind in kinds if (parts := self._exact(task, kind)) is not None}
        best, least = None, np.inf
        for kind, parts in found.items():
            area = material_area(window, parts)
            if self._shallow(parts) and area < _SIMPLER * least:
                best, least = Choice(kind, parts), area
        if best:
            return best
        if self.vsa is not None and not found:
            curve = trade_off(task)
            if not curve:
                raise InputError("no overhang with fins meets the brief at any VSA: leave it open")
            raise InputError(
                f"no fins can complete an overhang with a VSA of {self.vsa:g}°: "
                f"choose one from {curve[0].vsa:.0f}° to {curve[-1].vsa:.0f}°"
            )
        limit = self.max_depth or max(window.width, window.height)
        tries = [
            best_compromise(self.task, kind, limit, self.shade_weight, self.shade_share)
            for kind in kinds
        ]
        top = max(score for score, _ in tries)
        first = next(index for index, (score, _) in enumerate(tries) if score > top - 0.002)
        devices = tries[first][1]
        # Part shade can be within reach where full shade, which sizing starts from, is not.
        if self.shaded < 1 and does_task(task, devices, self.shaded):
            return Choice(kinds[first], trim(task, devices, self.shaded))
        return Choice(kinds[first], devices, self._reason(task, kinds, first, found))

    def _past_existing_devices(self) -> Task:
        """The task, less the times that the window's own devices already settle."""
        task = self.task
        if not task.window.devices:
            return task
        shade = task.shade.finer_near(sunlit(task.window, task.shade) > 1 - self.shaded, 1)
        sun = task.sun.finer_near(sunlit(task.window, task.sun) > 0, 1)
        return replace(task, shade=shade, sun=sun)

    def _shallow(self, devices: list[Device] | tuple[Device, ...]) -> bool:
        return _deepest(devices) <= (self.max_depth or np.inf)

    def _exact(self, task: Task, kind: str) -> list[Device] | None:
        devices, window = self._for_rectangle(task, kind), task.window
        # Joined blades come from a curve of whole degrees, and are spaced as if endless.
        joined = kind == "overhang-and-fins"
        slack = joined or self.shaded < 1 or window.outline is not None or window.devices
        return trim(task, devices, self.shaded) if devices and slack else devices

    def _for_rectangle(self, task: Task, kind: str) -> list[Device] | None:
        if kind == "fins":
            return blades.size_fins(task)
        if kind == "hood":
            return blades.size_hood(task)
        if kind != "overhang-and-fins":
            return blades.size_overhang(task, endless=kind == "endless-overhang")
        if self.vsa is not None:
            lowest = np.degrees(np.arctan(task.shade.slopes[1].min())) - 1e-9
            point = overhang_with_fins(task, max(self.vsa, lowest))
            return None if point is None else list(point.devices)
        points = trade_off(task)
        if not points:
            return None
        allowed = [point for point in points if self._shallow(point.devices)]
        if allowed:
            return list(min(allowed, key=lambda point: point.area).devices)
        return list(min(points, key=lambda point: _deepest(point.devices)).devices)

    def _reason(
        self, task: Task, kinds: tuple[str, ...], chosen: int, found: dict[str, list[Device]]
    ) -> str:
        units = task.window.units
        if found:
            depth = min(map(_deepest, found.values()))
            return (
                f"Meeting the brief takes a depth of {depth:.3f} {units}, "
                f"over the limit of {self.max_depth:g} {units}."
            )
        if clash := reasons.shared_sky(task, self.when):
            return clash
        kind = kinds[chosen]
        reason = reasons.why_not(
            task, kind, self.when, lambda easier: self._for_rectangle(easier, kind) is not None
        )
        if len(kinds) > 1:
            return f"{reason} No other kind of device meets the brief either."
        others = [other for other in KINDS if self._for_rectangle(task, other) is not None]
        return f"{reason} These kinds can: {', '.join(others)}." if others else reason


def _deepest(devices: list[Device] | tuple[Device, ...]) -> float:
    return max((dimensions(device)["depth"] for device in devices), default=0.0)
