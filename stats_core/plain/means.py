"""Tests of means: three t tests, and the one-way analysis of variance."""

import math
from collections.abc import Sequence
from itertools import chain
from operator import mul, sub
from typing import Any

from ..special.student import t_quantile
from .base import (
    Alternative,
    Result,
    check_floats,
    check_groups,
    check_options,
    check_pairs,
    tail_of,
)
from .rounding import rounding_error
from .tails import f_pvalue, t_pvalue


def float_moments(values: Sequence[float]) -> tuple[float, float, float]:
    """Return the mean, the residue that rounding took from it, and the variance.

    With the residue, the difference of two means keeps its digits under any common offset.
    """
    n = len(values)
    total = sum(values)
    guess = total / n
    # remainder() is exactly total − n·guess, so this sums the deviations from the guess.
    left_over = math.remainder(total, guess) if guess else total
    correction = math.fsum(chain(values, (-total, left_over))) / n
    mean = guess + correction
    residue = math.fsum((guess, correction, -mean))
    distance = math.dist(values, (mean,) * n)
    return mean, residue, (distance * distance - n * residue * residue) / (n - 1 or 1)


def satterthwaite(squares: Sequence[float], dfs: Sequence[int]) -> float:
    """Return the df of a sum of squared standard errors, given that of each."""
    total = sum(squares)
    if not total:
        return sum(dfs)
    df = 1 / sum([(square / total) ** 2 / term_df for square, term_df in zip(squares, dfs)])
    return max(df, 1.0)  # rounding must not take it under its least value


def unpooled_error(v1: float, n1: int, v2: float, n2: int) -> tuple[float, float]:
    """Return the standard error of a difference of means, and its degrees of freedom."""
    squares = v1 / n1, v2 / n2
    return math.sqrt(sum(squares)), satterthwaite(squares, (n1 - 1, n2 - 1))


def interval_ends(center: float, margin: float, alternative: Alternative) -> tuple[float, float]:
    """Return center ± margin, open at one end for a one-sided test."""
    low = -math.inf if alternative == "less" else center - margin
    high = math.inf if alternative == "greater" else center + margin
    return low, high


def _t_test(
    terms: Sequence[float],
    error: float,
    df: float,
    *,
    mu: float,
    alternative: Alternative,
    confidence: "float | None",
) -> Result:
    """Test the estimate that is the sum of `terms`, which are rounded only once mu is taken off."""
    if not error:
        raise ValueError("The values have no variance, so t is undefined.")
    estimate = math.fsum(terms)
    t = math.fsum([*terms, -mu]) / error
    interval = None
    if confidence is not None:
        tail = tail_of(confidence, alternative)
        critical = t_quantile(tail, df) if tail <= 0.5 else -t_quantile(confidence, df)
        interval = interval_ends(estimate, critical * error, alternative)
    return Result(t, (df,), t_pvalue(t, df, alternative), estimate, interval)


def one_sample_t_test(
    sample: Sequence[float],
    *,
    mu: float = 0,
    alternative: Alternative = "two-sided",
    confidence: "float | None" = 0.95,
) -> Result:
    """Test that a normal sample has the mean `mu`.

    t = (m − μ) / (s/√n), on n − 1 degrees of freedom, for a sample of size n, mean m and standard
    deviation s.

    Args:
        sample: Two or more values.
        mu: The mean μ under the null hypothesis.
        alternative: "greater" or "less" tests that the mean is above or below `mu`.
        confidence: The level of the mean's confidence interval, or None to skip it.

    Returns:
        A `Result`, whose estimate is the mean.

    >>> round(one_sample_t_test([4, 5, 7, 8], mu=3).pvalue, 4)
    0.0462

    Student (1908). The probable error of a mean. Biometrika, 6(1), 1–25.
    """
    check_floats("sample", sample, 2)
    check_options(alternative, confidence, mu)
    _check_variation(sample, sample)
    mean, residue, variance = float_moments(sample)
    error = math.sqrt(variance / len(sample))
    return _t_test(
        (mean, residue),
        error,
        len(sample) - 1,
        mu=mu,
        alternative=alternative,
        confidence=confidence,
    )


def _check_variation(differences: Sequence[float], origins: Sequence[float]) -> None:
    has_floats = not all(isinstance(value, int) for value in origins)
    noise = rounding_error(float(max(map(abs, origins)))) if has_floats else 0
    if max(differences) - min(differences) <= 2 * noise:
        raise ValueError("There is no variance beyond rounding, so t is undefined.")


