"""The tests on counts. Those of Pearson take fractional ones too."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from ..._pickles import pickled_by_name
from ...advice import Note
from ...data.validation.containers import is_collection
from ...data.validation.foreign import frame_columns
from ...data.validation.numbers import checked_count, to_float
from ...data.validation.options import check_choice
from ...errors import DataError, StatsError, quoted
from ...plain.base import Alternative
from ...plain.counts import pearson
from ...procedures.proportions.binomial import (
    binomial_test,
    clopper_pearson_interval,
    wilson_interval,
)
from ...procedures.proportions.chi_squared import chi_squared_of_fit
from ...procedures.proportions.fisher_exact import fisher_exact_test
from ...special.counting.discrete import expected_counts, margins
from .arguments import (
    NanPolicy,
    are_finite,
    cannot,
    flag_of,
    level_of,
    samples_of,
    side_of,
    values_of,
)
from .arrays import Array, answers_in_kind
from .distributions import chi2
from .results import UNDEFINED, ConfidenceInterval, SignificanceResult

IntervalMethod = Literal["exact", "wilson", "wilsoncc"]
_SUMS_AGREE = 2.0**-26


@pickled_by_name
@dataclass
class BinomTestResult:
    k: int
    n: int
    alternative: Alternative
    statistic: float
    pvalue: float

    @property
    def proportion_estimate(self) -> float:
        return self.statistic

    @answers_in_kind
    def proportion_ci(
        self, confidence_level: float = 0.95, method: IntervalMethod = "exact"
    ) -> ConfidenceInterval:
        check_choice("method", method, IntervalMethod)
        level = level_of(confidence_level)
        if method == "exact":
            return ConfidenceInterval(
                *clopper_pearson_interval(self.k, self.n, level, self.alternative)
            )
        half = 0.5 if method == "wilsoncc" else 0
        low, _ = wilson_interval(max(self.k - half, 0), self.n, level, self.alternative)
        _, high = wilson_interval(min(self.k + half, self.n), self.n, level, self.alternative)
        return ConfidenceInterval(low, high)


@pickled_by_name
class Chi2ContingencyResult(NamedTuple):
    statistic: float
    pvalue: float
    dof: int
    expected_freq: Array


@answers_in_kind
def binomtest(
    k: int, n: int, p: float = 0.5, alternative: Alternative = "two-sided"
) -> BinomTestResult:
    """`binomial_test`."""
    result = binomial_test(k, n, p=p, alternative=side_of(alternative), confidence=None)
    return BinomTestResult(int(k), int(n), result.alternative, result.proportion, result.pvalue)


@answers_in_kind
def chisquare(
    f_obs: Any,
    f_exp: Any = None,
    ddof: Any = 0,
    axis: int | None = 0,
    *,
    sum_check: bool = True,
    nan_policy: NanPolicy = "propagate",
    keepdims: bool = False,
) -> SignificanceResult:
    """`goodness_of_fit`, but `f_exp` holds counts and is not scaled."""
    given = [f_obs] if f_exp is None else [f_obs, f_exp]
    rows = samples_of(*given, axis=axis, nan_policy=nan_policy, keepdims=keepdims, paired=True)
    if not are_finite(rows):
        return UNDEFINED
    observed, *more = (list(map(Fraction, row)) for row in _not_negative(rows))
    total = sum(observed, Fraction(0))
    expected = more[0] if more else [total / len(observed)] * len(observed)
    if flag_of(sum_check, "sum_check") and not math.isclose(
        total, sum(expected), rel_tol=_SUMS_AGREE
    ):
        raise DataError(
            f"The observed counts sum to {to_float(total):g} and the expected to "
            f"{to_float(sum(expected)):g}. Scale f_exp, or use stats_core.goodness_of_fit."
        )
    impossible = [o for o, e in zip(observed, expected) if not e]
    if impossible:
        statistic = math.inf if all(impossible) else math.nan
    else:
        statistic = chi_squared_of_fit(observed, expected)
    fitted = Array(ddof) if is_collection(ddof) else ddof
    return SignificanceResult(statistic, chi2.sf(statistic, len(observed) - 1 - fitted))


@answers_in_kind
def chi2_contingency(
    observed: Any,
    correction: bool = True,
    lambda_: float | str | None = None,
    *,
    method: None = None,
) -> Chi2ContingencyResult:
    """`chi_squared_test`."""
    check_lambda(lambda_, "chi_squared_test")
    if method is not None:
        raise cannot(f"method={quoted(method)}", "Use stats_core.fisher_exact_test")
    rows, is_flat = _table(observed)
    table: list[list[Any]] = [[v if type(v) is int else float(v) for v in row] for row in rows]
    down, across = margins(table)
    dof = (len(table) - 1) * (len(table[0]) - 1)
    if not 0 < sum(down) < math.inf:
        statistic = math.nan
        expected = Array(table) * math.nan
    elif not all([*down, *across]):
        raise DataError(
            "A row or column holds only zeros. Remove it, or use stats_core.chi_squared_test."
        )
    else:
        statistic = pearson(table, flag_of(correction, "correction") and dof == 1)
        expected = Array(expected_counts(table))
    statistic, pvalue = (statistic, chi2.sf(statistic, dof)) if dof else (0.0, 1.0)
    return Chi2ContingencyResult(statistic, pvalue, dof, expected[0] if is_flat else expected)


@answers_in_kind
def fisher_exact(
    table: Any, alternative: Alternative | None = None, *, method: None = None
) -> SignificanceResult:
    """`fisher_exact_test`. The statistic is the odds ratio, or beyond 2 × 2 a probability."""
    if method is not None:
        raise cannot(
            f"method={quoted(method)}",
            'Use stats_core.fisher_exact_test(table, method="permutation")',
        )
    rows, is_flat = _table(table)
    counts = [[checked_count(cell, "The table") for cell in row] for row in rows]
    is_fourfold = len(counts) == len(counts[0]) == 2
    if is_flat or not (is_fourfold or alternative is None):
        raise StatsError("The table must have two dimensions, and be 2 × 2 to take an alternative.")
    side = side_of("two-sided" if alternative is None else alternative)
    if min(sum(map(bool, totals)) for totals in margins(counts)) < 2:
        return SignificanceResult(math.nan if is_fourfold else 1.0, 1.0)
    result = fisher_exact_test(
        [dict(enumerate(row)) for row in counts],
        alternative=side,
        success=0 if is_fourfold else None,
    )
    return SignificanceResult(
        result.odds_ratio or 0.0 if is_fourfold else result.statistic, result.pvalue
    )


def check_lambda(lambda_: object, instead: str) -> None:
    if lambda_ not in (None, 1, "pearson"):
        raise cannot(
            f"lambda_={quoted(lambda_)}",
            Note("Leave it out for Pearson's χ², which is stats_core.", instead),
        )


def _table(table: Any) -> tuple[list[list[Any]], bool]:
    """Return the rows, and whether the table was only one flat row."""
    columns = frame_columns(table)
    entries = list(zip(*(values_of(column) for _, column in columns)) if columns else table)
    is_flat = not any(map(is_collection, entries))
    rows = list(map(values_of, [entries] if is_flat else entries))
    if len(set(map(len, rows))) > 1 or not rows[0]:
        raise DataError("The rows of a table must be equally long, and not empty.")
    return _not_negative(rows), is_flat


def _not_negative(rows: list[list[Any]]) -> list[list[Any]]:
    if any(count < 0 for row in rows for count in row):
        raise DataError("A count is negative. Give counts of 0 or more.")
    return rows
