"""Binary outcomes, in independent groups or from the same subjects."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence, Sized
from typing import Any, NamedTuple

from ..advice import Advice, Note
from ..errors import DataError, StatsError, quoted
from .contingency import (
    Cells,
    Contingency,
    cells_of,
    is_numbering,
    is_total,
    tallied,
    without_totals,
)
from .dataset import Dataset, Holder
from .matched import MatchedLike, read_by_position, read_conditions
from .outcomes import (
    check_success,
    default_success,
    other_outcome,
    outcome_names,
    position_of_success,
    too_many_outcomes,
    words_in,
)
from .validation.containers import is_collection, labelled
from .validation.foreign import frame_columns, index_of
from .validation.numbers import checked_sizes, comparable

MatchedOutcomes = MatchedLike


class BinaryCounts(NamedTuple):
    """How many cases of each group have the outcome that counts as success."""

    data: Dataset
    successes: Sequence[int]
    outcome: Any

    @property
    def success(self) -> str:
        return str(self.outcome)

    @property
    def rows(self) -> list[tuple[int, int]]:
        return [(count, n - count) for count, n in zip(self.successes, self.data.sizes)]


def binary_counts(
    table: Contingency, success: Any, instead: str = "chi_squared_test"
) -> BinaryCounts:
    if len(table.outcomes) > 2:
        if success is not None and not table.is_named:
            success = table.outcomes[column_of(table, success)]
        table = table.occurring()
    if len(table.outcomes) > 2:
        raise too_many_outcomes(table.outcomes, instead)
    if table.is_named and (absent := absence(table, success)):
        return BinaryCounts(table.data.noting(*absent), [0] * len(table.rows), success)
    notes: tuple[str, ...] = ()
    if table.is_named:
        column, notes = default_success(table.outcomes, table.order, success)
    else:
        column = 0 if success is None else column_of(table, success)
    successes = [row[column] for row in table.rows]
    return BinaryCounts(table.data.noting(*notes), successes, table.outcomes[column])


def absence(table: Contingency, success: Any) -> tuple[str, ...]:
    """Where every case has one outcome, `success` may name another. Return the note for that."""
    if success is not None and sum(map(any, zip(*table.rows))) == 1:
        try:
            position_of_success(table.outcomes, success)
        except StatsError:
            return (f"The outcome {quoted(success)} never occurs. Check its spelling.",)
    return ()


def column_of(table: Contingency, success: Any) -> int:
    """A column without a name is known by its position from 0, or as "column 1" and so on."""
    if not table.is_named and type(success) is int and 0 <= success < len(table.outcomes):
        return success
    return position_of_success(table.outcomes, success)


def as_indicators(data: Dataset) -> tuple[Dataset, str]:
    """Return each group as counts of 0 and 1, and the name of the outcome that is 1."""
    found = binary_counts(tallied(data), None, instead="ranks or means")
    tallies = [
        {value: n for value, n in ((0, failures), (1, successes)) if n}
        for successes, failures in found.rows
    ]
    samples = list(map(tuple, tallies))
    counts = [list(tally.values()) for tally in tallies]
    ones = Dataset(data.labels, data.sizes, samples, counts=counts, is_matched=data.is_matched)
    return ones, found.success


class Agreement(NamedTuple):
    """How many subjects succeed under both conditions, and under only the first or the second."""

    data: Dataset
    success: str
    both: int
    first: int
    second: int


def read_outcomes(matched: MatchedOutcomes, success: Any) -> tuple[Dataset, str]:
    """Return the samples as ones and zeros, and the name of the outcome that is one."""
    check_success(success)
    if isinstance(matched, Holder):
        data = read_conditions(matched)
    else:
        if _is_crosstab(matched):
            raise DataError(
                "This is a crosstab, and the procedure needs each subject's outcomes, a column for "
                "each condition. For a crosstab of two conditions, use mcnemar."
            )
        labels, entries = labelled(matched)
        entries, words = words_in(labels, entries, success)
        data = read_by_position(labels, entries, words)
    return case_by_case(data, success)


def case_by_case(data: Dataset, success: Any) -> tuple[Dataset, str]:
    """Put 1 or 0 in place of each value, so that subjects and clusters stay as they are."""
    counts = binary_counts(tallied(data), success, instead="friedman")
    names = outcome_names(data, {value for sample in data.samples for value in sample})
    is_success = {value: int(name == counts.outcome) for value, name in names.items()}
    samples = [tuple(map(is_success.__getitem__, sample)) for sample in data.samples]
    ones = Dataset(data.labels, data.sizes, samples, counts=data.counts, notes=counts.data.notes)
    return ones.changed(is_matched=data.is_matched, clusters=data.clusters), counts.success


def agreement(data: Dataset, success: str) -> Agreement:
    x, y = data.samples
    both = sum(map(min, x, y))
    return Agreement(data, success, both, sum(x) - both, sum(y) - both)


def read_agreement(x: MatchedOutcomes, y: Iterable[Any] | None, success: Any) -> Agreement:
    """Check the arguments of McNemar's test."""
    check_success(success)
    x = list(x) if isinstance(x, Iterator) else x
    if y is None and not isinstance(x, Holder) and _is_table(x):
        return _of_table(without_totals(cells_of(x)), success)
    data, yes = read_outcomes(x if y is None else {"x": x, "y": y}, success)
    if len(data.labels) != 2:
        raise DataError(
            Note(
                f"This test compares two conditions, and there are {len(data.labels)}: "
                f"{quoted(data.labels)}. Pick two, or use ",
                Advice("cochran_q", "pairwise_mcnemar"),
                ".",
            )
        )
    return agreement(data, yes)


