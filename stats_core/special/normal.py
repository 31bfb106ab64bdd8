"""The standard normal law in floats."""

from __future__ import annotations

import math
from collections.abc import Iterable

from .arithmetic import FLOATS
from .incomplete import gamma_tails

SQRT_HALF = math.sqrt(0.5)


def log_outside(z: float) -> float:
    """Return ln P(|Z| > z) for z ≥ 0, also where that probability underflows."""
    if z < 37:
        return math.log(math.erfc(z * SQRT_HALF))
    half_square = z * (z / 2)
    if half_square > 1e20:  # the other terms are lost in rounding
        return -half_square
    return gamma_tails(0.5, half_square, half_square - 0.5, FLOATS)[1]


def normal_scores(probabilities: Iterable[float]) -> list[float]:
    """Return many quantiles at once, through the standard library's C routine."""
    from statistics import NormalDist  # slow to import, and few calls need it

    return list(map(NormalDist().inv_cdf, probabilities))
