"""Cox's proportional hazards model for two groups, with Efron's rule for ties."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import chain, compress
from operator import mul

from ...data.observations import Observations
from ...special.roots import solve_on_line
from ..binary.pairs import UNDETERMINED, RatioLimits
from ..binary.strata import Association, Tables
from ..ratios.base import exp_or_inf
from .follow_up import RiskSets, follow_up
from .kaplan_meier import FollowUp, steps_of


class CoxPair:
    """The partial likelihood of β, the log of the first group's hazard over the second's.

    The tables are the risk sets in which both groups have a case. Each event has the odds r·exp(β)
    of being in the first group, where r is the ratio of the numbers at risk. By Efron's rule, the
    cases of d tied events leave the risk set in d equal parts.
    """

    def __init__(self, risk_sets: Tables) -> None:
        self._odds: list[float] = []
        self._in_first: list[float] = []
        self._risk_set_of_event: list[int] = []
        for position, (d1, d2, n1, n2) in enumerate(zip(*risk_sets.successes, *risk_sets.sizes)):
            d = d1 + d2
            for gone in range(d):
                self._odds.append((n1 * d - gone * d1) / (n2 * d - gone * d2))
                self._in_first.append(d1 / d)
                self._risk_set_of_event.append(position)
        self._events = sum(risk_sets.successes[0])  # of the first group
        self._is_finite = 0 < self._events < len(self._odds)
        self._beta = solve_on_line(self._excess, 0.0, 1.0) if self._is_finite else 0.0

    def _chances(self, beta: float) -> list[float]:
        """Return each event's probability of being in the first group."""
        inverse = math.exp(-beta)
        return [odds / (odds + inverse) for odds in self._odds]

    def _excess(self, beta: float) -> float:
        """Return the first group's expected events less its observed ones."""
        return math.fsum(self._chances(beta)) - self._events

    def hazard_ratio(self, z: float) -> RatioLimits:
        """The interval is Wald's. For a ratio of 0 or infinity, it is from the likelihood."""
        if self._is_finite:
            margin = z / math.sqrt(math.fsum([p * (1 - p) for p in self._chances(self._beta)]))
            return RatioLimits(*(exp_or_inf(self._beta + step) for step in (0, -margin, margin)))
        if not self._odds:
            return UNDETERMINED
        # Seen from the group without events, the deviance rises from 0 with its log hazard ratio.
        odds = [1 / each for each in self._odds] if self._events else self._odds

        def miss(beta: float) -> float:
            return 2 * math.fsum([math.log1p(each * math.exp(beta)) for each in odds]) - z * z

        end = math.exp(solve_on_line(miss, 0.0, 1.0))
        return (
            RatioLimits(math.inf, 1 / end, math.inf) if self._events else RatioLimits(0.0, 0.0, end)
        )

    def trend(self, scores: Sequence[float]) -> Association:
        """Test that β does not change with the risk sets' scores (Grambsch and Therneau 1994)."""
        scores = [scores[position] for position in self._risk_set_of_event]
        if not self._is_finite or min(scores) == max(scores):
            return Association(0.0, 0)
        chances = self._chances(self._beta)
        variances = [p * (1 - p) for p in chances]
        mean = math.fsum(map(mul, scores, variances)) / math.fsum(variances)
        centered = [score - mean for score in scores]
        trend = math.fsum([g * (x - p) for g, x, p in zip(centered, self._in_first, chances)])
        return Association(
            trend**2 / math.fsum([g * g * v for g, v in zip(centered, variances)]), 1
        )


def proportional_hazards(rows: Observations, risk_sets: RiskSets, i: int, j: int) -> Association:
    """Test a pair's log hazard ratio for a trend against their pooled Kaplan-Meier curve."""
    groups = follow_up(rows)
    both = FollowUp(
        sorted([*groups[i].times, *groups[j].times]), groups[i].events + groups[j].events
    )
    times = sorted(both.events)
    survival = (step.survival for step in steps_of(both, times, z=0.0))
    just_before = dict(zip(times, chain([1.0], survival)))
    has_both = map(mul, risk_sets.tables.sizes[i], risk_sets.tables.sizes[j])
    scores = [just_before.get(time, 0.0) for time in compress(risk_sets.times, has_both)]
    return CoxPair(risk_sets.tables.of_pair(i, j)).trend(scores)
