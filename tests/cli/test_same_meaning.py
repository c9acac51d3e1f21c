"""A flag or keyword means the same wherever it stands, and none is silently ignored."""

import json

import numpy as np
import pytest

import sunpath as sp

PLACE = "--lat 52 --lon -1"
PANE = "--width 2 --height 1"
WINDOW = f"window {PLACE} {PANE} --orientation W --overhang 1"
DESIGN = f"design {PLACE} {PANE} --orientation S --shade '21 Jun 12:00' --device overhang"
SITE = sp.Site(52, -1, "Europe/London")


def figures(cli, line):
    return json.loads(cli(f"{line} --json").out)


@pytest.mark.parametrize(
    "line", [f"position {PLACE} --time '21 Jun 15:00'", "table --lat 52 --dates '21 Jun'"]
)
def test_an_orientation_may_be_a_compass_point(cli, line):
    assert figures(cli, f"{line} --orientation SW") == figures(cli, f"{line} --orientation 225")
    assert cli(f"{line} --orientation up").refused("--orientation", "225 or SW")


@pytest.mark.parametrize("basis", ["", "--time-basis solar", "--time-basis standard"])
def test_window_and_position_read_a_time_alike(cli, basis):
    window = figures(cli, f"{WINDOW} --year 2024 --time '21 Apr 15:00' {basis}")
    sun = figures(cli, f"position {PLACE} --time '2024-04-21 15:00' {basis}")
    assert window["altitude"] == pytest.approx(sun["altitude"], abs=1e-5)
    assert window["lit"] is True


def test_a_marker_keeps_the_charts_year_and_given_basis():
    bare = {"dates": None, "hours": None, "grid": False, "year": 2024}
    chart = sp.Chart(SITE, time_basis="solar", **bare)
    dot, label = chart.sun("21 Mar 12:00")
    noon = SITE.sun("2024-03-21 12:00", time_basis="solar")
    assert dot.get_xydata()[0] == pytest.approx(
        chart.projection.forward(noon.altitude, 180), abs=1e-6
    )
    assert label.get_text() == "21 Mar 12:00"
    assert sp.Chart(SITE, **bare).sun("21 Mar 12:00")[1].get_text() == "21 Mar 12:00 clock time"


def test_a_period_is_solar_time_unless_told_otherwise():
    # The sun comes round to a west wall at solar noon, which the clock calls 13:06.
    hours = "21 Jun 9:00-15:00"
    assert sp.sun_hours(SITE, orientation=270, period=hours).total == pytest.approx(3, abs=0.02)
    for basis, expected in [(None, 3), ("clock", 1.9)]:
        report = sp.access_report(
            SITE, orientation=270, period=hours, rules=f"2h {hours}", time_basis=basis
        )
        counted = [report.figures.sun_hours.total, report.verdicts[0].value]
        assert counted == pytest.approx([expected] * 2, abs=0.02)


def test_tables_and_patches_are_solar_in_python_too():
    window = sp.Window(1, 1, 180)
    assert sp.shading_table(SITE, window).time_basis == "solar"
    (patch,) = sp.sun_patches(SITE, window, sp.Room(4, 4, 3), "21 Jun", hours=[12])
    assert patch.azimuth == pytest.approx(180)


def test_the_clear_sky_has_one_default_model():
    weather, wall = sp.clear_sky(52), {"orientation": 180, "tilt": 90}
    usual, named = (sp.surface_irradiance(weather, sky=sky, **wall) for sky in (None, "ashrae"))
    assert np.array_equal(usual.total, named.total)
    assert "ASHRAE anisotropic" in sp.solar_access(weather, **wall).method


@pytest.mark.parametrize("orientation", [90, 270])
def test_the_noon_sun_is_never_on_an_east_or_west_wall(orientation):
    window = sp.Window(1, 1, orientation)
    table = sp.shading_table(52, window)
    assert np.isnan(table.shaded[:, table.hours == 12]).all()
    hour = 11 if orientation == 90 else 13
    design = sp.ShadingBrief(52, window, f"21 Jun {hour}:00").size("overhang")
    assert design.to_dict()["shaded_at_noon"] == []


def test_a_design_in_feet_can_be_pasted_into_window(cli):
    design = figures(cli, f"{DESIGN} --units ft")
    window = figures(cli, f"window {PANE} --orientation S {design['window_flags']}")
    assert window["window"]["units"] == "ft"
    assert window["angles"]["vsa"] == pytest.approx(design["angles"]["vsa"], abs=0.05)
    assert window["angles"]["hsa"] == [None, None]


def test_a_level_rooflight_needs_no_orientation(cli):
    printed = cli(f"window --lat 52 {PANE} --tilt 0 --time '21 Jun 12:00'").out
    assert "incidence 28.6°" in printed
    assert "HSA" not in printed


def test_position_gives_no_shadow_angles_behind_the_wall(cli):
    line = "position --lat 52 --time '21 Jun 9:00' --orientation"
    assert "none: the sun is behind the surface" in cli(f"{line} W").out
    worked = cli(f"{line} E --explain").out
    assert "112.31 − 90.00 = 22.31°" in worked
    assert "atan(tan(45.48) / cos(22.31)) = 47.70°" in worked


def test_a_zone_without_a_longitude_is_remarked_on(cli):
    assert "times are solar" in cli("position --lat 52 --tz +1 --time '21 Jun 9:00'").err


def test_access_names_flags_and_not_keywords(cli, samples):
    run = cli(
        "access --lat 52.000081 --lon -1 --table intervals --scene", samples / "street.geojson"
    )
    assert "(--storey-height)" in run.err


def test_an_access_chart_keeps_a_given_basis():
    chart = sp.draw_access(sp.access_report(SITE, time_basis="standard"), dates=None, hours=6)
    assert b"standard time in 2026" in chart.render("svg")


def test_table_writes_what_the_name_says(cli, tmp_path):
    line = "table --lat 52 --dates '21 Jun'"
    cli(f"{line} -o rows.json")
    assert json.loads((tmp_path / "rows.json").read_text()) == figures(cli, line)


@pytest.mark.parametrize(
    ("line", "flag"),
    [
        ("chart --lat 52 --families incidence", "--families"),
        ("chart --lat 52 --mask-style hatch", "--mask-style"),
        ("chart --lat 52 --weather-style dots", "--weather-style"),
        ("chart --lat 52 --half dec-jun --time '21 Sep 12:00'", "--half"),
        ("position --lat 52 --time '21 Jun 9:00' --explain --refraction", "--refraction"),
        ("table --lat 52 -o rows.png", ".csv"),
        (f"{WINDOW} --projection waldram", "--projection"),
        (f"{WINDOW} --shaded 50", "--shaded"),
        (f"{WINDOW} --no-grid", "--no-grid"),
        (f"{DESIGN} --rotate 30", "--rotate"),
        ("access --lat 52 --shgc 0.5", "--shgc"),
        ("access --lat 52 --orientation S --wall-thickness 0.3", "--wall-thickness"),
        ("access --lat 52 --workers 2", "--workers"),
        ("access --lat 52 --projection waldram", "--projection"),
    ],
)
def test_a_flag_that_would_do_nothing_is_refused(cli, tmp_path, line, flag):
    assert cli(line).refused(flag)
    assert not list(tmp_path.iterdir())
