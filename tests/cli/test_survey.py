import json
import shutil

import pytest

from sunpath.errors import InputError
from sunpath.formats.saved_masks import read_mask
from sunpath.formats.sources import load_source
from sunpath.formats.surveys.horizons import read_horizon


def test_each_kind_is_told_from_its_content(cli, samples, tmp_path):
    assert cli("survey -o saved.json", samples / "field-notes.csv").status == 0
    names = ["horizon.csv", "field-notes.csv", "street.geojson", "fisheye.jpg"]
    files = [shutil.copy(samples / name, tmp_path / f"{i}.dat") for i, name in enumerate(names)]
    run = cli("survey --json --photo-north 25 --lat 52 --lon -1 --z 1.5 saved.json", *files)
    report = json.loads(run.out)
    assert [source["kind"] for source in report["sources"]] == [
        "horizon",
        "notes",
        "scene",
        "photo",
        "mask",
    ]
    notes, saved = report["sources"][1], report["sources"][4]
    assert notes["obstructions"] == saved["obstructions"]
    church = next(part for part in notes["obstructions"] if part["name"] == "Church")
    assert (church["highest_altitude"], church["highest_azimuth"]) == (34, 186.2)
    assert (
        max(source["blocked_fraction"] for source in report["sources"]) < report["blocked_fraction"]
    )


def test_a_skyline_with_labelled_points_is_a_horizon(tmp_path):
    (tmp_path / "a.csv").write_text("name,azimuth,altitude\nP1,0,5\nP2,120,9\nP3,240,7")
    assert load_source(tmp_path / "a.csv").kind == "horizon"


def test_it_says_what_it_assumed_and_converts(cli, tmp_path):
    (tmp_path / "a.txt").write_text("0 5\n90 10\n180 20\n270 40")
    run = cli("survey a.txt --lat -30 --format pvsyst -o b.hor")
    assert "a.txt: plain table, 4 points, azimuths clockwise from north (assumed)" in run.out
    assert read_horizon(tmp_path / "b.hor").altitude_at([0, 90]).tolist() == [5, 10]


def test_one_convention_for_each_horizon(cli, tmp_path):
    (tmp_path / "a.txt").write_text("0 30\n10 30")
    line = "survey --horizon a.txt --horizon a.txt --convention auto --convention south -o m.json"
    assert cli(line).status == 0
    assert read_mask(tmp_path / "m.json").contains(20, [5, 185, 90]).tolist() == [True, True, False]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("", "name a survey file"),
        ("missing.csv", "no such file"),
        ("a.csv", "--convention"),
        ("a.csv --convention south -o a.csv", "is an input"),
        ("a.csv --convention south -o b.hor", "--format"),
        ("a.csv --convention south -o b.hor --format pvsyst", "--lat"),
        ("a.csv --convention south --convention north", "once for each"),
        ("a.csv --eye-height 1.5", "--eye-height needs --notes"),
        ("--photo a.csv --circle 1,2", "3 numbers"),
        ("--photo a.csv", "JPEG"),
        ("--mask a.csv", "JSON"),
    ],
)
def test_refusals_lose_nothing(cli, tmp_path, line, words):
    (tmp_path / "a.csv").write_text("-90,5\n0,9\n90,5\n180,3")
    assert cli(f"survey {line}").refused(words)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["-90,5\n0,9\n90,5\n180,3"]


def test_an_option_of_another_kind_is_refused(samples):
    with pytest.raises(InputError, match="'lens' is not an option for a horizon"):
        load_source(samples / "horizon.csv", lens="equisolid")


def test_a_chart_to_check_by(cli, samples, tmp_path):
    run = cli("survey --lat 52 -o a.svg", samples / "horizon.csv", samples / "field-notes.csv")
    assert run.status == 0
    assert all(f">{name}" in (tmp_path / "a.svg").read_text() for name in ("Horizon", "Church"))
