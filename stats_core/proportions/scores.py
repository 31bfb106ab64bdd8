"""The score statistic for a difference δ of two proportions, and its inverse.

Under p₁ − p₂ = δ the likelihood peaks where nᵢ(p̂ᵢ − pᵢ)/(pᵢqᵢ) = ±λ, a quadratic in each pᵢ. With
V = Σpᵢqᵢ/nᵢ there, p̂₁ − p̂₂ − δ = λV and z = λ√V. Both rise with λ, so one search finds either, and
the usual cubic, which loses its digits near 0 and 1, is not needed.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from ..special.arithmetic import ratio


class TwoProportions(NamedTuple):
    x1: int
    n1: int
    x2: int
    n2: int

    @property
    def difference(self) -> Fraction:
        return Fraction(self.x1, self.n1) - Fraction(self.x2, self.n2)

    def score(self, delta: Fraction) -> float:
        """Return z(δ), for −1 < δ < 1."""
        gap = float(self.difference - delta)
        if not delta or not gap:
            yes, n = self.x1 + self.x2, self.n1 + self.n2
            return ratio(gap, math.sqrt(yes * (n - yes) / (n * self.n1 * self.n2)))
        if gap < 0:
            return -self._swapped().score(-delta)
        return math.sqrt(gap) * math.sqrt(_reaching(gap, self._gap))

    def end(self, z: float) -> float:
        """Return the δ whose score is −z: above the difference if z is positive."""
        if z > 0:
            return 0.0 - self._swapped().end(-z)
        if math.isinf(z):
            return -1.0
        multiplier = _reaching(z * z, lambda own: own * self._gap(own))
        return max(-1.0, float(self.difference) - z * z / multiplier)

    def _swapped(self) -> TwoProportions:
        return TwoProportions(self.x2, self.n2, self.x1, self.n1)

    def _gap(self, multiplier: float) -> float:
        first = _variance(self.x1, self.n1, multiplier)
        return multiplier * (first + _variance(self.n2 - self.x2, self.n2, multiplier))


def _variance(x: int, n: int, multiplier: float) -> float:
    """Return pq/n where x − np = λpq, with p and q each from the form that does not cancel."""
    root = math.hypot(multiplier - n, 2 * math.sqrt(multiplier * (n - x)))
    p = 2 * x / (multiplier + n + root)
    if multiplier >= n:
        return p * (multiplier - n + root) / (2 * multiplier) / n
    return p * 2 * (n - x) / (n - multiplier + root) / n


def _reaching(target: float, rising: Callable[[float], float]) -> float:
    """Return the least λ at which a function reaches the target. It may be flat, so bisect."""
    low, high = 1e-150, 1e150
    while low < (middle := math.sqrt(low * high)) < high:
        low, high = (middle, high) if rising(middle) < target else (low, middle)
    return high
