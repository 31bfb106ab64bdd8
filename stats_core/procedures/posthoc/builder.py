"""The one table builder: it picks the pairs, runs a procedure's formula on each, and adjusts."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any, NamedTuple

from ...advice import Note
from ...data.dataset import Dataset
from ...data.rounding import WITHIN_ROUNDING, is_rounding, narrow_spans, rounding_notes
from ...data.validation.options import position_of
from ...distributions.base import Distribution
from ...errors import LimitError, quoted
from ...results.base import Result
from ...results.estimate import Estimate, Interval
from .adjust import Adjustment, adjusted_with_logs
from .result import Comparison, OwnStatistic, PosthocResult

MOST_PAIRS = 1_000_000
_MOST_PAIRS_IN_A_NOTE = 5


class PairFigures(NamedTuple):
    """What a procedure finds for one pair."""

    center1: float
    center2: float
    difference: float
    statistic: float
    distribution: Distribution | None
    log_pvalue: float
    notes: tuple[str, ...]
    interval: Interval | None = None
    pvalue: float | None = None
    ratio: Estimate | None = None


def row_of(
    test: Result, centers: Sequence[float], difference: float, interval: Interval | None = None
) -> PairFigures:
    """Make the row of a pair that has been tested by itself."""
    return PairFigures(
        center1=centers[0],
        center2=centers[1],
        difference=difference,
        statistic=test.statistic,
        distribution=test.distribution,
        log_pvalue=test.log_pvalue,
        notes=test.notes,
        interval=interval,
        pvalue=test.pvalue,
    )


def pairs_of(data: Dataset, control: Any) -> list[tuple[int, int]]:
    k = len(data.labels)
    if control is not None:
        j = position_of(control, data.labels)
        return [(i, j) for i in range(k) if i != j]
    if math.comb(k, 2) > MOST_PAIRS:
        raise LimitError(
            f"{k} groups make more than {MOST_PAIRS:,} pairs. Check the labels, or compare each "
            "group with a control."
        )
    return list(combinations(range(k), 2))


def family_size(data: Dataset, adjust: Adjustment, control: Any) -> int:
    """Return how many confidence intervals must hold together."""
    return 1 if adjust == "none" else len(pairs_of(data, control))


def tabulate(
    test: str,
    center: str,
    data: Dataset,
    compare: Callable[[int, int], PairFigures],
    adjust: Adjustment | None = None,
    control: Any = None,
    notes: tuple[str, ...] = (),
) -> PosthocResult:
    """`adjust` is None for a procedure whose p-values are family-wise already."""
    labels = data.labels
    sizes = data.sizes
    pairs = pairs_of(data, control)
    rows = [compare(i, j) for i, j in pairs]
    rows = _noting_rounding(data, pairs, rows)
    logs = [row.log_pvalue + 0.0 for row in rows]
    pvalues = [math.exp(row.log_pvalue) if row.pvalue is None else row.pvalue for row in rows]
    adjusted = adjusted_with_logs(pvalues, logs, adjust or "none")
    comparisons = tuple(
        Comparison(
            first=labels[i],
            second=labels[j],
            n1=sizes[i],
            n2=sizes[j],
            center1=row.center1,
            center2=row.center2,
            difference=row.difference,
            statistic=row.statistic,
            distribution=row.distribution,
            df=() if row.distribution is None else row.distribution._degrees_of_freedom(),
            pvalue=p,
            log_pvalue=log_p,
            pvalue_adjusted=p_adjusted,
            log_pvalue_adjusted=log_adjusted,
            interval=row.interval,
            ratio=row.ratio,
        )
        for (i, j), row, p, log_p, (p_adjusted, log_adjusted) in zip(
            pairs, rows, pvalues, logs, adjusted
        )
    )
    notes = data.notes + notes + _pair_notes(comparisons, rows)
    against = None if control is None else labels[pairs[0][1]]
    return PosthocResult(test, adjust, labels, notes, comparisons, against, center)


def naming_statistic(
    table: PosthocResult, name: str, from_second: list[float], difference: str = ""
) -> PosthocResult:
    """Name a statistic that has no distribution, and give its value for each pair reversed."""
    comparisons = (
        OwnStatistic(**vars(pair), _name=name, _from_second=reversed_value, _difference=difference)
        for pair, reversed_value in zip(table, from_second)
    )
    return replace(table, comparisons=tuple(comparisons))


def _noting_rounding(
    data: Dataset, pairs: list[tuple[int, int]], rows: list[PairFigures]
) -> list[PairFigures]:
    """Two groups can differ by rounding alone, though the data as a whole do not."""
    spans = {i: span for i, span in enumerate(narrow_spans(data)) if span}
    if len(spans) < 2 or rounding_notes(data):
        return rows
    return [
        row._replace(notes=(*row.notes, WITHIN_ROUNDING))
        if i in spans and j in spans and is_rounding([spans[i], spans[j]])
        else row
        for (i, j), row in zip(pairs, rows)
    ]


def _pair_notes(comparisons: tuple[Comparison, ...], rows: list[PairFigures]) -> tuple[str, ...]:
    """Say each thing once, with the pairs that it concerns."""
    if len(rows) == 1:
        return rows[0].notes
    concerned: dict[str, list[Comparison]] = {}
    for comparison, row in zip(comparisons, rows):
        for note in row.notes:
            concerned.setdefault(note, []).append(comparison)
    notes = []
    for note, pairs in concerned.items():
        named = [
            f"{quoted(c.first)} with {quoted(c.second)}" for c in pairs[:_MOST_PAIRS_IN_A_NOTE]
        ]
        more = f" and {len(pairs) - len(named)} more" if len(pairs) > len(named) else ""
        notes.append(Note(note, f" This concerns {', '.join(named)}{more}."))
    return tuple(notes)
