"""Notes on input that has a valid reading, but was probably meant another way."""

from __future__ import annotations

import math
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from itertools import groupby
from operator import sub
from typing import Any

from ...errors import quoted
from .foreign import frame_columns, has, stored_index, unit_of
from .numbers import comparable, is_missing

INDEXES_DIFFER = (
    "The two series have different indexes, and were paired by position. To pair them by index, "
    "give values.reindex(labels.index)."
)
_MOST_ROWS_JUDGED = 2000
_NUMBERED = re.compile(r"(\D*?)((?:^-)?\d+(?:[.,]\d+)?(?:e-?\d+)?)(\D*)", re.ASCII)

Numbers = Sequence[float]

_HARDLY = 1 / 250
_PLAIN_LABELS = ({str}, {int})


def label_notes(labels: tuple[Any, ...]) -> list[str]:
    if {*map(type, labels)} in _PLAIN_LABELS:
        return []
    by_text = defaultdict(list)
    for label in labels:
        by_text[str(label)].append(label)
    alike = [
        f"The labels {' and '.join(map(quoted, same))} print alike, but are separate groups. If "
        "they are one, give Groups.from_columns(map(str, labels), values)."
        for same in by_text.values()
        if len(same) > 1
    ]
    return alike + [
        f"The label {quoted(label)} was kept as a group. If it marks missing labels, leave that "
        "group out, as Groups.from_columns does."
        for label in labels
        if is_missing(label)
    ]


def natural_order(labels: Sequence[Any], declared: Sequence[Any] = ()) -> list[Any] | None:
    """Sort labels that have an order: a declared one, numbers, dates, or the likes of "10 mg"."""
    if declared and set(labels) <= set(declared):
        return sorted(labels, key=declared.index)
    if None not in map(comparable, labels):
        return sorted(labels, key=comparable)
    if all(isinstance(label, type(labels[0])) and has(label, "toordinal") for label in labels):
        return sorted(labels, key=str)
    parts = [_NUMBERED.fullmatch(label) if isinstance(label, str) else None for label in labels]
    numbers = {part.string: float(part[2].replace(",", ".")) for part in parts if part}
    affixes = {(part[1], part[3]) for part in parts if part and numbers[part.string]}
    if len(numbers) == len(labels) and len(affixes) == 1:
        return sorted(labels, key=numbers.__getitem__)
    return None


def visits_in_order(labels: Sequence[Any]) -> list[Any]:
    """Sort visits for print, since a missed one upsets the order in which they were met."""
    ordered = natural_order(labels)
    return list(labels) if ordered is None or ordered[::-1] == list(labels) else ordered


def trend_order_notes(labels: Sequence[Any], declared: Sequence[Any]) -> tuple[str, ...]:
    ordered = natural_order(labels, declared)
    if ordered is None or list(labels) in (ordered, ordered[::-1]):
        return ()
    return (
        (
            f"The trend follows the order in which the groups came, {quoted(list(labels))}, which "
            f"is not the order of their labels. For that, give categories={quoted(ordered)} to "
            "Groups.from_columns or read_groups."
        ),
    )


def unit_notes(samples: Iterable[Any]) -> list[str]:
    units = [unit for unit in dict.fromkeys(map(unit_of, samples)) if unit is not None]
    if len(units) < 2:
        return []
    return [
        (
            f"The samples are in different units, {' and '.join(map(quoted, units))}, but only "
            "their numbers were compared. Convert them first, as with "
            f"sample.to({quoted(units[0])})."
        )
    ]


def index_notes(groups: Any, labels: Sequence[Any]) -> list[str]:
    """Name a pandas index that was left out, or that a round trip through CSV made a column."""
    if type(groups) is list or (type(groups) is dict and len(groups) == len(labels)):
        return []
    notes = [
        f"Left out column {quoted(name)}, which is the index of a pandas frame."
        for name, _ in stored_index(groups)
    ]
    if frame_columns(groups) and str(labels[0]) in ("Unnamed: 0", "index", "level_0"):
        notes.append(
            f"Column {quoted(labels[0])} was read as data. If it only numbers the rows, drop it."
        )
    return notes


