"""The normal and Student's t distributions, with the p-values and critical values of tests."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from ..data.validation.numbers import Number
from ..plain.base import Alternative, oriented, tail_of
from ..plain.tails import critical_scores, critical_z, t_quantile
from ..special.arithmetic import FLOATS, Arithmetic, FloatsFallShort
from ..special.incomplete import f_front, f_quantile, f_tails, log_outside, normal_quantile_function
from .base import Distribution, PreciseDistribution


@dataclass(frozen=True)
class Normal(PreciseDistribution):
    """The normal distribution.

    Attributes:
        mean: The mean.
        sd: The standard deviation.

    >>> round(Normal().isf(0.025), 6)
    1.959964
    """

    mean: Number = 0
    sd: Number = 1
    _symbol, _signed = "z", True
    _support = (-math.inf, math.inf)

    def __post_init__(self) -> None:
        self._check("mean", "finite")
        self._check("sd")

    def _standardised(self, x: float, using: Arithmetic) -> float:
        z = (x - using.given(self.mean)) / using.given(self.sd)
        if abs(z) > using.largest:
            raise FloatsFallShort
        return z

    def _tails(self, x: float, using: Arithmetic) -> tuple[float, ...]:
        return _t_tails(math.inf, self._standardised(x, using), using)

    def _log_density(self, x: float, using: Arithmetic) -> float:
        sd = using.number(self.sd)
        if not using.smallest < sd < using.largest:
            raise FloatsFallShort
        return _t_log_density(math.inf, self._standardised(x, using), using) - using.log(sd)

    def _quantile(self, p: Any, upper: bool, using: Arithmetic) -> float:
        mean, sd = using.number(self.mean), using.number(self.sd)
        x = mean + sd * _t_quantile(math.inf, p, upper, using)
        if using is FLOATS and not (using.smallest < sd and abs(mean) / 1000 <= abs(x) < math.inf):
            raise FloatsFallShort  # out of range, or the sum has cancelled
        return x


@dataclass(frozen=True)
class StudentT(PreciseDistribution):
    """Student's t distribution.

    Attributes:
        df: The degrees of freedom, which may be fractional or infinite.

    >>> round(StudentT(1).cdf(1), 12)
    0.75
    """

    df: Number
    _symbol, _signed = "t", True
    _support = (-math.inf, math.inf)

    def __post_init__(self) -> None:
        self._check("df", "positive")

    def _degrees_of_freedom(self) -> tuple[Any, ...]:
        return (self.df,)

    def _tails(self, x: float, using: Arithmetic) -> tuple[float, ...]:
        return _t_tails(using.given(self.df), x, using)

    def _log_density(self, x: float, using: Arithmetic) -> float:
        return _t_log_density(using.given(self.df), x, using)

    def _quantile(self, p: Any, upper: bool, using: Arithmetic) -> float:
        return _t_quantile(using.number(self.df), p, upper, using)


def _t_tails(df: float, t: float, using: Arithmetic) -> tuple[float, float]:
    half = using.given(0.5)
    if abs(t) * (1 + 1 / df) < using.epsilon:
        outside = 0.0
    elif using is FLOATS and df == math.inf:
        outside = log_outside(abs(t))
    else:
        outside = f_tails(half, df / 2, t * t, using)[1]
    beyond = outside + using.log(half)
    within = using.log_complement(beyond)
    return (within, beyond) if t > 0 else (beyond, within)


def _t_log_density(df: float, t: float, using: Arithmetic) -> float:
    """Step from the density at t = 1, which is the front factor of F at 1."""
    at_one = f_front(using.given(0.5), df / 2, using.given(1), using)
    if df == math.inf:
        return at_one + using.number((1 - t * t) / 2)
    if t * t > 1:
        return f_front(using.given(0.5), df / 2, t * t, using) - using.log(abs(t))
    return at_one + using.number(df + 1) / 2 * using.log1p((1 - t * t) / (df + t * t))


def _t_quantile(df: float, p: Any, upper: bool, using: Arithmetic) -> float:
    if 2 * p == 1:
        return using.number(0)
    is_in_range = df == math.inf or using.smallest_shape <= df / 2 <= using.largest_shape
    if using is FLOATS and type(p) is float and is_in_range:
        t = -normal_quantile_function()(p) if df == math.inf else t_quantile(p, df)
        return t if upper else -t
    outside = 4 * p <= 1
    tail = using.number(2 * p if outside else 1 - 2 * p)
    if not (outside or tail > using.smallest):
        raise FloatsFallShort
    t = using.sqrt(f_quantile(using.number(0.5), df / 2, tail, outside, using))
    return t if upper else -t


def symmetric_log_p(
    distribution: Distribution, statistic: float, alternative: Alternative = "two-sided"
) -> float:
    """Return ln p for a statistic whose distribution is symmetric about 0."""
    if alternative == "two-sided":
        return min(0.0, math.log(2) + distribution.logsf(abs(statistic)))
    return distribution.logsf(oriented(statistic, alternative))


@lru_cache(maxsize=256)
def critical_t(df: float, tail: float) -> float:
    return StudentT(df).isf(tail)


@lru_cache(maxsize=256)
def critical_t_for(
    df: float, confidence: float, alternative: Alternative, family: int = 1
) -> float:
    """Return the t that bounds an interval, one of `family` that must hold together."""
    tail = tail_of(confidence, alternative) / family
    return critical_t(df, tail) if tail <= 0.5 else -critical_t(df, confidence)


NORMAL = Normal()


def simultaneous_scores(
    confidence: float, alternative: Alternative, family: int
) -> tuple[float, float]:
    """Return the z of each end of an interval, one of `family` that must hold together."""
    low, high = critical_scores(confidence, alternative)
    if family == 1:
        return low, high
    z = critical_z(tail_of(confidence, alternative) / family)
    return min(low, -z), max(high, z)
