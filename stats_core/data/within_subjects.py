"""The table of subjects by conditions: its sums of squares, and its ranks within subjects."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from operator import mul, sub
from typing import Any

from ..advice import Advice, Note
from ..errors import UndefinedError
from ..plain.ranks import doubled_midranks
from ..special.arithmetic import ratio
from .dataset import Dataset
from .rounding import rounding_error


class SubjectTable:
    """Splits the sum of squares of exact values. Each part is n·k times its value, and exact."""

    def __init__(self, columns: Sequence[Sequence[Any]]) -> None:
        self.columns = columns
        self.k = len(columns)
        self.n = len(columns[0])
        self.sums, self._subjects = list(map(sum, columns)), list(map(sum, zip(*columns)))
        grand = sum(self.sums) ** 2
        self.conditions = self.k * _squares(self.sums) - grand
        self.subjects = self.n * _squares(self._subjects) - grand
        total = self.n * self.k * sum(map(_squares, columns)) - grand
        self.error = total - self.conditions - self.subjects

    def partial_eta_squared(self) -> float:
        """Return B/(B + E). Of ranks, that is Kendall's W."""
        return ratio(self.conditions, self.conditions + self.error)

    def sphericity(self) -> Fraction:
        """Return (tr C)² / ((k − 1)·ΣCᵢⱼ²), where C holds the cross-products of the residuals."""
        n = self.n
        k = self.k
        total = sum(self.sums)
        residuals: Sequence[Sequence[Any]] = [
            [
                n * k * x - k * column_sum - n * subject + total
                for x, subject in zip(column, self._subjects)
            ]
            for column, column_sum in zip(self.columns, self.sums)
        ]
        if k > n:  # the cross-products of the rows have the same trace and sum of squares
            residuals = list(zip(*residuals))
        products = [sum(map(mul, a, b)) for a in residuals for b in residuals]
        return Fraction(sum(map(_squares, residuals)) ** 2, (k - 1) * _squares(products))


def residual_df(data: Dataset, test: str, instead: str) -> int:
    if data.n < 2:
        raise UndefinedError(
            Note(
                f"{test} needs two or more subjects, and there is one. Collect more, or use ",
                Advice(instead),
                ".",
            )
        )
    return (data.n - 1) * (len(data.sizes) - 1)


def ranks_within(data: Dataset) -> SubjectTable:
    """Rank each subject's values, once. The ranks are doubled, so that they are integers."""
    table: SubjectTable | None = data.cache.get("ranks within")
    if table is None:
        rows = [_ranked(row, data.had_floats) for row in zip(*data.samples)]
        table = data.cache["ranks within"] = SubjectTable(list(zip(*rows)))
    return table


def _ranked(row: Sequence[Any], had_floats: bool) -> list[int]:
    ordered = sorted(row)
    low, high = ordered[0], ordered[-1]
    is_finite = -math.inf < low and high < math.inf
    if is_finite and min(map(sub, ordered[1:], ordered)) > rounding_error(
        max(high, -low)
    ):  # no ties
        return [2 * bisect_right(ordered, value) for value in row]
    tied = _without_rounding(ordered) if had_floats else ordered
    doubled, _ = doubled_midranks(tied)
    if tied != ordered:
        doubled = dict(zip(ordered, map(doubled.__getitem__, tied)))
    return [doubled[value] for value in row]


def _without_rounding(ordered: list[Any]) -> list[Any]:
    """Give values whose difference is 0 but for rounding the first of them."""
    tied = ordered[:1]
    for value in ordered[1:]:
        first = tied[-1]
        finite = -math.inf < first and value < math.inf
        tied.append(
            first if finite and value - first <= rounding_error(max(value, -first)) else value
        )
    return tied


def _squares(values: Sequence[Any]) -> Any:
    return sum(map(mul, values, values))
