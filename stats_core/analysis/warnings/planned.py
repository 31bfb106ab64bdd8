"""Signs that a column was fixed by the plan of a study, and is not one more outcome.

To allow for an outcome removes the very effect that is sought, and what best predicts one outcome
is usually another. So only the layout can speak for a column.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import Any

from ...reader.infer.evidence import SUBJECTS, words_in
from ...reader.table import Column

_UNITS = SUBJECTS | words_in(
    "block batch site centre center field litter cage plate bench benchmark task name variable"
)
_FEWEST_NAMES = 6  # an outcome seldom has so many words
_MOST_LOST = 1 / 8
_CLUSTERS = SUBJECTS | words_in("cluster passage document user litter cage classroom school family")
_FEWEST_CLUSTERS, _MOST_CLUSTERS_PER_CASE = 10, 0.8


def is_planned(column: Column, groups: Sequence[Any], levels: Sequence[str]) -> bool:
    counts = Counter(zip(groups, levels))
    distinct_groups, distinct_levels = map(set, zip(*counts))
    names_units = (
        bool(words_in(str(column.name)) & _UNITS)
        or (not column.present and len(distinct_levels) >= _FEWEST_NAMES)
        or max(counts.values()) == 1
    )
    if names_units:
        return True
    table = [[counts[group, level] for level in distinct_levels] for group in distinct_groups]
    are_strata = len(table) > 1 and len(table[0]) > 2 and all(row == table[0] for row in table)
    return are_strata or _is_balanced(table)


def names_clusters(column: Column) -> bool:
    return bool(words_in(str(column.name)) & _CLUSTERS)


def count_of_clusters(column: Column, entries: Sequence[str], cases: Sequence[Any]) -> int:
    """Return how many labels there are, if they are ten or more and repeat among the cases.

    Numbers are labels only if their column is called so, or if each stands in one run of rows.
    """
    by_case = {case: entry for case, entry in zip(cases, entries) if entry}
    count = len(set(by_case.values()))
    if not _FEWEST_CLUSTERS <= count <= _MOST_CLUSTERS_PER_CASE * len(by_case):
        return 0
    is_in_runs = len(list(groupby(by_case.values()))) == count
    are_labels = not column.present or is_in_runs or names_clusters(column)
    return count if are_labels else 0


def _is_balanced(table: Sequence[Sequence[int]]) -> bool:
    """Tell whether each group has the levels equally often, but for a few lost rows.

    An outcome that splits a group in halves by chance misses by about the root of its size.
    """
    planned = sum(max(row) * len(row) for row in table)
    lost = planned - sum(map(sum, table))
    return lost <= min(_MOST_LOST * planned, max(3, math.sqrt(planned) / 2))
