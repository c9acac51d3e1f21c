"""A mesh as its file has it, and its placing in a scene by units, up axis and north."""

from dataclasses import dataclass, field

import numpy as np

from sunpath.errors import InputError, warn
from sunpath.formats.models.options import Options, counted, unit_name
from sunpath.masks.scene import Scene, scene_of
from sunpath.masks.scenery.arrays import Indices, length
from sunpath.masks.scenery.contents import Contents
from sunpath.masks.scenery.frame import Frame
from sunpath.masks.scenery.georeference import MAX_REACH, Georeference, metres_per_unit
from sunpath.masks.scenery.solids import Triangles
from sunpath.sky.directions import Floats

_TALLEST_IN_METRES = 2000.0


@dataclass
class Model:
    """Triangles with a name for each owner, and what the file says about its coordinates."""

    format: str
    corners: Floats
    owner: Indices
    names: list[str]
    unit: float | None = None
    up: str | None = None
    crs: object = None
    on_datum: bool = False
    notes: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)


def place_model(model: Model, options: Options) -> Scene:
    """The model as a scene, upright, in metres and with north at +y."""
    if not len(model.corners):
        raise InputError(
            "; ".join(["the file has no faces that could cast shade", *model.cautions])
        )
    if not (np.abs(model.corners) < 1e12).all():
        raise InputError("a vertex is not a finite number of a plausible size")
    crs = options.coordinate_system(model.crs)
    if options.crs and crs and (options.origin or options.north is not None):
        raise InputError("crs= fixes the model's place and north: leave out origin= and north=")
    up = options.up or model.up or _upright_axis(model)
    corners = model.corners[..., [0, 2, 1]] * [1, -1, 1] if up == "y" else model.corners.copy()

    if crs:
        unit = options.unit or metres_per_unit(crs) or 1.0
        where = Georeference.around(crs, corners[:, 0, 0], corners[:, 0, 1])
        frame = Frame(where, in_crs=True, unit=unit, z_from_ground=False, on_datum=True)
        bearing = f"coordinates in {crs}"
    else:
        unit = options.unit or model.unit or _assume_metres(model, corners)
        origin = Georeference(*options.origin) if options.origin else None
        north = options.north or 0.0
        frame = Frame(origin, unit=unit, north=north, z_from_ground=False, on_datum=model.on_datum)
        bearing = f"north {north:g}° clockwise from +y" if north else "+y taken as true north"
    corners[..., :2] = frame.from_source(corners[..., :2])
    corners[..., 2] *= unit
    if not np.isfinite(corners).all():
        raise InputError(f"the model is over {MAX_REACH / 1000:g} km across in {crs}: check crs=")

    for caution in model.cautions:
        warn(f"{options.name}: {caution}")
    size = " × ".join(f"{side:,.1f}" for side in np.ptp(corners.reshape(-1, 3), axis=0))
    notes = [
        f"{model.format}: {counted(len(corners), 'triangle')}, {size} m",
        f"units {unit_name(unit)}, {up.upper()} up, {bearing}",
        *model.notes,
        *model.cautions,
    ]
    used, owner = np.unique(model.owner, return_inverse=True)
    names = [model.names[index] or options.name for index in used]
    return scene_of(
        Contents(tuple(names), triangles=Triangles(corners, owner), frame=frame, notes=tuple(notes))
    )


def _assume_metres(model: Model, corners: Floats) -> float:
    height, width = np.ptp(corners[..., 2]), np.ptp(corners[..., :2].reshape(-1, 2), axis=0).max()
    if height > _TALLEST_IN_METRES:
        raise InputError(
            f"the file states no units, and the model is {height:,.0f} high and {width:,.0f} "
            "across: give units=, such as mm, or m if that is right"
        )
    model.notes.append("the file states no units, so metres were assumed (units=)")
    return 1.0


def _upright_axis(model: Model) -> str:
    """Z, unless the shape suggests Y. Walls are plumb and floors level only about the true up."""
    a, b, c = np.moveaxis(model.corners, 1, 0)
    normal = np.cross(b - a, c - a)
    area = length(normal)
    plumb, level = (
        (area @ flags) / max(area.sum(), 1e-300)
        for flags in (
            np.abs(normal) < 2e-3 * area[:, None],
            np.abs(normal) > 0.999998 * area[:, None],
        )
    )
    # Sloping ground is neither, but all of it faces up.
    facing = np.abs(normal.sum(axis=0)) / max(area.sum(), 1e-300) * (1 - (plumb + level).max())
    _, for_y, for_z = plumb + level + facing
    _, low_y, low_z = model.corners.min(axis=(0, 1))
    size = np.ptp(model.corners, axis=(0, 1))
    stands_on_y, stands_on_z = abs(low_y) < 1e-3 * size[1], abs(low_z) < 1e-3 * size[2]
    if for_z > for_y + 0.05:
        return "z"
    if (for_y > for_z + 0.05 and not stands_on_z) or (stands_on_y and low_z < -0.25 * size[2]):
        raise InputError(
            "the file does not say which axis is up, and its shape suggests Y: "
            "give up='y', or up='z' if that is right"
        )
    if for_y > for_z + 0.05 or not stands_on_z or stands_on_y:
        model.cautions.append("the file does not say which axis is up, so Z was assumed (up=)")
    return "z"
