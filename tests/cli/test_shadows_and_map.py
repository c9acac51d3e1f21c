import json
import shutil

import pytest

import sunpath as sp


@pytest.fixture
def run(cli, samples, tmp_path):
    for name in ("street", "proposal", "garden"):
        shutil.copy(samples / f"{name}.geojson", tmp_path)
    return lambda command, flags: cli(f"{command} --scene street.geojson {flags}")


def test_shadows_prints_the_library_s_areas(run):
    result = run("shadows", "--proposal proposal.geojson --dates '21 Dec' --hours 7,11-12 --json")
    night, _, noon = json.loads(result.out)["instants"]
    street, new = sp.read_scene("street.geojson"), sp.read_scene("proposal.geojson")
    plan = sp.shadow_plan(sp.Site(52, -1), street, "2026-12-21 12:00", proposal=new)
    assert noon["added_shadow"] == pytest.approx(plan.added_shadow.area, rel=1e-3)
    assert (night["sun_is_up"], night["added_shadow"]) == (False, 0)


def test_shadows_says_when_the_sun_is_down(run, tmp_path):
    result = run("shadows", "--time '21 Dec 20:00' -o night.geojson")
    assert (result.status, "the sun is down" in result.out) == (0, True)
    assert (tmp_path / "night.geojson").exists()


def test_a_time_takes_the_year_and_a_facade_a_compass_point(run):
    (instant,) = json.loads(run("shadows", "--time '29 Feb 9:00' --year 2028 --json").out)[
        "instants"
    ]
    assert instant["time"] == "2028-02-29T09:00:00"
    flags = "--on facade --building Tower --orientation W --quantity irradiation --spacing 6 --json"
    figures = json.loads(run("map", flags).out)
    assert "270° (W)" in figures["title"]
    assert "sky: ASHRAE" in figures["method"]


def test_the_garden_test(run):
    result = run("map", "--plot garden.geojson --garden --proposal proposal.geojson --json")
    figures = json.loads(result.out)
    retained = figures["values"]["share"] / figures["before"]["share"]
    assert figures["garden"]["retained"] == pytest.approx(retained)
    assert figures["change"]["least"] < -1


@pytest.mark.parametrize(
    ("command", "flags", "words"),
    [
        ("shadows", "-o street.geojson", "is an input"),
        ("shadows", "-o plan.docx", ".png, .svg"),
        ("shadows", "--time '21 Dec 12:00' --hours 9", "one instant"),
        ("shadows", "--hours 15-9", "backwards"),
        ("shadows", "--area 1,2,3", "four numbers"),
        ("shadows", "--area 52,-1,52.1,-0.9", "longitude"),
        ("shadows", "--scale big -o a.png", "1:500"),
        ("map", "--spacing 0.001", "use a spacing of 0.1 m"),
        ("map", "--radius 5 --building Tower", "only one of"),
        ("map", "--garden", "outline"),
        ("map", "-o contour.geojson", "threshold"),
        ("map", "--show change", "--proposal"),
    ],
)
def test_bad_input_gets_one_line(run, command, flags, words):
    assert run(command, flags).refused(words)
