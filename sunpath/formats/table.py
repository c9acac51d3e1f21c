"""The table reader that every format shares.

    table = read_table(path, columns=["x", "y", "z", "name"])
    z = table.numbers(table.require("z", "height"), units=LENGTH_UNITS)

It takes any ordinary separator and encoding, decimal commas, comments, titles, a row of units,
empty rows, footers and xlsx. Messages name the file, the row and the column.
"""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from sunpath.errors import InputError, warn
from sunpath.formats import cells
from sunpath.formats.cells import ANGLE_UNITS, LENGTH_UNITS, column_key, is_number
from sunpath.formats.grid import MAX_CELLS, Grid, Row, count_known, split_text, split_workbook
from sunpath.formats.output import PathLike
from sunpath.formats.text import MAX_TEXT_BYTES, clean_label, decode, quoted, read_bytes

__all__ = ["ANGLE_UNITS", "LENGTH_UNITS", "Row", "Table", "load_table", "parse_table", "read_table"]

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_HEADER_SEARCH_ROWS = 200
_MISSING = frozenset(["", "-", "--", "na", "n/a", "#n/a", "nan", "null", "none"])
_SUMMARY = re.compile(r"(grand )?(totals?|sum|summe|average|mean):?", re.IGNORECASE)


@dataclass(frozen=True)
class Table:
    """Rows of text cells, all of one width.

    `header` is empty if the file has none. `notes` holds the lines that are not data: titles,
    comments and footers. A column is given by its index, from `find` or `require`.
    """

    name: str
    header: tuple[str, ...]
    rows: tuple[Row, ...]
    notes: tuple[str, ...]
    separator: str

    @property
    def width(self) -> int:
        return len(self.rows[0].cells)

    def find(self, *names: str) -> int | None:
        """The column with the first of these names that occurs, whatever its case or unit."""
        keys = [column_key(title) for title in self.header]
        for key in map(column_key, names):
            if keys.count(key) > 1:
                raise InputError(f"{self.name}: two columns are named {quoted(key)}; rename one")
            if key in keys:
                return keys.index(key)
        return None

    def require(self, *names: str) -> int:
        """As `find`, but a missing column is an error."""
        column = self.find(*names)
        if column is None:
            found = ", ".join(map(quoted, self.header[:8])) or "no header row"
            raise InputError(
                f"{self.name}: expected a column named '{names[0]}', but found {found}"
            )
        return column

    def unit(self, column: int) -> str:
        """The unit that the header gives a column, in lower case, or ''."""
        return cells.column_unit(self.header[column]) if self.header else ""

    def texts(self, column: int) -> list[str]:
        """A column as printable one-line text."""
        return [clean_label(row.cells[column]) for row in self.rows]

    def numbers(
        self,
        column: int,
        *,
        units: Mapping[str, float] | None = None,
        allow_missing: bool = False,
        within: tuple[float, float] = (-math.inf, math.inf),
    ) -> NDArray[np.float64]:
        """A column as finite numbers, or NaN for blanks and `n/a` if `allow_missing`.

        `units` maps each unit that the header or a cell may name to its factor, as
        `ANGLE_UNITS` and `LENGTH_UNITS` do. `within` bounds the converted values.
        """
        values = np.full(len(self.rows), np.nan)
        header_unit = self.unit(column) if units else ""
        for index, row in enumerate(self.rows):
            cell = row.cells[column]
            if allow_missing and cell.lower() in _MISSING:
                continue
            number, unit = cells.split_quantity(cell) or ("nan", "")
            value = cells.to_float(number)
            if not math.isfinite(value):
                found = quoted(cell) if cell else "an empty cell"
                raise self.error(index, f"expected a number, but found {found}", column)
            if cells.could_be_thousands(number) and number[-4] != self._decimal_mark:
                fault = (
                    f"{quoted(cell)} could hold thousands or decimals; add or drop a digit or mark"
                )
                raise self.error(index, fault, column)
            if unit := unit or header_unit:
                if not units or unit not in units:
                    wanted = f"a value in {next(iter(units))}" if units else "a plain number"
                    raise self.error(index, f"expected {wanted}, but the unit is '{unit}'", column)
                value *= units[unit]
            if not within[0] <= value <= within[1]:
                wanted = f"a value from {within[0]:g} to {within[1]:g}"
                raise self.error(index, f"expected {wanted}, but found {quoted(cell)}", column)
            values[index] = value
        return values

    def error(self, index: int, message: str, column: int | None = None) -> InputError:
        """An error that points at `rows[index]`, for the caller to raise."""
        place = f"{self.name}, row {self.rows[index].number}"
        if column is not None:
            title = self.header[column] if self.header else ""
            place += f", column {quoted(title) if title else column + 1}"
        return InputError(f"{place}: {message}")

    @cached_property
    def _decimal_mark(self) -> str:
        """The mark that the table's other numbers use, or '' if they use both."""
        marked = (
            cell for row in self.rows[:2000] for cell in row.cells if "," in cell or "." in cell
        )
        numbers = [quantity[0] for quantity in map(cells.split_quantity, marked) if quantity]
        marks = {mark for mark in map(cells.decimal_mark, numbers) if mark}
        if not marks:
            return "," if self.separator == ";" and any("," in n for n in numbers) else "."
        return marks.pop() if len(marks) == 1 else ""


