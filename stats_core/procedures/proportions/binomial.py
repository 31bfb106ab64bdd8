"""The binomial test, and two intervals for a proportion."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from ...data.dataset import Dataset
from ...data.validation.numbers import Number, checked_count, checked_sizes
from ...data.validation.options import (
    as_printed,
    check_choice,
    checked_confidence,
    checked_probability,
)
from ...distributions.f_beta import Beta
from ...errors import DataError
from ...plain.base import Alternative, tail_of
from ...plain.estimates import wilson_end
from ...plain.tails import critical_scores
from ...results.base import Result, outcome
from ...results.estimate import Interval, IntervalOrNone, estimate_columns
from ...results.formatting import SIDES, number_text
from ...results.pvalue import CERTAIN, PValue
from ...results.references import CLOPPER_PEARSON_1934, WILSON_1927, cites
from ...results.rendering import Block, Table
from ...special.counting.discrete import MOST_SUMMED, sign_pvalue
from ..exact.binomial import Binomial

IntervalMethod = Literal["clopper-pearson", "wilson"]

_MIRRORED: dict[Alternative, Alternative] = {"less": "greater", "greater": "less"}


@dataclass(frozen=True)
class BinomialResult(Result):
    """The result of `binomial_test`, whose statistic is the number of successes.

    It also has the fields of every `Result`.

    Attributes:
        proportion: The proportion of trials that succeeded.
        interval: The confidence interval of the proportion, or None if it was skipped.
        p: The probability of success under the null hypothesis.
        alternative: The alternative hypothesis.
    """

    proportion: float
    interval: IntervalOrNone
    p: float
    alternative: Alternative

    _symbol = "successes"

    def _body(self) -> list[Block]:
        estimate = estimate_columns("proportion", [(self.proportion, self.interval)])
        side = SIDES[self.alternative]
        p = number_text(self.p, 15)
        return [
            Table(*estimate, left=0),
            self._figures("successes", digits=15),
            f"Alternative: the proportion of successes lies {side} {p}.",
        ]


@cites(CLOPPER_PEARSON_1934, WILSON_1927)
def binomial_test(
    successes: int,
    n: int,
    *,
    p: Number = 0.5,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
    interval: IntervalMethod = "clopper-pearson",
) -> BinomialResult:
    """Test that each of n independent trials succeeds with probability `p`.

    Two-sided, the p-value is the total probability of the counts no more likely than the one seen.

    Args:
        successes: How many trials succeeded.
        n: How many trials there were.
        p: The probability of success under the null hypothesis.
        alternative: "two-sided", or "greater" or "less" to test that the probability is above or
            below `p`.
        confidence: The level of the confidence interval, or None to skip it.
        interval: "clopper-pearson" or "wilson": the kind of confidence interval.

    Returns:
        A `BinomialResult`.

    >>> result = binomial_test(9, 10)
    >>> result.pvalue, round(result.interval.low, 4)
    (0.021484375, 0.555)
    """
    check_choice("alternative", alternative, Alternative)
    check_choice("interval", interval, IntervalMethod)
    chance = as_printed(checked_probability(p))
    confidence = checked_confidence(confidence)
    x = checked_count(successes, "successes", "For outcomes, give sum(outcomes) and len(outcomes).")
    n = checked_count(n, "n")
    if not n or x > n:
        raise DataError(
            f"There are {x} successes in {n} trials. Give the successes first, and then the number "
            "of all trials, which is 1 or more."
        )
    data = Dataset(("x",), checked_sizes([n]), ())
    tail = _pvalue(x, n, chance, alternative)
    ends = wilson_interval if interval == "wilson" else clopper_pearson_interval
    test = "Binomial test" + (f" ({interval.title()} interval)" if confidence else "")
    return BinomialResult(
        **outcome(test, data, float(x), None, tail.notes, log_pvalue=tail.log, pvalue=tail.value),
        proportion=x / n,
        interval=Interval(*ends(x, n, confidence, alternative), confidence) if confidence else None,
        p=float(chance),
        alternative=alternative,
    )


def _pvalue(x: int, n: int, p: Fraction, alternative: Alternative) -> PValue:
    if 2 * p == 1 and n <= MOST_SUMMED:  # as the sign test, whose sums are kept
        return PValue(*sign_pvalue(x, n - x, alternative))
    if 2 * p > 1:
        return _pvalue(n - x, n, 1 - p, _MIRRORED.get(alternative, alternative))
    if p:
        return PValue(*Binomial(n, p).pvalue(x, alternative))
    if not x or alternative == "less":
        return CERTAIN
    return PValue(0.0, -math.inf, ("The count is impossible if the proportion tested is true.",))


def clopper_pearson_interval(
    x: int, n: int, confidence: float, alternative: Alternative
) -> tuple[float, float]:
    tail = tail_of(confidence, alternative)
    low = Beta(x, n - x + 1).ppf(tail) if x and alternative != "less" else 0.0
    high = Beta(x + 1, n - x).isf(tail) if x < n and alternative != "greater" else 1.0
    return low, high


def wilson_interval(
    x: float, n: float, confidence: float, alternative: Alternative
) -> tuple[float, float]:
    low, high = critical_scores(confidence, alternative)
    return (
        0.0 if alternative == "less" else wilson_end(x, n, low),
        1.0 if alternative == "greater" else wilson_end(x, n, high),
    )
