"""The law that Dunnett's procedure refers to."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from ..special.arithmetic import FLOATS
from ..special.line_roots import solve_on_line
from ..special.normal_maximum import log_maximum_tail
from ..validation.numbers import Number, to_float
from ..validation.options import checked_argument
from .base import Distribution
from .symmetric import StudentT


@dataclass(frozen=True)
class Dunnett(Distribution):
    """The largest of several t statistics with one control; with two `tails`, the largest size.

    Each entry of `spreads` is a group's own standard error over that of its difference.
    """

    spreads: tuple[float, ...]
    tails: int
    df: float

    _symbol, _signed = "t", True

    def __str__(self) -> str:
        return f"Dunnett({len(self.spreads)}, {self.df:.6g})"

    def _degrees_of_freedom(self) -> tuple[Any, ...]:
        return (self.df,)

    def logsf(self, x: Number) -> float:
        t = to_float(checked_argument(x))
        if self.tails == 2 and t <= 0:
            return 0.0
        if len(self.spreads) == 1 or math.isinf(t):
            return min(0.0, math.log(self.tails) + StudentT(self.df).logsf(t))
        return log_maximum_tail(self.spreads, self.tails, self.df, t)

    def _logcdf(self, x: Number) -> float:
        log_upper = self.logsf(x)
        return FLOATS.log_complement(log_upper) if log_upper else -math.inf

    def _inverse(self, p: Any, upper: bool) -> float:
        tail = float(p if upper else 1 - p)
        alone = StudentT(self.df).isf(tail / self.tails)
        if len(self.spreads) == 1 or tail in (0, 1):
            return alone
        bonferroni = StudentT(self.df).isf(tail / self.tails / len(self.spreads))
        return solve_on_line(
            lambda t: math.log(tail) - self.logsf(t), bonferroni, (bonferroni - alone) / 4
        )
