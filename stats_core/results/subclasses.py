"""The results of the tests that have further fields."""

from __future__ import annotations

from dataclasses import dataclass

from .estimates import Interval, estimate_columns
from .formatting import column_format, direction_text, number_text, p_text
from .printing import Block, Table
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
    """A result with the difference of two means, first minus second, and its size."""

    difference: float
    standard_error: float
    interval: Interval | None
    cohens_d: float
    hedges_g: float
    mu: float
    alternative: str

    def _body(self) -> list[Block]:
        direction = direction_text(*self.labels)
        header, (cells,) = estimate_columns("difference", [(self.difference, self.interval)])
        row = [direction, *cells, number_text(self.standard_error, 4)]
        relation = {"two-sided": "differs from", "less": "is under", "greater": "is over"}
        return [
            Table(["groups", *header, "standard error"], [row]),
            self._outcome("t", ("Cohen's d", self.cohens_d), ("Hedges' g", self.hedges_g)),
            f"Alternative: {direction} {relation[self.alternative]} {number_text(self.mu, 15)}.",
        ]


@dataclass(frozen=True)
class KruskalWallisResult(Result):
    """A result with H itself, which `statistic` is only under some methods."""

    h: float
    method: str
    mean_ranks: tuple[float, ...]
    epsilon_squared: float

    def _body(self) -> list[Block]:
        effect = ("ε²", self.epsilon_squared)
        write = column_format(self.mean_ranks, max(self.mean_ranks))
        return [
            self._outcome("H", effect)
            if self.statistic == self.h
            else self._outcome("statistic", ("H", self.h), effect),
            Table(["group", "mean rank"], zip(self.labels, map(write, self.mean_ranks))),
        ]


@dataclass(frozen=True)
class MannWhitneyResult(Result):
    """A result whose statistic is U of the first group."""

    method: str
    z: float
    superiority: float
    rank_biserial: float
    alternative: str

    def _body(self) -> list[Block]:
        first, second = self.labels
        side = {"two-sided": "above or below", "less": "below", "greater": "above"}
        effects = ("superiority", self.superiority), ("rank-biserial", self.rank_biserial)
        return [
            self._outcome(f"U of {first}", ("z", self.z), *effects, digits=15),
            f"Alternative: {first} tends to lie {side[self.alternative]} {second}.",
        ]


@dataclass(frozen=True)
class MoodMedianResult(Result):
    """A result with each group's counts on both sides of the median of all values."""

    median: float
    above: tuple[int, ...]
    below: tuple[int, ...]

    def _body(self) -> list[Block]:
        return [
            self._outcome("χ²"),
            Table(["group", "above", "below"], zip(self.labels, self.above, self.below)),
            f"The median of all values is {number_text(self.median, 12)}.",
        ]
