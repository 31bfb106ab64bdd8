"""The degrees of freedom of a sum of estimated variances (Satterthwaite 1946)."""

from __future__ import annotations

from collections.abc import Sequence


def satterthwaite(squares: Sequence[float], dfs: Sequence[int]) -> float:
    """Take the squared standard errors that are summed, each with its degrees of freedom."""
    total = sum(squares)
    if not total:
        return sum(dfs)
    df = 1 / sum([(square / total) ** 2 / own for square, own in zip(squares, dfs)])
    return max(df, 1.0)  # rounding must not take it under its least value
