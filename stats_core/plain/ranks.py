"""Rank tests. Midranks are doubled throughout, so that all their sums are exact integers."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import chain, count
from operator import mul, sub
from typing import Any, NamedTuple

from ..special.counting.permutations import sign_patterns_up_to, subset_polynomials, sum_of_fields
from .base import (
    Alternative,
    Result,
    check_alternative,
    check_floats,
    check_groups,
    check_pairs,
    check_sample,
)
from .rounding import without_rounding
from .tails import chi2_pvalue, normal_pvalue

SMALL_PRODUCT = 2500  # up to this n₁n₂, the exact distribution of U is always cheap
FEW_SIGNS = 50  # and up to this many differences, that of W⁺


def midranks_of_blocks(values: Iterable[Any], ends: list[int]) -> tuple[dict[Any, int], list[int]]:
    """Given each distinct value's last rank, return its doubled midrank and its number of ties."""
    starts = [0, *ends]
    doubled = [start + end + 1 for start, end in zip(starts, ends)]
    return dict(zip(values, doubled)), list(map(sub, ends, starts))


def doubled_midranks(ordered: Sequence[Any]) -> tuple[dict[Any, int], list[int]]:
    """From values in order, return each distinct value's doubled midrank and number of ties."""
    last_rank = dict(zip(ordered, count(1)))
    return midranks_of_blocks(last_rank, list(last_rank.values()))


def rank(values: Sequence[float]) -> list[float]:
    """Return each value's rank, from 1 for the smallest. Ties share their midrank.

    >>> rank([30, 10, 30, 20])
    [3.5, 1.0, 3.5, 2.0]
    """
    check_sample("values", values, 0)
    return midranks(values)


def midranks(values: Sequence[Any]) -> list[float]:
    doubled, _ = doubled_midranks(sorted(values))
    return [doubled[value] / 2 for value in values]


def tie_term(blocks: Iterable[int]) -> int:
    """Return Σ(t³ − t) over the blocks of t tied values."""
    return sum([t * t * t - t for t in blocks if t > 1])


def rank_sums(samples: Sequence[Sequence[Any]]) -> tuple[list[int], int]:
    """Rank the samples together. Return each one's doubled sum of ranks, and the `tie_term`."""
    pooled = sorted(chain(*samples))
    doubled = dict(zip(pooled, count(2, 2)))
    ties = 0
    if len(doubled) < len(pooled):
        doubled, blocks = doubled_midranks(pooled)
        ties = tie_term(blocks)
    return [sum(map(doubled.__getitem__, sample)) for sample in samples], ties


