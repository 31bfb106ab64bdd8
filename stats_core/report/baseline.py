"""The table of several outcomes: a column for each group, as opens a clinical paper."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from ..results.cells import APA, BRIEF, P, table_of_rows
from ..results.formatting import in_a_list, summary_format
from ..results.paper import Paragraph, in_text, two_decimals
from ..results.pvalue import is_significant
from ..results.references import YANG_DALTON_2012
from ..results.rendering import Block, Heading, Printable, Table
from .describe import (
    Description,
    Figures,
    centers_and_spreads,
    count_columns,
    count_text,
    group_table,
    number_columns,
)
from .names import name_text
from .page import Page, Panel, Paper
from .records import Tables, group_record, stacked
from .report import Report
from .setting import Setting, Wording
from .svg import Canvas, Rows
from .wording import RANK_CENTERS

_INDENT = "\u00a0" * 2  # which HTML and Markdown keep
_MOST_LEVELS_LISTED = 11

_ALL = object()  # the label of all cases together, which no group can have
Outcome = TypeVar("Outcome", bound="Report | OutcomeSummary")
Row = tuple[str, dict[Any, str]]  # its name, and its cell for each group


@dataclass(frozen=True)
class OutcomeSummary(Printable):
    """An outcome that is described without a test.

    Attributes:
        summaries: A `Description` of each group.
        overall: That of all cases together.
        levels: The levels or categories that the descriptions count, if there are any.
        center: What a table gives: "mean", "median" or "proportion".
        smd: The absolute standardised mean difference. Of several pairs, it is the largest.
    """

    summaries: tuple[Description, ...]
    overall: Description
    levels: tuple[Any, ...]
    center: str
    smd: float | None
    _setting: Setting = field(repr=False)

    def _blocks(self) -> list[Block]:
        columns = count_columns(self.summaries, self.levels) or number_columns(self.summaries)
        return [group_table(self.summaries, {}, columns)]

    def _tables(self) -> Tables:
        return {"groups": [group_record(group, self.levels, {}) for group in self.summaries]}


@dataclass(frozen=True)
class BaselineTable(Page):
    """What `compare_table` gives with `tests=False`.

    Attributes:
        outcomes: The `OutcomeSummary` of each outcome, by its name.
        notes: Sentences on what was left out.
        alpha: The significance level, which nothing here uses.
        unused: The names of the columns of the table that had no role.
    """

    outcomes: dict[Any, OutcomeSummary]
    notes: tuple[str, ...]
    alpha: float
    _setting: Setting = field(repr=False)
    unused: tuple[Any, ...] = ()

    @property
    def _differs(self) -> bool:
        return False

    def _tables(self) -> Tables:
        """The row of all cases together has the label None."""
        tables = {name: outcome._tables() for name, outcome in self.outcomes.items()}
        for name, outcome in self.outcomes.items():
            overall = {**group_record(outcome.overall, outcome.levels, {}), "label": None}
            groups = [*tables[name]["groups"], overall]
            tables[name] = {"groups": [{**row, "smd": outcome.smd} for row in groups]}
        return {**stacked(tables), "tests": [], "pairs": [], "checks": []}

    def _opening(self) -> list[Block]:
        return [self._setting.unused_sentence, *self._setting.warning_blocks()]

    def _parts(self) -> list[Paragraph]:
        parts: list[Paragraph] = []
        for (heading, sizes), outcomes in _by_rows(self.outcomes).items():
            labels = [label for label, _ in sizes]
            lines = []
            for outcome, summary in outcomes.items():
                smd = "" if summary.smd is None else two_decimals(summary.smd)
                for name, cells in _rows(outcome, summary, with_overall=True):
                    lines.append([name, *(cells.get(label, "") for label in [_ALL, *labels]), smd])
                    smd = ""
            total = sum(n for _, n in sizes)
            header = ["", *_with_sizes([("overall", total), *sizes]), "SMD"]
            parts += [Heading(heading), Table(header, lines, stays_a_table=True)]
        return [
            *filter(None, parts),
            " ".join([*summary_sentences(self.outcomes.values()), self._about_smd()]),
        ]

    def _about_smd(self) -> str:
        has_pairs = any(len(outcome.summaries) > 2 for outcome in self.outcomes.values())
        largest = ", the largest over the pairs of groups" if has_pairs else ""
        return f"SMD is the absolute standardised mean difference{largest}."

    def _details(self) -> list[Block]:
        return [*self._parts()]

    def _paper(self) -> Paper:
        works = [YANG_DALTON_2012]
        methods = f"The groups were described with standardised mean differences{in_text(works)}."
        return Paper(self._parts(), [methods], works, tests="")

    def _title(self, wording: Wording) -> str:
        group = wording.group or next(iter(self.outcomes.values()))._setting.group or "group"
        return f"Characteristics by {group}"

    def _panels(self, wording: Wording) -> dict[Panel, Callable[[Canvas], None]]:
        return {"groups": self._draw}

    def _draw(self, canvas: Canvas) -> None:
        smds = {name: each.smd for name, each in self.outcomes.items() if each.smd is not None}
        canvas.heading("Standardised mean differences", [self._about_smd()])
        if smds:
            rows = Rows(canvas, list(map(name_text, smds)), 22, "")
            axis = rows.axis([0.0, *smds.values()], "SMD")
            for smd, y in zip(smds.values(), rows.middles):
                canvas.diamond(axis.pixel(smd), y)


def _by_rows(outcomes: Mapping[Any, Outcome]) -> dict[tuple[str, Any], dict[str, Outcome]]:
    """Gather the outcomes that come from the same rows, under the name and sizes of those rows."""
    gathered: dict[tuple[str, Any], dict[str, Outcome]] = defaultdict(dict)
    for name, outcome in outcomes.items():
        *part, column = name if isinstance(name, tuple) else (name,)
        gathered[name_text(tuple(part)), outcome._setting.rows][name_text(column)] = outcome
    return gathered


def _with_sizes(sizes: Iterable[tuple[Any, int]]) -> list[str]:
    return [f"{label} (n = {n:,})" for label, n in sizes]


def outcome_tables(
    outcomes: Mapping[Any, Report | OutcomeSummary], adjust: str, *, for_paper: bool
) -> Iterator[tuple[str, Table]]:
    """Yield each table of outcomes with their tests, after the name of its rows."""
    reports = [outcome for outcome in outcomes.values() if isinstance(outcome, Report)]
    tests = ["p"] if adjust == "none" or len(reports) == 1 else ["p", "adjusted p"]
    verdicts = [""] if not for_paper and any(report._differs for report in reports) else []
    for (heading, sizes), together in _by_rows(outcomes).items():
        lines, blank = [], [""] * len(tests + verdicts)
        for column, outcome in together.items():
            results: Sequence[object] = blank
            if isinstance(outcome, Report):
                pvalues = P(outcome.omnibus.log_pvalue), P.of(outcome._pvalue_adjusted or 0.0)
                verdict = ["differ" if outcome._differs else ""] if verdicts else []
                results = [*pvalues[: len(tests)], *verdict]
            for name, cells in _rows(column, outcome):
                lines.append([name, *(cells.get(label, "") for label, _ in sizes), *results])
                results = blank
        header = ["", *_with_sizes(sizes), *tests, *verdicts]
        yield heading, table_of_rows(header, lines, APA if for_paper else BRIEF, stays_a_table=True)


def _rows(
    name: str, outcome: Report | OutcomeSummary, *, with_overall: bool = False
) -> Iterator[Row]:
    groups, sizes = list(outcome.summaries), dict(outcome._setting.rows)
    if with_overall and isinstance(outcome, OutcomeSummary):
        groups.append(replace(outcome.overall, label=_ALL))
        sizes[_ALL] = sum(sizes.values())
    if outcome._setting.yes is not None:
        cells = {g.label: count_text(round((g.mean or 0) * g.n), g.n) for g in groups}
        yield f"{name}: {outcome._setting.yes}", with_letters(cells, outcome)
    elif _is_counted(outcome):
        yield name, marks_of_groups(outcome)
        for i, level in enumerate(outcome.levels):
            yield f"{_INDENT}{level}", {g.label: count_text(g.counts[i], g.n) for g in groups}
    else:
        *_, figures = _figures(outcome, groups)
        cells = {label: f"{a} ({b})" if b else a for label, (a, b) in figures.items()}
        yield name, with_letters(cells, outcome)
    present = {group.label: group.n for group in groups}
    missing = {label: rows - present.get(label, 0) for label, rows in sizes.items()}
    if any(missing.values()):
        yield f"{_INDENT}(missing)", {label: f"{count:,}" for label, count in missing.items()}


def _figures(outcome: Report | OutcomeSummary, groups: Sequence[Description]) -> Figures:
    if isinstance(outcome, Report):
        return outcome._centers_and_spreads(summary_format)
    return centers_and_spreads(groups, outcome.center, summary_format)


def _is_counted(outcome: Report | OutcomeSummary) -> bool:
    center = outcome.posthoc.center if isinstance(outcome, Report) else outcome.center
    is_short_scale = 0 < len(outcome.levels) <= _MOST_LEVELS_LISTED
    return center == "proportion" or (is_short_scale and center in RANK_CENTERS)


def marks_of_groups(report: Report | OutcomeSummary) -> dict[Any, str]:
    """Return the letters or, beside a control, the stars. Two groups need neither."""
    if not (isinstance(report, Report) and report._differs) or len(report.posthoc.labels) == 2:
        return {}
    return report.letters or {
        pair.first: "*" for pair in report.posthoc if is_significant(pair, report.alpha)
    }


def with_letters(cells: Mapping[Any, str], report: Report | OutcomeSummary) -> dict[Any, str]:
    marks = marks_of_groups(report)
    return {label: f"{text} {marks.get(label, '')}".rstrip() for label, text in cells.items()}


def summary_sentences(reports: Iterable[Report | OutcomeSummary]) -> list[str]:
    """Say what the cells hold."""
    kinds: dict[str, None] = {}
    for report in reports:
        if _is_counted(report):
            kinds["Counts have their percentage of the values present."] = None
        else:
            center, spread, _ = _figures(report, report.summaries)
            scale = "Scores" if report.levels else "Measurements"
            kinds[f"{scale} are given as {center}{spread and f' ({spread})'}."] = None
    return list(kinds)


def tests_sentence(reports: Mapping[Any, Report]) -> str:
    """Name the outcomes of each test, unless one serves for all."""
    outcomes: dict[str, dict[str, None]] = defaultdict(dict)
    for name, report in reports.items():
        outcomes[report._test_name][name_text(name[-1] if isinstance(name, tuple) else name)] = None
    if len(outcomes) == 1:
        return f"Test: {next(iter(outcomes))}."
    uses = (f"{test} for {in_a_list(list(names))}" for test, names in outcomes.items())
    return f"Tests: {'; '.join(uses)}."
