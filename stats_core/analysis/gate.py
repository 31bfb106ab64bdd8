"""The gate: its regressions, and what it can decide with so many runs."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache
from itertools import islice

from ..data.validation.options import checked_threshold
from ..errors import StatsError
from ..procedures.posthoc.adjust import Adjustment, adjust_pvalues
from ..report.thresholds import Gate
from ..results.pvalue import is_significant


def checked_gate(above: object, below: object, worse: object) -> Gate:
    if worse is not None and (above, below) != (None, None):
        raise StatsError(
            "fail_worse takes the place of fail_above and fail_below. Leave out it or them."
        )
    return Gate(
        checked_threshold("fail_above", above, math.inf),
        checked_threshold("fail_below", below, 1),
        checked_threshold("fail_worse", worse, math.inf),
    )


def are_regressions(
    pvalues: Sequence[Sequence[float]], alpha: float, adjust: Adjustment
) -> list[bool]:
    """Judge the rows, each of which has a one-sided p-value for each of its limits.

    Any one row can fail the gate, so these tests are adjusted together. To pass it every row must
    be within, and such an intersection-union test needs no adjustment.
    """
    adjusted = iter(adjust_pvalues([p for row in pvalues for p in row], method=adjust))
    return [is_significant(min(islice(adjusted, len(row)), default=1.0), alpha) for row in pvalues]


class Family:
    """Tells whether some of a gate's tests could reject, were all the others to find nothing."""

    def __init__(self, size: int, alpha: float, adjust: Adjustment) -> None:
        self.size, self._alpha = size, alpha
        self._adjust: Adjustment = adjust
        self.rejects_alone = cache(lambda p: not p or self.rejects([p]))

    def rejects(self, pvalues: Sequence[float]) -> bool:
        padded = [*pvalues, *[1] * (self.size - len(pvalues))]
        return is_significant(min(adjust_pvalues(padded, method=self._adjust)), self._alpha)
