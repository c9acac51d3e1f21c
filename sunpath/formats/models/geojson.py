"""GeoJSON footprints, raised to their heights."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely

from sunpath.errors import InputError, warn
from sunpath.formats.models.options import MAX_VERTICES, Options, counted, within_limit
from sunpath.formats.models.properties import Properties, plain_key
from sunpath.formats.text import quoted
from sunpath.masks.scene import Scene, scene_of
from sunpath.masks.scenery.arrays import Indices, Shapes
from sunpath.masks.scenery.contents import Contents
from sunpath.masks.scenery.frame import Frame
from sunpath.masks.scenery.georeference import LONGITUDE_LATITUDE, MAX_REACH, Georeference
from sunpath.masks.scenery.solids import Prisms
from sunpath.sky.directions import Floats

MAX_HEIGHT = 1000.0
_WIDEST_BUILDING = 20_000.0
_WHICH_CRS = "name the coordinate system with crs=, such as EPSG:28992, or local for plain metres"


@dataclass
class _Footprints:
    """Buildings as they are read: a polygon's first ring is its outline."""

    options: Options
    points: list[Any] = field(default_factory=list)
    ring_sizes: list[int] = field(default_factory=list)
    ring_polygon: list[int] = field(default_factory=list)
    polygon_building: list[int] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    base: list[float] = field(default_factory=list)
    top: list[float] = field(default_factory=list)
    is_part: list[bool] = field(default_factory=list)
    from_storeys: int = 0
    unreadable: list[tuple[int, object]] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)

    def add(self, number: int, feature: Any) -> None:
        polygons = list(_polygons(feature.get("geometry", feature)))
        properties = Properties(feature.get("properties") or {}, self.options)
        stated = properties.stated_height()
        top = stated or properties.storeys_height()
        if not polygons:
            self.left_out["with no polygon"] += 1
        elif properties.is_underground:
            self.left_out["marked as underground"] += 1
        elif top is None and properties.is_land:
            self.left_out["marked as land, not as a building"] += 1
        elif top and top > MAX_HEIGHT:
            raise InputError(
                f"feature {number} is {top:,.0f} m high, past the limit of {MAX_HEIGHT:,.0f}: "
                "heights count from the ground; check units= and height_property="
            )
        else:
            for rings in polygons:
                for ring in rings:
                    self.points += [(float(point[0]), float(point[1])) for point in ring]
                    self.ring_sizes.append(len(ring))
                    self.ring_polygon.append(len(self.polygon_building))
                self.polygon_building.append(len(self.names))
            within_limit(len(self.points), MAX_VERTICES, "vertices")
            self.numbers.append(number)
            self.names.append(properties.name(feature.get("id")) or f"Building {number}")
            self.base.append(properties.base())
            self.top.append(top or np.nan)
            self.is_part.append(properties.is_part)
            self.from_storeys += bool(top and not stated)
            self.unreadable += [(number, value) for value in properties.unreadable]

    def number_at(self, point: int) -> int:
        """The number of the feature that holds a point."""
        ring = np.searchsorted(np.cumsum(self.ring_sizes), point, "right")
        return self.numbers[self.polygon_building[self.ring_polygon[ring]]]


def read_geojson(document: Any, options: Options) -> Scene:
    """The polygons of a feature collection, feature or geometry, as prisms."""
    collection = document if isinstance(document, dict) else {"features": document}
    features = collection.get("features", [collection])
    if not isinstance(features, list):
        raise InputError("expected 'features' to be a list")
    found = _Footprints(options)
    for number, feature in enumerate(features, 1):
        try:
            found.add(number, feature)
        except InputError:
            raise
        except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
            raise InputError(
                f"feature {number}: expected properties, and a geometry of [x, y] numbers"
            ) from None
    if not found.names:
        raise InputError(
            f"found no building polygons among {counted(len(features), 'feature')}; "
            "outlines drawn as lines must be made into polygons"
        )
    _check_named_properties(features, options)

    frame, shapes = _project(found, collection.get("crs"))
    base, top = np.array(found.base), np.array(found.top)
    cautions = _fill_heights(base, top, features, options)
    if found.unreadable:
        number, value = found.unreadable[0]
        count = counted(len(found.unreadable), "height")
        cautions.append(f"could not read {count}, such as {quoted(value)} in feature {number}")
    building = np.array(found.polygon_building)
    prisms = Prisms.from_shapes(shapes, base[building], top[building], building)
    lost = int((top > 0).sum()) - len(np.unique(prisms.owner))
    found.left_out.update({"with no area, or with its base at or above its top": lost})
    if not len(prisms):
        raise InputError("no building has both an area and a height above its base")
    cautions += [
        f"left out {counted(count, 'feature')} {why}" for why, count in (+found.left_out).items()
    ]
    for caution in cautions:
        warn(f"{options.name}: {caution}")
    crs = frame.georeference.crs if frame.georeference else "plain metres"
    pieces = f" in {len(building):,} footprints" if len(building) > len(top) else ""
    notes = [f"GeoJSON: {counted(len(top), 'building')}{pieces}, coordinates in {crs}"]
    if found.from_storeys:
        count = counted(found.from_storeys, "height")
        notes.append(f"{count} from storeys of {options.storey_height:g} m (storey_height=)")
    prisms = _cut_parts_from_outlines(prisms, np.array(found.is_part))
    return scene_of(Contents(tuple(found.names), prisms, frame=frame, notes=(*notes, *cautions)))


