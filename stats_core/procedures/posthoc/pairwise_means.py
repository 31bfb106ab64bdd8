"""Post hoc procedures on means and trimmed means."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from ..._pickles import pickled_by_name
from ...advice import Advice
from ...data.dataset import Dataset
from ...data.groups import GroupsLike, read
from ...data.moments import Moments, moments_of, within_df
from ...data.validation.numbers import Number
from ...data.validation.options import check_choice, check_flag, checked_confidence
from ...distributions.base import Distribution
from ...distributions.normal_t import StudentT, critical_t, symmetric_log_p
from ...distributions.studentized_range import Ranges, StudentizedRange
from ...plain.base import Alternative, complement
from ...results.base import constant_notes
from ...results.declaration import MEANS, TRIMMED_MEANS, pairwise_procedure
from ...results.references import (
    GAMES_HOWELL_1976,
    KRAMER_1956,
    STUDENT_1908,
    TUKEY_1953,
    WELCH_1947,
    YUEN_1974,
    cites,
)
from ...special.arithmetic import ratio
from ..means.small_groups import pooling_notes, trimmed_notes, welch_notes
from ..means.standard_errors import interval_about, pooled_error, welch_error
from ..means.trimmed import titled
from ..means.trimming import Trimmed
from .adjust import Adjustment
from .builder import PairFigures, family_size, tabulate
from .result import PosthocResult

_WELCH_PAIRS = Advice("pairwise_t", pooled=False)
_TUKEY, _GAMES_HOWELL = Advice("tukey_hsd"), Advice("games_howell")


@pairwise_procedure("independent", MEANS)
@cites(STUDENT_1908, WELCH_1947)
def pairwise_t(
    groups: GroupsLike,
    *,
    adjust: Adjustment = "bonferroni",
    control: Any = None,
    pooled: bool = True,
    confidence: float | None = 0.95,
) -> PosthocResult:
    """Test each pair of means with a t test, and adjust the p-values.

    t = (mᵢ − mⱼ) / √(MSW·(1/nᵢ + 1/nⱼ)) on t(N − k). With `pooled=False` it is Welch's t on the
    pair, which unequal variances call for: pooling has a far too high Type I error rate where small
    groups have the large variances, and a note says so.

    There are k groups and N values; group i has size nᵢ and mean mᵢ. MSW is the pooled variance of
    all groups.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.
        adjust: How to adjust the p-values for the number of pairs: any method of `adjust_pvalues`.
        control: The label of a group to compare every other group with, in place of all pairs.
        pooled: Whether all groups share one estimate of the variance. If False, each has its own,
            as in Welch's test.
        confidence: The level of the confidence intervals, or None to skip them. They are
            simultaneous, by Bonferroni's bound, unless `adjust="none"`.

    Returns:
        A `PosthocResult`.

    >>> round(pairwise_t([[1, 2, 3], [4, 5, 6], [5, 6, 7]]).pair(0, 1).pvalue_adjusted, 4)
    0.0312
    """
    check_choice("adjust", adjust, Adjustment)
    check_flag("pooled", pooled)
    confidence = checked_confidence(confidence)
    test = f"Pairwise t tests ({'pooled' if pooled else 'Welch'})"
    data = read(groups)
    means = mean_pairs(data, test, pooled, confidence)
    family = family_size(data, adjust, control)

    def compare(i: int, j: int) -> PairFigures:
        row = means.t_test(i, j, family)
        if pooled:
            return row
        cautions = welch_notes((data.sizes[i], data.sizes[j]), _TUKEY)
        return row._replace(notes=row.notes + cautions)

    notes = pooling_notes(means.moments, _GAMES_HOWELL) if pooled else ()
    return tabulate(test, "mean", data, compare, adjust, control, notes)


@pairwise_procedure("independent", MEANS)
@cites(TUKEY_1953, KRAMER_1956)
def tukey_hsd(groups: GroupsLike, *, confidence: float | None = 0.95) -> PosthocResult:
    """Test all pairs of means of normal groups with one common variance.

    q = √2·|t| with the pooled t, on the studentized range of k means with N − k degrees of freedom.
    Where small groups have the large variances it has a far too high Type I error rate, and a note
    says so; `games_howell` does not.

    There are k groups and N values.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.
        confidence: The level of the simultaneous confidence intervals, or None to skip them.

    Returns:
        A `PosthocResult`.

    >>> tukey_hsd([[1, 2, 3], [4, 5, 6], [5, 6, 7]]).letters()
    {0: 'a', 1: 'b', 2: 'b'}
    """
    return _by_range("Tukey's HSD", groups, checked_confidence(confidence), pooled=True)


@pairwise_procedure("independent", MEANS)
@cites(GAMES_HOWELL_1976)
def games_howell(groups: GroupsLike, *, confidence: float | None = 0.95) -> PosthocResult:
    """Test all pairs of means of normal groups, whatever their variances.

    q = √2·|t| with Welch's t, on the studentized range of k means with the pair's Welch df.

    There are k groups.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.
        confidence: The level of the simultaneous confidence intervals, or None to skip them.

    Returns:
        A `PosthocResult`.

    >>> round(games_howell([[1, 2, 3], [4, 5, 6], [5, 6, 7]]).pair(0, 1).pvalue, 4)
    0.0455
    """
    return _by_range("Games-Howell", groups, checked_confidence(confidence), pooled=False)


def _by_range(test: str, groups: GroupsLike, level: float | None, *, pooled: bool) -> PosthocResult:
    data = read(groups)
    means = mean_pairs(data, test, pooled, level)
    k = len(data.labels)

    ranges = Ranges(k, complement(level or 0.5), pooled)

    def compare(i: int, j: int) -> PairFigures:
        t, se, df = means.t(i, j)
        q = math.sqrt(2) * abs(t)
        distribution = StudentizedRange(k, df)
        return means.row(
            i, j, q, distribution, ranges.log_p(distribution, q), se, lambda _: ranges.critical(df)
        )

    if pooled:
        notes = pooling_notes(means.moments, _GAMES_HOWELL)
    else:
        notes = welch_notes(data.sizes, _TUKEY, _WELCH_PAIRS)
    return tabulate(test, "mean", data, compare, notes=notes)


@pairwise_procedure("independent", TRIMMED_MEANS)
@cites(YUEN_1974)
def pairwise_yuen(
    groups: GroupsLike,
    *,
    trim: Number = 0.2,
    adjust: Adjustment = "bonferroni",
    control: Any = None,
    confidence: float | None = 0.95,
) -> PosthocResult:
    """Run `yuen_test` on each pair of groups, and adjust the p-values.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.
        trim: The proportion of values to cut from each end of each group, from 0 to under 0.5.
        adjust: How to adjust the p-values for the number of pairs: any method of `adjust_pvalues`.
        control: The label of a group to compare every other group with, in place of all pairs.
        confidence: The level of the confidence intervals, or None to skip them. They are
            simultaneous, by Bonferroni's bound, unless `adjust="none"`.

    Returns:
        A `PosthocResult`.

    >>> pairwise_yuen([[1, 2, 3, 4, 90], [5, 6, 7, 8, 9], [2, 4, 6, 9, 9]]).pair(0, 1).difference
    -4.0
    """
    check_choice("adjust", adjust, Adjustment)
    confidence = checked_confidence(confidence)
    data = read(groups)
    test = "Pairwise Yuen tests"
    trimmed = Trimmed(data, trim, test)
    means = MeanPairs(trimmed.moments, None, confidence)
    kept = trimmed.moments.sizes
    family = family_size(data, adjust, control)

    def compare(i: int, j: int) -> PairFigures:
        row = means.t_test(i, j, family)
        cautions = trimmed_notes((kept[i], kept[j]), any(trimmed.cuts), "pairwise_mann_whitney")
        removed = trimmed.removed_variation_notes(i, j, "pairwise_mann_whitney")
        return row._replace(notes=removed or row.notes + cautions)

    test = titled(test, trimmed)
    return tabulate(test, "trimmed mean", data, compare, adjust, control, trimmed.notes)


@pickled_by_name
class MeanPairs:
    """Without `pooled_df`, each pair has Welch's error."""

    def __init__(self, moments: Moments, pooled_df: int | None, confidence: float | None) -> None:
        self.moments, self._pooled_df, self._confidence = moments, pooled_df, confidence
        self._centers = list(map(moments.mean, range(moments.k)))
        self._msw = moments.ss_within() / (pooled_df or 1)
        self._alpha = complement(confidence or 0.5)

    def t(self, i: int, j: int) -> tuple[float, float, float]:
        """Return t, its standard error and its degrees of freedom."""
        moments = self.moments
        if self._pooled_df is None:
            se, df = welch_error(moments, i, j)
        else:
            se = pooled_error(self._msw, moments.sizes[i], moments.sizes[j])
            df = self._pooled_df
        return ratio(moments.difference(i, j), se), se, df

    def t_test(self, i: int, j: int, family: int) -> PairFigures:
        """`family` is how many intervals must hold together."""
        t, se, df = self.t(i, j)
        distribution = StudentT(df)
        log_p = symmetric_log_p(distribution, t)
        return self.row(
            i, j, t, distribution, log_p, se, lambda alpha: critical_t(df, alpha / family / 2)
        )

    def row(
        self,
        i: int,
        j: int,
        statistic: float,
        distribution: Distribution,
        log_p: float,
        se: float,
        critical: Callable[[float], float],
        alternative: Alternative = "two-sided",
    ) -> PairFigures:
        moments, interval = self.moments, None
        difference = moments.difference(i, j)
        if self._confidence is not None:
            margin, side = (critical(self._alpha) * se, alternative) if se else (0.0, "two-sided")
            interval = interval_about(moments, difference, margin, self._confidence, side)
        centers = self._centers[i], self._centers[j]
        notes = constant_notes(difference, se)
        return PairFigures(
            *centers, moments.in_units(difference), statistic, distribution, log_p, notes, interval
        )


def mean_pairs(data: Dataset, test: str, pooled: bool, confidence: float | None) -> MeanPairs:
    """Check that the data have the variances that the test needs."""
    moments = moments_of(data)
    if pooled:
        return MeanPairs(moments, within_df(data, test, instead="dunn"), confidence)
    instead = Advice("tukey_hsd", "dunn") if max(data.sizes) > 1 else Advice("dunn")
    moments.require_group_variances(test, constant=True, instead=instead)
    return MeanPairs(moments, None, confidence)
