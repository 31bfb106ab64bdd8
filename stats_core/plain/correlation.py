"""Pearson's and Spearman's correlations, and Cohen's κ."""

from __future__ import annotations

import math
import operator
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any

from .base import (
    Alternative,
    Result,
    UndefinedError,
    check_options,
    checked_pairs,
    oriented,
)
from .permutations import pairings_by_sum
from .ranks import doubled_midranks, tie_term
from .tails import critical_scores, t_pvalue

MOST_EXACT_WITH_TIES = 9  # up to this many pairs, a rank correlation's p is exact


def pearson_correlation(
    x: Iterable[float],
    y: Iterable[float],
    *,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
) -> Result:
    """Test that two variables have no linear correlation, and estimate Pearson's r.

    For normal data, t = r√((n − 2)/(1 − r²)) has n − 2 degrees of freedom. The
    confidence interval is Fisher's, tanh(atanh r ± z/√(n − 3)).

    For pairs on a line, t is infinite or reflects only rounding, and p is its limit.

    Args:
        x, y: Two samples of three or more values, paired by position.
        alternative: "greater" or "less" tests for a positive or a negative correlation.
        confidence: The level of r's confidence interval, or None to skip it.

    Returns:
        A `Result`, whose statistic is t and whose estimate is r.

    Raises:
        UndefinedError: x or y is constant.

    >>> result = pearson_correlation([1, 2, 3, 4, 5], [2, 1, 4, 3, 5])
    >>> result.estimate, round(result.pvalue, 4)
    (0.8, 0.1041)

    Fisher, R. A. (1925). Statistical methods for research workers. Oliver and Boyd.
    """
    x, y = checked_pairs(x, y, 3)
    check_options(alternative, confidence)
    if math.inf in map(abs, x + y):
        raise ValueError("x and y must be finite. A rank correlation takes infinities.")
    r, t = _r_and_t(_scaled_to_integers(x), _scaled_to_integers(y))
    df, interval = len(x) - 2, None
    if confidence is not None:
        interval = pearson_interval(r, len(x), critical_scores(confidence, alternative))
    return Result(t, (df,), t_pvalue(t, df, alternative), r, interval)


def spearman_correlation(
    x: Iterable[float],
    y: Iterable[float],
    *,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
) -> Result:
    """Test that two variables are independent, against one following the other's order.

    Spearman's ρ is Pearson's r of the midranks, and t = ρ√((n − 2)/(1 − ρ²)). For up to
    9 pairs, p is exact, given the ties. Beyond that it comes from t on n − 2 degrees of
    freedom, which is rough if nearly all values are tied.

    The confidence interval is tanh(atanh ρ ± z·se), with se² = (1 + ρ²/2)/(n − 3). It
    is an approximation, so where it disagrees with p, go by p.

    Args:
        x, y: Two samples of three or more values, paired by position.
        alternative: "greater" or "less" tests for a positive or a negative correlation.
        confidence: The level of ρ's confidence interval, or None to skip it.

    Returns:
        A `Result`, whose statistic is t and whose estimate is ρ.

    Raises:
        UndefinedError: x or y is constant.

    >>> result = spearman_correlation([1, 2, 3, 4, 5], [20, 10, 80, 40, 500])
    >>> result.estimate, round(result.pvalue, 4)
    (0.8, 0.1333)

    Spearman, C. (1904). American Journal of Psychology, 15(1), 72–101.
    Bonett, D. G., & Wright, T. A. (2000). Psychometrika, 65(1), 23–28.
    """
    x, y = checked_pairs(x, y, 3)
    check_options(alternative, confidence)
    (x_ranks, x_blocks), (y_ranks, _) = doubled_ranks(x), doubled_ranks(y)
    rho, t = _r_and_t(x_ranks, y_ranks)
    n, interval = len(x), None
    if confidence is not None:
        scores = critical_scores(confidence, alternative)
        interval = spearman_interval(rho, x_blocks, scores)
    if n > MOST_EXACT_WITH_TIES:
        return Result(t, (n - 2,), t_pvalue(t, n - 2, alternative), rho, interval)
    hits = extreme_pairings(lowest_terms(x_ranks), lowest_terms(y_ranks), alternative)
    return Result(t, (), hits / math.factorial(n), rho, interval)


def cohens_kappa(x: Iterable[Hashable], y: Iterable[Hashable]) -> float:
    """Return Cohen's κ: how well two raters agree, beyond what chance would give.

    κ = (o − e) / (1 − e). The raters agree on a proportion o of the cases. They would
    agree on a proportion e if each gave out the same labels at random. κ is 1 for
    perfect agreement, and 0 for agreement by chance. It is not weighted.

    Args:
        x, y: The labels that the two raters gave to the same cases, in the same order.
            None counts as a label, so leave out any case that was not rated.

    Raises:
        UndefinedError: Both raters gave one and the same label to every case.

    >>> cohens_kappa(["yes", "yes", "no", "no"], ["yes", "no", "no", "no"])
    0.5

    Cohen, J. (1960). Educational and Psychological Measurement, 20(1), 37–46.
    """
    x, y = _checked_labels("x", x), _checked_labels("y", y)
    n = len(x)
    if not n or len(y) != n:
        raise ValueError(f"x and y need equal lengths, not 0; got {n} and {len(y)}.")
    x_counts, y_counts = Counter(x), Counter(y)
    agreed = n * sum(1 for i in range(n) if x[i] == y[i])  # n²·o
    by_chance = sum(x_counts[label] * y_counts[label] for label in x_counts)  # n²·e
    if by_chance == n * n:
        raise UndefinedError("There is only one label, so chance explains everything.")
    return (agreed - by_chance) / (n * n - by_chance)


