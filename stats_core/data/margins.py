"""The rows and columns of a table of counts that hold no outcome of a group."""

from __future__ import annotations

from itertools import compress
from typing import Any

from ..errors import quoted
from ..validation.numbers import is_missing
from .cells import Cells
from .from_samples import rows

_TOTALS = ("all", "total", "sum")
_MAY_BE_TOTALS = "The last row and column add up the others. If they are totals, remove them."


def without_totals(cells: Cells) -> Cells:
    """Leave out a last row or column that is called a total, and is one."""
    labels, outcomes, counts, _, notes = cells
    down = len(counts) > 1 and all(sum(own[:-1]) == own[-1] for own in zip(*counts))
    across = all(len(own) > 1 and sum(own[:-1]) == own[-1] for own in counts)
    if down and is_total(labels[-1]):
        notes += (f"Left out row {quoted(labels[-1])}, which adds up the others.",)
        labels, counts = labels[:-1], counts[:-1]
    if across and outcomes and is_total(outcomes[-1]):
        notes += (f"Left out column {quoted(outcomes[-1])}, which adds up the others.",)
        outcomes, counts = outcomes[:-1], [own[:-1] for own in counts]
    if down and across and notes == cells.notes and min(len(counts), len(counts[0])) > 2:
        notes += (_MAY_BE_TOTALS,)
    return Cells(labels, outcomes, counts, cells.order, notes)


def is_total(name: Any) -> bool:
    return isinstance(name, str) and name.lower() in _TOTALS


def without_missing_outcomes(cells: Cells) -> Cells:
    known = [not is_missing(name) for name in cells.outcomes or ()]
    if all(known):
        return cells
    counts = [list(compress(row, known)) for row in cells.rows]
    dropped = sum(map(sum, cells.rows)) - sum(map(sum, counts))
    return cells._replace(
        outcomes=tuple(compress(cells.outcomes or (), known)),
        rows=counts,
        notes=(*cells.notes, f"Dropped {rows(dropped, 'case')} with a missing outcome."),
    )
