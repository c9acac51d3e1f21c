"""Write the made-up street, its infill proposal and a made-up mountain valley.

Run `python gallery/data/make_site.py`. The street runs east and west through 52° N, 1° W, with
its centre line at that latitude; the valley's floor is at 46.5° N, 9.5° E.
"""

import json
from pathlib import Path

import numpy as np
import shapely

from sunpath.masks.scenery.georeference import Georeference

HERE = Path(__file__).parent
COURT = shapely.box(16, -44, 56, -9).difference(shapely.box(27, -34, 45, -19))
CHAPEL = shapely.union(shapely.box(-58, 12, -46, 36), shapely.box(-62, 24, -42, 31))

# In metres east and north of the middle of the street.
STREET = [
    (shapely.box(-34, 9, -18, 20), {"name": "1 Mill Street", "height": 9}),
    (shapely.box(-18, 9, -6, 20), {"name": "3 Mill Street", "building:levels": "3"}),
    (shapely.box(-6, 9, 6, 20), {"name": "5 Mill Street", "height": "10.5 m"}),
    (shapely.box(6, 9, 20, 20), {"name": "7 Mill Street", "height": 9}),
    (shapely.box(28, 9, 56, 26), {"name": "Library", "height": 13}),
    (CHAPEL, {"name": "Chapel", "height": 14}),
    (shapely.box(-40, -27, -12, -9), {"name": "Old Mill", "height": 16}),
    (shapely.box(-66, -22, -46, -9), {"name": "Workshops", "height": 7}),
    (COURT, {"name": "Weavers Court", "building:levels": "4"}),
    (shapely.box(-30, -72, -12, -54), {"name": "Tower", "height": 42}),
    (shapely.box(-4, -50, 9, -42), {"name": "Garages", "height": 3}),
    (shapely.box(-24, 40, 22, 54), {"name": "School", "height": 8}),
]
PROPOSAL = [(shapely.box(-10, -26, 13, -9), {"name": "Proposal", "height": 15})]


def write_buildings(path, buildings):
    place = Georeference(latitude=52.0, longitude=-1.0)
    features = [
        {
            "type": "Feature",
            "properties": properties,
            "geometry": shapely.transform(
                shapely.orient_polygons(outline), lambda xy: place.to_source(xy).round(8)
            ).__geo_interface__,
        }
        for outline, properties in buildings
    ]
    rows = ",\n".join(map(json.dumps, features))
    start = '{"type": "FeatureCollection", "description": "Made-up sample data", "features": ['
    path.write_text(f"{start}\n{rows}\n]}}\n")


def write_valley(path, cells=121, step=0.001):
    """An ESRI ASCII grid in degrees: a valley from south-west to north-east, between peaks."""
    offset = (np.arange(cells) - cells // 2) * step
    east, north = np.meshgrid(offset * 76.7, -offset * 111.2)  # kilometres
    across = (north - 0.45 * east) / 1.1
    level = 900 + 850 * (1 - np.exp(-((across / 1.9) ** 2)))
    for x, y, rise, spread in [
        (0.9, -2.9, 900, 0.9),
        (-2.1, -3.6, 750, 0.8),
        (-1.0, 3.2, 600, 1.1),
    ]:
        level += rise * np.exp(-np.hypot(east - x, north - y) / spread)
    random = np.random.default_rng(4)
    for size in np.geomspace(0.35, 2.5, 24):
        turn, phase = random.uniform(0, 2 * np.pi, 2)
        wave = np.sin(2 * np.pi * (east * np.cos(turn) + north * np.sin(turn)) / size + phase)
        level += 26 * size * (0.64 - np.abs(wave)) * np.minimum(across**2 / 3, 1)
    header = (
        f"ncols {cells}\nnrows {cells}\nxllcenter {9.5 + offset[0]:.3f}\n"
        f"yllcenter {46.5 + offset[0]:.3f}\ncellsize {step}\nNODATA_value -9999"
    )
    np.savetxt(path, level, fmt="%.0f", header=header, comments="")


if __name__ == "__main__":
    write_buildings(HERE / "street.geojson", STREET)
    write_buildings(HERE / "proposal.geojson", PROPOSAL)
    write_valley(HERE / "valley.asc")
