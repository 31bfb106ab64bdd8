"""The pieces into which a result lays itself out. A plain string is a paragraph."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Union

from .formatting import visible


class Heading(str):
    """A title over the blocks that follow."""


class Notes(tuple[str, ...]):
    """Sentences to print as a list."""


class Code(str):
    """A line to copy, which is never wrapped."""


class Table:
    """Rows of text under a header. The first `left` columns are words, the rest numbers."""

    def __init__(
        self, header: Sequence[str], rows: Iterable[Sequence[object]], left: int = 1
    ) -> None:
        self.lines = [[visible(str(cell)) for cell in row] for row in (header, *rows)]
        self.left = left


Block = Union[Heading, Code, Table, Notes, str]
