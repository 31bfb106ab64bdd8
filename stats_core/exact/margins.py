"""The law of the tables that share their margins, in integers.

A table weighs as much as its columns have arrangements, a product of multinomials. The columns are
cut into two halves. For each way to share the row totals between them, the weights of one half are
sorted, and each weight of the other finds by bisection those that keep the table unlikely enough.
"""

from __future__ import annotations

import math
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import accumulate, groupby
from operator import sub

from ..data.pearson import Counts, margins
from ..errors import LimitError
from .budget import OUT_OF_REACH, Cost, Meter, Progress
from .shares import PValue, share
from .splitting import multinomial, splits
from .unimodal import ALLOWANCE

Totals = tuple[int, ...]

_MOST_COLUMNS = 200
_COUNTLESS = 10**30


def exact_pvalue(table: Counts, progress: Progress) -> PValue:
    """Return the total probability of the tables that are no more likely than this one."""
    table = table if len(table) <= len(table[0]) else list(zip(*table))
    rows, columns = (tuple(sorted(totals)) for totals in margins(table))
    cost, cut = _best_cut(rows, columns)
    if not cost.affordable():
        raise LimitError(
            f"The exact law of a table of {sum(rows)} cases in {len(rows) * len(columns)} cells "
            'would take over a minute or 1 GB. Use method="permutation", or chi_squared_test.'
        )
    seen = math.prod(map(multinomial, zip(*table)))
    ceiling, weights, meter, hits = seen + seen // ALLOWANCE, _Weights(), Meter(progress), 0
    shares = Counter(
        (tuple(sorted(own)), tuple(sorted(map(sub, rows, own))))
        for own in splits(sum(columns[:cut]), rows)
    )
    for (left, right), times in shares.items():
        halves = weights.of(left, columns[:cut]), weights.of(right, columns[cut:])
        hits += times * _mass_up_to(ceiling, *sorted(halves, key=len))
        meter.advance(1 / len(shares))
    meter.finish()
    return share(hits, multinomial(rows))


def can_count(table: Counts) -> bool:
    rows, columns = sorted((tuple(sorted(totals)) for totals in margins(table)), key=len)
    return _best_cut(rows, columns)[0].affordable()


class _Weights:
    """Its caches last for one test."""

    def __init__(self) -> None:
        self._rest, self._arrangements = cache(self.of), cache(multinomial)

    def of(self, rows: Totals, columns: Totals) -> Mapping[int, int]:
        """Return how many tables with these margins have each weight."""
        if len(columns) == 1:
            return {self._arrangements(rows): 1}
        found: dict[int, int] = defaultdict(int)
        for cells in splits(columns[-1], rows):
            own, left = self._arrangements(cells), tuple(sorted(map(sub, rows, cells)))
            for weight, count in self._rest(left, columns[:-1]).items():
                found[own * weight] += count
        return found


def _mass_up_to(ceiling: int, few: Mapping[int, int], many: Mapping[int, int]) -> int:
    weights = sorted(few)
    masses = [0, *accumulate(weight * few[weight] for weight in weights)]
    return sum(
        weight * count * masses[bisect_right(weights, ceiling // weight)]
        for weight, count in many.items()
    )


def _best_cut(rows: Totals, columns: Totals) -> tuple[Cost, int]:
    if len(columns) > _MOST_COLUMNS:
        return OUT_OF_REACH, 1
    n = sum(rows)
    bits = sum(row * math.log2(n / row) for row in rows)
    fillings = {total: _fillings(total, rows) for total in columns}
    multinomials = sum(fillings.values()) * (2e-6 + 3e-11 * bits**2)
    if not Cost(multinomials, 0).affordable():
        return OUT_OF_REACH, 1
    # So many columns cannot be filled in more ways than the smaller rows can be spread over them.
    bounds = [
        math.prod(min(math.comb(row + used, used), _COUNTLESS) for row in rows[:-1])
        for used in range(len(columns))
    ]
    costs = []
    for cut in range(1, len(columns)):
        left, right = (_work(half, bounds, fillings) for half in (columns[:cut], columns[cut:]))
        steps, kept = map(sum, zip(left, right))
        shares = _fillings(sum(columns[:cut]), rows)
        seconds = steps * (2e-6 + 2e-9 * bits + 2e-12 * bits**2) + shares * 8e-6 + multinomials
        costs.append((Cost(seconds, kept * (400 + bits / 4) + shares * 500), cut))
    return min(costs, key=lambda own: (not own[0].affordable(), own))


def _work(
    columns: Sequence[int], bounds: Sequence[int], fillings: Mapping[int, int]
) -> tuple[int, int]:
    """Bound the steps that one half takes, and the weights that it keeps."""
    steps, kept, distinct, used = 0, 0, 1, 0
    for total, equal in groupby(columns):
        for nth, _ in enumerate(equal):
            used += 1
            tables = bounds[used]
            steps, kept = steps + min(distinct * fillings[total], tables), kept + distinct
            # Columns of one size may come in any order, so their fillings count as a multiset.
            distinct = min(distinct * (fillings[total] + nth) // (nth + 1) + 1, tables, _COUNTLESS)
    return steps, kept


def _fillings(total: int, rows: Totals) -> int:
    """Bound the ways to share a total among the rows, the last of which is the largest."""
    total, free = min(total, sum(rows) - total), len(rows) - 1
    boxed = math.prod(min(row, total) + 1 for row in rows[:-1])
    return min(math.comb(total + free, free), boxed, _COUNTLESS)
