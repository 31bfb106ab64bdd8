"""A checked table of counts: a row for each group, and a column for each outcome."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import compress
from typing import Any, NamedTuple, Union

from ..errors import DataError, quoted
from ..validation.containers import labelled
from ..validation.foreign import frame_columns
from ..validation.input_warnings import label_notes
from ..validation.numbers import checked_sizes, comparable
from .cells import cells_of
from .dataset import Dataset
from .from_samples import labels_in_use, read_samples
from .holder import Holder
from .independent import Independent
from .margins import without_missing_outcomes, without_totals
from .outcomes import check_success, other_outcome, outcome_names, words_in

TableLike = Union[Independent, Mapping[Any, Any], Iterable[Any]]

ONE_OUTCOME = "Only one outcome occurs, so the test has nothing to detect: p is 1."
_MATCHED = (
    "These samples are matched, and this procedure is for independent groups. Use mcnemar for two "
    "conditions, cochran_q for more, and pairwise_mcnemar for their pairs."
)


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
        empty = [name for name, own in zip(self.outcomes, occurs) if not own]
        notes = [f"Left out {quoted(name)}, which never occurs." for name in empty]
        return self._replace(
            data=self.data.noting(*notes),
            outcomes=tuple(compress(self.outcomes, occurs)),
            rows=[list(compress(row, occurs)) for row in self.rows],
        )


def read_table(table: TableLike, success: Any = None) -> Contingency:
    """Check the `table` argument of a test. With `success`, bare samples may hold text."""
    check_success(success)
    if isinstance(table, Independent):
        return tallied(table._data)
    if isinstance(table, Holder):
        raise DataError(_MATCHED)
    if rows := _plain_rows(table):  # on which the checks below take longer than the test
        data = Dataset(tuple(range(len(rows))), checked_sizes(map(sum, rows)), ())
        return Contingency(data, _numbered(len(rows[0])), rows, False, None)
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


def _plain_rows(table: Any) -> list[list[int]] | None:
    """Accept a few equal lists of counts that no rule for totals, gaps or outcomes could touch."""
    if type(table) is not list or {*map(type, table)} != {list} or len({*map(len, table)}) != 1:
        return None
    cells = [cell for row in table for cell in row]
    if not (1 < len(table) < 10 and 1 < len(table[0]) < 10 and {*map(type, cells)} == {int}):
        return None
    may_have_totals = 2 * cells[-1] == sum(table[-1])
    are_counts = min(cells) >= 0 and max(cells) > 1 and all(map(any, table))
    return table if are_counts and not may_have_totals else None


def _numbered(columns: int) -> tuple[str, ...]:
    return tuple([f"column {j + 1}" for j in range(columns)])


def tallied(data: Dataset) -> Contingency:
    tallies = data.tallies()
    names = outcome_names(data, {value for tally in tallies for value in tally})
    counts = [[tally.get(value, 0) for value in names] for tally in tallies]
    outcomes = tuple(names.values())
    counted = Dataset(data.labels, data.sizes, (), notes=data.notes)
    return Contingency(counted, outcomes, counts, True, outcomes)
