"""A table with named columns, and the rows of cells from which a source builds one."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, compress, filterfalse, islice, repeat
from operator import itemgetter
from typing import Any, NamedTuple

from ..advice import Note, Option
from ..errors import DataError, LimitError, quoted
from ..spec import Spec
from . import limits
from .cells import (
    UNREADABLE,
    is_missing_cell,
    marks_of,
    quantity_of,
    rough_number,
    seconds_of,
    text_of,
)

_JOINT = "\0"

SAMPLE_ROWS = 1000
SAMPLE_CELLS = 200_000


@dataclass(frozen=True, eq=False)
class Column:
    position: int
    name: Any
    named: bool
    sample: Sequence[Any]
    order: tuple[Any, ...] | None = None  # the categories of an ordered categorical column
    is_index: bool = False  # the source itself says that it names the rows
    is_nested: bool = False  # a field within a field of a record
    offset: int = 0  # how many columns of the sheet lie left of the table

    @property
    def name_by_position(self) -> str:
        return f"column {self.offset + self.position + 1}"

    @cached_property
    def holds_durations(self) -> bool:
        return self._mostly(seconds_of)

    @cached_property
    def holds_quantities(self) -> bool:
        """Whether its numbers come with a unit or a currency."""
        return self._mostly(quantity_of)

    def _mostly(self, read: Callable[[Any], Any]) -> bool:
        filled = [*islice(filterfalse(is_missing_cell, self.sample), 50)]
        return 2 * sum(read(cell) is not None for cell in filled) > len(filled)

    @cached_property
    def texts(self) -> list[str]:
        return list(map(text_of, self.sample))

    @cached_property
    def numbers(self) -> list[float | None]:
        """The sample as rough numbers, with None for whatever is none."""
        mark = "," if any("," in text and marks_of(text) == [","] for text in self.texts) else "."
        return [rough_number(cell, mark) for cell in self.sample]

    @property
    def present(self) -> list[float]:
        return [number for number in self.numbers if number is not None]

    @property
    def has_fractions(self) -> bool:
        return any(number % 1 for number in self.present)


class ColumnCells:
    """A whole column, in chunks. Text is joined, which takes an eighth of the memory of a list."""

    def __init__(self) -> None:
        self.size = 0  # about as many bytes
        self._chunks: list[str | list[Any]] = []

    def add(self, cells: list[Any]) -> None:
        chunk: str | list[Any] = cells
        with suppress(TypeError):
            joined = _JOINT.join(cells)
            chunk = joined if joined.count(_JOINT) == len(cells) - 1 else cells
        self._chunks.append(chunk)
        self.size += len(chunk)

    def keep_only(self, kept: Iterable[bool]) -> None:
        chunks, verdicts = self.chunks(), iter(kept)
        self._chunks, self.size = [], 0
        for cells in filter(None, (list(compress(chunk, verdicts)) for chunk in chunks)):
            self.add(cells)

    def chunks(self) -> Iterator[list[Any]]:
        return (c.split(_JOINT) if isinstance(c, str) else c for c in self._chunks)

    def texts(self) -> Iterator[str]:
        """Yield the text of each chunk's cells, run together."""
        for chunk in self._chunks:
            yield (
                chunk
                if isinstance(chunk, str)
                else _JOINT.join(c for c in chunk if isinstance(c, str))
            )

    def __iter__(self) -> Iterator[Any]:
        return chain.from_iterable(self.chunks())


class Body(NamedTuple):
    """The columns that were loaded, and the line or row at which each of their cells stands."""

    cells: dict[Column, ColumnCells]
    lines: Sequence[int]
    unit: str

    def mapped(self, column: Column, meaning: Callable[[Any], Any]) -> list[Any]:
        """Return the meaning of every cell, worked out once for each that is distinct."""
        known: dict[Any, Any] = {}
        meanings: list[Any] = []
        for chunk in self.cells[column].chunks():
            try:
                distinct = dict.fromkeys(chunk)
            except TypeError:
                cell = next(
                    cell for cell in chunk if not isinstance(cell, (str, int, float, type(None)))
                )
                raise DataError(
                    f"{self.place_of(column, cell)}: {quoted(cell)} is nested. Give one word or "
                    "number."
                ) from None
            known.update((cell, meaning(cell)) for cell in distinct if cell not in known)
            meanings += map(known.__getitem__, chunk)
        return meanings

    def place(self, column: Column, row: int) -> str:
        return f"{self.unit} {self.lines[row]}, column {quoted(column.name)}"

    def place_of(self, column: Column, cell: Any) -> str:
        """Say where that cell first stands."""
        found = (
            row
            for row, other in enumerate(self.cells[column])
            if text_of(cell) in (text_of(other), *(quantity_of(other) or ()))
        )
        return self.place(column, next(found))


