"""The hand calculation, worked again from nothing but its printed lines."""

import math
import re
from datetime import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sunpath as sp
from sunpath.sun.explain import explain
from tests.support.examples import example

CALCULATOR = {
    "sin": lambda angle: math.sin(math.radians(angle)),
    "cos": lambda angle: math.cos(math.radians(angle)),
    "asin": lambda value: math.degrees(math.asin(value)),
    "atan": lambda value: math.degrees(math.atan(value)),
}


def calculate(text, **angles):
    text = text.replace("−", "-").replace("×", "*")
    text = re.sub(r"(sin|cos) (\d?)([BGN])\b", lambda m: f"* {m[1]}({m[2] or 1} * {m[3]})", text)
    return eval(text, CALCULATOR | angles)


def figure(text):
    return float(re.match(r"\s*(−?[\d.]+)", text)[1].replace("−", "-"))


def row(lines, name):
    (line,) = [line for line in lines if line.startswith(name)]
    return [figure(cell) for cell in re.findall(r"−?\d+\.\d+", line)]


@given(
    st.floats(-90, 90),
    st.floats(-180, 180),
    st.datetimes(datetime(2024, 1, 1), datetime(2027, 1, 1)).map(
        lambda t: t.replace(microsecond=0)
    ),
    st.sampled_from(["cooper", "spencer", "szokolay"]),
    st.sampled_from(["standard", "solar"]),
)
def test_every_sum_can_be_repeated_and_ends_at_the_models_sun(lat, lon, time, model, basis):
    site = sp.Site(lat, lon, round(lon / 15))
    lines = explain(site, time, time_basis=basis, model=model)
    working = "\n".join(line for line in lines if line.startswith("   "))
    angles, sums = {}, 0
    for statement in re.sub(r"\n {6,}", " ", working).splitlines():
        parts = [part.strip() for part in statement.split(" = ")]
        name, last = parts[0], parts[-1]
        if name in ("B", "G", "N"):
            angles[name] = figure(last)
        if len(parts) > 2 and (name != "AZI" or abs(row(lines, "Altitude")[0]) < 85):
            slack = {"ALT": 0.2 if abs(figure(last)) > 85 else 0.01, "AZI": 0.02}.get(name, 0.003)
            assert calculate(parts[-2], **angles) == pytest.approx(figure(last), abs=slack), (
                statement
            )
            sums += 1
    assert sums >= 7
    for column, which in enumerate((model, "precise")):
        sun = site.sun(time, time_basis=basis, model=which)
        assert row(lines, "Altitude")[column] == pytest.approx(sun.altitude, abs=0.006)
        turn = row(lines, "Azimuth")[column] - sun.azimuth
        assert abs((turn + 180) % 360 - 180) < 0.006


def test_a_published_example_with_summer_time():
    lines = explain(sp.Site(30.29, -97.74, "America/Chicago"), "2026-07-11 15:51")
    text, exact = "\n".join(lines), example("fw-2.6-2.7").exact
    assert "n = 192" in text
    assert "15.8500 − 1 = 14.8500 h" in text
    assert f"= {exact['solar_hour']:.4f} h" in text
    assert row(lines, "Equation of time")[0] == pytest.approx(
        exact["equation_of_time_min"], abs=0.006
    )


@pytest.mark.parametrize(
    ("site", "time", "words"),
    [
        (sp.Site(1.87, -157.4, 14), "2026-01-01 00:10", "on the day before"),
        (sp.Site(53.8, -1.55, "Europe/London"), "2026-06-21T08:00Z", "09:00 clock time"),
        (sp.Site(-90), "2026-06-21 12:00", "below the horizon"),
    ],
)
def test_the_date_line_a_zoned_time_and_a_pole(site, time, words):
    lines = explain(site, time)
    assert words in "\n".join(lines)
    assert row(lines, "Altitude")[0] == pytest.approx(
        site.sun(time, model="cooper").altitude, abs=0.006
    )


def test_it_takes_one_instant_and_a_textbook():
    with pytest.raises(sp.InputError, match="one instant"):
        explain(sp.Site(5), ["21 June 9:00", "21 June 10:00"])
    with pytest.raises(sp.InputError, match="cooper, spencer, szokolay"):
        explain(sp.Site(5), "21 June 9:00", model="precise")
