"""`sunpath design`: a period or a weather file in; dimensions and the proving chart out."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from sunpath.cli.chart_options import Dpi, Orientation, ProjectionOptions
from sunpath.cli.options import Json, PlaceOptions, ThemeName, refuse_unused
from sunpath.cli.printing import print_json, remark
from sunpath.cli.source_options import SourceOptions
from sunpath.cli.weather_options import WeatherOptions
from sunpath.cli.window_options import OpeningOptions
from sunpath.errors import InputError, warn

if TYPE_CHECKING:
    from sunpath.analysis.sizing.brief import Need
    from sunpath.analysis.sizing.design import ShadeDesign
    from sunpath.analysis.sizing.funnel import Surface
    from sunpath.charts.drawing import Drawing
    from sunpath.climate.comfort import Comfort


def _flag(metavar: str, text: str, *names: str) -> Any:
    return Option(*names, metavar=metavar, help=text)


@dataclass
class Needs:
    """Which way the window faces, and when it needs shade and sun."""

    orientation: Orientation = None
    tilt: Annotated[float, _flag("DEGREES", "90 for a wall, 0 for a level rooflight.")] = 90.0
    shade: Annotated[
        str | None,
        _flag("PERIOD", 'When shade is wanted: "21 Sep - 21 Mar 9:00-15:00", or overheated.'),
    ] = None
    sun: Annotated[
        str | None, _flag("PERIOD", "When sun is wanted: a period, underheated, or none.")
    ] = None
    time_basis: Annotated[
        str, _flag("BASIS", "The periods' hours: solar, clock or standard time.")
    ] = "solar"
    max_incidence: Annotated[
        float, _flag("DEGREES", "Leave out grazing sun, further than this from the normal.")
    ] = 90.0
    least_altitude: Annotated[float, _flag("DEGREES", "Leave out sun lower than this.")] = 0.0
    year: Annotated[int | None, _flag("YYYY", "Whose sun to use; 2026 if left out.")] = None

    def periods(self, comfort: "Comfort | None") -> "tuple[Need, Need | None]":
        """The shading period and the period of wanted sun. Weather alone gives both."""
        from sunpath.sun.period import Period

        def read(flag: str, text: str, word: str) -> "Need":
            if text.strip().lower() != word:
                try:
                    return Period(text, time_basis=self.time_basis)
                except InputError as error:
                    raise InputError(f"{flag}: {error}") from None
            if comfort is None:
                raise InputError(f"{flag} {word} needs --weather FILE")
            return comfort

        if self.shade is None and comfort is None:
            raise InputError(
                'say when shade is wanted: --shade "21 Apr - 21 Aug 9:00-15:00", or --weather FILE'
            )
        shade = read("--shade", "overheated" if self.shade is None else self.shade, "overheated")
        sun = self.sun
        if sun is None:
            sun = "underheated" if self.shade is None else "none"
        return shade, None if sun.strip().lower() == "none" else read("--sun", sun, "underheated")

    def use_weather(self) -> bool:
        """Whether either period may come from the weather."""
        words = {(text or "").strip().lower() for text in (self.shade, self.sun)}
        return self.shade is None or bool(words & {"overheated", "underheated"})


@dataclass
class Terms:
    """The kind of device, and the room that it has."""

    device: Annotated[
        str,
        _flag("KIND", "overhang, endless-overhang, fins, hood, overhang-and-fins, or any."),
    ] = "any"
    gap: Annotated[str, _flag("LENGTH", "The overhang's least height above the head.")] = "0"
    fin_gap: Annotated[str, _flag("LENGTH", "A fin's least distance from its jamb.")] = "0"
    max_depth: Annotated[str | None, _flag("LENGTH", "The most that it may stand out.")] = None
    shaded: Annotated[str, _flag("PERCENT", "How much of the glass must be shaded.")] = "100"
    vsa: Annotated[
        float | None, _flag("DEGREES", "Fix the overhang's VSA, and size fins for the rest.")
    ] = None
    shade_weight: Annotated[
        float, _flag("SHARE", "In a compromise, shade against wanted sun: 0 to 1.")
    ] = 0.5


@dataclass
class Files:
    """What to write."""

    output: Annotated[
        Path | None, _flag("FILE", "The proving chart: .png, .svg, .pdf or .dxf.", "--output", "-o")
    ] = None
    drawing: Annotated[Path | None, _flag("FILE", "Elevation, section and plan.")] = None
    trade_off: Annotated[Path | None, _flag("FILE", "Overhang against fins: figure or .csv.")] = (
        None
    )
    funnel: Annotated[
        Path | None, _flag("FILE", "The winter funnel, minimum shade and device, drawn in 3D.")
    ] = None
    obj: Annotated[Path | None, _flag("FILE", "The same as a 3D model: .obj.")] = None

    def check(self) -> None:
        """Refuse names that cannot be written, before any work."""
        from sunpath.formats.output import check_output

        paths: list[Path] = [path for path in vars(self).values() if path]
        if len({check_output(path).resolve() for path in paths}) < len(paths):
            raise InputError("two outputs have the same name: give each its own file")
        for path in paths:
            if path == self.obj:
                from sunpath.formats.surfaces import check_obj_name

                check_obj_name(path)
            elif not (path == self.trade_off and path.suffix.lower() == ".csv"):
                from sunpath.charts.drawing import figure_format

                figure_format(path)


def command(
    *,
    place: PlaceOptions,
    opening: OpeningOptions,
    needs: Needs,
    climate: WeatherOptions,
    terms: Terms,
    files: Files,
    as_json: Json = False,
    title: Annotated[str | None, _flag("TEXT", "The chart's and the drawing's heading.")] = None,
    theme: ThemeName = "colour",
    dpi: Dpi = 200,
    view: ProjectionOptions,
    surroundings: SourceOptions,
) -> None:
    """Size the smallest overhang, fins or hood that shades a window when it is wanted.

    With --weather and no --shade, it shades the overheated period and keeps the underheated
    period's sun. Where no device can do all that, it says why and gives the best compromise.

    \b
    Examples:
      sunpath design --lat 30.3 --width 1.5 --height 1.2 --orientation S \\
          --shade "21 Apr - 21 Aug 9:00-15:00" --sun "December 10:00-14:00" -o proof.pdf
      sunpath design --weather site.epw --width 1.8 --height 1.2 --orientation 20 \\
          --device overhang --max-depth 1.0 --drawing overhang.pdf
      sunpath design --lat 28S --width 1.5 --height 1.2 --orientation 20 \\
          --shade "23 Sep - 20 Mar 8:00-16:00" --trade-off curve.png
    """
    from sunpath.analysis.sizing.brief import ShadingBrief
    from sunpath.cli.design_figures import design_figures, print_design
    from sunpath.cli.device_specs import parse_shares
    from sunpath.formats.output import write_whole
    from sunpath.formats.sources import combine
    from sunpath.formats.surfaces import obj_text
    from sunpath.sun.dates import DEFAULT_YEAR

    window = opening.build(needs.orientation, tilt=needs.tilt)
    if files.output is None:
        refuse_unused(view, "a chart: add -o FILE")
    projection, shares = view.make(window.orientation), parse_shares(terms.shaded)
    if len(shares) != 1:
        raise InputError(f"--shaded takes one percentage, such as 90, not {terms.shaded!r}")
    gaps = {
        "gap": opening.length("--gap", terms.gap),
        "fin_gap": opening.length("--fin-gap", terms.fin_gap),
    }
    limit = None if terms.max_depth is None else opening.length("--max-depth", terms.max_depth)
    weather = climate.read(place)
    site = place.site() if weather is None else weather.site
    comfort = climate.periods(weather) if weather is not None and needs.use_weather() else None
    if comfort is None:
        limits = ("comfort", "balance_point", "overheated_above", "underheated_below")
        refuse_unused(climate, "--shade overheated or --sun underheated", *limits)
    shade, sun = needs.periods(comfort)
    if files.funnel and sun is None:
        raise InputError('--funnel needs the wanted sun, such as --sun "21 Dec 9:00-15:00"')
    sources = surroundings.load(site)
    files.check()

    brief = ShadingBrief(
        site,
        window,
        shade,
        sun=sun,
        mask=combine(sources) if sources else None,
        max_incidence=needs.max_incidence,
        least_altitude=needs.least_altitude,
        year=DEFAULT_YEAR if needs.year is None else needs.year,
    )
    design = brief.size(
        terms.device,
        shaded=shares[0],
        vsa=terms.vsa,
        max_depth=limit,
        shade_weight=terms.shade_weight,
        **gaps,
    )
    funnel, least = _funnel_and_shade(design, files)
    surfaces = [surface for surface in (funnel, least, design.surface()) if surface]
    contents: dict[Path, bytes | str] = {files.obj: obj_text(surfaces)} if files.obj else {}
    drawings: dict[Path, Drawing] = {}
    if files.output:
        from sunpath.charts.windows.design import draw_design

        drawings[files.output] = draw_design(design, projection, title=title, theme=theme)
    if files.drawing:
        from sunpath.charts.windows.drawing import draw_window

        drawings[files.drawing] = draw_window(design.window, title=title, theme=theme)
    if files.funnel:
        from sunpath.charts.windows.surfaces import draw_surfaces

        drawings[files.funnel] = draw_surfaces(surfaces, theme=theme)
    if files.trade_off:
        from sunpath.charts.windows.trade_off import checked_points, draw_trade_off
        from sunpath.cli.design_figures import trade_off_csv

        if files.trade_off.suffix.lower() == ".csv":
            contents[files.trade_off] = trade_off_csv(checked_points(brief, **gaps), window.units)
        else:
            curve = draw_trade_off(brief, gap=gaps["gap"], fin_gap=gaps["fin_gap"], theme=theme)
            drawings[files.trade_off] = curve
    contents |= {path: each.render(path.suffix[1:], dpi=dpi) for path, each in drawings.items()}
    for path, content in contents.items():
        remark(f"wrote {write_whole(path, content)}")
    figures = design_figures(design, gaps["gap"], least)
    if as_json:
        print_json(figures)
    else:
        print_design(design, figures)


def _funnel_and_shade(
    design: "ShadeDesign", files: Files
) -> "tuple[Surface | None, Surface | None]":
    """The winter funnel and the minimum shade, as far as they are asked for and exist."""
    if not (files.funnel or (files.obj and design.sun_kept is not None)):
        return None, None
    funnel = design.brief.winter_funnel()
    try:
        return funnel, design.brief.minimum_shade()
    except InputError as error:
        warn(str(error))
        return funnel, None
