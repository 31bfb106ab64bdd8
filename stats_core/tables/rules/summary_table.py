"""Tables that hold summaries of the groups, and no values."""

from __future__ import annotations

from collections.abc import Sequence

from ..table import Column
from .evidence import CENTERS, OTHERS, SPREADS, words_in

_MOST_GROUPS_BY_VALUES = 12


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
    if _are_statistics([str(column.name) for column in values]):
        return True
    few = names is not None and len(names.sample) <= _MOST_GROUPS_BY_VALUES
    rows = list(zip(*(column.present for column in values)))
    described = len(values) == 8 and bool(rows) and all(_is_described(*row) for row in rows)
    return few and (described or _are_mean_sd_n([column.present for column in values]))


def _are_statistics(names: Sequence[str]) -> bool:
    words = list(map(words_in, names))
    known = [
        own for name, own in zip(names, words) if own & (CENTERS | SPREADS | OTHERS) or "%" in name
    ]
    has_center = any(own & CENTERS for own in known)
    has_more = any(own & (SPREADS | OTHERS) for own in known)
    return has_center and has_more and 4 * len(known) >= 3 * len(names)


def _is_described(count: float, mean: float, sd: float, *quartiles: float) -> bool:
    low, high = quartiles[0], quartiles[-1]
    in_order = list(quartiles) == sorted(quartiles) and low <= mean <= high
    return count > 1 and count % 1 == 0 and in_order and 0 < sd < high - low


def _are_mean_sd_n(series: Sequence[Sequence[float]]) -> bool:
    """Tell whole sizes, first or last, beside means and spreads that are finer and far smaller."""
    if len(series) != 3:
        return False
    for sizes, means, sds in (series, (series[2], series[0], series[1])):
        counted = all(n > 2 and n % 1 == 0 for n in sizes)
        finer = 2 * sum(sd % 1 != 0 for sd in sds) > len(sds) and min(sds, default=0) > 0
        if counted and finer and 2 * max(sds) < max(map(abs, means), default=0):
            return True
    return False
