"""Random windows with devices of every kind."""

import numpy as np

from sunpath.masks.windows.devices import EggCrate, Fin, Hood, Overhang, Panel, PolygonShade
from sunpath.masks.windows.slats import Louvres, Pergola, VerticalLouvres
from sunpath.masks.windows.window import Window
from sunpath.sky.directions import to_angles
from sunpath.sky.facade import facade_axes

KINDS = (Overhang, Fin, Hood, EggCrate, Panel, Louvres, VerticalLouvres, Pergola, PolygonShade)


def star(rng, corners):
    """A simple polygon about the origin, often not convex."""
    turn = (np.arange(corners) + rng.uniform(0, 0.4, corners)) * 2 * np.pi / corners
    return rng.uniform(0.4, 1, (corners, 1)) * np.column_stack([np.cos(turn), np.sin(turn)])


def random_device(rng, kind):
    def maybe(low, high):  # Zero is common in practice, and makes edges coincide.
        return rng.uniform(low, high) * rng.integers(2)

    def margins(*names):
        return {name: maybe(0, 0.6) for name in names}

    depth, endless = rng.uniform(0.2, 1.4), bool(rng.random() < 0.25)
    row = [{"count": rng.integers(1, 7)}, {"pitch": rng.uniform(0.3, 0.7)}][rng.integers(2)]
    row["thickness"] = maybe(0.005, 0.02)
    blades = {"angle": maybe(-60, 60), "offset": maybe(0, 0.3), "endless": endless, **row}
    if kind is Overhang:
        sizes = margins("gap", "left", "right", "drop")
        return Overhang(depth, slope=maybe(-30, 40), endless=endless, **sizes)
    if kind is Fin:
        side, sizes = rng.choice(["left", "right", "both"]), margins("gap", "above", "below")
        return Fin(side, depth, angle=maybe(-45, 45), endless=endless, **sizes)
    if kind is Hood:
        return Hood(depth, closed=endless, **margins("gap", "left", "right", "below"))
    if kind is EggCrate:
        return EggCrate(depth / 2, *rng.integers(1, 4, 2), offset=maybe(0, 0.3))
    if kind is Panel:
        return Panel(depth, **{s: maybe(-0.15, 0.8) for s in ("left", "right", "above", "below")})
    if kind is Louvres:
        return Louvres(depth / 3, **blades, **margins("gap", "left", "right"))
    if kind is VerticalLouvres:
        return VerticalLouvres(depth / 3, **blades, **margins("above", "below"))
    if kind is Pergola:
        direction = rng.choice(["along", "out"])
        return Pergola(depth, 0.2, direction=direction, **row, **margins("gap", "left", "right"))
    plane = np.linalg.qr(rng.normal(size=(3, 3)))[0][:2]
    return PolygonShade(star(rng, rng.integers(3, 8)) @ plane + rng.uniform(0, 1.2, 3))


def random_window(rng, kinds=None):
    if kinds is None:
        kinds = rng.choice(KINDS, rng.integers(1, 4))
    devices = [random_device(rng, kind) for kind in kinds]
    orientation = rng.uniform(0, 360)
    options = {
        "tilt": rng.choice([90, 90, 90, 0, rng.uniform(0, 140)]),
        "reveal": rng.choice([0, rng.uniform(0.05, 0.3)]),
    }
    if rng.random() < 0.3:
        return Window.from_outline(star(rng, rng.integers(3, 9)), orientation, devices, **options)
    return Window(*rng.uniform(0.6, 2.5, 2), orientation, devices, **options)


def suns_in_front(rng, window, count):
    """Altitudes and azimuths spread evenly over the sky that the window faces."""
    vectors = rng.normal(size=(60 * count, 3))
    outward = facade_axes(window.orientation, window.tilt)[1]
    return to_angles(vectors[(vectors[:, 2] > 0) & (vectors @ outward > 0)][:count])
