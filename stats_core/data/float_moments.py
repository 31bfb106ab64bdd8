"""The mean and variance of floats, in passes that all loop in C."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import chain

_LONG, _PIECE = 100_000, 1024


def float_moments(values: Sequence[float]) -> tuple[float, float, float]:
    """Return the mean, the residue that rounding took from it, and the variance.

    With the residue, the difference of two means keeps its digits under any common offset.
    """
    n = len(values)
    if n > _LONG and type(values[0]) is float:
        return _of_many(values)
    total = sum(values)
    guess = total / n
    # remainder() is exactly total − n·guess, so this sums the deviations from the guess.
    left_over = math.remainder(total, guess) if guess else total
    mean, residue = _corrected(guess, math.fsum(chain(values, (-total, left_over))) / n)
    distance = math.dist(values, (mean,) * n)
    return mean, residue, (distance * distance - n * residue * residue) / (n - 1 or 1)


def _corrected(guess: float, correction: float) -> tuple[float, float]:
    mean = guess + correction
    return mean, math.fsum((guess, correction, -mean))


def _of_many(values: Sequence[float]) -> tuple[float, float, float]:
    """Go through the values a piece at a time, which then stays in the processor's cache."""
    n, probe = len(values), values[::17]
    mean = sum(probe) / len(probe)
    for _ in range(3):
        means = (mean,) * _PIECE
        excesses, distances = zip(*(_sums_about(piece, means) for piece in _pieces(values)))
        excess, distance = math.fsum(excesses), math.hypot(*distances)
        mean, residue = _corrected(mean, excess / n)
        if abs(excess) <= 20 * distance:  # the guess lay within 20 standard errors
            break
    return mean, residue, max(distance * distance - excess * (excess / n), 0.0) / (n - 1)


def _pieces(values: Sequence[float]) -> Iterator[tuple[float, ...]]:
    from array import array
    from struct import unpack

    for start in range(0, len(values), _PIECE):
        piece = values[start : start + _PIECE]
        # `unpack` makes a buffer's floats in one loop; `tuple` would ask an iterator for each.
        yield unpack(f"{len(piece)}d", piece) if isinstance(piece, array) else tuple(piece)


def _sums_about(values: tuple[float, ...], centres: tuple[float, ...]) -> tuple[float, float]:
    """Return Σ(x − c), and the root of Σ(x − c)², given enough copies of c.

    The first follows from Σ(x − c)² − Σ(x − c − a)² = 2aΣ(x − c) − na². `dist` subtracts before it
    adds, so with a near the sd the mean is right to 1e-16 sd, under any offset. A plain `sum` is
    not, and `fsum` takes three times as long.
    """
    n, centre = len(values), centres[0]
    near = math.dist(values, centres[:n])
    if not near:
        return 0.0, 0.0
    other = centre + max(near / math.sqrt(n), math.ulp(centre))
    a, far = other - centre, math.dist(values, (other,) * n)
    return ((near - far) / a * (near + far) + n * a) / 2, near
