"""The checks of assumptions in a report: what each is called, and how it reads."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..procedures.assumptions.variances import has_many_pairs, largest_levene_statistic
from ..results.base import Result
from ..results.formatting import number_text, p_text
from ..results.paper import apa_p
from ..results.pvalue import is_significant
from ..results.rendering import Block, Heading, Table

Sizes = Sequence[int]
_ONE_DIFFERENCE = "Shapiro-Wilk on the differences"


class Check(NamedTuple):
    """Without a `name`, the result's own serves. Without an `assumption`, it bears on any test."""

    name: str
    assumption: str
    fault: str
    can_tell: Callable[[Result, Sizes, float], bool] = lambda result, sizes, alpha: True


def _levene_can_tell(result: Result, sizes: Sizes, alpha: float) -> bool:
    assert result.distribution is not None
    least_p = min(result.distribution.sf(largest_levene_statistic(sizes)), result.pvalue)
    return is_significant(least_p, alpha) and not has_many_pairs(sizes)


CHECKS = {
    "variance": Check("Levene's test (median)", "variance", "unequal variances", _levene_can_tell),
    "normality": Check("Shapiro-Wilk in each group, combined", "normality", "non-normal values"),
    "differences": Check(
        "Shapiro-Wilk on differences, combined", "normality", "non-normal differences"
    ),
    # On the residuals of a factorial model, which has one variance.
    "residual variance": Check("Levene's test on the residuals", "variance", "unequal variances"),
    "residuals": Check("Shapiro-Wilk on the residuals", "normality", "non-normal residuals"),
    "contrasts": Check("Shapiro-Wilk within subjects", "normality", "non-normal changes"),
    "slopes": Check("", "", "unequal slopes"),
    "odds ratios": Check("", "", "odds ratios that differ between strata"),
    "hazards": Check("", "", "non-proportional hazards"),
}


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
        if (check := CHECKS[subject]).assumption in ("", *assumed):
            name = check.name or result.test
            if subject == "differences" and len(sizes) == 2:
                name = _ONE_DIFFERENCE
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
