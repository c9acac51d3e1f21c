"""What the hourly weather formats share: rows, values, the calendar and the site."""

import csv
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sunpath.climate.hours import MONTH_LENGTHS, Ints, standard_offset
from sunpath.climate.weather import MAX_HOURS, QUANTITIES, TEMPERATURE_RANGE
from sunpath.errors import InputError
from sunpath.formats.tables import cells
from sunpath.formats.tables.grid import MAX_CELLS, Row
from sunpath.formats.text import clean_label, quoted
from sunpath.sky.directions import Floats
from sunpath.sun import clock
from sunpath.sun.clock import Times
from sunpath.sun.dates import FIRST_YEAR, LAST_YEAR, MONTH_NAMES
from sunpath.sun.site import Site

MAX_LINES = 120_000
MAX_COLUMNS = 500

_BLANKS = frozenset(["", "-", "?", "na", "n/a", "#n/a", "nan", "null", "none"])
# Instruments read a little below zero at night; the formats' codes lie far outside this.
_IRRADIANCE_RANGE = (-20.0, 2000.0)
# The calendar is that of a leap year, and a file may step over 29 February.
_LENGTHS = MONTH_LENGTHS + (np.arange(12) == 1)
_DAYS_BEFORE = np.cumsum(_LENGTHS) - _LENGTHS
_LEAP_DAY = 59
_STAND_IN_YEAR = 2001


@dataclass(frozen=True)
class Record:
    """A file's hours. `values` has a column for each of `QUANTITIES`."""

    site: Site
    times: Times
    values: Floats
    source: str


def split_rows(text: str, name: str, separator: str) -> list[Row]:
    """The rows that are not empty, without the empty cells that spreadsheets pad them with."""
    if text.count("\n") > MAX_LINES or text.count(separator) > MAX_CELLS:
        limits = f"{MAX_LINES:,} lines or {MAX_CELLS:,} values"
        raise InputError(f"{name}: the file has more than the limit of {limits}")
    rows = []
    for number, line in enumerate(text.split("\n"), 1):
        # Line by line, so that a stray quote in a comment cannot swallow the rows below it.
        if '"' in line and len(line) < csv.field_size_limit():
            found = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        else:
            found = line.split(separator, MAX_COLUMNS)
        while found and not found[-1].strip():
            found.pop()
        if found and not found[0].lstrip().startswith("#"):
            rows.append(Row(number, tuple(found)))
    return rows


def to_number(cell: str) -> float | None:
    """A cell's value: NaN if it is blank, and None if it is no number."""
    try:
        return float(cell)
    except ValueError:
        if cell.strip().lower() in _BLANKS:
            return math.nan
        number, unit = cells.split_quantity(cell) or ("", "")
        return cells.to_float(number) if number and not unit else None


def number_at(row: Row, index: int, what: str, name: str, *, required: bool = False) -> float:
    """The number in a row's cell, or NaN for a blank unless it is `required`."""
    cell = row.cells[index] if index < len(row.cells) else ""
    value = to_number(cell)
    if value is None or (required and not math.isfinite(value)):
        found = quoted(cell) if cell.strip() else "nothing"
        raise InputError(f"{name}, row {row.number}: expected {what}, but found {found}")
    return value


def read_values(rows: Sequence[Row], columns: Sequence[int | None], name: str) -> Floats:
    """Temperature and the three irradiances, with NaN for codes such as 99.9, 9999 and -9900."""
    values = np.full((len(rows), len(QUANTITIES)), np.nan)
    for place, (index, (label, _)) in enumerate(zip(columns, QUANTITIES.values(), strict=True)):
        if index is not None:
            what = f"a number for the {label.lower()}"
            values[:, place] = [number_at(row, index, what, name) for row in rows]
    low, high = np.transpose([TEMPERATURE_RANGE, *[_IRRADIANCE_RANGE] * 3])
    values[(values < low) | (values > high)] = np.nan
    values[:, 1:] = np.maximum(values[:, 1:], 0) + 0.0
    return values


