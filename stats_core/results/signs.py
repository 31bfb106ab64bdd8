"""The results of the tests on the signs of differences."""

from __future__ import annotations

from dataclasses import dataclass

from ..data.dataset import Dataset
from ..special.arithmetic import ratio
from ..validation.options import Alternative
from .blocks import Block, Table
from .estimates import Difference, IntervalOrNone, estimate_columns
from .formatting import SIDES, direction_text, number_text
from .result import Result


@dataclass(frozen=True)
class WilcoxonSignedRankResult(Result):
    """A result whose statistic is W⁺, the sum of the ranks of the differences above `mu`."""

    method: str
    z: float
    rank_biserial: float
    mu: float
    alternative: Alternative

    _name = "Wilcoxon signed-rank test"

    def _effect(self, data: Dataset) -> tuple[str, float]:
        return "rank_biserial", self.rank_biserial

    def _body(self) -> list[Block]:
        figures = self._figures(
            "W⁺", ("z", self.z), ("rank-biserial", self.rank_biserial), digits=15
        )
        return [figures, _alternative(self)]


@dataclass(frozen=True)
class SignTestResult(Result):
    """A result with the counts on both sides of `mu`, and the median of all differences."""

    above: int
    below: int
    median: float
    interval: IntervalOrNone
    mu: float
    alternative: Alternative

    def _reversed_statistic(self, n1: int, n2: int) -> float:
        return float(self.below)

    def _effect(self, data: Dataset) -> tuple[str, float]:
        return "cohens_g", ratio(self.above - self.below, 2 * (self.above + self.below))

    def _own_difference(self) -> Difference:
        return Difference(self.median, self.interval, "median")

    def _body(self) -> list[Block]:
        header, (cells,) = estimate_columns("median", [(self.median, self.interval)])
        return [
            Table(["groups", *header], [[direction_text(*self.labels), *cells]]),
            self._figures("above", ("below", self.below), digits=15),
            _alternative(self),
        ]


def _alternative(result: WilcoxonSignedRankResult | SignTestResult) -> str:
    side, mu = SIDES[result.alternative], number_text(result.mu, 15)
    return f"Alternative: {direction_text(*result.labels)} tends to lie {side} {mu}."


def zero_notes(n: int, signed: int) -> tuple[str, ...]:
    note = f"Differences of 0 have no sign, and count for neither side: {n - signed} of {n}."
    return (note,) if 0 < signed < n else ()
