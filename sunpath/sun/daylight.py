"""Sunrise, sunset and other spells within one solar day."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from sunpath.sky.directions import Bools
from sunpath.sun.clock import HOUR, Times, hours
from sunpath.sun.position import SunPosition

ALMANAC_HORIZON = -0.833


@dataclass(frozen=True)
class Day:
    """The solar day around one date's noon.

    Attributes:
        sunrise: None if the sun does not rise, because it is already up or stays down.
        noon: When the sun crosses the meridian.
        sunset: None if the sun does not set. It may fall after midnight, on the next date.
        length: Hours for which the sun is up.
        noon_altitude: Degrees above the horizon at noon, without refraction.
        kind: "normal", "polar day" or "polar night".
        horizon: The rule used: the altitude of the sun's centre at sunrise and sunset.
    """

    sunrise: datetime | None
    noon: datetime
    sunset: datetime | None
    length: float
    noon_altitude: float
    kind: str
    horizon: float


def find_spells(
    holds: Callable[[Times], Bools], noon: np.datetime64
) -> list[tuple[np.datetime64, np.datetime64]]:
    """The stretches within 12 hours of `noon` in which something holds, to a millisecond."""
    times = noon + hours(np.linspace(-12, 12, 1441))
    state = holds(times)
    changes = np.flatnonzero(state[1:] != state[:-1])
    before, after = times[changes], times[changes + 1]
    for _ in range(16 if len(changes) else 0):
        middle = before + (after - before) // 2
        unchanged = holds(middle) == state[changes]
        before, after = np.where(unchanged, middle, before), np.where(unchanged, after, middle)
    ends = [*times[:1][state[:1]], *after, *times[-1:][state[-1:]]]
    return list(zip(ends[::2], ends[1::2], strict=True))


def find_day(
    sun_at: Callable[[Times], SunPosition],
    noon: np.datetime64,
    horizon: float,
    local: Callable[[np.datetime64], datetime],
) -> Day:
    """The day around `noon`, with its instants made readable by `local`."""
    spells = find_spells(lambda utc: sun_at(utc).altitude > horizon, noon)
    rises = [start for start, _ in spells if start > noon - 12 * HOUR]
    sets = [end for _, end in spells if end < noon + 12 * HOUR]
    return Day(
        sunrise=local(rises[0]) if rises else None,
        noon=local(noon),
        sunset=local(sets[-1]) if sets else None,
        length=float(sum((end - start) / HOUR for start, end in spells)),
        noon_altitude=float(sun_at(np.asarray(noon)).altitude),
        kind="normal" if rises or sets else "polar day" if spells else "polar night",
        horizon=horizon,
    )
