"""The worked examples on sun position, time, projections and facade angles."""

import csv
from datetime import date, datetime, timedelta

import numpy as np
import pvlib
import pytest

import sunpath as sp
from sunpath.sky.facade import surface_normal
from sunpath.sun import textbook
from tests.support.examples import DATA, example


def day_of(number):
    return date(2026, 1, 1) + timedelta(number - 1)


def worked(given):
    """Everything that follows from an example's inputs, under the names that examples use."""
    known = {key: np.asarray(value) for key, value in given.items()}
    if "orbital_angle" in known:
        known["day_of_year"] = (known["orbital_angle"] * 365 / 360 + 81) % 365
    if "day_of_year" in known:
        known["orbital_angle"] = textbook.orbital_angle(known["day_of_year"])
        known["declination"] = textbook.cooper_declination(known["day_of_year"])
        known["equation_of_time_min"] = textbook.spencer_equation(known["day_of_year"])
    if "utc_offset" in known:
        place = known["longitude"], given["utc_offset"]
        lag = textbook.solar_hour(0, *place, known.get("equation_of_time_min", 0))
        known["zone_meridian"] = known["longitude"] - 15 * textbook.solar_hour(0, *place, 0)
        known["longitude_correction_min"] = 60 * textbook.solar_hour(0, *place, 0)
        if "summer_time_hour" in known:
            known["standard_hour"] = known["summer_time_hour"] - 1
        known.setdefault("standard_hour", known.get("solar_hour", 12) - lag)
        known["solar_hour"] = known["standard_hour"] + lag
        known["mean_solar_hour"] = textbook.solar_hour(known["standard_hour"], *place, 0)
    if "solar_hour" in known:
        known["hour_angle"] = textbook.hour_angle(known["solar_hour"])
    if {"latitude", "declination"} <= known.keys():
        where = given["latitude"], known["declination"]
        half = known["sunset_hour_angle"] = textbook.sunset_hour_angle(*where)
        known |= {"sunrise_solar_hour": 12 - half / 15, "sunset_solar_hour": 12 + half / 15}
        known["day_length_h"] = 2 * half / 15
        known["sunrise_azimuth"] = textbook.sun_angles(*where, -half)[1]
        known["sunset_azimuth"] = textbook.sun_angles(*where, half)[1]
        at_15 = textbook.sun_angles(*where, 15)
        known["altitude_at_hour_angle_15"], known["azimuth_at_hour_angle_15"] = at_15
        if "hour_angle" in known:
            known["altitude"], known["azimuth"] = textbook.sun_angles(*where, known["hour_angle"])
            known["east"], known["north"], known["up"] = textbook.sun_vectors(
                *where, known["hour_angle"]
            ).T
            known["zenith_angle"] = 90 - known["altitude"]
    if {"altitude", "orientation"} <= known.keys():
        sun, tilt = (known["altitude"], known["azimuth"]), given.get("tilt", 90)
        walls = [vars(sp.shadow_angles(*sun, o, tilt=tilt)) for o in np.ravel(known["orientation"])]
        known |= {key: np.squeeze([wall[key] for wall in walls]) for key in walls[0]}
        known["cos_incidence"] = np.cos(np.radians(known["incidence"]))
    return known


# Results that belong to other topics, or that are tested through Site below.
ELSEWHERE = {"beam_normal", "summer_time_hour"}


@pytest.mark.parametrize(
    "name",
    [
        *("fw-2.2", "fw-table-2.2-design-days", "fw-table-2.2-21st", "fw-2.3", "fw-2.4-2.5"),
        *("fw-2.6-2.7", "fw-2.8", "fw-2.9", "fw-2.10", "fw-3.1", "fw-3.2", "fw-3.3", "fw-3.4"),
        *("fw-3.5-3.6", "fw-5.2", "fw-figure-6.6", "fw-6.1", "fw-figure-7.8", "sz-hour-angle"),
        *("sz-queensland-noon", "sz-figure-16", "sz-planar", "sz-table-1", "mz-declinations"),
        *("an-noon-40n", "an-abilene", "pec-houghton", "pec-roof-incidence"),
    ],
)
def test_worked_example(name):
    case = example(name)
    found = worked(case.given)
    for key in case.exact.keys() - ELSEWHERE:
        assert found[key] == pytest.approx(case.exact[key], abs=0.001), key


