"""What the sun does at a window at one instant."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from sunpath.errors import InputError
from sunpath.masks.mask import Mask
from sunpath.masks.windows.window import Window
from sunpath.sky.directions import azimuth_text
from sunpath.sky.facade import shadow_angles
from sunpath.sun.dates import format_date, format_hour
from sunpath.sun.site import Site, as_site


@dataclass(frozen=True)
class WindowMoment:
    """Angles are in degrees. `state` completes the words "the sun is"."""

    place: str
    when: str
    state: str
    altitude: float
    azimuth: float
    hsa: float
    vsa: float
    incidence: float
    sunlit_fraction: float
    upright: bool = True

    def summary(self) -> str:
        """The sun's position in a sentence."""
        words = f"altitude {self.altitude:.1f}°, azimuth {azimuth_text(self.azimuth, 1)}°"
        if self.state == "on the facade" and not self.upright:
            return f"The sun is in front of the glass: {words}, incidence {self.incidence:.1f}°."
        if self.state == "on the facade":
            words += f", HSA {self.hsa:.1f}°, VSA {self.vsa:.1f}°"
        return f"The sun is {self.state}: {words}."


def window_moment(
    site: Site | float,
    window: Window,
    time: Any,
    *,
    mask: Mask | None = None,
    time_basis: str | None = None,
) -> WindowMoment:
    """The sun at a window at one time. Foliage in `mask` does not hide it."""
    site = as_site(site)
    sun = site.sun(time, time_basis=time_basis)
    if np.size(sun.altitude) != 1:
        raise InputError(f"give one time, not {np.size(sun.altitude)}")
    altitude, azimuth = np.ravel(sun.altitude)[0], np.ravel(sun.azimuth)[0]
    angles = shadow_angles(altitude, azimuth, window.orientation, tilt=window.tilt)
    state, lit = "on the facade", float(window.sunlit_fraction(altitude, azimuth))
    if altitude <= 0:
        state = "below the horizon"
    elif not angles.lit:
        state, lit = "behind the wall", 0.0
    elif mask is not None and mask.opaque.contains(altitude, azimuth):
        state, lit = "hidden by the surroundings", 0.0
    basis = site._basis(time_basis)
    reading = site.from_utc(np.ravel(sun.utc), basis)[0] + np.timedelta64(30, "s")
    local = reading.item()
    when = f"{format_date(local)} at {format_hour(local.hour + local.minute / 60)} {basis} time"
    sun_angles = (altitude, azimuth, angles.hsa, angles.vsa, angles.incidence)
    altitude, azimuth, hsa, vsa, incidence = map(float, sun_angles)
    return WindowMoment(
        str(site), when, state, altitude, azimuth, hsa, vsa, incidence, lit, window.tilt == 90
    )
