"""Columns that number the rows, name them, or give a label only once."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import accumulate, chain
from operator import sub
from typing import Any

from ...data.validation.input_warnings import is_sorted
from ..table import SAMPLE_ROWS, Column
from .evidence import CENTERS, SPREADS, TIMES, TOTALS, Certainty, words_in

_SERIAL = re.compile(r"(\D*)\d+(\D*)")
_QUANTITY = re.compile(r"[<>~≤≥$€£(]? ?[-−]?\d[\d.,]* ?\D{0,6}")
_MOST_SUMMARY_ROWS = _FEWEST_COUNTED = 8
_COUNTERS = words_in("id index row seq request run rep repeat repetition replicate iteration")


def is_index(column: Column, columns: Sequence[Column]) -> bool:
    """Tell row numbers in a first column: as pandas and R write them, or above the word "mean"."""
    unnamed = column is columns[0] and not column.named and all(c.named for c in columns[1:])
    names_summary = column is columns[0] and bool(
        words_in(column.texts[-1]) & (TOTALS | CENTERS | SPREADS)
    )
    if not (column.is_index or unnamed or names_summary) or len(columns) < 3:
        return False
    numbers = _above_summaries(column)
    if not numbers or any(number % 1 for number in numbers):
        return False
    # Tables that were joined count up from the start more than once.
    return len(set(numbers)) == len(numbers) or 2 * _steps(numbers).count(1) >= len(numbers)


def counts_from_start(column: Column) -> bool:
    numbers = _above_summaries(column)
    return len(numbers) > 2 and numbers[0] in (0, 1) and set(_steps(numbers)) == {1}


def is_counter(column: Column) -> bool:
    """Tell whole numbers that only count or name the rows or runs, in any order."""
    numbers = column.present
    counts = Counter(numbers)
    if len(counts) < 3 or column.has_fractions:
        return False
    is_consecutive = max(counts) - min(counts) < 1.25 * len(counts)  # but for a few lost runs
    if words_in(str(column.name)) & _COUNTERS:
        is_even = max(counts.values()) - min(counts.values()) <= 1
        return is_even or (is_consecutive and min(counts) in (0, 1))
    # A count may start again, as for each benchmark.
    is_in_order = all(step == 1 or step < 0 for step in _steps(numbers))
    is_serial = len(counts) == len(numbers) or is_in_order
    return is_consecutive and is_serial and len(counts) >= _FEWEST_COUNTED


def numbers_rows(column: Column, others: Sequence[Column]) -> Certainty:
    """Judge a column of numbers by itself and beside the others, which may all have been sorted."""
    numbers = _above_summaries(column)
    first = all(column.position < c.position for c in others)
    n = len(numbers)
    rest = [other.present for other in others]
    if n < 3 or len(set(numbers)) < n or not rest or all(map(_is_evenly_spaced, rest)):
        return Certainty.NO
    in_order = all(map(is_sorted, rest))
    if set(_steps(numbers)) == {1}:
        if n >= (20 if in_order else 8):
            return Certainty.SURELY
        if in_order and n < 8 and all(v % 1 == 0 and v <= 2 * numbers[-1] for v in chain(*rest)):
            return Certainty.NO  # sorted ratings or small counts
        if counts_from_start(column):
            return Certainty.PERHAPS if first or n > 4 else Certainty.NO
        return (
            Certainty.PERHAPS if n > (3 if first else 5) + (2 if in_order else 0) else Certainty.NO
        )
    return (
        Certainty.PERHAPS if first and _are_identifiers(numbers, rest, in_order) else Certainty.NO
    )


def _are_identifiers(numbers: list[float], rest: Sequence[list[float]], in_order: bool) -> bool:
    """Tell subject numbers with gaps or in any order, or times, from measurements."""
    n = len(numbers)
    values = [value for other in rest for value in other]
    whole = not any(number % 1 for number in numbers)
    finer = 2 * sum(value % 1 != 0 for value in values) > len(values)
    apart = min(numbers) > 20 * max(map(abs, values), default=0)
    rising = min(_steps(numbers)) > 0 and not in_order
    shuffled = set(_steps(sorted(numbers))) == {1}
    return (whole and (finer or apart or (shuffled and n > 7))) or (rising and n > 5)


def numbers_blocks(column: Column, labels: Column) -> bool:
    """Tell a number of the block or run: every group goes through the same whole numbers."""
    by_label: dict[str, set[float | None]] = defaultdict(set)
    for label, number in zip(labels.texts, column.numbers):
        by_label[label].add(number)
    numbers = sorted(set(column.present))
    if len(numbers) < 2 or set(_steps(numbers)) != {1}:
        return False
    per_cell = Counter(zip(labels.texts, column.numbers)).values()
    is_even = max(per_cell) == 1 or (len(numbers) > 2 and max(per_cell) == min(per_cell))
    return is_even and all(len(seen) >= 0.75 * len(numbers) for seen in by_label.values())


def names_rows(column: Column) -> bool:
    """Tell whether a column of text has another word in every row, and those are no quantities."""
    names = _without_end(column.texts)
    quantities = column.position > 0 and 2 * sum(bool(_QUANTITY.fullmatch(n)) for n in names) > len(
        names
    )
    return len(names) > 1 and len(set(names)) == len(names) and all(names) and not quantities


def are_serial(names: Sequence[str]) -> bool:
    """Tell whether the names differ only by a number, as rep1, rep2 and rep3 do."""
    matches = [_SERIAL.fullmatch(name) for name in names]
    return (
        len(names) > 1
        and len({match and match.groups() for match in matches}) == 1
        and all(matches)
    )


def rows_may_be_groups(names: Column, values: Sequence[Column]) -> bool:
    """Tell whether a table with named rows and columns could as well be read across."""
    if all(words_in(str(column.name)) & TIMES for column in values):
        return False
    rows = _without_end(names.texts)
    columns = len(values)
    serial_rows = are_serial(rows[: max(2, len(rows) - _MOST_SUMMARY_ROWS)])
    if are_serial([str(column.name) for column in values if column.named]) or not values[0].named:
        return len(rows) <= (columns if serial_rows else 30)
    if serial_rows or names.is_index:
        return False
    return len(rows) <= (max(7, 2 * columns) if names.named else columns)


def _above_summaries(column: Column) -> list[float]:
    """Return the numbers, if they are followed by at most a few words or blanks."""
    numbers = column.present
    whole_run = None not in column.numbers[: len(numbers)]
    return numbers if whole_run and len(column.sample) - len(numbers) <= _MOST_SUMMARY_ROWS else []


def _without_end(texts: list[str]) -> list[str]:
    """Leave out the blanks at the end, where a row of totals may have no name."""
    end = len(texts)
    while end > max(len(texts) - _MOST_SUMMARY_ROWS, 2) and not texts[end - 1]:
        end -= 1
    return texts[:end]


def _steps(numbers: Sequence[float]) -> list[float]:
    return list(map(sub, numbers[1:], numbers))


def _is_evenly_spaced(numbers: Sequence[float]) -> bool:
    return len(set(_steps(numbers))) == 1 and numbers[0] != numbers[1]


def is_written_once(labels: Sequence[Any]) -> bool:
    """None is a blank. A blank among labels that are otherwise repeated is only a missing label."""
    if len(labels) < 2 or labels[0] is None or None not in labels:
        return False
    written = [label for label in labels if label is not None]
    if len(set(written)) < 2 or any(a is not None and a == b for a, b in zip(labels, labels[1:])):
        return False
    if labels[1] is not None and labels[2:3] != [None]:  # a column that only ends early
        return False
    most_written = 2 / 3 if len(set(written)) == len(written) else 1 / 2
    return len(written) <= most_written * len(labels)


def has_equal_blocks(texts: Sequence[str]) -> bool:
    """Tell entries that come at even intervals. The sample may cut the last block short."""
    starts = [row for row, text in enumerate(texts) if text]
    *sizes, last = _steps([*starts, len(texts)])
    is_cut = len(texts) >= SAMPLE_ROWS and last < sizes[0]
    return len({*sizes, sizes[0] if is_cut else last}) == 1


def filled_down(labels: Sequence[Any]) -> list[Any]:
    return list(accumulate(labels, lambda above, label: above if label is None else label))