def test_a_site_reproduces_its_book_from_the_clock():
    case = example("fw-5.2")
    austin = sp.Site(30.29, -97.74, "America/Chicago", model="cooper")
    sun = austin.sun(f"{day_of(228)} 16:30", time_basis="standard")
    found = (sun.solar_hour, sun.altitude, sun.azimuth)
    assert found == pytest.approx(
        [case.exact[k] for k in ("solar_hour", "altitude", "azimuth")], abs=0.001
    )
    case = example("fw-2.6-2.7")
    summer = datetime(2026, 7, 11) + timedelta(hours=case.exact["summer_time_hour"])
    assert austin.sun(summer).solar_hour == pytest.approx(case.exact["solar_hour"], abs=0.001)


def test_surface_normal():
    case = example("fw-5.1")
    assert surface_normal(**case.given) == pytest.approx(list(case.exact.values()), abs=0.001)


def test_sunset_on_a_southern_slope():
    case = example("fw-5.3")
    [(_, end)] = sp.Site(-45, model="cooper").sun_on_surface("21 Dec", 0, tilt=60)
    hour = end.hour + end.minute / 60 + end.second / 3600
    assert hour == pytest.approx(case.exact["surface_sunset_solar_hour"], abs=0.001)
    found = [
        textbook.sunset_hour_angle(at, -23.45)
        for at in (-45, textbook.equivalent_latitude(-45, 0, 60))
    ]
    assert found == pytest.approx(
        [case.exact["sunset_hour_angle"], case.exact["surface_sunset_hour_angle"]], abs=0.001
    )


def test_a_wall_is_parallel_to_the_ground_somewhere():
    case = example("sz-parallel-horizontal")
    assert textbook.equivalent_latitude(**case.given) == pytest.approx(
        case.exact["equivalent_latitude"]
    )


@pytest.mark.parametrize(
    ("name", "projection"),
    [("fw-3.7", sp.Equidistant()), ("fw-3.8", sp.Stereographic()), ("fw-3.9", sp.Cylindrical())],
)
def test_chart_points(name, projection):
    case = example(name)
    found = projection.forward(case.given["altitude"], case.given["azimuth"])
    assert found == pytest.approx((case.exact["x"], case.exact["y"]), abs=0.001)


def test_printed_tables_of_positions():
    with open(DATA / "positions.csv", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 1166
    for row in rows:
        latitude, declination, hour, *printed = (float(row[key]) for key in list(row)[:5])
        altitude, azimuth = textbook.sun_angles(latitude, declination, textbook.hour_angle(hour))
        allowed = 0.006 if row["source"].startswith("Fajkus") else 0.06
        assert abs(altitude - printed[0]) <= allowed, row
        assert abs((azimuth - printed[1] + 180) % 360 - 180) <= allowed, row


def test_spencer_declination_is_pvlibs():
    days = np.arange(1, 366)
    theirs = np.degrees(pvlib.solarposition.declination_spencer71(days))
    assert textbook.spencer_declination(days) == pytest.approx(theirs)


@pytest.mark.parametrize(
    ("model", "degrees", "minutes"), [("cooper", 1.17, 0.87), ("szokolay", 0.57, 0.89)]
)
def test_greatest_errors_are_as_documented(model, degrees, minutes):
    site = sp.Site(0, 0, 0)
    noons = np.arange("2024-01-01T12", "2028-01-01", 24, dtype="datetime64[h]")
    book, true = site.sun(noons, model=model), site.sun(noons)
    assert np.abs(book.declination - true.declination).max() == pytest.approx(degrees, abs=0.01)
    assert np.abs(book.equation_of_time - true.equation_of_time).max() == pytest.approx(
        minutes, abs=0.02
    )


def test_a_heliodons_lamp_travels_with_the_declination():
    # At the pole the table is square to the earth's axis, so the lamp rises by the sun's altitude.
    case = example("sz-heliodon")
    sun = sp.Site(90, model="cooper").sun("2026-06-21 12:00")
    _, travel = sp.Gnomonic(tilt=90, orientation=sun.azimuth.item()).forward(
        sun.altitude, sun.azimuth
    )
    assert case.given["lamp_distance"] * travel == pytest.approx(case.exact["travel"], abs=1e-3)
