"""What the approximate rank tests share: the continuity correction, and when p is far off."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ...advice import Advice, Note
from ...data.dataset import Dataset
from ...data.ranks import ranks_of, tie_blocks
from ..exact.combinatorics import multinomial_bits

# For k groups, up to this many values in all, the exact distribution is within reach whatever the
# ties.
SURELY_EXACT = {2: 100, 3: 36, 4: 20, 5: 15}
SURELY_EXACT_FOR_ANY_K = 10

MOSTLY_TIED = (
    "Most values are tied and a group expects under five others, so p can be far too small."
)
TOO_EXTREME = (
    "This approximate p is smaller than any permutation of so few values can give, so it is too "
    "small."
)
_LOG_OF_A_SMALL_P = math.log(0.05)
_SMALL_GROUP = "A group has under five values, so this p is rough."


def is_mostly_tied(data: Dataset) -> bool:
    """Tell whether one block of ties holds most values, and a group expects under five others."""
    ranks = ranks_of(data)
    n, half = ranks.n, ranks.n // 2 + 1
    if ranks.all_tied or ranks.tie_term < half**3 - half:
        return False
    others = n - max(tie_blocks(data))
    return 2 * others < n and min(data.sizes) * others < 5 * n


def is_beyond_every_permutation(log_p: float, sizes: Sequence[int], subjects: int = 1) -> bool:
    """Tell whether p is under half the probability of one permutation, the least that it can be.

    For matched samples, `sizes` are those within a subject, and all `subjects` are permuted.
    """
    if log_p > _LOG_OF_A_SMALL_P:
        return False
    return log_p < -math.log(2) * (subjects * multinomial_bits(sizes) + 1)


def approximation_notes(data: Dataset, log_p: float, call: str) -> tuple[str, ...]:
    """Warn of an approximate p. `call` is a function with exact and Monte Carlo methods."""
    if is_mostly_tied(data):
        return (Note(MOSTLY_TIED, " ", way_to_exact_p(data, call)),)
    if min(data.sizes) < 5 and not ranks_of(data).all_tied:
        return (Note(_SMALL_GROUP, " ", way_to_exact_p(data, call)),)
    if is_beyond_every_permutation(log_p, data.sizes):
        return (Note(TOO_EXTREME, " ", way_to_exact_p(data, call)),)
    return ()


def way_to_exact_p(data: Dataset, call: str) -> str:
    """Name a method that these data will not put out of reach."""
    exact = Note("For the exact p, use ", Advice(call, method="exact"), ".")
    if sum(data.sizes) <= SURELY_EXACT.get(len(data.sizes), SURELY_EXACT_FOR_ANY_K):
        return exact
    from ..exact.rank_sum import can_count, can_sample  # ordinary calls need none of that code

    # Estimating the cost of counting can take far longer than the approximate test did.
    if (is_mostly_tied(data) or not can_sample(data)) and can_count(data):
        return exact
    if can_sample(data):
        return Note("To estimate the exact p, use ", Advice(call, method="permutation"), ".")
    return "The exact p is out of reach for so many values."
