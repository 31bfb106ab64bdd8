"""The weights of a contrast, as exact numbers that sum to 0."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, Literal, Union

from ..errors import StatsError, quoted
from .containers import is_collection, items_of
from .foreign import has
from .numbers import Number, comparable, to_float
from .options import as_printed, checked_parameter, position_of

ContrastWeights = Union[Iterable[Number], Mapping[Any, Number], Literal["linear"]]
_FORMS = 'one number for each group, a mapping from labels to numbers, or "linear"'


def checked_weights(weights: Any, labels: tuple[Any, ...]) -> list[Fraction]:
    """Return one weight for each label."""
    if isinstance(weights, str) and weights == "linear":
        return [Fraction(2 * i + 1 - len(labels), 2) for i in range(len(labels))]
    exact = [
        as_printed(comparable(checked_parameter("weights", weight, "finite")))
        for weight in _by_position(weights, labels)
    ]
    if not any(exact) or not all(
        1e-100 < abs(to_float(weight)) < 1e100 for weight in exact if weight
    ):
        raise StatsError("weights must not all be 0, and others must lie between 1e-100 and 1e100.")
    total = sum(exact, Fraction(0))
    if 10**12 * abs(total) > sum([abs(weight) for weight in exact]):
        raise StatsError(
            f"weights must sum to 0, and these sum to {to_float(total):.6g}. To compare one group "
            "with the mean of two, give [2, -1, -1] or [1, -0.5, -0.5]."
        )
    exact[exact.index(max(exact))] -= total  # what rounding left over from the likes of 1/3
    return exact


def _by_position(weights: Any, labels: tuple[Any, ...]) -> list[Any]:
    if has(weights, "items"):
        given = [0] * len(labels)
        for label, weight in weights.items():
            given[position_of(label, labels)] = weight
        return given
    if not is_collection(weights) or isinstance(weights, (set, frozenset)):
        raise StatsError(f"weights must be {_FORMS}; got {quoted(weights)}.")
    given = list(items_of(weights, "weights"))
    if len(given) != len(labels):
        raise StatsError(
            f"There are {len(given)} weights for the {len(labels)} groups that have values, "
            f"{quoted(list(labels))}. Give {_FORMS}."
        )
    return given
