"""Rows and values that are no data: leaving them out, or asking."""

from __future__ import annotations

import math
from array import array
from collections import deque
from collections.abc import Sequence
from typing import Any

from ..data.samples import counted
from ..errors import quoted
from ..validation.numbers import comparable, to_float
from .cells import text_of
from .request import AS_IS, Offer, Question, Request, asking
from .rules.evidence import Verdict
from .rules.row_names import are_serial
from .rules.sentinels import sentinels_in
from .rules.summary_rows import MOST_SUMMARY_ROWS, Sign, subtotal_labels, summary_rows
from .table import Body, Column
from .values import Numbers


def rows_of_data(
    body: Body,
    columns: Sequence[Numbers],
    signs: Sequence[Sign],
    request: Request,
    notes: list[str],
) -> int:
    """Return how many rows stand above the summaries at the end, if there are any."""
    total = len(body.lines)
    if not signs:
        return total
    count, verdict = summary_rows([_floats(column) for column in columns], signs)
    if verdict is Verdict.NO:
        return total
    where = f"{counted(count)} at the end, from {body.unit.lower()} {body.lines[-count]} on"
    if verdict is Verdict.PERHAPS:
        problem = f"The table has {where}, that may only sum up those above. If so, leave that out."
        raise asking(
            Question, problem, [Offer({"footer": request.footer + count}, "it does"), AS_IS]
        )
    notes.append(f"Left out {where}, that only {'sums' if count == 1 else 'sum'} up those above.")
    return total - count


def signs_by_labels(body: Body, labels: Sequence[Any]) -> list[Sign]:
    """Only rows after the last one with a group's label can be summaries."""
    tail = labels[-MOST_SUMMARY_ROWS:]
    earlier = labels[: -len(tail)]
    signs, repeating = [], len(set(labels)) < len(labels)
    for back, label in enumerate(reversed(tail), 1):
        if label is not None and (label in earlier or tail.count(label) > 1):
            break
        signs.append(
            Sign(text_of(label), repeating and label is not None, _is_after_blank(body, back))
        )
    return signs[::-1]


def signs_by_names(body: Body, names: Column | None) -> list[Sign]:
    """Any last row can be a summary. `names` is a column that may name the rows."""
    count = min(MOST_SUMMARY_ROWS, len(body.lines))
    tail = map(text_of, deque(body.cells[names], count)) if names else [""] * count
    first = names.texts[:2] if names else []

    def is_odd(name: str) -> bool:
        return not are_serial([*first, name]) if are_serial(first) else any(first) and not name

    return [
        Sign(name, is_odd(name), _is_after_blank(body, count - i)) for i, name in enumerate(tail)
    ]


def _is_after_blank(body: Body, back: int) -> bool:
    lines = body.lines
    return back + 2 <= len(lines) and lines[-back] - lines[-back - 1] > lines[1] - lines[0]


def refuse_subtotals(labels: Sequence[Any], values: Numbers, request: Request) -> None:
    scale = 10 ** (values.decimals or 0)
    found = subtotal_labels(labels, lambda row: _float(values.values[row], scale))
    if found := [label for label in found if label is not None and label == label]:
        offer = request.gap_offer(found, "leave them out")
        problem = f"The rows labelled like {quoted(found[0])} seem to sum up the group above them."
        raise asking(Question, problem, [offer, AS_IS])


def refuse_sentinels(columns: Sequence[Numbers], request: Request) -> None:
    """The columns are in one scale."""
    found = sentinels_in([column.values for column in columns], 10 ** (columns[0].decimals or 0))
    if marks := [int(mark) if mark.is_integer() else mark for mark in found]:
        offer = request.gap_offer(marks)
        shown = " and ".join(map(str, marks))
        problem = f"The value {shown} lies far from all others. Is it a measurement?"
        raise asking(Question, problem, [offer, AS_IS])


def _floats(column: Numbers) -> Sequence[float]:
    scale = 10 ** (column.decimals or 0)
    return array("d", (_float(value, scale) for value in column.values))


def _float(value: Any, scale: int) -> float:
    return math.nan if value is None or value != value else to_float(comparable(value), scale)
