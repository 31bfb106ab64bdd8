"""The report on a mixed model, where it differs from that on a factorial design."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..data.observations import Factor
from ..procedures.mixed.result import MixedModelResult
from ..results.formatting import in_a_list
from ..results.paper import Paragraph, in_text, number_word, run_together, without_zero
from ..results.rendering import Block
from .factorial import FactorialReport
from .factorial_plots import names_of
from .names import name_text
from .wording import group_in_words

_AT_RANDOM = (
    "Every observed value is used. Missing values are assumed to be missing at random: whether a "
    "visit was missed may depend on the observed values, but not on the missing one."
)
_OF_THOSE_OBSERVED = (
    "These describe the observed values. The model's means also stand for the missed visits."
)


@dataclass(frozen=True)
class MixedReport(FactorialReport):
    """With subjects, `simple_effects` has the pairs of a between-subject factor at each visit."""

    @property
    def _fit(self) -> MixedModelResult:
        assert isinstance(self.omnibus, MixedModelResult)
        return self.omnibus

    @property
    def _block_factors(self) -> Sequence[Factor]:
        return self._rows.blocks

    def _design(self) -> str:
        rows, fit = self._rows, self._fit
        if not rows.clusters:
            return " ".join(
                filter(None, [super()._design(), self._observed("Observed:"), _AT_RANDOM])
            )
        between, within = rows.between_clusters, rows.within_clusters
        return (
            f"{super()._design()} They come in {fit.n_clusters:,} clusters. Between clusters: "
            f"{names_of(between) if between else 'no factor'}. Within clusters: "
            f"{names_of(within) if within else 'no factor'}. Any two rows of a cluster are "
            "assumed to be equally correlated."
        )

    def _observed(self, opening: str) -> str:
        fit = self._fit
        if not fit.within:
            return ""
        factor = name_text(fit.within)
        counts = [
            f"{fit.n_observed[visit]:,} at {group_in_words(name_text(fit.visits[visit]), factor)}"
            for visit in self._rows.printed_visits
        ]
        return f"{opening} {in_a_list(counts)}."

    def _cell_blocks(self) -> list[Block]:
        blocks = super()._cell_blocks()
        if blocks and min(self._fit.n_observed, default=self._fit.n) < self._fit.n:
            blocks.append(_OF_THOSE_OBSERVED)
        return blocks

    def _paper_results(self) -> list[Paragraph]:
        correlation = self._fit.intraclass_correlation
        if correlation is None:
            opening = self._observed("The number of subjects observed was")
        else:
            opening = f"The intraclass correlation was {without_zero(f'{correlation:.2f}')}."
        return run_together([opening, *super()._paper_results()])

    @property
    def _paper_name(self) -> str:
        return f"a {self.omnibus._name}, fitted by restricted maximum likelihood"

    def _paper_model(self) -> list[str]:
        if clusters := self._fit.n_clusters:
            covariance = [f"Each of the {number_word(clusters)} clusters had a random intercept."]
        else:
            covariance = [
                "The covariance matrix of the visits was unstructured.",
                "All observed values were used, and the others were taken as missing at random.",
            ]
        tests = (
            "The tests were of Type III, with Kenward-Roger standard errors and degrees of "
            f"freedom{in_text(self._references[0][1:])}."
        )
        return [*covariance, tests]
