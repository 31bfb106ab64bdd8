"""Two crossed factors: their cells, the additive model, and the marginal means.

Everything follows from the cells' sizes, means and variances, in the unit of their `Moments`.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import permutations
from operator import add, mul, sub, truediv
from typing import NamedTuple

from ..data.dataset import Dataset
from ..data.moments import moments_of
from ..errors import DataError, LimitError, quoted
from ..plain.rounding import rounding_error
from ..validation.numbers import to_float

MOST_LEVELS = 400  # of the factor that has fewer
_ARITHMETIC_NOISE = 1e-13  # of a fitted value, relative to the largest
Matrix = list[list[float]]


class Crossed:
    """Each list over the cells follows `data.labels`. `means` are centered."""

    def __init__(self, data: Dataset) -> None:
        for label in data.labels:
            if not (isinstance(label, tuple) and len(label) == 2):
                raise DataError(
                    "With two factors each label must be a pair, such as ('low', 'F'); got "
                    f"{quoted(label)}. "
                    "Give {(first, second): values}, or read_groups(source, group=[first, second])."
                )
        self.data = data
        self.levels = [tuple(dict.fromkeys(labels)) for labels in zip(*data.labels)]
        self.positions: list[list[int]] = []  # for each factor, the level of each cell
        for levels, labels in zip(self.levels, zip(*data.labels)):
            index = {level: i for i, level in enumerate(levels)}
            self.positions.append([index[label] for label in labels])
        self.moments = moments_of(data)
        self.sizes = data.sizes
        self.means = self.moments.deviations(self.sizes)

    @property
    def is_complete(self) -> bool:
        return len(self.sizes) == len(self.levels[0]) * len(self.levels[1])

    @property
    def is_balanced(self) -> bool:
        return self.is_complete and min(self.sizes) == max(self.sizes)

    def is_connected(self) -> bool:
        """Tell whether a chain of cells leads from each level to every other."""
        neighbours: dict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
        for i, j in zip(*self.positions):
            neighbours[0, i].append((1, j))
            neighbours[1, j].append((0, i))
        pending = [(0, 0)]
        while pending:
            pending += neighbours.pop(pending.pop(), ())
        return not neighbours

    def totals(self, factor: int, terms: Iterable[float]) -> list[float]:
        """Add up a term of each cell within each level."""
        by_level: list[list[float]] = [[] for _ in self.levels[factor]]
        for level, term in zip(self.positions[factor], terms):
            by_level[level].append(term)
        return list(map(math.fsum, by_level))

    def level_means(self, factor: int) -> list[float]:
        """Return the mean of all values at each level."""
        return list(
            map(
                truediv,
                self.totals(factor, map(mul, self.sizes, self.means)),
                self.totals(factor, self.sizes),
            )
        )

    def for_cells(self, factor: int, by_level: Sequence[float]) -> list[float]:
        return [by_level[level] for level in self.positions[factor]]

    def sum_of_squares(self, weights: Sequence[float], deviations: Iterable[float]) -> float:
        """Return Σw·d², or 0 if the deviations are only rounding."""
        deviations = list(deviations)
        if max(map(abs, deviations)) <= self.noise:
            return 0.0
        return math.fsum([weight * d * d for weight, d in zip(weights, deviations)])

    @cached_property
    def noise(self) -> float:
        """The error of a fitted value: the arithmetic's, and without variation the data's."""
        noise = _ARITHMETIC_NOISE * max(map(abs, self.means))
        if self.data.had_floats and not any(self.moments.variances):
            noise += rounding_error(to_float(max(map(abs, self.moments.means))))
        return noise

    def in_data_units(self, centered: float) -> float:
        """Undo the centering before the scaling, since either part alone may overflow a float."""
        if math.isinf(centered):  # the end of an unbounded interval
            return centered
        uncentered = Fraction(self.moments.means[0]) + Fraction(centered - self.means[0])
        return to_float(uncentered * self.moments.unit)


class MarginalMeans(NamedTuple):
    """Centered means, with their variances in units of the error variance.

    A mean is the sum of an independent part, a part that all share, and a contrast of fitted
    effects.
    """

    means: list[float]
    independent: list[float]
    shared: float
    contrasts: Matrix
    covariances: Matrix  # of each contrast with the effects

    def variance(self, i: int) -> float:
        return (
            self.independent[i]
            + self.shared
            + math.fsum(map(mul, self.contrasts[i], self.covariances[i]))
        )

    def variance_of_difference(self, i: int, j: int) -> float:
        contrast = map(sub, self.contrasts[i], self.contrasts[j])
        covariance = map(sub, self.covariances[i], self.covariances[j])
        return self.independent[i] + self.independent[j] + math.fsum(map(mul, contrast, covariance))


def unweighted_means(cells: Crossed, factor: int) -> MarginalMeans:
    """Return the marginal means of the model with the interaction, which needs every cell."""
    across = len(cells.levels[1 - factor])
    means = [total / across for total in cells.totals(factor, cells.means)]
    variances = [total / across**2 for total in cells.totals(factor, [1 / n for n in cells.sizes])]
    return MarginalMeans(means, variances, 0.0, [[]] * len(means), [[]] * len(means))


class AdditiveModel:
    """The least-squares fit of a connected design without the interaction.

    It absorbs the factor with more levels, and solves for the effects of the other. So the time is
    linear in the number of blocks.
    """

    def __init__(self, cells: Crossed) -> None:
        self._cells = cells
        self._solved = 0 if len(cells.levels[0]) <= len(cells.levels[1]) else 1
        solved, absorbed = self._solved, 1 - self._solved
        if len(cells.levels[solved]) > MOST_LEVELS:
            raise LimitError(f"Both factors have over {MOST_LEVELS} levels. Check the labels.")
        self._block_sizes = cells.totals(absorbed, cells.sizes)
        self._inverse = _inverse_with_last_fixed(self._information())
        block_means = cells.level_means(absorbed)
        within_blocks = map(sub, cells.means, cells.for_cells(absorbed, block_means))
        self._effects = _times(
            self._inverse, cells.totals(solved, map(mul, cells.sizes, within_blocks))
        )
        of_cells = cells.for_cells(solved, self._effects)
        in_blocks = map(
            truediv, cells.totals(absorbed, map(mul, cells.sizes, of_cells)), self._block_sizes
        )
        self._block_effects = list(map(sub, block_means, in_blocks))
        self.fitted = list(map(add, of_cells, cells.for_cells(absorbed, self._block_effects)))

    def _blocks(self) -> list[list[tuple[int, int]]]:
        """Return each block's cells, as the level of the solved factor and the size."""
        cells = self._cells
        blocks: list[list[tuple[int, int]]] = [[] for _ in self._block_sizes]
        for level, block, n in zip(
            cells.positions[self._solved], cells.positions[1 - self._solved], cells.sizes
        ):
            blocks[block].append((level, n))
        return blocks

    def _information(self) -> Matrix:
        """Return C of the reduced normal equations. Its rows sum to 0, which gives the diagonal."""
        size = len(self._cells.levels[self._solved])
        matrix = [[0.0] * size for _ in range(size)]
        for block, repeats in Counter(map(tuple, self._blocks())).items():
            total = sum(n for _, n in block)
            for (i, n_i), (j, n_j) in permutations(block, 2):
                matrix[i][j] -= repeats * n_i * n_j / total
        for i, row in enumerate(matrix):
            row[i] = -math.fsum(row)
        return matrix

    def marginal_means(self, factor: int) -> MarginalMeans:
        size, blocks = len(self._effects), len(self._block_sizes)
        if factor == self._solved:
            weights = map(
                truediv, self._cells.sizes, self._cells.for_cells(1 - factor, self._block_sizes)
            )
            mixture = [total / blocks for total in self._cells.totals(factor, weights)]
            contrasts = [[(i == j) - mixture[j] for j in range(size)] for i in range(size)]
            effects, others = self._effects, self._block_effects
            independent = [0.0] * size
            shared = math.fsum([1 / n for n in self._block_sizes]) / blocks**2
        else:
            contrasts = [
                [1 / size - sizes.get(j, 0) / total for j in range(size)]
                for sizes, total in zip(map(dict, self._blocks()), self._block_sizes)
            ]
            effects, others = self._block_effects, self._effects
            independent = [1 / n for n in self._block_sizes]
            shared = 0.0
        average = math.fsum(others) / len(others)
        covariances = [_times(self._inverse, contrast) for contrast in contrasts]
        return MarginalMeans(
            [effect + average for effect in effects], independent, shared, contrasts, covariances
        )


def _times(matrix: Matrix, vector: Sequence[float]) -> list[float]:
    return [math.fsum(map(mul, row, vector)) for row in matrix]


def _inverse_with_last_fixed(information: Matrix) -> Matrix:
    """Invert by Gauss-Jordan elimination, with the last effect held at 0.

    Each row of the part that remains sums to 0, so a pivot is a sum of terms with one sign, and
    loses no digits however unequal the cells are.
    """
    size = len(information)
    rows = [row + [float(i == j) for j in range(size)] for i, row in enumerate(information[:-1])]
    for i in range(size - 1):
        pivot = -math.fsum(rows[i][i + 1 : size])
        rows[i] = pivot_row = [entry / pivot for entry in rows[i]]
        for j, row in enumerate(rows):
            if j != i and (factor := row[i]):
                rows[j] = [entry - factor * above for entry, above in zip(row, pivot_row)]
    return [row[size:] for row in rows] + [[0.0] * size]
