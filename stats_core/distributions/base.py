"""What the distributions share: checks, the ends of the support, and the hand-over to mpmath."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

from .._pickles import pickled_by_name
from ..special.arithmetic import FLOATS, Arithmetic, FloatsFallShort
from ..validation.numbers import Number, comparable, to_float
from ..validation.options import checked_argument, checked_parameter, checked_probability
from .precise import Formula, Precise, arithmetic_for

# Between these logs, roundings in the exponent would show in the twelfth digit of the value.
# Further out only the log is left, and it is accurate again.
_DEEP, _UNDERFLOWN = -60.0, -760.0


@pickled_by_name
class Distribution(ABC):
    """A continuous law with two tails, each computed directly."""

    _symbol = "statistic"  # the usual name of a statistic with this law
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
        return self._inverse(checked_probability(p), False)

    def isf(self, p: Number) -> float:
        """Return the x at which `sf` is p."""
        return self._inverse(checked_probability(p), True)

    @abstractmethod
    def _inverse(self, p: Any, upper: bool) -> float: ...


class PreciseDistribution(Distribution):
    """A law whose formulas run on floats or on mpmath. Subclasses give the formulas."""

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
        log_density = self._evaluate(self._checked_log_density, x)
        return math.exp(log_density) if log_density < 709.782712893384 else math.inf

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
            from ..special.rational import RATIONAL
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
