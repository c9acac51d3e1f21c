"""Daily totals of radiation shared out among the hours."""

import numpy as np
from numpy.typing import ArrayLike

from sunpath.climate.hours import Hours, sunset_hour_angles
from sunpath.climate.radiation import extraterrestrial
from sunpath.errors import InputError
from sunpath.sky.directions import Floats
from sunpath.sun.dates import MONTH_NAMES

# Below this the beam would be a small difference divided by a small sine.
_LOWEST_BEAM = 2.0
# No sky lets more of the extraterrestrial beam through.
_CLEAREST = 0.85
# No climate lets less through over a year.
_DARKEST = 0.1
# Twilight, in kWh/m² a day, that a table may report for a month with next to no sun.
_TWILIGHT = 0.1


def diffuse_share(hour_angle: ArrayLike, sunset_hour_angle: ArrayLike) -> Floats:
    """The share of a day's diffuse radiation in the hour around `hour_angle` (Liu & Jordan).

    Angles are in degrees; the share is zero while the sun is down.
    """
    angle, sunset = np.radians(hour_angle), np.radians(sunset_hour_angle)
    day = np.maximum(np.sin(sunset) - sunset * np.cos(sunset), 1e-12)
    return np.asarray(np.pi / 24 * np.maximum(np.cos(angle) - np.cos(sunset), 0) / day)


def global_share(hour_angle: ArrayLike, sunset_hour_angle: ArrayLike) -> Floats:
    """As `diffuse_share`, for global radiation (Collares-Pereira & Rabl 1979)."""
    season = np.sin(np.radians(np.asarray(sunset_hour_angle, dtype=float) - 60))
    a, b = 0.409 + 0.5016 * season, 0.6609 - 0.4767 * season
    weight = a + b * np.cos(np.radians(hour_angle))
    return np.asarray(weight * diffuse_share(hour_angle, sunset_hour_angle))


def hourly_from_totals(
    hours: Hours, daily_global: Floats, daily_diffuse: Floats | None
) -> tuple[Floats, Floats, Floats]:
    """Global, beam normal and diffuse in W/m², from each month's mean kWh/m² a day.

    The days of a month are equally clear, and its global total is kept.
    """
    rise = np.maximum(np.sin(np.radians(hours.altitude)), 0)
    outside = extraterrestrial(hours.day_of_year)
    outside_daily = hours.monthly_mean(outside * rise) * 24 / 1000
    _check_totals(daily_global, daily_diffuse, outside_daily)
    sunset = sunset_hour_angles(hours)
    if daily_diffuse is None:
        clearness = daily_global / np.maximum(outside_daily, 1e-9)
        daily_diffuse = daily_global * _erbs(clearness, hours.monthly_mean(sunset))

    # The diffuse share is proportional to the sun's rise, which also holds in a polar day.
    share = diffuse_share(hours.sun.hour_angle, sunset)
    peaked = global_share(hours.sun.hour_angle, sunset) / np.maximum(share, 1e-12)
    peaked = np.where((sunset < 180) & (share > 0), peaked, 1.0)

    def scaled(shape: Floats, daily: Floats) -> Floats:
        mean = np.maximum(hours.monthly_mean(shape), 1e-12)
        return np.asarray(shape * (daily * 1000 / 24 / mean)[hours.month - 1])

    on_ground = scaled(outside * rise * peaked, daily_global)
    diffuse = outside * rise
    # The guards on the beam turn some of it diffuse, so the rest is scaled down to make up.
    for _ in range(4):
        direct = np.maximum(on_ground - scaled(diffuse, daily_diffuse), 0)
        beam = np.minimum(direct / np.maximum(rise, 1e-6), _CLEAREST * outside)
        beam = np.where(hours.altitude >= _LOWEST_BEAM, beam, 0.0)
        diffuse = on_ground - beam * rise
    return on_ground, beam, diffuse


def _erbs(clearness: Floats, sunset_hour_angle: Floats) -> Floats:
    """A month's diffuse fraction (Erbs, Klein & Duffie 1982), fitted from 0.3 to 0.8."""
    k = np.clip(clearness, 0.3, 0.8)
    short_days = 1.391 - 3.560 * k + 4.189 * k**2 - 2.137 * k**3
    long_days = 1.311 - 3.022 * k + 3.427 * k**2 - 1.821 * k**3
    return np.where(sunset_hour_angle <= 81.4, short_days, long_days)


def _check_totals(daily_global: Floats, daily_diffuse: Floats | None, outside: Floats) -> None:
    if daily_global.sum() < _DARKEST * outside.sum():
        raise InputError(
            f"the global radiation averages {daily_global.mean():.2g} kWh/m² a day, "
            "which is less than any climate's; check the unit"
        )
    for index, (month, total) in enumerate(zip(MONTH_NAMES, daily_global, strict=True)):
        if not 0 <= total <= outside[index] + _TWILIGHT:
            raise InputError(
                f"{month}'s global radiation is {total:g} kWh/m² a day, but must lie between 0 "
                f"and the {outside[index]:.1f} above the atmosphere; check the unit and latitude"
            )
        if daily_diffuse is not None and not 0 <= daily_diffuse[index] <= total:
            raise InputError(
                f"{month}'s diffuse radiation is {daily_diffuse[index]:g} kWh/m² a day, "
                f"but must lie between 0 and its global radiation, {total:g}"
            )
