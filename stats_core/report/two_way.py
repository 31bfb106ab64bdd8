"""The report on two factors, or on one factor in blocks."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice
from typing import Any

from ..advice import renderer
from ..data.dataset import Dataset
from ..distributions.normal_t import critical_t
from ..errors import UndefinedError
from ..means.crossed import Crossed
from ..means.two_way_anova import (
    TwoWayAnovaResult,
    TwoWayModel,
    obstacle_to_interaction,
    two_way_anova,
)
from ..plain.base import complement
from ..posthoc.marginal_means import marginal_pairs
from ..posthoc.result import PosthocResult, centers_of
from ..results.base import Result
from ..results.declaration import MEANS
from ..results.formatting import column_format, p_statement, percent_text
from ..results.paper import apa_p, apa_statistic, in_text
from ..results.plain_data import FrozenDict
from ..results.pvalue import is_significant
from ..results.references import DUNNETT_1955, SEARLE_1980, TUKEY_1953, references_of
from ..results.rendering import Answer, Block, Heading, Table
from .checks import run_checks
from .describe import Marks, describe, level_counts, number_columns
from .gathering import name_text
from .page import Panel
from .paper import in_a_list, pair_methods
from .plans import confidence_for
from .plots import draw_estimates, draw_profiles
from .report import Report
from .setting import Wording, setting_of
from .svg import Canvas, Rows
from .wording import SAME_LETTER, Naming, finding, verdict

_MOST_CELLS_LISTED = 120
_MOST_LINES = 6


@dataclass(frozen=True)
class TwoWayReport(Report):
    """`summaries` describes the cells. The pairs and letters are those of the first factor.

    `_marks` holds a center and its confidence interval for each cell, or without the interaction
    for each level of the first factor.

    With unequal cells and an interaction, the Type II test is not about the marginal means, which
    weigh all cells equally. `_marginal_test` is then the Type III test, which is.
    """

    _marginal_test: Result | None = field(default=None, repr=False, compare=False)

    @property
    def _anova(self) -> TwoWayAnovaResult:
        assert isinstance(self.omnibus, TwoWayAnovaResult)
        return self.omnibus

    @property
    def _has_interaction(self) -> bool:
        return len(self._anova.terms) == 3

    @property
    def _interacts(self) -> bool:
        return self._has_interaction and is_significant(self._anova.terms[2], self.alpha)

    def _opening(self) -> list[Block]:
        first, second, *_ = self._anova.terms
        design = (
            f"Design: {first.df + 1} levels of {first.name} crossed with {second.df + 1} of "
            f"{second.name}, {self.omnibus.n:,} cases in all."
        )
        doubts = self._setting.doubt_blocks()
        if self._interacts:  # which is the first doubt
            doubts[0] = Answer(doubts[0])
        return [" ".join(filter(None, [design, self.source])), *doubts, *self._finding()]

    @property
    def _two_sample_test(self) -> None:
        return None

    def _naming(self) -> Naming:
        """Name things for the test that is about the marginal means."""
        how = "Averaged over" if self._has_interaction else "Allowing for"
        test = "Type III test" if self._marginal_test else self.omnibus._name
        return Naming(
            self._subject(how), test, "mean", self._setting.value, self._setting.group or "level"
        )

    def _subject(self, how: str) -> str:
        first, second, *_ = self._anova.terms
        return f"{how} {second.name}, the {first.df + 1} levels of {first.name}"

    def _finding(self) -> list[Block]:
        naming = self._naming()
        of_omnibus = naming
        if self._marginal_test:
            test = f"{self.omnibus._name}, Type II"
            of_omnibus = naming._replace(subject=self._subject("Allowing for"), test=test)
        answer, *rest = verdict(self.omnibus, self.alpha, of_omnibus)
        if self._interacts:
            return [answer]
        if self._marginal_test:
            second = self._anova.terms[1].name
            rest.append(
                "That test gives more weight to larger cells, whereas the marginal means weigh "
                f"the levels of {second} equally."
            )
            rest += finding(self._marginal_test, self._pairs, self.alpha, naming)
        else:
            _, *rest = finding(self.omnibus, self._pairs, self.alpha, naming)
        if self._has_interaction:
            p = p_statement(self._anova.terms[2].log_pvalue)
            rest.append(f"The interaction is not significant ({p}).")
        return [Answer(answer), " ".join(dict.fromkeys(rest))]

    def _details(self) -> list[Block]:
        first, second, *_ = self._anova.terms
        centers = centers_of(self.posthoc)
        sizes = {pair.first: pair.n1 for pair in self.posthoc} | {
            pair.second: pair.n2 for pair in self.posthoc
        }
        write = column_format(centers.values(), max(centers.values()) - min(centers.values()))
        rows = [
            [level, self.letters.get(level, ""), sizes[level], write(centers[level])]
            for level in self.posthoc.labels
        ]
        return [
            Heading(self.omnibus.test),
            *self.omnibus._body(),
            *self._cell_blocks(first.name, second.name),
            Heading("Marginal means"),
            Table([first.name, "letters" if self.letters else "", "n", "mean"], rows, left=2),
            " ".join(filter(None, [self._about_marginal_means(), self._about_letters()])),
            *self._pairs._body(),
            *self._check_blocks(),
        ]

    def _about_marginal_means(self) -> str:
        weights = f"Each weighs the levels of {self._anova.terms[1].name} equally."
        if self._marginal_test is None:
            return weights
        return (
            f"{weights} The ANOVA table does not, so their own test is that of Type III: "
            f"{p_statement(self._marginal_test.log_pvalue)}."
        )

    def _cell_blocks(self, first: str, second: str) -> list[Block]:
        if len(self.summaries) > _MOST_CELLS_LISTED:
            return [
                f"The {len(self.summaries):,} cells are too many to list. The JSON has them all."
            ]
        titles, columns = zip(*number_columns(self.summaries, only=2))
        rows = ([*cell.label, cell.n, *figures] for cell, *figures in zip(self.summaries, *columns))
        return [Heading("Cells"), Table([first, second, "n", *titles], rows, left=2)]

    def _paper_results(self) -> str:
        naming = self._naming()
        _, means = self._typical_values()
        parts = [
            f"{means[level]} for {naming.group(level)}"
            for level in self.posthoc.labels[:_MOST_CELLS_LISTED]
        ]
        outcome = f" of {naming.outcome}" if naming.outcome else ""
        sentences = self._term_sentences()
        sentences.append(
            f"The estimated marginal means{outcome} were {in_a_list(parts)} "
            f"(N = {self.omnibus.n:,})."
        )
        if test := self._marginal_test:
            statistic = apa_statistic("F", test.statistic, test.df, test.n)
            sentences.append(
                "These weigh all cells equally, and their own test (Type III) gave "
                f"{statistic}, {apa_p(test.log_pvalue)}."
            )
        return " ".join([*sentences, *self._paper_pairs()])

    def _term_sentences(self) -> list[str]:
        """Among many data sets only the first factor's p is adjusted, so only it has a verdict."""

        def verb(differs: bool) -> str:
            return "was significant," if differs else "was not significant,"

        anova = self._anova
        first, *others = anova.terms
        sentences = [anova._term_sentence(first, verb(self._differs), self._paper_p())]
        for term in others:
            is_alone = self._pvalue_adjusted is None
            says = verb(is_significant(term, self.alpha)) if is_alone else "gave"
            sentences.append(anova._term_sentence(term, says))
        return [sentences[-1], *sentences[:-1]] if self._interacts else sentences

    def _paper_methods(self) -> tuple[str, list[str]]:
        sources, of_pairs = self._references
        about_pairs, works = pair_methods(self.posthoc, of_pairs)
        test = self.omnibus.test.replace("Two-way", "a two-way")
        return f"The data were analysed by {test}{in_text(sources)}. {about_pairs}", [
            *sources,
            *works,
        ]

    def _title(self, wording: Wording) -> str:
        return f"{super()._title(wording)} and {self._anova.terms[1].name}"

    def _panels(self, wording: Wording) -> dict[Panel, Callable[[Canvas], None]]:
        draw = self._draw_interaction if self._has_interaction else self._draw_marginal_means
        return {**super()._panels(wording), "groups": partial(draw, wording=wording)}

    def _legend(self, points: str) -> list[str]:
        level = percent_text(complement(self.alpha))
        return [f"{points} Bars: {level} confidence intervals, from the error of the model."]

    def _draw_marginal_means(self, canvas: Canvas, wording: Wording) -> None:
        first, second = self._anova.terms
        legend = self._legend(f"Diamonds: means, adjusted for {second.name}.")
        canvas.heading("Adjusted means", [*legend, *([f"{SAME_LETTER}."] if self.letters else [])])
        names = list(map(str, self.posthoc.labels))
        rows = Rows(canvas, names, 26, wording.group or first.name, list(self.letters.values()))
        draw_estimates(canvas, rows, self._marks, wording.value or self._setting.value or "mean")

    def _draw_interaction(self, canvas: Canvas, wording: Wording) -> None:
        """The factor with few levels gets the lines. Beyond that, each cell gets a row."""
        first, second, _ = self._anova.terms
        canvas.heading("Cell means", self._legend("Points: the mean of each cell."))
        value = wording.value or self._setting.value or "mean"
        marks = {cell.label: mark for cell, mark in zip(self.summaries, self._marks)}
        series = list(dict.fromkeys(level for _, level in marks))
        if len(series) > _MOST_LINES:
            shown = dict(islice(marks.items(), _MOST_CELLS_LISTED))
            rows = Rows(canvas, list(map(name_text, shown)), 22, f"{first.name} / {second.name}")
            draw_estimates(canvas, rows, list(shown.values()), value)
            return
        lines = {
            f"{second.name} {level}": [marks[label, level] for label in self.posthoc.labels]
            for level in series
        }
        draw_profiles(
            canvas, lines, list(map(str, self.posthoc.labels)), wording.group or first.name, value
        )


