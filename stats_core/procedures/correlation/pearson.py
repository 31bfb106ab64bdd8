"""Pearson's correlation, and the least-squares line, which share one t statistic."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from operator import mul
from typing import Any

from ...data.dataset import Dataset
from ...data.matched import MatchedLike
from ...data.rounding import rounding_error
from ...data.validation.options import check_choice, checked_confidence
from ...distributions.normal_t import StudentT, critical_t_for, symmetric_log_p
from ...plain.base import Alternative
from ...plain.correlation import pearson_interval
from ...plain.tails import critical_scores
from ...results.base import Result, outcome
from ...results.estimate import Interval, IntervalOrNone, estimate_columns
from ...results.formatting import alternative_text, number_text
from ...results.references import FISHER_1925, PEARSON_1895, cites
from ...results.rendering import Block, Table
from ...special.arithmetic import ratio, root_of_ratio
from .coefficient import EXACT_FIT, CorrelationResult, CrossProducts, interval_notes, read_variables

_FIT_WITHIN_ROUNDING = (
    "The pairs lie on a line but for rounding, so the size of the statistic and of p reflects only "
    "that rounding."
)


def _fit(data: Dataset) -> tuple[CrossProducts, int, tuple[str, ...]]:
    """Return the sums, the denominator of the values in them, and any note on a perfect fit."""
    data.require_finite(instead="spearman_correlation")
    exact = data.exact()
    sums = CrossProducts(*exact.samples)
    notes: tuple[str, ...] = ()
    if not sums.unexplained:
        notes = (EXACT_FIT,)
    elif data.had_floats:
        of_x, of_y = (max(map(abs, sample)) for sample in exact.samples)
        noise = rounding_error(of_y * sums.xx + of_x * abs(sums.xy))  # of a residual, times xx
        if sums.unexplained * sums.xx <= (data.n * noise) ** 2:
            notes = (_FIT_WITHIN_ROUNDING,)
    return sums, exact.denominator, notes


def _in_floats(data: Dataset) -> float | None:
    """Return r in a quarter of the time of exact sums, unless floats would lose its digits."""
    if not data.is_float:
        return None
    deviations, lengths = [], []
    for sample in data.samples:
        mean = sum(sample) / data.n
        deviations.append([value - mean for value in sample])
        lengths.append(math.hypot(*deviations[-1]))
        if not max(1e-100, 1e-4 * abs(mean) * math.sqrt(data.n)) < lengths[-1] < 1e100:
            return None
    r = math.fsum(map(mul, *deviations)) / (lengths[0] * lengths[1])
    return r if 1e-3 < abs(r) < 0.99 else None


@cites(PEARSON_1895, FISHER_1925)
def pearson_correlation(
    x: MatchedLike,
    y: Iterable[Any] | None = None,
    *,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
) -> CorrelationResult:
    """Test that two variables have no linear correlation, and estimate Pearson's r.

    For normal data, t = r√((n − 2)/(1 − r²)) has n − 2 degrees of freedom. The confidence interval
    is Fisher's, tanh(atanh r ± z/√(n − 3)).

    Args:
        x, y: Two paired samples. Or x alone, as a `Matched` or a mapping of two. An incomplete pair
            is dropped with a note.
        alternative: "two-sided", or "greater" or "less" for a positive or negative correlation.
        confidence: The level of the confidence interval, or None to skip it.

    Returns:
        A `CorrelationResult`.

    >>> result = pearson_correlation([1, 2, 3, 4, 5], [2, 1, 4, 3, 5])
    >>> result.coefficient, round(result.pvalue, 4)
    (0.8, 0.1041)
    """
    check_choice("alternative", alternative, Alternative)
    confidence = checked_confidence(confidence)
    data = read_variables(x, y)
    distribution = StudentT(data.n - 2)
    notes: tuple[str, ...] = ()
    if (r := _in_floats(data)) is not None:
        t = r * math.sqrt((data.n - 2) / ((1 - r) * (1 + r)))
    else:
        sums, _, notes = _fit(data)
        r, t = sums.r, sums.t
    log_p = symmetric_log_p(distribution, t, alternative)
    interval = None
    if confidence is not None:
        ends = pearson_interval(r, data.n, critical_scores(confidence, alternative))
        interval = Interval(*ends, confidence)
    notes += interval_notes(interval, math.exp(log_p))
    return CorrelationResult(
        **outcome("Pearson's correlation", data, t, distribution, notes, log_pvalue=log_p),
        coefficient=r,
        interval=interval,
        method="t",
        alternative=alternative,
    )


@dataclass(frozen=True)
class RegressionResult(Result):
    """The result of `linear_regression`. Its statistic is the t of the slope.

    It also has the fields of every `Result`.

    Attributes:
        slope: By how much y rises with each unit of x.
        intercept: The line's y at x = 0.
        standard_error: The standard error of the slope.
        intercept_standard_error: That of the intercept.
        interval: The confidence interval of the slope, or None if it was skipped.
        r_squared: The proportion of the variation in y that the line accounts for.
        alternative: The alternative hypothesis.
    """

    slope: float
    intercept: float
    standard_error: float
    intercept_standard_error: float
    interval: IntervalOrNone
    r_squared: float
    alternative: Alternative

    def _body(self) -> list[Block]:
        header, (cells,) = estimate_columns("estimate", [(self.slope, self.interval)])
        blanks = [""] * (len(header) - 1)
        rows = [
            ["slope", *cells, number_text(self.standard_error, 3)],
            [
                "intercept",
                number_text(self.intercept),
                *blanks,
                number_text(self.intercept_standard_error, 3),
            ],
        ]
        return [
            Table([f"{self.labels[1]} on {self.labels[0]}", *header, "standard error"], rows),
            self._figures("t", ("R²", self.r_squared)),
            alternative_text("the slope", self.alternative, 0),
        ]


@cites(FISHER_1925)
def linear_regression(
    x: MatchedLike,
    y: Iterable[Any] | None = None,
    *,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
) -> RegressionResult:
    """Fit the line y = intercept + slope·x by least squares, and test that its slope is 0.

    For normal errors of one variance, the slope over its standard error is t on n − 2 degrees of
    freedom. It is the t of `pearson_correlation`.

    Args:
        x, y: The predictor and the outcome, paired. Or x alone, as a `Matched` or a mapping of the
            two in that order. An incomplete pair is dropped with a note.
        alternative: "two-sided", or "greater" or "less" for a positive or negative slope.
        confidence: The level of the slope's confidence interval, or None to skip it.

    Returns:
        A `RegressionResult`.

    >>> line = linear_regression([1, 2, 3, 4, 5], [2, 1, 4, 3, 5])
    >>> line.slope, line.intercept, line.r_squared
    (0.8, 0.6, 0.64)
    """
    check_choice("alternative", alternative, Alternative)
    confidence = checked_confidence(confidence)
    data = read_variables(x, y)
    sums, denominator, notes = _fit(data)
    n, df = data.n, data.n - 2
    slope = ratio(sums.xy, sums.xx)
    error = root_of_ratio(sums.unexplained, df * sums.xx**2)
    sum_of_x_squared = sums.xx + sums.sum_x**2  # times n
    interval = None
    if confidence is not None:
        margin = error * critical_t_for(df, confidence, alternative)
        is_lost = math.isinf(margin)  # to overflow
        interval = Interval(
            -math.inf if alternative == "less" or is_lost else slope - margin,
            math.inf if alternative == "greater" or is_lost else slope + margin,
            confidence,
        )
    t, distribution = sums.t, StudentT(df)
    log_p = symmetric_log_p(distribution, t, alternative)
    return RegressionResult(
        **outcome("Linear regression", data, t, distribution, notes, log_pvalue=log_p),
        slope=slope,
        intercept=ratio(sums.sum_y * sums.xx - sums.xy * sums.sum_x, n * sums.xx * denominator),
        standard_error=error,
        intercept_standard_error=root_of_ratio(
            sums.unexplained * sum_of_x_squared, df * (n * sums.xx * denominator) ** 2
        ),
        interval=interval,
        r_squared=ratio(sums.xy**2, sums.xx * sums.yy),
        alternative=alternative,
    )
