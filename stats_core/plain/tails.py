"""The tails of four distributions, to a relative error of 1e-12 down to p = 1e-300.

"sf" is the survival function P(X > x), and "isf" is its inverse.
"""

from __future__ import annotations

import math
from functools import lru_cache

from .base import Alternative, check_level, checked_sample, oriented, tail_of
from .beta import log_beta_tails


def normal_sf(z: float) -> float:
    """Return P(Z > z) for the standard normal distribution.

    >>> round(normal_sf(1.96), 4)
    0.025
    """
    return normal_tail(_checked_argument("z", z))


def normal_isf(p: float) -> float:
    """Return the z with P(Z > z) = p for the standard normal distribution.

    >>> round(normal_isf(0.025), 4)
    1.96
    """
    if p in (0, 1):
        return -math.inf if p else math.inf
    check_level("p", p)
    return critical_z(p)


def t_sf(t: float, df: float) -> float:
    """Return P(T > t) for Student's t distribution. `df` may be fractional.

    >>> round(t_sf(1, 1), 12)
    0.25
    """
    t, df = _checked_argument("t", t), _checked_df("df", df)
    is_normal = df > 1e18
    return normal_tail(t) if is_normal else t_pvalue(t, df, "greater")


def t_isf(p: float, df: float) -> float:
    """Return the t with P(T > t) = p for Student's t. `df` may be fractional.

    >>> round(t_isf(0.025, 10), 4)
    2.2281
    """
    z, df = normal_isf(p), _checked_df("df", df)
    is_normal = df > 1e18
    if is_normal or math.isinf(z):
        return z
    return math.copysign(t_quantile(min(p, 1 - p), df), z)


def chi2_sf(x: float, df: float) -> float:
    """Return P(X > x) for the χ² distribution. `df` may be fractional.

    >>> round(chi2_sf(3.8415, 1), 4)
    0.05
    """
    return chi2_pvalue(_checked_argument("x", x), _checked_df("df", df, most=2e18))


def f_sf(x: float, df1: float, df2: float) -> float:
    """Return P(F > x) for the F distribution.

    Both degrees of freedom may be fractional, and `df2` may be infinite.

    >>> round(f_sf(10.4, 2, 27), 6)
    0.000448
    """
    x = _checked_argument("x", x)
    df1, df2 = _checked_df("df1", df1, most=2e18), _checked_df("df2", df2)
    return f_pvalue(x, df1, min(df2, 1e40))  # a larger df2 changes no digit


def _checked_argument(name: str, value: float) -> float:
    (value,) = checked_sample(name, [value], 1)
    try:
        return float(value)
    except OverflowError:
        raise ValueError(f"{name} is too large for a float.") from None


def _checked_df(name: str, df: float, most: float = math.inf) -> float:
    """With fewer than 0.08 degrees of freedom, floats would lose digits."""
    df = _checked_argument(name, df)
    if not 0.08 <= df <= most:
        raise ValueError(f"{name} must lie between 0.08 and {most}; got {df}.")
    return df


def normal_tail(z: float) -> float:
    return math.erfc(z * math.sqrt(0.5)) / 2


def normal_pvalue(z: float, alternative: Alternative) -> float:
    tail = normal_tail(oriented(z, alternative))
    return 2 * tail if alternative == "two-sided" else tail


@lru_cache(maxsize=64)
def critical_z(tail: float) -> float:
    """Return the z above which the standard normal distribution has this tail."""
    from statistics import NormalDist  # slow to import, so only when it is needed

    return 0.0 - NormalDist().inv_cdf(tail)


def critical_scores(confidence: float, alternative: Alternative) -> tuple[float, float]:
    """Return the z of an interval's low and high end. An open end's z is infinite."""
    tail = tail_of(confidence, alternative)
    z = critical_z(tail) if tail <= 0.5 else -critical_z(confidence)
    low = -math.inf if alternative == "less" else -z
    high = math.inf if alternative == "greater" else z
    return low, high


