"""Weather from a file of any supported format, told apart by its content."""

import re
from collections.abc import Callable
from pathlib import Path

from sunpath.climate.timing import timing_fault
from sunpath.climate.weather import QUANTITIES, Weather
from sunpath.errors import InputError, warn
from sunpath.formats.output import PathLike
from sunpath.formats.tables.grid import Row
from sunpath.formats.text import clean_label, decode, parse_json, read_bytes
from sunpath.formats.weather import hourly
from sunpath.formats.weather.monthly import read_monthly
from sunpath.formats.weather.rows import Record, split_rows
from sunpath.sky.directions import angle_between, to_vectors
from sunpath.sun import clock
from sunpath.sun.site import Site

_SEPARATOR = r'"? *([,;\t|])'
# What marks each format at the start of a line; the group is the separator.
_FORMATS: tuple[tuple[str, Callable[[list[Row], str], Record]], ...] = (
    (rf"location{_SEPARATOR}(?=(?:(?:(?!\1).)*\1){{5}}.*\d)", hourly.read_epw),
    (rf"date \(mm/dd/yyyy\){_SEPARATOR}", hourly.read_tmy3),
    (rf"time(?:\(utc\))?{_SEPARATOR}(?=[^\n]*t2m)", hourly.read_pvgis_csv),
    (r'(?=[^\n]*t2m)[^\n]*?([,;\t|]) *"?time\(utc\)', hourly.read_pvgis_csv),
)
_HEAD = 20_000
_FAR_KILOMETRES = 250
_KILOMETRES_PER_DEGREE = 111.2


def read_weather(path: PathLike, *, site: Site | None = None) -> Weather:
    """Read an EPW, TMY3 or PVGIS (CSV, JSON or EPW) file, or a table of twelve months.

    Missing values become NaN, and are counted in a warning. Another warning says when the
    radiation is out of step with the sun.

    Args:
        path: The file.
        site: The place, in place of the file's. Each row keeps its solar time. A monthly table
            needs one unless it has a latitude line.
    """
    name, data = str(path), read_bytes(path)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        if b"xl/" not in data and data.startswith(b"PK"):
            raise InputError(f"{name}: this is a zip archive; unpack it and give the .epw file")
        return read_monthly(data, name, site)
    if data.startswith(b"LOCATION") and data[:_HEAD].partition(b"\n")[0].isascii():
        # Only comments, which are not read, can depend on the code page.
        data = data.decode("utf-8", "replace").encode()
    text = decode(data, name)
    record = _read_hourly(text, name)
    if record is None:
        return read_monthly(text.encode("utf-8", "replace"), name, site)
    weather = _weather(record, record.site, name)
    _warn_of_faults(weather, name)
    return weather if site is None else _weather(record, site, name)


def _read_hourly(text: str, name: str) -> Record | None:
    head = text[:_HEAD]
    if head.lstrip().startswith(("{", "[")) and '"' in head.lstrip()[:200]:
        return hourly.read_pvgis_json(parse_json(text, name), name)
    for mark, reader in _FORMATS:
        if found := re.search(rf'^ *+"?{mark}', head, re.IGNORECASE | re.MULTILINE):
            return reader(split_rows(text, name, found[1]), name)
    if re.search(r"\d{8}:\d{4}", head):
        raise InputError(f"{name}: expected PVGIS's row of column names, with time(UTC) and T2m")
    return None


def _weather(record: Record, site: Site, name: str) -> Weather:
    times, origin = record.times, record.site
    if site is not origin:
        if site.longitude is None:
            site = Site(site.latitude, origin.longitude, origin.timezone, name=site.name)
        east = (site.longitude or 0.0) - (origin.longitude or 0.0)
        times = times - clock.hours(((east + 180) % 360 - 180) / 15)
        apart = angle_between(to_vectors(origin.latitude, 0), to_vectors(site.latitude, east))
        if (distance := float(apart) * _KILOMETRES_PER_DEGREE) > _FAR_KILOMETRES:
            warn(f"{name} is the weather of {origin}, {distance:,.0f} km from the site")
    temperature, on_ground, beam, diffuse = record.values.T
    return Weather(
        site,
        times,
        temperature=temperature,
        global_horizontal=on_ground,
        beam_normal=beam,
        diffuse_horizontal=diffuse,
        name=clean_label(Path(name).name),
        source=record.source,
    )


def _warn_of_faults(weather: Weather, name: str) -> None:
    missing = weather.missing
    if min(missing.values()) == len(weather):
        raise InputError(f"{name}: every temperature and irradiance is missing")
    lacking = [f"{QUANTITIES[key][0].lower()} in {n:,}" for key, n in missing.items() if n]
    if lacking:
        warn(f"{name}: missing values are left out: {', '.join(lacking)} of {len(weather):,} hours")
    if fault := timing_fault(weather):
        warn(
            f"{name}: the radiation is out of step with the sun: {fault}; "
            "check the file's time zone, latitude and longitude"
        )
