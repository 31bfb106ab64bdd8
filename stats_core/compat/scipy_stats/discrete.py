"""The binomial, Poisson and hypergeometric distributions, behind SciPy's methods."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from fractions import Fraction

from ...distributions.gamma_chi2 import Gamma
from ...distributions.normal_t import NORMAL
from ...procedures.exact.binomial import Binomial
from ...special.counting.discrete import Hypergeometric, Probability
from ...special.incomplete import log_poisson
from ...special.roots import first_near

_CERTAIN, _IMPOSSIBLE = Probability(1.0, 0.0), Probability(0.0, -math.inf)


class Discrete(ABC):
    """A distribution on the whole numbers from `low` to `high`, with SciPy's rules at its edges."""

    low: int
    high: float
    mean: float
    variance: float
    _nominal_range: tuple[int, float]  # which holds `low` and `high`, and is wider if they are one

    @abstractmethod
    def _log_term(self, k: int) -> float: ...

    @abstractmethod
    def _inner_tail(self, k: int, *, upper: bool) -> Probability:
        """Return P(X > k) or P(X ≤ k), for low ≤ k < high."""

    def logpmf(self, x: float) -> float:
        if math.isinf(x) or x % 1 or not self.low <= x <= self.high:
            return -math.inf
        return 0.0 if self.low == self.high else self._log_term(int(x))

    def pmf(self, x: float) -> float:
        return math.exp(self.logpmf(x))

    def cdf(self, x: float) -> float:
        return self._tail(x, upper=False).value

    def sf(self, x: float) -> float:
        return self._tail(x, upper=True).value

    def _logcdf(self, x: float) -> float:
        return self._tail(x, upper=False).log

    def logsf(self, x: float) -> float:
        return self._tail(x, upper=True).log

    def ppf(self, q: float) -> float:
        if q in (0, 1):
            low, high = self._nominal_range
            return high if q else low - 1
        return self._first(lambda k: self.cdf(k) >= q, NORMAL.ppf(q))

    def isf(self, q: float) -> float:
        if q in (0, 1):
            return self.ppf(1 - q)
        return self._first(lambda k: self.sf(k) <= q, NORMAL.isf(q))

    def _tail(self, x: float, *, upper: bool) -> Probability:
        if self.low <= x < self.high:
            return self._inner_tail(math.floor(x), upper=upper)
        return _CERTAIN if (x < self.low) == upper else _IMPOSSIBLE

    def _first(self, holds: Callable[[int], bool], z: float) -> int:
        guess = round(self.mean + z * math.sqrt(self.variance))
        return first_near(holds, guess, self.low, int(min(self.high, 1e300)))


class _Binomial(Discrete):
    def __init__(self, n: int, p: float) -> None:
        self.low, self.high = n if p == 1 else 0, n if p else 0
        self._nominal_range = 0, n
        self.mean, self.variance = n * p, n * p * (1 - p)
        self._n, self._counts_failures = n, p > 0.5
        self._rarer = Binomial(n, min(Fraction(p), 1 - Fraction(p)))

    def _log_term(self, k: int) -> float:
        return self._rarer.log_term(self._n - k if self._counts_failures else k)

    def _inner_tail(self, k: int, *, upper: bool) -> Probability:
        if self._counts_failures:
            k, upper = self._n - k - 1, not upper
        return self._rarer.pvalue(k + 1, "greater") if upper else self._rarer.pvalue(k, "less")


class _Poisson(Discrete):
    def __init__(self, mean: float) -> None:
        self.low, self.high = 0, math.inf if mean else 0
        self._nominal_range = 0, math.inf
        self.mean = self.variance = mean

    def _log_term(self, k: int) -> float:
        return log_poisson(k, *self.mean.as_integer_ratio())

    def _inner_tail(self, k: int, *, upper: bool) -> Probability:
        waiting_time = Gamma(k + 1)
        log_p = waiting_time.logcdf(self.mean) if upper else waiting_time.logsf(self.mean)
        return Probability(math.exp(log_p), log_p)


class _Hypergeometric(Discrete):
    def __init__(self, total: int, marked: int, drawn: int) -> None:
        self._drawn = Hypergeometric(marked, drawn, total)
        self.low, self.high = self._nominal_range = self._drawn.low, self._drawn.high
        self.mean = marked * drawn / total
        self.variance = self._drawn.sd**2 * total / max(total - 1, 1)

    def _log_term(self, k: int) -> float:
        return self._drawn.log_term(k)

    def _inner_tail(self, k: int, *, upper: bool) -> Probability:
        return self._drawn.pvalue(k + 1, "greater") if upper else self._drawn.pvalue(k, "less")


def _are_counts(*numbers: float) -> bool:
    return all(number >= 0 and number.is_integer() for number in numbers)


def binomial_of(n: float, p: float) -> Discrete | None:
    return _Binomial(int(n), p) if _are_counts(n) and 0 <= p <= 1 else None


def poisson_of(mean: float) -> Discrete | None:
    return _Poisson(mean) if 0 <= mean < math.inf else None


def hypergeometric_of(total: float, marked: float, drawn: float) -> Discrete | None:
    if _are_counts(total, marked, drawn) and total >= max(marked, drawn, 1):
        return _Hypergeometric(int(total), int(marked), int(drawn))
    return None
