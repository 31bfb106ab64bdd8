"""The effect size of a report: which one goes with a test, and the sentence that gives it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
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
from ..results.formatting import number_text, percent_text, with_minus
from ..results.paper import two_decimals

_BETWEEN = "The groups account for {percent} of the variation in "
_WITHIN = "The conditions account for {percent} of the variation in "
_SENTENCES = {
    "eta_squared": _BETWEEN + "{outcome} (η² = {value}).",
    "epsilon_squared": _BETWEEN + "the ranks (ε² = {value}).",
    "winsorized_eta_squared": _BETWEEN + "the winsorized values (η² = {value}).",
    "partial_eta_squared": _WITHIN + "{outcome} within subjects (partial η² = {value}).",
    "kendalls_w": _WITHIN + "the {ranks} within subjects (Kendall's W = {value}).",
    "cramers_v": "On a scale from 0 to 1, the strength of the association is Cramér's V = {value}.",
    "cohens_g": (
        "Of the subjects with a difference, {majority} favour {first} (Cohen's g = {value})."
    ),
    "rank_biserial": (
        "On a scale from −1 ({first} always lower) to 1 (always higher), the rank-biserial "
        "correlation is {value}."
    ),
}
SIGNED_EFFECTS = ("cohens_g", "rank_biserial")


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


def effect_sentence(
    name: str, size: float, first: Any, outcome: str | None, *, is_binary: bool
) -> str:
    """A signed effect is that of the condition `first` against the other."""
    return _SENTENCES[name].format(
        percent=percent_text(size, 2),
        majority=percent_text(size + 0.5, 2),
        value=with_minus(number_text(size, 2) if abs(size) < 0.99 else number_text(size, 4)),
        first=first,
        outcome=outcome or "the values",
        ranks="outcomes" if is_binary else "ranks",
    )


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


def negated(d: Estimate) -> Estimate:
    interval = d.interval and d.interval._negated()
    return replace(d, estimate=0.0 - d.estimate, interval=interval, labels=d.labels[::-1])


def cohens_d_sentence(d: Estimate, unit: str) -> str:
    ends = ""
    if d.interval:
        level = percent_text(d.interval.confidence, 3)
        ends = f" ({level} confidence interval {' to '.join(map(two_decimals, d.interval))})"
    return f"In {unit}, the difference is Cohen's d = {two_decimals(d.estimate)}{ends}."


def discordant_proportions(data: Dataset, control: Any) -> tuple[float, ...]:
    """The data are matched, with two outcomes."""
    pairs = pairs_of(data, control)
    return tuple(sum(map(ne, data.samples[i], data.samples[j])) / data.n for i, j in pairs)


def discordance_sentence(proportions: Sequence[float]) -> str:
    low, high = (number_text(end(proportions), 3) for end in (min, max))
    size = f"is {low}" if low == high else f"runs from {low} to {high} over the pairs"
    return (
        f"The discordant proportion, of subjects whose two outcomes differ, {size}. To plan a "
        "study, give it to power_mcnemar."
    )


def superiority(data: Dataset, first: Any, second: Any) -> float:
    """Return the chance that a value of one group exceeds one of the other, a tie as ½."""
    pair = data.only(data.labels.index(first), data.labels.index(second))
    if data.is_matched:
        signs = [(a > b) - (a < b) for a, b in zip(*pair.samples)]
        return float((1 + sum(signs) / data.n) / 2)
    return 0.5 + ranks_of(pair).difference(0, 1) / pair.n
