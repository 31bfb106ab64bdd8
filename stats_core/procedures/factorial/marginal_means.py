"""The estimated marginal means of one factor, and their pairs."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from itertools import product
from operator import sub
from typing import Any, NamedTuple

from ...data.dataset import Dataset
from ...distributions.base import Distribution
from ...distributions.dunnett import Dunnett
from ...distributions.normal_t import StudentT, critical_t, symmetric_log_p
from ...distributions.studentized_range import StudentizedRange, critical_range
from ...plain.base import complement
from ...results.base import constant_notes
from ...results.estimate import Estimate, Interval
from ...special.arithmetic import ratio
from ..posthoc.adjust import Adjustment
from ..posthoc.builder import PairFigures, pairs_of, tabulate
from ..posthoc.result import PosthocResult
from .least_squares import MarginalMean
from .linear_model import LinearModel, Scale
from .model import FactorialModel

Levels = Mapping[int, int]  # the position of a factor, with that of its level


class _Reference(NamedTuple):
    """What the t of each pair is referred to."""

    name: str
    distribution: Distribution
    statistic: Callable[[float], float]
    log_p: Callable[[float], float]  # of that statistic
    critical_t: Callable[[float], float]  # for a level
    adjust: Adjustment | None = None


class MarginalMeans:
    """One factor's means, where the factors in `at` are fixed and the others weigh equally."""

    def __init__(self, model: FactorialModel, factor: int, at: Levels) -> None:
        self._model, self._at, self._position = model, at, factor
        self._factor = model.rows.factors[factor]
        self._setting = model.between_part(at)
        settings = [{**at, factor: level} for level in range(len(self._factor.levels))]
        if self._factor.is_within:
            fits = [model.mean_at(setting, in_blocks=False).model for setting in settings]
            self._means = [fit.marginal_mean(self._setting) for fit in fits]
            self._scales = [fit.scale for fit in fits]
        else:
            is_whole = len(self._setting) == len(at)
            fit = (model.mean if is_whole else model.mean_at(at, in_blocks=True)).model
            self._means = fit.fit.marginal_means(list(map(model.between_part, settings)))
            self._scales = [fit.scale] * len(settings)
        self._sizes = _sizes(model.mean.model, list(map(model.between_part, settings)))

    def estimates(self, confidence: float | None, notes: tuple[str, ...] = ()) -> list[Estimate]:
        found = []
        for level, n, mean, scale in zip(
            self._factor.levels, self._sizes, self._means, self._scales
        ):
            interval = None
            if confidence is not None:
                critical = critical_t(scale.df, complement(confidence) / 2)
                margin = scale.margin(critical, mean.variance)
                low, high = (scale.position(mean.value, m) for m in (-margin, margin))
                interval = Interval(low, high, confidence)
            center = scale.position(mean.value)
            found.append(Estimate("Marginal mean", center, interval, n, (level,), notes))
        return found

    def _difference(self, i: int, j: int) -> tuple[Fraction, float, Scale]:
        """Return it with its variance. Within subjects, each pair has an error of its own."""
        if not self._factor.is_within:
            first, second = self._means[i], self._means[j]
            return first.value - second.value, first.variance_of_difference(second), self._scales[i]
        model = self._model
        cells = [model.cells_at({**self._at, self._position: level}) for level in (i, j)]
        fit = model.scored(list(map(sub, *cells)), sum(cells[0]), in_blocks=False).model
        mean = fit.marginal_mean(self._setting)
        return mean.value, mean.variance, fit.scale

    def pairs(
        self, control: Any, confidence: float | None, notes: tuple[str, ...] = ()
    ) -> PosthocResult:
        levels = Dataset(self._factor.levels, tuple(self._sizes), ())
        reference = self._reference(pairs_of(levels, control), has_control=control is not None)
        critical = None if confidence is None else reference.critical_t(complement(confidence))
        centers = [estimate.estimate for estimate in self.estimates(None)]

        def compare(i: int, j: int) -> PairFigures:
            difference, variance, scale = self._difference(i, j)
            if abs(difference) <= scale.noise:
                difference = Fraction(0)
            error = scale.margin(1, variance)
            statistic = reference.statistic(ratio(float(difference), error))
            interval = None
            if confidence is not None and critical is not None:
                margin = scale.margin(critical, variance)
                low, high = (scale.length(difference, m) for m in (-margin, margin))
                interval = Interval(low, high, confidence)
            return PairFigures(
                center1=centers[i],
                center2=centers[j],
                difference=scale.length(difference),
                statistic=statistic,
                distribution=reference.distribution,
                log_pvalue=reference.log_p(statistic) if statistic else 0.0,
                notes=constant_notes(float(difference), error),
                interval=interval,
            )

        test = f"{reference.name} on the marginal means"
        return tabulate(test, "mean", levels, compare, reference.adjust, control, notes)

    def _reference(self, pairs: Sequence[tuple[int, int]], *, has_control: bool) -> _Reference:
        means, df = self._means, self._scales[0].df
        if self._factor.is_within:
            return _by_t(df, len(pairs), "holm")
        if not has_control:
            studentized = StudentizedRange(len(means), df)
            return _Reference(
                "Tukey's test",
                studentized,
                lambda t: math.sqrt(2) * abs(t),
                studentized.logsf,
                partial(critical_range, studentized),
            )
        if not self._are_uncorrelated([(means[i], means[j]) for i, j in pairs]):
            return _by_t(df, len(pairs), "bonferroni")
        errors = (
            math.sqrt(means[i].variance / means[i].variance_of_difference(means[j]))
            for i, j in pairs
        )
        dunnett = Dunnett(tuple(sorted(errors)), 2, df)
        return _Reference(
            "Dunnett's test", dunnett, float, lambda t: dunnett.logsf(abs(t)), dunnett.isf
        )

    def _are_uncorrelated(self, pairs: Sequence[tuple[MarginalMean, MarginalMean]]) -> bool:
        """They are without blocks and covariates, and in blocks that are complete and even."""
        rows, sizes = self._model.rows, self._model.mean.model.cells.sizes
        if rows.covariates or (rows.blocks and min(sizes) < max(sizes)):
            return False
        return all(
            math.isclose(a.variance_of_difference(b), a.variance + b.variance, rel_tol=1e-12)
            for a, b in pairs
        )


