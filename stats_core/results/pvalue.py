"""A p-value with its log, and what makes one significant."""

from __future__ import annotations

import math
from typing import Any, NamedTuple


class PValue(NamedTuple):
    value: float
    log: float
    notes: tuple[str, ...] = ()


def from_counts(hits: int, total: int) -> PValue:
    p = hits / total
    if p > 0.5:
        return PValue(p, math.log1p(-((total - hits) / total)))
    return PValue(p, math.log(p) if p > 1e-300 else math.log(hits) - math.log(total))


def from_log(log_p: float, notes: tuple[str, ...] = ()) -> PValue:
    return PValue(math.exp(log_p), log_p, notes)


CERTAIN = PValue(1.0, 0.0)


def log_sum(a: float, b: float) -> float:
    """Return ln(eᵃ + eᵇ)."""
    return max(a, b) + math.log1p(math.exp(-abs(a - b)))


def log_or_minus_inf(p: float) -> float:
    return math.log(p) if p else -math.inf


def is_significant(finding: Any, alpha: float) -> bool:
    """Judge a result or a bare p-value. Sentences, marks, figures and exit statuses all ask here.

    A result that is one of a family, as a pair is, goes by its adjusted p.
    """
    pvalue = getattr(finding, "pvalue_adjusted", getattr(finding, "pvalue", finding))
    return bool(pvalue <= alpha)
