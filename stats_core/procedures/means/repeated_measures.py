"""The analysis of variance for repeated measures."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from ...data.dataset import Dataset
from ...data.matched import MatchedLike, read_conditions
from ...data.paired import Paired
from ...data.validation.numbers import to_float
from ...data.validation.options import check_choice
from ...data.within_subjects import SubjectTable, residual_df
from ...distributions.f_beta import F
from ...results.base import Result, constant_notes, outcome
from ...results.declaration import MEANS, omnibus_test
from ...results.formatting import number_text
from ...results.references import GREENHOUSE_GEISSER_1959, HUYNH_FELDT_1976, cites
from ...results.rendering import Block, Table
from ...special.arithmetic import ratio

_EQUAL_CHANGES = "Every subject changes by the same amounts"
Correction = Literal["greenhouse-geisser", "huynh-feldt", "none"]


@dataclass(frozen=True)
class RepeatedMeasuresAnovaResult(Result):
    """The result of `repeated_measures_anova`, whose statistic is F.

    It also has the fields of every `Result`.

    Attributes:
        epsilon: The sphericity correction ε, by which `df` has been multiplied.
        ss_conditions: The sum of squares between conditions.
        ss_subjects: The sum of squares between subjects.
        ss_error: The residual sum of squares.
        partial_eta_squared: The conditions' proportion of the variation within subjects.
        generalized_eta_squared: The conditions' proportion of all variation.
    """

    epsilon: float
    ss_conditions: float
    ss_subjects: float
    ss_error: float
    partial_eta_squared: float
    generalized_eta_squared: float

    _short_name = "repeated-measures ANOVA"

    def _effect(self, data: Dataset) -> tuple[str, float]:
        return "partial_eta_squared", self.partial_eta_squared

    def _body(self) -> list[Block]:
        sums = map(number_text, (self.ss_conditions, self.ss_subjects, self.ss_error))
        effects = (
            ("partial η²", self.partial_eta_squared),
            ("generalized η²", self.generalized_eta_squared),
        )
        return [
            self._figures("F", ("ε", self.epsilon), *effects),
            Table(["source", "sum of squares"], zip(("conditions", "subjects", "error"), sums)),
        ]


@omnibus_test("matched", MEANS)
@cites(GREENHOUSE_GEISSER_1959, HUYNH_FELDT_1976)
def repeated_measures_anova(
    matched: MatchedLike, *, correction: Correction = "greenhouse-geisser"
) -> RepeatedMeasuresAnovaResult:
    """Test that the same subjects have equal means under all conditions, for normal data.

    With the sums of squares of conditions B and residual E, F = (n − 1)B/E, on F(ε(k − 1),
    ε(k − 1)(n − 1)). ε shrinks the degrees of freedom where sphericity fails, that is, where the
    differences between conditions do not all vary alike.

    There are n subjects and k conditions.

    Args:
        matched: Two or more samples in which position i is subject i: a mapping of label to values,
            a sequence of samples, or a `Matched`.
        correction: How ε is estimated: "greenhouse-geisser" or "huynh-feldt". "none" assumes
            sphericity.

    Returns:
        A `RepeatedMeasuresAnovaResult`.

    >>> result = repeated_measures_anova([[1, 2, 6], [2, 4, 7], [4, 5, 11]], correction="none")
    >>> round(result.statistic, 4), result.df
    (15.5, (2.0, 4.0))
    """
    check_choice("correction", correction, Correction)
    test = f"Repeated-measures ANOVA ({correction_name(correction)})"
    data = read_conditions(matched)
    data.require_finite()
    df = residual_df(data, test, "friedman")
    exact = data.exact()
    table = SubjectTable(exact.samples)
    n, k, subjects = table.n, table.k, table.subjects
    between, error = _without_rounding(table, data)
    epsilon = Fraction(1)
    if error and correction != "none":
        epsilon = corrected_epsilon(table.sphericity(), k - 1, n - 1, correction)
    distribution = F(float(epsilon * (k - 1)), float(epsilon * df))
    unit = n * k * exact.denominator**2
    return RepeatedMeasuresAnovaResult(
        **outcome(
            test,
            data,
            ratio((n - 1) * between, error),
            distribution,
            constant_notes(between, error, _EQUAL_CHANGES),
        ),
        epsilon=float(epsilon),
        ss_conditions=to_float(between, unit),
        ss_subjects=to_float(subjects, unit),
        ss_error=to_float(error, unit),
        partial_eta_squared=ratio(between, between + error),
        generalized_eta_squared=ratio(between, between + subjects + error),
    )


def _without_rounding(table: SubjectTable, data: Dataset) -> tuple[Any, Any]:
    """Return B and E. E is 0 if the differences are constant but for rounding."""
    differences = []
    for j in range(1, table.k):
        differences.append(Paired(data.only(0, j)))
        if not differences[-1].is_level():
            return table.conditions, table.error
    return table.conditions if any(paired.beyond(0)[0] for paired in differences) else 0, 0


def correction_name(correction: Correction) -> str:
    return "no correction" if correction == "none" else correction.title()


def corrected_epsilon(estimate: Fraction, p: int, df: int, correction: Correction) -> Fraction:
    """Return ε from Greenhouse and Geisser's estimate, for p contrasts on df degrees of freedom.

    With several groups, Huynh and Feldt's is in the form of Lecoutre (1991).
    """
    if correction == "greenhouse-geisser":
        return estimate
    denominator = p * (df - p * estimate)
    if correction == "none" or denominator <= 0:
        return Fraction(1)
    return min(((df + 1) * p * estimate - 2) / denominator, Fraction(1))
