"""The pairs of one factor's levels, in a design with two factors."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Literal, NamedTuple

from ..data.dataset import Dataset
from ..data.groups import GroupsLike, read
from ..distributions.base import Distribution
from ..distributions.dunnett import Dunnett
from ..distributions.normal_t import StudentT, critical_t, symmetric_log_p
from ..distributions.studentized_range import StudentizedRange, critical_range
from ..errors import StatsError, quoted
from ..means.crossed import Crossed, MarginalMeans
from ..means.standard_errors import interval_about
from ..means.two_way_anova import TwoWayModel
from ..plain.base import complement
from ..results.base import constant_notes
from ..results.references import DUNNETT_1955, SEARLE_1980, TUKEY_1953, cites
from ..special.arithmetic import ratio
from ..validation.numbers import whole_number
from ..validation.options import check_flag, checked_confidence
from .adjust import Adjustment
from .builder import PairFigures, pairs_of, tabulate
from .result import PosthocResult


@cites(SEARLE_1980, TUKEY_1953, DUNNETT_1955)
def pairwise_marginal_means(
    cells: GroupsLike,
    *,
    factor: Literal[0, 1] = 0,
    interaction: bool = True,
    control: Any = None,
    confidence: float | None = 0.95,
) -> PosthocResult:
    """Test the pairs of one factor's estimated marginal means, with the error of `two_way_anova`.

    A marginal mean is the unweighted mean of a level's fitted cell means. With t the difference of
    two over its standard error, √2·|t| is referred to the studentized range. Against a control, t
    is referred to Dunnett's distribution, or where the means are correlated to Bonferroni's bound.

    Args:
        cells: Groups in any form whose labels are pairs, such as {("low", "F"): [...], ...}.
        factor: 0 or 1: whether to compare the levels of the first factor or of the second.
        interaction: Whether the model has the interaction, as for `two_way_anova`.
        control: A level to compare every other level with, in place of all pairs.
        confidence: The level of the simultaneous confidence intervals, or None to skip them.

    Returns:
        A `PosthocResult` whose labels are the levels.

    >>> cells = {("a", "F"): [1, 3], ("a", "M"): [5, 7], ("b", "F"): [4, 6], ("b", "M"): [9]}
    >>> round(pairwise_marginal_means(cells).pair("b", "a").difference, 9)
    3.0
    """
    if whole_number(factor) not in (0, 1):
        raise StatsError(f"factor must be 0 or 1; got {quoted(factor)}.")
    check_flag("interaction", interaction)
    confidence = checked_confidence(confidence)
    model = TwoWayModel(Crossed(read(cells)), interaction=bool(interaction))
    return marginal_pairs(model, int(factor), control, confidence)


class _Reference(NamedTuple):
    """What the t of each pair is referred to."""

    name: str
    distribution: Distribution
    statistic: Callable[[float], float]
    log_p: Callable[[float], float]  # of that statistic
    critical_t: Callable[[float], float]  # for a level
    adjust: Adjustment | None = None


def marginal_pairs(
    model: TwoWayModel, factor: int, control: Any, confidence: float | None
) -> PosthocResult:
    cells = model.cells
    sizes = [0] * len(cells.levels[factor])
    for level, n in zip(cells.positions[factor], cells.sizes):
        sizes[level] += n
    levels = Dataset(cells.levels[factor], tuple(sizes), (), notes=cells.data.notes)
    pairs = pairs_of(levels, control)
    marginal = model.marginal_means(factor)
    reference = _reference(model, marginal, pairs, has_control=control is not None)
    critical = None if confidence is None else reference.critical_t(complement(confidence))
    centers = list(map(cells.in_data_units, marginal.means))

    def compare(i: int, j: int) -> PairFigures:
        difference = marginal.means[i] - marginal.means[j]
        if abs(difference) <= cells.noise:
            difference = 0.0
        se = math.sqrt(marginal.variance_of_difference(i, j) * model.ss_error / model.df_error)
        statistic = reference.statistic(ratio(difference, se))
        interval = None
        if confidence is not None and critical is not None:
            interval = interval_about(cells.moments, difference, critical * se, confidence)
        return PairFigures(
            center1=centers[i],
            center2=centers[j],
            difference=cells.moments.in_units(difference),
            statistic=statistic,
            distribution=reference.distribution,
            log_pvalue=reference.log_p(statistic) if statistic else 0.0,
            notes=constant_notes(difference, se),
            interval=interval,
        )

    return tabulate(
        f"{reference.name} on the marginal means",
        "mean",
        levels,
        compare,
        reference.adjust,
        control,
        model.cautions,
    )


def _reference(
    model: TwoWayModel,
    marginal: MarginalMeans,
    pairs: Sequence[tuple[int, int]],
    *,
    has_control: bool,
) -> _Reference:
    df = model.df_error
    if not has_control:
        studentized = StudentizedRange(len(marginal.means), df)
        return _Reference(
            "Tukey's test",
            studentized,
            lambda t: math.sqrt(2) * abs(t),
            studentized.logsf,
            partial(critical_range, studentized),
        )
    if model.interaction or model.cells.is_balanced:
        errors = (
            math.sqrt(marginal.variance(i) / marginal.variance_of_difference(i, j))
            for i, j in pairs
        )
        dunnett = Dunnett(tuple(sorted(errors)), 2, df)
        return _Reference(
            "Dunnett's test", dunnett, float, lambda t: dunnett.logsf(abs(t)), dunnett.isf
        )
    student = StudentT(df)
    return _Reference(
        "t tests",
        student,
        float,
        partial(symmetric_log_p, student),
        lambda alpha: critical_t(df, alpha / len(pairs) / 2),
        "bonferroni",
    )
