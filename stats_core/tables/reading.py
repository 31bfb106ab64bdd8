"""`read_groups`: from a table, wherever it is kept, to `Groups`."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ..data.dataset import Source
from ..data.groups import Groups
from ..errors import quoted
from ..validation.levels import Levels
from ..validation.options import Missing
from .files import are_files, read_files
from .grouping import grouped
from .layout import Layout, choose_layout
from .loading import load
from .options import DecimalMark, as_list, check_request, kept_levels
from .request import Request
from .screening import refuse_sentinels
from .sources import name_of, opened
from .survey import Survey


def read_groups(
    source: Any,
    *,
    group: Any = None,
    value: Any = None,
    columns: Iterable[Any] | None = None,
    rows: bool = False,
    categories: Iterable[Any] | None = None,
    levels: Levels = None,
    missing: Missing = "drop",
    missing_values: Iterable[Any] = (),
    as_is: bool = False,
    sheet: str | None = None,
    header: int | None = None,
    delimiter: str | None = None,
    decimal: DecimalMark | None = None,
    encoding: str | None = None,
) -> Groups:
    """Read independent groups from a file, several files, a frame, records or a cursor.

    `group` and `value` name a column of labels and one of values. `columns` names columns that are
    each a group, and `rows` makes each row one. What is not given is found from the table, with a
    note on every result. Where two readings are sensible, the `StatsError` lists the arguments to
    add; `as_is` takes every row, column and value as data.

    >>> records = [{"diet": d, "gain": g} for d, g in zip("aabb", ["1.5", "2", "4", "NA"])]
    >>> read_groups(records)
    <Groups of sizes {'a': 2, 'b': 1}>
    """
    request = Request(
        group=group,
        value=value,
        columns=None if columns is None else as_list(columns, "columns"),
        rows=rows,
        categories=categories,
        levels=kept_levels(levels),
        missing=missing,
        missing_values=as_list(missing_values, "missing_values"),
        as_is=as_is,
        sheet=sheet,
        header=header,
        delimiter=delimiter,
        decimal=decimal,
        encoding=encoding,
    )
    return groups_from(source, request, [])


def groups_from(source: Any, request: Request, notes: list[str]) -> Groups:
    """`notes` gains what is decided on the way, which may also explain an error."""
    check_request(request)
    if are_files(source):
        data = read_files(source, request, notes)
        origin = Source(f"Read from {len(source)} files, one for each group.", "file", None)
    else:
        with opened(source, request, notes) as table:
            survey = Survey(table.columns, request)
            layout = choose_layout(survey, notes)
            loaded = load(table, survey, layout, notes)
        if loaded.levels is None and not request.as_is:
            refuse_sentinels(list(loaded.columns.values()), request)
        data, origin = grouped(loaded, layout, request, notes), _origin(source, layout, request)
    return Groups._holding(replace(data, notes=(*notes, *data.notes), source=origin))


def _origin(source: Any, layout: Layout, request: Request) -> Source:
    name = name_of(source)
    where = f"Read from {quoted(name) if name else 'a table'}"
    if layout.labels is None:
        return Source(f"{where}, with a column for each group.", None, None)
    group = str(layout.labels.name) if layout.labels.named else None
    if request.rows:
        return Source(f"{where}, with a row for each group.", group, None)
    (values,) = layout.values
    sentence = f"{where}: {quoted(values.name)} by {quoted(layout.labels.name)}."
    return Source(sentence, group, str(values.name) if values.named else None)
