"""glTF 2.0 and GLB. Only buffers inside the file are read, and never its images."""

import base64
import struct
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sunpath.errors import InputError
from sunpath.formats.models.model import Model
from sunpath.formats.models.options import MAX_NESTING, MAX_TRIANGLES, MAX_VERTICES, within_limit
from sunpath.formats.text import clean_label, decode, parse_json, quoted
from sunpath.sky.directions import Floats

_COMPONENTS = {5120: "i1", 5121: "u1", 5122: "<i2", 5123: "<u2", 5125: "<u4", 5126: "<f4"}
_TRIANGLES, _STRIP, _FAN = 4, 5, 6
_UNREADABLE = ("draco", "meshopt", "gpu_instancing")


def read_glb(data: bytes, name: str) -> Model:
    """The faces of a binary glTF file."""
    chunks: dict[bytes, bytes] = {}
    offset = 12
    while offset + 8 <= len(data) and len(chunks) < 2:
        size, kind = struct.unpack_from("<I4s", data, offset)
        if kind in chunks or offset + 8 + size > len(data):
            raise InputError("the GLB file is damaged or cut short")
        chunks[kind] = data[offset + 8 : offset + 8 + size]
        offset += 8 + size
    if b"JSON" not in chunks:
        raise InputError("expected a GLB file of version 2")
    return read_gltf(parse_json(decode(chunks[b"JSON"], name), name), chunks.get(b"BIN\0", b""))


def read_gltf(document: Any, binary: bytes = b"") -> Model:
    """The faces of a glTF document's default scene, named by its nodes."""
    try:
        if not str(document["asset"]["version"]).startswith("2"):
            raise InputError("expected glTF of version 2")
        for extension in [*document.get("extensionsRequired", []), *_instancing(document)]:
            if any(word in extension.lower() for word in _UNREADABLE):
                raise InputError(f"the model needs {quoted(extension)}: export it without that")
        with np.errstate(invalid="ignore", over="ignore", divide="ignore"):
            return _Document(document, binary).model()
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
        raise InputError(f"the glTF structure is damaged ({quoted(error)})") from None


def _instancing(document: Any) -> list[str]:
    return [name for name in document.get("extensionsUsed", []) if "instancing" in name]


