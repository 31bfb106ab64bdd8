"""Tests of binary outcomes and contingency tables."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

from .base import (
    Alternative,
    Result,
    UndefinedError,
    check_alternative,
    check_options,
    checked_pairs,
    checked_trials,
    tail_of,
)
from .discrete import OBSERVED_WEIGHT, binomial_weights, exact_pvalue, weights_from
from .tails import chi2_pvalue, critical_scores, critical_z, normal_pvalue

Table = Sequence[Sequence[int]]


def binomial_test(
    successes: int,
    n: int,
    *,
    p: float = 0.5,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
) -> Result:
    """Test exactly that each of n independent trials succeeds with probability `p`.

    The confidence interval is exact too (Clopper and Pearson 1934). The time grows with
    the root of n: a billion trials take about a second.

    Args:
        successes, n: How many trials succeeded, and how many there were.
        p: The probability of success under the null hypothesis.
        alternative: "greater" or "less" tests that it is above or below `p`.
        confidence: The level of its confidence interval, or None to skip that.

    Returns:
        A `Result`, whose statistic is `successes` and whose estimate is successes/n.

    >>> result = binomial_test(9, 10)
    >>> result.pvalue, round(result.interval[0], 4)
    (0.021484375, 0.555)
    """
    x, n = checked_trials(successes, n)
    check_options(alternative, confidence)
    if not 0 <= p <= 1:
        raise ValueError(f"p must lie between 0 and 1; got {p!r}.")
    if min(x, n - x) > 10**12:
        raise ValueError("These counts would take minutes. Use a normal approximation.")
    # Odds of 0 or infinity cannot be divided by. This changes no float.
    tiny, chance = Fraction(1, 2**1300), Fraction(str(p))
    odds = (chance or tiny) / (1 - chance or tiny)
    pvalue, _ = exact_pvalue(*binomial_weights(x, n, odds), alternative)
    if confidence is None:
        return Result(float(x), (), pvalue, x / n)
    tail = tail_of(confidence, alternative)
    success_odds = 0 if alternative == "less" else _least_odds(x, n, tail)
    failure_odds = 0 if alternative == "greater" else _least_odds(n - x, n, tail)
    interval = success_odds / (1 + success_odds), 1 / (1 + failure_odds)
    return Result(float(x), (), pvalue, x / n, interval)


def _least_odds(x: int, n: int, tail: float) -> float:
    """Return the odds at which P(X ≥ x) = tail, by Newton's method on their logs."""
    if not x:
        return 0.0
    standard_error = math.sqrt(1 / x + 1 / (n - x + 1))
    odds = x / (n - x + 1) * math.exp(-critical_z(tail) * standard_error)
    for _ in range(100):
        below, above = map(sum, binomial_weights(x, n, odds))
        at_least_x = OBSERVED_WEIGHT + above
        miss = math.log(tail) - (math.log(at_least_x) - math.log(below + at_least_x))
        slope = x / (1 + odds) * (OBSERVED_WEIGHT / at_least_x)
        odds *= math.exp(miss / slope)
        if abs(miss) < 1e-7:  # the error left is its square
            return odds
    raise ValueError("No confidence interval was found. Use a higher confidence.")


def chi_squared_test(table: Table, *, continuity: bool = True) -> Result:
    """Test that all groups have the same distribution of outcomes.

    χ² = Σ(o − e)²/e over the observed and expected counts, on (rows − 1)(columns − 1)
    degrees of freedom. Rows and columns of only zeros do not count. If one row or
    column is left, p is 1.

    Where an expected count is under 5, p is rough.

    Args:
        table: A contingency table, with a row of counts for each group.
        continuity: Whether a 2 × 2 table gets Yates's correction.

    Returns:
        A `Result`, whose statistic is χ².

    >>> chi_squared_test([[30, 10], [10, 30]], continuity=False).statistic
    20.0

    Pearson, K. (1900). Philosophical Magazine, Series 5, 50(302), 157–175.
    """
    _check_table(table)
    if not isinstance(continuity, bool):
        raise TypeError(f"continuity must be True or False; got {continuity!r}.")
    rows, columns = _margins(table)
    n_rows, n_columns = len(rows) - rows.count(0), len(columns) - columns.count(0)
    if min(n_rows, n_columns) < 2:
        return Result(0.0, (), 1.0)
    df = (n_rows - 1) * (n_columns - 1)
    statistic = pearson(table, continuity=continuity and df == 1)
    return Result(statistic, (df,), chi2_pvalue(statistic, df))


