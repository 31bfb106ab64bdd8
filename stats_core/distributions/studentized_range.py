"""The studentized range, which Tukey's procedure and its relatives refer to."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from ..errors import LimitError, quoted
from ..special.arithmetic import FLOATS
from ..special.normal_range import log_range_tail
from ..special.roots import solve_by_secants
from ..validation.numbers import Number, comparable, to_float
from ..validation.options import checked_argument, checked_integer
from .base import Distribution

MOST_MEANS = 10_000
SMALLEST_PROBABILITY = 1e-150
_NEARLY_ONE = math.log(0.9)  # above it, a tail is better found from its complement


@dataclass(frozen=True)
class StudentizedRange(Distribution):
    """The range of k normal values over an independent sd with `df` degrees of freedom.

    It works in floats alone, to a relative error of 1e-9. `df` runs from 1 to infinity.

    >>> round(StudentizedRange(3, 10).isf(0.05), 3)
    3.877
    """

    k: int
    df: Number
    _symbol = "q"

    def __post_init__(self) -> None:
        k = checked_integer("StudentizedRange: k", self.k, 2)
        if k > MOST_MEANS:
            raise LimitError(
                f"The studentized range takes at most {MOST_MEANS:,} means; got {quoted(k)}. "
                "Use pairwise_t or dunn with an adjustment."
            )
        object.__setattr__(self, "k", k)
        self._check("df", "1 or more")

    def _degrees_of_freedom(self) -> tuple[Any, ...]:
        return (self.df,)

    def _logcdf(self, x: Number) -> float:
        return self._log_tail(to_float(checked_argument(x)), False)

    def logsf(self, x: Number) -> float:
        return self._log_tail(to_float(checked_argument(x)), True)

    def _log_tail(self, q: float, upper: bool) -> float:
        if not 0 < q < math.inf:
            return 0.0 if (q <= 0) == upper else -math.inf
        df = to_float(comparable(self.df))
        log_tail = log_range_tail(self.k, df, q, upper)
        if log_tail < _NEARLY_ONE:
            return log_tail
        return FLOATS.log_complement(log_range_tail(self.k, df, q, not upper)) + 0.0

    def _inverse(self, p: Any, upper: bool) -> float:
        if 2 * p > 1:
            p, upper = 1 - p, not upper
        if p == 0:
            return math.inf if upper else 0.0
        if p < SMALLEST_PROBABILITY:
            raise LimitError(
                f"The studentized range is inverted down to p = {SMALLEST_PROBABILITY:g}; "
                f"got {quoted(p)}. Beyond that, compare logsf with ln p."
            )
        log_p, df = math.log(p), to_float(comparable(self.df))

        def miss(q: float) -> float:
            log_tail = log_range_tail(self.k, df, q, upper)
            return log_p - log_tail if upper else log_tail - log_p

        if not upper:
            return solve_by_secants(miss, math.exp(log_p / (self.k - 1)) * 2, self.k - 1)
        # Start as if the tail were a few times that of one pair, widened for the estimated sd.
        z_squared = 2 * (1.5 * math.log(self.k / 2) - log_p) - 2 * min(1, -log_p / 2)
        start = math.sqrt(2 * z_squared) * (1 + z_squared / (4 * df))
        return solve_by_secants(miss, start, 1 / (1 / z_squared + 1 / df))