def read_table(
    path: PathLike, *, columns: Iterable[str] = (), limit: int = MAX_TEXT_BYTES
) -> Table:
    """The table in a text file or an xlsx workbook.

    `columns` lists every name that the caller knows. They tell the header from titles, and the
    right sheet from others. Without a match, the header is the row above the first numbers.
    """
    return load_table(read_bytes(path, limit=limit), str(path), columns=columns)


def is_workbook(data: bytes) -> bool:
    """Whether a file's bytes are a spreadsheet's rather than text."""
    return data.startswith((_ZIP, _OLD_EXCEL))


def load_table(data: bytes, name: str, *, columns: Iterable[str] = ()) -> Table:
    """As `read_table`, from a file's bytes."""
    if data.startswith(_OLD_EXCEL):
        raise InputError(
            f"{name}: old or password-protected Excel files are not read; save it as xlsx"
        )
    if not data.startswith(_ZIP):
        return parse_table(decode(data, name), name, columns=columns)
    known = frozenset(map(column_key, columns))
    sheets = split_workbook(data, name)
    merits = {title: _merit(grid, known) for title, grid in sheets.items()}
    if not merits:
        raise InputError(f"{name}: the workbook has no visible sheet")
    best = max(merits, key=merits.__getitem__)
    if list(merits.values()).count(merits[best]) > 1 and merits[best][0]:
        warn(f"{name}: several sheets hold such a table; only {quoted(best)} was read")
    return _arrange(sheets[best], name, known)


def parse_table(text: str, name: str, *, columns: Iterable[str] = ()) -> Table:
    """As `read_table`, from text that `formats.text` has decoded."""
    known = frozenset(map(column_key, columns))
    return _arrange(split_text(text, name, known), name, known)


def _merit(grid: Grid, known: frozenset[str]) -> tuple[bool, int]:
    rows = grid.rows[:_HEADER_SEARCH_ROWS]
    names = max((count_known(row.cells, known) for row in rows), default=0)
    return sum(map(_has_number, rows)) > 0, names * 2 + (sum(map(_is_mostly_numbers, rows)) > 1)


def _has_number(row: Row) -> bool:
    return any(map(is_number, row.filled))


def _is_mostly_numbers(row: Row) -> bool:
    return 2 * sum(map(is_number, row.filled)) > len(row.filled)


def _arrange(grid: Grid, name: str, known: frozenset[str]) -> Table:
    header, start = _find_header(grid, known)
    body, notes = grid.rows[start:], [*grid.rows[:start], *grid.comments]
    titles = header.cells if header else ()
    if header and body and _is_units(body[0]):
        units = body[0].cells + ("",) * len(titles)
        titles = tuple(
            f"{t} ({u.strip('()[]')})" if u else t for t, u in zip(titles, units, strict=False)
        )
        body = body[1:]
    if header and body and not is_number(body[0].cells[0]):
        # In a column of names, "#12 High Street" is a name and not a comment.
        numbered = [
            row
            for row in grid.comments
            if row.number > header.number and re.match(r"#\d", row.cells[0]) and _has_number(row)
        ]
        body = sorted(body + numbered)
    while body and _is_footer(body[-1], body[0], grid.separator):
        notes.append(body.pop())
    if not body:
        raise InputError(f"{name}: found no rows of data")
    titles, body = _square(titles, body, name, grid.separator)
    joint = grid.separator if grid.separator.strip() else " "
    lines = tuple(joint.join(row.filled) for row in sorted(notes) if row is not header)
    return Table(name, tuple(map(clean_label, titles)), tuple(body), lines, grid.separator)


