"""EPW, TMY3 and PVGIS files, each with its own convention for the hour."""

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from sunpath.errors import InputError
from sunpath.formats.tables.grid import Row
from sunpath.formats.text import quoted
from sunpath.formats.weather.rows import (
    Record,
    check_widths,
    day_index,
    hour_starts,
    make_site,
    number_at,
    read_values,
    to_number,
)
from sunpath.sky.directions import Floats
from sunpath.sun.clock import hours
from sunpath.sun.dates import month_and_day
from sunpath.sun.site import Site

_EPW_COLUMNS = (6, 13, 14, 15)
_EPW_WIDTH = 35
_TMY3_COLUMNS = ("dry-bulb(c)", "ghi(w/m^2)", "dni(w/m^2)", "dhi(w/m^2)")
_PVGIS_COLUMNS = ("t2m", "g(h)", "gb(n)", "gd(h)")
_PVGIS_OFFSET = "irradiance time offset"
_PVGIS_STAMP = re.compile(r"(\d{4})(\d\d)(\d\d):(\d\d)([0-5]\d)", re.ASCII)
_WHOLE_YEAR = (0, 365)


def read_epw(rows: list[Row], name: str) -> Record:
    """A row covers the hour that ends at its stamp, in standard time, except from PVGIS."""
    start = next(i for i, row in enumerate(rows) if _key(row.cells[0]) == "location")
    first = next((i for i in range(start, len(rows)) if _is_dated(rows[i])), len(rows))
    header, body = rows[start:first], rows[first:]
    usual = min(len(row.cells) for row in body[:-1]) if len(body) > 1 else _EPW_COLUMNS[-1] + 1
    check_widths(body, name, usual, _EPW_WIDTH)
    if usual <= _EPW_COLUMNS[0]:
        short = next(row for row in body if len(row.cells) == usual)
        raise InputError(f"{name}, row {short.number}: found {usual} of an EPW row's 35 values")

    # A place's name may hold a comma, so the numbers are counted from the end.
    location, end = header[0], max(len(header[0].cells), 10)
    latitude, longitude, zone = (
        number_at(location, end + at, f"the {what} in LOCATION", name, required=True)
        for at, what in ((-4, "latitude"), (-3, "longitude"), (-2, "time zone"))
    )
    if end > 10 and all(cell.strip().lstrip("-").isdigit() for cell in location.cells[6:]):
        raise InputError(f"{name}, row {location.number}: are LOCATION's decimal commas unquoted?")
    elevation = number_at(location, end - 1, "the elevation in LOCATION", name)
    # PVGIS writes UTC rows under a local zone, and gives the sun's time from the hour's end.
    offset = _labelled(header, _PVGIS_OFFSET, name)
    site = make_site(
        name, latitude, longitude, zone if offset is None else None, elevation, location.cells[1]
    )

    stamps = np.array(
        [
            [
                number_at(row, at, f"the {what}", name, required=True)
                for at, what in enumerate(("year", "month", "day", "hour from 1 to 24"))
            ]
            for row in body
        ]
    )
    if stamps[0, 3] == 0:
        raise InputError(
            f"{name}, row {body[0].number}: an EPW's hours run from 1 to 24, not from 0"
        )
    stamps = np.clip(stamps, -1, 9999).astype(np.int64) - [0, 0, 0, 1]
    values = read_values(body, _EPW_COLUMNS, name)
    per_hour, span = _data_periods(header)
    if per_hour > 1 and len(body) > 1 and (stamps[0] == stamps[1]).all():
        values = _hourly_means(values, per_hour)
        firsts = slice(0, len(values) * per_hour, per_hour)
        stamps, body = stamps[firsts], body[firsts]
        check_widths(body, name, 0, _EPW_WIDTH)
    starts = hour_starts(stamps, body, name, span=span)
    if offset is None:
        return Record(site, starts + hours(0.5 - zone), values, "EPW")
    return Record(site, starts + hours(1 + _checked_offset(offset, name)), values, "PVGIS")


def _is_dated(row: Row) -> bool:
    return row.cells[0].strip()[:1].isdigit()


