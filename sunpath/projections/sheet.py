"""Curves and regions of sky laid on a projection's plane: clipped, split at seams, and smooth."""

from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
import shapely

from sunpath.errors import InputError
from sunpath.projections.base import Projection
from sunpath.sky import disc
from sunpath.sky.directions import Bools, Floats, normalised, to_angles

_SMOOTHNESS = 3e-5  # The most that a drawn chord strays from its curve, as a share of the width.
_LONGEST = 0.02  # The longest chord, likewise.
_JUMP = 1e-3  # A step this long on paper, over no angle at all, crosses a seam.
_LEAST_ANGLE = 2e-7  # Radians.
_SPLIT = np.linspace(0, 1, 9)[1:-1]


class Stroke(NamedTuple):
    """An unbroken piece of a curve: its chart points, and the direction of each."""

    xy: Floats
    vectors: Floats


class Sheet:
    """A projection's plane. It needs only `forward`, so it serves users' projections too."""

    def __init__(self, projection: Projection) -> None:
        self.projection = projection
        self.stretch = projection._stretch()
        self.domain = projection._domain()
        rim = self.project(disc.from_disc(shapely.get_coordinates(self.domain)))
        if not np.isfinite(rim).all() or np.abs(rim).max() > 1e3 * np.abs(self._middle_sky()).max():
            raise InputError(
                f"{type(projection).__name__} runs off to infinity: set its least_altitude above 0"
            )
        self.width = float(np.ptp(rim[:, 0]))

    def _middle_sky(self) -> Floats:
        inner = self.domain.buffer(-0.02)
        return self.project(disc.from_disc(shapely.get_coordinates(inner)))

    @cached_property
    def outline(self) -> Any:
        """The chart's frame, as a shapely polygon."""
        return self.region(disc.HEMISPHERE).simplify(self.width * _SMOOTHNESS / 3)

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """Left, bottom, right and top of the frame."""
        left, bottom, right, top = self.outline.bounds
        return left, bottom, right, top

    def project(self, vectors: Floats) -> Floats:
        """Chart points (..., 2) of unit vectors."""
        return self._look(vectors)[0]

    def shown(self, vectors: Floats) -> Bools:
        """Which unit vectors are on the chart."""
        return self._look(vectors)[1]

    def _look(self, vectors: Floats) -> tuple[Floats, Bools]:
        altitude, azimuth = to_angles(vectors)
        # Rounding keeps a line that runs along a seam on one side of it.
        azimuth = np.round(azimuth, 8) % 360
        with np.errstate(all="ignore"):
            xy = np.stack(self.projection.forward(altitude, azimuth), axis=-1).astype(float)
        return xy, self.projection._shows(altitude, azimuth) & np.isfinite(xy).all(axis=-1)

    def _apart(self, first: Floats, second: Floats) -> Floats:
        """Distances on paper, as shares of the chart's width."""
        with np.errstate(invalid="ignore"):
            change = first - second
        return np.asarray(np.hypot(change[:, 0], change[:, 1] * self.stretch) / self.width)

    def _allowance(self, vectors: Floats, xy: Floats) -> Floats:
        """How far a mask's edge may stray: less where the projection crowds altitudes together."""
        raised = self.project(normalised(vectors + np.array([0, 0, np.radians(0.03)])))
        crowded = np.maximum(self._apart(raised, xy), 1e-8)
        return np.where(vectors[:, 2] < 0.5, np.fmin(crowded, _SMOOTHNESS), _SMOOTHNESS)

    def _refine(self, vectors: Floats, *, clip: bool) -> tuple[Floats, Floats, Bools]:
        """Add points where a chord would stray from its curve, or cross the frame or a seam."""
        xy, shown = self._look(vectors)
        pending = np.arange(len(vectors) - 1)
        while len(pending):
            start, end = vectors[pending], vectors[pending + 1]
            halfway = normalised(start + end)
            middle, middle_shown = self._look(halfway)
            allowed = _SMOOTHNESS if clip else self._allowance(halfway, middle)
            with np.errstate(invalid="ignore"):
                rough = self._apart(middle, (xy[pending] + xy[pending + 1]) / 2) > allowed
            rough |= self._apart(xy[pending], xy[pending + 1]) > _LONGEST
            if clip:
                rough = np.where(shown[pending] | middle_shown, rough, False)
                rough |= shown[pending] != shown[pending + 1]
            rough &= np.linalg.norm(end - start, axis=-1) > _LEAST_ANGLE
            pending = pending[rough]
            if not len(pending):
                break
            added = start[rough, None] + _SPLIT[:, None] * (end - start)[rough, None]
            added = normalised(added.reshape(-1, 3))
            added_xy, added_shown = self._look(added)
            places = np.repeat(pending + 1, len(_SPLIT))
            vectors, xy = np.insert(vectors, places, added, 0), np.insert(xy, places, added_xy, 0)
            shown = np.insert(shown, places, added_shown)
            moved = pending + len(_SPLIT) * np.arange(len(pending))
            pending = (moved[:, None] + np.arange(len(_SPLIT) + 1)).ravel()
        return vectors, xy, shown

    def curves(self, curves: list[Floats]) -> list[list[Stroke]]:
        """The visible strokes of each curve. Its unit vectors should be a degree apart or less."""
        if not curves:
            return []
        # One pass over all the curves, with a gap after each, is much quicker than one for each.
        gap = np.full((1, 3), np.nan)
        joined = np.concatenate([part for curve in curves for part in (curve, gap)])
        ends = np.cumsum([len(curve) + 1 for curve in curves]) - 1
        gaps_before = np.cumsum(np.isnan(joined).any(axis=1))[ends]
        vectors, xy, shown = self._refine(joined, clip=True)
        gaps = np.cumsum(np.isnan(vectors).any(axis=1))
        still = np.linalg.norm(np.diff(vectors, axis=0), axis=-1) <= _LEAST_ANGLE
        linked = shown[:-1] & shown[1:] & ~(still & (self._apart(xy[:-1], xy[1:]) > _JUMP))
        strokes: list[list[Stroke]] = [[] for _ in curves]
        for first, last in runs(linked):
            stroke = Stroke(xy[first : last + 1], vectors[first : last + 1])
            if np.ptp(stroke.vectors, axis=0).max() > 20 * _LEAST_ANGLE:
                strokes[int(np.searchsorted(gaps_before, gaps[first], "right"))].append(stroke)
        return strokes

    def region(self, region: disc.Region) -> Any:
        """The visible part of a region as a shapely MultiPolygon on the chart, holes kept."""
        pieces = []
        for polygon in disc.polygons(shapely.segmentize(region.intersection(self.domain), 0.004)):
            shell, *holes = (self._follow(ring) for ring in shapely.get_rings(polygon))
            pieces.append(shapely.Polygon(shell, holes))
        return shapely.MultiPolygon(pieces)

    def edges(self, region: disc.Region) -> list[Floats]:
        """A region's own boundary on the chart, without the frame or the cut along a seam."""
        if region.is_empty:
            return []
        inside = shapely.line_merge(region.boundary.intersection(self.domain))
        lines = shapely.get_parts(shapely.segmentize(inside, 0.004))
        return [self._follow(line) for line in lines if line.length > 1e-9]

    def _follow(self, line: Any) -> Floats:
        return self._refine(disc.from_disc(shapely.get_coordinates(line)), clip=False)[1]


def runs(flags: Bools) -> list[tuple[int, int]]:
    """Where each run of True starts, and one past where it ends."""
    changes = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return list(zip(changes[::2], changes[1::2], strict=True))


_cached_sheet = lru_cache(maxsize=32)(Sheet)


def sheet_for(projection: Projection) -> Sheet:
    """The projection's sheet. A user's own class may change, so only ours are remembered."""
    ours = type(projection).__module__.startswith("sunpath.projections.")
    return _cached_sheet(projection) if ours else Sheet(projection)
