"""From lines of text to rows of cells."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from .aligned import GAPS, split_aligned
from .grid import Block
from .quoting import QuotedSplitter
from .request import Request

MARKDOWN = "| "  # bars, in a table that has a rule under its header
_BAR = re.compile(r"(?<!\\)\|")
_EMPHASIS = re.compile(r"(\*{1,3}|__|`|\")(.+)\1")
_RULES = ("---", "===", "```")


def split_blocks(batches: Iterable[list[str]], delimiter: str, request: Request) -> Iterator[Block]:
    """Yield the rows that hold anything. Their cells may still have spaces around them."""
    quoted, start = QuotedSplitter(delimiter, request), 1
    for lines in batches:
        numbers, start = range(start, start + len(lines)), start + len(lines)
        if delimiter in GAPS:
            block = Block(numbers, [split_aligned(line, delimiter) for line in lines], lines)
        elif delimiter == MARKDOWN:
            block = Block(numbers, list(map(_split_markdown, lines)), lines)
        else:
            block = quoted.split(numbers, lines)
        yield _without_decoration(block)
    quoted.finish()


def _split_markdown(line: str) -> list[str]:
    """Prose around the table has no bar, and gives no cells."""
    if "|" not in line or is_markdown_rule(line):
        return []
    cells = [
        cell.replace("\\|", "|").strip() for cell in _BAR.split(line.strip().removeprefix("|"))
    ]
    cells = cells[:-1] if line.rstrip().endswith("|") else cells
    return [match[2] if (match := _EMPHASIS.fullmatch(cell)) else cell for cell in cells]


def is_markdown_rule(line: str) -> bool:
    return "--" in line and not line.strip("-:|+ \t") and ("|" in line or "-+-" in line)


def _without_decoration(block: Block) -> Block:
    text = "".join(block.texts)
    if all(map(any, block.rows)) and not any(rule in text for rule in _RULES):
        return block
    kept = [any(row) and not _is_rule(line) for row, line in zip(block.rows, block.texts)]
    return block.only(kept)


def _is_rule(line: str) -> bool:
    return not line.strip("-=`+:| \t") and any(rule in line for rule in _RULES)
