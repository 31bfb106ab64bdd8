"""Exact and sampled p-values of rank sums. Kruskal-Wallis and Mann-Whitney both come here."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import accumulate

from ..data.dataset import Dataset
from ..descriptive.ranks import ranks_of, tie_blocks
from ..errors import LimitError
from ..validation.options import Alternative
from . import halves, packed, tables, untied, untied_u
from .budget import Cost, Meter, Progress
from .design import Design
from .resampler import Resampler, affordable
from .shares import PValue, share
from .splitting import multinomial

Counting = Callable[[Design, Meter], int]


def exact_pvalue(
    data: Dataset, alternative: Alternative, progress: Progress, fallback: str
) -> PValue:
    """Return the share of all relabellings that are at least as extreme as the data."""
    # With one value in each group, every relabelling has the same H.
    if ranks_of(data).all_tied or (max(data.sizes) == 1 and alternative == "two-sided"):
        return PValue(1.0, 0.0)
    design = design_of(data, alternative)
    count_inside, cost = cheapest(design)
    if not cost.affordable():
        way_out = f'Use method="permutation" or method="{fallback}".'
        if not can_sample(data):
            way_out = f'So would a permutation test. Use method="{fallback}".'
        raise LimitError(
            f"The exact law of {design.n} values in {design.k} groups, with these ties, would "
            f"take over a minute or 1 GB. {way_out}"
        )
    meter = Meter(progress)
    inside, total = count_inside(design, meter), multinomial(design.sizes)
    meter.finish()
    return share(total - inside, total)


def sampled_pvalue(
    data: Dataset,
    alternative: Alternative,
    resamples: int,
    seed: int,
    progress: Progress,
    fallback: str,
) -> PValue:
    """Estimate that share from random relabellings."""
    if ranks_of(data).all_tied:
        return PValue(1.0, 0.0)
    resampler, what = Resampler(resamples, seed, progress), f"relabellings of {data.n} values"
    resampler.require(relabelling_cost(data.sizes), what, f'method="{fallback}"')
    return resampler.pvalue(sample_hits(design_of(data, alternative), resampler))


def can_count(data: Dataset, alternative: Alternative = "two-sided") -> bool:
    return cheapest(design_of(data, alternative))[1].affordable()


def can_sample(data: Dataset) -> bool:
    return affordable(relabelling_cost(data.sizes), 9999)


def design_of(data: Dataset, alternative: Alternative) -> Design:
    return Design(data.sizes, ranks_of(data).doubled_sums, tie_blocks(data), alternative)


def cheapest(design: Design) -> tuple[Counting, Cost]:
    """Choose how to count. Every way gives the same integer."""
    tied = len(design.blocks) < design.n
    if design.k > 2 and tied:
        count_inside, cost = packed.count_inside, packed.cost(design)
    elif design.k > 2:
        count_inside, cost = untied.count_inside, untied.cost(design)
    elif not tied:
        return untied_u.count_inside, untied_u.cost(design)
    elif design.n <= 100:  # quicker to do than to estimate
        return halves.count_inside, Cost(0, 0)
    else:
        count_inside, cost = halves.count_inside, halves.cost(design)
    by_tables = tables.cost(design, cost.seconds if cost.affordable() else math.inf)
    if by_tables.affordable() and (by_tables.seconds < cost.seconds or not cost.affordable()):
        return tables.count_inside, by_tables
    return count_inside, cost


def relabelling_cost(sizes: Sequence[int]) -> Cost:
    n = sum(sizes)
    per_draw = 110 if n < 100_000 else 250  # a longer list no longer fits the processor's cache
    each = 1500 + 500 * len(sizes) + per_draw * (n - max(sizes))
    return Cost(each * 1e-9, 24 * n)


def sample_hits(design: Design, resampler: Resampler) -> int:
    """Count the relabellings that are at least as extreme as the data."""
    scores, hits = design.all_scores(), 0
    edges = [0, *accumulate(design.sizes[:-1])]
    for _ in resampler.rounds():
        resampler.shuffle(scores, edges[-1])
        *outer_sums, inner_sum = [sum(scores[a:b]) for a, b in zip(edges, edges[1:])]
        low, high = design.span(outer_sums)
        hits += not low <= inner_sum <= high
    return hits
