"""Adjusting p-values for the number of tests."""

from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from operator import mul
from typing import Literal

from .base import check_sample

Times = Callable[[float, float], float]  # multiplies a p-value by a number of tests


def bonferroni(rising: list[float], times: Times = mul) -> Iterable[float]:
    return [times(p, len(rising)) for p in rising]


def holm(rising: list[float], times: Times = mul) -> Iterable[float]:
    """Multiply the i-th smallest of m by m − i + 1, and let none fall under a smaller one."""
    return accumulate((times(p, len(rising) - i) for i, p in enumerate(rising)), max)


def benjamini_hochberg(rising: list[float], times: Times = mul) -> Iterable[float]:
    """Multiply the i-th smallest of m by m/i, and let none exceed a larger one."""
    return stepped_up([times(p, len(rising) / i) for i, p in enumerate(rising, 1)])


def stepped_up(raised: list[float]) -> Iterable[float]:
    return reversed(list(accumulate(reversed(raised), min)))


def in_given_order(
    pvalues: Sequence[float], procedure: Callable[[list[float]], Iterable[float]], most: float = 1.0
) -> list[float]:
    """Run a procedure on the p-values from the smallest up, and put each back in its place."""
    order = sorted(range(len(pvalues)), key=pvalues.__getitem__)
    adjusted = dict(zip(order, procedure([float(pvalues[i]) for i in order])))
    return [min(adjusted[i], most) for i in range(len(pvalues))]


def adjust_pvalues(
    pvalues: Sequence[float], *, method: Literal["bonferroni", "holm", "bh"] = "bonferroni"
) -> list[float]:
    """Adjust p-values for their number.

    Args:
        pvalues: Numbers from 0 to 1.
        method: "bonferroni" and "holm" control the family-wise error rate, and Holm's method has
            more power. "bh" (Benjamini-Hochberg) controls the false discovery rate.

    Returns:
        The adjusted p-values, in the same order.

    >>> adjust_pvalues([0.04, 0.01], method="holm")
    [0.04, 0.02]

    Holm, S. (1979). Scandinavian Journal of Statistics, 6(2), 65–70. Benjamini, Y., & Hochberg, Y.
    (1995). Journal of the Royal Statistical Society, Series B, 57(1), 289–300.
    """
    procedures = {"bonferroni": bonferroni, "holm": holm, "bh": benjamini_hochberg}
    if method not in procedures:
        raise ValueError(f'method must be "bonferroni", "holm" or "bh"; got {method!r}.')
    check_sample("pvalues", pvalues, 0)
    if not all(0 <= p <= 1 for p in pvalues):
        raise ValueError("Each p-value must lie between 0 and 1.")
    return in_given_order(pvalues, procedures[method])
