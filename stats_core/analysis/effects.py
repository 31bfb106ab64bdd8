"""The effect size that goes with a test."""

from __future__ import annotations

import math
from operator import ne
from typing import Any

from ..data.dataset import Dataset
from ..data.moments import moments_of
from ..data.ranks import ranks_of
from ..data.within_subjects import SubjectTable, ranks_within
from ..errors import StatsError
from ..procedures.means.effect_sizes import cohens_d, unpooled_scale
from ..procedures.means.t_tests import TTestResult, t_by_design
from ..procedures.posthoc.builder import pairs_of
from ..results.base import Result
from ..results.declaration import MEANS, PROPORTIONS, Compared
from ..results.estimate import Estimate


def effect_of(test: Result, compares: Compared, data: Dataset) -> tuple[str, float]:
    """Return the test's own effect size, or else the usual one for what it compares."""
    return test._effect(data) or usual_effect(compares, data)


def usual_effect(compares: Compared, data: Dataset) -> tuple[str, float]:
    if data.is_matched and compares == MEANS:
        return "partial_eta_squared", SubjectTable(data.exact().samples).partial_eta_squared()
    if data.is_matched:
        return "kendalls_w", ranks_within(data).partial_eta_squared()
    if compares == MEANS:
        return "eta_squared", moments_of(data).eta_squared()
    if compares == PROPORTIONS:  # with two outcomes, Cramér's V is the root of their η²
        return "cramers_v", math.sqrt(moments_of(data).eta_squared())
    return "epsilon_squared", ranks_of(data).epsilon_squared()


def cohens_d_of(samples: Any, confidence: float | None) -> Estimate | None:
    """Return None where the values have no standard deviation to measure in."""
    try:
        d = cohens_d(samples._holding(samples._data.without_notes()), confidence=confidence)
    except StatsError:
        return None
    return d if math.isfinite(d.estimate) else None


def welch_test_of(data: Dataset) -> tuple[TTestResult, float] | None:
    """Return the arguments of `unpooled_d`, or None where a group has no variance of its own."""
    try:
        return t_by_design("Welch's t test", data.without_notes()), unpooled_scale(data)
    except StatsError:
        return None


def discordant_proportions(data: Dataset, control: Any) -> tuple[float, ...]:
    """The data are matched, with two outcomes."""
    pairs = pairs_of(data, control)
    return tuple(sum(map(ne, data.samples[i], data.samples[j])) / data.n for i, j in pairs)


def superiority(data: Dataset, first: Any, second: Any) -> float:
    """Return the chance that a value of one group exceeds one of the other, a tie as ½."""
    pair = data.only(data.labels.index(first), data.labels.index(second))
    if data.is_matched:
        signs = [(a > b) - (a < b) for a, b in zip(*pair.samples)]
        return float((1 + sum(signs) / data.n) / 2)
    return 0.5 + ranks_of(pair).difference(0, 1) / pair.n
