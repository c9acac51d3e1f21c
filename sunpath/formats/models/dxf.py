"""DXF: 3D faces, meshes and lines with thickness, in model space and its blocks."""

import io
import itertools
import logging
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from sunpath.errors import InputError
from sunpath.extras import require
from sunpath.formats.models.faces import cut_faces
from sunpath.formats.models.model import Model
from sunpath.formats.models.options import MAX_NESTING, MAX_TRIANGLES, counted, within_limit
from sunpath.formats.text import MEGABYTE, clean_label, decode, quoted
from sunpath.masks.scenery.arrays import Indices
from sunpath.sky.directions import Floats

BINARY_MARK = b"AutoCAD Binary DXF"
MAX_DXF_BYTES = 100 * MEGABYTE

_METRES_IN_UNIT = {1: 0.0254, 2: 0.3048, 3: 1609.344, 4: 0.001, 5: 0.01, 6: 1.0, 7: 1000.0}
_METRES_IN_UNIT |= {10: 0.9144, 14: 0.1, 15: 10.0, 16: 100.0, 21: 1200 / 3937}
_LINES = {"LINE", "LWPOLYLINE", "POLYLINE", "CIRCLE", "ARC"}
_MODELLER_SOLIDS = ("3DSOLID", "BODY", "REGION", "SURFACE", "ACAD_PROXY_ENTITY")


@dataclass
class _Block:
    corners: Floats
    layer: Indices
    inserts: list[tuple[Any, "_Block"]]
    count: int
    depth: int


def read_dxf(data: bytes, name: str) -> Model:
    """The faces of a DXF drawing, named by layer. External references are never opened."""
    within_limit(len(data), MAX_DXF_BYTES, "bytes of DXF")
    ezdxf = require("ezdxf", "site", "reading DXF")
    try:
        with _quiet():
            return _Drawing(ezdxf, _load(ezdxf, data, name)).model()
    except InputError:
        raise
    except (
        ezdxf.DXFError,
        ArithmeticError,
        AssertionError,
        AttributeError,
        LookupError,
        StopIteration,
        TypeError,
        ValueError,
    ) as error:
        raise InputError(f"the DXF file is damaged: {clean_label(str(error))[:120]}") from None


@contextmanager
def _quiet() -> Iterator[None]:
    logger, handler = logging.getLogger("ezdxf"), logging.NullHandler()
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)


def _load(ezdxf: Any, data: bytes, name: str) -> Any:
    if data.startswith(BINARY_MARK):
        return ezdxf.document.Drawing.load(ezdxf.lldxf.tagger.binary_tags_loader(data))
    text = "\n".join(map(str.rstrip, decode(data, name).lstrip().split("\n")))
    document = ezdxf.read(io.StringIO(text))
    if "$INSUNITS" not in text:
        document.header["$INSUNITS"] = 0
    return document


