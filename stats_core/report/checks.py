"""The checks of assumptions in a report: running them, and reading them in words."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..assumptions.residuals import residual_normality
from ..assumptions.variances import levene
from ..data.groups import Groups, read
from ..errors import StatsError
from ..results.formatting import number_text, p_text
from ..results.printing import Block, Heading, Table
from ..results.result import Result


class _Check(NamedTuple):
    run: Callable[[Groups], Result]
    fault: str


_CHECKS = {
    "spread": _Check(levene, "unequal spreads"),
    "normality": _Check(lambda groups: residual_normality(read(groups)), "non-normal values"),
}


def run_checks(groups: Groups) -> tuple[dict[str, Result], list[str]]:
    """Return the results by their subject, and notes on them and on those that could not run."""
    data = read(groups)
    if data.summaries is not None:
        return {}, ["The checks of spread and normality were not run: they need the values."]
    results, notes = {}, []
    for subject, check in _CHECKS.items():
        try:
            result = results[subject] = check.run(groups)
        except StatsError as error:
            notes.append(f"The check of {subject} was not run. {error}")
        else:
            notes += [f"{result.test}: {note}" for note in result.notes if note not in data.notes]
    return results, notes


def check_blocks(subjects: Sequence[str], results: Sequence[Result], alpha: float) -> list[Block]:
    rows = [
        [
            result.test,
            _reading(_CHECKS[subject], result, alpha),
            number_text(result.statistic, 4),
            p_text(result.log_pvalue),
        ]
        for subject, result in zip(subjects, results)
    ]
    heading = Heading("Checks, which advise but never choose the test")
    return [heading, Table(["check", "reading", "statistic", "p"], rows, left=2)] if rows else []


def _reading(check: _Check, result: Result, alpha: float) -> str:
    return f"{'evidence' if result.pvalue <= alpha else 'no clear sign'} of {check.fault}"
