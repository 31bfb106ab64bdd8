"""The ratio of two means, by Fieller's method."""

from __future__ import annotations

import math
from collections.abc import Mapping
from fractions import Fraction
from operator import mul
from typing import Any

from ...advice import Advice, Note
from ...data.clusters import sandwich
from ...data.dataset import Dataset
from ...data.moments import exact_moments, moments_of, satterthwaite
from ...data.validation.numbers import to_float
from ...distributions.normal_t import StudentT
from ...errors import DataError, quoted
from ...plain.base import Alternative, tail_of
from ...results.base import Result
from ...results.estimate import Interval
from ...special.arithmetic import as_integers, ratio
from ...special.roots import solve_on_line
from ..means.clustered import t_on_clusters
from ..means.t_tests import t_by_design
from .base import Ratio, RatioOutcome, exp_or_inf, lowest_values, outcome_of, reciprocal, scaled

_FARTHEST = 300  # in ln ρ. Beyond it, t has long reached its limit
_MOST_MULTIPLE = 1e15  # of the estimate, for a negative end
_LEVEL_OF_SIGN = 0.05
_MOST_SKEWNESS, _MOST_SKEWNESS_OF_A_MEAN = 1.5, 0.3
_SKEWED = (
    "A few large values decide a mean, as when most are 0, so the confidence interval can be too "
    "narrow and p too small. Collect more data."
)


class MeanRatio(Ratio):
    """The test is Welch's t test, or the paired one, of x against ρy."""

    name = "Ratio of means"

    def __init__(self, data: Dataset) -> None:
        super().__init__(data)
        self._t_test(self.data, "two-sided")  # which refuses samples that are too small
        (m1, v1), (m2, v2) = exact_moments(self.data.exact() if data.is_matched else self.data)
        self._means = m1, m2
        self._squared_errors, self._covariance = self._errors(v1, v2)
        self.centers = to_float(m1), to_float(m2)
        self.estimate = 1.0 if m1 == m2 else ratio(m1, m2)
        self._has_negatives = min(lowest_values(data)) < 0
        if self._has_negatives:
            self._require_positive_means()

    def _t_test(self, data: Dataset, alternative: Alternative) -> Result:
        return t_by_design(self.name, data, alternative=alternative)

    def _errors(self, v1: Fraction, v2: Fraction) -> tuple[list[Fraction], Fraction]:
        """Return the squared standard errors of the means, and their covariance."""
        data = self.data
        covariance = _covariance(data.exact()) / data.n if data.is_matched else Fraction(0)
        return [v1 / data.sizes[0], v2 / data.sizes[1]], covariance

    def _df(self, squares: Mapping[int, float]) -> float:
        """Return the degrees of freedom of a sum of these samples' squared standard errors."""
        dfs = [self.data.sizes[i] - 1 for i in squares]
        if self.data.is_matched or len(dfs) == 1:
            return dfs[0]
        return satterthwaite(list(squares.values()), dfs)

    def _require_positive_means(self) -> None:
        """A denominator that may be 0 or negative leaves even the ratio's sign open."""
        m1, m2 = self._means
        t = math.sqrt(ratio(m2**2, self._squared_errors[1]))
        if m1 > 0 and m2 > 0 and 2 * StudentT(self._df({1: 1})).sf(t) <= _LEVEL_OF_SIGN:
            return
        first, second = map(quoted, self.data.labels)
        raise DataError(
            Note(
                f"With negative values, a ratio needs the mean of {first} to be positive, and "
                f"that of {second} significantly so. Compare differences instead, with ",
                Advice("paired_t_test" if self.data.is_matched else "welch_t_test"),
                ".",
            )
        )

    def test(self, mu: Any, alternative: Alternative) -> RatioOutcome:
        return outcome_of(self._t_test(scaled(self.data, mu), alternative))

    def interval(self, confidence: float, alternative: Alternative) -> Interval:
        tail = tail_of(confidence, alternative)
        low = 0.0 if alternative == "less" else self._low_end(tail, 0, 1)
        if low == 0 and self._has_negatives:
            low = -math.inf if alternative == "less" else self._negative_low_end(tail)
        high = math.inf if alternative == "greater" else reciprocal(self._low_end(tail, 1, 0))
        return Interval(low, max(low, high), confidence)

    def _low_end(self, tail: float, i: int, j: int) -> float:
        """Return the least ratio of mean i to mean j that a one-sided test does not reject."""
        m1, m2 = self._means[i], self._means[j]
        if not m1:
            return 0.0
        # Squared errors relative to the means. At ρ = w·m₁/m₂, t = (1 − w)/√(a − 2wc + w²b).
        a = self._squared_errors[i] / m1**2
        if not m2:
            is_rejected = StudentT(self._df({i: 1})).sf(ratio(1, math.sqrt(a))) <= tail
            return math.inf if is_rejected else 0.0
        b, c = self._squared_errors[j] / m2**2, self._covariance / (m1 * m2)
        at_estimate, slope = float(a - 2 * c + b), float(2 * (b - c))  # which cancel exactly

        def miss(log_w: float) -> float:
            excess = math.expm1(max(-_FARTHEST, min(log_w, _FARTHEST)))
            variance = at_estimate + excess * slope + excess**2 * float(b)
            df = self._df({i: float(a), j: (1 + excess) ** 2 * float(b)})
            return StudentT(df).logsf(ratio(-excess, math.sqrt(max(variance, 0)))) - math.log(tail)

        if miss(-_FARTHEST) >= 0:
            return 0.0
        if miss(_FARTHEST) <= 0 and tail > 0.5:
            return math.inf
        log_w = solve_on_line(miss, 0.0, math.sqrt(at_estimate)) if at_estimate else 0.0
        return to_float(m1 / m2) * exp_or_inf(log_w)

    def _negative_low_end(self, tail: float) -> float:
        """Return the low end where the first mean, and so the ratio, may be negative."""

        def miss(multiple: float) -> float:
            return self.test(multiple * self.estimate, "greater").p.log - math.log(tail)

        if miss(-_MOST_MULTIPLE) >= 0:
            return -math.inf
        return self.estimate * solve_on_line(miss, 0.0, 1.0)

    def cautions(self) -> tuple[str, ...]:
        """The interval fails when the smaller sample lacks its large values, so judge from both."""
        if self.data.summaries is not None:
            return ()
        skewness = max(map(_skewness, self.data.tallies()))
        of_a_mean = skewness / math.sqrt(min(self.data.sizes))
        is_skewed = skewness > _MOST_SKEWNESS and of_a_mean > _MOST_SKEWNESS_OF_A_MEAN
        return (_SKEWED,) if is_skewed else ()


