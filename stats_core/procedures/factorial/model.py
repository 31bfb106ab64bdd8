"""The model of a whole design: one linear model for each score of the subjects.

Terms between subjects are tested on each subject's mean, and an effect within subjects on its
contrasts. A design without subjects is the case of one value for each.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ...advice import Note, Option
from ...data.dataset import Dataset
from ...data.observations import Observations, Variable
from ...data.samples import rows_by_key
from ...distributions.f_beta import F
from ...special.arithmetic import ratio
from ..means.repeated_measures import Correction, corrected_epsilon
from ..means.small_groups import inflates_f_test, is_inflated
from .least_squares import (
    Cells,
    Effect,
    Levels,
    cell_of_each,
    centered_products,
    contrasts,
    precisely,
    subsets,
)
from .linear_model import Fitted, LinearModel, require_every_cell
from .terms import Term

TAKE_LOGARITHMS = " Taking logarithms may even them out."
UNEQUAL_VARIANCES = (
    "The residuals vary more in some groups than in others. If the true variances differ as much, "
    "p is too small (an inflated Type I error rate)." + TAKE_LOGARITHMS
)


class Score(NamedTuple):
    """A number for each subject, with its model. Its sums of squares over `norm` are those of an
    orthonormal contrast."""

    variables: Sequence[Variable]  # any covariates, and then the score
    model: LinearModel
    norm: Decimal

    def residuals(self) -> list[float]:
        return self.model.residuals(self.variables)


class Stratum(NamedTuple):
    """The terms that share an error. `within` has the positions of its within-subject factors."""

    within: Effect
    scores: Sequence[Score]
    sphericity: Fraction  # Greenhouse and Geisser's estimate of ε

    @property
    def ss_error(self) -> Decimal:
        with precisely():
            return sum((score.model.ss_error / score.norm for score in self.scores), Decimal(0))

    @property
    def df_error(self) -> int:
        return len(self.scores) * self.scores[0].model.df_error

    @property
    def residual_sd(self) -> float:
        with precisely():
            return float((self.ss_error / self.df_error).sqrt())

    def variances_differ(self, crossed: int) -> bool:
        """Tell whether they would inflate the Type I error rate: among the cells of the first
        `crossed` factors, or the levels of one of them."""
        cells, ss_error = self.scores[0].model.cells, self.ss_error
        if not (crossed and ss_error):
            return False
        with precisely():
            parts = [
                [float(ss / score.norm / ss_error) for ss in score.model.ss_error_by_cell()]
                for score in self.scores
            ]
        sums = list(map(sum, zip(*parts)))
        for factors in {tuple(range(crossed)), *zip(range(crossed))}:
            groups = rows_by_key(cells.keys(factors)).values()
            sizes = [sum([cells.sizes[cell] for cell in group]) for group in groups]
            if inflates_f_test(sizes, [sum([sums[cell] for cell in group]) for group in groups]):
                return True
        return False


class FactorialModel:
    """With `groups`, each case of `rows` is one of those groups, and `rows` holds no outcome."""

    def __init__(self, rows: Observations, groups: Dataset | None = None) -> None:
        self.rows = rows
        self.between_positions = [i for i, f in enumerate(rows.factors) if not f.is_within]
        self.within_positions = [i for i, f in enumerate(rows.factors) if f.is_within]
        require_every_cell(rows.between)
        # The intercept of a contrast is a within-subject effect, at the covariates' means.
        self._covariates = [c.centered() if rows.within else c for c in rows.covariates]
        if groups is None:
            self.mean = self.mean_at({}, in_blocks=True)
        else:
            cells = Cells.of_groups([*rows.factors, *rows.blocks], groups)
            self.mean = Score((), LinearModel(cells, len(rows.factors)), Decimal(1))

    def scored(self, weights: Sequence[int], divisor: int, *, in_blocks: bool) -> Score:
        """Fit a weighted sum of each subject's values, with the covariates and perhaps blocks."""
        score = self.rows.score(weights, divisor)
        model = self.fitted(score, in_blocks=in_blocks)
        with precisely():
            norm = Decimal(sum(w * w for w in weights)) / divisor**2
        return Score([*self._covariates, score], model, norm)

    def fitted(self, score: Variable, *, in_blocks: bool) -> LinearModel:
        between = self.rows.between
        factors = [*between, *self.rows.blocks] if in_blocks else between
        return LinearModel(Cells.of_cases(factors, [*self._covariates, score]), len(between))

    def cells_at(self, at: Levels) -> list[int]:
        """Mark with 1 the within-subject cells at these levels, which are keyed by factor."""
        return [
            int(all(at.get(i, level) == level for i, level in zip(self.within_positions, cell)))
            for cell in self.rows.within_cells
        ]

    def mean_at(self, at: Levels, *, in_blocks: bool) -> Score:
        weights = self.cells_at(at)
        return self.scored(weights, sum(weights), in_blocks=in_blocks)

    def means_at(self, settings: Sequence[Levels]) -> LeastSquaresMeans:
        return LeastSquaresMeans(self, settings)

    def between_part(self, at: Levels) -> dict[int, int]:
        """Key the levels of the between-subject factors as the linear models do."""
        return {axis: at[i] for axis, i in enumerate(self.between_positions) if i in at}

    @cached_property
    def strata(self) -> list[Stratum]:
        strata = [Stratum((), [self.mean], Fraction(1))]
        sizes = {i: len(self.rows.factors[i].levels) for i in self.within_positions}
        for within in subsets(self.within_positions)[1:]:
            scores = [self.scored(c, 1, in_blocks=False) for c in contrasts(sizes, within)]
            strata.append(Stratum(within, scores, self._sphericity(scores)))
        return strata

    @cached_property
    def cases_by_cell(self) -> dict[tuple[int, ...], list[int]]:
        """The cases in each cell of the between-subject factors."""
        return rows_by_key(cell_of_each(self.rows.between, self.rows.n_cases))

    def _sphericity(self, scores: Sequence[Score]) -> Fraction:
        """Return tr(E)² / (p·tr(E²)), for the residual cross-products E of p contrasts."""
        if len(scores) == 1 or not any(score.model.ss_error for score in scores):
            return Fraction(1)
        cells = self.cases_by_cell.values()
        variables = [*self._covariates, *(score.variables[-1] for score in scores)]
        samples = [[[v.values[i] for i in cell] for cell in cells] for v in variables]
        with precisely():
            lines = [
                [sum(centered_products(x, y), Decimal(0)) for y in samples[:count]]
                for count, x in enumerate(samples, 1)
            ]
            for _ in self._covariates:
                lines = _without_first(lines)
            trace = squares = Decimal(0)
            for score, (*products, variation) in zip(scores, lines):
                trace += variation / score.norm
                squares += (variation / score.norm) ** 2
                for other, cross in zip(scores, products):
                    squares += 2 * cross**2 / (score.norm * other.norm)
            return min(Fraction(trace**2 / (len(scores) * squares)), Fraction(1))

    def stratum_of(self, factors: Effect) -> Stratum:
        within = tuple(i for i in factors if i in self.within_positions)
        return next(stratum for stratum in self.strata if stratum.within == within)

    def terms(self, ss_type: int, correction: Correction) -> tuple[Term, ...]:
        model = self.mean.model
        adjustments = model.terms[2 ** len(self.between_positions) :]
        effects = subsets(range(len(self.rows.factors)))[1:]
        return (
            *(self.term(factors, ss_type, correction) for factors in effects),
            *(_term(model.cells.name_of(t), t, self.strata[0], ss_type) for t in adjustments),
            *self._slope_terms(ss_type, correction),
        )

    def _slope_terms(self, ss_type: int, correction: Correction) -> Iterator[Term]:
        """Yield each covariate's interaction with each within-subject effect."""
        for stratum in self.strata[1:]:
            for position, covariate in enumerate(self._covariates, len(self.between_positions)):
                name = f"{self.rows.name_of(stratum.within)} × {covariate.name}"
                yield _term(name, (position,), stratum, ss_type, correction)

    def term(self, factors: Effect, ss_type: int, correction: Correction) -> Term:
        """In a within-subject stratum, the intercept stands for the effect itself."""
        between = tuple(axis for axis, i in enumerate(self.between_positions) if i in factors)
        return _term(
            self.rows.name_of(factors), between, self.stratum_of(factors), ss_type, correction
        )

    @cached_property
    def variance_notes(self) -> tuple[str, ...]:
        """Warn where the residuals' variances would inflate the Type I error rate."""
        crossed = len(self.between_positions)
        differ = any(stratum.variances_differ(crossed) for stratum in self.strata)
        return (UNEQUAL_VARIANCES,) if differ else ()

    def sphericity_notes(self) -> tuple[str, ...]:
        """Warn where tests without a correction would have an inflated Type I error rate."""
        for stratum in self.strata[1:]:
            df, epsilon = (len(stratum.scores), stratum.df_error), float(stratum.sphericity)
            if epsilon < 1 and is_inflated(df, F(epsilon * df[0], epsilon * df[1])):
                note = Note(
                    f"Sphericity is in doubt (ε = {epsilon:.2f}), so p can be too small "
                    "without a correction (an inflated Type I error rate). Unless the levels "
                    "were assigned at random within each subject, as in a split plot, leave "
                    "out ",
                    Option("correction"),
                    ".",
                )
                return (note,)
        return ()


