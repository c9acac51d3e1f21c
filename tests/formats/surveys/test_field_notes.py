import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sunpath.errors import InputError, InputWarning
from sunpath.formats.surveys.field_notes import read_field_notes
from sunpath.masks.obstruction import Foliage
from sunpath.sun.magnetic import magnetic_declination
from sunpath.sun.site import Site
from tests.support.examples import example


@pytest.fixture
def read(tmp_path):
    def call(text, **options):
        (tmp_path / "notes.csv").write_text(text, encoding="utf-8")
        return read_field_notes(tmp_path / "notes.csv", **options)

    return call


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("name,bearing,altitude\nWall,315,35.26\nWall,45,35.26", {}),
        ("Name;Azimuth;Altitude\nWall;45;35,26\n;315;35,26", {}),
        ("name,from,to,altitude\nWall,315,45,35.26", {}),
        ("name,from,to,distance,height\nWall,315,45,14.142,11.5", {"eye_height": 1.5}),
        ("Eye height;1,5\nname;from;to;distance;height\nWall;315;45;14,142;11,5", {}),
        ("# Eye height: 5\nname,from,to,distance (ft),height (ft)\nWall,315,45,14.142,15", {}),
        ("Declination: 10 W\nname,from,to,altitude\nWall,325,55,35.26", {}),
        ("Declination: 10 W\nname,from,to,altitude\nWall,310,40,35.26", {"declination": "5°E"}),
        ("Bearings: true\nDeclination: 10 W\nname,from,to,altitude\nWall,315,45,35.26", {}),
    ],
)
def test_one_wall_noted_in_many_ways(read, text, options):
    mask = read(text, **options)
    assert [part.name for part in mask.obstructions] == ["Wall"]
    assert mask.contains([44.9, 45.1], 0).tolist() == [True, False]
    assert mask.contains(1, [314.9, 315.1, 44.9, 45.1]).tolist() == [False, True, True, False]


@given(
    st.integers(0, 359),
    st.integers(5, 170),
    st.integers(3, 50),
    st.integers(3, 50),
    st.integers(4, 60),
)
def test_a_raised_wall_against_rays(read, left, span, near, far, height):
    right = (left + span) % 360
    mask = read(
        f"name,bearing,distance,height,base height\n"
        f"W,{left},{near},{height},3\nW,{right},{far},{height},3",
        eye_height=1.5,
    )
    a, b = (
        d * np.array([np.sin(t), np.cos(t)])
        for d, t in zip((near, far), np.radians([left, right]), strict=True)
    )
    rng = np.random.default_rng(2)
    up, around = np.arcsin(rng.random(3000)), rng.uniform(0, 2 * np.pi, 3000)
    plan = np.column_stack([np.sin(around), np.cos(around)])
    reach, along = np.linalg.solve(np.stack([plan, np.tile(a - b, (3000, 1))], axis=2), a).T
    z = 1.5 + reach * np.tan(up)
    hit = (reach > 0) & (along >= 0) & (along <= 1) & (z >= 3) & (z <= height)
    assert (mask.contains(np.degrees(up), np.degrees(around)) != hit).sum() <= 1


def test_shapes_and_foliage(read):
    mask = read(
        "name,bearing,to,altitude,base altitude,shape,transmittance,leafless\n"
        "Oak,100,140,40,10,Tree,20%,0.7\nHill,180,20,5,,skyline,,\n"
        + "".join(f"Roof,{a},,70,,canopy,,\n" for a in (0, 120, 240))
    )
    assert [(part.name, part.foliage) for part in mask.obstructions] == [
        ("Hill", None),
        ("Roof", None),
        ("Oak", Foliage(0.2, 0.7)),
    ]
    assert mask.contains([39, 11, 25, 90, 4.9], [120, 120, 101, 0, 280]).all()
    assert not mask.contains([41, 9, 38, 5.1, 1], [120, 120, 103, 280, 60]).any()


def test_the_panels_of_one_building_leave_no_crack(samples):
    parts = read_field_notes(samples / "field-notes.csv").obstructions
    assert len(parts) == 6
    assert all(part.region.geom_type == "Polygon" and not part.region.interiors for part in parts)


# NOAA's test values for WMM2025, at sea level at the start of 2025.
@pytest.mark.parametrize(
    ("place", "declination"), [((80, 0), 1.28), ((0, 120), -0.16), ((-80, -120), 68.78)]
)
def test_declination(read, place, declination):
    pytest.importorskip("pygeomag")
    assert magnetic_declination(Site(*place), "2025-01-01") == pytest.approx(declination, abs=0.01)
    text = "Date: 1 Jan 2025\nBearings: magnetic\nname,from,to,altitude\nWall,10,20,30"
    inside = read(text, site=Site(*place)).contains(5, np.array([9.9, 10.1]) + declination)
    assert inside.tolist() == [False, True]


def test_where_the_magnetic_model_fails():
    pytest.importorskip("pygeomag")
    with pytest.raises(InputError, match="2010 to 2029"):
        magnetic_declination(Site(50, 0), "2030-01-01")
    with pytest.warns(InputWarning, match="unreliable"):
        magnetic_declination(Site(90, 0), "2026-01-01")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,magnetic bearing,altitude\nA,1,5\nA,9,5", "magnetic.*declination="),
        ("Eye height: tall\nname,from,to,altitude\nA,1,9,5", "eye height"),
        ("Declination: -3 W\nname,from,to,altitude\nA,1,9,5", "declination must be"),
        ("name,bearing,altitude\nA,1,5\nB,9,5\nB,19,5", "row 2.*two or more"),
        ("name,bearing,altitude\nA,1,5\nA,9,", "row 3.*altitude"),
        ("name,bearing,altitude\nA,-10,5\nA,9,5", "0 to 360"),
        ("name,bearing,height\nA,1,5\nA,9,5", "needs a distance"),
        ("name,from,to,altitude\nA,90,10,5", "180°"),
        ("name,from,to,altitude\nA,90,,5", "'from' and 'to'"),
        ("name,from,to,distance,height (ft)\nA,1,9,5,5", "unit of both"),
        ("name,from,to,altitude,base altitude\nA,1,9,5,6", "above the top"),
        ("name,from,to,altitude,transmittance\nA,1,9,5,30", "0 to 1"),
        ("name,from,to,altitude,shape\nA,1,9,5,tre", "did you mean tree"),
        ("bearing,altitude\n1,5\n9,5", "'name'"),
    ],
)
def test_faults_are_named(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_the_published_angles_of_points_and_edges(read):
    case = example("fw-table-7.1")
    columns = (case.given[key] for key in ("kind", "height", "distance"))
    for kind, height, distance, angle in zip(*columns, case.exact["angle"], strict=True):
        # A profile angle's distance is square to the edge, so its corners at ±45° are further off.
        bearings, reach = ((180, 190), distance)
        if kind == "profile":
            bearings, reach = (135, 225), distance * 2**0.5
        rows = "".join(f"Block,{bearing},{reach} ft,{height} ft\n" for bearing in bearings)
        mask = read(f"name,bearing,distance,height\n{rows}")
        assert mask.contains([angle - 0.002, angle + 0.002], 180.0001).tolist() == [True, False]
