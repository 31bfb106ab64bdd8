"""Hedges' correction of a standardised difference for its bias."""

from __future__ import annotations

import math

from ..special.arithmetic import FLOATS


def hedges_factor(df: int) -> float:
    """Return Γ(w/2) / (√(w/2)·Γ((w − 1)/2)), in a form that keeps its digits for any w."""
    if df == 1:
        return 0.0
    a, b = df / 2, (df - 1) / 2
    return math.exp(FLOATS.log_peak(b) - FLOATS.log_peak(a) + b * math.log1p(0.5 / b) - 0.5)
