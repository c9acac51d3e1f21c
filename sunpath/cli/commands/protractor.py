"""`sunpath protractor`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from sunpath.cli.chart_options import Diameter, Dpi, Families, Orientation, ProjectionOptions
from sunpath.cli.options import Output, ThemeName
from sunpath.cli.printing import remark


def command(
    view: ProjectionOptions,
    output: Output = Path("protractor.pdf"),
    orientation: Orientation = None,
    families: Families = "vsa,hsa",
    step: Annotated[float, Option(metavar="DEGREES", help="Between curves.")] = 10,
    diameter: Diameter = None,
    theme: ThemeName = "colour",
    dpi: Dpi = 200,
) -> None:
    """Draw the shadow-angle protractor on a transparent sheet.

    It lies exactly over a chart of the same projection and diameter.

    \b
    Examples:
      sunpath protractor --diameter 150 -o protractor.pdf
      sunpath protractor --projection equidistant --families vsa,incidence -o overlay.svg
    """
    from sunpath.charts.protractor_sheet import draw_protractor

    sheet = draw_protractor(
        view.make(orientation),
        orientation=orientation,
        families=families,
        step=step,
        diameter=diameter,
        theme=theme,
    )
    remark(f"wrote {sheet.save(output, dpi=dpi)}")
