"""Chi-squared, gamma, F and beta."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from ..special.arithmetic import FLOATS, Arithmetic, FloatsFallShort
from ..special.incomplete import beta_front, beta_tails, gamma_front, gamma_tails
from ..special.variance_ratio import ratio_front, ratio_quantile, ratio_tails
from ..validation.numbers import Number
from .base import PreciseDistribution

# Above this shape, the distance from the mean must be formed before anything is rounded.
_NARROW = 100


@dataclass(frozen=True)
class ChiSquared(PreciseDistribution):
    """The χ² distribution. `df` may be fractional.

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
        a, z = using.given(self.df) / 2, x / 2
        if a == 1 and z > using.smallest:  # three groups: the law is exponential
            return using.log_complement(using.number(-z)), using.number(-z)
        return gamma_tails(a, z, z - a, using)

    def _log_density(self, x: float, using: Arithmetic) -> float:
        return _gamma_log_density(using.given(self.df) / 2, using.given(2), x, using)

    def _quantile(self, p: Any, upper: bool, using: Arithmetic) -> float:
        df = using.number(self.df)
        return df * ratio_quantile(df / 2, math.inf, using.number(p), upper, using)


@dataclass(frozen=True)
class Gamma(PreciseDistribution):
    """The gamma distribution, with mean shape × scale.

    >>> round(Gamma(1, 10).ppf(0.5), 6)
    6.931472
    """

    shape: Number
    scale: Number = 1

    def __post_init__(self) -> None:
        self._check("shape")
        self._check("scale")

    def _tails(self, x: float, using: Arithmetic) -> tuple[float, ...]:
        a, z = using.given(self.shape), x / using.given(self.scale)
        _refuse_floats_if_narrow(a, using)
        return gamma_tails(a, z, z - a, using)

    def _log_density(self, x: float, using: Arithmetic) -> float:
        return _gamma_log_density(using.given(self.shape), using.given(self.scale), x, using)

    def _quantile(self, p: Any, upper: bool, using: Arithmetic) -> float:
        a, scale = using.number(self.shape), using.number(self.scale)
        if not scale > using.smallest:
            raise FloatsFallShort
        return a * ratio_quantile(a, math.inf, using.number(p), upper, using) * scale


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
            return _at_the_edge(a, 1, using)
        return ratio_front(a, b, x, using) - _log(x, using)

    def _quantile(self, p: Any, upper: bool, using: Arithmetic) -> float:
        a, b = using.number(self.df1) / 2, using.number(self.df2) / 2
        return ratio_quantile(a, b, using.number(p), upper, using)


@dataclass(frozen=True)
class Beta(PreciseDistribution):
    """The beta distribution on [0, 1].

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
        _refuse_floats_if_narrow(min(a, b), using)
        return a, b, x, 1 - x, a * (1 - x) - b * x

    def _tails(self, x: float, using: Arithmetic) -> tuple[float, ...]:
        return beta_tails(*self._arguments(x, using), using)

    def _log_density(self, x: float, using: Arithmetic) -> float:
        a, b, x, y, shortfall = self._arguments(x, using)
        if x == 0 or y == 0:
            return _at_the_edge(a, b, using) if x == 0 else _at_the_edge(b, a, using)
        return beta_front(a, b, x, y, shortfall, using) - _log(x * y, using)

    def _quantile(self, p: Any, upper: bool, using: Arithmetic) -> float:
        a, b = using.number(self.a), using.number(self.b)
        weighted = a * ratio_quantile(a, b, using.number(p), upper, using)
        return weighted / (weighted + b)


def _gamma_log_density(a: float, scale: float, x: float, using: Arithmetic) -> float:
    if x == 0:
        return _at_the_edge(a, 1 / scale, using)
    _refuse_floats_if_narrow(a, using)
    return gamma_front(a, x / scale, x / scale - a, using) - _log(x, using)


def _at_the_edge(shape: float, density_at_shape_one: float, using: Arithmetic) -> float:
    """The ln of a density that behaves like x^(shape − 1), at x = 0."""
    if shape == 1:
        return _log(density_at_shape_one, using)
    return math.inf if shape < 1 else -math.inf


def _log(x: float, using: Arithmetic) -> float:
    if not using.smallest < x < using.largest:
        raise FloatsFallShort
    return using.log(x)


def _refuse_floats_if_narrow(shape: float, using: Arithmetic) -> None:
    if using is FLOATS and shape > _NARROW:
        raise FloatsFallShort
