"""Rearranging loaded rows: into several data sets, into one unit, and into means of replicates."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import filterfalse, repeat
from typing import Any

from ...advice import Note, Option
from ...data.samples import HOW_TO_DROP, counted, rows_by_key
from ...data.validation.numbers import is_missing
from ...data.validation.samples import scores_of
from ...errors import DataError, quoted
from ...spec import Spec
from .. import limits
from ..values import in_one_unit
from .categories import with_categories
from .load import Loaded
from .unit_column import in_one_unit_by_row


def data_sets(loaded: Loaded, spec: Spec, notes: list[str]) -> dict[Any, Loaded]:
    """Split by the `by` columns, and then by outcome. A lone data set has the name None."""
    parts: dict[tuple[Any, ...], Loaded] = {(): loaded}
    if spec.by:
        rows = rows_by_key(loaded.keys["by"])
        parts = {key: loaded.only(rows[key]) for key in rows if not any(map(is_missing, key))}
        orders = [loaded.orders.get(name) for name in loaded.key_names["by"]]
        if any(orders):
            parts = {key: parts[key] for key in in_declared_order(list(parts), orders)}
        if unnamed := sum(len(rows[key]) for key in rows if key not in parts):
            notes.append(
                Note(f"Dropped {counted(unnamed)} with nothing in a column of ", Option("by"), ".")
            )
    if spec.outcomes:
        parts = {
            (*key, column.name): part._replace(columns={column: numbers})
            for key, part in parts.items()
            for column, numbers in part.columns.items()
        }
    return {
        key[0] if len(key) == 1 else key or None: part._replace(
            columns=with_categories(part.columns)
        )
        for key, part in parts.items()
    }


def in_declared_order(
    keys: Sequence[tuple[Any, ...]], orders: Sequence[Sequence[Any] | None]
) -> list[tuple[Any, ...]]:
    """Sort by each column's declared order or, where it has none, by first appearance."""
    ranks = [
        {level: i for i, level in enumerate(dict.fromkeys([*(order or ()), *levels]))}
        for order, levels in zip(orders, zip(*keys))
    ]
    return sorted(keys, key=lambda key: [rank[level] for rank, level in zip(ranks, key)])


def one_row_for_each_case(loaded: Loaded, spec: Spec, notes: list[str]) -> Loaded:
    """Repeat each row as often as its frequency says. Too many cases stay as counts."""
    frequencies, column = loaded.keys["frequency"], quoted(*spec.frequency)
    if blanks := frequencies.count(None):
        if spec.missing == "raise":
            raise DataError(f"The frequency is missing in {counted(blanks)}. {HOW_TO_DROP}.")
        notes.append(f"Dropped {counted(blanks)} with nothing in column {column}.")
    rows = [row for row, frequency in enumerate(frequencies) if frequency]
    if not (total := sum(filter(None, frequencies))):
        raise DataError(f"Column {column} counts no case. Check the column.")
    notes.append(f"Each row stood for as many cases as column {column} says: {total:,} in all.")
    if total > limits.MOST_CASES_EXPANDED:
        return loaded.only(rows)
    keys = {role: entries for role, entries in loaded.keys.items() if role != "frequency"}
    return loaded._replace(keys=keys).only([row for row in rows for _ in range(frequencies[row])])


def in_stated_unit(loaded: Loaded, spec: Spec) -> Loaded:
    """Convert the values of one data set to the smallest unit in its column of units."""
    if not loaded.units:
        return loaded
    if spec.summaries and len(set(loaded.units)) > 1:
        raise DataError("The summaries are in different units. Convert them all to one unit.")
    converted = in_one_unit([in_one_unit_by_row(n, loaded.units) for n in loaded.columns.values()])
    return loaded._replace(columns=dict(zip(loaded.columns, converted)), units=())


def replicates_in(loaded: Loaded) -> list[list[int]]:
    """Return the rows of each unit: those that share a label and every key."""
    keys = [entries for role, entries in loaded.keys.items() if role != "covariates"]
    rows = rows_by_key(zip(loaded.labels or repeat(None), *keys))
    return [same for same in rows.values() if not is_missing(loaded.keys["average_by"][same[0]])]


def averaged(loaded: Loaded, spec: Spec, notes: list[str]) -> Loaded:
    """Replace the rows that share a label and every key by their mean.

    Levels become their scores.
    """
    units = loaded.keys["average_by"]
    replicates = replicates_in(loaded)
    columns = {}
    dropped = 0
    for column, numbers in loaded.columns.items():
        values = numbers.values
        if loaded.levels is not None:
            values = list(map(scores_of(loaded.levels).get, values))
        present = [
            [values[row] for row in same if not is_missing(values[row])] for same in replicates
        ]
        dropped += len(values) - sum(map(len, present))
        columns[column] = numbers._replace(values=list(map(_mean, present)), levels=None)
    where = f"column {quoted(*spec.average_by)}"
    if dropped and spec.missing == "raise":
        raise DataError(f"A value, or its entry in {where}, is missing. {HOW_TO_DROP}.")
    averaging = "the values" if loaded.levels is None else "the scores of the levels"
    notes.append(
        f"Averaged {averaging} within each group by {where}: {counted(len(units))} became "
        f"{len(replicates)}."
    )
    if dropped:
        notes.append(
            f"Left {counted(dropped, 'cell')} out of the means, as missing or with nothing in "
            f"{where}."
        )
    first_rows = loaded.only([same[0] for same in replicates])
    if covariates := loaded.keys.get("covariates"):
        first_rows.keys["covariates"] = [
            tuple(
                _mean(list(filterfalse(is_missing, column)))
                for column in zip(*(covariates[row] for row in same))
            )
            for same in replicates
        ]
    return first_rows._replace(columns=columns)


def _mean(values: Sequence[Any]) -> Any:
    """The mean is exact, and a float only if the values were."""
    if not values:
        return math.nan
    if math.inf in values or -math.inf in values:
        raise DataError("An infinite value has no mean with others. Remove it, or do not average.")
    mean = sum(map(Fraction, values), Fraction(0)) / len(values)
    return float(mean) if float in map(type, values) else mean
