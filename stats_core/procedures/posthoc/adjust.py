"""Adjusting p-values for the number of tests."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import accumulate
from operator import mul
from typing import Any, Literal, NamedTuple, overload

from ...data.validation.containers import items_of
from ...data.validation.numbers import comparable
from ...data.validation.options import check_choice
from ...errors import StatsError, quoted
from ...results.references import (
    BENJAMINI_HOCHBERG_1995,
    BENJAMINI_YEKUTIELI_2001,
    DUNN_1961,
    HOCHBERG_1988,
    HOLM_1979,
    HOMMEL_1988,
    SIDAK_1967,
    cites,
)

Adjustment = Literal[
    "none", "bonferroni", "sidak", "holm", "holm-sidak", "hochberg", "hommel", "bh", "by"
]
_LOG_TINY = -600.0


ADJUSTMENT_SOURCES = {
    "none": (),
    "bonferroni": (DUNN_1961,),
    "sidak": (SIDAK_1967,),
    "holm": (HOLM_1979,),
    "holm-sidak": (HOLM_1979, SIDAK_1967),
    "hochberg": (HOCHBERG_1988,),
    "hommel": (HOMMEL_1988,),
    "bh": (BENJAMINI_HOCHBERG_1995,),
    "by": (BENJAMINI_YEKUTIELI_2001,),
}


def adjusted_text(method: str, family: str) -> str:
    """Complete the sentence "p is …"."""
    return (
        "not adjusted" if method == "none" else f"adjusted for {family} ({adjustment_name(method)})"
    )


def adjustment_name(method: str) -> str:
    names = {"bh": "Benjamini-Hochberg", "by": "Benjamini-Yekutieli"}
    return names.get(method, method.title().replace("Sidak", "Šidák"))


class _Scale(NamedTuple):
    """The methods run on p-values, and again on their logs where a p has underflowed."""

    times: Callable[[float, float], float]
    sidak: Callable[[float, float], float]
    one: float


def _sidak(p: float, tests: float) -> float:
    return -math.expm1(tests * math.log1p(-p)) if p < 1 and tests > 1 else p


def _log_times(log_p: float, factor: float) -> float:
    return log_p + math.log(factor)


_PLAIN = _Scale(mul, _sidak, 1.0)
_LOGS = _Scale(_log_times, _log_times, 0.0)  # for a tiny p, Šidák's rule is Bonferroni's


@overload
def adjust_pvalues(  # type: ignore[overload-overlap]
    pvalues: Mapping[Any, Any], *, method: Adjustment = ...
) -> dict[Any, Any]: ...
@overload
def adjust_pvalues(pvalues: Iterable[Any], *, method: Adjustment = ...) -> list[Any]: ...
@cites(
    DUNN_1961,
    SIDAK_1967,
    HOLM_1979,
    HOCHBERG_1988,
    HOMMEL_1988,
    BENJAMINI_HOCHBERG_1995,
    BENJAMINI_YEKUTIELI_2001,
)
def adjust_pvalues(
    pvalues: Iterable[Any], *, method: Adjustment = "bonferroni"
) -> list[Any] | dict[Any, Any]:
    """Adjust p-values for their number. None and NaN pass through, and are not counted.

    Args:
        pvalues: Numbers from 0 to 1, or a mapping to them.
        method: "bonferroni", "sidak", "holm", "holm-sidak", "hochberg" and "hommel" control the
            family-wise error rate. "bh" (Benjamini-Hochberg) and "by" (Benjamini-Yekutieli) control
            the false discovery rate. "none" changes nothing.

    Returns:
        A list in the same order, or for a mapping a dict with the same keys.

    >>> adjust_pvalues([0.01, None, 0.04], method="holm")
    [0.02, None, 0.04]
    """
    check_choice("method", method, Adjustment)
    if isinstance(pvalues, Mapping):
        return dict(zip(pvalues, adjust_pvalues(pvalues.values(), method=method)))
    given = items_of(pvalues, "pvalues")
    numbers = list(map(comparable, given))
    for position, (value, p) in enumerate(zip(given, numbers), 1):
        if p is None or p < 0 or p > 1:
            raise StatsError(f"p-value {position} is {quoted(value)}. It must lie between 0 and 1.")
    found = iter(_adjusted([float(p) for p in numbers if p == p], method, _PLAIN))
    adjusted = [next(found) if p == p else p for p in numbers]
    return [None if value is None else p for value, p in zip(given, adjusted)]


def adjusted_with_logs(
    pvalues: Sequence[float], logs: Sequence[float], method: Adjustment
) -> Iterable[tuple[float, float]]:
    """Return each adjusted p beside its log, which stays right where p underflows."""
    if method == "none":
        return zip(pvalues, logs)
    plain = _adjusted(pvalues, method, _PLAIN)
    tiny = _adjusted(logs, method, _LOGS) if min(logs) < _LOG_TINY else logs
    return [
        (math.exp(log_adjusted), log_adjusted) if log_adjusted < _LOG_TINY else (p, math.log(p))
        for p, log_adjusted in zip(plain, tiny)
    ]


def _adjusted(values: Sequence[float], method: Adjustment, scale: _Scale) -> list[float]:
    """Run the method on the values from the smallest up, and put each back in its place."""
    order = sorted(range(len(values)), key=values.__getitem__)
    adjusted = dict(zip(order, _in_order([float(values[i]) for i in order], method, scale)))
    return [min(adjusted[i], scale.one) for i in range(len(values))]


def _in_order(rising: list[float], method: Adjustment, scale: _Scale) -> Iterable[float]:
    m = len(rising)
    times = scale.times
    inflate = scale.sidak if method.endswith("sidak") else times
    if method == "none" or m < 2:
        return rising
    if method in ("bonferroni", "sidak"):
        return [inflate(p, m) for p in rising]
    if method in ("holm", "holm-sidak"):
        return accumulate((inflate(p, m - i) for i, p in enumerate(rising)), max)
    if method == "hommel":
        return _hommel(rising, times)
    if method == "hochberg":
        return _stepped_up([times(p, m - i) for i, p in enumerate(rising)])
    if method == "by":
        harmonic = math.fsum(1 / i for i in range(1, m + 1))
        rising = [times(p, harmonic) for p in rising]
    return _stepped_up([times(p, m / i) for i, p in enumerate(rising, 1)])


def _stepped_up(raised: list[float]) -> Iterable[float]:
    """Let no adjusted p exceed that of a larger p."""
    return reversed(list(accumulate(reversed(raised), min)))


def _hommel(rising: list[float], times: Callable[[float, float], float]) -> list[float]:
    """Hommel's procedure in O(m log m), after Meijer, Krebs and Goeman (2019).

    With α[j] the largest Simes p-value of the j or more largest p, the adjusted p is the least
    over j of max(α[j + 1], j·p).
    """
    m = len(rising)
    alphas = [*reversed(list(accumulate(_simes_of_the_largest(rising, times), max))), -math.inf]
    adjusted, j = [], m
    for p in rising:
        while j > 1 and times(p, j - 1) >= alphas[j - 1]:
            j -= 1
        adjusted.append(min(times(p, j), alphas[j - 1]))
    return adjusted


def _simes_of_the_largest(
    rising: list[float], times: Callable[[float, float], float]
) -> list[float]:
    """Return Simes's p-value of rising[s:] for each s.

    The position of the deciding p never falls as s rises, so each half searches only its side.
    """
    m = len(rising)
    simes = [0.0] * m
    pending = [(0, m, 0, m - 1)]
    while pending:
        start, stop, first, last = pending.pop()
        if start < stop:
            s = (start + stop) // 2
            candidates = range(max(first, s), last + 1)
            simes[s], best = min((times(rising[i], (m - s) / (i - s + 1)), i) for i in candidates)
            pending += [(start, s, first, best), (s + 1, stop, best, max(last, stop - 1))]
    return simes
