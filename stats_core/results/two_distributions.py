"""The results of the tests that compare two distributions of any shapes."""

from __future__ import annotations

from dataclasses import dataclass

from ..validation.options import Alternative
from .blocks import Block, Table
from .estimates import IntervalOrNone, estimate_columns
from .formatting import SIDES
from .result import Result


@dataclass(frozen=True)
class BrunnerMunzelResult(Result):
    """A result with the chance that a value of the first group exceeds one of the second."""

    method: str
    superiority: float
    interval: IntervalOrNone
    alternative: Alternative

    _name = "Brunner-Munzel test"

    def _reversed_statistic(self, n1: int, n2: int) -> float:
        return 0.0 - self.statistic

    def _body(self) -> list[Block]:
        first, second = self.labels
        header, (cells,) = estimate_columns("superiority", [(self.superiority, self.interval)])
        return [
            Table(["groups", *header], [[f"{first} above {second}", *cells]]),
            self._figures("t"),
            f"Alternative: {first} tends to lie {SIDES[self.alternative]} {second}.",
        ]


@dataclass(frozen=True)
class KolmogorovSmirnovResult(Result):
    """A result whose statistic is D, the largest gap between the two distribution functions."""

    method: str
    alternative: Alternative

    _name = "Kolmogorov-Smirnov test"
    _tells_direction = False

    def _body(self) -> list[Block]:
        first, second = self.labels
        claim = f"somewhere on the scale, {first} tends to lie {SIDES[self.alternative]} {second}"
        return [self._figures("D"), f"Alternative: {claim}."]
