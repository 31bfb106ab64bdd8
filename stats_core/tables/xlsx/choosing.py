"""Choosing the sheet that holds the table."""

from __future__ import annotations

from typing import IO

from ...errors import DataError, quoted
from ..cells import folded
from ..grid import split_head
from ..gridded import grid_table
from ..request import AS_IS, Offer, Question, Request, asking
from ..table import Table
from .archive import reporting_damage
from .book import Book, Sheet
from .sheets import UnsavedFormula, sheet_blocks

_MOST_OFFERS = 10


def workbook_table(file: IO[bytes], request: Request, notes: list[str], lone: bool) -> Table:
    with reporting_damage():
        book = Book(file, request)
    if request.sheet is None:
        sheet = _only_table(book, request, lone)
        if len(book.sheets) > 1:
            notes.append(f"Read the sheet {quoted(sheet.name)}.")
    else:
        sheet = _named(book, request.sheet)
    return grid_table(sheet_blocks(book, sheet), request, notes, "Row", lone=lone)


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
        head, _ = split_head(sheet_blocks(book, sheet))
    except UnsavedFormula:
        return True
    return sum(row.filled >= 2 - lone for row in head) > 1


def _which(problem: str, sheets: list[Sheet], *more: Offer) -> Question:
    names = [sheet.name for sheet in sheets[:_MOST_OFFERS]]
    offers = [*(Offer({"sheet": name}) for name in names), *more]
    return asking(Question, f"{problem} The workbook has {', '.join(map(quoted, names))}.", offers)
