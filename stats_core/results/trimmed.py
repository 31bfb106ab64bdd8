"""The results of the tests on trimmed means."""

from __future__ import annotations

from dataclasses import dataclass

from ..validation.options import Alternative
from .blocks import Block, Table
from .estimates import Interval, estimate_table
from .formatting import alternative_text, column_format, direction_text
from .result import Result


@dataclass(frozen=True)
class TrimmedAnovaResult(Result):
    """A result with each group's mean after the share `trim` was cut from both its ends."""

    method: str
    trim: float
    trimmed_means: tuple[float, ...]

    _name = "trimmed-means ANOVA"
    _center = "trimmed mean"

    def _body(self) -> list[Block]:
        return [self._figures("F"), _means_table(self)]


@dataclass(frozen=True)
class YuenResult(Result):
    """A result with the difference of two trimmed means, first minus second."""

    method: str
    trim: float
    trimmed_means: tuple[float, ...]
    difference: float
    standard_error: float
    interval: Interval | None
    mu: float
    alternative: Alternative

    _name = "Yuen's test"
    _center = "trimmed mean"

    def _reversed_statistic(self, n1: int, n2: int) -> float:
        return 0.0 - self.statistic

    def _body(self) -> list[Block]:
        direction = direction_text(*self.labels)
        return [
            _means_table(self),
            estimate_table(
                direction, "difference", self.difference, self.interval, self.standard_error
            ),
            self._figures("t"),
            alternative_text(direction, self.alternative, self.mu),
        ]


def _means_table(result: TrimmedAnovaResult | YuenResult) -> Table:
    means = result.trimmed_means
    write = column_format(means, max(means) - min(means))
    return Table(["group", "trimmed mean"], zip(result.labels, map(write, means)))
