"""The analysis of variance with two crossed factors, or with one factor in blocks."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import product
from operator import mul, sub
from typing import Literal

from ..data.dataset import Dataset
from ..data.groups import GroupsLike, read
from ..distributions.f_beta import F
from ..errors import StatsError, UndefinedError, quoted
from ..results.base import Result, constant_notes, outcome
from ..results.formatting import number_text, p_text
from ..results.paper import apa_effect, apa_p, apa_statistic, paper_text
from ..results.references import FISHER_1925, LANGSRUD_2003, cites
from ..results.rendering import Block, Printable, Table
from ..special.arithmetic import ratio
from ..validation.numbers import whole_number
from ..validation.options import check_flag
from .crossed import AdditiveModel, Crossed, MarginalMeans, unweighted_means
from .small_groups import pooling_misleads

_POOLING = (
    "The smaller cells vary most. The model assumes one variance, so p can be far too small. "
    "Take logarithms, or compare within each level of the second factor."
)
_HEADER = ["source", "df", "sum of squares", "mean square", "F", "p", "partial η²"]
_EXACT_FIT = "The model fits every value exactly"


@dataclass(frozen=True)
class Term(Printable):
    """One row of the ANOVA table.

    Attributes:
        name: The factor's name, or both names for their interaction.
        df: Its degrees of freedom.
        ss: Its sum of squares.
        statistic: F, its mean square over that of the error.
        pvalue, log_pvalue: The p-value, and its natural log.
        partial_eta_squared: Its sum of squares over the total of that and the error's.
    """

    name: str
    df: int
    ss: float
    statistic: float
    pvalue: float
    log_pvalue: float
    partial_eta_squared: float

    def _cells(self) -> list[object]:
        figures = map(number_text, (self.ss, self.ss / self.df))
        effect = number_text(self.partial_eta_squared, 3)
        return [
            self.name,
            self.df,
            *figures,
            number_text(self.statistic, 4),
            p_text(self.log_pvalue),
            effect,
        ]

    def _blocks(self) -> list[Block]:
        return [Table(_HEADER, [self._cells()])]


@dataclass(frozen=True)
class TwoWayAnovaResult(Result):
    """The result of `two_way_anova`. Its statistic, df and p are those of the first factor.

    It also has the fields of every `Result`, in which the groups are the cells.

    Attributes:
        terms: A `Term` for the first factor, the second, and any interaction.
        ss_error: The sum of squares that the model leaves.
        df_error: Its degrees of freedom.
    """

    terms: tuple[Term, ...]
    ss_error: float
    df_error: int

    _short_name = "two-way ANOVA"

    def to_paper(self) -> str:
        """Return each term as a sentence in APA style, followed by any notes."""
        sentences = [self._term_sentence(term, "gave") for term in self.terms]
        return paper_text([f"{self.test}. {' '.join(sentences)}"], self.notes)

    def _term_sentence(self, term: Term, verb: str, p: str = "") -> str:
        """`p` takes the place of the term's own p-value."""
        kind = "interaction" if any(term is other for other in self.terms[2:]) else "main effect of"
        figures = [
            apa_statistic("F", term.statistic, (term.df, self.df_error), self.n),
            p or apa_p(term.log_pvalue),
            apa_effect("partial_eta_squared", term.partial_eta_squared),
        ]
        return f"The {kind} {term.name} {verb} {', '.join(figures)}."

    def _effect(self, data: Dataset) -> tuple[str, float]:
        return "partial_eta_squared", self.terms[0].partial_eta_squared

    def _body(self) -> list[Block]:
        error = [
            "error",
            self.df_error,
            *map(number_text, (self.ss_error, self.ss_error / self.df_error)),
            "",
            "",
            "",
        ]
        return [Table(_HEADER, [*(term._cells() for term in self.terms), error])]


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
    if whole_number(ss_type) not in (2, 3):
        raise StatsError(f"ss_type must be 2 or 3; got {quoted(ss_type)}.")
    return TwoWayModel(Crossed(read(cells)), interaction=bool(interaction)).anova(ss_type)


def factor_names(data: Dataset) -> tuple[str, str]:
    if data.source is None or data.source.factor is None:
        return "first factor", "second factor"
    return data.source.group or "group", data.source.factor


