"""Confidence intervals: for a proportion, for a quantile, and for any statistic."""

import math
from collections.abc import Callable, Sequence
from typing import TypeVar

from ..special.counting.discrete import log_binomial_cdf
from ..special.incomplete import normal_quantile_function
from ..special.roots import first_where
from .base import check_level, check_sample, complement

Item = TypeVar("Item")


def wilson_end(x: float, n: int, z: float) -> float:
    """Return the end of Wilson's interval for x of n that goes with z: the high one if z ≥ 0."""
    if math.isinf(z) or (x == n and z >= 0):
        return float(z >= 0)
    far = x + z * z / 2 + abs(z) * math.sqrt(x * (n - x) / n + z * z / 4)
    # The ends multiply to x²/(n(n + z²)), which gives the lower one without a subtraction.
    return min(1.0, far / (n + z * z)) if z >= 0 else x * x / (n * far)


def wilson_interval(successes: int, n: int, *, confidence: float = 0.95) -> tuple[float, float]:
    """Return Wilson's score interval for a proportion.

    For x successes it is (x + z²/2 ± z√(x(n − x)/n + z²/4)) / (n + z²). Unlike p ± z·se, it stays
    within 0 and 1, and has a width also where all trials succeed or none does.

    Args:
        successes: How many trials succeeded.
        n: How many independent trials there were.
        confidence: The level of the interval.

    Returns:
        The interval, as (low, high).

    >>> [round(end, 3) for end in wilson_interval(51, 235)]
    [0.169, 0.274]

    Wilson, E. B. (1927). Journal of the American Statistical Association, 22(158), 209–212.
    """
    if not (isinstance(successes, int) and isinstance(n, int)):
        raise TypeError(f"successes and n must be ints; got {successes!r} and {n!r}.")
    if not (0 <= successes <= n and 1 <= n <= 10**18):
        raise ValueError(f"n must be 1 to 1e18, and successes 0 to n; got {successes} of {n}.")
    check_level("confidence", confidence)
    z = -normal_quantile_function()(complement(confidence) / 2)
    return wilson_end(successes, n, -z), wilson_end(successes, n, z)


def order_statistic_depth(n: int, q: float, tail: float) -> int:
    """Return the greatest c with P(X < c) ≤ tail, where X is Binomial(n, q)."""
    ceiling = math.log(tail) + 1e-12  # so that a tail that just equals it counts
    return first_where(lambda x: log_binomial_cdf(x, n, q) > ceiling, 0, n)


def quantile_depths(n: int, q: float, tail: float) -> tuple[int, int]:
    """Return how far in from each end of n values the interval's ends lie: 0 for beyond all."""
    above = order_statistic_depth(n, complement(q), tail) if q > 1e-15 else n
    return order_statistic_depth(n, q, tail), above


def quantile_interval(
    sample: Sequence[float], q: float, *, confidence: float = 0.95
) -> tuple[float, float]:
    """Return a confidence interval for a quantile, which holds for any distribution.

    The number of values under the quantile is Binomial(n, q). Each end is the innermost value of
    the sample whose binomial tail is at most (1 − confidence)/2.

    An end that no value supports is infinite: the 0.99 quantile needs 368 values for an upper one.

    Args:
        sample: Independent values.
        q: The quantile, such as 0.5 for the median or 0.99 for the 99th percentile.
        confidence: The least coverage of the interval.

    Returns:
        The interval, as (low, high).

    >>> quantile_interval(list(range(1, 201)), 0.9)
    (171, 189)
    """
    check_sample("sample", sample, 1)
    check_level("q", q)
    check_level("confidence", confidence)
    n, tail = len(sample), complement(confidence) / 2
    padded = [-math.inf, *sorted(sample), math.inf]
    below, above = quantile_depths(n, q, tail)
    return padded[below], padded[n + 1 - above]


def resample(items: Sequence[Item], random: Callable[[], float]) -> list[Item]:
    """Draw as many items with replacement. Python promises a seed's stream for random() alone."""
    floor, n = math.floor, float(len(items))
    return [items[floor(random() * n)] for _ in items]


def interpolated(ordered: Sequence[float], level: float) -> float:
    """Return a quantile of values in order, linear between them. An infinity moves it outward."""
    position = min(max(level, 0), 1) * (len(ordered) - 1)
    low, high = ordered[math.floor(position)], ordered[math.ceil(position)]
    if low == high or math.isinf(high - low):
        return low if level < 0.5 else high
    return low + position % 1 * (high - low)


def bootstrap_interval(
    items: Sequence[Item],
    statistic: Callable[[list[Item]], float],
    *,
    confidence: float = 0.95,
    resamples: int = 9999,
    seed: int = 0,
) -> tuple[float, float]:
    """Return the percentile bootstrap interval of any statistic.

    The items are drawn with replacement, and the interval holds the middle of the statistic's
    values. They must be independent, so where cases come in clusters, give whole clusters.

    It is too narrow for under about 20 items, and fails for a maximum or a minimum.

    Args:
        items: Two or more of anything, such as numbers, records or clusters.
        statistic: A function of a list of items, which returns a number.
        confidence: The level of the interval.
        resamples: How many random samples to draw.
        seed: The seed of those draws. The same seed and order give the same interval.

    Returns:
        The interval, as (low, high).

    >>> answers = [{"ok": i % 4 > 0} for i in range(100)]
    >>> bootstrap_interval(answers, lambda rows: sum(row["ok"] for row in rows) / len(rows))
    (0.66, 0.83)

    Efron, B., & Tibshirani, R. J. (1993). An introduction to the bootstrap. Chapman and Hall.
    """
    from random import Random  # slow to import, and most programs never draw

    if not isinstance(items, Sequence):
        raise TypeError(f"items must be a list; got {type(items).__name__}.")
    if not (isinstance(resamples, int) and isinstance(seed, int)):
        raise TypeError(f"resamples and seed must be ints; got {resamples!r} and {seed!r}.")
    if len(items) < 2 or resamples < 2:
        raise ValueError("The bootstrap needs two or more items, and two or more resamples.")
    check_level("confidence", confidence)
    random = Random(seed).random
    replicates = [statistic(resample(items, random)) for _ in range(resamples)]
    check_sample("What the statistic returns", replicates, 2)
    replicates.sort()
    tail = complement(confidence) / 2
    return interpolated(replicates, tail), interpolated(replicates, 1 - tail)
