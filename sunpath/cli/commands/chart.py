"""`sunpath chart`."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from sunpath.cli.chart_options import ChartOptions, Dpi, Families, Orientation, ProjectionOptions
from sunpath.cli.options import Output, PlaceOptions
from sunpath.cli.printing import remark
from sunpath.cli.source_options import SourceOptions
from sunpath.errors import InputError

if TYPE_CHECKING:
    from sunpath.charts.chart import Chart
    from sunpath.masks.mask import Mask


@dataclass
class FacadeOptions:
    """A facade, and a device on it given by its shadow angles."""

    orientation: Orientation = None
    vsa: Annotated[
        float | None, Option(metavar="DEGREES", help="An overhang's vertical shadow angle.")
    ] = None
    hsa: Annotated[
        tuple[str, str] | None,
        Option(
            metavar="LEFT RIGHT",
            help='Fins\' horizontal shadow angles, such as -40 40, or "none" 40.',
        ),
    ] = None
    protractor: Annotated[bool, Option(help="Lay the protractor on the facade.")] = True
    families: Families = "vsa,hsa"
    mask_style: Annotated[
        str, Option(metavar="STYLE", help="The device's mask: fill, hatch or outline.")
    ] = "fill"

    def device(self) -> "Mask | None":
        """The device's mask, named by its angles."""
        from sunpath.masks.mask import Mask
        from sunpath.masks.shapes import hsa_pair

        if self.vsa is None and self.hsa is None:
            return None
        if self.orientation is None:
            raise InputError(
                "--vsa and --hsa need --orientation, the azimuth that the facade faces"
            )
        hsa = hsa_pair(
            [None if side.lower() == "none" else side for side in self.hsa or ("none",) * 2]
        )
        angles = [] if self.vsa is None else [f"VSA {self.vsa:g}°"]
        if sides := [f"{side:g}°".replace("-", "−") for side in hsa if side is not None]:
            angles.append(f"HSA {' and '.join(sides)}")
        return Mask.from_angles(
            self.orientation, self.vsa, hsa, name=f"Device: {', '.join(angles)}"
        )

    def draw(self, chart: "Chart", device: "Mask | None") -> None:
        """Add the device, the sky behind the wall and the protractor."""
        if device is not None:
            chart.mask(
                device,
                style=self.mask_style,
                color=chart.theme.masks[1],
                hatch=chart.theme.hatches[1],
            )
        if self.orientation is not None:
            chart.behind_wall(self.orientation)
            if self.protractor:
                chart.protractor(self.orientation, families=self.families)


def command(
    place: PlaceOptions,
    output: Output = Path("chart.png"),
    *,
    facade: FacadeOptions,
    view: ProjectionOptions,
    look: ChartOptions,
    time: Annotated[
        list[str] | None,
        Option(
            "--time", metavar="WHEN", help='Mark the sun at "2026-06-21 12:00". May be repeated.'
        ),
    ] = None,
    dpi: Dpi = 200,
    sources: SourceOptions,
) -> None:
    """Draw a sun-path chart, with masks and a protractor.

    \b
    Examples:
      sunpath chart --lat 51.5 -o chart.pdf
      sunpath chart --lat 27.47S --lon 153.03 --orientation 30 --vsa 50 --hsa -40 40 -o hood.png
      sunpath chart --lat 45.2 --horizon horizon.csv --projection cylindrical -o site.svg
      sunpath chart --lat 53.8 --lon -1.55 --time-basis clock --time "2026-06-21 09:00"
    """
    site, device = place.site(), facade.device()
    projection = view.make(facade.orientation)

    from sunpath.charts.chart import Chart
    from sunpath.charts.drawing import figure_format

    figure_format(output)
    surveys = sources.load(site)
    chart = Chart(site, projection, **look.keywords())
    for survey in surveys:
        chart.mask(survey.mask)
    facade.draw(chart, device)
    for instant in time or ():
        chart.sun(instant)
    remark(f"wrote {chart.save(output, dpi=dpi)}")
