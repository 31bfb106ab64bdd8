"""The score test on two independent proportions."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ...advice import Advice, Note
from ...data.binary import BinaryCounts, binary_counts
from ...data.contingency import ONE_OUTCOME, TableLike, read_table
from ...data.validation.numbers import Number
from ...data.validation.options import as_printed, check_choice, checked_confidence, checked_mu
from ...distributions.normal_t import NORMAL, simultaneous_scores, symmetric_log_p
from ...errors import DataError, StatsError, quoted
from ...plain.base import Alternative
from ...plain.counts import TwoProportions, least_reaching
from ...results.base import Result, outcome
from ...results.declaration import PROPORTIONS, omnibus_test
from ...results.estimate import Difference, Interval, IntervalOrNone, estimate_columns
from ...results.formatting import SIDES, direction_text, number_text
from ...results.references import FARRINGTON_MANNING_1990, MEE_1984, cites
from ...results.rendering import Block, Table
from .chi_squared import sparse_table_notes


@dataclass(frozen=True)
class TwoProportionsResult(Result):
    success: str
    proportions: tuple[float, ...]
    difference: float
    interval: IntervalOrNone
    alternative: Alternative

    def _difference_estimate(self) -> Difference:
        return Difference(self.difference, self.interval)

    def _about(self, mu: float) -> list[Block]:
        header, (cells,) = estimate_columns("difference", [(self.difference, self.interval)])
        direction = direction_text(*self.labels)
        side = SIDES[self.alternative]
        return [
            *proportion_blocks(self.success, self.labels, self.proportions),
            Table(["groups", *header], [[direction, *cells]]),
            *self._in_a_report(),
            f"Alternative: {direction} lies {side} {number_text(mu, 15)}.",
        ]


@dataclass(frozen=True)
class ProportionsResult(TwoProportionsResult):
    """The result of `proportions_test`, whose statistic is z.

    It also has the fields of every `Result`.

    Attributes:
        success: The outcome that counted as success, as text.
        proportions: Each group's proportion of successes.
        difference: The first proportion minus the second.
        interval: The confidence interval of the difference, or None if it was skipped.
        alternative: The alternative hypothesis.
        mu: The difference under the null hypothesis.
    """

    mu: float

    _short_name = "score test"

    def _reversed_statistic(self, n1: int, n2: int) -> float:
        return 0.0 - self.statistic

    def _in_a_report(self) -> list[Block]:
        return [self._figures("z")]

    def _body(self) -> list[Block]:
        return self._about(self.mu)


@omnibus_test("independent", PROPORTIONS)
@cites(MEE_1984, FARRINGTON_MANNING_1990)
def proportions_test(
    table: TableLike,
    *,
    mu: Number = 0,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
    success: Any = None,
) -> ProportionsResult:
    """Test that the first group's proportion of successes, less the second's, is `mu`.

    z = (p̂₁ − p̂₂ − μ) / √(p̃₁q̃₁/n₁ + p̃₂q̃₂/n₂), where p̃ is likeliest under that hypothesis. The
    confidence interval holds every μ that the test would not reject, so the two always agree.

    Group i has nᵢ cases, of which the proportion p̂ᵢ succeed, and q̃ = 1 − p̃.

    Args:
        table: A contingency table with a row of counts for each group, or a `Groups` of outcomes.
        mu: The difference μ of the proportions under the null hypothesis.
        alternative: "two-sided", or "greater" or "less" to test that the difference is above or
            below `mu`.
        confidence: The level of the confidence interval, or None to skip it.
        success: The outcome that counts as success. By default it is the higher of two numbers,
            booleans or levels, or else the first.

    Returns:
        A `ProportionsResult`.

    >>> result = proportions_test({"new": [30, 10], "old": [10, 30]})
    >>> result.difference, round(result.statistic**2, 9), round(result.interval.low, 4)
    (0.5, 20.0, 0.2903)
    """
    check_choice("alternative", alternative, Alternative)
    delta = as_printed(checked_mu(mu))
    confidence = checked_confidence(confidence)
    if not -1 < delta < 1:
        raise StatsError(f"mu must lie between −1 and 1, such as −0.05; got {quoted(mu)}.")
    counts = binary_counts(read_table(table, success), success)
    if len(counts.successes) != 2:
        raise DataError(
            Note(
                f"This test compares two groups, and there are {len(counts.successes)}: "
                f"{quoted(counts.data.labels)}. Use ",
                Advice("chi_squared_test", "pairwise_proportions"),
                ".",
            )
        )
    return score_test(counts, delta, alternative, confidence)


def score_test(
    counts: BinaryCounts,
    delta: Fraction,
    alternative: Alternative,
    confidence: float | None,
    family: int = 1,
) -> ProportionsResult:
    (x1, x2), (n1, n2) = counts.successes, counts.data.sizes
    pair = TwoProportions(x1, n1, x2, n2)
    z = _score(pair, delta)
    log_p = symmetric_log_p(NORMAL, z, alternative)
    notes = sparse_table_notes(counts.rows, exact_serves=not delta)
    if not delta and x1 + x2 in (0, n1 + n2):
        log_p, notes = 0.0, (ONE_OUTCOME,)
    interval = None
    if confidence:
        low, high = map(pair.end, simultaneous_scores(confidence, alternative, family))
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


def success_text(success: str) -> str:
    return f"Counted as success: {success}"


def proportion_blocks(
    success: str, labels: tuple[Any, ...], proportions: tuple[float, ...]
) -> list[Block]:
    cells = [number_text(proportion, 4) for proportion in proportions]
    return [success_text(success), Table(["group", "proportion"], zip(labels, cells))]


def _score(pair: TwoProportions, delta: Fraction) -> float:
    """Return z(δ), for −1 < δ < 1."""
    if not delta:
        return pair.pooled_z()
    excess = float(pair.difference - delta)
    if excess < 0:
        return -_score(pair.swapped(), -delta)
    return math.sqrt(excess) * math.sqrt(least_reaching(excess, pair.excess))
