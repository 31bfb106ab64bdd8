"""The report on one factor: its text, its figure, and its form for a paper."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal

from ..data.dataset import Dataset
from ..posthoc.result import PosthocResult, centers_of, difference_columns
from ..results.base import Result
from ..results.declaration import MEANS, RANKS
from ..results.formatting import (
    df_text,
    direction_text,
    number_text,
    p_text,
    printed_name,
    rounded_text,
    sentence_format,
)
from ..results.paper import apa_effect, apa_p, apa_statistic, in_text, result_sentence
from ..results.pvalue import is_significant, log_or_minus_inf
from ..results.rendering import Answer, Block, Heading, Table
from .checks import check_blocks
from .describe import (
    Columns,
    Description,
    Marks,
    count_columns,
    group_table,
    level_at,
    level_columns,
    level_counts,
    number_columns,
    proportion_columns,
)
from .effects import SIGNED_EFFECTS, effect_sentence
from .page import Page, Panel, Paper
from .paper import (
    descriptions,
    pair_methods,
    pair_sentences,
    significance_clause,
    with_article,
)
from .plans import confidence_for
from .plots import (
    Scene,
    draw_differences,
    draw_levels,
    draw_mean_ranks,
    draw_proportions,
    draw_subjects,
    draw_values,
)
from .setting import Setting, Wording
from .svg import Canvas
from .wording import (
    RANK_CENTERS,
    SAME_LETTER,
    Naming,
    TwoSampleTest,
    finding,
    two_sample_test,
    verdict,
)

_MOST_LEVELS_DRAWN = 25


@dataclass(frozen=True)
class Report(Page):
    """What `compare` found.

    Attributes:
        summaries: A `Description` of each group.
        omnibus: The test of whether the groups differ at all.
        posthoc: The comparisons of pairs.
        letters: Letters for each label. Two groups share one exactly when they do not differ
            significantly. Empty with a control.
        checks: The tests of assumptions, which only advise.
        alpha: The significance level.
        notes: The notes of all parts.
        effect_size: The effect size that goes with the omnibus test.
        effect_name: Its name, such as "eta_squared".
        source: A sentence on where a reader found the data, or None.
        design: "independent", "matched", or with factors of both kinds "mixed".
        levels: The levels of ordinal data, lowest first; otherwise empty.
    """

    summaries: tuple[Description, ...]
    omnibus: Result
    posthoc: PosthocResult
    letters: dict[Any, str]
    checks: tuple[Result, ...]
    alpha: float
    notes: tuple[str, ...]
    effect_size: float
    effect_name: str
    _marks: tuple[Marks, ...] = field(repr=False)
    _checked: tuple[str, ...] = field(repr=False)  # the subject of each check
    source: str | None = None
    design: Literal["independent", "matched", "mixed"] = "independent"
    levels: tuple[Any, ...] = ()
    _setting: Setting = field(default=Setting(), repr=False)
    _assumed: tuple[str, ...] = field(default=(), repr=False)  # the checks that bear on the test
    # The sources of the omnibus test, and of the pairwise procedure.
    _references: tuple[tuple[str, ...], ...] = field(default=((), ()), repr=False, compare=False)
    _superiority: Mapping[Any, float] | None = field(default=None, repr=False, compare=False)
    _mean_ranks: tuple[float, ...] = field(default=(), repr=False, compare=False)
    _tested_center: str = field(default="", repr=False, compare=False)
    # The omnibus p, adjusted over many data sets, while the report is printed as one of them.
    _pvalue_adjusted: float | None = field(default=None, repr=False, compare=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state if "_assumed" in state else _migrated(state))

    @property
    def _differs(self) -> bool:
        adjusted = self._pvalue_adjusted
        return is_significant(self.omnibus if adjusted is None else adjusted, self.alpha)

    def _title(self, wording: Wording) -> str:
        return self._setting.title(wording)

    def _panels(self, wording: Wording) -> dict[Panel, Callable[[Canvas], None]]:
        """The groups are drawn as their design asks, and then their differences."""
        setting = self._setting
        variable = wording.value or setting.value or ""
        draw = draw_subjects if self.design == "matched" else draw_values
        if setting.yes is not None:
            draw = draw_proportions
            variable = wording.value or f"{setting.value or 'outcome'} = {setting.yes}"
        elif 0 < len(self.levels) <= _MOST_LEVELS_DRAWN:
            draw = draw_levels
        scene = Scene(
            groups=self.summaries,
            marks=self._marks,
            letters=list(self.letters.values()),
            levels=self.levels,
            group=wording.group or setting.group or "",
            value=variable,
            center=self.posthoc.center,
            confidence=confidence_for(self.alpha),
        )
        panels: dict[Panel, Callable[[Canvas], None]] = {}
        if self._mean_ranks:
            panels["ranks"] = partial(
                draw_mean_ranks,
                scene=scene,
                mean_ranks=self._mean_ranks,
                posthoc=self.posthoc,
                alpha=self.alpha,
            )
        panels["groups"] = partial(draw, scene=scene)
        panels["differences"] = partial(
            draw_differences, posthoc=self._pairs, alpha=self.alpha, variable=variable
        )
        return panels

    @property
    def _pairs(self) -> PosthocResult:
        """The pairs, in the one direction that the sentences, table and figure share."""
        return self.posthoc._upward()

    @property
    def _two_sample_test(self) -> TwoSampleTest | None:
        return two_sample_test(self.omnibus, self._pairs) if len(self.posthoc) == 1 else None

    @property
    def _test_name(self) -> str:
        return self._two_sample_test.name if self._two_sample_test else self.omnibus._name

    def _naming(self) -> Naming:
        setting, is_matched = self._setting, self.design == "matched"
        noun = "condition" if is_matched else "group"
        return Naming(
            subject=f"The {self.omnibus.k} {noun}s",
            test=self._test_name,
            center=self.posthoc.center,
            outcome=setting.value,
            factor=setting.group or noun,
            medians=self._typical_values()[1] if self.posthoc.center in RANK_CENTERS else {},
            superiority=self._superiority or {},
            is_matched=is_matched,
            tested=self._tested_center,
            success=setting.yes if self.levels else None,
        )

    @property
    def _about_design(self) -> str:
        return ""

    def _opening(self) -> list[Block]:
        verdict, *rest = finding(self.omnibus, self._pairs, self.alpha, self._naming())
        return [
            *self._setting.blocks(self.omnibus, self.design, self._about_design, self.source),
            Answer(verdict),
            " ".join(rest),
        ]

    def _details(self) -> list[Block]:
        letters = self.letters if len(self.summaries) > 2 else {}
        noun = "condition" if self.design == "matched" else "group"
        blocks: list[Block] = [
            Heading(f"{noun.title()}s"),
            group_table(self.summaries, letters, self._columns(), self._setting.group or noun),
            *([self._about_letters()] if letters else []),
        ]
        return [*blocks, *self._test_blocks(), *self._check_blocks()]

    def _test_blocks(self) -> list[Block]:
        if test := self._two_sample_test:
            return [Heading(test.title), self._two_sample_table(test), self._effect_sentence()]
        omnibus = [Heading(printed_name(self.omnibus.test)), *self.omnibus._in_a_report()]
        return [*omnibus, self._effect_sentence(), *self._pairs._body()]

    def _about_letters(self) -> str:
        return f"{SAME_LETTER} at the {self.alpha:g} level." if self.letters else ""

    def _two_sample_table(self, test: TwoSampleTest) -> Table:
        (pair,) = pairs = self._pairs
        header, (cells,) = difference_columns([pair], pairs._difference_name, pairs._unit[0])
        columns = {
            test.symbol: number_text(test.statistic),
            **({"df": df_text(test.df)} if test.df else {}),
        }
        row = [
            direction_text(pair.first, pair.second),
            *cells,
            *columns.values(),
            p_text(self.omnibus.log_pvalue),
        ]
        return Table(["pair", *header, *columns, "p"], [row])

    @property
    def _printed_effect(self) -> float:
        """A signed effect follows the direction of the pair."""
        is_reversed = self._pairs.comparisons[0].first != self.omnibus.labels[0]
        return (
            0.0 - self.effect_size
            if is_reversed and self.effect_name in SIGNED_EFFECTS
            else self.effect_size
        )

    def _effect_sentence(self) -> str:
        first = self._naming().group(self._pairs.comparisons[0].first)
        return effect_sentence(
            self.effect_name,
            self._printed_effect,
            first,
            self._setting.value,
            is_binary=self._setting.yes is not None,
        )

    def _check_blocks(self) -> list[Block]:
        sizes = [group.n for group in self.summaries]
        return check_blocks(self._checked, self.checks, self._assumed, sizes, self.alpha)

    def _paper(self) -> Paper:
        methods, works = self._paper_methods()
        return Paper([self._paper_results()], [methods], works)

    def _paper_results(self) -> str:
        naming, (center, typical) = self._naming(), self._typical_values()
        clause = significance_clause(self.omnibus, naming, differs=self._differs)
        sentences = [
            descriptions(self.summaries, naming, typical, center),
            f"{clause}, {', '.join(self._paper_test())}.",
            *self._paper_pairs(),
        ]
        return " ".join(sentences)

    def _paper_test(self) -> list[str]:
        """Return the statistic, p and the effect size."""
        omnibus = self.omnibus
        test = self._two_sample_test or TwoSampleTest(
            "", omnibus._statistic_symbol, omnibus.statistic, omnibus.df
        )
        return [
            apa_statistic(test.symbol, test.statistic, test.df, omnibus.n),
            self._paper_p(),
            apa_effect(self.effect_name, self._printed_effect),
        ]

    def _paper_p(self) -> str:
        unadjusted = apa_p(self.omnibus.log_pvalue)
        if self._pvalue_adjusted is None:
            return unadjusted
        return f"{unadjusted}, adjusted {apa_p(log_or_minus_inf(self._pvalue_adjusted))}"

    def _paper_pairs(self) -> list[str]:
        """A pair's p knows nothing of other data sets, so it waits for their verdict."""
        if self._pvalue_adjusted is not None and not self._differs:
            return []
        return [pair_sentences(self._pairs, self.alpha)]

    @property
    def _were_compared(self) -> str:
        if self.design == "matched":
            return "The conditions were compared within subjects"
        return "The groups were compared"

    def _paper_methods(self) -> tuple[str, list[str]]:
        """Return the sentences, and the works that they cite."""
        sources, of_pairs = self._references
        test = self._two_sample_test
        if test and test.source:
            sources = (test.source,)
        title = test.title if test else printed_name(self.omnibus.test)
        sentence = f"{self._were_compared} by {with_article(title)}{in_text(sources)}."
        if test:
            return sentence, list(sources)
        about_pairs, works = pair_methods(self.posthoc, of_pairs)
        return f"{sentence} {about_pairs}", [*sources, *works]

    def _typical_values(self) -> tuple[str, dict[Any, str]]:
        """Return the name of the center that goes with the test, and each group's as text."""
        center, groups = self.posthoc.center, self.summaries
        if center == "proportion":
            return center, {
                group.label: f"{rounded_text(100 * (group.mean or 0))}%" for group in groups
            }
        if center in ("mean rank", "median") and self.levels:
            return "median", {
                group.label: level_at(2, group.counts, self.levels) for group in groups
            }
        values = centers_of(self.posthoc)
        if center == "mean rank":
            center, values = "median", {group.label: group.median or 0.0 for group in groups}
        write = sentence_format(list(values.values()), max(values.values()) - min(values.values()))
        return center, {label: write(value) for label, value in values.items()}

    def _columns(self) -> Columns:
        groups = self.summaries
        if self._setting.yes is not None:
            yes = self._setting.yes if self.levels else "successes"
            return proportion_columns(groups, self._marks, confidence_for(self.alpha), yes)
        if not self.levels:
            return number_columns(groups)
        on_scores = self.posthoc.center in ("mean", "trimmed mean")
        scores = [(f"{title} of scores", cells) for title, cells in number_columns(groups, only=2)]
        return level_columns(groups, self.levels) + (scores if on_scores else [])


