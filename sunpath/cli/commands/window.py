"""`sunpath window`: a window and its devices in; chart, drawings and figures out."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from sunpath.cli.chart_options import ChartOptions, Dpi, ProjectionOptions
from sunpath.cli.options import Json, PlaceOptions, refuse_unused
from sunpath.cli.printing import print_json, remark
from sunpath.cli.source_options import SourceOptions
from sunpath.cli.weather_options import WeatherOptions
from sunpath.cli.window_options import WindowOptions
from sunpath.errors import InputError

if TYPE_CHECKING:
    from sunpath.charts.drawing import Drawing


_CHART_ONLY = [
    "dates",
    "hours",
    "half",
    "azimuth_zero",
    "refraction",
    "diameter",
    "grid",
    "legend",
    "caption",
]


def _file(text: str, *names: str) -> Any:
    return Option(*names, metavar="FILE", help=text)


@dataclass
class Wanted:
    """What to work out and what to write."""

    output: Annotated[
        Path | None, _file("The chart: .png, .svg, .pdf or .dxf.", "--output", "-o")
    ] = None
    drawing: Annotated[Path | None, _file("Elevation, section and plan, with dimensions.")] = None
    table: Annotated[Path | None, _file("The month-by-hour table: a figure, or .csv.")] = None
    patches: Annotated[Path | None, _file("The sun patches in --room, through --date.")] = None
    time: Annotated[
        str | None,
        Option("--time", metavar="WHEN", help='The shadow to draw: "2026-06-21 14:00".'),
    ] = None
    shaded: Annotated[
        str | None,
        Option(metavar="PERCENTS", help="The shares whose masks are charted: 100,75,50,25."),
    ] = None
    point: Annotated[
        str | None,
        Option(metavar="X,Z", help='Also chart the mask of a point of the glass, or "centre".'),
    ] = None
    room: Annotated[
        str | None,
        Option(metavar="SPEC", help="WIDTHxDEPTHxHEIGHT, then any of sill= left= wall= setback=."),
    ] = None
    date: Annotated[
        str | None, Option(metavar="DAY", help="The day of the sun patches, if not that of --time.")
    ] = None
    step: Annotated[
        float, Option(metavar="HOURS", help="Between the table's columns, and between patches.")
    ] = 1.0
    dpi: Dpi = 200

    def check(self) -> None:
        """Refuse what cannot be done, before any work."""
        from sunpath.formats.output import check_output

        for flag, value, needed, present in (
            ("--patches", self.patches, "--room, such as --room 5x4x2.7", self.room),
            ("--date", self.date, "--room; for a shadow on the window, give --time", self.room),
            ("--room", self.room, '--date, such as --date "21 December"', self.date or self.time),
            ("--shaded", self.shaded, "a chart: add -o FILE", self.output),
            ("--point", self.point, "a chart: add -o FILE", self.output),
        ):
            if value is not None and present is None:
                raise InputError(f"{flag} needs {needed}")
        files = [path for path in (self.output, self.drawing, self.table, self.patches) if path]
        if len({check_output(path).resolve() for path in files}) < len(files):
            raise InputError("two outputs have the same name: give each its own file")

    def render(self, drawing: "Drawing", path: Path) -> bytes:
        """A figure's bytes, so that no file is written until all are ready."""
        from sunpath.charts.drawing import figure_format

        return drawing.render(figure_format(path), dpi=self.dpi)


