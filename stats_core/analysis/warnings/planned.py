"""Signs that a column was fixed by the plan of a study, and is not one more outcome.

Adjusting for a later outcome can hide the treatment's effect, and the best predictor of an outcome
is usually another outcome. So only its name or its layout can show that a column was planned.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import Any

from ...data.units import words_of_name
from ...reader.infer.evidence import SUBJECTS, words_in
from ...reader.table import Column

_UNITS = SUBJECTS | words_in(
    "block batch site centre center field litter cage plate bench benchmark task name variable "
    "rep replicate stratum hospital vial"
)
FEWEST_UNITS = 6  # an outcome seldom has so many words
_MOST_LOST = 1 / 8
_CLUSTERS = SUBJECTS | words_in(
    "cluster passage document user litter cage vial classroom school family"
)
_FEWEST_CLUSTERS, _MOST_CLUSTERS_PER_CASE = 10, 0.8


def _words_of(column: Column) -> set[str]:
    """A name such as "patientID" has two."""
    return {*words_of_name(str(column.name)), *words_in(str(column.name))}


def is_planned(column: Column, groups: Sequence[Any], levels: Sequence[str]) -> bool:
    counts = Counter(zip(groups, levels))
    distinct_groups, distinct_levels = map(set, zip(*counts))
    has_many_words = not column.present and len(distinct_levels) >= FEWEST_UNITS
    if names_units(column) or has_many_words or max(counts.values()) == 1:
        return True
    table = [[counts[group, level] for level in distinct_levels] for group in distinct_groups]
    are_strata = len(table) > 1 and len(table[0]) > 2 and all(row == table[0] for row in table)
    return are_strata or _is_balanced(table)


def names_units(column: Column) -> bool:
    return bool(_words_of(column) & _UNITS)


def names_clusters(column: Column) -> bool:
    return bool(_words_of(column) & _CLUSTERS)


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
