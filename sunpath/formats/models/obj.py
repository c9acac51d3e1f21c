"""Wavefront OBJ. Materials and other files that it names are never opened."""

import re

import numpy as np

from sunpath.errors import InputError
from sunpath.formats.models.faces import cut_faces
from sunpath.formats.models.model import Model
from sunpath.formats.models.options import (
    MAX_TRIANGLES,
    MAX_VERTICES,
    counted,
    metres_in,
    within_limit,
)
from sunpath.formats.text import clean_label, quoted

_UNITS_COMMENT = re.compile(r"^\s*#.*?\bunits?\b[ \t=:]*(?:are |in )?([a-z]+)", re.I | re.M)
_AFTER_SLASH = re.compile(r"/\S*")


def read_obj(text: str) -> Model:
    """The faces of an OBJ file, named by its objects or, where it has one or none, its groups."""
    within_limit(text.count("\nf "), MAX_TRIANGLES, "triangles")
    within_limit(text.count("\nv "), MAX_VERTICES, "vertices")
    coordinates: list[float] = []
    references: list[int] = []
    faces: list[int] = []  # for each: corners, vertices so far, line, object and group
    labels: dict[str, dict[str, int]] = {"o": {"": 0}, "g": {"": 0}}
    current = {"o": 0, "g": 0}
    curved = 0
    carried: list[str] = []
    for number, line in enumerate([*text.split("\n"), ""], 1):
        if line.rstrip().endswith("\\") and not line.lstrip().startswith("#"):
            carried.append(line.rstrip()[:-1])
            continue
        whole = " ".join([*carried, line]) if carried else line
        carried.clear()
        words = whole.split(None, 1)
        if not words:
            continue
        kind, rest = words[0].lower(), words[-1] if len(words) > 1 else ""
        try:
            if kind == "v":
                coordinates.extend(three_numbers(rest.partition("#")[0]))
            elif kind == "f":
                corners = _AFTER_SLASH.sub("", rest.partition("#")[0]).split()
                references.extend(map(int, corners))
                faces += len(corners), len(coordinates) // 3, number, current["o"], current["g"]
        except ValueError:
            expected = "three numbers" if kind == "v" else "vertex numbers"
            raise InputError(f"line {number}: expected {expected}, not {quoted(rest)}") from None
        if kind in labels:
            current[kind] = labels[kind].setdefault(clean_label(rest), len(labels[kind]))
        curved += kind == "surf"

    sizes, seen, lines, objects, groups = np.array(faces, np.intp).reshape(-1, 5).T
    vertices = np.reshape(coordinates, (-1, 3))
    given = np.array(references, float)
    index = np.where(given < 0, given + np.repeat(seen, sizes), given - 1)
    wrong = np.flatnonzero((index < 0) | (index >= len(vertices)))
    if len(wrong):
        raise InputError(
            f"line {np.repeat(lines, sizes)[wrong[0]]}: the face uses vertex "
            f"{references[wrong[0]]}, but there are {len(vertices):,}"
        )
    triangles, face = cut_faces(vertices[index.astype(np.intp)], sizes)
    by_group = len(np.unique(objects)) <= 1 and (len(np.unique(groups)) > 1 or not objects.any())
    owner, names = (groups, labels["g"]) if by_group else (objects, labels["o"])
    stated = _UNITS_COMMENT.search(text[:2000])
    model = Model("OBJ", triangles, owner[face], list(names), stated and metres_in(stated[1]))
    if curved:
        model.cautions.append(f"left out {counted(curved, 'NURBS surface')}: export them as meshes")
    return model


def three_numbers(text: str) -> tuple[float, float, float]:
    """The first three numbers of a vertex, which some exporters write with decimal commas."""
    x, y, z = text.replace(",", ".").split()[:3]
    return float(x), float(y), float(z)