def _is_crosstab(frame: Any) -> bool:
    """Tell a frame whose rows and columns name the same outcomes. Either may lack one."""
    index = index_of(frame)
    columns = frame_columns(frame)
    if index is None or not columns or is_numbering(index):
        return False
    down = set(index)
    across = {name for name, _ in columns}
    outcomes = {name for name in down | across if not is_total(name)}
    return down <= across or across <= down or len(outcomes) <= 2


def _is_table(x: Any) -> bool:
    """Two subjects tell nothing, so two by two numbers are counts, unless labelled 0s and 1s."""
    if _is_crosstab(x):
        return True
    _, entries = labelled(x)
    if any(isinstance(entry, Mapping) for entry in entries):
        return True
    sizes = [
        len(entry) if is_collection(entry) and isinstance(entry, Sized) else 0 for entry in entries
    ]
    if sizes != [2, 2]:
        return False
    cells = [cell for entry in entries for cell in entry]
    if any(isinstance(cell, bool) or comparable(cell) is None for cell in cells):
        return False
    return bool(frame_columns(x)) or not (isinstance(x, Mapping) and set(cells) <= {0, 1})


def _of_table(cells: Cells, success: Any) -> Agreement:
    """Rows are the outcomes under x, and columns those under y."""
    notes = cells.notes
    if cells.outcomes is None:
        if success is not None or cells.labels != (0, 1):
            raise StatsError(
                "A table without named outcomes is [[both, x only], [y only, neither]], with no "
                "labels and no success=. Or name them, as {x's outcome: {y's outcome: count}}."
            )
        yes, ((both, first), (second, _)) = "row 1 and column 1", cells.rows
    else:
        names = list(dict.fromkeys([*cells.labels, *cells.outcomes]))
        if len(names) == 1:
            names.append(other_outcome(names[0], success))
        if len(names) != 2:
            raise DataError(
                f"The rows and the columns must name the same two outcomes, and they name "
                f"{quoted(names)}. For the subjects' own outcomes, give mcnemar(x, y)."
            )
        order = cells.order if cells.order and set(names) <= set(cells.order) else None
        position, more = default_success(names, order, success)
        yes, no, notes = names[position], names[1 - position], notes + more
        counts = {
            (label, outcome): count
            for label, row in zip(cells.labels, cells.rows)
            for outcome, count in zip(cells.outcomes, row)
        }
        both, first, second = (counts.get(cell, 0) for cell in ((yes, yes), (yes, no), (no, yes)))
    (n,) = checked_sizes([sum(map(sum, cells.rows))])
    if not n:
        raise DataError("The table counts no subject. Give one or more.")
    data = Dataset(("x", "y"), (n, n), (), notes=notes, is_matched=True)
    return Agreement(data, str(yes), both, first, second)
