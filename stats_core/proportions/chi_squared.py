"""Pearson's test on a table of counts."""

from __future__ import annotations

import math

from ..data.contingency import ONE_OUTCOME, TableLike, read_table
from ..descriptive.pearson import expected_counts, pearson
from ..distributions.gamma_chi2 import ChiSquared
from ..results.counts import ChiSquaredResult
from ..results.declaration import PROPORTIONS, omnibus_test
from ..results.result import outcome
from ..validation.options import check_flag
from .cautions import sparse_table_notes


@omnibus_test("independent", PROPORTIONS)
def chi_squared_test(table: TableLike, *, continuity: bool = True) -> ChiSquaredResult:
    """Test that all groups have the same distribution of outcomes.

    χ² = Σ(o − e)²/e, on (rows − 1)(columns − 1) degrees of freedom. `continuity` acts only on a
    2 × 2 table, and never on Cramér's V.

    >>> result = chi_squared_test({"a": [30, 10], "b": [10, 30]}, continuity=False)
    >>> result.statistic, result.cramers_v
    (20.0, 0.5)

    Pearson (1900), Philosophical Magazine 50; Yates (1934).
    """
    check_flag("continuity", continuity)
    data, outcomes, counts, *_ = read_table(table).occurring()
    df = (len(counts) - 1) * (len(outcomes) - 1)
    corrected, plain = continuity and df == 1, pearson(counts)
    test = "Pearson's χ² test" + (", with Yates's correction" if corrected else "")
    statistic = pearson(counts, continuity=True) if corrected else plain
    law, notes = (ChiSquared(df), sparse_table_notes(counts)) if df else (None, (ONE_OUTCOME,))
    greatest = data.n * (min(len(counts), len(outcomes)) - 1)
    return ChiSquaredResult(
        **outcome(test, data, statistic, law, notes, log_pvalue=None if df else 0.0),
        outcomes=outcomes,
        expected=expected_counts(counts),
        cramers_v=min(1.0, math.sqrt(plain / greatest)) if df else 0.0,
    )
