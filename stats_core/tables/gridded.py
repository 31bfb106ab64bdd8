"""From rows of cells, with whatever stands above and among them, to a `Table`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain

from ..errors import quoted
from .aligned import GAPS, realigned
from .cells import is_value, key_of, keys_of, rough_number
from .comments import is_hashed, unhashed_names, without_comments
from .grid import Block, Row, block_of, split_head, without_footer
from .header import (
    could_be_data,
    find_header,
    further_header_rows,
    is_data,
    is_spanning,
    lacks_index_name,
)
from .numerals import is_number
from .request import AS_IS, Offer, Question, Request, asking
from .streaming import no_table, streamed_table
from .table import Table
from .yes_or_no import with_lone_words

_ROWS_JUDGED = 200


def grid_table(
    blocks: Iterable[Block],
    request: Request,
    notes: list[str],
    unit: str,
    delimiter: str = ",",
    lone: bool = False,
) -> Table:
    """`unit` is what the source calls a row. With `lone`, one column is a table too."""
    head, rest = split_head(without_footer(blocks, request.footer))
    if request.success is not None and max((row.filled for row in head), default=0) == 1:
        request = with_lone_words(["".join(row.cells) for row in head], request)
    head = _below_title(head, request, notes, unit, lone)
    names, head = _names_and_body(head, request, notes, unit)
    header_text, has_index = names.text, False
    cells = names.cells
    if any(cells) and lacks_index_name(cells, _uncommented(head), delimiter):
        cells, header_text, has_index = ["", *cells], "", True
    if not has_index:  # a workbook's rows end at their last cell, and so may a spanning header
        cells = cells + [""] * (_width(head, cells, unit) - len(cells))
    body: Iterable[Block] = chain([block_of(head)], rest)
    if not request.as_is or any(is_hashed(row.cells[0]) and row.filled == 1 for row in head):
        body = without_comments(body, head, len(cells), notes)
    if delimiter in GAPS:
        body = realigned(body, header_text, delimiter, len(cells), request)
    table = streamed_table(_spread(cells, head), body, request, unit)
    columns = [replace(c, is_index=has_index and not c.position) for c in table.columns]
    return table._replace(columns=columns, delimiter=delimiter)


def _below_title(
    head: list[Row], request: Request, notes: list[str], unit: str, lone: bool
) -> list[Row]:
    if request.header:
        head = [row for row in head if row.line >= request.header]
        if head and head[0].line != request.header:
            problem = f"The header cannot be {unit.lower()} {request.header}: that line is empty."
            raise asking(Question, problem, [Offer({"header": head[0].line})])
    start = find_header(head[:_ROWS_JUDGED], request)
    if lone and head and start is None:
        start = _start_of_one_column(head, request)
    if start is None or (start + 1 >= len(head) and not (lone or request.rows)):
        raise no_table(request)
    if request.header is not None:
        return head
    if start:
        notes.append(
            f"Skipped the text above {unit.lower()} {head[start].line} as a title. If the header "
            f"is elsewhere, give {request.option('header')}."
        )
    return head[start:]


def _start_of_one_column(head: Sequence[Row], request: Request) -> int:
    """Return the position of the last row of words above the values, if there is one."""
    values = (i for i, row in enumerate(head) if _is_lone_value(row, request))
    return max(next(values, 1) - 1, 0)


def _is_lone_value(row: Row, request: Request) -> bool:
    cell = "".join(row.cells)
    return is_value(cell) or key_of(cell) in keys_of(
        [*(request.levels or ()), *request.missing_values]
    )


def _names_and_body(
    head: list[Row], request: Request, notes: list[str], unit: str
) -> tuple[Row, list[Row]]:
    first, *body = head
    if request.header is None and body and is_hashed(first.cells[0]) and not _has_number(first):
        widths = [len(row.cells) for row in _uncommented(body)] or [0]
        names = unhashed_names(first.cells, max(set(widths), key=widths.count))
        if names is None and not any(map(is_hashed, (row.cells[0] for row in body[:1]))):
            notes.append(f"Skipped {unit.lower()} {first.line}, a remark.")
            return _names_and_body(body, request, notes, unit)
        first = first._replace(cells=names or first.cells, text=first.text.replace("#", " ", 1))
    elif request.header == 0 or (request.header is None and _is_headless(head, request, unit)):
        if request.header is None and max(row.filled for row in head) > 1:
            notes.append(f"{unit} {first.line} is data, so the columns are named by number.")
        width = max(len(row.cells) for row in head) if request.rows else len(first.cells)
        return first._replace(cells=[""] * width, text=""), head
    further = further_header_rows(_uncommented(body[:_ROWS_JUDGED])) if len(body) > 2 else 0
    if further and not is_hashed(body[0].cells[0]):
        lines = " and ".join(str(row.line) for row in body[:further])
        notes.append(f"Took {unit.lower()}{'s' * (further > 1)} {lines} as part of the header.")
        return first, body[further:]
    return first, body


def _is_headless(head: list[Row], request: Request, unit: str) -> bool:
    """Ask where the first row could be names or values."""
    rows = [head[0], *_uncommented(head[1:_ROWS_JUDGED])]
    if max(row.filled for row in rows) == 1:
        return _is_lone_value(rows[0], request)
    if is_data(rows) or (len(rows) == 1 and _has_number(rows[0])):
        return True
    if not could_be_data(rows) or _are_evident_names(rows, request):
        return False
    if request.as_is:
        return True
    number = next(filter(is_number, rows[0].cells))
    offers = [Offer({"header": 0}, "it is data"), Offer({"header": rows[0].line}, "it holds names")]
    problem = f"{unit} {rows[0].line} holds the number {quoted(number)}: is it a name or a value?"
    raise asking(Question, problem, [*(offers[::-1] if _stands_out(rows) else offers), AS_IS])


def _are_evident_names(rows: Sequence[Row], request: Request) -> bool:
    """Years or doses may name columns: if the user has used them so, or the layout is given."""
    words = [key_of(cell) for cell in rows[0].cells if not is_value(cell)]
    if keys_of([request.group, request.value, *(request.columns or ())]) & set(words):
        return True
    return (request.wide or request.columns is not None) and _stands_out(rows)


def _stands_out(rows: Sequence[Row]) -> bool:
    """Tell whether the first row's numbers are in order, and lie well outside all the others."""
    first, *others = ([x for x in map(rough_number, row.cells) if x is not None] for row in rows)
    values = [x for row in others for x in row]
    low, high = min(values), max(values)
    outside = all(x < low or x > high for x in first)
    return outside and first == sorted(set(first)) and all(x % 1 == 0 for x in first)


def _has_number(row: Row) -> bool:
    return any(map(is_number, row.cells))


def _uncommented(rows: Sequence[Row]) -> list[Row]:
    return [row for row in rows if not is_hashed(row.cells[0])] or list(rows)


def _width(body: Sequence[Row], names: Sequence[str], unit: str) -> int:
    widest = max((len(row.cells) for row in _uncommented(body)), default=0)
    return widest if unit == "Row" or is_spanning(names, widest) else len(names)


def _spread(names: list[str], body: Sequence[Row]) -> list[str]:
    """Give a name that is written once to each of the columns under it."""
    width = max((row.filled for row in body), default=0)
    if not is_spanning(names, width):
        return names
    starts = [i for i, name in enumerate(names) if name]
    span, spread = starts[1] - starts[0], list(names)
    for start in starts:
        spread[start : start + span] = [names[start]] * span
    return spread[: len(names)]
