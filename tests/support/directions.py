"""Plain 3D geometry that shares no code with the package."""

import numpy as np


def random_sky(count, seed=0):
    """Altitudes and azimuths spread evenly over the sky."""
    random = np.random.default_rng(seed)
    return np.degrees(np.arcsin(random.uniform(0, 1, count))), random.uniform(0, 360, count)


def ray(altitude, azimuth):
    up, around = np.radians(altitude), np.radians(azimuth)
    parts = np.cos(up) * np.sin(around), np.cos(up) * np.cos(around), np.sin(up)
    return np.stack(np.broadcast_arrays(*parts), axis=-1)


def degrees_apart(first, second):
    return np.degrees(2 * np.arcsin(np.linalg.norm(first - second, axis=-1) / 2))


def settled(test, rays, margin=0.05):
    """Which rays get the same answer from `test` as their neighbours `margin` degrees away."""
    across = np.cross(rays, [0.001, 0.002, 1.0])
    across /= np.linalg.norm(across, axis=-1, keepdims=True)
    up = np.cross(rays, across)
    answer, same = test(rays), np.ones(len(rays), dtype=bool)
    for turn in np.radians(np.arange(0, 360, 30)):
        near = rays + np.radians(margin) * (np.cos(turn) * across + np.sin(turn) * up)
        same &= test(near / np.linalg.norm(near, axis=-1, keepdims=True)) == answer
    return same


def hits_hood(rays, orientation, vsa, left, right):
    """Whether rays from a point on a wall meet an endless overhang or an endless fin."""
    out, side = rays @ ray(0, orientation), rays @ ray(0, orientation + 90)
    with np.errstate(divide="ignore", invalid="ignore"):
        height, offset = rays[:, 2] / out, side / out  # Where the ray is, one unit out.
    edges = np.tan(np.radians([vsa, left, right]))
    return (out > 0) & ((height > edges[0]) | (offset < edges[1]) | (offset > edges[2]))


def hits_canopy(rays, west, east, south, north):
    """Whether rays meet a level rectangle one unit overhead."""
    with np.errstate(divide="ignore", invalid="ignore"):
        x, y = rays[:, 0] / rays[:, 2], rays[:, 1] / rays[:, 2]
    return (rays[:, 2] > 0) & (west < x) & (x < east) & (south < y) & (y < north)


def canopy_corners(west, east, south, north):
    """That rectangle's corners, as altitudes and azimuths."""
    x, y = np.array([west, east, east, west]), np.array([south, south, north, north])
    return np.degrees(np.arctan2(1, np.hypot(x, y))), np.degrees(np.arctan2(x, y))
