"""The checks of assumptions in a report: running them, and reading them in words."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..advice import Note
from ..data.dataset import Dataset
from ..data.groups import Groups
from ..errors import StatsError
from ..procedures.assumptions.normality import normality_of_differences, residual_normality
from ..procedures.assumptions.variances import has_many_pairs, largest_levene_statistic, levene
from ..results.base import Result
from ..results.formatting import number_text, p_text
from ..results.paper import apa_p
from ..results.pvalue import is_significant
from ..results.rendering import Block, Heading, Table

Sizes = Sequence[int]
_ONE_DIFFERENCE = "Shapiro-Wilk on the differences"


class _Check(NamedTuple):
    run: Callable[[Dataset], Result]
    name: str
    assumption: str
    needs: str
    fault: str
    can_tell: Callable[[Result, Sizes, float], bool] = lambda result, sizes, alpha: True


def _levene_can_tell(result: Result, sizes: Sizes, alpha: float) -> bool:
    assert result.distribution is not None
    least_p = min(result.distribution.sf(largest_levene_statistic(sizes)), result.pvalue)
    return is_significant(least_p, alpha) and not has_many_pairs(sizes)


_CHECKS = {
    "variance": _Check(
        lambda data: levene(Groups._holding(data)),
        "Levene's test (median)",
        "variance",
        "finite values and a group of three or more",
        "unequal variances",
        _levene_can_tell,
    ),
    "normality": _Check(
        residual_normality,
        "Shapiro-Wilk in each group, combined",
        "normality",
        "a list of finite values for each group, and a group of three or more that vary",
        "non-normal values",
    ),
    "differences": _Check(
        normality_of_differences,
        "Shapiro-Wilk on differences, combined",
        "normality",
        "three or more subjects whose differences vary",
        "non-normal differences",
    ),
    # On the residuals of a factorial model, which has one variance.
    "residual variance": _Check(
        lambda data: levene(Groups._holding(data)),
        "Levene's test on the residuals",
        "variance",
        "a group of three or more",
        "unequal variances",
    ),
    "residuals": _Check(
        residual_normality,
        "Shapiro-Wilk on the residuals",
        "normality",
        "three or more residuals that vary",
        "non-normal residuals",
    ),
    "contrasts": _Check(
        lambda data: residual_normality(data, "contrasts"),
        "Shapiro-Wilk within subjects",
        "normality",
        "three or more subjects whose changes vary",
        "non-normal changes",
    ),
}


def run_checks(
    data: Dataset, subjects: Sequence[str], assumed: Sequence[str]
) -> tuple[dict[str, Result], list[str]]:
    """Return the results by their subject, and notes on those that bear on the test."""
    if data.summaries is not None:
        return {}, ["The checks of variances and normality were not run: they need the values."]
    results = {}
    notes = []
    data = data.without_notes()
    for subject in subjects:
        check = _CHECKS[subject]
        try:
            result = results[subject] = check.run(data)
        except StatsError:
            found = [f"The check of {check.assumption} was not run: it needs {check.needs}."]
        else:
            found = [Note(f"{check.name}: ", note) for note in result.notes]
        if check.assumption in assumed:
            notes += found
    return results, notes


class CheckReading(NamedTuple):
    """`fault` is what a small p is evidence of."""

    name: str
    fault: str
    result: Result
    has_failed: bool
    can_tell: bool = True

    def row(self) -> list[str]:
        reading = f"{'evidence' if self.has_failed else 'no clear sign'} of {self.fault}"
        if not self.can_tell:
            reading = "the groups are too small to tell"
        figures = number_text(self.result.statistic, 3), p_text(self.result.log_pvalue)
        return [self.name, reading, *figures]


def check_readings(
    subjects: Sequence[str],
    results: Sequence[Result],
    assumed: Sequence[str],
    sizes: Sizes,
    alpha: float,
) -> list[CheckReading]:
    """Read the checks that bear on the test."""
    readings = []
    for subject, result in zip(subjects, results):
        is_small = is_significant(result, alpha)
        if subject == "slopes":
            readings.append(CheckReading(result.test, "unequal slopes", result, is_small))
        elif (check := _CHECKS[subject]).assumption in assumed:
            name = _ONE_DIFFERENCE if subject == "differences" and len(sizes) == 2 else check.name
            can_tell = check.can_tell(result, sizes, alpha)
            readings.append(
                CheckReading(name, check.fault, result, is_small and can_tell, can_tell)
            )
    return readings


def check_blocks(
    readings: Sequence[CheckReading], further: Sequence[Sequence[str]] = ()
) -> list[Block]:
    rows = [*(reading.row() for reading in readings), *further]
    heading = Heading("Checks, which advise but never choose the test")
    blocks: list[Block] = [heading, Table(["check", "reading", "statistic", "p"], rows, left=2)]
    if any(reading.name.endswith("combined") for reading in readings):
        blocks.append(
            "The Shapiro-Wilk p-values are combined by Fisher's method, and the statistic is their "
            "mean W."
        )
    return blocks if rows else []


def checks_for_a_paper(readings: Sequence[CheckReading]) -> list[str]:
    """Return a sentence on each check that failed."""
    return [
        f"There was evidence of {reading.fault}: {reading.name}, "
        f"{apa_p(reading.result.log_pvalue)}."
        for reading in readings
        if reading.has_failed
    ]
