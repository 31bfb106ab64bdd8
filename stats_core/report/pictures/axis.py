"""An axis with round ticks."""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction

_CHARACTER_WIDTH = 8.5


class Axis:
    """Maps numbers to pixels. It works in fractions, so that no range is too wide or too narrow."""

    def __init__(self, values: Iterable[float], left: float, right: float) -> None:
        finite = [value for value in values if math.isfinite(value)] or [0.0]
        low, high = Fraction(min(finite)), Fraction(max(finite))
        margin = (high - low) / 25 or abs(low) / 10 or Fraction(1)
        self._low, self._span = low - margin, high - low + 2 * margin
        self.left, self.right = left, right

    def pixel(self, value: float | Fraction) -> float:
        """An infinity lands on the nearer end."""
        if isinstance(value, float) and math.isinf(value):
            return self.right if value > 0 else self.left
        share = float((Fraction(value) - self._low) / self._span)
        return self.left + share * (self.right - self.left)

    def ticks(self) -> list[tuple[float, str]]:
        """Return pixels and labels at the finest step of 1, 2 or 5 × 10ⁿ that leaves them room."""
        start = math.floor(math.log10(self._span.numerator) - math.log10(self._span.denominator))
        ticks: list[tuple[float, str]] = []
        for exponent, factor in ((start + e, f) for e in (-1, 0) for f in (1, 2, 5)):
            step = factor * Fraction(10) ** exponent
            multiples = range(math.ceil(self._low / step), (self._low + self._span) // step + 1)
            labels = [_label(i * factor, exponent) for i in multiples]
            ticks = [(self.pixel(i * step), label) for i, label in zip(multiples, labels)]
            room = float(step / self._span) * abs(self.right - self.left)
            widest = max(map(len, labels), default=0) * (
                self.left < self.right
            )  # upright, they stack
            if room >= max(40, 14 + _CHARACTER_WIDTH * widest):
                break
        return ticks


def _label(whole: int, exponent: int) -> str:
    """Write whole × 10**exponent exactly."""
    sign, digits = "−" * (whole < 0), str(abs(whole))
    magnitude = len(digits) - 1 + exponent
    if not whole:
        return "0"
    if magnitude < -5 or exponent > 5:
        return f"{sign}{digits[0]}.{digits[1:]}".rstrip("0").rstrip(".") + f"e{magnitude}"
    if exponent >= 0:
        return sign + digits + "0" * exponent
    digits = digits.rjust(1 - exponent, "0")
    return f"{sign}{digits[:exponent]}.{digits[exponent:]}"
