"""The results of the tests on several matched samples."""

from __future__ import annotations

from dataclasses import dataclass

from ..data.dataset import Dataset
from .blocks import Block, Table
from .formatting import column_format, number_text
from .result import Result


@dataclass(frozen=True)
class FriedmanResult(Result):
    """A result with Q itself, which `statistic` is under every method but "f"."""

    q: float
    method: str
    kendalls_w: float
    mean_ranks: tuple[float, ...]

    _name = "Friedman's test"

    def _body(self) -> list[Block]:
        effect, write = ("Kendall's W", self.kendalls_w), column_format(self.mean_ranks, self.k)
        return [
            self._figures("F", ("Q", self.q), effect)
            if self.method == "f"
            else self._figures("Q", effect),
            Table(["condition", "mean rank"], zip(self.labels, map(write, self.mean_ranks))),
        ]


@dataclass(frozen=True)
class RepeatedMeasuresAnovaResult(Result):
    """A result with its sums of squares and effect sizes. `df` includes `epsilon`."""

    epsilon: float
    ss_conditions: float
    ss_subjects: float
    ss_error: float
    partial_eta_squared: float
    generalized_eta_squared: float

    _name = "repeated-measures ANOVA"

    def _effect(self, data: Dataset) -> tuple[str, float]:
        return "partial_eta_squared", self.partial_eta_squared

    def _body(self) -> list[Block]:
        sums = map(number_text, (self.ss_conditions, self.ss_subjects, self.ss_error))
        effects = (
            ("partial η²", self.partial_eta_squared),
            ("generalized η²", self.generalized_eta_squared),
        )
        return [
            self._figures("F", ("ε", self.epsilon), *effects),
            Table(["source", "sum of squares"], zip(("conditions", "subjects", "error"), sums)),
        ]
