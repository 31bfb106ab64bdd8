"""How what earlier releases pickled becomes what today's classes hold.

A class whose fields have changed takes its `__setstate__` from here. A field that was only added,
with a default, needs nothing. `_pickles.py` finds the classes by their old names.
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

from .data.dataset import LOOKS_MATCHED, DesignWarning, Source
from .data.measures import Meaning
from .data.validation.options import as_printed
from .results.declaration import MEANS, RANKS
from .results.plain_data import FrozenDict

State = dict[str, Any]


def restore_term(term: Any, state: State) -> None:
    """Release 0.3.0 stored no `df_error`. F and η² give it, unless F is 0 or infinite."""
    f, eta = state["statistic"], state["partial_eta_squared"]
    df_error = round(state["df"] * f * (1 - eta) / eta) if 0 < eta < 1 else 0
    vars(term).update({"df_error": df_error, "epsilon": 1.0, **state})


def restore_anova_table(table: Any, state: State) -> None:
    """A term of release 0.3.0 may have lost its `df_error`."""
    terms = (replace(t, df_error=t.df_error or state["df_error"]) for t in state["terms"])
    vars(table).update(state, terms=tuple(terms))


def restore_setting(setting: Any, state: State) -> None:
    """Up to 0.4.0 the warnings were called doubts, and 0.2.0 had at most one, with one remedy."""
    text, remedy = state.pop("doubt", ""), state.pop("remedy", "")
    warnings = state.pop("doubts", ((text, (remedy,)),) if text else ())
    vars(setting).update({"warnings": warnings, **state})


def restore_report(report: Any, state: State) -> None:
    """Complete a report of 0.1.0 or 0.2.0. Of their checks, only Levene's had a distribution."""
    if "_assumed" not in state:
        of_normality = "differences" if state.get("design") == "matched" else "normality"
        subjects = ("variance" if check.distribution else of_normality for check in state["checks"])
        compares = RANKS if state["effect_name"] == "epsilon_squared" else MEANS
        state.update(_checked=tuple(subjects), _assumed=compares.checks)
    vars(report).update(state)


def restore_factorial_report(report: Any, state: State) -> None:
    """Release 0.3.0 had no simple effects, and 0.4.0 no pairs of further factors."""
    vars(report).update({"simple_effects": FrozenDict(), "factor_pairs": FrozenDict(), **state})


def restore_report_set(reports: Any, state: State) -> None:
    """Up to 0.4.0 an outcome without a test was left out."""
    vars(reports).update({"untested": FrozenDict(), **state})


def restore_change(change: Any, state: State) -> None:
    """Release 0.3.0 stored no verdict, and 0.4.0 no direction."""
    verdict = "regression" if state["regression"] else None
    better = Meaning(state.get("_measure", "")).better
    vars(change).update({"verdict": verdict, "_better": better, **state})


def restore_change_table(table: Any, state: State) -> None:
    """Release 0.3.0 stored no verdicts, and only the number of data sets that it left out."""
    if "_left_out" in state:
        thresholds = state["fail_above"], state["fail_below"]
        state["rows"] = tuple(_judged_by_interval(row, *thresholds) for row in state["rows"])
        state.update(left_out=(None,) * state.pop("_left_out"), _without_control=0)
    vars(table).update(state)


def _judged_by_interval(row: Any, above: float | None, below: float | None) -> Any:
    """A two-sided interval asks more of a row than one-sided tests would."""
    if row.regression or (above is None and below is None):
        return row
    low, high = row.interval or (0, math.inf)
    cannot_rise = above is None or high < 1 + as_printed(above)
    cannot_fall = below is None or low > 1 - as_printed(below)
    return replace(row, verdict="within" if cannot_rise and cannot_fall else "inconclusive")


def warnings_of(source: Source) -> tuple[DesignWarning, ...]:
    """A tuple has no state to restore, so those of 0.2.0 and 0.3.0 are converted when read."""
    warnings = source.warnings
    if source.matching:
        reason, options = source.matching
        warnings = (
            LOOKS_MATCHED.warning(reason, remedies=[{"matched": True, **dict(options)}]),
            *warnings,
        )
    return tuple(
        warning._replace(remedies=tuple(tuple(map(_as_role, roles)) for roles in warning.remedies))
        for warning in warnings
    )


def _as_role(option: tuple[str, Any]) -> tuple[str, Any]:
    name, column = option
    return (f"{name}s", [column]) if name in ("block", "factor") else option
