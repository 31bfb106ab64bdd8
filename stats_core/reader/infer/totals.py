"""Rows, columns and tables that hold summaries, and numbers that mark a missing value."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import chain, groupby, islice
from operator import sub
from typing import Any, NamedTuple

from ...data.validation.numbers import comparable, to_float
from ..table import Column
from .evidence import (
    CENTERS,
    OTHERS,
    SPREADS,
    TOTALS,
    Certainty,
    certainty_of,
    is_rounded,
    statistics_of,
    step_of,
    words_in,
)

MOST_SUMMARY_ROWS = 8
_NOTABLE_ROW = 2e-4
_LEADING = ("sum", "mean", "median", "count")  # with which a block of summaries starts
_SAMPLE, _MOST_RUNS = 200, 1001

_ROWS_JUDGED, _MOST_AT_THE_END, _MOST_TRIED_ANYWHERE = 100, 4, 12
_NOTABLE_COLUMN = 0.02

_MOST_GROUPS_BY_VALUES = 12

_FEW_ROWS, _NOTABLE_IN_FEW_ROWS = 4, 0.1
_MOST_ROWS_ABOVE_MEANS, _NOTABLE_MEANS = 30, 0.1


class Sign(NamedTuple):
    """What sets one of the last rows apart, besides its values."""

    label: str = ""
    odd_label: bool = False  # it breaks the pattern of the labels above
    after_blank: bool = False


class _Above:
    """One column's values above the last rows, in order."""

    def __init__(self, ordered: list[float]) -> None:
        self._values = ordered
        self._statistics = statistics_of(ordered)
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


def summary_rows(
    columns: Sequence[Sequence[float]], signs: Sequence[Sign]
) -> tuple[int, Certainty]:
    """Return how many last rows are summaries. NaN is missing, and `signs` are of the last rows.

    Rows without any number, such as a footnote, may follow the summaries.
    """
    suspected = 0
    for count in range(min(len(signs), len(columns[0]) - 2), 0, -1):
        if any(column[-count] == column[-count] for column in columns):
            certainty = _judged(columns, count, signs[-count])
            if certainty is Certainty.SURELY and not suspected:
                return count, certainty
            suspected = suspected or (count if certainty else 0)
    return suspected, Certainty.PERHAPS if suspected else Certainty.NO


def _judged(columns: Sequence[Sequence[float]], count: int, sign: Sign) -> Certainty:
    """The first of the rows must stand out by itself. The later ones can only make that sure."""
    weight = (1e-2 if sign.odd_label else 1) * (1e-4 if sign.after_blank else 1)
    words = words_in(sign.label)
    first, *later = _chances(columns, count, any_statistic=bool(words & (SPREADS | OTHERS)))
    if words & (TOTALS | CENTERS | SPREADS):
        return Certainty.SURELY if math.isfinite(first + sum(later)) else Certainty.PERHAPS
    # Under a few rows, a mean lies among values that are far apart, and so never looks unlikely.
    is_short = count == 1 and len(columns[0]) - count <= _FEW_ROWS and len(columns) > 1
    if (
        is_short
        and _NOTABLE_ROW <= first * weight < _NOTABLE_IN_FEW_ROWS
        and _ends_in_means(columns)
    ):
        return Certainty.PERHAPS
    if weight == 1 and len(columns[0]) - count < 3 and not (is_short and _ends_in_means(columns)):
        return Certainty.NO
    first *= weight
    whole = first * math.prod(later)
    certainty = certainty_of(whole, _NOTABLE_ROW / 10 ** (count - 1))
    if first < 1e-3:
        return certainty or (Certainty.PERHAPS if first < 5e-5 else Certainty.NO)
    return min(certainty, Certainty.PERHAPS) if first < 0.2 else Certainty.NO


def may_end_in_means(columns: Sequence[Sequence[float]]) -> bool:
    """Tell a last row of means that chance gives too often for a question, but not often."""
    if len(columns) < 2 or len(columns[0]) > _MOST_ROWS_ABOVE_MEANS:
        return False
    is_telling = _ends_in_means(columns, least_telling=0)
    return is_telling and _chances(columns, 1, any_statistic=False)[0] < _NOTABLE_MEANS


