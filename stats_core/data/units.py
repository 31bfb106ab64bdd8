"""Units: of times, sizes and rates, as benchmark tools give them or the names of columns do."""

from __future__ import annotations

import re
from fractions import Fraction

SECONDS = {
    "ns": Fraction(1, 10**9),
    "us": Fraction(1, 10**6),
    "µs": Fraction(1, 10**6),
    "ms": Fraction(1, 1000),
    "s": Fraction(1),
    "min": Fraction(60),
    "hr": Fraction(3600),
    "day": Fraction(86_400),
}


_SPELLINGS = {
    "ns": "ns nsec nanos nanosecond nanoseconds",
    "µs": "us µs μs usec micros microsecond microseconds",
    "ms": "ms msec millis millisecond milliseconds",
    "s": "s sec secs second seconds",
    "min": "min mins minute minutes",
    "hr": "h hr hrs hour hours",
    "day": "day days",
    "B": "byte bytes",
}
SIZES = ("B", "kb", "kib", "mb", "mib", "gb", "gib")
_OTHER_UNITS = ("mg", "g", "kg", "lb", "mm", "cm", "m", "km", "ml", "l")
UNIT_OF_WORD = {
    **{unit: unit for unit in (*SIZES, *_OTHER_UNITS)},
    **{word: unit for unit, words in _SPELLINGS.items() for word in words.split()},
}
TIME_OF_WORD = {word: unit for word, unit in UNIT_OF_WORD.items() if unit in SECONDS}
_WORD = re.compile(r"/|[kKMG]i?B|[A-Z]{2,}(?![a-z])|[^\W\d_][^\W\d_A-Z]*")  # also in camelCase
_BYTES_PER_SECOND = re.compile(r"([kmg]i?b)ps(?![a-z])", re.IGNORECASE)


def words_of_name(name: str) -> list[str]:
    """Return the words in lower case, with "/" for "per"."""
    words = _WORD.findall(_BYTES_PER_SECOND.sub(r" \1/s ", name))
    return ["/" if word.lower() == "per" else word.lower() for word in words]


def units_in(name: str) -> tuple[str, ...]:
    """Return the units that a name states: ("ms",) for time_ms, and ("mb", "s") for MB/s."""
    units = [UNIT_OF_WORD[word] for word in words_of_name(name) if word in UNIT_OF_WORD]
    return tuple(unit for unit in units if unit != "min" or len(units) == 1)  # else the minimum


def seconds_in(unit: str) -> Fraction | None:
    """Return the length of a unit of time, such as ms or ns/op."""
    return SECONDS.get(unit.removesuffix("/op"))


def is_rate(unit: str) -> bool:
    """Tell an amount in a unit of time, such as ops/s or MB/s."""
    return unit.partition("/")[2] in SECONDS


def conversion(unit: str, target: str) -> Fraction | None:
    """Return the factor from one unit to another, or None if they measure different things."""
    length, target_length = seconds_in(unit), seconds_in(target)
    if length and target_length:
        return length / target_length
    amount, _, period = unit.partition("/")
    target_amount, _, target_period = target.partition("/")
    if amount == target_amount and is_rate(unit) and is_rate(target):
        return SECONDS[target_period] / SECONDS[period]
    return None


def fitting_unit(size: float, unit: str) -> tuple[float, str]:
    """Return the factor and the name of the unit in which a time reads best. Others stay."""
    length = seconds_in(unit)
    if length is None or not size:
        return 1.0, unit
    name = next((name for name in ("s", "ms", "µs") if size * length >= SECONDS[name]), "ns")
    return float(length / SECONDS[name]), name
