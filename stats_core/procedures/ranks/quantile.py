"""A quantile of one sample, with a confidence interval between two of its values."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

from ...data.matched import read_one
from ...data.quantiles import ordered_groups
from ...data.validation.numbers import Number, to_float
from ...data.validation.options import as_printed, checked_confidence, checked_level
from ...plain.base import complement
from ...results.estimate import Estimate, Interval
from ...results.formatting import percentile_text
from ...results.references import CONOVER_1999, cites
from ...special.counting.discrete import log_binomial_cdf, order_statistic_depth


@cites(CONOVER_1999)
def quantile(sample: Iterable[Any], q: Number, *, confidence: float | None = 0.95) -> Estimate:
    """Estimate a quantile, such as the 99th percentile, of independent values of any distribution.

    The estimate is linear between the two nearest values, as by default in numpy and R. The number
    of values under the quantile is Binomial(n, q), and each end of the interval is the innermost
    value whose binomial tail is at most (1 − confidence)/2. An end that no value supports is
    infinite, and a note gives the size that would bound it.

    Args:
        sample: One or more values.
        q: The quantile, between 0 and 1: 0.5 is the median, and 0.99 the 99th percentile.
        confidence: The least level of the confidence interval, or None to skip it.

    Returns:
        An `Estimate`.

    >>> result = quantile(range(1, 201), 0.9)
    >>> result.estimate, tuple(result.interval)
    (180.1, (171.0, 189.0))
    """
    level = checked_level("q", q, 0.99)
    confidence = checked_confidence(confidence)
    data = read_one(sample)
    (ordered,), n = ordered_groups(data), data.n
    interval, notes = None, data.notes
    if confidence is not None:
        tail = complement(confidence) / 2
        below = order_statistic_depth(n, level, tail)
        above = order_statistic_depth(n, complement(level), tail) if level > 1e-15 else n
        low = to_float(ordered.at(below - 1), data.denominator) if below else -math.inf
        high = to_float(ordered.at(n - above), data.denominator) if above else math.inf
        misses = [_tail(below, n, level), _tail(above, n, complement(level))]
        interval = Interval(low, high, max(confidence, 1 - sum(misses)))
        if not (below and above):
            needed = math.log(tail) / math.log1p(-min(level, complement(level)))
            note = (
                "There are too few values to bound this quantile on both sides. That takes "
                f"{math.ceil(min(needed, 1e300) - 1e-9):,}, and there are {n:,}."
            )
            notes += (note,)
    estimate = ordered.quantile(*as_printed(level).as_integer_ratio())
    return Estimate(percentile_text(level), estimate, interval, n, data.labels, notes)


def _tail(depth: int, n: int, q: float) -> float:
    """Return the chance that fewer than `depth` of n values lie under the quantile q."""
    return math.exp(log_binomial_cdf(depth - 1, n, q)) if depth and q < 1 else 0.0
