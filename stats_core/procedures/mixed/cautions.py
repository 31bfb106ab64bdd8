"""Notes on the data for which a mixed model's Type I error rate passes 7.5%."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from ...data.observations import Factor
from ...data.samples import rows_by_key
from ...distributions.f_beta import F
from ...errors import quoted_list
from ..factorial.least_squares import cell_of_each
from ..factorial.model import UNEQUAL_VARIANCES
from ..means.small_groups import inflates_f_test
from .model import MixedModel

# A variance that is this much larger than assumed turns a two-sided 5% into 7.5%.
_INFLATING = 1.21
_SUSPICIOUS = 0.1  # the level of the test of whether an effect varies between clusters
_LEAST_FOR_A_VARIANCE, _LEAST_DF = 4, 15
_FEW_SUBJECTS = (
    f"Visits were missed, and some tests have under {_LEAST_DF} degrees of freedom for their "
    "error. Their p can be somewhat too small (an inflated Type I error rate)."
)
_NO_CLUSTER_VARIANCE = (
    "The variance between clusters is estimated as 0: the clusters differ no more than their rows "
    "lead one to expect. The tests still allow for its uncertainty."
)


def cautions(model: MixedModel) -> Iterator[str]:
    rows = model.rows
    if unreliable := [name for name, _, test in model.tests if not test.is_reliable]:
        yield (
            "The data are too few for Kenward and Roger's method in the test of "
            f"{quoted_list(unreliable)}. Its F and p are only a rough guide."
        )
    squares = [math.fsum([r * r for r in case]) / len(case) for case in model.residuals]
    is_uneven = _variances_differ(rows.between, squares)
    if rows.clusters:
        yield from _about_clusters(model, is_uneven=is_uneven)
        return
    if is_uneven:
        yield UNEQUAL_VARIANCES
    has_missed_visits = rows.n_values < rows.n_cases * len(rows.outcomes)
    if has_missed_visits and any(test.df_error < _LEAST_DF for _, _, test in model.tests):
        yield _FEW_SUBJECTS


def _about_clusters(model: MixedModel, *, is_uneven: bool) -> Iterator[str]:
    rows, residuals = model.rows, [residual for (residual,) in model.residuals]
    members = list(rows_by_key(rows.clusters).values())
    inner = rows.within_clusters
    outer = [
        factor._replace(codes=tuple([factor.codes[first] for first, *_ in members]))
        for factor in rows.between_clusters
    ]
    if not model.theta[1]:
        yield _NO_CLUSTER_VARIANCE
    if is_uneven or _variances_differ(outer, _squares_of_means(members, residuals)):
        yield UNEQUAL_VARIANCES
    if inner and _effect_varies(rows.clusters, inner, residuals):
        yield (
            f"The effect of {quoted_list([factor.name for factor in inner])} seems to vary between "
            "the clusters, and the model assumes that it does not. So its p can be far too small "
            "(an inflated Type I error rate). Average the rows of each cluster at each level first."
        )


def _squares_of_means(groups: Sequence[Sequence[int]], residuals: Sequence[float]) -> list[float]:
    """Return each group's part of the sum of squares between the groups."""
    return [math.fsum(map(residuals.__getitem__, group)) ** 2 / len(group) for group in groups]


def _variances_differ(factors: Sequence[Factor], squares: Sequence[float]) -> bool:
    """Judge the cells of these factors, and the levels of each."""
    choices = [factors, *([factor] for factor in factors)] if factors[1:] else [factors]
    for chosen in filter(None, choices):
        groups = rows_by_key(cell_of_each(chosen, len(squares))).values()
        sums = [math.fsum(map(squares.__getitem__, group)) for group in groups]
        sizes = list(map(len, groups))
        if min(sizes) >= _LEAST_FOR_A_VARIANCE and inflates_f_test(sizes, sums):
            return True
    return False


def _effect_varies(
    clusters: Sequence[int], factors: Sequence[Factor], residuals: Sequence[float]
) -> bool:
    """Set the variation among each cluster's cells against that of the replicates in the cells."""
    cells = list(rows_by_key(zip(clusters, *(factor.codes for factor in factors))).values())
    members = list(rows_by_key(clusters).values())
    of_cells, of_clusters = (sum(_squares_of_means(each, residuals)) for each in (cells, members))
    of_replicates = math.fsum([r * r for r in residuals]) - of_cells
    df_replicates = len(residuals) - len(cells)
    df_fitted = math.prod(len(factor.levels) for factor in factors) - 1
    df_cells = len(cells) - len(members) - df_fitted
    if min(df_replicates, df_cells) < 1:
        return False
    least_ratio = max(_INFLATING, F(df_cells, df_replicates).isf(_SUSPICIOUS))
    return (of_cells - of_clusters) / df_cells > least_ratio * of_replicates / df_replicates
