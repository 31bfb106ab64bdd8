"""Two factors, or one factor in blocks, from groups whose labels are pairs."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal

from ...data.dataset import Dataset
from ...data.groups import GroupsLike, read
from ...data.moments import moments_of
from ...data.observations import Factor, Observations, require_levels
from ...data.validation.numbers import whole_number
from ...data.validation.options import check_flag, checked_confidence
from ...errors import DataError, StatsError, UndefinedError, quoted
from ...results.base import outcome
from ...results.references import (
    DUNNETT_1955,
    FISHER_1925,
    LANGSRUD_2003,
    SEARLE_1980,
    TUKEY_1953,
    cites,
)
from ..means.small_groups import pooling_misleads
from ..posthoc.result import PosthocResult
from .linear_model import empty_cell_sentence
from .marginal_means import MarginalMeans
from .model import TAKE_LOGARITHMS, FactorialModel
from .terms import AnovaTable, checked_ss_type, exact_fit_notes

_POOLING = (
    "The smaller cells vary most. The model assumes one variance, so p can be far too small. "
    "Comparing within each level of the second factor avoids pooling the variances."
    + TAKE_LOGARITHMS
)


@dataclass(frozen=True)
class TwoWayAnovaResult(AnovaTable):
    """The result of `two_way_anova`. Its statistic, df and p are those of the first factor.

    It also has the fields of every `Result`, in which the groups are the cells.

    Attributes:
        terms: A `Term` for the first factor, the second, and any interaction.
        ss_error: The sum of squares that the model leaves.
        df_error: Its degrees of freedom.
    """

    _short_name = "two-way ANOVA"


@cites(FISHER_1925, LANGSRUD_2003)
def two_way_anova(
    cells: GroupsLike, *, interaction: bool = True, ss_type: Literal[2, 3] = 2
) -> TwoWayAnovaResult:
    """Test the effects of two factors on normal data with one variance. The cells may be unequal.

    Each term's F is its mean square over that of the error, which is what the model leaves.

    Args:
        cells: Groups in any form whose labels are pairs, such as {("low", "F"): [...], ...}.
        interaction: Whether the effect of one factor may depend on the other. That needs every
            cell, and some with several values. False gives the additive model, as for blocks.
        ss_type: 2 tests each factor after the other, and the interaction after both. 3 tests each
            term after all others, with effects that sum to zero. They agree on balanced data, and
            without the interaction.

    Returns:
        A `TwoWayAnovaResult`.

    >>> cells = {("a", "F"): [1, 3], ("a", "M"): [5, 7], ("b", "F"): [4, 6], ("b", "M"): [8, 10]}
    >>> [round(term.statistic, 9) for term in two_way_anova(cells).terms]
    [9.0, 16.0, 0.0]
    """
    check_flag("interaction", interaction)
    ss_type = checked_ss_type(ss_type)
    data = read(cells)
    return two_way_result(two_way_model(data, interaction=interaction), data, ss_type)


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
    data = read(cells)
    model = two_way_model(data, interaction=interaction, first=int(factor))
    return MarginalMeans(model, 0, {}).pairs(control, confidence, data.notes + cautions(data))


def factors_of(data: Dataset) -> list[Factor]:
    """Return the two factors, for which each cell is a case."""
    for label in data.labels:
        if not (isinstance(label, tuple) and len(label) == 2):
            raise DataError(
                "With two factors each label must be a pair, such as ('low', 'F'); got "
                f"{quoted(label)}. "
                "Give {(first, second): values}, or read_groups(source, group=[first, second])."
            )
    names = "first factor", "second factor"
    if data.source is not None and data.source.factor is not None:
        names = data.source.group or "group", data.source.factor
    return list(map(Factor.of, names, zip(*data.labels)))


def obstacle_to_interaction(data: Dataset) -> str:
    """Say why the interaction cannot be estimated, if it cannot."""
    if sentence := empty_cell_sentence(factors_of(data)):
        return sentence
    if max(data.sizes) == 1:
        return "With one value in every cell, the interaction cannot be told from the error."
    return ""


def two_way_model(data: Dataset, *, interaction: bool, first: int = 0) -> FactorialModel:
    """Without the interaction, the factor that is not `first` is taken as blocks."""
    factors = factors_of(data)
    for factor in factors:
        require_levels(factor)
    if interaction and (obstacle := obstacle_to_interaction(data)):
        raise UndefinedError(f"{obstacle} Use interaction=False.")
    one, other = factors[first], factors[1 - first]
    rows = Observations((one, other)) if interaction else Observations((one,), blocks=(other,))
    return FactorialModel(rows, data)


def cautions(data: Dataset) -> tuple[str, ...]:
    return (_POOLING,) if pooling_misleads(moments_of(data)) else ()


def two_way_result(model: FactorialModel, data: Dataset, ss_type: int) -> TwoWayAnovaResult:
    terms = model.terms(ss_type, "none")
    first, ss_error = terms[0], model.mean.model.ss_error
    test = f"Two-way ANOVA (Type {'I' * ss_type} sums of squares)"
    if model.rows.blocks:
        test = "Two-way ANOVA without interaction"
    notes = exact_fit_notes(terms, has_error=bool(ss_error)) + cautions(data)
    return TwoWayAnovaResult(
        **outcome(
            test, data, first.statistic, first._distribution, notes, log_pvalue=first.log_pvalue
        ),
        terms=terms,
        ss_error=float(ss_error),
        df_error=first.df_error,
    )
