"""Root finding on the whole line."""

from __future__ import annotations

from collections.abc import Callable

from .roots import MOST_STEPS, no_root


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
