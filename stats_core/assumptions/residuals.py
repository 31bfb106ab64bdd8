"""One check that every group is normal, whatever its mean and spread.

Residuals cannot be pooled for this: those of unequal spreads form a mixture that is not normal, and
those of small groups are not normal even once they are standardised.
"""

from __future__ import annotations

import math
from dataclasses import replace

from ..data.dataset import Dataset
from ..data.deviations import residuals
from ..data.from_samples import unified
from ..data.paired import Paired
from ..data.unrounding import unrounded
from ..distributions.gamma_chi2 import ChiSquared
from ..errors import UndefinedError
from ..results.result import Result, outcome
from .normality import size_notes, w_and_log_p

_LEAST_RANGE = 1e-150  # under it, the squares of residuals underflow


def residual_normality(data: Dataset, of: str = "residuals") -> Result:
    """Test each group by itself, and refer −2Σ ln p to χ²(2k), as Fisher did.

    The statistic is the mean of the groups' W, weighted by their sizes.
    """
    test = f"Shapiro-Wilk test ({of})"
    groups = [x for x in residuals(data) if len(x) > 2 and x[-1] - x[0] > _LEAST_RANGE]
    if not groups:
        raise UndefinedError(f"{test} needs a group with three or more values that vary.")
    ws, logs = zip(*map(w_and_log_p, unrounded(groups)))
    sizes = list(map(len, groups))
    w = math.fsum(n * own for n, own in zip(sizes, ws)) / sum(sizes)
    log_p = ChiSquared(2 * len(groups)).logsf(-2 * math.fsum(logs))
    notes = size_notes(max(sizes))
    if left_out := len(data.sizes) - len(groups):
        notes += (f"Groups that are constant or under three were left out: {left_out}.",)
    return Result(**outcome(test, data, w, None, notes, log_pvalue=log_p))


def normality_of_differences(data: Dataset) -> Result:
    """Test matched samples by each subject's steps from one condition to the next."""
    steps = [tuple(Paired(data.only(i, i - 1)).beyond(0)) for i in range(1, len(data.labels))]
    result = residual_normality(unified(data.labels[1:], steps, 0), "differences")
    return replace(result, n=data.n, k=len(data.labels), labels=data.labels)
