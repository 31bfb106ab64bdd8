"""The sums that a mixed model is fitted from, so that no step of the fit goes over the rows.

The data are independent units, each with a value at some visits. Units that have the same
covariance matrix form a pattern, and only the cross-products of each pattern are kept.

Z is the design matrix X, with the outcome as a last column. A unit has some numbers, its features,
and each entry of its rows of Z is 0 or one of those.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from itertools import combinations_with_replacement
from typing import NamedTuple

from ..factorial.least_squares import dot
from .matrices import ZERO, Matrix, zeros

Features = Sequence[tuple[int, int]]  # pairs of a position and a value, sorted; the others are 0
Products = Mapping[tuple[int, int], Decimal]  # by two features, the earlier one first
Sparse = Sequence[tuple[int, int, int]]  # the row, column and value of each entry that is not 0


class Entry(NamedTuple):
    """A place in a unit's rows of Z, and the feature that stands there."""

    visit: int
    column: int
    feature: int


class Pattern(NamedTuple):
    """Each of `n` units has these visits, whose covariance matrix is Σ θᵢGᵢ. `basis` has the Gᵢ."""

    n: int
    visits: Sequence[int]
    basis: Sequence[Sparse]
    products: Products

    @property
    def basis_entries(self) -> list[tuple[int, int, int, int]]:
        """The entries of all Gᵢ that are not 0, each as i, its row, its column and its value."""
        return [(i, *entry) for i, g in enumerate(self.basis) for entry in g]


def cross_products(units: Iterable[Features]) -> dict[tuple[int, int], Decimal]:
    """Add up the products of each two features, exactly."""
    totals: dict[tuple[int, int], int] = defaultdict(int)
    for features in units:
        for (f, x), (g, y) in combinations_with_replacement(features, 2):
            totals[f, g] += x * y
    return {pair: Decimal(total) for pair, total in totals.items()}


class Sums:
    """A matrix of a pattern has a row and a column for every visit, with 0 for those it lacks."""

    def __init__(self, entries: Sequence[Entry], patterns: Sequence[Pattern]) -> None:
        self.patterns = patterns
        self.n_visits = 1 + max(entry.visit for entry in entries)
        self.n_effects = max(entry.column for entry in entries)
        pairs = {pair for pattern in patterns for pair in pattern.products}
        by_pair = {pair: [p.products.get(pair, ZERO) for p in patterns] for pair in pairs}
        # For two visits: two columns of Z, with the sum of their products in each pattern.
        self._terms: dict[tuple[int, int], list[tuple[int, int, list[Decimal]]]] = defaultdict(list)
        for a, j, f in entries:
            for b, k, g in entries:
                if a <= b and (sums := by_pair.get((min(f, g), max(f, g)))):
                    self._terms[a, b].append((j, k, sums))

    def weighted(self, matrices: Sequence[Matrix]) -> Matrix:
        """Return the sum of Z′MZ over all units, given each pattern's symmetric M."""
        total = zeros(self.n_effects + 1)
        for (a, b), terms in self._terms.items():
            weights = [matrix[a][b] for matrix in matrices]
            for j, k, sums in terms:
                term = dot(weights, sums)
                total[j][k] += term
                if a != b:
                    total[k][j] += term
        return total

    def by_pattern(self, inner: Matrix) -> Sequence[Matrix]:
        """Return the sum of ZBZ′ over the units of each pattern, given a symmetric B."""
        totals = [zeros(self.n_visits) for _ in self.patterns]
        for (a, b), terms in self._terms.items():
            weights = [inner[j][k] for j, k, _ in terms]
            for total, sums in zip(totals, zip(*(sums for _, _, sums in terms))):
                total[a][b] = total[b][a] = dot(weights, sums)
        return totals
