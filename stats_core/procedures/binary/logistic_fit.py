"""The maximum likelihood fit of a logistic regression, by iteratively reweighted least squares.

Where a group or a block has only one outcome, its log odds have no finite estimate. Each step then
moves them by about 1, until they are so far out that the deviance no longer changes.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Sequence
from decimal import Decimal
from itertools import accumulate, chain, repeat
from operator import add, mul, sub
from typing import NamedTuple

from ...data.observations import Observations, Variable
from ...errors import UndefinedError
from ..factorial.least_squares import CellMeans, Cells, Effect, cell_of_each, precisely
from ..factorial.weighted import Cell, WeightedFit

_MOST_STEPS, _MOST_HALVINGS = 100, 120
_CONVERGED = 1e-10  # the fall in deviance that a further step promises
_LEAST_WEIGHT = 1e-30  # so that a row with a certain outcome still has a working response
_LARGEST_LOG_ODDS = 300.0  # so that the odds do not overflow
_NO_CONVERGENCE = (
    "The logistic regression did not converge. Look for covariates that nearly determine each "
    "other or the outcome, and leave one out."
)


class Constraint(NamedTuple):
    """The value that a weighted sum of some cells' log odds must have."""

    cells: dict[Cell, Decimal]
    value: float


class Maximum(NamedTuple):
    """`step` is the last weighted fit, which has the coefficients and their covariances."""

    log_odds: list[float]
    deviance: float
    step: WeightedFit


def probabilities(log_odds: Sequence[float]) -> tuple[list[float], list[float]]:
    """Return the probabilities of success and of failure, neither by subtraction."""
    if max(map(abs, log_odds)) > _LARGEST_LOG_ODDS:
        log_odds = [max(-_LARGEST_LOG_ODDS, min(x, _LARGEST_LOG_ODDS)) for x in log_odds]
    odds = list(map(math.exp, log_odds))
    of_failure = [1 / (1 + x) for x in odds]
    return list(map(mul, odds, of_failure)), of_failure


class Likelihood:
    """The distinct rows, cell by cell. A cell has one level of each factor and each block."""

    def __init__(self, rows: Observations) -> None:
        self._factors = [*rows.factors, *rows.blocks]
        self._names = [covariate.name for covariate in rows.covariates]
        cells = cell_of_each(self._factors, rows.n_cases)
        keys = list(zip(cells, *map(_standardized, rows.covariates)))
        position = {key: i for i, key in enumerate(sorted(set(keys)))}
        self.row_of_case = list(map(position.__getitem__, keys))
        self.successes, self.trials = [0] * len(position), [0] * len(position)
        for row, x, n in zip(self.row_of_case, rows.outcomes[0].numerators(), rows.trials):
            self.successes[row] += x
            self.trials[row] += n
        self._failures = list(map(sub, self.trials, self.successes))
        cell_of_row, *self.covariates = zip(*position)
        self._rows_in = Counter(cell_of_row)
        self.cells = list(self._rows_in)
        ends = list(accumulate(self._rows_in.values(), initial=0))
        self._spans = list(map(slice, ends, ends[1:]))
        self._saturated = math.fsum(
            count * math.log(count / n)
            for counts in (self.successes, self._failures)
            for count, n in zip(counts, self.trials)
            if count
        )
        self.noise = 100 * _CONVERGED + 1e-14 * sum(self.trials)  # of a deviance

    def sums_by_cell(self, values: Sequence[float]) -> list[float]:
        return list(map(sum, map(values.__getitem__, self._spans)))

    def _for_each_row(self, of_cells: Sequence[float]) -> list[float]:
        return list(chain.from_iterable(map(repeat, of_cells, self._rows_in.values())))

    def predicted(self, step: WeightedFit, cells: Sequence[Cell]) -> list[float]:
        """Return each row's log odds, if its cell had the levels that are given for it."""
        with precisely():
            intercepts, slopes = step.intercepts_and_slopes(cells)
        log_odds = self._for_each_row(intercepts)
        for position, slope in slopes.items():
            log_odds = [x + slope * z for x, z in zip(log_odds, self.covariates[position])]
        return log_odds

    def _deviance(self, p: Sequence[float], q: Sequence[float]) -> float:
        of_successes = map(mul, self.successes, map(math.log, p))
        of_failures = map(mul, self._failures, map(math.log, q))
        return 2 * (self._saturated - math.fsum(map(add, of_successes, of_failures)))

    def ratio(self, smaller: Maximum, larger: Maximum) -> float:
        """Return the likelihood-ratio statistic of a model against one that contains it."""
        difference = smaller.deviance - larger.deviance
        return difference if difference > self.noise else 0.0

    def maximum(
        self,
        terms: Collection[Effect],
        constraint: Constraint | None = None,
        start: list[float] | None = None,
    ) -> Maximum:
        """`start` has log odds, which need not fit the terms or the constraint."""
        observed = zip(self.successes, self._failures)
        log_odds = start or [math.log((x + 0.5) / (y + 0.5)) for x, y in observed]
        (p, q), deviance = probabilities(log_odds), math.inf
        for _ in range(_MOST_STEPS):
            weights = [n * a * b + _LEAST_WEIGHT for n, a, b in zip(self.trials, p, q)]
            residuals = map(sub, map(mul, self.successes, q), map(mul, self._failures, p))
            response = [x + r / w for x, r, w in zip(log_odds, residuals, weights)]
            step = self._weighted_fit(terms, weights, response, constraint)
            proposed = self.predicted(step, self.cells)
            promised = sum([w * (a - b) ** 2 for w, a, b in zip(weights, proposed, log_odds)])
            # Far from the maximum a step can overshoot, and is then halved.
            for _ in range(_MOST_HALVINGS):
                p, q = probabilities(proposed)
                if (reached := self._deviance(p, q)) <= deviance + self.noise:
                    break
                proposed = [(a + b) / 2 for a, b in zip(proposed, log_odds)]
            if promised < _CONVERGED and deviance < math.inf:
                return Maximum(proposed, reached, step)
            log_odds, deviance = proposed, reached
        raise UndefinedError(_NO_CONVERGENCE)

    def _weighted_fit(
        self,
        terms: Collection[Effect],
        weights: list[float],
        response: list[float],
        constraint: Constraint | None,
    ) -> WeightedFit:
        """Sum the rows of each cell in floats, and leave the rest to the linear model's fit."""
        sizes = self.sums_by_cell(weights)
        columns, deviations, within = [], [], []
        for name, values in zip([*self._names, None], [*self.covariates, response]):
            totals = self.sums_by_cell(list(map(mul, weights, values)))
            means = [total / size for total, size in zip(totals, sizes)]
            columns.append(CellMeans(name, list(map(Decimal, means))))
            deviations.append(list(map(sub, values, self._for_each_row(means))))
            weighted = list(map(mul, weights, deviations[-1]))
            within.append([Decimal(sum(map(mul, weighted, other))) for other in deviations])
        cells = Cells(self._factors, self.cells, list(map(Decimal, sizes)), columns, within)
        step = WeightedFit(cells, terms)
        try:
            step.solve()
        except UndefinedError:  # the terms themselves are not confounded, so the weights did that
            raise UndefinedError(_NO_CONVERGENCE) from None
        if constraint:
            with precisely():
                step.constrain(step.combination(constraint.cells), Decimal(constraint.value))
        return step


def _standardized(covariate: Variable) -> list[float]:
    """Center and scale it, so that neither its origin nor its unit costs digits."""
    deviations = covariate.centered().values
    largest = max(map(abs, deviations))
    return [deviation / largest for deviation in deviations]
