"""A checked contingency table: a row for each group, and a column for each outcome."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import chain, compress
from operator import lt
from typing import Any, NamedTuple, Union

from ..errors import DataError, quoted
from .dataset import Dataset, Holder
from .groups import Groups
from .outcomes import check_success, other_outcome, outcome_names, words_in
from .samples import counted, labels_in_use, read_samples
from .validation.containers import (
    distinct,
    is_collection,
    items_of,
    labelled,
    labels_of,
    plain_label,
)
from .validation.foreign import frame_columns, has, index_of, stored_index
from .validation.input_warnings import label_notes
from .validation.numbers import (
    are_outcomes,
    checked_count,
    checked_sizes,
    comparable,
    is_missing,
    may_be_outcomes,
)
from .validation.samples import declared_levels

TableLike = Union[Groups, Mapping[Any, Any], Iterable[Any]]

MOST_CATEGORIES = 20  # of an outcome that is given case by case
ONE_OUTCOME = "Only one outcome occurs, so the test has nothing to detect: p is 1."
_MATCHED = (
    "These samples are matched, and this procedure is for independent groups. Use mcnemar for two "
    "conditions, cochran_q for more, and pairwise_mcnemar for their pairs."
)

_USE_GROUPS = "If these are outcomes, one for each case, give them as Groups(…)."

_FACTORS = frozenset(
    {
        "age",
        "arm",
        "concentration",
        "day",
        "dose",
        "group",
        "id",
        "level",
        "variant",
        "week",
        "year",
    }
)
_BINARY_OUTCOMES = (
    {"yes", "no"},
    {"pass", "fail"},
    {"success", "failure"},
    {"successes", "failures"},
    {"alive", "dead"},
    {"true", "false"},
)

_TOTALS = ("all", "total", "sum")
_MAY_BE_TOTALS = "The last row and column add up the others. If they are totals, remove them."


class Contingency(NamedTuple):
    """`data` has the labels, sizes and notes. No row is empty, but a column may be."""

    data: Dataset
    outcomes: tuple[Any, ...]
    rows: Sequence[Sequence[int]]
    is_named: bool
    order: Sequence[Any] | None

    def occurring(self) -> Contingency:
        """Leave out the outcomes that never occur."""
        occurs = list(map(any, zip(*self.rows)))
        if all(occurs):
            return self
        empty = [name for name, is_seen in zip(self.outcomes, occurs) if not is_seen]
        notes = [f"Left out {quoted(name)}, which never occurs." for name in empty]
        return self._replace(
            data=self.data.noting(*notes),
            outcomes=tuple(compress(self.outcomes, occurs)),
            rows=[list(compress(row, occurs)) for row in self.rows],
        )


def read_table(table: TableLike, success: Any = None) -> Contingency:
    """Check the `table` argument of a test. With `success`, bare samples may hold text."""
    check_success(success)
    if isinstance(table, Groups):
        return tallied(table._data)
    if isinstance(table, Holder):
        raise DataError(_MATCHED)
    if success is not None and not frame_columns(table):
        labels, entries = labelled(table)
        words = None
        if not any(isinstance(entry, Mapping) for entry in entries):
            entries, words = words_in(labels, entries, success)
        if words:
            return tallied(read_samples(labels, entries, words))
        table = dict(zip(labels, entries))
    cells = without_missing_outcomes(without_totals(cells_of(table)))
    labels, notes = labels_in_use(cells.labels, list(map(any, cells.rows)))
    counts = list(filter(any, cells.rows))
    notes = (*cells.notes, *notes, *label_notes(labels))
    data = Dataset(labels, checked_sizes(map(sum, counts)), (), notes=notes)
    outcomes = cells.outcomes or _numbered(len(counts[0]))
    if len(outcomes) == 1 and comparable(outcomes[0]) in (0, 1):  # a crosstab lost a column
        outcomes += (other_outcome(outcomes[0], success),)
        counts = [[*row, 0] for row in counts]
    return Contingency(data, outcomes, counts, cells.outcomes is not None, cells.order)


def _numbered(columns: int) -> tuple[str, ...]:
    return tuple([f"column {j + 1}" for j in range(columns)])


def tallied(data: Dataset) -> Contingency:
    tallies = data.tallies()
    names = outcome_names(data, {value for tally in tallies for value in tally})
    counts = [[tally.get(value, 0) for value in names] for tally in tallies]
    outcomes = tuple(names.values())
    counted = Dataset(data.labels, data.sizes, (), notes=data.notes)
    return Contingency(counted, outcomes, counts, is_named=True, order=outcomes)


class Cells(NamedTuple):
    """`outcomes` is None if the columns have no names. `order` lists them, if they are levels."""

    labels: tuple[Any, ...]
    outcomes: tuple[Any, ...] | None
    rows: Sequence[Sequence[Any]]
    order: Sequence[Any] | None = None
    notes: tuple[str, ...] = ()


def cells_of(table: Any) -> Cells:
    """Return the checked counts of a frame, or of one row for each label."""
    if _is_plain(table):
        return Cells(tuple(range(len(table))), None, list(map(list, table)))
    columns = frame_columns(table)
    if columns:
        return _checked(_of_frame(table, columns), _USE_GROUPS)
    labels, entries = labelled(table)
    if not labels or not all(map(is_collection, entries)):
        raise DataError(
            "A table needs a row of counts for each group, as in [[7, 27], [1, 33]]. For one row, "
            "use goodness_of_fit or binomial_test."
        )
    return of_rows(labels, entries)


def _is_plain(table: Any) -> bool:
    """Tell the usual lists of counts, whose checks would take a third of a small test."""
    if type(table) is not list or {*map(type, table)} != {list} or len({*map(len, table)}) > 1:
        return False
    counts = list(chain(*table))
    length = max(len(table), len(table[0]))
    are_counts = {*map(type, counts)} == {int} and min(counts) >= 0
    return are_counts and max(counts) > 1 and not may_be_outcomes(counts, length)


def of_rows(labels: tuple[Any, ...], entries: Collection[Any], advice: str = _USE_GROUPS) -> Cells:
    """`advice` says what to do if the rows are outcomes."""
    named = list(map(named_entries, entries))
    if None not in named:
        return _of_named_rows(labels, [row or {} for row in named], entries, advice)
    if any(named):
        raise DataError(f"Only some rows name their outcomes. Name them in all, or none. {advice}")
    rows = [items_of(entry, f"Row {quoted(label)}") for label, entry in zip(labels, entries)]
    return _checked(Cells(labels, None, rows), advice)


def named_entries(row: Any) -> dict[Any, Any] | None:
    """Return a mapping or a series as a dict, unless it is only numbered."""
    if type(row) is list:
        return None
    if isinstance(row, Mapping):
        return {plain_label(name): entry for name, entry in row.items()}
    if index_of(row) is None or is_numbering(index_of(row)):
        return None
    names = distinct(labels_of(index_of(row), "The index"), "The index of the counts")
    return dict(zip(names, items_of(row, "The counts")))


def _of_named_rows(
    labels: tuple[Any, ...], rows: Sequence[dict[Any, Any]], entries: Collection[Any], advice: str
) -> Cells:
    outcomes = tuple(dict.fromkeys(name for row in rows for name in row))
    counts = [[row.get(name, 0) for name in outcomes] for row in rows]
    cells = Cells(labels, outcomes, counts, declared_levels(map(index_of, entries)))
    if all(isinstance(entry, Mapping) for entry in entries):
        return _counted(cells, advice)
    share_no_outcome = len(outcomes) == sum(map(len, rows))
    if share_no_outcome and 1 < len(rows) < len(outcomes):
        raise DataError(f"The series share no outcome, so they are no table. {advice}")
    return _checked(cells, advice)


def _of_frame(frame: Any, columns: list[tuple[Any, Any]]) -> Cells:
    names = tuple(plain_label(name) for name, _ in columns)
    values = [items_of(column, f"Column {quoted(name)}") for name, column in columns]
    index = index_of(frame)
    if stored := stored_index(frame):
        index = stored[0][1]
    labels = tuple(range(len(values[0]))) if index is None else labels_of(index, "The index")
    notes: tuple[str, ...] = ()
    if (index is None or is_numbering(index)) and {*map(type, values[0])} == {str}:
        labels, names, values = values[0], names[1:], values[1:]
        if len(set(labels)) < len(labels):
            raise DataError(
                "The labels repeat, so this is no contingency table. For a row for each case, use "
                "read_groups or Groups.from_columns."
            )
    elif index is None or is_numbering(index):
        notes = _label_column_notes(names, values)
    numbered = names == tuple(f"column_{i}" for i in range(len(names)))  # as polars does it
    header = frame.columns if has(frame, "reindex") else None
    outcomes = None if numbered or is_numbering(header) else distinct(names, "The outcomes")
    labels = distinct(labels, "The labels of the groups")
    rows = [*zip(*values)] or [()] * len(labels)
    return Cells(labels, outcomes, rows, declared_levels([header]), notes)


def _label_column_notes(names: Sequence[Any], columns: Sequence[Sequence[Any]]) -> tuple[str, ...]:
    """Notice a column of numbers, such as doses, that may label the rows and not count cases."""
    words = [str(name).lower() for name in names]
    for position, (name, column) in enumerate(zip(names, columns)):
        if len(columns) < 3 or not isinstance(name, str) or {*map(type, column)} - {int, float}:
            continue
        others = set(words) - {words[position]}
        rises = len(column) > 2 and all(map(lt, column, column[1:]))
        is_first_and_rises = position == 0 and (rises or list(column) in ([0, 1], [1, 2]))
        if is_first_and_rises or words[position] in _FACTORS or others in _BINARY_OUTCOMES:
            return (
                (
                    f"Column {quoted(name)} was counted as an outcome. If it labels the groups, "
                    f"give frame.set_index({quoted(name)}), or make it text."
                ),
            )
    return ()


def is_numbering(index: Any) -> bool:
    return type(index).__name__ == "RangeIndex" and index.name is None and index.start == 0


def _checked(cells: Cells, advice: str) -> Cells:
    """Make sure that bare numbers are counts, and not the cases themselves."""
    length = max([len(cells.rows), *map(len, cells.rows)])
    flat = [cell for row in cells.rows for cell in row]
    if flat and are_outcomes(flat, length):
        raise DataError(
            f"These look like outcomes, and counts are expected. {advice} If they are counts, "
            "give each row as {outcome: count}."
        )
    for label, row in zip(cells.labels, cells.rows):
        if len(row) != len(cells.rows[0]):
            raise DataError(
                f"Row {quoted(label)} has {len(row)} counts, and row {quoted(cells.labels[0])} has "
                f"{len(cells.rows[0])}. Give each a count for every outcome. {advice}"
            )
    cells = _counted(cells, advice)
    counts = [count for row in cells.rows for count in row]
    is_unclear = bool(counts) and may_be_outcomes(counts, length)
    if is_unclear:
        return cells._replace(notes=(*cells.notes, f"The numbers were read as counts. {advice}"))
    return cells


def _counted(cells: Cells, advice: str) -> Cells:
    def count(label: Any, column: int, cell: Any) -> int:
        if type(cell) is int and cell >= 0:
            return cell
        name = quoted(cells.outcomes[column]) if cells.outcomes else column + 1
        return checked_count(cell, f"Row {quoted(label)}, column {name}", advice)

    rows = zip(cells.labels, cells.rows)
    return cells._replace(
        rows=[[count(label, j, cell) for j, cell in enumerate(row)] for label, row in rows]
    )


def without_totals(cells: Cells) -> Cells:
    """Leave out a last row or column that is called a total, and is one."""
    labels, outcomes, counts, _, notes = cells
    down = len(counts) > 1 and all(sum(column[:-1]) == column[-1] for column in zip(*counts))
    across = all(len(row) > 1 and sum(row[:-1]) == row[-1] for row in counts)
    if down and is_total(labels[-1]):
        notes += (f"Left out row {quoted(labels[-1])}, which adds up the others.",)
        labels, counts = labels[:-1], counts[:-1]
    if across and outcomes and is_total(outcomes[-1]):
        notes += (f"Left out column {quoted(outcomes[-1])}, which adds up the others.",)
        outcomes = outcomes[:-1]
        counts = [row[:-1] for row in counts]
    if down and across and notes == cells.notes and min(len(counts), len(counts[0])) > 2:
        notes += (_MAY_BE_TOTALS,)
    return Cells(labels, outcomes, counts, cells.order, notes)


def is_total(name: Any) -> bool:
    return isinstance(name, str) and name.lower() in _TOTALS


def without_missing_outcomes(cells: Cells) -> Cells:
    known = [not is_missing(name) for name in cells.outcomes or ()]
    if all(known):
        return cells
    counts = [list(compress(row, known)) for row in cells.rows]
    dropped = sum(map(sum, cells.rows)) - sum(map(sum, counts))
    return cells._replace(
        outcomes=tuple(compress(cells.outcomes or (), known)),
        rows=counts,
        notes=(*cells.notes, f"Dropped {counted(dropped, 'case')} with a missing outcome."),
    )
