"""A year's map at one-minute steps, against Embree casting a ray for each point and daylight hour.

Both run on one core, in CPU time. The map's time includes the sun's positions and all set-up;
Embree's is the casting alone. Run `python benchmarks/maps.py`.
"""

import itertools
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import shapely
from embreex.mesh_construction import TriangleMesh
from embreex.rtcore_scene import EmbreeScene
from measure import best_time, report

import sunpath as sp
from sunpath.masks.scene import contents_of

sys.path.insert(0, str(Path(__file__).parent.parent))
from tests.support.scene_rays import town

FOOTPRINTS, HEIGHTS = town(10_000)
REACH = 1400
# Each run has a site of its own, so that no year of sun is reused.
SITES = (sp.Site(52 + step / 1e4, -1, "UTC") for step in itertools.count())


def open_ground(count):
    places = np.random.default_rng(1).uniform(-REACH, REACH, (2 * count, 2))
    indoors = shapely.STRtree(FOOTPRINTS).query(shapely.points(places), "intersects")[0]
    return np.c_[np.delete(places, indoors, axis=0)[:count], np.full(count, 0.01)]


def embree_time(corners, points):
    """Seconds to cast the hourly rays, and the hours of sun that they give."""
    hours = np.arange("2026-01-01T00:30", "2027-01-01", 60, dtype="datetime64[m]")
    sun = sp.Site(52, -1, "UTC").sun(hours)
    rays = sun.vectors[sun.altitude > 0].astype(np.float32)
    scene = EmbreeScene()
    TriangleMesh(scene, corners.astype(np.float32))
    scene.run(rays[:1], rays[:1])
    seconds, lit = 0.0, []
    for some in np.array_split(points.astype(np.float32), len(points) // 50):
        origins, directions = np.repeat(some, len(rays), axis=0), np.tile(rays, (len(some), 1))
        start = time.process_time()
        hits = scene.run(origins, directions, query="OCCLUDED")
        seconds += time.process_time() - start
        lit.append((hits.reshape(len(some), -1) == -1).sum(axis=1))
    return seconds, np.concatenate(lit)


def map_time(make_scene, points, repeats=3):
    return best_time(lambda: sp.sun_hours_at(next(SITES), make_scene(), points, workers=1), repeats)


def footprints():
    return sp.Scene.from_footprints(FOOTPRINTS, HEIGHTS)


def first_call():
    start = time.process_time()
    sp.sun_hours_at(next(SITES), sp.Scene.box(0, 9, 5, 5, 5), [(0, 0, 0)])
    return time.process_time() - start


def million():
    area = (-REACH, -REACH, REACH, REACH)
    found = sp.site_map(next(SITES), footprints(), area=area, spacing=2.8, progress=False)
    assert found.values.size == 1_000_000
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e9 if sys.platform == "darwin" else 1e6
    )


def apart(job, **environment):
    """The result of one of this file's functions, in a process of its own."""
    command = [sys.executable, __file__, job]
    return float(subprocess.check_output(command, env=os.environ | environment))


def main():
    with tempfile.TemporaryDirectory() as cache:
        cold, warm = (apart("first_call", NUMBA_CACHE_DIR=cache) for _ in range(2))
    print(f"first map ever, with compiling: {cold:.1f} s; in a later process: {warm:.1f} s")
    first_call()

    points = open_ground(10_000)
    corners = contents_of(footprints()).prisms.triangles().corners
    theirs, hourly = embree_time(corners, points)
    ours = map_time(footprints, points)
    theirs = min(theirs, embree_time(corners, points)[0])
    ours = min(ours, map_time(footprints, points))
    gap = np.abs(sp.sun_hours_at(next(SITES), footprints(), points) - hourly).mean()
    detail = f"{ours:.2f} s against {theirs:.1f} s; mean difference {gap:.0f} h"
    report("10,000 points among 10,000 buildings", theirs / ours, at_least=10, detail=detail)

    faces = np.arange(3 * len(corners)).reshape(-1, 3)
    meshed = map_time(lambda: sp.Scene.from_mesh(corners.reshape(-1, 3), faces), points, 1)
    report(
        f"the same as {len(faces):,} triangles",
        theirs / meshed,
        at_least=1,
        detail=f"{meshed:.2f} s",
    )

    hills = np.fromfunction(lambda y, x: 25 + 20 * np.sin(x / 20) * np.cos(y / 16), (250, 250))
    land = contents_of(sp.Scene.from_terrain(hills, 2.4, west=-300, south=-300))
    plan = points[:, :2] / 6
    corners, above = land.terrains[0].triangles([0, 0]), np.c_[plan, land.ground(plan) + 1]
    faces = np.arange(3 * len(corners)).reshape(-1, 3)
    meshed = map_time(lambda: sp.Scene.from_mesh(corners.reshape(-1, 3), faces), above, 1)
    ratio = embree_time(corners, above)[0] / meshed
    report(f"hills of {len(faces):,} small triangles", ratio, at_least=1, detail=f"{meshed:.2f} s")

    report("ten times the points", map_time(footprints, open_ground(100_000), 1) / ours, at_most=11)
    report("memory for a million points", apart("million"), at_most=2, unit="GB")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        print({"first_call": first_call, "million": million}[sys.argv[1]]())
    else:
        main()
