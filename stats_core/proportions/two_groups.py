"""The score test on two independent proportions."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from ..data.binary import BinaryCounts, binary_counts
from ..data.contingency import ONE_OUTCOME, TableLike, read_table
from ..distributions.normal_t import NORMAL, critical_scores, symmetric_log_p
from ..errors import DataError, StatsError, quoted
from ..results.declaration import PROPORTIONS, omnibus_test
from ..results.estimates import Interval
from ..results.proportions import ProportionsResult
from ..results.result import outcome
from ..validation.numbers import Number
from ..validation.options import (
    Alternative,
    as_printed,
    check_choice,
    checked_confidence,
    checked_mu,
)
from .cautions import sparse_table_notes
from .scores import TwoProportions


@omnibus_test("independent", PROPORTIONS)
def proportions_test(
    table: TableLike,
    *,
    mu: Number = 0,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
    success: Any = None,
) -> ProportionsResult:
    """Test that the first group's proportion of yes, less the second's, is `mu`.

    z = (p̂₁ − p̂₂ − μ) / √(p̃₁q̃₁/n₁ + p̃₂q̃₂/n₂), where p̃ is likeliest under that hypothesis. The
    interval holds every μ that the test would not reject, so the two always agree.

    >>> result = proportions_test({"new": [30, 10], "old": [10, 30]})
    >>> result.difference, round(result.statistic**2, 9), round(result.interval.low, 4)
    (0.5, 20.0, 0.2903)

    Mee (1984), Biometrics 40; Farrington and Manning (1990), Statistics in Medicine 9.
    """
    check_choice("alternative", alternative, Alternative)
    delta, confidence = as_printed(checked_mu(mu)), checked_confidence(confidence)
    if not -1 < delta < 1:
        raise StatsError(f"mu must lie between −1 and 1, such as −0.05; got {quoted(mu)}.")
    counts = binary_counts(read_table(table, success), success)
    if len(counts.yes) != 2:
        raise DataError(
            f"This test compares two groups, and there are {len(counts.yes)}: "
            f"{quoted(counts.data.labels)}. Use chi_squared_test or pairwise_proportions."
        )
    return score_test(counts, delta, alternative, confidence)


def score_test(
    counts: BinaryCounts,
    delta: Fraction,
    alternative: Alternative,
    confidence: float | None,
    family: int = 1,
) -> ProportionsResult:
    (x1, x2), (n1, n2) = counts.yes, counts.data.sizes
    pair = TwoProportions(x1, n1, x2, n2)
    z = pair.score(delta)
    log_p = symmetric_log_p(NORMAL, z, alternative)
    notes = sparse_table_notes(counts.rows, exact_serves=not delta)
    if not delta and x1 + x2 in (0, n1 + n2):
        log_p, notes = 0.0, (ONE_OUTCOME,)
    interval = None
    if confidence:
        low, high = map(pair.end, critical_scores(confidence, alternative, family))
        interval = Interval(low, high, confidence)
    test = "Score test of two proportions"
    return ProportionsResult(
        **outcome(test, counts.data, z, NORMAL, notes, log_pvalue=log_p),
        success=counts.success,
        proportions=(x1 / n1, x2 / n2),
        difference=float(pair.difference),
        interval=interval,
        alternative=alternative,
        mu=float(delta),
    )
