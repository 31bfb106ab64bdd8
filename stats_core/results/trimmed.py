"""The results of the tests on trimmed means."""

from __future__ import annotations

from dataclasses import dataclass

from ..data.dataset import Dataset
from ..data.moments import moments_of
from ..descriptive.trimming import Trimmed
from ..validation.options import Alternative
from .blocks import Block, Table
from .estimates import Difference, IntervalOrNone, estimate_table
from .formatting import alternative_text, column_format, direction_text
from .result import Result


@dataclass(frozen=True)
class _TrimmedResult(Result):
    method: str
    trim: float
    trimmed_means: tuple[float, ...]

    def _effect(self, data: Dataset) -> tuple[str, float]:
        winsorized = Trimmed(data, self.trim, self.test).winsorized()
        return "winsorized_eta_squared", moments_of(winsorized).eta_squared()

    def _means_table(self) -> Table:
        means = self.trimmed_means
        write = column_format(means, max(means) - min(means))
        return Table(["group", "trimmed mean"], zip(self.labels, map(write, means)))


@dataclass(frozen=True)
class TrimmedAnovaResult(_TrimmedResult):
    """A result with each group's mean after the share `trim` was cut from both its ends."""

    _name = "trimmed-means ANOVA"

    def _body(self) -> list[Block]:
        return [self._figures("F"), self._means_table()]


@dataclass(frozen=True)
class YuenResult(_TrimmedResult):
    """A result with the difference of two trimmed means, first minus second."""

    difference: float
    standard_error: float
    interval: IntervalOrNone
    mu: float
    alternative: Alternative

    _name = "Yuen's test"

    def _own_difference(self) -> Difference:
        return Difference(self.difference, self.interval)

    def _reversed_statistic(self, n1: int, n2: int) -> float:
        return 0.0 - self.statistic

    def _body(self) -> list[Block]:
        direction = direction_text(*self.labels)
        return [
            self._means_table(),
            estimate_table(
                direction, "difference", self.difference, self.interval, self.standard_error
            ),
            self._figures("t"),
            alternative_text(direction, self.alternative, self.mu),
        ]
