"""Dunnett's comparisons of each mean with a control's."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import Any

from ...advice import Advice
from ...data.groups import GroupsLike, read
from ...data.moments import Moments
from ...data.validation.options import check_choice, check_flag, checked_confidence, number_of_tails
from ...distributions.dunnett import Dunnett
from ...errors import StatsError, quoted
from ...plain.base import Alternative, oriented
from ...results.declaration import MEANS, pairwise_procedure
from ...results.references import DUNNETT_1955, HASLER_HOTHORN_2008, cites
from ..means.small_groups import pooling_notes, welch_notes
from .builder import PairFigures, pairs_of, tabulate
from .pairwise_means import mean_pairs
from .result import PosthocResult

_ARGUMENTS = "groups, control=control"
_ONE_SIDED = {"two-sided": "", "less": ", one-sided: under it", "greater": ", one-sided: over it"}
_critical = lru_cache(maxsize=256)(Dunnett.isf)


@pairwise_procedure("independent", MEANS)
@cites(DUNNETT_1955, HASLER_HOTHORN_2008)
def dunnett(
    groups: GroupsLike,
    *,
    control: Any,
    alternative: Alternative = "two-sided",
    pooled: bool = True,
    confidence: float | None = 0.95,
) -> PosthocResult:
    """Test the mean of each normal group against that of `control`.

    t = (mᵢ − m₀) / √(eᵢ + e₀), with e = MSW/n on N − k degrees of freedom, or with `pooled=False`
    e = v/n on Welch's. p is the chance that any of the statistics passes t, and the intervals hold
    together. Both are integrated, never sampled.

    There are k groups and N values. A group has size n, mean m and variance v, and the control is
    group 0. MSW is the pooled variance.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.
        control: The label of the control group.
        alternative: "two-sided", or "greater" or "less" to test that a group's mean is above or
            below the control's.
        pooled: Whether all groups share one estimate of the variance. If False, each has its own,
            as in Welch's test.
        confidence: The level of the simultaneous confidence intervals, or None to skip them.

    Returns:
        A `PosthocResult`.

    >>> table = dunnett({"none": [1, 2, 3], "low": [2, 3, 5], "high": [5, 6, 7]}, control="none")
    >>> [round(pair.pvalue, 4) for pair in table]
    [0.3557, 0.0116]
    """
    check_choice("alternative", alternative, Alternative)
    check_flag("pooled", pooled)
    confidence = checked_confidence(confidence)
    data = read(groups)
    if control is None:
        raise StatsError(f"control must be one of the groups {quoted(list(data.labels))}.")
    test = f"Dunnett's test against a control ({'pooled' if pooled else 'Welch'}"
    test += f"{_ONE_SIDED[alternative]})"
    pairs = pairs_of(data, control)
    means = mean_pairs(data, test, pooled, confidence)
    spreads = tuple(sorted(_relative_error(means.moments, i, j, pooled) for i, j in pairs))

    def compare(i: int, j: int) -> PairFigures:
        t, se, df = means.t(i, j)
        distribution = Dunnett(spreads, number_of_tails(alternative), df)
        log_p = distribution.logsf(oriented(t, alternative)) if t or se else 0.0
        return means.row(
            i,
            j,
            t,
            distribution,
            log_p,
            se,
            lambda alpha: _critical(distribution, alpha),
            alternative,
        )

    if pooled:
        notes = pooling_notes(means.moments, Advice("dunnett", on=_ARGUMENTS, pooled=False))
    else:
        notes = welch_notes(data.sizes, Advice("dunnett", on=_ARGUMENTS, pooled=True))
    return tabulate(test, "mean", data, compare, None, control, notes)


def _relative_error(moments: Moments, i: int, control: int, pooled: bool) -> float:
    """Return √(eᵢ/(eᵢ + e₀)), which is √(1 − λᵢ²)."""
    of_group, shared = (
        (1 if pooled else moments.variances[j]) / moments.sizes[j] for j in (i, control)
    )
    return math.sqrt(of_group / (of_group + shared)) if shared else 1.0
