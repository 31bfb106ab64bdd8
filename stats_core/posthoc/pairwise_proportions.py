"""Post hoc procedures for a binary outcome."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from ..data.binary import MatchedOutcomes, agreement, binary_counts, read_outcomes
from ..data.contingency import TableLike, read_table
from ..proportions.mcnemar import McNemarMethod, mcnemar_on_counts
from ..proportions.two_proportions import score_test
from ..results.declaration import PROPORTIONS, pairwise_procedure
from ..validation.options import check_choice, checked_confidence
from .adjust import Adjustment
from .builder import Row, family_size, naming_statistic, row_of, tabulate
from .result import PosthocResult


@pairwise_procedure("independent", PROPORTIONS)
def pairwise_proportions(
    table: TableLike,
    *,
    adjust: Adjustment = "bonferroni",
    control: Any = None,
    confidence: float | None = 0.95,
    success: Any = None,
) -> PosthocResult:
    """Run `proportions_test` on each pair of groups, and adjust the p-values.

    Intervals are at Bonferroni's level, unless `adjust="none"`.

    >>> pairwise_proportions({"a": [10, 30], "b": [12, 28], "c": [30, 10]}).letters()
    {'a': 'a', 'b': 'a', 'c': 'b'}
    """
    check_choice("adjust", adjust, Adjustment)
    confidence = checked_confidence(confidence)
    counts = binary_counts(read_table(table, success), success)
    family = family_size(counts.data, adjust, control)

    def compare(i: int, j: int) -> Row:
        pair = counts._replace(
            data=counts.data.only(i, j), successes=(counts.successes[i], counts.successes[j])
        )
        z = score_test(pair, Fraction(0), "two-sided", confidence, family)
        return row_of(z, z.proportions, z.difference, z.interval)

    test = f"Pairwise score tests (yes: {counts.success})"
    return tabulate(test, "proportion", counts.data, compare, adjust, control)


@pairwise_procedure("matched", PROPORTIONS)
def pairwise_mcnemar(
    matched: MatchedOutcomes,
    *,
    adjust: Adjustment = "bonferroni",
    control: Any = None,
    method: McNemarMethod = "exact",
    confidence: float | None = 0.95,
    success: Any = None,
) -> PosthocResult:
    """Run `mcnemar` on each pair of conditions, and adjust the p-values.

    The statistic is b. Intervals are at Bonferroni's level, unless `adjust="none"`.

    >>> pairwise_mcnemar([[1, 1, 1, 1], [0, 0, 0, 1], [0, 1, 0, 1]]).pair(0, 1).pvalue
    0.25
    """
    check_choice("adjust", adjust, Adjustment)
    check_choice("method", method, McNemarMethod)
    confidence = checked_confidence(confidence)
    data, yes = read_outcomes(matched, success)
    family, from_second = family_size(data, adjust, control), []

    def compare(i: int, j: int) -> Row:
        pair = agreement(data.only(i, j), yes)
        test = mcnemar_on_counts(pair, method, "two-sided", confidence, family)
        from_second.append(float(pair.second))
        return row_of(test, test.proportions, test.difference, test.interval)

    title = f"Pairwise McNemar tests ({method}; yes: {yes})"
    return naming_statistic(
        tabulate(title, "proportion", data, compare, adjust, control), "b", from_second
    )