class LeastSquaresMeans:
    """The means at some settings, which differ only between subjects or only within them."""

    def __init__(self, model: FactorialModel, settings: Sequence[Levels]) -> None:
        self._model = model
        between = self._between = list(map(model.between_part, settings))
        self._are_within = between[0] == between[-1]
        if self._are_within:
            scores = [model.mean_at(setting, in_blocks=False) for setting in settings]
            self._scores = [score.variables[-1] for score in scores]
            fits = [score.model for score in scores]
            self._means = [fit.marginal_mean(between[0]) for fit in fits]
            scales = [fit.scale for fit in fits]
        else:
            is_whole = len(between[0]) == len(settings[0])
            fit = (model.mean if is_whole else model.mean_at(settings[0], in_blocks=True)).model
            self._means = fit.fit.marginal_means(between)
            scales = [fit.scale] * len(settings)
        self.each = [Fitted(m.value, m.variance, scale) for m, scale in zip(self._means, scales)]

    def sizes(self) -> list[int]:
        cells, fixed = self._model.mean.model.cells, list(self._between[0])
        counts: Counter[tuple[int, ...]] = Counter()
        for key, size in zip(cells.keys(fixed), cells.sizes):
            counts[key] += size
        return [counts[tuple([setting[i] for i in fixed])] for setting in self._between]

    def difference(self, i: int, j: int) -> Fitted:
        """Within subjects, each pair has an error of its own."""
        if not self._are_within:
            first, second = self._means[i], self._means[j]
            variance = first.variance_of_difference(second)
            return Fitted(first.value - second.value, variance, self.each[i].scale)
        fit = self._model.fitted(self._scores[i].minus(self._scores[j]), in_blocks=False)
        mean = fit.marginal_mean(self._between[0])
        return Fitted(mean.value, mean.variance, fit.scale)

    def suit_dunnett(self, pairs: Sequence[tuple[int, int]]) -> bool:
        """Covariates make the means correlated, and so do incomplete or uneven blocks."""
        rows, sizes = self._model.rows, self._model.mean.model.cells.sizes
        if rows.covariates or (rows.blocks and min(sizes) < max(sizes)):
            return False
        return all(
            math.isclose(a.variance_of_difference(b), a.variance + b.variance, rel_tol=1e-12)
            for a, b in ((self._means[i], self._means[j]) for i, j in pairs)
        )


