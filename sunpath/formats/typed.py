"""Lengths and bearings as people type them, on the command line or in a study file."""

import math
import re

from sunpath import checks
from sunpath.errors import InputError
from sunpath.masks.windows.dimensions import METRES_PER_UNIT
from sunpath.sky.directions import COMPASS_POINTS

_METRES = {"mm": 0.001, "cm": 0.01, "in": 0.0254, '"': 0.0254, "'": 0.3048, **METRES_PER_UNIT}
_NUMBER = r"((?:\d+[ -])?\d+/0*[1-9]\d*|\d+(?:\.\d*)?|\.\d+)"
_PLAIN = str.maketrans(
    dict(zip("−′’″”⁄", "-''\"\"/", strict=True))
    | {sign: f" {top}/8" for top, sign in enumerate("⅛¼⅜½⅝¾⅞", 1)}
)
_WORDS = {"north": "n", "east": "e", "south": "s", "west": "w"}


def parse_length(name: str, text: str, units: str) -> float:
    """A length in `units`, from a bare number or one with its own: 600mm, 4ft, 3ft6in, 6½in."""
    plain = " ".join(text.lower().translate(_PLAIN).replace("''", '"').split())
    if plain in ("inf", "endless"):
        return math.inf
    if found := re.fullmatch(rf"""([-+]?)(\d+)\s*(?:ft|')[\s-]*{_NUMBER}\s*(?:in|")?""", plain):
        metres = float(found[2]) * _METRES["ft"] + _value(found[3]) * _METRES["in"]
    elif found := re.fullmatch(rf"""([-+]?) ?{_NUMBER}\s*(mm|cm|m|ft|in|'|")?""", plain):
        if not found[3]:
            return _value(found[2]) * float(found[1] + "1")
        metres = _value(found[2]) * _METRES[found[3]]
    else:
        hint = " (write decimals with a point)" if "," in text else ""
        raise InputError(f"{name} must be a length such as 1.2, 600mm or 4ft, not {text!r}{hint}")
    return round(metres / METRES_PER_UNIT[units], 12) * float(found[1] + "1")


def _value(number: str) -> float:
    """Of a decimal, a fraction, or a whole number and a fraction."""
    above, _, below = number.partition("/")
    *whole, top = map(float, re.split("[ -]", above))
    return sum(whole) + top / float(below or 1)


def parse_orientation(text: str, name: str = "--orientation") -> float:
    """Degrees from north, from a number or a compass point such as SW or south-west."""
    letters = re.sub("|".join(_WORDS), lambda word: _WORDS[word[0]], text.lower())
    point = re.sub(r"[\s-]", "", letters).upper()
    if point in COMPASS_POINTS:
        return COMPASS_POINTS.index(point) * 22.5
    return checks.number(name, text.strip().removesuffix("°"))
