"""The F and beta distributions."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from ..data.validation.numbers import Number
from ..special.arithmetic import Arithmetic
from ..special.incomplete import (
    beta_front,
    beta_tails,
    f_front,
    f_quantile,
    variance_ratio_tails,
)
from .base import PreciseDistribution, at_the_edge, checked_log, refuse_floats_if_narrow


@dataclass(frozen=True)
class F(PreciseDistribution):
    """The F distribution.

    Attributes:
        df1: The numerator's degrees of freedom, which may be fractional.
        df2: The denominator's, which may also be infinite.

    >>> round(F(2, 27).sf(10.4), 9)
    0.000447852
    """

    df1: Number
    df2: Number
    _symbol = "F"

    def __post_init__(self) -> None:
        self._check("df1")
        self._check("df2", "positive")

    def _degrees_of_freedom(self) -> tuple[Any, ...]:
        return (self.df1, self.df2)

    def _tails(self, x: float, using: Arithmetic) -> tuple[float, ...]:
        return variance_ratio_tails(using.given(self.df1), using.given(self.df2), x, using)

    def _log_density(self, x: float, using: Arithmetic) -> float:
        a, b = using.given(self.df1) / 2, using.given(self.df2) / 2
        if x == 0:
            return at_the_edge(a, 1, using)
        return f_front(a, b, x, using) - checked_log(x, using)

    def _quantile(self, p: Any, upper: bool, using: Arithmetic) -> float:
        a, b = using.number(self.df1) / 2, using.number(self.df2) / 2
        return f_quantile(a, b, using.number(p), upper, using)


@lru_cache(maxsize=64)
def f_on(df1: int, df2: int) -> F:
    """Building a distribution anew would take a twentieth of a small test."""
    return F(df1, df2)


@dataclass(frozen=True)
class Beta(PreciseDistribution):
    """The beta distribution on [0, 1].

    Attributes:
        a, b: The shapes. The mean is a/(a + b).

    >>> round(Beta(2, 1).cdf(0.3), 12)
    0.09
    """

    a: Number
    b: Number
    _support = (0.0, 1.0)

    def __post_init__(self) -> None:
        self._check("a")
        self._check("b")

    def _arguments(self, x: float, using: Arithmetic) -> tuple[float, float, float, float, float]:
        a, b = using.given(self.a), using.given(self.b)
        refuse_floats_if_narrow(min(a, b), using)
        return a, b, x, 1 - x, a * (1 - x) - b * x

    def _tails(self, x: float, using: Arithmetic) -> tuple[float, ...]:
        return beta_tails(*self._arguments(x, using), using)

    def _log_density(self, x: float, using: Arithmetic) -> float:
        a, b, x, y, shortfall = self._arguments(x, using)
        if x == 0 or y == 0:
            return at_the_edge(a, b, using) if x == 0 else at_the_edge(b, a, using)
        return beta_front(a, b, x, y, shortfall, using) - checked_log(x * y, using)

    def _quantile(self, p: Any, upper: bool, using: Arithmetic) -> float:
        a, b = using.number(self.a), using.number(self.b)
        weighted = a * f_quantile(a, b, using.number(p), upper, using)
        return weighted / (weighted + b)