class _Document:
    def __init__(self, document: Any, binary: bytes) -> None:
        self.document = document
        self.binary = binary
        self.buffers: dict[int, bytes] = {}
        self.positions: dict[int, Floats] = {}
        self.vertex_count = 0
        self.visited: set[int] = set()

    def item(self, kind: str, index: int) -> Any:
        if not 0 <= index < len(self.document.get(kind, [])):
            raise InputError(f"the glTF file refers to {kind}[{quoted(index)}], which it lacks")
        return self.document[kind][index]

    def model(self) -> Model:
        nodes = self.document.get("nodes", [])
        if self.document.get("scenes"):
            roots = self.item("scenes", self.document.get("scene", 0)).get("nodes", [])
        else:
            children = {child for node in nodes for child in node.get("children", [])}
            roots = [index for index in range(len(nodes)) if index not in children]
        placed = [found for root in roots for found in self.walk(root, np.eye(4), "", 0)]
        counts = {mesh: self.count(mesh) for mesh in {mesh for mesh, _, _ in placed}}
        within_limit(sum(counts[mesh] for mesh, _, _ in placed), MAX_TRIANGLES, "triangles")
        meshes = {mesh: self.corners(mesh) for mesh in counts}
        parts = [np.empty((0, 3, 3))]
        for mesh, matrix, _ in placed:
            corners = meshes[mesh] @ matrix[:3, :3].T + matrix[:3, 3]
            parts.append(corners[:, ::-1] if np.linalg.det(matrix) < 0 else corners)
        owner = np.repeat(np.arange(len(placed)), np.array([len(p) for p in parts[1:]], np.intp))
        names = [name for _, _, name in placed]
        return Model("glTF", np.concatenate(parts), owner, names, unit=1.0, up="y")

    def walk(
        self, index: int, matrix: Floats, name: str, depth: int
    ) -> Iterator[tuple[int, Floats, str]]:
        """Each mesh under a node, with its placing and its name."""
        within_limit(depth, MAX_NESTING, "levels of nodes")
        if index in self.visited:
            raise InputError(f"node {index} has two parents, which glTF does not allow")
        self.visited.add(index)
        node = self.item("nodes", index)
        matrix = matrix @ _placing(node)
        name = clean_label(str(node.get("name") or name))
        if "mesh" in node:
            mesh_name = clean_label(str(self.item("meshes", node["mesh"]).get("name", "")))
            yield node["mesh"], matrix, name or mesh_name
        for child in node.get("children", []):
            yield from self.walk(child, matrix, name, depth + 1)

    def primitives(self, mesh: int) -> Iterator[tuple[int, int, int | None]]:
        """The mode and the accessors of positions and indices, for each set of faces."""
        for primitive in self.item("meshes", mesh)["primitives"]:
            mode, attributes = primitive.get("mode", _TRIANGLES), primitive["attributes"]
            if mode in (_TRIANGLES, _STRIP, _FAN) and "POSITION" in attributes:
                yield mode, attributes["POSITION"], primitive.get("indices")

    def count(self, mesh: int) -> int:
        total = 0
        for mode, positions, indices in self.primitives(mesh):
            corners = int(
                self.item("accessors", positions if indices is None else indices)["count"]
            )
            total += max(corners // 3 if mode == _TRIANGLES else corners - 2, 0)
        return total

    def corners(self, mesh: int) -> Floats:
        parts = [np.empty((0, 3, 3))]
        for mode, positions, indices in self.primitives(mesh):
            if positions not in self.positions:
                self.vertex_count += max(int(self.item("accessors", positions)["count"]), 0)
                within_limit(self.vertex_count, MAX_VERTICES, "vertices")
                self.positions[positions] = self.values(positions, 3).astype(float)
            points = self.positions[positions]
            order = np.arange(len(points)) if indices is None else self.values(indices, 1).ravel()
            step = np.arange(len(order) - 2)
            if mode == _STRIP:
                order = order[np.c_[step, step + 1 + step % 2, step + 2 - step % 2]]
            elif mode == _FAN:
                order = order[np.c_[step + 1, step + 2, 0 * step]]
            parts.append(points[order.reshape(-1, 3)])
        return np.concatenate(parts)

    def values(self, index: int, width: int) -> NDArray[Any]:
        accessor = self.item("accessors", index)
        kind = np.dtype(_COMPONENTS[accessor["componentType"]])
        if "bufferView" in accessor:
            values = self.view(accessor, kind, accessor["count"], width).copy()
        else:
            values = np.zeros((accessor["count"], width), kind)
        if sparse := accessor.get("sparse"):
            within_limit(sparse["count"], len(values), "changes to one accessor")
            index_kind = np.dtype(_COMPONENTS[sparse["indices"]["componentType"]])
            rows = self.view(sparse["indices"], index_kind, sparse["count"], 1).ravel()
            values[rows] = self.view(sparse["values"], kind, sparse["count"], width)
        if accessor.get("normalized"):
            return np.asarray(np.maximum(values / np.iinfo(kind).max, -1))
        return values

    def view(self, holder: Any, kind: np.dtype[Any], count: int, width: int) -> NDArray[Any]:
        view = self.item("bufferViews", holder["bufferView"])
        start = view.get("byteOffset", 0)
        data = memoryview(self.buffer(view["buffer"]))[start : start + view["byteLength"]]
        stride = view.get("byteStride") or kind.itemsize * width
        offset = holder.get("byteOffset", 0)
        if min(start, stride, offset) < 0 or (
            offset + (count - 1) * stride + kind.itemsize * width > len(data)
        ):
            raise InputError("a glTF accessor runs past the end of its buffer")
        return np.ndarray((count, width), kind, data, offset, (stride, kind.itemsize))

    def buffer(self, index: int) -> bytes:
        if index not in self.buffers:
            address = self.item("buffers", index).get("uri")
            if address is not None and not address.startswith("data:"):
                raise InputError(
                    f"the geometry is in another file, {quoted(address)}, which is not opened: "
                    "export the model as one GLB file"
                )
            embedded = address and base64.b64decode(address.partition(",")[2])
            self.buffers[index] = embedded or self.binary
        return self.buffers[index]


def _placing(node: Any) -> Floats:
    if "matrix" in node:
        return np.array(node["matrix"], float).reshape(4, 4).T
    quaternion = np.array(node.get("rotation", [0, 0, 0, 1]), float)
    x, y, z, w = quaternion / np.linalg.norm(quaternion)
    skew = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
    matrix = np.eye(4)
    matrix[:3, :3] = (np.eye(3) + 2 * w * skew + 2 * skew @ skew) * node.get("scale", 1)
    matrix[:3, 3] = node.get("translation", 0)
    return matrix
