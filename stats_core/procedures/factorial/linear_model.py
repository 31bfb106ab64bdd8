"""The linear model of one outcome: each term's sum of squares, the means, and the residuals."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import product
from operator import mul
from typing import NamedTuple

from ...advice import Note, Option
from ...data.observations import Factor, Variable
from ...data.validation.numbers import to_float
from ...errors import UndefinedError, quoted
from .least_squares import Cells, Effect, Fit, MarginalMean, cell_of_each, precisely, subsets


def empty_cell_sentence(factors: Sequence[Factor]) -> str:
    """Name a combination of these factors' levels that has no case, if there is one."""
    present = set(cell_of_each(factors, 1))
    for cell in product(*(range(len(factor.levels)) for factor in factors)):
        if cell not in present:
            empty = tuple(factor.levels[level] for factor, level in zip(factors, cell))
            return f"The interaction needs a value in every cell, and {quoted(empty)} is empty."
    return ""


def require_every_cell(factors: Sequence[Factor]) -> None:
    if sentence := empty_cell_sentence(factors):
        raise UndefinedError(
            Note(f"{sentence} Leave out a level, or give a factor to ", Option("blocks"), ".")
        )


class Scale(NamedTuple):
    """What turns a model's means into the data's units, and gives them their errors."""

    origin: Fraction
    unit: Fraction
    residual_sd: float
    df: float
    noise: float  # a difference up to this is 0

    def margin(self, critical: float, variance: float) -> float:
        """Return so many standard errors, of a variance in units of the error's."""
        error = self.residual_sd * math.sqrt(variance)
        return critical * error if error else 0.0

    def lengths(self, value: Fraction, margin: float) -> tuple[float, float, float]:
        """Return a difference with its limits. Floats are far faster, if the unit is moderate."""
        if not 1e-100 < (unit := to_float(self.unit)) < 1e100:
            return self.length(value), self.length(value, -margin), self.length(value, margin)
        center = float(value)
        return center * unit, (center - margin) * unit, (center + margin) * unit

    def length(self, value: Fraction, margin: float = 0.0) -> float:
        return margin if math.isinf(margin) else to_float((value + Fraction(margin)) * self.unit)

    def position(self, value: Fraction, margin: float = 0.0) -> float:
        """Add the origin before rounding, since either part alone may overflow a float."""
        return self.length(self.origin / self.unit + value, margin)


class Fitted(NamedTuple):
    """A mean or a difference in a model's unit, with its variance in units of the error's."""

    value: Fraction
    variance: float
    scale: Scale