def t_pvalue(t: float, df: float, alternative: Alternative) -> float:
    outside = math.exp(_log_t_tails(abs(t), df)[1]) if abs(t) > 1e-17 else 1.0
    if alternative == "two-sided":
        return outside
    is_on_that_side = (t > 0) == (alternative == "greater")
    return outside / 2 if is_on_that_side else 1 - outside / 2


def _log_t_tails(t: float, df: float) -> tuple[float, float, float]:
    """Return ln P(|T| < t), ln P(|T| > t), and the ln of t times the density at t."""
    if t > 1e100:  # t² could overflow. So far out, the tail is a power of t.
        _, outside, front = _log_t_tails(1e100, df)
        fall = df * math.log(t / 1e100)
        return -math.exp(outside - fall), outside - fall, front - fall
    x, y = t * t / (t * t + df), df / (t * t + df)
    return log_beta_tails(0.5, df / 2, x, y, shortfall=y * (1 - t * t) / 2)


def t_quantile(p: float, df: float) -> float:
    """Return the t whose upper tail is p, for 0 < p ≤ ½.

    It uses Newton's method. The log of either tail of |T| is concave in ln t, so that
    converges from any start.
    """
    if p == 0.5:
        return 0.0
    t = _rough_t_quantile(critical_z(p), df)
    for _ in range(100):
        inside, outside, front = _log_t_tails(t, df)
        if p <= 0.25:  # work with the smaller probability, which has more digits
            step = (outside - math.log(2 * p)) * math.exp(outside - front) / 2
        else:
            step = (math.log(1 - 2 * p) - inside) * math.exp(inside - front) / 2
        t *= math.exp(min(step, 700))
        if t == math.inf or abs(step) < 8e-7:  # the error left is the step's square
            return t
    raise ValueError(f"No quantile of t was found for p = {p} and df = {df}.")


def _rough_t_quantile(z: float, df: float) -> float:
    """Expand t about z (Fisher and Cornish 1960), or solve z² = df·ln(1 + t²/df)."""
    s = z * z
    if df < 1 or s > df:
        return math.sqrt(df * math.expm1(min(s / df, 400)))
    g1 = (s + 1) / 4
    g2 = ((5 * s + 16) * s + 3) / 96
    g3 = (((3 * s + 19) * s + 17) * s - 15) / 384
    g4 = ((((79 * s + 776) * s + 1482) * s - 1920) * s - 945) / 92160
    return z * (1 + (g1 + (g2 + (g3 + g4 / df) / df) / df) / df)


def f_pvalue(f: float, df1: float, df2: float) -> float:
    """Return the upper tail of the F distribution."""
    if f < 1e-260:
        return 1.0
    a, b = df1 / 2, df2 / 2
    if f > 1e260:  # a·f could overflow. So far out, the tail is a power of f.
        return f_pvalue(1e260, df1, df2) * math.pow(1e260 / f, b)
    if df1 == 2:  # as for three groups: there is a closed form
        return math.exp(-b * math.log1p(f / b))
    x, y = a * f / (a * f + b), b / (a * f + b)
    return math.exp(log_beta_tails(a, b, x, y, shortfall=a * y * (1 - f))[1])


def chi2_pvalue(statistic: float, df: float) -> float:
    """Return the upper tail of the χ² distribution."""
    if statistic < 1e-260:
        return 1.0
    a, z = df / 2, min(statistic / 2, 1e20)
    if df == 2:  # as for three groups: the distribution is exponential
        return math.exp(-z)
    if df <= 20 and df % 1 == 0:  # there is a short closed form
        powers = [a - k for k in range(1, int(a) + 1)]
        terms = [math.exp(k * math.log(z) - z - math.lgamma(k + 1)) for k in powers]
        return min(1.0, sum(terms) + (math.erfc(math.sqrt(z)) if df % 2 else 0))
    b = 1e40  # as b grows, b times a Beta(a, b) variable tends to χ²/2
    return math.exp(log_beta_tails(a, b, x=z / b, y=1.0, shortfall=a - z)[1])