def paired_t_test(
    x: Sequence[float],
    y: Sequence[float],
    *,
    mu: float = 0,
    alternative: Alternative = "two-sided",
    confidence: "float | None" = 0.95,
) -> Result:
    """Test that the differences x − y within subjects, if normal, have the mean `mu`.

    It is the one-sample t test on those differences.

    Args:
        x, y: Two paired samples of equal length.
        mu: The mean difference under the null hypothesis.
        alternative: "greater" or "less" tests that the mean of x − y is above or below `mu`.
        confidence: The level of that mean's confidence interval, or None to skip it.

    Returns:
        A `Result`, whose estimate is the mean of x − y.

    >>> round(paired_t_test([14, 25, 37, 48], [13, 23, 33, 43]).pvalue, 4)
    0.0462
    """
    check_pairs(x, y, 2)
    check_floats("x and y", [*x, *y], 2)
    differences = list(map(sub, x, y))
    _check_variation(differences, [*x, *y])
    return one_sample_t_test(differences, mu=mu, alternative=alternative, confidence=confidence)


def welch_t_test(
    x: Sequence[float],
    y: Sequence[float],
    *,
    mu: float = 0,
    alternative: Alternative = "two-sided",
    confidence: "float | None" = 0.95,
) -> Result:
    """Test that two normal groups have means that differ by `mu`, whatever their variances.

    t = (m₁ − m₂ − μ) / √(v₁/n₁ + v₂/n₂), with Satterthwaite's degrees of freedom. Sample i has size
    nᵢ, mean mᵢ and variance vᵢ.

    With a group of under about five values beside a larger one, p can be too small.

    Args:
        x, y: Two independent samples, each of two or more values.
        mu: The difference μ of the means under the null hypothesis.
        alternative: "greater" or "less" tests that m₁ − m₂ is above or below `mu`.
        confidence: The level of the difference's confidence interval, or None to skip it.

    Returns:
        A `Result`, whose estimate is the mean of x less that of y.

    >>> result = welch_t_test([4, 5, 7], [7, 8, 9.5])
    >>> round(result.estimate, 3), round(result.pvalue, 4)
    (-2.833, 0.0705)

    Welch, B. L. (1947). Biometrika, 34(1/2), 28–35.
    """
    check_floats("x", x, 2)
    check_floats("y", y, 2)
    check_options(alternative, confidence, mu)
    m1, residue1, v1 = float_moments(x)
    m2, residue2, v2 = float_moments(y)
    error, df = unpooled_error(v1, len(x), v2, len(y))
    terms = m1, residue1, -m2, -residue2
    return _t_test(terms, error, df, mu=mu, alternative=alternative, confidence=confidence)


def deviations(
    means: Sequence[Any], residues: Sequence[float], weights: Sequence[float]
) -> list[float]:
    """Return each mean minus the weighted mean of all. Subtracting first removes any offset."""
    pivot = weights.index(max(weights))
    mean, residue = means[pivot], residues[pivot]
    offsets = [float(m - mean) + (r - residue) for m, r in zip(means, residues)]
    center = math.fsum(map(mul, weights, offsets)) / sum(weights)
    return [offset - center for offset in offsets]


def ss_between(sizes: Sequence[int], means: Sequence[Any], residues: Sequence[float]) -> float:
    return math.fsum([n * d * d for n, d in zip(sizes, deviations(means, residues, sizes))])


def ss_within(sizes: Sequence[int], variances: Sequence[float]) -> float:
    return math.fsum([(n - 1) * variance for n, variance in zip(sizes, variances)])


def fisher_anova(groups: Sequence[Sequence[float]]) -> Result:
    """Test that normal groups with one common variance have equal means.

    F = (SSB / (k − 1)) / (SSW / (N − k)), on k − 1 and N − k degrees of freedom. SSB and SSW are
    the sums of squares between and within k groups of N values in all.

    Where the small groups have the large variances, p is far too small.

    Args:
        groups: Two or more independent samples.

    Returns:
        A `Result`, whose statistic is F.

    >>> result = fisher_anova([[2, 3, 5, 6], [11]])
    >>> round(result.statistic, 2), round(result.pvalue, 4)
    (11.76, 0.0416)

    Fisher, R. A. (1925). Statistical methods for research workers. Oliver and Boyd.
    """
    check_groups(groups)
    for group in groups:
        check_floats("Each group", group, 1)
    sizes = list(map(len, groups))
    means, residues, variances = zip(*map(float_moments, groups))
    within = ss_within(sizes, variances)
    if not within:
        raise ValueError("There is no variance within the groups, so F is undefined.")
    df1, df2 = len(sizes) - 1, sum(sizes) - len(sizes)
    f = (ss_between(sizes, means, residues) / df1) / (within / df2)
    return Result(f, (df1, df2), f_pvalue(f, df1, df2))
