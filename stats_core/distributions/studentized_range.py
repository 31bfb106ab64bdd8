"""The studentized range, which Tukey's procedure and its relatives refer to."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from ..advice import Advice, Note
from ..data.validation.numbers import Number, comparable, to_float
from ..data.validation.options import checked_argument, checked_integer
from ..errors import LimitError, quoted
from ..special.arithmetic import FLOATS
from ..special.incomplete import SQRT_HALF, log_outside
from ..special.interpolation import Curve, Polynomial, Surface, fit, value_at
from ..special.quadrature import log_integral, log_mean_over_sd
from ..special.roots import solve_by_secants
from .base import Distribution

MOST_MEANS = 10_000
SMALLEST_PROBABILITY = 1e-150
_NEARLY_ONE = math.log(0.9)  # above it, a tail is better found from its complement

_PIECES_PER_UNIT = 2
_ONE_PAIR_FROM = 24.0  # beyond it, two pairs that far apart at once add under k·e^(−w²/12)
_LOG_SQRT_TAU = 0.5 * math.log(math.tau)

# From these numbers of groups on, fitting takes fewer integrals than the pairs would.
_FIT_QUANTILES_FROM, _FIT_TAILS_FROM = 12, 150

_DEEPEST = math.log(70)  # of ln(−ln p); further out, a fit's error would show in p


@dataclass(frozen=True)
class StudentizedRange(Distribution):
    """The range of k normal values over an independent estimate of their standard deviation.

    It works in floats alone, to a relative error of 1e-9.

    Attributes:
        k: How many values there are.
        df: The degrees of freedom of the estimate, from 1 to infinity.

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
                Note(
                    f"The studentized range takes at most {MOST_MEANS:,} means; got {quoted(k)}. "
                    "Use ",
                    Advice("pairwise_t", "dunn"),
                    " with an adjustment.",
                )
            )
        object.__setattr__(self, "k", k)
        self._check("df", "1 or more")

    def _degrees_of_freedom(self) -> tuple[Any, ...]:
        return (self.df,)

    def _logcdf(self, x: Number) -> float:
        return self._log_tail(to_float(checked_argument(x)), upper=False)

    def logsf(self, x: Number) -> float:
        return self._log_tail(to_float(checked_argument(x)), upper=True)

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
        log_p = math.log(p)
        df = to_float(comparable(self.df))

        def miss(q: float) -> float:
            log_tail = log_range_tail(self.k, df, q, upper)
            return log_p - log_tail if upper else log_tail - log_p

        if not upper:
            return solve_by_secants(miss, math.exp(log_p / (self.k - 1)) * 2, self.k - 1)
        # Start as if the tail were a few times that of one pair, widened for the estimated sd.
        z_squared = 2 * (1.5 * math.log(self.k / 2) - log_p) - 2 * min(1, -log_p / 2)
        start = math.sqrt(2 * z_squared) * (1 + z_squared / (4 * df))
        return solve_by_secants(miss, start, 1 / (1 / z_squared + 1 / df))


# The distribution of the range of k normal values, and of that range over an estimated sd.
#
# Each tail is a double integral. The inner one, over the largest value, is too slow to repeat at
# every node of the outer one, so its log is interpolated, piece by piece, once for each k.


def log_range_tail(k: int, df: float, q: float, upper: bool) -> float:
    """Return the ln of the studentized range's upper or lower tail at a finite q > 0."""
    log_q = math.log(q)
    sharpness = 60 * math.log(k / 2) ** 2
    if upper:
        return log_mean_over_sd(lambda u: _log_upper(k, log_q + u), df, q * SQRT_HALF, sharpness)
    return log_mean_over_sd(lambda u: _log_lower(k, log_q + u), df, 0, sharpness + 3.6 * k)


def _log_upper(k: int, log_w: float) -> float:
    w = math.exp(log_w) if log_w < 700 else math.inf
    if w >= _ONE_PAIR_FROM:
        return math.log(k * (k - 1) / 2) + log_outside(w * SQRT_HALF)
    return _interpolate(k, w, upper=True)


def _log_lower(k: int, log_w: float) -> float:
    if log_w > 3.1:  # past 22, the lower tail is 1 to the last bit
        return 0.0
    return _interpolate(k, math.exp(log_w), upper=False) + (k - 1) * log_w


def _interpolate(k: int, w: float, upper: bool) -> float:
    position = w * _PIECES_PER_UNIT
    index = int(position)
    return value_at(_piece(k, index, upper), position - index)


@lru_cache(maxsize=4096)
def _piece(k: int, index: int, upper: bool) -> Polynomial:
    integral = _upper_by_integral if upper else _scaled_lower_by_integral
    return fit(lambda w: integral(k, w), index / _PIECES_PER_UNIT, 1 / _PIECES_PER_UNIT)


def _upper_by_integral(k: int, w: float) -> float:
    def integrand(z: float) -> float:
        """The largest value is z, and some other lies under z − w."""
        below = math.erfc(-z * SQRT_HALF)
        beyond = math.erfc((w - z) * SQRT_HALF) / below
        some = -math.expm1((k - 1) * math.log1p(-beyond)) if beyond < 1 else 1.0
        return (k - 1) * math.log(below / 2) + math.log(some) - z * z / 2

    start = max(w / 2, math.sqrt(math.log(k)))
    return math.log(k) - _LOG_SQRT_TAU + log_integral(integrand, start, 0.5 / (1 + math.log(k) / 2))


def _scaled_lower_by_integral(k: int, w: float) -> float:
    """The ln of the lower tail over w^(k−1), which is smooth down to w = 0."""

    def integrand(z: float) -> float:
        """The largest value is z, and all others lie above z − w."""
        off_center = abs(z - w / 2)
        near, far = (off_center - w / 2) * SQRT_HALF, (off_center + w / 2) * SQRT_HALF
        between = math.erf(far) - math.erf(near) if near < 0.5 else math.erfc(near) - math.erfc(far)
        return (k - 1) * math.log(between / (2 * w)) - z * z / 2

    curvature = 1 + (k - 1) * math.exp(-w * w / 10)
    step = (2.8 * curvature + 4 * math.log(k) ** 2) ** -0.5
    start = min(w / 2, math.sqrt(2 * math.log(k)))
    return math.log(k) - _LOG_SQRT_TAU + log_integral(integrand, start, step)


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

    def log_p(self, distribution: StudentizedRange, q: float) -> float:
        fitted = self._log_tail(q, float(distribution.df)) if self._log_tail else None
        return distribution.logsf(q) if fitted is None else fitted


@lru_cache(maxsize=256)
def critical_range(distribution: StudentizedRange, alpha: float) -> float:
    """Return the critical value on the scale of t."""
    return distribution.isf(alpha) / math.sqrt(2)


# The studentized range of one k for thousands of pairs, each with degrees of freedom of its own.
#
# Its tail and its quantile are smooth in ln q and ln df, so a few fits replace an integral for
# each.


def fitted_log_tail(k: int) -> Callable[[float, float], float | None]:
    """Return a function of q and df that gives ln p, or None where it should be integrated."""

    def log_minus_log_p(log_q: float, log_df: float) -> float:
        """Near p = 1 this is the ln of the lower tail, so it keeps the digits of both."""
        q, df = math.exp(log_q), math.exp(log_df)
        lower = log_range_tail(k, df, q, upper=False)
        if lower > math.log(0.5):
            return math.log(-log_range_tail(k, df, q, upper=True))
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
