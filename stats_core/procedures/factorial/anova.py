"""`factorial_anova`: factors, blocks, covariates and repeated measures, in any combination."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal

from ...data.observations import Observations, read_observations
from ...data.validation.options import check_choice
from ...results.formatting import uncapitalised
from ...results.references import (
    DUNNETT_1955,
    FOX_WEISBERG_2019,
    GREENHOUSE_GEISSER_1959,
    HOLM_1979,
    HUYNH_FELDT_1976,
    LANGSRUD_2003,
    SEARLE_1980,
    TUKEY_1953,
    cites,
)
from ...results.rendering import Block
from ..means.repeated_measures import Correction, correction_name
from .design_result import DesignResult, NamedColumns, outcome_of_first_factor
from .model import FactorialModel
from .terms import AnovaTable, checked_ss_type, exact_fit_notes


@dataclass(frozen=True)
class FactorialAnovaResult(AnovaTable, DesignResult):
    """The result of `factorial_anova`. Its statistic, df and p are those of the first factor.

    It also has the fields of every `Result`, in which the groups are the first factor's levels, and
    `df` is corrected. It keeps the data, from which its methods work.

    Attributes:
        terms: A `Term` for each factor, each interaction, each block and each covariate. Then
            follow the covariates' interactions with the within-subject effects.
        ss_error: The sum of squares of the first factor's error.
        df_error: Its degrees of freedom, before any correction.
        within: The names of the factors that vary within subjects.
    """

    within: tuple[Any, ...]
    _rows: Observations = field(repr=False, compare=False)

    @property
    def _name(self) -> str:
        return uncapitalised(self.test.partition(" (")[0])

    @property
    def _model(self) -> FactorialModel:
        return FactorialModel(self._rows)

    def _body(self) -> list[Block]:
        if not self.within:
            return super()._body()
        if all(term.epsilon == 1 for term in self.terms):
            return [self._table("mean square", "ε", error=False)]
        return [
            self._table("mean square", error=False),
            "Each p is corrected for sphericity: both its degrees of freedom are multiplied by ε.",
        ]


@cites(
    FOX_WEISBERG_2019,
    LANGSRUD_2003,
    GREENHOUSE_GEISSER_1959,
    HUYNH_FELDT_1976,
    SEARLE_1980,
    TUKEY_1953,
    DUNNETT_1955,
    HOLM_1979,
)
def factorial_anova(
    values: Iterable[Any],
    factors: NamedColumns,
    *,
    blocks: NamedColumns | None = None,
    covariates: NamedColumns | None = None,
    subjects: Iterable[Any] | None = None,
    ss_type: Literal[2, 3] = 2,
    correction: Correction = "greenhouse-geisser",
) -> FactorialAnovaResult:
    """Test the effects of up to three factors, adjusting for blocks, covariates and subjects.

    This is ANCOVA, the factorial in blocks, the Latin square and the mixed ANOVA. For a split plot,
    or for subjects who missed a visit, see `mixed_model`.

    The errors are taken to be normal, with one variance in all groups. The cells may be unequal.

    Each term's F is its mean square over that of its error. Between subjects, that is the error of
    the subjects' means. An effect within subjects has the error of its contrasts, which are fitted
    with the covariates and without the blocks. A subject who lacks a value is dropped whole, with a
    note.

    Args:
        values: The outcome, as a column with an entry for each row.
        factors: One to three columns of labels, by their names. All their interactions are fitted.
        blocks: Columns of labels to adjust for without interactions, by their names.
        covariates: Columns of numbers to adjust for, by their names. Each must have been
            measured before the treatment. It has one slope in all groups, or with subjects one for
            each visit.
        subjects: A column that names what was measured repeatedly. A factor that varies within a
            subject is a within-subject factor. Blocks and covariates must be constant within one.
            If the ids restart in each group, give zip(group, id).
        ss_type: 2 tests each term after all that do not contain it. 3 tests it after all others,
            with effects that sum to zero. They agree on balanced data.
        correction: How sphericity's ε is estimated: "greenhouse-geisser" or "huynh-feldt". "none"
            assumes sphericity.

    Returns:
        A `FactorialAnovaResult`.

    >>> before, after = [3, 5, 8, 4, 6, 9], [4, 5, 9, 7, 10, 12]
    >>> result = factorial_anova(after, {"arm": [*"aaabbb"]}, covariates={"before": before})
    >>> round(result.pvalue, 4), round(result.pairwise("arm").pair("b", "a").difference, 2)
    (0.0176, 2.67)
    """
    ss_type = checked_ss_type(ss_type)
    check_choice("correction", correction, Correction)
    rows = read_observations(values, factors, blocks, covariates, subjects)
    return factorial_result(FactorialModel(rows), ss_type, correction)


def factorial_result(
    model: FactorialModel, ss_type: int, correction: Correction
) -> FactorialAnovaResult:
    rows, terms = model.rows, model.terms(ss_type, correction)
    first = terms[0]
    options = [f"Type {'I' * ss_type} sums of squares"] if len(rows.factors) > 1 else []
    if any(len(stratum.scores) > 1 for stratum in model.strata):
        options.append(correction_name(correction))
    notes = exact_fit_notes(terms, has_error=all(stratum.ss_error for stratum in model.strata))
    notes += model.variance_notes
    if correction == "none":
        notes += model.sphericity_notes()
    test = _design_name(rows) + (f" ({', '.join(options)})" if options else "")
    return FactorialAnovaResult(
        **outcome_of_first_factor(test, rows, first, notes),
        terms=terms,
        ss_error=float(model.stratum_of((0,)).ss_error),
        df_error=first.df_error,
        within=tuple(factor.name for factor in rows.within),
        _rows=rows,
    )


def _design_name(rows: Observations) -> str:
    method = "ANCOVA" if rows.covariates else "ANOVA"
    if rows.within:
        name = f"{'Mixed' if rows.between else 'Repeated-measures'} {method}"
    elif rows.covariates and len(rows.factors) == 1:
        name = method
    else:
        name = f"{('One', 'Two', 'Three')[len(rows.factors) - 1]}-way {method}"
    return f"{name} with blocks" if rows.blocks else name
