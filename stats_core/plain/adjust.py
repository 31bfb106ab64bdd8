"""Adjusting p-values for the number of tests."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import accumulate
from typing import Literal

from .base import checked_sample


def adjust_pvalues(
    pvalues: Iterable[float],
    *,
    method: Literal["bonferroni", "holm", "bh"] = "bonferroni",
) -> list[float]:
    """Adjust p-values for their number.

    Of m p-values, Bonferroni's method multiplies each by m. Holm's multiplies the i-th
    smallest by m − i + 1, and Benjamini and Hochberg's by m/i. All keep the order.

    Args:
        pvalues: Numbers from 0 to 1.
        method: "bonferroni" and "holm" control the family-wise error rate, and "holm"
            has more power. "bh" (Benjamini-Hochberg) controls the false discovery rate.

    Returns:
        The adjusted p-values, in the order given.

    >>> adjust_pvalues([0.04, 0.01], method="holm")
    [0.04, 0.02]

    Holm, S. (1979). Scandinavian Journal of Statistics, 6(2), 65–70.
    Benjamini, Y., & Hochberg, Y. (1995). J. R. Stat. Soc. B, 57(1), 289–300.
    """
    pvalues = checked_sample("pvalues", pvalues, 0)
    if not all(0 <= p <= 1 for p in pvalues):
        raise ValueError("Each p-value must lie between 0 and 1.")
    m = len(pvalues)
    order = sorted(range(m), key=pvalues.__getitem__)
    rising = [float(pvalues[place]) for place in order]
    if method == "bonferroni":
        adjusted = [p * m for p in rising]
    elif method == "holm":
        raised = [p * (m - i) for i, p in enumerate(rising)]
        adjusted = list(accumulate(raised, max))
    elif method == "bh":
        raised = [p * (m / i) for i, p in enumerate(rising, 1)]
        adjusted = list(accumulate(reversed(raised), min))[::-1]
    else:
        raise ValueError('method must be "bonferroni", "holm" or "bh".')
    in_given_order = [1.0] * m
    for i, place in enumerate(order):
        if adjusted[i] < 1:
            in_given_order[place] = adjusted[i]
    return in_given_order
