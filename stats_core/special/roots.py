"""Root finding on the positive numbers."""

from __future__ import annotations

import math
from collections.abc import Callable

from ..errors import LimitError
from .arithmetic import FLOATS, Arithmetic

MOST_STEPS = 400


def solve(miss: Callable[[float], tuple[float, float]], x: float, using: Arithmetic) -> float:
    """Find the x > 0 at which an increasing function is 0, by Newton's method in ln x.

    `miss(x)` gives the function's value and its slope against ln x. Steps are held back at
    first, and one that leaves the bracket found so far gives way to bisection.
    """
    low, high = 0.0, math.inf
    close = using.sqrt(using.epsilon) / 4  # one more step squares the error
    longest = using.number(1)
    for _ in range(MOST_STEPS):
        value, slope = miss(x)
        if value > 0:
            high = x
        else:
            low = x
        if longest > 1024 and using.log(x) * (-1 if value > 0 else 1) > 1e20:
            return x  # the root lies beyond every number that we could return
        if abs(value) < slope * longest:
            step = -value / slope
        else:
            step = -longest if value > 0 else longest
            longest *= 2 if longest < 1024 else longest
        x *= using.exp(step)
        if abs(step) < 4 * using.epsilon or (abs(step) < close and abs(value) < close):
            return x
        if not low < x < high and low > 0 and high < math.inf:
            x, longest = using.sqrt(low) * using.sqrt(high), using.log(high / low)
            if high - low < 8 * using.epsilon * x:
                return x
    raise no_root()


def solve_by_secants(miss: Callable[[float], float], x: float, slope: float = 1.0) -> float:
    """Like `solve`, in floats, for a function whose slope is only guessed."""
    previous: list[tuple[float, float]] = []

    def with_slope(x: float) -> tuple[float, float]:
        nonlocal slope
        value = miss(x)
        for earlier_x, earlier_value in previous:
            if abs(x / earlier_x - 1) > 1e-10:  # any closer, and the secant is rounding noise
                slope = (value - earlier_value) / math.log(x / earlier_x)
        previous[:] = [(x, value)]
        return value, slope

    return solve(with_slope, x, FLOATS)


def no_root() -> LimitError:
    return LimitError(
        f"No root was found in {MOST_STEPS} steps, because the parameters are so extreme. "
        "Use milder ones, or work with logsf and logcdf."
    )
