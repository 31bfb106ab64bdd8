"""The thresholds of a gate, and the ratios at which they lie."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

from ..data.measures import Better
from ..data.validation.options import as_printed
from ..errors import StatsError
from ..plain.base import complement
from ..plain.tails import normal_isf
from ..results.estimate import Interval
from ..results.formatting import percent_text

Verdict = Literal["regression", "within", "inconclusive"]
Side = Literal["greater", "less"]


class Limit(NamedTuple):
    """A ratio, and the side of it that fails."""

    ratio: Fraction
    side: Side

    @property
    def safe_side(self) -> Side:
        return "less" if self.side == "greater" else "greater"

    def is_passed_by(self, ratio: float) -> bool:
        return ratio > self.ratio if self.side == "greater" else ratio < self.ratio

    def narrowed(self, step: float) -> Limit:
        """Move the limit to its safe side by a relative step."""
        factor = 1 + Fraction(step)
        return self._replace(ratio=self.ratio * (1 / factor if self.side == "greater" else factor))


class Gate(NamedTuple):
    """The changes beyond which a row is a regression, as proportions. `worse` stands alone."""

    above: float | None = None
    below: float | None = None
    worse: float | None = None

    @property
    def thresholds(self) -> list[float]:
        return [size for size in self if size is not None]

    @property
    def fails_only_a_rise(self) -> bool:
        return self.above is not None and self.below is None

    def limits(self, better: Better) -> list[Limit]:
        above, below = self.above, self.below
        if self.worse is not None:
            above, below = (None, self.worse) if better == "higher" else (self.worse, None)
        limits = []
        if above is not None:
            limits.append(Limit(1 + as_printed(above), "greater"))
        if below is not None:
            limits.append(Limit(1 - as_printed(below), "less"))
        return limits

    def in_both_directions(self) -> list[Limit]:
        """Return the limits of `worse` for a rise and for a fall, which cannot reach 100%."""
        (rise,), (fall,) = self.limits("lower"), self.limits("higher")
        return [rise, fall if fall.ratio > 0 else fall._replace(ratio=1 / rise.ratio)]

    def in_words(self) -> str:
        """Word the thresholds, to stand between "more than" and the control."""
        sides = zip(self, ("above", "below", "worse than"))
        return " or ".join(
            f"{percent_text(size)} {side}" for size, side in sides if size is not None
        )

    def check_direction(self, better: Better, name: str) -> None:
        if self.worse is None:
            return
        if not better:
            raise StatsError(
                f"No unit says whether a rise of {name} is better or worse. Give --fail-above or "
                "--fail-below (in Python, fail_above or fail_below)."
            )
        if better == "higher" and self.worse >= 1:
            raise StatsError(
                f"A throughput cannot fall by {percent_text(self.worse)}. Give a threshold under "
                "100% (in Python, a proportion such as 0.03 for 3%)."
            )

    def notes(
        self, rows: Collection[Better], failing: Collection[Better], *, has_times: bool
    ) -> list[str]:
        """Warn of thresholds that cannot be meant, given the directions of all and failing rows."""
        notes = [
            f"The threshold is {percent_text(size)}, so only a ratio beyond {1 + size:g} fails. "
            "A threshold of 3% is written 0.03 in Python."
            for size in self.thresholds
            if size >= 1
        ]
        if self.fails_only_a_rise and "higher" in rows:
            problem = (
                "For a throughput higher is better, so this gate fails a speed-up and passes a "
                "slowdown. Use --fail-worse (in Python, fail_worse)."
            )
            if not set(failing) - {"higher"}:
                raise StatsError(f"{problem} If a rise is to fail too, give both other thresholds.")
            notes.append(problem)
        if self.below is not None and self.above is None and has_times:
            notes.append(
                "For a time lower is better, so this gate fails a speed-up and passes a slowdown. "
                "Use --fail-worse (in Python, fail_worse)."
            )
        return notes


TOO_NOISY = "The runs are too few or too noisy."

_POWER = 0.9  # with which the number of runs that is advised would decide a row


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
