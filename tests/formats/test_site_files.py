import csv
import json

import numpy as np
import pyproj
import pytest
import rasterio
import shapely

import sunpath as sp

SITE = sp.Site(52.0, 6.8, "Europe/Amsterdam")
X, Y = 252_000, 446_900  # In the Dutch grid, whose north is 1.1° off true north here.
DUTCH = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::28992"}}


def geojson(path, shape, **head):
    feature = {"type": "Feature", "properties": {"height": 20}, "geometry": shape.__geo_interface__}
    path.write_text(json.dumps({"type": "FeatureCollection", **head, "features": [feature]}))
    return path


@pytest.fixture
def scene(tmp_path):
    return sp.read_scene(
        geojson(tmp_path / "a.geojson", shapely.box(X, Y, X + 10, Y + 10), crs=DUTCH)
    )


def test_shadows_are_written_in_the_source_system(scene, tmp_path):
    plan = sp.shadow_plan(SITE, scene, "2026-12-21 12:00", time_basis="solar")
    written = json.loads(sp.write_shadows(plan, tmp_path / "out.geojson").read_text())
    layers = {feature["properties"]["layer"]: feature for feature in written["features"]}
    assert (written["crs"], set(layers)) == (DUTCH, {"area", "shadow", "buildings"})
    shadow = shapely.geometry.shape(layers["shadow"]["geometry"])
    assert shadow.area == pytest.approx(layers["shadow"]["properties"]["area_m2"], rel=1e-3)

    to_grid = pyproj.Transformer.from_crs(4326, 28992, always_xy=True)
    corner = to_grid.transform(X, Y + 10, direction="INVERSE")
    tip = pyproj.Geod(ellps="WGS84").fwd(*corner, 0, 20 / np.tan(np.radians(plan.altitude)))[:2]
    assert (
        np.abs(shapely.get_coordinates(shadow) - to_grid.transform(*tip)).max(axis=1).min() < 0.02
    )


def test_a_map_s_table_raster_and_contour_agree(scene, tmp_path):
    new = sp.read_scene(
        geojson(tmp_path / "b.json", shapely.box(X - 9, Y, X - 3, Y + 4), crs=DUTCH)
    )
    area = (X - 10, Y - 6, X + 20, Y + 30)
    found = sp.site_map(SITE, scene, area=area, spacing=2, period="21 Mar", proposal=new)
    rows = list(csv.DictReader(sp.write_map(found, tmp_path / "m.csv").read_text().splitlines()))
    assert len(rows) == 15 * 18 - 25
    table = np.array([[float(cell or "nan") for cell in row.values()] for row in rows])
    with rasterio.open(sp.write_map(found, tmp_path / "m.TIF")) as raster:
        assert (raster.crs.to_epsg(), raster.res, tuple(raster.bounds)) == (28992, (2, 2), area)
        assert list(raster.descriptions) == list(rows[0])[3:]
        sampled = np.array(list(raster.sample(table[:, :2])))
    assert sampled == pytest.approx(table[:, 3:], abs=1e-3, nan_ok=True)
    again = sp.sun_hours_at(SITE, scene, table[:, :3], period="21 Mar")
    assert again == pytest.approx(table[:, 4], abs=0.02)

    written = json.loads(sp.write_map(found, tmp_path / "m.geojson", at_least=8).read_text())
    contour = shapely.geometry.shape(written["features"][0]["geometry"])
    assert (shapely.contains_xy(contour, *table[:, :2].T) == (table[:, 3] >= 8)).mean() > 0.99


def test_a_placed_model_s_raster_lands_at_its_place(tmp_path):
    found = sp.site_map(SITE, sp.Scene.box(0, 0, 2, 2, 2).placed(52, 6.8), area=10, spacing=5)
    with rasterio.open(sp.write_map(found, tmp_path / "m.tif")) as raster:
        to_degrees = pyproj.Transformer.from_crs(raster.crs.to_wkt(), 4326, always_xy=True)
        assert to_degrees.transform(*raster.xy(2, 2, offset="ul")) == pytest.approx((6.8, 52))


def test_an_outline_may_be_in_degrees_or_a_closed_line(scene, tmp_path):
    plot = shapely.box(X - 20, Y, X - 5, Y + 8)
    to_degrees = pyproj.Transformer.from_crs(28992, 4326, always_xy=True).transform
    in_degrees = shapely.transform(plot, to_degrees, interleaved=False)
    for shape, head in ((plot, {}), (plot.exterior, {"crs": DUTCH}), (in_degrees, {})):
        shape = shapely.LineString(shape) if shape.geom_type == "LinearRing" else shape
        area = sp.read_area(geojson(tmp_path / "plot.geojson", shape, **head), scene)
        assert area.hausdorff_distance(plot) < 0.01


@pytest.mark.parametrize(
    "text", ['{"type": "Point", "coordinates": [1, 2]}', "[1]", '{"type": "Polygon"}']
)
def test_a_file_with_no_outline_is_refused(scene, tmp_path, text):
    (tmp_path / "plot.geojson").write_text(text)
    with pytest.raises(sp.InputError, match=r"plot.geojson: .*polygon"):
        sp.read_area(tmp_path / "plot.geojson", scene)
