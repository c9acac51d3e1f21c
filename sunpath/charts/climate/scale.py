"""What the climate figures share: their subject, its levels and its colours."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeAlias

import numpy as np
from matplotlib.colors import to_hex, to_rgb
from matplotlib.ticker import MaxNLocator

from sunpath.charts.theme import Theme
from sunpath.checks import number
from sunpath.climate.comfort import COMFORT_BAND, Comfort, comfort_periods
from sunpath.climate.series import HourlySeries
from sunpath.climate.weather import Weather
from sunpath.climate.zones import Field
from sunpath.errors import InputError
from sunpath.sky.directions import Bools, Floats

Climate: TypeAlias = Weather | Comfort | HourlySeries

MOST_LEVELS = 20


@dataclass(frozen=True)
class Zone:
    """One class of hours: its rows, and a field that lies between `above` and `up_to` in it."""

    name: str
    rows: Bools
    field: Field
    above: float
    up_to: float
    colour: str
    hatch: str = ""


def subject(climate: Climate) -> Comfort | HourlySeries:
    """A weather stands for its comfort periods, or its radiation if it has no temperatures."""
    if isinstance(climate, Weather):
        if climate.has_temperature:
            return comfort_periods(climate)
        return climate.series("global_horizontal")
    if not isinstance(climate, Comfort | HourlySeries):
        raise InputError(
            f"expected a Weather, Comfort or HourlySeries to draw, not a {type(climate).__name__}"
        )
    return climate


def series_of(climate: Comfort | HourlySeries) -> HourlySeries:
    """The values behind a subject."""
    return climate if isinstance(climate, HourlySeries) else climate.weather.series()


def choose_levels(values: Floats, given: Sequence[float] | None, count: int = 7) -> list[float]:
    """The user's levels in order, or round ones inside the values' range."""
    if given is not None:
        levels = sorted({number("a level", level) for level in np.ravel(given).tolist()})
        if not 1 <= len(levels) <= MOST_LEVELS:
            raise InputError(f"give from 1 to {MOST_LEVELS} levels, not {len(levels)}")
        return levels
    known = values[~np.isnan(values)]
    low, high = (float(known.min()), float(known.max())) if known.size else (0.0, 0.0)
    ticks = MaxNLocator(count, steps=[1, 2, 5, 10]).tick_values(low, high)
    margin = 0.01 * (high - low)
    return [round(float(t), 12) for t in ticks if low + margin < t < high - margin] or [low]


def amount(value: float, unit: str = "") -> str:
    """Such as "−5 °C"."""
    digits = f"{value + 0.0:,.6g}" if abs(value) < 1e6 else f"{value:,.0f}"
    return f"{digits.replace('-', '−')} {unit}".strip()


def tint(theme: Theme, colour: str, strength: float) -> str:
    """A colour thinned with the paper's."""
    mixed = strength * np.array(to_rgb(colour)) + (1 - strength) * np.array(to_rgb(theme.paper))
    return to_hex(tuple(mixed))


def comfort_zones(comfort: Comfort, theme: Theme) -> list[Zone]:
    """The overheated and the underheated zone. Their hatches tell them apart in greyscale."""
    if comfort.method == "monthly-neutrality":
        hot, cold = f"over neutral + {COMFORT_BAND} K", f"under neutral − {COMFORT_BAND} K"
    else:
        hot = f"over {amount(round(comfort.overheated_above[0], 1), '°C')}"
        cold = f"under {amount(round(comfort.underheated_below[0], 1), '°C')}"
    return [
        Zone(name, rows, field, 0, np.inf, colour, hatch)
        for name, rows, field, colour, hatch in (
            (f"Overheated, {hot}", comfort.overheated, comfort.usual_excess, theme.warm, "....."),
            (
                f"Underheated, {cold}",
                comfort.underheated,
                comfort.usual_shortfall,
                theme.cool,
                "---",
            ),
        )
    ]


def bands(series: HourlySeries, levels: list[float], theme: Theme) -> list[Zone]:
    """A zone between each pair of levels, in tints that keep their order in grey."""
    names = [
        f"up to {amount(levels[0], series.unit)}",
        *(f"{amount(low)} to {amount(high)}" for low, high in pairwise(levels)),
        f"over {amount(levels[-1], series.unit)}",
    ]
    limits = pairwise([-np.inf, *levels, np.inf])
    on_dark = sum(to_rgb(theme.paper)) < 1.5
    strengths = np.linspace(0.1, 1, len(names)) * (0.72 if on_dark else 0.55)
    return [
        Zone(
            name,
            (series.values > low) & (series.values <= high),
            series.typical,
            low,
            high,
            tint(theme, theme.warm, strength),
        )
        for name, (low, high), strength in zip(names, limits, strengths, strict=True)
    ]


def provenance(climate: Comfort | HourlySeries, *, usual: bool) -> list[str]:
    """Clauses for a caption: what is drawn, from what, and what is lacking."""
    series = series_of(climate)
    hours, what = series.hours, series.label or "Values"
    estimated = isinstance(hours, Weather) and hours.estimated
    clauses = [f"{what}, mean by month and hour" if usual and not estimated else what]
    if isinstance(hours, Weather):
        clauses.append(hours.source if estimated or not hours.source else f"{hours.source} weather")
    if isinstance(climate, Comfort) and "neutrality" in climate.method:
        clauses.append("limits from the neutrality temperature")
    if (days := len(np.unique(hours.day_of_year))) < 365:
        clauses.append(f"{days} day{'s' * (days > 1)} of data")
    if missing := int(np.isnan(series.values).sum()):
        clauses.append(f"{missing:,} of {len(hours):,} hours missing")
    return [clause for clause in clauses if clause]
