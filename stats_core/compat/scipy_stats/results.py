"""The results that several functions share, and the rule that turns ours into SciPy's."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

from ..._pickles import pickled_by_name
from ...errors import UndefinedError
from ...results.base import Result
from .arguments import Samples

Ours = TypeVar("Ours")


@pickled_by_name
class SignificanceResult(NamedTuple):
    statistic: float
    pvalue: float


@pickled_by_name
class ConfidenceInterval(NamedTuple):
    low: float
    high: float


UNDEFINED = SignificanceResult(math.nan, math.nan)


def attempt(test: Callable[[Samples], Ours], samples: Samples) -> Ours | None:
    """Return our result, unless there are no samples or it is undefined on them."""
    try:
        return test(samples) if samples else None
    except UndefinedError:
        return None


def are_all_equal(samples: Sequence[Sequence[Any]]) -> bool:
    return all(value == samples[0][0] for sample in samples for value in sample)


def significance(
    test: Callable[[Samples], Result],
    samples: Samples,
    is_zero_over_zero: Callable[[Samples], bool] = are_all_equal,
) -> SignificanceResult:
    """Where we take a statistic of 0/0 as 0, SciPy has NaN."""
    result = attempt(test, samples)
    if result is None or (not result.statistic and is_zero_over_zero(samples)):
        return UNDEFINED
    return SignificanceResult(result.statistic, result.pvalue)
