"""The law of F(2a, 2b), of which the other laws are limits or transforms. b may be infinite."""

from __future__ import annotations

import math

from .arithmetic import FLOATS, Arithmetic, LogTails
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

    guess = _square_of_t(2 * b, p) if a == 0.5 and upper and using is FLOATS else None
    return solve(miss, guess or _first_guess(a, b, log_p, upper, using), using)


def _as_beta(a: float, b: float, f: float) -> tuple[float, float, float]:
    total = a * f + b
    y = b / total
    return a * f / total, y, a * y * (1 - f)


def _square_of_t(df: float, outside: float) -> float | None:
    """Expand t about z (Fisher and Cornish 1960). Where that holds, it saves two steps in four."""
    z = math.sqrt(-2 * math.log(outside / 2))
    if z * z > min(df, 100):
        return None
    z = _rough_normal(z)
    for _ in range(2):
        z += (
            (math.erfc(z * math.sqrt(0.5)) - outside) * math.sqrt(math.pi / 2) * math.exp(z * z / 2)
        )
    s = z * z
    terms = (s + 1) / 4, ((5 * s + 16) * s + 3) / 96, (((3 * s + 19) * s + 17) * s - 15) / 384
    return s * (1 + (terms[0] + (terms[1] + terms[2] / df) / df) / df) ** 2


def _rough_normal(t: float) -> float:
    """Return the normal quantile whose tail is exp(−t²/2), to 0.003 (Hastings)."""
    return t - (2.30753 + 0.27061 * t) / (1 + t * (0.99229 + 0.04481 * t))


def _first_guess(a: float, b: float, log_p: float, upper: bool, using: Arithmetic) -> float:
    """Take the cube root of each mean square as normal (Wilson and Hilferty)."""
    z = _rough_normal(using.sqrt(-2 * log_p))
    va, vb = 1 / (9 * a), 1 / (9 * b)
    pull = (z if upper else -z) / using.sqrt(va + vb)
    root = max(1 - va + pull * va, 0.1) / max(1 - vb - pull * vb, 0.1)
    return using.number(min(max(root, 0.01), 100)) ** 3
