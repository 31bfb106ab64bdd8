"""`read_groups` and `read_matched`: from a table, wherever it is kept, to checked data."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ..data.dataset import Dataset
from ..data.groups import Groups
from ..data.matched import Matched
from ..validation.options import Missing
from ..validation.samples import Levels
from .assemble.datasets import from_counts, grouped, matched
from .assemble.files import are_files, matched_files, read_files
from .assemble.load import load, refuse_sentinels
from .assemble.provenance import origin_of_table, watched_columns
from .infer.layout import choose_layout
from .infer.subjects import apart_from_subjects, matched_layout
from .request import DecimalMark, Request, as_list, check_request, kept_levels
from .sources.opening import opened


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
    return Groups._holding(dataset_from(source, _request(**locals()), []))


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
    return Matched._holding(dataset_from(source, _request(**locals(), matched=True), []))


def _request(source: Any, columns: Any, levels: Any, missing_values: Any, **others: Any) -> Request:
    """Take a reader's arguments, and copy those that could be read only once."""
    return Request(
        columns=None if columns is None else as_list(columns, "columns"),
        levels=kept_levels(levels),
        missing_values=as_list(missing_values, "missing_values"),
        **others,
    )


def dataset_from(source: Any, request: Request, notes: list[str]) -> Dataset:
    """`notes` gains what is decided on the way, which may also explain an error."""
    check_request(request)
    if request.success is not None and not request.counts:
        request = replace(request, levels=(request.success,))
    if are_files(source):
        data = (matched_files if request.matched else read_files)(source, request, notes)
    else:
        data = _from_table(source, request, notes)
    return replace(data, notes=(*notes, *data.notes))


def _from_table(source: Any, request: Request, notes: list[str]) -> Dataset:
    # In a contingency table, words name columns and are in no cell.
    of_cells = replace(request, levels=None, success=None, rows=True) if request.counts else request
    with opened(source, of_cells, notes) as table:
        survey, subjects = apart_from_subjects(table.columns, of_cells)
        if request.matched:
            layout = matched_layout(survey, subjects, notes)
        else:
            layout = choose_layout(survey, notes)
            layout = layout._replace(watched=watched_columns(survey, layout))
        loaded = load(table, survey, layout, notes)
    if loaded.levels is None and not (request.as_is or request.counts):
        refuse_sentinels(list(loaded.columns.values()), request)
    if request.counts:
        data = from_counts(loaded, layout, request, notes)
    else:
        data = (matched if request.matched else grouped)(loaded, layout, request, notes)
    return replace(data, source=origin_of_table(source, survey, layout, loaded))
