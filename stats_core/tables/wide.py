"""Whether each of several columns of numbers is a group."""

from __future__ import annotations

from collections.abc import Sequence

from ..errors import quoted
from ..validation.input_warnings import are_codes
from .cells import folded
from .request import AS_IS, Offer
from .rules.evidence import Verdict
from .rules.row_names import numbers_rows
from .rules.totals import derived_columns
from .rules.written_once import filled_down, is_written_once
from .survey import Survey
from .table import Column

_NAMES_OF_CODES = frozenset({"group", "groups", "category", "class", "label"})
_NAMES_OF_COUNTERS = frozenset({"id", "index", "row", "no", "subject"})
_MOST_COMPARED = 10


def groups_among(
    numbers: list[Column], survey: Survey, notes: list[str], doubts: Sequence[Offer] = ()
) -> list[Column]:
    """Leave out what is surely no group, and ask about the rest, or about `doubts`."""
    derived, verdict = derived_columns(numbers)
    if verdict is Verdict.SURELY:
        notes += left_out(derived, "follows from the others")
        numbers, derived = [c for c in numbers if c not in derived], []
    reasons = dict.fromkeys(derived, "may follow from the others")
    codes = []
    for column in numbers if len(numbers) <= _MOST_COMPARED else [*numbers[:3], *numbers[-2:]]:
        others = [other for other in numbers if other is not column][:_MOST_COMPARED]
        if _holds_codes(column, others):
            codes.append(column)
            reasons[column] = "may hold codes for the groups"
        elif numbers_rows(column, others) or folded(str(column.name)) in _NAMES_OF_COUNTERS:
            reasons[column] = "may only number the rows"
    if any(column.named for column in numbers):
        reasons.update((column, "has no name") for column in numbers if not column.named)
    if not reasons and not doubts:
        return numbers
    rest = [column for column in numbers if column not in reasons]
    why = [
        f"Column {quoted(column.name)} {reason}." for column, reason in list(reasons.items())[:5]
    ]
    offers = [
        *survey.long_offers(codes, rest or numbers),
        *doubts,
        *survey.wide_offers(rest),
        AS_IS,
    ]
    why = why or ["The groups may be the rows."]
    if doubts and survey.request.by_flags and all(map(_may_count, numbers)):
        why.append("If the numbers count outcomes, give --counts.")
    raise survey.question(" ".join(["Which columns should be compared?", *why]), offers)


def without_derived(columns: list[Column], survey: Survey, notes: list[str]) -> list[Column]:
    """Where each row is a group, leave out a mean or a total at its end."""
    derived, verdict = ([], Verdict.NO) if survey.request.as_is else derived_columns(columns)
    rest = [column for column in columns if column not in derived]
    if verdict is Verdict.PERHAPS:
        offer = Offer({"rows": True, "columns": list(map(survey.handle, rest))}, "without it")
        problem = (
            f"Column {quoted(derived[0].name)} may follow from the others. Does it hold values?"
        )
        raise survey.question(problem, [offer, AS_IS])
    notes += left_out(derived, "follows from the others")
    return rest


def left_out(columns: Sequence[Column], reason: str) -> list[str]:
    return [f"Left out column {quoted(column.name)}, which {reason}." for column in columns]


def _holds_codes(column: Column, others: Sequence[Column]) -> bool:
    if folded(str(column.name)) in _NAMES_OF_CODES:
        return True
    rest = [other.present for other in others]
    if column.numbers[1:2] == [None] and is_written_once(column.numbers):
        return are_codes(filled_down(column.numbers), rest)
    nearly_whole = 5 * len(column.present) > 4 * max(map(len, rest), default=0)
    return nearly_whole and are_codes(column.present, rest)


def _may_count(column: Column) -> bool:
    return all(number >= 0 and not number % 1 for number in column.present)
