"""Measuring text, and finding an installed font for characters that the theme's lacks."""

import re
from functools import lru_cache
from typing import Any

from matplotlib import font_manager
from matplotlib.font_manager import FontProperties
from matplotlib.ft2font import FT2Font, LoadFlags

_UNPRINTABLE = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: object) -> str:
    """Text with spaces in place of control characters, which would spoil an SVG file."""
    return _UNPRINTABLE.sub(" ", str(text))


@lru_cache(maxsize=16)
def face_of(family: str, weight: Any, style: Any) -> FT2Font:
    """An installed font, set to 100 points."""
    wanted = FontProperties(family=[family], weight=weight, style=style)
    face = FT2Font(font_manager.findfont(wanted))
    face.set_size(100, 72)
    return face


@lru_cache(maxsize=4096)
def _advance(character: str, family: str, bold: bool) -> float:
    face = face_of(family, "bold" if bold else "normal", "normal")
    if not face.get_char_index(ord(character)):
        return 1.0
    return float(face.load_char(ord(character), LoadFlags.NO_HINTING).linearHoriAdvance / 65536e2)


def text_width(text: str, family: str, size: float, *, bold: bool = False) -> float:
    """The widest line's width in points. It needs no renderer, so all formats lay out alike."""
    return size * max(sum(_advance(c, family, bold) for c in line) for line in text.split("\n"))


def wrap(text: str, width: float, family: str, size: float, *, bold: bool = False) -> str:
    """Text broken into lines at most `width` points long, within a word if it must be."""
    lines = []
    for paragraph in printable(text).split("\n"):
        line, used = "", 0.0
        for word in paragraph.split(" "):
            whole = text_width(word, family, size, bold=bold) <= width
            for index, piece in enumerate([word] if whole else word):
                joined = f" {piece}" if line and index == 0 else piece
                needed = text_width(joined, family, size, bold=bold)
                if line and used + needed > width:
                    lines.append(line)
                    line, used = piece, text_width(piece, family, size, bold=bold)
                else:
                    line, used = line + joined, used + needed
        lines.append(line)
    return "\n".join(lines)


@lru_cache(maxsize=1)
def _installed() -> list[tuple[str, frozenset[int]]]:
    """Each upright installed font's name and characters."""
    found: dict[str, frozenset[int]] = {}
    entries: Any = font_manager.fontManager.ttflist
    for entry in sorted(entries, key=lambda e: ("Sans" not in e.name, e.name, e.fname)):
        # Computer Modern and the Last Resort font claim characters that they do not really have.
        if entry.style == "normal" and not entry.name.startswith(("cm", "Last Resort")):
            try:
                found.setdefault(entry.name, frozenset(FT2Font(entry.fname).get_charmap()))
            except (OSError, RuntimeError):
                continue
    return list(found.items())


def fallback_families(text: str, family: str) -> tuple[list[str], str]:
    """Installed families that cover what `family` lacks in `text`, and what none of them has."""
    if text.isascii():
        return [], ""
    face = face_of(family, "normal", "normal")
    lacking = {ord(c) for c in text if not c.isspace() and not face.get_char_index(ord(c))}
    families = []
    for name, characters in _installed() if lacking else ():
        if lacking & characters:
            families.append(name)
            lacking -= characters
    return families, "".join(map(chr, sorted(lacking)))