def two_way_report(data: Dataset, alpha: float, control: Any, *, interaction: bool) -> TwoWayReport:
    cells = Crossed(data)
    if interaction and (obstacle := obstacle_to_interaction(cells)):
        raise UndefinedError(f'{obstacle} Use method="blocks", the model with interaction=False.')
    model = TwoWayModel(cells, interaction=interaction)
    omnibus = model.anova(ss_type=2)
    posthoc = marginal_pairs(model, 0, control, confidence_for(alpha))
    subjects = MEANS.checks if max(data.sizes) > 2 else ()
    checks, check_notes = run_checks(data, subjects, MEANS.checks)
    setting = setting_of(data)
    if interaction and is_significant(omnibus.terms[2], alpha):
        setting = replace(setting, doubts=(_dependence(omnibus, data), *setting.doubts))
    levels, counts = level_counts(data)
    is_unbalanced = interaction and len(set(data.sizes)) > 1
    return TwoWayReport(
        summaries=describe(data, counts),
        omnibus=omnibus,
        posthoc=posthoc,
        letters=FrozenDict(posthoc.letters(alpha) if control is None else {}),
        checks=tuple(checks.values()),
        alpha=alpha,
        notes=tuple(dict.fromkeys([*setting.notes, *omnibus.notes, *posthoc.notes, *check_notes])),
        effect_size=omnibus.terms[0].partial_eta_squared,
        effect_name="partial_eta_squared",
        _marks=_marks(model, alpha),
        _checked=tuple(checks),
        source=data.source.sentence if data.source else None,
        levels=levels,
        _setting=setting,
        _assumed=MEANS.checks,
        _references=(
            references_of(two_way_anova)[: 2 if interaction else 1],
            (SEARLE_1980, *_source_of_pairs(posthoc)),
        ),
        _marginal_test=model.anova(ss_type=3) if is_unbalanced else None,
    )


