"""The tails of four distributions, to a relative error of 1e-12 down to p = 1e-300.

"sf" is the survival function P(X > x), and "isf" its inverse.
"""

import math

from ..special.arithmetic import FLOATS
from ..special.incomplete import (
    SQRT_HALF,
    chi2_tails,
    normal_quantile_function,
    variance_ratio_tails,
)
from ..special.student import t_quantile, t_tails
from .base import Alternative, check_level, check_sample, number_of_tails, oriented, tail_of

_NORMAL_DF = 1e18  # from here on, t has the tails of the normal distribution
_NEAR_ZERO = 1e-260  # under this χ² or F, the upper tail is 1 to twelve digits
_FAR = 1e260


def _checked_argument(name: str, value: float) -> float:
    check_sample(name, [value], 1)
    try:
        return float(value)
    except OverflowError:
        raise ValueError(f"{name} is too large for a float.") from None


def _checked_df(name: str, df: float) -> float:
    df = _checked_argument(name, df)
    if df < 0.08:
        raise ValueError(f"{name} must be positive, and for floats at least 0.08; got {df}.")
    return df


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
    return 0.0 - normal_quantile_function()(p)


def t_sf(t: float, df: float) -> float:
    """Return P(T > t) for Student's t distribution. `df` may be fractional.

    >>> round(t_sf(1, 1), 12)
    0.25
    """
    t, df = _checked_argument("t", t), _checked_df("df", df)
    return normal_sf(t) if df > _NORMAL_DF else t_pvalue(t, df, "greater")


def t_isf(p: float, df: float) -> float:
    """Return the t with P(T > t) = p for Student's t distribution. `df` may be fractional.

    >>> round(t_isf(0.025, 10), 4)
    2.2281
    """
    df = _checked_df("df", df)
    z = normal_isf(p)
    if df > _NORMAL_DF or math.isinf(z):
        return z
    return math.copysign(t_quantile(min(p, 1 - p), df), z)


def chi2_sf(x: float, df: float) -> float:
    """Return P(X > x) for the χ² distribution. `df` may be fractional.

    >>> round(chi2_sf(3.8415, 1), 4)
    0.05
    """
    x, df = _checked_argument("x", x), _checked_df("df", df)
    return chi2_pvalue(x, df)


def f_sf(x: float, df1: float, df2: float) -> float:
    """Return P(F > x) for the F distribution. Both df may be fractional, and `df2` infinite.

    >>> round(f_sf(10.4, 2, 27), 6)
    0.000448
    """
    x, df1, df2 = _checked_argument("x", x), _checked_df("df1", df1), _checked_df("df2", df2)
    return chi2_pvalue(x * df1, df1) if df2 == math.inf else f_pvalue(x, df1, df2)


def f_pvalue(f: float, df1: float, df2: float) -> float:
    if f < _NEAR_ZERO:
        return 1.0
    log_upper = variance_ratio_tails(df1, df2, min(f, _FAR), FLOATS)[1]
    fall = df2 / 2 * math.log(f / _FAR) if f > _FAR else 0.0  # so far out, a power of f
    return math.exp(log_upper - fall)


def chi2_pvalue(statistic: float, df: float) -> float:
    if statistic < _NEAR_ZERO:
        return 1.0
    return math.exp(chi2_tails(df, min(statistic, _FAR), FLOATS)[1])


def normal_tail(z: float) -> float:
    return math.erfc(z * SQRT_HALF) / 2


def normal_pvalue(z: float, alternative: Alternative) -> float:
    return number_of_tails(alternative) * normal_tail(oriented(z, alternative))


def t_pvalue(t: float, df: float, alternative: Alternative) -> float:
    outside = math.exp(t_tails(abs(t), df)[1]) if abs(t) > 1e-17 else 1.0
    if alternative == "two-sided":
        return outside
    return outside / 2 if oriented(t, alternative) > 0 else 1 - outside / 2


def critical_scores(
    confidence: float, alternative: Alternative, family: int = 1
) -> tuple[float, float]:
    """Return the z of an interval's low and high end. That of an open end is infinite."""
    tail = tail_of(confidence, alternative, family)
    z = normal_isf(tail) if tail <= 0.5 else -normal_isf(confidence)
    return -math.inf if alternative == "less" else -z, math.inf if alternative == "greater" else z


def critical_z(tail: float) -> float:
    """Return the z above which the standard normal distribution has this tail."""
    from statistics import NormalDist  # slow to import, so only when it is needed

    return 0.0 - NormalDist().inv_cdf(tail)
