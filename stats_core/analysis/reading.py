"""`read_groups`, `read_matched` and `read_many`: from a table, wherever it is, to checked data."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from ..data.dataset import Dataset
from ..data.groups import Groups
from ..data.matched import Matched
from ..data.validation.options import Missing
from ..data.validation.samples import Levels
from ..errors import DataError
from ..option_types import DecimalMark
from ..spec import Spec, spec_of
from .datasets import datasets_from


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
    where: Mapping[Any, Any] | None = None,
    exclude: Mapping[Any, Any] | None = None,
    average_by: Any = None,
    successes: Any = None,
    trials: Any = None,
    summaries: Iterable[Any] | None = None,
    as_is: bool = False,
    cell_range: str | None = None,
    sheet: str | None = None,
    sheets: Iterable[str] | None = None,
    header: int | None = None,
    delimiter: str | None = None,
    decimal: DecimalMark | None = None,
    encoding: str | None = None,
    failures: Any = None,
    frequency: Any = None,
) -> Groups:
    """Read independent groups from a file, several files, a frame, records or a cursor.

    What is not given is found from the table, with a note on every result. Where two readings are
    sensible, the `StatsError` lists the arguments to add.

    Args:
        source: A path or an open file of text, .xlsx, JSON or benchmark output; a list of paths,
            each one group; a data frame; a mapping of name to column; records; or a database
            cursor.
        group: The column of labels. A list of two gives labels that are pairs, for two factors.
        value: The column of values, or a benchmark's figure such as cpu_time.
        columns: The columns that are each a group.
        rows: Whether each row is a group, named in its first cell.
        categories: The labels to keep, in the order wanted.
        levels: The scores of ordinal data: a sequence of the levels from lowest to highest, or a
            mapping of level to score.
        missing: "drop" leaves a missing value out with a note, and "raise" makes it an error.
        missing_values: Further words or numbers that mark a missing value.
        where: The rows to keep, as a mapping of column to a value or a list of values.
        exclude: The rows to drop, in the same form.
        average_by: A column. Within a group, the rows that share its value become their mean.
        successes: The column that counts the successes. Rows with one label add up.
        trials: The column that counts all trials, of which those succeeded.
        summaries: The columns of the mean, the standard deviation and the size, in a row for each
            group. Write "se=" before the name of a column of standard errors, and "variance="
            before that of a column of variances.
        as_is: Whether to take every row, column and value as data, and ask nothing.
        cell_range: The cells to read, such as "B2:E9", or "B2:E" to the last row.
        sheet: The name of a workbook's sheet.
        sheets: The names of sheets that are each one group.
        header: The header's line number, or 0 for none.
        delimiter: The character between cells.
        decimal: The decimal mark, "." or ",".
        encoding: The encoding of a text file.
        failures: The column that counts the failures, in place of `trials`.
        frequency: The column that says how many cases each row stands for.

    Returns:
        The `Groups`.

    >>> records = [{"diet": d, "gain": g} for d, g in zip("aabb", ["1.5", "2", "4", "NA"])]
    >>> read_groups(records)
    <Groups of sizes {'a': 2, 'b': 1}>
    """
    return Groups._holding(_lone_dataset(source, _spec(locals())))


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
    where: Mapping[Any, Any] | None = None,
    exclude: Mapping[Any, Any] | None = None,
    average_by: Any = None,
    as_is: bool = False,
    cell_range: str | None = None,
    sheet: str | None = None,
    sheets: Iterable[str] | None = None,
    header: int | None = None,
    delimiter: str | None = None,
    decimal: DecimalMark | None = None,
    encoding: str | None = None,
    frequency: Any = None,
) -> Matched:
    """Read matched samples from any source of `read_groups`.

    In a wide table each row is a subject. A long table has a row for each value, in any order, and
    needs `subject`.

    Args:
        source: As for `read_groups`.
        subject: The column that names the subjects, or a list of columns that do so together.
            Several files are matched by it, or without it by position.
        group: The column of conditions.
        value, columns, rows, categories, levels: As for `read_groups`.
        missing: "drop" leaves a missing value out with a note, and "raise" makes it an error.
        missing_values, where, exclude, average_by, as_is: As for `read_groups`.
        cell_range, sheet, sheets, header, delimiter, decimal, encoding: As for `read_groups`.
        frequency: The column that says how many subjects each row of a wide table stands for.

    Returns:
        The `Matched`.

    >>> read_matched([{"before": 7, "after": 6}, {"before": 9, "after": 4}])
    <Matched: 2 subjects under 'before', 'after'>
    """
    return Matched._holding(_lone_dataset(source, _spec({**locals(), "matched": True})))


def read_many(
    source: Any,
    *,
    by: Any = None,
    outcomes: Iterable[Any] | None = None,
    categorical: Iterable[Any] | None = None,
    matched: bool = False,
    subject: Any = None,
    group: Any = None,
    value: Any = None,
    columns: Iterable[Any] | None = None,
    rows: bool = False,
    categories: Iterable[Any] | None = None,
    levels: Levels = None,
    missing: Missing = "drop",
    missing_values: Iterable[Any] = (),
    where: Mapping[Any, Any] | None = None,
    exclude: Mapping[Any, Any] | None = None,
    average_by: Any = None,
    successes: Any = None,
    trials: Any = None,
    summaries: Iterable[Any] | None = None,
    as_is: bool = False,
    cell_range: str | None = None,
    sheet: str | None = None,
    sheets: Iterable[str] | None = None,
    header: int | None = None,
    delimiter: str | None = None,
    decimal: DecimalMark | None = None,
    encoding: str | None = None,
    failures: Any = None,
    frequency: Any = None,
) -> dict[Any, Any]:
    """Read several data sets in one pass, for `compare_many` or `compare_changes`.

    Several files of benchmark output are split by benchmark by default. A data set that cannot be
    compared, say with only one group, is left out and named in a note on the others.

    Args:
        source: As for `read_groups`.
        by: A column, or a list of them, whose values split the rows into data sets.
        outcomes: Columns of values, each of which is a data set. With independent groups, one of
            words holds categories, and `levels` is for those that hold them.
        categorical: Columns of values whose numbers are the codes of categories.
        matched: Whether the samples are matched, as in `read_matched`.
        subject: As for `read_matched`. It implies `matched`.
        group, value, columns, rows, categories, levels: As for `read_groups`.
        missing: "drop" leaves a missing value out with a note, and "raise" makes it an error.
        missing_values, where, exclude, average_by, successes, trials: As for `read_groups`.
        summaries, as_is, cell_range, sheet, sheets, header: As for `read_groups`.
        delimiter, decimal, encoding, failures, frequency: As for `read_groups`.

    Returns:
        A dict of name to `Groups`, or to `Matched` with `matched` or `subject`. A name is the value
        of `by` or the outcome's column; with several it is a tuple, the values of `by` first; and
        with none it is None.

    >>> table = {"task": [*"xxxxyyyy"], "build": [*"aabbaabb"], "ms": [1, 2, 3, 4, 5, 6, 7, 9]}
    >>> read_many(table, by="task", group="build")
    {'x': <Groups of sizes {'a': 2, 'b': 2}>, 'y': <Groups of sizes {'a': 2, 'b': 2}>}
    """
    spec = _spec(locals())
    holder = Matched if spec.matched else Groups
    return {name: holder._holding(data) for name, data in datasets_from(source, spec, []).items()}


def _spec(arguments: Mapping[str, Any]) -> Spec:
    return replace(spec_of(arguments), only_reads=True)


def _lone_dataset(source: Any, spec: Spec) -> Dataset:
    data, *others = datasets_from(source, spec, []).values()
    if others:
        raise DataError(
            f"The files hold {len(others) + 1} benchmarks each. Read them with read_many."
        )
    return data