def layout_notes(groups: Any, labels: Sequence[Any], samples: Sequence[Numbers]) -> list[str]:
    """Notice a long table or a table's rows, where each sample was taken for a group."""
    if type(labels[0]) is int and _are_rows(groups, samples):
        if len(samples[0]) == 2 and _code_column(list(zip(*samples))) is not None:
            return [
                (
                    "Each row of two was read as a group. If the rows hold a label and a value, "
                    "give Groups.from_columns(*zip(*rows)), with the labels first."
                )
            ]
        if _are_many_short_rows(groups, len(samples), len(samples[0])):
            return [
                (
                    f"Each of the {len(samples)} rows was read as a group of {len(samples[0])}. If "
                    "the columns are the groups, give the frame itself, array.T or zip(*rows)."
                )
            ]
    elif frame_columns(groups) and (codes := _code_column(samples)) is not None:
        name, values = quoted(labels[codes]), quoted(labels[-1 if codes < len(labels) - 1 else -2])
        return [
            (
                f"Each column was read as a group, but {name} looks like codes for groups. If it "
                f"is, give read_groups(frame, group={name}, value={values})."
            )
        ]
    return []


def counter_notes(frame: Any, labels: Sequence[Any], samples: Sequence[Numbers]) -> list[str]:
    """Notice a frame's first column of subject numbers, which was taken for a condition."""
    first = samples[0]
    if not frame_columns(frame) or len(first) < 4:
        return []
    rises_evenly = first[0] < first[1] and len(set(map(sub, first[1:], first))) == 1
    if not rises_evenly:
        return []
    name = quoted(labels[0])
    advice = f"If it numbers the subjects, give read_matched(frame, subject={name})."
    return [f"Column {name} rises evenly, but was read as a condition. {advice}"]


def _are_rows(groups: Any, samples: Collection[Numbers]) -> bool:
    if len(samples) < 4 or hasattr(type(groups), "items") or frame_columns(groups):
        return False
    return len(set(map(len, samples))) == 1


def _are_many_short_rows(groups: Any, rows: int, width: int) -> bool:
    if getattr(groups, "ndim", 1) == 2:
        return rows > max(width, 4)
    return rows >= max(30, 10 * width)  # lists are written by hand, a group at a time


def _code_column(columns: Sequence[Numbers]) -> int | None:
    numbers = [column[:: len(column) // _MOST_ROWS_JUDGED + 1] for column in columns]
    candidates = range(len(columns)) if len(columns) <= 10 else ()
    return next(
        (i for i in candidates if are_codes(numbers[i], numbers[:i] + numbers[i + 1 :])), None
    )


# Telling a column of codes for groups, such as 1, 1, 2, 2, from a column of values.
#
# Ratings and small counts repeat too. So codes must also differ in kind from the other columns, or
# stand in an order that chance would hardly give.


def are_codes(column: Numbers, others: Sequence[Numbers]) -> bool:
    counts = Counter(column)
    repeats = min(counts.values(), default=0) > 1 or len(column) >= 5 * len(counts)
    if len(counts) < 2 or not repeats:
        return False
    if not (others := [other for other in others if len(set(other)) > 1]):
        return False
    if any(_is_another_kind(other, counts) for other in others):
        return True
    if not _is_in_blocks_or_turns(column, len(counts)):
        return False
    if all(map(is_sorted, others)):  # every column was sorted by itself
        return len(column) > 4 and _counts_from_one(counts, others, 2 * len(counts))
    return _chance_of_order(counts) < _HARDLY or _counts_from_one(counts, others, len(counts) + 1)


def _is_another_kind(values: Numbers, codes: Counter[float]) -> bool:
    """Tell whether the values are far more varied than the codes, and finer or far away."""
    if len(set(values)) < 2 * len(codes):
        return False
    finer = all(map(_is_whole, codes)) and 2 * sum(map(_is_whole, values)) < len(values)
    apart = min(map(abs, values)) > 3 * max(map(abs, codes))
    return finer or apart or len(set(values)) >= 8 * len(codes)


def _is_whole(value: float) -> bool:
    return value % 1 == 0


def _is_in_blocks_or_turns(column: Numbers, k: int) -> bool:
    return sum(1 for _ in groupby(column)) == k or list(column[k:]) == list(column[:-k])


def is_sorted(values: Numbers) -> bool:
    return list(values) in (sorted(values), sorted(values, reverse=True))


def _chance_of_order(counts: Counter[float]) -> float:
    """Return the proportion of all orders of these codes that are in blocks."""
    ways = math.lgamma(sum(counts.values()) + 1) - sum(math.lgamma(n + 1) for n in counts.values())
    return math.exp(math.lgamma(len(counts) + 1) - ways)


def _counts_from_one(counts: Counter[float], others: Sequence[Numbers], variety: int) -> bool:
    """Tell whether the codes are 1, 2, … in equal numbers, beside a column of that variety."""
    counting = list(counts) == list(range(1, len(counts) + 1)) and len(set(counts.values())) == 1
    return counting and any(len(set(other)) >= variety for other in others)