class ClusteredRatio(MeanRatio):
    """The test is the clustered t test of x against ρy, whose degrees of freedom ρ leaves alone."""

    name = "Ratio of means, with clusters"

    def _t_test(self, data: Dataset, alternative: Alternative) -> Result:
        return t_on_clusters(data, alternative=alternative)

    def _errors(self, v1: Fraction, v2: Fraction) -> tuple[list[Fraction], Fraction]:
        scores, self._fixed_df = sandwich(self.data)
        (x, y), denominator = as_integers(scores)
        square = (moments_of(self.data).unit / denominator) ** 2
        squares = [sum(map(mul, sample, sample)) * square for sample in (x, y)]
        return squares, sum(map(mul, x, y)) * square

    def _df(self, squares: Mapping[int, float]) -> float:
        return self._fixed_df


def _covariance(data: Dataset) -> Fraction:
    x, y = data.samples
    n = data.n
    return Fraction(n * sum(map(mul, x, y)) - sum(x) * sum(y)) / (n * (n - 1) * data.denominator**2)


def _skewness(tally: Mapping[Any, int]) -> float:
    """A few values cannot show any."""
    n, largest = sum(tally.values()), max(map(abs, tally))
    if n < 10 or not largest:
        return 0.0
    values = [(float(value / largest), count) for value, count in tally.items()]
    mean = sum(value * count for value, count in values) / n
    squares, cubes = (
        sum((value - mean) ** power * count for value, count in values) for power in (2, 3)
    )
    return ratio(math.sqrt(n) * cubes, squares**1.5)
