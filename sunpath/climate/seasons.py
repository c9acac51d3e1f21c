"""Smooth curves through the year that keep each month's mean."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from sunpath.climate.hours import MONTH_LENGTHS
from sunpath.sky.directions import Floats


def through_months(monthly: ArrayLike, day_of_year: ArrayLike) -> Floats:
    """A periodic cubic spline with the twelve given means, at days of a 365-day year.

    Straight lines between mid-months would flatten the hottest and the coldest month.
    `monthly` may have further axes, which follow those of `day_of_year` in the result.
    """
    weights = np.linalg.solve(_monthly_means_of_basis(), np.asarray(monthly, dtype=float))
    return np.asarray(_basis(np.asarray(day_of_year, dtype=float)) @ weights)


def typical_value(table: Floats, hours: Floats, day_of_year: ArrayLike, hour: ArrayLike) -> Floats:
    """A table of twelve months by the 24 `hours`, joined up, at any day and hour.

    Empty cells are bridged; the caller decides where there is too little data to say.
    """
    day, hour = np.broadcast_arrays(np.asarray(day_of_year, float), np.asarray(hour, float))
    days, index = np.unique(day, return_inverse=True)
    profiles = through_months(_bridge(_bridge(table.T).T), days)
    place = (hour - hours[0]) % 24
    before, part = np.floor(place).astype(int) % 24, place % 1
    index = index.reshape(day.shape)
    value = profiles[index, before] * (1 - part) + profiles[index, (before + 1) % 24] * part
    return np.asarray(value)


def _bridge(table: Floats) -> Floats:
    """Each column with its gaps filled from their neighbours, round the ends."""
    filled, places = table.copy(), np.arange(len(table))
    for column in filled.T:
        known = ~np.isnan(column)
        if known.any():
            column[:] = np.interp(places, places[known], column[known], period=len(table))
    return filled


def _basis(day_of_year: Floats) -> Floats:
    months_away = (day_of_year[..., None] - 0.5) * 12 / 365 - (np.arange(12) + 0.5)
    distance = np.abs((months_away + 6) % 12 - 6)
    outer, inner = np.maximum(2 - distance, 0), np.maximum(1 - distance, 0)
    return np.asarray((outer**3 - 4 * inner**3) / 6)


@cache
def _monthly_means_of_basis() -> Floats:
    months = np.split(_basis(np.arange(1.0, 366)), np.cumsum(MONTH_LENGTHS)[:-1])
    return np.array([month.mean(axis=0) for month in months])
