"""A user's TOML file, within limits, and the line on which each key stands."""

import re
import tomllib
from collections import Counter
from typing import Any

from sunpath.errors import InputError
from sunpath.formats.output import PathLike
from sunpath.formats.text import clean_label

Place = tuple[str | int, ...]
"""Keys and list positions, from the top of a file to one value."""

_DEEPEST_KEY = 32
_KEY = r"""(?:[\w-]+|"[^"\n]*"|'[^'\n]*')"""
_LONG_KEY = re.compile(rf"(?m)(?:^|[\[{{,])[ \t]*(?:{_KEY}[ \t]*\.[ \t]*){{{_DEEPEST_KEY}}}")
_HINTS = {
    r"[“”‘’„]": "use straight quotes",
    r"\u00a0": "it has a no-break space; use an ordinary one",
    r"=\s*[-+]?\d+,\d": "write decimals with a point",
    r'=\s*"[^"]*\\': "write paths with / or in 'single quotes'",
    r"=\s*(True|False|TRUE|FALSE)\b": "write true or false in lower case",
    r"""=\s*[^\s"'\[{#]+[^\d\s#"']""": "put text in quotes",
    r"^\s*[\w-]+\s*:": "write key = value",
}


def parse_toml(text: str, path: PathLike) -> dict[str, Any]:
    """The tables of TOML text. `path` stands for the file in messages."""
    # The parser's time grows with the square of a dotted key's length.
    if _LONG_KEY.search(text):
        raise InputError(f"{path}: a key has more than the limit of {_DEEPEST_KEY} parts")
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(f"{path}: the TOML is nested too deeply") from None
    except ValueError as error:
        reason, where = clean_label(str(error))[:200], ""
        if found := re.fullmatch(r"(.*) \(at line (\d+), column \d+\)", reason):
            line = text.split("\n")[int(found[2]) - 1][:300]
            hints = (f": {hint}" for sign, hint in _HINTS.items() if re.search(sign, line))
            reason, where = found[1] + next(hints, ""), f", line {found[2]}"
        raise InputError(f"{path}{where}: is not valid TOML ({reason})") from None


def plain_key(key: object) -> str:
    """A key in lower case, with its words joined by underscores."""
    return re.sub(r"[\s-]", "_", str(key).strip().lower())


def key_lines(text: str) -> dict[Place, int]:
    """The line of each table and of each key that starts a line, in valid TOML."""
    lines: dict[Place, int] = {}
    counts: Counter[Place] = Counter()
    table: Place = ()
    in_text = False
    for number, line in enumerate(text.split("\n"), 1):
        was_in_text = in_text
        in_text ^= (line.count('"""') + line.count("'''")) % 2 == 1
        if was_in_text:
            continue
        if header := re.match(r"\s*\[(\[?) *([A-Za-z][\w.-]*) *\]", line):
            table, parts = (), header[2].split(".")
            for depth, part in enumerate(parts, 1):
                table += (plain_key(part),)
                counts[table] += bool(header[1]) and depth == len(parts)
                table += (counts[table] - 1,) if counts[table] else ()
            lines.setdefault(table, number)
        elif key := re.match(r"\s*([\w.-]+)\s*=", line):
            lines.setdefault((*table, *map(plain_key, key[1].split("."))), number)
    return lines
