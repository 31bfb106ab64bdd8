"""The post hoc procedure on trimmed means."""

from __future__ import annotations

from typing import Any

from ..data.groups import GroupsLike, read
from ..descriptive.trimming import Trimmed
from ..means.cautions import trimmed_notes
from ..means.trimmed import titled
from ..results.declaration import TRIMMED_MEANS, pairwise_procedure
from ..results.posthoc import PosthocResult
from ..validation.numbers import Number
from ..validation.options import check_choice, checked_confidence
from .adjust import Adjustment
from .mean_pairs import MeanPairs
from .table import Row, family_size, tabulate


@pairwise_procedure("independent", TRIMMED_MEANS)
def pairwise_yuen(
    groups: GroupsLike,
    *,
    trim: Number = 0.2,
    adjust: Adjustment = "bonferroni",
    control: Any = None,
    confidence: float | None = 0.95,
) -> PosthocResult:
    """Run `yuen_test` on each pair of groups, and adjust the p-values.

    Intervals are at Bonferroni's level, unless `adjust="none"`.

    >>> pairwise_yuen([[1, 2, 3, 4, 90], [5, 6, 7, 8, 9], [2, 4, 6, 9, 9]]).pair(0, 1).difference
    -4.0
    """
    check_choice("adjust", adjust, Adjustment)
    confidence, data, test = checked_confidence(confidence), read(groups), "Pairwise Yuen tests"
    trimmed = Trimmed(data, trim, test)
    means, kept = MeanPairs(trimmed.moments, None, confidence), trimmed.moments.sizes
    family = family_size(data, adjust, control)

    def compare(i: int, j: int) -> Row:
        row = means.t_test(i, j, family)
        cautions = trimmed_notes((kept[i], kept[j]), any(trimmed.cuts), "pairwise_mann_whitney")
        removed = trimmed.removed_spread_notes(i, j, "pairwise_mann_whitney")
        return row._replace(notes=removed or row.notes + cautions)

    test = titled(test, trimmed)
    return tabulate(test, "trimmed mean", data, compare, adjust, control, trimmed.notes)
