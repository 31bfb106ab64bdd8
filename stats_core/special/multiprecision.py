"""The arithmetic of mpmath, at a chosen precision. No other module imports mpmath."""

from __future__ import annotations

import math
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import MAX_EMAX, Decimal
from typing import Any

from ..errors import LimitError
from .arithmetic import Arithmetic

# Each thread has a context of its own, but all contexts share mpmath's caches of constants and
# coefficients, which it fills without a lock.
_lock = threading.RLock()
_thread = threading.local()


def _renew_lock() -> None:
    """The thread that held the lock does not exist in a child, and would never release it."""
    global _lock
    _lock = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)


class Multiprecision(Arithmetic):
    """Numbers of one private mpmath context. They must not outlive `working_precision`."""

    smallest = smallest_shape = 0
    largest = largest_shape = math.inf

    def __init__(self, context: Any, bits: int, patient: bool) -> None:
        super().__init__(context)
        self._context, self.exp = context, self._exp
        self._peaks: dict[Any, Any] = {}
        if not patient:
            self.most_terms = 10_000
        self.number = self.given
        self.epsilon = context.ldexp(1, -bits)
        self.series_reach = bits / 8
        # A series gives the larger tail; the smaller may be e^(−1.4·reach) of it.
        context.prec = bits + bits // 4 + 32

    def given(self, value: Any) -> Any:
        if isinstance(value, (int, float, self._context.mpf)):
            return self._context.mpf(value)
        return self._context.fdiv(*value.as_integer_ratio())

    def log_peak(self, a: Any) -> Any:
        if a not in self._peaks:
            self._peaks[a] = a * self.log(a) - a - self._context.loggamma(a)
        return self._peaks[a]

    def _exp(self, x: Any) -> Any:
        """Beyond every Decimal only the size matters, and the digits could take minutes."""
        if 1e20 < abs(x) < math.inf:
            return self._context.ldexp(1, int(x / self._context.ln2))
        return self._context.exp(x)

    def to_decimal(self, value: Any, digits: int) -> Decimal:
        """Round to that many significant digits, without using the `decimal` context."""
        context = self._context
        if not value or context.isinf(value):
            return Decimal.from_float(float(value))
        if abs(context.mag(value)) > MAX_EMAX:
            raise LimitError(
                "The answer is beyond the exponents that a Decimal can hold. "
                "For a tail, ask for its logarithm with logsf or logcdf."
            )
        exponent = int(context.floor(context.log10(abs(value)))) - digits + 1
        whole = int(context.nint(value / context.mpf(10) ** exponent))
        sign, figures, _ = Decimal(whole).as_tuple()
        # Rounding 9.99… up gives one figure more, a zero.
        return Decimal((sign, figures[:digits], exponent + max(len(figures) - digits, 0)))


@contextmanager
def working_precision(bits: int, patient: bool) -> Iterator[Multiprecision]:
    """Lend an arithmetic that is good to that many bits. Only a patient one sums for seconds."""
    with _lock:
        if not hasattr(_thread, "context"):
            _thread.context = _new_context()
        yield Multiprecision(_thread.context, bits, patient)


def _new_context() -> Any:
    try:
        import mpmath  # type: ignore  # it has no stubs, and a host may lack it
    except ImportError as error:
        raise ImportError(
            "This call needs more digits than floats hold, and so needs mpmath. "
            "Install it with: pip install mpmath"
        ) from error
    return mpmath.MPContext()
