"""When the sun is at a given place in the sky."""

from datetime import datetime

import numpy as np

from sunpath.sky.directions import angle_between, to_vectors
from sunpath.sun.clock import hours
from sunpath.sun.site import Site

_NEAR = 0.5  # Degrees: the disc's width, and more than the declination changes in a day.


def passes(
    site: Site,
    altitude: float,
    azimuth: float,
    year: int,
    time_basis: str | None = None,
    *,
    refraction: bool = False,
) -> list[datetime]:
    """The minutes of a year at which the sun comes nearest to a direction: two, one or none."""
    east, north, up = target = to_vectors(altitude, azimuth)
    latitude = np.radians(site.latitude)
    hour_angle = np.degrees(np.arctan2(-east, up * np.cos(latitude) - north * np.sin(latitude)))
    days = np.arange(f"{year}-01-01", f"{year + 1}-01-01", dtype="datetime64[D]")
    sun = site.sun(days + hours(12 + hour_angle / 15), time_basis="solar", refraction=refraction)
    apart = angle_between(sun.vectors, target)
    nearest = (apart < _NEAR) & (apart <= np.roll(apart, 1)) & (apart < np.roll(apart, -1))
    readings = site.from_utc(sun.utc[nearest], time_basis) + np.timedelta64(30, "s")
    return list(readings.astype("datetime64[m]").tolist())
