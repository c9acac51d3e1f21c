import io
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest
import shapely

import sunpath as sp
from sunpath.formats.shadow_dxf import shadows_dxf


def audited(source):
    data = source if isinstance(source, bytes) else source.read_bytes()
    document = ezdxf.read(io.StringIO(data.decode()))
    audit = document.audit()
    assert not audit.errors and not audit.fixes
    return document


def on(document, layer, kind="LWPOLYLINE"):
    return list(document.modelspace().query(f'{kind}[layer=="{layer}"]'))


def corners(lines):
    return np.concatenate([np.array(line.get_points("xy")) for line in lines])


@pytest.fixture(scope="module")
def chart():
    chart = sp.Chart(sp.Site(-27), diameter=120, dates="solstices", title="5%%d ^A <b> $x_$")
    chart.mask(sp.Mask.from_angles(30, vsa=50), "Hood: <north>")
    chart.protractor(30)
    return chart


def test_a_chart_is_in_millimetres_about_its_centre(chart):
    data = chart.render("dxf")
    document = audited(data)
    [rim] = on(document, "FRAME", "CIRCLE")
    assert document.units == ezdxf.units.MM and data == chart.render("dxf")
    assert (*rim.dxf.center, rim.dxf.radius) == pytest.approx((0, 0, 0, 60), abs=0.002)
    layers = {layer.dxf.name for layer in document.layers}
    assert {"GRID", "DATE-LINES", "HOUR-LINES", "PROTRACTOR-VSA", "LABELS", "LEGEND"} <= layers
    assert [text.plain_text() for text in on(document, "TITLE", "TEXT")] == ["5%%d ^A <b> $x_$"]
    # Stereographic: the VSA arc crosses the facade's normal at R tan((90° - VSA) / 2).
    ahead = shapely.LineString([(0, 0), (60 * np.sin(np.pi / 6), 60 * np.cos(np.pi / 6))])
    [fill] = on(document, "MASK-1-HOOD-NORTH", "HATCH")
    covered = shapely.Polygon([vertex[:2] for vertex in fill.paths[0].vertices]) & ahead
    assert covered.length == pytest.approx(60 * np.tan(np.radians(20)), abs=0.01)


def test_lines_part_for_labels(chart):
    document = audited(chart.render("dxf"))
    grid = shapely.MultiLineString([line.get_points("xy") for line in on(document, "GRID")])
    labels = [text for text in on(document, "LABELS", "TEXT") if text.dxf.text.startswith("V ")]
    assert labels
    assert min(grid.distance(shapely.Point(text.dxf.align_point)) for text in labels) > 0.2


@pytest.mark.parametrize("projection", ["stereographic", "equidistant", "cylindrical"])
def test_a_protractor_lies_exactly_over_a_chart(cli, tmp_path, projection):
    flags = f"--projection {projection} --diameter 130 --orientation 170"
    assert cli(f"chart --lat 50 --dates none --hours 0 {flags} -o c.dxf").status == 0
    assert cli(f"protractor {flags} -o p.dxf").status == 0
    chart, film = (audited(tmp_path / name) for name in ("c.dxf", "p.dxf"))
    for layer in ("WALL-LINE", "PROTRACTOR-VSA"):
        under = shapely.MultiLineString([line.get_points("xy") for line in on(chart, layer)])
        gaps = shapely.distance(under, shapely.points(corners(on(film, layer))))
        assert np.quantile(gaps, 0.7) < 0.002  # The rest are where the chart has labels.


def test_svg_groups_are_named_and_distinct(chart):
    groups = list(ElementTree.fromstring(chart.render("svg")).findall(".//{*}g[@id]"))
    named = {group.get("id"): group for group in groups}
    assert len(named) == len(groups)
    assert {"grid", "date-lines", "hour-lines", "protractor-vsa", "frame", "legend"} <= set(named)
    assert named["mask-1"].get("data-name") == "mask-1 Hood: <north>"
    assert "N" in [words.strip() for words in named["labels"].itertext()]


def test_a_photograph_is_left_out_with_a_warning():
    chart = sp.Chart(0, dates=None, hours=None, grid=False)
    chart.background(lambda altitude, azimuth: altitude, pixels=50)
    with pytest.warns(sp.InputWarning, match="left out"):
        audited(chart.render("dxf"))


