"""The table of several outcomes: a column for each group, as opens a clinical paper."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ..results.cells import APA, BRIEF, P, table_of_rows
from ..results.formatting import in_a_list, summary_format
from ..results.pvalue import is_significant
from ..results.rendering import Table
from .describe import count_text
from .names import name_text
from .report import Report
from .wording import RANK_CENTERS

_INDENT = "\u00a0" * 2  # which HTML and Markdown keep
_MOST_LEVELS_LISTED = 11

Row = tuple[str, dict[Any, str]]  # its name, and its cell for each group


def outcome_tables(
    reports: Mapping[Any, Report], adjust: str, *, for_paper: bool
) -> Iterator[tuple[str, Table]]:
    """Yield a table of the outcomes that come from the same rows, with the name of those rows."""
    gathered: dict[tuple[str, Any], dict[str, Report]] = defaultdict(dict)
    for name, report in reports.items():
        *part, outcome = name if isinstance(name, tuple) else (name,)
        gathered[name_text(tuple(part)), report._setting.rows][name_text(outcome)] = report
    tests = ["p"] if adjust == "none" or len(reports) == 1 else ["p", "adjusted p"]
    has_verdicts = not for_paper and any(report._differs for report in reports.values())
    for (heading, sizes), outcomes in gathered.items():
        lines = []
        for outcome, report in outcomes.items():
            pvalues = P(report.omnibus.log_pvalue), P.of(report._pvalue_adjusted or 0.0)
            results: list[object] = [*pvalues[: len(tests)]]
            if has_verdicts:
                results.append("differ" if report._differs else "")
            for name, cells in _rows(outcome, report):
                lines.append([name, *(cells.get(label, "") for label, _ in sizes), *results])
                results = [""] * len(results)
        header = ["", *(f"{label} (n = {n:,})" for label, n in sizes), *tests]
        header += [""] if has_verdicts else []
        yield heading, table_of_rows(header, lines, APA if for_paper else BRIEF, stays_a_table=True)


def _rows(outcome: str, report: Report) -> Iterator[Row]:
    groups = report.summaries
    if report._setting.yes is not None:
        cells = {g.label: count_text(round((g.mean or 0) * g.n), g.n) for g in groups}
        yield f"{outcome}: {report._setting.yes}", with_letters(cells, report)
    elif _is_counted(report):
        yield outcome, marks_of_groups(report)
        for i, level in enumerate(report.levels):
            yield f"{_INDENT}{level}", {g.label: count_text(g.counts[i], g.n) for g in groups}
    else:
        *_, figures = report._centers_and_spreads(summary_format)
        cells = {label: f"{a} ({b})" if b else a for label, (a, b) in figures.items()}
        yield outcome, with_letters(cells, report)
    present = {group.label: group.n for group in groups}
    missing = {label: rows - present.get(label, 0) for label, rows in report._setting.rows}
    if any(missing.values()):
        yield f"{_INDENT}(missing)", {label: f"{count:,}" for label, count in missing.items()}


def _is_counted(report: Report) -> bool:
    is_short_scale = 0 < len(report.levels) <= _MOST_LEVELS_LISTED
    return report.posthoc.center == "proportion" or (
        is_short_scale and report.posthoc.center in RANK_CENTERS
    )


def marks_of_groups(report: Report) -> dict[Any, str]:
    """Return the letters or, beside a control, the stars. Two groups need neither."""
    if not report._differs or len(report.posthoc.labels) == 2:
        return {}
    return report.letters or {
        pair.first: "*" for pair in report.posthoc if is_significant(pair, report.alpha)
    }


def with_letters(cells: Mapping[Any, str], report: Report) -> dict[Any, str]:
    marks = marks_of_groups(report)
    return {label: f"{text} {marks.get(label, '')}".rstrip() for label, text in cells.items()}


def summary_sentences(reports: Iterable[Report]) -> list[str]:
    """Say what the cells hold."""
    kinds: dict[str, None] = {}
    for report in reports:
        if _is_counted(report):
            kinds["Counts have their percentage of the values present."] = None
        else:
            center, spread, _ = report._centers_and_spreads(summary_format)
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
