"""Student's t on floats alone, for a finite df."""

from __future__ import annotations

import math

from .arithmetic import FLOATS, FloatsFallShort, LogTails
from .incomplete import as_beta, beta_tails, normal_quantile_function

_FAR = 1e100  # from here on the tail is a power of t, whose square could overflow


def t_tails(t: float, df: float) -> LogTails:
    """Return ln P(|T| < t), ln P(|T| > t), and the ln of t times the density, for t > 0."""
    if t <= _FAR:
        x, y, shortfall = as_beta(0.5, df / 2, t * t)
        return beta_tails(0.5, df / 2, x, y, shortfall, FLOATS)
    _, outside, front = t_tails(_FAR, df)
    fall = df * math.log(t / _FAR)
    return FLOATS.log_complement(outside - fall), outside - fall, front - fall


def t_quantile(p: float, df: float) -> float:
    """Return the t whose upper tail is p, for 0 < p ≤ ½.

    The log of either tail of |T| is concave in ln t, so Newton's method converges from any start.
    """
    if p == 0.5:
        return 0.0
    t = _first_guess(-normal_quantile_function()(p), df)
    for _ in range(100):
        inside, outside, front = t_tails(t, df)
        if p <= 0.25:
            step = (outside - math.log(2 * p)) * math.exp(outside - front) / 2
        else:  # then the smaller probability keeps more digits
            step = (math.log(1 - 2 * p) - inside) * math.exp(inside - front) / 2
        t *= math.exp(min(step, 700))
        if t == math.inf or abs(step) < 8e-7:  # which leaves an error of its square
            return t
    raise FloatsFallShort(f"No quantile was found for p = {p} and df = {df}.")


def _first_guess(z: float, df: float) -> float:
    """Expand t about z (Fisher and Cornish 1960), or else solve z² = df·ln(1 + t²/df)."""
    s = z * z
    if df < 1 or s > df:
        return math.sqrt(df * math.expm1(min(s / df, 400)))
    g1 = (s + 1) / 4
    g2 = ((5 * s + 16) * s + 3) / 96
    g3 = (((3 * s + 19) * s + 17) * s - 15) / 384
    g4 = ((((79 * s + 776) * s + 1482) * s - 1920) * s - 945) / 92160
    return z * (1 + (g1 + (g2 + (g3 + g4 / df) / df) / df) / df)
