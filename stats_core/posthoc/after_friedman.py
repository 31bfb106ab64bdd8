"""Pairwise procedures on the ranks within subjects, of all conditions together."""

from __future__ import annotations

import math
from typing import Any

from ..data.dataset import Dataset
from ..data.matched import MatchedLike, read_conditions
from ..descriptive.within_subjects import SubjectTable, ranks_within, residual_df
from ..distributions.base import Distribution
from ..distributions.normal_t import StudentT, symmetric_log_p
from ..distributions.studentized_range import StudentizedRange
from ..ranks.cautions import is_beyond_every_permutation
from ..results.declaration import RANKS, pairwise_procedure
from ..results.no_spread import spread_notes
from ..results.posthoc import PosthocResult
from ..special.arithmetic import ratio
from ..validation.options import check_choice
from .adjust import Adjustment
from .cautions import LOG_OF_A_NOTABLE_P
from .table import Row, tabulate

_TOO_SMALL = (
    "So few subjects tell the pair apart that no pattern of their signs is as rare as its p says. "
    "For exact p-values, use pairwise_wilcoxon."
)
_OTHER_WAY = (
    "Most subjects order the pair the other way: the other conditions have moved its mean ranks. "
    "To compare each pair by its own values, use pairwise_wilcoxon."
)
_MOST_IN_A_TINY_PAIR = 12


@pairwise_procedure("matched", RANKS)
def nemenyi_friedman(matched: MatchedLike) -> PosthocResult:
    """Test all pairs of mean ranks within subjects, with the family-wise error controlled.

    q = |r̄ᵢ − r̄ⱼ| / √((B + E)/(n²(k − 1))), on the studentized range of k means with infinite df,
    where B and E are those of `friedman`.

    >>> round(nemenyi_friedman([[1, 2, 6], [2, 4, 9], [4, 5, 11]]).pair(0, 2).pvalue, 4)
    0.038

    Nemenyi (1963), Distribution-free Multiple Comparisons.
    """
    data = read_conditions(matched)
    table = ranks_within(data)
    law = StudentizedRange(table.k, math.inf)
    se = math.sqrt((table.conditions + table.error) / (table.n**2 * (table.k - 1)) / _scale(data))

    def compare(i: int, j: int) -> Row:
        q = abs(ratio(_difference(data, i, j), se))
        return _row(data, i, j, q, law, law.logsf(q), se)

    return tabulate("Nemenyi, after Friedman's test", "mean rank", data, compare)


@pairwise_procedure("matched", RANKS)
def conover_friedman(
    matched: MatchedLike, *, adjust: Adjustment = "bonferroni", control: Any = None
) -> PosthocResult:
    """Test each pair of mean ranks within subjects, with the variance that is left over.

    t = (r̄ᵢ − r̄ⱼ) / √(2E/(n(n − 1)(k − 1))), on t((n − 1)(k − 1)), where E is that of `friedman`.

    >>> round(conover_friedman([[1, 5, 6], [2, 4, 9], [4, 7, 11]]).pair(0, 2).statistic, 4)
    -3.5355

    Conover (1999), Practical Nonparametric Statistics.
    """
    check_choice("adjust", adjust, Adjustment)
    test, data = "Conover, after Friedman's test", read_conditions(matched)
    df = residual_df(data, test, "nemenyi_friedman")
    law, se = StudentT(df), math.sqrt(2 * ranks_within(data).error / (data.n * df) / _scale(data))

    def compare(i: int, j: int) -> Row:
        t = ratio(_difference(data, i, j), se)
        return _row(data, i, j, t, law, symmetric_log_p(law, t), se)

    return tabulate(test, "mean rank", data, compare, adjust, control)


def _scale(data: Dataset) -> int:
    """The table's sums of squares are n·k times those of the doubled ranks."""
    return 4 * data.n * len(data.labels)


def _difference(data: Dataset, i: int, j: int) -> float:
    sums = ranks_within(data).sums
    return float((sums[i] - sums[j]) / (2 * data.n))


def _row(
    data: Dataset, i: int, j: int, statistic: float, law: Distribution, log_p: float, se: float
) -> Row:
    table, difference = ranks_within(data), _difference(data, i, j)
    notes = spread_notes(difference, se, "Every subject ranks the conditions alike") + _cautions(
        table, i, j, log_p
    )
    first, second = (table.sums[own] / (2 * table.n) for own in (i, j))
    return Row(first, second, difference, statistic, law, log_p, notes)


def _cautions(table: SubjectTable, i: int, j: int, log_p: float) -> tuple[str, ...]:
    """Hold a p that might be reported against the signs of the pair alone."""
    if log_p > LOG_OF_A_NOTABLE_P:
        return ()
    signs = [1 if a > b else -1 for a, b in zip(table.columns[i], table.columns[j]) if a != b]
    too_small = len(signs) <= _MOST_IN_A_TINY_PAIR and log_p < (1 - len(signs)) * math.log(2)
    too_small |= is_beyond_every_permutation(log_p, [1] * table.k, subjects=table.n)
    other_way = sum(signs) * (table.sums[i] - table.sums[j]) < 0
    return (_TOO_SMALL,) * too_small + (_OTHER_WAY,) * other_way
