"""The results of the tests on tables of counts."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..validation.options import Alternative
from .blocks import Block, Table
from .formatting import SIDES, column_format
from .proportions import yes_text
from .result import Result


@dataclass(frozen=True)
class ChiSquaredResult(Result):
    """A result whose `expected` has a row for each of `labels`, and follows `outcomes` in each."""

    outcomes: tuple[Any, ...]
    expected: tuple[tuple[float, ...], ...]
    cramers_v: float

    def _body(self) -> list[Block]:
        return [self._figures("χ²", ("Cramér's V", self.cramers_v))]


@dataclass(frozen=True)
class GoodnessOfFitResult(Result):
    """A result whose `labels` are the categories. `expected` holds counts."""

    observed: tuple[int, ...]
    expected: tuple[float, ...]

    def _body(self) -> list[Block]:
        expected = map(column_format(self.expected, 1.0), self.expected)
        rows = zip(self.labels, self.observed, expected)
        return [self._figures("χ²"), Table(["category", "observed", "expected"], rows)]


@dataclass(frozen=True)
class FisherExactResult(Result):
    """A result whose statistic is the table's probability.

    `odds_ratio` is the first group's odds of `success` over the second's. It is None beyond 2 × 2
    and at 0/0, and `success` is None beyond two outcomes.
    """

    method: str
    odds_ratio: float | None
    success: str | None
    alternative: Alternative

    def _body(self) -> list[Block]:
        odds = [] if self.odds_ratio is None else [("odds ratio", self.odds_ratio)]
        blocks: list[Block] = [] if self.success is None else [yes_text(self.success)]
        blocks.append(self._figures("probability of the table", *odds))
        if self.success is not None and self.k == 2:
            first, second = self.labels
            side = SIDES[self.alternative]
            blocks.append(f"Alternative: the odds of {first} lie {side} those of {second}.")
        return blocks
