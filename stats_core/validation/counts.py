"""What is a count, and what can only be an outcome."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from ..errors import DataError, LimitError, quoted
from .containers import plain_label
from .numbers import is_missing, whole_number

MOST_VALUES = 10**18
_LONG = 5  # so many zeros and ones in a row are surely cases


def checked_count(given: Any, where: str, advice: str = "") -> int:
    count = given if type(given) is int else whole_number(given)
    if count is None or count < 0 or _is_bool(given):
        found = "missing" if is_missing(given) else quoted(given)
        raise DataError(
            f"{where}: the count is {found}. A count must be a whole number, 0 or more."
            + (advice and f" {advice}")
        )
    return count


def are_outcomes(cells: Sequence[Any], length: int) -> bool:
    """Tell whether these cells, which stand in runs of that length, cannot be meant as counts."""
    if any(map(_is_bool, cells)):
        return True
    return length >= _LONG and all(whole_number(c) in (0, 1) or is_missing(c) for c in cells)


def may_be_outcomes(counts: Sequence[int], length: int) -> bool:
    """Tell whether counts look like a short run of yes and no, or a long one of ratings."""
    if max(counts) <= 1:
        return length > 2
    return length >= 2 * _LONG and 2 * len(set(counts)) <= length


def _is_bool(cell: Any) -> bool:
    return type(cell) is not int and isinstance(plain_label(cell), bool)


def checked_sizes(sizes: Iterable[int]) -> tuple[int, ...]:
    sizes = tuple(sizes)
    if sum(sizes) > MOST_VALUES:
        raise LimitError(f"The counts add up to more than {MOST_VALUES:.0e}. Check their unit.")
    return sizes
