"""The report on one factor: its text, its figure, and its form for a paper."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Literal

from .._migrations import restore_report
from ..data.validation.input_warnings import visits_in_order
from ..procedures.means.effect_sizes import unpooled_d
from ..procedures.means.t_tests import TTestResult
from ..procedures.posthoc.result import PosthocResult, centers_of
from ..procedures.ranks.friedman import FriedmanResult
from ..procedures.ratios.geometric import GEOMETRIC_MEAN
from ..results.base import Result
from ..results.cells import Columns, P, table_of
from ..results.estimate import Estimate, confidence_for
from ..results.formatting import (
    column_format,
    df_text,
    in_a_list,
    number_text,
    printed_name,
    rounded_text,
    sentence_format,
)
from ..results.paper import (
    Paragraph,
    apa_effect,
    apa_format,
    apa_interval,
    apa_p,
    apa_statistic,
    cited,
    counted_in_words,
    run_together,
    two_decimals,
)
from ..results.pvalue import is_significant, log_or_minus_inf
from ..results.references import MANN_WHITNEY_1947
from ..results.rendering import Answer, Block, Heading, Table
from .checks import CheckReading, check_blocks, check_readings, checks_for_a_paper
from .describe import (
    Description,
    Figures,
    Marks,
    centers_and_spreads,
    group_table,
    level_at,
    level_columns,
    level_range,
    number_columns,
    proportion_columns,
)
from .effects import (
    SIGNED_EFFECTS,
    cohens_d_sentence,
    discordance_sentence,
    effect_sentence,
    negated,
)
from .page import Page, Panel, Paper
from .paper import (
    descriptions,
    pair_methods,
    pair_results,
    significance_clause,
    with_article,
)
from .plots import (
    Scene,
    draw_differences,
    draw_levels,
    draw_mean_ranks,
    draw_proportions,
    draw_subjects,
    draw_values,
)
from .records import Record, Tables, check_record, group_record, record_of_test
from .setting import RankOne, Setting, Wording
from .svg import Axis, Canvas, LogAxis
from .wording import (
    RANK_CENTERS,
    SAME_LETTER,
    Naming,
    TwoSampleTest,
    finding,
    two_sample_test,
)

_MOST_LEVELS_DRAWN = 25
_LOGS_IN_A_PAPER = (
    "The values were analysed as natural logarithms, and the estimates were transformed back to "
    "geometric means and their ratios."
)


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
        levels: The levels of ordinal data, lowest first, or the categories; otherwise empty.
        cohens_d: For the means of two groups or conditions, the `Estimate` of Cohen's d, first
            minus second; otherwise None. Between groups it is pooled. Beside a test that allows
            unequal variances, the report prints `cohens_d(pooled=False)` in its place.
        discordant: For matched binary outcomes, the proportion of subjects whose two outcomes
            differ, for each pair in `posthoc`; otherwise empty.
        unused: The names of the columns of the table that had no role.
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
    cohens_d: Estimate | None = None
    discordant: tuple[float, ...] = ()
    _rank_one: RankOne = field(default="lowest", repr=False, compare=False)  # while it is printed
    # It gives the unpooled d, whose interval takes long and is computed only when it is printed.
    _welch_test: tuple[TTestResult, float] | None = field(default=None, repr=False, compare=False)
    # Among many data sets: the order of the groups, which gives all their pairs one direction.
    _group_order: tuple[Any, ...] = field(default=(), repr=False, compare=False)
    unused: tuple[Any, ...] = ()

    __setstate__ = restore_report

    @property
    def _differs(self) -> bool:
        adjusted = self._pvalue_adjusted
        return is_significant(self.omnibus if adjusted is None else adjusted, self.alpha)

    @property
    def _is_geometric(self) -> bool:
        return self.posthoc.center == GEOMETRIC_MEAN

    def _tables(self) -> Tables:
        return {
            "groups": self._group_records(),
            "tests": self._test_records(),
            "pairs": self._pairs.to_records(),
            "checks": list(map(check_record, self._check_readings)),
        }

    def _group_records(self) -> list[Record]:
        return [group_record(group, self.levels, self.letters) for group in self.summaries]

    def _test_records(self) -> list[Record]:
        term = self._naming().factor
        return [record_of_test(term, self.omnibus, self.effect_name, self.effect_size)]

    def _title(self, wording: Wording) -> str:
        return self._setting.title(wording)

    def _scene(self, wording: Wording) -> Scene:
        setting = self._setting
        variable = setting.value or ""
        if setting.yes is not None:
            variable = f"{setting.value or 'outcome'} = {setting.yes}"
        return Scene(
            groups=self.summaries,
            marks=self._marks,
            letters=list(self.letters.values()),
            levels=self.levels,
            group=wording.group or setting.group or "",
            value=wording.value or variable,
            center=self.posthoc.center,
            confidence=confidence_for(self.alpha),
            subject=setting.subject or "",
            scale=LogAxis if self._is_geometric else Axis,
        )

    def _panels(self, wording: Wording) -> dict[Panel, Callable[[Canvas], None]]:
        """The groups are drawn as their design asks, and then their differences."""
        scene = self._scene(wording)
        draw = draw_subjects if self.design == "matched" else draw_values
        if self._setting.yes is not None:
            draw = draw_proportions
        elif 0 < len(self.levels) <= _MOST_LEVELS_DRAWN:
            draw = draw_levels
        panels: dict[Panel, Callable[[Canvas], None]] = {}
        if self._mean_ranks:
            panels["ranks"] = partial(
                draw_mean_ranks,
                scene=scene,
                mean_ranks=self._mean_ranks,
                posthoc=self.posthoc,
                alpha=self.alpha,
                rank_one=self._rank_one,
            )
        panels["groups"] = partial(draw, scene=scene)
        panels["differences"] = partial(
            draw_differences, posthoc=self._tabled_pairs, alpha=self.alpha, variable=scene.value
        )
        return panels

    @property
    def _pairs(self) -> PosthocResult:
        """The pairs, in the one direction that the sentences, table and figure share."""
        if self._group_order:
            return self.posthoc._later_first(self._group_order)
        return self.posthoc._upward()

    def _ranked_from(self, rank_one: RankOne) -> Report:
        return replace(self, _rank_one=rank_one) if self._mean_ranks else self

    @property
    def _tabled_pairs(self) -> PosthocResult:
        """Counting ranks from the highest value turns a difference of mean ranks around."""
        pairs = self._pairs
        if self._rank_one == "lowest" or pairs._difference_name != "mean rank difference":
            return pairs
        turned = (replace(pair, first=pair.second, second=pair.first) for pair in pairs)
        return replace(pairs, comparisons=tuple(turned))

    def _omnibus_blocks(self) -> list[Block]:
        test = self.omnibus
        if self._rank_one == "lowest" or not isinstance(test, FriedmanResult):
            return test._in_a_report()
        turned = replace(test, mean_ranks=tuple(test.k + 1 - rank for rank in test.mean_ranks))
        return [*turned._in_a_report(), "Rank 1 is the highest value."]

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
            self._group_table(letters, self._setting.group or noun),
            *([self._about_letters()] if letters else []),
        ]
        return [*blocks, *self._test_blocks(), *self._check_blocks()]

    def _group_table(self, letters: Mapping[Any, str], factor: str) -> Table:
        labels = [group.label for group in self.summaries]
        order = list(
            map(labels.index, visits_in_order(labels) if self.design == "matched" else labels)
        )
        columns = [(title, [cells[i] for i in order]) for title, cells in self._columns()]
        return group_table([self.summaries[i] for i in order], letters, columns, factor)

    def _test_blocks(self) -> list[Block]:
        if test := self._two_sample_test:
            return [Heading(test.title), self._two_sample_table(test), self._effect_sentence()]
        omnibus = [Heading(printed_name(self.omnibus.test)), *self._omnibus_blocks()]
        return [*omnibus, self._effect_sentence(), *self._tabled_pairs._body()]

    def _about_letters(self) -> str:
        return f"{SAME_LETTER} at the {self.alpha:g} level." if self.letters else ""

    def _two_sample_table(self, test: TwoSampleTest) -> Table:
        (pair,) = pairs = self._tabled_pairs
        columns: Columns = [
            ("pair", [pair._direction()]),
            pairs._differences,
            (test.symbol, [number_text(test.statistic)]),
            *([("df", [df_text(test.df)])] if test.df else []),
            ("p", [P(self.omnibus.log_pvalue)]),
        ]
        return table_of(columns)

    @property
    def _is_reversed(self) -> bool:
        """A signed effect follows the direction of the printed pair."""
        return bool(self._pairs.comparisons[0].first != self.omnibus.labels[0])

    @property
    def _printed_effect(self) -> float:
        is_negated = self._is_reversed and self.effect_name in SIGNED_EFFECTS
        return 0.0 - self.effect_size if is_negated else self.effect_size

    @property
    def _printed_d(self) -> Estimate | None:
        d = self.cohens_d
        if d and self._welch_test:
            d = unpooled_d(*self._welch_test, confidence_for(self.alpha))
        return negated(d) if d and self._is_reversed else d

    @property
    def _unit_of_d(self) -> str:
        if self.design == "matched":
            return "standard deviations of the differences"
        return "unpooled standard deviations" if self._welch_test else "pooled standard deviations"

    def _effect_sentence(self) -> str:
        first = self._naming().group(self._pairs.comparisons[0].first)
        outcome, unit = self._setting.value, self._unit_of_d
        if self._is_geometric:
            outcome, unit = (
                f"the logarithms of {outcome or 'the values'}",
                f"{unit} on the log scale",
            )
        sentences = [
            effect_sentence(
                self.effect_name,
                self._printed_effect,
                first,
                outcome,
                is_binary=self._setting.yes is not None,
            )
        ]
        if d := self._printed_d:
            sentences.append(cohens_d_sentence(d, unit))
        if self.discordant:
            sentences.append(discordance_sentence(self.discordant))
        return " ".join(sentences)

    @property
    def _check_readings(self) -> list[CheckReading]:
        sizes = [group.n for group in self.summaries]
        return check_readings(self._checked, self.checks, self._assumed, sizes, self.alpha)

    def _check_blocks(self) -> list[Block]:
        return check_blocks(self._check_readings)

    def _paper(self) -> Paper:
        methods, works = self._whole_methods()
        return Paper(
            run_together([*self._paper_results(), *self._paper_checks()]), [methods], works
        )

    def _paper_checks(self) -> list[str]:
        return checks_for_a_paper(self._check_readings)

    def _paper_naming(self) -> Naming:
        noun = "condition" if self.design == "matched" else "group"
        return self._naming()._replace(subject=f"The {counted_in_words(self.omnibus.k, noun)}")

    def _paper_results(self) -> list[Paragraph]:
        return run_together([*self._paper_descriptions(), *self._paper_findings()])

    def _paper_findings(self) -> list[Paragraph]:
        clause = significance_clause(self.omnibus, self._paper_naming(), differs=self._differs)
        return [f"{clause}, {', '.join(self._paper_test())}.", *self._paper_pairs()]

    def _paper_descriptions(self) -> list[Paragraph]:
        center, spread, cells = self._centers_and_spreads(apa_format)
        label = {"SD": "SD = ", "IQR": "IQR "}.get(spread, "")
        named = {group: (text, more and label + more) for group, (text, more) in cells.items()}
        return [descriptions(self.summaries, self._naming(), center, named)]

    def _paper_statistic_and_p(self) -> list[str]:
        omnibus = self.omnibus
        test = self._two_sample_test or TwoSampleTest(
            "", omnibus._statistic_symbol, omnibus.statistic, omnibus.df
        )
        return [*omnibus._paper_statistic(test.symbol, test.statistic, test.df), self._paper_p()]

    def _paper_test(self) -> list[str]:
        """Return the statistic, p and the effect sizes."""
        omnibus, test, (pair, *_) = self.omnibus, self._two_sample_test, self._pairs
        figures = self._paper_statistic_and_p()
        figures.append(apa_effect(self.effect_name, self._printed_effect))
        if test and test.source == MANN_WHITNEY_1947 and self._superiority:  # which is U/(n₁n₂)
            ((first, _), chance), *_ = self._superiority.items()
            doubled = round(2 * (chance if first == pair.first else 1 - chance) * pair.n1 * pair.n2)
            figures.insert(0, apa_statistic("U", doubled / 2, (), omnibus.n))
        if d := self._printed_d:
            ends = [apa_interval(d.interval, two_decimals)] if d.interval else []
            figures += [apa_effect("cohens_d", d.estimate), *ends]
        return figures

    def _paper_p(self) -> str:
        unadjusted = apa_p(self.omnibus.log_pvalue)
        if self._pvalue_adjusted is None:
            return unadjusted
        return f"{unadjusted}, adjusted {apa_p(log_or_minus_inf(self._pvalue_adjusted))}"

    def _paper_pairs(self) -> list[Paragraph]:
        """A pair's p knows nothing of other data sets, so it waits for their verdict."""
        if self._pvalue_adjusted is not None and not self._differs:
            return []
        if self._two_sample_test and self.posthoc.center == "mean rank":
            return []  # the statistic says as much
        return pair_results(self._tabled_pairs, self.alpha, self._naming())

    @property
    def _were_compared(self) -> str:
        if self.design == "matched":
            return "The conditions were compared within subjects"
        return "The groups were compared"

    def _whole_methods(self) -> tuple[str, list[str]]:
        sentences, works = self._paper_methods()
        if self._is_geometric:
            sentences = f"{_LOGS_IN_A_PAPER} {sentences}"
        elif len(self.levels) > 2 and self.posthoc.center.endswith("mean"):
            levels = in_a_list(list(map(str, self.levels)))
            sentences = f"The levels {levels} were analysed as numeric scores. {sentences}"
        return sentences, works

    def _paper_methods(self) -> tuple[str, list[str]]:
        """Return the sentences, and the works that they cite."""
        sources, of_pairs = self._references
        test = self._two_sample_test
        if test and test.source:
            sources = (test.source,)
        title = test.title if test else printed_name(self.omnibus.test)
        sentence = f"{self._were_compared} by {cited(with_article(title), sources)}."
        if self.cohens_d and self._welch_test:
            sentence += " Cohen's d divides by the square root of the mean of the two variances."
        elif self.cohens_d and self.design == "matched":
            sentence += f" Cohen's d is in {self._unit_of_d}."
        if test or (len(self.posthoc) == 1 and not of_pairs):
            return sentence, list(sources)
        about_pairs, works = pair_methods(self.posthoc, of_pairs, self._naming())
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

    def _about_centers(self) -> list[str]:
        """Say how the typical values differ from those of the raw groups, if they do."""
        return []

    def _centers_and_spreads(self, format_for: Callable[..., Callable[[float], str]]) -> Figures:
        """Return the names of the center and of the spread, and each group's two as text."""
        (center, typical), groups = self._typical_values(), self.summaries
        if center == "proportion":
            return center, "", {label: (text, "") for label, text in typical.items()}
        if center == "median" and self.levels:
            return (
                center,
                "IQR",
                {g.label: (typical[g.label], level_range(g, self.levels)) for g in groups},
            )
        return centers_and_spreads(groups, center, format_for, centers_of(self.posthoc))

    def _columns(self) -> Columns:
        groups = self.summaries
        if self._setting.yes is not None:
            yes = self._setting.yes if self.levels else "successes"
            return proportion_columns(groups, self._marks, confidence_for(self.alpha), yes)
        if self._is_geometric:
            centers = list(map(centers_of(self.posthoc).__getitem__, self.posthoc.labels))
            written = list(map(column_format(centers, min(centers) / 10), centers))
            return [(GEOMETRIC_MEAN, written), *number_columns(groups)]
        if not self.levels:
            return number_columns(groups)
        on_scores = self.posthoc.center in ("mean", "trimmed mean")
        scores = [(f"{title} of scores", cells) for title, cells in number_columns(groups, only=2)]
        return level_columns(groups, self.levels) + (scores if on_scores else [])
