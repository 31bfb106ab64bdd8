"""Notes on counts that are too small for a large-sample law."""

from __future__ import annotations

from ..descriptive.pearson import Counts, margins
from ..exact.fisher_rxc import can_count_tables

LEAST_EXPECTED = 5
FEW_EXPECTED = f"An expected count is under {LEAST_EXPECTED}, so p is rough."


def sparse_table_notes(table: Counts, exact_serves: bool = True) -> tuple[str, ...]:
    rows, columns = margins(table)
    if min(rows) * min(columns) >= LEAST_EXPECTED * sum(rows):
        return ()
    method = (
        "" if len(rows) * len(columns) == 4 or can_count_tables(table) else ', method="permutation"'
    )
    return (FEW_EXPECTED + f" Use fisher_exact_test(table{method})." * exact_serves,)
