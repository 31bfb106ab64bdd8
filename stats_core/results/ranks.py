"""The results of the tests on ranks."""

from __future__ import annotations

from dataclasses import dataclass

from ..data.dataset import Dataset
from ..data.ranking import ranks_of
from ..validation.options import Alternative
from .formatting import SIDES, column_format, number_text
from .no_spread import ratio
from .printing import Block, Table
from .result import Effect, Result


class RankResult(Result):
    """The result of a test that sees only the order of the values."""

    _center = "mean rank"
    _effect = Effect("epsilon_squared", "ε²", "ranks")

    def _effect_size(self, data: Dataset) -> float:
        (between, under), (total, twelve) = ranks_of(data).ss_between(), ranks_of(data).ss_total()
        return ratio(between * twelve, under * total)


@dataclass(frozen=True)
class KruskalWallisResult(RankResult):
    """A result with H itself, which `statistic` is only under some methods."""

    h: float
    method: str
    mean_ranks: tuple[float, ...]
    epsilon_squared: float

    _name = "Kruskal-Wallis test"

    def _body(self) -> list[Block]:
        effect = ("ε²", self.epsilon_squared)
        write = column_format(self.mean_ranks, max(self.mean_ranks))
        return [
            self._figures("H", effect)
            if self.statistic == self.h
            else self._figures("statistic", ("H", self.h), effect),
            Table(["group", "mean rank"], zip(self.labels, map(write, self.mean_ranks))),
        ]


@dataclass(frozen=True)
class MannWhitneyResult(RankResult):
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


@dataclass(frozen=True)
class MoodMedianResult(RankResult):
    """A result with each group's counts on both sides of the median of all values."""

    median: float
    above: tuple[int, ...]
    below: tuple[int, ...]

    _name = "Mood's median test"
    _center = "median"

    def _body(self) -> list[Block]:
        return [
            self._figures("χ²"),
            Table(["group", "above", "below"], zip(self.labels, self.above, self.below)),
            f"The median of all values is {number_text(self.median, 12)}.",
        ]
