"""Post hoc procedures on ranks: of all groups together, or of each pair by itself."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, Literal

from ...advice import Advice, Note
from ...data.dataset import Dataset
from ...data.groups import GroupsLike, read
from ...data.moments import within_df
from ...data.quantiles import median_difference, ordered_groups, pair_of
from ...data.ranks import ranks_of
from ...data.validation.options import check_choice, check_flag
from ...distributions.base import Distribution
from ...distributions.gamma_chi2 import ChiSquared
from ...distributions.normal_t import Normal, StudentT, symmetric_log_p
from ...distributions.studentized_range import StudentizedRange
from ...results.base import NO_VARIATION, constant_notes
from ...results.declaration import MEDIANS, RANKS, pairwise_procedure
from ...results.references import (
    CONOVER_IMAN_1979,
    CRITCHLOW_FLIGNER_1991,
    DUNN_1964,
    MANN_WHITNEY_1947,
    MOOD_1950,
    NEMENYI_1963,
    STEEL_1960,
    cites,
)
from ...special.arithmetic import ratio
from ..means.standard_errors import pooled_error
from ..ranks import mood
from ..ranks.approximation import MOSTLY_TIED, is_beyond_every_permutation, is_mostly_tied
from ..ranks.mann_whitney import MannWhitneyMethod, u_test
from .adjust import Adjustment
from .builder import PairFigures, row_of, tabulate
from .result import PosthocResult

NemenyiMethod = Literal["range", "chi2"]

_TOO_SMALL = (
    "The groups are so small that no permutation of a pair is as rare as its p says. For exact "
    "p-values, use "
)
_OTHER_WAY = (
    "Ranked by itself the pair points the other way: the other groups have moved its mean ranks. "
    "To compare each pair by its own values, use "
)
_MOST_IN_A_TINY_PAIR = 14
_MANY_GROUPS = 20  # which have so many permutations that no p comes near one
LOG_OF_A_NOTABLE_P = math.log(0.1)


@pairwise_procedure("independent", RANKS)
@cites(CONOVER_IMAN_1979)
def conover_iman(
    groups: GroupsLike, *, adjust: Adjustment = "bonferroni", control: Any = None
) -> PosthocResult:
    """Test each pair of mean ranks, with the variance that is left within groups.

    t = (r̄ᵢ − r̄ⱼ) / √(S²·(N − 1 − H)/(N − k)·(1/nᵢ + 1/nⱼ)), on t(N − k): `pairwise_t` on ranks.

    There are k groups and N values; group i has size nᵢ and mean rank r̄ᵢ. S² is the variance of
    all ranks. H is the statistic of `kruskal_wallis`.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.
        adjust: How to adjust the p-values for the number of pairs: any method of `adjust_pvalues`.
        control: The label of a group to compare every other group with, in place of all pairs.

    Returns:
        A `PosthocResult`.

    >>> round(conover_iman([[1, 2, 3], [4, 5, 6], [7, 8, 9]]).pair(0, 1).statistic, 4)
    -3.6742
    """
    check_choice("adjust", adjust, Adjustment)
    test = "Conover-Iman"
    data = read(groups)
    ranks = ranks_of(data)
    distribution = StudentT(within_df(data, test, instead="dunn"))
    compare = _standardised(
        data, ranks.ms_within(), distribution, lambda t: (t, symmetric_log_p(distribution, t))
    )
    return tabulate(test, "mean rank", data, compare, adjust, control, tie_notes(data))


@pairwise_procedure("independent", RANKS)
@cites(DUNN_1964)
def dunn(
    groups: GroupsLike,
    *,
    adjust: Adjustment = "bonferroni",
    control: Any = None,
    tie_correction: bool = True,
) -> PosthocResult:
    """Test each pair of mean ranks, with the variance of all ranks.

    z = (r̄ᵢ − r̄ⱼ) / √(S²·(1/nᵢ + 1/nⱼ)), on the normal distribution.

    Group i has size nᵢ and mean rank r̄ᵢ. S² is the variance of all ranks.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.
        adjust: How to adjust the p-values for the number of pairs: any method of `adjust_pvalues`.
        control: The label of a group to compare every other group with, in place of all pairs.
        tie_correction: Whether the variance of the ranks allows for ties.

    Returns:
        A `PosthocResult`.

    >>> round(dunn([[1, 2, 3], [4, 5, 6], [7, 8, 9]]).pair(0, 2).pvalue_adjusted, 4)
    0.0219
    """
    check_choice("adjust", adjust, Adjustment)
    check_flag("tie_correction", tie_correction)
    data = read(groups)
    distribution = Normal()
    variance = _rank_variance(data, tie_correction)
    compare = _standardised(
        data, variance, distribution, lambda z: (z, symmetric_log_p(distribution, z))
    )
    return tabulate("Dunn", "mean rank", data, compare, adjust, control, tie_notes(data))


@pairwise_procedure("independent", RANKS)
@cites(NEMENYI_1963)
def nemenyi(
    groups: GroupsLike, *, method: NemenyiMethod = "range", tie_correction: bool = True
) -> PosthocResult:
    """Test all pairs of mean ranks, with the family-wise error controlled.

    It refers the z of `dunn` to a distribution that allows for all pairs of the k groups.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.
        method: "range" refers √2·|z| to the studentized range of k means with infinite df. "chi2"
            refers z² to χ²(k − 1), which is far more conservative.
        tie_correction: Whether the variance of the ranks allows for ties.

    Returns:
        A `PosthocResult`.

    >>> round(nemenyi([[1, 2, 3], [4, 5, 6], [7, 8, 9]]).pair(0, 2).pvalue, 4)
    0.0199
    """
    check_choice("method", method, NemenyiMethod)
    check_flag("tie_correction", tie_correction)
    data = read(groups)
    k = len(data.labels)
    distribution = StudentizedRange(k, math.inf) if method == "range" else ChiSquared(k - 1)

    def refer(z: float) -> tuple[float, float]:
        statistic = math.sqrt(2) * abs(z) if method == "range" else z * z
        return statistic, distribution.logsf(statistic)

    compare = _standardised(data, _rank_variance(data, tie_correction), distribution, refer)
    return tabulate(f"Nemenyi ({method})", "mean rank", data, compare, notes=tie_notes(data))


def _rank_variance(data: Dataset, tie_correction: bool) -> float:
    ranks = ranks_of(data)
    return ranks.variance(tie_correction or ranks.all_tied)


def _standardised(
    data: Dataset,
    variance: float,
    distribution: Distribution,
    refer: Callable[[float], tuple[float, float]],
) -> Callable[[int, int], PairFigures]:
    """`refer` turns a difference over its standard error into the statistic and ln p."""
    ranks = ranks_of(data)
    sizes = data.sizes
    centers = ranks.mean_ranks()

    def compare(i: int, j: int) -> PairFigures:
        difference = ranks.difference(i, j)
        se = pooled_error(variance, sizes[i], sizes[j])
        statistic, log_p = refer(ratio(difference, se))
        notes = constant_notes(difference, se) + tiny_pair_notes(sizes[i], sizes[j], log_p, sizes)
        notes += direction_notes(data, i, j, log_p)
        return PairFigures(
            centers[i], centers[j], difference, statistic, distribution, log_p, notes
        )

    return compare


@pairwise_procedure("independent", RANKS)
@cites(STEEL_1960, CRITCHLOW_FLIGNER_1991)
def steel_dwass(groups: GroupsLike) -> PosthocResult:
    """Test all pairs by their own ranks, with the family-wise error controlled.

    q = √2·|z| with Mann-Whitney's z on the pair alone, on the studentized range of k means with
    infinite df. No pair's result depends on the values of another group.

    There are k groups.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.

    Returns:
        A `PosthocResult`.

    >>> round(steel_dwass([[1, 2, 3], [4, 5, 6], [7, 8, 9]]).pair(0, 2).pvalue, 4)
    0.1212
    """
    data = read(groups)
    distribution = StudentizedRange(len(data.labels), math.inf)

    def compare(i: int, j: int) -> PairFigures:
        pair = pair_of(data, i, j)
        ranks = ranks_of(pair)
        q = math.sqrt(2) * abs(ranks.z("two-sided", continuity=False))
        first, second = ranks.mean_ranks()
        log_p = distribution.logsf(q)
        notes = (NO_VARIATION,) if ranks.all_tied else tie_notes(pair)
        notes += tiny_pair_notes(pair.sizes[0], pair.sizes[1], log_p, pair.sizes)
        return PairFigures(first, second, ranks.difference(0, 1), q, distribution, log_p, notes)

    return tabulate("Steel-Dwass", "mean rank", data, compare)


@pairwise_procedure("independent", RANKS)
@cites(MANN_WHITNEY_1947)
def pairwise_mann_whitney(
    groups: GroupsLike,
    *,
    adjust: Adjustment = "bonferroni",
    control: Any = None,
    method: MannWhitneyMethod = "auto",
    continuity: bool = True,
) -> PosthocResult:
    """Run `mann_whitney` on each pair, and adjust the p-values.

    The statistic is U of the first group, and the centers are mean ranks within the pair.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.
        adjust: How to adjust the p-values for the number of pairs: any method of `adjust_pvalues`.
        control: The label of a group to compare every other group with, in place of all pairs.
        method: "auto", "exact", "normal" or "permutation", as for `mann_whitney`.
        continuity: Whether the normal approximation has a continuity correction.

    Returns:
        A `PosthocResult`.

    >>> pairwise_mann_whitney([[1, 2, 3], [4, 5, 6], [7, 8, 9]]).pair(0, 2).pvalue
    0.1
    """
    check_choice("adjust", adjust, Adjustment)
    check_choice("method", method, MannWhitneyMethod)
    check_flag("continuity", continuity)
    data = read(groups)

    def compare(i: int, j: int) -> PairFigures:
        pair = pair_of(data, i, j)
        test = u_test(pair, "two-sided", method, continuity, call="pairwise_mann_whitney")
        ranks = ranks_of(pair)
        return row_of(test, ranks.mean_ranks(), ranks.difference(0, 1))

    return tabulate(
        f"Pairwise Mann-Whitney tests ({method})", "mean rank", data, compare, adjust, control
    )


@pairwise_procedure("independent", MEDIANS)
@cites(MOOD_1950)
def pairwise_mood_median(
    groups: GroupsLike,
    *,
    adjust: Adjustment = "bonferroni",
    control: Any = None,
    ties: mood.Ties = "below",
    continuity: bool = True,
) -> PosthocResult:
    """Run `mood_median` on each pair, and adjust the p-values. The centers are medians.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.
        adjust: How to adjust the p-values for the number of pairs: any method of `adjust_pvalues`.
        control: The label of a group to compare every other group with, in place of all pairs.
        ties: Whether values equal to the median count as "below" it, as "above" it, or not at all
            ("ignore").
        continuity: Whether χ² has Yates's correction.

    Returns:
        A `PosthocResult`.

    >>> pairwise_mood_median([[1, 2, 3], [4, 5, 6], [7, 8, 9]]).pair(0, 2).difference
    -6.0
    """
    check_choice("adjust", adjust, Adjustment)
    check_choice("ties", ties, mood.Ties)
    check_flag("continuity", continuity)
    data = read(groups)
    ordered = ordered_groups(data)
    medians = [group.quartile(2) for group in ordered]

    def compare(i: int, j: int) -> PairFigures:
        test = mood.median_test(pair_of(data, i, j), ties, continuity, "pairwise_mann_whitney")
        difference = median_difference(ordered[i], ordered[j])
        return row_of(test, (medians[i], medians[j]), difference)

    return tabulate(
        f"Pairwise Mood's median tests (ties {ties})", "median", data, compare, adjust, control
    )


def tie_notes(data: Dataset) -> tuple[str, ...]:
    advice = Note(Advice("pairwise_mann_whitney"), " allows for that.")
    return (Note(f"{MOSTLY_TIED} ", advice),) if is_mostly_tied(data) else ()


def tiny_pair_notes(n1: int, n2: int, log_p: float, sizes: Sequence[int]) -> tuple[str, ...]:
    """Warn of a p under the probability of the one most extreme permutation, and of its mirror.

    `sizes` are those of all groups that were ranked together.
    """
    if log_p > LOG_OF_A_NOTABLE_P:
        return ()
    if n1 + n2 > _MOST_IN_A_TINY_PAIR:
        is_beyond = len(sizes) < _MANY_GROUPS and is_beyond_every_permutation(log_p, sizes)
    else:
        is_beyond = log_p < math.log((2 if n1 == n2 else 1) / math.comb(n1 + n2, n1))
    return (Note(_TOO_SMALL, Advice("pairwise_mann_whitney"), "."),) if is_beyond else ()


def direction_notes(data: Dataset, i: int, j: int, log_p: float) -> tuple[str, ...]:
    """Warn where a difference that might be reported has the other sign within the pair."""
    if log_p > LOG_OF_A_NOTABLE_P or len(data.sizes) == 2:
        return ()
    alone = ranks_of(pair_of(data, i, j)).difference(0, 1)
    is_opposite = alone * ranks_of(data).difference(i, j) < 0
    return (Note(_OTHER_WAY, Advice("steel_dwass"), "."),) if is_opposite else ()