def obstacle_to_interaction(cells: Crossed) -> str:
    """Say why the interaction cannot be estimated, if it cannot."""
    if not cells.is_complete:
        present = set(cells.data.labels)
        empty = next(cell for cell in product(*cells.levels) if cell not in present)
        return f"The interaction needs a value in every cell, and {quoted(empty)} is empty."
    if max(cells.sizes) == 1:
        return "With one value in every cell, the interaction cannot be told from the error."
    return ""


class TwoWayModel:
    """A design that can be fitted, with the error of its model."""

    def __init__(self, cells: Crossed, *, interaction: bool) -> None:
        self.cells, self.interaction = cells, interaction
        self._require_a_fit()
        self._additive = AdditiveModel(cells)
        self._dfs = [len(levels) - 1 for levels in cells.levels]
        self._df_interaction = len(cells.sizes) - 1 - sum(self._dfs)
        self._ss_interaction = cells.sum_of_squares(
            cells.sizes, map(sub, cells.means, self._additive.fitted)
        )
        self.df_error = cells.data.n - len(cells.sizes)
        self.ss_error = cells.moments.ss_within()
        if not interaction:
            self.df_error += self._df_interaction
            self.ss_error += self._ss_interaction
        if not self.df_error:
            raise UndefinedError(
                "The two factors leave no degree of freedom for the error. Collect more values."
            )

    def _require_a_fit(self) -> None:
        for name, levels in zip(factor_names(self.cells.data), self.cells.levels):
            if len(levels) < 2:
                raise UndefinedError(
                    f"Each factor needs two or more levels, and {quoted(name)} has only "
                    f"{quoted(next(iter(levels)))}. Leave it out, and use a test of one factor."
                )
        if not self.cells.is_connected():
            raise UndefinedError(
                "The cells fall into sets that share no level, so the two factors cannot be told "
                "apart. If one is nested in the other, average its replicates."
            )
        if self.interaction and (obstacle := obstacle_to_interaction(self.cells)):
            raise UndefinedError(f"{obstacle} Use interaction=False.")

    def marginal_means(self, factor: int) -> MarginalMeans:
        return (
            unweighted_means(self.cells, factor)
            if self.interaction
            else self._additive.marginal_means(factor)
        )

    @property
    def cautions(self) -> tuple[str, ...]:
        return (_POOLING,) if pooling_misleads(self.cells.moments) else ()

    def anova(self, ss_type: int) -> TwoWayAnovaResult:
        data = self.cells.data
        names = factor_names(data)
        ss_of = self._type_3 if self.interaction and ss_type == 3 else self._type_2
        sums = [ss_of(0), ss_of(1)]
        terms = list(map(self._term, names, self._dfs, sums))
        test = "Two-way ANOVA without interaction"
        if self.interaction:
            terms.append(self._term(" × ".join(names), self._df_interaction, self._ss_interaction))
            test = f"Two-way ANOVA (Type {'III' if ss_type == 3 else 'II'} sums of squares)"
        first = terms[0]
        notes = constant_notes(sum(sums), self.ss_error, _EXACT_FIT) + self.cautions
        return TwoWayAnovaResult(
            **outcome(
                test,
                data,
                first.statistic,
                F(first.df, self.df_error),
                notes,
                log_pvalue=first.log_pvalue,
            ),
            terms=tuple(terms),
            ss_error=self.cells.moments.in_units(self.ss_error, 2),
            df_error=self.df_error,
        )

    def _type_2(self, factor: int) -> float:
        """How far the additive fit lies from that of the other factor alone."""
        cells, other = self.cells, 1 - factor
        alone = cells.for_cells(other, cells.level_means(other))
        return cells.sum_of_squares(cells.sizes, map(sub, self._additive.fitted, alone))

    def _type_3(self, factor: int) -> float:
        """Yates's weighted squares of the marginal means."""
        marginal = unweighted_means(self.cells, factor)
        weights = [1 / variance for variance in marginal.independent]
        center = math.fsum(map(mul, weights, marginal.means)) / math.fsum(weights)
        return self.cells.sum_of_squares(weights, [mean - center for mean in marginal.means])

    def _term(self, name: str, df: int, ss: float) -> Term:
        statistic = ratio(ss / df, self.ss_error / self.df_error)
        log_p = F(df, self.df_error).logsf(statistic) + 0.0
        in_units = self.cells.moments.in_units(ss, 2)
        return Term(
            name, df, in_units, statistic, math.exp(log_p), log_p, ratio(ss, ss + self.ss_error)
        )
