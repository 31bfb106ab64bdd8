"""The ANOVA table, and its rows."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, Literal

from ..._migrations import restore_anova_table, restore_term
from ...data.dataset import Dataset
from ...data.validation.numbers import whole_number
from ...distributions.f_beta import F
from ...errors import StatsError, quoted
from ...results.base import Result, constant_notes
from ...results.formatting import number_text, p_text
from ...results.paper import apa_effect, apa_p, apa_statistic, paper_text, without_zero
from ...results.rendering import Block, Printable, Table

_EXACT_FIT = "The model fits every value exactly"


@dataclass(frozen=True)
class Term(Printable):
    """One row of the ANOVA table.

    Attributes:
        name: The name of a factor, a block or a covariate, or several names for an interaction.
        df: Its degrees of freedom, before any correction.
        ss: Its sum of squares.
        statistic: F, its mean square over that of its error.
        pvalue, log_pvalue: The p-value, after any correction, and its natural log.
        partial_eta_squared: Its sum of squares over the total of that and its error's.
        df_error: The degrees of freedom of its error, before any correction.
        epsilon: The sphericity correction ε, which multiplies both degrees of freedom to give p.
            It is 1 where there is none.
    """

    name: str
    df: int
    ss: float
    statistic: float
    pvalue: float
    log_pvalue: float
    partial_eta_squared: float
    df_error: int
    epsilon: float

    __setstate__ = restore_term

    @property
    def _distribution(self) -> F:
        if self.epsilon == 1:
            return F(self.df, self.df_error)
        return F(self.epsilon * self.df, self.epsilon * self.df_error)

    def _paper_figures(self) -> list[str]:
        """Return what a paper gives after F and p."""
        figures = [apa_effect("partial_eta_squared", self.partial_eta_squared)]
        if self.epsilon < 1:
            figures.append(f"ε = {without_zero(f'{self.epsilon:.2f}')}")
        return figures

    def _columns(self) -> dict[str, object]:
        return {
            "source": self.name,
            "df": self.df,
            "error df": self.df_error,
            "sum of squares": number_text(self.ss),
            "mean square": number_text(self.ss / self.df),
            "F": number_text(self.statistic, 4),
            "ε": number_text(self.epsilon, 3),
            "p": p_text(self.log_pvalue),
            "partial η²": number_text(self.partial_eta_squared, 3),
        }

    def _blocks(self) -> list[Block]:
        columns = self._columns()
        return [Table(list(columns), [list(columns.values())])]


def checked_ss_type(ss_type: object) -> Literal[2, 3]:
    if whole_number(ss_type) not in (2, 3):
        raise StatsError(f"ss_type must be 2 or 3; got {quoted(ss_type)}.")
    return 2 if whole_number(ss_type) == 2 else 3


def exact_fit_notes(terms: tuple[Term, ...], *, has_error: bool) -> tuple[str, ...]:
    differs = any(term.statistic == math.inf for term in terms)
    return constant_notes(differs, has_error, _EXACT_FIT)


@dataclass(frozen=True)
class TermTable(Result):
    """The result of a model, with a test for each term."""

    terms: tuple[Any, ...]

    def to_paper(self) -> str:
        """Return each term as a sentence in APA style, followed by any notes."""
        sentences = [self._term_sentence(i, "gave") for i in range(len(self.terms))]
        return paper_text([f"{self.test}. {' '.join(sentences)}"], self.notes)

    def _subject_of(self, position: int) -> str:
        """Return what a sentence calls the term."""
        name = self.terms[position].name
        return f"main effect of {name}" if position < 2 else f"{name} interaction"

    def _term_sentence(self, position: int, verb: str, p: str = "") -> str:
        """`p` takes the place of the term's own p-value."""
        term = self.terms[position]
        df = term._distribution._degrees_of_freedom()
        figures = [
            apa_statistic(term._distribution._symbol, term.statistic, df, self.n),
            p or apa_p(term.log_pvalue),
            *term._paper_figures(),
        ]
        return f"The {self._subject_of(position)} {verb} {', '.join(figures)}."

    def _effect(self, data: Dataset) -> tuple[str, float]:
        return "partial_eta_squared", self.terms[0].partial_eta_squared


@dataclass(frozen=True)
class AnovaTable(TermTable):
    """What the results of `two_way_anova` and `factorial_anova` share."""

    terms: tuple[Term, ...]
    ss_error: float
    df_error: int

    __setstate__ = restore_anova_table

    def _table(self, *without: str, error: bool) -> Table:
        rows = [term._columns() for term in self.terms]
        header = [name for name in rows[0] if name not in without]
        if error:
            rows.append(
                {
                    "source": "error",
                    "df": self.df_error,
                    "sum of squares": number_text(self.ss_error),
                    "mean square": number_text(self.ss_error / self.df_error),
                }
            )
        return Table(header, [[row.get(name, "") for name in header] for row in rows])

    def _body(self) -> list[Block]:
        return [self._table("error df", "ε", error=True)]
