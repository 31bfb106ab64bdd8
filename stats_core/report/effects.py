"""The sentences that give the effect size of a report."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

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


def negated(d: Estimate) -> Estimate:
    interval = d.interval and d.interval._negated()
    return replace(d, estimate=0.0 - d.estimate, interval=interval, labels=d.labels[::-1])


def cohens_d_sentence(d: Estimate, unit: str) -> str:
    ends = ""
    if d.interval:
        level = percent_text(d.interval.confidence, 3)
        ends = f" ({level} confidence interval {' to '.join(map(two_decimals, d.interval))})"
    return f"In {unit}, the difference is Cohen's d = {two_decimals(d.estimate)}{ends}."


def discordance_sentence(proportions: Sequence[float]) -> str:
    low, high = (number_text(end(proportions), 3) for end in (min, max))
    size = f"is {low}" if low == high else f"runs from {low} to {high} over the pairs"
    return (
        f"The discordant proportion, of subjects whose two outcomes differ, {size}. To plan a "
        "study, give it to power_mcnemar."
    )
