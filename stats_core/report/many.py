"""`compare_many`: a whole analysis of each of several data sets, in one table."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from ..data.samples import counted
from ..data.validation.options import check_choice, checked_level
from ..errors import DataError, StatsError
from ..procedures.posthoc.adjust import (
    ADJUSTMENT_SOURCES,
    Adjustment,
    adjust_pvalues,
    adjusted_text,
)
from ..results.formatting import in_a_list, p_cell, uncapitalised
from ..results.paper import Paragraph, counted_in_words, run_together
from ..results.plain_data import FrozenDict
from ..results.pvalue import is_significant, log_or_minus_inf
from ..results.references import HOLM_1979, cites
from ..results.rendering import Answer, Block, Heading, Table
from .baseline import (
    marks_of_groups,
    outcome_tables,
    summary_sentences,
    tests_sentence,
    with_letters,
)
from .categories import is_beside_numbers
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
from .setting import Setting, Wording, shared_doubts
from .svg import WIDTH, Canvas
from .wording import NO_PROOF

_MOST_GROUPS_SHOWN, _MOST_COLUMNS, _MOST_DRAWN, _MOST_NAMED = 8, 20, 12, 8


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
    _setting: Setting = field(default=Setting(), repr=False)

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
        results: list[Paragraph] = []
        if self._are_outcomes:
            for heading, table in outcome_tables(self._judged, self.adjust, for_paper=True):
                results += [heading, table]
            results.append(self._about_outcomes())
        for name, report in self._judged.items():
            parts = report._paper_findings() if self._are_outcomes else report._paper_results()
            results += run_together([f"{name_text(name)}:", *parts, *report._paper_checks()])
        analysed: dict[str, list[str]] = defaultdict(list)
        works = []
        for name, report in self.reports.items():
            sentences, cited = report._paper_methods()
            analysed[sentences].append(name_text(name))
            works += cited
        methods = [
            f"For {in_a_list(names)}, {uncapitalised(text)}" for text, names in analysed.items()
        ]
        sources = ADJUSTMENT_SOURCES[self.adjust]
        family = counted_in_words(len(self.reports), self._noun)
        adjusted = f"The omnibus p-values were {adjustment_clause(self.adjust, family)}."
        return Paper(
            results, [*(methods if len(methods) > 1 else analysed), adjusted], [*works, *sources]
        )

    @property
    def _are_outcomes(self) -> bool:
        """Whether a reader took them from columns of one table, whose groups fit side by side."""
        return all(0 < len(r._setting.rows) <= _MOST_COLUMNS for r in self.reports.values())

    @property
    def _noun(self) -> str:
        are_columns = self._are_outcomes and not any(isinstance(n, tuple) for n in self.reports)
        return "outcome" if are_columns else "data set"

    @property
    def _width(self) -> int:
        return WIDTH * min(3, math.ceil(math.sqrt(len(self.reports))))

    @property
    def _judged(self) -> dict[Any, Report]:
        """The reports, each with the verdict of its adjusted p, and letters only if they differ."""
        judged = {}
        for name, report in self.reports.items():
            p = self.pvalues_adjusted[name]
            letters = report.letters if is_significant(p, self.alpha) else {}
            adjusted = None if self.adjust == "none" else p
            judged[name] = replace(report, letters=letters, _pvalue_adjusted=adjusted)
        return judged

    @property
    def _significant(self) -> list[Any]:
        return [name for name, report in self._judged.items() if report._differs]

    @property
    def _differs(self) -> bool:
        return bool(self._significant)

    def _opening(self) -> list[Block]:
        return [*self._answer(), *self._setting.doubt_blocks()]

    def _answer(self) -> list[Block]:
        names, total = self._significant, counted(len(self.reports), self._noun)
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
        if self._are_outcomes:
            tables = outcome_tables(self._judged, self.adjust, for_paper=False)
            blocks = [block for heading, table in tables for block in (Heading(heading), table)]
            return [*filter(None, blocks), self._about_outcomes(), *self._failed_checks()]
        reports = list(self.reports.values())
        labels = list(dict.fromkeys(label for report in reports for label in report.posthoc.labels))
        shown = labels if len(labels) <= _MOST_GROUPS_SHOWN else []
        rows = []
        for name, report in self._judged.items():
            _, texts = report._typical_values()
            cells = with_letters(texts, report)
            pvalues = (
                p_cell(report.omnibus.log_pvalue),
                p_cell(log_or_minus_inf(self.pvalues_adjusted[name])),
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
        header = ["", "n", *map(str, shown), "p", "adjusted p", ""]
        about = [tests_sentence(self.reports), self._about_adjustment()]
        if shown:
            centers = dict.fromkeys(report._typical_values()[0] for report in reports)
            group = reports[0]._setting.group or "group"
            about += [
                f"The columns give the {' or '.join(centers)} of each {group}.",
                *dict.fromkeys(line for report in reports for line in report._about_centers()),
                self._about_letters(),
            ]
        return [Table(header, rows), " ".join(filter(None, about)), *self._failed_checks()]

    def _failed_checks(self) -> list[str]:
        names: dict[str, list[Any]] = defaultdict(list)
        for name, report in self.reports.items():
            for fault in dict.fromkeys(r.fault for r in report._check_readings if r.has_failed):
                names[fault].append(name)
        faults = [f"{fault} in {listed(found, _MOST_NAMED)}" for fault, found in names.items()]
        return (
            [f"The checks of assumptions give evidence of {'; '.join(faults)}."] if faults else []
        )

    def _about_outcomes(self) -> str:
        sentences = [*summary_sentences(self.reports.values()), tests_sentence(self.reports)]
        return " ".join(filter(None, [*sentences, self._about_adjustment(), self._about_letters()]))

    def _about_adjustment(self) -> str:
        return f"p is {adjusted_text(self.adjust, counted(len(self.reports), self._noun))}."

    def _about_letters(self) -> str:
        reports = [report for report in self._judged.values() if marks_of_groups(report)]
        if not reports:
            return ""
        marks = "those that share a letter do not differ significantly"
        if (control := reports[0].posthoc.control) is not None:
            name = reports[0]._naming().group(control)
            marks = f"a star marks one that differs significantly from {name}"
        return f"Where the groups differ, {marks}, allowing for the pairs of that row."

    def _title(self, wording: Wording) -> str:
        group = wording.group or next(iter(self.reports.values()))._setting.group or "group"
        return f"{wording.value or counted(len(self.reports), self._noun)} by {group}"

    def _panels(self, wording: Wording) -> dict[Panel, Callable[[Canvas], None]]:
        return {"groups": partial(self._draw, wording=wording)}

    def _draw(self, canvas: Canvas, wording: Wording) -> None:
        reports = self._judged
        names = list(reports)
        legend = [f"Only {self._noun}s in which the groups differ significantly have letters."]
        if len(names) > _MOST_DRAWN:
            names = sorted(names, key=self.pvalues_adjusted.__getitem__)[:_MOST_DRAWN]
            legend.append(
                f"These are the {len(names)} with the smallest p, of {len(self.reports)}."
            )
        share_a_variable = len({report._setting.value for report in reports.values()}) == 1

        def panel(name: Any) -> Callable[[Canvas], None]:
            label = wording.value if share_a_variable else None
            if label is None and reports[name]._setting.value is None:
                label = name_text(name)
            return reports[name]._panels(wording._replace(value=label))["groups"]

        canvas.grid(self._title(wording), legend, [(name_text(n), panel(n)) for n in names])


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
        method: What to compare, as for `compare`. Categories beside other outcomes ignore it.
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

    def analyse_one(groups: Any) -> Report:
        its_method = None if is_beside_numbers(groups, datasets.values()) else method
        return compare(groups, method=its_method, alpha=alpha, control=control)

    return report_set(datasets, analyse_one, alpha, adjust)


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
    setting = Setting(doubts=shared_doubts([report._setting for report in reports.values()]))
    return ReportSet(FrozenDict(reports), FrozenDict(pvalues), tuple(notes), alpha, adjust, setting)
