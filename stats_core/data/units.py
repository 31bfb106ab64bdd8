"""Units: of times, sizes and rates, as benchmark tools give them or the names of columns do."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import Literal

# "rate" is one of which more need not be better, and "" is anything else.
Measure = Literal["time", "size", "throughput", "rate", ""]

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
_SIZES = ("B", "kb", "kib", "mb", "mib", "gb", "gib")
_OTHER_UNITS = ("mg", "g", "kg", "lb", "mm", "cm", "m", "km", "ml", "l")
_UNIT_OF_WORD = {
    **{unit: unit for unit in (*_SIZES, *_OTHER_UNITS)},
    **{word: unit for unit, words in _SPELLINGS.items() for word in words.split()},
}
TIME_OF_WORD = {word: unit for word, unit in _UNIT_OF_WORD.items() if unit in SECONDS}
_WORD = re.compile(r"/|[kKMG]i?B|[A-Z]{2,}(?![a-z])|[^\W\d_][^\W\d_A-Z]*")  # also in camelCase
_TIME_WORDS = frozenset({"time", "runtime", "latency", "duration", "elapsed"})
_SIZE_WORDS = frozenset({"size", "memory", "rss", "alloc", "allocs", "allocations"})
_THROUGHPUT_WORDS = frozenset({"throughput", "thrpt", "ops", "qps", "rps", "tps", "fps"})
_UNWANTED = re.compile("alloc|error|fail|miss|drop|timeout|retr|fault|cost", re.IGNORECASE)


def _words_in(name: str) -> list[str]:
    return ["/" if word.lower() == "per" else word.lower() for word in _WORD.findall(name)]


def units_in(name: str) -> tuple[str, ...]:
    """Return the units that a name states: ("ms",) for time_ms, and ("mb", "s") for MB/s."""
    units = [_UNIT_OF_WORD[word] for word in _words_in(name) if word in _UNIT_OF_WORD]
    return tuple(unit for unit in units if unit != "min" or len(units) == 1)  # else the minimum


def measure_of(unit: str, name: str) -> Measure:
    """Tell what was measured: by the unit that a tool gave, or else by the name of the column."""
    words = _words_in(unit or name)
    amount, _, period = " ".join(words).partition("/")
    periods = SECONDS.keys() & set(units_in(period))
    units = set(units_in(amount)) - {"min"}
    if seconds_in(unit) or (units & SECONDS.keys() and not periods):
        return "time"
    if is_rate(unit) or periods - {"min", "hr", "day"} or _THROUGHPUT_WORDS.intersection(words):
        return "rate" if _UNWANTED.search(f"{name} {unit}") else "throughput"
    if periods:  # such as a dose or a cost per day
        return ""
    if _TIME_WORDS.intersection(words):
        return "time"
    is_in_bytes = unit.partition("/")[0] == "B" or units.intersection(_SIZES)
    return "size" if is_in_bytes or _SIZE_WORDS.intersection(words) else ""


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
