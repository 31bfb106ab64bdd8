"""Binomial and hypergeometric tails, summed from the ratios of successive terms."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction

from .base import Alternative

# Each count has a whole-number weight in proportion to its probability. The observed
# count has this weight, which is so large that rounding the others changes no p-value.
OBSERVED_WEIGHT = 2**100


def binomial_weights(
    x: int, n: int, odds: float | Fraction
) -> tuple[Iterator[int], Iterator[int]]:
    """Return the weights of the counts below and above x, in n trials at these odds."""
    success, failure = odds.as_integer_ratio()
    down = ((k * failure, (n - k + 1) * success) for k in range(x, 0, -1))
    up = (((n - k) * success, (k + 1) * failure) for k in range(x, n))
    return weights_from(down), weights_from(up)


def weights_from(ratios: Iterable[tuple[int, int]]) -> Iterator[int]:
    """Walk away from the observed count, given each weight's ratio to the one before.

    The walk ends where the weights become negligible, or so large that the observed
    count's tail is too small for a float.
    """
    weight, overwhelming = OBSERVED_WEIGHT, OBSERVED_WEIGHT << 1200
    for top, bottom in ratios:
        weight = weight * top // bottom
        yield weight
        if not 0 < weight < overwhelming:
            return


def exact_pvalue(
    below: Iterable[int], above: Iterable[int], alternative: Alternative
) -> tuple[float, float]:
    """Return p and the observed count's probability, from the weights of the others.

    Two-sided, p is the probability of the counts that are no more likely than it.
    Weights within one part in 10⁷ count as equal.
    """
    ceiling = OBSERVED_WEIGHT + OBSERVED_WEIGHT // 10**7
    total = extreme = OBSERVED_WEIGHT
    is_two_sided = alternative == "two-sided"
    for side, weights in ("less", below), ("greater", above):
        for weight in weights:
            total += weight
            if side == alternative or (is_two_sided and weight <= ceiling):
                extreme += weight
    return extreme / total, OBSERVED_WEIGHT / total
