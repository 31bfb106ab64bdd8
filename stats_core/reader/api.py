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

    What is not given is found from the table, with a note on every result. Where two readings are
    sensible, the `StatsError` lists the arguments to add.

    Args:
        source: A path or an open file of text, .xlsx or JSON; a list of paths, each one group; a
            data frame; a mapping of name to column; records; or a database cursor.
        group: The column of labels.
        value: The column of values.
        columns: The columns that are each a group.
        rows: Whether each row is a group, named in its first cell.
        categories: The labels to keep, in the order wanted.
        levels: The scores of ordinal data: a sequence of the levels from lowest to highest, or a
            mapping of level to score.
        missing: "drop" leaves a missing value out with a note, and "raise" makes it an error.
        missing_values: Further words or numbers that mark a missing value.
        as_is: Whether to take every row, column and value as data, and ask nothing.
        sheet: The name of a workbook's sheet.
        header: The header's line number, or 0 for none.
        delimiter: The character between cells.
        decimal: The decimal mark, "." or ",".
        encoding: The encoding of a text file.

    Returns:
        The `Groups`.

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
    needs `subject`.

    Args:
        source: A path or an open file of text, .xlsx or JSON; a list of paths, each one group; a
            data frame; a mapping of name to column; records; or a database cursor.
        subject: The column that names the subjects. Several files are matched by it, or without it
            by position.
        group: The column of labels.
        value: The column of values.
        columns: The columns that are each a group.
        rows: Whether each row is a group, named in its first cell.
        categories: The labels to keep, in the order wanted.
        levels: The scores of ordinal data: a sequence of the levels from lowest to highest, or a
            mapping of level to score.
        missing: "drop" leaves a missing value out with a note, and "raise" makes it an error.
        missing_values: Further words or numbers that mark a missing value.
        as_is: Whether to take every row, column and value as data, and ask nothing.
        sheet: The name of a workbook's sheet.
        header: The header's line number, or 0 for none.
        delimiter: The character between cells.
        decimal: The decimal mark, "." or ",".
        encoding: The encoding of a text file.

    Returns:
        The `Matched`.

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
