"""The binomial distribution, for any probability of success."""

from __future__ import annotations

import math
from fractions import Fraction

from ...distributions.f_beta import Beta
from ...special.counting.discrete import Unimodal
from ...special.incomplete import log_poisson

_MOST_BITS = 1000  # of a weight; beyond it the tails of the beta distribution are quicker


class Binomial(Unimodal):
    """For 0 < p < 1. Its tails need p ≤ ½, where a float keeps the digits of both p and 1 − p."""

    def __init__(self, n: int, p: Fraction) -> None:
        self.low = 0
        self.mode = math.floor((n + 1) * p)
        self.high = n
        self._p = float(p)
        self._whole = p.denominator
        self._success, self._failure = p.numerator, p.denominator - p.numerator

    def weights(self) -> list[int] | None:
        n = self.high
        if n * math.log2(self._whole) > _MOST_BITS:
            return None
        weights = [self._failure**n]
        for x in range(n):
            weights.append(weights[-1] * (n - x) * self._success // ((x + 1) * self._failure))
        return weights

    def log_term(self, x: int) -> float:
        n = self.high
        successes = log_poisson(x, n * self._success, self._whole)
        return successes + log_poisson(n - x, n * self._failure, self._whole) - log_poisson(n, n)

    def log_lower(self, x: int) -> float:
        return Beta(x + 1, self.high - x).logsf(self._p)

    def log_upper(self, x: int) -> float:
        return Beta(x, self.high - x + 1).logcdf(self._p)
