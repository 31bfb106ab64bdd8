"""Rank tests, and Cliff's δ. Ranks are doubled, so that their sums are integers."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain, count
from typing import Any

from .base import (
    Alternative,
    Result,
    check_alternative,
    checked_floats,
    checked_groups,
    checked_pairs,
    checked_sample,
)
from .permutations import rank_sum_cdf, sign_patterns_up_to
from .tails import chi2_pvalue, normal_pvalue

SMALL_PRODUCT = 2500  # up to this n₁n₂, the exact distribution of U is always cheap
FEW_SIGNS = 50  # up to this many differences, the exact distribution of W⁺ is cheap


def rank(values: Iterable[float]) -> list[float]:
    """Return each value's rank, from 1 for the smallest. Ties share their midrank.

    >>> rank([30, 10, 30, 20])
    [3.5, 1.0, 3.5, 2.0]
    """
    return midranks(checked_sample("values", values, 0))


def kruskal_wallis(groups: Iterable[Iterable[float]]) -> Result:
    """Test that all groups have one distribution, against some tending to lie higher.

    H = Σnᵢ(r̄ᵢ − (N + 1)/2)² / S², on χ² with k − 1 degrees of freedom. There are k
    groups and N values. Group i has size nᵢ and mean rank r̄ᵢ, and S² is the variance
    of all ranks. If all values are equal, p is 1.

    With a group of under five values, p is rough. If nearly all values are tied, p can
    be far too small.

    Args:
        groups: Two or more independent samples.

    Returns:
        A `Result`, whose statistic is H.

    >>> groups = [1, 2, 4, 6, 7], [3, 5, 8, 9, 12], [10, 11, 13, 14, 15]
    >>> result = kruskal_wallis(groups)
    >>> result.statistic, round(result.pvalue, 4)
    (9.38, 0.0092)

    Kruskal, W. H., & Wallis, W. A. (1952). J. Am. Stat. Assoc., 47(260), 583–621.
    """
    samples = [checked_sample("Each group", g, 1) for g in checked_groups(groups)]
    doubled_sums, ties = rank_sums(samples)
    top, bottom = h_statistic(list(map(len, samples)), doubled_sums, ties)
    h, df = top / bottom if top else 0.0, len(samples) - 1
    return Result(h, (df,), chi2_pvalue(h, df))


def mann_whitney(
    x: Iterable[float], y: Iterable[float], *, alternative: Alternative = "two-sided"
) -> Result:
    """Test that two groups have one distribution, against x lying higher or lower.

    This is also called the Wilcoxon rank-sum test. U counts the n₁n₂ pairs of values in
    which x is the greater, a tie as ½. If all values are equal, p is 1.

    p is exact, given the ties, if n₁n₂ ≤ 2500 or nearly all values are tied. Otherwise
    it is the normal approximation, with a continuity correction. That is rough for a
    group of under five. It also serves where the exact p would take over some seconds,
    as for hundreds of distinct values among many thousands of ties. It can then be far
    too small.

    Args:
        x, y: Two independent samples.
        alternative: "greater" or "less" tests that x tends to lie above or below y.

    Returns:
        A `Result`, whose statistic is U.

    >>> result = mann_whitney([1, 2, 2], [3, 4, 5])
    >>> result.statistic, result.pvalue
    (0.0, 0.1)

    Mann, H. B., & Whitney, D. R. (1947). Ann. Math. Stat., 18(1), 50–60.
    """
    x, y = checked_sample("x", x, 1), checked_sample("y", y, 1)
    check_alternative(alternative)
    n1, n2, n = len(x), len(y), len(x) + len(y)
    doubled, blocks = doubled_midranks(sorted(x + y))
    twice_u = doubled_u(n1, sum(map(doubled.__getitem__, x)))
    if len(blocks) == 1:
        return Result(twice_u / 2, (), 1.0)
    distance = twice_u - n1 * n2  # twice the distance of U from its mean
    # "Nearly all tied": most values are equal, and a group expects under five others.
    others = n - max(blocks)
    is_mostly_tied = 2 * others < n and min(n1, n2) * others < 5 * n
    pvalue = None
    if n1 * n2 <= SMALL_PRODUCT or is_mostly_tied:
        ranks = Counter(map(doubled.__getitem__, x + y))
        pvalue = _exact_u_pvalue(ranks, n1, distance, alternative)
    if pvalue is None:
        variance = (n**3 - n - tie_term(blocks)) / (12 * (n - 1)) * n1 * n2 / n
        z = toward_null(distance, 1, alternative) / (2 * math.sqrt(variance))
        pvalue = normal_pvalue(z, alternative)
    return Result(twice_u / 2, (), pvalue)


def _exact_u_pvalue(
    ranks: Counter[int], n1: int, distance: int, alternative: Alternative
) -> float | None:
    """Return the exact p, or None if it would take too long.

    `distance` is how far the first sample's doubled rank sum lies above its mean.
    """
    n = sum(ranks.values())
    size = min(n1, n - n1)  # the smaller sample has the fewer subsets to count
    counted = rank_sum_cdf(ranks, size)
    if counted is None:
        return None
    up_to, total = counted
    mean = size * (n + 1)
    if alternative == "two-sided":
        between = up_to(mean + abs(distance) - 1) - up_to(mean - abs(distance))
        return (total - max(between, 0)) / total
    seen = mean + distance if size == n1 else mean - distance
    expects_low_sum = (alternative == "less") == (size == n1)
    return (up_to(seen) if expects_low_sum else total - up_to(seen - 1)) / total


def wilcoxon_signed_rank(
    x: Iterable[float],
    y: Iterable[float] | None = None,
    *,
    alternative: Alternative = "two-sided",
) -> Result:
    """Test that the differences x − y, or one sample, are symmetric about 0.

    W⁺ sums the ranks of |d| over the differences d above 0. Differences of 0 are
    dropped, and p is 1 if none is left. Those that are equal but for rounding are ties.

    For up to 50 differences, p is exact, given the ties. Beyond that it is the normal
    approximation, with a continuity correction. If most differences have the same size,
    that approximation can be too small.

    Args:
        x, y: One sample, or two samples of equal length, paired by position.
        alternative: "greater" or "less" tests that the differences tend to lie above or
            below 0.

    Returns:
        A `Result`, whose statistic is W⁺.

    >>> result = wilcoxon_signed_rank([0.3, 0.7, 1.2, 2.0], [0.2, 0.8, 0.9, 1.5])
    >>> result.statistic, result.pvalue
    (8.5, 0.375)

    Wilcoxon, F. (1945). Biometrics Bulletin, 1(6), 80–83.
    """
    if y is None:
        x = checked_sample("x", x, 1)
        y = [0] * len(x)
    x, y = checked_pairs(x, y, 1)
    check_alternative(alternative)
    sizes = _sizes_of_differences(x, y)
    doubled, _ = doubled_midranks(sorted(size for size in sizes if size))
    ranks = [doubled[size] for size in sizes if size]
    positive = sum(
        [doubled[size] for i, size in enumerate(sizes) if size and x[i] > y[i]]
    )
    if len(ranks) <= FEW_SIGNS:
        return Result(positive / 2, (), _exact_w_pvalue(ranks, positive, alternative))
    distance = toward_null(2 * positive - sum(ranks), 2, alternative)
    z = distance / math.sqrt(sum([score * score for score in ranks]))
    return Result(positive / 2, (), normal_pvalue(z, alternative))


def _sizes_of_differences(x: list[float], y: list[float]) -> list[float]:
    """Return each |x − y|, with the zeros and the ties that rounding has hidden.

    A difference of floats may be off by 4 ulp of the larger of its two values.
    """
    if all(isinstance(value, int) for value in x + y):
        return [abs(x[i] - y[i]) for i in range(len(x))]
    checked_floats("x and y", x + y, 1)
    sizes, errors = [], {0.0: 0.0}
    for i in range(len(x)):
        size, error = abs(x[i] - y[i]), 4 * math.ulp(max(abs(x[i]), abs(y[i])))
        sizes.append(size if size > error else 0.0)
        if size > error > errors.get(size, 0.0):
            errors[size] = error
    # A run of tied sizes takes its first. Each must be close to that and to the last.
    tied, first, last = {}, 0.0, 0.0
    for size in sorted(errors):
        error = errors[size]
        is_near_last = size - last <= max(error, errors[last])
        if not (is_near_last and size - first <= max(error, errors[first])):
            first = size
        tied[size], last = first, size
    return [tied[size] for size in sizes]


def _exact_w_pvalue(ranks: list[int], positive: int, alternative: Alternative) -> float:
    """Return the proportion of all patterns of signs whose W⁺ is as extreme."""
    negative = sum(ranks) - positive
    limit = positive if alternative == "less" else negative
    if alternative == "two-sided":
        limit = min(positive, negative)
    unit = math.gcd(*ranks) or 1  # smaller numbers are quicker to count
    scores = sorted(score // unit for score in ranks)
    hits = sign_patterns_up_to(scores, limit // unit, width=len(ranks) + 2)
    tail: float = hits / 2 ** len(ranks)
    return min(2 * tail, 1.0) if alternative == "two-sided" else tail


def cliffs_delta(x: Iterable[float], y: Iterable[float]) -> float:
    """Return Cliff's δ = P(x > y) − P(x < y), over all pairs of values.

    It runs from −1, where all of x lies under all of y, to 1. It is also called the
    rank-biserial correlation.

    Args:
        x, y: Two independent samples.

    >>> cliffs_delta([3, 5], [1, 2, 3, 4])
    0.625

    Cliff, N. (1993). Psychological Bulletin, 114(3), 494–509.
    """
    x, y = checked_sample("x", x, 1), sorted(checked_sample("y", y, 1))
    wins = sum(bisect_left(y, value) for value in x)
    losses = sum(len(y) - bisect_right(y, value) for value in x)
    return (wins - losses) / (len(x) * len(y))


def midranks(values: Sequence[float]) -> list[float]:
    doubled, _ = doubled_midranks(sorted(values))
    return [doubled[value] / 2 for value in values]


def doubled_midranks(ordered: Sequence[Any]) -> tuple[dict[Any, int], list[int]]:
    """From values in order, return each distinct one's doubled midrank, and its count.

    A midrank can end in ½. Doubled, all ranks and their sums are exact integers.
    """
    return midranks_of_blocks(dict(zip(ordered, count(1))))


def midranks_of_blocks(last_ranks: dict[Any, int]) -> tuple[dict[Any, int], list[int]]:
    """Return the same from each distinct value's last rank, in order."""
    doubled, blocks, before = {}, [], 0
    for value, last in last_ranks.items():
        doubled[value] = (before + 1) + last
        blocks.append(last - before)
        before = last
    return doubled, blocks


