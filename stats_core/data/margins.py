"""Pearson's χ² on a contingency table in which no row or column is empty."""

from __future__ import annotations

import math
from collections.abc import Sequence

Counts = Sequence[Sequence[int]]


def margins(table: Counts) -> tuple[list[int], list[int]]:
    return list(map(sum, table)), list(map(sum, zip(*table)))


def expected_counts(table: Counts) -> tuple[tuple[float, ...], ...]:
    rows, columns = margins(table)
    n = sum(rows)
    return tuple(tuple(row * column / n for column in columns) for row in rows)


def pearson(table: Counts, continuity: bool = False) -> float:
    """Sum (o − e)²/e, each term from integers. `continuity` takes ½ off |o − e|, down to 0."""
    rows, columns = margins(table)
    n = sum(rows)
    shrink = n if continuity else 0
    return math.fsum(
        max(2 * abs(count * n - row * column) - shrink, 0) ** 2 / (4 * n * row * column)
        for counts, row in zip(table, rows)
        for count, column in zip(counts, columns)
    )
