"""The one question for an unused column: are rows that share a label more alike than by chance?

The answer is an F test of the labels on the residuals within the groups. The design effect then
says whether the likeness is large enough to change the comparison of the groups.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from operator import mul
from typing import Any, NamedTuple

from ...data.groups import split
from ...distributions.f_beta import F
from ...plain.ranks import doubled_midranks

_LEAST_DESIGN_EFFECT = 1.3  # at which a test at the 5% level rejects 9% of true hypotheses
_LEAST_CORRELATION = 0.1  # at which blocks save a tenth of the variance


class Likeness(NamedTuple):
    """`correlation` is that of two rows with one label: the intraclass correlation.

    The design effect is the true variance of the groups' differences, over the one that is assumed.
    It is over 1 if the labels go with the groups, and under 1 if all groups share them evenly.
    """

    pvalue: float = 1.0
    correlation: float = 0.0
    design_effect: float = 1.0

    def matters(self, alpha: float) -> bool:
        is_large = (
            self.design_effect >= _LEAST_DESIGN_EFFECT or self.correlation >= _LEAST_CORRELATION
        )
        return self.pvalue <= alpha and is_large


class Explained(NamedTuple):
    ss: float
    df: float


NOTHING = Explained(0.0, 0.0)


def ranks_within_groups(groups: Sequence[Any], values: Sequence[Any]) -> list[float]:
    """On these, neither an outlier nor a group with a large variance can pass for a likeness."""
    by_group = split(groups, values, "drop")
    ranks = {group: doubled_midranks(sorted(sample))[0] for group, sample in by_group.items()}
    return [ranks[g][value] / (len(by_group[g]) + 1) for g, value in zip(groups, values)]


class Residuals:
    """Values less the mean of their group. A row stands for as many cases as its weight."""

    def __init__(
        self, groups: Sequence[Any], values: Sequence[float], weights: Sequence[int] = ()
    ) -> None:
        self.groups, self._weights = groups, weights or [1] * len(groups)
        self._sizes = _sums(groups, self._weights)
        self._values = self._centered(values)
        self._weighted = list(map(mul, self._weights, self._values))

    def _centered(self, values: Sequence[float]) -> list[float]:
        """Subtracting a group's own value first leaves a constant group exactly 0."""
        origins = dict(zip(self.groups, values))
        values = [value - origins[group] for group, value in zip(self.groups, values)]
        totals = _sums(self.groups, map(mul, self._weights, values))
        return [value - totals[g] / self._sizes[g] for g, value in zip(self.groups, values)]

    def cells(self, labels: Sequence[Any]) -> Counter[Any]:
        """Count the cases of each group with each label."""
        return _sums(zip(self.groups, labels), self._weights)

    def by_trend(self, numbers: Sequence[float]) -> Explained:
        centered = self._centered(ranks_within_groups(self.groups, numbers))
        spread = sum(map(mul, self._weights, map(mul, centered, centered)))
        return Explained(sum(map(mul, self._weighted, centered)) ** 2 / (spread or 1), 1)

    def by_labels(self, labels: Sequence[Any]) -> Explained:
        """The degrees of freedom are the expected sum of squares, whatever the layout."""
        sizes, totals = _sums(labels, self._weights), _sums(labels, self._weighted)
        cells = self.cells(labels).items()
        df = sum(n / sizes[label] * (1 - n / self._sizes[group]) for (group, label), n in cells)
        return Explained(sum(total**2 / sizes[label] for label, total in totals.items()), df)

    def likeness(self, labels: Sequence[Any], beyond: Explained = NOTHING) -> Likeness:
        """Judge what the labels explain, beyond a part that has another explanation."""
        explained, total = self.by_labels(labels), sum(map(mul, self._weighted, self._values))
        n, k, df = sum(self._weights), len(self._sizes), explained.df - beyond.df
        df_error = n - k - explained.df
        if not total or min(df, df_error) < 0.5 or k < 2:
            return Likeness()
        error = max(total - explained.ss, 1e-12 * total) / df_error
        statistic = max(explained.ss - beyond.ss, 0) / df / error
        cells, sizes = self.cells(labels).items(), _sums(labels, self._weights)
        within_groups = sum(count**2 / self._sizes[group] for (group, _), count in cells)
        size = (n - within_groups) / explained.df  # of a typical label
        correlation = max(0, statistic - 1) / (max(0, statistic - 1) + size)
        # For labels that are nested in the groups, this is their mean size, as in Kish's formula.
        overlap = (within_groups - sum(count**2 for count in sizes.values()) / n) / (k - 1)
        return Likeness(F(df, df_error).sf(statistic), correlation, 1 + correlation * (overlap - 1))


def _sums(keys: Iterable[Any], values: Iterable[Any]) -> Counter[Any]:
    sums = Counter[Any]()
    for key, value in zip(keys, values):
        sums[key] += value
    return sums