def pearson(table: Table, continuity: bool = False) -> float:
    """Sum (o − e)²/e from integers. `continuity` takes ½ off |o − e|, down to 0."""
    rows, columns = _margins(table)
    n = sum(rows)
    terms = []
    for i, counts in enumerate(table):
        for j, observed in enumerate(counts):
            expected = rows[i] * columns[j]  # n times e
            distance = 2 * abs(observed * n - expected)  # 2n times |o − e|
            if continuity:
                distance = max(distance - n, 0)
            if expected:
                terms.append(distance * distance / (4 * n * expected))
    return math.fsum(terms)


def _margins(table: Table) -> tuple[list[int], list[int]]:
    """Return the totals of the rows, and those of the columns."""
    cells, width = list(chain(*table)), len(table[0])
    return list(map(sum, table)), [sum(cells[j::width]) for j in range(width)]


def fisher_exact_test(
    table: Table, *, alternative: Alternative = "two-sided"
) -> Result:
    """Test that two groups have the same proportion of successes, given the margins.

    The first count is then hypergeometric. Two-sided, p is the total probability of the
    tables that are no more likely than this one. With a row or a column of zeros, only
    this table is possible, so p is 1.

    Args:
        table: A row of [successes, failures] for each of two groups.
        alternative: "greater" or "less" tests that the first group's proportion is
            higher or lower.

    Returns:
        A `Result`, whose statistic is the probability of the table.

    >>> round(fisher_exact_test([[3, 1], [1, 3]], alternative="greater").pvalue, 4)
    0.2429

    Fisher, R. A. (1935). Journal of the Royal Statistical Society, 98(1), 39–82.
    """
    a, b, c, d = _checked_two_by_two(table)
    check_alternative(alternative)
    if min(a, b, c, d) > 10**14 and math.isclose(a * d, b * c, rel_tol=1e-5):
        raise ValueError("So many cases would take minutes. Use a chi-squared test.")
    # With the margins fixed, a and d fall as b and c rise, and the reverse.
    down = (((a - k) * (d - k), (b + k + 1) * (c + k + 1)) for k in range(min(a, d)))
    up = (((b - k) * (c - k), (a + k + 1) * (d + k + 1)) for k in range(min(b, c)))
    pvalue, probability = exact_pvalue(
        weights_from(down), weights_from(up), alternative
    )
    return Result(probability, (), pvalue)


def _checked_two_by_two(table: Table) -> list[int]:
    """Return the four counts, row by row."""
    _check_table(table)
    if not len(table) == len(table[0]) == 2:
        raise ValueError(f"The table is {len(table)} × {len(table[0])}, not 2 × 2.")
    return [*table[0], *table[1]]


def _check_table(table: Table) -> None:
    if not {type(table), *map(type, table)} <= {list, tuple}:
        raise TypeError("The table must be a list of rows, each a list of counts.")
    counts = list(chain(*table))
    if not set(map(type, counts)) <= {int}:
        raise TypeError("The table must hold only counts, as ints.")
    if len(table) < 2 or len(set(map(len, table))) > 1 or len(table[0]) < 2:
        raise ValueError("The table needs 2 or more rows, of one length of 2 or more.")
    if min(counts) < 0 or max(counts) > 10**18:
        raise ValueError("Each count must lie between 0 and 1e18.")


def mcnemar(
    x: Iterable[float],
    y: Iterable[float],
    *,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
) -> Result:
    """Test that the same subjects succeed as often under x as under y.

    Only the discordant subjects count: b who succeed under x alone, and c under y
    alone. Under the null hypothesis b is Binomial(b + c, ½), which gives the exact p.

    The confidence interval is approximate, so a borderline p can disagree with it.

    Args:
        x, y: Two samples of 0 and 1, paired by position, where 1 is a success.
        alternative: "greater" or "less" tests that x has more or fewer successes.
        confidence: The level of the estimate's confidence interval, or None to skip it.

    Returns:
        A `Result`, whose statistic is b and whose estimate is x's proportion less y's.

    >>> result = mcnemar([1, 1, 1, 1, 1, 1, 0, 1], [0, 0, 0, 0, 0, 1, 0, 0])
    >>> result.estimate, result.pvalue
    (0.75, 0.03125)

    McNemar, Q. (1947). Psychometrika, 12(2), 153–157.
    """
    x, y = checked_pairs(x, y, 1)
    check_options(alternative, confidence)
    if not {*x, *y} <= {0, 1}:
        raise ValueError("x and y must hold only 0 and 1.")
    n = len(x)
    differences = [x[i] - y[i] for i in range(n)]
    b, c = differences.count(1), differences.count(-1)
    pvalue, _ = exact_pvalue(*binomial_weights(b, b + c, odds=1), alternative)
    interval = None
    if confidence is not None:
        scores = critical_scores(confidence, alternative)
        interval = paired_proportions_interval(b, c, n, scores)
    return Result(float(b), (), pvalue, (b - c) / n, interval)


