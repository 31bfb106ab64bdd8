"""The measures of effect that a report can give, each with its sentence."""

from __future__ import annotations

from typing import NamedTuple


class Effect(NamedTuple):
    """A measure of how much the groups matter. Its sentence may hold {percent} and {value}."""

    name: str
    sentence: str


def share_of_variation(name: str, symbol: str, of: str, within_subjects: bool = False) -> Effect:
    who, where = ("conditions", " within subjects") if within_subjects else ("groups", "")
    sentence = f"The {who} account for {{percent}} of the variation in the {of}{where}"
    return Effect(name, f"{sentence} ({symbol} = {{value}}).")


def on_a_scale(name: str, symbol: str, low: str, high: str) -> Effect:
    return Effect(name, f"On a scale from {low} to {high}, the effect is {symbol} = {{value}}.")


COHENS_G = on_a_scale(
    "cohens_g", "Cohen's g", "−0.5 (all changes favour the second)", "0.5 (the first)"
)

CRAMERS_V = on_a_scale("cramers_v", "Cramér's V", "0", "1")
PARTIAL_ETA_SQUARED = share_of_variation(
    "partial_eta_squared", "partial η²", "values", within_subjects=True
)
