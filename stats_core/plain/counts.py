"""Tests of binary outcomes and contingency tables."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

from ..special.arithmetic import ratio
from ..special.counting.discrete import (
    Counts,
    Hypergeometric,
    log_probability,
    margins,
    sign_pvalue,
)
from .base import Alternative, Result, check_alternative, check_options, check_pairs
from .tails import chi2_pvalue, critical_scores, normal_pvalue


def _check_table(table: Counts, *, is_fourfold: bool = False) -> None:
    if not {type(table), *map(type, table)} <= {list, tuple}:
        raise TypeError("The table must be a list of rows, each a list of counts.")
    if set(map(type, chain(*table))) - {int}:
        raise TypeError("The table must hold only counts, as ints.")
    if len(table) < 2 or len(set(map(len, table))) > 1 or len(table[0]) < 2:
        raise ValueError("The table needs two or more rows, of one length of two or more.")
    if is_fourfold and not len(table) == len(table[0]) == 2:
        raise ValueError(f"The table must be 2 × 2; it is {len(table)} × {len(table[0])}.")
    if min(map(min, table)) < 0 or max(map(max, table)) > 10**18:
        raise ValueError("Each count must lie between 0 and 1e18.")
    if not all(map(any, [*table, *zip(*table)])):
        raise ValueError("A row or a column is empty, so it has no variance. Leave it out.")


def expected_counts(table: Counts) -> tuple[tuple[float, ...], ...]:
    rows, columns = margins(table)
    n = sum(rows)
    return tuple([tuple([row * column / n for column in columns]) for row in rows])


def pearson(table: Counts, continuity: bool = False) -> float:
    """Sum (o − e)²/e, each term from integers. `continuity` takes ½ off |o − e|, down to 0."""
    rows, columns = margins(table)
    n = sum(rows)
    terms = []
    for counts, row in zip(table, rows):
        for observed, column in zip(counts, columns):
            distance = 2 * abs(observed * n - row * column)  # 2n times |o − e|
            if continuity:
                distance = max(distance - n, 0)
            terms.append(distance * distance / (4 * n * row * column))
    return math.fsum(terms)


def chi_squared_test(table: Counts) -> Result:
    """Test that all groups have the same distribution of outcomes.

    χ² = Σ(o − e)²/e over the observed and expected counts, on (rows − 1)(columns − 1) degrees of
    freedom. A 2 × 2 table gets Yates's correction.

    Where an expected count is under 5, p is rough.

    Args:
        table: A contingency table, with a row of counts for each group.

    Returns:
        A `Result`, whose statistic is χ².

    >>> chi_squared_test([[30, 10], [10, 30]]).statistic
    18.05

    Pearson, K. (1900). Philosophical Magazine, Series 5, 50(302), 157–175.
    """
    _check_table(table)
    df = (len(table) - 1) * (len(table[0]) - 1)
    statistic = pearson(table, continuity=df == 1)
    return Result(statistic, (df,), chi2_pvalue(statistic, df))


def fisher_exact_test(table: Counts, *, alternative: Alternative = "two-sided") -> Result:
    """Test that two groups have the same proportion of successes, given the table's margins.

    The first count is then hypergeometric. Two-sided, p is the total probability of the tables that
    are no more likely than this one.

    Args:
        table: A row of [successes, failures] for each of two groups.
        alternative: "greater" or "less" tests that the first group's proportion is higher or lower.

    Returns:
        A `Result`, whose statistic is the probability of the table.

    >>> round(fisher_exact_test([[3, 1], [1, 3]], alternative="greater").pvalue, 4)
    0.2429

    Fisher, R. A. (1935). Journal of the Royal Statistical Society, 98(1), 39–82.
    """
    _check_table(table, is_fourfold=True)
    check_alternative(alternative)
    (a, b), (c, d) = table
    p = Hypergeometric(a + b, a + c, a + b + c + d).pvalue(a, alternative)
    return Result(math.exp(log_probability(table)), (), p.value)


def paired_proportions_interval(
    b: int, c: int, n: int, scores: tuple[float, float]
) -> tuple[float, float]:
    """Return Bonett and Price's interval for (b − c)/n, given the z of each end."""
    center = (b - c) / (n + 2)
    error = math.sqrt(((b + c + 2) * (n + 2) - (b - c) ** 2) / (n + 2) ** 3)
    low, high = (max(-1.0, min(center + z * error, 1.0)) for z in scores)
    return low, high


