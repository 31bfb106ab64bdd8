"""The operations that an algorithm needs from its number type, and their float versions.

The special functions take an `Arithmetic`. Annotations say `float` throughout; under another
arithmetic the same code runs on fractions or on mpmath's numbers.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_EVEN, Context
from fractions import Fraction
from typing import Any

# Natural logs of the lower tail, the upper tail, and the factor in front of both expansions.
LogTails = tuple[float, float, float]


class FloatsFallShort(ArithmeticError, ValueError):
    """Floats cannot promise twelve digits here. A finer arithmetic may take over."""


class Arithmetic:
    """Floats, with the region in which they keep their accuracy."""

    epsilon: float = 2.0**-52
    # Arguments beyond these leave no room for the products and quotients that follow.
    smallest: float = 1e-280
    largest: float = 1e280
    # Under the smallest shape, a tail found as the complement of the other loses its digits.
    smallest_shape: float = 0.04
    largest_shape: float = 1e18
    # Power series serve below this argument, where continued fractions converge slowly.
    series_reach: float = 1.5
    most_terms = 400_000

    def __init__(self, library: Any = math) -> None:
        self.number: Callable[[Any], float] = float
        self.exp: Callable[[float], float] = library.exp
        self.expm1: Callable[[float], float] = library.expm1
        self.log: Callable[[float], float] = library.log
        self.log1p: Callable[[float], float] = library.log1p
        self.sqrt: Callable[[float], float] = library.sqrt

    def given(self, value: Any) -> float:
        """Take an argument or parameter without rounding it."""
        if type(value) is float or (type(value) is int and abs(value) <= 2**53):
            return value
        raise FloatsFallShort

    def log_peak(self, a: float) -> float:
        """Return ln(aᵃ e⁻ᵃ / Γ(a)), which stays small where ln Γ(a) is huge."""
        if a < 12:
            return math.log(a**a * math.exp(-a) / math.gamma(a))
        s = 1 / (a * a)
        stirling = 1 / 1680 - s * (1 / 1188 - s * 691 / 360360)
        return 0.5 * math.log(a / math.tau) - (
            (1 / 12 - s * (1 / 360 - s * (1 / 1260 - s * stirling))) / a
        )

    def deviance(self, a: float, z: float, excess: float) -> float:
        """Return z − a − a·ln(z/a), given excess = z − a to full relative accuracy."""
        ratio = excess / a
        if ratio < -0.7:
            return excess - a * self.log(z / a)
        if ratio > 2 or -16 < excess < 16:
            return excess - a * self.log1p(ratio)
        # The two terms would cancel, so sum the series of artanh instead (Loader 2000).
        v = ratio / (2 + ratio)
        total, power = excess * v, 2 * a * v
        for odd in range(3, 20_000, 2):
            power *= v * v
            total -= power / odd
            if abs(power) <= self.epsilon * total:
                break
        return total

    def log_complement(self, log_p: float) -> float:
        """Return ln(1 − p) from ln p."""
        if log_p < -0.7:
            return self.log1p(-self.exp(log_p))
        return self.log(-self.expm1(log_p))


FLOATS = Arithmetic()

# Floats again, but with exact arguments and an exact exponent.
#
# A tail of 1e-300 is exp(−690), so each rounding on the way to its exponent costs up to 1e-13.
# Here that part is done in fractions and 50-digit decimals, and only the rest in floats.


class _Rational(Arithmetic):
    def given(self, value: Any) -> Any:
        return value if type(value) is float and math.isinf(value) else Fraction(value)

    def deviance(self, a: Any, z: Any, excess: Any) -> float:
        context = Context(50, ROUND_HALF_EVEN, MIN_EMIN, MAX_EMAX, clamp=0, flags=[], traps=[])
        ratio = z / a
        logarithm = context.ln(context.divide(ratio.numerator, ratio.denominator))
        return float(excess - a * Fraction(logarithm))


RATIONAL = _Rational()


def ratio(signal: Any, noise: Any) -> float:
    """Divide numbers of any size, by the rules for constant data: 0/0 is 0, and x/0 is ±inf."""
    if not signal:
        return 0.0
    try:
        return float(signal / noise)
    except (ZeroDivisionError, OverflowError):
        return math.inf if (signal > 0) == (noise >= 0) else -math.inf


def root_of_ratio(top: Any, bottom: Any) -> float:
    """Return √(top/bottom) of exact numbers, also where the ratio itself is beyond the floats."""
    square = ratio(top, bottom)
    if 1e-300 < square < math.inf or not (top and bottom):
        return math.sqrt(square)
    top, bottom = (Fraction(top) / bottom).as_integer_ratio()
    return ratio(math.isqrt((top * bottom) << 128), bottom << 64)


def sign(value: Any) -> int:
    if not value:
        return 0
    return 1 if value > 0 else -1


def as_integers(samples: Sequence[Sequence[float]]) -> tuple[list[tuple[int, ...]], int]:
    """Write finite ints and floats exactly, as integers over one denominator. Return that too."""
    ratios = [[value.as_integer_ratio() for value in sample] for sample in samples]
    # Of powers of two, the largest is the common denominator.
    common = max([bottom for sample in ratios for _, bottom in sample], default=1)
    scaled = [tuple([top * (common // bottom) for top, bottom in sample]) for sample in ratios]
    return scaled, common
