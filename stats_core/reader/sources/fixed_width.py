"""Columns that are set apart by spaces."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from ...advice import Note, Option
from ...errors import DataError, quoted
from ...spec import Spec
from ..table import Batch
from .blocks import parsed_range

# Between two or more spaces, so that a label may hold one, or between any.
WIDE_SPACING, ANY_SPACING = SPACINGS = "  ", " "

_QUOTED = r'"[^"]*(?:""[^"]*)*"'
_CELL = {
    WIDE_SPACING: re.compile(rf"{_QUOTED}(?! ?[^ \t])|[^ \t]+(?: [^ \t]+)*"),
    ANY_SPACING: re.compile(rf"{_QUOTED}(?![^ \t])|[^ \t]+"),
}


def split_aligned(line: str, spacing: str) -> list[str]:
    cells = _CELL[spacing].findall(line)
    return list(map(_unquoted, cells)) if '"' in line else cells


def _unquoted(cell: str) -> str:
    if len(cell) > 1 and cell[0] == cell[-1] == '"':
        return cell[1:-1].replace('""', '"')
    return cell


def realigned(
    blocks: Iterable[Batch], header: str, spacing: str, width: int, spec: Spec
) -> Iterator[Batch]:
    """Spaces do not mark an empty cell, so place a short row's cells by where they stand."""

    def spans(line: str) -> list[tuple[int, int]]:
        return [match.span() for match in _CELL[spacing].finditer(line.expandtabs())]

    columns: list[tuple[int, int]] = []
    for block in blocks:
        if not columns or min(map(len, block.rows), default=width) < width:
            full = [
                line_spans
                for line_spans in (columns, *map(spans, [header, *block.texts]))
                if len(line_spans) == width
            ]
            columns = [
                (min(a for a, _ in column), max(b for _, b in column)) for column in zip(*full)
            ]
        rows = [
            row if len(row) >= width else _placed(row, spans(text), columns, line, spec)
            for line, row, text in zip(*block)
        ]
        yield block._replace(rows=rows)


def without_gaps(batches: Iterable[Batch], spec: Spec) -> Iterator[Batch]:
    """A range counts cells, and spaces do not show which cell of a short row is empty."""
    area = parsed_range(spec.cell_range or "")
    widths: set[int] = set()
    for batch in batches:
        for line, row in zip(batch.lines, batch.rows):
            if area and area.top <= line <= (area.bottom or line):
                widths.add(len(row))
            if len(widths) > 1:
                raise DataError(
                    Note(
                        f"Line {line} has another number of cells than those above, so its "
                        "columns are unclear. Write NA in each empty cell, or check ",
                        Option("cell_range"),
                        ".",
                    )
                )
        yield batch


def _placed(
    row: list[str],
    spans: list[tuple[int, int]],
    columns: list[tuple[int, int]],
    line: int,
    spec: Spec,
) -> list[str]:
    cells = [""] * len(columns)
    for cell, (start, stop) in zip(row, spans):
        under = [i for i, (a, b) in enumerate(columns) if start < b and a < stop]
        if len(under) != 1 or cells[under[0]]:
            raise DataError(
                Note(
                    f"Line {line} has an empty cell, and {quoted(cell)} is not clearly under one "
                    "column. Write NA in it, or check ",
                    Option("delimiter"),
                    ".",
                )
            )
        cells[under[0]] = cell
    return cells