def _ends_in_means(columns: Sequence[Sequence[float]], least_telling: float = 0.5) -> bool:
    """Tell a last row of means, of which more than that part are no value of their column."""
    telling = 0
    for *above, last in columns:
        values = sorted(filter(math.isfinite, above))
        if len(values) < 2 or not math.isfinite(last) or "mean" not in _Above(values).matches(last):
            return False
        telling += last not in values
    return telling > least_telling * len(columns)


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
        chances[0] = max(chances[0], _NOTABLE_ROW)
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
        or set(found) & {label for label, _ in groups[: len(singles)]}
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


def derived_columns(columns: Sequence[Column]) -> tuple[list[Column], Certainty]:
    """Return the columns that follow from the others, row by row, and how sure that is."""
    for start in range(max(2, len(columns) - _MOST_AT_THE_END), len(columns)):
        parts, (first, *more) = columns[:start], columns[start:]
        # A rounded mean of ratings is often one more rating, so it counts for less than a sum.
        centers = ("mean", "median") if _is_called_so(first) else ("mean",)
        chance = min(_chance(first, parts, ("sum",)), 50 * _chance(first, parts, centers))
        if math.inf in (chance, *(_chance(column, parts, None) for column in more)):
            continue
        if (
            certainty := Certainty.SURELY
            if _is_called_so(first)
            else certainty_of(chance, _NOTABLE_COLUMN)
        ):
            return [first, *more], certainty
    # Elsewhere, a sum may be data: the value after a change is the one before, plus that change.
    for column in columns if 2 < len(columns) <= _MOST_TRIED_ANYWHERE else ():
        parts = [other for other in columns if other is not column]
        if _chance(column, parts, ("sum",)) < _NOTABLE_COLUMN / 20 or _is_called_so(column):
            return [column], Certainty.PERHAPS
    return [], Certainty.NO


def _is_called_so(column: Column) -> bool:
    words = words_in(str(column.name))
    return bool(words) and words <= TOTALS | CENTERS


def _chance(column: Column, parts: Sequence[Column], names: Sequence[str] | None) -> float:
    """Return the chance that the column matches a statistic in every row, or inf if it does not."""
    shown, telling, fitting = [], [], None
    for value, *cells in zip(column.numbers[:_ROWS_JUDGED], *(part.numbers for part in parts)):
        row = sorted(cell for cell in cells if cell is not None)
        if value is not None and math.isfinite(value) and len(row) > 1:
            shown.append(value)
            if value not in row:  # 0 + x and the mean of x and x say nothing
                telling.append(value)
            exact = statistics_of(row)
            step = step_of([value, *filter(math.isfinite, row)])
            fitting = [n for n in fitting or names or exact if is_rounded(value, exact[n], step)]
            if not fitting:
                return math.inf
    if len(shown) < 2:
        return math.inf
    counts = Counter(shown)
    steps = (max(shown) - min(shown)) / step_of(shown) + 1
    return math.prod(max((counts[value] - 1) / (len(shown) - 1), 1 / steps) for value in telling)


def has_summaries_in_rows(names: Column, values: Sequence[Column]) -> bool:
    """Tell the output of describe(), or a mean, sd and n one under the other."""
    if len(set(names.texts)) < len(names.texts) or not values:
        return False
    columns = [column.present for column in values]
    described = all(len(column) == 8 and _is_described(*column) for column in columns)
    listed = all(len(column) == 3 for column in columns) and _are_mean_sd_n(list(zip(*columns)))
    return _are_statistics(names.texts) or (len(values) > 1 and (described or listed))


def has_summaries_in_columns(names: Column | None, values: Sequence[Column]) -> bool:
    """Tell a row for each group, with its mean, sd and n."""
    if names is not None and len(set(names.texts)) < len(names.texts):
        return False
    headers = [str(column.name) for column in values]
    if _are_statistics(headers) or _has_columns_of_errors(headers):
        return True
    few = names is not None and len(names.sample) <= _MOST_GROUPS_BY_VALUES
    rows = list(zip(*(column.present for column in values)))
    described = len(values) == 8 and bool(rows) and all(_is_described(*row) for row in rows)
    if len(values) in (4, 5) and len(rows) <= _MOST_GROUPS_BY_VALUES and are_anova_summaries(rows):
        return True
    return few and (described or _are_mean_sd_n([column.present for column in values]))


