"""Last rows that hold the sum, mean, median, sd or count of those above."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from itertools import groupby, islice
from typing import Any, NamedTuple

from .evidence import (
    CENTERS,
    OTHERS,
    SPREADS,
    TOTALS,
    Verdict,
    is_rounded,
    statistics_of,
    step_of,
    verdict_on,
    words_in,
)

MOST_SUMMARY_ROWS = 8
_NOTABLE = 2e-4
_LEADING = ("sum", "mean", "median", "count")  # with which a block of summaries starts
_SAMPLE, _MOST_RUNS = 200, 1001


class Sign(NamedTuple):
    """What sets one of the last rows apart, besides its values."""

    label: str = ""
    odd_label: bool = False  # it breaks the pattern of the labels above
    after_blank: bool = False


class _Above:
    """One column's values above the last rows, in order."""

    def __init__(self, ordered: list[float]) -> None:
        self._values, self._statistics = ordered, statistics_of(ordered)
        self._step = step_of(ordered[:: len(ordered) // _SAMPLE + 1])

    def matches(self, value: float) -> set[str]:
        step = min(self._step, step_of([value]))
        return {name for name, exact in self._statistics.items() if is_rounded(value, exact, step)}

    def chance_of(self, value: float, sd: float) -> float:
        """Return how likely one more value of the column is to be this one."""
        values = self._values
        seen = (bisect_right(values, value) - bisect_left(values, value)) / len(values)
        beyond = max(values[0] - value, value - values[-1], 0) / max(sd, self._step)
        near = 2 * min(self._step, step_of([value])) / max(values[-1] - values[0], 4 * self._step)
        return max(seen, near / (1 + min(beyond, 1e9) ** 2) ** 2)  # tails as heavy as those of t(3)


def summary_rows(columns: Sequence[Sequence[float]], signs: Sequence[Sign]) -> tuple[int, Verdict]:
    """Return how many last rows are summaries. NaN is a gap, and `signs` are of the last rows.

    Rows without any number, such as a footnote, may follow the summaries.
    """
    doubtful = 0
    for count in range(min(len(signs), len(columns[0]) - 2), 0, -1):
        if any(column[-count] == column[-count] for column in columns):
            verdict = _judged(columns, count, signs[-count])
            if verdict is Verdict.SURELY and not doubtful:
                return count, verdict
            doubtful = doubtful or (count if verdict else 0)
    return doubtful, Verdict.PERHAPS if doubtful else Verdict.NO


def _judged(columns: Sequence[Sequence[float]], count: int, sign: Sign) -> Verdict:
    """The first of the rows must stand out by itself. The later ones can only make that sure."""
    weight = (1e-2 if sign.odd_label else 1) * (1e-4 if sign.after_blank else 1)
    words = words_in(sign.label)
    first, *later = _chances(columns, count, any_statistic=bool(words & (SPREADS | OTHERS)))
    if words & (TOTALS | CENTERS | SPREADS):
        return Verdict.SURELY if math.isfinite(first + sum(later)) else Verdict.PERHAPS
    if weight == 1 and len(columns[0]) - count < 3:
        return Verdict.NO
    first *= weight
    whole = first * math.prod(later)
    verdict = verdict_on(whole, _NOTABLE / 10 ** (count - 1))
    if first < 1e-3:
        return verdict or (Verdict.PERHAPS if first < 5e-5 else Verdict.NO)
    return min(verdict, Verdict.PERHAPS) if first < 0.2 else Verdict.NO


def _chances(columns: Sequence[Sequence[float]], count: int, any_statistic: bool) -> list[float]:
    """Return the chance of each last row's values, or inf unless a new statistic gives them."""
    some = (x for column in columns for x in column[: -count : len(column) // _SAMPLE + 1])
    pooled = sorted(filter(math.isfinite, some))
    sd = statistics_of(pooled)["sd"] if len(pooled) > 1 else 0.0
    chances = [1.0] * count
    fitting = [set(statistics_of([0, 1])) for _ in chances]
    if not any_statistic:
        fitting[0] = set(_LEADING)
    for column in columns:
        tail = [(i, value) for i, value in enumerate(column[-count:]) if value == value]
        ordered = sorted(filter(math.isfinite, column[:-count])) if tail and fitting[0] else []
        above = _Above(ordered) if len(ordered) > 1 else None
        for i, value in tail:
            if above and math.isfinite(value):
                fitting[i] &= above.matches(value)
                chances[i] *= above.chance_of(value, sd)
            else:
                fitting[i] = set()
    if fitting[0] == {"count"}:  # sorted ratings can end in their own number
        chances[0] = max(chances[0], _NOTABLE)
    return [
        chance if names and not (len(names) == 1 and names in fitting[:i]) else math.inf
        for i, (chance, names) in enumerate(zip(chances, fitting))
    ]


def subtotal_labels(labels: Sequence[Any], value: Callable[[int], float]) -> list[Any]:
    """Return the labels of the single rows that follow each group with its sum, mean or median."""
    runs = [(label, sum(1 for _ in run)) for label, run in islice(groupby(labels), _MOST_RUNS)]
    groups, singles, start = runs[::2], runs[1::2], 0
    found = [label for label, _ in singles + groups[len(singles) :]]  # with any grand total
    alternating = all(size == 1 for _, size in singles[:-1] + groups[len(singles) :])
    if (
        len(singles) < 2
        or not alternating
        or set(found) & {own for own, _ in groups[: len(singles)]}
    ):
        return []
    for _, size in groups[: len(singles)]:
        if not _sums_up(value(start + size), list(map(value, range(start, start + size)))):
            return []
        start += size + 1
    return list(dict.fromkeys(found))


def _sums_up(shown: float, values: Sequence[float]) -> bool:
    above = sorted(filter(math.isfinite, values))
    if len(above) < 2 or not math.isfinite(shown):
        return False
    return bool(_Above(above).matches(shown) & {"sum", "mean", "median"})
