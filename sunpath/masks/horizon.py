"""A skyline: one altitude for each azimuth."""

from itertools import groupby

import numpy as np
import shapely
from numpy.typing import ArrayLike

from sunpath.checks import choice
from sunpath.errors import InputError
from sunpath.masks.mask import Mask
from sunpath.masks.obstruction import Obstruction
from sunpath.sky import disc
from sunpath.sky.directions import EDGE_STEP, Floats, angle_arrays, steps, wrap_360

EDGES = ("linear", "arc")

# A gap was not surveyed if it is this wide, and this many times as wide as any other.
_LEAST_GAP = 100.0
_GAP_RATIO = 1.5
_BEYOND_RIM = 1.01
_NARROWEST_CURVE = 0.1  # Degrees of azimuth within which even a steep edge is as good as a chord.


class Horizon:
    """A skyline, as altitudes in degrees at azimuths clockwise from true north.

    Points may come in any order. Two at one azimuth make a vertical step, the line runs on
    across north, and altitudes below 0 block nothing.

    Args:
        azimuth: The points' azimuths.
        altitude: Their altitudes, -90 to 90.
        edges: "linear" joins points evenly in azimuth and altitude, as horizon files mean them.
            "arc" joins them as straight roof edges, which bulge above that line.
        closed: Whether the line goes all the way round. If False, the widest gap between points
            is open sky. By default that is so when the gap is 100° or more and half as wide
            again as any other, unless an azimuth is given again a full turn later.
        name: What to call its mask.

    Attributes:
        azimuth: Azimuths in rising order, from 0 to under 360.
        altitude: The altitude at each.
        gap: The azimuths between which, clockwise, nothing was surveyed, or None.
        format: For a horizon from a file, the format that was recognised.
        convention: For a horizon from a file, where that file's azimuths start.
        description: One line on what was read, and how.
    """

    def __init__(
        self,
        *,
        azimuth: ArrayLike,
        altitude: ArrayLike,
        edges: str = "linear",
        closed: bool | None = None,
        name: str = "Horizon",
    ) -> None:
        altitudes, azimuths = map(np.atleast_1d, angle_arrays(altitude, azimuth))
        if azimuths.ndim != 1 or not azimuths.size or not np.isfinite(altitudes + azimuths).all():
            raise InputError("a horizon needs one or more points, each with two finite angles")
        self.name = name
        self.edges = choice("edges", edges, EDGES)
        self.azimuth, self.altitude = _clockwise(azimuths.round(9), altitudes)
        self.azimuth.flags.writeable = self.altitude.flags.writeable = False
        widths = np.diff(self.azimuth, append=self.azimuth[0] + 360)
        widest = int(np.argmax(widths))
        if closed is None:
            others = np.delete(widths, widest).max(initial=0)
            full_turn = np.ptp(azimuths) > 360 - 1e-6
            closed = bool(
                full_turn or not others or widths[widest] < max(_LEAST_GAP, _GAP_RATIO * others)
            )
        self._gap_after = None if closed else widest
        self.gap: tuple[float, float] | None = None
        if not closed:
            self.gap = float(self.azimuth[widest]), float(np.roll(self.azimuth, -1)[widest])
        self.format = ""
        self.convention = "north"
        self.description = f"{len(self.azimuth)} points"

    def altitude_at(self, azimuth: ArrayLike) -> Floats:
        """The skyline's altitude at any azimuths; 0 where it was not surveyed."""
        return _interpolate(*self._loop(), np.asarray(azimuth, dtype=float), self.edges)

    def mask(self, *, edges: str | None = None) -> Mask:
        """The sky below the skyline. `edges` overrides the horizon's own."""
        kind = self.edges if edges is None else choice("edges", edges, EDGES)
        azimuth, altitude = _densify(*self._loop(), kind)
        # Where nothing is blocked the line leaves the disc, so that no sliver lines the rim.
        low = altitude <= 0
        outside = np.flatnonzero(low[:-1] & low[1:])
        points = np.column_stack(disc.angles_to_disc(np.maximum(altitude, 0), azimuth))
        detours = np.stack([points[outside], points[outside + 1]], axis=1) * _BEYOND_RIM
        line = np.insert(points, np.repeat(outside + 1, 2), detours.reshape(-1, 2), axis=0)
        inner = np.flatnonzero(low[1:-1] & low[:-2] & low[2:]) + 1
        line = np.delete(line, inner + 2 * np.searchsorted(outside, inner), axis=0)
        sky = disc.tidy(shapely.Polygon(line.round(14)))
        # This is valid and inside the disc already; checking again costs four times as much.
        parts = disc.polygons(disc.HEMISPHERE.difference(sky))
        if not parts:
            return Mask(name=self.name)
        region = parts[0] if len(parts) == 1 else shapely.MultiPolygon(parts)
        return Mask._assemble(region, [[Obstruction(self.name, region)]], name=self.name)

    def _loop(self) -> tuple[Floats, Floats]:
        """The points over one full turn, with any gap brought down to the horizon."""
        azimuth = np.append(self.azimuth, self.azimuth[0] + 360)
        altitude = np.append(self.altitude, self.altitude[0])
        if (index := self._gap_after) is not None:
            azimuth = np.insert(azimuth, index + 1, azimuth[index : index + 2])
            altitude = np.insert(altitude, index + 1, [0.0, 0.0])
        return azimuth, altitude

    def __repr__(self) -> str:
        return f"<Horizon {self.name!r}: {self.description}>"


