"""Rows that start with #. One is a comment only if it cannot be what it looks like."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

from ..data.samples import counted
from .cells import is_value, text_of
from .grid import Block, Row
from .header import numeric_columns
from .numerals import is_number


def is_hashed(cell: Any) -> bool:
    """A spreadsheet's errors, such as #N/A and #DIV/0!, start with the same sign."""
    if not isinstance(cell, str) or not (text := cell.strip()).startswith("#"):
        return False
    return not (is_value(text) or (text.isupper() and text[-1] in "!?"))


def is_commented_label(label: Any, labels: Collection[Any]) -> bool:
    return is_hashed(label) and label.strip().lstrip("# ") in labels


def unhashed_names(names: list[str], width: int) -> list[str] | None:
    """Return the header without its #, or None if the line is a remark and fits no header."""
    first, *rest = names
    if not is_hashed(first) or any(map(is_hashed, rest)):
        return names
    if len(names) == width:
        return [first.lstrip("# ") or first, *rest]
    return rest if first.strip("#") == "" and len(rest) == width else None


def without_comments(
    blocks: Iterable[Block], sample: Sequence[Row], width: int, notes: list[str]
) -> Iterator[Block]:
    plain = [row for row in sample if not is_hashed(row.cells[0])]
    numeric, labels = numeric_columns(plain or sample), {row.cells[0] for row in plain}

    def is_comment(row: list[Any]) -> bool:
        cells = list(map(text_of, row))
        values = [cells[i] for i in numeric if i < len(cells)]
        misfit = len(cells) < min(width, 2) or any(cells[width:]) or not all(map(is_value, values))
        remark = cells[0][1:2] in ("", " ") and not any(map(is_number, cells))
        return misfit or remark or is_commented_label(cells[0], labels)

    skipped = 0
    for block in blocks:
        if not block.texts or "#" in "".join(block.texts) or not block.texts[0]:
            kept = [not (is_hashed(row[0]) and is_comment(row)) for row in block.rows]
            skipped += kept.count(False)
            block = block.only(kept)
        yield block
    notes += comment_notes(skipped)


def comment_notes(count: int) -> list[str]:
    return [f"Left out {counted(count)} commented out with #."] if count else []