def tie_term(blocks: Iterable[int]) -> int:
    """Return Σ(t³ − t) over the blocks of t tied values."""
    return sum([t * t * t - t for t in blocks if t > 1])


def rank_sums(samples: Sequence[Sequence[float]]) -> tuple[list[int], int]:
    """Rank the samples together. Return their doubled rank sums, and the `tie_term`."""
    pooled = sorted(chain(*samples))
    doubled, ties = dict(zip(pooled, count(2, 2))), 0
    if len(doubled) < len(pooled):  # some values are tied
        doubled, blocks = doubled_midranks(pooled)
        ties = tie_term(blocks)
    return [sum(map(doubled.__getitem__, sample)) for sample in samples], ties


def h_statistic(
    sizes: Sequence[int], doubled_sums: Sequence[int], ties: int
) -> tuple[int, int]:
    """Return H as a ratio of integers. S² is (N³ − N − ties) / (12(N − 1))."""
    n = sum(sizes)
    top, bottom = ranks_between(sizes, doubled_sums)
    return 12 * (n - 1) * top, bottom * (n**3 - n - ties)


def ranks_between(sizes: Sequence[int], doubled_sums: Sequence[int]) -> tuple[int, int]:
    """Return Σnᵢ(r̄ᵢ − (N + 1)/2)² as a ratio of integers."""
    denominator, doubled_mean = math.lcm(*sizes), sum(sizes) + 1
    total = 0
    for i, size in enumerate(sizes):
        total += (doubled_sums[i] - size * doubled_mean) ** 2 * (denominator // size)
    return total, 4 * denominator


def doubled_u(n1: int, doubled_sum: int) -> int:
    """Return 2U from the size of the first sample and its doubled rank sum."""
    return doubled_sum - n1 * (n1 + 1)


def toward_null(distance: int, correction: int, alternative: Alternative) -> int:
    """Correct a distance from the mean for continuity. Two-sided, it never passes 0."""
    if alternative == "greater":
        return distance - correction
    if alternative == "less":
        return distance + correction
    if distance > 0:
        return max(distance - correction, 0)
    return min(distance + correction, 0)
