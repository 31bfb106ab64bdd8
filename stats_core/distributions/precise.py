"""The evaluator on mpmath, which defines every answer."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Protocol

from .._pickles import pickled_by_name
from ..errors import LimitError, quoted
from ..special.arithmetic import Arithmetic
from ..validation.numbers import Number
from ..validation.options import checked_argument, checked_integer, checked_probability

if TYPE_CHECKING:
    from ..special.multiprecision import Multiprecision

MOST_DIGITS = 1000
MOST_INPUT_DIGITS = 1500
_GUARD_BITS = 80  # covers the exponent of the smallest Decimal, and rounding along the way

Formula = Callable[[Any, Arithmetic], float]


class Formulas(Protocol):
    """What the evaluator needs from a distribution."""

    def _log_lower(self, x: Any, using: Arithmetic) -> float: ...
    def _log_upper(self, x: Any, using: Arithmetic) -> float: ...
    def _checked_log_density(self, x: Any, using: Arithmetic) -> float: ...
    def _checked_quantile(self, p: Any, upper: bool, using: Arithmetic) -> float: ...


@pickled_by_name
@dataclass(frozen=True)
class Precise:
    """A distribution's seven methods, each giving a Decimal with `digits` correct digits."""

    distribution: Formulas
    digits: int

    def __post_init__(self) -> None:
        digits = checked_integer("digits", self.digits, 1)
        if digits > MOST_DIGITS:
            raise LimitError(f"digits must be at most {MOST_DIGITS}; got {quoted(digits)}.")
        object.__setattr__(self, "digits", digits)

    def pdf(self, x: Number) -> Decimal:
        return self._exp_of(self.distribution._checked_log_density, x)

    def cdf(self, x: Number) -> Decimal:
        return self._exp_of(self.distribution._log_lower, x)

    def sf(self, x: Number) -> Decimal:
        return self._exp_of(self.distribution._log_upper, x)

    def logcdf(self, x: Number) -> Decimal:
        return self._evaluate(self.distribution._log_lower, checked_argument(x))

    def logsf(self, x: Number) -> Decimal:
        return self._evaluate(self.distribution._log_upper, checked_argument(x))

    def ppf(self, p: Number) -> Decimal:
        return self._inverse(p, False)

    def isf(self, p: Number) -> Decimal:
        return self._inverse(p, True)

    def _exp_of(self, formula: Formula, x: Number) -> Decimal:
        return self._evaluate(lambda x, using: using.exp(formula(x, using)), checked_argument(x))

    def _inverse(self, p: Number, upper: bool) -> Decimal:
        quantile = self.distribution._checked_quantile
        return self._evaluate(lambda p, using: quantile(p, upper, using), checked_probability(p))

    def _evaluate(self, formula: Formula, value: Any) -> Decimal:
        with arithmetic_for(self.distribution, value, self.digits) as using:
            return using.to_decimal(using.given(formula(value, using)), self.digits)


def arithmetic_for(
    distribution: Formulas, argument: Any, digits: int
) -> AbstractContextManager[Multiprecision]:
    """Choose a precision that leaves `digits` after everything that can cancel.

    Two inputs can agree in all their significant digits, and a shape of 10ⁿ or 10⁻ⁿ costs n.
    """
    from ..special.multiprecision import working_precision  # everyday calls need no lock

    parameters = [p.as_integer_ratio() for p in vars(distribution).values() if _counts(p)]
    arguments = [argument.as_integer_ratio()] if _counts(argument) else []
    extra = sum(abs(top.bit_length() - bottom.bit_length()) for top, bottom in parameters)
    extra += sum(_significant_bits(part) for ratio in parameters + arguments for part in ratio)
    if extra > MOST_INPUT_DIGITS * math.log2(10):
        raise LimitError(
            "The argument and the parameters, written out in full, have more than "
            f"{MOST_INPUT_DIGITS:,} digits together. Round them, or change the unit."
        )
    ordinary = all(abs(top) <= 2 * 10**9 * bottom for top, bottom in parameters)
    return working_precision(math.ceil(digits * math.log2(10)) + _GUARD_BITS + extra, ordinary)


def _counts(number: Any) -> bool:
    return bool(number) and not (type(number) is float and math.isinf(number))


def _significant_bits(whole: int) -> int:
    """Leave out the factors 2 and 5, which only place the point."""
    return (whole // math.gcd(whole, 10 ** min(whole.bit_length(), 40_000))).bit_length()