def _polygons(geometry: Any) -> Iterator[list[Any]]:
    kind = str(geometry["type"]).strip().lower() if geometry else ""
    if kind == "geometrycollection":
        for member in geometry["geometries"]:
            yield from _polygons(member)
    elif kind in {"polygon", "multipolygon"}:
        coordinates = geometry["coordinates"]
        for rings in [coordinates] if kind == "polygon" else coordinates:
            if any(not isinstance(point, list) for ring in rings for point in ring):
                raise TypeError
            if rings and len(rings[0]) >= 3:
                yield [ring for ring in rings if len(ring) >= 3]


def _property_names(features: list[Any]) -> list[str]:
    keys = Counter(key for feature in features for key in feature.get("properties") or {})
    return [key for key, _ in keys.most_common()]


def _offer(features: list[Any]) -> str:
    keys = _property_names(features)
    listed = ", ".join(map(quoted, keys[:8])) + (", ..." if len(keys) > 8 else "")
    return f"the properties are {listed}" if keys else "the features have no properties"


def _check_named_properties(features: list[Any], options: Options) -> None:
    for named in filter(
        None, [options.height_property, options.storeys_property, options.name_property]
    ):
        if not any(
            plain_key(named) in Properties(feature.get("properties") or {}, options).values
            for feature in features
        ):
            raise InputError(f"no feature has the property {quoted(named)}: {_offer(features)}")


def _stated_crs(member: Any) -> object:
    details = member.get("properties") if isinstance(member, dict) else None
    if isinstance(details, dict):
        return details.get("name") or details.get("code") or details.get("href") or member
    return member


def _project(found: _Footprints, member: Any) -> tuple[Frame, Shapes]:
    points = np.array(found.points)
    wrong = np.flatnonzero(~(np.abs(points) < 1e12).all(axis=1))
    if len(wrong):
        raise InputError(
            f"feature {found.number_at(wrong[0])}: a coordinate is not a finite number"
        )
    crs = found.options.coordinate_system(_stated_crs(member) or LONGITUDE_LATITUDE)
    if crs == LONGITUDE_LATITUDE and (np.abs(np.median(points, axis=0)) > [360, 90]).any():
        x, y = points[0]
        raise InputError(f"{x:.10g}, {y:.10g} is not a longitude and a latitude: {_WHICH_CRS}")
    if crs:
        frame = Frame(Georeference.around(crs, *points.T), in_crs=True)
    else:
        origin = found.options.origin
        frame = Frame(Georeference(*origin) if origin else None, north=found.options.north or 0.0)
    points = frame.from_source(points)
    wrong = np.flatnonzero(np.isnan(points[:, 0]))
    if len(wrong):
        raise InputError(
            f"feature {found.number_at(wrong[0])} reaches over {MAX_REACH / 1000:,.0f} km from "
            f"the rest in {crs}: remove it, or {_WHICH_CRS}"
        )
    ring: Indices = np.repeat(np.arange(len(found.ring_sizes)), found.ring_sizes)
    shapes = shapely.polygons(shapely.linearrings(points, indices=ring), indices=found.ring_polygon)
    if crs and np.median(shapely.length(shapes)) > 4 * _WIDEST_BUILDING:
        raise InputError(f"in {crs} the footprints are many kilometres across: {_WHICH_CRS}")
    return frame, np.asarray(shapes)


def _fill_heights(base: Floats, top: Floats, features: list[Any], options: Options) -> list[str]:
    """Give a height to each building that has none, and say what was done."""
    missing = np.isnan(top)
    if not missing.any():
        return []
    height = options.default_height
    if height is None and missing.all():
        raise InputError(
            f"no building has a height (there are {len(top):,}): give default_height= in metres, "
            f"or name its property with height_property=; {_offer(features)}"
        )
    if height is None:
        height = float(np.median(top[~missing]))
        done = f"given {height:.3g} m, the median of the rest (default_height=)"
    else:
        done = f"given {height:g} m" if height else "left out"
    raised = base[missing] + options.storey_height
    top[missing] = np.where(base[missing] < height, height, raised) if height else 0
    return [f"{missing.sum():,} of {counted(len(top), 'building')} had no height: {done}"]


def _cut_parts_from_outlines(prisms: Prisms, is_part: Any) -> Prisms:
    """Where a building is mapped in parts, they stand in for that much of its outline."""
    parts = prisms.footprints[is_part[prisms.owner]]
    if not len(parts):
        return prisms
    outlines = np.flatnonzero(~is_part[prisms.owner])
    outline, part = shapely.STRtree(shapely.point_on_surface(parts)).query(
        prisms.footprints[outlines], "contains"
    )
    shapes = prisms.footprints.copy()
    for index, cut in zip(outlines[outline], parts[part], strict=True):
        shapes[index] = shapes[index].difference(cut)
    # Rounded coordinates leave slivers along the walls, which would stand at the full height.
    changed = np.unique(outlines[outline])
    shrunk = shapely.buffer(shapes[changed], -0.05, join_style="mitre")
    shapes[changed] = shapely.buffer(shrunk, 0.05, join_style="mitre")
    return Prisms.from_shapes(shapes, prisms.base, prisms.top, prisms.owner)
