"""Stellarium's `landscape.ini`, which gives the units and rotation of a list of points."""

import math
import re
from pathlib import Path, PureWindowsPath

from sunpath.errors import InputError
from sunpath.formats.surveys.horizon_tables import Readings
from sunpath.formats.tables.table import read_table
from sunpath.formats.text import quoted, read_text

_DEGREES_PER_UNIT = {"deg": 1.0, "rad": 180 / math.pi, "grad": 0.9}


def is_landscape(text: str) -> bool:
    return re.search(r"^[ \t]*\[landscape\]", text, re.IGNORECASE | re.MULTILINE) is not None


def landscape_of(points: Path) -> Path | None:
    """The `landscape.ini` beside a file, if it names that file as its list of points."""
    ini = points.with_name("landscape.ini")
    listed = _setting(read_text(ini), "polygonal_horizon_list") if ini.is_file() else ""
    return ini if listed == points.name else None


def landscape_readings(ini: Path) -> Readings:
    """The points that a landscape names. Only a file in its own folder is read."""
    text = read_text(ini)
    listed = _setting(text, "polygonal_horizon_list")
    if not listed:
        raise InputError(
            f"{ini}: this landscape has no polygonal_horizon_list; give its picture to --photo"
        )
    points = ini.parent / PureWindowsPath(listed).name
    if points.name != listed or len(listed) > 200 or not points.is_file():
        raise InputError(
            f"{ini}: its list of points, {quoted(listed)}, is not in the same folder; "
            "give that file itself to read_horizon (--horizon)"
        )
    mode = _setting(text, "polygonal_horizon_list_mode") or "azDeg_altDeg"
    parts = re.fullmatch(r"az(deg|rad|grad)_(alt|zd)\1", mode.lower())
    if parts is None:
        raise InputError(
            f"{ini}: expected a list mode such as azDeg_altDeg, but found {quoted(mode)}"
        )
    turn = _setting(text, "polygonal_angle_rotatez") or "0"
    if not re.fullmatch(r"[-+]?(\d{1,4}\.?\d*|\.\d+)(e-\d+)?", turn.lower()):
        raise InputError(
            f"{ini}: expected degrees for polygonal_angle_rotatez, but found {quoted(turn)}"
        )
    table = read_table(points)
    if table.width < 2:
        raise InputError(f"{points}: expected an azimuth and an altitude on each line")
    unit = _DEGREES_PER_UNIT[parts[1]]
    low, high = (0, 180) if parts[2] == "zd" else (-90, 90)
    angle = unit * table.numbers(1, within=(low / unit, high / unit))
    azimuth = unit * table.numbers(0, within=(-361 / unit, 361 / unit)) + float(turn)
    return Readings(
        azimuth, 90 - angle if parts[2] == "zd" else angle, "Stellarium", "north", stated=True
    )


def _setting(text: str, key: str) -> str:
    found = re.search(rf"^[ \t]*{key}[ \t]*=([^;\n]*)", text, re.IGNORECASE | re.MULTILINE)
    return found[1].strip().strip('"') if found else ""
