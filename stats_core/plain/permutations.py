"""Counting permutations by a sum of scores, for exact rank tests."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence


def rank_sum_cdf(
    ranks: Counter[int], size: int
) -> tuple[Callable[[int], int], int] | None:
    """Find the distribution of the sum of `size` of these ranks, drawn at random.

    Return a function that gives the weight of the sums up to a limit, and the weight of
    all sums. Return None if that would take over some seconds.

    The commonest rank is set aside, so only the subsets of the others are counted.
    """
    ((commonest, ties),) = ranks.most_common(1)
    others = sorted(score for score in ranks.elements() if score != commonest)
    most = min(size, len(others))
    subsets_up_to = _subset_counter(others, most)
    if subsets_up_to is None:
        return None
    # k others go with size − k of the ties. That has comb(ties, size − k) ways, and
    # these weights are in proportion to those far larger numbers.
    weights = {
        k: math.perm(size, k) * math.perm(ties - size + most, most - k)
        for k in range(max(size - ties, 0), most + 1)
    }

    def up_to(limit: int) -> int:
        return sum(
            weight * subsets_up_to(k, limit - (size - k) * commonest)
            for k, weight in weights.items()
        )

    total = sum(weight * math.comb(len(others), k) for k, weight in weights.items())
    return up_to, total


def _subset_counter(scores: list[int], most: int) -> Callable[[int, int], int] | None:
    """Return a function that counts the subsets of k scores with a sum up to a limit.

    The scores are in order, and k is at most `most`. Return None if they are too many.
    """
    blocks, n = Counter(scores), len(scores)
    width = math.comb(n, min(most, n // 2)).bit_length() + 1
    # The work of each way to count, in steps of well under a microsecond.
    by_polynomials = n * most * (most * (scores[-1] - scores[0]) * width) // 30_000
    by_blocks = math.prod(min(ties, most) + 1 for ties in blocks.values())
    if min(by_polynomials, 10 * by_blocks) > 60e6:
        return None
    if by_blocks < by_polynomials:
        counts = _subsets_by_blocks(blocks, most)
        return lambda k, limit: sum(
            ways for total, ways in counts[k].items() if total <= limit
        )
    polynomials = subset_polynomials(scores, most, width)
    return lambda k, limit: _sum_of_fields(
        polynomials[k], width, limit - sum(scores[:k])
    )


def _subsets_by_blocks(blocks: Counter[int], most: int) -> list[Counter[int]]:
    """For each size up to `most`, count subsets by their sums, a block at a time."""
    counts = [Counter({0: 1}), *(Counter[int]() for _ in range(most))]
    for score, ties in blocks.items():
        for size in range(most, 0, -1):
            for taken in range(1, min(ties, size) + 1):
                choices = math.comb(ties, taken)
                for total, ways in counts[size - taken].items():
                    counts[size][total + taken * score] += ways * choices
    return counts


def subset_polynomials(scores: Iterable[int], most: int, width: int) -> list[int]:
    """For each size up to `most`, count the subsets of the rising scores by their sums.

    The counts are the coefficients of a polynomial, which is held in one integer with a
    field of `width` bits for each power. Power 0 stands for the least possible sum.
    """
    polynomials = [1] + [0] * most
    seen = []
    for score in scores:
        seen.append(score)
        for size in range(min(len(seen), most), 0, -1):
            offset = (score - seen[size - 1]) * width
            polynomials[size] += polynomials[size - 1] << offset
    return polynomials


def sign_patterns_up_to(scores: Iterable[int], limit: int, width: int) -> int:
    """Count the ways to sign the scores so that the positive ones sum to at most limit.

    The counts of all sums are the coefficients of the product of all 1 + x^score. That
    polynomial is held in one integer, with a field of `width` bits for each power.
    """
    kept = (1 << width * (limit + 1)) - 1  # a mask of the powers up to the limit
    polynomial, reach = 1, 0
    for score in scores:
        if score <= limit:
            polynomial += polynomial << (score * width)
            reach += score
            if reach > limit:
                polynomial &= kept
    return _sum_of_fields(polynomial, width, limit)


def _sum_of_fields(polynomial: int, width: int, highest: int) -> int:
    """Add up the coefficients of the powers up to `highest`.

    They are digits in base 2^width, whose sum is the remainder by 2^width − 1.
    """
    bits = width * max(highest + 1, 0)
    if bits < polynomial.bit_length():
        polynomial &= (1 << bits) - 1
    return polynomial % ((1 << width) - 1)


def pairings_by_sum(x: Sequence[int], y: Sequence[int]) -> list[int]:
    """Count the permutations of y with Σxy = 0, 1, …, by giving each x a partner.

    A state says how many of each value of y are left. Its counts of the sums so far are
    the coefficients of a polynomial, held in one integer with `size` bytes for each.
    """
    blocks = Counter(y)
    size = math.factorial(len(x)).bit_length() // 8 + 1
    states = {tuple(blocks.values()): 1}
    for score in sorted(x):
        shifts = [8 * size * score * value for value in blocks]
        following = defaultdict[tuple[int, ...], int](int)
        for left, polynomial in states.items():
            for j, partners in enumerate(left):
                if partners:
                    state = (*left[:j], partners - 1, *left[j + 1 :])
                    following[state] += (polynomial * partners) << shifts[j]
        states = following
    (polynomial,) = states.values()
    fields = polynomial.to_bytes(polynomial.bit_length() // 8 + 1, "little")
    starts = range(0, len(fields), size)
    return [int.from_bytes(fields[i : i + size], "little") for i in starts]
