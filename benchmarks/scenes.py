"""Exact masks of a made-up town, against Embree rays and a plain union of walls."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import shapely
from embreex.mesh_construction import TriangleMesh
from embreex.rtcore_scene import EmbreeScene
from measure import best_time, report

import sunpath as sp

sys.path.insert(0, str(Path(__file__).parent.parent))
from tests.support.scene_rays import town

EYE = np.array([0, 0, 1.5])
# Two triangles for each wall, the roof and the floor of a box whose base has corners 0 to 3.
BOX = np.array(
    [[i, (i + 1) % 4, (i + 1) % 4 + 4] for i in range(4)]
    + [[i, (i + 1) % 4 + 4, i + 4] for i in range(4)]
    + [[4, 5, 6], [4, 6, 7], [0, 2, 1], [0, 3, 2]]
)


def grid_of_rays():
    up, around = np.radians(np.meshgrid(np.arange(0.125, 90, 0.25), np.arange(0.125, 360, 0.25)))
    rays = np.stack([np.cos(up) * np.sin(around), np.cos(up) * np.cos(around), np.sin(up)], -1)
    return rays.reshape(-1, 3).astype(np.float32)


def boxes(polygons, heights):
    plan = shapely.get_coordinates(polygons).reshape(-1, 5, 2)[:, [0, 1, 2, 3] * 2]
    vertices = np.dstack([plan, np.outer(heights, [0] * 4 + [1] * 4)]).reshape(-1, 3)
    return vertices, (BOX + 8 * np.arange(len(heights))[:, None, None]).reshape(-1, 3)


def hills(side=225):
    x, y = np.meshgrid(*[np.linspace(-500, 500, side)] * 2)
    z = 40 * np.sin(x / 60) * np.sin(y / 80) + np.random.default_rng(0).normal(-3, 1, x.shape)
    a = (np.arange(side - 1) + side * np.arange(side - 1)[:, None]).ravel()
    faces = np.r_[np.c_[a, a + 1, a + side + 1], np.c_[a, a + side + 1, a + side]]
    return np.c_[x.ravel(), y.ravel(), z.ravel()], faces


def leaves(count=100_000):
    random = np.random.default_rng(0)
    corners = random.normal([8, 0, 7], 2, (count, 1, 3)) + random.normal(0, 0.04, (count, 3, 3))
    return corners.reshape(-1, 3), np.arange(3 * count).reshape(-1, 3)


def embree(vertices, faces, rays):
    scene = EmbreeScene()
    TriangleMesh(scene, (vertices - EYE).astype(np.float32), faces.astype(np.int32))
    return scene.run(np.zeros_like(rays), rays, query="OCCLUDED")


def unite_front_walls(polygons, heights):
    """Each wall that faces the eye as a polygon in the equal-area disc, sampled every 0.25°."""
    corners = shapely.get_coordinates(polygons).reshape(-1, 5, 2)
    a, b = corners[:, :4].reshape(-1, 2), corners[:, 1:].reshape(-1, 2)
    rise = np.repeat(heights, 4) - EYE[2]
    turn = np.arctan2(a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0], (a * b).sum(axis=1))
    steps = np.ceil(-np.degrees(turn) / 0.25).astype(int) * (rise > 0)
    walls = []
    for count in np.unique(steps[steps > 0]):
        some, share = steps == count, np.linspace(0, 1, count + 1)[:, None]
        plan = a[some, None] + share * (b - a)[some, None]
        distance = np.linalg.norm(plan, axis=-1, keepdims=True)
        up = rise[some, None, None] / np.hypot(distance, rise[some, None, None])
        rim = plan / distance
        walls.append(shapely.polygons(np.concatenate([rim * np.sqrt(1 - up), rim[:, ::-1]], 1)))
    return shapely.union_all(shapely.make_valid(np.concatenate(walls)))


def mask_of(polygons, heights):
    return sp.Scene.from_footprints(polygons, heights).mask(z=EYE[2]).blocked_fraction


def peak_gigabytes(count):
    code = (
        f"import scenes; scenes.mask_of(*scenes.town({count}));"
        "print(*[row.split()[1] for row in open('/proc/self/status') if 'VmHWM' in row])"
    )
    here = Path(__file__).parent
    return int(subprocess.check_output([sys.executable, "-c", code], cwd=here)) * 1024 / 1e9


def file_to_chart(polygons, heights):
    degrees = shapely.transform(polygons, lambda xy: (xy / [68_678, 111_267] + [-1, 52]).round(7))
    features = [
        {"type": "Feature", "properties": {"height": height}, "geometry": shape.__geo_interface__}
        for shape, height in zip(degrees, heights, strict=True)
    ]
    with tempfile.TemporaryDirectory() as folder:
        path, site = Path(folder) / "town.geojson", sp.Site(52, -1, timezone="Europe/London")
        path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
        scene = sp.read_scene(path)

        def chart(draw):
            made = sp.Chart(site)
            draw(made, sp.read_scene(path).mask(latitude=52, longitude=-1, z=1.5))
            made.render("png")

        stages = {
            "reading": lambda: sp.read_scene(path),
            "mask": lambda: scene.mask(latitude=52, longitude=-1, z=1.5),
            "empty chart": lambda: sp.Chart(site).render("png"),
            "whole": lambda: chart(sp.Chart.mask),
            "whole, with names": lambda: chart(sp.label_obstructions),
        }
        times = ", ".join(f"{name} {best_time(work, 2):.2f} s" for name, work in stages.items())
    print(f"10,000 buildings from GeoJSON to PNG: {times}")


def main():
    rays, small, large = grid_of_rays(), town(10_000), town(100_000)
    ours = best_time(lambda: mask_of(*small), 7)
    peer = best_time(lambda: embree(*boxes(*small), rays), 5)
    detail = f"{ours * 1000:.0f} ms against {peer * 1000:.0f} ms"
    report("10,000 buildings, faster than Embree", peer / ours, at_least=3, detail=detail)
    union = best_time(lambda: unite_front_walls(*small), 1)
    report("faster than uniting front walls", union / ours, at_least=30, detail=f"{union:.2f} s")
    many = best_time(lambda: mask_of(*large), 5)
    report("100,000 buildings over 10,000", many / ours, at_most=10, detail=f"{many:.2f} s")
    if sys.platform == "linux":
        report("100,000 buildings, peak memory", peak_gigabytes(100_000), at_most=1, unit="GB")
    vertices, faces = boxes(*town(8334))
    meshes = {"blocks": (vertices, faces), "hills": hills(), "leaves": leaves()}
    meshes["blocks, far off"] = np.add(vertices, [1900, 0, 0]), faces
    for name, mesh in meshes.items():
        ours = best_time(lambda m=mesh: sp.Scene.from_mesh(*m).mask(z=EYE[2]).blocked_fraction)
        peer = best_time(lambda m=mesh: embree(*m, rays))
        detail = f"{ours * 1000:.0f} ms against {peer * 1000:.0f} ms"
        report(f"100,000 triangles ({name}) over Embree", ours / peer, at_most=3, detail=detail)
    file_to_chart(*small)


if __name__ == "__main__":
    main()
