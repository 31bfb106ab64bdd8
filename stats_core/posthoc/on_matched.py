"""Pairwise procedures that test each pair of matched samples by itself."""

from __future__ import annotations

from typing import Any

from ..data.matched import MatchedLike, read_conditions
from ..data.moments import moments_of
from ..descriptive.paired import Paired
from ..descriptive.pairwise_differences import WalshAverages
from ..descriptive.quantiles import ordered_groups
from ..descriptive.within_subjects import residual_df
from ..means.paired import t_on_differences
from ..ranks import signed_rank
from ..ranks.depths import median_and_interval
from ..results.declaration import MEANS, MEDIANS, pairwise_procedure
from ..results.posthoc import PosthocResult
from ..validation.options import check_choice, check_flag, checked_confidence
from .adjust import Adjustment
from .table import Row, family_size, naming_statistic, tabulate


@pairwise_procedure("matched", MEANS)
def pairwise_paired_t(
    matched: MatchedLike,
    *,
    adjust: Adjustment = "bonferroni",
    control: Any = None,
    confidence: float | None = 0.95,
) -> PosthocResult:
    """Run `paired_t_test` on each pair of conditions, and adjust the p-values.

    Intervals are at Bonferroni's level, unless `adjust="none"`.

    >>> pairwise_paired_t([[1, 2, 6], [2, 4, 9], [4, 5, 11]]).pair(0, 1).difference
    -2.0
    """
    check_choice("adjust", adjust, Adjustment)
    confidence = checked_confidence(confidence)
    test, data = "Pairwise paired t tests", read_conditions(matched)
    residual_df(data, test, "pairwise_wilcoxon")
    data.require_finite()
    family = family_size(data, adjust, control)
    means = [moments_of(data.only(i)).mean(0) for i in range(len(data.labels))]

    def compare(i: int, j: int) -> Row:
        t = t_on_differences(test, data.only(i, j), 0, "two-sided", confidence, family)
        figures = t.difference, t.statistic, t.distribution, t.log_pvalue
        return Row(means[i], means[j], *figures, t.notes, t.interval)

    return tabulate(test, "mean", data, compare, adjust, control)


@pairwise_procedure("matched", MEDIANS)
def pairwise_wilcoxon(
    matched: MatchedLike,
    *,
    adjust: Adjustment = "bonferroni",
    control: Any = None,
    method: signed_rank.Method = "auto",
    zeros: signed_rank.Zeros = "drop",
    continuity: bool = True,
) -> PosthocResult:
    """Run `wilcoxon_signed_rank` on each pair of conditions, and adjust the p-values.

    The statistic is W⁺. The centers are medians, but `difference` is the pair's pseudomedian.

    >>> pairwise_wilcoxon([[1, 2, 6], [2, 4, 9], [4, 5, 11]]).pair(1, 0).statistic
    6.0
    """
    check_choice("adjust", adjust, Adjustment)
    check_choice("method", method, signed_rank.Method)
    check_choice("zeros", zeros, signed_rank.Zeros)
    check_flag("continuity", continuity)
    data = read_conditions(matched)
    data.require_finite()
    medians, from_second = [condition.quartile(2) for condition in ordered_groups(data)], []

    def compare(i: int, j: int) -> Row:
        paired = Paired(data.only(i, j))
        differences = paired.beyond(0)
        ranks = signed_rank.signed_ranks(differences, zeros)
        test = signed_rank.signed_rank_test(paired.data, ranks, 0, "two-sided", method, continuity)
        center, _, _ = median_and_interval(WalshAverages(paired.as_sample(differences)), None)
        from_second.append(sum(ranks.doubled) / 2 - test.statistic)
        figures = center, test.statistic, None, test.log_pvalue
        return Row(medians[i], medians[j], *figures, test.notes, None, test.pvalue)

    table = tabulate(
        f"Pairwise Wilcoxon tests ({method})", "median", data, compare, adjust, control
    )
    return naming_statistic(table, "W⁺", from_second, "pseudomedian")
