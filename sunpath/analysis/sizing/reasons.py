"""Why a device cannot do all that is asked, in words for a designer."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from sunpath.analysis.sizing.angles import angle
from sunpath.analysis.sizing.blades import Task
from sunpath.analysis.sizing.tracks import NO_TRACKS
from sunpath.sky.directions import angle_between

_SAME_PLACE = 0.5  # Degrees: the width of the sun's disc.
_PHRASES = {
    "overhang": "an overhang",
    "endless-overhang": "an endless overhang",
    "fins": "fins",
    "hood": "a hood",
    "overhang-and-fins": "an overhang with fins",
}

When = Callable[[np.datetime64], str]


def shared_sky(task: Task, when: When) -> str | None:
    """If the two periods put the sun in the same place, a sentence that says where."""
    if not (len(task.shade) and len(task.sun)):
        return None
    hot, cold = (
        np.floor(tracks.vectors / np.radians(_SAME_PLACE)) @ (1, 1e3, 1e6)
        for tracks in (task.shade, task.sun)
    )
    _, first, second = np.intersect1d(hot, cold, return_indices=True)
    close = angle_between(task.shade.vectors[first], task.sun.vectors[second]) < _SAME_PLACE
    if not close.any():
        return None
    first, second = first[close], second[close]
    squarest = task.shade.vectors[first, 1].argmax()
    shade_at, sun_at = when(task.shade.utc[first[squarest]]), when(task.sun.utc[second[squarest]])
    if shade_at == sun_at:
        return f"No fixed device can meet both periods: both hold {shade_at}."
    return (
        f"No fixed device can meet both periods: the sun stands in the same place on {shade_at}, "
        f"when shade is wanted, as on {sun_at}, when sun is wanted. Only a movable one can."
    )


def why_not(task: Task, kind: str, when: When, can: Callable[[Task], bool]) -> str:
    """Why a kind of device fails. `can` tells whether it would do another task."""
    across, up = task.shade.slopes
    phrase, units = _PHRASES[kind], task.window.units
    beyond = f"over {task.largest:g} {units}"
    if len(task.sun) and can(replace(task, sun=NO_TRACKS)):
        vsa, vea = angle(up.min()), angle(task.sun.slopes[1].max())
        if kind in ("overhang", "endless-overhang"):
            verdict = "is not above" if vsa <= vea else "is too close to"
            return (
                f"No overhang can meet both periods: the VSA of {vsa:.1f}° "
                f"({when(task.shade.utc[up.argmin()])}) {verdict} the VEA of {vea:.1f}° "
                f"({when(task.sun.utc[task.sun.slopes[1].argmax()])})."
            )
        left, right = (angle(end(task.sun.slopes[0])) for end in (np.min, np.max))
        return (
            f"{phrase.capitalize()} that gave the shade would block wanted sun, which comes from "
            f"HEA {left:.0f}° to {right:.0f}° and up to VEA {vea:.0f}°."
        )
    window = task.window
    if kind == "fins":
        hardest = np.abs(across).argmin()
        if abs(across[hardest]) * task.largest > window.width:
            hardest = (np.abs(up) / np.abs(across)).argmax()
    elif kind in ("overhang", "endless-overhang"):
        hardest = up.argmin()
        if up[hardest] * task.largest > window.height + task.gap:
            hardest = (np.abs(across) / up).argmax()
    else:
        hardest = np.maximum(np.abs(across) / window.width, up / window.height).argmin()
    return (
        f"To shade the sun of {when(task.shade.utc[hardest])}, at VSA "
        f"{round(angle(up[hardest]))}° and HSA {round(angle(across[hardest]))}°, {phrase} would "
        f"have to reach {beyond}."
    )
