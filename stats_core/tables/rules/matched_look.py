"""Signs that the same subjects were measured in every group."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain
from operator import mul
from typing import Any

from ...descriptive.ranks import doubled_midranks
from ...distributions.normal_t import StudentT
from ...validation.input_warnings import is_sorted
from ..table import Column
from .evidence import TIMES, words_in
from .row_names import names_rows, numbers_rows

_SUBJECTS = frozenset({"id", "subject", "patient", "participant"})
_FEWEST_SUBJECTS, _MOST_OF_THEM = 3, 0.8


def may_name_subjects(column: Column, labels: Column) -> bool:
    """Tell a column of words or whole numbers in which nothing comes twice under one label."""
    pairs = [pair for pair in zip(column.texts, labels.texts) if all(pair)]
    whole = not any(number % 1 for number in column.present)
    return whole and len(set(pairs)) == len(pairs) > _MOST_OF_THEM * len(labels.texts)


def come_again(first: Sequence[str], everyone: Iterable[str]) -> bool:
    """Tell whether most of the first names occur more than once."""
    names = set(filter(None, first))
    counts = Counter(filter(names.__contains__, everyone))
    repeated = sum(count > 1 for count in counts.values())
    return repeated >= max(_FEWEST_SUBJECTS, _MOST_OF_THEM * len(names))


def names_subjects(column: Column, values: Sequence[Column]) -> bool:
    """Tell whether a named column beside a wide table says whose each row is."""
    if not column.named or column.is_index or len(set(column.texts)) < len(column.texts):
        return False
    if column.present:
        return bool(numbers_rows(column, values) or words_in(str(column.name)) & _SUBJECTS)
    return names_rows(column)


def move_together(columns: Sequence[Sequence[float]], names: Sequence[Any]) -> bool:
    """Test the mean correlation of neighbouring columns. Names such as "before" ask for less."""
    timed = any(words_in(str(name)) & TIMES for name in names)
    if len(columns[0]) < 3 or (all(map(is_sorted, columns)) and not timed):
        return False
    units = list(map(_standardised, columns))
    pairs = len(units) - 1
    r = sum(chain.from_iterable(map(mul, *two) for two in zip(units, units[1:]))) / pairs
    n, df = len(columns[0]), (len(columns[0]) - 2) * pairs
    chance = StudentT(df).sf(r * math.sqrt(df / max(1 - r * r, 1e-9)))
    least = math.exp(-pairs * math.lgamma(n + 1))  # of the same order in every column
    return r > 0.2 and max(chance, least) < (0.2 if timed else 0.002)


def _standardised(values: Sequence[float]) -> list[float]:
    """Ranks, centred and of length 1. One wild row would give any values a high correlation."""
    doubled, _ = doubled_midranks(sorted(values))
    centred = [doubled[value] - len(values) - 1 for value in values]
    length = math.hypot(*centred) or 1.0
    return [own / length for own in centred]
