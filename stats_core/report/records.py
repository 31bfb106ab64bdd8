"""The tables of a report as flat records, for a data frame or `csv.DictWriter`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..procedures.factorial.terms import Term
from ..results.base import Result
from ..results.plain_data import df_columns
from .checks import CheckReading
from .describe import Description
from .names import name_text

Record = dict[str, Any]
Tables = dict[str, list[Record]]


def group_record(group: Description, levels: Sequence[Any], letters: Mapping[Any, str]) -> Record:
    record = group.to_dict()
    counts = zip((f"count_{level}" for level in levels), record.pop("counts"))
    return {**record, "letters": letters.get(group.label), **dict(counts)}


def record_of_test(term: str, test: Result, effect_name: str, effect_size: float) -> Record:
    return _test_record(term, test.test, test, test.df, effect_name, effect_size)


def record_of_term(term: Term, test: str) -> Record:
    """The degrees of freedom are those that give p, after any correction."""
    df, name = term._distribution._degrees_of_freedom(), "partial_eta_squared"
    size = getattr(term, name, None)  # which a logistic regression lacks
    return _test_record(term.name, test, term, df, None if size is None else name, size)


def _test_record(
    term: str,
    name: str,
    test: Result | Term,
    df: Sequence[float],
    effect_name: str | None,
    size: float | None,
) -> Record:
    return {
        "term": term,
        "test": name,
        "statistic": test.statistic,
        **df_columns(df),
        "pvalue": test.pvalue,
        "effect_name": effect_name,
        "effect_size": size,
    }


def check_record(reading: CheckReading) -> Record:
    """`failed` is None where the groups are too small to tell."""
    return {
        "check": reading.name,
        "looks_for": reading.fault,
        "statistic": reading.result.statistic,
        "pvalue": reading.result.pvalue,
        "failed": reading.has_failed if reading.can_tell else None,
    }


def stacked(tables: Mapping[Any, Tables]) -> Tables:
    """Put the tables of several data sets one under another. All rows of one get the same keys."""
    rows: Tables = {}
    for dataset, of_one in tables.items():
        for name, records in of_one.items():
            rows.setdefault(name, []).extend({"dataset": name_text(dataset), **r} for r in records)
    blanks = {name: {key: None for row in found for key in row} for name, found in rows.items()}
    return {name: [{**blanks[name], **row} for row in found] for name, found in rows.items()}
