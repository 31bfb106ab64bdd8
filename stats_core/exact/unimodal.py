"""Exact p-values from a law on whole numbers that rises to one peak."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable

from ..validation.options import Alternative
from .shares import PValue, from_log, log_sum, share

ALLOWANCE = 10**7  # probabilities within one part in this many count as equal
LOG_ALLOWANCE = math.log1p(1 / ALLOWANCE)


class Unimodal(ABC):
    low: int
    mode: int
    high: int

    @abstractmethod
    def weights(self) -> list[int] | None:
        """Return whole numbers in proportion to the probabilities, if that is cheap."""

    @abstractmethod
    def log_term(self, x: int) -> float:
        """Return ln P(X = x)."""

    @abstractmethod
    def log_lower(self, x: int) -> float:
        """Return ln P(X ≤ x), for low ≤ x < high."""

    @abstractmethod
    def log_upper(self, x: int) -> float:
        """Return ln P(X ≥ x), for low < x ≤ high."""

    def pvalue(self, x: int, alternative: Alternative) -> PValue:
        """Two-sided, p is the total probability of the outcomes that are no more likely than x."""
        if weights := self.weights():
            return _counted(weights, x - self.low, alternative)
        if alternative == "less":
            log_p = self.log_lower(x) if x < self.high else 0.0
        elif alternative == "greater":
            log_p = self.log_upper(x) if x > self.low else 0.0
        else:
            log_p = self._log_no_likelier(self.log_term(x) + LOG_ALLOWANCE)
        return from_log(log_p)

    def _log_no_likelier(self, ceiling: float) -> float:
        if self.log_term(self.mode) <= ceiling:
            return 0.0
        left = _first(lambda x: self.log_term(x) > ceiling, self.low, self.mode) - 1
        right = _first(lambda x: self.log_term(x) <= ceiling, self.mode, self.high + 1)
        lower = self.log_lower(left) if left >= self.low else -math.inf
        upper = self.log_upper(right) if right <= self.high else -math.inf
        return min(0.0, log_sum(lower, upper))


def _counted(weights: list[int], seen: int, alternative: Alternative) -> PValue:
    if alternative == "two-sided":
        ceiling = weights[seen] + weights[seen] // ALLOWANCE
        hits = [weight for weight in weights if weight <= ceiling]
    else:
        hits = weights[: seen + 1] if alternative == "less" else weights[seen:]
    return share(sum(hits), sum(weights))


def _first(holds: Callable[[int], bool], low: int, high: int) -> int:
    """Return the first x from which on something holds, or `high` if none before it does."""
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle) else (middle + 1, high)
    return low
