"""The result of the Mann-Whitney test."""

from __future__ import annotations

from dataclasses import dataclass

from ..validation.options import Alternative
from .blocks import Block
from .formatting import SIDES
from .result import Result


@dataclass(frozen=True)
class MannWhitneyResult(Result):
    """A result whose statistic is U of the first group."""

    method: str
    z: float
    superiority: float
    rank_biserial: float
    alternative: Alternative

    _name = "Mann-Whitney test"

    def _reversed_statistic(self, n1: int, n2: int) -> float:
        return n1 * n2 - self.statistic

    def _body(self) -> list[Block]:
        first, second = self.labels
        effects = ("superiority", self.superiority), ("rank-biserial", self.rank_biserial)
        return [
            self._figures(f"U of {first}", ("z", self.z), *effects, digits=15),
            f"Alternative: {first} tends to lie {SIDES[self.alternative]} {second}.",
        ]