def check_widths(rows: Sequence[Row], name: str, least: int, most: int) -> None:
    """Refuse a row that was cut short, or split at its decimal commas."""
    if not rows:
        raise InputError(f"{name}: the file is cut short: it has a header but no hours")
    for row in rows:
        if len(row.cells) > most:
            fault = f"found {len(row.cells)} values, not {most}; are decimal commas unquoted?"
            raise InputError(f"{name}, row {row.number}: {fault}")
    if len(rows[-1].cells) < least:
        raise InputError(f"{name}, row {rows[-1].number}: the file is cut short within this row")


def day_index(month: int, day: int) -> int | None:
    """Days since 1 January in a leap year, or None for a date that no year has."""
    if 1 <= month <= 12 and 1 <= day <= _LENGTHS[month - 1]:
        return int(_DAYS_BEFORE[month - 1]) + day - 1
    return None


def hour_starts(
    stamps: Ints, rows: Sequence[Row], name: str, *, span: tuple[int, int] = (0, 365)
) -> Times:
    """The start of each hour, from rows of year, month, day and hour (0 to 23).

    The hours must follow each other and fill `span`, a first and last `day_index`.
    """
    year, month, day, hour = stamps.T
    real = (month >= 1) & (month <= 12) & (day >= 1) & (day <= _LENGTHS[(month - 1) % 12])
    if not (real := real & (hour >= 0) & (hour < 24)).all():
        row = rows[int(np.argmin(real))]
        raise InputError(f"{name}, row {row.number}: there is no such date or hour")
    place = (_DAYS_BEFORE[month - 1] + day - 1) * 24 + hour
    leap = bool((place // 24 == _LEAP_DAY).any())
    following = (place[:-1] + 1) % MAX_HOURS
    following[(following == _LEAP_DAY * 24) & (not leap)] += 24
    if (wrong := np.flatnonzero(place[1:] != following)).size:
        at = wrong[0]
        raise InputError(
            f"{name}, row {rows[at + 1].number}: expected the hour from {_when(following[at])}, "
            f"but found that from {_when(place[at + 1])}; rows are missing, doubled or out of order"
        )
    if len(place) > (MAX_HOURS if leap else 8760):
        raise InputError(f"{name}: the file holds {len(place):,} hours; give one year at most")
    days = (span[0] + np.arange((span[1] - span[0]) % 366 + 1)) % 366
    expected = 24 * int((leap | (days != _LEAP_DAY)).sum())
    if len(place) < expected:
        raise InputError(
            f"{name}, row {rows[-1].number}: the file is cut short: it has {len(place):,} of "
            f"{expected:,} hours, from {_when(place[0])} to {_when(place[-1])}"
        )
    months = (_usable_years(year, month, day) - 1970) * 12 + month - 1
    starts = months.astype("datetime64[M]").astype("datetime64[us]")
    return np.asarray(starts + clock.hours((day - 1) * 24 + hour))


def _when(place: int) -> str:
    days, hour = divmod(int(place), 24)
    month = int(np.searchsorted(_DAYS_BEFORE, days, side="right")) - 1
    return f"{hour:02d}:00 on {days - _DAYS_BEFORE[month] + 1} {MONTH_NAMES[month]}"


def _usable_years(year: Ints, month: Ints, day: Ints) -> Ints:
    """Typical years may carry a token year, or 29 February in a year that had none."""
    year = np.where((year > 30) & (year < 100), year + 1900, year)
    year = np.where((year > FIRST_YEAR) & (year < LAST_YEAR), year, _STAND_IN_YEAR)
    leap_day = (month == 2) & (day == 29)
    return np.where(leap_day & (year % 4 != 0), np.maximum(year - year % 4, 1904), year)


def make_site(
    name: str, latitude: float, longitude: float, zone: float | None, elevation: float, place: str
) -> Site:
    """A site in the place's own zone, or in the file's if its standard time is another."""
    label = clean_label(place)
    label = "" if label.lower() in ("unknown", "-") else label
    height = elevation if -500 <= elevation <= 9000 else 0.0
    east = longitude - 360 if 180 < longitude <= 360 else longitude
    try:
        site = Site(latitude, east, elevation=height, name=label)
        if zone is None or standard_offset(site) == zone:
            return Site(latitude, east, site.timezone, elevation=height, name=label)
        return Site(latitude, east, zone, elevation=height, name=label)
    except InputError as error:
        raise InputError(f"{name}: in the header, {error}") from None
