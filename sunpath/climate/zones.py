"""A quantity that depends on date and hour, carried onto the sun's band of sky.

Between two solstices the sun passes each direction once, so half a year maps onto the sky
without overlap.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import shapely

from sunpath.climate.hours import Hours
from sunpath.sky import disc
from sunpath.sky.directions import Bools, Floats
from sunpath.sun import textbook
from sunpath.sun.dates import DEFAULT_YEAR
from sunpath.sun.site import Site

Field = Callable[[Floats, Floats], Floats]
"""Values for days of the year and hours of standard time; NaN where there is none."""

# Days of the year: 21 December to 21 June, and on to 21 December.
HALVES = {"dec-jun": (-10, 172), "jun-dec": (172, 355)}

# The grid laps over itself at midnight, so that a polar day's zone has no seam there.
_HOUR_ANGLES = np.arange(-182.0, 183.0)
_SIDES = (shapely.box(-182, -99, 1, 999), shapely.box(-1, -99, 182, 999))
# Deep below the horizon the disc is too stretched for straight edges.
_LOWEST = -4.0


def rows_in_half(hours: Hours, half: str) -> Bools:
    """Which rows belong to a half-year; each belongs to just one."""
    first, last = HALVES[half]
    return np.asarray((hours.day_of_year - first) % 365 < last - first)


class SkyField:
    """A field sampled along the sun's paths of one half-year."""

    def __init__(self, site: Site, half: str, field: Field) -> None:
        first, last = HALVES[half]
        self._latitude = site.latitude
        self._days = np.arange(first, last + 1.0)
        day_of_year = (self._days - 1) % 365 + 1
        midday = Hours(site, Hours.of_year(site, DEFAULT_YEAR).times[12::24])
        index = day_of_year.astype(int) - 1
        # A solstice may fall a day from the 21st, which would fold the band's edge over.
        rising = np.maximum if half == "dec-jun" else np.minimum
        self._declination = rising.accumulate(midday.sun.declination[index])
        hour = (midday.hour - midday.sun.hour_angle / 15)[index, None] + _HOUR_ANGLES / 15
        self._values = field(day_of_year[:, None], hour % 24)
        rise = textbook.sun_vectors(site.latitude, self._declination[:, None], _HOUR_ANGLES)
        self._altitude = np.degrees(np.arcsin(np.clip(rise[..., 2], -1, 1)))
        self._contours = self._generator(self._values)
        self._daytime = self._filled(self._generator(self._altitude), _LOWEST, np.inf)

    @property
    def daytime_values(self) -> Floats:
        """The samples that have a value and the sun up."""
        return np.asarray(self._values[(self._altitude > 0) & ~np.isnan(self._values)])

    def region(self, above: float = -np.inf, up_to: float = np.inf) -> disc.Region:
        """The sky in which the field lies between two values."""
        area = self._filled(self._contours, above, up_to).intersection(self._daytime)
        parts = (part for side in _SIDES for part in disc.polygons(area.intersection(side)))
        return disc.above_horizon(disc.unite(disc.tidy(self._to_disc(part)) for part in parts))

    def lines(self, level: float) -> list[Floats]:
        """Unit vectors along each piece of a contour, above the horizon."""
        curves = shapely.MultiLineString([c for c in self._contours.lines(level) if len(c) > 1])
        curves = curves.intersection(self._daytime).intersection(shapely.box(-180, -99, 180, 999))
        in_sky = shapely.get_parts(self._to_disc(curves).intersection(disc.HEMISPHERE))
        joined = shapely.line_merge(shapely.MultiLineString([c for c in in_sky if c.length > 0]))
        return [disc.from_disc(shapely.get_coordinates(c)) for c in shapely.get_parts(joined)]

    def _generator(self, values: Floats) -> Any:
        from contourpy import contour_generator

        return contour_generator(
            _HOUR_ANGLES, self._days, np.ma.masked_invalid(values), fill_type="OuterOffset"
        )

    @staticmethod
    def _filled(generator: Any, above: float, up_to: float) -> disc.Region:
        shapes = []
        for points, offsets in zip(*generator.filled(above, up_to), strict=True):
            outer, *holes = np.split(points, offsets[1:-1])
            shapes.append(disc.tidy(shapely.Polygon(outer, holes)))
        return disc.unite(shapes)

    def _to_disc(self, shape: Any) -> Any:
        def place(points: Floats) -> Floats:
            declination = np.interp(points[:, 1], self._days, self._declination)
            return disc.to_disc(textbook.sun_vectors(self._latitude, declination, points[:, 0]))

        return shapely.transform(shapely.segmentize(shape, 0.5), place)