def _find_header(grid: Grid, known: frozenset[str]) -> tuple[Row | None, int]:
    """The header, if there is one, and the index of the first row after it and any titles."""
    rows = grid.rows[:_HEADER_SEARCH_ROWS]
    matches = [count_known(row.cells, known) for row in rows]
    if max(matches, default=0) > 1:
        index = matches.index(max(matches))
        return rows[index], index + 1
    first = _first_data_row(rows)
    if first is None:
        return (rows[0], 1) if rows else (None, 0)
    width = len(rows[first].filled)
    above = [index for index in range(max(0, first - 2), first) if not _is_units(rows[index])]
    if above:
        row = rows[above[-1]]
        if (
            not _has_number(row)
            and (len(row.filled) == width or matches[above[-1]])
            and (len(row.filled) > 1 or width == 1)
        ):
            return row, above[-1] + 1
    for comment in reversed(grid.comments):
        titles = tuple(filter(None, (cell.lstrip("#/ ") for cell in comment.cells)))
        if len(titles) != width:
            titles = tuple(re.split(r"[\s,;]+", " ".join(titles)))
        fits = comment.number < rows[first].number and len(titles) == width
        if fits and count_known(titles, known) > 1:
            return Row(comment.number, titles), first
    return None, first


def _first_data_row(rows: list[Row]) -> int | None:
    first = next((i for i, row in enumerate(rows) if _is_mostly_numbers(row)), None)
    if first is None:
        return next((i for i, row in enumerate(rows) if _has_number(row)), None)
    # A first row with a bad value is still data, and must not pass for a title.
    width = len(rows[first].cells)
    while first and len(rows[first - 1].cells) == width and _has_number(rows[first - 1]):
        label = rows[first - 1].filled[0]
        is_label = label.endswith(":") or (label.replace(" ", "").isalpha() and len(label) > 3)
        is_value = label.lower() in ("infinity", *_MISSING)
        if is_label and not is_value and is_number(rows[first].filled[0]):
            break
        first -= 1
    return first


def _is_units(row: Row) -> bool:
    def is_unit(cell: str) -> bool:
        return cell.lower() in cells.KNOWN_UNITS or cell[0] + cell[-1] in ("()", "[]")

    return not _has_number(row) and any(map(is_unit, row.filled))


def _is_footer(row: Row, first: Row, separator: str) -> bool:
    label = row.filled[0]
    if _SUMMARY.fullmatch(label):
        return row is not first
    if label.lower() in _MISSING or any(map(str.isdigit, label[:2])):
        return False
    if len(row.filled) == 1:
        return len(first.filled) > 1 or " " in label
    # Prose falls into cells at its own commas and spaces.
    in_pieces = separator in (",", " ") and len(row.cells) != len(first.cells)
    return in_pieces and is_number(first.filled[0]) and not _is_mostly_numbers(row)


def _square(
    titles: tuple[str, ...], body: list[Row], name: str, separator: str
) -> tuple[tuple[str, ...], list[Row]]:
    """Give all rows one width, without the columns that hold nothing at all."""
    named = tuple(filter(None, titles))
    counts = {len(row.filled) for row in body} | ({len(named)} if titles else set())
    if separator == "\t" and len(counts) == 1:  # Runs of tabs that only line the columns up.
        return named, [Row(row.number, row.filled) for row in body]
    for row in body:
        if titles and separator and any(row.cells[len(titles) :]):
            hint = "; are decimal commas unquoted?" if separator == "," else ""
            fault = f"found {len(row.cells)} cells under {len(titles)} column names{hint}"
            raise InputError(f"{name}, row {row.number}: {fault}")
    used = {
        index for row in [Row(0, titles), *body] for index, cell in enumerate(row.cells) if cell
    }
    if len(used) * len(body) > MAX_CELLS:
        raise InputError(f"{name}: the table has more than the limit of {MAX_CELLS:,} cells")
    order = sorted(used)

    def pick(row: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(row[index] if index < len(row) else "" for index in order)

    return pick(titles) if titles else (), [Row(row.number, pick(row.cells)) for row in body]
