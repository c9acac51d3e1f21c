"""Terrain from GeoTIFF and ESRI ASCII grids. Files beside them are never opened."""

import re
import warnings
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sunpath.errors import InputError, warn
from sunpath.extras import require
from sunpath.formats.models.options import (
    MAX_CELLS,
    Options,
    counted,
    metres_in,
    unit_name,
    within_limit,
)
from sunpath.formats.text import quoted
from sunpath.masks.scene import Scene, scene_of
from sunpath.masks.scenery.contents import Contents
from sunpath.masks.scenery.frame import Frame
from sunpath.masks.scenery.georeference import (
    LONGITUDE_LATITUDE,
    MAX_REACH,
    Georeference,
    metres_per_unit,
)
from sunpath.masks.scenery.terrain import Terrain
from sunpath.sky.directions import Floats

_HIGHEST_GROUND = 9000.0
_NAMES_A_FILE = re.compile(r"PARAMETERFILE|PROJ4_GRIDS|grids=(?!@null\b)|\+init|\+file", re.I)
_HEADER_LINE = re.compile(
    r"\s*(ncols|nrows|[xy]llcorner|[xy]llcent(?:er|re)|cellsize|d[xy]|nodata_value)\s+(\S+)", re.I
)


@dataclass
class _Grid:
    format: str
    levels: NDArray[np.float32]
    transform: Floats  # 2 x 3: from a cell's column, row and 1 to its first corner
    crs: str | None
    unit: float | None = None


def read_geotiff(data: bytes, options: Options) -> Scene:
    """Terrain from the one band of a GeoTIFF."""
    rasterio = require("rasterio", "site", "reading GeoTIFF")
    try:
        # Held in memory and read by one driver, the file has no neighbours to refer to.
        with (
            warnings.catch_warnings(
                action="ignore", category=rasterio.errors.NotGeoreferencedWarning
            ),
            rasterio.MemoryFile(data) as memory,
            memory.open(driver="GTiff") as source,
        ):
            within_limit(source.width * source.height, MAX_CELLS, "cells")
            within_limit(max(h * w for h, w in source.block_shapes), MAX_CELLS, "cells in a tile")
            if source.count > 2 or "complex" in source.dtypes[0]:
                raise InputError(f"expected one band of heights, not a picture of {source.count}")
            if source.transform.is_identity:
                raise InputError("the TIFF has no georeference, so its cells have no size")
            levels = source.read(1, out_dtype="float32")
            levels[source.read_masks(1) == 0] = np.nan
            levels *= source.scales[0]
            levels += source.offsets[0]
            code = source.crs and source.crs.to_authority(confidence_threshold=100)
            crs = ":".join(code) if code else source.crs.to_wkt() if source.crs else None
            transform = np.reshape(source.transform[:6], (2, 3))
            grid = _Grid("GeoTIFF", levels, transform, crs, metres_in(source.units[0] or ""))
    except (rasterio.errors.RasterioError, rasterio.errors.CRSError, UnicodeDecodeError):
        raise InputError("the GeoTIFF is damaged or cut short") from None
    if crs and crs.startswith(("LOCAL_CS", "ENGCRS")):
        grid.crs = None
    elif crs and not options.crs and _NAMES_A_FILE.search(crs):
        raise InputError("the coordinate system refers to other files: give its code with crs=")
    return _place(grid, options)


