"""The result of the Kruskal-Wallis test."""

from __future__ import annotations

from dataclasses import dataclass

from .blocks import Block, Table
from .formatting import column_format
from .result import Result


@dataclass(frozen=True)
class KruskalWallisResult(Result):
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
