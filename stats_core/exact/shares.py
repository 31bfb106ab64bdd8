"""A p-value as a share of outcomes, all counted or drawn at random."""

from __future__ import annotations

import math
from typing import NamedTuple


class PValue(NamedTuple):
    value: float
    log: float
    notes: tuple[str, ...] = ()


def share(hits: int, total: int) -> PValue:
    p = hits / total
    if p > 0.5:
        return PValue(p, math.log1p(-((total - hits) / total)))
    return PValue(p, math.log(p) if p > 1e-300 else math.log(hits) - math.log(total))


def sampled_share(hits: int, resamples: int) -> PValue:
    """Return (1 + hits) / (1 + resamples), which never rejects more often than its level."""
    p = share(1 + hits, 1 + resamples)
    error = math.sqrt(p.value * (1 - p.value) / resamples)
    note = f"p comes from {resamples} random relabellings; its standard error is {error:.2g}."
    if not hits:
        note += " None was as extreme as the data, so the exact p may be far smaller."
    return p._replace(notes=(note,))
