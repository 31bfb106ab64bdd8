"""A fitted mixed model: the tests of its terms, its means, and its residuals."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from ...data.observations import Observations
from ...data.validation.numbers import to_float
from ...errors import UndefinedError
from ..exact.budget import Meter, Progress
from ..factorial.least_squares import Levels, dot
from ..factorial.linear_model import Fitted, Scale
from .design import Design
from .kenward_roger import FTest, KenwardRoger
from .matrices import Singular, in_decimals
from .reml import maximised
from .structures import RandomIntercept, Structure, Unstructured
from .sums import Sums

_NOISE = 1e-25  # in standard deviations: a difference up to this is 0


class MixedModel:
    """`theta` has the parameters of the covariance, in the unit of the outcome's `values`."""

    def __init__(self, rows: Observations, progress: Progress = None) -> None:
        self.rows, meter = rows, Meter(progress)
        self._design = design = Design(rows)
        self.structure: Structure = (
            RandomIntercept(design) if rows.clusters else Unstructured(design)
        )
        with in_decimals():
            start = self.structure.start()
            sums = Sums(design.entries(), self.structure.patterns())
            try:
                found = maximised(sums, start, self.structure.bounded, meter)
                self._inference = KenwardRoger(found, self.structure.information(found))
                self.tests: list[tuple[str, int, FTest]] = [
                    (name, len(hypothesis), self._inference.combinations(hypothesis).test())
                    for name, hypothesis in design.hypotheses()
                ]
            except Singular:
                raise UndefinedError(self.structure.failure) from None
            self.theta, self._beta = found.fit.theta, found.fit.beta
            self._unit = max(self.theta).sqrt()  # in which no float overflows
        meter.finish()

    def in_squared_units(self, variance: Decimal) -> float:
        return to_float(Fraction(variance) / self.rows.outcomes[0].denominator ** 2)

    def first_slope(self) -> float:
        """Return the first covariate's slope, in the data's units, averaged over the visits."""
        design = self._design
        with in_decimals():
            slope = Fraction(dot(design.slope_of(0)[0], self._beta)) / design.n_visits
        return to_float(
            slope * design.covariates[0].denominator / self.rows.outcomes[0].denominator
        )

    @cached_property
    def residuals(self) -> list[list[float]]:
        """Each case's residuals, made independent and scaled to a variance of 1."""
        with in_decimals():
            return self.structure.whitened(self._design.residuals(self._beta), self.theta)

    def means_at(self, settings: Sequence[Levels]) -> MixedMeans:
        return MixedMeans(self, settings)


class MixedMeans:
    """The means at some settings. Each of them, and each difference, has its own df."""

    def __init__(self, model: MixedModel, settings: Sequence[Levels]) -> None:
        self._model, self._settings = model, settings
        with in_decimals():
            rows = list(map(model._design.mean_at, settings))
            self._combinations = model._inference.combinations(rows)
        self.each = [self._fitted({i: 1}) for i in range(len(settings))]

    def _fitted(self, weights: dict[int, int]) -> Fitted:
        unit, outcome = self._model._unit, self._model.rows.outcomes[0]
        with in_decimals():
            estimate, variance, df = self._combinations.one(weights)
            value, scaled_variance = Fraction(estimate / unit), float(variance / unit**2)
        origin = Fraction(outcome.origin, outcome.denominator)
        scale = Scale(origin, Fraction(unit) / outcome.denominator, 1.0, float(df), _NOISE)
        return Fitted(value, scaled_variance, scale)

    def sizes(self) -> list[int]:
        """A subject counts if it was observed at the setting."""
        rows, fixed = self._model.rows, list(self._settings[0])
        cases: dict[tuple[int, ...], set[int]] = {}
        for cell, case, _ in rows.each_value():
            cases.setdefault(tuple([cell[i] for i in fixed]), set()).add(case)
        return [len(cases[tuple([setting[i] for i in fixed])]) for setting in self._settings]

    def difference(self, i: int, j: int) -> Fitted:
        return self._fitted({i: 1, j: -1})

    def suit_dunnett(self, pairs: Sequence[tuple[int, int]]) -> bool:
        return False
