"""A range of dates and of hours that comes round each year."""

import calendar
import math
import re
from collections.abc import Sequence
from datetime import date
from typing import Any

import numpy as np

from sunpath.checks import between, choice
from sunpath.errors import InputError
from sunpath.sky.directions import Bools, Floats
from sunpath.sun import clock
from sunpath.sun.clock import HOUR, Times
from sunpath.sun.dates import (
    DEFAULT_YEAR,
    MONTH_NAMES,
    MONTHS,
    checked_year,
    format_hour,
    month_and_day,
    parse_hour,
)
from sunpath.sun.site import TIME_BASES, Site

_LONGEST_TEXT = 200
_EXAMPLE = '"21 Sep - 21 Mar 9:00-15:00"'
_WHOLE_YEAR = ((1, 1), (12, 31))
_TO = r"\s*(?:-|\.\.|\bto\b|\buntil\b|\bthrough\b)\s*"
_TIME = r"\d\d?(?:[:.h]\d\d|\.\d|h)?(?::\d\d)?(?:\s*[ap]m)?"
_ONE_TIME = r"\d\d?(?::\d\d){1,2}(?:\s*[ap]m)?|\d\d?\s*[ap]m"

MonthDay = tuple[int, int]


class Period:
    """The same hours on each of a range of dates, in any year. Both ends are included.

    Args:
        dates: Text such as "21 Sep - 21 Mar", "Nov-Mar" or "21 Jun", or a pair of dates. A
            range may cross New Year. The text may go on to give the hours and the time basis:
            "21 Sep - 21 Mar 9:00-15:00 clock". Left out, it is the whole year.
        hours: Text such as "9:00-15:00" or "12:00", or a pair of hours. Left out, all day.
        time_basis: "solar", "clock" (summer time included) or "standard", where the text does
            not say.

    Attributes:
        start: The first date, as (month, day).
        end: The last date, as (month, day).
        hours: The first and last time of day, in hours from 0 to 24.
        time_basis: How the hours are read.
    """

    start: MonthDay
    end: MonthDay
    hours: tuple[float, float]
    time_basis: str

    def __init__(self, dates: Any = None, hours: Any = None, *, time_basis: str = "solar") -> None:
        if isinstance(dates, Period):
            hours = dates.hours if hours is None else hours
            dates, time_basis = (dates.start, dates.end), dates.time_basis
        elif isinstance(dates, str):
            dates, typed_hours, typed_basis = _split(dates)
            if typed_hours and hours is not None:
                raise InputError("the period's hours are given twice")
            hours, time_basis = typed_hours or hours, typed_basis or time_basis
        self.start, self.end = _date_range(dates)
        self.hours = _hour_range(hours)
        self.time_basis = choice("the time basis", time_basis, TIME_BASES)

    @property
    def duration(self) -> float:
        """Hours on each date."""
        first, last = self.hours
        return last - first + 24 * (last < first)

    def days(self, year: int = DEFAULT_YEAR) -> Times:
        """The period's dates within one calendar year, from its start, as datetime64[D]."""
        days = np.arange(f"{checked_year(year)}-01-01", f"{year + 1}-01-01", dtype="datetime64[D]")
        days = days[self._has_date(days)]
        if not len(days):
            raise InputError(f"the period is empty: {year} has no 29 February")
        return np.roll(days, -int((_date_codes(days) < 100 * self.start[0] + self.start[1]).sum()))

    def times(self, site: Site, year: int = DEFAULT_YEAR, *, step: float = 5.0) -> Times:
        """UTC instants, a row for each date, from the first hour to the last.

        They are evenly spaced, at most `step` minutes apart.
        """
        count = math.ceil(self.duration * 60 / between("the step in minutes", step, 0.1, 1440))
        offsets = np.linspace(0, self.duration, count + 1)
        return self._instants(site, self.days(year)[:, None], offsets)

    def contains(self, site: Site, utc: Times) -> Bools:
        """Whether each UTC instant (datetime64) falls in the period at a site."""
        readings = site.from_utc(utc, self.time_basis)
        slack = 1e-6  # Hours. Solar time comes back from UTC a little off.
        since_start = readings - clock.hours(self.hours[0] - slack)
        days = since_start.astype("datetime64[D]")
        in_hours = (since_start - days) / HOUR <= self.duration + 2 * slack
        return np.asarray(self._has_date(days) & in_hours)

    def _instants(self, site: Site, days: Times, offsets: Floats) -> Times:
        """UTC at `offsets` hours after the period's first hour on `days`."""
        readings = days + clock.hours(self.hours[0] + offsets)
        if site._basis(self.time_basis) == "clock":
            return clock.clock_to_utc(site.timezone, readings, strict=False)
        return site._readings_to_utc(readings, self.time_basis)

    def _has_date(self, days: Times) -> Bools:
        first, last = (100 * month + day for month, day in (self.start, self.end))
        after, before = _date_codes(days) >= first, _date_codes(days) <= last
        return np.asarray(after & before if first <= last else after | before)

    def _key(self) -> tuple[object, ...]:
        return self.start, self.end, self.hours, self.time_basis

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Period) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __str__(self) -> str:
        ends = (f"{day} {MONTHS[month - 1]}" for month, day in (self.start, self.end))
        whole_year = (self.start, self.end) == _WHOLE_YEAR
        dates = "all year" if whole_year else " to ".join(dict.fromkeys(ends))
        if self.duration == 24:
            return f"{dates}, all day"
        hours = " to ".join(dict.fromkeys(map(format_hour, self.hours)))
        return f"{dates}, {hours} {self.time_basis} time"

    def __repr__(self) -> str:
        return f"Period({str(self)!r})"


