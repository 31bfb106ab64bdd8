"""What every distribution shares: its methods, and the choice between floats and mpmath."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Protocol

from .._pickles import pickled_by_name
from ..data.validation.numbers import Number, comparable, to_float
from ..data.validation.options import (
    checked_argument,
    checked_integer,
    checked_parameter,
    checked_probability,
)
from ..errors import LimitError, quoted
from ..special.arithmetic import FLOATS, RATIONAL, Arithmetic, FloatsFallShort

MOST_DIGITS = 1000
MOST_INPUT_DIGITS = 1500
_GUARD_BITS = 80  # covers the exponent of the smallest Decimal, and rounding along the way

Formula = Callable[[Any, Arithmetic], float]

# Between these logs, roundings in the exponent would show in the twelfth digit of the value.
# Further out only the log is left, and it is accurate again.
_DEEP, _UNDERFLOWN = -60.0, -760.0

# Above this shape, the distance from the mean must be formed before anything is rounded.
_NARROW = 100

if TYPE_CHECKING:
    from ..special.multiprecision import Multiprecision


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
        return self._inverse(p, upper=False)

    def isf(self, p: Number) -> Decimal:
        return self._inverse(p, upper=True)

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


@pickled_by_name
class Distribution(ABC):
    """A continuous distribution with two tails, each computed directly."""

    _symbol = "statistic"  # the usual name of a statistic with this distribution
    _signed = False  # whether that statistic changes its sign when two groups change places

    def __str__(self) -> str:
        parameters = ", ".join(map(_parameter_text, vars(self).values()))
        return f"{type(self).__name__}({parameters})"

    @classmethod
    def __get_pydantic_core_schema__(cls, source: type, handler: Callable[[type], Any]) -> Any:
        """Let pydantic take a result, whose field holds whichever subclass the test chose."""
        return {"type": "any"} if cls is Distribution else handler(source)

    def _degrees_of_freedom(self) -> tuple[Any, ...]:
        return ()

    def _check(self, name: str, rule: str = "positive and finite") -> None:
        """Check a parameter, and store it as a built-in number. One from 1 up passes every rule."""
        value = getattr(self, name)
        if not ((type(value) is int or type(value) is float) and 1 <= value <= 1e308):
            checked = checked_parameter(f"{type(self).__name__}: {name}", value, rule)
            object.__setattr__(self, name, checked)

    def cdf(self, x: Number) -> float:
        """Return P(X ≤ x)."""
        return math.exp(self._logcdf(x))

    def sf(self, x: Number) -> float:
        """Return P(X > x)."""
        return math.exp(self.logsf(x))

    @abstractmethod
    def _logcdf(self, x: Number) -> float: ...

    @abstractmethod
    def logsf(self, x: Number) -> float:
        """Return ln P(X > x), which stays right where the probability underflows."""

    def ppf(self, p: Number) -> float:
        """Return the x at which `cdf` is p."""
        return self._inverse(checked_probability(p), upper=False)

    def isf(self, p: Number) -> float:
        """Return the x at which `sf` is p."""
        return self._inverse(checked_probability(p), upper=True)

    @abstractmethod
    def _inverse(self, p: Any, upper: bool) -> float: ...


class PreciseDistribution(Distribution):
    """A distribution whose formulas run on floats or on mpmath. Subclasses give the formulas."""

    _support = (0.0, math.inf)

    @abstractmethod
    def _tails(self, x: float, using: Arithmetic) -> tuple[float, ...]:
        """Return the ln of the lower and of the upper tail, for x inside the support."""

    @abstractmethod
    def _log_density(self, x: float, using: Arithmetic) -> float:
        """Return the ln of the density, for a finite x in the support or on its edge."""

    @abstractmethod
    def _quantile(self, p: Any, upper: bool, using: Arithmetic) -> float:
        """Return the point whose upper (or lower) tail is p, for an unrounded p in (0, ½]."""

    def pdf(self, x: Number) -> float:
        """Return the density at x."""
        log_density = self._logpdf(x)
        return math.exp(log_density) if log_density < 709.782712893384 else math.inf

    def _logpdf(self, x: Number) -> float:
        return self._evaluate(self._checked_log_density, x)

    def logcdf(self, x: Number) -> float:
        """Return ln P(X ≤ x), which stays right where the probability underflows."""
        return self._evaluate(self._log_lower, x)

    def _logcdf(self, x: Number) -> float:
        return self.logcdf(x)

    def logsf(self, x: Number) -> float:
        return self._evaluate(self._log_upper, x)

    def precise(self, digits: int) -> Precise:
        """Return the same seven methods on mpmath; each gives a Decimal of that many digits."""
        return Precise(self, digits)

    def _evaluate(self, formula: Formula, x: Number) -> float:
        """Use the cheapest arithmetic that keeps twelve digits."""
        value = x if type(x) is float and x == x else checked_argument(x)
        try:
            return formula(value, FLOATS)
        except ArithmeticError:
            pass  # exact arguments may serve
        try:
            return formula(value, RATIONAL)
        except ArithmeticError:
            return self._hand_over(formula, value)

    def _inverse(self, p: Any, upper: bool) -> float:
        def formula(p: Any, using: Arithmetic) -> float:
            return self._checked_quantile(p, upper, using)

        try:
            return formula(p, FLOATS)
        except ArithmeticError:
            return self._hand_over(formula, p)

    def _hand_over(self, formula: Formula, value: Any) -> float:
        with arithmetic_for(self, value, digits=17) as using:
            return float(formula(value, using)) + 0.0

    def _log_lower(self, x: Any, using: Arithmetic) -> float:
        return self._checked_tails(x, using)[0]

    def _log_upper(self, x: Any, using: Arithmetic) -> float:
        return self._checked_tails(x, using)[1]

    def _checked_tails(self, x: Any, using: Arithmetic) -> tuple[float, ...]:
        low, high = self._support
        if not low < x < high:
            return (-math.inf, 0.0) if x <= low else (0.0, -math.inf)
        tails = self._tails(using.given(x), using)
        if using is FLOATS and _UNDERFLOWN < tails[0] + tails[1] < _DEEP:
            raise FloatsFallShort
        return tails

    def _checked_log_density(self, x: Any, using: Arithmetic) -> float:
        low, high = self._support
        if not low <= x <= high or abs(x) == math.inf:
            return -math.inf
        log_density = self._log_density(using.given(x), using)
        # A density is the front factor over x, so an extreme x hides a deep exponent.
        if using is FLOATS and (_UNDERFLOWN < log_density < _DEEP or 0 < abs(x) < 1e-20):
            raise FloatsFallShort
        return log_density

    def _checked_quantile(self, p: Any, upper: bool, using: Arithmetic) -> float:
        if 2 * p > 1:
            p, upper = 1 - p, not upper
        if p == 0:
            return self._support[upper]
        if type(p) is not float and p < using.smallest:
            raise FloatsFallShort
        return self._quantile(p, upper, using)


def _parameter_text(value: Number) -> str:
    if type(value) is int and abs(value) < 10**20:
        return str(value)
    number = to_float(comparable(value))
    return f"{number:.0f}" if 1e5 <= number < 1e15 else f"{number:.6g}"


def at_the_edge(shape: float, density_at_shape_one: float, using: Arithmetic) -> float:
    """The ln of a density that behaves like x^(shape − 1), at x = 0."""
    if shape == 1:
        return checked_log(density_at_shape_one, using)
    return math.inf if shape < 1 else -math.inf


def checked_log(x: float, using: Arithmetic) -> float:
    if not using.smallest < x < using.largest:
        raise FloatsFallShort
    return using.log(x)


def refuse_floats_if_narrow(shape: float, using: Arithmetic) -> None:
    if using is FLOATS and shape > _NARROW:
        raise FloatsFallShort
