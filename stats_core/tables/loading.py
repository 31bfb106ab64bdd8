"""Loading the columns that a layout needs, and keeping the rows that are data."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress, islice
from typing import Any, NamedTuple

from ..errors import DataError, quoted
from ..validation.containers import ordered_names
from .cells import text_of
from .grid import SAMPLE_ROWS
from .labels import commented_labels, completed, read_labels
from .layout import Layout
from .request import Request
from .screening import refuse_subtotals, rows_of_data, signs_by_labels, signs_by_names
from .survey import Survey, ordered_words
from .table import Body, Cells, Column, Table
from .values import Numbers, in_one_scale, read_levels, read_numbers, without_marks
from .wide import groups_among
from .yes_or_no import words_of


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
            "The columns differ in length. Give one label for each value, with None for a gap."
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
        body, labels = body._replace(lines=[*compress(body.lines, kept)]), [*compress(labels, kept)]
        columns = [own._replace(values=[*compress(own.values, kept)]) for own in columns]
        subjects = subjects and [*compress(subjects, kept)]
    if levels is None and not request.as_is:
        is_long = labels and not request.rows
        if labels and is_long:
            refuse_subtotals(labels, columns[0], request)
        signs = signs_by_labels(body, labels) if labels and is_long else signs_by_names(body, names)
        end = rows_of_data(body, columns, signs, request, notes)
        labels, subjects = labels and labels[:end], subjects and subjects[:end]
        columns = [own._replace(values=own.values[:end]) for own in columns]
    if labels and layout.labels:
        labels = completed(labels, layout.labels, notes)
    if subjects and layout.subjects and layout.labels:
        subjects = completed(subjects, layout.subjects, notes)
    values, watched = dict(zip(wanted, columns)), {c: body.cells[c] for c in layout.watched}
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
    return [without_marks(own, request.missing_values) for own in numbers]
