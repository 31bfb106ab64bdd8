"""The fixed effects of a mixed model: their columns, and the combinations that are tested.

They span the same means as the terms of `factorial_anova`. Each visit has a column for each cell of
the other factors, and for each covariate. The blocks' effects sum to zero, and all visits share
them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import accumulate, product

from ...data.observations import Observations
from ...errors import LimitError
from ..factorial.least_squares import Effect, Levels, cell_of_each, contrasts, subsets
from .matrices import ZERO, Matrix, Vector
from .sums import Entry, Features

# The time grows with the cube of the fixed effects, and with the square of the visits.
_MOST_EFFECTS, _MOST_WITH_MANY_VISITS = 200, 100
_MANY_VISITS = 7


class Design:
    """A case's features are its cell, its covariates, its blocks, and its value at each visit."""

    def __init__(self, rows: Observations) -> None:
        self.rows = rows
        self.covariates = [covariate.centered() for covariate in rows.covariates]
        between = list(product(*(range(len(factor.levels)) for factor in rows.between)))
        self._between = {cell: i for i, cell in enumerate(between)}
        self.effects_per_visit = len(between) + len(self.covariates)
        block_effects = (len(block.levels) - 1 for block in rows.blocks)
        *self._block_starts, self._first_outcome = accumulate(
            block_effects, initial=self.effects_per_visit
        )
        self.n_visits = len(rows.outcomes)
        self.n_effects = self.column(0, self._first_outcome)
        most = _MOST_EFFECTS if self.n_visits < _MANY_VISITS else _MOST_WITH_MANY_VISITS
        if self.n_effects > most:
            raise LimitError(
                f"The factors, blocks and covariates have {self.n_effects:,} fixed effects, and "
                f"this mixed model takes up to {most}. Leave out a term, or merge levels."
            )
        cells = list(product(*(range(len(factor.levels)) for factor in rows.factors)))
        self._columns_of_cells = {cell: self._column_of_cell(cell) for cell in cells}

    def column(self, visit: int, feature: int) -> int:
        if feature < self.effects_per_visit:
            return visit * self.effects_per_visit + feature
        return (self.n_visits - 1) * self.effects_per_visit + feature

    def _column_of_cell(self, cell: tuple[int, ...]) -> int:
        levels = list(zip(cell, self.rows.factors))
        within = tuple(level for level, factor in levels if factor.is_within)
        between = tuple(level for level, factor in levels if not factor.is_within)
        return self.column(self.rows.within_cells.index(within), self._between[between])

    def entries(self) -> list[Entry]:
        found = []
        for visit in range(self.n_visits):
            found += [Entry(visit, self.column(visit, f), f) for f in range(self._first_outcome)]
            found.append(Entry(visit, self.n_effects, self._first_outcome + visit))
        return found

    def features(self) -> Iterator[Features]:
        """Yield the features of each case."""
        rows = self.rows
        covariates = list(enumerate((c.values for c in self.covariates), len(self._between)))
        outcomes = list(
            enumerate((outcome.values for outcome in rows.outcomes), self._first_outcome)
        )
        blocks = [
            (block.codes, _sum_to_zero(start, len(block.levels)))
            for start, block in zip(self._block_starts, rows.blocks)
        ]
        for case, cell in enumerate(cell_of_each(rows.between, rows.n_cases)):
            features = [(self._between[cell], 1)]
            for feature, values in covariates:
                features.append((feature, values[case]))
            for codes, coded in blocks:
                features += coded[codes[case]]
            for feature, values in outcomes:
                features.append((feature, values[case]))
            yield features

    def residuals(self, beta: Vector) -> Iterator[list[Decimal]]:
        """Yield each case's values less their fitted means, with fillers at the missed visits."""
        weights = [[ZERO] * (self._first_outcome + self.n_visits) for _ in range(self.n_visits)]
        for visit, column, feature in self.entries():
            weights[visit][feature] = -beta[column] if column < self.n_effects else Decimal(1)
        for features in self.features():
            yield [sum([of_visit[f] * x for f, x in features], ZERO) for of_visit in weights]

    def _row(self, columns: Sequence[int], weights: Sequence[Decimal | int]) -> Vector:
        given = dict(zip(columns, weights))
        return [Decimal(given.get(column, 0)) for column in range(self.n_effects)]

    def mean_at(self, setting: Levels) -> Vector:
        """Weigh the cells at these levels equally. Blocks and centered covariates average to 0."""
        columns = [
            column
            for cell, column in self._columns_of_cells.items()
            if all(cell[i] == level for i, level in setting.items())
        ]
        return self._row(columns, [1 / Decimal(len(columns))] * len(columns))

    def slope_of(self, covariate: int, within: Effect = ()) -> Matrix:
        """Return a within-subject effect's contrasts of the slopes. Without one, sum the slopes."""
        sizes = {i: len(f.levels) for i, f in enumerate(self.rows.factors) if f.is_within}
        feature = len(self._between) + covariate
        columns = [self.column(visit, feature) for visit in range(self.n_visits)]
        return [self._row(columns, weights) for weights in contrasts(sizes, within)]

    def hypotheses(self) -> Iterator[tuple[str, Matrix]]:
        """Yield the name of each term, with the combinations that are 0 if it has no effect."""
        rows, cells = self.rows, list(self._columns_of_cells.values())
        sizes = {i: len(factor.levels) for i, factor in enumerate(rows.factors)}
        for effect in subsets(list(sizes))[1:]:
            yield rows.name_of(effect), [self._row(cells, c) for c in contrasts(sizes, effect)]
        for start, block in zip(self._block_starts, rows.blocks):
            features = range(start, start + len(block.levels) - 1)
            yield str(block.name), [self._row([self.column(0, f)], [1]) for f in features]
        for within in subsets([i for i in sizes if rows.factors[i].is_within]):
            for i, covariate in enumerate(rows.covariates):
                names = filter(None, [rows.name_of(within), str(covariate.name)])
                yield " × ".join(names), self.slope_of(i, within)


def _sum_to_zero(start: int, levels: int) -> list[Features]:
    """Return the features of each level. The last has minus the sum of the others' effects."""
    others = range(start, start + levels - 1)
    return [*([(feature, 1)] for feature in others), [(feature, -1) for feature in others]]
