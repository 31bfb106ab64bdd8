"""The results of the tests on yes and no."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from ..data.dataset import Dataset
from ..validation.options import Alternative
from .blocks import Block, Table
from .effects import COHENS_G, CRAMERS_V, share_of_variation
from .estimates import Difference, Interval, estimate_columns
from .formatting import SIDES, direction_text, number_text
from .no_spread import ratio
from .result import Measure, Result


class CountResult(Result):
    """The result of a test on outcomes. With two of them, Cramér's V is the root of their η²."""

    _center = "proportion"
    _effect = CRAMERS_V
    _assumes = ()

    def _effect_size(self, data: Dataset, eta_squared: Measure) -> float:
        return math.sqrt(eta_squared(data))


@dataclass(frozen=True)
class BinomialResult(Result):
    """A result whose statistic is the number of successes. `p` is the proportion tested."""

    proportion: float
    interval: Interval | None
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
class _TwoProportionsResult(CountResult):
    success: str
    proportions: tuple[float, ...]
    difference: float
    interval: Interval | None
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
    _effect = COHENS_G

    def _reversed_statistic(self, n1: int, n2: int) -> float:
        return float(self.discordant[1])

    def _effect_size(self, data: Dataset, eta_squared: Measure) -> float:
        b, c = self.discordant
        return ratio(b - c, 2 * (b + c))

    def _in_a_report(self) -> list[Block]:
        first, second = (f"only {label}" for label in self.labels)
        return [self._figures(first, (second, self.discordant[1]), digits=15)]

    def _body(self) -> list[Block]:
        return self._about(0)


@dataclass(frozen=True)
class CochranQResult(CountResult):
    """A result with the proportion of the outcome `success` under each condition."""

    method: str
    success: str
    proportions: tuple[float, ...]

    _name = "Cochran's Q test"
    _effect = share_of_variation("kendalls_w", "Kendall's W", "outcomes", within_subjects=True)

    def _effect_size(self, data: Dataset, eta_squared: Measure) -> float:
        return self.statistic / (self.n * (self.k - 1))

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