def _date_codes(days: Times) -> Any:
    """Such as 621 for 21 June."""
    months = days.astype("datetime64[M]")
    return 100 * (months.astype(int) % 12 + 1) + (days - months).astype(int) + 1


def _plain(text: str) -> str:
    text = re.sub(r"[‐‑–—−]", "-", " ".join(text.lower().split()))
    text = re.sub(r"([ap])\.m\b\.?", r"\1m", re.sub(r"\b(?:12 )?noon\b", "12pm", text))
    return re.sub(r"\b(?:from|at|on)\b", "", text).strip(" ,;")


def _split(typed: str) -> tuple[str | None, str | None, str | None]:
    """The dates, hours and time basis in a line of text."""
    if len(typed) > _LONGEST_TEXT:
        raise InputError(f"a period is at most {_LONGEST_TEXT} characters, such as {_EXAMPLE}")
    text, basis, hours = _plain(typed), None, None
    if found := re.search(r"\(?\b(solar|clock|standard)(?: time)?\)?", text):
        text, basis = text.replace(found[0], " ").strip(" ,;"), found[1]
    if not text:
        raise InputError(f"the period is empty: give dates and hours, such as {_EXAMPLE}")
    times = rf"{_TIME}{_TO}{_TIME}|{_ONE_TIME}|all day"
    last = re.search(rf"(?:^|[\s,;]+)({times})$", text)
    run = re.fullmatch(rf"([a-z.]+) (\d\d?){_TO}(\d\d?)", text)
    if run and int(run[3]) <= 24:
        month, days = run[1].title(), f"{run[2]}-{run[3]}"
        raise InputError(
            f'{typed!r} could be days or hours: write "{days} {month}" or "{month} {run[2]}:00-'
            f'{run[3]}:00"'
        )
    if last and not run:
        if last[0] == text and re.fullmatch(r"\d\d-\d\d", text):
            raise InputError(f"{typed!r} could be a date or hours: write it out, as {_EXAMPLE}")
        text, hours = text[: last.start()], last[1]
    elif first := re.match(rf"((?:{_TIME}{_TO})?(?:{_ONE_TIME}))[\s,;]+", text):
        text, hours = text[first.end() :], first[1]
    return text.strip(" ,;") or None, hours, basis


