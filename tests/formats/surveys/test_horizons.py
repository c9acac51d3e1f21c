import json
import math

import numpy as np
import pytest

from sunpath.errors import InputError, InputWarning
from sunpath.formats.surveys.horizon_writers import write_horizon
from sunpath.formats.surveys.horizons import read_horizon
from sunpath.masks.mask import Mask
from sunpath.masks.obstruction import Foliage

# North, east, south and west all differ, so that no turn or mirror goes unseen.
COMPASS = [0, 90, 180, 270]
SKYLINE = [5, 10, 20, 40]
FROM_SOUTH = "-180 5\n-90 10\n0 20\n90 40\n"
PVGIS = [{"A": a - 180, "H_hor": h} for a, h in zip(COMPASS, SKYLINE, strict=True)]
SUNEYE = """Session Name:,Roof
Latitude:,-33.9
begin data
Compass Heading (0-360; North=0; East=90),Northerly Oriented Azimuth (-180 to +180),\
Average Elevation (0-90) Session,Maximum Elevation (0-90) Session,Elevation (0-90) Sky01
0,0,1,5,1
90,90,1,10,1
180,180,1,20,1
270,-90,1,40,1
"""
GRASS = "azimuth,horizon_height\n" + "".join(
    f"{a},{math.radians(h)}\n" for a, h in [(0, 10), (90, 5), (180, 40), (270, 20)]
)


@pytest.fixture
def read(tmp_path):
    def call(name, text, **options):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return read_horizon(tmp_path / name, **options)

    return call


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("name", "text", "options", "format"),
    [
        (
            "a.csv",
            "Latitude (deg.): -33\n\nA\t\tH_hor\n" + FROM_SOUTH.replace(" ", "\t\t"),
            {},
            "PVGIS",
        ),
        ("a.json", json.dumps({"outputs": {"horizon_profile": PVGIS}}), {}, "PVGIS"),
        ("a.txt", "5\n10\n20\n40\n", {}, "PVGIS upload"),
        ("a.txt", "5,10,20,40", {}, "PVGIS upload"),
        ("a.csv", SUNEYE, {}, "SunEye"),
        ("a.hor", FROM_SOUTH, {"latitude": 48}, "PV*SOL"),
        ("a.hor", "Meteonorm 8 horizon\n" + FROM_SOUTH, {}, "Meteonorm"),
        ("a.txt", "PVsyst\nLatitude 25.3°, Longitude 44.1°\n" + FROM_SOUTH, {}, "PVsyst"),
        ("a.txt", "PVsyst, Lat. 33.9° S\n-180 20\n-90 10\nthe big tree\n0 5\n90 40", {}, "PVsyst"),
        (
            "a.hor",
            "-180 20\n-90 10\n0 5\n90 40",
            {"convention": "equator", "latitude": -5},
            "PV*SOL",
        ),
        ("a.hrz", "# Az Alt\n0 5\n90,10\n180\t20\n270 40", {}, "N.I.N.A."),
        ("a.hpts", "[[5,0],[10,90],[20,180],[40,270]]", {}, "N.I.N.A."),
        (
            "a.txt",
            "# For Stellarium, from south gate\n90 10\n180 20\n270 40\n0 5",
            {},
            "Stellarium",
        ),
        ("a.csv", GRASS, {"convention": "east", "altitude_unit": "radians"}, "GRASS"),
        (
            "a.csv",
            "bin bottom,azimuth,altitude,distance (m),elevation (m amsl)\n"
            "0,0,5,9,800\n90,90,10,9,800\n180,180,20,9,800\n270,270,40,9,800",
            {},
            "HeyWhatsThat",
        ),
        ("a.txt", FROM_SOUTH, {"convention": "South"}, "plain"),
        ("a.txt", "# azimuth: 0 = south\n" + FROM_SOUTH, {}, "plain"),
        (
            "a.csv",
            "Höhe;Azimut\n40,0;-90\n5,0;0\n10,0;90\n20,0;180",
            {"convention": "north"},
            "plain",
        ),
        (
            "a.csv",
            "az (gon),zenith\n0,85\n100,80\n200,70\n300,50",
            {"convention": "north"},
            "plain",
        ),
        (
            "a.csv",
            "magnetic bearing,altitude\n350,5\n80,10\n170,20\n260,40",
            {"convention": "north", "declination": 10},
            "plain",
        ),
    ],
)
def test_every_format_gives_the_same_skyline(read, name, text, options, format):
    horizon = read(name, text, **options)
    assert horizon.altitude_at(COMPASS) == pytest.approx(SKYLINE)
    assert horizon.description.startswith(format)


def test_the_user_is_told_of_assumptions(read):
    with pytest.warns(InputWarning, match="compass"):
        assert read("a.csv", "0,5\n120,5\n240,9").convention == "north"
    with pytest.warns(InputWarning, match="no points from azimuth 300 to 60"):
        read("a.txt", "-120 5\n-60 5\n0 5\n60 5\n120 5", convention="south")


