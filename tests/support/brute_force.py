"""Sun hours the slow way, from pvlib's SPA, sharing no code with the package."""

import functools

import numpy as np
import pandas as pd
import pvlib


def spa(latitude, longitude, times):
    """Geometric altitude and azimuth."""
    found = pvlib.solarposition.spa_python(times, latitude, longitude)
    return found["elevation"].to_numpy(), found["azimuth"].to_numpy()


@functools.cache
def daylight_minutes(latitude, longitude, zone, start, days):
    """The middle of each minute in which the sun is up, with its altitude and azimuth."""
    first = pd.Timestamp(start, tz=zone) + pd.Timedelta(seconds=30)
    times = pd.date_range(first, periods=1440 * days, freq="min")
    altitude, azimuth = spa(latitude, longitude, times)
    up = altitude > 0
    return times[up], altitude[up], azimuth[up]


def spells(times):
    """The start and end of each unbroken run of minutes."""
    breaks = np.flatnonzero((times[1:] - times[:-1]) > pd.Timedelta(seconds=61)) + 1
    half = pd.Timedelta(seconds=30)
    runs = np.split(np.arange(len(times)), breaks) if len(times) else []
    return [(times[run[0]] - half, times[run[-1]] + half) for run in runs]
