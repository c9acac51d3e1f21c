from datetime import date

import numpy as np
import pytest

from sunpath.errors import InputError
from sunpath.sun.period import Period
from sunpath.sun.site import Site

SUMMER = Period(((9, 21), (3, 21)), (9, 15))


@pytest.mark.parametrize(
    "text",
    [
        "21 Sep - 21 Mar 9:00-15:00",
        "21 Sep-21 Mar 9-15",
        "21-Sep-21-Mar 09-15",
        "Sep 21 – Mar 21, 9am–3pm",
        "from 21st September to 21st March, from 9 a.m. to 3 p.m. (solar time)",
        "21 SEP..21 MAR; 9-3pm",
        "2025-09-21 - 2026-03-21 09:00 - 15:00",
        "2025-09-21-2026-03-21 9h-15h",
        "21/9-21/3 9.00-15.00",
        "9:00-15:00 21 Sep - 21 Mar",
        str(SUMMER),
    ],
)
def test_spellings(text):
    assert Period(text) == SUMMER
    assert hash(Period(text)) == hash(SUMMER)


@pytest.mark.parametrize(
    ("text", "start", "end", "hours"),
    [
        ("Nov-Feb", (11, 1), (2, 29), (0, 24)),
        ("June", (6, 1), (6, 30), (0, 24)),
        ("June, 10-15", (6, 1), (6, 30), (10, 15)),
        ("June 10-25", (6, 10), (6, 25), (0, 24)),
        ("10-15 June", (6, 10), (6, 15), (0, 24)),
        ("Jun 10 - Jul 15", (6, 10), (7, 15), (0, 24)),
        ("21 Jun at noon", (6, 21), (6, 21), (12, 12)),
        ("2026-06-21", (6, 21), (6, 21), (0, 24)),
        ("1-3pm", (1, 1), (12, 31), (13, 15)),
        ("all year 9.30-15.5", (1, 1), (12, 31), (9.5, 15.5)),
        ("May-Jul 22:00-2:00", (5, 1), (7, 31), (22, 2)),
    ],
)
def test_short_forms(text, start, end, hours):
    period = Period(text)
    assert (period.start, period.end, period.hours) == (start, end, hours)
    assert Period(str(period)) == period == Period(period)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" ", "is empty"),
        ("21 Jun 9:00-9:00", "is empty"),
        ("21 Jun 15:00-9:00", "is empty"),
        ("21 Jun 9-3", "24-hour clock"),
        ("31 Jun - 21 Sep", "not a date"),
        ("1/3 - 1/9", "day or month first"),
        ("06-21", "date or hours"),
        ("June 10-15", "days or hours"),
        ("summer", "expected a period"),
        ("21 Jun 9:00-25:00", "time of day"),
        ("21 Jun " * 100, "at most 200"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        Period(text)


def test_days_run_from_the_start_across_new_year():
    days = SUMMER.days(2026).tolist()
    assert (days[0], days[-1], len(days)) == (date(2026, 9, 21), date(2026, 3, 21), 182)
    assert len(SUMMER.days(2024)) == 183
    with pytest.raises(InputError, match="no 29 February"):
        Period("29 Feb").days(2026)


def test_clock_hours_follow_summer_time():
    london = Site(51.5, 0, "Europe/London")
    times = Period("28 Mar - 29 Mar 9:00-10:00 clock").times(london, 2026, step=60)
    assert np.datetime_as_string(times, unit="h").tolist() == [
        ["2026-03-28T09", "2026-03-28T10"],
        ["2026-03-29T08", "2026-03-29T09"],
    ]


@pytest.mark.parametrize("text", ["Nov-Mar 9-15", "Sep-Apr 9-15 clock", "Jun, 22-2 standard"])
def test_contains_its_own_times_and_nothing_just_outside(text):
    site, period = Site(-33.87, 151.21, "Australia/Sydney"), Period(text)
    times, second = period.times(site, step=60), np.timedelta64(1, "s")
    assert period.contains(site, times).all()
    assert not period.contains(site, times[:, 0] - second).any()
    assert not period.contains(site, times[:, -1] + second).any()
    assert not period.contains(site, times[0] - np.timedelta64(1, "D")).any()
