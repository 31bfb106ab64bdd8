"""Signs that the same subjects were measured in every group."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from itertools import chain
from operator import mul
from typing import Any

from ...distributions.normal_t import StudentT
from ...plain.ranks import doubled_midranks
from ...validation.input_warnings import is_sorted
from ..table import SAMPLE_ROWS, Column
from .evidence import SUBJECTS, TIMES, words_in
from .index_columns import names_rows, numbers_rows

_FEWEST_SUBJECTS, _MOST_OF_THEM = 3, 0.8


def may_name_subjects(column: Sequence[str], labels: Sequence[Any]) -> bool:
    """Tell a column in which nothing comes twice under one label."""
    pairs = [(name, label) for name, label in zip(column, labels) if name and label is not None]
    return len(set(pairs)) == len(pairs) > _MOST_OF_THEM * len(column)


def come_again(names: Sequence[str]) -> bool:
    """Tell whether most names occur more than once."""
    counts = Counter(filter(None, names))
    first = set(filter(None, names[:SAMPLE_ROWS]))
    return sum(counts[name] > 1 for name in first) >= max(
        _FEWEST_SUBJECTS, _MOST_OF_THEM * len(first)
    )


def names_subjects(column: Column, values: Sequence[Column]) -> bool:
    """Tell whether a named column beside a wide table says whose each row is."""
    if not column.named or column.is_index or len(set(column.texts)) < len(column.texts):
        return False
    if column.present:
        return bool(numbers_rows(column, values) or words_in(str(column.name)) & SUBJECTS)
    return names_rows(column)


def move_together(columns: Sequence[Sequence[float]], names: Sequence[Any]) -> bool:
    """Test the mean correlation of neighbouring columns. Names such as "before" ask for less."""
    timed = any(words_in(str(name)) & TIMES for name in names)
    if len(columns[0]) < 3 or (all(map(is_sorted, columns)) and not timed):
        return False
    units = list(map(_standardized, columns))
    pairs = len(units) - 1
    r = sum(chain.from_iterable(map(mul, *two) for two in zip(units, units[1:]))) / pairs
    n = len(columns[0])
    df = (n - 2) * pairs
    chance = StudentT(df).sf(r * math.sqrt(df / max(1 - r * r, 1e-9)))
    least = math.exp(-pairs * math.lgamma(n + 1))  # of the same order in every column
    return r > 0.2 and max(chance, least) < (0.2 if timed else 0.002)


def _standardized(values: Sequence[float]) -> list[float]:
    """Ranks, centered and of length 1. One wild row would give any values a high correlation."""
    doubled, _ = doubled_midranks(sorted(values))
    centered = [doubled[value] - len(values) - 1 for value in values]
    length = math.hypot(*centered) or 1.0
    return [rank / length for rank in centered]
