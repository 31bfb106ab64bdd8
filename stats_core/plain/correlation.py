"""Pearson's and Spearman's correlations."""

import math
from collections.abc import Callable, Sequence
from operator import mul
from typing import Any

from ..special.arithmetic import as_integers, ratio, root_of_ratio, sign
from ..special.counting.permutations import pairings_by_sum
from .base import Alternative, Result, check_options, check_pairs, oriented
from .ranks import doubled_midranks
from .tails import critical_scores, t_pvalue

MOST_EXACT_WITH_TIES = 9  # pairs, up to which the p of a rank correlation is exact by default


class CrossProducts:
    """The sums of squares and products about the means, times n. They are exact.

    So 1 − r² comes from the residuals without cancellation, whatever the offset.
    """

    def __init__(self, x: Sequence[Any], y: Sequence[Any]) -> None:
        self.n = n = len(x)
        self.sum_x, self.sum_y = sum(x), sum(y)
        self.xx = n * sum(map(mul, x, x)) - self.sum_x**2
        self.yy = n * sum(map(mul, y, y)) - self.sum_y**2
        self.xy = n * sum(map(mul, x, y)) - self.sum_x * self.sum_y
        self.unexplained = self.xx * self.yy - self.xy**2  # (1 − r²)·xx·yy

    @property
    def r(self) -> float:
        return sign(self.xy) * root_of_ratio(self.xy**2, self.xx * self.yy)

    @property
    def t(self) -> float:
        """r√((n − 2)/(1 − r²))"""
        return sign(self.xy) * root_of_ratio((self.n - 2) * self.xy**2, self.unexplained)


def fisher_interval(r: float, variance: float, scores: tuple[float, float]) -> tuple[float, float]:
    """Return tanh(atanh r + z·se) for the z of each end. Too few pairs give an infinite se."""

    def end(z: float, bound: float) -> float:
        if math.isinf(z) or math.isinf(variance):
            return bound
        return r if abs(r) == 1 else math.tanh(math.atanh(r) + z * math.sqrt(variance))

    return end(scores[0], -1.0), end(scores[1], 1.0)


def pearson_interval(r: float, n: int, scores: tuple[float, float]) -> tuple[float, float]:
    return fisher_interval(r, ratio(1, n - 3), scores)


def _check_variables(x: Sequence[float], y: Sequence[float]) -> None:
    check_pairs(x, y, 3)
    if min(x) == max(x) or min(y) == max(y):
        raise ValueError("A variable has no variance, so nothing can vary with it.")


def pearson_correlation(
    x: Sequence[float],
    y: Sequence[float],
    *,
    alternative: Alternative = "two-sided",
    confidence: "float | None" = 0.95,
) -> Result:
    """Test that two variables have no linear correlation, and estimate Pearson's r.

    For normal data, t = r√((n − 2)/(1 − r²)) has n − 2 degrees of freedom. The confidence interval
    is Fisher's, tanh(atanh r ± z/√(n − 3)).

    For pairs that lie on a line, t is infinite or reflects only rounding, and p is only its limit.

    Args:
        x, y: Two paired samples of three or more values.
        alternative: "greater" or "less" tests for a positive or a negative correlation.
        confidence: The level of r's confidence interval, or None to skip it.

    Returns:
        A `Result`, whose statistic is t and whose estimate is r.

    >>> result = pearson_correlation([1, 2, 3, 4, 5], [2, 1, 4, 3, 5])
    >>> result.estimate, round(result.pvalue, 4)
    (0.8, 0.1041)

    Fisher, R. A. (1925). Statistical methods for research workers. Oliver and Boyd.
    """
    _check_variables(x, y)
    check_options(alternative, confidence)
    if math.inf in map(abs, [*x, *y]):
        raise ValueError("x and y must be finite. Spearman's correlation takes infinities.")
    (x_exact, y_exact), _ = as_integers([x, y])
    sums = CrossProducts(x_exact, y_exact)
    r, t, df = sums.r, sums.t, len(x) - 2
    interval = None
    if confidence is not None:
        interval = pearson_interval(r, len(x), critical_scores(confidence, alternative))
    return Result(t, (df,), t_pvalue(t, df, alternative), r, interval)


