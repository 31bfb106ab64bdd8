"""From a table with a row for each group and a column of counts for each outcome to a `Dataset`."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from ..data.dataset import Dataset
from ..data.groups import read_counts
from ..errors import DataError, StatsError, quoted
from ..validation.numbers import checked_count, is_missing, to_float
from .cells import key_of, keys_of, text_of
from .labels import check_labels
from .layout import Layout
from .loading import Loaded
from .request import AS_IS, Question, Request, asking
from .rules.evidence import TOTALS, words_in
from .values import Numbers

_ALL_CASES = TOTALS | {"n", "all", "trials", "visitors", "visits", "users", "cases", "size"}


def counted(loaded: Loaded, layout: Layout, request: Request, notes: list[str]) -> Dataset:
    """The outcomes become levels. Of two, yes has the score 1 and no has 0."""
    labels, outcomes = loaded.labels or [], [text_of(column.name) for column in loaded.columns]
    check_labels(labels, "The table", True, request, notes)
    if any(map(is_missing, labels)) or len(set(labels)) < len(labels):
        raise DataError("With --counts each row is one group, and needs a label of its own.")
    if len(keys_of(outcomes)) < max(2, len(outcomes)):
        raise DataError(
            "With --counts each outcome needs a column with a name of its own, two or more."
        )
    columns = [_counts(*own, labels) for own in zip(outcomes, loaded.columns.values())]
    _refuse_totals(outcomes, columns, request)
    table = {label: dict(zip(outcomes, row)) for label, row in zip(labels, zip(*columns))}
    return read_counts(table, _scores(outcomes, request, notes))


def _counts(outcome: str, numbers: Numbers, labels: Sequence[Any]) -> list[int]:
    def exact(value: Any) -> Any:
        if type(value) is not int or not numbers.decimals:
            return value
        share = Fraction(value, 10**numbers.decimals)
        return share if share.denominator == 1 else to_float(share)

    return [
        checked_count(exact(value), f"Row {quoted(label)}, column {quoted(outcome)}")
        for label, value in zip(labels, numbers.values)
    ]


def _refuse_totals(outcomes: list[str], columns: list[list[int]], request: Request) -> None:
    """A count of yes beside the number of all cases is common, and is no pair of outcomes."""
    for name, column in zip(outcomes, columns):
        largest = column == list(map(max, *columns))
        if largest and words_in(name) & _ALL_CASES and not request.as_is:
            problem = (
                f"Column {quoted(name)} may count all cases, and --counts needs each outcome's own "
                "count. If so, subtract the others from it."
            )
            raise asking(Question, problem, [AS_IS._replace(meaning="it is an outcome")])


def _scores(outcomes: list[str], request: Request, notes: list[str]) -> dict[Any, int]:
    by_key = {key_of(name): name for name in outcomes}
    if request.levels is not None:
        if unknown := [name for key, name in by_key.items() if key not in keys_of(request.levels)]:
            raise DataError(f"Column {quoted(unknown[0])} is not in --levels. Add it there.")
        return {by_key.get(key_of(own), own): i for i, own in enumerate(request.levels, 1)}
    if len(outcomes) > 2 and request.success is None:
        return {name: i for i, name in enumerate(outcomes, 1)}
    yes = outcomes[0] if request.success is None else by_key.get(key_of(request.success))
    if yes is None or len(outcomes) > 2:
        raise StatsError(
            f"With --counts, --success names one of two columns. These are {quoted(outcomes)}."
        )
    if request.success is None:
        notes.append(f"Took {quoted(yes)} as yes, since it comes first. To choose, give --success.")
    return {name: int(name == yes) for name in sorted(outcomes, key=yes.__eq__)}
