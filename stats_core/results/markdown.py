"""Blocks as GitHub's Markdown, in which all text stays text."""

from __future__ import annotations

import re
from collections.abc import Iterable

from .blocks import Block, Code, Heading, Notes, Table
from .formatting import in_reading_order, visible

_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})
_MARKUP = re.compile(r"[\\`*\[\]|~$#]|(?<![^\W_])_|_(?![^\W_])|:(?=//)|(?<=www)\.", re.IGNORECASE)
# GitHub finds mentions, issues and emoji after it has undone all escapes. Only a character between
# the sign and the name stops it, so they get a space of no width.
_SUMMONS = re.compile(r"@(?=\w)|#(?=\d)|:(?=[\w+-]+:)")


def as_markdown(blocks: Iterable[Block]) -> str:
    return "\n\n".join(filter(None, map(_block, blocks))) + "\n"


def _block(block: Block) -> str:
    if isinstance(block, Table):
        head, *body = (list(map(_plain, row)) for row in block.lines)
        rule = [":--" if i < block.left else "--:" for i in range(len(head))]
        return "\n".join(f"| {' | '.join(row)} |" for row in (head, rule, *body))
    if isinstance(block, Notes):
        return "\n".join(f"- Note: {_plain(note)}" for note in block)
    if isinstance(block, Code):
        fence = "`" * max(3, 1 + max(map(len, re.findall("`+", block)), default=0))
        return f"{fence}\n{visible(block)}\n{fence}"
    return f"### {_plain(block)}" if isinstance(block, Heading) else _plain(block)


def _plain(text: str) -> str:
    marked = _SUMMONS.sub("\\g<0>\0", visible(text))
    escaped = _MARKUP.sub(r"\\\g<0>", marked).translate(_ENTITIES)
    return in_reading_order(escaped.replace("\0", "&#8203;"))
