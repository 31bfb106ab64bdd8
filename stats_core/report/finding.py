"""The sentences with which a report opens."""

from __future__ import annotations

from collections.abc import Sequence

from ..results.formatting import p_text
from ..results.posthoc import Comparison, PosthocResult
from ..results.result import Result

_MOST_PAIRS_NAMED = 3
_DISAGREE = "The pairwise tests disagree, so take them with care."


def finding(omnibus: Result, posthoc: PosthocResult, alpha: float) -> str:
    """Say it in plain sentences. A large p is never called proof of no difference."""
    evidence = f"p = {p_text(omnibus.log_pvalue)}, {omnibus._name}"
    apart = [pair for pair in posthoc if pair.pvalue_adjusted <= alpha]
    if omnibus.pvalue <= alpha:
        opening = f"The {omnibus.k} groups differ at the {alpha:g} level ({evidence})."
        if not apart:
            which = "No single pair is far enough apart to say which."
            return f"{opening} {which if len(posthoc) > 1 else _DISAGREE}"
        return f"{opening} {_pairs(apart, posthoc)}"
    opening = (
        f"These data do not show that the {omnibus.k} groups differ at the {alpha:g} level "
        f"({evidence}). That does not prove them alike: a difference may be too small for this "
        "much data to reveal."
    )
    if not apart:
        return opening
    return f"{opening} {_DISAGREE} {_pairs(apart, posthoc)}"


def _pairs(apart: Sequence[Comparison], posthoc: PosthocResult) -> str:
    total, center = len(posthoc), posthoc.center
    strongest = sorted(apart, key=lambda pair: pair.log_pvalue_adjusted)[:_MOST_PAIRS_NAMED]
    # Among other groups, a higher mean rank need not mean that the values lie above.
    relation = "higher than" if center == "mean rank" and total > 1 else "above"
    named = "; ".join(_direction(pair, relation) for pair in strongest)
    if total == 1:
        return f"The data place {named} in {center}."
    count = f"All {total} pairs" if len(apart) == total else f"{len(apart)} of the {total} pairs"
    verb = "differs" if len(apart) == 1 else "differ"
    clearest = ", most clearly" if len(apart) > len(strongest) else ""
    return f"{count} {verb} in {center}{clearest}: {named}."


def _direction(pair: Comparison, relation: str) -> str:
    if not pair.difference:
        return f"{pair.first} apart from {pair.second}"
    high, low = (pair.first, pair.second) if pair.difference > 0 else (pair.second, pair.first)
    return f"{high} {relation} {low}"
