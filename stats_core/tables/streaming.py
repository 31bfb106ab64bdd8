"""A `Table` over rows that are still to come, of which only some columns will be kept."""

from __future__ import annotations

import unicodedata
from array import array
from collections.abc import Iterable, Sequence
from itertools import chain
from operator import itemgetter
from typing import Any

from ..errors import DataError, LimitError, quoted
from . import limits
from .cells import text_of
from .grid import SAMPLE_ROWS, Block, first_blocks
from .request import Request
from .table import Body, Cells, Column, Table


def streamed_table(
    names: Sequence[Any], blocks: Iterable[Block], request: Request, unit: str
) -> Table:
    """A name that is "" stands for an unnamed column."""
    names = _within_limit(names, request)
    fitted = (_fitted(block, len(names), request, unit) for block in blocks if block.rows)
    first = first_blocks(fitted)
    sample = [row for block in first for row in block.rows][:SAMPLE_ROWS]
    if not sample:
        raise no_table(request)
    columns = [
        column_at(i, name, cells) for i, (name, cells) in enumerate(zip(names, zip(*sample)))
    ]

    def load(wanted: Sequence[Column]) -> Body:
        cells, lines = {column: Cells() for column in wanted}, array("I")
        for block in chain(first, fitted):
            lines.extend(block.lines)
            for column, own in cells.items():
                own.add(list(map(itemgetter(column.position), block.rows)))
            check_size(len(lines), list(cells.values()))
        return Body(cells, lines, unit)

    return Table(columns, load)


def column_at(position: int, name: Any, sample: Sequence[Any]) -> Column:
    named = bool(text_of(name)) and name != f"Unnamed: {position}"  # as pandas reads back a gap
    name = unicodedata.normalize("NFC", name) if isinstance(name, str) else name
    return Column(position, name if text_of(name) else f"column {position + 1}", named, sample)


def no_table(request: Request) -> DataError:
    return DataError(
        "The source holds no table of two or more columns with rows under its header. If it is "
        f"text and should, give {request.option('delimiter')}. For one column of values to a "
        "group, give several files."
    )


def check_size(rows: int, columns: Sequence[Cells]) -> None:
    if rows > limits.MOST_ROWS:
        raise limits.too_large(f"The table has over {limits.MOST_ROWS:,} rows")
    if rows * len(columns) > limits.MOST_CELLS:
        raise limits.too_large(f"The columns to read have over {limits.MOST_CELLS:,} cells")
    if sum(column.size for column in columns) > limits.MOST_CHARACTERS:
        raise limits.too_large(
            f"The columns to read have over {limits.MOST_CHARACTERS:,} characters"
        )


def _within_limit(names: Sequence[Any], request: Request) -> Sequence[Any]:
    if any(map(text_of, names[limits.MOST_COLUMNS :])):
        raise LimitError(
            f"The table has over {limits.MOST_COLUMNS} columns. Check "
            f"{request.option('delimiter')}."
        )
    return names[: limits.MOST_COLUMNS]


def _fitted(block: Block, width: int, request: Request, unit: str) -> Block:
    """Pad the short rows, and refuse one that has something beyond the last column."""
    if set(map(len, block.rows)) == {width}:
        return block
    for line, row in zip(block.lines, block.rows):
        for number, cell in enumerate(row[width:], width + 1):
            if text_of(cell):
                raise DataError(
                    f"{unit} {line}, column {number}: {quoted(text_of(cell))} lies outside the "
                    f"table's {width} columns. Put quotes around a cell that holds the delimiter, "
                    f"or check {request.option('delimiter')} and {request.option('header')}."
                )
    return block._replace(rows=[row[:width] + [""] * (width - len(row)) for row in block.rows])