def _checked_labels(name: str, labels: Iterable[Hashable]) -> list[Hashable]:
    has_no_order = isinstance(labels, (Mapping, set, frozenset))
    if has_no_order or getattr(labels, "ndim", 1) != 1:
        raise TypeError(f"{name} must be a list, not a {type(labels).__name__}.")
    labels = list(labels)
    if any(operator.ne(label, label) for label in labels):  # NaN differs from itself
        raise ValueError(f"{name} holds NaN. Remove the cases that have no label.")
    return labels


def _scaled_to_integers(sample: list[float]) -> list[int]:
    """Multiply by a power of 2 that makes every value whole. That changes no r."""
    ratios = [value.as_integer_ratio() for value in sample]
    scale = max([bottom for _, bottom in ratios])
    return [top * (scale // bottom) for top, bottom in ratios]


def _r_and_t(x: list[int], y: list[int]) -> tuple[float, float]:
    """Return r and its t. The sums are exact, so 1 − r² keeps its digits."""
    n, sum_x, sum_y = len(x), sum(x), sum(y)
    xx = n * _dot(x, x) - sum_x * sum_x
    yy = n * _dot(y, y) - sum_y * sum_y
    xy = n * _dot(x, y) - sum_x * sum_y
    if not (xx and yy):
        raise UndefinedError("x or y has no variance, so nothing can vary with it.")
    r = _root_of_ratio(xy * xy, xx * yy)
    t = _root_of_ratio((n - 2) * xy * xy, xx * yy - xy * xy)
    return (-r, -t) if xy < 0 else (r, t)


def _dot(x: Sequence[int], y: Sequence[int]) -> int:
    return sum([x[i] * y[i] for i in range(len(x))])


def _root_of_ratio(top: int, bottom: int) -> float:
    """Return √(top/bottom), also where that ratio is beyond the range of floats."""
    try:
        return math.isqrt((top * bottom) << 128) / (bottom << 64)
    except (ZeroDivisionError, OverflowError):
        return math.inf


def pearson_interval(
    r: float, n: int, scores: tuple[float, float]
) -> tuple[float, float]:
    return fisher_interval(r, 1 / (n - 3), scores) if n > 3 else (-1.0, 1.0)


def fisher_interval(
    r: float, variance: float, scores: tuple[float, float]
) -> tuple[float, float]:
    """Return tanh(atanh r + z√variance) for the z of each end."""

    def end(z: float, bound: float) -> float:
        if math.isinf(z) or math.isinf(variance):
            return bound
        return r if abs(r) == 1 else math.tanh(math.atanh(r) + z * math.sqrt(variance))

    return end(scores[0], -1.0), end(scores[1], 1.0)


def doubled_ranks(sample: Sequence[Any]) -> tuple[list[int], list[int]]:
    """Return each value's doubled midrank, and the sizes of the blocks of ties."""
    doubled, blocks = doubled_midranks(sorted(sample))
    return list(map(doubled.__getitem__, sample)), blocks


def spearman_interval(
    rho: float, x_blocks: Sequence[int], scores: tuple[float, float]
) -> tuple[float, float]:
    n = sum(x_blocks)
    if n <= 3:
        return -1.0, 1.0
    # To swap two ranks that are d apart takes d²/Σ(rank − mean)² from a perfect ρ.
    step = 3 * fewest_in_adjacent(x_blocks) ** 2 / (n**3 - n - tie_term(x_blocks))
    return rank_interval(rho, step, lambda r: (1 + r**2 / 2) / (n - 3), scores)


def fewest_in_adjacent(blocks: Sequence[int]) -> int:
    """Return the least number of values in two neighbouring blocks: 2 without ties."""
    return min([blocks[i - 1] + blocks[i] for i in range(1, len(blocks))])


def rank_interval(
    r: float,
    step: float,
    variance_at: Callable[[float], float],
    scores: tuple[float, float],
) -> tuple[float, float]:
    """Return Fisher's interval for a rank correlation.

    A few pairs can give r = ±1 by chance, whose interval would be a single point. The
    interval then takes in that of the nearest possible r, which is `step` away.
    """
    if abs(r) < 1:
        return fisher_interval(r, variance_at(r), scores)
    nearest = r * (1 - step)
    low, high = fisher_interval(nearest, variance_at(nearest), scores)
    return min(low, r), max(high, r)


def lowest_terms(ranks: Sequence[int]) -> list[int]:
    """Shift and scale to the smallest whole numbers, which changes no correlation."""
    lowest = min(ranks)
    step = math.gcd(*(score - lowest for score in ranks))
    return [(score - lowest) // step for score in ranks]


def extreme_pairings(
    x: Sequence[int], y: Sequence[int], alternative: Alternative
) -> int:
    """Count the permutations of y whose Σxy is at least as far from its mean."""
    n, center = len(x), sum(x) * sum(y)
    seen = oriented(n * _dot(x, y) - center, alternative)
    return sum(
        ways
        for total, ways in enumerate(pairings_by_sum(x, y))
        if oriented(n * total - center, alternative) >= seen
    )
