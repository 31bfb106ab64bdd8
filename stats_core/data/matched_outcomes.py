"""Yes and no from the same subjects: case by case, or as a table of two conditions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sized
from typing import Any, NamedTuple

from ..errors import DataError, StatsError, quoted
from ..validation.containers import is_collection, labelled
from ..validation.foreign import frame_columns, index_of
from ..validation.numbers import checked_sizes, comparable
from .cells import Cells, cells_of, is_numbering
from .contingency import tallied
from .dataset import Dataset
from .from_subjects import read_by_position
from .holder import Holder
from .margins import is_total, without_totals
from .matched import MatchedLike, read_conditions
from .outcomes import check_success, other_outcome, outcome_names, position_of_yes, words_in
from .yes_or_no import yes_or_no

MatchedOutcomes = MatchedLike


class Agreement(NamedTuple):
    """How many subjects have yes under both conditions, and under only the first or the second."""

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
    table = tallied(data)
    counts = yes_or_no(table, success, instead="friedman")
    names = outcome_names(data, {value for sample in data.samples for value in sample})
    is_yes = {value: int(name == counts.outcome) for value, name in names.items()}
    samples = [tuple(map(is_yes.__getitem__, sample)) for sample in data.samples]
    ones = Dataset(data.labels, data.sizes, samples, notes=counts.data.notes, is_matched=True)
    return ones, counts.success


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
            f"This test compares two conditions, and there are {len(data.labels)}: "
            f"{quoted(data.labels)}. Pick two, or use cochran_q or pairwise_mcnemar."
        )
    return agreement(data, yes)


def _is_crosstab(frame: Any) -> bool:
    """Tell a frame whose rows and columns name the same outcomes. Either may lack one."""
    index, columns = index_of(frame), frame_columns(frame)
    if index is None or not columns or is_numbering(index):
        return False
    down, across = set(index), {name for name, _ in columns}
    outcomes = {name for name in down | across if not is_total(name)}
    return down <= across or across <= down or len(outcomes) <= 2


def _is_table(x: Any) -> bool:
    """Two subjects tell nothing, so two by two numbers are counts, unless labelled 0s and 1s."""
    if _is_crosstab(x):
        return True
    _, entries = labelled(x)
    if any(isinstance(entry, Mapping) for entry in entries):
        return True
    sizes = [len(own) if is_collection(own) and isinstance(own, Sized) else 0 for own in entries]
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
        position, more = position_of_yes(names, order, success)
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
