"""The results of the tests on yes and no."""

from __future__ import annotations

from dataclasses import dataclass

from ..validation.options import Alternative
from .estimates import Interval, estimate_columns
from .formatting import SIDES, number_text
from .printing import Block, Table
from .result import Result


@dataclass(frozen=True)
class BinomialResult(Result):
    """A result whose statistic is the number of successes. `p` is the proportion tested."""

    proportion: float
    interval: Interval | None
    p: float
    alternative: Alternative

    def _body(self) -> list[Block]:
        estimate = estimate_columns("proportion", [(self.proportion, self.interval)])
        side, p = SIDES[self.alternative], number_text(self.p, 15)
        return [
            Table(*estimate, left=0),
            self._figures("successes", digits=15),
            f"Alternative: the proportion of successes lies {side} {p}.",
        ]
