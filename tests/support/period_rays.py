"""Ray tests of a window over a whole period, sharing no geometry with the sizing code."""

from dataclasses import replace

import numpy as np
from matplotlib.path import Path

from tests.support.window_rays import BUILDERS, outline_of

INSET = 2e-4
LENGTHS = ("depth", "gap", "left", "right", "above", "below")


def suns(site, window, first, last, hours, *, minutes=1.0, every=1, basis="solar", keep=None):
    """Rays in the window's frame: every `every`th date, the last, and the solstices."""
    days = np.arange("2026-01-01", "2027-01-01", dtype="datetime64[D]")
    first, last = (np.datetime64(f"2026-{day}") for day in (first, last))
    days = days[(days >= first) ^ (days > last) ^ (first > last)]
    special = np.array([first, last, "2026-06-21", "2026-12-21"], dtype="datetime64[D]")
    days = days[(np.arange(len(days)) % every == 0) | np.isin(days, special)]
    count = round((hours[1] - hours[0]) * 60 / minutes) + 1
    seconds = np.rint(3600 * np.linspace(*hours, count)).astype("timedelta64[s]")
    sun = site.sun((days[:, None] + seconds).ravel(), time_basis=basis)
    return in_frame(window, sun.altitude, sun.azimuth, keep)


def in_frame(window, altitude, azimuth, keep=None):
    alt, turn = np.radians(altitude), np.radians(azimuth - window.orientation)
    level, up, tilt = np.cos(alt) * np.cos(turn), np.sin(alt), np.radians(window.tilt)
    out = level * np.sin(tilt) + up * np.cos(tilt)
    rays = np.column_stack(
        [np.cos(alt) * np.sin(turn), out, up * np.sin(tilt) - level * np.cos(tilt)]
    )
    lit = (altitude > 0) & (out > 1e-6)
    return rays[lit if keep is None else lit & keep(altitude, azimuth, np.degrees(np.arccos(out)))]


def edge_points(window, each=6):
    """Points just inside the glass's edge, where sun first gets in, and its middle."""
    outline = outline_of(window)
    ring = np.linspace(outline, np.roll(outline, -1, axis=0), each, endpoint=False).reshape(-1, 2)
    centre = outline.mean(axis=0)
    return np.insert(np.vstack([centre + (ring - centre) * (1 - INSET), centre]), 1, 0.0, axis=1)


def lit(window, rays, points, *, at_face=False):
    """For each ray and each point, whether the sun gets through there to the glass.

    The points are on the glass or, with `at_face`, in the plane of the wall's outer face.
    """
    points = points * (1, 0, 1) - (0, 0 if at_face else window.reveal, 0)
    result = np.ones((len(rays), len(points)), bool)
    if window.reveal:
        through = (-1 if at_face else 1) * window.reveal * rays / rays[:, 1:2]
        passing = (points + through[:, None])[..., ::2].reshape(-1, 2)
        result &= Path(outline_of(window)).contains_points(passing).reshape(result.shape)
    sill = np.insert(outline_of(window).min(axis=0), 1, 0)
    for device in window.devices:
        for origin, a, b in BUILDERS[device.kind](device, window.width, window.height):
            result &= ~hits(rays, points, origin + sill, a, b)
    return result


def hits(rays, points, origin, a, b, *, triangle=False):
    """Whether rays meet the parallelogram, or triangle, spanned by a and b (Cramer's rule)."""
    offsets, normal = points - origin, np.cross(a, b)
    facing = (rays @ normal)[:, None]
    facing = np.where(facing == 0, 1e-300, facing)
    with np.errstate(over="ignore", invalid="ignore"):
        s, t = rays @ np.cross(offsets, b).T / facing, rays @ np.cross(a, offsets).T / facing
        within = s + t <= 1 if triangle else (s <= 1) & (t <= 1)
    return (s >= 0) & (t >= 0) & within & (facing * (offsets @ normal) < 0)


def with_devices(window, devices):
    return replace(window, devices=(*window.devices, *devices))


def shrunk(device, names=LENGTHS, scale=0.98):
    return replace(device, **{n: scale * getattr(device, n) for n in names if hasattr(device, n)})


def faults(window, devices, hot, cold, points):
    """How many rays get in that should not, and how many wanted ones are lost."""
    shaded, leaks, losses = with_devices(window, devices), 0, 0
    for at_face in (False, True) if window.reveal else (False,):
        before, after = (lit(each, cold, points, at_face=at_face) for each in (window, shaded))
        leaks += int(lit(shaded, hot, points, at_face=at_face).sum())
        losses += int((before & ~after).sum())
    return leaks, losses
