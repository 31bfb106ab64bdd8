"""Post hoc procedures that rank each pair of groups by itself."""

from __future__ import annotations

import math
from typing import Any

from ..data.groups import GroupsLike, read
from ..descriptive.quantiles import median_difference, ordered_groups, pair_of
from ..descriptive.ranks import ranks_of
from ..distributions.studentized_range import StudentizedRange
from ..ranks import mann_whitney, mood
from ..results.declaration import MEDIANS, RANKS, pairwise_procedure
from ..results.no_spread import NO_VARIATION
from ..results.posthoc import PosthocResult
from ..validation.options import check_choice, check_flag
from .adjust import Adjustment
from .cautions import tie_notes, tiny_pair_notes
from .table import Row, tabulate


@pairwise_procedure("independent", RANKS)
def steel_dwass(groups: GroupsLike) -> PosthocResult:
    """Test all pairs by their own ranks, with the family-wise error controlled.

    q = √2·|z| with Mann-Whitney's z on the pair alone, on the studentized range of k means with
    infinite df. No pair's result depends on the values of another group.

    >>> round(steel_dwass([[1, 2, 3], [4, 5, 6], [7, 8, 9]]).pair(0, 2).pvalue, 4)
    0.1212

    Steel (1960), Technometrics 2; Dwass (1960); Critchlow and Fligner (1991).
    """
    data = read(groups)
    law = StudentizedRange(len(data.labels), math.inf)

    def compare(i: int, j: int) -> Row:
        pair = pair_of(data, i, j)
        ranks = ranks_of(pair)
        q = math.sqrt(2) * abs(mann_whitney.normal_z(ranks, "two-sided", continuity=False))
        first, second = ranks.mean_ranks()
        log_p = law.logsf(q)
        notes = (NO_VARIATION,) if ranks.all_tied else tie_notes(pair)
        notes += tiny_pair_notes(pair.sizes[0], pair.sizes[1], log_p, pair.sizes)
        return Row(first, second, ranks.difference(0, 1), q, law, log_p, notes)

    return tabulate("Steel-Dwass", "mean rank", data, compare)


@pairwise_procedure("independent", RANKS)
def pairwise_mann_whitney(
    groups: GroupsLike,
    *,
    adjust: Adjustment = "bonferroni",
    control: Any = None,
    method: mann_whitney.Method = "auto",
    continuity: bool = True,
) -> PosthocResult:
    """Run `mann_whitney` on each pair, and adjust the p-values.

    The statistic is U of the first group, and the centers are mean ranks within the pair.

    >>> pairwise_mann_whitney([[1, 2, 3], [4, 5, 6], [7, 8, 9]]).pair(0, 2).pvalue
    0.1
    """
    check_choice("adjust", adjust, Adjustment)
    check_choice("method", method, mann_whitney.Method)
    check_flag("continuity", continuity)
    data = read(groups)

    def compare(i: int, j: int) -> Row:
        pair = pair_of(data, i, j)
        test = mann_whitney.u_test(
            pair, "two-sided", method, continuity, call="pairwise_mann_whitney"
        )
        ranks = ranks_of(pair)
        (first, second), difference = ranks.mean_ranks(), ranks.difference(0, 1)
        return Row(
            first,
            second,
            difference,
            test.statistic,
            None,
            test.log_pvalue,
            test.notes,
            None,
            test.pvalue,
        )

    return tabulate(
        f"Pairwise Mann-Whitney tests ({method})", "mean rank", data, compare, adjust, control
    )


@pairwise_procedure("independent", MEDIANS)
def pairwise_mood_median(
    groups: GroupsLike,
    *,
    adjust: Adjustment = "bonferroni",
    control: Any = None,
    ties: mood.Ties = "below",
    continuity: bool = True,
) -> PosthocResult:
    """Run `mood_median` on each pair, and adjust the p-values. The centers are medians.

    >>> pairwise_mood_median([[1, 2, 3], [4, 5, 6], [7, 8, 9]]).pair(0, 2).difference
    -6.0
    """
    check_choice("adjust", adjust, Adjustment)
    check_choice("ties", ties, mood.Ties)
    check_flag("continuity", continuity)
    data = read(groups)
    ordered = ordered_groups(data)
    medians = [group.quartile(2) for group in ordered]

    def compare(i: int, j: int) -> Row:
        test = mood.median_test(pair_of(data, i, j), ties, continuity, "pairwise_mann_whitney")
        difference = median_difference(ordered[i], ordered[j])
        return Row(
            medians[i],
            medians[j],
            difference,
            test.statistic,
            test.distribution,
            test.log_pvalue,
            test.notes,
        )

    return tabulate(
        f"Pairwise Mood's median tests (ties {ties})", "median", data, compare, adjust, control
    )
