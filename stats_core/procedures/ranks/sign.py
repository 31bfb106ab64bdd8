"""The sign test, and the confidence interval for a median that goes with it."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ...data.dataset import Dataset
from ...data.matched import MatchedLike, read_pair_or_sample
from ...data.paired import Paired
from ...data.quantiles import Ordered, ordered_groups
from ...data.validation.numbers import Number, to_float
from ...data.validation.options import (
    as_printed,
    check_choice,
    checked_confidence,
    checked_mu,
    number_of_tails,
)
from ...plain.base import Alternative, complement
from ...results.base import NO_VARIATION, Result, outcome
from ...results.declaration import MEDIANS, omnibus_test
from ...results.estimate import Difference, Interval, IntervalOrNone, estimate_columns
from ...results.formatting import direction_text
from ...results.references import DIXON_MOOD_1946, cites
from ...results.rendering import Block, Table
from ...special.arithmetic import ratio
from ...special.counting.discrete import (
    MOST_SUMMED,
    binomial_counts,
    fair_tail,
    order_statistic_depth,
    sign_pvalue,
)
from .hodges_lehmann import unbounded
from .signed_rank import alternative_sentence, zero_notes


@dataclass(frozen=True)
class SignTestResult(Result):
    """The result of `sign_test`, whose statistic is `above`.

    It also has the fields of every `Result`.

    Attributes:
        above, below: How many differences lie above `mu`, and below it.
        median: The median of all differences.
        interval: The confidence interval of the median, or None if it was skipped.
        mu: The median under the null hypothesis.
        alternative: The alternative hypothesis.
    """

    above: int
    below: int
    median: float
    interval: IntervalOrNone
    mu: float
    alternative: Alternative

    _symbol = "number above"

    def _reversed_statistic(self, n1: int, n2: int) -> float:
        return float(self.below)

    def _effect(self, data: Dataset) -> tuple[str, float]:
        return "cohens_g", ratio(self.above - self.below, 2 * (self.above + self.below))

    def _difference_estimate(self) -> Difference:
        return Difference(self.median, self.interval, "median")

    def _body(self) -> list[Block]:
        header, (cells,) = estimate_columns("median", [(self.median, self.interval)])
        return [
            Table(["groups", *header], [[direction_text(*self.labels), *cells]]),
            self._figures("above", ("below", self.below), digits=15),
            alternative_sentence(self.labels, self.alternative, self.mu),
        ]


@omnibus_test("matched", MEDIANS)
@cites(DIXON_MOOD_1946)
def sign_test(
    x: MatchedLike,
    y: Iterable[Any] | None = None,
    *,
    mu: Number = 0,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
) -> SignTestResult:
    """Test that a difference x − y, or a value of one sample, lies above `mu` as often as below.

    The count above μ is binomial with p = ½, among those not equal to μ. The confidence interval is
    for the median of all differences, zeros included, so with many zeros it can hold μ though p is
    small.

    Args:
        x, y: One sample, two paired samples, or a `Matched` of two conditions.
        mu: The median μ under the null hypothesis.
        alternative: "two-sided", or "greater" or "less" to test that the median is above or below
            `mu`.
        confidence: The level of the confidence interval, or None to skip it.

    Returns:
        A `SignTestResult`.

    >>> result = sign_test([5, 7, 8, 9, 12, 15], mu=4)
    >>> result.pvalue, result.median, result.interval.low
    (0.03125, 8.5, 5.0)
    """
    check_choice("alternative", alternative, Alternative)
    mu = checked_mu(mu)
    confidence = checked_confidence(confidence)
    data = read_pair_or_sample(x, y)
    paired = Paired(data)
    beyond = paired.beyond(mu)
    above, below = sum([d > 0 for d in beyond]), sum([d < 0 for d in beyond])
    p = sign_pvalue(above, below, alternative)
    (ordered,) = ordered_groups(paired.as_sample(paired.beyond(0) if mu else beyond))
    interval, notes = _interval(ordered, confidence, alternative) if confidence else (None, ())
    notes = (zero_notes(data.n, above + below) if above + below else (NO_VARIATION,)) + notes
    return SignTestResult(
        **outcome("Sign test", data, float(above), None, notes, log_pvalue=p.log, pvalue=p.value),
        above=above,
        below=below,
        median=ordered.quartile(2),
        interval=interval,
        mu=to_float(mu),
        alternative=alternative,
    )


def _interval(
    ordered: Ordered, confidence: float, alternative: Alternative
) -> tuple[Interval, tuple[str, ...]]:
    n = ordered.n
    sides = number_of_tails(alternative)
    c = _depth(n, confidence, sides)
    if not c:
        return unbounded(confidence)
    low = -math.inf if alternative == "less" else to_float(ordered.at(c - 1), ordered.denominator)
    high = (
        math.inf if alternative == "greater" else to_float(ordered.at(n - c), ordered.denominator)
    )
    return Interval(low, high, max(1 - sides * fair_tail(c - 1, n).value, confidence)), ()


def _depth(n: int, confidence: float, sides: int) -> int:
    """Return the greatest c with P(X < c) ≤ α/sides."""
    if n <= MOST_SUMMED:
        top, bottom = as_printed(confidence).as_integer_ratio()
        return bisect_right(binomial_counts(n), (bottom - top) * 2**n // (sides * bottom))
    return order_statistic_depth(n, 0.5, complement(confidence) / sides)
