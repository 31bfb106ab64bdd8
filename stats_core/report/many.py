"""`compare_many`: a whole analysis of each of several data sets, in one table."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from typing import Any

from ..data.samples import counted
from ..errors import DataError, StatsError
from ..posthoc.adjust import ADJUSTMENT_SOURCES, Adjustment, adjust_pvalues, adjusted_text
from ..results.formatting import p_statement
from ..results.plain_data import FrozenDict
from ..results.pvalue import is_significant, log_or_minus_inf
from ..results.references import HOLM_1979, cites
from ..results.rendering import Answer, Block, Table
from ..validation.options import check_choice, checked_level
from .compare import compare
from .gathering import (
    gathered_notes,
    is_one_dataset,
    left_out_notes,
    listed,
    name_text,
    nothing_compared,
)
from .page import Page, Panel, Paper
from .paper import adjustment_clause
from .plans import Method
from .report import Report
from .setting import Wording
from .svg import Canvas
from .wording import NO_PROOF

_MOST_GROUPS_SHOWN, _MOST_DRAWN, _MOST_NAMED = 8, 12, 8


@dataclass(frozen=True)
class ReportSet(Page):
    """What `compare_many` found.

    Attributes:
        reports: The `Report` of each data set, by its name.
        pvalues_adjusted: The p-value of each omnibus test, adjusted over the data sets.
        notes: Sentences on what was left out, and on reasons for caution.
        alpha: The significance level.
        adjust: How the p-values were adjusted.
    """

    reports: dict[Any, Report]
    pvalues_adjusted: dict[Any, float]
    notes: tuple[str, ...]
    alpha: float
    adjust: str

    def to_records(self) -> list[dict[str, Any]]:
        """Return one flat dict for each data set, ready for `csv.DictWriter` or a data frame."""
        return [
            {
                "name": name_text(name),
                **{
                    key: report.omnibus.to_records()[0][key]
                    for key in ("test", "statistic", "df1", "df2", "n", "k", "pvalue")
                },
                "pvalue_adjusted": self.pvalues_adjusted[name],
                "effect_name": report.effect_name,
                "effect_size": report.effect_size,
            }
            for name, report in self.reports.items()
        ]

    def _paper(self) -> Paper:
        results = [
            f"{name_text(name)}: {report._paper_results()}" for name, report in self._judged.items()
        ]
        methods, works = zip(*(report._paper_methods() for report in self.reports.values()))
        sources = ADJUSTMENT_SOURCES[self.adjust]
        family = counted(len(results), "data set")
        adjusted = f"The omnibus p-values were {adjustment_clause(self.adjust, family)}."
        return Paper(results, [*dict.fromkeys(methods), adjusted], [*chain(*works), *sources])

    @property
    def _judged(self) -> dict[Any, Report]:
        """The reports, each with the verdict of its adjusted p, and letters only if they differ."""
        judged = {}
        for name, report in self.reports.items():
            p = self.pvalues_adjusted[name]
            letters = report.letters if is_significant(p, self.alpha) else {}
            judged[name] = replace(report, letters=letters, _pvalue_adjusted=p)
        return judged

    @property
    def _significant(self) -> list[Any]:
        return [name for name, report in self._judged.items() if report._differs]

    @property
    def _differs(self) -> bool:
        return bool(self._significant)

    def _opening(self) -> list[Block]:
        names, total = self._significant, counted(len(self.reports), "data set")
        level = f"at the {self.alpha:g} level"
        if names:
            return [
                Answer(
                    f"The groups differ significantly in {len(names)} of {total}, {level}: "
                    f"{listed(names, _MOST_NAMED)}."
                )
            ]
        return [Answer(f"The groups differ significantly in none of {total}, {level}."), NO_PROOF]

    def _details(self) -> list[Block]:
        reports = list(self.reports.values())
        labels = list(dict.fromkeys(label for report in reports for label in report.posthoc.labels))
        shown = labels if len(labels) <= _MOST_GROUPS_SHOWN else []
        rows = []
        for name, report in self._judged.items():
            cells = _group_cells(report)
            pvalues = (
                p_statement(report.omnibus.log_pvalue),
                p_statement(log_or_minus_inf(self.pvalues_adjusted[name])),
            )
            rows.append(
                [
                    name_text(name),
                    report.omnibus.n,
                    *(cells.get(label, "") for label in shown),
                    *pvalues,
                    "differ" if report._differs else "",
                ]
            )
        header = ["", "n", *map(str, shown), "unadjusted", "adjusted", ""]
        return [Table(header, rows), self._legend(has_groups=bool(shown))]

    def _legend(self, *, has_groups: bool) -> str:
        first, *_ = reports = self.reports.values()
        tests = " or ".join(dict.fromkeys(report._test_name for report in reports))
        sentences = [
            f"Test: {tests}. p is {adjusted_text(self.adjust, counted(len(reports), 'data set'))}."
        ]
        if has_groups:
            sentences.append(
                f"The columns give the {first._typical_values()[0]} of each "
                f"{first._setting.group or 'group'}."
            )
        if has_groups and self._differs:
            control = first._naming().group(first.posthoc.control)
            marks = f"a star marks one that differs significantly from {control}"
            if first.posthoc.control is None:
                marks = "those that share a letter do not differ significantly"
            sentences.append(
                f"Where the groups differ, {marks}, allowing for the pairs of that row."
            )
        return " ".join(sentences)

    def _title(self, wording: Wording) -> str:
        group = wording.group or next(iter(self.reports.values()))._setting.group or "group"
        return f"{wording.value or counted(len(self.reports), 'data set')} by {group}"

    def _panels(self, wording: Wording) -> dict[Panel, Callable[[Canvas], None]]:
        return {"groups": partial(self._draw, wording=wording)}

    def _draw(self, canvas: Canvas, wording: Wording) -> None:
        reports = self._judged
        names = list(reports)
        legend = ["Only data sets whose adjusted p is significant have letters."]
        if len(names) > _MOST_DRAWN:
            names = sorted(names, key=self.pvalues_adjusted.__getitem__)[:_MOST_DRAWN]
            legend.append(
                f"These are the {len(names)} with the smallest p, of {len(self.reports)}."
            )
        canvas.heading(self._title(wording), legend)
        for name in names:
            canvas.next_title = name_text(name)
            reports[name]._panels(wording)["groups"](canvas)


def _group_cells(report: Report) -> dict[Any, str]:
    _, texts = report._typical_values()
    if not report._differs:
        return texts
    marks = report.letters or {
        pair.first: "*" for pair in report.posthoc if is_significant(pair, report.alpha)
    }
    return {label: f"{text} {marks.get(label, '')}".rstrip() for label, text in texts.items()}


@cites(HOLM_1979)
def compare_many(
    datasets: Mapping[Any, Any],
    *,
    method: Method | None = None,
    alpha: float = 0.05,
    control: Any = None,
    adjust: Adjustment = "holm",
) -> ReportSet:
    """Run `compare` on each data set, and adjust the omnibus p-values for their number.

    A data set that cannot be tested is named in a note, and the others go on.

    Args:
        datasets: A mapping of name to groups or a `Matched`, as `read_many` gives.
        method: What to compare, as for `compare`.
        alpha: The significance level.
        control: The label of a group to compare every other group with, in place of all pairs.
        adjust: How to allow for the number of data sets: any method of `adjust_pvalues`.

    Returns:
        A `ReportSet`.

    >>> weight = {"a": [1, 2, 3], "b": [7, 8, 9]}
    >>> height = {"a": [1, 5, 9], "b": [2, 5, 8]}
    >>> found = compare_many({"weight": weight, "height": height})
    >>> [name for name, p in found.pvalues_adjusted.items() if p < 0.05]
    ['weight']
    """
    if method is not None:
        check_choice("method", method, Method)
    check_choice("adjust", adjust, Adjustment)
    alpha = checked_level("alpha", alpha, 0.05)
    if not isinstance(datasets, Mapping) or (datasets and is_one_dataset(datasets)):
        raise DataError(
            "compare_many needs a mapping of name to groups, as read_many gives. For one data set, "
            "use compare."
        )
    return report_set(
        datasets, partial(compare, method=method, alpha=alpha, control=control), alpha, adjust
    )


def report_set(
    datasets: Mapping[Any, Any],
    analyse_one: Callable[[Any], Report],
    alpha: float,
    adjust: Adjustment,
) -> ReportSet:
    reports: dict[Any, Report] = {}
    errors: dict[Any, StatsError] = {}
    for name, data in datasets.items():
        try:
            reports[name] = analyse_one(data)
        except StatsError as error:
            errors[name] = error
    if not reports:
        raise nothing_compared(errors)
    pvalues = adjust_pvalues(
        {name: report.omnibus.pvalue for name, report in reports.items()}, method=adjust
    )
    notes = [
        *left_out_notes(errors),
        *gathered_notes({name: report.notes for name, report in reports.items()}),
    ]
    return ReportSet(FrozenDict(reports), FrozenDict(pvalues), tuple(notes), alpha, adjust)
