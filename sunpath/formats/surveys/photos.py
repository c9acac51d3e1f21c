"""Reading a photograph of the sky, and settling its geometry."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sunpath.checks import between, choice, number
from sunpath.errors import InputError, warn
from sunpath.formats.output import PathLike
from sunpath.formats.surveys.pictures import Picture, read_picture
from sunpath.formats.text import clean_label
from sunpath.masks.photos.circle import find_circle
from sunpath.masks.photos.photo import Photo
from sunpath.masks.photos.tracing import painted_sky
from sunpath.masks.photos.views import LENSES, Fisheye, Panorama
from sunpath.sky.directions import wrap_180
from sunpath.sun.site import Site

PANORAMA = "panorama"
_SHAPE_TOLERANCE = 0.02


def read_photo(
    path: PathLike,
    *,
    lens: str | None = None,
    circle: Sequence[float] | None = None,
    field_of_view: float | None = None,
    horizon_row: float | None = None,
    north: float | None = None,
    sun: Sequence[float] | None = None,
    site: Site | None = None,
    time: Any = None,
    mirrored: bool = False,
    painted: PathLike | None = None,
) -> Photo:
    """An upward fisheye, with east to the left of north, or an equirectangular panorama.

    Pixels count from the top left of the picture as it is shown, after its EXIF rotation.

    Args:
        path: A JPEG, PNG, TIFF, WebP or BMP file.
        lens: "equidistant", "equisolid", "stereographic", "orthographic" or "panorama". By
            default a picture that is twice as wide as high, or tagged as a Photo Sphere, is a
            panorama, and any other an equidistant fisheye.
        circle: A fisheye's centre x, y and radius in pixels. Found if left out.
        field_of_view: Degrees across a fisheye's circle (180) or a panorama's width (360).
        horizon_row: The y of a panorama's horizon. By default, its middle.
        north: Degrees to north: clockwise from a fisheye's top, or right of a panorama's middle.
            By default the camera's recorded heading, or else 0 with a warning.
        sun: In place of `north`, the x and y of the sun in the picture. Needs `site`.
        site: Where the photo was taken.
        time: When it was taken, for `sun`. By default the camera's own record.
        mirrored: The picture has been flipped, so that a fisheye has east on the right.
        painted: A copy of the picture, at any scale, with the sky white or transparent. It may
            be `path` itself. `Photo.mask` then follows it.
    """
    if sun is not None and (north is not None or site is None or len(sun) != 2):
        raise InputError(
            "sun= (--photo-sun) takes an x and a y, needs the site, and replaces north="
        )
    picture = read_picture(path)
    width, height = picture.size
    if lens is None:
        lens = _likely_lens(path, picture) if circle is None else "equidistant"
    lens = choice("lens", lens, [*LENSES, PANORAMA])
    view: Fisheye | Panorama
    if lens == PANORAMA:
        view = _panorama(picture, field_of_view, horizon_row)
        if (
            north is None
            and (heading := picture.panorama_tags.get("PoseHeadingDegrees")) is not None
        ):
            north = -heading
            if sun is None:
                warn(
                    f"{path}: north is from the camera's compass, which can be several degrees out"
                )
    else:
        widest = 180 if lens == "orthographic" else 270
        field = between(
            "field of view", 180 if field_of_view is None else field_of_view, 20, widest
        )
        view = Fisheye(lens, _circle(path, picture, circle), field)
    turn = float(wrap_180(number("north", north or 0)))
    stencil = None if painted is None else _stencil(painted, width / height)
    if stencil is None and _has_clear_sky(picture, view):
        stencil = np.asarray(255 - picture.pixels[..., 3], np.uint8)
    name = clean_label(Path(path).stem)
    photo = Photo(name, picture.size, turn, view, picture.pixels, mirrored, stencil, picture.taken)
    if sun is not None and site is not None:
        return photo.north_from_sun(site, sun[0], sun[1], time=time)
    if north is None:
        where = "in the middle" if lens == PANORAMA else "at the top"
        warn(
            f"{path}: north is taken to be {where}; "
            "give north= (--photo-north) or sun= (--photo-sun)"
        )
    return photo


def _likely_lens(path: PathLike, picture: Picture) -> str:
    shape = picture.size[0] / picture.size[1]
    if "FullPanoWidthPixels" in picture.panorama_tags or abs(shape / 2 - 1) < _SHAPE_TOLERANCE:
        return PANORAMA
    if shape > 2:
        raise InputError(
            f"{path}: the picture's shape does not say what it covers; if it is a panorama, give "
            "lens='panorama' (--lens), with field_of_view= and horizon_row= unless it is a "
            "full turn with the horizon in the middle"
        )
    return "equidistant"


def _panorama(picture: Picture, span: float | None, horizon_row: float | None) -> Panorama:
    (width, height), tags = picture.size, picture.panorama_tags
    middle, row, degrees = width / 2, height / 2, 360.0
    full, cropped = tags.get("FullPanoWidthPixels", 0), tags.get("CroppedAreaImageWidthPixels", 0)
    if span is None and 0 < cropped <= full:
        # Resizing leaves the tags stale, so only their ratios count.
        scale, degrees = width / cropped, 360 * cropped / full
        middle = scale * (full / 2 - tags.get("CroppedAreaLeftPixels", 0))
        row = scale * (
            tags.get("FullPanoHeightPixels", full / 2) / 2 - tags.get("CroppedAreaTopPixels", 0)
        )
    if span is not None:
        degrees = between("field of view", span, 20, 360)
    if horizon_row is not None:
        row = between("the horizon's row", horizon_row, 1, 2 * height)
    return Panorama(middle, row, width / degrees)


def _circle(
    path: PathLike, picture: Picture, given: Sequence[float] | None
) -> tuple[float, float, float]:
    width, height = picture.size
    if given is not None:
        if isinstance(given, str) or len(given) != 3:
            raise InputError("circle must be three numbers: the centre's x and y, and the radius")
        x, y = (
            between("the circle's x", given[0], 0, width),
            between("the circle's y", given[1], 0, height),
        )
        return x, y, between("the circle's radius", given[2], 8, width + height)
    if found := find_circle(picture.pixels):
        scale = width / picture.pixels.shape[1]
        return found[0] * scale, found[1] * scale, found[2] * scale
    if abs(width / height - 1) > _SHAPE_TOLERANCE:
        raise InputError(
            f"{path}: the edge of the image circle cannot be made out; give its centre and radius "
            "in pixels as circle= (--circle X,Y,RADIUS)"
        )
    warn(f"{path}: the image circle is taken to fill the square; otherwise give circle= (--circle)")
    return width / 2, height / 2, min(width, height) / 2


def _stencil(path: PathLike, shape: float) -> NDArray[np.uint8]:
    picture = read_picture(path)
    if abs(picture.size[0] / picture.size[1] / shape - 1) > _SHAPE_TOLERANCE:
        raise InputError(f"{path}: the painted image must have the same shape as the photo")
    sky = painted_sky(picture.pixels)
    if sky.max() < 128:
        raise InputError(f"{path}: expected the sky to be painted white, but nothing is")
    return sky


def _has_clear_sky(picture: Picture, view: Fisheye | Panorama) -> bool:
    """Whether the sky has been cut out, rather than only the border around a circle."""
    if picture.pixels.shape[2] < 4:
        return False
    rows, columns = np.nonzero(picture.pixels[::8, ::8, 3] < 128)
    scale = 8 * picture.size[0] / picture.pixels.shape[1]
    return bool((view.to_angles(columns * scale, rows * scale)[0] > 20).any())
