"""With two groups there is one question, so the pair takes its answer from the omnibus test."""

from __future__ import annotations

import math
from dataclasses import replace

from ..data.groups import Groups
from ..errors import StatsError
from ..posthoc.on_means import games_howell, tukey_hsd
from ..posthoc.on_pairs import pairwise_mood_median
from ..posthoc.on_ranks import conover_iman
from ..results.posthoc import OwnStatistic, PosthocResult
from ..results.result import Result
from .binding import Procedure, confidence_for, with_options

_BY_CENTER: dict[str, list[Procedure]] = {
    "mean": [games_howell, tukey_hsd],
    "mean rank": [conover_iman],
    "median": [pairwise_mood_median],
}


def agreeing_table(
    omnibus: Result, usual: Procedure, alpha: float, groups: Groups
) -> PosthocResult:
    """Return a table that is the same test, or else one of the same centers with the test's p."""
    tables, errors = [], []
    for procedure in (usual, *_BY_CENTER[omnibus._center]):
        try:
            table: PosthocResult = with_options(procedure, confidence=confidence_for(alpha))(groups)
        except StatsError as error:
            errors.append(error)
            continue
        if table.center == omnibus._center:
            if math.isclose(table.comparisons[0].log_pvalue, omnibus.log_pvalue, rel_tol=1e-7):
                return table
            tables.append(table)
    if not tables:
        raise errors[-1]
    return _restated(tables[0], omnibus, alpha)


def _restated(table: PosthocResult, omnibus: Result, alpha: float) -> PosthocResult:
    (pair,), notes = table, omnibus.notes
    own = OwnStatistic(
        **vars(pair), _name="statistic", _from_second=omnibus._reversed_statistic(pair.n1, pair.n2)
    )
    own = replace(
        own,
        statistic=omnibus.statistic,
        distribution=omnibus.distribution,
        df=omnibus.df,
        pvalue=omnibus.pvalue,
        log_pvalue=omnibus.log_pvalue,
        pvalue_adjusted=omnibus.pvalue,
        log_pvalue_adjusted=omnibus.log_pvalue,
    )
    if pair.interval and (pair.pvalue <= alpha) != (omnibus.pvalue <= alpha):
        notes += (
            f"The interval comes from {table.test}, as this test has none, and the two disagree "
            f"at the {alpha:g} level.",
        )
    return replace(table, test=f"{omnibus._name} on the pair", notes=notes, comparisons=(own,))
