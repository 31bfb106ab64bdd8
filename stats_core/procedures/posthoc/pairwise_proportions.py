"""Post hoc procedures for a binary outcome."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from ...data.binary import MatchedOutcomes, agreement, binary_counts, read_outcomes
from ...data.contingency import TableLike, read_table
from ...data.validation.options import check_choice, checked_confidence
from ...results.declaration import PROPORTIONS, pairwise_procedure
from ...results.references import BONETT_PRICE_2012, MCNEMAR_1947, MEE_1984, cites
from ..proportions.mcnemar import McNemarMethod, mcnemar_on_counts
from ..proportions.two_proportions import score_test
from .adjust import Adjustment
from .builder import PairFigures, family_size, naming_statistic, row_of, tabulate
from .result import PosthocResult


@pairwise_procedure("independent", PROPORTIONS)
@cites(MEE_1984)
def pairwise_proportions(
    table: TableLike,
    *,
    adjust: Adjustment = "bonferroni",
    control: Any = None,
    confidence: float | None = 0.95,
    success: Any = None,
) -> PosthocResult:
    """Run `proportions_test` on each pair of groups, and adjust the p-values.

    Args:
        table: A contingency table with a row of counts for each group, or a `Groups` of outcomes.
        adjust: How to adjust the p-values for the number of pairs: any method of `adjust_pvalues`.
        control: The label of a group to compare every other group with, in place of all pairs.
        confidence: The level of the confidence intervals, or None to skip them. They are
            simultaneous, by Bonferroni's bound, unless `adjust="none"`.
        success: The outcome that counts as success. By default it is the higher of two numbers,
            booleans or levels, or else the first.

    Returns:
        A `PosthocResult`.

    >>> pairwise_proportions({"a": [10, 30], "b": [12, 28], "c": [30, 10]}).letters()
    {'a': 'a', 'b': 'a', 'c': 'b'}
    """
    check_choice("adjust", adjust, Adjustment)
    confidence = checked_confidence(confidence)
    counts = binary_counts(read_table(table, success), success)
    family = family_size(counts.data, adjust, control)

    def compare(i: int, j: int) -> PairFigures:
        pair = counts._replace(
            data=counts.data.only(i, j), successes=(counts.successes[i], counts.successes[j])
        )
        z = score_test(pair, Fraction(0), "two-sided", confidence, family)
        return row_of(z, z.proportions, z.difference, z.interval)

    test = f"Pairwise score tests (yes: {counts.success})"
    return tabulate(test, "proportion", counts.data, compare, adjust, control)


@pairwise_procedure("matched", PROPORTIONS)
@cites(MCNEMAR_1947, BONETT_PRICE_2012)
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

    The statistic is b, the number of subjects who succeed under the first condition only.

    Args:
        matched: Two or more samples in which position i is subject i: a mapping of label to values,
            a sequence of samples, or a `Matched`.
        adjust: How to adjust the p-values for the number of pairs: any method of `adjust_pvalues`.
        control: The label of a group to compare every other group with, in place of all pairs.
        method: "exact", "mid-p" or "normal", as for `mcnemar`.
        confidence: The level of the confidence intervals, or None to skip them. They are
            simultaneous, by Bonferroni's bound, unless `adjust="none"`.
        success: The outcome that counts as success. By default it is the higher of two numbers,
            booleans or levels, or else the first.

    Returns:
        A `PosthocResult`.

    >>> pairwise_mcnemar([[1, 1, 1, 1], [0, 0, 0, 1], [0, 1, 0, 1]]).pair(0, 1).pvalue
    0.25
    """
    check_choice("adjust", adjust, Adjustment)
    check_choice("method", method, McNemarMethod)
    confidence = checked_confidence(confidence)
    data, yes = read_outcomes(matched, success)
    family = family_size(data, adjust, control)
    from_second = []

    def compare(i: int, j: int) -> PairFigures:
        pair = agreement(data.only(i, j), yes)
        test = mcnemar_on_counts(pair, method, "two-sided", confidence, family)
        from_second.append(float(pair.second))
        return row_of(test, test.proportions, test.difference, test.interval)

    title = f"Pairwise McNemar tests ({method}; yes: {yes})"
    return naming_statistic(
        tabulate(title, "proportion", data, compare, adjust, control), "b", from_second
    )
