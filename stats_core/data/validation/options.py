"""Checks of options, parameters and arguments."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any, Literal

from ...errors import StatsError, quoted
from ...plain.base import Alternative
from .numbers import comparable, plain_number, to_float, whole_number

Missing = Literal["drop", "raise"]

_RULES: dict[str, Callable[[Any], bool]] = {
    "finite": lambda number: -math.inf < number < math.inf,
    "positive": lambda number: number > 0,
    "positive and finite": lambda number: 0 < number < math.inf,
    "1 or more": lambda number: number >= 1,
}


def check_choice(name: str, value: object, literal: Any) -> None:
    """Check an option against the `Literal` that annotates it."""
    valid = literal.__args__
    if not (isinstance(value, str) and value in valid):
        choices = ", ".join(map(repr, valid))
        raise StatsError(f"{name} must be one of {choices}; got {quoted(value)}.")


def check_flag(name: str, value: object) -> None:
    """Refuse the likes of "no", which Python would take as true."""
    if value is not True and value is not False and whole_number(value) not in (0, 1):
        raise StatsError(f"{name} must be True or False; got {quoted(value)}.")


def checked_integer(name: str, value: object, least: int) -> int:
    number = value if type(value) is int else whole_number(value)
    if number is None or number < least:
        raise StatsError(f"{name} must be a whole number, {least} or more; got {quoted(value)}.")
    return number


def checked_level(name: str, value: object, example: float) -> float:
    number = comparable(value)
    if number is None or not (0 < number < 1 and 0 < float(number) < 1):
        raise StatsError(
            f"{name} must be a number between 0 and 1, such as {example}; got {quoted(value)}."
        )
    return float(number)


def checked_confidence(value: object) -> float | None:
    return None if value is None else checked_level("confidence", value, 0.95)


def checked_threshold(name: str, threshold: object, limit: float) -> float | None:
    if threshold is None:
        return None
    number = None if isinstance(threshold, bool) else comparable(threshold)
    if number is None or not 0 <= to_float(number) < limit:
        raise StatsError(
            f"{name} must be a proportion, such as 0.03 for 3%; got {quoted(threshold)}."
        )
    return to_float(number)


def check_progress(progress: object) -> None:
    if progress is not None and not callable(progress):
        raise StatsError(f"progress must be a function of (done, total); got {quoted(progress)}.")


def checked_sampling(resamples: object, seed: object, progress: object) -> tuple[int, int]:
    """Check the options of the permutation and exact methods; return resamples and seed."""
    check_progress(progress)
    return checked_integer("resamples", resamples, 1), checked_integer("seed", seed, 0)


def checked_parameter(name: str, value: object, rule: str) -> Any:
    number = comparable(value)
    if number is None or not _RULES[rule](number):
        raise StatsError(f"{name} must be {rule}; got {quoted(value)}.")
    return plain_number(value)


def checked_float(name: str, value: object, rule: str) -> float:
    """The rule must still hold once the number is rounded."""
    rounded = to_float(comparable(checked_parameter(name, value, rule)))
    return float(checked_parameter(name, rounded, rule))


def checked_argument(x: object) -> Any:
    number = comparable(x)
    if number is None or number != number:
        raise StatsError(f"The argument must be a number; got {quoted(x)}.")
    return number


def checked_probability(p: object) -> Any:
    number = comparable(p)
    if number is None or not 0 <= number <= 1:
        raise StatsError(f"A probability must lie between 0 and 1; got {quoted(p)}.")
    return number


def checked_mu(mu: object) -> Any:
    return 0 if type(mu) is int and not mu else comparable(checked_parameter("mu", mu, "finite"))


def as_printed(number: Any) -> Fraction:
    """Read a finite number exactly, and a float as the decimal that it prints as."""
    return Fraction(repr(number) if type(number) is float else number)


def position_of(label: Any, labels: tuple[Any, ...]) -> int:
    try:
        return labels.index(label)
    except (ValueError, TypeError, ArithmeticError):  # some objects refuse to be compared
        raise StatsError(
            f"There is no group {quoted(label)}. Choose among {quoted(list(labels))}."
        ) from None


def number_of_tails(alternative: Alternative) -> int:
    return 2 if alternative == "two-sided" else 1
