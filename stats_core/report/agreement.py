"""Keeping the parts of a report in agreement, or saying where they are not."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import fields, replace

from ..errors import StatsError, quoted
from ..posthoc.pairwise_matched import conover_friedman
from ..posthoc.pairwise_ranks import pairwise_mood_median
from ..posthoc.result import Comparison, OwnStatistic, PosthocResult
from ..results.base import Result
from ..results.declaration import declaration_of
from ..results.estimate import INTERVAL_DISAGREES, Difference
from .binding import options_of, with_options
from .plans import PLANS, Omnibus, Posthoc

_IN_NO_PLAN: dict[tuple[bool, str], Posthoc] = {
    (False, "median"): pairwise_mood_median,
    (True, "mean rank"): conover_friedman,
    (True, "median"): PLANS["matched"]["ranks"].pairs,
}
_MOST_NAMED = 3


def agreeing_table(
    omnibus: Result,
    test: Omnibus,
    usual: Posthoc,
    table_by: Callable[[Posthoc], PosthocResult],
    *,
    has_control: bool,
) -> PosthocResult:
    """With two groups there is one question, so the pair takes its answer from the test.

    Return a table that is the same test, or else one of the same centers with the test's p.
    """
    _, design, (center, _) = declaration_of(test)
    matched, plans = design == "matched", PLANS[design].values()
    others = [plan.pairs_for(has_control) for plan in plans if plan.center == center]
    others += filter(None, [_IN_NO_PLAN.get((matched, center))])
    variant = {name: own for name, own in options_of(test).items() if name in ("method", "zeros")}
    same_variant = [with_options(own, **variant) for own in others if matched and variant]
    tables, errors = [], []
    for procedure in dict.fromkeys([*same_variant, usual, *others]):
        try:
            table = table_by(procedure)
        except StatsError as error:
            errors.append(error)
            continue
        if table.center == center:
            if math.isclose(table.comparisons[0].log_pvalue, omnibus.log_pvalue, rel_tol=1e-7):
                return table
            tables.append(table)
    if not tables:
        raise errors[-1]
    return _restated(tables[0], omnibus)


def _restated(table: PosthocResult, omnibus: Result) -> PosthocResult:
    pair = table.pair(*table.labels)
    own = Difference(
        *omnibus._own_difference() or (pair.difference, pair.interval, pair._difference)
    )
    restated: Comparison = OwnStatistic(
        **{field.name: getattr(pair, field.name) for field in fields(Comparison)},
        _name="statistic",
        _from_second=omnibus._reversed_statistic(pair.n1, pair.n2),
        _difference=own.name,
    )
    restated = replace(
        restated,
        difference=own.value,
        interval=own.interval,
        statistic=omnibus.statistic,
        distribution=omnibus.distribution,
        df=omnibus.df,
        pvalue=omnibus.pvalue,
        log_pvalue=omnibus.log_pvalue,
        pvalue_adjusted=omnibus.pvalue,
        log_pvalue_adjusted=omnibus.log_pvalue,
    )
    if table.comparisons[0].first != pair.first:  # the control comes first
        restated = restated._reversed()
    test = f"{omnibus._name[0].upper()}{omnibus._name[1:]} on the pair"
    if own.interval and not omnibus._own_difference():
        test += f", with the interval of {table.test}"
    return replace(table, test=test, notes=omnibus.notes, comparisons=(restated,))


def disagreement_notes(posthoc: PosthocResult, alpha: float) -> list[str]:
    """Name the pairs whose interval and p give different verdicts."""
    pairs = [
        f"{quoted(pair.first)} with {quoted(pair.second)}"
        for pair in posthoc
        if pair.interval and pair.interval._covers(0) == (pair.pvalue_adjusted <= alpha)
    ]
    if not pairs:
        return []
    if len(posthoc) == 1:
        return [INTERVAL_DISAGREES]
    more = f" and {len(pairs) - _MOST_NAMED} more" if len(pairs) > _MOST_NAMED else ""
    return [
        f"The interval and p come from different methods, and at the {alpha:g} level they disagree "
        f"for {', '.join(pairs[:_MOST_NAMED])}{more}. The sentences and letters follow p."
    ]
