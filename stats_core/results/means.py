"""The results of the tests on means."""

from __future__ import annotations

from dataclasses import dataclass

from ..data.dataset import Dataset
from ..special.arithmetic import ratio
from ..validation.options import Alternative
from .blocks import Block, Table
from .estimates import IntervalOrNone, estimate_table
from .formatting import alternative_text, direction_text, number_text, p_text
from .result import Result


@dataclass(frozen=True)
class AnovaResult(Result):
    """A result with its sums of squares and effect sizes. It prints as the ANOVA table."""

    ss_between: float
    ss_within: float
    ms_between: float
    ms_within: float
    eta_squared: float
    omega_squared: float

    def _body(self) -> list[Block]:
        between = map(number_text, (self.ss_between, self.ms_between, self.statistic))
        within = map(number_text, (self.ss_within, self.ms_within))
        rows = [
            ["between groups", self.k - 1, *between, p_text(self.log_pvalue)],
            ["within groups", self.n - self.k, *within, "", ""],
            ["total", self.n - 1, number_text(self.ss_between + self.ss_within), "", "", ""],
        ]
        return [
            Table(["source", "df", "sum of squares", "mean square", "F", "p"], rows),
            f"η² = {number_text(self.eta_squared, 4)}, ω² = {number_text(self.omega_squared, 4)}",
        ]


@dataclass(frozen=True)
class TTestResult(Result):
    """A result with the difference of two means, first minus second, or with one mean."""

    difference: float
    standard_error: float
    interval: IntervalOrNone
    cohens_d: float
    hedges_g: float
    mu: float
    alternative: Alternative

    def _reversed_statistic(self, n1: int, n2: int) -> float:
        return 0.0 - self.statistic

    def _effect(self, data: Dataset) -> tuple[str, float] | None:
        if not data.is_matched:
            return None
        return "partial_eta_squared", 1 / (1 + ratio(self.df[0], self.statistic * self.statistic))

    def _body(self) -> list[Block]:
        direction, name = direction_text(*self.labels), "difference" if self.k > 1 else "mean"
        return [
            estimate_table(direction, name, self.difference, self.interval, self.standard_error),
            self._figures("t", ("Cohen's d", self.cohens_d), ("Hedges' g", self.hedges_g)),
            alternative_text(direction, self.alternative, self.mu),
        ]
