"""The estimated marginal means of one factor, and their pairs."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache, partial
from itertools import product
from typing import Any, NamedTuple, Protocol

from ...data.dataset import Dataset
from ...data.observations import Observations
from ...distributions.base import Distribution
from ...distributions.dunnett import Dunnett
from ...distributions.normal_t import StudentT, critical_t, symmetric_log_p
from ...distributions.studentized_range import Ranges, StudentizedRange
from ...plain.base import complement
from ...results.base import constant_notes
from ...results.estimate import Estimate, Interval
from ...special.arithmetic import ratio
from ..posthoc.adjust import Adjustment
from ..posthoc.builder import PairFigures, pairs_of, tabulate
from ..posthoc.result import PosthocResult
from .least_squares import Levels
from .linear_model import Fitted


class Means(Protocol):
    """A model's means at some settings of its factors. Other factors weigh equally."""

    each: list[Fitted]

    def sizes(self) -> list[int]:
        """Count the cases at each setting."""
        ...

    def difference(self, i: int, j: int) -> Fitted:
        """Return one mean minus another."""
        ...

    def suit_dunnett(self, pairs: Sequence[tuple[int, int]]) -> bool:
        """Tell whether these pairs are of uncorrelated means, with one estimate of the error."""
        ...


class Model(Protocol):
    """A linear model or a mixed model."""

    rows: Observations

    def means_at(self, settings: Sequence[Levels]) -> Means: ...


class _Reference(NamedTuple):
    """What the t of each pair is referred to."""

    name: str
    distribution: Callable[[float], Distribution]  # for a pair's degrees of freedom
    statistic: Callable[[float], float]
    log_p: Callable[[Any, float], float]  # of that distribution and that statistic
    critical_t: Callable[[float], float]  # for the degrees of freedom
    adjust: Adjustment | None = None


class MarginalMeans:
    """One factor's means, where the factors in `at` are fixed and the others weigh equally."""

    def __init__(self, model: Model, factor: int, at: Levels) -> None:
        self._factor = model.rows.factors[factor]
        levels = range(len(self._factor.levels))
        self._means = model.means_at([{**at, factor: level} for level in levels])
        self._sizes = self._means.sizes()

    def estimates(self, confidence: float | None, notes: tuple[str, ...] = ()) -> list[Estimate]:
        found = []
        for level, n, mean in zip(self._factor.levels, self._sizes, self._means.each):
            interval = None
            if confidence is not None:
                interval = Interval(*_limits(mean, complement(confidence) / 2), confidence)
            center = mean.scale.position(mean.value)
            found.append(Estimate("Marginal mean", center, interval, n, (level,), notes))
        return found

    def pairs(
        self, control: Any, confidence: float | None, notes: tuple[str, ...] = ()
    ) -> PosthocResult:
        levels = Dataset(self._factor.levels, tuple(self._sizes), ())
        alpha = complement(confidence or 0.5)
        differences = {pair: self._means.difference(*pair) for pair in pairs_of(levels, control)}
        reference = self._reference(differences, alpha, has_control=control is not None)
        distribution, critical = cache(reference.distribution), cache(reference.critical_t)
        centers = [estimate.estimate for estimate in self.estimates(None)]

        def compare(i: int, j: int) -> PairFigures:
            difference, variance, scale = differences[i, j]
            if abs(float(difference)) <= scale.noise:
                difference = Fraction(0)
            error = scale.margin(1, variance)
            statistic = reference.statistic(ratio(float(difference), error))
            margin = 0.0 if confidence is None else scale.margin(critical(scale.df), variance)
            length, low, high = scale.lengths(difference, margin)
            interval = None if confidence is None else Interval(low, high, confidence)
            return PairFigures(
                center1=centers[i],
                center2=centers[j],
                difference=length,
                statistic=statistic,
                distribution=distribution(scale.df),
                log_pvalue=reference.log_p(distribution(scale.df), statistic) if statistic else 0.0,
                notes=constant_notes(float(difference), error),
                interval=interval,
            )

        test = f"{reference.name} on the marginal means"
        return tabulate(test, "mean", levels, compare, reference.adjust, control, notes)

    def _reference(
        self, pairs: Mapping[tuple[int, int], Fitted], alpha: float, *, has_control: bool
    ) -> _Reference:
        means = self._means.each
        if self._factor.is_within:
            return _by_t(alpha / len(pairs), "holm")
        dfs = {difference.scale.df for difference in pairs.values()}
        if not has_control and min(dfs) >= 1:  # as the studentized range needs
            ranges = Ranges(len(means), alpha, one_df=len(dfs) == 1)
            studentized = partial(StudentizedRange, len(means))
            return _Reference(
                "Tukey's test",
                studentized,
                lambda t: math.sqrt(2) * abs(t),
                ranges.log_p,
                ranges.critical,
            )
        if not self._means.suit_dunnett(list(pairs)):
            return _by_t(alpha / len(pairs), "bonferroni")
        errors = (math.sqrt(means[i].variance / pair.variance) for (i, _), pair in pairs.items())
        dunnett = Dunnett(tuple(sorted(errors)), 2, means[0].scale.df)
        return _Reference(
            "Dunnett's test",
            lambda df: dunnett,
            float,
            lambda distribution, t: distribution.logsf(abs(t)),
            lambda df: dunnett.isf(alpha),
        )


def cell_means(model: Model, tail: float) -> dict[tuple[Any, ...], tuple[float, float, float]]:
    """Return each cell's adjusted mean with the ends of its confidence interval, by its levels."""
    factors, found = model.rows.factors, {}

    def cells(*, is_within: bool) -> list[Levels]:
        positions = [i for i, factor in enumerate(factors) if factor.is_within == is_within]
        levels = product(*(range(len(factors[i].levels)) for i in positions))
        return [dict(zip(positions, cell)) for cell in levels]

    for within in cells(is_within=True):
        settings = [{**within, **between} for between in cells(is_within=False)]
        for at, mean in zip(settings, model.means_at(settings).each):
            levels = tuple(factor.levels[at[i]] for i, factor in enumerate(factors))
            found[levels] = mean.scale.position(mean.value), *_limits(mean, tail)
    return found


def _limits(mean: Fitted, tail: float) -> tuple[float, float]:
    value, variance, scale = mean
    margin = scale.margin(critical_t(scale.df, tail), variance)
    return scale.position(value, -margin), scale.position(value, margin)


def _by_t(alpha: float, adjust: Adjustment) -> _Reference:
    """`alpha` is that of each confidence interval."""
    return _Reference(
        "t tests", StudentT, float, symmetric_log_p, lambda df: critical_t(df, alpha / 2), adjust
    )
