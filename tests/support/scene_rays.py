"""Embree rays through scenes, sharing no geometry code with the package."""

import itertools

import numpy as np
import shapely
from embreex.mesh_construction import TriangleMesh
from embreex.rtcore_scene import EmbreeScene


def random_sky(count, seed=0):
    """Altitudes and azimuths spread evenly over the hemisphere."""
    random = np.random.default_rng(seed)
    return np.degrees(np.arcsin(random.random(count))), random.uniform(0, 360, count)


def hits(corners, eye, altitude, azimuth):
    """Whether each ray from `eye` meets one of the triangles."""
    scene = EmbreeScene(robust=True)
    TriangleMesh(scene, np.asarray(corners - np.asarray(eye), np.float32))
    up, around = np.radians(altitude), np.radians(azimuth)
    rays = np.c_[np.cos(up) * np.sin(around), np.cos(up) * np.cos(around), np.sin(up)]
    return scene.run(np.zeros(rays.shape, np.float32), rays.astype(np.float32)) >= 0


def agreement(mask, corners, eye, count=20_000):
    """The share of random directions on which a mask and Embree agree."""
    sky = random_sky(count)
    return np.mean(mask.contains(*sky) == hits(corners, eye, *sky))


def extrude(polygons, heights, bases=0.0):
    """The walls, roofs and undersides of footprints."""
    corners = []
    for polygon, top, base in zip(polygons, *np.broadcast_arrays(heights, bases), strict=True):
        for ring in shapely.get_rings(shapely.get_parts(polygon)):
            points = list(ring.coords)
            for a, b in itertools.pairwise(points):
                corners.append([(*a, base), (*b, base), (*b, top)])
                corners.append([(*a, base), (*b, top), (*a, top)])
        for piece in shapely.constrained_delaunay_triangles(shapely.make_valid(polygon)).geoms:
            flat = piece.exterior.coords[:3]
            corners += [[(*point, level) for point in flat] for level in (base, top)]
    return np.array(corners)


def town(count, seed=0):
    """Made-up blocks, turned and of mixed heights, around an open square at the origin."""
    random = np.random.default_rng(seed)
    side = int(np.ceil(np.sqrt(count + 1)))
    cells = np.stack(np.meshgrid(*[np.arange(side) - side // 2] * 2), axis=-1).reshape(-1, 2)
    centres = 30.0 * cells[cells.any(axis=1)][:count] + random.uniform(-3, 3, (count, 2))
    half = random.uniform(4, 10, (count, 1, 2)) * [[-1, -1], [1, -1], [1, 1], [-1, 1]]
    turned = (half[..., 0] + 1j * half[..., 1]) * np.exp(1j * random.uniform(0, 6, (count, 1)))
    corners = centres[:, None] + np.stack([turned.real, turned.imag], axis=-1)
    return shapely.polygons(corners), np.minimum(random.lognormal(2.6, 0.6, count), 200)
