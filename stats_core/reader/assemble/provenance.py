"""What a report says of where its data came from."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...data.dataset import Source
from ...data.groups import split
from ...data.samples import counted
from ...errors import quoted
from ..infer.columns import Survey
from ..infer.layout import Layout
from ..request import Request
from ..sources.opening import name_of
from ..table import Column
from .doubts import (
    LongTable,
    doubts_about_columns,
    doubts_about_files,
    doubts_about_rows,
    moving_together,
)
from .load import Loaded

_MOST_NAMED = 6


def origin_of_table(source: Any, survey: Survey, layout: Layout, loaded: Loaded) -> Source:
    request = survey.request
    name = name_of(source)
    where = f"Read from {quoted(name) if name else 'a table'}"
    columns = _listed([column.name for column in loaded.columns])
    if layout.labels is None:
        doubts = doubts_about_columns(survey, loaded, is_guessed=layout.guessed)
        return _source(f"{where}: columns {columns}", request)._replace(doubts=tuple(doubts))
    group = str(layout.labels.name) if layout.labels.named else None
    if request.rows:
        held = "counts" if request.counts else "values"
        return _source(f"{where}: a row for each group, with {held} in {columns}", request, group)
    values, *_ = loaded.columns
    origin = _source(f"{where}: {columns} by {quoted(layout.labels.name)}", request, group, values)
    if request.aggregates:
        return origin
    roles = {"group": survey.handle(layout.labels)}
    if not request.outcomes:
        roles["value"] = survey.handle(values)
    return origin._replace(doubts=tuple(doubts_about_rows(LongTable(loaded, request, roles))))


def origin_of_parts(loaded: Loaded, first_rows: Loaded | None, request: Request) -> Source:
    """`first_rows` are those of each part, with their unused columns."""
    part = "sheet" if request.sheets else "file"
    values, *_ = loaded.columns
    by_label = split(tuple(loaded.labels or ()), tuple(loaded.columns[values].values), "drop")
    where = f"Read from {counted(len(by_label), part)}: {_listed(list(by_label))}"
    origin = _source(where, request, part, values)
    if request.aggregates or first_rows is None:
        return origin
    roles = {} if request.value is None else {"value": request.value}
    doubts = doubts_about_files(LongTable(first_rows, request, roles))
    if not (doubts or request.matched or request.keys.keys() - {"by"}):
        doubts = moving_together(list(by_label.values()), list(by_label), (("matched", True),))
    return origin._replace(doubts=tuple(doubts))


def _source(
    where: str, request: Request, group: str | None = None, values: Column | None = None
) -> Source:
    if request.crossed:
        where += f" and {_listed(request.crossed)}"
    if request.subject:
        where += f", matched by {_listed(request.subject)}"
    value = str(values.name) if values and values.named and not request.summaries else None
    factor = str(request.crossed[0]) if request.crossed else None
    return Source(f"{where}.", group, value, factor=factor)


def _listed(names: Sequence[Any]) -> str:
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(map(quoted, names[:_MOST_NAMED])) + more