@pytest.mark.parametrize(
    ("name", "text", "options", "message"),
    [
        ("a.txt", FROM_SOUTH, {}, "convention="),
        ("a.hor", FROM_SOUTH, {}, "convention="),
        ("a.hor", FROM_SOUTH, {"latitude": -30}, "convention="),
        ("a.txt", "PVsyst\n" + FROM_SOUTH, {}, "latitude="),
        ("a.txt", "# anticlockwise\n0 5\n180 9", {}, "convention="),
        ("a.csv", GRASS, {"convention": "east"}, "altitude_unit="),
        ("a.csv", GRASS, {"altitude_unit": "radians"}, "convention="),
        ("a.csv", "A H_hor\n" + FROM_SOUTH, {"convention": "north"}, "file says"),
        ("a.csv", "magnetic bearing,altitude\n0,5\n180,9", {}, "declination="),
        ("a.csv", "5,0\n10,90\n20,180", {}, "row 3.*-90 to 90"),
        ("a.csv", "1,0,5\n2,90,10\n3,180,20", {}, "header"),
        ("a.csv", "12,5\n8,3\n9,1\n4,0", {}, "decimal commas"),
        ("a.csv", "azimuth,distance,height\n0,10,5\n180,20,9", {}, "read_field_notes"),
        ("a.csv", "azimuth,elevation (m)\n0,5\n180,9", {}, "lengths"),
        ("a.txt", "".join(f"{a / 2} 0.1\n" for a in range(13)), {}, "radians"),
        ("a.csv", "altitude\n5\n10\n20\n40", {}, "no azimuth column"),
        ("a.hor", "0 5\nn/a 9\n90 3\n-90 2", {"convention": "south"}, "row 2"),
        ("a.json", '{"type": "FeatureCollection"}', {}, "read_scene"),
        ("a.hpts", "[[5, 0], [null, 90]]", {}, "row 2"),
        ("a.ini", "[landscape]\npolygonal_horizon_list = ../a.txt", {}, "same folder"),
    ],
)
def test_doubt_is_a_message(read, name, text, options, message):
    with pytest.raises(InputError, match=message):
        read(name, text, **options)


def test_stellarium_units_and_rotation(read, tmp_path):
    (tmp_path / "landscape.ini").write_text(
        "[landscape]\npolygonal_horizon_list = h.txt\n"
        "polygonal_horizon_list_mode = azGrad_zdGrad\npolygonal_angle_rotatez = 90\n"
    )
    by_list = read("h.txt", "0 90\n100 80\n200 50\n300 100")
    for horizon in (by_list, read_horizon(tmp_path / "landscape.ini")):
        assert horizon.altitude_at(COMPASS) == pytest.approx([0, 9, 18, 45])


@pytest.mark.filterwarnings("ignore:.*compass")
@pytest.mark.parametrize(
    ("name", "azimuth", "altitude"),
    [
        ("homeassistant_horizon.txt", 210, 40),
        ("mountwizzard4.hpts", 29.48, 2.466),
        ("nina_full360.hrz", 6, 32.6),
        ("nina_mixed.hrz", 115, 10),
        ("pvgis_horizon_45.181_5.714.csv", 240, 13.4),
        ("pvlib_pvgis_horizon.csv", 22.5, 15.7),
        ("stellarium_zkl_horizon.txt", 320.001, 10),
        ("user_astroplan_fred.txt", 31, 16.4),
        ("userhorizon_comma_list.txt", 300, 48),
    ],
)
def test_real_files(real, name, azimuth, altitude):
    horizon = read_horizon(real / "horizon" / name)
    assert horizon.altitude_at(azimuth) == pytest.approx(altitude, abs=0.01)
    assert horizon.gap is None


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("format", "latitude", "lines"),
    [
        ("csv", None, ["0,5", "90,10", "180,20", "270,40"]),
        ("pvgis", None, ["5", "10", "20", "40"]),
        ("pvsol", None, FROM_SOUTH.splitlines()),
        ("pvsyst", 48, FROM_SOUTH.splitlines()),
        ("pvsyst", -27.5, ["-180 20", "-90 10", "0 5", "90 40"]),
    ],
)
def test_writers(tmp_path, format, latitude, lines):
    mask = Mask.from_horizon(SKYLINE, COMPASS)
    path = write_horizon(mask, tmp_path / "h.txt", format=format, latitude=latitude, step=90)
    assert path.read_text().splitlines()[-4:] == lines
    write_horizon(mask, path, format=format, latitude=latitude)
    again = read_horizon(path, convention="south" if format == "pvsol" else None)
    around = np.arange(0, 360, 7)
    assert again.altitude_at(around) == pytest.approx(
        np.interp(around, COMPASS, SKYLINE, period=360), abs=0.01
    )


def test_writers_warn_of_what_a_horizon_cannot_hold(tmp_path):
    with pytest.warns(InputWarning, match="overhead"):
        write_horizon(Mask.from_angles(180, vsa=50), tmp_path / "h.csv")
    with pytest.warns(InputWarning, match="foliage"):
        write_horizon(
            Mask(Mask.from_sector(0, 40, 20).region, foliage=Foliage(0.3)), tmp_path / "h.csv"
        )
    assert write_horizon(Mask(), tmp_path / "h.txt", format="pvgis").read_text() == "0\n" * 360
