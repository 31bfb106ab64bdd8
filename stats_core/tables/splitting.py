"""From lines of text to rows of cells."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from ..errors import DataError, quoted

# Aligned columns: between two or more spaces, so that a label may hold one, or between any.
WIDE_GAPS, ANY_GAPS = "  ", " "
DELIMITERS = ("\t", ";", "|", ",", WIDE_GAPS, ANY_GAPS)

_QUOTED = r'"(?:[^"]|"")*"(?![^ \t])'
_ALIGNED_CELL = {
    WIDE_GAPS: re.compile(rf"{_QUOTED}|[^ \t]+(?: [^ \t]+)*"),
    ANY_GAPS: re.compile(rf"{_QUOTED}|[^ \t]+"),
}


class Row(NamedTuple):
    line: int
    cells: list[str]


def split_rows(lines: Sequence[str], delimiter: str) -> Iterator[Row]:
    """Yield the rows that hold anything, with their cells trimmed."""
    rows = _aligned(lines, delimiter) if delimiter in _ALIGNED_CELL else _quoted(lines, delimiter)
    for row in rows:
        if any(row.cells) and not _is_rule(lines[row.line - 1]):
            yield row


def _is_rule(line: str) -> bool:
    return not line.strip("-=`+:| \t") and ("---" in line or "===" in line or "```" in line)


def _quoted(lines: Sequence[str], delimiter: str) -> Iterator[Row]:
    # The extra line is swallowed only by a quote that never closes.
    source = (line + "\n" for line in chain(lines, [""]))
    reader, start = csv.reader(source, delimiter=delimiter, skipinitialspace=True), 1
    try:
        for cells in reader:
            if reader.line_num > len(lines) and cells:
                raise csv.Error
            yield Row(start, [cell.strip() for cell in cells])
            start = reader.line_num + 1
    except csv.Error:
        raise DataError(
            f"Line {start}, {quoted(lines[start - 1])}: a quote is never closed, or a cell is "
            "endless. Close the quote or remove it, and check --delimiter."
        ) from None


def _aligned(lines: Sequence[str], delimiter: str) -> Iterator[Row]:
    for number, line in enumerate(lines, 1):
        yield Row(number, list(map(_unquoted, _ALIGNED_CELL[delimiter].findall(line))))


def _unquoted(cell: str) -> str:
    if len(cell) > 1 and cell[0] == cell[-1] == '"':
        cell = cell[1:-1].replace('""', '"')
    return cell.strip()


def realigned(rows: Sequence[Row], lines: Sequence[str], delimiter: str, width: int) -> list[Row]:
    """Spaces do not mark an empty cell, so place a short row's cells by where they stand."""
    if delimiter not in _ALIGNED_CELL or all(len(row.cells) >= width for row in rows):
        return list(rows)

    def spans(row: Row) -> list[tuple[int, int]]:
        line = lines[row.line - 1].expandtabs()
        return [match.span() for match in _ALIGNED_CELL[delimiter].finditer(line)]

    full = [spans(row) for row in rows if len(row.cells) == width]
    columns = [(min(a for a, _ in cells), max(b for _, b in cells)) for cells in zip(*full)]
    placed = []
    for row in rows:
        cells = row.cells
        if len(cells) < width:
            cells = [""] * width
            for cell, (start, stop) in zip(row.cells, spans(row)):
                under = [i for i, (a, b) in enumerate(columns) if start < b and a < stop]
                if len(under) != 1 or cells[under[0]]:
                    raise DataError(
                        f"Line {row.line} has a gap, and {quoted(cell)} is not clearly under one "
                        "column. Write NA in the gap, or check --delimiter."
                    )
                cells[under[0]] = cell
        placed.append(Row(row.line, cells))
    return placed
