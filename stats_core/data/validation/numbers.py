"""What counts as a number, a count or a missing value, and rounding that never raises."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, Union

from ...errors import DataError, LimitError, quoted
from .containers import plain_label
from .foreign import has, unwrapped

Number = Union[int, float, Decimal, Fraction]

MOST_DECIMAL_EXPONENT = 10_000
_MISSING_TYPES = frozenset({"NoneType", "NAType", "NaTType", "MaskedConstant"})

MOST_VALUES = 10**18
_LONG = 5  # so many zeros and ones in a row are surely cases


def plain_number(value: Any) -> Any:
    """Return the same value as a built-in int, float, Decimal or Fraction, or None if it is none.

    Every kind of missing value comes back as a float NaN, and every infinity as a float.
    """
    kind = type(value)
    if kind is float or kind is int:
        return value
    if isinstance(value, Decimal):
        return _plain_decimal(value)
    if kind.__name__ in _MISSING_TYPES:
        return math.nan
    if hasattr(value, "dtype"):
        return _plain_array_scalar(value)
    if isinstance(value, (int, float)):
        return int(value) if isinstance(value, int) else float(value)
    if isinstance(value, Fraction):
        return _fraction(value)
    return plain_number(value.as_py()) if has(value, "as_py") else None


def is_missing(value: Any) -> bool:
    """Tell None, NaN of any type, NaT, pandas.NA, nulls and masked entries from everything else."""
    if isinstance(value, Decimal):
        return value.is_nan()
    number = plain_number(value)
    return bool(number != number)


def comparable(value: Any) -> Any:
    """Like `plain_number`, but a Decimal becomes a Fraction, whose arithmetic has no context."""
    number = plain_number(value)
    return number if number is None or type(number) in (int, float) else _fraction(number)


def whole_number(value: Any) -> int | None:
    """Return the int that equals the value, if there is one."""
    number = comparable(value)
    if number is None or number != number or number in (math.inf, -math.inf):
        return None
    return int(number) if number == int(number) else None


def to_float(value: Any, denominator: int = 1) -> float:
    """Round value / denominator once; beyond the range of floats that gives ±inf."""
    if type(value) is float:
        return (value if math.isinf(value) else value / denominator) + 0.0  # −0.0 becomes 0.0
    try:
        return float(value.numerator / (value.denominator * denominator))
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def _plain_decimal(value: Decimal) -> Any:
    if not value.is_finite():
        return math.nan if value.is_nan() else float(value)
    if not value:
        return 0
    if abs(value.adjusted()) > MOST_DECIMAL_EXPONENT:
        raise LimitError(
            f"{quoted(value)} has an exponent beyond ±{MOST_DECIMAL_EXPONENT:,}. "
            "Change the unit, or take logarithms."
        )
    return value


def _plain_array_scalar(value: Any) -> Any:
    kind = getattr(value.dtype, "kind", None)
    if getattr(value, "ndim", None) != 0:
        return None
    value = unwrapped(value)
    if not hasattr(value, "dtype"):
        return plain_number(value)
    if getattr(value, "mask", False):
        return math.nan
    if kind not in ("b", "i", "u", "f"):
        return math.nan if kind in ("m", "M") and value != value else None
    value = value[()]
    if kind != "f":
        return int(value)
    # A long double may hold more than a float does.
    return float(value) if value.itemsize <= 8 or not abs(value) < math.inf else _fraction(value)


def _fraction(value: Any) -> Fraction:
    numerator, denominator = value.as_integer_ratio()
    return Fraction(int(numerator), int(denominator))


def checked_count(given: Any, where: str, advice: str = "") -> int:
    count = given if type(given) is int else whole_number(given)
    if count is None or count < 0 or _is_bool(given):
        found = "missing" if is_missing(given) else quoted(given)
        raise DataError(
            f"{where}: the count is {found}. A count must be a whole number, 0 or more. "
            f"{advice}".rstrip()
        )
    return count


def are_outcomes(cells: Sequence[Any], length: int) -> bool:
    """Tell whether these cells, which stand in runs of that length, cannot be meant as counts."""
    if any(map(_is_bool, cells)):
        return True
    return length >= _LONG and all(whole_number(c) in (0, 1) or is_missing(c) for c in cells)


def may_be_outcomes(counts: Sequence[int], length: int) -> bool:
    """Tell whether counts look like a short run of zeros and ones, or a long one of ratings."""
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
