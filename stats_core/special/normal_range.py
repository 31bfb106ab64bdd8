"""The law of the range of k normal values, and of that range over an estimated sd.

Each tail is a double integral. The inner one, over the largest value, is too slow to repeat at
every node of the outer one, so its log is interpolated, piece by piece, once for each k.
"""

from __future__ import annotations

import math
from functools import lru_cache

from .interpolation import Polynomial, fit, value_at
from .normal import SQRT_HALF, log_outside
from .quadrature import log_integral, log_mean_over_sd

_PIECES_PER_UNIT = 2
_ONE_PAIR_FROM = 24.0  # beyond it, two pairs that far apart at once add under k·e^(−w²/12)
_LOG_SQRT_TAU = 0.5 * math.log(math.tau)


def log_range_tail(k: int, df: float, q: float, upper: bool) -> float:
    """Return the ln of the studentized range's upper or lower tail at a finite q > 0."""
    log_q, sharpness = math.log(q), 60 * math.log(k / 2) ** 2
    if upper:
        return log_mean_over_sd(lambda u: _log_upper(k, log_q + u), df, q * SQRT_HALF, sharpness)
    return log_mean_over_sd(lambda u: _log_lower(k, log_q + u), df, 0, sharpness + 3.6 * k)


def _log_upper(k: int, log_w: float) -> float:
    w = math.exp(log_w) if log_w < 700 else math.inf
    if w >= _ONE_PAIR_FROM:
        return math.log(k * (k - 1) / 2) + log_outside(w * SQRT_HALF)
    return _interpolate(k, w, True)


def _log_lower(k: int, log_w: float) -> float:
    if log_w > 3.1:  # past 22, the lower tail is 1 to the last bit
        return 0.0
    return _interpolate(k, math.exp(log_w), False) + (k - 1) * log_w


def _interpolate(k: int, w: float, upper: bool) -> float:
    position = w * _PIECES_PER_UNIT
    index = int(position)
    return value_at(_piece(k, index, upper), position - index)


@lru_cache(maxsize=4096)
def _piece(k: int, index: int, upper: bool) -> Polynomial:
    integral = _upper_by_integral if upper else _scaled_lower_by_integral
    return fit(lambda w: integral(k, w), index / _PIECES_PER_UNIT, 1 / _PIECES_PER_UNIT)


def _upper_by_integral(k: int, w: float) -> float:
    def integrand(z: float) -> float:
        """The largest value is z, and some other lies under z − w."""
        below = math.erfc(-z * SQRT_HALF)
        share = math.erfc((w - z) * SQRT_HALF) / below
        some = -math.expm1((k - 1) * math.log1p(-share)) if share < 1 else 1.0
        return (k - 1) * math.log(below / 2) + math.log(some) - z * z / 2

    start = max(w / 2, math.sqrt(math.log(k)))
    return math.log(k) - _LOG_SQRT_TAU + log_integral(integrand, start, 0.5 / (1 + math.log(k) / 2))


def _scaled_lower_by_integral(k: int, w: float) -> float:
    """The ln of the lower tail over w^(k−1), which is smooth down to w = 0."""

    def integrand(z: float) -> float:
        """The largest value is z, and all others lie above z − w."""
        off_centre = abs(z - w / 2)
        near, far = (off_centre - w / 2) * SQRT_HALF, (off_centre + w / 2) * SQRT_HALF
        between = math.erf(far) - math.erf(near) if near < 0.5 else math.erfc(near) - math.erfc(far)
        return (k - 1) * math.log(between / (2 * w)) - z * z / 2

    curvature = 1 + (k - 1) * math.exp(-w * w / 10)
    step = (2.8 * curvature + 4 * math.log(k) ** 2) ** -0.5
    start = min(w / 2, math.sqrt(2 * math.log(k)))
    return math.log(k) - _LOG_SQRT_TAU + log_integral(integrand, start, step)
