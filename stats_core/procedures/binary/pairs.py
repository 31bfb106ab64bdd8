"""Pairs of adjusted proportions, each with its difference and its odds ratio."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from ...data.dataset import Dataset
from ...distributions.normal_t import simultaneous_scores
from ...plain.estimates import wilson_end
from ...results.cells import Columns, Estimated, apa_format_of, table_of
from ...results.estimate import Estimate, Interval
from ...results.paper import apa_interval
from ...results.rendering import Table
from ..posthoc.builder import PairFigures, family_size, tabulate
from ..posthoc.result import Comparison, PosthocResult

ODDS_RATIO, HAZARD_RATIO = "Odds ratio", "Hazard ratio"
_UNDETERMINED = (
    "The data do not determine the {}, so it is given as 1, with a confidence interval from 0 to "
    "infinity."
)
_UNBOUNDED = "The {} is 0 or infinite, so only one end of its confidence interval is finite."
# A standard error of under this many cases shows that no outcome varies.
_LEAST_ERROR = 1e-3


class Coverage(NamedTuple):
    """The level of some confidence intervals, and the normal score that gives it to them all."""

    confidence: float | None
    z: float

    @classmethod
    def of(cls, confidence: float | None, family: int = 1) -> Coverage:
        return cls(confidence, simultaneous_scores(confidence or 0.5, "two-sided", family)[1])

    def interval(self, low: float, high: float) -> Interval | None:
        return None if self.confidence is None else Interval(low, high, self.confidence)

    def around(self, value: float, error: float, n: int, *, lowest: float) -> Interval | None:
        """Return Wald's interval, within the range of a proportion or of a difference.

        Where no outcome varies, that would be a point. It then reaches as far as Wilson's
        interval does for no success in n trials.
        """
        margin = self.z * error if error * n > _LEAST_ERROR else wilson_end(0, n, self.z)
        return self.interval(max(lowest, value - margin), min(1.0, value + margin))


class RatioLimits(NamedTuple):
    """A ratio with the ends of its confidence interval."""

    estimate: float
    low: float
    high: float

    def of_pair(self, name: str, pair: Dataset, coverage: Coverage) -> Estimate:
        notes: tuple[str, ...] = ()
        if self is UNDETERMINED:
            notes = (_UNDETERMINED.format(name.lower()),)
        elif self.estimate in (0, math.inf):
            notes = (_UNBOUNDED.format(name.lower()),)
        interval = coverage.interval(self.low, self.high)
        return Estimate(
            f"{name}, first over second", self.estimate, interval, pair.n, pair.labels, notes
        )


UNDETERMINED = RatioLimits(1.0, 0.0, math.inf)


@dataclass(frozen=True)
class BinaryComparison(Comparison):
    """People decide on the difference of the proportions, so the odds ratio comes second."""

    @property
    def _is_shown_as_ratio(self) -> bool:
        return False

    @property
    def _odds_ratio(self) -> Estimated:
        return Estimated(self.ratio.estimate, self.ratio.interval)


@dataclass(frozen=True)
class BinaryPairs(PosthocResult):
    comparisons: tuple[BinaryComparison, ...]

    def _tables(self) -> list[Table]:
        columns: Columns = [
            ("pair", [f"{pair.first} / {pair.second}" for pair in self]),
            ("percent", [f"{100 * pair.center1:.3g} / {100 * pair.center2:.3g}" for pair in self]),
            ("odds ratio", [pair._odds_ratio for pair in self.comparisons]),
        ]
        return [*super()._tables(), table_of(columns)]

    def _paper_columns(self) -> Columns:
        ratios = [pair._odds_ratio for pair in self.comparisons]
        *differences, p = super()._paper_columns()
        return [*differences, (ODDS_RATIO, ratios), p]

    def _paper_sentence(self, pair: Any) -> str:
        ratio = pair._odds_ratio
        write = apa_format_of([ratio])
        ends = f", {apa_interval(ratio.interval, write)}" if ratio.interval else ""
        return f"{super()._paper_sentence(pair)[:-1]}; odds ratio {write(ratio.value)}{ends}."


def binary_pairs(
    test: str,
    groups: Dataset,
    compare: Callable[[int, int, Coverage], PairFigures],
    control: Any,
    confidence: float | None,
) -> PosthocResult:
    """Adjust the p-values by Holm's method, and the confidence intervals by Bonferroni's."""
    coverage = Coverage.of(confidence, family_size(groups, "holm", control))
    table = tabulate(
        test, "proportion", groups, lambda i, j: compare(i, j, coverage), "holm", control
    )
    pairs = tuple(BinaryComparison(**vars(pair)) for pair in table)
    return BinaryPairs(**{**vars(table), "comparisons": pairs})
