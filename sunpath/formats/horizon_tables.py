"""Which program wrote a horizon table, and which of its columns hold the skyline."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from sunpath.errors import InputError
from sunpath.formats.cells import column_key, is_number
from sunpath.formats.table import ANGLE_UNITS, LENGTH_UNITS, Table

AZIMUTH_NAMES = (
    *("compass_heading", "horizon_azimuth", "azimuth", "azimuth_angle", "true_azimuth", "az"),
    *("azi", "azim", "azimut", "acimut", "bearing", "true_bearing", "compass_bearing"),
    *("magnetic_bearing", "magnetic_azimuth", "heading", "direction"),
)
ALTITUDE_NAMES = (
    *("altitude", "alt", "altitude_angle", "horizon_altitude", "horizon_elevation", "h_hor"),
    *("elevation_angle", "vertical_angle", "horizon_angle", "inclination", "angle", "hohenwinkel"),
)
# These can also be lengths.
HEIGHT_NAMES = (
    *("elevation", "elev", "el", "horizon_height", "horizon", "height", "hohe", "hauteur"),
    "altura",
)
ZENITH_NAMES = ("zenith", "zenith_angle", "zenith_distance")
COLUMNS: tuple[str, ...] = (*AZIMUTH_NAMES, *ALTITUDE_NAMES, *HEIGHT_NAMES, *ZENITH_NAMES, "a")
COLUMNS += ("average_elevation_session", "maximum_elevation_session", "elevation_sky01")

PLAIN = "plain table"
HOR = "PV*SOL or Meteonorm"
GRASS = "GRASS r.horizon"

_STATED_ZERO = re.compile(
    r"(?<![\d.])0 ?(?:°|deg)? ?(?:=|is|at) ?(north|south|n|s)\b|\b(north|south|n|s) ?= ?0(?![\d.])"
    r"|\b(?:azimuths?|bearings?|clockwise)(?:[ (]+(?:are|run|measured|in|deg|degrees))*[ (]+"
    r"from (?:true |magnetic )?(north|south)\b"
)
_ANTICLOCKWISE = re.compile(r"(anti|counter)[- ]?clockwise|\bccw\b|east[- ]positive")


@dataclass(frozen=True)
class Readings:
    """A skyline's points in the file's own azimuths, and what is known of those.

    `convention` is None where the file leaves it open; `stated` means that the file itself
    settles it, so that another one would be a mistake.
    """

    azimuth: NDArray[np.float64]
    altitude: NDArray[np.float64]
    format: str
    convention: str | None = None
    stated: bool = False
    latitude: float | None = None
    magnetic: bool = False
    doubt: str = ""


def table_readings(table: Table, *, altitude_unit: str | None = None) -> Readings:
    """The points of a table, with the format that its header and notes give away."""
    if table.width == 1 or (len(table.rows) == 1 and table.width > 3 and not table.header):
        return _equal_steps(table, altitude_unit)
    keys = [column_key(title) for title in table.header]
    notes = " ".join(table.notes).lower()
    if "a" in keys and "h_hor" in keys:
        columns = table.require("a"), table.require("h_hor")
        return Readings(*_angles(table, *columns, altitude_unit), "PVGIS", "south", stated=True)
    azimuth_column, altitude_column = _find_columns(table)
    azimuth, altitude = _angles(table, azimuth_column, altitude_column, altitude_unit)
    if "compass_heading" in keys and ("begin data" in notes or "maximum_elevation_session" in keys):
        return Readings(azimuth, altitude, "SunEye", "north", stated=True)
    if "horizon_azimuth" in keys and "horizon_elevation" in keys and azimuth.min() >= 0:
        return Readings(azimuth, altitude, "pvlib", "north")
    if "bin_bottom" in keys:
        return Readings(azimuth, altitude, "HeyWhatsThat", "north")
    if keys[:2] == ["azimuth", "horizon_height"]:
        if altitude_unit is None and not table.unit(1) and 0 < np.abs(altitude).max() <= np.pi / 2:
            raise InputError(
                f"{table.name}: GRASS r.horizon writes radians or degrees and does not say which; "
                "give altitude_unit= (--altitude-unit)"
            )
        doubt = "GRASS r.horizon counts from east, or from north with its -c flag"
        return Readings(azimuth, altitude, GRASS, doubt=doubt)
    title = table.header[azimuth_column].lower() if table.header else ""
    return _by_notes(azimuth, altitude, title, notes, Path(table.name).suffix.lower())


def _by_notes(
    azimuth: NDArray[np.float64], altitude: NDArray[np.float64], title: str, notes: str, suffix: str
) -> Readings:
    words = f"{title.replace('_', ' ')} {notes}"
    magnetic = bool("magnetic" in title or re.search(r"magnetic (north|bearing|azimuth)", notes))
    zeros = {"".join(match)[0] for match in _STATED_ZERO.findall(words)}
    signed = azimuth.min() < 0
    if _ANTICLOCKWISE.search(words):
        doubt = "its notes say that azimuths run anticlockwise"
        return Readings(azimuth, altitude, PLAIN, magnetic=magnetic, doubt=doubt)
    if "pvsyst" in notes and signed and zeros != {"s"}:
        found = re.search(r"\blat(?:itude)?\W*?([-+]?\d+(?:[.,]\d+)?) ?°? ?(s\b|south)?", notes)
        latitude = float(found[1].replace(",", ".")) if found else None
        if found and found[2] and latitude:
            latitude = -abs(latitude)
        return Readings(azimuth, altitude, "PVsyst", "equator", latitude=latitude)
    if len(zeros) == 1:
        convention = "north" if zeros == {"n"} else "south"
        return Readings(azimuth, altitude, PLAIN, convention, stated=True, magnetic=magnetic)
    if signed and (maker := re.search(r"meteonorm|pv\*?sol", notes)):
        name = "Meteonorm" if maker[0] == "meteonorm" else "PV*SOL"
        return Readings(azimuth, altitude, name, "south")
    if "stellarium" in notes:
        return Readings(azimuth, altitude, "Stellarium", "north")
    if suffix == ".hrz" or re.search(r"n\.i\.n\.a|astro-physics", notes):
        return Readings(azimuth, altitude, "N.I.N.A.", "north")
    if suffix == ".hor":
        doubt = "programs that write .hor files do not all count azimuths alike"
        return Readings(azimuth, altitude, HOR, doubt=doubt)
    return Readings(azimuth, altitude, PLAIN, magnetic=magnetic)


def _find_columns(table: Table) -> tuple[int, int]:
    azimuth = table.find(*AZIMUTH_NAMES)
    names: tuple[str, ...] = (
        "maximum_elevation_session",
        *ALTITUDE_NAMES,
        *ZENITH_NAMES,
        *HEIGHT_NAMES,
    )
    names += ("average_elevation_session", "elevation_sky01")
    named = [column for name in names if (column := table.find(name)) is not None]
    altitude = next((column for column in named if table.unit(column) not in LENGTH_UNITS), None)
    if named and (
        altitude is None
        or (table.find("distance") is not None and altitude == table.find("height"))
    ):
        raise InputError(
            f"{table.name}: a horizon needs altitudes as angles, but these are lengths; "
            "read distances and heights with read_field_notes (--notes)"
        )
    spare = [
        column
        for column in range(table.width)
        if column not in (azimuth, altitude) and any(is_number(r.cells[column]) for r in table.rows)
    ]
    if len(spare) != (azimuth is None) + (altitude is None) and None in (azimuth, altitude):
        raise InputError(
            f"{table.name}: expected two columns of numbers, or a header that names "
            "the columns 'azimuth' and 'altitude'"
        )
    azimuth = spare.pop(0) if azimuth is None else azimuth
    return azimuth, spare.pop(0) if altitude is None else altitude


def _angles(
    table: Table, azimuth_column: int, altitude_column: int, altitude_unit: str | None
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    azimuth = table.numbers(azimuth_column, units=ANGLE_UNITS, within=(-360.01, 361))
    if table.header and altitude_column == table.find(*ZENITH_NAMES):
        altitude = 90 - table.numbers(altitude_column, units=ANGLE_UNITS, within=(0, 180))
    else:
        altitude = _altitudes(table, altitude_column, altitude_unit)
    if len(azimuth) > 7 and np.ptp(azimuth) > 3 and np.abs(azimuth).max() < 6.3:
        raise InputError(
            f"{table.name}: the azimuths span only {np.ptp(azimuth):.1f}°; if they are radians, "
            "head the columns 'azimuth (rad)' and 'altitude (rad)'"
        )
    whole = all(cell.lstrip("-").isdigit() for row in table.rows for cell in row.cells)
    wanders = np.any(np.diff(azimuth) < 0) or np.ptp(azimuth) == 0
    if table.separator == "," and not table.header and whole and wanders and azimuth.max() < 90:
        raise InputError(
            f"{table.name}: the rows could be pairs, or altitudes with decimal commas; "
            "add the header 'azimuth,altitude' or use decimal points"
        )
    return azimuth, altitude


def _altitudes(table: Table, column: int, unit: str | None) -> NDArray[np.float64]:
    factor = ANGLE_UNITS[unit] if unit and not table.unit(column) else 1.0
    return factor * table.numbers(column, units=ANGLE_UNITS, within=(-90 / factor, 90 / factor))


def _equal_steps(table: Table, unit: str | None) -> Readings:
    if table.find(*AZIMUTH_NAMES) is not None:
        raise InputError(f"{table.name}: expected a column named 'altitude' beside the azimuths")
    altitude = np.concatenate([_altitudes(table, column, unit) for column in range(table.width)])
    if len(altitude) < 4:
        raise InputError(
            f"{table.name}: expected azimuth and altitude pairs, or 4 or more altitudes"
        )
    azimuth = np.arange(len(altitude)) * 360 / len(altitude)
    if table.find(*COLUMNS) is not None:
        doubt = "there is no azimuth column, so the altitudes can only be taken at equal steps"
        return Readings(azimuth, altitude, "altitudes at equal steps", doubt=doubt)
    return Readings(azimuth, altitude, "PVGIS upload (altitudes at equal steps)", "north")
