"""Loading the columns that a layout needs, and keeping the rows and values that are data."""

from __future__ import annotations

import math
from array import array
from collections import deque
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress, islice
from typing import Any, NamedTuple

from ...data.samples import counted
from ...errors import DataError, quoted
from ...validation.containers import ordered_names
from ...validation.numbers import comparable, to_float
from ..cells import text_of
from ..infer.columns import Survey, ordered_words
from ..infer.evidence import Verdict
from ..infer.index_columns import are_serial
from ..infer.layout import Layout, groups_among
from ..infer.totals import MOST_SUMMARY_ROWS, Sign, sentinels_in, subtotal_labels, summary_rows
from ..request import AS_IS, Question, Request, Suggestion, asking
from ..table import SAMPLE_ROWS, Body, Cells, Column, Table
from ..values import Numbers, in_one_scale, read_levels, read_numbers, without_marks, words_of
from .labels import commented_labels, completed, read_labels


class Loaded(NamedTuple):
    """The values of each column, all in one scale, beside the label of each row if it has one."""

    columns: dict[Column, Numbers]
    labels: list[Any] | None
    levels: Any
    subjects: list[Any] | None
    lines: Sequence[int]
    is_ragged: bool
    watched: dict[Column, Cells]


def load(table: Table, survey: Survey, layout: Layout, notes: list[str]) -> Loaded:
    request, first = survey.request, survey.columns[0]
    names = None if first in layout.values or (layout.labels and not request.rows) else first
    names = (not layout.labels and layout.subjects) or names
    needed = [*layout.values, layout.labels, layout.subjects, names, *layout.watched]
    body = table.load(list(dict.fromkeys(filter(None, needed))))
    if table.is_ragged and layout.labels:
        raise DataError(
            "The columns differ in length. Give one label for each value, with None for a missing "
            "value."
        )
    wanted = _filled_columns(body, survey, layout, notes)
    levels = _levels_of(wanted) if request.levels is None else request.levels
    if request.success is not None:
        levels = words_of(body, wanted, request)
    columns = _values(body, wanted, levels, table.delimiter, request)
    labels, subjects = (
        None if column is None else read_labels(body, column, table.labels_are_text, request)
        for column in (layout.labels, layout.subjects)
    )
    if labels and not request.as_is and (commented := commented_labels(labels, notes)):
        kept = [label not in commented for label in labels]
        body = body._replace(lines=[*compress(body.lines, kept)])
        labels = [*compress(labels, kept)]
        columns = [
            numbers._replace(values=[*compress(numbers.values, kept)]) for numbers in columns
        ]
        subjects = subjects and [*compress(subjects, kept)]
    if levels is None and not request.as_is:
        is_long = labels and not request.rows
        if labels and is_long:
            refuse_subtotals(labels, columns[0], request)
        signs = signs_by_labels(body, labels) if labels and is_long else signs_by_names(body, names)
        end = rows_of_data(body, columns, signs, request, notes)
        labels, subjects = labels and labels[:end], subjects and subjects[:end]
        columns = [numbers._replace(values=numbers.values[:end]) for numbers in columns]
    if labels and layout.labels:
        labels = completed(labels, layout.labels, notes)
    if subjects and layout.subjects and layout.labels:
        subjects = completed(subjects, layout.subjects, notes)
    values = dict(zip(wanted, columns))
    watched = {c: body.cells[c] for c in layout.watched}
    return Loaded(values, labels, levels, subjects, body.lines, table.is_ragged, watched)


def _filled_columns(body: Body, survey: Survey, layout: Layout, notes: list[str]) -> list[Column]:
    """Drop the unnamed columns that stayed empty. Judge a guess again, now that all rows are in."""
    columns = [c for c in layout.values if c in survey.columns or any(map(text_of, body.cells[c]))]
    if (
        layout.guessed
        and not layout.labels
        and len(body.lines) > SAMPLE_ROWS
        and not survey.request.as_is
    ):
        stride = len(body.lines) // SAMPLE_ROWS + 1
        thinned = [replace(c, sample=list(islice(body.cells[c], 0, None, stride))) for c in columns]
        groups_among(thinned, Survey(thinned, survey.request), [])
    return columns


def _levels_of(columns: Sequence[Column]) -> tuple[Any, ...] | None:
    orders = set(filter(None, map(ordered_words, columns)))
    if len(orders) > 1:
        raise DataError(
            f"The columns order their words differently: {quoted(orders)}. Give levels=."
        )
    return next(iter(orders), None)


def _values(
    body: Body, columns: Sequence[Column], levels: Any, delimiter: str, request: Request
) -> list[Numbers]:
    if levels is not None:
        names = ordered_names(levels, "levels")
        return [Numbers(read_levels(body, column, names, request), None) for column in columns]
    numbers = in_one_scale(read_numbers(body, columns, delimiter, request))
    return [without_marks(numbers, request.missing_values) for numbers in numbers]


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
            Question, problem, [Suggestion({"footer": request.footer + count}, "it does"), AS_IS]
        )
    notes.append(f"Left out {where}, that only {'sums' if count == 1 else 'sum'} up those above.")
    return total - count


def signs_by_labels(body: Body, labels: Sequence[Any]) -> list[Sign]:
    """Only rows after the last one with a group's label can be summaries."""
    tail = labels[-MOST_SUMMARY_ROWS:]
    earlier = labels[: -len(tail)]
    signs = []
    repeating = len(set(labels)) < len(labels)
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
        suggestion = request.missing_suggestion(found, "leave them out")
        problem = f"The rows labelled like {quoted(found[0])} seem to sum up the group above them."
        raise asking(Question, problem, [suggestion, AS_IS])


def refuse_sentinels(columns: Sequence[Numbers], request: Request) -> None:
    """The columns are in one scale."""
    found = sentinels_in([column.values for column in columns], 10 ** (columns[0].decimals or 0))
    if marks := [int(mark) if mark.is_integer() else mark for mark in found]:
        suggestion = request.missing_suggestion(marks)
        shown = " and ".join(map(str, marks))
        problem = f"The value {shown} lies far from all others. Is it a measurement?"
        raise asking(Question, problem, [suggestion, AS_IS])


def _floats(column: Numbers) -> Sequence[float]:
    scale = 10 ** (column.decimals or 0)
    return array("d", (_float(value, scale) for value in column.values))


def _float(value: Any, scale: int) -> float:
    return math.nan if value is None or value != value else to_float(comparable(value), scale)
