"""The one printer: a result lays itself out as blocks, which become text, HTML or Markdown."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Union

from .._pickles import pickled_by_name
from .formatting import display_width, in_reading_order, looks_like_a_formula, visible
from .plain_data import plain_fields, record_of

LINE_WIDTH = 100
TABLE_WIDTHS = (40, 56, 72, 88, 104)  # in characters: the classes that a style sheet can tell
_WRAPS_AT = 20
_NAMES_OF_P = ("p_value", "pvalue", "pval", "p_val", "pValue")
_HOLDERS_OF_P = {
    "pvalue": ".pvalue",
    "omnibus": ".omnibus.pvalue",
    "comparisons": ".pair(a, b).pvalue_adjusted",
    "reports": ".pvalues_adjusted",
    "regressions": "the .pvalue_adjusted of each of its .rows",
}

_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})
_MARKUP = re.compile(r"[\\`*\[\]|~$#]|(?<![^\W_])_|_(?![^\W_])|:(?=//)|(?<=www)\.", re.IGNORECASE)
# GitHub finds mentions, issues and emoji after it has undone all escapes. Only a character between
# the sign and the name stops it, so they get a space of no width.
_SUMMONS = re.compile(r"@(?=\w)|#(?=\d)|:(?=[\w+-]+:)")


class Heading(str):
    """A title over the blocks that follow."""


class Notes(tuple[str, ...]):
    """Sentences to print as a list."""


class Answer(str):
    """The answer, which stands out where the format allows."""


class Folded(NamedTuple):
    """Blocks that HTML and Markdown show only on a click."""

    summary: str
    blocks: Sequence[Block]


class Code(str):
    """A line to copy, which is never wrapped."""


class Table:
    """Rows of text under a header. The first `left` columns are words, the rest numbers.

    On a narrow screen it becomes a list of cards, unless it `stays_a_table`.
    """

    def __init__(
        self,
        header: Sequence[str],
        rows: Iterable[Sequence[object]],
        left: int = 1,
        *,
        stays_a_table: bool = False,
    ) -> None:
        self.lines = [[visible(str(cell)) for cell in row] for row in (header, *rows)]
        self.left = left
        self.stays_a_table = stays_a_table


Block = Union[Heading, Code, Table, Notes, Folded, str]


@pickled_by_name
class Printable(ABC):
    """Gives a frozen dataclass its text, its HTML and its plain-data form."""

    @abstractmethod
    def _blocks(self) -> list[Block]: ...

    if not TYPE_CHECKING:  # or a type checker would accept any name

        def __getattr__(self, name: str) -> object:
            """Say where the p-value is, to one who looks for it under another name."""
            for field, way in _HOLDERS_OF_P.items():
                if name in _NAMES_OF_P and field in vars(self):
                    raise AttributeError(
                        f"{type(self).__name__!r} object has no attribute {name!r}. Use {way}."
                    )
            return object.__getattribute__(self, name)

    def __str__(self) -> str:
        return as_text(self._blocks())

    def _repr_html_(self) -> str:
        return f'<div class="stats-core">\n{as_html(self._blocks())}\n</div>'

    def to_markdown(self) -> str:
        """Return the text as GitHub's Markdown. No label becomes markup, a link or a mention."""

        return as_markdown(self._blocks())

    def to_dict(self) -> dict[str, Any]:
        """Return the fields as dicts, lists, strings, numbers and None."""
        return plain_fields(self)


class Recordable(Printable):
    """A test's result or an estimate, which is one row of a table."""

    def to_records(self) -> list[dict[str, Any]]:
        """Return a list of one flat dict. Those of different tests stack in one data frame."""
        return [record_of(self)]


def as_text(blocks: Iterable[Block]) -> str:
    return "\n\n".join(filter(None, map(_text, blocks)))


def as_html(blocks: Iterable[Block]) -> str:
    return "\n".join(filter(None, map(_html, blocks)))


def escaped(text: str) -> str:
    """Make text safe inside an element or a quoted attribute, of HTML or of SVG."""
    from html import escape

    return in_reading_order(escape(visible(text)))


def _text(block: Block) -> str:
    if isinstance(block, Table):
        return _table_text(block)
    if isinstance(block, Folded):
        return as_text([block.summary, *block.blocks])
    if isinstance(block, Notes):
        return "\n".join(_wrapped(f"Note: {note}", indent=6) for note in block)
    return visible(block) if isinstance(block, Code) else _wrapped(block)


