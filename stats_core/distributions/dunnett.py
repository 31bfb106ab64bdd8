"""The distribution that Dunnett's procedure refers to."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from ..data.validation.numbers import Number, to_float
from ..data.validation.options import checked_argument
from ..special.arithmetic import FLOATS
from ..special.incomplete import SQRT_HALF, log_outside
from ..special.interpolation import Curve
from ..special.quadrature import log_mean_over_sd
from ..special.roots import solve_on_line
from .base import Distribution
from .normal_t import StudentT

# Under the first, the factor is 1. Past the second, the tail underflows and only its log is left.
_LOWEST, _HIGHEST = -9.0, 36.0
_NARROWEST = 1e-12  # a σ under this changes no digit
_REACH = 8.0  # sds beyond which a normal density is negligible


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


# The distribution of the largest of several t statistics that share one control (Dunnett
# 1955).
#
# Statistic i is (λᵢz + σᵢεᵢ)/s, where z is the control's normal value, s the estimated sd, and
# σᵢ² = 1 − λᵢ². Without s, the tail at w is that of one normal value times a factor between 1 and
# the number of statistics. The factor is smooth and mild, so its log is interpolated.


def log_maximum_tail(spreads: tuple[float, ...], tails: int, df: float, t: float) -> float:
    """Return ln P(some statistic > t); with two tails, of its size. `spreads` holds each σ."""
    factor = _factor(spreads, tails)

    def log_tail(log_s: float) -> float:
        w = t * math.exp(log_s)
        one = log_outside(abs(w)) + math.log(tails / 2)
        return (one if w >= 0 else math.log1p(-math.exp(one))) + factor.log_at(w)

    return min(0.0, log_mean_over_sd(log_tail, df, max(t, 0), 60 * math.log(len(spreads)) ** 2))


class _Factor:
    """P(some statistic passes w) over P(the first does), for a known sd."""

    def __init__(self, spreads: tuple[float, ...], tails: int) -> None:
        widest_first = sorted(Counter(max(spread, _NARROWEST) for spread in spreads).items())[::-1]
        self._kinds = [
            (math.sqrt(1 - spread * spread), spread, times) for spread, times in widest_first
        ]
        self._tails = tails
        self._fineness = 0.35 / (1 + math.log(len(spreads)) / 4)
        self._curve = Curve(self._by_integral, 1e-9)

    def log_at(self, w: float) -> float:
        return self._curve(min(max(w, _LOWEST), _HIGHEST))

    def _by_integral(self, w: float) -> float:
        """A narrow σ makes a step near z = w, so the nodes crowd there: z = w + scale·sinh(u)."""
        step = self._fineness / (4 + abs(w) / 2)
        scale = self._kinds[-1][1] * (4 + abs(w) / 2)
        ends = -_REACH - w, max(w, 0) + _REACH - w
        first, last = (round(math.asinh(end / scale) / step) for end in ends)
        total = 0.0
        for node in range(first, last + 1):
            z = w + scale * math.sinh(node * step)
            total += math.cosh(node * step) * math.exp(-z * z / 2) * self._first_to_pass(w, z)
        return math.log(total * scale * step / math.sqrt(math.tau) / _above(w))

    def _first_to_pass(self, w: float, z: float) -> float:
        """Given z, sum the chances that each statistic is over w and none before it has passed.

        All terms are positive, so far tails keep their digits. The mirror image is as likely.
        """
        total, none_yet = 0.0, 1.0
        for loading, spread, times in self._kinds:
            over = _above((w - loading * z) / spread)
            passes = over + _above((w + loading * z) / spread) if self._tails == 2 else over
            if passes:
                some = -math.expm1(times * math.log1p(-passes)) if passes < 1 else 1.0
                total += none_yet * some * (over / passes)
                none_yet *= 1 - some
        return total


_factor = lru_cache(maxsize=32)(_Factor)


def _above(z: float) -> float:
    return math.erfc(z * SQRT_HALF) / 2
