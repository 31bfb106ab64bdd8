"""Signs that the same subjects were measured in every group."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from itertools import chain, product
from typing import Any

from ...data.validation.input_warnings import is_sorted
from ...reader.infer.evidence import SUBJECTS, TIMES, words_in
from ...reader.infer.index_columns import names_rows, numbers_rows
from ...reader.table import SAMPLE_ROWS, Column
from .dependence import Residuals, ranks_within_groups

_FEWEST_SUBJECTS, _FEWEST_ROWS_WITH_A_SLIP, _TELLING_REPEATS = 3, 12, 3
_MOST_OF_THEM, _MOST_ALONE = 0.8, 0.2


def repeats_subjects(names: Sequence[str], cells: Sequence[Any]) -> bool:
    """Tell names that come again, but not in one cell. One of them may have been mistyped."""
    first = list(zip(names[:SAMPLE_ROWS], cells))
    pairs = [(name, cell) for name, cell in first if name and cell is not None]
    slips = 1 if len(pairs) >= _FEWEST_ROWS_WITH_A_SLIP else 0
    if len(pairs) - len(set(pairs)) > slips or len(pairs) <= _MOST_OF_THEM * len(first):
        return False
    per_cell = len(pairs) / len({cell for _, cell in pairs})
    cells_of_each = Counter(name for name, _ in set(zip(names, cells)))
    counts = Counter(name for name, _ in pairs)
    # Where chance would seldom repeat a name in a cell, only a complete layout is telling.
    repeats_expected = len(pairs) * (per_cell - 1) / (2 * len(counts))
    is_complete = len(counts) <= 1 + len(pairs) / max(cells_of_each.values())
    if per_cell < 2 or (repeats_expected < _TELLING_REPEATS and not is_complete):
        return False
    recurring = [name for name in counts if cells_of_each[name] > 1]
    alone = len(pairs) - sum(counts[name] for name in recurring)
    return len(recurring) >= _FEWEST_SUBJECTS and alone <= max(2, _MOST_ALONE * len(pairs))


def names_subjects(column: Column, values: Sequence[Column]) -> bool:
    """Tell whether a column beside a wide table says whose each row is.

    pandas and R number the rows of any table, but only a user gives them names.
    """
    if len(set(column.texts)) < len(column.texts):
        return False
    if column.present:
        is_numbered = numbers_rows(column, values) or words_in(str(column.name)) & SUBJECTS
        return bool(column.named and not column.is_index and is_numbered)
    return names_rows(column)


def move_together(
    columns: Sequence[Sequence[float]], names: Sequence[Any], cells: Sequence[str]
) -> bool:
    """Test whether the values of a row are alike. Names such as "before" ask for less."""
    n, timed = len(cells), any(words_in(str(name)) & TIMES for name in names)
    if n < 3 or (all(map(is_sorted, columns)) and not timed):
        return False
    groups = list(product(range(len(columns)), cells))
    ranks = Residuals(groups, ranks_within_groups(groups, list(chain(*columns))))
    pvalue, correlation, _ = ranks.likeness([*range(n)] * len(columns))
    least = math.exp((1 - len(columns)) * math.lgamma(n + 1))  # of the same order in every column
    return correlation > 0.2 and max(pvalue, least) < (0.2 if timed else 0.002)
