"""What the scene readers share: options, limits, units and coordinate systems."""

from dataclasses import dataclass

from sunpath.errors import InputError
from sunpath.formats.text import MEGABYTE, quoted
from sunpath.masks.scenery.georeference import crs_code

MAX_FILE_BYTES = 300 * MEGABYTE
MAX_TRIANGLES = 3_000_000
MAX_VERTICES = 10_000_000
MAX_FACE_CORNERS = 20_000
MAX_NESTING = 64
MAX_CELLS = 150_000_000

_UNITS = {
    0.001: "mm millimetre millimeter",
    0.01: "cm centimetre centimeter",
    0.1: "dm decimetre decimeter",
    1.0: "m metre meter mtr",
    1000.0: "km kilometre kilometer",
    0.0254: "in inch inches",
    0.3048: "ft foot feet",
    1200 / 3937: "us-ft ftus ussurveyfoot ussurveyfeet",
    0.9144: "yd yard",
}
_METRES_IN = {word: metres for metres, words in _UNITS.items() for word in words.split()}


@dataclass(frozen=True)
class Options:
    """The arguments of `read_scene`, checked, with the name to call the file's contents by."""

    name: str
    crs: str | None
    unit: float | None
    up: str | None
    north: float | None
    origin: tuple[float, float] | None
    lod: float | None
    height_property: str | None
    storeys_property: str | None
    name_property: str | None
    default_height: float | None
    storey_height: float

    def coordinate_system(self, stated: object = None) -> str | None:
        """The user's CRS, or else the one that the file states; None for plain metres."""
        if self.crs is not None:
            return None if self.crs.lower() == "local" else crs_code(self.crs) or self.crs
        if stated is None:
            return None
        # Only codes are taken from a file: a full definition can name grid files to open.
        code = crs_code(str(stated))
        if code is None:
            raise InputError(
                f"the coordinate system {quoted(stated)} is not a code: "
                "give one with crs=, such as EPSG:28992"
            )
        return code


def metres_in(unit: str) -> float | None:
    """The length of a unit, by any usual spelling of its name."""
    word = "".join(unit.lower().split()).rstrip(".")
    return _METRES_IN.get(word) or _METRES_IN.get(word.removesuffix("s"))


def unit_name(metres: float) -> str:
    """The symbol of a unit of this length."""
    known = [words for size, words in _UNITS.items() if abs(size / metres - 1) < 1e-9]
    return known[0].split()[0] if known else f"{metres:g} m"


def within_limit(count: int, limit: int, things: str) -> None:
    """Refuse a count that is past its limit."""
    if count > limit:
        raise InputError(
            f"the file holds more than the limit of {limit:,} {things}: cut it down to the site"
        )


def counted(count: int, thing: str) -> str:
    """A count with its noun, as in `1 face` and `1,200 faces`."""
    return f"{count:,} {thing}{'' if count == 1 else 's'}"
