"""`sunpath teach`."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import sunpath
from sunpath.checks import choice
from sunpath.cli.chart_options import Hsa, bearing_option, hsa_sides
from sunpath.cli.options import PlaceOptions, ThemeName
from sunpath.cli.printing import remark
from sunpath.cli.source_options import SourceOptions
from sunpath.errors import InputError

# Each figure's function and its flags, of which those marked ! are needed.
_FIGURES = {
    "dome": (
        "draw_dome",
        "place mask time time_basis orientation view_altitude view_azimuth dates",
    ),
    "construction": ("draw_construction", "projection altitude"),
    "projections": ("draw_projections", "place mask orientation dates"),
    "declination": ("draw_declination", "year model"),
    "equation-of-time": ("draw_equation_of_time", "year model"),
    "analemma": ("draw_analemma", "year"),
    "day-length": ("draw_day_length", "place year time_basis"),
    "facade-angles": ("draw_facade_angles", "place time! orientation! time_basis"),
    "sundial": (
        "draw_sundial",
        "place peg orientation tilt paper dates hours time_basis half year",
    ),
    "day": ("animate_day", "place mask date! minutes time_basis orientation projection seconds"),
    "year": ("animate_year", "place mask hour days year time_basis orientation projection seconds"),
}


def _text(metavar: str, text: str) -> Any:
    return Option(metavar=metavar, help=text)


@dataclass
class FigureOptions:
    """The flags that only some figures take. None leaves the figure's own default."""

    time: Annotated[str | None, _text("WHEN", 'dome, facade-angles: "21 April 10:00".')] = None
    time_basis: Annotated[str | None, _text("BASIS", "clock, standard or solar.")] = None
    year: Annotated[int | None, _text("YYYY", "The calendar year. The default is 2026.")] = None
    dates: Annotated[
        str | None, _text("SET", 'Date lines: monthly, solstices, or "1 May,1 Nov".')
    ] = None
    orientation: Annotated[
        float | None,
        bearing_option("--orientation", "Which way the house, wall or wall dial faces: 225 or SW."),
    ] = None
    vsa: Annotated[float | None, _text("DEGREES", "Mask an overhang on that wall.")] = None
    hsa: Hsa = None
    view_altitude: Annotated[
        float | None, _text("DEGREES", "dome: look from this high; 0 is an elevation.")
    ] = None
    view_azimuth: Annotated[
        float | None, bearing_option("--view-azimuth", "dome: look from here: 90 or E.")
    ] = None
    projection: Annotated[
        str | None, _text("NAME", "construction, day, year: such as stereographic.")
    ] = None
    altitude: Annotated[float | None, _text("DEGREES", "construction: the sun to trace.")] = None
    peg: Annotated[float | None, _text("MM", "sundial: the peg's height; 20 if left out.")] = None
    tilt: Annotated[float | None, _text("DEGREES", "sundial: 0 is level, 90 a wall.")] = None
    paper: Annotated[str | None, _text("SIZE", "sundial: a5, a4, a3 or letter.")] = None
    hours: Annotated[float | None, _text("STEP", "sundial: hours between hour lines.")] = None
    half: Annotated[str | None, _text("HALF", "sundial: only dec-jun or jun-dec.")] = None
    date: Annotated[str | None, _text("DAY", 'day: the date, such as "21 June".')] = None
    minutes: Annotated[float | None, _text("N", "day: minutes between frames.")] = None
    hour: Annotated[str | None, _text("HH:MM", "year: the time of day; noon if left out.")] = None
    days: Annotated[int | None, _text("N", "year: days between frames.")] = None
    seconds: Annotated[float | None, _text("N", "day, year: how long one loop lasts.")] = None