def _table_text(table: Table) -> str:
    widths = [max(map(display_width, column)) for column in zip(*table.lines)]
    lines = []
    for row in (table.lines[0], ["-" * width for width in widths], *table.lines[1:]):
        cells = []
        for column, (cell, width) in enumerate(zip(row, widths)):
            padding = " " * (width - display_width(cell))
            cells.append(cell + padding if column < table.left else padding + cell)
        lines.append("  ".join(cells).rstrip())
    return "\n".join(lines)


def _wrapped(text: str, indent: int = 0) -> str:
    # A sign stays on one line with both its sides, as in "p = 0.03".
    glued = re.sub(" ([=<−]) ", "\0\\1\0", visible(text))
    first, *words = (word.replace("\0", " ") for word in glued.split(" "))
    lines = [first]
    for word in words:
        if display_width(lines[-1]) + 1 + display_width(word) > LINE_WIDTH:
            lines.append(" " * indent + word)
        else:
            lines[-1] += " " + word
    return "\n".join(lines)


def _html(block: Block) -> str:
    if isinstance(block, Table):
        return _table_html(block)
    if isinstance(block, Notes):
        return "\n".join(f'<p class="note">Note: {escaped(note)}</p>' for note in block)
    if isinstance(block, Folded):
        return _fold(block.summary, as_html(block.blocks))
    if isinstance(block, Answer):
        return f'<p class="verdict"><strong>{escaped(block)}</strong></p>'
    tag = {Heading: "h3", Code: "pre"}.get(type(block), "p")
    return f"<{tag}>{escaped(block)}</{tag}>"


def _fold(summary: str, contents: str) -> str:
    return f"<details>\n<summary>{escaped(summary)}</summary>\n\n{contents}\n</details>"


def _table_html(table: Table) -> str:
    """The class says how much room the table needs, and each cell knows its heading."""
    header, *rows = table.lines
    aligned = [
        f'style="text-align:{"left" if i < table.left else "right"}"' for i in range(len(header))
    ]
    head = "".join(f"<th {style}>{_cell_html(text)}</th>" for style, text in zip(aligned, header))
    kinds = ["words" if i < table.left else "number" for i in range(len(header))]
    openings = [
        f'<td {style} class="{kind}" data-label="{escaped(text)}">'
        for style, kind, text in zip(aligned, kinds, header)
    ]
    body = [
        "<tr>"
        + "".join(f"{opening}{_cell_html(text)}</td>" for opening, text in zip(openings, row))
        + "</tr>"
        for row in rows
    ]
    return "\n".join(
        [
            f'<div class="table"><table class="{_size_class(table)}">',
            f"<thead><tr>{head}</tr></thead>\n<tbody>",
            *body,
            "</tbody>\n</table></div>",
        ]
    )


def _cell_html(text: str) -> str:
    """A word joiner, which has no width, keeps a spreadsheet from computing a pasted cell."""
    return f"&#8288;{escaped(text)}" if looks_like_a_formula(text) else escaped(text)


def _size_class(table: Table) -> str:
    """Headings and long words can wrap, but numbers cannot."""
    if table.stays_a_table:
        return "whole"
    width = 0
    for i, (heading, *cells) in enumerate(zip(*table.lines)):
        widest = max(map(display_width, [*heading.split(), *cells]), default=0)
        width += 2 + (min(widest, _WRAPS_AT) if i < table.left else widest)
    return next((f"fits-{most}" for most in TABLE_WIDTHS if width <= most), "scrolls")


def as_markdown(blocks: Iterable[Block]) -> str:
    return "\n\n".join(filter(None, map(_markdown, blocks))) + "\n"


def _markdown(block: Block) -> str:
    if isinstance(block, Table):
        head, *body = (list(map(_markdown_text, row)) for row in block.lines)
        rule = [":--" if i < block.left else "--:" for i in range(len(head))]
        return "\n".join(f"| {' | '.join(row)} |" for row in (head, rule, *body))
    if isinstance(block, Notes):
        return "\n".join(f"- Note: {_markdown_text(note)}" for note in block)
    if isinstance(block, Folded):
        return _fold(block.summary, as_markdown(block.blocks))
    if isinstance(block, Answer):
        return f"**{_markdown_text(block)}**"
    if isinstance(block, Code):
        fence = "`" * max(3, 1 + max(map(len, re.findall("`+", block)), default=0))
        return f"{fence}\n{visible(block)}\n{fence}"
    return f"### {_markdown_text(block)}" if isinstance(block, Heading) else _markdown_text(block)


def _markdown_text(text: str) -> str:
    marked = _SUMMONS.sub("\\g<0>\0", visible(text))
    escaped = _MARKUP.sub(r"\\\g<0>", marked).translate(_ENTITIES)
    return in_reading_order(escaped.replace("\0", "&#8203;"))
