"""A window's shading masks on a sun-path chart."""

from collections.abc import Iterable

from matplotlib.colors import to_rgba
from matplotlib.patches import Patch

from sunpath import checks
from sunpath.charts.chart import Chart
from sunpath.errors import InputError
from sunpath.masks.window import Window
from sunpath.masks.wording import describe_window

MOST_GRADES = 20


def draw_shading_on(
    chart: Chart, window: Window, *, shaded: float | Iterable[float] = (0.25, 0.5, 0.75, 1.0)
) -> Chart:
    """Grade a chart's sky by the share of a window that is shaded, and return the chart.

    Each share in `shaded` (above 0, up to 1) is one step of tone. The sky behind the wall is drawn
    too, and sun paths are faint where no sun reaches the glass.
    """
    given = shaded if isinstance(shaded, Iterable) else [shaded]
    shares = sorted({checks.number("shaded", share) for share in given})
    if not 1 <= len(shares) <= MOST_GRADES:
        raise InputError(f"give 1 to {MOST_GRADES} shaded shares, not {len(shares)}")
    masks = [window.mask(share) for share in shares]
    colour, beneath, keys = chart.theme.cool, 0.0, []
    # Without hue, the lightest grade must be darker than the sky behind the wall.
    strongest, power = (0.8, 0.9) if chart.theme.colormap == "gray" else (0.5, 1.3)
    for share, mask in zip(shares, masks, strict=True):
        # The masks nest, so each adds just enough tone to those beneath it.
        tone = strongest * share**power
        if not mask.region.is_empty:
            alpha = 1 - (1 - tone) / (1 - beneath)
            edge = chart.mask(mask, "", color=colour, alpha=alpha, blocks=share == 1)[-1]
            edge.set(linewidth=(width := 1.1 if share == 1 else 0.45))
            label = "Fully shaded" if share == 1 else f"At least {100 * share:.3g}% shaded"
            keys.append((Patch(fc=to_rgba(colour, tone), ec=colour, lw=width), label))
        beneath = tone
    for handle, label in reversed(keys):
        chart.key(handle, label)
    chart.behind_wall(window.orientation, tilt=window.tilt)
    chart.note(describe_window(window))
    if empty := [share for share, mask in zip(shares, masks, strict=True) if mask.region.is_empty]:
        chart.note("never fully shaded" if empty[0] == 1 else f"never {100 * empty[0]:.3g}% shaded")
    return chart