def paired_proportions_interval(
    b: int, c: int, n: int, scores: tuple[float, float]
) -> tuple[float, float]:
    """Return Bonett and Price's (2012) interval for (b − c)/n, from each end's z."""
    center = (b - c) / (n + 2)
    error = math.sqrt(((b + c + 2) * (n + 2) - (b - c) ** 2) / (n + 2) ** 3)
    low, high = (max(-1.0, min(center + z * error, 1.0)) for z in scores)
    return low, high


def proportions_test(
    table: Table,
    *,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
) -> Result:
    """Test that two independent groups have the same proportion of successes.

    z = (p̂₁ − p̂₂) / √(pq(1/n₁ + 1/n₂)), where group i has the proportion p̂ᵢ of nᵢ
    cases, p is the pooled proportion and q = 1 − p. The confidence interval holds every
    difference that this score test would not reject, so the two always agree.

    If only one outcome occurs, the p-value is 1. Where an expected count is under 5, it
    is rough.

    Args:
        table: A row of [successes, failures] for each of two groups.
        alternative: "greater" or "less" tests that p₁ is higher or lower than p₂.
        confidence: The level of the estimate's confidence interval, or None to skip it.

    Returns:
        A `Result`, whose statistic is z and whose estimate is p̂₁ − p̂₂.

    Raises:
        UndefinedError: A group has no cases.

    >>> result = proportions_test([[30, 10], [10, 30]])
    >>> result.estimate, round(result.interval[0], 4)
    (0.5, 0.2903)

    Mee, R. W. (1984). Biometrics, 40(4), 1175–1176.
    """
    a, b, c, d = _checked_two_by_two(table)
    check_options(alternative, confidence)
    if not (a + b and c + d):
        raise UndefinedError("A group is empty, so it has no proportion.")
    pair = TwoProportions(a, a + b, c, c + d)
    z, interval = pair.pooled_z(), None
    pvalue = normal_pvalue(z, alternative) if a + c and b + d else 1.0
    if confidence is not None:
        low, high = map(pair.end, critical_scores(confidence, alternative))
        interval = low, high
    return Result(z, (), pvalue, float(pair.difference), interval)


class TwoProportions(NamedTuple):
    """The score test of a difference δ between two proportions xᵢ/nᵢ.

    Under p₁ − p₂ = δ the likelihood peaks where nᵢ(p̂ᵢ − pᵢ)/(pᵢqᵢ) = ±λ, a quadratic
    in each pᵢ. With V = Σpᵢqᵢ/nᵢ there, p̂₁ − p̂₂ − δ = λV and z = λ√V. Both rise with
    λ, so a search over λ finds δ. The usual cubic would lose its digits near 0 and 1.
    """

    x1: int
    n1: int
    x2: int
    n2: int

    @property
    def difference(self) -> Fraction:
        return Fraction(self.x1, self.n1) - Fraction(self.x2, self.n2)

    def pooled_z(self) -> float:
        """Return the z of δ = 0."""
        successes, n = self.x1 + self.x2, self.n1 + self.n2
        variance = successes * (n - successes) / (n * self.n1 * self.n2)
        return float(self.difference) / math.sqrt(variance) if variance else 0.0

    def end(self, z: float) -> float:
        """Return the δ whose score is −z: above the difference if z is positive."""
        if z > 0:
            return 0.0 - self.swapped().end(-z)
        if math.isinf(z):
            return -1.0
        multiplier = least_reaching(z * z, lambda trial: trial * self.excess(trial))
        return max(-1.0, float(self.difference) - z * z / multiplier)

    def swapped(self) -> TwoProportions:
        return TwoProportions(self.x2, self.n2, self.x1, self.n1)

    def excess(self, multiplier: float) -> float:
        """Return λV, for λ = multiplier."""
        first = _variance(self.x1, self.n1, multiplier)
        return multiplier * (first + _variance(self.n2 - self.x2, self.n2, multiplier))


def _variance(x: int, n: int, multiplier: float) -> float:
    """Return pq/n where x − np = λpq. Each of p and q has a form that cannot cancel."""
    root = math.hypot(multiplier - n, 2 * math.sqrt(multiplier * (n - x)))
    p = 2 * x / (multiplier + n + root)
    if multiplier >= n:
        return p * (multiplier - n + root) / (2 * multiplier) / n
    return p * 2 * (n - x) / (n - multiplier + root) / n


def least_reaching(target: float, rising: Callable[[float], float]) -> float:
    """Return the least λ at which a rising function reaches a target, by bisection."""
    low, high = 1e-150, 1e150
    while low < (middle := math.sqrt(low * high)) < high:
        low, high = (middle, high) if rising(middle) < target else (low, middle)
    return high
