"""What the Cochran-Mantel-Haenszel test and the log-rank test share: strata, and their cautions."""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul
from typing import Any

from ...advice import Note, Option
from ...data.dataset import Dataset
from ...data.observations import Factor, Observations
from ...distributions.gamma_chi2 import ChiSquared
from ...errors import UndefinedError, quoted
from ...results.base import Outcome, outcome
from ..factorial.least_squares import cell_of_each
from .strata import Association

FEWEST_EXPECTED = 5
_FEW_EXPECTED = (
    "Under the null hypothesis, the expected number of {} in {} is {:.3g}. Under {}, the χ² "
    "approximation is rough, and p can be too small."
)
_UNLINKED = (
    "Not all groups can be compared with each other, so the test has fewer degrees of freedom "
    "than usual."
)


def strata_of(rows: Observations) -> Factor:
    """Cross the blocks. Each level is a tuple, with a level of each block."""
    of_cases = list(cell_of_each(rows.blocks, rows.n_cases))
    cells = Factor.of("stratum", of_cases, sorted(set(of_cases)))
    levels = (tuple(b.levels[code] for b, code in zip(rows.blocks, cell)) for cell in cells.levels)
    return cells._replace(levels=tuple(levels))


def groups_in_each(sizes: Sequence[Sequence[int]]) -> list[int]:
    """Count the groups in each stratum, given each group's size in each."""
    return [len(of_stratum) - of_stratum.count(0) for of_stratum in zip(*sizes)]


def lone_strata_notes(sizes: Sequence[Sequence[int]]) -> tuple[str, ...]:
    """Count the strata that have only one group, and refuse the data if all do."""
    strata, lone = len(sizes[0]), groups_in_each(sizes).count(1)
    if lone == strata:
        raise UndefinedError(
            Note(
                "Each stratum has only one group, so the groups cannot be compared within strata. "
                "If the blocks are units within the groups, such as litters, give them to ",
                Option("cluster"),
                ".",
            )
        )
    if not lone:
        return ()
    return (
        f"Of the {strata:,} strata, {lone:,} had only one group, and added nothing to the tests.",
    )


def require_common_stratum(first: Sequence[int], second: Sequence[int], pair: Dataset) -> None:
    """`first` and `second` are the sizes of two groups in each stratum."""
    if not any(map(mul, first, second)):
        raise UndefinedError(
            Note(
                f"No stratum has both {' and '.join(map(quoted, pair.labels))}, so they cannot be "
                "compared. Leave out one of them, or give ",
                Option("control"),
                " a group that shares a stratum with each other group.",
            )
        )


def chi_squared_outcome(
    test: str, groups: Dataset, association: Association, nothing_varies: str
) -> Outcome:
    """`nothing_varies` is the note for tables that can show no association."""
    statistic, df, _ = association
    full_df = len(groups.labels) - 1
    notes: tuple[str, ...] = ()
    if df < full_df:
        notes = (_UNLINKED if df else nothing_varies,)
    return outcome(test, groups, statistic, ChiSquared(df or full_df), notes)


def few_expected_notes(
    labels: Sequence[Any], expected: Sequence[float], noun: str, enough: int = FEWEST_EXPECTED
) -> list[str]:
    fewest = min(expected)
    if not 0 < fewest < enough:
        return []
    label = quoted(labels[expected.index(fewest)])
    return [_FEW_EXPECTED.format(noun, label, fewest, enough)]
