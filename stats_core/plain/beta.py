"""The incomplete beta function, which gives the tails of t, F and χ²."""

from __future__ import annotations

import math


def log_beta_tails(
    a: float, b: float, x: float, y: float, shortfall: float
) -> tuple[float, float, float]:
    """Return the ln of both tails of Beta(a, b) at x, and the ln of xᵃyᵇ/B(a, b).

    The caller gives y = 1 − x and shortfall = ay − bx too, because to work them out
    from x would lose digits.
    """
    total = a + b
    front = _log_peak(a) + (_log_peak(b) - _log_peak(total))
    front -= _deviance(a, total * x, -shortfall) + _deviance(b, total * y, shortfall)
    # The quicker fraction changes at x − y, but there it can start by dividing by 0.
    if shortfall > 0.9 * (x - y):
        lower = front - math.log(_beta_fraction(a, b, x, y, shortfall))
        return lower, math.log1p(-math.exp(lower)), front
    upper = front - math.log(_beta_fraction(b, a, y, x, -shortfall))
    return math.log1p(-math.exp(upper)), upper, front


def _log_peak(a: float) -> float:
    """Return ln(aᵃe⁻ᵃ/Γ(a)), which keeps its digits where ln Γ(a) is huge."""
    if a < 12:
        return math.log(a**a * math.exp(-a) / math.gamma(a))
    s = 1 / (a * a)
    last_terms = 1 / 1680 - s * (1 / 1188 - s * 691 / 360360)
    stirling_series = (1 / 12 - s * (1 / 360 - s * (1 / 1260 - s * last_terms))) / a
    return math.log(a / math.tau) / 2 - stirling_series


def _deviance(a: float, z: float, excess: float) -> float:
    """Return z − a − a·ln(z/a), given excess = z − a."""
    ratio = excess / a
    if ratio < -0.7:
        return excess - a * math.log(z / a)
    if ratio > 2 or abs(excess) < 16:
        return excess - a * math.log1p(ratio)
    # The two terms would cancel, so sum the series of artanh instead (Loader 2000).
    v = ratio / (2 + ratio)
    total, power = excess * v, 2 * a * v
    for odd in range(3, 99, 2):
        power *= v * v
        total -= power / odd
        if abs(power) <= 2**-52 * total:
            break
    return total


def _beta_fraction(a: float, b: float, x: float, y: float, shortfall: float) -> float:
    """Return xᵃyᵇ/B(a, b) divided by the lower tail.

    This is the continued fraction of DiDonato and Morris (1992), by Lentz's method.
    """
    value = a * (shortfall + 1) / (a + 1)
    c, d = value, 0.0
    for n in range(1, 400_000):
        quotient = x / (a + (2 * n - 1))
        step = n * (b - n) * quotient
        top = (a + (n - 1)) * (a + b + (n - 1)) * step * quotient
        bottom = n + step + (a + n) * (shortfall + 1 + n + n * y) / (a + (2 * n + 1))
        c = bottom + top / c
        d = 1 / (bottom + top * d)
        value *= c * d
        if abs(c * d - 1) <= 2**-52:
            return value
    raise ValueError("The degrees of freedom are too many. Use a normal approximation.")
