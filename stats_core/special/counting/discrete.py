"""Tosses of a fair coin, and tables with fixed margins: for McNemar's and Fisher's tests."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, chain, zip_longest
from typing import NamedTuple

from ...errors import LimitError
from ..arithmetic import FLOATS
from ..incomplete import beta_tails, log_poisson
from ..roots import first_where

Counts = Sequence[Sequence[int]]

ALLOWANCE = 10**7  # probabilities within one part in this many count as equal
LOG_ALLOWANCE = math.log1p(1 / ALLOWANCE)
MOST_SUMMED = 1000  # up to this many trials, a binomial tail is summed in integers
_FEW = 120  # cases, up to which factorials are the quicker way
_MOST_COUNTED = 300  # cases; beyond them floats are quicker than integers
_MOST_FOR_BINOMIALS = 1000  # cases, up to which binomial coefficients give one term soonest
_MOST_TERMS = 6e7  # of a tail, which take about a minute


class Probability(NamedTuple):
    """A probability, and its natural log, which stays right where the value underflows."""

    value: float
    log: float


def proportion_of(hits: int, total: int) -> Probability:
    p = hits / total
    if p > 0.5:
        return Probability(p, math.log1p(-((total - hits) / total)))
    return Probability(p, math.log(p) if p > 1e-300 else math.log(hits) - math.log(total))


def log_sum(a: float, b: float) -> float:
    """Return ln(eᵃ + eᵇ)."""
    return max(a, b) + math.log1p(math.exp(-abs(a - b)))


@lru_cache(maxsize=64)
def binomial_counts(n: int) -> tuple[int, ...]:
    """Return how many patterns of n signs have at most 0, 1, …, n that are positive."""
    terms = accumulate(range(n), lambda term, x: term * (n - x) // (x + 1), initial=1)
    return tuple(accumulate(terms))


def fair_tail(x: int, n: int, doubled: bool = False) -> Probability:
    """Return P(X ≤ x) for n tosses of a fair coin, or twice that, up to 1."""
    if x == n or (doubled and 2 * x + 1 >= n):
        return Probability(1.0, 0.0)
    tails = 2 if doubled else 1
    if n <= MOST_SUMMED:
        return proportion_of(tails * binomial_counts(n)[x], 2**n)
    log_p = log_binomial_cdf(x, n, 0.5) + math.log(tails)
    return Probability(math.exp(log_p), log_p)


def sign_pvalue(above: int, below: int, alternative: str) -> Probability:
    """Test that two outcomes are equally likely. "greater" speaks for the first."""
    count = count_in_lower_tail(above, below, alternative)
    return fair_tail(count, above + below, doubled=alternative == "two-sided")


def count_in_lower_tail(above: int, below: int, alternative: str) -> int:
    return {"less": above, "greater": below, "two-sided": min(above, below)}[alternative]


def log_binomial_cdf(x: int, n: int, p: float) -> float:
    """Return ln P(X ≤ x) for 0 ≤ x < n, which is an upper tail of the beta distribution."""
    shortfall = (x + 1) - (n + 1) * p
    return beta_tails(x + 1, n - x, p, 1 - p, shortfall, FLOATS)[1]


def order_statistic_depth(n: int, q: float, tail: float) -> int:
    """Return the greatest c with P(X < c) ≤ tail, where X is Binomial(n, q)."""
    ceiling = math.log(tail) + 1e-12  # so that a tail that just equals it counts
    return first_where(lambda x: log_binomial_cdf(x, n, q) > ceiling, 0, n)


class Unimodal(ABC):
    low: int
    mode: int
    high: int

    @abstractmethod
    def weights(self) -> "list[int] | None":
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

    def pvalue(self, x: int, alternative: str) -> Probability:
        """Two-sided, p is the total probability of the outcomes that are no more likely than x."""
        if weights := self.weights():
            return _counted(weights, x - self.low, alternative)
        if alternative == "less":
            log_p = self.log_lower(x) if x < self.high else 0.0
        elif alternative == "greater":
            log_p = self.log_upper(x) if x > self.low else 0.0
        else:
            log_p = self._log_no_likelier(self.log_term(x) + LOG_ALLOWANCE)
        return Probability(math.exp(log_p), log_p)

    def _log_no_likelier(self, ceiling: float) -> float:
        if self.log_term(self.mode) <= ceiling:
            return 0.0
        left = first_where(lambda x: self.log_term(x) > ceiling, self.low, self.mode) - 1
        right = first_where(lambda x: self.log_term(x) <= ceiling, self.mode, self.high + 1)
        lower = self.log_lower(left) if left >= self.low else -math.inf
        upper = self.log_upper(right) if right <= self.high else -math.inf
        return min(0.0, log_sum(lower, upper))


def _counted(weights: list[int], seen: int, alternative: str) -> Probability:
    if alternative == "two-sided":
        ceiling = weights[seen] + weights[seen] // ALLOWANCE
        hits = [weight for weight in weights if weight <= ceiling]
    else:
        hits = weights[: seen + 1] if alternative == "less" else weights[seen:]
    return proportion_of(sum(hits), sum(weights))


def margins(table: Counts) -> tuple[list[int], list[int]]:
    return list(map(sum, table)), list(map(sum, zip(*table)))


def expected_counts(table: Counts) -> tuple[tuple[float, ...], ...]:
    rows, columns = margins(table)
    n = sum(rows)
    return tuple([tuple([row * column / n for column in columns]) for row in rows])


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
        self.low = max(0, row + column - n)
        self.high = min(row, column)
        self.mode = (row + 1) * (column + 1) // (n + 2)
        self.sd = math.sqrt(row * column * (n - row) * (n - column) / n**3)
        self._row, self._column, self._n, self._corner = row, column, n, n - row - column

    def weights(self) -> "list[int] | None":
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

    def outward(self) -> Iterator[tuple[int, float]]:
        """Yield each count with its probability, from the mode outward, for drawing one.

        The mode comes again at the end, in case rounding left the terms just short of 1.
        """
        row, column, n, mode = self._row, self._column, self._n, self.mode
        if n <= _MOST_FOR_BINOMIALS:
            at_mode = (
                math.comb(row, mode) * math.comb(n - row, column - mode) / math.comb(n, column)
            )
        else:
            at_mode = math.exp(self.log_term(mode))
        yield self.mode, at_mode
        sides = zip_longest(self._upward(self.mode, at_mode), self._downward(self.mode, at_mode))
        yield from filter(None, chain.from_iterable(sides))
        yield self.mode, 1.0

    def _log_tail(self, x: int, beyond: Iterator[tuple[int, float]]) -> float:
        terms = min(10 * self.sd, 50 * self.sd**2 / abs(x - self.mode))
        if terms > _MOST_TERMS:
            raise LimitError(
                "The exact distribution of so many cases would take over a minute. At this size "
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
        for x, probability in other_row._upward(self._column - start, term):
            yield self._column - x, probability
