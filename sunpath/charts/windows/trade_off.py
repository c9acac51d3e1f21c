"""The curve on which an overhang's depth is traded against its fins'."""

from collections.abc import Sequence

import numpy as np

from sunpath.analysis.sizing.brief import ShadingBrief
from sunpath.analysis.sizing.trade_off import TradeOffPoint
from sunpath.charts.drawing import Drawing, new_figure
from sunpath.charts.fonts import wrap
from sunpath.charts.theme import Theme, get_theme
from sunpath.errors import InputError
from sunpath.masks.windows.wording import describe_window, format_length

_WIDTH, _HEIGHT = 190.0, 100.0


def checked_points(brief: ShadingBrief, gap: float, fin_gap: float) -> Sequence[TradeOffPoint]:
    """A brief's trade-off, refused if it is empty."""
    points = brief.trade_off(gap=gap, fin_gap=fin_gap)
    if not points:
        raise InputError(
            "there is no trade-off curve: no overhang with fins meets the brief "
            "(shorten a period, or leave out low or grazing sun)"
        )
    return points


def draw_trade_off(
    brief: ShadingBrief,
    *,
    gap: float = 0.0,
    fin_gap: float = 0.0,
    title: str = "Overhang against fins",
    theme: str | Theme = "colour",
) -> Drawing:
    """The fins that each overhang needs: their angles, the depths, and the total area.

    The gaps are as for `ShadingBrief.size`. The pair with the least area is marked.
    """
    points, look, units = checked_points(brief, gap, fin_gap), get_theme(theme), brief.window.units
    best = min(points, key=lambda point: point.area)
    # The far ends of the curve run off to sizes that nobody would build.
    points = [point for point in points if point.area <= 3 * best.area]
    vsa = [point.vsa for point in points]
    figure = new_figure(_WIDTH, _HEIGHT, look)
    angles, depths, areas = axes = figure.subplots(
        1, 3, gridspec_kw={"left": 0.07, "right": 0.98, "bottom": 0.3, "top": 0.88, "wspace": 0.32}
    )
    style = {"marker": "o", "markersize": 1.8, "linewidth": 1.3}
    tops = [point.depths["overhang"] for point in points]
    handles = depths.plot(vsa, tops, color=look.ink, label="Overhang", **style)
    for index, (side, colour, dash) in enumerate(
        (("left", look.cool, (0, (1, 1.5))), ("right", look.warm, (0, (5, 2))))
    ):
        hsa = np.abs(np.array([point.hsa[index] for point in points], dtype=float))
        if not np.isnan(hsa).all():
            line = style | {"color": colour, "linestyle": dash, "marker": "^s"[index]}
            angles.plot(vsa, hsa, **line)
            fins = [point.depths[side] for point in points]
            handles += depths.plot(vsa, fins, label=f"{side.title()} fin, from inside", **line)
    if len(handles) == 1:
        words = look.text(ha="center", va="center", color=look.muted, backgroundcolor=look.paper)
        angles.text(0.5, 0.5, "No fin is needed", transform=angles.transAxes, **words)
    areas.plot(vsa, [point.area for point in points], color=look.ink, **style)
    names = ("Fin's HSA (degrees)", f"Depth ({units})", f"Area of the device ({units}²)")
    for ax, name in zip(axes, names, strict=True):
        look.dress(ax)
        ax.grid(color=look.grid, linewidth=0.4)
        ax.set_axisbelow(True)
        ax.set_xlabel("Overhang's VSA (degrees)", **look.text())
        ax.set_ylabel(name, **look.text())
        ax.set_ylim(0, 90 if ax is angles else 1.08 * ax.dataLim.y1)
        ax.set_xlim(np.floor(vsa[0]) - 1, np.ceil(vsa[-1]) + 1)
        ax.locator_params(axis="x", nbins=5, integer=True)
        mark = ax.axvline(best.vsa, color=look.protractor, linewidth=0.8, label="Least area")
    legend = figure.legend(
        handles=[*handles, mark], loc="center", bbox_to_anchor=(0.5, 0.155), ncols=4, frameon=False,
        fontsize=look.font_size, handlelength=3,
    )  # fmt: skip
    for text in legend.get_texts():
        text.set(**look.text(0.92))
    figure.text(0.5, 0.97, title, **look.text(1.5, ha="center", va="top", fontweight="bold"))
    sizes = ", ".join(
        f"{name if name == 'overhang' else name + ' fin'} {format_length(depth, units)}"
        for name, depth in best.depths.items()
        if depth
    )
    clauses = [
        f"Least area at VSA {best.vsa:.0f}°: {sizes}",
        str(brief.site),
        describe_window(brief.window),
        f"shade {brief.shade_label}",
        *([f"sun {brief.sun_label}"] if brief.sun_label else []),
        *brief._conditions(),
    ]
    caption = wrap(" · ".join(clauses), 2.6 * _WIDTH, look.font, 0.85 * look.font_size)
    figure.text(0.5, 0.115, caption, **look.text(0.85, ha="center", va="top", color=look.muted))
    return Drawing(figure)
