"""Rows of cells as a source gives them, before any is known to be a header."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, compress, repeat
from typing import Any, NamedTuple

from .cells import text_of

SAMPLE_ROWS = 1000
_SAMPLE_CELLS = 200_000


class Block(NamedTuple):
    """Some rows, each with the number of its line and, if it came from text, that line."""

    lines: Sequence[int]
    rows: list[list[Any]]
    texts: Sequence[str] = ()

    def only(self, kept: Sequence[bool]) -> Block:
        lines, rows, texts = self
        return Block([*compress(lines, kept)], [*compress(rows, kept)], [*compress(texts, kept)])

    def cut(self, at: int) -> tuple[Block, Block]:
        lines, rows, texts = self
        return Block(lines[:at], rows[:at], texts[:at]), Block(lines[at:], rows[at:], texts[at:])


def _joined(blocks: Sequence[Block]) -> Block:
    return Block(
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


def rows_of(block: Block) -> Iterator[Row]:
    """Yield the rows that hold anything."""
    for line, raw, text in zip(block.lines, block.rows, block.texts or repeat("")):
        if any(cells := list(map(text_of, raw))):
            yield Row(line, cells, raw, text)


def block_of(rows: Sequence[Row]) -> Block:
    return Block([row.line for row in rows], [row.raw for row in rows], [row.text for row in rows])


def first_blocks(blocks: Iterator[Block]) -> list[Block]:
    """Draw blocks until they make a sample."""
    drawn, rows, cells = [], 0, 0
    for block in blocks:
        drawn.append(block)
        rows, cells = rows + len(block.rows), cells + sum(map(len, block.rows))
        if rows > SAMPLE_ROWS or (cells > _SAMPLE_CELLS and rows > 10):
            break
    return drawn


def split_head(blocks: Iterable[Block]) -> tuple[list[Row], Iterator[Block]]:
    """Return the first rows, and the blocks after them."""
    blocks = iter(blocks)
    head, rest = _joined(first_blocks(blocks)).cut(SAMPLE_ROWS)
    return list(rows_of(head)), chain([rest], blocks)


def without_footer(blocks: Iterable[Block], count: int) -> Iterator[Block]:
    """Always hold the last `count` rows back, so that they are left over at the end."""
    if not count:
        yield from blocks
        return
    held = Block([], [])
    for block in blocks:
        passed, held = _joined([held, block]).cut(-count)
        yield passed
