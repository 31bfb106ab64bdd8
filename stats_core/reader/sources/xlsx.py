"""Choosing a workbook's sheet, and reading its cells row by row."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Container, Iterator
from typing import IO, Any

from ...advice import Question, Suggestion, asking
from ...data.samples import counted
from ...errors import LimitError, quoted
from ...spec import Spec
from .. import limits
from ..cells import folded, is_number, unsaved_formula
from ..table import Batch, Body, CellRange, Grid, column_letters, column_position, split_head
from .blocks import is_filled
from .xlsx_archive import (
    TRUE,
    Book,
    Element,
    Sheet,
    duration_text,
    iso_text,
    joined,
    reporting_damage,
)

_MOST_SUGGESTIONS, _MOST_LISTED = 10, 50

_REFERENCE = re.compile(r"([A-Z]{1,3})(\d{1,7})")
_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3}\d{1,7}):([A-Z]{1,3}\d{1,7})""")
_FORMULA = re.compile(rb"<(?:\w+:)?f\b")
_NO_RESULT = object()  # of a formula
_TOTALS = "totalsRowCount"
_ROWS_IN_A_BLOCK = 256
_MOST_MERGES = 1_000_000


def workbook_grid(file: IO[bytes], spec: Spec, notes: list[str], *, lone: bool) -> Grid:
    with reporting_damage():
        book = Book(file, spec)
    if spec.sheet is None:
        sheet = _only_table(book, spec, lone=lone)
        if len(book.sheets) > 1:
            notes.append(f"Read the sheet {quoted(sheet.name)}.")
    else:
        sheet = _named(book, spec.sheet)
    hidden = _Hidden()
    with reporting_damage():
        totals = [_last_row(t["ref"]) for t in book.tables_in(sheet) if int(t.get(_TOTALS, 0))]
    batches = sheet_batches(book, sheet, hidden)
    return Grid(batches, "Row", sheet=sheet.name, remarks=hidden.remarks, total_rows=totals)


def _last_row(cell_range: str) -> CellRange:
    (_, left), (bottom, right) = map(_position, cell_range.split(":"))
    return CellRange(bottom, left, bottom, right)


def _named(book: Book, name: str) -> Sheet:
    for sheet in book.sheets:
        if folded(sheet.name) == folded(name):
            return sheet
    raise _which(f"No sheet is called {quoted(name)}.", book.sheets)


def _only_table(book: Book, spec: Spec, *, lone: bool) -> Sheet:
    visible = [sheet for sheet in book.sheets if sheet.visible]
    if len(book.sheets) == 1 and visible:
        return visible[0]
    headers = {
        sheet: header for sheet in visible if (header := _header(book, sheet, spec, lone=lone))
    }
    tables = list(headers)
    if len(tables) == 1 or (tables and spec.as_is):
        return tables[0]
    if not tables:
        raise _which("No visible sheet holds a table.", book.sheets)
    commonest, count = Counter(headers.values()).most_common(1)[0]
    question = _which("Which sheet should be read?", tables)
    if count == 1 or lone:
        raise question
    alike = [sheet.name for sheet in tables if headers[sheet] == commonest]
    together = Suggestion({"sheets": alike}, "each sheet is a group")
    raise asking(Question, question.problem, [together, *question.suggestions])


def _header(book: Book, sheet: Sheet, spec: Spec, *, lone: bool) -> tuple[str, ...]:
    """Return the header of the sheet's table, or nothing if it holds no table."""
    head, _ = split_head(sheet_batches(book, sheet, _Hidden()))
    rows = [row for row in head if row.filled > 1]
    if len(rows) < 2 and (lone or sum(is_number("".join(row.cells)) for row in head) > 2):
        rows = head
    return tuple(map(folded, rows[0].cells)) if len(rows) > 1 else ()


