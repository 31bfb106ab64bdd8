"""The noncentral t and F: their tails, and the noncentralities that bound an observed statistic.

Both distributions are Poisson mixtures of central F distributions. The terms form a smooth bump, so
where there are many, every so many of them stand for all.
"""

from __future__ import annotations

import math

from ..special.arithmetic import FLOATS
from ..special.quadrature import log_integral, log_mean_over_sd
from ..special.roots import solve_on_line
from .f_beta import F
from .normal_t import Normal

# Beyond this λ a scaled χ² with the same two moments (Patnaik 1949) moves a limit by under 1e-8.
_HUGE = 2e8


def noncentral_t_sf(t: float, df: float, delta: float) -> float:
    if t < 0:
        return 1 - noncentral_t_sf(-t, df, -delta)
    if delta < -40:  # the tail is under Φ(δ), which underflows
        return 0.0
    return min(1.0, math.exp(_log_t_tail(t, df, min(delta, 1e150), upper=True)))


def noncentral_f_sf(f: float, df1: float, df2: float, noncentrality: float) -> float:
    log_tail = _log_mixture(f * df1, df1, df2, min(noncentrality, 1e300), upper=True)
    return min(1.0, math.exp(log_tail))


def t_limits(t: float, df: float, tail: float) -> tuple[float, float]:
    """Return the two δ under which t lies that far into each tail (Steiger and Fouladi 1997)."""
    if math.isinf(t):
        return t, t
    if t < 0:
        low, high = t_limits(-t, df, tail)
        return -high, -low
    sd = math.hypot(1, t / math.sqrt(2 * df))
    z = Normal().isf(tail)
    log_tail = math.log(tail)
    low = solve_on_line(
        lambda delta: _log_t_tail(t, df, delta, upper=True) - log_tail, max(t - z * sd, -z), sd / 8
    )
    high = solve_on_line(
        lambda delta: log_tail - _log_t_tail(t, df, delta, upper=False), t + z * sd, sd / 8
    )
    return min(low, high), max(low, high)


def f_limits(f: float, df1: float, df2: float, tail: float) -> tuple[float, float]:
    """Return the two λ under which f lies that far into each tail, or 0 where none does."""
    if math.isinf(f):
        return f, f

    def limit(upper: bool) -> float:
        def miss(root: float) -> float:
            excess = _log_mixture(f * df1, df1, df2, max(root, 0) ** 2, upper) - math.log(tail)
            return (excess if upper else -excess) + min(root, 0)

        if miss(0) >= 0:
            return 0.0
        sd = math.sqrt(1 + f * df1 / (2 * df2))
        return solve_on_line(miss, math.sqrt(df1 * max(f - 1, 0)), sd) ** 2

    low, high = sorted(
        [limit(upper=True), limit(upper=False)]
    )  # near no confidence, rounding can cross them
    return low, high


def _log_t_tail(t: float, df: float, delta: float, upper: bool) -> float:
    """For t ≥ 0. Terms at whole j give the distribution of t², and those between, its sign."""
    sign = 1 if upper else -1

    def log_tail_at(log_s: float) -> float:
        z = sign * (t * math.exp(log_s) - delta)
        return math.log(math.erfc(z / math.sqrt(2)) / 2) if z < 30 else Normal().logsf(z)

    if upper and delta < 0:  # the two sums would cancel, so average Φ(δ − t·s) over the sd
        return log_mean_over_sd(log_tail_at, df, t, 0)
    reach = max(t, abs(delta))
    if df > 3 and reach < 10 + 2 * math.sqrt(df):  # Φ has no sharp edge, so that is also far faster
        return log_mean_over_sd(log_tail_at, df, 0, sharpness=2 * (reach + 3) ** 2)
    even, odd = (_log_mixture(t * t, 1, df, delta * delta, upper, start) for start in (0, 0.5))
    negative = -math.inf if upper else Normal().logsf(delta)
    largest = max(even, odd, negative)
    total = (math.exp(even - largest) + math.copysign(math.exp(odd - largest), delta)) / 2
    return largest + math.log(max(total + math.exp(negative - largest), 1e-17))


def _log_mixture(
    ratio: float, df1: float, df2: float, noncentrality: float, upper: bool, start: float = 0
) -> float:
    """Return the ln of a tail of χ²(df1, λ)/s² at `ratio`, summing over j = start, start + 1, …"""
    if noncentrality > _HUGE:
        center = df1 + noncentrality
        df = center * (center / (center + noncentrality))
        mirrored = F(df2, df if df < 1e17 else math.inf)
        at = center / ratio if ratio else math.inf
        return mirrored.logcdf(at) if upper else mirrored.logsf(at)
    mean = noncentrality / 2

    def log_term(j: float) -> float:
        if j < 0 or (j and mean < 1e-200):
            return -math.inf
        weight = (
            FLOATS.log_peak(j) - math.log(j) - FLOATS.deviance(j, mean, mean - j) if j else -mean
        )
        distribution = F(df1 + 2 * j, df2)
        at = ratio / (df1 + 2 * j)
        return weight + (distribution.logsf(at) if upper else distribution.logcdf(at))

    return log_integral(log_term, round(mean) + start, max(1, math.isqrt(int(mean)) // 3))
