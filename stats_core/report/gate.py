"""The gate: its thresholds, its verdicts, and what it can decide with so many runs."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from fractions import Fraction
from functools import cache
from itertools import islice
from typing import Literal, NamedTuple

from ..data.units import Measure
from ..errors import StatsError, quoted
from ..plain.base import complement
from ..plain.tails import normal_isf
from ..posthoc.adjust import Adjustment, adjust_pvalues
from ..ratios.base import Ratio
from ..results.estimate import Interval
from ..results.formatting import percent_text
from ..results.pvalue import is_significant
from ..validation.numbers import comparable, to_float
from ..validation.options import as_printed

Verdict = Literal["regression", "within", "inconclusive"]
_POWER = 0.9  # with which the number of runs that is advised would decide a row


class Limit(NamedTuple):
    """A ratio, and the side of it that fails."""

    ratio: Fraction
    side: Literal["greater", "less"]

    @property
    def safe_side(self) -> Literal["greater", "less"]:
        return "less" if self.side == "greater" else "greater"


class Gate(NamedTuple):
    """The changes beyond which a row is a regression, as proportions. `worse` stands alone."""

    above: float | None = None
    below: float | None = None
    worse: float | None = None

    @property
    def thresholds(self) -> list[float]:
        return [size for size in self if size is not None]

    def limits(self, measure: Measure) -> list[Limit]:
        above, below = self.above, self.below
        if self.worse is not None:
            above, below = (None, self.worse) if measure == "throughput" else (self.worse, None)
        limits = []
        if above is not None:
            limits.append(Limit(1 + as_printed(above), "greater"))
        if below is not None:
            limits.append(Limit(1 - as_printed(below), "less"))
        return limits

    def in_words(self) -> str:
        """Word the thresholds, to stand between "more than" and the control."""
        sides = zip(self, ("above", "below", "worse than"))
        return " or ".join(
            f"{percent_text(size)} {side}" for size, side in sides if size is not None
        )

    def check_direction(self, measure: Measure, name: str) -> None:
        if self.worse is None:
            return
        if measure not in ("time", "size", "throughput"):
            raise StatsError(
                f"No unit says whether a rise of {name} is better or worse. Give --fail-above or "
                "--fail-below (in Python, fail_above or fail_below)."
            )
        if measure == "throughput" and self.worse >= 1:
            raise StatsError(
                f"A throughput cannot fall by {percent_text(self.worse)}. Give a threshold under "
                "100% (in Python, a proportion such as 0.03 for 3%)."
            )

    def notes(self, measures: Collection[Measure], failing: Collection[Measure]) -> list[str]:
        """Warn of thresholds that cannot be meant, given what all rows and the failing measure."""
        notes = [
            f"The threshold is {percent_text(size)}, so only a ratio beyond {1 + size:g} fails. "
            "A threshold of 3% is written 0.03 in Python."
            for size in self.thresholds
            if size >= 1
        ]
        if self.above is not None and self.below is None and "throughput" in measures:
            problem = (
                "For a throughput higher is better, so this gate fails a speed-up and passes a "
                "slowdown. Use --fail-worse (in Python, fail_worse)."
            )
            if not set(failing) - {"throughput"}:
                raise StatsError(f"{problem} If a rise is to fail too, give both other thresholds.")
            notes.append(problem)
        if self.below is not None and self.above is None and "time" in measures:
            notes.append(
                "For a time lower is better, so this gate fails a speed-up and passes a slowdown. "
                "Use --fail-worse (in Python, fail_worse)."
            )
        return notes


def checked_gate(above: object, below: object, worse: object) -> Gate:
    if worse is not None and (above, below) != (None, None):
        raise StatsError(
            "fail_worse takes the place of fail_above and fail_below. Leave out it or them."
        )
    return Gate(
        _checked_threshold("fail_above", above, math.inf),
        _checked_threshold("fail_below", below, 1),
        _checked_threshold("fail_worse", worse, math.inf),
    )


def _checked_threshold(name: str, threshold: object, limit: float) -> float | None:
    if threshold is None:
        return None
    number = None if isinstance(threshold, bool) else comparable(threshold)
    if number is None or not 0 <= to_float(number) < limit:
        raise StatsError(
            f"{name} must be a proportion, such as 0.03 for 3%; got {quoted(threshold)}."
        )
    return to_float(number)


class Evidence(NamedTuple):
    """The one-sided p-values of a row, for each of its limits."""

    beyond: list[float]
    least: list[float]  # that any data of these sizes could give for `beyond`
    inside: list[float]


def evidence_of(model: Ratio, limits: Sequence[Limit], *, by_value: bool) -> Evidence:
    """By value, whatever is not beyond a limit is inside it."""
    beyond = [model.test(limit.ratio, limit.side).p.value for limit in limits]
    least = [model.least_pvalue(limit.ratio, limit.side) for limit in limits]
    if by_value:
        return Evidence(beyond, least, [0.0 if p else 1.0 for p in beyond])
    inside = [model.test(limit.ratio, limit.safe_side).p.value for limit in limits]
    return Evidence(beyond, least, inside)


def verdicts(rows: Sequence[Evidence], alpha: float, adjust: Adjustment) -> list[Verdict | None]:
    """Any one row can fail the gate, so those tests are adjusted together.

    To pass it every row must be within, and such an intersection-union test needs no adjustment.
    """
    adjusted = iter(adjust_pvalues([p for row in rows for p in row.beyond], method=adjust))

    def verdict(row: Evidence) -> Verdict | None:
        if not row.beyond:
            return None
        if is_significant(min(islice(adjusted, len(row.beyond))), alpha):
            return "regression"
        return "within" if is_significant(max(row.inside), alpha) else "inconclusive"

    return [verdict(row) for row in rows]


class Family:
    """Tells whether some of a gate's tests could reject, were all the others to find nothing."""

    def __init__(self, size: int, alpha: float, adjust: Adjustment) -> None:
        self.size, self._alpha = size, alpha
        self._adjust: Adjustment = adjust
        self.rejects_alone = cache(lambda p: not p or self.rejects([p]))

    def rejects(self, pvalues: Sequence[float]) -> bool:
        padded = [*pvalues, *[1] * (self.size - len(pvalues))]
        return is_significant(min(adjust_pvalues(padded, method=self._adjust)), self._alpha)


def runs_to_decide(
    runs: int, interval: Interval | None, limits: Sequence[Limit], alpha: float
) -> float:
    """Return roughly how many runs on each side would show an unchanged row to be within.

    The standard error of the log ratio is read off its interval, and falls with the root of the
    runs. Less than a doubling seldom changes a verdict. It is infinite if nothing can be said.
    """
    margin = min(abs(math.log(limit.ratio)) for limit in limits)
    if interval is None or not (margin and 0 < interval.low <= interval.high < math.inf):
        return math.inf
    width = math.log(interval.high) - math.log(interval.low)
    error = width / (2 * normal_isf(complement(interval.confidence) / 2)) if width else 0.0
    shift = normal_isf(alpha) + normal_isf(1 - _POWER)
    return runs * max(2.0, (shift * error / margin) ** 2)
