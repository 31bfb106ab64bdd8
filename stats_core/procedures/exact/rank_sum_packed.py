"""Counting with polynomials packed into big integers: for few groups and many distinct values.

A *state* says how many values each group holds so far. Its *rows* count the permutations by the
groups' sums, each measured from the least that so many values can have. The outer groups' sums
pick the row; the inner group's sum picks a field of bits inside it. So one shift and one
addition move a whole row, at the speed of C.
"""

from __future__ import annotations

import math
import struct
from collections.abc import Iterable, Sequence
from itertools import accumulate, product, repeat
from operator import add, lshift, mul

from ...plain.permutations import subset_polynomials
from .budget import OUT_OF_REACH, Cost, Meter
from .combinatorics import multinomial, splits
from .rank_sum_problem import RankSumProblem

State = tuple[int, ...]

_SAMPLED_LEVELS = 8
_MOST_STATES_PER_LEVEL = 5000
MOST_SCORES = 200_000

_MOST_IN_THE_SMALLER_GROUP = 1000


class Packing:
    """Where each group's sum lives in the rows."""

    def __init__(self, sizes: Sequence[int], scores: Sequence[int], width: int) -> None:
        self.sizes, self.scores, self.width = sizes, scores, width
        self.least = [0, *accumulate(scores)]
        self.extents = [self.reach(min(n, len(scores)), len(scores)) + 1 for n in sizes[:-2]]
        self.strides = list(accumulate(self.extents, mul, initial=1))[:-1]

    def reach(self, count: int, assigned: int) -> int:
        """Return the range of the sums of `count` among the first `assigned` scores."""
        return self.least[assigned] - self.least[assigned - count] - self.least[count]

    def outer_sums(self) -> Iterable[Sequence[int]]:
        """Yield the outer groups' sums for each row of the final state."""
        axes = [range(self.least[n], self.least[n] + e) for n, e in zip(self.sizes, self.extents)]
        return (sums[::-1] for sums in product(*reversed(axes)))


def layout_for(design: RankSumProblem) -> Packing:
    return Packing(design.sizes, design.all_scores(), multinomial(design.sizes).bit_length() + 1)


def count_packed(design: RankSumProblem, meter: Meter) -> int:
    layout = layout_for(design)
    return sum_inside(design, layout, _assign(layout, meter))


def _assign(layout: Packing, meter: Meter) -> list[int]:
    """Give each score in turn to each group that has room for it."""
    sizes = layout.sizes
    scores = layout.scores
    inner = len(layout.sizes) - 2
    strides = [*layout.strides, 0, 0]
    level: dict[State, list[int]] = {(0,) * len(sizes): [1]}
    for score in scores:
        following: dict[State, list[int]] = {}
        step = 1 / (len(scores) * len(level))
        for state in list(level):
            rows = level.pop(state)
            for group, count in enumerate(state):
                if count == sizes[group]:
                    continue
                gain = score - scores[count]
                moved = shifted(rows, gain * layout.width) if group == inner else rows
                key = (*state[:group], count + 1, *state[group + 1 :])
                if key in following:
                    add_rows(following[key], moved, gain * strides[group])
                else:
                    following[key] = [0] * (gain * strides[group]) + moved
            meter.advance(step)
        level = following
    return level[tuple(sizes)]


def shifted(rows: list[int], bits: int) -> list[int]:
    return list(map(lshift, rows, repeat(bits))) if bits else rows


def add_rows(target: list[int], rows: list[int], offset: int) -> None:
    if len(target) < offset:
        target += [0] * (offset - len(target))
    overlap = len(target) - offset
    target[offset : offset + len(rows)] = map(add, target[offset : offset + len(rows)], rows)
    target += rows[overlap:]


def sum_inside(design: RankSumProblem, layout: Packing, rows: Iterable[int]) -> int:
    """Add up the fields that lie in the design's span, row by row."""
    least, width, total = layout.least[design.sizes[-2]], layout.width, 0
    for row, outer_sums in zip(rows, layout.outer_sums()):
        if row:
            low, high = design.span(outer_sums)
            low = max(low, least)
            if low <= high:
                offset, mask = (low - least) * width, (1 << ((high - low + 1) * width)) - 1
                total += (row >> offset) & mask
    # Casting out nines, in base 2**width: no field, nor their sum, can reach the modulus.
    return total % ((1 << width) - 1)