def read_esri_ascii(text: str, options: Options) -> Scene:
    """Terrain from an ESRI ASCII grid, whose first row is the northmost."""
    header: dict[str, float] = {}
    end = 0
    while found := _HEADER_LINE.match(text, end):
        header[found[1].lower().replace("centre", "center")] = _number(found[2], text, found.end())
        end = found.end()
    try:
        columns, rows = int(header["ncols"]), int(header["nrows"])
        dx, dy = (header[key if key in header else "cellsize"] for key in ("dx", "dy"))
        west, south = (
            header[f"{axis}llcenter"] - size / 2
            if f"{axis}llcenter" in header
            else header[f"{axis}llcorner"]
            for axis, size in (("x", dx), ("y", dy))
        )
    except KeyError as error:
        raise InputError(f"the grid's header has no {error.args[0]}") from None
    except (ValueError, OverflowError):
        raise InputError("expected ncols and nrows to be whole numbers") from None
    if not (min(columns, rows) > 0 and dx > 0 and dy > 0):
        raise InputError("expected ncols, nrows and cellsize to be above 0")
    within_limit(columns * rows, MAX_CELLS, "cells")

    chunks = [np.empty(0, np.float32)]
    for line in re.compile(r"\S.{0,100000}\S*").finditer(text, end):
        words = line[0].replace(",", ".").split()
        try:
            values = np.array(words, float)
        except ValueError:
            values = np.array([_number(word, text, line.start()) for word in line[0].split()])
        values[(values == header.get("nodata_value", -9999)) | (np.abs(values) > 1e30)] = np.nan
        chunks.append(values.astype(np.float32))
    levels = np.concatenate(chunks)
    if len(levels) != rows * columns:
        raise InputError(
            f"expected {rows:,} rows of {columns:,} heights, not {len(levels):,} in all"
        )
    transform = np.array([[dx, 0, west], [0, -dy, south + rows * dy]])
    return _place(_Grid("ESRI ASCII", levels.reshape(rows, columns), transform, None), options)


def _number(word: str, text: str, position: int) -> float:
    try:
        return float(word.replace(",", ".").replace("\u2212", "-"))
    except ValueError:
        line = text.count("\n", 0, position) + 1
        raise InputError(f"line {line}: expected a number, not {quoted(word)}") from None


def _place(grid: _Grid, options: Options) -> Scene:
    rows, columns = grid.levels.shape
    transform = grid.transform.copy()
    if not (np.abs(transform) < 1e12).all() or abs(np.linalg.det(transform[:, :2])) < 1e-20:
        raise InputError("the grid's cells have no usable size or place")
    transform[:, 2] += transform[:, :2] @ [0.5, 0.5]
    x, y = transform @ [[columns / 2], [rows / 2], [1]]
    crs = options.coordinate_system() if options.crs else grid.crs
    cautions = []
    if not crs and not options.crs:
        if np.abs(transform[:, :2]).max() < 0.02 and abs(x[0]) <= 360 and abs(y[0]) <= 90:
            crs = LONGITUDE_LATITUDE
            cautions.append("the grid names no CRS, and its cells were taken as degrees (crs=)")
        else:
            cautions.append("the grid names no CRS, so metres and true north were assumed (crs=)")
    unit = options.unit or grid.unit
    if unit is None and crs and metres_per_unit(crs) not in (None, 1.0):
        raise InputError("the grid is not laid out in metres: give its heights' units=, m or ft")

    levels = grid.levels
    levels[~((levels > -9000) & (levels * (unit or 1) < 30_000))] = np.nan  # undeclared no-data
    levels *= unit or 1
    gaps = int(np.isnan(levels).sum())
    if gaps == levels.size:
        raise InputError("every cell of the grid is marked as no data")
    if gaps:
        cautions.append(f"no data in {gaps:,} of {counted(levels.size, 'cell')}: they hide no sky")
    where = Georeference.around(crs, x, y) if crs else None
    frame = Frame(where, in_crs=bool(crs), on_datum=True)
    terrain = Terrain(levels, transform, frame, where)
    if terrain.highest > _HIGHEST_GROUND:
        raise InputError(f"the ground reaches {terrain.highest:,.0f} m: give its heights' units=")
    if not np.isfinite(terrain.outline).all():
        raise InputError(
            f"the grid reaches over {MAX_REACH / 1000:,.0f} km from its middle: crop it"
        )
    for caution in cautions:
        warn(f"{options.name}: {caution}")
    system = (crs.split('"')[1] if '"' in crs else crs) if crs else "plain metres"
    notes = [
        f"{grid.format}: {columns:,} × {rows:,} cells of {terrain.spacing:.3g} m, in {system}",
        f"ground from {terrain.lowest:,.0f} to {terrain.highest:,.0f} m, "
        f"read in {unit_name(unit or 1)} (units=)",
    ]
    return scene_of(
        Contents(("Terrain",), terrains=(terrain,), frame=frame, notes=(*notes, *cautions))
    )
