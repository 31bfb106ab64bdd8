"""Checked times to an event, and the cases that are at risk at each event."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import chain, repeat
from typing import Any

from ...data.observations import Observations, read_observations
from ...data.samples import rows_by_key
from ...data.validation.containers import items_of
from ...data.validation.numbers import comparable, is_missing, to_float
from ...data.validation.samples import sole_type
from ...errors import DataError, quoted
from ..binary.strata import Tables
from ..factorial.least_squares import cell_of_each
from .kaplan_meier import FollowUp


def read_times(times: Any, groups: Any, blocks: Any, events: Any) -> Observations:
    """Check the arguments, and drop what is incomplete. The factor and blocks come by name."""
    rows = read_observations(times, groups, blocks, as_given=[events], events=_indicators(events))
    if (earliest := min(rows.outcomes[0].values)) < 0:
        raise DataError(
            f"A time to an event is never negative, and one is "
            f"{to_float(comparable(earliest)):g}. Correct it, or mark it as missing."
        )
    return rows


def _indicators(events: Any) -> Sequence[int | None]:
    given = items_of(events, "The column of events")
    if sole_type(given) is int and set(given) <= {0, 1}:
        return given
    for row, code in enumerate(given, 1):
        if not is_missing(code) and comparable(code) not in (0, 1):
            raise DataError(
                f"The column of events, row {row}: {quoted(code)} is neither 1 nor 0. Give 1 or "
                "True where the event happened, and 0 or False where the time is censored."
            )
    return [None if is_missing(code) else int(comparable(code)) for code in given]


def follow_up(rows: Observations, cases: Sequence[int] | None = None) -> list[FollowUp]:
    """Return each group's part of these cases, or of all."""
    groups = rows.factors[0]
    columns: list[Sequence[Any]] = [groups.codes, rows.outcomes[0].values, rows.events]
    if cases is not None:
        columns = [[column[case] for case in cases] for column in columns]
    by_status: list[tuple[list[Any], list[Any]]] = [([], []) for _ in groups.levels]
    for group, time, has_event in zip(*columns):
        by_status[group][has_event].append(time)
    for _, events in by_status:
        events.sort()
    return [FollowUp(sorted(events + censored), Counter(events)) for censored, events in by_status]


class RiskSets:
    """A table for each time of an event in each stratum, whose successes are the events."""

    def __init__(self, rows: Observations) -> None:
        self.times: list[Any] = []
        events: list[list[int]] = [[] for _ in rows.factors[0].levels]
        at_risk: list[list[int]] = [[] for _ in events]
        self.sizes: list[list[int]] = [[] for _ in events]  # of each group in each stratum
        strata = (
            rows_by_key(cell_of_each(rows.blocks, rows.n_cases)).values() if rows.blocks else [None]
        )
        for cases in strata:
            groups = follow_up(rows, cases)
            times = sorted(dict.fromkeys(chain(*(group.events for group in groups))))
            self.times += times
            for i, group in enumerate(groups):
                self.sizes[i].append(len(group.times))
                events[i] += map(group.events.get, times, repeat(0))
                at_risk[i] += group.at_risk(times)
        self.tables = Tables(events, at_risk)