def _migrated(state: dict[str, Any]) -> dict[str, Any]:
    """Complete a report of 0.1.0 or 0.2.0. Of their checks, only Levene's had a distribution."""
    of_normality = "differences" if state.get("design") == "matched" else "normality"
    checked = tuple("variance" if check.distribution else of_normality for check in state["checks"])
    compares = RANKS if state["effect_name"] == "epsilon_squared" else MEANS
    return {**state, "_checked": checked, "_assumed": compares.checks}


@dataclass(frozen=True)
class CategoryReport(Page):
    """Its plain form is that of the test, with the design and the source."""

    omnibus: Result
    data: Dataset
    alpha: float
    references: tuple[str, ...]
    notes: tuple[str, ...]
    _setting: Setting

    def to_dict(self) -> dict[str, Any]:
        return {**self.omnibus.to_dict(), "design": "independent", "source": self._source}

    @property
    def _differs(self) -> bool:
        return is_significant(self.omnibus, self.alpha)

    def _title(self, wording: Wording) -> str:
        return Setting(self._setting.group, "outcome").title(wording)

    def _panels(self, wording: Wording) -> dict[Panel, Callable[[Canvas], None]]:
        outcomes, groups = self._described()
        variable = wording.group or self._setting.group or ""
        scene = Scene(groups, (), (), outcomes, variable, wording.value or "outcome", "", None)
        return {"groups": partial(draw_levels, scene=scene)}

    @property
    def _source(self) -> str | None:
        return self.data.source.sentence if self.data.source else None

    def _described(self) -> tuple[tuple[Any, ...], list[Description]]:
        outcomes, counts = level_counts(self.data)
        blank = dict.fromkeys(("mean", "sd", "minimum", "q1", "median", "q3", "maximum"))
        groups = zip(self.data.labels, self.data.sizes, counts)
        return outcomes, [
            Description(label, n, **blank, counts=tally) for label, n, tally in groups
        ]

    def _opening(self) -> list[Block]:
        unordered = "The outcomes were taken as having no order."
        assumed = self._setting.blocks(self.omnibus, "independent", f"{self._source} {unordered}")
        answer, *rest = verdict(self.omnibus, self.alpha, self._naming())
        return [*assumed, Answer(answer), *rest]

    def _naming(self) -> Naming:
        return Naming(
            f"The {self.omnibus.k} groups", self.omnibus._name, "proportion", "their outcomes"
        )

    def _paper(self) -> Paper:
        clause = significance_clause(self.omnibus, self._naming(), differs=self._differs)
        test = with_article(printed_name(self.omnibus.test))
        methods = f"The groups were compared by {test}{in_text(self.references)}."
        return Paper([f"{clause}. {result_sentence(self.omnibus)}"], [methods], self.references)

    def _details(self) -> list[Block]:
        outcomes, groups = self._described()
        return [
            Heading("Groups"),
            group_table(groups, {}, count_columns(groups, outcomes)),
            Heading(printed_name(self.omnibus.test)),
            *self.omnibus._body(),
        ]