def packed_cost(design: RankSumProblem) -> Cost:
    if design.n > MOST_SCORES or _states_per_level(design.sizes) > _MOST_STATES_PER_LEVEL:
        return OUT_OF_REACH
    return assignment_cost(Packing(design.sizes, design.all_scores(), int(design.bits()) + 2))


def assignment_cost(layout: Packing) -> Cost:
    """Estimate from a few evenly spaced levels."""
    length = len(layout.scores)
    seconds = 0.0
    memory = 0.0
    levels = min(_SAMPLED_LEVELS, length)
    for level in range(levels):
        assigned = math.ceil((level + 0.5) * length / levels)
        held = 0.0
        for state in splits(assigned, layout.sizes):
            reaches = [layout.reach(count, assigned) for count in state[:-1]]
            slots = 1 + sum(map(mul, reaches, layout.strides))
            rows = math.prod(reach + 1 for reach in reaches[:-1])
            size = rows * (reaches[-1] + 1) * layout.width / 7.5
            moves = sum(count < n for count, n in zip(state, layout.sizes))
            seconds += moves * (900 + 25 * slots + 25 * rows + 0.3 * size) * 1e-9 * length / levels
            held += 8 * slots + 32 * rows + size
        memory = max(memory, 1.2 * held)
    return Cost(seconds, memory)


def _states_per_level(sizes: Sequence[int]) -> float:
    return math.prod(n + 1 for n in sizes[:-1][:20])


# Two groups with ties: assign the lower and the upper scores apart, and meet in the middle.
#
# Assigning costs the fifth power of the number of scores, so two halves cost far less than the
# whole.


def halves_cost(design: RankSumProblem) -> Cost:
    if design.n > MOST_SCORES or design.sizes[0] > _MOST_IN_THE_SMALLER_GROUP:
        return OUT_OF_REACH
    seconds = memory = 0.0
    for layout in _layouts(design):
        assigning = assignment_cost(layout)
        assigned = len(layout.scores)
        fields = sum(
            layout.reach(c, assigned) + 1 for c in range(min(design.sizes[0], assigned) + 1)
        )
        seconds += assigning.seconds + fields * (150 + layout.width) * 1e-9
        memory += assigning.memory + fields * layout.width / 7.5
    return Cost(seconds, memory)


def count_by_halves(design: RankSumProblem, meter: Meter) -> int:
    lower, upper = _layouts(design)
    firsts, seconds = _rows_of_half(lower, meter), _rows_of_half(upper, meter)
    low, high = design.span(())
    inside = 0
    for count, row in enumerate(firsts):
        rest = design.sizes[0] - count
        least = lower.least[count] + upper.least[rest]
        counts = _unpacked(row, lower.width)
        cumulative = list(accumulate(_unpacked(seconds[rest], upper.width)))
        inside += _pairs_up_to(counts, cumulative, high - least)
        inside -= _pairs_up_to(counts, cumulative, low - 1 - least)
        meter.advance(0.1 / len(firsts))
    return max(inside, 0)


def _rows_of_half(layout: Packing, meter: Meter) -> list[int]:
    """Return the packed row for each count that the smaller group can have of these scores."""
    return subset_polynomials(meter.watch(layout.scores, 0.45), layout.sizes[0], layout.width)


def _layouts(design: RankSumProblem) -> list[Packing]:
    scores = design.all_scores()
    middle = design.n // 2
    layouts = []
    for half in (scores[:middle], scores[middle:]):
        most = math.comb(len(half), min(design.sizes[0], len(half) // 2))
        layouts.append(Packing(design.sizes, half, (most.bit_length() + 7) // 8 * 8))
    return layouts


def _unpacked(row: int, width: int) -> Sequence[int]:
    size = width // 8
    count = -(-row.bit_length() // width)
    raw = row.to_bytes(size * count, "little")
    if size > 8:
        return [int.from_bytes(raw[i : i + size], "little") for i in range(0, len(raw), size)]
    words = bytearray(8 * count)  # widened to machine words, all fields convert in one call
    for byte in range(size):
        words[byte::8] = raw[byte::size]
    return struct.unpack(f"<{count}Q", words)


def _pairs_up_to(counts: Sequence[int], cumulative: Sequence[int], limit: int) -> int:
    """Return Σ counts[i]·cumulative[limit − i], where `cumulative` stays level past its end."""
    if limit < 0:
        return 0
    whole = max(0, limit - len(cumulative) + 1)
    partial = sum(map(mul, counts[whole : limit + 1], cumulative[limit - whole :: -1]))
    return sum(counts[:whole]) * cumulative[-1] + int(partial)
