"""Where a direction falls in a picture.

Pixels count from the top left corner, x to the right and y down; the first pixel's centre is
(0.5, 0.5). `turn` is the azimuth less that of the picture's top (fisheye) or middle (panorama).
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sunpath.sky.directions import Floats, wrap_180

_Law = Callable[[Floats], Floats]

# Distance from the centre against zenith angle in radians, and its inverse.
LENSES: dict[str, tuple[_Law, _Law]] = {
    "equidistant": (lambda zenith: zenith, lambda radius: radius),
    "equisolid": (lambda zenith: np.sin(zenith / 2), lambda radius: 2 * np.arcsin(radius)),
    "stereographic": (lambda zenith: np.tan(zenith / 2), lambda radius: 2 * np.arctan(radius)),
    "orthographic": (np.sin, np.arcsin),
}


@dataclass(frozen=True)
class Fisheye:
    """A level camera that points up, so that azimuths run anticlockwise."""

    lens: str
    circle: tuple[float, float, float]
    field_of_view: float

    @property
    def _scale(self) -> float:
        return self.circle[2] / float(LENSES[self.lens][0](np.radians([self.field_of_view / 2]))[0])

    def to_pixels(self, altitude: Floats, turn: Floats) -> tuple[Floats, Floats]:
        radius = self._scale * LENSES[self.lens][0](np.radians(90 - altitude))
        around = np.radians(turn)
        return self.circle[0] - radius * np.sin(around), self.circle[1] - radius * np.cos(around)

    def to_angles(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        left, up = self.circle[0] - x, self.circle[1] - y
        with np.errstate(invalid="ignore"):
            zenith = LENSES[self.lens][1](np.hypot(left, up) / self._scale)
        return 90 - np.degrees(zenith), np.degrees(np.arctan2(left, up))

    @property
    def least_altitude(self) -> float:
        return 90 - self.field_of_view / 2

    def inner_altitude(self, margin: float) -> float:
        """The altitude that lies `margin` pixels inside the circle."""
        x, y, radius = self.circle
        return float(self.to_angles(np.array(x), np.array(y - radius + margin))[0])


@dataclass(frozen=True)
class Panorama:
    """An equirectangular picture: azimuth runs evenly to the right, and altitude evenly up."""

    middle: float
    horizon_row: float
    pixels_per_degree: float

    least_altitude = -90.0

    def to_pixels(self, altitude: Floats, turn: Floats) -> tuple[Floats, Floats]:
        x = self.middle + self.pixels_per_degree * wrap_180(turn)
        return x, self.horizon_row - self.pixels_per_degree * altitude

    def to_angles(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        scale = self.pixels_per_degree
        return (self.horizon_row - y) / scale, (x - self.middle) / scale

    def inner_altitude(self, margin: float) -> float:
        return self.least_altitude
