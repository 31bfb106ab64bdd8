"""A polynomial in place of a smooth function that is too slow to call at every node."""

from __future__ import annotations

import math
from collections.abc import Callable

Polynomial = tuple[float, ...]  # in powers of x from −1 to 1, highest first
_NODES = [math.cos(math.pi * (i + 0.5) / 11) for i in range(11)]  # Chebyshev's


def fit(f: Callable[[float], float], start: float, width: float) -> Polynomial:
    """Interpolate f between `start` and `start + width`."""
    newton, count = [f(start + width * (x + 1) / 2) for x in _NODES], len(_NODES)
    for order in range(1, count):
        for i in range(count - 1, order - 1, -1):
            newton[i] = (newton[i] - newton[i - 1]) / (_NODES[i] - _NODES[i - order])
    powers: list[float] = []
    for node, coefficient in zip(reversed(_NODES), reversed(newton)):
        powers = [high - node * low for high, low in zip([*powers, coefficient], [0.0, *powers])]
    return tuple(powers)


def value_at(polynomial: Polynomial, share: float) -> float:
    """Evaluate a fit, that share of the way through its piece."""
    x, value = 2 * share - 1, 0.0
    for coefficient in polynomial:
        value = value * x + coefficient
    return value


def misfit(polynomial: Polynomial) -> float:
    """Return the size of the last two Chebyshev terms, which the error stays under."""
    return abs(polynomial[0]) / 512 + abs(polynomial[1]) / 256
