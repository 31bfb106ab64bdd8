"""The role that an unused column may have: a unit, a block, a second factor, or the events."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ...data.validation.numbers import comparable, to_float
from ...reader.cells import key_of, rough_number
from ...reader.infer.evidence import words_in
from ...reader.infer.index_columns import are_serial
from ...reader.table import Column
from .dependence import NOTHING, Explained, Residuals, ranks_within_groups
from .planned import FEWEST_UNITS, is_planned, names_clusters

# The chance that a table gets a warning by chance: of its nested columns, and of its crossed ones.
_ALPHA_OF_NESTED, _ALPHA_OF_CROSSED = 0.012, 0.005
_MOST_STRAY = 0.2  # of the rows that would lie outside their label's main group by chance
# One label of many, on a scale of its own, moves few ranks. It needs several rows of values.
_ALPHA_OF_VALUES, _CORRELATION_OF_VALUES, _FEWEST_ROWS_OF_VALUES = 1e-6, 0.6, 4

_DEATHS = words_in("event status dead death died deceased relapse relapsed failed churned")
_DURATIONS = words_in("time days weeks months years survival lifespan duration futime tenure")
_FEWEST_TIMES, _CHANCE_OF_GATHERING = 10, 1e-3


class Finding(NamedTuple):
    """The roles that could take a column in, the likeliest first."""

    column: Column
    is_nested: bool
    roles: list[str]


def findings(
    groups: Sequence[Any],
    values: Sequence[Any],
    weights: Sequence[int],
    columns: Mapping[Column, list[str]],
) -> Iterator[Finding]:
    """Find the columns whose labels make rows alike. Each row of counts comes with a weight."""
    ranks = Residuals(groups, ranks_within_groups(groups, values), weights)
    floats = [to_float(comparable(value)) for value in values]
    unranked = Residuals(groups, floats, weights) if max(map(abs, floats)) < 1e100 else ranks
    cells = {column: ranks.cells(labels) for column, labels in columns.items()}
    nested = [column for column in columns if _is_nested(cells[column])]
    for column, labels in columns.items():
        sizes, is_nested = Counter(labels), column in nested
        alpha = (
            _ALPHA_OF_NESTED / len(nested)
            if is_nested
            else _ALPHA_OF_CROSSED / (len(columns) - len(nested))
        )
        planned = is_planned(column, [None] * len(labels) if is_nested else groups, labels)
        trend = NOTHING if planned else _trend(ranks, labels)
        explained = ranks.by_labels(labels)
        is_measured = 2 * trend.ss > explained.ss
        if is_measured or not (planned or is_nested or len(sizes) >= FEWEST_UNITS):
            continue
        is_alike = ranks.likeness(labels, trend).matters(alpha if is_nested else 0.8 * alpha)
        if planned and not is_alike and min(sizes.values()) >= _FEWEST_ROWS_OF_VALUES:
            pvalue, correlation, _ = unranked.likeness(labels)
            is_alike = pvalue <= _ALPHA_OF_VALUES and correlation >= _CORRELATION_OF_VALUES
        if is_nested and is_alike:
            yield Finding(column, is_nested, ["average_by", "cluster"])
        elif is_alike or ranks.likeness(list(zip(groups, labels)), explained).matters(0.2 * alpha):
            are_units = bool(weights) or names_clusters(column)
            roles = _crossed_roles(cells[column], is_additive=is_alike, are_units=are_units)
            yield Finding(column, is_nested, roles if planned else ["cluster"])


def _is_nested(cells: Counter[Any]) -> bool:
    """Tell labels that each lie in one group, but for a few mistyped ones."""
    in_main_group, sizes = Counter[Any](), Counter[Any]()
    for (group, label), n in cells.items():
        in_main_group[label] = max(in_main_group[label], n)
        sizes[group] += n
    n = sum(sizes.values())
    return n - sum(in_main_group.values()) <= _MOST_STRAY * (n - max(sizes.values()))


def _trend(ranks: Residuals, labels: Sequence[str]) -> Explained:
    """Numbers that rise or fall with the outcome are another measurement, and name no units."""
    numbers = {label: rough_number(label, "," if "," in label else ".") for label in set(labels)}
    if 2 * list(numbers.values()).count(None) > len(numbers):
        return NOTHING
    return ranks.by_trend([numbers[label] or 0.0 for label in labels])


def _crossed_roles(cells: Counter[Any], *, is_additive: bool, are_units: bool) -> list[str]:
    groups, labels = (list(dict.fromkeys(side)) for side in zip(*cells))
    roles = ["blocks"] if is_additive else []
    if len(cells) == len(groups) * len(labels) and max(cells.values()) > 1:
        roles.append("factors")
    if 2 * sum(n > 1 for n in cells.values()) > len(cells):
        roles.append("by")
        if len(labels) > 2 and are_serial(labels):  # dishes 1, 2, 3 may start anew in each group
            roles.append("average_by")
    if len(labels) >= FEWEST_UNITS and (are_units or not roles):
        roles.insert(0, "cluster")
    return roles or ["average_by"]


def codes_of_events(
    column: Column, outcome: Column, entries: Sequence[str], times: Sequence[Any]
) -> list[str]:
    """If a column of two values seems to mark censored times, return what may mark the event."""
    codes = sorted(set(filter(None, entries)), key=lambda code: str(key_of(code)))
    if len(codes) != 2 or min(times) < 0:
        return []
    latest = max(times)
    at_the_end = [entry for entry, time in zip(entries, times) if time == latest]
    counts = Counter(times)
    gathers = (
        len(counts) >= _FEWEST_TIMES
        and len(at_the_end) == max(counts.values())
        and len(set(at_the_end)) == 1
        and (entries.count(at_the_end[0]) / len(entries)) ** len(at_the_end) < _CHANCE_OF_GATHERING
    )
    if gathers:
        return [code for code in codes if code != at_the_end[0]]
    is_a_duration = bool(words_in(str(outcome.name)) & _DURATIONS)
    if "cens" in str(column.name).lower():
        return codes
    return codes[::-1] if is_a_duration and words_in(str(column.name)) & _DEATHS else []
