"""The flags of `sunpath access` that choose what is printed and written."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from sunpath.checks import choice
from sunpath.cli.access_options import flag
from sunpath.cli.chart_options import Dpi
from sunpath.cli.options import Json, ThemeName, refuse_unused
from sunpath.cli.printing import remark
from sunpath.errors import InputError
from sunpath.formats.output import check_output, write_whole

PICTURES = ("png", "svg", "pdf", "dxf")


@dataclass
class OutputOptions:
    """What is printed and written."""

    table: Annotated[
        list[str] | None,
        flag(
            "--table",
            "NAME",
            "Only this table: summary, rules, months, intervals, obstructions, radiation, gain, "
            "days (every day) or hours (shading factors). May be repeated.",
        ),
    ] = None
    as_json: Json = False
    as_csv: Annotated[bool, Option("--csv", help="Print the tables as CSV.")] = False
    output: Annotated[
        list[Path] | None,
        Option(
            "--output",
            "-o",
            metavar="FILE",
            help="A figure (.png, .svg, .pdf, .dxf) or numbers (.csv, .json). May be repeated.",
        ),
    ] = None
    figure: Annotated[
        list[str] | None,
        flag(
            "--figure",
            "NAME",
            "What each figure shows, in turn: chart (the default), hours, months, waldram, "
            "pathfinder or energy.",
        ),
    ] = None
    projection: Annotated[
        str | None, flag("--projection", "NAME", "For the chart, pathfinder and energy figures.")
    ] = None
    title: Annotated[str | None, flag("--title", "TEXT", "The figures' heading.")] = None
    theme: ThemeName = "colour"
    dpi: Dpi = 200
    charts: Annotated[
        Path | None, flag("--charts", "FOLDER", "With --points, draw each point's figures here.")
    ] = None
    chart_format: Annotated[
        str, flag("--chart-format", "NAME", "For --charts: png, svg, pdf or dxf.")
    ] = "png"

    def files(self, *kinds: str) -> list[Path]:
        """The outputs of these kinds."""
        return [path for path in self.output or () if path.suffix.lower()[1:] in kinds]

    def check(self, many: bool) -> None:
        """Refuse what cannot be done, before any work is."""
        if self.as_json and self.as_csv:
            raise InputError("give --json or --csv, but not both")
        targets = [check_output(path).resolve() for path in self.output or ()]
        for path in self.output or ():
            if path not in self.files("csv", "json", *PICTURES):
                raise InputError(f"{path}: end the name in .csv, .json, .png, .svg, .pdf or .dxf")
            if targets.count(path.resolve()) > 1:
                raise InputError(f"{path}: is named twice as an output")
        pictures = self.files(*PICTURES)
        if not pictures:
            refuse_unused(self, "a figure: add -o FILE.png", "title")
        if self.charts is None:
            refuse_unused(self, "--charts FOLDER", "chart_format")
            if not pictures:
                refuse_unused(self, "a figure: add -o FILE.png", "projection", "dpi")
        if many and (pictures or self.table or (self.figure and self.charts is None)):
            raise InputError("--points gives one table; for each point's figures, add --charts DIR")
        if not many and self.charts is not None:
            raise InputError("--charts needs --points; for one point, give -o chart.png")
        if not many and len(self.figure or ["chart"] * len(pictures[:1])) != len(pictures):
            raise InputError("give one -o FILE ending in .png, .svg or .pdf for each --figure")

    def drawing(self) -> dict[str, Any]:
        """The checked kinds of figure, and the options of `draw_access`."""
        from sunpath.charts.access.figures import KINDS
        from sunpath.charts.theme import get_theme
        from sunpath.projections.names import make_projection

        return {
            "kinds": [choice("--figure", kind, KINDS) for kind in self.figure or ["chart"]],
            "theme": get_theme(self.theme),
            "projection": None if self.projection is None else make_projection(self.projection),
        }

    def write(self, contents: dict[Path, str | bytes]) -> None:
        """Write files that are all ready."""
        for path, content in contents.items():
            remark(f"wrote {write_whole(path, content)}")
