"""The report on an outcome whose categories have no order."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from ..procedures.posthoc.result import Comparison, PosthocResult
from ..results.cells import APA, Columns, P, table_of, table_of_rows
from ..results.formatting import printed_name
from ..results.paper import Paragraph, apa_effect, apa_p, without_zero
from ..results.pvalue import is_significant
from ..results.rendering import Answer, Block, Heading, Table
from .describe import Description, count_columns, count_text, percent_of
from .page import Panel
from .plots import draw_levels
from .report import Report
from .setting import Wording
from .svg import Canvas
from .wording import (
    NO_SINGLE_PAIR,
    Naming,
    TwoSampleTest,
    count_of_pairs,
    group_in_words,
    named_pairs,
    verdict,
)


@dataclass(frozen=True)
class CategoryPair(Comparison):
    """The test is of all categories, and the centers are of the one that differs most."""

    category: Any = None
    test: str = ""
    cramers_v: float = 0

    def _reversed_statistic(self) -> float:
        return self.statistic

    def _blocks(self) -> list[Block]:
        return [_pair_table([self], is_adjusted=True)]


@dataclass(frozen=True)
class CategoryPairs(PosthocResult):
    comparisons: tuple[CategoryPair, ...]

    def _body(self) -> list[Block]:
        table = _pair_table(self.comparisons, is_adjusted=self.adjust != "none" and len(self) > 1)
        about = f"Each test is of all categories. {self._about_pvalues()}".rstrip()
        return [Heading(f"Pairs, by {self.test}"), table, about]

    def _paper_table(self) -> Table:
        rows = [
            [_both(pair), without_zero(f"{pair.cramers_v:.2f}"), P(pair.log_pvalue_adjusted)]
            for pair in self.comparisons
        ]
        return table_of_rows(["Comparison", "Cramér's V", "p"], rows, APA)

    def _paper_sentence(self, pair: Any) -> str:
        figures = f"{apa_p(pair.log_pvalue_adjusted)}, {apa_effect('cramers_v', pair.cramers_v)}"
        return f"The comparison of {pair.first} with {pair.second} gave {figures}."


def _both(pair: Comparison) -> str:
    return f"{pair.first} and {pair.second}"


def _both_percentages(pair: CategoryPair) -> str:
    first, second = (percent_of(p) for p in (pair.center1, pair.center2))
    return f"{first} against {second}"


def _pair_table(pairs: Sequence[CategoryPair], *, is_adjusted: bool) -> Table:
    columns: dict[str, list[Any]] = {
        "pair": list(map(_both, pairs)),
        "largest difference": [f"{pair.category}: {_both_percentages(pair)}" for pair in pairs],
        "Cramér's V": [f"{pair.cramers_v:.2f}" for pair in pairs],
        "p": [P(pair.log_pvalue) for pair in pairs],
    }
    if is_adjusted:
        columns["adjusted p"] = [P(pair.log_pvalue_adjusted) for pair in pairs]
    return table_of(columns.items(), left=2)


@dataclass(frozen=True)
class CategoryReport(Report):
    """Its `levels` are the categories, and each summary has only the `counts` of them."""

    @property
    def _two_sample_test(self) -> TwoSampleTest | None:
        return None

    @property
    def _pairs(self) -> PosthocResult:
        return self.posthoc

    @property
    def _test_name(self) -> str:
        return printed_name(self.omnibus.test)

    def _naming(self) -> Naming:
        value = self._setting.value
        outcome = f"the distribution of {value}" if value else "their outcomes"
        return super()._naming()._replace(outcome=outcome)

    def _opening(self) -> list[Block]:
        answer, *rest = verdict(self.omnibus, self.alpha, self._naming())
        unordered = f"The {len(self.levels)} categories were taken as having no order."
        return [
            *self._setting.blocks(self.omnibus, self.design, self.source, unordered),
            Answer(answer),
            " ".join([*rest, self._about_pairs()]),
        ]

    def _about_pairs(self) -> str:
        naming, outcome = self._naming(), self._setting.value or "category"
        pairs: list[Any] = named_pairs(self.posthoc, self.alpha)
        differences = "; ".join(
            f"{group_in_words(pair.category, outcome)}, between {naming.group(pair.first)} and "
            f"{naming.group(pair.second)} ({_both_percentages(pair)})"
            for pair in pairs
        )
        apart = sum(is_significant(pair, self.alpha) for pair in self.posthoc)
        largest = "largest differences" if len(pairs) > 1 else "largest difference"
        sentences = [f"The {largest} in these data: {differences}."]
        if apart and len(self.posthoc) > 1:
            sentences.insert(0, f"{count_of_pairs(apart, self.posthoc, naming)}.")
        elif self._differs and not apart:
            sentences.insert(0, NO_SINGLE_PAIR)
        return " ".join(sentences)

    def _columns(self) -> Columns:
        return count_columns(self.summaries, self.levels)

    def _test_blocks(self) -> list[Block]:
        omnibus = [Heading(self._test_name), *self.omnibus._in_a_report(), self._effect_sentence()]
        return [*omnibus, *(self.posthoc._body() if len(self.posthoc) > 1 else [])]

    def _panels(self, wording: Wording) -> dict[Panel, Callable[[Canvas], None]]:
        scene = self._scene(wording)._replace(is_ordered=False)
        return {"groups": partial(draw_levels, scene=scene)}

    def _typical_values(self) -> tuple[str, dict[Any, str]]:
        def commonest(group: Description) -> str:
            count = max(group.counts)
            names = (str(name) for name, n in zip(self.levels, group.counts) if n == count)
            return f"{', '.join(names)}: {count_text(count, group.n)}"

        return "commonest category", {group.label: commonest(group) for group in self.summaries}

    def _paper_descriptions(self) -> list[Paragraph]:
        header = [self._setting.value or "Outcome"]
        header += [f"{group.label} (n = {group.n:,})" for group in self.summaries]
        rows = ([name, *cells] for name, cells in self._columns())
        return ["The table gives the count and percentage of each category.", Table(header, rows)]

    def _paper_pairs(self) -> list[Paragraph]:
        return super()._paper_pairs() if len(self.posthoc) > 1 else []


@dataclass(frozen=True)
class CountsReport(CategoryReport):
    """On a table of counts, the plain form also has the keys of its test, as was released."""

    def to_dict(self) -> dict[str, Any]:
        return {**self.omnibus.to_dict(), **super().to_dict()}
