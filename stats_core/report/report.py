"""What a report assumed of its data, with which it opens."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from .._pickles import pickled_by_name
from ..data.dataset import Dataset, Doubt, Source
from ..errors import quoted
from ..posthoc.result import PosthocResult
from ..results.base import Result
from ..results.declaration import MEANS, RANKS, Design
from ..results.rendering import Block, Code, Heading, Notes
from .checks import check_blocks
from .describe import (
    Columns,
    Description,
    Marks,
    count_columns,
    group_table,
    level_columns,
    level_counts,
    number_columns,
    proportion_columns,
)
from .effects import effect_sentence
from .html import Page
from .plans import confidence_for
from .plots import (
    Scene,
    draw_differences,
    draw_levels,
    draw_proportions,
    draw_subjects,
    draw_values,
)
from .svg import Canvas
from .wording import SAME_LETTER, finding, verdict

Spelling = Callable[[dict[str, Any]], str]

_MOST_LEVELS_DRAWN = 25


@pickled_by_name
@dataclass(frozen=True)
class Setting:
    """The names of the variables and of the success, and each doubt with its remedies."""

    group: str | None = None
    value: str | None = None
    yes: str | None = None
    doubts: tuple[tuple[str, tuple[str, ...]], ...] = ()

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Release 0.2.0 stored at most one doubt, with one remedy."""
        doubt, remedy = state.pop("doubt", ""), state.pop("remedy", "")
        vars(self).update({"doubts": ((doubt, (remedy,)),) if doubt else (), **state})

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(f"{doubt} {' or '.join(remedies)}" for doubt, remedies in self.doubts)

    def doubt_blocks(self) -> list[Block]:
        return [block for doubt, remedies in self.doubts for block in (doubt, *map(Code, remedies))]

    def blocks(self, test: Result, design: str, source: str | None) -> list[Block]:
        if design == "matched":
            assumed = f"{test.k} matched conditions, each measured on the same {test.n} subjects."
        else:
            assumed = f"{test.k} independent groups, of {test.n} cases in all."
        counted = None if self.yes is None else f"Counted as success: {quoted(self.yes)}."
        opening = " ".join(filter(None, [f"Design: {assumed}", source, counted]))
        return [opening, *self.doubt_blocks()]


def setting_of(data: Dataset, success: str | None, spell: Spelling) -> Setting:
    source = data.source or Source("", None, None)
    doubts = list(source.doubts)
    if source.matching is not None:
        text = (
            f"The table looks matched: {source.matching.reason}. If the same subjects were "
            "measured each time, this is the wrong analysis. Then use:"
        )
        doubts.insert(0, Doubt(text, ((("matched", True), *source.matching.options),)))
    spelled = tuple(
        (text, tuple(spell(dict(options)) for options in remedies)) for text, remedies in doubts
    )
    return Setting(source.group, source.value, success, spelled)


def call_to_read(options: dict[str, Any]) -> str:
    """Spell a reading as a call in Python."""
    reader = "read_many" if "by" in options else "read_groups"
    if options.pop("matched", False):
        reader = "read_matched"
    return f"{reader}(source{''.join(f', {name}={value!r}' for name, value in options.items())})"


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
        design: "independent" or "matched".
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
    design: Design = "independent"
    levels: tuple[Any, ...] = ()
    _setting: Setting = field(default=Setting(), repr=False)

    _assumed: tuple[str, ...] = field(default=(), repr=False)  # the checks that bear on the test

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state if "_assumed" in state else _migrated(state))

    def to_svg(self) -> str:
        """Draw the groups as their design asks, and then their differences."""
        setting = self._setting
        matched = self.design == "matched"
        variable = setting.value or ("answer" if self.levels else "value")
        draw = draw_subjects if matched else draw_values
        if setting.yes is not None:
            draw = draw_proportions
            variable = f"{setting.value or 'outcome'} = {setting.yes}"
        elif 0 < len(self.levels) <= _MOST_LEVELS_DRAWN:
            draw = draw_levels
        scene = Scene(
            groups=self.summaries,
            marks=self._marks,
            letters=list(self.letters.values()),
            levels=self.levels,
            group=setting.group or ("condition" if matched else "group"),
            value=variable,
            center=self.posthoc.center,
            confidence=confidence_for(self.alpha),
        )
        canvas = Canvas()
        draw(canvas, scene)
        draw_differences(canvas, self.posthoc, self.alpha, variable)
        return canvas.finished()

    def _opening(self) -> list[Block]:
        noun = "conditions" if self.design == "matched" else "groups"
        return [
            *self._setting.blocks(self.omnibus, self.design, self.source),
            finding(self.omnibus, self.posthoc, self.alpha, noun),
        ]

    def _details(self) -> list[Block]:
        test = self.omnibus
        size = self.effect_size
        sizes = [group.n for group in self.summaries]

        letters = f"{SAME_LETTER} at the {self.alpha:g} level."
        return [
            Heading("Groups"),
            group_table(self.summaries, self.letters, self._columns()),
            *([letters] if self.letters else []),
            Heading(test.test),
            *test._in_a_report(),
            effect_sentence(self.effect_name, size, is_binary=self._setting.yes is not None),
            *self.posthoc._body(),
            *check_blocks(self._checked, self.checks, self._assumed, sizes, self.alpha),
            Notes(note for note in self.notes if note not in self._setting.notes),
        ]

    def _columns(self) -> Columns:
        groups = self.summaries
        if self._setting.yes is not None:
            yes = self._setting.yes if self.levels else "yes"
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

    def to_dict(self) -> dict[str, Any]:
        return {**self.omnibus.to_dict(), "design": "independent", "source": self._source}

    def to_svg(self) -> str:
        outcomes, groups = self._described()
        canvas = Canvas()
        variable = (self.data.source and self.data.source.group) or "group"
        draw_levels(canvas, Scene(groups, (), (), outcomes, variable, "outcome", "", None))
        return canvas.finished()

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
        assumed = Setting().blocks(self.omnibus, "independent", f"{self._source} {unordered}")
        return [*assumed, verdict(self.omnibus, self.alpha)]

    def _details(self) -> list[Block]:
        outcomes, groups = self._described()
        return [
            Heading("Groups"),
            group_table(groups, {}, count_columns(groups, outcomes)),
            Heading(self.omnibus.test),
            *self.omnibus._body(),
            Notes(self.omnibus.notes),
        ]