def doubled_ranks(sample: Sequence[Any]) -> tuple[list[int], list[int]]:
    """Return each value's doubled midrank, and the sizes of the blocks of ties."""
    doubled, blocks = doubled_midranks(sorted(sample))
    return list(map(doubled.__getitem__, sample)), blocks


def lowest_terms(ranks: Sequence[int]) -> list[int]:
    """Shift and scale to the smallest whole numbers, which changes no correlation."""
    lowest = min(ranks)
    step = math.gcd(*(rank - lowest for rank in ranks))
    return [(rank - lowest) // step for rank in ranks]


def extreme_pairings(x: Sequence[int], y: Sequence[int], alternative: Alternative) -> int:
    """Count the permutations of y whose Σxy is at least as far from its mean."""
    n, center = len(x), sum(x) * sum(y)
    seen = oriented(n * sum(map(mul, x, y)) - center, alternative)
    counts = enumerate(pairings_by_sum(x, y))
    return sum(ways for total, ways in counts if oriented(n * total - center, alternative) >= seen)


def rank_interval(
    r: float, step: float, variance_at: Callable[[float], float], scores: tuple[float, float]
) -> tuple[float, float]:
    """Return Fisher's interval for a rank correlation, which a few pairs can make ±1 by chance.

    That would give a single point. So the inner end is then that of the nearest coefficient that
    these ranks allow, which is `step` away.
    """
    if abs(r) < 1:
        return fisher_interval(r, variance_at(r), scores)
    nearest = r * (1 - step)
    low, high = fisher_interval(nearest, variance_at(nearest), scores)
    return min(low, r), max(high, r)


def fewest_in_adjacent(blocks: Sequence[int]) -> int:
    """Return the least number of values in two neighbouring blocks of ties: 2 without ties."""
    return min(blocks[i - 1] + blocks[i] for i in range(1, len(blocks)))


def spearman_interval(
    sums: CrossProducts, x_blocks: Sequence[int], scores: tuple[float, float]
) -> tuple[float, float]:
    """Swapping two ranks that are d apart takes d² from a perfect sum of products."""
    step = sums.n * fewest_in_adjacent(x_blocks) ** 2 / sums.xx
    return rank_interval(sums.r, step, lambda rho: ratio(1 + rho**2 / 2, sums.n - 3), scores)


def spearman_correlation(
    x: Sequence[float],
    y: Sequence[float],
    *,
    alternative: Alternative = "two-sided",
    confidence: "float | None" = 0.95,
) -> Result:
    """Test that two variables are independent, against one rising or falling with the other.

    Spearman's ρ is Pearson's r of the midranks, and has the same t. For up to 9 pairs, p is exact,
    given the ties. Beyond that it comes from t on n − 2 degrees of freedom. The confidence interval
    is tanh(atanh ρ ± z·se), with se² = (1 + ρ²/2)/(n − 3).

    With nearly all values tied, p from t is rough. Where the interval disagrees with p, go by p.

    Args:
        x, y: Two paired samples of three or more values.
        alternative: "greater" or "less" tests for a positive or a negative correlation.
        confidence: The level of ρ's confidence interval, or None to skip it.

    Returns:
        A `Result`, whose statistic is t and whose estimate is ρ.

    >>> result = spearman_correlation([1, 2, 3, 4, 5], [20, 10, 80, 40, 500])
    >>> result.estimate, round(result.pvalue, 4)
    (0.8, 0.1333)

    Spearman, C. (1904). American Journal of Psychology, 15(1), 72–101. The interval is from Bonett,
    D. G., & Wright, T. A. (2000). Psychometrika, 65(1), 23–28.
    """
    _check_variables(x, y)
    check_options(alternative, confidence)
    (x_ranks, x_blocks), (y_ranks, _) = doubled_ranks(x), doubled_ranks(y)
    sums, n = CrossProducts(x_ranks, y_ranks), len(x)
    interval = None
    if confidence is not None:
        interval = spearman_interval(sums, x_blocks, critical_scores(confidence, alternative))
    if n > MOST_EXACT_WITH_TIES:
        return Result(sums.t, (n - 2,), t_pvalue(sums.t, n - 2, alternative), sums.r, interval)
    hits = extreme_pairings(lowest_terms(x_ranks), lowest_terms(y_ranks), alternative)
    return Result(sums.t, (), hits / math.factorial(n), sums.r, interval)