def are_anova_summaries(rows: Sequence[Sequence[float | None]]) -> bool:
    """Tell rows that end in count, sum, mean and variance, as a spreadsheet's ANOVA has them."""

    def fits(row: Sequence[float | None]) -> bool:
        figures = [x for x in row[-4:] if x is not None and math.isfinite(x)]
        if len(figures) < 4:
            return False
        count, total, mean, variance = figures
        is_mean = count > 1 and is_rounded(mean, total / count, step_of([mean]) + 1e-6 * abs(mean))
        return is_mean and count % 1 == 0 and variance >= 0

    return len(rows) > 1 and all(map(fits, rows)) and any(row[-3] for row in rows)


def _are_statistics(names: Sequence[str]) -> bool:
    words = list(map(words_in, names))
    known = [
        name_words
        for name, name_words in zip(names, words)
        if name_words & (CENTERS | SPREADS | OTHERS) or "%" in name
    ]
    has_center = any(name_words & CENTERS for name_words in known)
    has_more = any(name_words & (SPREADS | OTHERS) for name_words in known)
    return has_center and has_more and 4 * len(known) >= 3 * len(names)


def _has_columns_of_errors(names: Sequence[str]) -> bool:
    """Tell columns such as "VR" and "VR SE", or "VR mean" and "VR SD"."""
    words = list(map(words_in, names))
    measured = [each - CENTERS for each in words if not each & SPREADS]
    return any(each & SPREADS and each - SPREADS and each - SPREADS in measured for each in words)


def _is_described(count: float, mean: float, sd: float, *quartiles: float) -> bool:
    low, high = quartiles[0], quartiles[-1]
    in_order = list(quartiles) == sorted(quartiles) and low <= mean <= high
    return count > 1 and count % 1 == 0 and in_order and 0 < sd < high - low


def _are_mean_sd_n(series: Sequence[Sequence[float]]) -> bool:
    """Tell whole sizes, first or last, beside means and sds that are finer and far smaller."""
    if len(series) != 3:
        return False
    for sizes, means, sds in (series, (series[2], series[0], series[1])):
        counted = all(n > 2 and n % 1 == 0 for n in sizes)
        finer = 2 * sum(sd % 1 != 0 for sd in sds) > len(sds) and min(sds, default=0) > 0
        if counted and finer and 2 * max(sds) < max(map(abs, means), default=0):
            return True
    return False


_SIZES = [*("9" * digits for digits in range(2, 10)), "99.9", "999.9", "9999.9", "999.99"]
_SIZES += ["777", "7777", "888", "8888", "997", "998", "9998"]
_SENTINELS = list(map(Fraction, ["-1", "-9", *_SIZES, *(f"-{size}" for size in _SIZES)]))


@lru_cache(maxsize=16)
def _sentinels_times(scale: int) -> Mapping[Any, float]:
    marks: dict[Any, float] = {mark * scale: float(mark) for mark in _SENTINELS}
    if scale == 1:
        marks.update((float(mark), float(mark)) for mark in _SENTINELS)
    return marks


def sentinels_in(columns: Sequence[Sequence[Any]], scale: int) -> list[float]:
    """Return the usual missing-value codes that lie far out. Values are times `scale`."""
    marks = _sentinels_times(scale)
    found = {value for column in columns for value in filter(marks.__contains__, column)}
    others = (
        [v for v in chain(*columns) if v is not None and v == v and v not in found] if found else []
    )
    if len(others) < 3:
        return []
    low, high = (to_float(comparable(end), scale) for end in (min(others), max(others)))
    codes = {marks[value] for value in found if _is_far(marks[value], low, high)}
    for value in found:
        is_repeated = sum(column.count(value) for column in columns) > 1
        if -10 < marks[value] < 0 < low and is_repeated and _is_set_off(value, others):
            codes.add(marks[value])
    return sorted(codes)


def _is_set_off(mark: Any, others: Sequence[Any]) -> bool:
    """Tell a gap under the lowest value that is wide beside their spread and their steps."""
    ordered = sorted(map(comparable, others))
    gap = ordered[0] - comparable(mark)
    least_step = min(filter(None, map(sub, ordered[1:], ordered)), default=0)
    return bool(2 * gap > ordered[len(ordered) // 2] - ordered[0] and gap > 2 * least_step)


def _is_far(mark: float, low: float, high: float) -> bool:
    if -10 < mark < 0:  # plausible as data, unless nothing else comes near 0
        return low > max(8 * (high - low), 5)
    return (mark < 0 <= low) or max(low - mark, mark - high) > max(3 * (high - low), abs(mark) / 2)
