"""Render fisheye.jpg, a made-up photograph of a courtyard in Cambridge, by casting rays."""

from pathlib import Path

import numpy as np
from PIL import ExifTags, Image

import sunpath as sp

SIZE, CIRCLE, NORTH = (1200, 1000), (600, 500, 480), 25
TAKEN = "2026-04-14 11:20:00"
# Opposite corners in metres east, north and up from the lens, and the wall's colour.
BUILDINGS = [
    ((-22, 11, -2), (9, 22, 11), (168, 104, 78)),
    ((15, -9, -2), (28, 16, 8), (176, 150, 104)),
    ((-27, -24, -2), (-14, -4, 22), (132, 126, 116)),
    ((-10, -40, -2), (16, -30, 9), (150, 98, 80)),
    ((-50, -2, -2), (-38, 12, 7), (160, 136, 100)),
    ((-60, -60, -2), (60, -58, 3), (60, 84, 52)),
    ((50, -60, -2), (52, 60, 4), (60, 84, 52)),
]
TREES = [((10, -13, 7), 4.2), ((-15, 4, 4.5), 2.6)]


def render() -> Image.Image:
    rng = np.random.default_rng(4)
    y, x = np.mgrid[: SIZE[1], : SIZE[0]] + 0.5
    right, up = (x - CIRCLE[0]) / CIRCLE[2], (CIRCLE[1] - y) / CIRCLE[2]
    zenith, azimuth = np.hypot(right, up) * np.pi / 2, np.radians(NORTH) - np.arctan2(right, up)
    level = np.sin(zenith)
    rays = np.stack([level * np.sin(azimuth), level * np.cos(azimuth), np.cos(zenith)], -1)
    sun = sp.Site(52.2, 0.12).sun(TAKEN).vectors.ravel()
    haze = (zenith / (np.pi / 2))[..., None] ** 3
    glow = np.exp((rays @ sun - 1) * 60)[..., None] * 0.6 + (rays @ sun > 0.9995)[..., None]
    colour = (1 - haze) * (92, 148, 226) + haze * (190, 214, 240)
    colour += (255 - colour) * glow.clip(0, 1)
    depth = np.full(zenith.shape, np.inf)
    for low, high, wall in BUILDINGS:
        near, far = np.sort([np.divide(low, rays), np.divide(high, rays)], axis=0)
        reach = near.max(-1)
        hit = (reach > 0) & (reach < far.min(-1)) & (reach < depth)
        points, axis = rays[hit] * reach[hit, None], near[hit].argmax(-1)
        along = np.where(axis == 0, points[:, 1], points[:, 0])
        window = (along % 2.6 < 1.3) & (points[:, 2] % 3 < 1.5) & (points[:, 2] < high[2] - 1)
        lit = 0.62 + 0.45 * (-np.sign(rays[hit][np.arange(len(axis)), axis]) * sun[axis]).clip(0)
        colour[hit] = np.where(window[:, None] & (high[2] > 5), (46, 56, 68), lit[:, None] * wall)
        depth[hit] = reach[hit]
    for centre, radius in TREES:
        clumps = rng.normal(size=(260, 3))
        clumps *= radius * rng.random((260, 1)) ** 0.4 / np.linalg.norm(clumps, axis=1)[:, None]
        trunk = [(0, 0, -drop) for drop in np.arange(0, centre[2] + 1, 0.1)]
        nearby = np.nonzero(rays @ centre > 0.8 * np.linalg.norm(centre))
        beams = rays[nearby]
        for offset in [*trunk, *clumps]:
            place, is_leaf = np.add(centre, offset), not isinstance(offset, tuple)
            reach = beams @ place
            hit = place @ place - reach**2 < (radius * (0.11 if is_leaf else 0.06)) ** 2
            pixels = tuple(index[hit] for index in nearby)
            colour[pixels] = np.multiply((62, 104, 44), rng.uniform(0.6, 1.3)) if is_leaf else 48
    colour[zenith > np.pi / 2] = 0
    return Image.fromarray(colour.clip(0, 255).astype(np.uint8))


if __name__ == "__main__":
    exif = Image.Exif()
    exif.get_ifd(ExifTags.IFD.Exif)[ExifTags.Base.DateTimeOriginal] = TAKEN.replace("-", ":")
    render().save(Path(__file__).with_name("fisheye.jpg"), quality=85, exif=exif)
