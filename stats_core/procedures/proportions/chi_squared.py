"""Pearson's χ² tests: of a contingency table, and of goodness of fit."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ...advice import Advice, Note
from ...data.contingency import (
    ONE_OUTCOME,
    TableLike,
    named_entries,
    of_rows,
    read_table,
    without_missing_outcomes,
    without_totals,
)
from ...data.dataset import Dataset
from ...data.validation.containers import items_of
from ...data.validation.numbers import Number, checked_sizes, comparable, to_float
from ...data.validation.options import as_printed, check_flag
from ...distributions.gamma_chi2 import ChiSquared, chi_squared_on
from ...errors import DataError, quoted
from ...plain.counts import pearson
from ...results.base import Result, outcome
from ...results.declaration import PROPORTIONS, omnibus_test
from ...results.formatting import column_format
from ...results.references import PEARSON_1900, YATES_1934, cites
from ...results.rendering import Block, Table
from ...special.counting.discrete import Counts, expected_counts, margins
from ..exact.fisher_rxc import can_count_tables

LEAST_EXPECTED = 5
FEW_EXPECTED = f"An expected count is under {LEAST_EXPECTED}, so p is rough."

_ADVICE = " For an exact p, use binomial_test, on one category against the rest."


@dataclass(frozen=True)
class ChiSquaredResult(Result):
    """The result of `chi_squared_test`, whose statistic is χ².

    It also has the fields of every `Result`.

    Attributes:
        outcomes: The outcomes that occur, which are the columns of the table.
        expected: The expected counts, with a row for each group.
        cramers_v: Cramér's V, the strength of the association, from 0 to 1.
    """

    outcomes: tuple[Any, ...]
    expected: tuple[tuple[float, ...], ...]
    cramers_v: float

    def _body(self) -> list[Block]:
        return [self._figures("χ²", ("Cramér's V", self.cramers_v))]


@omnibus_test("independent", PROPORTIONS)
@cites(PEARSON_1900, YATES_1934)
def chi_squared_test(table: TableLike, *, continuity: bool = True) -> ChiSquaredResult:
    """Test that all groups have the same distribution of outcomes.

    χ² = Σ(o − e)²/e over the observed and expected counts, on (rows − 1)(columns − 1) degrees of
    freedom.

    Args:
        table: A contingency table with a row of counts for each group, or a `Groups` of outcomes.
        continuity: Whether a 2 × 2 table gets Yates's correction. Cramér's V never does.

    Returns:
        A `ChiSquaredResult`.

    >>> result = chi_squared_test({"a": [30, 10], "b": [10, 30]}, continuity=False)
    >>> result.statistic, result.cramers_v
    (20.0, 0.5)
    """
    check_flag("continuity", continuity)
    data, outcomes, counts, *_ = read_table(table).occurring()
    df = (len(counts) - 1) * (len(outcomes) - 1)
    corrected = continuity and df == 1
    test = "Pearson's χ² test" + (", with Yates's correction" if corrected else "")
    statistic = pearson(counts, continuity=corrected)
    distribution, notes = (
        (chi_squared_on(df), sparse_table_notes(counts)) if df else (None, (ONE_OUTCOME,))
    )
    return ChiSquaredResult(
        **outcome(test, data, statistic, distribution, notes, log_pvalue=None if df else 0.0),
        outcomes=outcomes,
        expected=expected_counts(counts),
        cramers_v=cramers_v(counts, None if corrected else statistic),
    )


def cramers_v(table: Counts, statistic: float | None = None) -> float:
    """`statistic` is the uncorrected χ², if that is at hand. No row or column is empty."""
    greatest = sum(map(sum, table)) * (min(len(table), len(table[0])) - 1)
    statistic = pearson(table) if statistic is None else statistic
    return min(1.0, math.sqrt(statistic / greatest)) if greatest else 0.0


def is_sparse(table: Counts) -> bool:
    rows, columns = margins(table)
    return min(rows) * min(columns) < LEAST_EXPECTED * sum(rows)


def sparse_table_notes(table: Counts, exact_serves: bool = True) -> tuple[str, ...]:
    if not is_sparse(table):
        return ()
    if not exact_serves:
        return (FEW_EXPECTED,)
    exact = Advice("fisher_exact_test")
    if len(table) * len(table[0]) > 4 and not can_count_tables(table):
        exact = Advice("fisher_exact_test", on="table", method="permutation")
    return (Note(f"{FEW_EXPECTED} Use ", exact, "."),)


@dataclass(frozen=True)
class GoodnessOfFitResult(Result):
    """The result of `goodness_of_fit`, whose statistic is χ² and whose labels are the categories.

    It also has the fields of every `Result`.

    Attributes:
        observed: The count of each category.
        expected: Its expected count.
    """

    observed: tuple[int, ...]
    expected: tuple[float, ...]

    def _body(self) -> list[Block]:
        expected = map(column_format(self.expected, 1.0), self.expected)
        rows = zip(self.labels, self.observed, expected)
        return [self._figures("χ²"), Table(["category", "observed", "expected"], rows)]


@cites(PEARSON_1900)
def goodness_of_fit(
    counts: Mapping[Any, int] | Iterable[int],
    *,
    expected: Mapping[Any, Number] | Iterable[Number] | None = None,
) -> GoodnessOfFitResult:
    """Test that cases fall into categories in the proportions `expected`, by default equal ones.

    χ² = Σ(o − e)²/e over the observed and expected counts, on categories − 1 degrees of freedom.

    Args:
        counts: A count for each category, as a sequence or a mapping.
        expected: A weight for each category, in any scale, fixed before the counts were seen. Two
            mappings are matched by name.

    Returns:
        A `GoodnessOfFitResult`.

    >>> result = goodness_of_fit({"tall": 70, "short": 30}, expected={"short": 1, "tall": 3})
    >>> result.expected, round(result.statistic, 4)
    ((75.0, 25.0), 1.3333)
    """
    data, weights = read_categories(counts, expected)
    scale = data.n / sum(weights, Fraction(0))
    means = [weight * scale for weight in weights]
    statistic = chi_squared_of_fit(data.sizes, means)
    notes = (FEW_EXPECTED + _ADVICE,) if min(means) < LEAST_EXPECTED else ()
    distribution = ChiSquared(len(means) - 1)
    return GoodnessOfFitResult(
        **outcome("Pearson's χ² test of fit", data, statistic, distribution, notes),
        observed=data.sizes,
        expected=tuple(map(float, means)),
    )


def chi_squared_of_fit(observed: Iterable[Any], expected: Iterable[Fraction]) -> float:
    """Return Σ(o − e)²/e, each term exact."""
    return math.fsum(to_float((o - e) ** 2 / e) for o, e in zip(observed, expected))


def read_categories(counts: Any, expected: Any) -> tuple[Dataset, list[Fraction]]:
    """Return the counts as the sizes of a `Dataset`, and their weights, all positive."""
    cells = of_rows(("counts",), [counts], "If these are outcomes, give collections.Counter(…).")
    cells = without_missing_outcomes(without_totals(cells))
    observed = dict(zip(cells.outcomes or range(len(cells.rows[0])), cells.rows[0]))
    weights = _weights(list(observed), expected)
    notes = cells.notes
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
