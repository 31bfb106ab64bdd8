"""The report on times to an event, with its Kaplan-Meier plot."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from ..procedures.survival.kaplan_meier import SurvivalCurve
from ..procedures.survival.log_rank import LogRankResult
from ..results import references
from ..results.cells import Columns
from ..results.formatting import in_a_list, printed_name, sentence_format
from ..results.paper import Paragraph, apa_format, apa_interval, in_text
from ..results.plain_data import interval_columns
from ..results.rendering import Block, Heading
from .factorial_plots import MOST_SERIES, keyed, names_of
from .page import Panel
from .paper import pair_methods
from .plots import Scene
from .records import Record
from .report import Report
from .setting import Wording
from .svg import MARGIN, SMALL, Axis, Canvas, XYPlot, shortened, xy_plot
from .wording import Naming

_MOST_CURVES = 4 * MOST_SERIES
_NOT_REACHED = "not reached"
_HAZARD = "A higher hazard means that the event tends to come sooner."


@dataclass(frozen=True)
class SurvivalReport(Report):
    """Each of the `summaries` has only a size and a median, which is Kaplan and Meier's."""

    @property
    def _log_rank(self) -> LogRankResult:
        assert isinstance(self.omnibus, LogRankResult)
        return self.omnibus

    @property
    def _two_sample_test(self) -> None:
        return None

    @property
    def _about_design(self) -> str:
        test, events = self._log_rank, sum(self._log_rank.events)
        sentence = f"Of these, {events:,} had the event and {test.n - events:,} were censored."
        if blocks := test._rows.blocks:
            sentence += f" They are compared within {test.n_strata:,} strata ({names_of(blocks)})."
        return sentence

    def _naming(self) -> Naming:
        return super()._naming()._replace(center="hazard", tested="time to the event", outcome=None)

    def _opening(self) -> list[Block]:
        *blocks, pairs = super()._opening()
        return [*blocks, f"{pairs} {_HAZARD}"]

    def _group_records(self) -> list[Record]:
        test, records = self._log_rank, super()._group_records()
        for record, events, median in zip(records, test.events, test.medians.values()):
            record.update(events=events, **interval_columns(median.to_dict()["interval"]))
        return records

    def _columns(self) -> Columns:
        return self._log_rank._group_columns()

    def _typical_values(self) -> tuple[str, dict[Any, str]]:
        medians = {label: median.estimate for label, median in self._log_rank.medians.items()}
        write = _with_words(sentence_format(list(medians.values()), 0))
        return "median time", {label: write(median) for label, median in medians.items()}

    def _test_blocks(self) -> list[Block]:
        test = self._log_rank
        return [
            *test._about_medians(),
            *(["The medians and the curves ignore the strata."] if test._rows.blocks else []),
            Heading(printed_name(test.test)),
            *test._in_a_report(),
            *self._pairs._body(),
        ]

    def _panels(self, wording: Wording) -> dict[Panel, Callable[[Canvas], None]]:
        curves = partial(_draw_curves, scene=self._scene(wording), test=self._log_rank)
        return {**super()._panels(wording), "groups": curves}

    def _paper_test(self) -> list[str]:
        return self._paper_statistic_and_p()

    def _paper_descriptions(self) -> list[Paragraph]:
        test, naming, parts = self._log_rank, self._naming(), []
        medians = test.medians.values()
        write = _with_words(
            apa_format(*(x for m in medians for x in (m.estimate, *(m.interval or ()))))
        )
        for label, events, median in zip(test.labels, test.events, medians):
            details = [apa_interval(median.interval, write)] if median.interval else []
            details.append(f"{events:,} of {median.n:,} had the event")
            parts.append(
                f"{write(median.estimate)} for {naming.group(label)} ({'; '.join(details)})"
            )
        unit = f" ({self._setting.value})" if self._setting.value else ""
        return [f"The median time to the event{unit} was {in_a_list(parts)}."]

    def _paper_methods(self) -> tuple[str, list[str]]:
        blocks = self._log_rank._rows.blocks
        strata = f", stratified by {names_of(blocks)}" if blocks else ""
        cited = {
            "Survival curves and medians are Kaplan-Meier estimates": [
                references.KAPLAN_MEIER_1958,
                references.BROOKMEYER_CROWLEY_1982,
            ],
            f"The groups were compared by the log-rank test{strata}": [references.MANTEL_1966],
            f"Hazard ratios come from Cox models{strata}, with Efron's method for ties": [
                references.COX_1972,
                references.EFRON_1977,
            ],
        }
        sentences = [f"{sentence}{in_text(works)}." for sentence, works in cited.items()]
        works = [work for each in cited.values() for work in each]
        if len(self.posthoc) == 1:
            return " ".join(sentences), works
        about_pairs, of_pairs = pair_methods(self.posthoc, (), self._naming())
        return " ".join([*sentences, about_pairs]), [*works, *of_pairs]


def _with_words(write: Callable[[float], str]) -> Callable[[float], str]:
    return lambda time: _NOT_REACHED if time == math.inf else write(time)


def _draw_curves(canvas: Canvas, scene: Scene, test: LogRankResult) -> None:
    """A plot takes as many curves as there are kinds of line. Further ones get further plots."""
    curves = list(test.curves.values())
    legend = ["Each step is an event. A tick marks a censored case."]
    if len(curves) > _MOST_CURVES:
        legend.append(f"These are the first {_MOST_CURVES} of {len(curves):,} groups.")
    canvas.heading("Kaplan-Meier curves", legend)
    span = [0.0, max(curve.times[-1] for curve in curves)]
    for start in range(0, min(len(curves), _MOST_CURVES), MOST_SERIES):
        some = curves[start : start + MOST_SERIES]
        styles = keyed(canvas, [str(curve.label) for curve in some], has_points=False)
        plot = xy_plot(canvas, span, [0, 100], scene.value or "time", "without the event (%)", Axis)
        for curve, style in zip(some, styles):
            steps, ticks = _paths(curve, plot)
            style.line(canvas, steps)
            if ticks:
                canvas.add("path", d=ticks, stroke=style.colour, stroke_width=1.5)
        _draw_numbers_at_risk(canvas, some, plot.across)


def _paths(curve: SurvivalCurve, plot: XYPlot) -> tuple[str, str]:
    """Return the steps and the ticks. Times that share a pixel are drawn once."""
    (left, top), (right, bottom) = plot.place(0, 100), plot.place(curve.times[-1], 0)
    heights: dict[int, float] = {}
    censored: dict[int, float] = {}
    for time, survival, count in zip(curve.times, curve.survival, curve.censored):
        x = round(left + (right - left) * (time and time / curve.times[-1]))
        heights[x] = bottom + (top - bottom) * survival
        if count:
            censored[x] = heights[x]
    steps = "".join(f"H{x}V{y:.1f}" for x, y in heights.items())
    ticks = "".join(f"M{x} {y - 5:.1f}v10" for x, y in censored.items())
    return f"M{left:.1f} {top:.1f}{steps}", ticks


def _draw_numbers_at_risk(canvas: Canvas, curves: Sequence[SurvivalCurve], across: Axis) -> None:
    for curve in curves:
        title = shortened(f"Number at risk: {curve.label}", canvas.width - 2 * MARGIN, SMALL)
        canvas.aside(MARGIN, canvas.y, title)
        for time in across.tick_values():
            at_risk = (*curve.at_risk, 0)[bisect_left(curve.times, time)]
            canvas.aside(across.pixel(time), canvas.y + 17, f"{at_risk:,}", "middle")
        canvas.y += 38
