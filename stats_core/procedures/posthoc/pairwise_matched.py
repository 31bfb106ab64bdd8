"""Post hoc procedures for matched samples."""

from __future__ import annotations

import math
from typing import Any

from ...advice import Advice, Note
from ...data.dataset import Dataset
from ...data.matched import MatchedLike, read_conditions
from ...data.moments import moments_of
from ...data.paired import Paired
from ...data.quantiles import ordered_groups
from ...data.validation.options import check_choice, check_flag, checked_confidence
from ...data.within_subjects import SubjectTable, ranks_within, residual_df
from ...distributions.base import Distribution
from ...distributions.normal_t import StudentT, symmetric_log_p
from ...distributions.studentized_range import StudentizedRange
from ...results.base import constant_notes
from ...results.declaration import MEANS, MEDIANS, RANKS, pairwise_procedure
from ...results.references import (
    CONOVER_1999,
    DEMSAR_2006,
    NEMENYI_1963,
    STUDENT_1908,
    WILCOXON_1945,
    cites,
)
from ...special.arithmetic import ratio
from ..exact.signed_rank import signed_ranks
from ..means.t_tests import t_on_differences
from ..ranks.approximation import is_beyond_every_permutation
from ..ranks.hodges_lehmann import median_and_interval
from ..ranks.pairwise_differences import WalshAverages
from ..ranks.signed_rank import SignedRankMethod, Zeros, signed_rank_test
from .adjust import Adjustment
from .builder import PairFigures, family_size, naming_statistic, row_of, tabulate
from .pairwise_ranks import LOG_OF_A_NOTABLE_P
from .result import PosthocResult

_TOO_SMALL = (
    "So few subjects differ between the two conditions that no pattern of their signs is as rare "
    "as its p says. For exact p-values, use "
)
_OTHER_WAY = (
    "Most subjects order the pair the other way: the other conditions have moved its mean ranks. "
    "To compare each pair by its own values, use "
)
_TIE_CORRECTED = (
    "The standard error is corrected for ties within subjects, so p is smaller than by Demšar's "
    "(2006) formula, which ignores them."
)
_MOST_IN_A_TINY_PAIR = 12


@pairwise_procedure("matched", MEANS)
@cites(STUDENT_1908)
def pairwise_paired_t(
    matched: MatchedLike,
    *,
    adjust: Adjustment = "bonferroni",
    control: Any = None,
    confidence: float | None = 0.95,
) -> PosthocResult:
    """Run `paired_t_test` on each pair of conditions, and adjust the p-values.

    Args:
        matched: Two or more samples in which position i is subject i: a mapping of label to values,
            a sequence of samples, or a `Matched`.
        adjust: How to adjust the p-values for the number of pairs: any method of `adjust_pvalues`.
        control: The label of a group to compare every other group with, in place of all pairs.
        confidence: The level of the confidence intervals, or None to skip them. They are
            simultaneous, by Bonferroni's bound, unless `adjust="none"`.

    Returns:
        A `PosthocResult`.

    >>> pairwise_paired_t([[1, 2, 6], [2, 4, 9], [4, 5, 11]]).pair(0, 1).difference
    -2.0
    """
    check_choice("adjust", adjust, Adjustment)
    confidence = checked_confidence(confidence)
    test = "Pairwise paired t tests"
    data = read_conditions(matched)
    residual_df(data, test, "pairwise_wilcoxon")
    data.require_finite()
    family = family_size(data, adjust, control)
    means = [moments_of(data.only(i)).mean(0) for i in range(len(data.labels))]

    def compare(i: int, j: int) -> PairFigures:
        t = t_on_differences(test, data.only(i, j), 0, "two-sided", confidence, family)
        return row_of(t, (means[i], means[j]), t.difference, t.interval)

    return tabulate(test, "mean", data, compare, adjust, control)


@pairwise_procedure("matched", MEDIANS)
@cites(WILCOXON_1945)
def pairwise_wilcoxon(
    matched: MatchedLike,
    *,
    adjust: Adjustment = "bonferroni",
    control: Any = None,
    method: SignedRankMethod = "auto",
    zeros: Zeros = "drop",
    continuity: bool = True,
) -> PosthocResult:
    """Run `wilcoxon_signed_rank` on each pair of conditions, and adjust the p-values.

    The statistic is W⁺. The centers are medians, but `difference` is the pair's pseudomedian.

    Args:
        matched: Two or more samples in which position i is subject i: a mapping of label to values,
            a sequence of samples, or a `Matched`.
        adjust: How to adjust the p-values for the number of pairs: any method of `adjust_pvalues`.
        control: The label of a group to compare every other group with, in place of all pairs.
        method: "exact" or "normal". "auto" is exact for up to 50 differences that are not 0.
        zeros: "drop" removes differences of 0 before ranking, and "pratt" after.
        continuity: Whether the normal approximation has a continuity correction.

    Returns:
        A `PosthocResult`.

    >>> pairwise_wilcoxon([[1, 2, 6], [2, 4, 9], [4, 5, 11]]).pair(1, 0).statistic
    6.0
    """
    check_choice("adjust", adjust, Adjustment)
    check_choice("method", method, SignedRankMethod)
    check_choice("zeros", zeros, Zeros)
    check_flag("continuity", continuity)
    data = read_conditions(matched)
    data.require_finite()
    medians = [condition.quartile(2) for condition in ordered_groups(data)]
    from_second = []

    def compare(i: int, j: int) -> PairFigures:
        paired = Paired(data.only(i, j))
        differences = paired.beyond(0)
        ranks = signed_ranks(differences, ranks_zeros=zeros == "pratt")
        test = signed_rank_test(paired.data, ranks, 0, "two-sided", method, continuity)
        center, _, _ = median_and_interval(WalshAverages(paired.as_sample(differences)), None)
        from_second.append(sum(ranks.doubled) / 2 - test.statistic)
        return row_of(test, (medians[i], medians[j]), center)

    table = tabulate(
        f"Pairwise Wilcoxon tests ({method})", "median", data, compare, adjust, control
    )
    return naming_statistic(table, "W⁺", from_second, "pseudomedian")


