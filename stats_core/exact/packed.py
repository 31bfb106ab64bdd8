"""Counting with polynomials packed into big integers: for few groups and many distinct values.

A *state* says how many values each group holds so far. Its *rows* count the relabellings by the
groups' sums, each measured from the least that so many values can have. The outer groups' sums
pick the row; the inner group's sum picks a field of bits inside it. So one shift and one
addition move a whole row, at the speed of C.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import accumulate, product, repeat
from operator import add, lshift, mul

from .budget import OUT_OF_REACH, Cost, Meter
from .design import Design
from .splitting import multinomial, splits

State = tuple[int, ...]

_SAMPLED_LEVELS = 8
_MOST_STATES_PER_LEVEL = 5000
MOST_SCORES = 200_000


class Layout:
    """Where each group's sum lives in the rows."""

    def __init__(self, sizes: Sequence[int], scores: Sequence[int], width: int) -> None:
        self.sizes, self.scores, self.width = sizes, scores, width
        self.least = [0, *accumulate(scores)]
        self.extents = [self.reach(min(n, len(scores)), len(scores)) + 1 for n in sizes[:-2]]
        self.strides = list(accumulate(self.extents, mul, initial=1))[:-1]

    def reach(self, count: int, dealt: int) -> int:
        """Return the greatest less the least sum that `count` of the first `dealt` scores have."""
        return self.least[dealt] - self.least[dealt - count] - self.least[count]

    def outer_sums(self) -> Iterable[Sequence[int]]:
        """Yield the outer groups' sums for each row of the final state."""
        axes = [range(self.least[n], self.least[n] + e) for n, e in zip(self.sizes, self.extents)]
        return (sums[::-1] for sums in product(*reversed(axes)))


def layout_for(design: Design) -> Layout:
    return Layout(design.sizes, design.all_scores(), multinomial(design.sizes).bit_length() + 1)


def count_inside(design: Design, meter: Meter) -> int:
    layout = layout_for(design)
    return sum_inside(design, layout, _deal(layout, meter))


def _deal(layout: Layout, meter: Meter) -> list[int]:
    """Give each score in turn to each group that has room for it."""
    sizes, scores, inner = layout.sizes, layout.scores, len(layout.sizes) - 2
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


def sum_inside(design: Design, layout: Layout, rows: Iterable[int]) -> int:
    """Add up the fields that lie in the design's span, row by row."""
    least, width, total = layout.least[design.sizes[-2]], layout.width, 0
    for row, outer_sums in zip(rows, layout.outer_sums()):
        if row:
            low, high = design.span(outer_sums)
            low = max(low, least)
            if low <= high:
                total += row >> (low - least) * width & (1 << (high - low + 1) * width) - 1
    # Casting out nines, in base 2**width: no field, nor their sum, can reach the modulus.
    return total % ((1 << width) - 1)


def cost(design: Design) -> Cost:
    if design.n > MOST_SCORES or _states_per_level(design.sizes) > _MOST_STATES_PER_LEVEL:
        return OUT_OF_REACH
    return dealing_cost(Layout(design.sizes, design.all_scores(), int(design.bits()) + 2))


def dealing_cost(layout: Layout) -> Cost:
    """Estimate from a few evenly spaced levels."""
    length, seconds, memory = len(layout.scores), 0.0, 0.0
    levels = min(_SAMPLED_LEVELS, length)
    for level in range(levels):
        dealt = math.ceil((level + 0.5) * length / levels)
        held = 0.0
        for state in splits(dealt, layout.sizes):
            reaches = [layout.reach(count, dealt) for count in state[:-1]]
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
