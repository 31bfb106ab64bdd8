"""From text to named columns: finding the delimiter and the header."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice, zip_longest

from ..errors import DataError, LimitError, quoted
from .numerals import MISSING, is_number
from .options import FileOptions, UsageError, folded
from .splitting import ANY_GAPS, DELIMITERS, WIDE_GAPS, Row, realigned, split_rows

MOST_COLUMNS = 5000
_SAMPLE = 200  # rows that decide the delimiter and the header


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    cells: Sequence[str]
    named: bool


@dataclass(frozen=True)
class Sheet:
    columns: list[Column]
    lines: list[int]  # of each row, in the file
    delimiter: str

    def place(self, column: Column, cell: str) -> str:
        """Say where that cell first stands in the column."""
        return f"Line {self.lines[column.cells.index(cell)]}, column {quoted(column.name)}"


def read_sheet(text: str, options: FileOptions, remarks: list[str]) -> Sheet:
    lines = text.split("\n")
    delimiter = options.delimiter
    if declared := re.fullmatch(r'"?sep=([^\w"])"?[,;\t ]*', lines[0], re.IGNORECASE):
        delimiter, lines[0] = delimiter or declared[1], ""
    skipped = lines[: max((options.header or 0) - 1, 0)]
    lines[: len(skipped)] = [""] * len(skipped)
    choices = (
        (WIDE_GAPS, ANY_GAPS) if delimiter == " " else [delimiter] if delimiter else DELIMITERS
    )
    delimiter = max(choices, key=lambda choice: _merit(lines, choice, options))
    rows = list(split_rows(lines, delimiter))
    start = _start(rows[:_SAMPLE], lines, options)
    if start is None or start + 1 >= len(rows):
        raise DataError(
            "The file holds no table of two or more columns with rows under its header. "
            "If it should, give --delimiter."
        )
    if start:
        remarks.append(
            f"Skipped the text above line {rows[start].line} as a title. If the header is "
            "elsewhere, give --header."
        )
    headless = options.header == 0 or (options.header is None and _is_data(rows[:_SAMPLE], start))
    if headless and options.header is None:
        remarks.append(f"Line {rows[start].line} is data, so the columns are named by number.")
    return _sheet(rows[start:], lines, delimiter, headless, remarks)


def _start(rows: Sequence[Row], lines: Sequence[str], options: FileOptions) -> int | None:
    if options.header is None or not any(_filled(row) > 1 for row in rows):
        return _find_header(rows, lines, options)
    if options.header and rows[0].line != options.header:
        raise UsageError(f"--header {options.header}: that line is empty.")
    return 0


def _merit(lines: Sequence[str], delimiter: str, options: FileOptions) -> tuple[bool, float]:
    """Judge a delimiter by whether it sets values free, then by how regular its table is.

    Among equals the first listed wins, so "A;1,5" splits at the semicolon.
    """
    rows: list[Row] = []
    with suppress(DataError):  # an open quote is reported later, if this delimiter wins
        rows.extend(islice(split_rows(lines, delimiter), _SAMPLE))
    start = _find_header(rows, lines, options) if options.header is None else 0
    if start is None or start + 1 >= len(rows) or max(map(_filled, rows)) < 2:
        return False, 0
    header, body = rows[start], rows[start + 1 :]
    levels = set(map(folded, options.levels or ()))
    values = sum(folded(c) in levels or is_number(c) for row in body for c in row.cells)
    frees_values = values > 0.3 * len(body)
    # A header left whole above rows like "A  1" and "5": these commas are decimal marks.
    torn = start > 0 and 0 < sum(map(is_number, header.cells)) < _filled(header)
    split = sum(len(row.cells) > 1 for row in body) / len(body)
    if delimiter not in (WIDE_GAPS, ANY_GAPS):
        return frees_values and not (torn and delimiter == ","), 2 if frees_values else split
    fitting = sum(len(row.cells) - len(header.cells) in (0, 1) for row in body) / len(body)
    return frees_values and not torn, 0.9 * split * (1 + fitting) / 2


def _sheet(
    rows: list[Row], lines: Sequence[str], delimiter: str, headless: bool, remarks: list[str]
) -> Sheet:
    if headless:
        names = [""] * len(rows[0].cells)
    else:
        names, body = rows[0].cells, rows[1:]
        if _lacks_index_name(names, body, delimiter):
            names = ["", *names]
            rows = body
        else:
            rows = realigned(rows, lines, delimiter, len(names))[1:]
    rows = realigned(rows, lines, delimiter, len(names))
    if len(names) > MOST_COLUMNS and any(names[MOST_COLUMNS:]):
        raise LimitError(f"The file has over {MOST_COLUMNS} columns. Check --delimiter.")
    names = names[:MOST_COLUMNS]
    for row in rows:
        if len(row.cells) > len(names):
            _refuse_extra(row, len(names))
            del row.cells[len(names) :]
    cells = zip_longest(*(row.cells for row in rows), fillvalue="")
    columns = [
        Column(
            unicodedata.normalize("NFC", name) or f"column {i}", own or [""] * len(rows), bool(name)
        )
        for i, (name, own) in enumerate(zip_longest(names, cells, fillvalue=""), 1)
        if name or any(own)
    ]
    first = columns[0]
    if not headless and _is_index(first) and len(columns) > 2:
        remarks.append(f"Ignored {first.name}, which only names the rows.")
        del columns[0]
    return Sheet(columns, [row.line for row in rows], delimiter)


def _refuse_extra(row: Row, width: int) -> None:
    for number, cell in enumerate(row.cells[width:], width + 1):
        if cell:
            raise DataError(
                f"Line {row.line}, column {number}: {quoted(cell)} lies outside the table's "
                f"{width} columns. Put quotes around a cell that holds the delimiter, or check "
                "--delimiter and --header."
            )


def _lacks_index_name(names: Sequence[str], body: Sequence[Row], delimiter: str) -> bool:
    """R and printed data frames give the row names no header cell at all."""
    longer = [row for row in body if len(row.cells) == len(names) + 1 and row.cells[-1]]
    firsts = [row.cells[0] for row in body]
    if 2 * len(longer) <= len(body) or len(set(firsts)) < len(firsts):
        return False
    if all(map(_is_count, firsts)):
        numbers = list(map(int, firsts))
        return delimiter != "," or numbers == list(range(1, len(numbers) + 1))
    return delimiter != "," and not any(map(is_number, firsts))


def _is_index(column: Column) -> bool:
    if column.named and column.name != "Unnamed: 0":  # pandas's name for one that it read back
        return False
    cells = column.cells
    distinct = len(set(cells)) == len(cells)
    if not all(map(_is_count, cells)):
        return distinct and not any(map(is_number, cells))
    # Tables that were joined count up from the start more than once.
    steps_up = (cell == str(int(above) + 1) for above, cell in zip(cells, cells[1:]))
    return distinct or 2 * sum(steps_up) >= len(cells)


def _is_count(cell: str) -> bool:
    return cell.isascii() and cell.isdigit() and len(cell) < 19


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def _find_header(rows: Sequence[Row], lines: Sequence[str], options: FileOptions) -> int | None:
    """Return the position of the table's first row, below any title. None if there is no table."""
    widths = Counter(_filled(row) for row in rows if _filled(row) > 1)
    if not widths:
        return None
    usual = max(widths, key=lambda width: (widths[width], width))
    # A header may leave its first column unnamed; a title fills only the first cell.
    wide_enough = [
        i for i, row in enumerate(rows) if _filled(row) > 1 or (usual == 2 and not row.cells[0])
    ]
    if options.group and options.value:
        wanted = {folded(options.group), folded(options.value)}
        for i in wide_enough:
            if wanted <= set(map(folded, rows[i].cells)):
                return i
    first = wide_enough[0]
    for following in wide_enough[1:]:
        above, below = rows[first], rows[following]
        text, text_below = lines[above.line - 1].lstrip(), lines[below.line - 1]
        set_apart = (
            below.line > above.line + 1
            or text.startswith("#")
            or (", " in text and ", " not in text_below)
            or _filled(below) == usual != _filled(above)
            or _filled(below) > _filled(above)
        )
        if not _could_be_names(rows, following):
            break
        if set_apart:
            first = following
    return first


def _is_data(rows: Sequence[Row], position: int) -> bool:
    """Tell a row of data by words that come again below it."""
    cells = rows[position].cells
    words = {cell for cell in cells if cell and not is_number(cell)}
    # Words alone, over numbers, are a header even so: files that were joined repeat theirs.
    over_numbers = any(is_number(cell) for row in rows[position + 1 :] for cell in row.cells)
    if over_numbers and not any(map(_is_value, cells)):
        return False
    return bool(words) and words <= _repeated(rows, position) | {"NA"}


def _could_be_names(rows: Sequence[Row], position: int) -> bool:
    names = [cell for cell in rows[position].cells if cell]
    valued = any(map(_is_value, names))
    return not valued and len(set(names)) == len(names) and not _repeated(rows, position)


def _is_value(cell: str) -> bool:
    return is_number(cell) or cell.casefold() in MISSING


def _repeated(rows: Sequence[Row], position: int) -> set[str]:
    own = rows[position].cells
    return {a for row in rows[position + 1 :] for a, b in zip(own, row.cells) if a and a == b}