def mcnemar(
    x: Sequence[float],
    y: Sequence[float],
    *,
    alternative: Alternative = "two-sided",
    confidence: "float | None" = 0.95,
) -> Result:
    """Test that the same subjects succeed as often under x as under y.

    Only the discordant subjects count: b who succeed under x alone, and c under y alone. Under the
    null hypothesis b is Binomial(b + c, ½), which gives the exact p. With none of them, p is 1.

    The interval is an approximation, so a borderline p can disagree with it.

    Args:
        x, y: Two paired samples of 0 and 1, where 1 is a success.
        alternative: "greater" or "less" tests that success is more or less common under x.
        confidence: The level of the difference's confidence interval, or None to skip it.

    Returns:
        A `Result`, whose statistic is b and whose estimate is x's proportion less y's.

    >>> result = mcnemar([1, 1, 1, 1, 1, 1, 0, 1], [0, 0, 0, 0, 0, 1, 0, 0])
    >>> result.estimate, result.pvalue
    (0.75, 0.03125)

    McNemar, Q. (1947). Psychometrika, 12(2), 153–157. The interval is from Bonett, D. G., & Price,
    R. M. (2012). Journal of Educational and Behavioral Statistics, 37(4), 479–488.
    """
    check_pairs(x, y, 1)
    check_options(alternative, confidence)
    if not {*x, *y} <= {0, 1}:
        raise ValueError("x and y must hold only 0 and 1.")
    pairs = list(zip(x, y))
    b, c, n = pairs.count((1, 0)), pairs.count((0, 1)), len(pairs)
    p = sign_pvalue(b, c, alternative)
    interval = None
    if confidence is not None:
        interval = paired_proportions_interval(b, c, n, critical_scores(confidence, alternative))
    return Result(float(b), (), p.value, (b - c) / n, interval)


class TwoProportions(NamedTuple):
    """The score statistic for a difference δ of two proportions xᵢ/nᵢ, and its inverse.

    Under p₁ − p₂ = δ the likelihood peaks where nᵢ(p̂ᵢ − pᵢ)/(pᵢqᵢ) = ±λ, a quadratic in each pᵢ.
    With V = Σpᵢqᵢ/nᵢ there, p̂₁ − p̂₂ − δ = λV and z = λ√V. Both rise with λ, so one search finds
    either, and the usual cubic, which loses its digits near 0 and 1, is not needed.
    """

    x1: int
    n1: int
    x2: int
    n2: int

    @property
    def difference(self) -> Fraction:
        return Fraction(self.x1, self.n1) - Fraction(self.x2, self.n2)

    def score(self, delta: Fraction) -> float:
        """Return z(δ), for −1 < δ < 1."""
        excess = float(self.difference - delta)
        if not delta or not excess:
            successes, n = self.x1 + self.x2, self.n1 + self.n2
            return ratio(excess, math.sqrt(successes * (n - successes) / (n * self.n1 * self.n2)))
        if excess < 0:
            return -self._swapped().score(-delta)
        return math.sqrt(excess) * math.sqrt(_reaching(excess, self._excess))

    def end(self, z: float) -> float:
        """Return the δ whose score is −z: above the difference if z is positive."""
        if z > 0:
            return 0.0 - self._swapped().end(-z)
        if math.isinf(z):
            return -1.0
        multiplier = _reaching(z * z, lambda trial: trial * self._excess(trial))
        return max(-1.0, float(self.difference) - z * z / multiplier)

    def _swapped(self) -> "TwoProportions":
        return TwoProportions(self.x2, self.n2, self.x1, self.n1)

    def _excess(self, multiplier: float) -> float:
        first = _variance(self.x1, self.n1, multiplier)
        return multiplier * (first + _variance(self.n2 - self.x2, self.n2, multiplier))


def _variance(x: int, n: int, multiplier: float) -> float:
    """Return pq/n where x − np = λpq, with p and q each from the form that does not cancel."""
    root = math.hypot(multiplier - n, 2 * math.sqrt(multiplier * (n - x)))
    p = 2 * x / (multiplier + n + root)
    if multiplier >= n:
        return p * (multiplier - n + root) / (2 * multiplier) / n
    return p * 2 * (n - x) / (n - multiplier + root) / n


def _reaching(target: float, rising: Callable[[float], float]) -> float:
    """Return the least λ at which a function reaches the target. It may be flat, so bisect."""
    low, high = 1e-150, 1e150
    while low < (middle := math.sqrt(low * high)) < high:
        low, high = (middle, high) if rising(middle) < target else (low, middle)
    return high


def proportions_test(
    table: Counts, *, alternative: Alternative = "two-sided", confidence: "float | None" = 0.95
) -> Result:
    """Test that two independent groups have the same proportion of successes.

    z = (p̂₁ − p̂₂) / √(pq(1/n₁ + 1/n₂)), where group i has the proportion p̂ᵢ of nᵢ cases, p is the
    pooled proportion and q = 1 − p. The confidence interval holds every difference that this score
    test would not reject, so the two always agree.

    Where an expected count is under 5, p is rough.

    Args:
        table: A row of [successes, failures] for each of two groups.
        alternative: "greater" or "less" tests that the first group's proportion is higher or lower.
        confidence: The level of the difference's confidence interval, or None to skip it.

    Returns:
        A `Result`, whose statistic is z and whose estimate is p̂₁ − p̂₂.

    >>> result = proportions_test([[30, 10], [10, 30]])
    >>> result.estimate, round(result.interval[0], 4)
    (0.5, 0.2903)

    Mee, R. W. (1984). Biometrics, 40(4), 1175–1176.
    """
    _check_table(table, is_fourfold=True)
    check_options(alternative, confidence)
    (a, b), (c, d) = table
    pair = TwoProportions(a, a + b, c, c + d)
    z = pair.score(Fraction(0))
    interval = None
    if confidence is not None:
        low, high = map(pair.end, critical_scores(confidence, alternative))
        interval = low, high
    return Result(z, (), normal_pvalue(z, alternative), float(pair.difference), interval)
