"""Root finding: on the positive numbers, on the whole line, and among whole numbers."""

from __future__ import annotations

import math
from collections.abc import Callable

from ..errors import LimitError
from .arithmetic import FLOATS, Arithmetic

MOST_STEPS = 400


def solve(
    miss: Callable[[float], tuple[float, float]], x: float, using: Arithmetic, *, order: int = 2
) -> float:
    """Find the x > 0 at which an increasing function is 0, by Newton's method in ln x.

    `miss(x)` gives the function's value and its slope against ln x. Steps are held back at
    first, and one that leaves the bracket found so far gives way to bisection. `order` is the power
    to which a step raises the error: 3 if the slope has Halley's correction.
    """
    low, high = 0.0, math.inf
    close = using.epsilon ** (1 / order) / 4  # then one more step is enough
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
            x = using.sqrt(low) * using.sqrt(high)
            longest = using.log(high / low)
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


def solve_on_line(miss: Callable[[float], float], x: float, step: float) -> float:
    """Find where an increasing function is 0, for x of either sign. `step` is about its scale.

    It strides out to a bracket, and closes that by false position (Anderson and Björck 1973).
    """
    a = b = x
    at_a = at_b = miss(x)
    stride = -step if at_a > 0 else step
    for _ in range(MOST_STEPS):
        if abs(at_b) < 1e-11:
            return b
        if (at_a > 0) == (at_b > 0):
            a, at_a, b, stride = b, at_b, b + stride, 2 * stride
            at_b = miss(b)
            continue
        x = b - (b - a) * (at_b / (at_b - at_a))
        x = x if min(a, b) < x < max(a, b) else (a + b) / 2
        if x in (a, b) or abs(a - b) < 1e-14 * step:
            return x
        at_x = miss(x)
        if (at_x > 0) != (at_b > 0):
            a, at_a = b, at_b
        else:
            at_a *= 1 - at_x / at_b if at_x / at_b < 0.9 else 0.5
        b, at_b = x, at_x
    raise no_root()


def first_where(holds: Callable[[int], bool], low: int, high: int) -> int:
    """Return the first x from which on something holds, or `high` if none before it does."""
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle) else (middle + 1, high)
    return low


def first_near(holds: Callable[[int], bool], guess: int, low: int, high: int) -> int:
    """Like `first_where`, but stride out from a guess, so a good one needs only two tries."""
    x, stride = max(low, min(guess, high - 1)), 1
    while low <= x < high:
        if holds(x):
            high, x = x, x - stride
        else:
            low, x = x + 1, x + stride
        stride *= 2
    return first_where(holds, low, high)
