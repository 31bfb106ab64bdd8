"""The checks of assumptions in a report: running them, and reading them in words."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..assumptions.normality import normality_of_differences, residual_normality
from ..assumptions.variances import has_many_pairs, largest_levene_statistic, levene
from ..data.dataset import Dataset
from ..data.groups import Groups
from ..errors import StatsError
from ..results.base import Result
from ..results.formatting import number_text, p_text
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
            found = [f"{check.name}: {note}" for note in result.notes]
        if check.assumption in assumed:
            notes += found
    return results, notes


def check_blocks(
    subjects: Sequence[str],
    results: Sequence[Result],
    assumed: Sequence[str],
    sizes: Sizes,
    alpha: float,
    further: Sequence[Sequence[str]] = (),
) -> list[Block]:
    rows: list[Sequence[str]] = []
    for subject, result in zip(subjects, results):
        if subject == "slopes":
            name, reading = result.test, _evidence(result, alpha, "unequal slopes")
        elif (check := _CHECKS[subject]).assumption in assumed:
            name = _ONE_DIFFERENCE if subject == "differences" and len(sizes) == 2 else check.name
            reading = _evidence(result, alpha, check.fault)
            if not check.can_tell(result, sizes, alpha):
                reading = "the groups are too small to tell"
        else:
            continue
        rows.append([name, reading, number_text(result.statistic, 3), p_text(result.log_pvalue)])
    rows += further
    heading = Heading("Checks, which advise but never choose the test")
    blocks: list[Block] = [heading, Table(["check", "reading", "statistic", "p"], rows, left=2)]
    is_combined = "normality" in subjects or ("differences" in subjects and len(sizes) > 2)
    if is_combined and "normality" in assumed:
        blocks.append(
            "The Shapiro-Wilk p-values are combined by Fisher's method, and the statistic is their "
            "mean W."
        )
    return blocks if rows else []


def _evidence(result: Result, alpha: float, fault: str) -> str:
    return f"{'evidence' if is_significant(result, alpha) else 'no clear sign'} of {fault}"