def test_a_shadow_is_true_to_size_and_place():
    site, scene = sp.Site(-35), sp.Scene.box(100, 200, 4, 6, 10)
    plan = sp.shadow_plan(site, scene, "2026-06-21 12:00", area=(70, 160, 130, 230))
    length = 10 / np.tan(np.radians(90 - 35 - 23.44))
    document = audited(shadows_dxf([plan]))
    [outline] = on(document, "2026-06-21-1200-SHADOW")
    shadow = shapely.Polygon(outline.get_points("xy"))
    assert outline.closed and document.units == ezdxf.units.M
    assert shadow.bounds == pytest.approx((98, 197 - length, 102, 197), abs=0.02)
    sheet = audited(sp.draw_shadows(plan).render("dxf"))
    [fill] = on(sheet, "SHADOW", "HATCH")
    assert sheet.units == ezdxf.units.M
    assert np.ptp(fill.paths[0].vertices, axis=0)[:2] == pytest.approx((4, length), abs=0.02)


def test_shadows_of_map_data_are_in_metres_from_the_site(cli, samples, tmp_path):
    flags = "--lat 52 --lon -1 --dates '21 Mar' --hours 12 -o s.dxf --scene"
    assert cli(f"shadows {flags}", samples / "proposal.geojson").status == 0
    outline = shapely.MultiPoint(corners(on(audited(tmp_path / "s.dxf"), "BUILDINGS")))
    assert outline.bounds == pytest.approx((-10, -26, 13, -9), abs=0.01)


def objects_in(path):
    vertices, found = [], {}
    for kind, *rest in map(str.split, path.read_text().splitlines()):
        if kind == "v":
            vertices.append(list(map(float, rest)))
        elif kind == "o":
            parts = found[rest[0]] = []
        elif kind in "lf":
            parts += [vertices[int(number) - 1] for number in rest]
    return {name: np.array(points) for name, points in found.items()}


@pytest.mark.parametrize("latitude", [52, -27, 0, 70, -90])
def test_the_3d_path_follows_the_suns_cones(tmp_path, latitude):
    sp.write_sun_path(sp.Site(latitude), tmp_path / "a.obj", radius=20, centre=(5, 6, 7), north=90)
    parts = {name: (p - (5, 6, 7)) / 20 for name, p in objects_in(tmp_path / "a.obj").items()}
    # North is along +x, so the earth's axis leans that way.
    axis = np.array([np.cos(np.radians(latitude)), 0, np.sin(np.radians(latitude))])
    summer, sign = (parts["dates-21-jun"], 1) if latitude >= 0 else (parts["dates-21-dec"], -1)
    assert np.degrees(np.arcsin(summer @ axis)) == pytest.approx(sign * 23.44, abs=0.02)
    assert np.abs(np.degrees(np.arcsin(parts["band"] @ axis))).max() == pytest.approx(
        23.44, abs=0.01
    )
    assert parts["hours-09-00"][:, 1].max() < 0  # The morning sun is east, which is -y here.
    for name, points in parts.items():
        assert points[:, 2].min() > -1e-6
        assert name.startswith("compass") or np.linalg.norm(points, axis=1) == pytest.approx(
            1, abs=1e-5
        )


def test_the_3d_path_is_written_by_its_command(cli, tmp_path):
    assert cli("path3d --lat 52 --radius 9000 --units mm --dates solstices -o a.dxf").status == 0
    document = audited(tmp_path / "a.dxf")
    highest = max(
        point.z for line in on(document, "SUN-DATES", "POLYLINE") for point in line.points()
    )
    assert document.units == ezdxf.units.MM
    assert highest == pytest.approx(9000 * np.sin(np.radians(90 - 52 + 23.44)), rel=2e-4)
    assert cli("path3d --lat 52 --up y -o a.obj").status == 0
    assert objects_in(tmp_path / "a.obj")["compass-n"][1] == pytest.approx((0, 0, -10.5))
    assert cli("path3d --lat 52 -o a.stl").refused(".dxf or .obj")
