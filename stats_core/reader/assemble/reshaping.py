"""Rearranging loaded rows: into several data sets, into means of replicates, and into cells."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import repeat
from typing import Any

from ...advice import option
from ...data.samples import HOW_TO_DROP, counted
from ...errors import DataError, quoted
from ...validation.numbers import is_missing
from ...validation.samples import scores_of
from ..request import Request
from ..values import joined
from .load import Loaded


def data_sets(loaded: Loaded, request: Request, notes: list[str]) -> dict[Any, Loaded]:
    """Split by the `by` columns, and then by outcome. A lone data set has the name None."""
    parts: dict[tuple[Any, ...], Loaded] = {(): loaded}
    if request.by:
        rows = _rows_by_key(loaded.keys["by"])
        parts = {key: loaded.only(rows[key]) for key in rows if not any(map(is_missing, key))}
        if unnamed := sum(len(rows[key]) for key in rows if key not in parts):
            notes.append(f"Dropped {counted(unnamed)} with nothing in a column of {option('by')}.")
    if request.outcomes:
        parts = {
            (*key, column.name): part._replace(columns={column: numbers})
            for key, part in parts.items()
            for column, numbers in part.columns.items()
        }
    return {key[0] if len(key) == 1 else key or None: part for key, part in parts.items()}


def _rows_by_key(keys: Iterable[Any]) -> dict[Any, list[int]]:
    rows: dict[Any, list[int]] = defaultdict(list)
    for row, key in enumerate(keys):
        rows[key].append(row)
    return rows


def averaged(loaded: Loaded, request: Request, notes: list[str]) -> Loaded:
    """Replace the rows that share a label and every key by their mean.

    Levels become their scores.
    """
    units = loaded.keys["average_by"]
    rows = _rows_by_key(zip(loaded.labels or repeat(None), *loaded.keys.values()))
    replicates = [same for same in rows.values() if not is_missing(units[same[0]])]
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
        columns[column] = numbers._replace(values=list(map(_mean, present)))
    where = f"column {quoted(*request.average_by)}"
    if dropped and request.missing == "raise":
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
    return first_rows._replace(columns=columns, levels=None)


def _mean(values: Sequence[Any]) -> Any:
    """The mean is exact, and a float only if the values were."""
    if not values:
        return math.nan
    if math.inf in values or -math.inf in values:
        raise DataError("An infinite value has no mean with others. Remove it, or do not average.")
    mean = sum(map(Fraction, values), Fraction(0)) / len(values)
    return float(mean) if float in map(type, values) else mean


def crossed(loaded: Loaded, request: Request) -> Loaded:
    """Give each value the pair of its label and its level of the second factor."""
    first, *_ = loaded.columns
    labels: list[Any] = []
    for column in [first] if request.aggregates else loaded.columns:
        for label, level in zip(loaded.labels or repeat(column.name), loaded.levels_crossed):
            labels.append(None if is_missing(label) or is_missing(level) else (label, level))
    if request.aggregates:
        return loaded._replace(labels=labels)
    return loaded._replace(columns={first: joined(list(loaded.columns.values()))}, labels=labels)
