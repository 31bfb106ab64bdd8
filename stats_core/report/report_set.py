"""The reports on several data sets, in one table."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from .._migrations import restore_report_set
from ..data.samples import counted
from ..procedures.posthoc.adjust import (
    ADJUSTMENT_SOURCES,
    adjusted_text,
)
from ..results.cells import BRIEF, P, table_of_rows
from ..results.formatting import in_a_list, uncapitalised
from ..results.paper import Paragraph, counted_in_words, run_together
from ..results.plain_data import FrozenDict
from ..results.pvalue import is_significant
from ..results.rendering import Answer, Block, Heading
from .baseline import (
    OutcomeSummary,
    marks_of_groups,
    outcome_tables,
    summary_sentences,
    tests_sentence,
    with_letters,
)
from .names import listed, name_text
from .page import Page, Panel, Paper
from .paper import adjustment_clause
from .records import Tables, stacked
from .report import Report
from .setting import Setting, Wording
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
        untested: The description of each outcome whose test is undefined, by its name.
        unused: The names of the columns of the table that had no role.
    """

    reports: dict[Any, Report]
    pvalues_adjusted: dict[Any, float]
    notes: tuple[str, ...]
    alpha: float
    adjust: str
    _setting: Setting = field(default=Setting(), repr=False)
    untested: dict[Any, OutcomeSummary] = field(default_factory=FrozenDict)
    _names: tuple[Any, ...] = field(default=(), repr=False)  # of both kinds, in their order
    unused: tuple[Any, ...] = ()

    __setstate__ = restore_report_set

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

    def _tables(self) -> Tables:
        """Only the first test of each data set is adjusted for their number."""
        tables = {name: report.tables() for name, report in self._judged.items()}
        for name, of_one in tables.items():
            of_one["tests"][0]["pvalue_adjusted"] = self.pvalues_adjusted[name]
        return stacked({**tables, **{name: each._tables() for name, each in self.untested.items()}})

    @property
    def _outcomes(self) -> dict[Any, Report | OutcomeSummary]:
        found: dict[Any, Report | OutcomeSummary] = {**self._judged, **self.untested}
        return {name: found[name] for name in self._names or found if name in found}

    def _paper(self) -> Paper:
        results: list[Paragraph] = []
        if self._are_outcomes:
            for heading, table in outcome_tables(self._outcomes, self.adjust, for_paper=True):
                results += [heading, table]
            results.append(self._about_outcomes())
        for name, report in self._judged.items():
            parts = report._paper_findings() if self._are_outcomes else report._paper_results()
            results += run_together([f"{name_text(name)}:", *parts, *report._paper_checks()])
        analysed: dict[str, list[str]] = defaultdict(list)
        works = []
        for name, report in self.reports.items():
            sentences, cited = report._whole_methods()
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
        order = tuple(
            dict.fromkeys(label for r in self.reports.values() for label in r.posthoc.labels)
        )
        for name, report in self.reports.items():
            p = self.pvalues_adjusted[name]
            letters = report.letters if is_significant(p, self.alpha) else {}
            adjusted = None if self.adjust == "none" else p
            judged[name] = replace(
                report, letters=letters, _pvalue_adjusted=adjusted, _group_order=order
            )
        return judged

    @property
    def _significant(self) -> list[Any]:
        return [name for name, report in self._judged.items() if report._differs]

    @property
    def _differs(self) -> bool:
        return bool(self._significant)

    def _opening(self) -> list[Block]:
        return [*self._answer(), self._setting.unused_sentence, *self._setting.warning_blocks()]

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
            tables = outcome_tables(self._outcomes, self.adjust, for_paper=False)
            blocks = [block for heading, table in tables for block in (Heading(heading), table)]
            return [*filter(None, blocks), self._about_outcomes(), *self._failed_checks()]
        reports = list(self.reports.values())
        labels = list(dict.fromkeys(label for report in reports for label in report.posthoc.labels))
        shown = labels if len(labels) <= _MOST_GROUPS_SHOWN else []
        rows = []
        for name, report in self._judged.items():
            _, texts = report._typical_values()
            cells = with_letters(texts, report)
            pvalues = P(report.omnibus.log_pvalue), P.of(self.pvalues_adjusted[name])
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
        return [
            table_of_rows(header, rows, BRIEF),
            " ".join(filter(None, about)),
            *self._failed_checks(),
        ]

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
        sentences = [*summary_sentences(self._outcomes.values()), tests_sentence(self.reports)]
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
        return f"Where the groups differ, {marks}, adjusted for the pairs of that row."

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
