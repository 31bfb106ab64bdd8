"""The bootstrap interval of any statistic."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from typing import Any, Literal

from ...data.dataset import Dataset
from ...data.matched import SamplesLike, read_one_or_more
from ...data.validation.numbers import to_float
from ...data.validation.options import check_choice, checked_confidence
from ...distributions.normal_t import NORMAL
from ...errors import UndefinedError
from ...plain.base import complement
from ...plain.resampling import interpolated
from ...results.estimate import Estimate, Interval
from ...results.references import EFRON_1987, cites
from ..exact.budget import Progress
from ..exact.monte_carlo import Resampler
from .statistic import Evaluate, Statistic, as_given, checked_statistic, cost_of_one, tie_tolerance

Method = Literal["bca", "percentile"]

_POINT = "Every resample gave the same value, so the interval is a point and shows no uncertainty."
_SMALL = (
    "With under 20 cases in a sample, a bootstrap interval is too narrow and its coverage too low."
)
_TOO_FEW = "An end of the interval rests on under ten resamples. Ask for more."
_TOO_FAR_OUT = (
    "BCa has moved an end of the interval so far into the tail that no practical number of "
    'resamples would settle it. Compare with method="percentile".'
)
_AT_THE_EDGE = (
    "No resample lies beyond the estimate on one side, as with a maximum or a minimum. The "
    "bootstrap fails for such a statistic at any number of resamples, so the interval is not "
    "valid. Use a quantile further from the end of the data, or for a proportion binomial_test."
)
_MOST_PRACTICAL_RESAMPLES = 1_000_000
_IN_BLOCKS = "The jackknife of a large sample left out random blocks of values, not each value."

_FEWEST_BLOCKS = 50


@cites(EFRON_1987)
def bootstrap(
    data: SamplesLike,
    statistic: Statistic,
    *,
    confidence: float | None = 0.95,
    method: Method = "bca",
    resamples: int = 9999,
    seed: int = 0,
    progress: Progress = None,
) -> Estimate:
    """Give a confidence interval for a statistic of one sample, or of one list for each group.

    Each group is resampled on its own, and a `Matched` by whole subjects.

    Args:
        data: One sample, independent groups in any form, or a `Matched`.
        statistic: A function of one list for each group, which returns a number.
        confidence: The level of the confidence interval, or None to skip it.
        method: "percentile" takes the tails of the resampled values. "bca" moves those for the bias
            and skew of the statistic.
        resamples: How many random samples a Monte Carlo method draws.
        seed: The seed of those draws. The same seed gives the same result.
        progress: A function to call with the work done and the work in all, during a long
            computation.

    Returns:
        An `Estimate` of the statistic.

    >>> result = bootstrap([3, 1, 4, 1, 5, 9, 2, 6, 5, 3], lambda x: sum(x) / len(x))
    >>> result.estimate, round(result.interval.low, 1)
    (3.9, 2.6)
    """
    check_choice("method", method, Method)
    confidence = checked_confidence(confidence)
    evaluate = checked_statistic(statistic)
    resampler = Resampler(resamples, seed, progress)
    given = read_one_or_more(data)
    resampler.require(cost_of_one(given), f"resamples of {sum(given.sizes)} values")
    given = as_given(given)
    estimate = to_float(evaluate(list(map(list, given.samples))))
    interval, notes = None, given.notes
    if confidence is not None:
        interval, cautions = _interval(given, evaluate, resampler, estimate, method, confidence)
        notes += cautions
    name = "Bootstrap of subjects" if given.is_matched else "Bootstrap"
    name += f" ({'BCa' if method == 'bca' else method})"
    return Estimate(name, estimate, interval, given.n, given.labels, notes)


def _interval(
    data: Dataset,
    evaluate: Evaluate,
    resampler: Resampler,
    estimate: float,
    method: Method,
    confidence: float,
) -> tuple[Interval, tuple[str, ...]]:
    strata = Strata(data, evaluate, resampler)
    tail = complement(confidence) / 2
    resampled = strata.resampled()
    rounding = tie_tolerance(evaluate, data, estimate, resampled)
    levels = [tail, 1 - tail]
    replicates = sorted(map(to_float, resampled))
    if replicates[0] + rounding >= replicates[-1]:
        point = estimate if abs(replicates[0] - estimate) <= rounding else replicates[0]
        return Interval(point, point, confidence), (_POINT,)
    if method == "bca":
        below = bisect_left(replicates, estimate - rounding) + bisect_right(
            replicates, estimate + rounding
        )
        levels = _corrected(below / (2 * len(replicates)), strata.acceleration(), tail)
    notes = [_error_note(replicates, levels)]
    if method == "bca" and max(data.sizes) > strata.most_blocks:
        notes.append(_IN_BLOCKS)
    outermost = min(levels[0], 1 - levels[1])
    is_at_an_end = min(abs(replicates[0] - estimate), abs(replicates[-1] - estimate)) <= rounding
    if is_at_an_end and len(replicates) >= 100:
        notes.append(_AT_THE_EDGE)
    elif outermost * len(replicates) < 10:
        is_hopeless = outermost < min(tail, 10 / _MOST_PRACTICAL_RESAMPLES)
        notes.append(_TOO_FAR_OUT if is_hopeless else _TOO_FEW)
    if min(data.sizes) < 20:
        notes.append(_SMALL)
    interval = Interval(
        interpolated(replicates, levels[0]), interpolated(replicates, levels[1]), confidence
    )
    return interval, tuple(notes)


def _corrected(proportion_below: float, acceleration: float, tail: float) -> list[float]:
    """Return BCa's levels, Φ(z₀ + (z₀ + z)/(1 − a(z₀ + z)))."""
    if proportion_below in (0, 1) or math.isnan(acceleration):
        raise UndefinedError(
            "BCa needs a finite statistic, with resampled values on both sides of the estimate. "
            'Use method="percentile", or ask for more resamples.'
        )
    bias = NORMAL.ppf(proportion_below)
    z = NORMAL.isf(tail)
    return [
        NORMAL.cdf(bias + shifted / (1 - acceleration * shifted))
        if acceleration * shifted < 1
        else float(shifted > 0)
        for shifted in (bias - z, bias + z)
    ]


