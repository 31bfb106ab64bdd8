"""Signs that an unused column is a second factor, or holds units whose rows are replicates."""

from __future__ import annotations

from collections.abc import Sequence
from operator import sub
from typing import Any, NamedTuple

from ...data.groups import split
from ...data.samples import read_samples
from ...distributions.f_beta import F
from ...means.crossed import AdditiveModel, Crossed
from ...plain.ranks import doubled_midranks
from ...special.arithmetic import ratio
from .index_columns import are_serial

# The chance that a table draws a note though none of its unused columns matters.
_FALSE_ALARMS, _FALSE_ALARMS_OF_ONE_COLUMN = 0.006, 0.005
_LEAST_EXPLAINED = 0.1  # of the variance within groups, beyond what chance explains
_MOST_LEVELS_OF_BOTH = 60


class Finding(NamedTuple):
    """What a column's levels are to the groups, and the options that could take that in."""

    is_nested: bool
    options: list[str]
    is_complete: bool = False  # each level has a value in each group


def ranks_within_groups(labels: Sequence[Any], values: Sequence[Any]) -> list[float]:
    """On these, neither an outlier nor a group with a large variance can pass for a factor."""
    by_label = split(tuple(labels), tuple(values), "drop")
    ranks = {label: doubled_midranks(sorted(sample))[0] for label, sample in by_label.items()}
    return [
        ranks[label][value] / (len(by_label[label]) + 1) for label, value in zip(labels, values)
    ]


def could_be_factor(levels: Sequence[str]) -> bool:
    return 1 < len(set(levels)) <= len(levels) / 2


def second_factor(
    labels: Sequence[Any], levels: Sequence[str], ranks: Sequence[float], columns_tried: int
) -> Finding | None:
    """Test whether the levels explain much of the variance within the groups."""
    by_cell = split(tuple(zip(labels, levels)), tuple(ranks), "drop")
    if len(by_cell) == len(set(labels)):
        return None
    cells = Crossed(read_samples(tuple(by_cell), list(by_cell.values())))
    groups, count = map(len, cells.levels)
    group_means = cells.for_cells(0, cells.level_means(0))
    between = cells.sum_of_squares(cells.sizes, map(sub, cells.means, group_means))
    total, df_total = between + cells.moments.ss_within(), len(ranks) - groups

    def explains(ss: float, df: int, alpha: float) -> bool:
        if not total or not 0 < df < df_total:
            return False
        error = max(total - ss, 0) / (df_total - df)
        is_large = error <= (1 - _LEAST_EXPLAINED) * total / df_total
        return is_large and F(df, df_total - df).sf(ratio(ss / df, error)) <= alpha

    alpha = min(_FALSE_ALARMS / columns_tried, _FALSE_ALARMS_OF_ONE_COLUMN)
    if len(by_cell) == count:
        return (
            Finding(is_nested=True, options=["average_by"])
            if explains(between, count - groups, alpha)
            else None
        )
    is_additive = min(groups, count) <= _MOST_LEVELS_OF_BOTH and cells.is_connected()
    if is_additive:
        additive = cells.sum_of_squares(
            cells.sizes, map(sub, AdditiveModel(cells).fitted, group_means)
        )
        is_additive = explains(additive, count - 1, 0.8 * alpha)
    if is_additive or explains(between, len(by_cell) - groups, 0.2 * alpha):
        options = _options(cells, is_additive=is_additive)
        return Finding(is_nested=False, options=options, is_complete=cells.is_complete)
    return None


def _options(cells: Crossed, *, is_additive: bool) -> list[str]:
    """Return those that the cells allow.

    Numbers such as dish 1, 2, 3 may start anew in each group.
    """
    options = ["block"] if is_additive else []
    if cells.is_complete and max(cells.sizes) > 1:
        options.append("factor")
    if 2 * sum(n > 1 for n in cells.sizes) > len(cells.sizes):
        options.append("by")
        if len(cells.levels[1]) > 2 and are_serial(cells.levels[1]):
            options.append("average_by")
    return options or ["average_by"]
