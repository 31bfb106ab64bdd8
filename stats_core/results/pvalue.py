"""A p-value with its log, and what makes one significant."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from ..special.counting.discrete import proportion_of


class PValue(NamedTuple):
    value: float
    log: float
    notes: tuple[str, ...] = ()


def from_counts(hits: int, total: int) -> PValue:
    return PValue(*proportion_of(hits, total))


def from_log(log_p: float, notes: tuple[str, ...] = ()) -> PValue:
    return PValue(math.exp(log_p), log_p, notes)


CERTAIN = PValue(1.0, 0.0)


def log_or_minus_inf(p: float) -> float:
    return math.log(p) if p else -math.inf


def is_significant(finding: Any, alpha: float) -> bool:
    """Judge a result or a bare p-value. Sentences, marks, figures and exit statuses all ask here.

    A result that is one of a family, as a pair is, goes by its adjusted p.
    """
    pvalue = getattr(finding, "pvalue_adjusted", getattr(finding, "pvalue", finding))
    return bool(pvalue <= alpha)
