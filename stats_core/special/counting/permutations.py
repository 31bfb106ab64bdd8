"""Counting permutations by a sum of scores.

A polynomial is held in one integer, with a field of `width` bits for each power of x. A shift then
multiplies it by a power of x, and one addition adds all its coefficients.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from math import factorial


def sum_of_fields(polynomial: int, width: int, highest: int) -> int:
    """Add up the coefficients of the powers up to `highest`, by casting out nines."""
    mask = (1 << width * max(highest + 1, 0)) - 1
    return (polynomial & mask) % ((1 << width) - 1)


def subset_polynomials(scores: Iterable[int], largest: int, width: int) -> list[int]:
    """For each size up to `largest`, count the subsets of the rising scores by their sums.

    Power 0 stands for the least sum that a subset of that size can have.
    """
    polynomials = [1] + [0] * largest
    seen = []
    for score in scores:
        seen.append(score)
        for size in range(min(len(seen), largest), 0, -1):
            offset = (score - seen[size - 1]) * width
            polynomials[size] += polynomials[size - 1] << offset
    return polynomials


def sign_patterns_up_to(scores: Iterable[int], limit: int, width: int) -> int:
    """Count the ways to give the scores signs, so that the positive ones sum to at most `limit`."""
    kept = (1 << width * (limit + 1)) - 1  # a mask of the powers up to the limit
    polynomial, reach = 1, 0
    for score in scores:
        if score <= limit:
            polynomial += polynomial << (score * width)  # times 1 + x^score
            reach += score
            if reach > limit:
                polynomial &= kept
    return sum_of_fields(polynomial, width, limit)


def pairings_by_sum(x: Sequence[int], y: Sequence[int]) -> list[int]:
    """Count the permutations of y with Σxy = 0, 1, …, by giving each x a partner in turn.

    A state says how many of each value of y are left.
    """
    values, blocks = zip(*Counter(y).items())
    size = factorial(len(x)).bit_length() // 8 + 1  # of a field, in bytes
    states = {blocks: 1}
    for score in sorted(x):
        following = defaultdict[tuple[int, ...], int](int)
        for left, polynomial in states.items():
            for j, partners in enumerate(left):
                if partners:
                    state = (*left[:j], partners - 1, *left[j + 1 :])
                    following[state] += (polynomial * partners) << (8 * size * score * values[j])
        states = following
    (polynomial,) = states.values()
    fields = polynomial.to_bytes(polynomial.bit_length() // 8 + 1, "little")
    return [int.from_bytes(fields[i : i + size], "little") for i in range(0, len(fields), size)]
