"""The results of the comparisons that are chosen before the data are seen."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from ..validation.options import Alternative
from .blocks import Block, Table
from .estimates import IntervalOrNone, estimate_table
from .formatting import alternative_text, number_text
from .result import Result

Trend = Literal["two-sided", "increasing", "decreasing"]


@dataclass(frozen=True)
class ContrastResult(Result):
    """A result with the weighted sum of the means. `weights` has one entry for each label."""

    estimate: float
    standard_error: float
    interval: IntervalOrNone
    weights: tuple[float, ...]
    mu: float
    alternative: Alternative

    def _body(self) -> list[Block]:
        figures = self.estimate, self.interval, self.standard_error
        return [
            Table(["group", "weight"], zip(self.labels, map(number_text, self.weights))),
            estimate_table("weighted sum", "estimate", *figures),
            self._figures("t"),
            alternative_text("the weighted sum of the means", self.alternative, self.mu),
            *self._trend(),
        ]

    def _trend(self) -> list[str]:
        """Weights that rise at every step measure a trend."""
        if self.k < 3 or not self.estimate or list(self.weights) != sorted(set(self.weights)):
            return []
        direction, order = "rise" if self.estimate > 0 else "fall", ", ".join(map(str, self.labels))
        return [f"In these data, the means tend to {direction} in the order {order}."]


@dataclass(frozen=True)
class JonckheereTerpstraResult(Result):
    """A result whose statistic is J, the number of pairs of values that rise along `labels`."""

    method: str
    z: float
    alternative: Trend

    _name = "Jonckheere-Terpstra test"

    @property
    def _claim(self) -> str:  # type: ignore[override]
        if not self.z:
            return "rise or fall in their order"
        direction = "rise" if self.z > 0 else "fall"
        return f"{direction} from {self.labels[0]} to {self.labels[-1]}"

    def _reversed_statistic(self, n1: int, n2: int) -> float:
        return n1 * n2 - self.statistic

    def _body(self) -> list[Block]:
        trend = {"two-sided": "rise or fall", "increasing": "rise", "decreasing": "fall"}
        order = ", ".join(map(str, self.labels))
        return [
            self._figures("J", ("z", self.z), digits=15),
            f"Alternative: the values tend to {trend[self.alternative]} in the order {order}.",
            *([f"In these data, they tend to {self._claim}."] if self.z else []),
        ]