class LinearModel:
    """The first `crossed` factors have all their interactions. Other factors are blocks.

    Every cell of the crossed factors must have a case.

    Sums of squares are in the data's units, as decimals, which cannot overflow.
    """

    def __init__(self, cells: Cells, crossed: int) -> None:
        self.cells = cells
        others = range(crossed, len(cells.factors) + len(cells.columns) - 1)
        self.terms = [*subsets(range(crossed)), *((i,) for i in others)]
        self.fit = Fit(cells, self.terms)
        self.fit.require_few_effects()
        self._residual_sums = {frozenset(self.terms): self.fit.solve().ss_residual}
        self.df_error = sum(cells.sizes) - sum(map(cells.df_of, self.terms))
        if not self.df_error:
            raise UndefinedError(
                "The terms leave no degree of freedom for the error. Collect more values, or take "
                "a factor as blocks, which have no interaction."
            )
        self._outcome = outcome = cells.columns[-1]
        # Without covariates, what varies within cells is known exactly, however small it is.
        pure_error = cells.within[0][0] if len(cells.columns) == 1 else Decimal(0)
        with precisely():
            self._noise = outcome.noise
            rounding = sum(column.rounding for column in cells.columns)
            if not pure_error and self.fit.ss_residual <= outcome.noise + rounding:
                self._noise += rounding
            self._error = max(self._beyond_noise(self.fit.ss_residual), pure_error)
            self._squared_unit = (Decimal(outcome.unit.numerator) / outcome.unit.denominator) ** 2
            self.ss_error = self._error * self._squared_unit

    def _beyond_noise(self, ss: Decimal) -> Decimal:
        return ss if ss > self._noise else Decimal(0)

    def sum_of_squares(self, term: Effect, ss_type: int) -> Decimal:
        """Type II takes a term after all that do not contain it, and Type III after all others."""
        others = frozenset(
            other
            for other in self.terms
            if other != term and (ss_type == 3 or not set(term) <= set(other))
        )
        with precisely():
            if ss_type == 3 and len(term) == 1 and not self.fit.has_solved_terms:
                ss = self._weighted_squares_of_means(term[0])
            else:
                ss = self._ss_residual(others) - self._ss_residual(others | {term})
            return self._beyond_noise(ss) * self._squared_unit

    def _ss_residual(self, terms: frozenset[Effect]) -> Decimal:
        if terms not in self._residual_sums:
            self._residual_sums[terms] = Fit(self.cells, terms).solve().ss_residual
        return self._residual_sums[terms]

    def _weighted_squares_of_means(self, factor: int) -> Decimal:
        """Yates's form of Type III, which needs no fit, so that it serves any number of levels."""
        levels = range(len(self.cells.factors[factor].levels))
        means = self.fit.marginal_means([{factor: level} for level in levels])
        weights = [1 / mean.variance for mean in means]
        values = [float(mean.value - means[0].value) for mean in means]
        center = math.fsum(map(mul, weights, values)) / math.fsum(weights)
        return Decimal(math.fsum([w * (v - center) ** 2 for w, v in zip(weights, values)]))

    def marginal_mean(self, setting: Mapping[int, int]) -> MarginalMean:
        return self.fit.marginal_means([setting])[0]

    @property
    def scale(self) -> Scale:
        with precisely():
            sd = float((self._error / self.df_error).sqrt())
            noise = float((self._noise / sum(self.cells.sizes)).sqrt())
        return Scale(self._outcome.origin, self._outcome.unit, sd, self.df_error, noise)

    def slopes(self) -> list[float]:
        """Return each covariate's slope, in the data's units."""
        slopes, _ = self.fit.slopes_and_misfits()
        return [
            to_float(Fraction(slope) * self._outcome.unit / covariate.unit)
            for slope, covariate in zip(slopes, self.cells.columns)
        ]

    def ss_error_by_cell(self) -> list[Decimal]:
        """Return each cell's part of the error."""
        cells = self.cells
        slopes, misfits = self.fit.slopes_and_misfits()
        with precisely():
            weights = [*(-slope for slope in slopes), Decimal(1)]
            sums = [size * misfit**2 for size, misfit in zip(cells.sizes, misfits)]
            for i, line in enumerate(cells.products):
                for j, products in enumerate(line):
                    weight = weights[i] * weights[j] * (1 if i == j else 2)
                    sums = [ss + weight * product for ss, product in zip(sums, products)]
            return [ss * self._squared_unit for ss in sums]

    def residuals(self, variables: Sequence[Variable]) -> list[float]:
        """Return each case's residual, in the model's unit, given what the cells were made of."""
        cells, n = self.cells, len(variables[0].values)
        if not self._error:
            return [0.0] * n
        slopes, misfits = self.fit.slopes_and_misfits()
        with precisely():
            weights = [*(-slope for slope in slopes), Decimal(1)]
            means = zip(*(column.means for column in cells.columns))
            offsets = {
                cell: misfit - sum(map(mul, weights, of_cell))
                for cell, misfit, of_cell in zip(cells.levels, misfits, means)
            }
            scaled = [
                weight / int(column.unit * variable.denominator)
                for weight, column, variable in zip(weights, cells.columns, variables)
            ]
            cases = zip(cell_of_each(cells.factors, n), zip(*(v.values for v in variables)))
            return [float(sum(map(mul, scaled, case), offsets[cell])) for cell, case in cases]
