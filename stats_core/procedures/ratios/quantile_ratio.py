"""The ratio of two quantiles, by the empirical likelihood ratio (Owen 2001)."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from heapq import heappop, heappush
from typing import Any

from ...data.dataset import Dataset
from ...data.quantiles import Ordered, ordered_groups, size_for_quantile
from ...data.validation.numbers import to_float
from ...data.validation.options import as_printed
from ...distributions.normal_t import NORMAL, symmetric_log_p
from ...errors import DataError, UndefinedError, quoted
from ...plain.base import Alternative, tail_of
from ...results.estimate import Interval
from ...results.formatting import percentile_text
from ...results.pvalue import from_log
from ...special.arithmetic import FLOATS, ratio, sign
from ...special.roots import first_where
from .base import Ratio, RatioOutcome, carries_rounding

_FEWEST_BEYOND = 3  # values that are expected on each side of the quantile
_ROUNDING = Fraction(1, 2**50)  # 4 ulp, relative to a value
_NOT_INDEPENDENT = (
    "The test takes the values as independent, and requests within one run seldom are: slow ones "
    "come in bursts, and runs differ. Then p is too small. Repeat the runs, and compare their "
    "quantiles by ranks."
)


class _Likelihood:
    """How strongly a sample speaks against a cut being its quantile q."""

    def __init__(self, ordered: Ordered, q: Fraction) -> None:
        self.ordered, self.values = ordered, ordered.values
        self._expected = q * ordered.n  # values under the quantile
        self._below, self._above = float(self._expected), float(ordered.n - self._expected)
        position, self._rest = divmod(q * (ordered.n - 1), 1)
        self.neighbours = ordered.at(position), ordered.at(position + 1)  # of the quantile

    @property
    def quantile(self) -> Fraction:
        low, high = map(Fraction, self.neighbours)
        return low + self._rest * (high - low)

    def deviance(self, under: int, up_to: int) -> float:
        """Return D of the best cut that has so many values under it, or at most equal to it."""
        if under <= self._expected <= up_to:
            return 0.0
        k = under if under > self._expected else up_to
        excess = float(self._expected - k)
        return 2 * (
            _divergence(k, self._below, excess)
            + _divergence(self.ordered.n - k, self._above, -excess)
        )

    def at(self, first: int, last: int) -> float:
        """Return the least D among the values at these positions."""
        return self.deviance(self.ordered.before[first], self.ordered.before[last + 1])

    def between(self, low: Any, high: Any) -> float:
        return self.deviance(self.ordered.count_under(low), self.ordered.count_up_to(high))

    def plausible(self, limit: float) -> range:
        """Return the positions of the values whose D is within the limit."""
        count = len(self.values)
        start = first_where(lambda i: self.at(0, i) <= limit, 0, count)
        return range(start, first_where(lambda i: self.at(i, count - 1) > limit, start, count))

    @property
    def beneath_all(self) -> float:
        return self.deviance(0, 0)

    @property
    def beyond_all(self) -> float:
        return self.deviance(self.ordered.n, self.ordered.n)


def _divergence(count: int, expected: float, excess: float) -> float:
    """Return k·ln(k/e) + e − k, given e − k."""
    return FLOATS.deviance(count, expected, excess) if count else expected


def _least(bound: Callable[[int, int], float], count: int) -> float:
    """Minimise over positions, given a lower bound for any run of them that is exact for one.

    Only the runs that could hold the minimum are halved, so few positions are looked at.
    """
    runs = [(0.0, count, 0)]
    while True:
        least, length, first = heappop(runs)
        if length == 1:
            return bound(first, first) if count == 1 else least
        for start, size in ((first, length // 2), (first + length // 2, length - length // 2)):
            heappush(runs, (bound(start, start + size - 1), size, start))


class QuantileRatio(Ratio):
    """G(ρ) is the least of D₁(ρc) + D₂(c) over all cuts c, and the statistic is z = ±√G."""

    def __init__(self, data: Dataset, q: float) -> None:
        super().__init__(data)
        self.name = f"Ratio of the {percentile_text(q)}s"
        if data.is_matched:
            raise DataError("A ratio of quantiles is for independent samples. Give them unmatched.")
        needed = size_for_quantile(q, _FEWEST_BEYOND)
        for label, n in zip(data.labels, data.sizes):
            if n < needed:
                raise UndefinedError(
                    f"To compare the {percentile_text(q)}, each sample needs {needed} values, "
                    f"and {quoted(label)} has {n}. Collect more, or take a quantile nearer the "
                    "median."
                )
        self._x, self._y = (
            _Likelihood(group, as_printed(q)) for group in ordered_groups(self.data)
        )
        for label, sample in zip(data.labels, (self._x, self._y)):
            low, high = sample.neighbours
            if low == 0 or high == math.inf:
                raise DataError(
                    f"The {percentile_text(q)} of {quoted(label)} lies among its values of "
                    f"{'inf' if low else 0}, so it has no ratio. Take another quantile."
                )
        x, y = self._x.quantile, self._y.quantile
        self.centers = to_float(x, data.denominator), to_float(y, data.denominator)
        self._exact = x / y
        self.estimate = to_float(self._exact)

    def test(self, mu: Any, alternative: Alternative) -> RatioOutcome:
        factor = as_printed(mu)
        slack = _ROUNDING if mu != 1 and carries_rounding(self.data, mu) else 0
        least = min(
            _least_at_values(self._y, self._x, factor, slack),
            _least_at_values(self._x, self._y, 1 / factor, slack),
        )
        z = sign(self._exact - factor) * math.sqrt(least) + 0.0
        return RatioOutcome(z, NORMAL, from_log(symmetric_log_p(NORMAL, z, alternative)))

    def interval(self, confidence: float, alternative: Alternative) -> Interval:
        z = NORMAL.isf(tail_of(confidence, alternative))
        low = ratio(1, _greatest(self._y, self._x, z * z))
        high = ratio(_greatest(self._x, self._y, z * z), 1)
        if z < 0:  # a one-sided level under 50% puts the limit beyond the estimate
            low, high = high, low
        return Interval(
            0.0 if alternative == "less" else low,
            math.inf if alternative == "greater" else high,
            confidence,
        )

    def least_pvalue(self, mu: Any, alternative: Alternative) -> float:
        high, low = (self._x, self._y) if alternative == "greater" else (self._y, self._x)
        return NORMAL.sf(math.sqrt(min(high.beneath_all, low.beyond_all)))

    def cautions(self) -> tuple[str, ...]:
        return (_NOT_INDEPENDENT,)


def _least_at_values(
    sample: _Likelihood, other: _Likelihood, factor: Fraction, slack: Any
) -> float:
    """Cut one sample at its own values, and the other at those times the factor."""

    def bound(first: int, last: int) -> float:
        low = _times(sample.values[first], factor * (1 - slack))
        high = _times(sample.values[last], factor * (1 + slack))
        return sample.at(first, last) + other.between(low, high)

    return _least(bound, len(sample.values))


def _times(value: Any, factor: Fraction) -> Any:
    return value if value == math.inf else Fraction(value) * factor


def _greatest(top: _Likelihood, bottom: _Likelihood, limit: float) -> Any:
    """Return the greatest ratio of two values whose deviances add up to at most the limit."""
    if min(top.beyond_all, bottom.beneath_all) <= limit:
        return math.inf
    # Both run away from their quantile, in the direction that raises the ratio.
    tops, bottoms = top.plausible(limit), bottom.plausible(limit)
    ratios, j = [], bottoms.start
    for i in range(top.plausible(0).start, tops.stop):
        rest = limit - top.at(i, i)
        while bottom.at(j, j) > rest:
            j += 1
        if top.values[i] == math.inf or bottom.values[j] == 0:
            return math.inf
        ratios.append(Fraction(top.values[i]) / Fraction(bottom.values[j]))
    return max(ratios)
