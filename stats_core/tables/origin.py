"""What a report says of where its data came from, and of whether they look matched."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import Any

from ..data.dataset import Matching, Source
from ..errors import quoted
from ..validation.samples import scores_of
from .cells import text_of
from .grid import SAMPLE_ROWS
from .layout import Layout
from .loading import Loaded
from .request import Request
from .rules.matched_look import come_again, may_name_subjects, move_together, names_subjects
from .sources import name_of
from .survey import Survey
from .table import Column
from .values import Numbers

_MOST_NAMED, _MOST_WATCHED, _MOST_CORRELATED = 6, 2, 10


def watched_columns(survey: Survey, layout: Layout) -> tuple[Column, ...]:
    """A long table sorted by label shows no subject twice in its first rows. Load candidates."""
    labels = layout.labels
    if labels is None or len(labels.sample) < SAMPLE_ROWS:
        return ()
    unsettled = (c for c in _candidates(survey, layout) if not come_again(c.texts, c.texts))
    return tuple(islice(unsettled, _MOST_WATCHED)) if _is_in_runs(labels.texts) else ()


def origin_of_table(source: Any, survey: Survey, layout: Layout, loaded: Loaded) -> Source:
    request, name = survey.request, name_of(source)
    where = f"Read from {quoted(name) if name else 'a table'}"
    subjects = f", matched by {quoted(layout.subjects.name)}" if layout.subjects else ""
    columns = _listed([column.name for column in loaded.columns])
    if layout.labels is None:
        matching = None if request.matched else _wide_matching(survey, loaded)
        return Source(f"{where}: columns {columns}{subjects}.", None, None, matching)
    group = str(layout.labels.name) if layout.labels.named else None
    if request.rows:
        held = "counts" if request.counts else "values"
        return Source(f"{where}: a row for each group, with {held} in {columns}.", group, None)
    (values,) = layout.values
    sentence = f"{where}: {columns} by {quoted(layout.labels.name)}{subjects}."
    value = str(values.name) if values.named else None
    return Source(sentence, group, value, _long_matching(survey, layout, loaded))


def origin_of_files(names: Sequence[str], columns: Sequence[Numbers], request: Request) -> Source:
    value = None if request.value is None else str(request.value)
    matching = None if request.matched else _together(columns, names, ())
    return Source(f"Read from {len(names)} files: {_listed(names)}.", "file", value, matching)


def _listed(names: Sequence[Any]) -> str:
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(map(quoted, names[:_MOST_NAMED])) + more


def _candidates(survey: Survey, layout: Layout) -> list[Column]:
    labels, request = layout.labels, survey.request
    if labels is None or request.matched or request.rows:
        return []
    others = [c for c in survey.columns if c is not labels and c not in layout.values]
    return [column for column in others if may_name_subjects(column, labels)]


def _is_in_runs(labels: Sequence[str]) -> bool:
    return sum(a != b for a, b in zip(labels, labels[1:])) < len(set(labels))


def _long_matching(survey: Survey, layout: Layout, loaded: Loaded) -> Matching | None:
    for column in _candidates(survey, layout):
        if come_again(column.texts, map(text_of, loaded.watched.get(column, column.texts))):
            parts = {"subject": column, "group": layout.labels, "value": layout.values[0]}
            options = tuple((name, survey.handle(own)) for name, own in parts.items() if own)
            return Matching(
                f"the entries of column {quoted(column.name)} recur across groups", options
            )
    return None


def _wide_matching(survey: Survey, loaded: Loaded) -> Matching | None:
    values, columns = list(loaded.columns), list(loaded.columns.values())
    given = survey.request.columns
    options = (("columns", list(given)),) if given else ()
    names = [column.name for column in values]
    if loaded.is_ragged or len(set(names)) < len(names):
        return None
    for column in survey.columns if _whole_rows(columns) else ():
        if column not in values and names_subjects(column, values[:_MOST_CORRELATED]):
            return Matching(f"column {quoted(column.name)} names each row", options)
    if loaded.levels is not None:
        scores = scores_of(loaded.levels)
        columns = [
            own._replace(values=[*map(scores.get, own.values[:SAMPLE_ROWS])]) for own in columns
        ]
    return _together(columns, names, options)


def _together(
    columns: Sequence[Numbers], names: Sequence[Any], options: tuple[tuple[str, Any], ...]
) -> Matching | None:
    rows = _whole_rows(columns)
    if rows and not isinstance(rows[0][0], str) and move_together(list(zip(*rows)), names):
        return Matching("the values of each row move together", options)
    return None


def _whole_rows(columns: Sequence[Numbers]) -> list[tuple[Any, ...]]:
    """Return the first rows that have no gap, unless the columns are too uneven to be subjects."""
    if len({len(own.values) for own in columns}) > 1:
        return []
    rows = list(islice(zip(*(own.values for own in columns[:_MOST_CORRELATED])), SAMPLE_ROWS))
    whole = [row for row in rows if all(v is not None and v == v for v in row)]
    return whole if len(columns) > 1 and 3 * len(whole) >= 2 * len(rows) else []
