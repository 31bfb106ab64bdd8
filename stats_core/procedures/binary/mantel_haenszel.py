"""The Cochran-Mantel-Haenszel test: a binary outcome, compared within strata."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from operator import sub
from typing import Any

from ...data.observations import Observations
from ...data.validation.options import checked_confidence
from ...distributions.gamma_chi2 import ChiSquared
from ...errors import DataError
from ...results.base import Result
from ...results.references import (
    HOLM_1979,
    MANTEL_HAENSZEL_1959,
    ROBINS_1986,
    SATO_1989,
    SATO_1990,
    cites,
)
from ...results.rendering import Block
from ..posthoc.builder import PairFigures
from ..posthoc.result import PosthocResult
from .pairs import ODDS_RATIO, Coverage, binary_pairs
from .rows import overdispersion_notes, pooled_groups, read_binary_rows
from .strata import Tables, common_difference, common_odds_ratio, weighted_proportions
from .stratified import (
    chi_squared_outcome,
    few_expected_notes,
    groups_in_each,
    lone_strata_notes,
    require_common_stratum,
    strata_of,
)

_NOTHING_VARIES = (
    "No stratum has both outcomes and two groups, so there is nothing to test: p is 1."
)


@dataclass(frozen=True)
class CochranMantelHaenszelResult(Result):
    """The result of `cochran_mantel_haenszel`, whose statistic is χ².

    It also has the fields of every `Result`, in which `n` counts the cases or the trials. It keeps
    the data, from which `pairwise` works.

    Attributes:
        success: The outcome that was counted as success, as text. It is empty with `trials`.
        n_strata: How many strata there are.
    """

    success: str
    n_strata: int
    _rows: Observations = field(repr=False, compare=False)

    _short_name = "Cochran-Mantel-Haenszel test"

    def pairwise(self, *, control: Any = None, confidence: float | None = 0.95) -> PosthocResult:
        """Test each pair of groups, on the strata that have both.

        A pair's centers are its two proportions, averaged over those strata with the weights
        n₁n₂/(n₁ + n₂). Its `difference` is theirs, and its `ratio` is the Mantel-Haenszel odds
        ratio. The p-values are adjusted by Holm's method.

        Args:
            control: The label of a group to compare every other group with, in place of all pairs.
            confidence: The level of the confidence intervals, or None to skip them. They are
                simultaneous, by Bonferroni's bound.

        Returns:
            A `PosthocResult`.
        """
        confidence = checked_confidence(confidence)
        groups, tables = pooled_groups(self._rows), tables_of(self._rows)

        def compare(i: int, j: int, coverage: Coverage) -> PairFigures:
            both, pair = groups.only(i, j), tables.of_pair(i, j)
            require_common_stratum(tables.sizes[i], tables.sizes[j], both)
            (first, second), _ = weighted_proportions(pair)
            difference, error = common_difference(pair)
            ratio = common_odds_ratio(pair, coverage.z).of_pair(ODDS_RATIO, both, coverage)
            statistic, distribution = pair.association().statistic, ChiSquared(1)
            return PairFigures(
                center1=first,
                center2=second,
                difference=difference,
                statistic=statistic,
                distribution=distribution,
                log_pvalue=distribution.logsf(statistic),
                notes=ratio.notes,
                interval=coverage.around(difference, error, min(map(sum, pair.sizes)), lowest=-1.0),
                ratio=ratio,
            )

        test = "Pairwise Cochran-Mantel-Haenszel tests"
        return binary_pairs(test, groups.changed(notes=self.notes), compare, control, confidence)

    def _body(self) -> list[Block]:
        return [self._figures("χ²", ("strata", self.n_strata))]


@cites(MANTEL_HAENSZEL_1959, ROBINS_1986, SATO_1989, SATO_1990, HOLM_1979)
def cochran_mantel_haenszel(
    outcomes: Iterable[Any],
    groups: Iterable[Any],
    *,
    blocks: Iterable[Any],
    trials: Iterable[Any] | None = None,
    success: Any = None,
) -> CochranMantelHaenszelResult:
    """Test whether the groups differ in a binary outcome within strata, such as sites.

    Counts that are added up over strata can hide an effect, or reverse it. This test compares the
    groups only within each stratum. It is the test of general association, on k − 1 degrees of
    freedom and without a continuity correction. The strata may be as small as pairs.

    Args:
        outcomes: A column of two values, with an entry for each case. With `trials`, a column of
            counts of successes.
        groups: The group of each row.
        blocks: The stratum of each row. To cross two columns, give zip(site, sex).
        trials: The number of cases in each row. Counts are never expanded.
        success: The outcome that counts as success. By default it is the higher of two numbers,
            booleans or levels, or else the first.

    Returns:
        A `CochranMantelHaenszelResult`.

    >>> result = cochran_mantel_haenszel(
    ...     [18, 24, 64, 4], [*"AABB"], blocks=["mild", "severe"] * 2, trials=[20, 80, 80, 20]
    ... )
    >>> round(result.pvalue, 3), round(result.pairwise().pair("A", "B").difference, 3)
    (0.178, 0.1)
    """
    if blocks is None:
        raise DataError("blocks must be a column of strata. Without any, use chi_squared_test.")
    rows = read_binary_rows(
        outcomes, {"group": groups}, {"stratum": blocks}, trials=trials, success=success
    )
    return mantel_haenszel_result(rows)


def tables_of(rows: Observations) -> Tables:
    """Add up the rows of each group in each stratum."""
    groups, strata = rows.factors[0], strata_of(rows)
    successes, sizes = ([[0] * len(strata.levels) for _ in groups.levels] for _ in range(2))
    counts = zip(groups.codes, strata.codes, rows.outcomes[0].numerators(), rows.trials)
    for group, stratum, x, n in counts:
        successes[group][stratum] += x
        sizes[group][stratum] += n
    return Tables(successes, sizes)


def mantel_haenszel_result(rows: Observations) -> CochranMantelHaenszelResult:
    groups, tables = pooled_groups(rows), tables_of(rows)
    notes = [*lone_strata_notes(tables.sizes), *_cautions(rows, tables)]
    name = "Cochran-Mantel-Haenszel test" + (f" (yes: {rows.success})" if rows.success else "")
    return CochranMantelHaenszelResult(
        **chi_squared_outcome(name, groups.noting(*notes), tables.association(), _NOTHING_VARIES),
        success=rows.success,
        n_strata=len(tables.sizes[0]),
        _rows=rows,
    )


def _cautions(rows: Observations, tables: Tables) -> list[str]:
    groups = groups_in_each(tables.sizes)
    varies = [count > 1 and 0 < x < n for count, x, n in zip(groups, *tables.totals())]
    telling, labels = tables.where(varies), rows.factors[0].levels
    successes = list(telling.association().expected)
    failures = list(map(sub, map(sum, telling.sizes), successes))
    notes = few_expected_notes(labels, successes, "successes")
    cells = zip(rows.factors[0].codes, strata_of(rows).codes)
    proportions = (tables.successes[g][s] / tables.sizes[g][s] for g, s in cells)
    return [
        *(notes or few_expected_notes(labels, failures, "failures")),
        *overdispersion_notes(rows, proportions, parameters=sum(groups)),
    ]
