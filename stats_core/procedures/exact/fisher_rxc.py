"""The distribution of the tables that share their margins, for Fisher's test beyond 2 × 2.

A table's probability is in proportion to 1/∏cells!. Its *weight* is the log of that, as a
fixed-point integer: so equal weights merge exactly, and a step costs the same for any N.

The columns are cut into two halves. For each way to share the row totals between them, the weights
of one half are sorted, and each weight of the other finds by bisection those that keep the table
unlikely enough. Where even the likeliest halves do, all their tables count, and their sum has a
closed form (Mehta and Patel 1983).
"""

from __future__ import annotations

import math
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_EVEN, Context, Decimal, localcontext
from functools import cache, partial
from itertools import chain, groupby, repeat
from operator import add, getitem, sub
from typing import Any

from ...advice import Advice, Note
from ...errors import LimitError
from ...plain.base import Alternative
from ...results.pvalue import CERTAIN, PValue, from_log
from ...special.counting.discrete import (
    LOG_ALLOWANCE,
    Counts,
    Hypergeometric,
    margins,
)
from ...special.incomplete import log_poisson
from .budget import OUT_OF_REACH, Cost, Meter, Progress
from .combinatorics import splits
from .monte_carlo import Resampler

Totals = tuple[int, ...]

_UNIT = 2**52  # of a weight
_HALF_LOG_TAU = Decimal("0.91893853320467274178032973640562")
_MOST_COLUMNS = 200
_MOST_CACHED = 50_000
_COUNTLESS = 10**30


def exact_fisher_pvalue(table: Counts, progress: Progress) -> PValue:
    """Return the total probability of the tables that are no more likely than this one."""
    table = table if len(table) <= len(table[0]) else list(zip(*table))
    rows, columns = (tuple(sorted(totals)) for totals in margins(table))
    cost, cut = _best_cut(rows, columns)
    if not cost.affordable():
        raise LimitError(
            Note(
                f"The exact distribution of a table of {sum(rows)} cases in "
                f"{len(rows) * len(columns)} cells would take over a minute or 1 GB. Use ",
                Advice(method="permutation"),
                ", or ",
                Advice("chi_squared_test"),
                ".",
            )
        )
    weights = _Weights()
    meter = Meter(progress)
    observed = sum(map(weights.of_column, zip(*table)))
    ceiling = observed + round(LOG_ALLOWANCE * _UNIT)
    mass, is_the_likeliest = 0.0, True  # the mass is in units of the observed table's probability
    divisions = Counter(
        (tuple(sorted(taken)), tuple(sorted(map(sub, rows, taken))))
        for taken in splits(sum(columns[:cut]), rows)
    )
    for (left, right), times in divisions.items():
        halves = (left, columns[:cut]), (right, columns[cut:])
        of_all = sum(weights.of_all(*half) for half in halves)
        likeliest = sum(weights.log_probability_bound(*half) for half in halves)
        if likeliest <= (observed - of_all) / _UNIT:
            mass += times * math.exp((of_all - observed) / _UNIT)
        else:
            few, many = sorted((weights.of(*half) for half in halves), key=len)
            mass += times * _mass_up_to(ceiling, observed, few, many)
            is_the_likeliest = is_the_likeliest and max(few) + max(many) <= ceiling
        meter.advance(1 / len(divisions))
    meter.finish()
    if is_the_likeliest:
        return CERTAIN
    log_observed = (observed - weights.of_all(rows, columns)) / _UNIT
    return from_log(min(0.0, log_observed + math.log(mass)))


def can_count_tables(table: Counts) -> bool:
    rows, columns = sorted((tuple(sorted(totals)) for totals in margins(table)), key=len)
    return _best_cut(rows, columns)[0].affordable()