def _error_note(replicates: Sequence[float], levels: list[float]) -> str:
    """Say how far the binomial error of the proportion under each end moves that end."""
    errors = []
    for level in levels:
        error = math.sqrt(level * (1 - level) / len(replicates))
        low = interpolated(replicates, max(level - error, 0))
        high = interpolated(replicates, min(level + error, 1))
        errors.append(high / 2 - low / 2 if low != high else 0)
    return (
        f"The interval comes from {len(replicates)} random resamples. Another seed would move its "
        f"low end by about {errors[0]:.1g} and its high end by about {errors[1]:.1g}; that is the "
        "error of the simulation, not of the estimate."
    )


class Strata:
    """Each stratum is sorted, so the order of rows changes no draw."""

    def __init__(
        self, data: Dataset, statistic: Callable[[Sequence[list[Any]]], float], resampler: Resampler
    ) -> None:
        self._is_matched, self._statistic, self._resampler = data.is_matched, statistic, resampler
        strata: Sequence[Any] = [zip(*data.samples)] if data.is_matched else data.samples
        self._strata: list[list[Any]] = list(map(sorted, strata))
        # The jackknife may call the statistic about as often as the resampling did.
        self.most_blocks = max(_FEWEST_BLOCKS, resampler.resamples // len(strata))

    def _evaluate(self, strata: list[list[Any]]) -> float:
        return self._statistic(list(map(list, zip(*strata[0]))) if self._is_matched else strata)

    def resampled(self) -> list[float]:
        draw = self._resampler.draw
        return [self._evaluate(list(map(draw, self._strata))) for _ in self._resampler.rounds()]

    def acceleration(self) -> float:
        """Return a sixth of the skewness of the jackknife's influence values, over all strata."""
        influences: list[float] = []
        for i, stratum in enumerate(self._strata):
            if len(stratum) > 1:
                without = list(map(to_float, self._jackknife(i)))
                m = len(without)
                center = without[0] + sum([(value - without[0]) / m for value in without])
                influences += [(center - value) * (m - 1) / m for value in without]
        length = math.hypot(*influences)
        return sum([(influence / length) ** 3 for influence in influences]) / 6 if length else 0.0

    def _jackknife(self, i: int) -> list[float]:
        """Leave out each value in turn or, where they are too many, each random block of them."""
        values = self._strata[i].copy()
        n = len(self._strata[i])
        blocks = min(n, self.most_blocks)
        if blocks < n:
            self._resampler.shuffle(values, n)
        found = []
        for block in range(blocks):
            strata = [
                stratum.copy() if j != i else values.copy()
                for j, stratum in enumerate(self._strata)
            ]
            del strata[i][block::blocks]
            found.append(self._evaluate(strata))
        return found
