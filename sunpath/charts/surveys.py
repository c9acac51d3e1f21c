"""Surveys of every kind on one chart."""

from collections.abc import Sequence

from sunpath.charts.chart import Chart
from sunpath.charts.obstructions import label_obstructions
from sunpath.charts.photos import add_photo
from sunpath.formats.sources import Source


def draw_sources_on(chart: Chart, sources: Sequence[Source]) -> None:
    """Draw each source's mask, with named parts labelled and the first photo beneath it all."""
    backdrop = next((source for source in sources if source.photo is not None), None)
    for source in sources:
        if source is backdrop and source.photo is not None:
            add_photo(chart, source.photo, mask=source.mask)
        elif source.kind == "horizon" or not _has_named_parts(source):
            chart.mask(source.mask)
        else:
            label_obstructions(chart, source.mask)


def _has_named_parts(source: Source) -> bool:
    return any(part.name not in ("", source.name) for part in source.mask.obstructions)
