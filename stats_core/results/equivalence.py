"""The result of a test of equivalence."""

from __future__ import annotations

import math
from dataclasses import dataclass

from .blocks import Block
from .estimates import Interval, estimate_table
from .formatting import direction_text, number_text
from .result import Result


@dataclass(frozen=True)
class EquivalenceResult(Result):
    """A small p shows that the difference, first minus second, lies inside `margin`."""

    difference: float
    standard_error: float
    interval: Interval
    margin: tuple[float, float]
    alpha: float

    def _body(self) -> list[Block]:
        direction, (low, high) = direction_text(*self.labels), self.margin
        bounds = (("over", low), ("under", high))
        inside = " and ".join(
            f"{side} {number_text(end, 15)}" for side, end in bounds if math.isfinite(end)
        )
        shown = "show" if self.pvalue <= self.alpha else "neither show nor rule out"
        if self.interval.high < low or self.interval.low > high:
            shown = "rule out"
        return [
            estimate_table(
                direction, "difference", self.difference, self.interval, self.standard_error
            ),
            self._figures("t"),
            f"At α = {self.alpha:g}, the data {shown} that {direction} is {inside}.",
        ]
