"""`read_groups` and `read_matched`: from a table, wherever it is kept, to checked data."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from ..data.dataset import Source
from ..data.groups import Groups
from ..data.matched import Matched
from ..errors import quoted
from ..validation.levels import Levels
from ..validation.options import Missing
from .files import are_files, read_files
from .grouping import grouped
from .layout import Layout, choose_layout
from .loading import Loaded, load
from .matching import matched, matched_files
from .options import DecimalMark, as_list, check_request, kept_levels
from .request import Request
from .screening import refuse_sentinels
from .sources import name_of, opened
from .subjects import apart_from_subjects, matched_layout
from .survey import Survey
from .table import Table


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
    return groups_from(source, _request(**locals()), [])


def read_matched(
    source: Any,
    *,
    subject: Any = None,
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
) -> Matched:
    """Read matched samples from any source of `read_groups`, with the same options.

    In a wide table each row is a subject. A long table has a row for each value, in any order, and
    `subject` names the column that says whose it is. Several files are matched by that column, or
    without one by position.

    >>> read_matched([{"before": 7, "after": 6}, {"before": 9, "after": 4}])
    <Matched: 2 subjects under 'before', 'after'>
    """
    request = _request(**locals(), matched=True)
    check_request(request)
    notes: list[str] = []
    if are_files(source):
        data, origin = matched_files(source, request, notes), _origin_of_files(source)
    else:
        with opened(source, request, notes) as table:
            survey, subjects = apart_from_subjects(table.columns, request)
            layout = matched_layout(survey, subjects, notes)
            loaded = _screened(table, survey, layout, notes)
        data, origin = matched(loaded, layout, request, notes), _origin(source, layout, request)
    return Matched._holding(replace(data, notes=(*notes, *data.notes), source=origin))


def _request(source: Any, columns: Any, levels: Any, missing_values: Any, **others: Any) -> Request:
    """Take a reader's arguments, and copy those that could be read only once."""
    return Request(
        columns=None if columns is None else as_list(columns, "columns"),
        levels=kept_levels(levels),
        missing_values=as_list(missing_values, "missing_values"),
        **others,
    )


def groups_from(source: Any, request: Request, notes: list[str]) -> Groups:
    """`notes` gains what is decided on the way, which may also explain an error."""
    check_request(request)
    if are_files(source):
        data, origin = read_files(source, request, notes), _origin_of_files(source)
    else:
        with opened(source, request, notes) as table:
            survey = Survey(table.columns, request)
            layout = choose_layout(survey, notes)
            loaded = _screened(table, survey, layout, notes)
        data, origin = grouped(loaded, layout, request, notes), _origin(source, layout, request)
    return Groups._holding(replace(data, notes=(*notes, *data.notes), source=origin))


def _screened(table: Table, survey: Survey, layout: Layout, notes: list[str]) -> Loaded:
    loaded = load(table, survey, layout, notes)
    if loaded.levels is None and not survey.request.as_is:
        refuse_sentinels(list(loaded.columns.values()), survey.request)
    return loaded


def _origin_of_files(paths: Sequence[Any]) -> Source:
    return Source(f"Read from {len(paths)} files, one for each group.", "file", None)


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
