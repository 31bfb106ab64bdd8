"""Delimited text with quoted cells.

The csv module does the usual case. It cannot do the rest: its limit on a cell's size is global
state, and it reads "4"5 as 45.
"""

from __future__ import annotations

import csv
import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import repeat

from ..errors import DataError, quoted
from . import limits
from .cells import BROKEN
from .grid import Block
from .numerals import is_number
from .request import AS_IS, BadCell, Request, asking

_OPENING = re.compile(' *"')


class QuotedSplitter:
    """Splits batches of lines. A quoted cell may run on from one batch into the next."""

    def __init__(self, delimiter: str, request: Request) -> None:
        self._delimiter, self._request = delimiter, request
        self._start = self._size = 0
        self._lines: list[str] = []  # of the row under way
        self._cells: list[str] = []
        self._open: list[str] | None = None  # the pieces of a cell whose quote is still open

    def split(self, numbers: Sequence[int], lines: list[str]) -> Block:
        if self._open is None and (rows := self._one_row_to_a_line(lines)) is not None:
            return Block(numbers, rows, lines)
        starts, rows, texts = [], [], []
        for number, line in zip(numbers, lines):
            if self._open is None:
                self._start, self._size, self._lines, self._cells = number, 0, [], []
            self._take(line)
            if self._open is None:
                self._refuse_swallowed_rows()
                starts.append(self._start)
                rows.append(self._cells)
                texts.append(self._lines[0])
        return Block(starts, rows, texts)

    def finish(self) -> None:
        if self._open is not None:
            raise DataError(
                f"Line {self._start}, {quoted(self._lines[0])}: a quote is never closed. Close it "
                f"or remove it, and check {self._request.option('delimiter')}."
            )

    def _one_row_to_a_line(self, lines: list[str]) -> list[list[str]] | None:
        if '"' not in "".join(lines):
            return list(map(str.split, lines, repeat(self._delimiter)))
        with suppress(csv.Error):
            reader = csv.reader(
                lines, delimiter=self._delimiter, skipinitialspace=True, strict=True
            )
            if len(rows := list(reader)) == len(lines):
                return rows
        return None

    def _take(self, line: str) -> None:
        self._lines.append(line)
        self._size += len(line) + 50  # an empty line takes memory too
        if self._size > 2 * limits.MOST_IN_A_LINE:
            self.finish()
        at = 0
        while at <= len(line):
            if self._open is None and (opening := _OPENING.match(line, at)):
                self._open, at = [], opening.end()
            if self._open is None:
                end = self._end_of_cell(line, at)
                self._cells.append(line[at:end])
            else:
                closing = _closing_quote(line, at)
                self._open.append(line[at:closing].replace('""', '"'))
                if closing == len(line):
                    return
                end = self._end_of_cell(line, closing + 1)
                inside, after = "\n".join(self._open), line[closing + 1 : end].strip()
                self._cells.append(f'{BROKEN}"{inside}"{after}' if after else inside)
                self._open = None
            at = end + 1

    def _end_of_cell(self, line: str, at: int) -> int:
        end = line.find(self._delimiter, at)
        return len(line) if end < 0 else end

    def _refuse_swallowed_rows(self) -> None:
        """Two stray quotes make one cell of the rows between them, which then look like rows."""
        if len(self._lines) == 1 or self._request.as_is:
            return
        rows = [line.replace('"', "").split(self._delimiter) for line in self._lines if line]
        valued = all(any(is_number(cell.strip()) for cell in row) for row in rows)
        if valued and len(set(map(len, rows))) == 1 and len(rows[0]) > 1:
            problem = (
                f"Line {self._start}, {quoted(self._lines[0])}: a quoted cell runs over "
                f"{len(self._lines)} lines that look like rows. Look for a stray quote."
            )
            raise asking(BadCell, problem, [AS_IS])


def _closing_quote(line: str, at: int) -> int:
    """Return where the first quote stands that is not doubled, or else the end of the line."""
    while (at := line.find('"', at)) >= 0 and line.startswith('""', at):
        at += 2
    return len(line) if at < 0 else at