def ranks_between(sizes: Sequence[int], doubled_sums: Sequence[int]) -> tuple[int, int]:
    """Return Σnᵢ(r̄ᵢ − (N + 1)/2)², as a ratio of integers."""
    common = math.lcm(*sizes)
    center = sum(sizes) + 1
    total = 0
    for doubled, n in zip(doubled_sums, sizes):
        total += (doubled - n * center) ** 2 * (common // n)
    return total, 4 * common


def h_statistic(sizes: Sequence[int], doubled_sums: Sequence[int], ties: int) -> tuple[int, int]:
    """Return H as a ratio of integers. The ranks' variance is (N³ − N − ties) / 12(N − 1)."""
    n = sum(sizes)
    between, under_between = ranks_between(sizes, doubled_sums)
    return 12 * (n - 1) * between, under_between * (n**3 - n - ties)


def kruskal_wallis(groups: Sequence[Sequence[float]]) -> Result:
    """Test that all groups come from one distribution, against some tending to lie higher.

    H = Σnᵢ(r̄ᵢ − (N + 1)/2)² / S², on χ² with k − 1 degrees of freedom. There are k groups and N
    values; group i has size nᵢ and mean rank r̄ᵢ, and S² is the variance of all ranks.

    With a group of under five values, or with nearly all values tied, p is rough.

    Args:
        groups: Two or more independent samples.

    Returns:
        A `Result`, whose statistic is H.

    >>> result = kruskal_wallis([[1, 2, 4, 6, 7], [3, 5, 8, 9, 12], [10, 11, 13, 14, 15]])
    >>> result.statistic, round(result.pvalue, 4)
    (9.38, 0.0092)

    Kruskal, W. H., & Wallis, W. A. (1952). J. Am. Stat. Assoc., 47(260), 583–621.
    """
    check_groups(groups)
    for group in groups:
        check_sample("Each group", group, 1)
    top, bottom = h_statistic(list(map(len, groups)), *rank_sums(groups))
    if not bottom:
        raise ValueError("All values are equal, so the ranks have no variance.")
    h, df = top / bottom, len(groups) - 1
    return Result(h, (df,), chi2_pvalue(h, df))


def toward_null(distance: int, half: int, alternative: Alternative) -> int:
    """Move a distance from the mean by `half`, against the alternative. Two-sided, never past 0."""
    if alternative == "two-sided":
        return max(distance - half, 0) if distance > 0 else min(distance + half, 0)
    return distance - half if alternative == "greater" else distance + half


def doubled_u(n1: int, doubled_sum: int) -> int:
    return doubled_sum - n1 * (n1 + 1)


def z_of_u(
    sizes: Sequence[int], doubled_sum: int, ties: int, alternative: Alternative, *, continuity: bool
) -> float:
    """Return (U − n₁n₂/2) / √(S²n₁n₂/N), with U moved by ½ against the alternative if asked."""
    n1, n2 = sizes
    n = n1 + n2
    distance = doubled_u(n1, doubled_sum) - n1 * n2
    if continuity:
        distance = toward_null(distance, 1, alternative)
    variance = (n**3 - n - ties) / (12 * (n - 1))
    return distance / (2 * math.sqrt(variance * n1 * n2 / n)) if variance else 0.0


def _exact_u_pvalue(x: Sequence[float], y: Sequence[float], alternative: Alternative) -> float:
    """Count the ways to choose the smaller sample's ranks whose sum is at least as extreme."""
    pooled = sorted([*x, *y])
    doubled, _ = doubled_midranks(pooled)
    scores = [doubled[value] for value in pooled]
    smaller = min(x, y, key=len)
    size, seen = len(smaller), sum(doubled[value] for value in smaller)
    ways = math.comb(len(pooled), size)
    width = ways.bit_length() + 1
    polynomial = subset_polynomials(scores, size, width)[size]

    def up_to(total: int) -> int:
        return sum_of_fields(polynomial, width, total - sum(scores[:size]))

    if alternative == "two-sided":
        mean = size * (len(pooled) + 1)
        distance = abs(seen - mean)
        return min(1.0, (up_to(mean - distance) + ways - up_to(mean + distance - 1)) / ways)
    expects_low = (alternative == "less") == (smaller is x)
    return (up_to(seen) if expects_low else ways - up_to(seen - 1)) / ways


def mann_whitney(
    x: Sequence[float], y: Sequence[float], *, alternative: Alternative = "two-sided"
) -> Result:
    """Test that two groups come from one distribution, against x tending to lie higher or lower.

    This is also called the Wilcoxon rank-sum test. U counts the n₁n₂ pairs of values in which x is
    the greater, a tie as ½. For n₁n₂ ≤ 2500, p is exact, given the ties. Beyond that it is the
    normal approximation, with a continuity correction.

    That approximation is rough for a group of under five, and too small if nearly all values tie.

    Args:
        x, y: Two independent samples.
        alternative: "greater" or "less" tests that x tends to lie above or below y.

    Returns:
        A `Result`, whose statistic is U.

    >>> result = mann_whitney([1, 2, 2], [3, 4, 5])
    >>> result.statistic, result.pvalue
    (0.0, 0.1)

    Mann, H. B., & Whitney, D. R. (1947). Annals of Mathematical Statistics, 18(1), 50–60.
    """
    check_sample("x", x, 1)
    check_sample("y", y, 1)
    check_alternative(alternative)
    if len({*x, *y}) == 1:
        raise ValueError("All values are equal, so the ranks have no variance.")
    (doubled_sum, _), ties = rank_sums([x, y])
    if len(x) * len(y) <= SMALL_PRODUCT:
        pvalue = _exact_u_pvalue(x, y, alternative)
    else:
        z = z_of_u((len(x), len(y)), doubled_sum, ties, alternative, continuity=True)
        pvalue = normal_pvalue(z, alternative)
    return Result(doubled_u(len(x), doubled_sum) / 2, (), pvalue)


class SignedRanks(NamedTuple):
    """The doubled ranks of the differences that are not 0, and the sum of the positive ones."""

    doubled: list[int]
    positive: int

    def z(self, alternative: Alternative, *, continuity: bool) -> float:
        """Return (W⁺ − T/2) / √(Σr²/4) for ranks r that total T, with W⁺ moved by ½ if asked."""
        distance = 2 * self.positive - sum(self.doubled)
        if continuity:
            distance = toward_null(distance, 2, alternative)
        squares = sum(map(mul, self.doubled, self.doubled))
        return distance / math.sqrt(squares) if squares else 0.0

    def lower_tail(self, alternative: Alternative) -> tuple[list[int], int]:
        """Return the ranks in lowest terms, and the W⁺ up to which one tail of p runs."""
        unit = math.gcd(*self.doubled)
        scores = sorted(rank // unit for rank in self.doubled)
        positive = self.positive // unit
        negative = sum(scores) - positive
        limits = {"less": positive, "greater": negative, "two-sided": min(positive, negative)}
        return scores, limits[alternative]

    def extreme_patterns(
        self, alternative: Alternative, watch: Callable[[list[int]], Iterable[int]] = iter
    ) -> int:
        """Count the patterns of signs that are as extreme. `watch` may report on the progress."""
        scores, limit = self.lower_tail(alternative)
        patterns: int = 2 ** len(scores)
        mirrored = sum(scores) - limit - 1  # by symmetry, only the lower half need be counted
        hits = sign_patterns_up_to(watch(scores), min(limit, mirrored), len(scores) + 1)
        if mirrored < limit:
            hits = patterns - hits
        return min(patterns, 2 * hits) if alternative == "two-sided" else hits


def signed_ranks(differences: Sequence[Any], *, ranks_zeros: bool = False) -> SignedRanks:
    """Zeros are dropped before ranking, or by Pratt's rule after it."""
    ranked = differences if ranks_zeros else list(filter(None, differences))
    doubled, _ = doubled_midranks(sorted(map(abs, ranked)))
    positive = sum([doubled[difference] for difference in ranked if difference > 0])
    return SignedRanks([doubled[abs(difference)] for difference in ranked if difference], positive)


def wilcoxon_signed_rank(
    x: Sequence[float],
    y: "Sequence[float] | None" = None,
    *,
    alternative: Alternative = "two-sided",
) -> Result:
    """Test that the differences x − y, or one sample, are symmetric about 0.

    W⁺ sums the ranks of |d| over the differences d above 0. Differences of 0 are dropped, and those
    that are equal but for rounding are ties. For up to 50 differences, p is exact, given the ties.
    Beyond that it is the normal approximation, with a continuity correction.

    If most differences have the same size, that approximation can be too small.

    Args:
        x, y: One sample, or two paired samples of equal length.
        alternative: "greater" or "less" tests that the differences tend to lie above or below 0.

    Returns:
        A `Result`, whose statistic is W⁺.

    >>> result = wilcoxon_signed_rank([0.3, 0.7, 1.2, 2.0], [0.2, 0.8, 0.9, 1.5])
    >>> result.statistic, result.pvalue
    (8.5, 0.375)

    Wilcoxon, F. (1945). Individual comparisons by ranking methods. Biometrics, 1(6), 80–83.
    """
    check_sample("x", x, 1)
    y = [0] * len(x) if y is None else y
    check_pairs(x, y, 1)
    check_alternative(alternative)
    ranks = signed_ranks(_differences(x, y))
    if not ranks.doubled:
        raise ValueError("All differences are 0, so there is no variance to test.")
    if len(ranks.doubled) <= FEW_SIGNS:
        pvalue = ranks.extreme_patterns(alternative) / 2 ** len(ranks.doubled)
    else:
        pvalue = normal_pvalue(ranks.z(alternative, continuity=True), alternative)
    return Result(ranks.positive / 2, (), pvalue)


def _differences(x: Sequence[float], y: Sequence[float]) -> list[float]:
    if all(isinstance(value, int) for value in (*x, *y)):
        return list(map(sub, x, y))
    check_floats("x and y", [*x, *y], 1)
    magnitudes = [float(max(abs(a), abs(b))) for a, b in zip(x, y)]
    differences = [float(a) - b for a, b in zip(x, y)]
    return without_rounding(differences, lambda: magnitudes, max(magnitudes))
