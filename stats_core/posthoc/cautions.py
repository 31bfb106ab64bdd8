"""Where a table of approximate rank tests can mislead."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..data.dataset import Dataset
from ..descriptive.quantiles import pair_of
from ..descriptive.ranks import ranks_of
from ..ranks.cautions import MOSTLY_TIED, is_beyond_every_permutation, is_mostly_tied

_TOO_SMALL = (
    "The groups are so small that no relabelling of a pair is as rare as its p says. For exact "
    "p-values, use pairwise_mann_whitney."
)
_OTHER_WAY = (
    "Ranked by itself the pair points the other way: the other groups have moved its mean ranks. "
    "To compare each pair by its own values, use steel_dwass."
)
_MOST_IN_A_TINY_PAIR = 14
_MANY_GROUPS = 20  # which have so many permutations that no p comes near one
LOG_OF_A_NOTABLE_P = math.log(0.1)


def tie_notes(data: Dataset) -> tuple[str, ...]:
    advice = "pairwise_mann_whitney allows for that."
    return (f"{MOSTLY_TIED} {advice}",) if is_mostly_tied(data) else ()


def tiny_pair_notes(n1: int, n2: int, log_p: float, sizes: Sequence[int]) -> tuple[str, ...]:
    """Warn of a p under the probability of the one most extreme permutation, and of its mirror.

    `sizes` are those of all groups that were ranked together.
    """
    if log_p > LOG_OF_A_NOTABLE_P:
        return ()
    if n1 + n2 > _MOST_IN_A_TINY_PAIR:
        is_beyond = len(sizes) < _MANY_GROUPS and is_beyond_every_permutation(log_p, sizes)
        return (_TOO_SMALL,) if is_beyond else ()
    least = (2 if n1 == n2 else 1) / math.comb(n1 + n2, n1)
    return (_TOO_SMALL,) if log_p < math.log(least) else ()


def direction_notes(data: Dataset, i: int, j: int, log_p: float) -> tuple[str, ...]:
    """Warn where a difference that might be reported has the other sign within the pair."""
    if log_p > LOG_OF_A_NOTABLE_P or len(data.sizes) == 2:
        return ()
    alone = ranks_of(pair_of(data, i, j)).difference(0, 1)
    return (_OTHER_WAY,) if alone * ranks_of(data).difference(i, j) < 0 else ()
