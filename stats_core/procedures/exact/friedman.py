"""The distribution of the rank sums over all orderings within subjects: exact, or sampled."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import combinations
from operator import add, mul

from ...advice import Advice, Note
from ...data.within_subjects import SubjectTable
from ...errors import LimitError
from ...results.pvalue import PValue, from_counts
from .budget import OUT_OF_REACH, Cost, Meter, Progress
from .combinatorics import multinomial
from .monte_carlo import Resampler

Scores = tuple[int, ...]

_MOST_CONDITIONS = 200


def exact_friedman_pvalue(table: SubjectTable, progress: Progress) -> PValue:
    """Step one subject at a time over the sorted vector of sums, as Q ignores their order."""
    subjects, observed = _reduced(table)
    if len(subjects) < 2:
        return PValue(1.0, 0.0)
    costs = _costs(subjects)
    if not _total(costs).affordable():
        raise LimitError(
            Note(
                f"The exact distribution of {table.n} subjects under {table.k} conditions would "
                "take over a minute or 1 GB. Use ",
                Advice(method="permutation"),
                " or ",
                Advice(method="chi2"),
                ".",
            )
        )
    meter = Meter(progress)
    seconds = _total(costs).seconds
    level, total = (
        {subjects[0]: 1},
        1,
    )  # every order of the first subject gives the same distribution
    for scores, cost in zip(subjects[1:], costs):
        orders = _orders(scores)
        following = defaultdict[Scores, int](int)
        for sums, ways in level.items():
            for order in orders:
                following[tuple(sorted(map(add, sums, order)))] += ways
            meter.advance(cost.seconds / seconds / len(level))
        level = following
        total = total * len(orders)
    meter.finish()
    return from_counts(
        sum(ways for sums, ways in level.items() if _sum_of_squares(sums) >= observed), total
    )


def can_count_orderings(table: SubjectTable) -> bool:
    return _total(_costs(_reduced(table)[0])).affordable()


def sampled_friedman_pvalue(
    table: SubjectTable, resamples: int, seed: int, progress: Progress
) -> PValue:
    subjects, observed = _reduced(table)
    resampler = Resampler(resamples, seed, progress)
    each = Cost((1 + len(subjects)) * (4 + table.k) * 2e-7, 0)
    resampler.require(each, f"orderings of {table.n} subjects", Advice(method="chi2"))
    rows = list(map(list, subjects))
    hits = 0
    for _ in resampler.rounds():
        for row in rows:
            resampler.shuffle(row, table.k - 1)
        hits += _sum_of_squares(list(map(sum, zip(*rows)))) >= observed
    return resampler.pvalue(hits)


def _reduced(table: SubjectTable) -> tuple[list[Scores], int]:
    """Return each varying subject's sorted scores, as small integers, and the sum of squares.

    The subjects come in a fixed order, so that the order of rows changes no sampled p.
    """
    rows = [[rank - min(row) for rank in row] for row in zip(*table.columns) if len(set(row)) > 1]
    unit = math.gcd(*(score for row in rows for score in row))
    sums = [total // unit for total in map(sum, zip(*rows))]
    subjects = [tuple(sorted(score // unit for score in row)) for row in rows]
    return sorted(subjects, key=lambda scores: (-len(set(scores)), scores)), _sum_of_squares(sums)


def _sum_of_squares(sums: Sequence[int]) -> int:
    """The total is fixed, so this orders the outcomes as Q does."""
    return int(sum(map(mul, sums, sums)))


def _orders(scores: Scores) -> list[list[int]]:
    """Return each distinct order once: place one tied block after another among the zeros."""
    orders = [[0] * len(scores)]
    for score, size in Counter(filter(None, scores)).items():
        orders = [
            [score if i in places else held for i, held in enumerate(order)]
            for order in orders
            for places in combinations([i for i, held in enumerate(order) if not held], size)
        ]
    return orders


def _costs(subjects: Sequence[Scores]) -> list[Cost]:
    """Estimate each step after the first subject, from a bound on the number of sorted sums."""
    costs, states, bits, seconds = [], 1.0, 0.0, 0.0
    reach, k = (subjects[0][-1], len(subjects[0])) if subjects else (0, 0)
    for scores in subjects[1:]:
        if k > _MOST_CONDITIONS or not Cost(seconds, 0).affordable():
            return [OUT_OF_REACH]
        orders = float(min(multinomial(list(Counter(scores).values())), 10**30))
        reach = reach + scores[-1]
        bits = bits + math.log2(orders)
        following = min(states * orders, _sorted_sums(k, reach))
        step = (states + k) * orders * (560 + 90 * k + bits / 25) * 1e-9
        costs.append(
            Cost(step, (states + following) * (150 + 8 * k + bits / 7.5) + orders * (60 + 8 * k))
        )
        states, seconds = following, seconds + step
    return costs


def _sorted_sums(k: int, reach: int) -> float:
    """Bound the partitions of one total that fit a box, by the peak of a normal density."""
    peak_width = math.sqrt(math.tau * k * reach * (k + reach + 1) / 12)
    return max(1.0, min(math.comb(reach + k, k), 10**200) / peak_width)


def _total(costs: Sequence[Cost]) -> Cost:
    return Cost(sum(c.seconds for c in costs), max((c.memory for c in costs), default=0))
