"""The results of the tests on yes and no."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..data.dataset import Dataset
from ..special.arithmetic import ratio
from ..validation.options import Alternative
from .blocks import Block, Table
from .estimates import Difference, IntervalOrNone, estimate_columns
from .formatting import SIDES, direction_text, number_text
from .result import Result


@dataclass(frozen=True)
class BinomialResult(Result):
    """A result whose statistic is the number of successes. `p` is the proportion tested."""

    proportion: float
    interval: IntervalOrNone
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


@dataclass(frozen=True)
class _TwoProportionsResult(Result):
    success: str
    proportions: tuple[float, ...]
    difference: float
    interval: IntervalOrNone
    alternative: Alternative

    def _own_difference(self) -> Difference:
        return Difference(self.difference, self.interval)

    def _about(self, mu: float) -> list[Block]:
        header, (cells,) = estimate_columns("difference", [(self.difference, self.interval)])
        direction, side = direction_text(*self.labels), SIDES[self.alternative]
        return [
            *proportion_blocks(self.success, self.labels, self.proportions),
            Table(["groups", *header], [[direction, *cells]]),
            *self._in_a_report(),
            f"Alternative: {direction} lies {side} {number_text(mu, 15)}.",
        ]


@dataclass(frozen=True)
class ProportionsResult(_TwoProportionsResult):
    """A result whose statistic is z. `proportions` are those of the outcome `success`."""

    mu: float

    _name = "score test"

    def _reversed_statistic(self, n1: int, n2: int) -> float:
        return 0.0 - self.statistic

    def _in_a_report(self) -> list[Block]:
        return [self._figures("z")]

    def _body(self) -> list[Block]:
        return self._about(self.mu)


@dataclass(frozen=True)
class McNemarResult(_TwoProportionsResult):
    """A result whose statistic is b. `discordant` is (b, c): yes under x only, and under y only."""

    method: str
    discordant: tuple[int, int]

    _name = "McNemar's test"

    def _reversed_statistic(self, n1: int, n2: int) -> float:
        return float(self.discordant[1])

    def _effect(self, data: Dataset) -> tuple[str, float]:
        b, c = self.discordant
        return "cohens_g", ratio(b - c, 2 * (b + c))

    def _in_a_report(self) -> list[Block]:
        first, second = (f"only {label}" for label in self.labels)
        return [self._figures(first, (second, self.discordant[1]), digits=15)]

    def _body(self) -> list[Block]:
        return self._about(0)


@dataclass(frozen=True)
class CochranQResult(Result):
    """A result with the proportion of the outcome `success` under each condition."""

    method: str
    success: str
    proportions: tuple[float, ...]

    _name = "Cochran's Q test"

    def _effect(self, data: Dataset) -> tuple[str, float]:
        return "kendalls_w", self.statistic / (self.n * (self.k - 1))

    def _in_a_report(self) -> list[Block]:
        return [self._figures("Q")]

    def _body(self) -> list[Block]:
        return [*proportion_blocks(self.success, self.labels, self.proportions), self._figures("Q")]


def yes_text(success: str) -> str:
    return f"Counted as yes: {success}"


def proportion_blocks(
    success: str, labels: tuple[Any, ...], proportions: tuple[float, ...]
) -> list[Block]:
    cells = [number_text(proportion, 4) for proportion in proportions]
    return [yes_text(success), Table(["group", "proportion"], zip(labels, cells))]
