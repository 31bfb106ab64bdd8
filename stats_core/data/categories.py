"""One row of counts, beside the weight that each category is expected to have."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

from ..errors import DataError, quoted
from ..validation.containers import items_of
from ..validation.numbers import checked_sizes, comparable
from ..validation.options import as_printed
from .contingency import named_entries, of_rows, without_missing_outcomes, without_totals
from .dataset import Dataset


def read_categories(counts: Any, expected: Any) -> tuple[Dataset, list[Fraction]]:
    """Return the counts as the sizes of a `Dataset`, and their weights, all positive."""
    cells = of_rows(("counts",), [counts], "If these are outcomes, give collections.Counter(…).")
    cells = without_missing_outcomes(without_totals(cells))
    observed = dict(zip(cells.outcomes or range(len(cells.rows[0])), cells.rows[0]))
    weights, notes = _weights(list(observed), expected), cells.notes
    if cells.outcomes and named_entries(expected) is None and len(set(weights.values())) > 1:
        notes += (f"The weights were taken in the order {quoted(list(observed))}.",)
    for name, count in observed.items():
        if count and not weights.get(name):
            raise DataError(
                f"Category {quoted(name)} occurs, but expected gives it no weight. Give it a "
                "positive one, or leave it out."
            )
    labels = tuple(name for name in {**observed, **weights} if weights.get(name))
    notes += tuple(
        f"Left out category {quoted(name)}, which is neither seen nor expected."
        for name in observed
        if not weights.get(name)
    )
    sizes = checked_sizes(observed.get(name, 0) for name in labels)
    if len(sizes) < 2 or not any(sizes):
        raise DataError(
            "The test needs two or more categories, and a case in one of them. Give a count for "
            "every category that is possible, 0 included."
        )
    return Dataset(labels, sizes, (), notes=notes), [weights[name] for name in labels]


def _weights(names: list[Any], expected: Any) -> dict[Any, Fraction]:
    given = dict.fromkeys(names, 1) if expected is None else named_entries(expected)
    if given is None:
        listed = items_of(expected, "expected")
        if len(listed) != len(names):
            raise DataError(
                f"There are {len(names)} counts and {len(listed)} weights. Give one for each count."
            )
        given = dict(zip(names, listed))
    return {name: _weight(name, weight) for name, weight in given.items()}


def _weight(name: Any, given: Any) -> Fraction:
    weight = comparable(given)
    if weight is None or not 0 <= weight < math.inf:
        raise DataError(
            f"Category {quoted(name)}: the weight is {quoted(given)}. Give a number, 0 or more."
        )
    return as_printed(weight)
