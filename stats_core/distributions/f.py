"""The F distribution."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..special.arithmetic import Arithmetic
from ..special.variance_ratio import ratio_front, ratio_quantile, ratio_tails
from ..validation.numbers import Number
from .base import PreciseDistribution
from .densities import at_the_edge, checked_log


@dataclass(frozen=True)
class F(PreciseDistribution):
    """The F distribution. Degrees of freedom may be fractional, and `df2` infinite.

    >>> round(F(2, 27).sf(10.4), 9)
    0.000447852
    """

    df1: Number
    df2: Number

    def __post_init__(self) -> None:
        self._check("df1")
        self._check("df2", "positive")

    def _degrees_of_freedom(self) -> tuple[Any, ...]:
        return (self.df1, self.df2)

    def _tails(self, x: float, using: Arithmetic) -> tuple[float, ...]:
        a, b = using.given(self.df1) / 2, using.given(self.df2) / 2
        if a == 1 and using.smallest < b < using.largest and using.smallest < x / b < using.largest:
            upper = -using.number(b) * using.log1p(x / b)  # three groups: a closed form
            if upper < -using.smallest:
                return using.log_complement(upper), upper
        return ratio_tails(a, b, x, using)

    def _log_density(self, x: float, using: Arithmetic) -> float:
        a, b = using.given(self.df1) / 2, using.given(self.df2) / 2
        if x == 0:
            return at_the_edge(a, 1, using)
        return ratio_front(a, b, x, using) - checked_log(x, using)

    def _quantile(self, p: Any, upper: bool, using: Arithmetic) -> float:
        a, b = using.number(self.df1) / 2, using.number(self.df2) / 2
        return ratio_quantile(a, b, using.number(p), upper, using)
