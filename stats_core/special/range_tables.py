"""The studentized range of one k for thousands of pairs, each with degrees of freedom of its own.

Its tail and its quantile are smooth in ln q and ln df, so a few fits replace an integral for each.
"""

from __future__ import annotations

import math
from collections.abc import Callable

from .interpolation import Curve, Surface
from .normal_range import log_range_tail

_DEEPEST = math.log(70)  # of ln(−ln p); further out, a fit's error would show in p


def fitted_log_tail(k: int) -> Callable[[float, float], float | None]:
    """Return a function of q and df that gives ln p, or None where it should be integrated."""

    def log_minus_log_p(log_q: float, log_df: float) -> float:
        """Near p = 1 this is the ln of the lower tail, so it keeps the digits of both."""
        q, df = math.exp(log_q), math.exp(log_df)
        lower = log_range_tail(k, df, q, False)
        if lower > math.log(0.5):
            return math.log(-log_range_tail(k, df, q, True))
        return lower if lower < -40 else math.log(-math.log1p(-math.exp(lower)))

    surface = Surface(log_minus_log_p, 1e-9)

    def log_tail(q: float, df: float) -> float | None:
        if not 1e-3 < q < 1e3:
            return None
        fitted = surface(math.log(q), math.log(df))
        return -math.exp(fitted) if fitted < _DEEPEST else None

    return log_tail


def fitted_quantile(quantile: Callable[[float], float]) -> Callable[[float], float]:
    """Fit a quantile as a function of df."""
    curve = Curve(lambda log_df: math.log(quantile(math.exp(log_df))), 1e-10)
    return lambda df: math.exp(curve(math.log(df)))
