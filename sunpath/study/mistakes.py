"""Every mistake in a study at once, each with its place."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from sunpath.errors import InputError
from sunpath.formats.text import clean_label, quoted
from sunpath.formats.toml import Place, plain_key

MOST_LISTED = 50
_EXPECTED = {
    "bool_type": "true or false",
    "dict_type": "a table",
    "int_from_float": "a whole number",
    "list_type": "a list in [square brackets]",
    "model_attributes_type": "a table",
    "model_type": "a table",
    "string_type": "text in quotes",
    "tuple_type": "a list in [square brackets]",
}


@dataclass(frozen=True)
class UnknownKey:
    """Stands for the value of a key that a table does not have."""

    meant: str | None


class StudyError(InputError):
    """A study that cannot be used. `lines` holds one line for each mistake."""

    def __init__(self, *lines: str) -> None:
        super().__init__(*lines)
        self.lines = lines

    def __str__(self) -> str:
        return "\n".join(self.lines)


def mistakes_error(
    error: ValidationError | None,
    given: Any,
    file: str = "",
    lines: Mapping[Place, int] | None = None,
    further: Mapping[Place, str] | None = None,
) -> StudyError:
    """The error for what pydantic found in `given`, and any `further` mistakes, in file order."""
    details: Any = error.errors(include_url=False) if error else []
    misspelt = {
        (*each["loc"][:-1], each["input"].meant)
        for each in details
        if isinstance(each["input"], UnknownKey)
    }
    found = {place: reason for place, reason in (further or {}).items() if place not in misspelt}
    for each in details:
        if each["type"] != "missing" or each["loc"] not in misspelt:
            # A table's kind stands in pydantic's place, marked so that it can be taken out.
            place = tuple(part for part in each["loc"] if not str(part).startswith("<"))
            found.setdefault(place, _reason(each))
    numbered = sorted(((_line(p, lines or {}), p) for p in found), key=lambda pair: pair[0])
    messages = []
    for line, place in numbered[:MOST_LISTED]:
        where = f"{file}, line {line}" if line else file
        messages.append(": ".join(filter(None, [where, _named(place, given), found[place]])))
    if len(found) > MOST_LISTED:
        messages.append(f"and {len(found) - MOST_LISTED} more mistakes")
    return StudyError(*(clean_label(message)[:700] for message in messages))


def _reason(detail: Any) -> str:
    kind, value = detail["type"], detail["input"]
    if isinstance(value, UnknownKey):
        if detail["loc"][-1] in ("version", "units", "year"):
            return "must stand at the top of the file, above the first [table]"
        return "is not a key here" + (f" (did you mean {value.meant}?)" if value.meant else "")
    if kind == "missing":
        return "is required"
    if kind == "value_error":
        return str(detail["ctx"]["error"]).removeprefix("it ")
    if kind in _EXPECTED:
        return f"must be {_EXPECTED[kind]}, not {quoted(value)}"
    words = re.sub(r"^\w+ should", "must", detail["msg"]).replace(" after validation", "")
    return f"{words}, not {value}" if isinstance(value, int | float) else words


def _line(place: Place, lines: Mapping[Place, int]) -> int:
    return next((lines[place[:n]] for n in range(len(place), 0, -1) if place[:n] in lines), 0)


def _named(place: Place, given: Any) -> str:
    """Such as `windows 2 ('Kitchen'), devices 1, depth`. Lists are counted from 1."""
    words = ""
    for part in place:
        if isinstance(part, int):
            given = given[part] if isinstance(given, list | tuple) and part < len(given) else given
            name = value_of(given, "name")
            words += f" {part + 1}" + (f" ({quoted(name)})" if isinstance(name, str) else "")
        else:
            given = value_of(given, part)
            words += f"{', ' if words else ''}{part[:60]}"
    return words


def value_of(table: Any, key: str) -> Any:
    """A key's value in a table that has not been checked yet; None if there is none."""
    if not isinstance(table, dict):
        return None
    return next((value for name, value in table.items() if plain_key(name) == key), None)