def _clockwise(azimuth: Floats, altitude: Floats) -> tuple[Floats, Floats]:
    """Points by rising azimuth, with each vertical step's two ends in the order they are met."""
    change = np.diff(azimuth)
    sweeps = {
        way: np.where(way * change == 360, 360, wrap_360((way * change).round(9))).sum()
        for way in (1, -1)
    }
    way = (
        1
        if (change >= 0).all()
        else -1
        if (change <= 0).all()
        else min(sweeps, key=sweeps.__getitem__)
    )
    if sweeps[way] <= 360 + 1e-6:
        azimuth, altitude = azimuth[::way], altitude[::way]
        change = np.diff(azimuth)
        turned = np.cumsum(np.where(change == 360, 360, wrap_360(change.round(9))))
        along = (wrap_360(azimuth[0]) + np.append(0, turned)).round(6)
        wrapped = wrap_360(azimuth).round(9)
        order = np.lexsort((along < 360, wrapped))
        return wrapped[order], altitude[order]
    wrapped = wrap_360(azimuth).round(9)
    order = np.lexsort((altitude, wrapped))
    return wrapped[order], _orient_steps(wrapped[order], altitude[order])


def _orient_steps(azimuth: Floats, altitude: Floats) -> Floats:
    """With no order to go by, turn each step so that its ends lie nearest their neighbours."""
    pairs = groupby(zip(azimuth, altitude, strict=True), key=lambda point: point[0])
    groups = [[point[1] for point in points] for _, points in pairs]
    start = min(range(len(groups)), key=lambda index: len(groups[index]))
    for offset in range(1, len(groups) + 1):
        index = (start + offset) % len(groups)
        group, before, after = (
            groups[index],
            groups[index - 1][-1],
            groups[(index + 1) % len(groups)],
        )
        rising, falling = (
            (first - before) ** 2 + min((last - after[0]) ** 2, (last - after[-1]) ** 2)
            for first, last in ((group[0], group[-1]), (group[-1], group[0]))
        )
        if falling < rising:
            group.reverse()
    return np.array([height for group in groups for height in group])


def _interpolate(azimuth: Floats, altitude: Floats, at: Floats, edges: str) -> Floats:
    at = azimuth[0] + wrap_360(at - azimuth[0])
    index = np.clip(np.searchsorted(azimuth, at, side="right") - 1, 0, len(azimuth) - 2)
    span = azimuth[index + 1] - azimuth[index]
    share = (at - azimuth[index]) / np.where(span > 0, span, 1)
    first, last = altitude[index], altitude[index + 1]
    linear = first + share * (last - first)
    if edges == "linear":
        return np.asarray(linear)
    # Along a straight edge, tan(altitude) is a sinusoid of azimuth. None spans 180° or more.
    straight = (span > 0) & (span < 180)
    turn = np.radians(np.where(straight, span, 1))
    slope = np.tan(np.radians(first)) * np.sin((1 - share) * turn)
    slope = slope + np.tan(np.radians(last)) * np.sin(share * turn)
    return np.asarray(np.where(straight, np.degrees(np.arctan2(slope, np.sin(turn))), linear))


def _densify(azimuth: Floats, altitude: Floats, edges: str) -> tuple[Floats, Floats]:
    """The loop with points close enough to join by chords, and one where it crosses 0."""
    span, rise = np.diff(azimuth), np.abs(np.diff(altitude))
    wide = np.flatnonzero((span > EDGE_STEP) | ((span > _NARROWEST_CURVE) & (rise > 1)))
    extra = [
        steps(azimuth[i], azimuth[i + 1], min(EDGE_STEP, span[i] / max(rise[i], 1e-9)))[1:-1]
        for i in wide
    ]
    added = np.concatenate([np.empty(0), *extra])
    place = np.searchsorted(azimuth, added)
    altitude = np.insert(altitude, place, _interpolate(azimuth, altitude, added, edges))
    azimuth = np.insert(azimuth, place, added)
    cross = np.flatnonzero(altitude[:-1] * altitude[1:] < 0)
    share = altitude[cross] / (altitude[cross] - altitude[cross + 1])
    at_zero = azimuth[cross] + share * (azimuth[cross + 1] - azimuth[cross])
    return np.insert(azimuth, cross + 1, at_zero), np.insert(altitude, cross + 1, 0.0)