def _data_periods(header: Sequence[Row]) -> tuple[int, tuple[int, int]]:
    """The records in each hour, and the first and last day that the header promises."""
    row = next((row for row in header if _key(row.cells[0]) == "dataperiods"), None)
    if row is None or len(row.cells) < 7:
        return 1, _WHOLE_YEAR
    per_hour = to_number(row.cells[2]) or 1
    first, last = _period_day(row.cells[5]), _period_day(row.cells[-1])
    span = _WHOLE_YEAR if first is None or last is None else (first, last)
    return int(per_hour) if 1 <= per_hour <= 60 else 1, span


def _period_day(cell: str) -> int | None:
    if found := re.fullmatch(r"(?:\d{4}[/-])?(\d\d?)[/-](\d\d?)(?:/\d{4})?", "".join(cell.split())):
        return day_index(int(found[1]), int(found[2]))
    try:  # A spreadsheet turns 12/31 into 31-Dec.
        return day_index(*month_and_day(cell.replace("-", " ")))
    except InputError:
        return None


def _hourly_means(values: Floats, per_hour: int) -> Floats:
    parts = values[: len(values) // per_hour * per_hour].reshape(-1, per_hour, values.shape[1])
    count = (~np.isnan(parts)).sum(axis=1)
    return np.where(count > 0, np.nansum(parts, axis=1) / np.maximum(count, 1), np.nan)


def read_tmy3(rows: list[Row], name: str) -> Record:
    """A row covers the hour that ends at its stamp, in standard time."""
    at = next(i for i, row in enumerate(rows) if _key(row.cells[0]).startswith("date(mm"))
    if at == 0 or len(rows[at - 1].cells) != 7:
        expected = "station, name, state, zone, latitude, longitude and elevation"
        raise InputError(f"{name}: expected the {expected} above row {rows[at].number}")
    station, titles, body = rows[at - 1], rows[at], rows[at + 1 :]
    zone, latitude, longitude, elevation = (
        number_at(station, index, f"the station's {what}", name, required=True)
        for index, what in enumerate(("time zone", "latitude", "longitude", "elevation"), 3)
    )
    place = station.cells[1].title() if station.cells[1].isupper() else station.cells[1]
    site = make_site(name, latitude, longitude, zone, elevation, place)
    columns = _find_columns(titles, _TMY3_COLUMNS, name)
    check_widths(body, name, max(filter(None, columns)) + 1, len(titles.cells))
    stamps = np.array([_tmy3_stamp(row, name) for row in body])
    if (stamps[:, 1] > 12).any() and (stamps[:, 2] <= 12).all():  # Saved again with the day first.
        stamps = stamps[:, [0, 2, 1, 3]]
    starts = hour_starts(stamps, body, name)
    return Record(site, starts + hours(0.5 - zone), read_values(body, columns, name), "TMY3")


def _tmy3_stamp(row: Row, name: str) -> tuple[int, int, int, int]:
    text = " ".join(cell.strip() for cell in row.cells[:2])
    found = re.fullmatch(r"(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4}) (\d\d?):00(?::00)?", text)
    if not found:
        fault = f"expected a date and hour such as 01/31/1988 13:00, but found {quoted(text)}"
        raise InputError(f"{name}, row {row.number}: {fault}")
    first, second, third, hour = map(int, found.groups())
    date = (first, second, third) if len(found[1]) == 4 else (third, first, second)
    # A spreadsheet shows 24:00 as 0:00, on the same date.
    return *date, 23 if hour == 0 else hour - 1


def read_pvgis_csv(rows: list[Row], name: str) -> Record:
    """Stamps are in UTC, and the header gives the sun's time from each."""
    at, column = _pvgis_titles(rows, name)
    if column:
        rows = rows[:at] + [_moved_to_front(row, column) for row in rows[at:]]
    header, titles = rows[:at], rows[at]
    latitude, longitude = _labelled(header, "latitude", name), _labelled(header, "longitude", name)
    if latitude is None or longitude is None:
        raise InputError(f"{name}: expected PVGIS's latitude and longitude above the table")
    site = make_site(name, latitude, longitude, None, _labelled(header, "elevation", name) or 0, "")
    last = max((i for i in range(at, len(rows)) if _is_dated(rows[i])), default=at)
    offset = _labelled(header, _PVGIS_OFFSET, name) or 0.0
    return _pvgis_record(site, titles, rows[at + 1 : last + 1], offset, name)


def _pvgis_titles(rows: list[Row], name: str) -> tuple[int, int]:
    """Which row names the columns, and which column holds the times."""
    for at, row in enumerate(rows):
        keys = [_key(cell) for cell in row.cells]
        if "time(utc)" in keys:
            return at, keys.index("time(utc)")
        if keys[0] == "time":
            return at, 0
    raise InputError(f"{name}: the file is cut short: it has a PVGIS header but no hours")


def _moved_to_front(row: Row, column: int) -> Row:
    cells = row.cells
    return Row(row.number, (*cells[column : column + 1], *cells[:column], *cells[column + 1 :]))


def read_pvgis_json(document: Any, name: str) -> Record:
    """As `read_pvgis_csv`. Messages count the hours as rows."""
    try:
        location, table = document["inputs"]["location"], document["outputs"]["tmy_hourly"]
        latitude, longitude = float(location["latitude"]), float(location["longitude"])
        elevation = float(location.get("elevation") or 0)
        offset = float(location.get("irradiance_time_offset") or 0)
        keys = ("time(UTC)", *(key for key in table[0] if _key(key) in _PVGIS_COLUMNS))
        body = [
            Row(number, tuple(str(hour.get(key)) for key in keys))
            for number, hour in enumerate(table, 1)
        ]
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
        expected = "a PVGIS typical year, with inputs.location and outputs.tmy_hourly"
        raise InputError(f"{name}: expected {expected}") from None
    site = make_site(name, latitude, longitude, None, elevation, "")
    return _pvgis_record(site, Row(0, keys), body, offset, name)


def _pvgis_record(site: Site, titles: Row, body: list[Row], offset: float, name: str) -> Record:
    if _key(titles.cells[0]) == "time":
        raise InputError(f"{name}: this is PVGIS's series for a tilted plane; use its TMY file")
    columns = _find_columns(titles, _PVGIS_COLUMNS, name)
    check_widths(body, name, max(filter(None, columns)) + 1, len(titles.cells))
    found = [_PVGIS_STAMP.fullmatch(row.cells[0].strip()) for row in body]
    if not all(found):
        row = body[found.index(None)]
        fault = f"expected a time such as 20180131:1300, but found {quoted(row.cells[0])}"
        raise InputError(f"{name}, row {row.number}: {fault}")
    stamps = np.array([list(map(int, stamp.groups())) for stamp in found if stamp])
    times = hour_starts(stamps[:, :4], body, name)
    times = times + hours(stamps[:, 4] / 60 + _checked_offset(offset, name))
    return Record(site, times, read_values(body, columns, name), "PVGIS")


def _checked_offset(offset: float, name: str) -> float:
    if not abs(offset) <= 24:
        raise InputError(f"{name}: the irradiance time offset must be in hours, not {offset:g}")
    return offset


def _key(cell: str) -> str:
    return "".join(cell.lower().split())


def _find_columns(titles: Row, wanted: Sequence[str], name: str) -> list[int | None]:
    keys = [_key(cell) for cell in titles.cells]
    columns = [keys.index(key) if key in keys else None for key in wanted]
    if not any(columns):
        raise InputError(f"{name}: found none of the columns {', '.join(wanted)}")
    return columns


def _labelled(header: Sequence[Row], label: str, name: str) -> float | None:
    """The number in a line such as `Elevation (m): 250.0`."""
    for row in header:
        line = ",".join(row.cells)[:2000]
        if found := re.search(rf"{label}[^:]{{0,30}}:[\s,]*([^\s;]*)", line, re.IGNORECASE):
            value = to_number(found[1].rstrip(","))
            if value is None or not math.isfinite(value):
                fault = f"expected a number for the {label}, but found {quoted(found[1])}"
                raise InputError(f"{name}, row {row.number}: {fault}")
            return value
    return None