def _without_first(lines: list[list[Decimal]]) -> list[list[Decimal]]:
    """Regress the first variable out of a lower triangle of cross-products."""
    pivot, *with_first = (line[0] for line in lines)
    return [
        [entry - line[0] * other / pivot for entry, other in zip(line[1:], with_first)]
        for line in lines[1:]
    ]


def _term(
    name: str, effect: Effect, stratum: Stratum, ss_type: int, correction: Correction = "none"
) -> Term:
    scores, model = stratum.scores, stratum.scores[0].model
    ss_error, df_error = stratum.ss_error, stratum.df_error
    df = len(scores) * model.cells.df_of(effect)
    with precisely():
        ss = sum(score.model.sum_of_squares(effect, ss_type) / score.norm for score in scores)
        statistic = ratio(ss * df_error, ss_error * df)
        partial_eta_squared = ratio(ss, ss + ss_error)
    epsilon = 1.0
    if len(scores) > 1:
        epsilon = float(
            corrected_epsilon(stratum.sphericity, len(scores), model.df_error, correction)
        )
    log_p = F(epsilon * df, epsilon * df_error).logsf(statistic) + 0.0
    return Term(
        name=name,
        df=df,
        ss=float(ss),
        statistic=statistic,
        pvalue=math.exp(log_p),
        log_pvalue=log_p,
        partial_eta_squared=partial_eta_squared,
        df_error=df_error,
        epsilon=epsilon,
    )