def cell_means(model: FactorialModel, tail: float) -> dict[tuple[Any, ...], tuple[float, ...]]:
    """Return each cell's adjusted mean with the ends of its confidence interval, by its levels."""
    rows, found = model.rows, {}
    between = list(product(*(range(len(factor.levels)) for factor in rows.between)))
    for within in rows.within_cells:
        at = dict(zip(model.within_positions, within))
        fit = (model.mean_at(at, in_blocks=bool(rows.between)) if at else model.mean).model
        scale = fit.scale
        means = fit.fit.marginal_means([dict(enumerate(cell)) for cell in between])
        for cell, mean in zip(between, means):
            at.update(zip(model.between_positions, cell))
            margin = scale.margin(critical_t(scale.df, tail), mean.variance)
            levels = tuple(factor.levels[at[i]] for i, factor in enumerate(rows.factors))
            found[levels] = tuple(scale.position(mean.value, m) for m in (0.0, -margin, margin))
    return found


def _by_t(df: int, family: int, adjust: Adjustment) -> _Reference:
    student = StudentT(df)
    return _Reference(
        "t tests",
        student,
        float,
        partial(symmetric_log_p, student),
        lambda alpha: critical_t(df, alpha / family / 2),
        adjust,
    )


def _sizes(model: LinearModel, settings: Sequence[Levels]) -> list[int]:
    """Count the cases at each setting."""
    fixed = list(settings[0])
    counts: Counter[tuple[int, ...]] = Counter()
    for key, size in zip(model.cells.keys(fixed), model.cells.sizes):
        counts[key] += size
    return [counts[tuple([setting[i] for i in fixed])] for setting in settings]
