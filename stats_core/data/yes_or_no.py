"""A table of counts as yes and no."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..errors import StatsError, quoted
from .contingency import Contingency
from .dataset import Dataset
from .outcomes import position_of_success, position_of_yes, too_many_outcomes


class YesOrNo(NamedTuple):
    """How many cases of each group have the outcome that counts as yes."""

    data: Dataset
    yes: Sequence[int]
    outcome: Any

    @property
    def success(self) -> str:
        return str(self.outcome)

    @property
    def rows(self) -> list[tuple[int, int]]:
        return [(yes, n - yes) for yes, n in zip(self.yes, self.data.sizes)]


def yes_or_no(table: Contingency, success: Any, instead: str = "chi_squared_test") -> YesOrNo:
    if len(table.outcomes) > 2:
        if success is not None and not table.is_named:
            success = table.outcomes[column_of(table, success)]
        table = table.occurring()
    if len(table.outcomes) > 2:
        raise too_many_outcomes(table.outcomes, instead)
    if table.is_named and (absent := absence(table, success)):
        return YesOrNo(table.data.noting(*absent), [0] * len(table.rows), success)
    notes: tuple[str, ...] = ()
    if table.is_named:
        column, notes = position_of_yes(table.outcomes, table.order, success)
    else:
        column = 0 if success is None else column_of(table, success)
    yes = [row[column] for row in table.rows]
    return YesOrNo(table.data.noting(*notes), yes, table.outcomes[column])


def absence(table: Contingency, success: Any) -> tuple[str, ...]:
    """Where every case has one outcome, `success` may name another. Return the note for that."""
    if success is not None and sum(map(any, zip(*table.rows))) == 1:
        try:
            position_of_success(table.outcomes, success)
        except StatsError:
            return (f"The outcome {quoted(success)} never occurs. Check its spelling.",)
    return ()


def column_of(table: Contingency, success: Any) -> int:
    """A column without a name is known by its position from 0, or as "column 1" and so on."""
    if not table.is_named and type(success) is int and 0 <= success < len(table.outcomes):
        return success
    return position_of_success(table.outcomes, success)
