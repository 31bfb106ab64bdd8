"""Choosing a workbook's sheet, and reading its cells row by row."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import IO, Any

from ...errors import DataError, LimitError, quoted
from .. import limits
from ..cells import folded, text_of
from ..request import AS_IS, Question, Request, Suggestion, asking
from ..table import Batch, Table, split_head
from .header import grid_table
from .xlsx_archive import Book, Element, Sheet, is_run_of_text, iso_text, joined, reporting_damage

_MOST_SUGGESTIONS = 10

_REFERENCE = re.compile(r"([A-Z]{1,3})(\d{1,7})")
_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3}\d{1,7}):([A-Z]{1,3}\d{1,7})""")
_ROWS_IN_A_BLOCK = 256
_MOST_MERGES = 1_000_000


def workbook_table(file: IO[bytes], request: Request, notes: list[str], lone: bool) -> Table:
    with reporting_damage():
        book = Book(file, request)
    if request.sheet is None:
        sheet = _only_table(book, request, lone)
        if len(book.sheets) > 1:
            notes.append(f"Read the sheet {quoted(sheet.name)}.")
    else:
        sheet = _named(book, request.sheet)
    return grid_table(sheet_batches(book, sheet), request, notes, "Row", lone=lone)


def _named(book: Book, name: str) -> Sheet:
    for sheet in book.sheets:
        if folded(sheet.name) == folded(name):
            return sheet
    raise _which(f"No sheet is called {quoted(name)}.", book.sheets)


def _only_table(book: Book, request: Request, lone: bool) -> Sheet:
    tables = [sheet for sheet in book.sheets if sheet.visible and _holds_table(book, sheet, lone)]
    if len(tables) == 1 or (tables and request.as_is):
        return tables[0]
    if tables:
        raise _which("Which sheet should be read?", tables, AS_IS._replace(meaning="the first"))
    if len(book.sheets) > 1:
        raise _which("No visible sheet holds a table.", book.sheets)
    raise DataError(
        "The workbook holds no table of two or more columns with rows under its header."
    )


def _holds_table(book: Book, sheet: Sheet, lone: bool) -> bool:
    try:
        head, _ = split_head(sheet_batches(book, sheet))
    except UnsavedFormula:
        return True
    return sum(row.filled >= (1 if lone else 2) for row in head) > 1


def _which(problem: str, sheets: list[Sheet], *more: Suggestion) -> Question:
    names = [sheet.name for sheet in sheets[:_MOST_SUGGESTIONS]]
    suggestions = [*(Suggestion({"sheet": name}) for name in names), *more]
    return asking(
        Question, f"{problem} The workbook has {', '.join(map(quoted, names))}.", suggestions
    )


class UnsavedFormula(DataError):
    """A formula has no stored result."""


def sheet_batches(book: Book, sheet: Sheet) -> Iterator[Batch]:
    """A cell that is skipped is "", and one that holds an error is None."""
    with reporting_damage():
        merges = _Merges(book, sheet)
        lines = []
        rows = []
        for number, row in _rows(book, sheet):
            merges.fill(number, row)
            if any(map(text_of, row)) or None in row:
                lines.append(number)
                rows.append(row)
            if len(rows) == _ROWS_IN_A_BLOCK:
                yield Batch(lines, rows)
                lines, rows = [], []
        yield Batch(lines, rows)


def _rows(book: Book, sheet: Sheet) -> Iterator[tuple[int, list[Any]]]:
    """A row or a cell need not give its position, and then follows the one before."""
    number, column = 0, -1
    row: list[Any] = []
    parts: list[Element] = []
    for element in book.archive.elements(sheet.path):
        if element.name == "c":
            reference = element.attributes.get("r")
            column = _position(reference)[1] if reference else column + 1
            value = _value(element, parts, book, sheet)
            if value != "":
                _put(row, column, value)
            parts = []
        elif element.name == "row":
            number = int(element.attributes.get("r", number + 1))
            if not 0 < number <= limits.MOST_ROWS:
                raise limits.too_large(f"The sheet has over {limits.MOST_ROWS:,} rows")
            yield number, row
            column, row = -1, []
        elif element.parent == "c" or is_run_of_text(element):
            parts.append(element)


def _position(reference: str) -> tuple[int, int]:
    """Return the number of the row, and the column counted from 0."""
    match = _REFERENCE.fullmatch(reference)
    if match is None:
        raise ValueError(f"{quoted(reference)} is no cell")
    return int(match[2]), sum(26**i * (ord(c) - 64) for i, c in enumerate(match[1][::-1])) - 1


def _put(row: list[Any], column: int, value: Any) -> None:
    if column >= limits.MOST_COLUMNS:
        raise LimitError(
            f"The sheet has over {limits.MOST_COLUMNS} columns. Delete those not needed."
        )
    row += [""] * (column + 1 - len(row))
    row[column] = value


def _value(cell: Element, parts: list[Element], book: Book, sheet: Sheet) -> Any:
    kind = cell.attributes.get("t", "n")
    texts = {part.name: part.text for part in parts}
    stored = texts.get("v", "")
    # A program that cannot calculate stores nothing, or stores 0 and asks for a calculation.
    unsaved = not stored and not (kind == "str" and "v" in texts)
    if "f" in texts and (unsaved or (stored == "0" and book.never_calculated)):
        raise UnsavedFormula(
            f"Sheet {quoted(sheet.name)}, cell {cell.attributes.get('r', '?')}: the formula has no "
            "stored result. Open the workbook in a spreadsheet program, recalculate it and save it."
        )
    if kind == "inlineStr":
        return joined([part.text for part in parts if part.name == "t"])
    if not stored or kind in ("str", "d"):
        return joined([stored]).removesuffix("T00:00:00" if kind == "d" else "")
    if kind == "s":
        return book.strings[abs(int(stored))]
    if kind in ("b", "e"):
        return stored in ("1", "true") if kind == "b" else None
    number = float(stored)
    if cell.attributes.get("s", "0") in book.date_styles:
        return iso_text(number, book.from_1904)
    return int(number) if number.is_integer() and abs(number) < 2**53 else number


class _Merges:
    """Repeats the text of a merged cell across its range. A number stays one value."""

    def __init__(self, book: Book, sheet: Sheet) -> None:
        self._starting: dict[int, set[tuple[int, int, int]]] = defaultdict(set)
        self._running: dict[int, tuple[int, str]] = {}  # for a column: the last row, and the text
        # They are listed after the cells, so a first quick pass looks for them.
        previous = b""
        for chunk in book.archive.chunks(sheet.path):
            for corners in _MERGED.findall(previous[-64:] + chunk):
                (top, left), (bottom, right) = (_position(corner.decode()) for corner in corners)
                if len(self._starting) < _MOST_MERGES:
                    self._starting[top].add((left, right, bottom))
            previous = chunk

    def fill(self, number: int, row: list[Any]) -> None:
        is_title = sum(cell != "" for cell in row) == 1
        for left, right, bottom in sorted(self._starting.pop(number, ())):
            if left < len(row) and isinstance(row[left], str) and row[left]:
                for column in range(
                    left, left + 1 if is_title else min(right + 1, limits.MOST_COLUMNS)
                ):
                    self._running[column] = bottom, row[left]
        self._running = {c: merge for c, merge in self._running.items() if merge[0] >= number}
        for column, (_, text) in self._running.items():
            if row:
                _put(row, column, text)
