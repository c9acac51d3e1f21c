"""CityJSON 1.0 to 2.0: each object once, at one level of detail."""

from collections import Counter
from typing import Any

import numpy as np

from sunpath.errors import InputError
from sunpath.formats.models.faces import cut_faces
from sunpath.formats.models.model import Model
from sunpath.formats.models.options import (
    MAX_NESTING,
    MAX_TRIANGLES,
    MAX_VERTICES,
    Options,
    counted,
    within_limit,
)
from sunpath.formats.text import clean_label, quoted
from sunpath.masks.scenery.arrays import Indices
from sunpath.sky.directions import Floats

# How many lists deep each kind of geometry keeps its surfaces.
_DEPTH = {
    "MultiSurface": 0,
    "CompositeSurface": 0,
    "Solid": 1,
    "MultiSolid": 2,
    "CompositeSolid": 2,
}
_NOT_OUTDOORS = ("Room", "Furniture", "Storey", "Unit", "HollowSpace", "Group")
_FAULTS = (LookupError, TypeError, ValueError, AttributeError, OverflowError)


def read_cityjson(document: Any, options: Options) -> Model:
    """The surfaces of a city model. A building's parts take the building's name."""
    city = _City(document, options)
    try:
        with np.errstate(invalid="ignore", over="ignore"):
            return city.model()
    except InputError:
        raise
    except _FAULTS as error:
        raise InputError(f"{city.place} does not follow CityJSON ({quoted(error)})") from None


class _Surfaces:
    """Rings of vertex numbers, gathered so that all are cut into triangles at once."""

    def __init__(self) -> None:
        self.references: list[int] = []
        self.sizes: list[int] = []
        self.face: list[int] = []
        self.owner: list[int] = []

    def add(self, geometry: Any, owner: int) -> None:
        surfaces = geometry["boundaries"]
        for _ in range(_DEPTH[geometry["type"]]):
            surfaces = [surface for shell in surfaces for surface in shell]
        for surface in surfaces:
            for ring in surface:
                self.references += ring
                self.sizes.append(len(ring))
                self.face.append(len(self.owner))
            self.owner.append(owner)

    def cut(self, vertices: Floats) -> tuple[Floats, Indices]:
        index = np.array(self.references, np.intp)
        wrong = index[(index < 0) | (index >= len(vertices))]
        if len(wrong):
            raise InputError(f"a surface uses vertex {wrong[0]}, but there are {len(vertices):,}")
        sizes, face = np.array(self.sizes, np.intp), np.array(self.face, np.intp)
        corners, source = cut_faces(vertices[index], sizes, face)
        return corners, np.array(self.owner, np.intp)[source]


