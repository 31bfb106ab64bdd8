"""The first cell of a 2 × 2 table with given margins, and the probability of any table."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import chain, zip_longest

from ..descriptive.pearson import Counts, margins
from ..errors import LimitError
from ..special.arithmetic import FLOATS
from ..special.incomplete import log_poisson
from .budget import Cost
from .unimodal import Unimodal

_FEW = 120  # cases, up to which factorials are the quicker way
_MOST_COUNTED = 300  # cases; beyond them floats are quicker than integers


def log_probability(table: Counts) -> float:
    """Return ln of ∏rows! ∏columns! / (N! ∏cells!), for many cases from Poisson terms."""
    rows, columns = margins(table)
    n = sum(rows)
    if n <= _FEW:
        margin_ways = math.prod(map(math.factorial, rows + columns))
        cell_ways = math.factorial(n) * math.prod(map(math.factorial, chain.from_iterable(table)))
        return math.log(margin_ways / cell_ways)
    cells = [
        log_poisson(count, row * column, n)
        for counts, row in zip(table, rows)
        for count, column in zip(counts, columns)
    ]
    totals = [-log_poisson(total, total) for total in (*rows, *columns)]
    return math.fsum([*cells, *totals, log_poisson(n, n)])


class Hypergeometric(Unimodal):
    """How many of n cases lie both in a row of size `row` and in a column of size `column`."""

    def __init__(self, row: int, column: int, n: int) -> None:
        self.low, self.high = max(0, row + column - n), min(row, column)
        self.mode = (row + 1) * (column + 1) // (n + 2)
        self.sd = math.sqrt(row * column * (n - row) * (n - column) / n**3)
        self._row, self._column, self._n, self._corner = row, column, n, n - row - column

    def weights(self) -> list[int] | None:
        if self._n > _MOST_COUNTED:
            return None
        row, column, corner, low = self._row, self._column, self._corner, self.low
        weights = [math.comb(row, low) * math.comb(self._n - row, column - low)]
        for x in range(low, self.high):
            weights.append(weights[-1] * (row - x) * (column - x) // ((x + 1) * (corner + x + 1)))
        return weights

    def log_term(self, x: int) -> float:
        return log_probability([[x, self._row - x], [self._column - x, self._corner + x]])

    def log_lower(self, x: int) -> float:
        if x >= self.mode:
            return FLOATS.log_complement(self._log_tail(x + 1, self._upward(x + 1, 1.0)))
        return self._log_tail(x, self._downward(x, 1.0))

    def log_upper(self, x: int) -> float:
        if x <= self.mode:
            return FLOATS.log_complement(self._log_tail(x - 1, self._downward(x - 1, 1.0)))
        return self._log_tail(x, self._upward(x, 1.0))

    def draw(self, uniform: float, at_mode: float) -> int:
        """Turn a uniform number into a count, walking out from the mode, whose term is given."""
        sides = zip_longest(self._upward(self.mode, at_mode), self._downward(self.mode, at_mode))
        for x, term in chain([(self.mode, at_mode)], filter(None, chain.from_iterable(sides))):
            if (uniform := uniform - term) < 0:
                return x
        return self.mode  # rounding left the terms just short of 1

    def _log_tail(self, x: int, beyond: Iterator[tuple[int, float]]) -> float:
        terms = min(10 * self.sd, 50 * self.sd**2 / abs(x - self.mode))
        if not Cost(2 * terms * 5e-7, 0).affordable():
            raise LimitError(
                "The exact law of so many cases would take over a minute. At this size "
                "chi_squared_test is as good."
            )
        return self.log_term(x) + math.log1p(math.fsum(term for _, term in beyond))

    def _upward(self, start: int, term: float) -> Iterator[tuple[int, float]]:
        """Yield the counts above `start` with their terms, until those no longer matter."""
        row, column, corner, least = self._row, self._column, self._corner, term * 1e-20
        for x in range(start + 1, self.high + 1):
            term *= (row - x + 1) * (column - x + 1) / (x * (corner + x))
            if term < least:
                return
            yield x, term

    def _downward(self, start: int, term: float) -> Iterator[tuple[int, float]]:
        other_row = Hypergeometric(self._n - self._row, self._column, self._n)
        for x, own in other_row._upward(self._column - start, term):
            yield self._column - x, own
