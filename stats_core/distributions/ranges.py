"""The studentized range as a table of pairs uses it: directly, or fitted where pairs are many."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import lru_cache

from ..special.range_tables import fitted_log_tail, fitted_quantile
from .studentized_range import StudentizedRange

# From these numbers of groups on, fitting takes fewer integrals than the pairs would.
_FIT_QUANTILES_FROM, _FIT_TAILS_FROM = 12, 150


class Ranges:
    """`alpha` is the level of the intervals. `one_df` says that all pairs share their df."""

    def __init__(self, k: int, alpha: float, one_df: bool) -> None:
        def critical(df: float) -> float:
            return critical_range(StudentizedRange(k, df), alpha)

        is_worth_it = k >= _FIT_QUANTILES_FROM and not one_df
        self.critical: Callable[[float], float] = (
            fitted_quantile(critical) if is_worth_it else critical
        )
        self._log_tail = fitted_log_tail(k) if k >= _FIT_TAILS_FROM else None

    def log_p(self, law: StudentizedRange, q: float) -> float:
        fitted = self._log_tail(q, float(law.df)) if self._log_tail else None
        return law.logsf(q) if fitted is None else fitted


@lru_cache(maxsize=256)
def critical_range(law: StudentizedRange, alpha: float) -> float:
    """Return the critical value on the scale of t."""
    return law.isf(alpha) / math.sqrt(2)
