"""A table with named columns: a sample of each, and a way to load those that are needed."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple

from ..errors import DataError, quoted
from .cells import rough_number, text_of
from .numerals import marks_of

_JOINT = "\0"


@dataclass(frozen=True, eq=False)
class Column:
    position: int
    name: Any
    named: bool
    sample: Sequence[Any]
    order: tuple[Any, ...] | None = None  # the categories of an ordered categorical column
    is_index: bool = False  # the source itself says that it names the rows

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


class Cells:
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

    cells: dict[Column, Cells]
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
        found = (i for i, own in enumerate(self.cells[column]) if text_of(own) == text_of(cell))
        return self.place(column, next(found))


class Table(NamedTuple):
    """`load` may be called once. It can add notes, as it is the first to see the later rows."""

    columns: list[Column]
    load: Callable[[Sequence[Column]], Body]
    delimiter: str = ","
    labels_are_text: bool = True  # a file has no types to speak of, so 1 and "1" are one label
    is_ragged: bool = False  # the columns were given with different lengths