class _Drawing:
    def __init__(self, ezdxf: Any, document: Any) -> None:
        self.ezdxf = ezdxf
        self.document = document
        self.layers = {"0": 0}
        self.blocks: dict[str, _Block] = {}
        self.expanded: dict[int, tuple[Floats, Indices]] = {}
        self.left_out: Counter[str] = Counter()
        self.hidden = {
            layer.dxf.name.lower()
            for layer in document.layers
            if layer.is_off() or layer.is_frozen()
        }

    def model(self) -> Model:
        corners, layer = self.expand(self.gather(self.document.modelspace(), 0))
        names = ["" if name == "0" else self.ezdxf.decode_dxf_unicode(name) for name in self.layers]
        unit = _METRES_IN_UNIT.get(self.document.header.get("$INSUNITS", 0))
        model = Model("DXF", corners, layer, [clean_label(name) for name in names], unit, up="z")
        for kind, count in self.left_out.items():
            thing, advice = kind.split("|")
            model.cautions.append(f"left out {counted(count, thing)}{advice}")
        return model

    def layer(self, entity: Any) -> int:
        return self.layers.setdefault(entity.dxf.layer, len(self.layers))

    def gather(self, entities: Any, depth: int) -> _Block:
        """A block's own faces and its inserts, counted before any is copied."""
        within_limit(depth, MAX_NESTING, "levels of blocks")
        rings: list[list[Any]] = []
        layers: list[int] = []
        inserts: list[tuple[Any, _Block]] = []
        for entity in entities:
            kind = entity.dxftype()
            if kind.endswith(_MODELLER_SOLIDS):
                self.left_out[
                    "solid or surface object|: convert them to meshes, or export OBJ"
                ] += 1
                continue
            faces = [] if kind == "INSERT" else list(self.faces(entity))
            if (faces or kind == "INSERT") and entity.dxf.layer.lower() in self.hidden:
                self.left_out["object| on layers that are off or frozen"] += 1
            elif kind == "INSERT":
                inserts.append((entity, self.block(entity, depth)))
            elif faces:
                rings += faces
                layers += [self.layer(entity)] * len(faces)
        points = np.array([point.xyz for ring in rings for point in ring]).reshape(-1, 3)
        corners, face = cut_faces(points, np.array([len(ring) for ring in rings], np.intp))
        count = len(corners) + sum(max(insert.mcount, 1) * block.count for insert, block in inserts)
        within_limit(count, MAX_TRIANGLES, "triangles")
        levels = 1 + max((block.depth for _, block in inserts), default=0)
        within_limit(levels, MAX_NESTING, "levels of blocks")
        inserts = [(insert, block) for insert, block in inserts if block.count]
        return _Block(corners, np.array(layers, np.intp)[face], inserts, count, levels)

    def block(self, insert: Any, depth: int) -> _Block:
        name = insert.dxf.name.lower()
        if name not in self.blocks:
            layout = insert.block()
            if layout is None:
                raise InputError(f"the block {quoted(insert.dxf.name)} is used but not defined")
            if layout.block.is_xref:
                self.left_out["external reference|: bind them to the drawing"] += 1
            self.blocks[name] = self.gather(layout, depth + 1)
        return self.blocks[name]

    def expand(self, block: _Block) -> tuple[Floats, Indices]:
        if id(block) not in self.expanded:
            parts, layers = [block.corners], [block.layer]
            for insert, inner in block.inserts:
                corners, layer = self.expand(inner)
                matrix = np.array(list(insert.matrix44().rows()))
                corners = corners @ matrix[:3, :3] + matrix[3, :3]
                if np.linalg.det(matrix) < 0:
                    corners = corners[:, ::-1]
                offsets = _array_offsets(insert)
                parts.append((corners + offsets[:, None, None]).reshape(-1, 3, 3))
                # Whatever a block has on layer 0 takes the layer of its insert.
                layers.append(np.tile(np.where(layer, layer, self.layer(insert)), len(offsets)))
            self.expanded[id(block)] = np.concatenate(parts), np.concatenate(layers)
        return self.expanded[id(block)]

    def faces(self, entity: Any) -> Iterator[list[Any]]:
        kind = entity.dxftype()
        if kind in {"3DFACE", "SOLID", "TRACE"}:
            outline = entity.wcs_vertices()
            yield outline
            if kind != "3DFACE" and entity.dxf.thickness:
                yield from _sides([*outline, outline[0]], entity)
                yield [point + _rise(entity) for point in outline]
        elif kind == "MESH":
            vertices = self.ezdxf.math.Vec3.list(entity.vertices)
            yield from ([vertices[index] for index in face] for face in entity.faces)
        elif kind == "POLYLINE" and (entity.is_poly_face_mesh or entity.is_polygon_mesh):
            if entity.is_polygon_mesh and entity.dxf.m_count * entity.dxf.n_count > len(entity):
                raise InputError("a polygon mesh has fewer vertices than it states")
            mesh = require("ezdxf.render", "site", "reading DXF").MeshBuilder.from_polyface(entity)
            yield from mesh.faces_as_vertices()
        elif kind in _LINES and entity.dxf.thickness:
            path = require("ezdxf.path", "site", "reading DXF").make_path(entity)
            if len(path):
                size = self.ezdxf.math.BoundingBox(path.control_vertices()).size.magnitude
                yield from _sides(list(path.flattening(size / 2000 or 1)), entity)


def _rise(entity: Any) -> Any:
    return entity.dxf.extrusion.normalize(entity.dxf.thickness)


def _sides(line: list[Any], entity: Any) -> Iterator[list[Any]]:
    rise = _rise(entity)
    yield from ([a, b, b + rise, a + rise] for a, b in itertools.pairwise(line))


def _array_offsets(insert: Any) -> Floats:
    """Where the copies in a block's rows and columns lie, relative to the first."""
    if insert.mcount <= 1:
        return np.zeros((1, 3))
    dxf, axes = insert.dxf, insert.ocs()
    x, y = (
        np.arange(max(count, 1) if spacing else 1) * spacing
        for count, spacing in (
            (dxf.column_count, dxf.column_spacing),
            (dxf.row_count, dxf.row_spacing),
        )
    )
    turned = (x[:, None] + 1j * y).ravel() * np.exp(1j * np.radians(dxf.rotation))
    return np.asarray(np.outer(turned.real, axes.ux.xyz) + np.outer(turned.imag, axes.uy.xyz))
