"""Placing a point on a facade or roof once, so that before and after are seen from one spot."""

from typing import Any, NamedTuple

import numpy as np

from sunpath.errors import InputError, warn
from sunpath.masks.scenery.arrays import length
from sunpath.masks.scenery.contents import Contents
from sunpath.masks.scenery.observer import TOLERANCE, Observer, eye_of, place_in_plan
from sunpath.sky.directions import Floats, angle_between, to_vectors

_FAR_FROM_SITE = 0.5  # degrees


class Standpoint(NamedTuple):
    """The arguments of `Scene.mask`, and whether the surface there is only proposed."""

    observer: dict[str, Any]
    is_new: bool = False


def standpoint(
    after: Contents, before: Contents | None, given: dict[str, Any], facing: float | None
) -> Standpoint:
    """Where a point stands in both scenes. `facing` picks among the walls near it."""
    observer = Observer(**given)
    on = str(observer.on).strip().lower()
    if on not in ("facade", "roof"):
        return Standpoint(given)
    try:
        old = None if before is None else eye_of(before, observer, facing)
    except InputError:
        old = None
    try:
        new = eye_of(after, observer, facing)
    except InputError:
        if before is None or old is None:
            raise
        return Standpoint(_as_given(before, old, observer))
    if before is not None and old is not None:
        if on == "roof":
            kept = new[2] <= old[2] + TOLERANCE
        else:
            moves = [e[:2] - place_in_plan(c, observer) for c, e in ((before, old), (after, new))]
            kept = length(moves[0]) <= length(moves[1]) + TOLERANCE
        if kept:
            return Standpoint(_as_given(before, old, observer))
    return Standpoint(_as_given(after, new, observer), is_new=True)


def _as_given(contents: Contents, eye: Floats, like: Observer) -> dict[str, Any]:
    frame = contents.frame
    ground = contents.ground(eye[None, :2])[0] if frame.z_from_ground else 0.0
    level = {"z": float(eye[2] - ground) / frame.unit}
    if like.latitude is not None and frame.georeference is not None:
        longitude, latitude = frame.georeference.to_degrees(eye[:2])
        return {"latitude": float(latitude), "longitude": float(longitude)} | level
    x, y = frame.to_source(eye[:2])
    return {"x": float(x), "y": float(y)} | level


def location(contents: Contents, given: dict[str, Any]) -> tuple[float, float] | None:
    """An observer's latitude and longitude, in a scene that has a place on the earth."""
    if (where := contents.frame.georeference) is None:
        return None
    longitude, latitude = where.to_degrees(place_in_plan(contents, Observer(**given)))
    return round(float(latitude), 6), round(float(longitude), 6)


def check_site(
    latitude: float, longitude: float | None, scene_at: tuple[float, float] | None
) -> None:
    """Warn if the sun is taken for a place far from the scene's."""
    if scene_at is None:
        return
    north, east = scene_at
    pair = to_vectors([latitude, north], [east if longitude is None else longitude, east])
    if np.any(angle_between(*pair) > _FAR_FROM_SITE):
        warn(
            f"the scene is at latitude {north:.3f}, longitude {east:.3f}, "
            "far from the site whose sun is used"
        )
