"""The gamma and chi-squared distributions."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from ..data.validation.numbers import Number
from ..special.arithmetic import Arithmetic, FloatsFallShort
from ..special.incomplete import chi2_tails, f_quantile, gamma_front, gamma_tails
from .base import PreciseDistribution, at_the_edge, checked_log, refuse_floats_if_narrow


@dataclass(frozen=True)
class Gamma(PreciseDistribution):
    """The gamma distribution, with mean shape × scale.

    Attributes:
        shape: The shape parameter.
        scale: The scale parameter, which is 1 over the rate.

    >>> round(Gamma(1, 10).ppf(0.5), 6)
    6.931472
    """

    shape: Number
    scale: Number = 1

    def __post_init__(self) -> None:
        self._check("shape")
        self._check("scale")

    def _tails(self, x: float, using: Arithmetic) -> tuple[float, ...]:
        a = using.given(self.shape)
        z = x / using.given(self.scale)
        refuse_floats_if_narrow(a, using)
        return gamma_tails(a, z, z - a, using)

    def _log_density(self, x: float, using: Arithmetic) -> float:
        return gamma_log_density(using.given(self.shape), using.given(self.scale), x, using)

    def _quantile(self, p: Any, upper: bool, using: Arithmetic) -> float:
        a, scale = using.number(self.shape), using.number(self.scale)
        if not scale > using.smallest:
            raise FloatsFallShort
        return a * f_quantile(a, math.inf, using.number(p), upper, using) * scale


@dataclass(frozen=True)
class ChiSquared(PreciseDistribution):
    """The χ² distribution.

    Attributes:
        df: The degrees of freedom, which may be fractional.

    >>> round(ChiSquared(2).logsf(3000), 9)
    -1500.0
    """

    df: Number
    _symbol = "χ²"

    def __post_init__(self) -> None:
        self._check("df")

    def _degrees_of_freedom(self) -> tuple[Any, ...]:
        return (self.df,)

    def _tails(self, x: float, using: Arithmetic) -> tuple[float, ...]:
        return chi2_tails(using.given(self.df), x, using)

    def _log_density(self, x: float, using: Arithmetic) -> float:
        return gamma_log_density(using.given(self.df) / 2, using.given(2), x, using)

    def _quantile(self, p: Any, upper: bool, using: Arithmetic) -> float:
        df = using.number(self.df)
        return df * f_quantile(df / 2, math.inf, using.number(p), upper, using)


@lru_cache(maxsize=64)
def chi_squared_on(df: int) -> ChiSquared:
    """Building a distribution anew would take a twentieth of a small test."""
    return ChiSquared(df)


def gamma_log_density(a: float, scale: float, x: float, using: Arithmetic) -> float:
    if x == 0:
        return at_the_edge(a, 1 / scale, using)
    refuse_floats_if_narrow(a, using)
    return gamma_front(a, x / scale, x / scale - a, using) - checked_log(x, using)