class CellRange(NamedTuple):
    """A rectangle of cells. Rows count from 1 and columns from 0. Without `bottom`, it runs on."""

    top: int
    left: int
    bottom: int | None
    right: int

    def __str__(self) -> str:
        first, last = column_letters(self.left), column_letters(self.right)
        return f"{first}{self.top}:{last}{self.bottom or ''}"


def column_letters(position: int) -> str:
    earlier, letter = divmod(position, 26)
    return (column_letters(earlier - 1) if earlier else "") + chr(ord("A") + letter)


def column_position(letters: str) -> int:
    return sum(26**i * (ord(letter) - ord("A") + 1) for i, letter in enumerate(letters[::-1])) - 1


class Chunk(NamedTuple):
    """Some rows of a table. `cells` gives those of one column."""

    lines: Sequence[int]
    cells: Callable[[Column], list[Any]]


# Gives the notes on the rows and columns that were read.
Remarks = Callable[[Body], list[str]]


def no_remarks(body: Body) -> list[str]:
    return []


class OpenTable(NamedTuple):
    """`chunks` runs through all rows, once. It can add notes, as it is first to see later rows."""

    columns: list[Column]
    chunks: Iterable[Chunk]
    sample_lines: Sequence[int]
    unit: str  # what the source calls a row
    remarks: Remarks = no_remarks
    delimiter: str = ","  # empty for a workbook
    labels_are_text: bool = True  # a file has no types to speak of, so 1 and "1" are one label
    is_ragged: bool = False  # the columns were given with different lengths
    area: CellRange | None = None  # where it stands in its sheet or text
    is_cropped: bool = False  # other cells stand around it
    last_line: Callable[[], int] = int  # that ends in a text, once that has been read; else 0


class Grid(NamedTuple):
    """Rows of cells as they stand in a sheet or a text, with titles, headers and all."""

    batches: Iterable[Batch]
    unit: str
    delimiter: str = ","
    table_starts: frozenset[int] = (
        frozenset()
    )  # the lines at which the format itself starts a table
    sheet: str | None = None
    remarks: Remarks = no_remarks
    total_rows: Sequence[CellRange] = ()  # those that the format itself declares
    last_line: Callable[[], int] = int  # as in `OpenTable`


class Batch(NamedTuple):
    """Some rows, each with the number of its line and, if it came from text, that line."""

    lines: Sequence[int]
    rows: list[list[Any]]
    texts: Sequence[str] = ()

    def only(self, kept: Sequence[bool]) -> Batch:
        lines, rows, texts = self
        return Batch([*compress(lines, kept)], [*compress(rows, kept)], [*compress(texts, kept)])

    def cut(self, at: int) -> tuple[Batch, Batch]:
        lines, rows, texts = self
        return Batch(lines[:at], rows[:at], texts[:at]), Batch(lines[at:], rows[at:], texts[at:])


def _joined(blocks: Sequence[Batch]) -> Batch:
    return Batch(
        [line for block in blocks for line in block.lines],
        [row for block in blocks for row in block.rows],
        [text for block in blocks for text in block.texts],
    )


class Row(NamedTuple):
    """One of the first rows, with its cells as trimmed text too."""

    line: int
    cells: list[str]
    raw: list[Any]
    text: str

    @property
    def filled(self) -> int:
        return sum(map(bool, self.cells))


def rows_of(block: Batch) -> Iterator[Row]:
    """Yield the rows that hold anything."""
    for line, raw, text in zip(block.lines, block.rows, block.texts or repeat("")):
        cells = list(map(text_of, raw))
        if any(cells):
            yield Row(line, cells, raw, text)


def batch_of(rows: Sequence[Row]) -> Batch:
    return Batch([row.line for row in rows], [row.raw for row in rows], [row.text for row in rows])


def first_batches(blocks: Iterator[Batch]) -> list[Batch]:
    """Draw blocks until they make a sample."""
    drawn, rows, cells = [], 0, 0
    for block in blocks:
        drawn.append(block)
        rows = rows + len(block.rows)
        cells = cells + sum(map(len, block.rows))
        if rows > SAMPLE_ROWS or (cells > SAMPLE_CELLS and rows > 10):
            break
    return drawn


