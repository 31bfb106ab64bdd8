"""Keeping only those remedies of a warning that some analysis runs, on the same question."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..combinations import Accepted
from ..data.dataset import Dataset, DesignWarning
from ..reader.options import LAYOUTS
from ..spec import FORMAT, PROCEDURES, ROWS, Spec, options_in

# Another design may do without these, since they say how to test and not what to compare.
_OF_THE_TEST = (*options_in(PROCEDURES), "correction", "mixed")
_OF_THE_QUESTION = ("means", "geometric", "proportions")
_NO_REMEDY = "No analysis here can take that into account in this comparison."


def with_workable_remedies(data: Dataset, spec: Spec, analyses: Sequence[Accepted]) -> Dataset:
    """`analyses` are those for the data's type of outcome."""
    if not (data.source and data.source.warnings):
        return data

    def workable(warning: DesignWarning) -> DesignWarning | None:
        designs = (_with_a_success(dict(remedy), data, spec) for remedy in warning.remedies)
        remedies = tuple(tuple(d.items()) for d in designs if _runs(d, data, spec, analyses))
        if remedies or not warning.remedies:
            return warning._replace(remedies=remedies)
        if not warning.finding:  # it only offers another remedy for the warning before it
            return None
        text = " ".join(filter(None, [f"{warning.finding}.", warning.concern, _NO_REMEDY]))
        return warning._replace(text=text, remedies=())

    warnings = tuple(filter(None, map(workable, data.source.warnings)))
    return data.changed(source=data.source._replace(warnings=warnings))


def _with_a_success(design: dict[str, Any], data: Dataset, spec: Spec) -> dict[str, Any]:
    """Two words are categories only between independent groups. Elsewhere one is the success."""
    has_units = any(map(design.get, ("matched", "subject", "cluster", "average_by")))
    if data.is_nominal and len(data.levels) == 2 and has_units and not spec.outcomes:
        return {**design, "success": data.levels[-1][0], "categorical": None}
    return design


def _runs(design: dict[str, Any], data: Dataset, spec: Spec, analyses: Sequence[Accepted]) -> bool:
    given = {
        name: value
        for name, value in {**spec.given, **design}.items()
        if value not in (None, False)
    }
    given = {name: value for name, value in given.items() if name not in _OF_THE_TEST}
    if design.keys() <= set(options_in(ROWS, FORMAT)):
        return True  # it only reads other rows
    if given.get("method") not in _OF_THE_QUESTION:
        given.pop("method", None)
    if "cluster" in design and len(data.levels) > 2 and "method" not in given:
        return False  # since ordinal data have no means
    is_accepted = all(any(e.accepts(given) for e in entries) for entries in (LAYOUTS, analyses))
    return is_accepted and (spec.remedy_runs is None or spec.remedy_runs(design))
