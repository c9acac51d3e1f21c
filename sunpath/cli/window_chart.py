"""The chart that `sunpath window` writes."""

from collections.abc import Sequence
from typing import Any

from sunpath.charts.chart import Chart
from sunpath.charts.drawing import Drawing
from sunpath.charts.surveys.sources import draw_sources_on
from sunpath.charts.windows.layers import draw_shading_on
from sunpath.cli.chart_pages import mark_sun, with_weather
from sunpath.cli.device_specs import parse_corners
from sunpath.climate.comfort import Comfort
from sunpath.errors import InputError
from sunpath.formats.sources import Source
from sunpath.masks.mask import Mask
from sunpath.masks.windows.window import Window
from sunpath.projections.base import Projection
from sunpath.sun.site import Site


def window_chart(
    place: Site | Comfort,
    window: Window,
    projection: Projection,
    options: dict[str, Any],
    *,
    shares: Sequence[float] | None,
    sources: Sequence[Source],
    point: str | None,
    time: str | None,
) -> Drawing:
    """A graded chart for a site, or the masks' outlines on the half-year pair for a climate."""
    hidden = None if point is None else _point_mask(window, point)
    page: Drawing
    if isinstance(place, Site):
        page = single = Chart(place, projection, **options)
        charts, style, usual = [single], "fill", [1.0, 0.75, 0.5, 0.25]
    else:
        page, charts = with_weather(place.weather.site, place, projection, "zones", options)
        style, usual = "outline", [1.0, 0.5]
    for chart in charts:
        if sources and chart.theme.colormap == "gray":
            chart.mask(Mask())  # Uses up the plain fill, which would pass for a grade of shade.
        draw_sources_on(chart, sources)
        draw_shading_on(chart, window, shaded=shares or usual, style=style)
        if hidden is not None:
            chart.mask(hidden, style="outline", color=chart.theme.protractor, blocks=False)
    if time is not None:
        mark_sun(charts, time)
    return page


def _point_mask(window: Window, point: str) -> Mask:
    if point.lower() in ("centre", "center"):
        return window.point_mask(name="Hidden from the centre")
    points = parse_corners("--point", point, "x,z", window.units)
    if len(points) != 1:
        raise InputError(f"--point takes one x,z pair or centre, not {point!r}")
    return window.point_mask(*points[0], name=f"Hidden from the point {point}")