def _source_of_pairs(posthoc: PosthocResult) -> tuple[str, ...]:
    if posthoc.control is None:
        return (TUKEY_1953,)
    return (DUNNETT_1955,) if posthoc.adjust is None else ()


def _dependence(anova: TwoWayAnovaResult, data: Dataset) -> tuple[str, tuple[str, ...]]:
    first, second, interaction = anova.terms
    text = (
        f"The effect of {first.name} depends on {second.name} (interaction, "
        f"{p_statement(interaction.log_pvalue)}), so the averages below may hold at no level of "
        f"{second.name}. Compare within each level"
    )
    if data.source is None or not data.source.by_level:
        return f"{text}, with compare_many.", ()
    return f"{text}:", (renderer().reading(dict(data.source.by_level)),)


def _marks(model: TwoWayModel, alpha: float) -> tuple[Marks, ...]:
    cells = model.cells
    if model.interaction:
        means, variances = cells.means, [1 / n for n in cells.sizes]
    else:
        marginal = model.marginal_means(0)
        means, variances = marginal.means, list(map(marginal.variance, range(len(marginal.means))))
    unit_margin = critical_t(model.df_error, alpha / 2) * math.sqrt(model.ss_error / model.df_error)
    return tuple(
        Marks(
            whiskers=tuple(
                cells.in_data_units(mean + side * unit_margin * math.sqrt(variance))
                for side in (-1, 1)
            ),
            center=cells.in_data_units(mean),
        )
        for mean, variance in zip(means, variances)
    )
