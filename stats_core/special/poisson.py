"""Poisson terms, of which binomial and hypergeometric ones are products (Loader 2000)."""

from __future__ import annotations

import math

from .arithmetic import FLOATS


def log_poisson(x: int, top: int, bottom: int = 1) -> float:
    """Return ln P(X = x) for the mean top/bottom. No two large numbers are subtracted."""
    mean = top / bottom
    if not x:
        return -mean
    if mean < 1e-200:
        return x * (math.log(top) - math.log(bottom)) - math.lgamma(x + 1)
    deviance = FLOATS.deviance(x, mean, (top - x * bottom) / bottom)
    return FLOATS.log_peak(float(x)) - math.log(x) - deviance