@pairwise_procedure("matched", RANKS)
@cites(NEMENYI_1963, DEMSAR_2006)
def nemenyi_friedman(matched: MatchedLike) -> PosthocResult:
    """Test all pairs of mean ranks within subjects, with the family-wise error controlled.

    q = |r̄ᵢ − r̄ⱼ| / √((B + E)/(n²(k − 1))), on the studentized range of k means with infinite df,
    where B and E are those of `friedman`. Without ties the denominator is Demšar's √(k(k + 1)/12n).
    Ties within subjects make it smaller, and a note says so.

    There are n subjects and k conditions, and r̄ᵢ is the mean rank of condition i.

    Args:
        matched: Two or more samples in which position i is subject i: a mapping of label to values,
            a sequence of samples, or a `Matched`.

    Returns:
        A `PosthocResult`.

    >>> round(nemenyi_friedman([[1, 2, 6], [2, 4, 9], [4, 5, 11]]).pair(0, 2).pvalue, 4)
    0.038
    """
    data = read_conditions(matched)
    table = ranks_within(data)
    distribution = StudentizedRange(table.k, math.inf)
    se = math.sqrt((table.conditions + table.error) / (table.n**2 * (table.k - 1)) / _scale(data))

    def compare(i: int, j: int) -> PairFigures:
        q = abs(ratio(_difference(data, i, j), se))
        return _row(data, i, j, q, distribution, distribution.logsf(q), se)

    untied_total = table.n * table.k * (table.k**2 - 1) // 3  # of the doubled ranks' squares
    has_ties = table.conditions + table.error < table.n * table.k * untied_total
    noted = data.noting(_TIE_CORRECTED) if has_ties else data
    return tabulate("Nemenyi, after Friedman's test", "mean rank", noted, compare)


@pairwise_procedure("matched", RANKS)
@cites(CONOVER_1999)
def conover_friedman(
    matched: MatchedLike, *, adjust: Adjustment = "bonferroni", control: Any = None
) -> PosthocResult:
    """Test each pair of mean ranks within subjects, with the variance that is left over.

    t = (r̄ᵢ − r̄ⱼ) / √(2E/(n(n − 1)(k − 1))), on t((n − 1)(k − 1)), where E is that of `friedman`.

    There are n subjects and k conditions, and r̄ᵢ is the mean rank of condition i.

    Args:
        matched: Two or more samples in which position i is subject i: a mapping of label to values,
            a sequence of samples, or a `Matched`.
        adjust: How to adjust the p-values for the number of pairs: any method of `adjust_pvalues`.
        control: The label of a group to compare every other group with, in place of all pairs.

    Returns:
        A `PosthocResult`.

    >>> round(conover_friedman([[1, 5, 6], [2, 4, 9], [4, 7, 11]]).pair(0, 2).statistic, 4)
    -3.5355
    """
    check_choice("adjust", adjust, Adjustment)
    test = "Conover, after Friedman's test"
    data = read_conditions(matched)
    df = residual_df(data, test, "nemenyi_friedman")
    distribution = StudentT(df)
    se = math.sqrt(2 * ranks_within(data).error / (data.n * df) / _scale(data))

    def compare(i: int, j: int) -> PairFigures:
        t = ratio(_difference(data, i, j), se)
        return _row(data, i, j, t, distribution, symmetric_log_p(distribution, t), se)

    return tabulate(test, "mean rank", data, compare, adjust, control)


def _scale(data: Dataset) -> int:
    """The table's sums of squares are n·k times those of the doubled ranks."""
    return 4 * data.n * len(data.labels)


def _difference(data: Dataset, i: int, j: int) -> float:
    sums = ranks_within(data).sums
    return float((sums[i] - sums[j]) / (2 * data.n))


def _row(
    data: Dataset,
    i: int,
    j: int,
    statistic: float,
    distribution: Distribution,
    log_p: float,
    se: float,
) -> PairFigures:
    table = ranks_within(data)
    difference = _difference(data, i, j)
    notes = constant_notes(difference, se, "Every subject ranks the conditions alike") + _cautions(
        table, i, j, log_p
    )
    first, second = (table.sums[condition] / (2 * table.n) for condition in (i, j))
    return PairFigures(first, second, difference, statistic, distribution, log_p, notes)


def _cautions(table: SubjectTable, i: int, j: int, log_p: float) -> tuple[str, ...]:
    """Hold a p that might be reported against the signs of the pair alone."""
    if log_p > LOG_OF_A_NOTABLE_P:
        return ()
    signs = [1 if a > b else -1 for a, b in zip(table.columns[i], table.columns[j]) if a != b]
    too_small = len(signs) <= _MOST_IN_A_TINY_PAIR and log_p < (1 - len(signs)) * math.log(2)
    too_small |= is_beyond_every_permutation(log_p, [1] * table.k, subjects=table.n)
    other_way = sum(signs) * (table.sums[i] - table.sums[j]) < 0
    cautions = {_TOO_SMALL: too_small, _OTHER_WAY: other_way}
    return tuple(
        Note(text, Advice("pairwise_wilcoxon"), ".") for text in cautions if cautions[text]
    )