def command(
    figure: Annotated[str, Argument(metavar="FIGURE", help="One of the names above.")],
    output: Annotated[
        Path,
        Option("--output", "-o", metavar="FILE", help=".png, .svg, .pdf, .dxf; to animate, .gif."),
    ],
    place: PlaceOptions,
    options: FigureOptions,
    sources: SourceOptions,
    theme: ThemeName = "colour",
    dpi: Annotated[float | None, _text("N", "Dots per inch of a PNG or GIF.")] = None,
) -> None:
    """Draw a figure for teaching: the sky dome, a sundial, an animation and more.

    \b
    FIGURE is one of:
      dome              the sky dome, with sun paths, a house, a mask and the sun's angles
      construction      how a projection is made, in section (all nine if none is named)
      projections       one sky in all nine projections
      declination       through the year; --model adds a textbook's formula
      equation-of-time  through the year, with its two causes
      analemma          declination against the equation of time
      day-length        with sunrise and sunset, through the year
      facade-angles     HSA, VSA and incidence on a wall
      sundial           a sundial or sun-peg chart, to print at true scale
      day, year         an animation of the dome, the chart and a shadow

    \b
    Examples:
      sunpath teach dome --lat 52 --time "21 April 10:00" --orientation S -o dome.pdf
      sunpath teach construction --projection stereographic -o construction.pdf
      sunpath teach sundial --lat -34 --peg 25 -o sundial.pdf
      sunpath teach day --lat 52 --date "21 June" -o day.gif
    """
    from sunpath.charts.drawing import figure_format
    from sunpath.charts.teaching.animation import check_gif

    name = choice("the figure", {"sun-peg": "sundial"}.get(figure.lower(), figure), _FIGURES)
    function = _FIGURES[name][0]
    (check_gif if function.startswith("animate") else figure_format)(output)
    given = _arguments(name, place, options, sources)
    saving = {"dpi": dpi, "seconds": given.pop("seconds", None)}
    result = getattr(sunpath, function)(**given, theme=theme)
    result.save(output, **{key: value for key, value in saving.items() if value is not None})
    remark(f"wrote {output}")


def _check_flags(name: str, given: list[str]) -> None:
    """Refuse a flag that the figure would ignore, and ask for one that it needs."""
    flags = _FIGURES[name][1].split()
    takes = {flag.removesuffix("!") for flag in flags}
    takes |= {"lat", "lon", "tz", "model"} if "place" in takes else set()
    takes |= {"vsa", "hsa"} if "mask" in takes else set()
    for flag in given:
        if flag not in takes:
            what = "horizon, scene or photo" if flag == "mask" else f"--{flag.replace('_', '-')}"
            raise InputError(f"the {name} figure takes no {what}")
    for flag in flags:
        if flag.endswith("!") and flag[:-1] not in given:
            raise InputError(f"the {name} figure needs --{flag[:-1]}")


def _arguments(
    name: str, place: PlaceOptions, options: FigureOptions, sources: SourceOptions
) -> dict[str, Any]:
    """The flags as keywords of the figure's function."""
    from sunpath.masks.mask import Mask

    given = {key: value for key, value in asdict(options).items() if value is not None}
    unset = asdict(PlaceOptions())
    placed = [key for key, value in asdict(place).items() if value != unset[key]]
    _check_flags(name, [*given, *placed, *["mask"] * sources.given])
    takes = _FIGURES[name][1].split()
    if "place" in takes:
        given["site"] = place.site()
    elif "model" in takes:
        given["model"] = place.model
    if "mask" in takes:
        facing, vsa, hsa = (given.pop(key, None) for key in ("orientation", "vsa", "hsa"))
        given["mask"] = sources.mask(given["site"])
        if vsa is not None or hsa is not None:
            if facing is None:
                raise InputError("--vsa and --hsa need --orientation, the way the wall faces")
            device = Mask.from_angles(facing, vsa, hsa_sides(hsa), name="Shading device")
            given |= (
                {"mask": given["mask"] | device} if name == "projections" else {"device": device}
            )
        elif name == "projections" and facing is not None:
            raise InputError("the projections figure uses --orientation only with --vsa or --hsa")
        if name != "projections":
            given["building"] = facing
    return given
