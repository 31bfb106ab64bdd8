"""Means: three t tests, the one-way analysis of variance, and Cohen's d."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import chain

from .base import (
    Alternative,
    Result,
    UndefinedError,
    check_options,
    checked_floats,
    checked_groups,
    checked_pairs,
    tail_of,
)
from .tails import f_pvalue, t_pvalue, t_quantile

_NO_VARIANCE = "There is no variance beyond rounding, so no difference can be judged."


def one_sample_t_test(
    sample: Iterable[float],
    *,
    mu: float = 0,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
) -> Result:
    """Test that a normal sample has the mean `mu`.

    t = (m − μ) / (s/√n), on n − 1 degrees of freedom, for a sample of size n, mean m
    and standard deviation s.

    Args:
        sample: Two or more values.
        mu: The mean μ under the null hypothesis.
        alternative: "greater" or "less" tests that the mean is above or below `mu`.
        confidence: The level of the mean's confidence interval, or None to skip it.

    Returns:
        A `Result`, whose estimate is the mean.

    Raises:
        UndefinedError: The values vary only by rounding, if at all. But p is 1 if they
            all equal `mu`.

    >>> round(one_sample_t_test([4, 5, 7, 8], mu=3).pvalue, 4)
    0.0462

    Student (1908). The probable error of a mean. Biometrika, 6(1), 1–25.
    """
    sample = checked_floats("sample", sample, 2)
    (mu,) = checked_floats("mu", [mu], 1)
    check_options(alternative, confidence)
    mean, residue, variance = float_moments(sample)
    excess = math.fsum([mean, residue, -mu])
    _check_variance([sample], excess)
    error, df = math.sqrt(variance / len(sample)), len(sample) - 1
    return _t_result(mean, excess, error, df, alternative, confidence)


def paired_t_test(
    x: Iterable[float],
    y: Iterable[float],
    *,
    mu: float = 0,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
) -> Result:
    """Test that the differences x − y within subjects, if normal, have the mean `mu`.

    It is the one-sample t test on those differences.

    Args:
        x, y: Two samples of equal length, paired by position.
        mu: The mean difference under the null hypothesis.
        alternative: "greater" or "less" tests that the mean is above or below `mu`.
        confidence: The level of the mean's confidence interval, or None to skip it.

    Returns:
        A `Result`, whose estimate is the mean of x − y.

    Raises:
        UndefinedError: The differences vary only by rounding, if at all. But p is 1 if
            they all equal `mu`.

    >>> round(paired_t_test([14, 25, 37, 48], [13, 23, 33, 43]).pvalue, 4)
    0.0462
    """
    x, y = checked_pairs(x, y, 2)
    both = checked_floats("x and y", x + y, 2)
    differences = [x[i] - y[i] for i in range(len(x))]
    # The differences carry the rounding errors of x and y, which may be far larger.
    if 0 < max(differences) - min(differences) <= _rounding_range(both):
        raise UndefinedError(_NO_VARIANCE)
    return one_sample_t_test(
        differences, mu=mu, alternative=alternative, confidence=confidence
    )


def welch_t_test(
    x: Iterable[float],
    y: Iterable[float],
    *,
    mu: float = 0,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
) -> Result:
    """Test that two normal groups have means `mu` apart, whatever their variances.

    t = (m₁ − m₂ − μ) / √(v₁/n₁ + v₂/n₂), for samples of size nᵢ, mean mᵢ, variance vᵢ.
    With a group of under about five values beside a larger one, p can be too small.

    Args:
        x, y: Two independent samples, each of two or more values.
        mu: The difference μ of the means under the null hypothesis.
        alternative: "greater" or "less" tests that m₁ − m₂ is above or below `mu`.
        confidence: The level of the confidence interval of m₁ − m₂, or None to skip it.

    Returns:
        A `Result`, whose estimate is m₁ − m₂.

    Raises:
        UndefinedError: Both samples vary only by rounding, if at all. But p is 1 for
            two constants that are `mu` apart.

    >>> result = welch_t_test([4, 5, 7], [7, 8, 9.5])
    >>> round(result.estimate, 3), round(result.pvalue, 4)
    (-2.833, 0.0705)

    Welch, B. L. (1947). Biometrika, 34(1/2), 28–35.
    """
    x, y = checked_floats("x", x, 2), checked_floats("y", y, 2)
    (mu,) = checked_floats("mu", [mu], 1)
    check_options(alternative, confidence)
    m1, residue1, v1 = float_moments(x)
    m2, residue2, v2 = float_moments(y)
    difference = math.fsum([m1, residue1, -m2, -residue2])
    excess = math.fsum([m1, residue1, -m2, -residue2, -mu])
    _check_variance([x, y], excess)
    error, df = unpooled_error(v1, len(x), v2, len(y))
    return _t_result(difference, excess, error, df, alternative, confidence)


def fisher_anova(groups: Iterable[Iterable[float]]) -> Result:
    """Test that normal groups with one common variance have equal means.

    F = (SSB / (k − 1)) / (SSW / (N − k)), on k − 1 and N − k degrees of freedom. SSB
    and SSW are the sums of squares between and within k groups of N values in all.

    Where the small groups have the large variances, p is far too small.

    Args:
        groups: Two or more independent samples.

    Returns:
        A `Result`, whose statistic is F.

    Raises:
        UndefinedError: Every group varies only by rounding, if at all. But p is 1 if
            all values are equal, and some group has two or more.

    >>> result = fisher_anova([[2, 3, 5, 6], [11]])
    >>> round(result.statistic, 2), round(result.pvalue, 4)
    (11.76, 0.0416)

    Fisher, R. A. (1925). Statistical methods for research workers. Oliver and Boyd.
    """
    samples = [checked_floats("Each group", g, 1) for g in checked_groups(groups)]
    n = sum(map(len, samples))
    df1, df2 = len(samples) - 1, n - len(samples)
    if not df2:
        raise UndefinedError("Every group has one value, so there is no variance.")
    moments = [(len(sample), *float_moments(sample)) for sample in samples]
    # Measured from the largest group's mean, the means lose any common offset.
    _, origin, origin_residue, _ = max(moments)
    means = [(size, m - origin + (r - origin_residue)) for size, m, r, _ in moments]
    grand_mean = math.fsum([size * mean for size, mean in means]) / n
    between = math.fsum([size * (mean - grand_mean) ** 2 for size, mean in means])
    within = math.fsum([(size - 1) * variance for size, _, _, variance in moments])
    _check_variance(samples, between)
    f = (between / df1) / (within / df2) if between else 0.0
    return Result(f, (df1, df2), f_pvalue(f, df1, df2))


def cohens_d(x: Iterable[float], y: Iterable[float]) -> float:
    """Return Cohen's d: the mean of x less that of y, in standard deviations.

    The standard deviation is pooled: s² = ((n₁ − 1)v₁ + (n₂ − 1)v₂) / (n₁ + n₂ − 2),
    for samples of size nᵢ and variance vᵢ.

    Args:
        x, y: Two independent samples, with three or more values between them.

    Raises:
        UndefinedError: Both samples vary only by rounding, if at all. But d is 0 if all
            values are equal.

    >>> cohens_d([4, 6, 8], [1, 3, 5])
    1.5

    Cohen, J. (1988). Statistical power analysis for the behavioral sciences. Erlbaum.
    """
    x, y = checked_floats("x", x, 1), checked_floats("y", y, 1)
    df = len(x) + len(y) - 2
    if not df:
        raise UndefinedError("Both samples have one value, so there is no variance.")
    m1, residue1, v1 = float_moments(x)
    m2, residue2, v2 = float_moments(y)
    difference = math.fsum([m1, residue1, -m2, -residue2])
    _check_variance([x, y], difference)
    variance = ((len(x) - 1) * v1 + (len(y) - 1) * v2) / df
    return difference / math.sqrt(variance) if difference else 0.0


def float_moments(values: Sequence[float]) -> tuple[float, float, float]:
    """Return the mean, the residue that rounding took from it, and the variance.

    With the residue, a difference of means keeps its digits under any common offset.
    """
    n = len(values)
    total = sum(values)
    guess = total / n
    # remainder() is exactly total − n·guess, so fsum() adds the deviations from guess.
    left_over = math.remainder(total, guess) if guess else total
    correction = math.fsum(chain(values, (-total, left_over))) / n
    mean = guess + correction
    residue = math.fsum((guess, correction, -mean))
    distance = math.dist(values, (mean,) * n)
    return mean, residue, (distance * distance - n * residue * residue) / (n - 1 or 1)


def _check_variance(samples: list[list[float]], difference: float) -> None:
    """Require that a sample truly varies, or else that nothing differs at all."""
    if not math.isclose(samples[0][0], samples[0][-1]):  # the usual case, seen at once
        return
    if any(max(sample) - min(sample) > _rounding_range(sample) for sample in samples):
        return
    if difference or any(max(sample) > min(sample) for sample in samples):
        raise UndefinedError(_NO_VARIANCE)


def _rounding_range(values: list[float]) -> float:
    """Return how far apart rounding can put equal values, such as 0.1 + 0.2 and 0.3."""
    is_exact = all(isinstance(value, int) for value in values)
    return 0 if is_exact else 8 * math.ulp(max(map(abs, values)))


def unpooled_error(v1: float, n1: int, v2: float, n2: int) -> tuple[float, float]:
    """Return the standard error of a difference of means, and Satterthwaite's df."""
    total = v1 / n1 + v2 / n2
    if not total:
        return 0.0, n1 + n2 - 2
    df = 1 / ((v1 / n1 / total) ** 2 / (n1 - 1) + (v2 / n2 / total) ** 2 / (n2 - 1))
    return math.sqrt(total), max(df, 1.0)  # rounding could take df just under 1


def _t_result(
    estimate: float,
    excess: float,
    error: float,
    df: float,
    alternative: Alternative,
    confidence: float | None,
) -> Result:
    """Test an estimate, given its excess over the null value and its standard error."""
    if not error:  # constant values, with no excess
        point = None if confidence is None else (estimate, estimate)
        return Result(0.0, (df,), 1.0, estimate, point)
    t, interval = excess / error, None
    if confidence is not None:
        tail = tail_of(confidence, alternative)
        critical = t_quantile(tail, df) if tail <= 0.5 else -t_quantile(confidence, df)
        interval = interval_ends(estimate, critical * error, alternative)
    return Result(t, (df,), t_pvalue(t, df, alternative), estimate, interval)


def interval_ends(
    center: float, margin: float, alternative: Alternative
) -> tuple[float, float]:
    """Return center ± margin, open at one end for a one-sided test."""
    low = -math.inf if alternative == "less" else center - margin
    high = math.inf if alternative == "greater" else center + margin
    return low, high