def _date_range(dates: Any) -> tuple[MonthDay, MonthDay]:
    if dates is None or (isinstance(dates, str) and dates in ("all year", "year", "all")):
        return _WHOLE_YEAR
    if isinstance(dates, str):
        return _typed_dates(dates)
    if isinstance(dates, date | np.datetime64):
        return month_and_day(dates), month_and_day(dates)
    if not isinstance(dates, Sequence) or len(dates) != 2:
        raise InputError(f"expected a period such as {_EXAMPLE}, not {dates!r}")
    if isinstance(dates[0], int):
        return month_and_day(dates), month_and_day(dates)
    return _span(dates[0])[0], _span(dates[1])[1]


def _typed_dates(text: str) -> tuple[MonthDay, MonthDay]:
    if found := re.fullmatch(rf"(\d\d?){_TO}(\d\d?) ([^\W\d]+)", text):
        text = f"{found[1]} {found[3]} to {found[2]} {found[3]}"
    elif found := re.fullmatch(rf"([^\W\d]+)\.? (\d\d?){_TO}(\d\d?)", text):
        text = f"{found[2]} {found[1]} to {found[3]} {found[1]}"
    # A hyphen may part two dates or sit inside one, so try the plainer separators first.
    cuts = sorted(re.finditer(_TO, text), key=lambda cut: cut[0] == "-")
    pairs = [(text[: cut.start()], text[cut.end() :]) for cut in cuts]
    parted = bool(cuts) and cuts[0][0] != "-"
    faults = []
    for first, last in pairs[:1] if parted else [(text, text), *pairs]:
        try:
            return _span(first)[0], _span(last)[1]
        except InputError as error:
            faults.append(str(error))
    exact = [fault for fault in faults if not fault.startswith("expected")]
    raise InputError(exact[0] if exact else f"expected a period such as {_EXAMPLE}, not {text!r}")


def _span(value: Any) -> tuple[MonthDay, MonthDay]:
    """The first and last day of a month given by name, or one date twice."""
    if isinstance(value, str):
        word = value.strip(" .").lower()
        for month, name in enumerate(MONTH_NAMES, 1):
            if len(word) >= 3 and name.lower().startswith(word):
                return (month, 1), (month, calendar.monthrange(2024, month)[1])
    try:
        return month_and_day(value), month_and_day(value)
    except InputError as error:
        raise InputError(str(error).replace("a date in 2024", "a date")) from None


def _hour_range(hours: Any) -> tuple[float, float]:
    if hours is None or (isinstance(hours, str) and _plain(hours) == "all day"):
        return 0.0, 24.0
    parts = re.split(_TO, _plain(hours)) if isinstance(hours, str) else list(np.atleast_1d(hours))
    if len(parts) not in (1, 2):
        raise InputError(f'expected hours such as "9:00-15:00", not {hours!r}')
    first, last = _hour(parts[0]), _hour(parts[-1])
    if re.fullmatch(r"[\d:]+", str(parts[0])) and "pm" in str(parts[-1]) and first + 12 < last:
        first += 12 * (first >= 1)  # "1-3pm".
    if isinstance(hours, str) and len(parts) == 2 and first % 24 == last % 24 and last <= first:
        raise InputError(f"the period is empty: it starts and ends at {format_hour(first)}")
    if last == 0 and first > 0:
        last = 24.0
    if last < first and (first < 18 or last > 9):
        raise InputError(
            f"the period is empty: it ends at {format_hour(last)}, before it starts at "
            f"{format_hour(first)} (use the 24-hour clock)"
        )
    return first, last


def _hour(value: Any) -> float:
    if not isinstance(value, str):
        return parse_hour(value) if hasattr(value, "hour") else between("an hour", value, 0, 24)
    if re.search(r"\.\d\d", value):  # Typed so, "9.30" is half past nine.
        value = value.replace(".", ":", 1)
    return parse_hour(value)
