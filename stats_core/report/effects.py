"""The effect size of a report: which one goes with a test, and the sentence that gives it."""

from __future__ import annotations

import math
from typing import Any

from ..data.dataset import Dataset
from ..data.moments import moments_of
from ..data.ranks import ranks_of
from ..data.within_subjects import SubjectTable, ranks_within
from ..results.base import Result
from ..results.declaration import MEANS, PROPORTIONS, Compared
from ..results.formatting import number_text, percent_text, with_minus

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


def superiority(data: Dataset, first: Any, second: Any) -> float:
    """Return the chance that a value of one group exceeds one of the other, a tie as ½."""
    pair = data.only(data.labels.index(first), data.labels.index(second))
    if data.is_matched:
        signs = [(a > b) - (a < b) for a, b in zip(*pair.samples)]
        return float((1 + sum(signs) / data.n) / 2)
    return 0.5 + ranks_of(pair).difference(0, 1) / pair.n
