"""The units of benchmarks: times, and rates such as ops/s."""

from __future__ import annotations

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


def seconds_in(unit: str) -> Fraction | None:
    """Return the length of a unit of time, such as ms or ns/op."""
    return SECONDS.get(unit.removesuffix("/op"))


def is_rate(unit: str) -> bool:
    """Tell a throughput, such as ops/s or MB/s, of which more is better."""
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
