"""Checked times to an event, and the cases that are at risk at each event."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import repeat
from typing import Any

from ...data.observations import Observations, read_observations
from ...data.samples import rows_by_key
from ...data.validation.containers import items_of
from ...data.validation.numbers import comparable, is_missing, to_float
from ...errors import DataError, quoted
from ..binary.strata import Tables
from ..factorial.least_squares import cell_of_each
from .kaplan_meier import FollowUp


def read_times(times: Any, groups: Any, blocks: Any, events: Any) -> Observations:
    """Check the arguments, and drop what is incomplete. The factor and blocks come by name."""
    rows = read_observations(times, groups, blocks, as_given=[events], events=_indicators(events))
    (outcome,) = rows.outcomes
    if (earliest := outcome.origin + min(outcome.values)) < 0:
        raise DataError(
            f"A time to an event is never negative, and one is "
            f"{to_float(earliest, outcome.denominator):g}. Correct it, or mark it as missing."
        )
    return rows


def _indicators(events: Any) -> Sequence[int | None]:
    given = items_of(events, "The column of events")
    if set(map(type, given)) <= {int, bool} and set(given) <= {0, 1}:
        return given
    for row, code in enumerate(given, 1):
        if not is_missing(code) and comparable(code) not in (0, 1):
            raise DataError(
                f"The column of events, row {row}: {quoted(code)} is neither 1 nor 0. Give 1 or "
                "True where the event happened, and 0 or False where the time is censored."
            )
    return [None if is_missing(code) else int(comparable(code)) for code in given]


def follow_up(rows: Observations, cases: Iterable[int]) -> list[FollowUp]:
    """Return each group's part of these cases. A time is the numerator of the true one."""
    groups, (times,) = rows.factors[0], rows.outcomes
    by_group: list[list[int]] = [[] for _ in groups.levels]
    for case in cases:
        by_group[groups.codes[case]].append(case)
    return [
        FollowUp.of(
            [times.origin + times.values[case] for case in group],
            [rows.events[case] for case in group],
        )
        for group in by_group
    ]


class RiskSets:
    """A table for each time of an event in each stratum, whose successes are the events."""

    def __init__(self, rows: Observations) -> None:
        self.times: list[int] = []
        events: list[list[int]] = [[] for _ in rows.factors[0].levels]
        at_risk: list[list[int]] = [[] for _ in events]
        self.sizes: list[list[int]] = [[] for _ in events]  # of each group in each stratum
        for cases in rows_by_key(cell_of_each(rows.blocks, rows.n_cases)).values():
            groups = follow_up(rows, cases)
            times = sorted(set().union(*(group.events for group in groups)))
            self.times += times
            for i, group in enumerate(groups):
                self.sizes[i].append(len(group.times))
                events[i] += map(group.events.get, times, repeat(0))
                at_risk[i] += group.at_risk(times)
        self.tables = Tables(events, at_risk)
