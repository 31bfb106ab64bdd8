"""A polynomial in place of a smooth function that is too slow to call at every node."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable

Polynomial = tuple[float, ...]  # in powers of x from −1 to 1, highest first
_NODES = [math.cos(math.pi * (i + 0.5) / 11) for i in range(11)]  # Chebyshev's
_SCALES = [2**depth for depth in range(30)]


def fit(f: Callable[[float], float], start: float, width: float) -> Polynomial:
    """Interpolate f between `start` and `start + width`."""
    return _through([f(x) for x in _nodes(start, width)])


def _nodes(start: float, width: float) -> list[float]:
    return [start + width * (x + 1) / 2 for x in _NODES]


def _through(values: Iterable[float]) -> Polynomial:
    newton = list(values)
    count = len(_NODES)
    for order in range(1, count):
        for i in range(count - 1, order - 1, -1):
            newton[i] = (newton[i] - newton[i - 1]) / (_NODES[i] - _NODES[i - order])
    powers: list[float] = []
    for node, coefficient in zip(reversed(_NODES), reversed(newton)):
        powers = [high - node * low for high, low in zip([*powers, coefficient], [0.0, *powers])]
    return tuple(powers)


def value_at(polynomial: Polynomial, fraction: float) -> float:
    """Evaluate a fit, that fraction of the way through its piece."""
    x, value = 2 * fraction - 1, 0.0
    for coefficient in polynomial:
        value = value * x + coefficient
    return value


def _misfit(polynomial: Polynomial) -> float:
    """Return the size of the last two Chebyshev terms, which the error stays under."""
    return abs(polynomial[0]) / 512 + abs(polynomial[1]) / 256


class Curve:
    """A function, fitted where it is asked for: on pieces of width 1, halved until they fit."""

    def __init__(self, f: Callable[[float], float], tolerance: float) -> None:
        self._f, self._tolerance = f, tolerance
        self._pieces: dict[tuple[int, int], Polynomial] = {}

    def __call__(self, x: float) -> float:
        for scale in _SCALES:
            index = math.floor(x * scale)
            if (scale, index) not in self._pieces:
                self._pieces[scale, index] = fit(self._f, index / scale, 1 / scale)
            if _misfit(piece := self._pieces[scale, index]) < self._tolerance:
                return value_at(piece, x * scale - index)
        return self._f(x)


class Surface:
    """The same for a function of two arguments. Each patch takes 121 calls of it."""

    def __init__(self, f: Callable[[float, float], float], tolerance: float) -> None:
        self._f, self._tolerance = f, tolerance
        self._patches: dict[tuple[int, int, int], list[Polynomial]] = {}
        # Each patch at the y that it was last asked for, which often comes again.
        self._latest: dict[tuple[int, int, int], tuple[float, Polynomial]] = {}

    def __call__(self, x: float, y: float) -> float:
        for scale in _SCALES[:5]:
            key = _, i, j = scale, math.floor(x * scale), math.floor(y * scale)
            if key not in self._patches:
                self._patches[key] = self._fitted(i / scale, j / scale, 1 / scale)
            if patch := self._patches[key]:
                y_before, in_x = self._latest.get(key, (None, ()))
                if y != y_before:
                    in_x = tuple([value_at(coefficient, y * scale - j) for coefficient in patch])
                    self._latest[key] = y, in_x
                return value_at(in_x, x * scale - i)
        return self._f(x, y)

    def _fitted(self, x: float, y: float, width: float) -> list[Polynomial]:
        """Return each coefficient in x as a polynomial in y, or nothing if they do not fit."""
        grid = [[self._f(a, b) for a in _nodes(x, width)] for b in _nodes(y, width)]
        rows, columns = list(map(_through, grid)), list(map(_through, zip(*grid)))
        fits = all(_misfit(polynomial) < self._tolerance for polynomial in rows + columns)
        return list(map(_through, zip(*rows))) if fits else []