class _Weights:
    """Its caches last for one test."""

    def __init__(self) -> None:
        self._rest, self._log_factorial = cache(self.of), cache(_log_factorial)
        self._of_row = cache(self._ways_of_row)
        self._at_the_modes, self._of_totals = cache(_at_the_modes), cache(_of_totals)

    def of_column(self, cells: Sequence[int]) -> int:
        return -sum(map(self._log_factorial, cells))

    def of_all(self, rows: Totals, columns: Totals) -> int:
        """Return the weight of all tables with these margins together."""
        return self.of_column(rows + columns) + self._log_factorial(sum(rows))

    def log_probability_bound(self, rows: Totals, columns: Totals) -> float:
        """No table with these margins is likelier, since it puts each Poisson term at its mode."""
        if len(columns) == 1:
            return 0.0
        return sum(map(self._at_the_modes, rows, repeat(columns)), self._of_totals(columns))

    def of(self, rows: Totals, columns: Totals) -> Mapping[int, int]:
        """Return how many tables with these margins have each weight."""
        if len(columns) == 1:
            return {self.of_column(rows): 1}
        if len(columns) == 2:
            return Counter(self._of_two_columns(rows, *columns))
        found: dict[int, int] = defaultdict(int)
        for cells in splits(columns[-1], rows):
            of_last = self.of_column(cells)
            left = tuple(sorted(map(sub, rows, cells)))
            for weight, count in self._rest(left, columns[:-1]).items():
                found[of_last + weight] += count
        return found

    def _ways_of_row(self, row: int, least: int, most: int) -> list[int]:
        """Return the weight of a row of two cells, for each count that its first can have."""
        return [self.of_column((x, row - x)) for x in range(least, most + 1)]

    def _of_two_columns(self, rows: Totals, first: int, second: int) -> list[int]:
        """Most of the time goes here, so the last two rows are added as slices of their lists."""
        leasts = [max(0, row - second) for row in rows]
        ways = [self._of_row(row, least, min(row, first)) for row, least in zip(rows, leasts)]
        *of_others, of_a, of_b = ways
        *others, a, b = (len(of_row) - 1 for of_row in ways)  # the room above each least count
        found: list[int] = []
        for *cells, rest in splits(first - sum(leasts), [*others, a + b]):
            low, high = max(0, rest - b), min(a, rest)
            last_two = map(add, of_a[low : high + 1], reversed(of_b[rest - high : rest - low + 1]))
            found += map(add, last_two, repeat(sum(map(getitem, of_others, cells))))
        return found


