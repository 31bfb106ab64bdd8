"""Counting by whole blocks of ties: for few distinct values, or for many small groups.

A state holds one code for each group: its size class, how many values it has, and their sum.
Sorting the codes merges the states that differ only in the order of equal-sized groups. The two
largest blocks are never assigned: one sum over a hypergeometric distribution settles both.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from operator import add, sub

from .budget import MOST_BYTES, MOST_SECONDS, OUT_OF_REACH, Cost, Meter
from .combinatorics import multinomial, split_count, splits, tuples_with_a_given_sum
from .rank_sum_problem import RankSumProblem

Counts = tuple[int, ...]

_MOST_PLANNING_STEPS = 150_000
_MOST_GROUPS = 200
_MOST_BLOCKS = 200


def count_by_tie_blocks(design: RankSumProblem, meter: Meter) -> int:
    *assigned, second, first = _blocks_by_size(design)
    stage_seconds = [seconds for seconds, _ in _stage_costs(design, math.inf)]
    base = design.score_total + 1
    classes = [i * base * (design.n + 1) for i in _size_classes(design)]
    level = {tuple(classes): 1}
    for (size, score), seconds in zip(assigned, stage_seconds):
        following: dict[Counts, int] = defaultdict(int)
        for room, states in _by_room(design, level, classes, base).items():
            for parts in splits(size, room):
                step = [part * (base + score) for part in parts]
                ways = multinomial(parts)
                for state in states:
                    following[tuple(sorted(map(add, state, step)))] += ways * level[state]
            meter.advance(seconds / sum(stage_seconds) * len(states) / len(level))
        level = following
    finish = _Finish(design, first, second)
    inside = 0
    for room, states in _by_room(design, level, classes, base).items():
        inside += finish.count(room, [([c % base for c in s], level[s]) for s in states])
        meter.advance(stage_seconds[-1] / sum(stage_seconds) * len(states) / len(level))
    return inside


def _blocks_by_size(design: RankSumProblem) -> list[tuple[int, int]]:
    """Return (size, score) in the order of the scores, but with the two largest blocks last."""
    blocks = list(zip(design.blocks, design.scores))
    largest = sorted(blocks)[-2:]
    return [block for block in blocks if block not in largest] + largest


def _size_classes(design: RankSumProblem) -> list[int]:
    if not design.two_sided:
        return [0, 1]
    return [design.sizes.index(size) for size in design.sizes]


def _by_room(
    design: RankSumProblem, level: dict[Counts, int], classes: list[int], base: int
) -> dict[Counts, list[Counts]]:
    """Sort states by how many more values each group can take."""
    full = [offset // base + size for offset, size in zip(classes, design.sizes)]
    rooms = defaultdict(list)
    for state in level:
        rooms[tuple([top - code // base for top, code in zip(full, state)])].append(state)
    return rooms


class _Finish:
    """Assigns the last two blocks."""

    def __init__(
        self, design: RankSumProblem, one: tuple[int, int], other: tuple[int, int]
    ) -> None:
        (_, self._low_score), (self._size, high_score) = sorted((one, other), key=lambda b: b[1])
        self._score_step = high_score - self._low_score
        self._span = lru_cache(maxsize=2**16)(design.span)

    def count(self, room: Counts, states: list[tuple[list[int], int]]) -> int:
        """Count the ways from these states (their sums, and their weight) to a milder outcome."""
        inside, score_step, span = 0, self._score_step, self._span
        for *outer, left in splits(self._size, (*room[:-2], room[-2] + room[-1])):
            gains = [r * self._low_score + x * score_step for r, x in zip(room, outer)]
            least, cumulative = _hypergeometric(outer, left, room)
            most = len(cumulative) - 1
            inner_gain = room[-2] * self._low_score + least * score_step
            for sums, weight in states:
                low, high = span(tuple(map(add, sums, gains)))
                start = sums[-2] + inner_gain
                begin, end = -((start - low) // score_step), (high - start) // score_step + 1
                if begin < end and begin < most and end > 0:
                    inside += weight * (cumulative[min(end, most)] - cumulative[max(begin, 0)])
        return inside


def _hypergeometric(outer: list[int], left: int, room: Counts) -> tuple[int, list[int]]:
    """Return the least x of `left` high scores that the inner group can get, and running totals
    of the ways for each x from there on."""
    inner, last = room[-2:]
    least = max(0, left - last)
    high = (*outer, least, left - least)
    ways = [multinomial(high) * multinomial(list(map(sub, room, high)))]
    for x in range(least, min(left, inner)):
        ways.append(ways[-1] * ((left - x) * (inner - x)) // ((x + 1) * (last - left + x + 1)))
    return least, [0, *accumulate(ways)]


def tie_block_cost(design: RankSumProblem, rival_seconds: float = MOST_SECONDS) -> Cost:
    """Estimate the cost, giving up once it passes that of a rival method."""
    if design.k > _MOST_GROUPS or len(design.blocks) > _MOST_BLOCKS:
        return OUT_OF_REACH
    stages = _stage_costs(design, min(rival_seconds, MOST_SECONDS))
    return Cost(sum(stage.seconds for stage in stages), max(stage.memory for stage in stages))


def _stage_costs(design: RankSumProblem, most_seconds: float) -> list[Cost]:
    """Follow only how many values each group holds, with a bound on the states behind that."""
    *assigned, (second, _), _ = _blocks_by_size(design)
    k = design.k
    classes = _size_classes(design)
    digits = design.bits() / 30
    state_bytes = 190 + 50 * k + 4 * digits
    level: dict[Counts, float] = {tuple(design.sizes): 1}
    stages: list[Cost] = []
    steps, spent = 0.0, 0.0
    for done, (size, _) in enumerate(assigned, 1):
        moves = {room: split_count(size, room) for room in level}
        steps += sum(moves.values()) * (1 + k / 8) + len(level) * (3 * k + done)
        each = 400 + 150 * k + 2 * digits**1.6
        seconds = sum(moves[room] * (states + 6) for room, states in level.items()) * each * 1e-9
        spent += seconds
        # Planning is held to a small part of what the best rival would take.
        if steps > min(_MOST_PLANNING_STEPS, 3e4 * most_seconds) or spent > most_seconds:
            return [OUT_OF_REACH]
        inflow: dict[Counts, float] = defaultdict(float)
        for room, states in level.items():
            for parts in splits(size, room):
                merged = sorted(zip(classes, map(sub, room, parts)))
                inflow[tuple([left for _, left in merged])] += states
        if len(inflow) * k > _MOST_PLANNING_STEPS / 4:
            return [OUT_OF_REACH]
        sums = _SumCounter(assigned[:done])
        following = {
            r: min(flow, sums.states(design.sizes, classes, r)) for r, flow in inflow.items()
        }
        held = sum(following.values())
        stages.append(
            Cost(
                seconds + held * (1500 + 400 * k) * 1e-9, (held + sum(level.values())) * state_bytes
            )
        )
        if stages[-1].memory > MOST_BYTES:
            return [OUT_OF_REACH]
        level = following
    seconds = memory = 0.0
    for room, states in level.items():
        outer = split_count(second, (*room[:-2], room[-2] + room[-1]))
        terms = min(second, *room[-2:]) + 1
        table = 4000 + terms * (250 + 25 * digits) + 20 * digits**2
        each = 500 + 170 * k + 2 * digits**1.6 + (1500 if k > 3 else 0)  # then spans rarely repeat
        seconds += outer * (table + states * each) * 1e-9
        memory = max(memory, states * state_bytes + 2 * terms * (40 + 4 * digits))
    return [*stages, Cost(seconds, memory + sum(level.values()) * state_bytes)]


class _SumCounter:
    """Bounds how many different sums can be drawn from some blocks."""

    def __init__(self, blocks: Sequence[tuple[int, int]]) -> None:
        self._blocks = blocks
        self._unit = math.gcd(*(score - blocks[0][1] for _, score in blocks)) or 1
        self._widths: dict[int, int] = {}

    def states(self, sizes: Sequence[int], classes: Sequence[int], room: Counts) -> float:
        counts = list(map(sub, sizes, room))
        states = tuples_with_a_given_sum([self._width(count) for count in counts])
        for (_, count), copies in Counter(zip(classes, counts)).items():
            width = self._width(count)  # alike groups hold a multiset of sums, not a tuple
            states *= math.comb(width + copies - 1, copies) / width**copies
        return max(states, 1.0)

    def _width(self, count: int) -> int:
        if count not in self._widths:
            reach = _first_sum(self._blocks[::-1], count) - _first_sum(self._blocks, count)
            draws = split_count(count, [size for size, _ in self._blocks])
            self._widths[count] = math.ceil(min(reach // self._unit + 1, draws))
        return self._widths[count]


def _first_sum(blocks: Sequence[tuple[int, int]], count: int) -> int:
    total = 0
    for size, score in blocks:
        total += min(size, count) * score
        count -= min(size, count)
    return total
