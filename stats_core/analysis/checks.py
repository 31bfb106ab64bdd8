"""Running the checks of assumptions."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ..advice import Note
from ..data.dataset import Dataset
from ..data.groups import Groups
from ..errors import StatsError
from ..procedures.assumptions.normality import normality_of_differences, residual_normality
from ..procedures.assumptions.variances import levene
from ..report.checks import CHECKS
from ..results.base import Result


def _levene(data: Dataset) -> Result:
    return levene(Groups._holding(data))


# For each subject of `CHECKS`: its test, and what that needs.
_TESTS: dict[str, tuple[Callable[[Dataset], Result], str]] = {
    "variance": (_levene, "finite values and a group of three or more"),
    "normality": (
        residual_normality,
        "a list of finite values for each group, and a group of three or more that vary",
    ),
    "differences": (normality_of_differences, "three or more subjects whose differences vary"),
    "residual variance": (_levene, "a group of three or more"),
    "residuals": (residual_normality, "three or more residuals that vary"),
    "contrasts": (
        lambda data: residual_normality(data, "contrasts"),
        "three or more subjects whose changes vary",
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
        check, (test, needs) = CHECKS[subject], _TESTS[subject]
        try:
            result = results[subject] = test(data)
        except StatsError:
            found = [f"The check of {check.assumption} was not run: it needs {needs}."]
        else:
            found = [Note(f"{check.name}: ", note) for note in result.notes]
        if check.assumption in assumed:
            notes += found
    return results, notes
