"""The results that several functions share, and the rule that turns ours into SciPy's."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from ..._pickles import pickled_by_name
from ...errors import UndefinedError
from ...results.no_spread import NO_VARIATION
from ...results.result import Result
from .arguments import Samples

Ours = TypeVar("Ours")


@pickled_by_name
class SignificanceResult(NamedTuple):
    statistic: float
    pvalue: Any


@pickled_by_name
class ConfidenceInterval(NamedTuple):
    low: Any
    high: Any


UNDEFINED = SignificanceResult(math.nan, math.nan)


def attempt(test: Callable[[Samples], Ours], samples: Samples) -> Ours | None:
    """Return our result, unless there are no samples or it is undefined on them."""
    try:
        return test(samples) if samples else None
    except UndefinedError:
        return None


def numbers_of(result: Result | None) -> SignificanceResult:
    """Where we take 0/0 as 0, SciPy has NaN."""
    if result is None or NO_VARIATION in result.notes:
        return UNDEFINED
    return SignificanceResult(result.statistic, result.pvalue)


def significance(test: Callable[[Samples], Result], samples: Samples) -> SignificanceResult:
    return numbers_of(attempt(test, samples))
