"""Fisher's one-way analysis of variance."""

from __future__ import annotations

from dataclasses import dataclass

from ...advice import Advice
from ...data.dataset import Dataset
from ...data.groups import GroupsLike, read
from ...data.moments import moments_of, within_df
from ...distributions.f_beta import f_on
from ...results.base import Result, constant_notes, outcome
from ...results.declaration import MEANS, omnibus_test
from ...results.formatting import number_text, p_text
from ...results.references import FISHER_1925, cites
from ...results.rendering import Block, Table
from ...special.arithmetic import ratio
from .small_groups import pooling_notes

_WELCH, _BEARS_A_CONSTANT_GROUP = Advice("welch_anova"), Advice("mehrotra_anova")


@dataclass(frozen=True)
class AnovaResult(Result):
    """The result of `fisher_anova`, whose statistic is F. It prints as the ANOVA table.

    It also has the fields of every `Result`.

    Attributes:
        ss_between: The sum of squares between groups.
        ss_within: The sum of squares within groups.
        ms_between: The mean square between groups.
        ms_within: The mean square within groups, which is the pooled variance.
        eta_squared: η², the proportion of the total sum of squares that lies between groups.
        omega_squared: ω², a nearly unbiased estimate of that proportion. It can be negative.
    """

    ss_between: float
    ss_within: float
    ms_between: float
    ms_within: float
    eta_squared: float
    omega_squared: float

    def _body(self) -> list[Block]:
        between = map(number_text, (self.ss_between, self.ms_between, self.statistic))
        within = map(number_text, (self.ss_within, self.ms_within))
        rows = [
            ["between groups", self.k - 1, *between, p_text(self.log_pvalue)],
            ["within groups", self.n - self.k, *within, "", ""],
            ["total", self.n - 1, number_text(self.ss_between + self.ss_within), "", "", ""],
        ]
        return [
            Table(["source", "df", "sum of squares", "mean square", "F", "p"], rows),
            f"η² = {number_text(self.eta_squared, 4)}, ω² = {number_text(self.omega_squared, 4)}",
        ]


@omnibus_test("independent", MEANS)
@cites(FISHER_1925)
def fisher_anova(groups: GroupsLike) -> AnovaResult:
    """Test that normal groups with one common variance have equal means.

    F = (SSB / (k − 1)) / (SSW / (N − k)), on F(k − 1, N − k). Where small groups have the large
    variances it has a far too high Type I error rate, and a note says so; `welch_anova` does not.

    SSB and SSW are the sums of squares between and within k groups of N values in all.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.

    Returns:
        An `AnovaResult`.

    >>> result = fisher_anova([[2, 3, 5, 6], [11]])
    >>> round(result.statistic, 2), round(result.pvalue, 4)
    (11.76, 0.0416)
    """
    data = read(groups)
    moments = moments_of(data)
    notes = pooling_notes(moments, _WELCH if all(moments.variances) else _BEARS_A_CONSTANT_GROUP)
    return analysis_of_variance("Fisher's one-way ANOVA", data, notes)


def analysis_of_variance(test: str, data: Dataset, notes: tuple[str, ...] = ()) -> AnovaResult:
    moments = moments_of(data)
    df1 = moments.k - 1
    df2 = within_df(data, test)
    ssb = moments.ss_between()
    ssw = moments.ss_within()
    msb, msw = ssb / df1, ssw / df2
    return AnovaResult(
        **outcome(test, data, ratio(msb, msw), f_on(df1, df2), constant_notes(msb, msw) + notes),
        ss_between=moments.in_units(ssb, 2),
        ss_within=moments.in_units(ssw, 2),
        ms_between=moments.in_units(msb, 2),
        ms_within=moments.in_units(msw, 2),
        eta_squared=ratio(ssb, ssb + ssw),
        omega_squared=ratio(ssb - df1 * msw, ssb + ssw + msw),
    )
