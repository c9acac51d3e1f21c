"""The title, legend and caption, and fitting them and the sky into one Axes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.legend import Legend
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, Bbox

from sunpath.charts.fonts import text_width, wrap
from sunpath.charts.theme import Theme
from sunpath.projections.sheet import Sheet
from sunpath.sky.directions import Floats

POINTS_PER_MM = 72 / 25.4
_EDGE = 7.0  # Points of blank paper round everything.
_LEADING = 1.3
_TITLE, _LEGEND, _CAPTION = 1.5, 0.92, 0.85  # Type sizes, relative to the theme's.
_HANDLE = 2.4  # A legend sample's length, in type sizes.
_FULL_SIZE_WIDTH = 330.0  # Points. Labels shrink on a sky narrower than this.


class Page:
    """Everything lies inside the Axes' own box, so that a chart never spills onto a neighbour.

    Args:
        width: The sky's printed width in millimetres, or None to fill the Axes.
        own_figure: Whether the figure may be resized to fit.
    """

    def __init__(
        self, ax: Axes, sheet: Sheet, theme: Theme, width: float | None, own_figure: bool
    ) -> None:
        self._ax, self._sheet, self._theme = ax, sheet, theme
        self._width, self._own_figure = width, own_figure
        self.title, self.notes = "", list[str]()
        self.keys: list[tuple[Any, str]] = []
        self.show_legend = self.show_caption = True
        self.side_room = 0.0  # What labels outside the frame would like, in points.
        self.margin = np.zeros(2)
        self._legend: Legend | None = None
        self._legend_made: object = None
        self.title_text = self._text("title", _TITLE, va="top", fontweight="bold")
        self.caption_text = self._text("caption", _CAPTION, va="top", color=theme.muted)

    def _text(self, name: str, scale: float, **style: Any) -> Text:
        options = self._theme.text(scale, ha="center", linespacing=_LEADING, **style)
        return self._ax.text(0, 0, "", gid=name, clip_on=False, in_layout=False, **options)

    def shrink(self, sky_width: float) -> float:
        """The size of labels on a sky of this many points, relative to the usual."""
        return float(np.clip(sky_width / _FULL_SIZE_WIDTH, 0.75, 1.0))

    def _margin(self, sky_width: float) -> Floats:
        size = self._theme.font_size * self.shrink(sky_width)
        roomy = sky_width > 3.4 * self.side_room
        return np.array(
            [
                max(3.2 * size, self.side_room * self.shrink(sky_width) * roomy),
                (3 if self.side_room else 2) * size,
            ]
        )

    def fit(self) -> Floats:
        """Lay everything out, and return the size in points that it takes."""
        left, bottom, right, top = self._sheet.bounds
        shape = (top - bottom) * self._sheet.stretch / (right - left)
        room = self.room()
        if self._width is None:
            self.margin = self._margin(min(room[0] - 2 * self.side_room, room[1] * 0.8 / shape))
            block = max(room[0] - 2 * _EDGE, 40)
        else:
            sky = self._width * POINTS_PER_MM
            self.margin = self._margin(sky)
            block = sky + 2 * self.margin[0]
        above = self._fill(self.title_text, self.title, block)
        legend = self._fill_legend(block)
        caption = " · ".join(self.notes) if self.show_caption else ""
        below = legend + self._fill(self.caption_text, caption, block)
        if self._width is None:
            tall = room[1] - 2 * _EDGE - above - below - 2 * self.margin[1]
            sky = max(min(block - 2 * self.margin[0], tall / shape), 10)
        needed = np.array([block, above + sky * shape + 2 * self.margin[1] + below]) + 2 * _EDGE
        figure: Any = self._ax.get_figure(root=True)
        if self._own_figure and np.abs(needed - room).max() > 1e-6:
            figure.set_size_inches(needed / 72, forward=False)
            room = needed
        scale = np.array([1, self._sheet.stretch]) * sky / (right - left)
        middle = (left + right) / 2
        foot = bottom - (self.margin[1] + below + _EDGE + (room[1] - needed[1]) / 2) / scale[1]
        self._ax.set_xlim(middle - room[0] / 2 / scale[0], middle + room[0] / 2 / scale[0])
        self._ax.set_ylim(foot, foot + room[1] / scale[1])
        self.title_text.set_position((middle, top + (self.margin[1] + above) / scale[1]))
        under = bottom - self.margin[1] / scale[1]
        self.caption_text.set_position((middle, under - (legend + 3) / scale[1]))
        if self._legend is not None:
            anchor = Affine2D().translate(middle, under) + self._ax.transData
            self._legend.set_bbox_to_anchor(Bbox([[0, 0], [0, 0]]), anchor)
        return np.asarray(needed)

    def room(self) -> Floats:
        """The Axes' size in points."""
        return np.multiply(self._ax.bbox.size, 72 / self._ax.figure.dpi)

    def _fill(self, artist: Text, words: str, width: float) -> float:
        """Set wrapped text, and return the height that it takes."""
        size, bold = float(artist.get_fontsize()), artist.get_fontweight() == "bold"
        lines: list[str] = []
        for clause in words.split(" · ") if words else ():
            joined = f"{lines[-1]} · {clause}" if lines else ""
            if lines and text_width(joined, self._theme.font, size, bold=bold) < width * 0.96:
                lines[-1] = joined
            else:
                lines += wrap(clause, width * 0.96, self._theme.font, size, bold=bold).split("\n")
        artist.set_text("\n".join(lines))
        return len(lines) * size * _LEADING * 1.08 + 3 if lines else 0.0

    def _fill_legend(self, width: float) -> float:
        """Make the legend, in as many columns as fit, and return the height that it takes."""
        keys = self.keys if self.show_legend else []
        size = self._theme.font_size * _LEGEND
        sample = size * (_HANDLE + 0.6 + 1.6)
        names = [wrap(name, width * 0.96 - sample, self._theme.font, size) for _, name in keys]
        widths = [text_width(name, self._theme.font, size) * 1.03 + sample for name in names]
        columns = next(
            (n for n in range(len(keys), 1, -1) if sum(map(max, _split(widths, n))) <= width), 1
        )
        rows = -(-len(keys) // columns)
        columns = -(-len(keys) // rows) if rows else 1
        if (made := (names, columns)) != self._legend_made:
            self._legend_made = made
            self._make_legend([handle for handle, _ in keys], names, columns, size)
        heights = [size * (1.55 + _LEADING * name.count("\n")) for name in names]
        return float(max(map(sum, _split(heights, columns)))) + 4 if keys else 0.0

    def _make_legend(
        self, handles: Sequence[Artist], names: list[str], columns: int, size: float
    ) -> None:
        if self._legend is not None:
            self._legend.set_visible(False)
            self._legend.remove()
        self._legend = None
        if names:
            self._legend = self._ax.legend(
                handles,
                ["x"] * len(names),
                loc="upper center",
                ncols=columns,
                frameon=False,
                fontsize=size,
                handlelength=_HANDLE,
                handleheight=1.0,
                handletextpad=0.6,
                columnspacing=1.6,
                labelspacing=0.4,
                borderpad=0,
                borderaxespad=0.2,
            )
            self._legend.set(gid="legend", in_layout=False)
            for text, name in zip(self._legend.get_texts(), names, strict=True):
                text.set(text=name, **self._theme.text(_LEGEND))


def _split(values: list[float], parts: int) -> list[Floats]:
    """Values dealt into columns as a matplotlib legend deals them."""
    return np.array_split(np.array(values), parts)