def _which(problem: str, sheets: list[Sheet]) -> Question:
    names = [sheet.name for sheet in sheets]
    suggestions = [Suggestion({"sheet": name}) for name in names[:_MOST_SUGGESTIONS]]
    listed = ", ".join(map(quoted, names[:_MOST_LISTED]))
    more = f" and {len(names) - _MOST_LISTED} more" if len(names) > _MOST_LISTED else ""
    return asking(Question, f"{problem} The workbook has {listed}{more}.", suggestions)


class _Hidden:
    """The rows and columns that a sheet hides, by hand or by a filter.

    They are read all the same.
    """

    def __init__(self) -> None:
        self.rows: set[int] = set()
        self.columns: list[range] = []  # of numbers from 1
        self.covered = 0  # how many numbers lie under merged cells. These are not read

    def remarks(self, body: Body) -> list[str]:
        notes = [
            f"Column {quoted(column.name)} is hidden in the sheet, and was read all the same."
            for column in body.cells
            if any(column.offset + column.position + 1 in numbers for numbers in self.columns)
        ]
        if count := len(self.rows.intersection(body.lines)):
            notes.append(
                f"The data include {counted(count)} that the sheet keeps hidden or filters out."
            )
        if self.covered:
            notes.append(f"Left out {counted(self.covered, 'number')} that merged cells cover.")
        return notes


def sheet_batches(book: Book, sheet: Sheet, hidden: _Hidden) -> Iterator[Batch]:
    """A cell that is skipped is "", and one that holds an error is None."""
    with reporting_damage():
        merges = _Merges(book, sheet)
        lines: list[int] = []
        rows: list[list[Any]] = []
        calculated = _calculated_columns(book, sheet)
        for number, row, formulas in _rows(book, sheet, hidden):
            for column in formulas:
                if row[column] is _NO_RESULT or (row[column] == 0 and column not in calculated):
                    row[column] = unsaved_formula(f"{column_letters(column)}{number}")
            hidden.covered += merges.fill(number, row)
            if is_filled(row):
                lines.append(number)
                rows.append(row)
            if len(rows) == _ROWS_IN_A_BLOCK:
                yield Batch(lines, rows)
                lines, rows = [], []
        yield Batch(lines, rows)


def _rows(book: Book, sheet: Sheet, hidden: _Hidden) -> Iterator[tuple[int, list[Any], set[int]]]:
    """Yield each row's number, its cells, and the columns in which a formula gives the cell.

    A row or a cell need not give its position, and then follows the one before.
    """
    number, column = 0, -1
    row: list[Any] = []
    parts: list[Element] = []
    formulas: set[int] = set()
    arrays: list[tuple[int, range]] = []  # the last row and the columns of each array formula
    for element in book.archive.elements(sheet.path):
        if element.name == "c":
            reference = element.attributes.get("r")
            column = _position(reference)[1] if reference else column + 1
            value = _value(element, parts, book)
            if value != "":
                _put(row, column, value)
                for part in parts:
                    if part.name == "f":
                        formulas.add(column)
                        arrays += _array_of(part)
            parts = []
        elif element.name == "row":
            number = int(element.attributes.get("r", number + 1))
            if not 0 < number <= limits.MOST_ROWS:
                raise limits.too_large(f"The sheet has over {limits.MOST_ROWS:,} rows")
            if row and element.attributes.get("hidden") in TRUE:
                hidden.rows.add(number)
            arrays = [(bottom, columns) for bottom, columns in arrays if bottom >= number]
            for _, columns in arrays:
                formulas.update(range(columns.start, min(columns.stop, len(row))))
            yield number, row, formulas
            column, row, formulas = -1, [], set()
        elif element.name == "col" and element.attributes.get("hidden") in TRUE:
            hidden.columns.append(
                range(int(element.attributes["min"]), int(element.attributes["max"]) + 1)
            )
        elif element.parent == "c" or element.name == "t":
            parts.append(element)


def _array_of(formula: Element) -> list[tuple[int, range]]:
    """An array formula stands only in its first cell, and gives a whole range."""
    corners = formula.attributes.get("ref", "").split(":")
    if formula.attributes.get("t") not in ("array", "dataTable") or len(corners) != 2:
        return []
    (_, left), (bottom, right) = map(_position, corners)
    return [(bottom, range(left, right + 1))]


