"""Tests that all groups have the same variance."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from typing import Any, Literal

from ...advice import Advice, Note
from ...data.dataset import Dataset
from ...data.groups import GroupsLike, read
from ...data.moments import exact_moments, moments_of, sample_moments
from ...data.quantiles import ordered_groups
from ...data.ranks import as_scores
from ...data.rounding import rounding_error, rounding_ties
from ...data.validation.options import check_choice
from ...distributions.gamma_chi2 import ChiSquared
from ...errors import UndefinedError, quoted
from ...results.base import Result, constant_notes, outcome
from ...results.references import (
    BARTLETT_1937,
    BROWN_FORSYTHE_1974A,
    CONOVER_JOHNSON_1981,
    FLIGNER_KILLEEN_1976,
    LEVENE_1960,
    cites,
)
from ...special.arithmetic import FLOATS, ratio
from ...special.incomplete import normal_scores
from ..means.fisher_anova import analysis_of_variance

Center = Literal["median", "mean"]

_MANY_PAIRS = (
    "Two values are always equally far from their center, so with this many groups of two the "
    "test rejects too often (an inflated Type I error rate)."
)


@cites(LEVENE_1960, BROWN_FORSYTHE_1974A)
def levene(groups: GroupsLike, *, center: Center = "median") -> Result:
    """Test that all groups have the same variance.

    Fisher's ANOVA on |x − center of its group|. With the median, this is Brown and Forsythe's test
    of variances, which bears skew well; `brown_forsythe_anova` is their test of *means*.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.
        center: "median" or "mean": what each group's deviations are taken from.

    Returns:
        A `Result` whose statistic is F.

    >>> round(levene([[1, 2, 3], [0, 5, 10]]).statistic, 4)
    2.4615
    """
    check_choice("center", center, Center)
    test = f"Levene's test ({center})"
    data = read(groups)
    deviations = Deviations(data, from_median=center == "median")
    notes = _pair_notes(test, data)
    levelled = deviations.levelled()
    anova = analysis_of_variance(test, levelled)
    cause = "Within each group, all values are equally far from the center"
    notes = constant_notes(anova.statistic, any(moments_of(levelled).variances), cause) + notes
    return Result(
        **outcome(
            test,
            data,
            anova.statistic,
            anova.distribution,
            notes,
            log_pvalue=anova.log_pvalue,
        )
    )


@cites(BARTLETT_1937)
def bartlett(groups: GroupsLike) -> Result:
    """Test that normal groups have equal variances. On other shapes it misleads: use `levene`.

    Σνᵢ·ln(MSW/vᵢ) / (1 + (Σ1/νᵢ − 1/(N − k)) / (3(k − 1))), on χ²(k − 1).

    There are k groups and N values; group i has size nᵢ, mean mᵢ and variance vᵢ, and νᵢ = nᵢ − 1.
    MSW is the pooled variance.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.

    Returns:
        A `Result` whose statistic is χ².

    >>> round(bartlett([[1, 2, 3], [0, 5, 10]]).pvalue, 4)
    0.0804
    """
    test = "Bartlett's test"
    data = read(groups)
    moments = moments_of(data)
    instead = Advice("fligner_killeen") if max(data.sizes) > 2 else "groups of three or more values"
    moments.require_group_variances(test, instead=instead)
    k = moments.k
    df = moments.n - moments.k
    nu = [n - 1 for n in moments.sizes]
    msw = moments.ss_within() / df
    # Adding Σνᵢ(vᵢ/MSW − 1), which is 0, makes every term positive, so that none cancels.
    total = math.fsum(
        FLOATS.deviance(nu_i, nu_i * (v / msw), nu_i * ((v - msw) / msw))
        for nu_i, v in zip(nu, moments.variances)
    )
    correction = 1 + (math.fsum(1 / nu_i for nu_i in nu) - 1 / df) / (3 * (k - 1))
    return Result(**outcome(test, data, max(total, 0.0) / correction, ChiSquared(k - 1)))


@cites(FLIGNER_KILLEEN_1976, CONOVER_JOHNSON_1981)
def fligner_killeen(groups: GroupsLike) -> Result:
    """Test that all groups have the same variance, by ranks.

    Rank all |x − median of its group|, score them a = Φ⁻¹(½ + rank/(2(N + 1))), and refer
    SSB(a)/var(a) to χ²(k − 1).

    There are k groups and N values, SSB is the sum of squares between groups, and Φ⁻¹ is the normal
    quantile.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.

    Returns:
        A `Result` whose statistic is χ².

    >>> round(fligner_killeen([[1, 2, 3], [0, 5, 10]]).pvalue, 4)
    0.2879
    """
    return normal_scores_test(read(groups), "median")


def normal_scores_test(data: Dataset, center: Center) -> Result:
    test, n = "Fligner-Killeen test", data.n
    deviations = Deviations(data, from_median=center == "median")
    notes = _pair_notes(test, data)

    def scores(doubled_ranks: list[int]) -> list[float]:
        """From the lower tail, where the probabilities keep their digits; the sign is moot."""
        return normal_scores((2 * n + 2 - rank) / (4 * n + 4) for rank in doubled_ranks)

    moments = moments_of(as_scores(deviations.retied(), scores))
    ssb = moments.ss_between()
    variance = (ssb + moments.ss_within()) / (n - 1)
    distribution = ChiSquared(moments.k - 1)
    notes = constant_notes(ssb, variance) + notes
    return Result(**outcome(test, data, ratio(ssb, variance), distribution, notes))


def has_many_pairs(sizes: Sequence[int]) -> bool:
    """Tell whether several groups of two hold over a quarter of the values."""
    return sizes.count(2) > 1 and 8 * sizes.count(2) > sum(sizes)


def largest_levene_statistic(sizes: Sequence[int]) -> float:
    """Return F about the medians when one group has all the variation, in equal deviations.

    An odd group has a deviation of 0 beside them, which bounds F however wide that group is.
    """
    if any(n % 2 == 0 for n in sizes):
        return math.inf
    total = sum(sizes)
    k = len(sizes)
    return max((n - 1) * (total - n) / total for n in sizes) * (total - k) / (k - 1)


def _pair_notes(test: str, data: Dataset) -> tuple[str, ...]:
    """Refuse groups that are all too small for a test on deviations, and warn if many are."""
    if max(data.sizes) > 2 and not has_many_pairs(data.sizes):
        return ()
    bartlett_works = min(data.sizes) > 1 and all(len(set(sample)) > 1 for sample in data.samples)
    advice = (
        Note("For normal data, use ", Advice("bartlett"), ".")
        if bartlett_works
        else "Collect more values."
    )
    if max(data.sizes) < 3:
        raise UndefinedError(
            Note(
                f"{test} needs a group with three or more values, as two are always equally far "
                f"from their center, and group {quoted(data.labels[0])} has {data.sizes[0]}. ",
                advice,
            )
        )
    return (Note(f"{_MANY_PAIRS} ", advice),)


class Deviations:
    """`data` holds |x − center| for every value, in some unit."""

    def __init__(self, data: Dataset, from_median: bool) -> None:
        data.require_values()
        data.require_finite()
        magnitudes = (max(max(sample), -min(sample)) for sample in data.samples)
        plain = data.is_float and all(2.0**-900 < m < 2.0**900 or not m for m in magnitudes)
        if not (plain and (from_median or data.counts is None)):
            data = data.exact()
        self._source = data
        # The deviation of x is |factor·x − center|, where the center is a sum of two terms.
        if data.is_float:
            self._factor = 1
            centers = _float_centers(data, from_median)
            samples = [[abs(x - a - b) for x in s] for s, (a, b) in zip(data.samples, centers)]
        else:
            self._factor, centers = _exact_centers(data, from_median)
            times = self._factor
            samples = [[abs(times * x - a) for x in s] for s, (a, _) in zip(data.samples, centers)]
        self._centers = [abs(a) for a, _ in centers]
        self.data = replace(data, samples=list(map(tuple, samples)), denominator=1)

    def levelled(self) -> Dataset:
        """Return the deviations, made exactly constant if each group's are so but for rounding."""
        pairs = zip(self.data.samples, self._centers)
        if not self._source.had_floats or any(
            max(sample) - min(sample) > rounding_error(center + max(sample))
            for sample, center in pairs
        ):
            return self.data
        levels = [max(sample) for sample in self.data.samples]
        if max(levels) - min(levels) <= rounding_error(max(map(sum, zip(levels, self._centers)))):
            levels = [levels[0]] * len(levels)
        flat = [(level,) * len(sample) for level, sample in zip(levels, self.data.samples)]
        return replace(self.data, samples=flat)

    def retied(self) -> Dataset:
        """Return the deviations with the ties restored that rounding broke."""
        if not self._source.had_floats:
            return self.data
        values = list(chain.from_iterable(self.data.samples))
        sources = zip(self._source.samples, self._centers)
        magnitudes = (
            max(abs(x) * self._factor, center) for sample, center in sources for x in sample
        )
        merged = rounding_ties(values, magnitudes, max(self._centers) + max(values))
        samples = [tuple(map(merged.get, sample, sample)) for sample in self.data.samples]
        return replace(self.data, samples=samples)


def _float_centers(data: Dataset, from_median: bool) -> Sequence[tuple[Any, Any]]:
    if not from_median:
        return [sample_moments(sample)[:2] for sample in data.samples]
    centers = []
    for low, high in (group.middle() for group in ordered_groups(data)):
        center = (low + high) / 2
        centers.append((center, math.fsum((low, high, -center, -center)) / 2))
    return centers


def _exact_centers(data: Dataset, from_median: bool) -> tuple[int, Sequence[tuple[Any, Any]]]:
    """Return a factor that makes every center as whole as the values, and the scaled centers."""
    if from_median:
        return 2, [(sum(group.middle()), 0) for group in ordered_groups(data)]
    factor = math.lcm(*data.sizes)
    centers = [mean * data.denominator * factor for mean, _ in exact_moments(data)]
    whole = type(data.samples[0][0]) is int
    return factor, [(int(center) if whole else center, 0) for center in centers]
