"""`mixed_model`: repeated measures with missed visits, and rows that come in clusters."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from ...advice import Mention, Note, Option
from ...data.observations import Observations, read_observations
from ...data.validation.options import check_progress
from ...distributions.f_beta import F
from ...errors import StatsError
from ...results.formatting import column_format, df_text, number_text, p_text
from ...results.references import (
    HARVILLE_1977,
    HOLM_1979,
    KENWARD_ROGER_1997,
    SEARLE_1980,
    TUKEY_1953,
    cites,
)
from ...results.rendering import Block, Heading, Printable, Table
from ..exact.budget import Progress
from ..factorial.design_result import DesignResult, NamedColumns, outcome_of_first_factor
from .cautions import cautions
from .kenward_roger import FTest
from .matrices import in_decimals
from .model import MixedModel
from .structures import Unstructured


@dataclass(frozen=True)
class MixedTerm(Printable):
    """The test of one term of a mixed model.

    Attributes:
        name: The name of a factor, a block or a covariate, or several names for an interaction.
        df: Its degrees of freedom.
        df_error: The denominator degrees of freedom, by Kenward and Roger's method.
        statistic: F, scaled by that method.
        pvalue, log_pvalue: The p-value, and its natural log.
        partial_eta_squared: df·F / (df·F + df_error). A mixed model has no sums of squares, so this
            is the classical partial η² only in a balanced design.
    """

    name: str
    df: int
    df_error: float
    statistic: float
    pvalue: float
    log_pvalue: float
    partial_eta_squared: float

    @property
    def _distribution(self) -> F:
        return F(self.df, self.df_error)

    def _paper_figures(self) -> list[str]:
        return []

    def _blocks(self) -> list[Block]:
        return [_table([self])]


def _table(terms: Iterable[MixedTerm]) -> Table:
    rows = [
        [t.name, t.df, df_text([t.df_error]), number_text(t.statistic, 4), p_text(t.log_pvalue)]
        for t in terms
    ]
    return Table(["source", "df", "error df", "F", "p"], rows)


@dataclass(frozen=True)
class MixedModelResult(DesignResult):
    """The result of `mixed_model`. Its statistic, df and p are those of the first factor.

    It also has the fields of every `Result`, in which the groups are the first factor's levels, and
    `n` counts the subjects, or with clusters the rows. It keeps the data, from which its methods
    work. The fields of the other kind of model are empty or None.

    Attributes:
        terms: A `MixedTerm` for each term, in the order of `factorial_anova`.
        df_error: The denominator degrees of freedom of the first factor.
        within: The names of the factors that vary within subjects.
        visits: The level of each visit or, with several such factors, a tuple of levels.
        n_observed: How many subjects were observed at each visit.
        covariance: The estimated covariance matrix of the visits, as a tuple of rows.
        n_clusters: How many clusters there are.
        cluster_variance: The estimated variance between clusters.
        residual_variance: The estimated variance of the rows within a cluster.
        intraclass_correlation: The correlation of two rows of one cluster, given the fixed effects.
    """

    terms: tuple[MixedTerm, ...]
    df_error: float
    _rows: Observations = field(repr=False, compare=False)
    within: tuple[Any, ...] = ()
    visits: tuple[Any, ...] = ()
    n_observed: tuple[int, ...] = ()
    covariance: tuple[tuple[float, ...], ...] = ()
    n_clusters: int | None = None
    cluster_variance: float | None = None
    residual_variance: float | None = None
    intraclass_correlation: float | None = None

    _short_name = "linear mixed model"

    @cached_property
    def _model(self) -> MixedModel:
        return MixedModel(self._rows)

    def _body(self) -> list[Block]:
        return [_table(self.terms), *(self._visit_blocks() or self._cluster_blocks())]

    def _visit_blocks(self) -> list[Block]:
        if not self.visits:
            return []
        order = self._rows.printed_visits
        visits = [self.visits[a] for a in order]
        names = [" / ".join(map(str, v)) if self.within[1:] else str(v) for v in visits]
        sds = [math.sqrt(row[a]) for a, row in enumerate(self.covariance)]
        write = column_format(sds, min(sds))
        rows = [
            [name, self.n_observed[a], write(sds[a])]
            + [_correlation(self.covariance[a][b], sds[a], sds[b]) for b in order]
            for name, a in zip(names, order)
        ]
        return [
            Heading("Visits"),
            Table([" / ".join(map(str, self.within)), "observed", "sd", *names], rows),
            "These are the model's estimates of each visit's residual sd, and of its correlations.",
        ]

    def _cluster_blocks(self) -> list[Block]:
        if self.intraclass_correlation is None:
            return []
        variances = {"between clusters": self.cluster_variance, "residual": self.residual_variance}
        rows = [
            [name, number_text(v or 0), number_text((v or 0) ** 0.5)]
            for name, v in variances.items()
        ]
        return [
            Heading("Variance components"),
            Table(["source", "variance", "sd"], rows),
            f"The intraclass correlation is {number_text(self.intraclass_correlation, 3)}.",
        ]


def _correlation(covariance: float, sd: float, other_sd: float) -> str:
    """A variance can lie outside the range of floats."""
    return f"{covariance / sd / other_sd:.2f}" if 0 < sd * other_sd < math.inf else ""


@cites(KENWARD_ROGER_1997, HARVILLE_1977, SEARLE_1980, TUKEY_1953, HOLM_1979)
def mixed_model(
    values: Iterable[Any],
    factors: NamedColumns,
    *,
    blocks: NamedColumns | None = None,
    covariates: NamedColumns | None = None,
    subjects: Iterable[Any] | None = None,
    clusters: Iterable[Any] | None = None,
    progress: Progress = None,
) -> MixedModelResult:
    """Test up to three factors with a linear mixed model, for missed visits or for clusters.

    With `subjects`, this is the mixed model for repeated measures (MMRM). Each visit has its own
    variance, and each pair of visits its own correlation. Every observed value is used, and missing
    values are assumed to be missing at random: whether a visit is missed may depend on what was
    observed, but not on the missing value itself.

    With `clusters`, each cluster has a random intercept, so any two of its rows are equally
    correlated. This serves the split plot, whose clusters are the whole plots.

    The fit is by restricted maximum likelihood (REML). The tests are of Type III, by the method of
    Kenward and Roger. There can be up to 12 visits, and up to 200 fixed effects, or 100 with
    more than six visits.

    Args:
        values: The outcome, as a column with an entry for each row.
        factors: One to three columns of labels, by their names. All their interactions are fitted.
        blocks: Columns of labels to adjust for without interactions, by their names.
        covariates: Columns of numbers to adjust for, by their names. With subjects, each has a
            slope for each visit. With clusters, each has one slope, and may vary within a cluster.
        subjects: A column that names what was measured repeatedly. The levels of the factors that
            vary within a subject are the visits. Blocks and covariates must be constant within one.
        clusters: A column that names each row's cluster. Give either this or `subjects`. If the
            names restart in each group, give zip(group, name).
        progress: A function to call with the work done and the work in all, during the fit.

    Returns:
        A `MixedModelResult`.

    >>> mass = [20, 23, 27, 29, 22, 26, 30, 31, 19, 24, 25, 28]
    >>> factors = {"water": ["dry", "dry", "wet", "wet"] * 3, "seed": ["oat", "rye"] * 6}
    >>> result = mixed_model(mass, factors, clusters=[*"aabbccddeeff"])
    >>> [(term.name, term.df_error, round(term.pvalue, 3)) for term in result.terms]
    [('water', 4.0, 0.014), ('seed', 4.0, 0.002), ('water × seed', 4.0, 0.07)]
    """
    if (subjects is None) == (clusters is None):
        raise StatsError(
            "Give exactly one of subjects and clusters. For independent rows, use factorial_anova."
        )
    check_progress(progress)
    try:
        rows = read_observations(
            values, factors, blocks, covariates, subjects, clusters=clusters, is_mixed=True
        )
        return mixed_result(MixedModel(rows, progress))
    except StatsError as error:
        error.args = (Note(error).replacing(_as_argument),)
        raise


def _as_argument(mention: Mention) -> Mention:
    """The options of a table name one column, and the arguments here hold its entries."""
    is_singular = mention in (Option("subject"), Option("cluster"))
    return Option(f"{mention.name}s") if isinstance(mention, Option) and is_singular else mention


def mixed_result(model: MixedModel) -> MixedModelResult:
    rows, terms = model.rows, tuple(_term(*test) for test in model.tests)
    first, notes = terms[0], tuple(cautions(model))
    kind = "with a random intercept" if rows.clusters else "for repeated measures"
    test = f"Mixed model {kind} (REML, Type III tests by Kenward-Roger)"
    result = MixedModelResult(
        **outcome_of_first_factor(test, rows, first, notes),
        terms=terms,
        df_error=first.df_error,
        _rows=rows,
        **_covariance_fields(model),
    )
    vars(result)["_model"] = model
    return result


def _term(name: str, df: int, test: FTest) -> MixedTerm:
    statistic, df_error = float(test.statistic), float(test.df_error)
    log_p = F(df, df_error).logsf(statistic) + 0.0
    eta_squared = df * statistic / (df * statistic + df_error)
    return MixedTerm(name, df, df_error, statistic, math.exp(log_p), log_p, eta_squared)


def _covariance_fields(model: MixedModel) -> dict[str, Any]:
    rows = model.rows
    if isinstance(model.structure, Unstructured):
        with in_decimals():
            covariance = model.structure.covariance(model.theta)
        return {
            "within": tuple(factor.name for factor in rows.within),
            "visits": tuple(rows.visit_labels),
            "n_observed": tuple(len(rows.cases_at(visit)) for visit in range(len(covariance))),
            "covariance": tuple(tuple(map(model.in_squared_units, row)) for row in covariance),
        }
    residual, cluster = model.theta
    return {
        "n_clusters": max(rows.clusters) + 1,
        "cluster_variance": model.in_squared_units(cluster),
        "residual_variance": model.in_squared_units(residual),
        "intraclass_correlation": float(
            Fraction(cluster) / (Fraction(cluster) + Fraction(residual))
        ),
    }
