"""Random tables with given margins, drawn one cell at a time (Patefield 1981)."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import lru_cache

from ..descriptive.pearson import Counts, margins
from ..special.incomplete import log_poisson
from ..validation.options import Alternative
from .budget import Cost, Progress
from .hypergeometric import Hypergeometric
from .resampler import Resampler
from .shares import PValue
from .unimodal import LOG_ALLOWANCE


def sampled_pvalue(
    table: Counts, alternative: Alternative, resamples: int, seed: int, progress: Progress
) -> PValue:
    rows, columns = margins(table)
    resampler = Resampler(resamples, seed, progress)
    resampler.require(_cost(rows, columns), "random tables of this size", "chi_squared_test")
    unlikeliness = _unlikeliness(rows, columns, table, alternative)
    if alternative == "two-sided":  # so that the order of rows and columns changes no p
        rows, columns = sorted([sorted(rows), sorted(columns)])
    tables, hits = _Tables(rows, columns, resampler.random), 0
    for _ in resampler.rounds():
        drawn = _unlikeliness(rows, columns, tables.draw(), alternative)
        hits += drawn >= unlikeliness - LOG_ALLOWANCE
    return resampler.pvalue(hits)


def _unlikeliness(
    rows: Sequence[int], columns: Sequence[int], table: Counts, alternative: Alternative
) -> float:
    if alternative != "two-sided":
        return table[0][0] if alternative == "greater" else -table[0][0]
    n = sum(rows)
    return -math.fsum(
        log_poisson(count, row * column, n)
        for counts, row in zip(table, rows)
        for count, column in zip(counts, columns)
    )


class _Tables:
    def __init__(
        self, rows: Sequence[int], columns: Sequence[int], random: Callable[[], float]
    ) -> None:
        self._rows, self._columns = rows, columns
        self._random = random
        self._law = lru_cache(maxsize=100_000)(_law)

    def draw(self) -> Counts:
        left, table = list(self._columns), []
        for row in self._rows[:-1]:
            cells, n = [], sum(left)
            for column in left:
                cells.append(self._cell(row, column, n))
                row, n = row - cells[-1], n - column
            left = [column - cell for column, cell in zip(left, cells)]
            table.append(cells)
        return [*table, left]

    def _cell(self, row: int, column: int, n: int) -> int:
        if not 0 < row < n or not 0 < column < n:
            return min(row, column)
        law, at_mode = self._law(row, column, n)
        return law.draw(self._random(), at_mode)


def _law(row: int, column: int, n: int) -> tuple[Hypergeometric, float]:
    law = Hypergeometric(row, column, n)
    return law, math.exp(law.log_term(law.mode))


def _cost(rows: Sequence[int], columns: Sequence[int]) -> Cost:
    """A draw walks about as far as the root of the cell's expected count."""
    cells, n = len(rows) * len(columns), sum(rows)
    walks = sum(map(math.sqrt, sorted(rows)[:-1])) * sum(map(math.sqrt, sorted(columns)[:-1]))
    each = 3e-6 * cells + 2e-5 * min(cells, n) + 1e-6 * walks / math.sqrt(n)
    return Cost(each, 0)
