"""The log-rank test: do the groups differ in their times to an event?"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ...data.dataset import Dataset
from ...data.observations import Observations
from ...data.rounding import rounding_notes
from ...data.validation.options import checked_confidence
from ...distributions.gamma_chi2 import ChiSquared
from ...results.base import Result
from ...results.cells import Columns, Estimated, table_of
from ...results.estimate import Estimate
from ...results.formatting import number_text
from ...results.plain_data import FrozenDict
from ...results.pvalue import log_or_minus_inf
from ...results.references import (
    BROOKMEYER_CROWLEY_1982,
    COX_1972,
    EFRON_1977,
    HOLM_1979,
    KAPLAN_MEIER_1958,
    MANTEL_1966,
    cites,
)
from ...results.rendering import Block
from ..binary.pairs import HAZARD_RATIO, Coverage
from ..binary.stratified import (
    FEWEST_EXPECTED,
    chi_squared_outcome,
    few_expected_notes,
    lone_strata_notes,
    require_common_stratum,
)
from ..posthoc.builder import PairFigures, family_size, tabulate
from ..posthoc.result import PosthocResult
from .cox import CoxPair
from .follow_up import RiskSets, follow_up, read_times
from .kaplan_meier import SurvivalCurve, median_with_limits, survival_curve

NOT_REACHED = "An infinite median, or limit, was not reached while the cases were followed."
_NO_EVENTS = "No event tells the groups apart, so there is nothing to test: p is 1."


@dataclass(frozen=True)
class LogRankResult(Result):
    """The result of `log_rank_test`, whose statistic is χ².

    It also has the fields of every `Result`. It keeps the data, from which `medians`, `curves` and
    `pairwise` work.

    Attributes:
        events: How many cases of each group had the event.
        expected: How many events each group would be expected to have, if the groups did not
            differ.
        n_strata: How many strata there are. Without blocks there is one.
    """

    events: tuple[int, ...]
    expected: tuple[float, ...]
    n_strata: int
    _confidence: float | None = field(repr=False)
    _rows: Observations = field(repr=False, compare=False)

    _computed_fields = ("medians",)

    @property
    def _name(self) -> str:
        return self.test.lower()

    @cached_property
    def medians(self) -> dict[Any, Estimate]:
        """The `Estimate` of each group's median time, by its label. They ignore any blocks.

        A median or a confidence limit that the curve does not reach is infinite.
        """
        coverage, medians = Coverage.of(self._confidence), {}
        for label, cases in zip(self.labels, follow_up(self._rows)):
            median, low, high = median_with_limits(cases, coverage.z)
            interval, n = coverage.interval(low, high), len(cases.times)
            medians[label] = Estimate(
                "Median time (Kaplan-Meier)", median, interval, n, (label,), ()
            )
        return FrozenDict(medians)

    @property
    def curves(self) -> dict[Any, SurvivalCurve]:
        """The Kaplan-Meier curve of each group, by its label. They ignore any blocks."""
        z = None if self._confidence is None else Coverage.of(self._confidence).z
        groups = zip(self.labels, follow_up(self._rows))
        return {label: survival_curve(label, cases, z) for label, cases in groups}

    def pairwise(self, *, control: Any = None, confidence: float | None = 0.95) -> PosthocResult:
        """Run the log-rank test on each pair of groups alone, and estimate its hazard ratio.

        A pair's `ratio` is the hazard ratio of Cox's model, with Efron's rule for ties and a Wald
        interval, stratified by any blocks. Over 1, the first group has the event sooner. Its
        `difference` is the natural log of that, and its centers are the medians. The p-values are
        adjusted by Holm's method.

        Args:
            control: The label of a group to compare every other group with, in place of all pairs.
            confidence: The level of the confidence intervals, or None to skip them. They are
                simultaneous, by Bonferroni's bound.

        Returns:
            A `PosthocResult`.
        """
        medians, risk_sets = list(self.medians.values()), RiskSets(self._rows)
        groups = Dataset(self.labels, tuple(median.n for median in medians), (), notes=self.notes)
        coverage = Coverage.of(checked_confidence(confidence), family_size(groups, "holm", control))

        def compare(i: int, j: int) -> PairFigures:
            require_common_stratum(risk_sets.sizes[i], risk_sets.sizes[j], groups.only(i, j))
            pair = risk_sets.tables.of_pair(i, j)
            limits = CoxPair(pair).hazard_ratio(coverage.z)
            ratio = limits.of_pair(HAZARD_RATIO, groups.only(i, j), coverage)
            log_ratio, low, high = map(log_or_minus_inf, limits)
            statistic, distribution = pair.association().statistic, ChiSquared(1)
            return PairFigures(
                center1=medians[i].estimate,
                center2=medians[j].estimate,
                difference=log_ratio,
                statistic=statistic,
                distribution=distribution,
                log_pvalue=distribution.logsf(statistic),
                notes=ratio.notes,
                interval=coverage.interval(low, high),
                ratio=ratio,
            )

        return tabulate("Pairwise log-rank tests", "median time", groups, compare, "holm", control)

    def _group_columns(self) -> Columns:
        medians = [Estimated(median.estimate, median.interval) for median in self.medians.values()]
        expected = [number_text(count, 3) for count in self.expected]
        return [("events", list(self.events)), ("expected", expected), ("median", medians)]

    def _about_medians(self) -> list[str]:
        figures = (x for m in self.medians.values() for x in (m.estimate, *(m.interval or ())))
        return [NOT_REACHED] if math.inf in figures else []

    def _body(self) -> list[Block]:
        sizes = [median.n for median in self.medians.values()]
        groups = table_of([("group", list(self.labels)), ("n", sizes), *self._group_columns()])
        return [groups, *self._about_medians(), *self._in_a_report()]

    def _in_a_report(self) -> list[Block]:
        return [self._figures("χ²", *([("strata", self.n_strata)] if self._rows.blocks else []))]


@cites(MANTEL_1966, KAPLAN_MEIER_1958, BROOKMEYER_CROWLEY_1982, COX_1972, EFRON_1977, HOLM_1979)
def log_rank_test(
    times: Iterable[Any],
    groups: Iterable[Any],
    *,
    events: Iterable[Any],
    blocks: Iterable[Any] | None = None,
    confidence: float | None = 0.95,
) -> LogRankResult:
    """Test whether the groups differ in the time to an event, where some times are censored.

    A time is censored if the case was last seen then, and had not yet had the event. The test sums
    each group's observed minus expected events over the event times. Censoring must be unrelated to
    the risk of the event. The test has little power where the survival curves cross.

    Args:
        times: The time of each case's event or censoring, which is 0 or more.
        groups: The group of each case.
        events: 1 or True where the event happened, and 0 or False where the time is censored.
        blocks: The stratum of each case, if the groups are to be compared only within strata.
        confidence: The level of the confidence intervals of the medians and the curves, or None to
            skip them.

    Returns:
        A `LogRankResult`.

    >>> weeks, arm = [6, 9, 13, 20, 22, 2, 4, 5, 8, 11], [*"aaaaabbbbb"]
    >>> result = log_rank_test(weeks, arm, events=[1, 0, 1, 1, 0, 1, 1, 1, 1, 1])
    >>> round(result.pvalue, 3), result.medians["a"].estimate, result.medians["b"].estimate
    (0.015, 20.0, 5.0)
    """
    confidence = checked_confidence(confidence)
    strata = None if blocks is None else {"stratum": blocks}
    return log_rank_result(read_times(times, {"group": groups}, strata, events), confidence)


def log_rank_result(rows: Observations, confidence: float | None) -> LogRankResult:
    labels, risk_sets = rows.factors[0].levels, RiskSets(rows)
    association, times = risk_sets.tables.association(), rows.outcomes[0].values
    # The Type I error rate grows with the number of groups.
    enough = FEWEST_EXPECTED * (len(labels) - 1)
    notes = (
        *rows.notes,
        *lone_strata_notes(risk_sets.sizes),
        *few_expected_notes(labels, association.expected, "events", enough),
        *rounding_notes(Dataset((None,), (len(times),), [times], is_float=type(times[0]) is float)),
    )
    groups = Dataset(labels, tuple(map(sum, risk_sets.sizes)), (), notes=notes)
    name = "Stratified log-rank test" if rows.blocks else "Log-rank test"
    return LogRankResult(
        **chi_squared_outcome(name, groups, association, _NO_EVENTS),
        events=tuple(map(sum, risk_sets.tables.successes)),
        expected=tuple(association.expected),
        n_strata=len(risk_sets.sizes[0]),
        _confidence=confidence,
        _rows=rows,
    )