def _at_the_modes(row: int, columns: Totals) -> float:
    """Return one row's part of the log of a table's probability, as Poisson terms."""
    n = sum(columns)
    cells = (log_poisson(row * column // n, row * column, n) for column in columns)
    return math.fsum(cells) - log_poisson(row, row)


def _of_totals(columns: Totals) -> float:
    n = sum(columns)
    return log_poisson(n, n) - math.fsum(log_poisson(column, column) for column in columns)


def _log_factorial(n: int) -> int:
    """Return ln n! in fixed point. A float would keep too few decimals of so large a number."""
    with localcontext(Context(50, ROUND_HALF_EVEN, MIN_EMIN, MAX_EMAX, traps=[])):
        if n < 100:
            return round(Decimal(math.factorial(n)).ln() * _UNIT)
        leading = (n + Decimal("0.5")) * Decimal(n).ln() - n + _HALF_LOG_TAU
        stirling = (1 / 12 - (1 / 360 - 1 / 1260 / n**2) / n**2) / n
        return round(leading * _UNIT) + round(stirling * _UNIT)


def _mass_up_to(
    ceiling: int, observed: int, few: Mapping[int, int], many: Mapping[int, int]
) -> float:
    """Sum the tables made of two halves whose weights add up to at most the ceiling."""
    weights = sorted(few)
    # Each running sum is relative to its own last term, so that none overflows.
    sums, running = [], 0.0
    for previous, weight in zip([weights[0], *weights], weights):
        running = running * math.exp((previous - weight) / _UNIT) + few[weight]
        sums.append(running)
    mass = 0.0
    for weight, count in many.items():
        last = bisect_right(weights, ceiling - weight) - 1
        if last >= 0:
            mass += count * sums[last] * math.exp((weights[last] + weight - observed) / _UNIT)
    return mass


def _best_cut(rows: Totals, columns: Totals) -> tuple[Cost, int]:
    if len(columns) > _MOST_COLUMNS:
        return OUT_OF_REACH, 1
    fillings = {total: _fillings(total, rows) for total in columns}
    logarithms = min(rows[-1], len(rows) * sum(fillings.values())) * 3e-5
    # So many columns cannot be filled in more ways than the smaller rows can be spread over them.
    bounds = [
        math.prod(min(math.comb(row + used, used), _COUNTLESS) for row in rows[:-1])
        for used in range(len(columns))
    ]
    costs = []
    for cut in range(1, len(columns)):
        left, right = (_work(half, bounds, fillings) for half in (columns[:cut], columns[cut:]))
        steps, kept = map(sum, zip(left, right))
        divisions = _fillings(sum(columns[:cut]), rows)
        seconds = (steps + sum(fillings.values())) * 2e-6 + divisions * 8e-6 + logarithms
        costs.append((Cost(seconds, kept * 400 + divisions * 500), cut))
    return min(costs, key=lambda choice: (not choice[0].affordable(), choice))


def _work(
    columns: Sequence[int], bounds: Sequence[int], fillings: Mapping[int, int]
) -> tuple[int, int]:
    """Bound the steps that one half takes, and the weights that it keeps."""
    steps, kept, distinct, used = 0, 0, 1, 0
    for total, equal in groupby(columns):
        for nth, _ in enumerate(equal):
            used += 1
            tables = bounds[used]
            steps = steps + min(distinct * fillings[total], tables)
            kept = kept + distinct
            # Columns of one size may come in any order, so their fillings count as a multiset.
            distinct = min(distinct * (fillings[total] + nth) // (nth + 1) + 1, tables, _COUNTLESS)
    return steps, kept


def _fillings(total: int, rows: Totals) -> int:
    """Bound the ways to share a total among the rows, the last of which is the largest."""
    total = min(total, sum(rows) - total)
    free = len(rows) - 1
    boxed = math.prod(min(row, total) + 1 for row in rows[:-1])
    return min(math.comb(total + free, free), boxed, _COUNTLESS)


def sampled_fisher_pvalue(
    table: Counts, alternative: Alternative, resamples: int, seed: int, progress: Progress
) -> PValue:
    rows, columns = margins(table)
    resampler = Resampler(resamples, seed, progress)
    resampler.require(
        _sampling_cost(rows, columns), "random tables of this size", Advice("chi_squared_test")
    )
    observed = _Unlikeliness(rows, columns, alternative).of(table)
    if alternative == "two-sided":  # so that the order of rows and columns changes no p
        rows, columns = sorted([sorted(rows), sorted(columns)])
    tables = _Tables(rows, columns, resampler.random)
    unlikeliness = _Unlikeliness(rows, columns, alternative)
    least = observed - LOG_ALLOWANCE
    return resampler.pvalue(
        sum(unlikeliness.of(tables.draw()) >= least for _ in resampler.rounds())
    )


class _Unlikeliness:
    """Orders the tables with these margins. Each cell's part is computed once for each count."""

    def __init__(
        self, rows: Sequence[int], columns: Sequence[int], alternative: Alternative
    ) -> None:
        self._alternative, n = alternative, sum(rows)
        self._cells = [
            _Computed(partial(_log_poisson, row * column, n)) for row in rows for column in columns
        ]

    def of(self, table: Counts) -> float:
        if self._alternative != "two-sided":
            return table[0][0] if self._alternative == "greater" else -table[0][0]
        return -math.fsum(map(getitem, self._cells, chain.from_iterable(table)))


def _log_poisson(numerator: int, denominator: int, count: int) -> float:
    return log_poisson(count, numerator, denominator)


class _Computed(dict[Any, Any]):
    """A bounded cache. Looking up a key takes a third of the time of calling a cached function."""

    def __init__(self, function: Callable[[Any], Any]) -> None:
        self._function = function

    def __missing__(self, key: Any) -> Any:
        value = self._function(key)
        if len(self) < _MOST_CACHED:
            self[key] = value
        return value


class _Tables:
    """Draws each cell from its hypergeometric distribution, given the cells before it."""

    def __init__(
        self, rows: Sequence[int], columns: Sequence[int], random: Callable[[], float]
    ) -> None:
        self._rows, self._columns = rows, columns
        self._random = random
        self._walks = _Computed(_walk_from_mode)

    def draw(self) -> Counts:
        left, table, walks, random = list(self._columns), [], self._walks, self._random
        for row in self._rows[:-1]:
            cells, n = [], sum(left)
            for column in left:
                if 0 < row < n and 0 < column < n:
                    counts, reached, further = walks[row, column, n]
                    uniform = random()
                    while uniform >= reached[-1]:
                        count, term = next(further)
                        counts.append(count)
                        reached.append(reached[-1] + term)
                    cell = counts[bisect_right(reached, uniform) - 1]
                else:
                    cell = min(row, column)
                cells.append(cell)
                row -= cell
                n -= column
            left = list(map(sub, left, cells))
            table.append(cells)
        return [*table, left]


def _walk_from_mode(margins: Totals) -> tuple[list[int], list[float], Iterator[tuple[int, float]]]:
    """Return the counts so far, their cumulative probabilities from 0, and the further terms."""
    return [], [0.0], Hypergeometric(*margins).outward()


def _sampling_cost(rows: Sequence[int], columns: Sequence[int]) -> Cost:
    """A draw walks about as far as the root of the cell's expected count."""
    cells = len(rows) * len(columns)
    n = sum(rows)
    walks = sum(map(math.sqrt, sorted(rows)[:-1])) * sum(map(math.sqrt, sorted(columns)[:-1]))
    each = 5e-7 * cells + 5e-6 * min(cells, n) + 1e-6 * walks / math.sqrt(n)
    return Cost(each, 0)
