"""The month-by-hour plot."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap, to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from sunpath.charts.climate import scale
from sunpath.charts.climate.scale import Climate, Zone
from sunpath.charts.drawing import Drawing, new_figure
from sunpath.charts.fonts import wrap
from sunpath.charts.theme import Theme, get_theme
from sunpath.checks import choice
from sunpath.climate.comfort import Comfort
from sunpath.climate.hours import DAYS_BEFORE_MONTH, MONTH_LENGTHS, Hours, standard_offset
from sunpath.climate.series import HourlySeries
from sunpath.sky.directions import Floats
from sunpath.sun import clock, textbook
from sunpath.sun.dates import DEFAULT_YEAR, MONTHS
from sunpath.sun.site import Site

_WIDTH, _PLOT_HEIGHT = 200.0, 82.0
_POINTS_PER_MM = 72 / 25.4
_DAYS = np.arange(1.0, 366)[:, None]
_HOURS = np.linspace(0, 24, 241)
# Each month gets one unit of height.
_ROWS = np.interp(_DAYS[:, 0], [*DAYS_BEFORE_MONTH + 1, 365], np.arange(13))
_LEGEND_COLUMNS = 4

Keys = list[tuple[Any, str]]


def draw_month_hour(
    climate: Climate,
    *,
    style: str = "isotherms",
    levels: Sequence[float] | None = None,
    title: str | None = None,
    theme: str | Theme = "colour",
) -> Drawing:
    """Plot the usual value of each month and hour, with sunrise and sunset.

    Args:
        climate: Comfort periods or an hourly series. A weather stands for its default periods.
        style: "isotherms" for smooth zones and contours, or "cells" for a table of the means.
        levels: The isotherms' values, and the limits of a series' bands.
        title: The heading. The default is the site's name.
        theme: "colour", "greyscale", "dark" or a Theme.
    """
    style, theme = choice("the plot's style", style, ("isotherms", "cells")), get_theme(theme)
    subject = scale.subject(climate)
    series = scale.series_of(subject)
    usual = series.typical(_DAYS, _HOURS)
    steps = scale.choose_levels(usual, levels, 9)
    if isinstance(subject, Comfort):
        zones = scale.comfort_zones(subject, theme)
    else:
        zones = scale.bands(series, steps, theme)

    ax = new_figure(_WIDTH, 120, theme).add_axes((0, 0, 1, 1))
    _dress(ax, theme, series.site)
    if style == "cells":
        keys = _add_cells(ax, theme, subject, zones)
    else:
        keys = _add_zones(ax, theme, zones) + _add_gaps(ax, theme, usual)
        keys += _add_daylight(ax, theme, series.site)
    name = series.label + (f" ({series.unit})" if series.unit else "")
    clauses = scale.provenance(subject, usual=True)[1:]
    what = f"{series.site} · {name.strip() or 'Values'}, mean by month and hour"
    caption = [what, " · ".join(clauses)]
    _lay_out(ax, theme, series.site.name if title is None else title, keys, caption)
    if style == "isotherms":
        _add_isotherms(ax, theme, usual, steps)
    figure: Any = ax.figure
    return Drawing(figure)


def _dress(ax: Axes, theme: Theme, site: Site) -> None:
    theme.dress(ax)
    ax.set(xlim=(0, 24), ylim=(12, 0), xticks=range(0, 25, 2), autoscale_on=False)
    ax.set_xticks(range(25), minor=True)
    ax.set_yticks(np.arange(12) + 0.5, MONTHS)
    ax.set_yticks(range(13), minor=True)
    ax.tick_params(axis="y", length=0)
    ax.tick_params(which="minor", color=theme.muted, width=0.6)
    basis = f"standard time ({clock.format_offset(standard_offset(site))})"
    basis = "mean solar time" if site.longitude is None else basis
    ax.set_xlabel(f"Hour, {basis}", **theme.text(0.9, color=theme.muted))


def _face(theme: Theme, zone: Zone, index: int) -> str:
    if not zone.hatch:
        return zone.colour
    grey = theme.colormap == "gray"
    return scale.tint(theme, zone.colour, (0.3, 0.25)[index] if grey else (0.36, 0.16)[index])


def _add_zones(ax: Axes, theme: Theme, zones: list[Zone]) -> Keys:
    keys = []
    for index, zone in enumerate(zones):
        values = np.ma.masked_invalid(zone.field(_DAYS, _HOURS))
        face = _face(theme, zone, index)
        keys.append((Patch(facecolor=face, linewidth=0), zone.name))
        if ((values > zone.above) & (values <= zone.up_to)).any():
            limits = max(zone.above, values.min() - 1), min(zone.up_to, values.max() + 1)
            ax.contourf(_HOURS, _ROWS, values, limits, colors=[face], zorder=0)
    ax.grid(which="minor", color=to_rgba(theme.muted, 0.18), linewidth=0.4)
    ax.grid(axis="x", color=to_rgba(theme.muted, 0.18), linewidth=0.4)
    ax.set_axisbelow(True)
    return keys


def _add_gaps(ax: Axes, theme: Theme, usual: Floats) -> Keys:
    """Hatch what has no data, which would otherwise pass for comfortable."""
    if not np.isnan(usual).any():
        return []
    look: dict[str, Any] = {"hatch": "////", "edgecolor": theme.grid, "linewidth": 0}
    gaps = ax.contourf(_HOURS, _ROWS, np.isnan(usual), [0.5, 2], colors="none", hatches=["////"])
    gaps.set(zorder=0, **look)
    return [(Patch(fill=False, **look), "No data")]


def _add_daylight(ax: Axes, theme: Theme, site: Site) -> Keys:
    midday = Hours(site, Hours.of_year(site, DEFAULT_YEAR).times[12::24])
    angle = midday.sun.hour_angle[:, None] + 15 * (_HOURS - midday.hour[:, None])
    rise = textbook.sun_vectors(site.latitude, midday.sun.declination[:, None], angle)[..., 2]
    ax.contour(_HOURS, _ROWS, rise, [0], colors=[theme.ink], linewidths=1.1, linestyles="dashed")
    return [(Line2D([], [], color=theme.ink, lw=1.1, linestyle="dashed"), "Sunrise and sunset")]


def _add_isotherms(ax: Axes, theme: Theme, usual: Floats, levels: list[float]) -> None:
    inside = [level for level in levels if np.nanmin(usual) < level < np.nanmax(usual)]
    if not inside:
        return
    values = np.ma.masked_invalid(usual)
    lines = ax.contour(
        _HOURS, _ROWS, values, inside, colors=[theme.muted], linewidths=0.6, linestyles="solid"
    )
    lines.set_gid("isotherms")
    # One label on each piece, as far as can be from the frame, the sun's lines and other labels.
    to_points = np.array([(_WIDTH - 18) / 24, _PLOT_HEIGHT / 12]) * _POINTS_PER_MM
    avoided = np.concatenate([path.vertices for path in ax.collections[-2].get_paths()])[::3]
    taken, places = np.empty((0, 2)), []
    for piece in (piece for pieces in lines.allsegs for piece in pieces if len(piece) > 12):
        points = piece[:: len(piece) // 60 + 1] * to_points
        room = np.minimum(points, to_points * (24, 12) - points).min(axis=1) * 1.5
        for others, weight in ((taken, 0.7), (avoided * to_points, 1.5)):
            apart = np.linalg.norm(points[:, None] - others, axis=2).min(axis=1, initial=np.inf)
            room = np.minimum(room, apart * weight)
        best = int(np.argmax(room))
        if room[best] > 16 and np.ptp(points, axis=0).max() > 18:
            taken = np.vstack([taken, points[best]])
            places.append(points[best] / to_points)
    if places:
        for text in ax.clabel(
            lines, manual=places, fmt=scale.amount, fontsize=theme.font_size * 0.85
        ):
            text.set(**theme.text(0.85))


def _add_cells(ax: Axes, theme: Theme, subject: Comfort | HourlySeries, zones: list[Zone]) -> Keys:
    series = scale.series_of(subject)
    means = series.month_hour
    if isinstance(subject, Comfort):
        members = [
            means > subject.overheated_above[:, None],
            means < subject.underheated_below[:, None],
        ]
    else:
        members = [(means > zone.above) & (means <= zone.up_to) for zone in zones]
    faces = [_face(theme, zone, index) for index, zone in enumerate(zones)]
    ax.pcolormesh(
        np.select(members, list(range(1, len(zones) + 1))),
        cmap=ListedColormap([theme.paper, *faces]),
        vmin=-0.5,
        vmax=len(zones) + 0.5,
        edgecolors=theme.paper,
        linewidth=0.3,
    )
    year = Hours.of_year(series.site, DEFAULT_YEAR)
    sun_up = (year.altitude > 0).reshape(365, 24)[DAYS_BEFORE_MONTH + MONTH_LENGTHS // 2]
    largest = np.nanmax(np.abs(means))
    digits = 2 if largest < 1 else 1 if largest < 10 or series.unit == "°C" else 0
    for (month, hour), value in np.ndenumerate(means):
        if not np.isnan(value):
            words = f"{round(value, digits) + 0.0:.{digits}f}" if largest < 1e4 else _short(value)
            lit = sun_up[month, hour]
            look = theme.text(
                0.7, ha="center", va="center", color=theme.ink if lit else theme.muted
            )
            look["fontweight"] = "bold" if lit else "normal"
            ax.text(hour + 0.5, month + 0.5, words.replace("-", "−"), **look)
    keys: Keys = [(Patch(fc=face, lw=0), z.name) for face, z in zip(faces, zones, strict=True)]
    return [*keys, (Patch(visible=False), "Bold: the sun is up")]


def _short(value: float) -> str:
    """A large number in the width of a cell, such as 12k."""
    power = int(np.clip(np.log10(max(abs(value), 1)) // 3, 0, 4))
    scaled = value / 1000**power
    return f"{scaled:.{1 if abs(scaled) < 10 else 0}f}{' kMGT'[power]}".strip()


def _lay_out(ax: Axes, theme: Theme, title: str, keys: Keys, caption: list[str]) -> None:
    """Stack the title, plot, legend and caption, and size the page to them. Lengths are points."""
    figure: Any = ax.figure
    width, size = _WIDTH * _POINTS_PER_MM, theme.font_size
    title = wrap(title, width * 0.8, theme.font, size * 1.5)
    notes = "\n".join(wrap(line, width * 0.92, theme.font, size * 0.85) for line in caption if line)
    above = 12 + (title.count("\n") + 1) * size * 2 * bool(title)
    columns = min(len(keys), _LEGEND_COLUMNS)
    caption_top = 8 + (notes.count("\n") + 1) * size * 1.1
    legend_top = caption_top + 6 + -(-len(keys) // columns) * size * 1.45
    below, plot = legend_top + size * 4.2, _PLOT_HEIGHT * _POINTS_PER_MM
    height = above + plot + below
    figure.set_size_inches(width / 72, height / 72, forward=False)
    ax.set_position((12 / _WIDTH, below / height, 1 - 18 / _WIDTH, plot / height))
    centred = {"ha": "center", "va": "top"}
    figure.text(0.5, 1 - 8 / height, title, **theme.text(1.5, fontweight="bold", **centred))
    figure.text(0.5, caption_top / height, notes, **theme.text(0.85, color=theme.muted, **centred))
    legend = figure.legend(
        *zip(*keys, strict=True),
        loc="upper center",
        bbox_to_anchor=(0.5, legend_top / height),
        ncols=columns,
        frameon=False,
        fontsize=size * 0.92,
        borderpad=0,
        borderaxespad=0,
    )
    for text in legend.get_texts():
        text.set(**theme.text(0.92))