def command(
    *,
    window: WindowOptions,
    place: PlaceOptions,
    wanted: Wanted,
    as_json: Json = False,
    climate: WeatherOptions,
    view: ProjectionOptions,
    look: ChartOptions,
    surroundings: SourceOptions,
) -> None:
    """Check a window's shading: chart, scale drawings, month-by-hour table and sun patches.

    A device is its first size and then NAME=VALUE settings, parted by commas. Left and right are
    as seen from inside.

    \b
    Examples:
      sunpath window --lat -27.47 --width 1.8 --height 1.2 --orientation 30 \\
          --overhang 1.0,gap=0.2,left=0.5,right=0.5 --fin right,0.6 -o chart.pdf
      sunpath window --lat 40 --units ft --width 6 --height 4 --orientation SW \\
          --louvres 8in,count=5,angle=20 --time "21 June 15:00" --drawing louvres.pdf
      sunpath window --weather site.epw --width 2 --height 1.4 --orientation N \\
          --hood 0.6 -o pair.pdf
      sunpath window --lat 52 --width 2 --height 1.4 --orientation S \\
          --room 5x4x2.7 --date "21 March" --patches patches.pdf
    """
    from sunpath.analysis.windows.moment import window_moment
    from sunpath.analysis.windows.shading_table import shading_table
    from sunpath.analysis.windows.sun_patch import sun_patches
    from sunpath.cli.device_specs import parse_room, parse_shares
    from sunpath.cli.window_figures import WindowFigures
    from sunpath.formats.output import csv_text, write_whole
    from sunpath.formats.sources import combine
    from sunpath.sun.dates import DEFAULT_YEAR, format_date, parse_date, parse_datetime

    wanted.check()
    if wanted.output is None:
        refuse_unused(view, "a chart: add -o FILE")
        refuse_unused(look, "a chart: add -o FILE", *_CHART_ONLY)
    pane = window.window()
    shares = None if wanted.shaded is None else parse_shares(wanted.shaded)
    room = None if wanted.room is None else parse_room(wanted.room, pane.units)
    needs_site = (place.lat, place.lon, wanted.output, wanted.table, wanted.time, room)
    weather = climate.read(place)
    comfort, site = (None, None) if weather is None else (climate.periods(weather), weather.site)
    if site is None and any(value is not None for value in needs_site):
        site = place.site()
    sources = surroundings.load(site)
    mask = combine(sources) if sources else None
    figures = WindowFigures(pane, pane.sky_view_factor(mask))
    if comfort is not None:
        from sunpath.analysis.windows.shade_score import shade_score

        figures.score = shade_score(comfort, pane, mask=mask)
    hourly: dict[str, Any] = {"mask": mask, "time_basis": look.time_basis or "solar"}
    hourly["step"] = wanted.step
    time = None if wanted.time is None else parse_datetime(wanted.time, look.year or DEFAULT_YEAR)
    at: dict[str, Any] = {"time": time, "time_basis": look.time_basis, "mask": mask}
    style: dict[str, Any] = {"title": look.title, "theme": look.theme}
    files: dict[Path, bytes | str] = {}
    if site is not None:
        day = None if wanted.date is None else parse_date(wanted.date, look.year or DEFAULT_YEAR)
        if time is not None:
            figures.moment = window_moment(site, pane, **at)
            day = day or time.date()
        look.year = look.year or (day.year if day else DEFAULT_YEAR)
        figures.table = shading_table(site, pane, year=look.year, **hourly)
        if room is not None and day is not None:
            figures.patches = sun_patches(site, pane, room, day, **hourly)
            figures.patch_day = f"{format_date(day)}, {figures.table.time_basis} time"
            if wanted.patches:
                from sunpath.charts.windows.sun_patch import draw_sun_patches

                sheet = draw_sun_patches(site, pane, room, day, **hourly, **style)
                files[wanted.patches] = wanted.render(sheet, wanted.patches)
        if wanted.table and wanted.table.suffix.lower() == ".csv":
            header, *rows = figures.table.rows()
            header[0] = f"shaded % at {figures.table.time_basis} time"
            files[wanted.table] = csv_text(header, rows)
        elif wanted.table:
            from sunpath.charts.windows.shading_table import draw_shading_table

            files[wanted.table] = wanted.render(
                draw_shading_table(figures.table, **style), wanted.table
            )
        if wanted.output:
            from sunpath.cli.window_chart import window_chart

            chart = window_chart(
                comfort or site,
                pane,
                view.make(pane.orientation),
                look.keywords(),
                shares=shares,
                sources=sources,
                point=wanted.point,
                time=wanted.time,
            )
            files[wanted.output] = wanted.render(chart, wanted.output)
    if wanted.drawing:
        from sunpath.charts.windows.drawing import draw_window

        sheet = draw_window(pane, site=site, **at, **style)
        files[wanted.drawing] = wanted.render(sheet, wanted.drawing)
    for path, content in files.items():
        remark(f"wrote {write_whole(path, content)}")
    if as_json:
        print_json(figures.as_json())
    else:
        figures.print()
