"""The gate: its regressions, and what it can decide with so many runs."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from functools import cache
from itertools import islice

from ..advice import Note, Option
from ..data.measures import Better
from ..data.validation.options import checked_threshold
from ..errors import StatsError
from ..procedures.posthoc.adjust import Adjustment, adjust_pvalues
from ..report.thresholds import Gate
from ..results.formatting import percent_text
from ..results.pvalue import is_significant

_WRONG_WAY = Note(
    ", so this gate fails a speed-up and passes a slowdown. Use ", Option("fail_worse"), "."
)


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


def check_direction(gate: Gate, better: Better, name: str) -> None:
    if gate.worse is None:
        return
    if not better:
        problem = f"No unit says whether a rise of {name} is better or worse. Give "
        raise StatsError(Note(problem, Option("fail_above"), " or ", Option("fail_below"), "."))
    if better == "higher" and gate.worse >= 1:
        raise StatsError(
            f"A throughput cannot fall by {percent_text(gate.worse)}. Give a threshold under "
            "100% (in Python, a proportion such as 0.03 for 3%)."
        )


def threshold_notes(
    gate: Gate, rows: Collection[Better], failing: Collection[Better], *, has_times: bool
) -> list[str]:
    """Warn of thresholds that cannot be meant, given the directions of all and of failing rows."""
    notes = [
        f"The threshold is {percent_text(size)}, so only a ratio beyond {1 + size:g} fails. "
        "A threshold of 3% is written 0.03 in Python."
        for size in gate.thresholds
        if size >= 1
    ]
    if gate.fails_only_a_rise and "higher" in rows:
        problem = "For a throughput higher is better" + _WRONG_WAY
        if not set(failing) - {"higher"}:
            raise StatsError(problem + " If a rise is to fail too, give both other thresholds.")
        notes.append(problem)
    if gate.below is not None and gate.above is None and has_times:
        notes.append("For a time lower is better" + _WRONG_WAY)
    return notes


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
