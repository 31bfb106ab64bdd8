"""A logistic regression on a design: its likelihood-ratio tests, proportions and odds ratios."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from itertools import product
from operator import mul
from typing import NamedTuple

from ...data.observations import Observations, require_levels
from ...errors import UndefinedError, quoted_list
from ...special.roots import solve_on_line
from ..factorial.least_squares import Cells, Effect, Levels, precisely, subsets
from ..factorial.linear_model import require_every_cell
from ..factorial.weighted import Cell, Combination, WeightedFit
from ..ratios.base import exp_or_inf
from .logistic_fit import Constraint, Likelihood, Maximum, probabilities
from .pairs import UNDETERMINED, Coverage, RatioLimits

# A log odds ratio with a larger variance has no finite estimate.
_BOUNDLESS = 1e5
# Fewer fitted cases than this are what the last step left of none.
_NO_CASES = 1e-7
_CLOSE_ENOUGH = 1e-7  # to the z that bounds a confidence interval


class Proportion(NamedTuple):
    """A marginal mean, with its derivatives against the coefficients."""

    value: float
    gradient: Combination


class LogisticModel:
    """The factors have all their interactions, and the blocks and covariates none."""

    def __init__(self, rows: Observations) -> None:
        self.rows = rows
        for block in rows.blocks:
            require_levels(block)
        require_every_cell(rows.factors)
        crossed = len(rows.factors)
        others = range(crossed, crossed + len(rows.adjustments))
        self.terms = [*subsets(range(crossed)), *((i,) for i in others)]
        # Exact sums show whether the terms can be told apart, and name one that cannot.
        self.design = Cells.of_cases(
            [*rows.factors, *rows.blocks], [*rows.covariates, *rows.outcomes]
        )
        unweighted = WeightedFit(self.design, self.terms)
        unweighted.require_few_effects()
        unweighted.solve()
        self.likelihood = Likelihood(rows)
        self._maxima: dict[frozenset[Effect], Maximum] = {}
        self.full = self._maximum(self.terms)
        self._refuse_separation()

    @property
    def n_parameters(self) -> int:
        return sum(map(self.design.df_of, self.terms))

    def _maximum(self, terms: Iterable[Effect]) -> Maximum:
        key = frozenset(terms)
        if key not in self._maxima:
            self._maxima[key] = self.likelihood.maximum(key)
        return self._maxima[key]

    def _refuse_separation(self) -> None:
        """A group or block with only one outcome leaves a valid test. Such a covariate does not."""
        likelihood, covariates = self.likelihood, self.rows.covariates
        are_pure = all(x in (0, n) for x, n in zip(likelihood.successes, likelihood.trials))
        if not (covariates and are_pure) or self.full.deviance > likelihood.noise:
            return
        if self._maximum(self.terms[: -len(covariates)]).deviance > likelihood.noise:
            names = quoted_list([covariate.name for covariate in covariates])
            raise UndefinedError(
                f"With {names}, the model predicts every outcome exactly (complete separation), "
                "so no effect can be estimated. Leave out any covariate that the outcome was "
                "derived from, or collect more cases."
            )

    def likelihood_ratio(self, term: Effect) -> float:
        """Return the fall in deviance from adding a term after all that do not contain it."""
        others = [other for other in self.terms if not set(term) <= set(other)]
        without, with_it = self._maximum(others), self._maximum([*others, term])
        return self.likelihood.ratio(without, with_it)

    def fitted_proportions(self) -> list[float]:
        """Return that of each row that was given."""
        of_distinct_rows, _ = probabilities(self.full.log_odds)
        return list(map(of_distinct_rows.__getitem__, self.likelihood.row_of_case))

    def proportion(self, setting: Levels) -> Proportion:
        """Average the fitted probabilities of all cases, with these factors set to these levels."""
        likelihood, step = self.likelihood, self.full.step
        cells = [tuple([setting.get(*own) for own in enumerate(cell)]) for cell in likelihood.cells]
        p, q = probabilities(likelihood.predicted(step, cells))
        n = sum(likelihood.trials)
        successes, failures = (math.fsum(map(mul, likelihood.trials, each)) for each in (p, q))
        derivatives = [size * a * b / n for size, a, b in zip(likelihood.trials, p, q)]
        of_cells: dict[Cell, Decimal] = defaultdict(Decimal)
        of_slopes = [Decimal(sum(map(mul, derivatives, x))) for x in likelihood.covariates]
        with precisely():
            for cell, derivative in zip(cells, likelihood.sums_by_cell(derivatives)):
                of_cells[cell] += Decimal(derivative)
            gradient = step.combination(of_cells, of_slopes)
        if min(successes, failures) / n * self.size_at(setting) < _NO_CASES:
            return Proportion(float(successes > failures), gradient)
        return Proportion(successes / n, gradient)

    def size_at(self, setting: Levels) -> int:
        """Count the cases that have these levels."""
        sizes = zip(self.likelihood.cells, self.likelihood.sums_by_cell(self.likelihood.trials))
        return int(sum(n for cell, n in sizes if all(cell[i] == at for i, at in setting.items())))

    def standard_error(self, first: Proportion, second: Proportion | None = None) -> float:
        """Return that of a proportion, or of its difference from a second, by the delta method."""
        with precisely():
            gradient = first.gradient.minus(second.gradient) if second else first.gradient
            return float(self.full.step.variance(gradient).sqrt())


class LogOddsRatio:
    """The contrast of the log odds at two settings, each averaged over the other factors."""

    def __init__(self, model: LogisticModel, first: Levels, second: Levels) -> None:
        self._model, step = model, model.full.step
        with precisely():
            self._cells = {**self._averaged(first, 1), **self._averaged(second, -1)}
            combination = step.combination(self._cells)
            self._estimate = float(step.value(combination))
            self._variance = float(step.variance(combination))

    def _averaged(self, setting: Levels, sign: int) -> dict[Cell, Decimal]:
        """Blocks cancel in the contrast, so the first level of each will do."""
        rows = self._model.rows
        levels = (
            [setting[i]] if i in setting else range(len(factor.levels))
            for i, factor in enumerate(rows.factors)
        )
        cells = [(*cell, *[0] * len(rows.blocks)) for cell in product(*levels)]
        return dict.fromkeys(cells, Decimal(sign) / len(cells))

    def likelihood_ratio(self, value: float = 0.0) -> float:
        """Return the rise in deviance from fixing the contrast at this value."""
        model = self._model
        start = model.full.log_odds if self._variance < _BOUNDLESS else None
        fixed = model.likelihood.maximum(model.terms, Constraint(self._cells, value), start)
        return model.likelihood.ratio(fixed, model.full)

    def limits(self, coverage: Coverage) -> RatioLimits:
        """Return the odds ratio with its profile-likelihood interval, unless that is skipped."""
        if self._variance < _BOUNDLESS:
            estimate = exp_or_inf(self._estimate)
            return RatioLimits(estimate, self._end(-1, coverage), self._end(1, coverage))
        if not self.likelihood_ratio():
            return UNDETERMINED
        if self._estimate > 0:
            return RatioLimits(math.inf, self._end(-1, coverage), math.inf)
        return RatioLimits(0.0, 0.0, self._end(1, coverage))

    def _end(self, side: int, coverage: Coverage) -> float:
        """Find the odds ratio at which the signed root of the likelihood ratio is ±z."""
        if coverage.confidence is None:
            return exp_or_inf(side * math.inf)

        def miss(value: float) -> float:
            root = math.copysign(math.sqrt(self.likelihood_ratio(value)), value - self._estimate)
            gap = root - side * coverage.z
            return gap if abs(gap) > _CLOSE_ENOUGH else 0.0

        # Wald's limit is a good first guess, where there is one.
        error = min(math.sqrt(self._variance), 1.0)
        guess = self._estimate + side * coverage.z * error if self._variance < _BOUNDLESS else 0.0
        return exp_or_inf(solve_on_line(miss, guess, error / 5))
