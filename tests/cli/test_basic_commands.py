import csv
import io
import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from sunpath.projections.names import PROJECTIONS

LEEDS = "--lat 53.8 --lon -1.55"


def test_position(cli):
    found = json.loads(
        cli(
            "position --lat 53°48′N --lon 1.55W --time '2026-06-21 09:00' --orientation 90 --json"
        ).out
    )
    assert (found["altitude"], found["azimuth"], found["hsa"]) == pytest.approx(
        (35.13, 97.92, 7.92), abs=0.006
    )
    assert found["sunset"].startswith("2026-06-21T21:41")
    text = cli(f"position {LEEDS} --time '2026-06-21 09:00'").out
    assert all(words in text for words in ("35.13°", "97.92°", "04:35 BST", "-0.833°"))


def test_north_is_azimuth_zero(cli):
    assert re.search(r"azimuth +0.00°", cli("position --lat -34 --time '21 Dec 12:00'").out)
    assert re.search(r"12:00,[\d.]+,0.00\s", cli("table --lat -34 --dates '21 Dec' --csv").out)


def test_position_in_polar_night(cli):
    assert "none (polar night)" in cli("position --lat 78 --time '21 Dec 12:00'").out


def test_table(cli, tmp_path):
    line = f"table {LEEDS} --dates '21 June' --time-basis clock --orientation 90"
    text = cli(f"{line} --csv").out
    rows = {row["clock_time"]: row for row in csv.DictReader(io.StringIO(text))}
    assert (min(rows), max(rows)) == ("05:00", "21:00")
    assert [rows["09:00"][key] for key in ("altitude", "azimuth", "hsa")] == [
        "35.13",
        "97.92",
        "7.92",
    ]
    assert rows["15:00"]["vsa"] == ""
    cli(f"{line} -o t.csv")
    assert (tmp_path / "t.csv").read_text() == text
    assert re.search(r"09:00 +35.13 +97.92", cli(line).out)
    assert len(json.loads(cli(f"{line} --json").out)["rows"]) == len(rows)


def test_table_leaves_out_the_hour_that_clocks_skip(cli):
    out = cli(
        "table --lat -80 --lon 167 --tz Pacific/Auckland --dates '27 Sep' --time-basis clock --csv"
    ).out
    assert "12:00" in out and "02:00" not in out


@pytest.mark.parametrize("name", PROJECTIONS)
def test_a_real_horizon_in_every_projection(cli, real, tmp_path, name):
    line = (
        f"chart --lat 45.181 --orientation 200 --vsa 50 --hsa -40 40 --projection {name} -o c.svg"
    )
    run = cli(line, "--horizon", real / "horizon" / "pvgis_horizon_45.181_5.714.csv")
    assert run.status == 0 and "warning" not in run.err
    svg = (tmp_path / "c.svg").read_text()
    assert all(
        words in svg for words in ("VSA 50°", ">Horizon<", 'id="protractor-vsa"', "Sun blocked")
    )


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("chart --lat 91", "latitude must be from -90 to 90"),
        ("chart", "--lat"),
        ("chart --lat 5 --orientation 0 --vsa 120", "VSA must be from 0 to 90"),
        ("chart --lat 5 --orientation 0 --hsa 40 left", "HSA must be a number"),
        ("chart --lat 5 --vsa 40", "--orientation"),
        ("chart --lat 5 --lon 5 --tz Mars/Olympus", "unknown time zone"),
        ("chart --lat 5 --projection stereografic", "did you mean stereographic"),
        ("chart --lat 5 --span 90", "--span does not apply"),
        ("chart --lat 5 --time-basis clock", "needs a longitude"),
        ("chart --lat 5 --dates '31 June'", "not a date"),
        ("chart --lat 5 --hours often", "--hours"),
        ("chart --lat 5 --diameter nan", "diameter"),
        ("chart --lat 5 --horizon absent.csv", "absent.csv"),
        ("chart --lat 5 -o chart.docx", ".png, .svg"),
        ("chart --lat 5 -o absent/chart.png", "does not exist"),
        (f"position {LEEDS} --time '2026-03-29 01:30'", "does not exist in Europe/London"),
        (f"position {LEEDS}", "--time"),
        ("protractor --families vsa,zsa", "family"),
        ("table --lat 5 --hours 0", "step"),
        ("chart --lat 5 --key-plan", "--scene"),
        ("chrat", "chrat"),
    ],
)
def test_impossible_values_get_one_line(cli, tmp_path, line, words):
    run = cli(line)
    assert run.refused(words) and run.err.count("\n") == 1
    assert list(tmp_path.iterdir()) == []


def test_a_key_plan_and_the_weather_pair(cli, samples, tmp_path):
    street = ["--scene", samples / "street.geojson", "--horizon", samples / "horizon.csv"]
    assert cli("chart --lat 52.00004 --lon -1 --z 1.5 --key-plan -o plan.svg", *street).status == 0
    assert all(words in (tmp_path / "plan.svg").read_text() for words in ("eye 1.5 m", ">Horizon<"))
    line = "chart --orientation 0 --vsa 60 --time '1 May 10:00' -o pair.svg"
    assert cli(line, "--weather", samples / "made-up.epw").status == 0
    svg = (tmp_path / "pair.svg").read_text()
    assert (svg.count(">Device: VSA 60°<"), svg.count(">1 May 10:00 clock time<")) == (2, 1)


def test_messages_name_flags_not_keywords(cli, tmp_path):
    (tmp_path / "h.txt").write_text("-90 5\n0 10\n90 5\n180 7\n")
    run = cli("chart --lat 5 --horizon h.txt")
    assert run.refused("with --convention:") and "convention=" not in run.err


def test_an_input_is_never_written_over(cli, samples, tmp_path):
    shutil.copy(samples / "horizon.csv", tmp_path / "survey.svg")
    assert cli("chart --lat 5 --horizon survey.svg -o ./survey.svg").refused("is an input")
    assert (tmp_path / "survey.svg").read_bytes() == (samples / "horizon.csv").read_bytes()


def test_every_command_shows_examples(cli):
    names = re.findall(r"^  (\w+)  ", cli("--help").out.partition("Commands:")[2], re.MULTILINE)
    assert names[:4] == ["chart", "protractor", "position", "table"]
    for name in names:
        assert re.search(rf"Examples?:\s+sunpath {name}", cli(f"{name} --help").out), name


@pytest.mark.parametrize("line", ["--help", f"position {LEEDS} --time 2026-06-21T09:00"])
def test_matplotlib_is_not_imported(line):
    command = [sys.executable, "-X", "importtime", "-m", "sunpath", *line.split()]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "typer" in imports and "matplotlib" not in imports


def test_redirected_output_keeps_names_whatever_the_locale(tmp_path):
    notes = tmp_path / "notes.csv"
    notes.write_text("name,bearing,altitude\nΝαός,100,20\nΝαός,140,20\n", encoding="utf-8")
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    env = {key: value for key, value in os.environ.items() if key != "PYTHONIOENCODING"}
    command = [sys.executable, "-m", "sunpath", "survey", notes]
    run = subprocess.run(command, env=env | ascii_only, capture_output=True, check=True)
    assert "Ναός" in run.stdout.decode("utf-8")


def test_an_empty_file_is_blamed_before_the_flags_that_go_with_it(cli, tmp_path):
    (tmp_path / "hill.asc").touch()
    assert "the file is empty" in cli("survey --crs EPSG:4326", tmp_path / "hill.asc").err
