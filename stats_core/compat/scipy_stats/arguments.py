"""SciPy's rules for samples, NaN and options."""

from __future__ import annotations

import math
from functools import wraps
from itertools import compress
from typing import Any, Literal, cast

from ...advice import Note
from ...data.validation.containers import is_collection, items_of
from ...data.validation.numbers import comparable, plain_number, to_float
from ...data.validation.options import check_choice
from ...data.validation.samples import sole_type
from ...errors import DataError, StatsError, quoted
from ...plain.base import Alternative
from .arrays import Function

NanPolicy = Literal["propagate", "raise", "omit"]
Samples = list[list[Any]]


def cannot(argument: str, instead: str) -> StatsError:
    return StatsError(Note(f"stats_core cannot honour {argument}. ", instead, "."))


def number_of(value: Any, name: str) -> float:
    number = None if is_collection(value) else comparable(value)
    if number is None:
        raise DataError(f"{name} must be one number; got {quoted(value)}. For several, use a loop.")
    return to_float(number)


def flag_of(value: Any, name: str) -> bool:
    """Refuse the likes of "False", which Python would take as true."""
    if isinstance(value, (str, bytes)) or is_collection(value):
        raise StatsError(f"{name} must be True or False; got {quoted(value)}.")
    return bool(value)


def values_of(sample: Any) -> list[Any]:
    """Return plain numbers, with NaN for any missing value."""
    values = items_of(sample, "A sample") if is_collection(sample) else (sample,)
    numbers = list(values if sole_type(values) else map(plain_number, values))
    if None in numbers:
        raise DataError(
            f"A sample holds {quoted(values[numbers.index(None)])}, and must be a flat list of "
            "numbers. For several columns, call the function on each."
        )
    return numbers


def samples_of(
    *given: Any,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
    keepdims: bool = False,
    paired: bool = False,
    fewest: int = 1,
) -> Samples:
    """Return the samples, or none at all where the result is NaN: for a NaN or an empty sample."""
    check_layout(axis, keepdims)
    check_choice("nan_policy", nan_policy, NanPolicy)
    if len(given) < fewest:
        raise DataError(
            f"This function needs {fewest} or more samples, each an argument of its own."
        )
    samples = list(map(values_of, given))
    if paired:
        length, *others = set(map(len, samples)) - {1} or {1}
        if others:
            raise DataError(
                f"The samples must be equally long, and have {length} and {others[0]} values."
            )
        samples = [sample * length if len(sample) == 1 else sample for sample in samples]
    kept = [[value == value for value in sample] for sample in samples]
    if not all(map(all, kept)):
        if nan_policy == "raise":
            raise DataError(
                'The input contains nan values. To leave them out, give nan_policy="omit".'
            )
        if nan_policy == "propagate":
            return []
        kept = [list(map(all, zip(*kept)))] * len(kept) if paired else kept
        samples = [list(compress(*pair)) for pair in zip(samples, kept)]
    return samples if all(samples) else []


def are_finite(samples: Samples) -> bool:
    return bool(samples) and not any(
        math.inf in sample or -math.inf in sample for sample in samples
    )


def if_finite(samples: Samples) -> Samples:
    """Return the samples, or none at all if an infinity makes the result NaN."""
    return samples if are_finite(samples) else []


def check_layout(axis: int | None, keepdims: bool = False) -> None:
    if axis not in (0, -1, None):
        raise cannot(
            f"axis={quoted(axis)}", "Samples have one dimension: call the function on each row"
        )
    if keepdims:
        raise cannot("keepdims=True", "Results are plain numbers: put them in a list")


def check_method(method: object, instead: str) -> None:
    """Refuse one of SciPy's resampling objects."""
    if method is not None and not isinstance(method, str):
        raise cannot(f"method={quoted(method)}", Note("Use stats_core.", instead))


def side_of(alternative: Any) -> Alternative:
    side = alternative.lower() if isinstance(alternative, str) else alternative
    check_choice("alternative", side, Alternative)
    return cast(Alternative, side)


def level_of(confidence_level: Any) -> float:
    level = number_of(confidence_level, "confidence_level")
    if not 0 <= level <= 1:
        raise StatsError(
            f"confidence_level must lie between 0 and 1; got {quoted(confidence_level)}."
        )
    return level


def taking_mode(function: Function) -> Function:
    """Accept `mode`, the older name of `method`, as SciPy does."""

    @wraps(function)
    def call(*arguments: Any, **options: Any) -> Any:
        renamed = {"method": options.pop("mode")} if "mode" in options else {}
        return function(*arguments, **options, **renamed)

    return cast(Function, call)
