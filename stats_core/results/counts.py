"""The results of the tests on tables of counts."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .formatting import column_format
from .printing import Block, Table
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
