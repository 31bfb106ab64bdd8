"""A series of tables of groups by a binary outcome, and the Mantel-Haenszel statistics on them.

The tables are the strata of a binary outcome, or the risk sets of times to an event.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import combinations, compress
from operator import add, mul, sub, truediv
from typing import NamedTuple

from ..ratios.base import exp_or_inf
from .pairs import UNDETERMINED, RatioLimits


class Association(NamedTuple):
    """`df` is k − 1, unless the tables do not link all groups by varying outcomes.

    `expected` has each group's expected successes, if the groups do not differ.
    """

    statistic: float
    df: int
    expected: Sequence[float] = ()


class Tables(NamedTuple):
    """For each group, its successes and its size in each table."""

    successes: Sequence[Sequence[int]]
    sizes: Sequence[Sequence[int]]

    def totals(self) -> tuple[Sequence[int], Sequence[int]]:
        """Return each table's successes and size."""
        return reduce(_added, self.successes), reduce(_added, self.sizes)

    def where(self, kept: Sequence[object]) -> Tables:
        return Tables(*([list(compress(group, kept)) for group in part] for part in self))

    def of_pair(self, i: int, j: int) -> Tables:
        """Return the tables that have both of these groups, without the other groups."""
        pair = Tables(*([part[i], part[j]] for part in self))
        return pair.where(list(map(mul, *pair.sizes)))

    def association(self) -> Association:
        """Return (O − E)′V⁻(O − E), where V is the sum of the hypergeometric covariances."""
        successes, sizes = self.totals()
        proportions = list(map(truediv, successes, sizes))
        expected = [math.fsum(map(mul, ns, proportions)) for ns in self.sizes]
        excess = list(map(sub, map(sum, self.successes), expected))
        weights = [x * (n - x) / (n * n * (n - 1) or 1) for x, n in zip(successes, sizes)]
        # V has minus these links off its diagonal, and each of its rows sums to 0.
        k = len(excess)
        links = [[0.0] * k for _ in range(k)]
        for i, j in combinations(range(k), 2):
            links[i][j] = math.fsum(map(mul, weights, map(mul, self.sizes[i], self.sizes[j])))
        # Gaussian elimination keeps that form. So each pivot is a sum, and needs no tolerance.
        statistic, df = 0.0, 0
        for i, row in enumerate(links):
            if pivot := math.fsum(row):
                statistic += excess[i] ** 2 / pivot
                df += 1
                for j in range(i + 1, k):
                    excess[j] += excess[i] * row[j] / pivot
                    for m in range(j + 1, k):
                        links[j][m] += row[j] * row[m] / pivot
        return Association(statistic, df, expected)

    def fourfold(self) -> Iterator[tuple[int, int, int, int]]:
        """Yield the successes and failures of the first of two groups, and then of the second."""
        for a, c, n1, n2 in zip(*self.successes, *self.sizes):
            yield a, n1 - a, c, n2 - c


def _added(xs: Sequence[int], ys: Sequence[int]) -> Sequence[int]:
    return list(map(add, xs, ys))


def weighted_proportions(tables: Tables) -> tuple[list[float], list[float]]:
    """Return each group's adjusted proportion, and the sample size that is as precise.

    A table weighs 1/Σ(1/n), which for two groups is Mantel and Haenszel's n₁n₂/(n₁ + n₂). Every
    table must have every group.
    """
    weights = [1 / math.fsum([1 / n for n in sizes]) for sizes in zip(*tables.sizes)]
    total = math.fsum(weights)
    proportions = [
        math.fsum(map(mul, weights, map(truediv, xs, ns))) / total for xs, ns in zip(*tables)
    ]
    squares = [(weight / total) ** 2 for weight in weights]
    return proportions, [1 / math.fsum(map(truediv, squares, ns)) for ns in tables.sizes]


def common_difference(pair: Tables) -> tuple[float, float]:
    """Return the Mantel-Haenszel difference of proportions, and its standard error (Sato 1989)."""
    terms = []
    for a, b, c, d in pair.fourfold():
        n1, n2, n = a + b, c + d, a + b + c + d
        p = (2 * n1 * n1 * c - 2 * n2 * n2 * a + n1 * n2 * (n2 - n1)) / (2 * n * n)
        terms.append(((a * d - b * c) / n, n1 * n2 / n, p, (a * d + b * c) / (2 * n)))
    excess, weight, p, q = map(math.fsum, zip(*terms))
    difference = excess / weight
    return difference, math.sqrt(max(0.0, difference * p + q)) / weight


def common_odds_ratio(pair: Tables, z: float) -> RatioLimits:
    """Return the Mantel-Haenszel odds ratio R/S, with the interval of Robins et al. (1986).

    That interval needs R and S to be positive. Otherwise the finite end is Sato's (1990), which
    solves (R − ψS)² = z²ψW.
    """
    terms = []
    for a, b, c, d in pair.fourfold():
        n = a + b + c + d
        r, s, p, q = a * d / n, b * c / n, (a + d) / n, (b + c) / n
        terms.append((r, s, p * r, p * s + q * r, q * s, (r + s) / n))
    r, s, pr, crossed, qs, rest = map(math.fsum, zip(*terms))
    if r and s:
        margin = z * math.sqrt((pr / r**2 + crossed / (r * s) + qs / s**2) / 2)
        return RatioLimits(r / s, r / s * math.exp(-margin), r / s * exp_or_inf(margin))
    w = crossed + rest
    if r:
        return RatioLimits(math.inf, r * r / (z * z * w), math.inf)
    return RatioLimits(0.0, 0.0, z * z * w / (s * s)) if s else UNDETERMINED


def breslow_day(pair: Tables) -> Association:
    """Test that all tables have one odds ratio, with Tarone's (1985) correction."""
    pair = pair.where([0 < x < n for x, n in zip(*pair.totals())])
    if len(pair.sizes[0]) < 2 or not 0 < (ratio := common_odds_ratio(pair, 1).estimate) < math.inf:
        return Association(0.0, 0)
    terms = []
    for a, b, c, d in pair.fourfold():
        # The shift of the diagonal that gives the table this odds ratio is a quadratic's root.
        linear, constant = a + d + ratio * (b + c), a * d - ratio * b * c
        shift = 2 * constant / (linear + math.sqrt(linear**2 - 4 * (1 - ratio) * constant))
        variance = 1 / (1 / (a - shift) + 1 / (b + shift) + 1 / (c + shift) + 1 / (d - shift))
        terms.append((shift**2 / variance, shift, variance))
    squares, shift, variance = map(math.fsum, zip(*terms))
    return Association(max(0.0, squares - shift**2 / variance), len(terms) - 1)
