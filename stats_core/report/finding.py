"""The sentences with which a report opens."""

from __future__ import annotations

from collections.abc import Sequence

from ..results.formatting import p_text
from ..results.posthoc import Comparison, PosthocResult
from ..results.result import Result

_MOST_PAIRS_NAMED = 3


def finding(omnibus: Result, posthoc: PosthocResult, alpha: float) -> str:
    """Say it in plain sentences. A large p is never called proof of no difference."""
    evidence = f"p = {p_text(omnibus.log_pvalue)}, {omnibus._name}"
    apart = [pair for pair in posthoc if pair.pvalue_adjusted <= alpha]
    if omnibus.pvalue <= alpha:
        opening = f"The {omnibus.k} groups differ at the {alpha:g} level ({evidence})."
        if not apart:
            return f"{opening} No single pair is far enough apart to say which."
        return f"{opening} {_pairs(apart, len(posthoc))}"
    opening = (
        f"These data do not show that the {omnibus.k} groups differ at the {alpha:g} level "
        f"({evidence}). That does not prove them alike: a difference may be too small for this "
        "much data to reveal."
    )
    if not apart:
        return opening
    caution = "The pairwise tests disagree, so take them with care."
    return f"{opening} {caution} {_pairs(apart, len(posthoc))}"


def _pairs(apart: Sequence[Comparison], total: int) -> str:
    strongest = sorted(apart, key=lambda pair: pair.log_pvalue_adjusted)[:_MOST_PAIRS_NAMED]
    named = "; ".join(map(_direction, strongest))
    if total == 1:
        return f"The data place {named}."
    count = f"All {total} pairs" if len(apart) == total else f"{len(apart)} of the {total} pairs"
    verb = "differs" if len(apart) == 1 else "differ"
    return f"{count} {verb}{', most clearly' if len(apart) > len(strongest) else ''}: {named}."


def _direction(pair: Comparison) -> str:
    if not pair.difference:
        return f"{pair.first} apart from {pair.second}"
    high, low = (pair.first, pair.second) if pair.difference > 0 else (pair.second, pair.first)
    return f"{high} above {low}"
