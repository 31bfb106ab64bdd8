"""The effect size of a report: which one goes with a test, and the sentence that gives it."""

from __future__ import annotations

import math

from ..data.dataset import Dataset
from ..data.moments import moments_of
from ..descriptive.ranks import ranks_of
from ..descriptive.within_subjects import SubjectTable, ranks_within
from ..results.base import Result
from ..results.declaration import MEANS, PROPORTIONS, Compared
from ..results.formatting import number_text, percent_text

_BETWEEN = "The groups account for {percent} of the variation in the "
_WITHIN = "The conditions account for {percent} of the variation in the "
_SENTENCES = {
    "eta_squared": _BETWEEN + "values (η² = {value}).",
    "epsilon_squared": _BETWEEN + "ranks (ε² = {value}).",
    "winsorized_eta_squared": _BETWEEN + "winsorized values (η² = {value}).",
    "partial_eta_squared": _WITHIN + "values within subjects (partial η² = {value}).",
    "kendalls_w": _WITHIN + "{ranks} within subjects (Kendall's W = {value}).",
    "cramers_v": "On a scale from 0 to 1, the effect is Cramér's V = {value}.",
    "cohens_g": (
        "On a scale from −0.5 (all changes favour the second) to 0.5 (the first), the effect is "
        "Cohen's g = {value}."
    ),
    "rank_biserial": (
        "On a scale from −1 (the second always higher) to 1 (the first), the effect is "
        "rank-biserial r = {value}."
    ),
}


def effect_of(test: Result, compares: Compared, data: Dataset) -> tuple[str, float]:
    """Return the test's own effect size, or else the usual one for what it compares."""
    if effect := test._effect(data):
        return effect
    if data.is_matched and compares == MEANS:
        return "partial_eta_squared", SubjectTable(data.exact().samples).partial_eta_squared()
    if data.is_matched:
        return "kendalls_w", ranks_within(data).partial_eta_squared()
    if compares == MEANS:
        return "eta_squared", moments_of(data).eta_squared()
    if compares == PROPORTIONS:  # with two outcomes, Cramér's V is the root of their η²
        return "cramers_v", math.sqrt(moments_of(data).eta_squared())
    return "epsilon_squared", ranks_of(data).epsilon_squared()


def effect_sentence(name: str, size: float, *, is_binary: bool) -> str:
    return _SENTENCES[name].format(
        percent=percent_text(size, 3),
        value=number_text(size, 4),
        ranks="outcomes" if is_binary else "ranks",
    )
