"""Columns that total or average the others."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence

from ..table import Column
from .evidence import (
    CENTERS,
    TOTALS,
    Verdict,
    is_rounded,
    statistics_of,
    step_of,
    verdict_on,
    words_in,
)

_ROWS_JUDGED, _MOST_AT_THE_END, _MOST_TRIED_ANYWHERE = 100, 4, 12
_NOTABLE = 0.02


def derived_columns(columns: Sequence[Column]) -> tuple[list[Column], Verdict]:
    """Return the columns that follow from the others, row by row, and how sure that is."""
    for start in range(max(2, len(columns) - _MOST_AT_THE_END), len(columns)):
        parts, (first, *more) = columns[:start], columns[start:]
        # A rounded mean of ratings is often one more rating, so it counts for less than a sum.
        centers = ("mean", "median") if _is_called_so(first) else ("mean",)
        chance = min(_chance(first, parts, ("sum",)), 50 * _chance(first, parts, centers))
        if math.inf in (chance, *(_chance(column, parts, None) for column in more)):
            continue
        if verdict := Verdict.SURELY if _is_called_so(first) else verdict_on(chance, _NOTABLE):
            return [first, *more], verdict
    # Elsewhere, a sum may be data: the value after a change is the one before, plus that change.
    for column in columns if 2 < len(columns) <= _MOST_TRIED_ANYWHERE else ():
        parts = [other for other in columns if other is not column]
        if _chance(column, parts, ("sum",)) < _NOTABLE / 20 or _is_called_so(column):
            return [column], Verdict.PERHAPS
    return [], Verdict.NO


def _is_called_so(column: Column) -> bool:
    words = words_in(str(column.name))
    return bool(words) and words <= TOTALS | CENTERS


def _chance(column: Column, parts: Sequence[Column], names: Sequence[str] | None) -> float:
    """Return the chance that the column matches a statistic in every row, or inf if it does not."""
    shown, telling, fitting = [], [], None
    for value, *cells in zip(column.numbers[:_ROWS_JUDGED], *(part.numbers for part in parts)):
        row = sorted(cell for cell in cells if cell is not None)
        if value is not None and math.isfinite(value) and len(row) > 1:
            shown.append(value)
            telling += [value] * (value not in row)  # 0 + x and the mean of x and x say nothing
            exact, step = statistics_of(row), step_of([value, *filter(math.isfinite, row)])
            fitting = [n for n in fitting or names or exact if is_rounded(value, exact[n], step)]
            if not fitting:
                return math.inf
    if len(shown) < 2:
        return math.inf
    counts, steps = Counter(shown), (max(shown) - min(shown)) / step_of(shown) + 1
    return math.prod(max((counts[value] - 1) / (len(shown) - 1), 1 / steps) for value in telling)
