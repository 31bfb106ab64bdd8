"""The mean and variance of floats, in passes that all loop in C."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import chain

_LONG = 4096


def float_moments(values: Sequence[float]) -> tuple[float, float, float]:
    """Return the mean, the residue that rounding took from it, and the variance.

    With the residue, the difference of two means keeps its digits under any common offset.
    """
    n = len(values)
    if n <= _LONG:
        guess = sum(values) / n
        mean, residue = _corrected(guess, _excess(values, guess) / n)
        distance = math.dist(values, (mean,) * n)
        return mean, residue, (distance * distance - n * residue * residue) / (n - 1 or 1)
    probe = values[::17]  # enough for a guess, which saves a pass
    guess = sum(probe) / len(probe)
    for _ in range(3):
        excess, squares = _sums_about(values, guess)
        correction = excess / n
        guess, residue = _corrected(guess, correction)
        if excess * excess <= 400 * squares:  # the guess lay within 20 standard errors
            break
    return guess, residue, max(squares - excess * correction, 0.0) / (n - 1)


def _excess(values: Sequence[float], guess: float) -> float:
    """Return Σ(x − guess), rounded once."""
    total = guess * len(values)
    left_over = math.remainder(total, guess) if guess else 0.0  # exactly total − n·guess
    return math.fsum(chain(values, (-total, left_over)))


def _corrected(guess: float, correction: float) -> tuple[float, float]:
    mean = guess + correction
    return mean, math.fsum((guess, correction, -mean))


def _sums_about(values: Sequence[float], guess: float) -> tuple[float, float]:
    """A buffer's values become objects a piece at a time, which then stay in the cache."""
    step = len(values) if type(values) is tuple else _LONG
    excesses, distances = [], []
    for start in range(0, len(values), step):
        piece = tuple(values[start : start + step])
        excesses.append(_excess(piece, guess))
        distances.append(math.dist(piece, (guess,) * len(piece)))
    distance = math.hypot(*distances)
    return math.fsum(excesses), distance * distance
