"""Signs that an unused column is a second factor, or holds units whose rows are replicates."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from operator import mul
from typing import Any, NamedTuple

from ...data.dataset import Dataset
from ...data.groups import split
from ...data.moments import moments_of
from ...data.samples import read_samples
from ...data.validation.numbers import comparable, to_float
from ...distributions.f_beta import F
from ...errors import UndefinedError
from ...plain.ranks import doubled_midranks
from ...procedures.factorial.least_squares import Cells, Fit
from ...procedures.factorial.two_way import factors_of, obstacle_to_interaction
from ...reader.cells import rough_number
from ...reader.infer.index_columns import are_serial
from ...reader.table import Column
from ...special.arithmetic import ratio
from .matched_look import standardized
from .planned import is_planned

# The chance that a table draws a note though none of its unused columns matters.
_FALSE_ALARMS, _FALSE_ALARMS_OF_ONE_COLUMN = 0.006, 0.005
# The part of the variance within groups that a column must explain, beyond what chance does.
_LEAST_OF_RANKS, _LEAST_OF_VALUES = 0.1, 0.6
_FALSE_ALARMS_OF_VALUES, _FEWEST_ROWS_OF_A_LEVEL = 1e-6, 4
_MOST_LEVELS_OF_BOTH = 60


class Finding(NamedTuple):
    """What a column's levels are to the groups, and the roles that could take that in."""

    is_nested: bool
    roles: list[str]


class Outcomes:
    """Each row's group and value, and the value's rank within the group."""

    def __init__(self, labels: Sequence[Any], values: Sequence[Any]) -> None:
        self.labels, self.values = labels, [to_float(comparable(value)) for value in values]
        self.ranks = ranks_within_groups(labels, values)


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
    outcomes: Outcomes, column: Column, levels: Sequence[str], columns_tried: int
) -> Finding | None:
    """Test whether the levels explain much of the variance within the groups.

    One level of many, on a scale of its own, moves few ranks. It shows in the values, where a
    level needs several rows lest one outlier speak for it.
    """
    labels = outcomes.labels
    alpha = min(_FALSE_ALARMS / columns_tried, _FALSE_ALARMS_OF_ONE_COLUMN)
    finding = _explained(labels, levels, outcomes.ranks, alpha, _LEAST_OF_RANKS)
    has_several = min(Counter(levels).values()) >= _FEWEST_ROWS_OF_A_LEVEL
    if finding is None and has_several and max(map(abs, outcomes.values)) < 1e100:
        finding = _explained(
            labels, levels, outcomes.values, _FALSE_ALARMS_OF_VALUES, _LEAST_OF_VALUES
        )
    if finding and finding.is_nested and _is_measured(outcomes, column, levels):
        return None
    return finding


def _is_measured(outcomes: Outcomes, column: Column, levels: Sequence[str]) -> bool:
    """Tell numbers that rise or fall with the outcome, and come unevenly, from numbers of units."""
    numbers = [rough_number(level, "," if "," in level else ".") for level in levels]
    if None in numbers or is_planned(column, [None] * len(levels), levels):
        return False
    ranks = ranks_within_groups(outcomes.labels, numbers)
    return abs(sum(map(mul, standardized(ranks), standardized(outcomes.ranks)))) > 0.5


def _explained(
    labels: Sequence[Any],
    levels: Sequence[str],
    values: Sequence[float],
    alpha: float,
    least: float,
) -> Finding | None:
    by_cell = split(tuple(zip(labels, levels)), tuple(values), "drop")
    if len(by_cell) == len(set(labels)):
        return None
    data = read_samples(tuple(by_cell), list(by_cell.values()))
    factors = factors_of(data)
    groups, count = (len(factor.levels) for factor in factors)
    cells = Cells.of_groups(factors, data)
    within = moments_of(data).ss_within()
    total, df_total = float(Fit(cells, [(), (0,)]).solve().ss_residual), len(values) - groups
    between = total - within
    if total <= 1e-24 * moments_of(data).ss_between():  # the groups explain all
        return None

    def explains(ss: float, df: int, alpha: float) -> bool:
        if not total or not 0 < df < df_total:
            return False
        error = max(total - ss, 0) / (df_total - df)
        is_large = error <= (1 - least) * total / df_total
        return is_large and F(df, df_total - df).sf(ratio(ss / df, error)) <= alpha

    if len(by_cell) == count:
        return (
            Finding(is_nested=True, roles=["average_by", "cluster"])
            if explains(between, count - groups, alpha)
            else None
        )
    is_additive = False
    with suppress(UndefinedError):  # where the cells fall into sets that share no level
        if min(groups, count) <= _MOST_LEVELS_OF_BOTH:
            left = float(Fit(cells, [(), (0,), (1,)]).solve().ss_residual)
            is_additive = explains(total - left, count - 1, 0.8 * alpha)
    if is_additive or explains(between, len(by_cell) - groups, 0.2 * alpha):
        return Finding(is_nested=False, roles=_roles(data, is_additive=is_additive))
    return None


def _roles(cells: Dataset, *, is_additive: bool) -> list[str]:
    """Return those that the cells allow.

    Numbers such as dish 1, 2, 3 may start anew in each group.
    """
    roles = ["blocks"] if is_additive else []
    if not obstacle_to_interaction(cells):
        roles.append("factors")
    if 2 * sum(n > 1 for n in cells.sizes) > len(cells.sizes):
        roles.append("by")
        levels = factors_of(cells)[1].levels
        if len(levels) > 2 and are_serial(levels):
            roles.append("average_by")
    return roles or ["average_by"]
