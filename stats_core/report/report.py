"""`Report`: a whole analysis, laid out to be read from top to bottom."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from ..posthoc.result import PosthocResult
from ..results.base import Result
from ..results.declaration import MEANS, RANKS, Design
from ..results.rendering import Block, Heading, Notes
from .binding import confidence_for
from .checks import check_blocks
from .describe import (
    Columns,
    Description,
    Marks,
    group_table,
    level_columns,
    number_columns,
    proportion_columns,
)
from .effects import effect_sentence
from .finding import finding
from .page import Page
from .pictures.canvas import Canvas
from .pictures.differences import draw_differences
from .pictures.scene import Scene
from .pictures.shares import draw_levels, draw_proportions
from .pictures.subjects import draw_subjects
from .pictures.values import draw_values
from .setting import Setting

_MOST_LEVELS_DRAWN = 25


@dataclass(frozen=True)
class Report(Page):
    """What `compare` found. `notes` gathers those of all its parts."""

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
        setting, matched = self._setting, self.design == "matched"
        variable = setting.value or ("answer" if self.levels else "value")
        draw = draw_subjects if matched else draw_values
        if setting.yes is not None:
            draw, variable = draw_proportions, f"{setting.value or 'outcome'} = {setting.yes}"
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
        test, size, sizes = self.omnibus, self.effect_size, [own.n for own in self.summaries]

        letters = f"Groups that share a letter were not told apart at the {self.alpha:g} level."
        return [
            Heading("Groups"),
            group_table(self.summaries, self.letters, self._columns()),
            *[letters] * bool(self.letters),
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
        scores = [(f"{title} of scores", own) for title, own in number_columns(groups, only=2)]
        return level_columns(groups, self.levels) + scores * on_scores


def _migrated(state: dict[str, Any]) -> dict[str, Any]:
    """Complete a report of 0.1.0 or 0.2.0. Of their checks, only Levene's had a distribution."""
    of_normality = "differences" if state.get("design") == "matched" else "normality"
    checked = tuple("variance" if check.distribution else of_normality for check in state["checks"])
    compares = RANKS if state["effect_name"] == "epsilon_squared" else MEANS
    return {**state, "_checked": checked, "_assumed": compares.checks}