def _calculated_columns(book: Book, sheet: Sheet) -> Container[int]:
    """Return the columns in which a formula's stored 0 is its result.

    A program that cannot calculate stores 0 for every formula. So 0 is a result only if another
    formula in the column gives a number other than 0. A column's first formula proves nothing,
    since it may be the header.
    """
    if not (
        book.may_be_uncalculated and any(map(_FORMULA.search, book.archive.chunks(sheet.path)))
    ):
        return range(limits.MOST_COLUMNS)
    started: set[int] = set()
    calculated: set[int] = set()
    for _, row, formulas in _rows(book, sheet, _Hidden()):
        later = formulas & started
        calculated.update(c for c in later if isinstance(row[c], (int, float)) and row[c])
        started |= formulas
    return calculated


def _position(reference: str) -> tuple[int, int]:
    """Return the number of the row, and the column counted from 0."""
    match = _REFERENCE.fullmatch(reference)
    if match is None:
        raise ValueError(f"{quoted(reference)} is no cell")
    return int(match[2]), column_position(match[1])


def _put(row: list[Any], column: int, value: Any) -> None:
    if column >= limits.MOST_COLUMNS:
        raise LimitError(
            f"The sheet has over {limits.MOST_COLUMNS} columns. Delete those not needed."
        )
    row += [""] * (column + 1 - len(row))
    row[column] = value


def _value(cell: Element, parts: list[Element], book: Book) -> Any:
    kind = cell.attributes.get("t", "n")
    texts = {part.name: part.text for part in parts}
    stored = texts.get("v", "")
    if "f" in texts and not stored and not (kind == "str" and "v" in texts):
        return _NO_RESULT
    if kind == "inlineStr":
        return joined([part.text for part in parts if part.name == "t"])
    if not stored or kind in ("str", "d"):
        return joined([stored]).removesuffix("T00:00:00" if kind == "d" else "")
    if kind == "s":
        return book.strings[abs(int(stored))]
    if kind in ("b", "e"):
        return stored in ("1", "true") if kind == "b" else None
    number = float(stored)
    style = cell.attributes.get("s", "0")
    if style in book.duration_styles:
        return duration_text(number)
    if style in book.date_styles:
        return iso_text(number, book.from_1904)
    return int(number) if number.is_integer() and abs(number) < 2**53 else number


class _Merges:
    """A merged cell covers whatever its range holds. Text is repeated, and a number stays one."""

    def __init__(self, book: Book, sheet: Sheet) -> None:
        self._starting: dict[int, set[tuple[int, int, int]]] = defaultdict(set)
        self._running: dict[int, tuple[int, int, str]] = {}  # by left edge: right, bottom and text
        # They are listed after the cells, so a first quick pass looks for them.
        previous = b""
        for chunk in book.archive.chunks(sheet.path):
            for corners in _MERGED.findall(previous[-64:] + chunk):
                (top, left), (bottom, right) = (_position(corner.decode()) for corner in corners)
                if len(self._starting) < _MOST_MERGES:
                    self._starting[top].add((left, right, bottom))
            previous = chunk

    def fill(self, number: int, row: list[Any]) -> int:
        """Return how many numbers were covered."""
        is_title = sum(cell != "" for cell in row) == 1
        anchors = {}
        for left, right, bottom in sorted(self._starting.pop(number, ())):
            anchors[left] = anchor = row[left] if left < len(row) else ""
            text = anchor if isinstance(anchor, str) else ""
            right = left if is_title and text else min(right, limits.MOST_COLUMNS - 1)
            self._running[left] = right, bottom, text
        self._running = {left: merge for left, merge in self._running.items() if merge[1] >= number}
        covered = 0
        for left, (right, _, text) in self._running.items() if row else ():
            end = right + 1 if text else min(right + 1, len(row))
            for column in range(left + (left in anchors), end):
                covered += column < len(row) and type(row[column]) in (int, float)
                _put(row, column, text)
        return covered
