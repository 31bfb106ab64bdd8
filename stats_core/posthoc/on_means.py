"""Post hoc procedures on the groups' means."""

from __future__ import annotations

import math
from typing import Any

from ..data.groups import GroupsLike, read
from ..distributions.studentized_range import Ranges, StudentizedRange
from ..means.cautions import pooling_notes, welch_notes
from ..results.declaration import MEANS, pairwise_procedure
from ..results.posthoc import PosthocResult
from ..validation.options import check_choice, check_flag, checked_confidence, complement
from .adjust import Adjustment
from .mean_pairs import mean_pairs
from .table import Row, family_size, tabulate

_WELCH_PAIRS = "pairwise_t(groups, pooled=False)"


@pairwise_procedure("independent", MEANS)
def pairwise_t(
    groups: GroupsLike,
    *,
    adjust: Adjustment = "bonferroni",
    control: Any = None,
    pooled: bool = True,
    confidence: float | None = 0.95,
) -> PosthocResult:
    """Test each pair of means with a t test, and adjust the p-values.

    t = (mᵢ − mⱼ) / √(MSW·(1/nᵢ + 1/nⱼ)) on t(N − k), with MSW from all groups. With
    `pooled=False` it is Welch's t on the pair, which unequal variances call for: pooling
    rejects far too often where small groups have the large ones, and a note says so. Intervals
    are at Bonferroni's level, unless `adjust="none"`.

    >>> round(pairwise_t([[1, 2, 3], [4, 5, 6], [5, 6, 7]]).pair(0, 1).pvalue_adjusted, 4)
    0.0312
    """
    check_choice("adjust", adjust, Adjustment)
    check_flag("pooled", pooled)
    confidence = checked_confidence(confidence)
    test, data = f"Pairwise t tests ({'pooled' if pooled else 'Welch'})", read(groups)
    means = mean_pairs(data, test, pooled, confidence)
    family = family_size(data, adjust, control)

    def compare(i: int, j: int) -> Row:
        row = means.t_test(i, j, family)
        if pooled:
            return row
        cautions = welch_notes((data.sizes[i], data.sizes[j]), "tukey_hsd")
        return row._replace(notes=row.notes + cautions)

    notes = pooling_notes(means.moments, "games_howell") if pooled else ()
    return tabulate(test, "mean", data, compare, adjust, control, notes)


@pairwise_procedure("independent", MEANS)
def tukey_hsd(groups: GroupsLike, *, confidence: float | None = 0.95) -> PosthocResult:
    """Test all pairs of means of normal groups with one common variance.

    q = √2·|t| with the pooled t, on the studentized range of k means with N − k degrees of
    freedom. Where small groups have the large variances it rejects far too often, and a note
    says so; `games_howell` does not.

    >>> tukey_hsd([[1, 2, 3], [4, 5, 6], [5, 6, 7]]).letters()
    {0: 'a', 1: 'b', 2: 'b'}

    Tukey (1953), The Problem of Multiple Comparisons; Kramer (1956), Biometrics 12.
    """
    return _by_range("Tukey's HSD", groups, True, checked_confidence(confidence))


@pairwise_procedure("independent", MEANS)
def games_howell(groups: GroupsLike, *, confidence: float | None = 0.95) -> PosthocResult:
    """Test all pairs of means of normal groups, whatever their variances.

    q = √2·|t| with Welch's t, on the studentized range of k means with the pair's Welch df.

    >>> round(games_howell([[1, 2, 3], [4, 5, 6], [5, 6, 7]]).pair(0, 1).pvalue, 4)
    0.0455

    Games and Howell (1976), Journal of Educational Statistics 1.
    """
    return _by_range("Games-Howell", groups, False, checked_confidence(confidence))


def _by_range(test: str, groups: GroupsLike, pooled: bool, level: float | None) -> PosthocResult:
    data = read(groups)
    means, k = mean_pairs(data, test, pooled, level), len(data.labels)

    ranges = Ranges(k, complement(level or 0.5), pooled)

    def compare(i: int, j: int) -> Row:
        t, se, df = means.t(i, j)
        q, law = math.sqrt(2) * abs(t), StudentizedRange(k, df)
        return means.row(i, j, q, law, ranges.log_p(law, q), se, lambda _: ranges.critical(df))

    if pooled:
        notes = pooling_notes(means.moments, "games_howell")
    else:
        notes = welch_notes(data.sizes, "tukey_hsd", _WELCH_PAIRS)
    return tabulate(test, "mean", data, compare, notes=notes)
