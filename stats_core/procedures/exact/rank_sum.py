"""Exact and sampled p-values of rank sums. Kruskal-Wallis and Mann-Whitney both come here."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import accumulate

from ...advice import Advice, Note
from ...data.dataset import Dataset
from ...data.ranks import ranks_of, tie_blocks
from ...errors import LimitError
from ...plain.base import Alternative
from ...results.pvalue import PValue, from_counts
from .budget import Cost, Meter, Progress
from .combinatorics import multinomial
from .monte_carlo import Resampler, affordable
from .rank_sum_packed import count_by_halves, count_packed, halves_cost, packed_cost
from .rank_sum_problem import RankSumProblem
from .rank_sum_tie_blocks import count_by_tie_blocks, tie_block_cost
from .rank_sum_untied import count_by_recurrence, count_two_groups, recurrence_cost, two_group_cost

Counting = Callable[[RankSumProblem, Meter], int]


def exact_rank_sum_pvalue(
    data: Dataset, alternative: Alternative, progress: Progress, fallback: str
) -> PValue:
    """Return the proportion of all permutations that are at least as extreme as the data."""
    # With one value in each group, every permutation has the same H.
    if ranks_of(data).all_tied or (max(data.sizes) == 1 and alternative == "two-sided"):
        return PValue(1.0, 0.0)
    design = problem_of(data, alternative)
    count_inside, cost = cheapest(design)
    if not cost.affordable():
        way_out = Note("Use ", Advice(method="permutation"), " or ", Advice(method=fallback), ".")
        if not can_sample(data):
            way_out = Note("So would a permutation test. Use ", Advice(method=fallback), ".")
        raise LimitError(
            Note(
                f"The exact distribution of {design.n} values in {design.k} groups, with these "
                "ties, would take over a minute or 1 GB. ",
                way_out,
            )
        )
    meter = Meter(progress)
    inside = count_inside(design, meter)
    total = multinomial(design.sizes)
    meter.finish()
    return from_counts(total - inside, total)


def sampled_rank_sum_pvalue(
    data: Dataset,
    alternative: Alternative,
    resamples: int,
    seed: int,
    progress: Progress,
    fallback: str,
) -> PValue:
    """Estimate that proportion from random permutations."""
    if ranks_of(data).all_tied:
        return PValue(1.0, 0.0)
    resampler = Resampler(resamples, seed, progress)
    what = f"permutations of {data.n} values"
    resampler.require(permutation_cost(data.sizes), what, Advice(method=fallback))
    return resampler.pvalue(sample_hits(problem_of(data, alternative), resampler))


def can_count(data: Dataset, alternative: Alternative = "two-sided") -> bool:
    return cheapest(problem_of(data, alternative))[1].affordable()


def can_sample(data: Dataset) -> bool:
    return affordable(permutation_cost(data.sizes), 9999)


def problem_of(data: Dataset, alternative: Alternative) -> RankSumProblem:
    return RankSumProblem(data.sizes, ranks_of(data).doubled_sums, tie_blocks(data), alternative)


def cheapest(design: RankSumProblem) -> tuple[Counting, Cost]:
    """Choose how to count. Every way gives the same integer."""
    tied = len(design.blocks) < design.n
    if design.k > 2 and tied:
        count_inside = count_packed
        cost = packed_cost(design)
    elif design.k > 2:
        count_inside = count_by_recurrence
        cost = recurrence_cost(design)
    elif not tied:
        return count_two_groups, two_group_cost(design)
    elif design.n <= 100:  # quicker to do than to estimate
        return count_by_halves, Cost(0, 0)
    else:
        count_inside = count_by_halves
        cost = halves_cost(design)
    by_tables = tie_block_cost(design, cost.seconds if cost.affordable() else math.inf)
    if by_tables.affordable() and (by_tables.seconds < cost.seconds or not cost.affordable()):
        return count_by_tie_blocks, by_tables
    return count_inside, cost


def permutation_cost(sizes: Sequence[int]) -> Cost:
    n = sum(sizes)
    per_draw = 110 if n < 100_000 else 250  # a longer list no longer fits the processor's cache
    each = 1500 + 500 * len(sizes) + per_draw * (n - max(sizes))
    return Cost(each * 1e-9, 24 * n)


def sample_hits(design: RankSumProblem, resampler: Resampler) -> int:
    """Count the permutations that are at least as extreme as the data."""
    scores = design.all_scores()
    hits = 0
    edges = [0, *accumulate(design.sizes[:-1])]
    for _ in resampler.rounds():
        resampler.shuffle(scores, edges[-1])
        *outer_sums, inner_sum = [sum(scores[a:b]) for a, b in zip(edges, edges[1:])]
        low, high = design.span(outer_sums)
        hits += not low <= inner_sum <= high
    return hits
