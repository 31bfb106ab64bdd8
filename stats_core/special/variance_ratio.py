"""The law of F(2a, 2b), of which the other laws are limits or transforms. b may be infinite."""

from __future__ import annotations

import math

from .arithmetic import Arithmetic, LogTails
from .incomplete import beta_front, beta_tails, gamma_front, gamma_tails
from .roots import solve


def ratio_front(a: float, b: float, f: float, using: Arithmetic) -> float:
    """Return the ln of f times the density at f."""
    if b == math.inf:
        return gamma_front(a, a * f, a * (f - 1), using)
    return beta_front(a, b, *_as_beta(a, b, f), using)


def ratio_tails(a: float, b: float, f: float, using: Arithmetic) -> LogTails:
    """Return the ln of both tails at f, and `ratio_front`."""
    if b == math.inf:
        return gamma_tails(a, a * f, a * (f - 1), using)
    x, y, shortfall = _as_beta(a, b, f)
    return beta_tails(a, b, x, y, shortfall, using)


def ratio_quantile(a: float, b: float, p: float, upper: bool, using: Arithmetic) -> float:
    """Return the f whose upper (or lower) tail is p. Give the tail that is at most ½."""
    log_p = using.log(p)

    def miss(f: float) -> tuple[float, float]:
        log_lower, log_upper, front = ratio_tails(a, b, f, using)
        if upper:
            return log_p - log_upper, using.exp(front - log_upper)
        return log_lower - log_p, using.exp(front - log_lower)

    return solve(miss, _first_guess(a, b, log_p, upper, using), using)


def _as_beta(a: float, b: float, f: float) -> tuple[float, float, float]:
    total = a * f + b
    y = b / total
    return a * f / total, y, a * y * (1 - f)


def _first_guess(a: float, b: float, log_p: float, upper: bool, using: Arithmetic) -> float:
    """Take the cube root of each mean square as normal (Wilson and Hilferty)."""
    t = using.sqrt(-2 * log_p)
    z = t - (2.30753 + 0.27061 * t) / (1 + t * (0.99229 + 0.04481 * t))  # Hastings, to 0.003
    va, vb = 1 / (9 * a), 1 / (9 * b)
    pull = (z if upper else -z) / using.sqrt(va + vb)
    root = max(1 - va + pull * va, 0.1) / max(1 - vb - pull * vb, 0.1)
    return using.number(min(max(root, 0.01), 100)) ** 3