class _City:
    def __init__(self, document: Any, options: Options) -> None:
        self.document = document
        self.options = options
        self.place = "the file"
        self.templates: dict[int, Floats] = {}

    def model(self) -> Model:
        vertices = self.vertices()
        objects = self.document["CityObjects"]
        chosen = self.choose(objects)
        surfaces, instances = _Surfaces(), []
        roots: dict[str, int] = {}
        for key, geometries in chosen.items():
            self.place = f"the object {quoted(key)}"
            owner = roots.setdefault(_root(objects, key), len(roots))
            for geometry in geometries:
                if geometry["type"] == "GeometryInstance":
                    instances.append((geometry, self.template(geometry["template"]), owner))
                else:
                    surfaces.add(geometry, owner)
        self.place = "the geometry"
        corners, owners = surfaces.cut(vertices)
        total = len(corners) + sum(len(template) for _, template, _ in instances)
        within_limit(total, MAX_TRIANGLES, "triangles")
        parts, belongs = [corners], [owners]
        for geometry, template, owner in instances:
            matrix = np.array(geometry["transformationMatrix"], float).reshape(4, 4)
            anchor = vertices[geometry["boundaries"][0]]
            parts.append(template @ matrix[:3, :3].T + matrix[:3, 3] + anchor)
            belongs.append(np.full(len(template), owner))

        names = [self.name(key, objects[key]) for key in roots]
        crs = (self.document.get("metadata") or {}).get("referenceSystem")
        model = Model("CityJSON", np.concatenate(parts), np.concatenate(belongs), names, 1.0, "z")
        model.crs, model.on_datum = crs, True
        kinds = Counter(clean_label(str(objects[key]["type"])) for key in roots)
        levels = sorted({self.lod(geometries[0]) for geometries in chosen.values()})
        model.notes.append(", ".join(f"{count:,} {kind}" for kind, count in kinds.most_common()))
        model.notes.append("level of detail " + ", ".join(f"{level:g}" for level in levels))
        solid = {_root(objects, key) for key, found in chosen.items() if self.lod(found[0]) >= 1}
        flat = sum(item["type"] == "Building" and key not in solid for key, item in objects.items())
        if flat:
            model.cautions.append(f"found no 3D shape for {counted(flat, 'building')}")
        if crs is None and self.options.crs is None and self.options.north is None:
            model.cautions.append("the file names no CRS, so grid north is taken as true (crs=)")
        return model

    def vertices(self) -> Floats:
        within_limit(len(self.document["vertices"]), MAX_VERTICES, "vertices")
        vertices = np.array(self.document["vertices"] or np.empty((0, 3)), float)
        transform = self.document.get("transform") or {"scale": [1] * 3, "translate": [0] * 3}
        scale, shift = (np.array(transform[key], float) for key in ("scale", "translate"))
        return np.asarray(vertices.reshape(len(vertices), 3) * scale + shift)

    def choose(self, objects: Any) -> dict[str, list[Any]]:
        """Each outdoor object's geometries, at the level that is highest or nearest to `lod`."""
        chosen: dict[str, list[Any]] = {}
        offered: set[float] = set()
        for key, item in objects.items():
            self.place = f"the object {quoted(key)}"
            kind = item["type"]
            if kind != "CityFurniture" and kind.endswith(_NOT_OUTDOORS):
                continue
            for shape in map(self.shape, item.get("geometry") or []):
                if shape["type"] not in {*_DEPTH, "MultiPoint", "MultiLineString"}:
                    raise InputError(
                        f"{self.place} has an unknown geometry, {quoted(shape['type'])}"
                    )
            usable = [g for g in item.get("geometry") or [] if self.shape(g)["type"] in _DEPTH]
            offered.update(map(self.lod, usable))
            if usable:
                best = min(map(self.misfit, usable))
                chosen[key] = [geometry for geometry in usable if self.misfit(geometry) == best]
        if self.options.lod is not None and self.options.lod not in offered:
            levels = ", ".join(f"{level:g}" for level in sorted(offered))
            raise InputError(f"there is no lod {self.options.lod:g}: the file has {levels}")
        # A building and its parts may each show the whole, at different levels.
        superseded = {
            parent
            for key, geometries in chosen.items()
            if objects[key]["type"].endswith("Part")
            for parent in objects[key].get("parents") or []
            if parent in chosen and self.misfit(geometries[0]) < self.misfit(chosen[parent][0])
        }
        return {key: found for key, found in chosen.items() if key not in superseded}

    def shape(self, geometry: Any) -> Any:
        if geometry["type"] == "GeometryInstance":
            return self.document["geometry-templates"]["templates"][geometry["template"]]
        return geometry

    def lod(self, geometry: Any) -> float:
        return float(self.shape(geometry).get("lod", 1))

    def misfit(self, geometry: Any) -> tuple[float, float]:
        level, wanted = self.lod(geometry), self.options.lod
        return 0 if wanted is None else abs(level - wanted), -level

    def template(self, index: int) -> Floats:
        if index not in self.templates:
            library, surfaces = self.document["geometry-templates"], _Surfaces()
            if "points" not in library:
                library["points"] = np.array(library["vertices-templates"], float).reshape(-1, 3)
            surfaces.add(library["templates"][index], 0)
            self.templates[index] = surfaces.cut(library["points"])[0]
        return self.templates[index]

    def name(self, key: str, item: Any) -> str:
        value = (item.get("attributes") or {}).get(self.options.name_property or "name")
        return clean_label(str(key if value in (None, "") else value))


def _root(objects: Any, key: str) -> str:
    """The building, bridge or tunnel that an object is a part of."""
    for _ in range(MAX_NESTING):
        parents = [name for name in objects[key].get("parents") or [] if name in objects]
        if not parents or objects[parents[0]]["type"] == "CityObjectGroup":
            return key
        key = parents[0]
    raise InputError(f"objects are nested deeper than the limit of {MAX_NESTING} levels")
