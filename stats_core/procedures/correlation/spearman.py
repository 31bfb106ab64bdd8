"""Spearman's rank correlation."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Literal

from ...data.matched import MatchedLike
from ...data.validation.options import check_choice, checked_confidence
from ...distributions.normal_t import StudentT, symmetric_log_p
from ...plain.base import Alternative
from ...plain.correlation import MOST_EXACT_WITH_TIES, doubled_ranks, spearman_interval
from ...plain.tails import critical_scores
from ...results.base import outcome
from ...results.estimate import Interval
from ...results.pvalue import from_log
from ...results.references import BONETT_WRIGHT_2000, SPEARMAN_1904, cites
from ..exact.spearman import exact_spearman_pvalue
from .coefficient import (
    CorrelationResult,
    CrossProducts,
    approximation_notes,
    interval_notes,
    read_variables,
)

SpearmanMethod = Literal["auto", "t", "exact"]


@cites(SPEARMAN_1904, BONETT_WRIGHT_2000)
def spearman_correlation(
    x: MatchedLike,
    y: Iterable[Any] | None = None,
    *,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
    method: SpearmanMethod = "auto",
) -> CorrelationResult:
    """Test that two variables are independent, against one rising or falling with the other.

    Spearman's ρ is Pearson's r of the midranks, and has the same t. The confidence interval is
    tanh(atanh ρ ± z·se), with se² = (1 + ρ²/2)/(n − 3). Where ρ is ±1, the inner end is that of
    the nearest ρ that the ranks allow.

    Args:
        x, y: Two paired samples. Or x alone, as a `Matched` or a mapping of two. An incomplete pair
            is dropped with a note.
        alternative: "two-sided", or "greater" or "less" for a positive or negative correlation.
        confidence: The level of the confidence interval, or None to skip it.
        method: "exact" counts the permutations whose ρ is as far from 0, with any ties. "t" takes
            the t distribution. "auto" is exact for up to 9 pairs.

    Returns:
        A `CorrelationResult`.

    >>> result = spearman_correlation([1, 2, 3, 4, 5], [20, 10, 80, 40, 500])
    >>> result.coefficient, round(result.pvalue, 4)
    (0.8, 0.1333)
    """
    check_choice("alternative", alternative, Alternative)
    check_choice("method", method, SpearmanMethod)
    confidence = checked_confidence(confidence)
    data = read_variables(x, y)
    (x_ranks, x_blocks), (y_ranks, y_blocks) = map(doubled_ranks, data.samples)
    sums = CrossProducts(x_ranks, y_ranks)
    rho, t, distribution = sums.r, sums.t, None
    if method == "auto":
        method = "exact" if data.n <= MOST_EXACT_WITH_TIES else "t"
    if method == "exact":
        p = exact_spearman_pvalue(x_ranks, y_ranks, alternative)
    else:
        distribution = StudentT(data.n - 2)
        log_p = symmetric_log_p(distribution, t, alternative)
        p = from_log(log_p, approximation_notes(log_p, x_blocks, y_blocks))
    interval = None
    if confidence is not None:
        ends = spearman_interval(rho, x_blocks, critical_scores(confidence, alternative))
        interval = Interval(*ends, confidence)
    notes = p.notes + interval_notes(interval, p.value)
    test = f"Spearman's rank correlation ({method})"
    return CorrelationResult(
        **outcome(test, data, t, distribution, notes, log_pvalue=p.log, pvalue=p.value),
        coefficient=rho,
        interval=interval,
        method=method,
        alternative=alternative,
    )
