"""Weighted least squares, with linear combinations of the coefficients and constraints on them.

Each step of a logistic regression is such a fit. The sizes of its cells are sums of weights.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from functools import cache
from operator import sub
from typing import NamedTuple

from .least_squares import Fit, dot

Cell = tuple[int, ...]  # a level of each factor and block, as positions


class Combination(NamedTuple):
    """A linear combination of the coefficients, as one of estimates that are uncorrelated.

    Those are the means of the absorbed groups, and the whitened effects of the other terms.
    """

    of_groups: Mapping[Cell, Decimal]
    whitened: Sequence[Decimal]

    def minus(self, other: Combination) -> Combination:
        keys = {**self.of_groups, **other.of_groups}
        of_groups = {k: Decimal(self.of_groups.get(k, 0) - other.of_groups.get(k, 0)) for k in keys}
        return Combination(of_groups, list(map(sub, self.whitened, other.whitened)))


class WeightedFit(Fit):
    """The methods need a solved fit, and the precision of `precisely`."""

    def combination(
        self, cells: Mapping[Cell, Decimal], covariates: Iterable[Decimal] = ()
    ) -> Combination:
        """Weigh some cells' fitted values at covariates of 0, and add multiples of the slopes."""
        target = [Decimal(0)] * (self._size + len(self._columns) - 1)
        for position, weight in enumerate(covariates, self._size):
            target[position] = weight
        of_groups: dict[Cell, Decimal] = defaultdict(Decimal)
        for cell, weight in cells.items():
            of_groups[self._group_of(cell)] += weight
            for position, entry in self._coded(dict(enumerate(cell))):
                target[position] += weight * entry
        for key, weight in of_groups.items():
            group = self._groups[key]
            for position, entry in group.coded:
                target[position] -= weight * entry / group.size
            for position, mean in enumerate(group.means[:-1], self._size):
                target[position] -= weight * mean
        return Combination(of_groups, self._whitened(target))

    def _group_of(self, cell: Cell) -> Cell:
        return tuple([cell[i] for i in self.absorbed or ()])

    def value(self, combination: Combination) -> Decimal:
        means = (self._groups[key].means[-1] for key in combination.of_groups)
        return dot(combination.of_groups.values(), means) + dot(
            combination.whitened, self._explained
        )

    def variance(self, combination: Combination) -> Decimal:
        of_groups, whitened = combination
        of_means = (weight**2 / self._groups[key].size for key, weight in of_groups.items())
        return sum(of_means, dot(whitened, whitened))

    def constrain(self, combination: Combination, value: Decimal) -> None:
        """Change to the best fit in which the combination has this value, by Lagrange's method."""
        multiplier = (value - self.value(combination)) / self.variance(combination)
        for key, weight in combination.of_groups.items():
            self._groups[key].means[-1] += multiplier * weight / self._groups[key].size
        self._explained = [
            effect + multiplier * weight
            for effect, weight in zip(self._explained, combination.whitened)
        ]

    def intercepts_and_slopes(self, cells: Iterable[Cell]) -> tuple[list[float], dict[int, float]]:
        """Return these cells' fitted values at covariates of 0, and the slopes by their columns."""
        coefficients = self._coefficients()
        slopes = coefficients[self._size :]
        of_groups = {
            key: group.means[-1]
            - self._fitted(group.coded, coefficients) / group.size
            - dot(slopes, group.means)
            for key, group in self._groups.items()
        }
        solved = sorted({i for term in self._solved for i in term})

        @cache
        def of_solved(*levels: int) -> Decimal:
            return self._fitted(self._coded(dict(zip(solved, levels))), coefficients)

        intercepts = (
            of_groups[self._group_of(cell)] + of_solved(*[cell[i] for i in solved])
            for cell in cells
        )
        return list(map(float, intercepts)), dict(zip(self._columns, map(float, slopes)))