def split_head(blocks: Iterable[Batch]) -> tuple[list[Row], Iterator[Batch]]:
    """Return the first rows, and the blocks after them."""
    blocks = iter(blocks)
    head, rest = _joined(first_batches(blocks)).cut(SAMPLE_ROWS)
    return list(rows_of(head)), chain([rest], blocks)


def has_rows(blocks: Iterator[Batch]) -> tuple[bool, Iterator[Batch]]:
    """Tell whether any row is left. The look uses up the iterator, so use the one returned."""
    first = next((block for block in blocks if block.rows), None)
    return (False, blocks) if first is None else (True, chain([first], blocks))


def without_footer(blocks: Iterable[Batch], count: int) -> Iterator[Batch]:
    """Always hold the last `count` rows back, so that they are left over at the end."""
    if not count:
        yield from blocks
        return
    held = Batch([], [])
    for block in blocks:
        passed, held = _joined([held, block]).cut(-count)
        yield passed


def streamed_table(
    names: Sequence[Any], blocks: Iterable[Batch], spec: Spec, unit: str, offset: int = 0
) -> OpenTable:
    """A name that is "" stands for an unnamed column."""
    names = _within_limit(names, spec)
    fitted = (_fitted(block, len(names), spec, unit) for block in blocks if block.rows)
    first = first_batches(fitted)
    sample = [row for block in first for row in block.rows][:SAMPLE_ROWS]
    if not sample:
        raise no_table(spec)
    columns = [
        column_at(i, name, cells, offset)
        for i, (name, cells) in enumerate(zip(names, zip(*sample)))
    ]

    lines = [line for block in first for line in block.lines][:SAMPLE_ROWS]
    return OpenTable(columns, map(_chunk_of, chain(first, fitted)), lines, unit)


def _chunk_of(batch: Batch) -> Chunk:
    return Chunk(batch.lines, lambda column: list(map(itemgetter(column.position), batch.rows)))


def column_at(position: int, name: Any, sample: Sequence[Any], offset: int = 0) -> Column:
    if not text_of(name) or text_of(name).startswith(UNREADABLE):
        return Column(position, f"column {offset + position + 1}", False, sample, offset=offset)
    is_named = name != f"Unnamed: {position}"  # as pandas reads back an empty name
    name = unicodedata.normalize("NFC", name) if isinstance(name, str) else name
    return Column(position, name, is_named, sample, offset=offset)


def no_table(spec: Spec) -> DataError:
    return DataError(
        Note(
            "The source holds no table of two or more columns with rows under its header. If it "
            "is text and should, give ",
            Option("delimiter"),
            ". For one column of values to a group, give several files.",
        )
    )


def check_size(rows: int, columns: Sequence[ColumnCells]) -> None:
    if rows > limits.MOST_ROWS:
        raise limits.too_large(f"The table has over {limits.MOST_ROWS:,} rows")
    if rows * len(columns) > limits.MOST_CELLS:
        raise limits.too_large(f"The columns to read have over {limits.MOST_CELLS:,} cells")
    if sum(column.size for column in columns) > limits.MOST_CHARACTERS:
        raise limits.too_large(
            f"The columns to read have over {limits.MOST_CHARACTERS:,} characters"
        )


def _within_limit(names: Sequence[Any], spec: Spec) -> Sequence[Any]:
    if any(map(text_of, names[limits.MOST_COLUMNS :])):
        raise LimitError(
            Note(
                f"The table has over {limits.MOST_COLUMNS} columns. Check ",
                Option("delimiter"),
                ".",
            )
        )
    return names[: limits.MOST_COLUMNS]


def _fitted(block: Batch, width: int, spec: Spec, unit: str) -> Batch:
    """Pad the short rows, and refuse one that has something beyond the last column."""
    if set(map(len, block.rows)) == {width}:
        return block
    for line, row in zip(block.lines, block.rows):
        for number, cell in enumerate(row[width:], width + 1):
            if text_of(cell):
                raise DataError(
                    Note(
                        f"{unit} {line}, column {number}: {quoted(text_of(cell))} lies outside "
                        f"the table's {width} columns. Put quotes around a cell that holds the "
                        "delimiter, or check ",
                        Option("delimiter"),
                        " and ",
                        Option("header"),
                        ".",
                    )
                )
    return block._replace(rows=[row[:width] + [""] * (width - len(row)) for row in block.rows])
