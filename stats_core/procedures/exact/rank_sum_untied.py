"""The distribution of U without ties, from the Gaussian binomial ∏(1 − x^(n+i)) / (1 − x^i)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, product
from operator import mul, sub

from ...plain.ranks import SMALL_PRODUCT
from .budget import OUT_OF_REACH, Cost, Meter
from .combinatorics import multinomial, pairs_between
from .rank_sum_packed import MOST_SCORES, Packing, State, add_rows, layout_for, shifted, sum_inside
from .rank_sum_problem import RankSumProblem

_MOST_STATES = 5000


@lru_cache(maxsize=64)
def small_lower_half(*sizes: int) -> tuple[int, ...]:
    """Count the permutations with at most 0, 1, … half of up to `SMALL_PRODUCT` pairs rising."""
    return tuple(cumulative_counts(sizes, pairs_between(sizes) // 2, Meter(None)))


def two_group_cost(design: RankSumProblem) -> Cost:
    m, n = design.sizes
    length = _last_needed(design) + 1
    size = 32 + design.bits() / 7.5
    rising = min(m, length / n)  # for these factors the polynomial is still shorter than needed
    return Cost((m - rising / 2) * length * (45 + 0.9 * size) * 1e-9, 3 * length * (size + 8))


def count_two_groups(design: RankSumProblem, meter: Meter) -> int:
    m, n = design.sizes
    total = multinomial(design.sizes)
    if m * n <= SMALL_PRODUCT:
        lower = small_lower_half(m, n)
    else:
        lower = tuple(cumulative_counts((m, n), _last_needed(design), meter))

    def up_to(u: int) -> int:
        folded = min(u, m * n - u - 1)  # the distribution is symmetric
        count = lower[folded] if folded >= 0 else 0
        return count if folded == u else total - count

    under, top = _ends(design)
    return max(0, up_to(top) - up_to(under))


def _ends(design: RankSumProblem) -> tuple[int, int]:
    """Return the U just under the less extreme ones, and the greatest of them."""
    least = design.sizes[0] * (design.sizes[0] - 1) // 2
    low, high = design.span(())
    return low - least - 1, high - least


def _last_needed(design: RankSumProblem) -> int:
    m, n = design.sizes
    return max(0, *(min(u, m * n - u - 1) for u in _ends(design)))


def cumulative_counts(sizes: Sequence[int], last: int, meter: Meter) -> list[int]:
    """Count the permutations with at most 0, 1, … `last` rising pairs among these groups."""
    n, *others = sorted(sizes, reverse=True)
    counts = [1]
    factors = sum(others)
    for m in others:
        for i in range(1, m + 1):
            counts += [0] * min(n, last + 1 - len(counts))
            counts[n + i :] = map(sub, counts[n + i :], counts)
            for start in range(min(i, len(counts))):
                counts[start::i] = accumulate(counts[start::i])
            meter.advance(1 / factors)
        n += m
    return list(accumulate(counts))


# Three or more groups without ties, by a recurrence that never assigns single scores.
#
# Let g[c] be the polynomial of the sums when groups of sizes c are drawn from all N ranks, and
# z = ∏xⱼ^cⱼ. Raising every rank by one changes only the two ends of the list, which gives
#
#     g[c]·(1 − z) = Σⱼ g[c − eⱼ]·(z / xⱼ^cⱼ − xⱼ^(N − cⱼ + 1)).
#
# For two groups this is the Gaussian binomial. It needs one dimension fewer than assigning does.


def recurrence_cost(design: RankSumProblem) -> Cost:
    sizes = design.sizes[:-1]
    if design.n > MOST_SCORES or len(sizes) > 6 or math.prod(n + 1 for n in sizes) > _MOST_STATES:
        return OUT_OF_REACH
    layout = Packing(design.sizes, design.all_scores(), int(design.bits()) + 2)
    seconds, held = 0.0, []
    for state in product(*(range(n + 1) for n in sizes)):
        rows = _row_count(layout, state)
        size = (layout.reach(state[-1], design.n) + 1) * layout.width / 7.5
        seconds += len(sizes) * rows * (130 + 1.0 * size) * 1e-9
        held.append(rows * (40 + size))
    alive = len(held) // (sizes[0] + 1) + 3
    return Cost(seconds, sum(held[-alive:]) + 3 * held[-1])


def count_by_recurrence(design: RankSumProblem, meter: Meter) -> int:
    layout = layout_for(design)
    sizes = design.sizes[:-1]
    states = list(product(*(range(n + 1) for n in sizes)))
    polynomials = {states[0]: [1]}
    for state in states[1:]:
        polynomials[state] = _polynomial(layout, state, polynomials)
        polynomials.pop((state[0] - 1, *state[1:]), None)
        meter.advance(1 / len(states))
    # Only the first half of the rows was made: the distribution and the span are both symmetric.
    rows = polynomials[states[-1]]
    if math.prod(layout.extents) % 2 == 0:
        return 2 * sum_inside(design, layout, rows)
    return sum_inside(design, layout, rows) + sum_inside(design, layout, rows[:-1])


def _row_count(layout: Packing, state: State) -> int:
    reaches = (layout.reach(count, len(layout.scores)) for count in state)
    return min(1 + sum(map(mul, reaches, layout.strides)), (math.prod(layout.extents) + 1) // 2)


def _polynomial(layout: Packing, state: State, known: dict[State, list[int]]) -> list[int]:
    steps = [*((stride, 0) for stride in layout.strides), (0, layout.width)]  # in rows, in bits
    z_rows = sum(map(mul, state, layout.strides))
    z_bits = state[-1] * layout.width
    length = _row_count(layout, state)
    rows: list[int] = []
    for group, (count, (stride, width)) in enumerate(zip(state, steps)):
        if count:
            earlier = known[(*state[:group], count - 1, *state[group + 1 :])]
            offset = z_rows - count * stride
            add_rows(
                rows, shifted(earlier[: max(length - offset, 0)], z_bits - count * width), offset
            )
            power = len(layout.scores) - count + 1
            offset = power * stride
            taken = shifted(earlier[: max(length - offset, 0)], power * width)
            rows += [0] * (length - len(rows))
            rows[offset : offset + len(taken)] = map(sub, rows[offset : offset + len(taken)], taken)
    del rows[length:]
    if not z_rows:
        return [rows[0] // (1 - (1 << z_bits))]
    for i in range(z_rows, length):
        rows[i] += rows[i - z_rows] << z_bits
    return rows
