"""The report on groups or conditions whose cases come in clusters."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from ..data.samples import counted
from ..procedures.means.clustered import ClusteredTTestResult
from ..procedures.ratios.base import exp_or_inf
from ..procedures.ratios.geometric import from_logs
from ..results.cells import Columns, Estimated
from ..results.estimate import Interval
from ..results.formatting import number_text, percent_text
from ..results.paper import in_text, number_word
from ..results.references import BELL_MCCAFFREY_2002, HOLM_1979
from ..results.rendering import Block, Heading
from .describe import Marks
from .page import Panel
from .paper import adjustment_clause
from .plots import draw_estimates
from .report import Report
from .setting import Wording
from .svg import Canvas, Rows
from .wording import SAME_LETTER

_DESIGN_EFFECT = "A design effect is the variance with clusters over that of independent cases."


@dataclass(frozen=True)
class ClusteredReport(Report):
    """`means` has each group's mean, with its own clustered interval and design effect.

    For geometric means, those are the means of the natural logs.
    """

    means: tuple[ClusteredTTestResult, ...] = ()
    n_clusters: int = 0
    _design_effects: tuple[float, ...] = field(default=(), repr=False)  # of the pairs

    @property
    def _test_name(self) -> str:
        return "clustered t test" + ("s" if len(self.posthoc) > 1 else "")

    @property
    def _about_design(self) -> str:
        return f"They come in {counted(self.n_clusters, 'cluster')}."

    def _estimates(self) -> list[Estimated]:
        if self._is_geometric:
            return [
                Estimated(exp_or_inf(m.difference), m.interval and from_logs(m.interval))
                for m in self.means
            ]
        if self.posthoc.center != "proportion":
            return [Estimated(mean.difference, mean.interval) for mean in self.means]
        return [Estimated(mean.difference, _cut(mean.interval)).times(100) for mean in self.means]

    def _columns(self) -> Columns:
        center = self.posthoc.center
        return [
            ("clusters", [mean.n_clusters for mean in self.means]),
            ("percent" if center == "proportion" else center, self._estimates()),
            ("design effect", [number_text(mean.design_effect, 3) for mean in self.means]),
        ]

    def _test_blocks(self) -> list[Block]:
        if test := self._two_sample_test:
            blocks: list[Block] = [Heading(test.title), self._two_sample_table(test)]
        else:
            blocks = [*self._pairs._body(), "The overall p is the smallest adjusted p."]
        return [*blocks, f"{self._about_design_effects()} {_DESIGN_EFFECT}"]

    def _about_design_effects(self) -> str:
        effects = sorted(self._design_effects)
        low, high = (number_text(effect, 3) for effect in (effects[0], effects[-1]))
        if len(effects) == 1:
            return f"The design effect of the difference is {low}."
        return f"The design effects of the differences run from {low} to {high}."

    def _paper_test(self) -> list[str]:
        if self._two_sample_test:
            return self._paper_statistic_and_p()
        return [f"smallest Holm-adjusted {self._paper_p()}"]

    def _paper_methods(self) -> tuple[str, list[str]]:
        works = [BELL_MCCAFFREY_2002]
        sentences = [
            (
                f"{self._were_compared} by t tests that adjust for "
                f"{number_word(self.n_clusters)} clusters, with bias-reduced sandwich standard "
                f"errors (CR2) and Satterthwaite degrees of freedom{in_text(works)}."
            )
        ]
        if len(self.posthoc) > 1:
            sentences.append(f"The p-values were {adjustment_clause('holm', 'the pairs')}.")
            works.append(HOLM_1979)
        return " ".join([*sentences, *self.posthoc._about_intervals()]), works

    def _panels(self, wording: Wording) -> dict[Panel, Callable[[Canvas], None]]:
        return {**super()._panels(wording), "groups": partial(self._draw_means, wording=wording)}

    def _draw_means(self, canvas: Canvas, wording: Wording) -> None:
        center, estimates = self.posthoc.center, self._estimates()
        legend = [f"Diamond: {center}."]
        if interval := estimates[0][1]:
            level = percent_text(interval.confidence)
            legend.append(f"Line: its own {level} confidence interval, adjusted for the clusters.")
        letters = list(self.letters.values())
        if letters:
            legend.append(f"{SAME_LETTER}.")
        canvas.heading(f"{center.capitalize()}s by group", legend)
        names = [f"{group.label} (n = {group.n:,})" for group in self.summaries]
        rows = Rows(canvas, names, 26, wording.group or self._setting.group or "", letters)
        marks = [Marks(whiskers=tuple(ends or ()), center=mean) for mean, ends in estimates]
        value = wording.value or self._setting.value or center
        title = f"{value} (%)" if center == "proportion" else value
        draw_estimates(canvas, rows, marks, title, self._scene(wording).scale)


def _cut(interval: Interval | None) -> Interval | None:
    """Release 0.4.0 stored intervals of proportions that pass 0 or 1."""
    return interval and Interval(max(interval.low, 0), min(interval.high, 1), interval.confidence)
