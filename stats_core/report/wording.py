"""The sentences that give a report's answer."""

from __future__ import annotations

from collections.abc import Sequence

from ..posthoc.result import Comparison, PosthocResult
from ..results.base import Result
from ..results.formatting import column_format, direction_text, p_text, percent_text

SAME_LETTER = "Groups that share a letter do not differ significantly"
_MOST_PAIRS_NAMED = 3
_DISAGREE = "The pairwise tests disagree, so take them with care."


def verdict(test: Result, alpha: float, noun: str = "groups") -> str:
    """A large p is never called proof of no difference."""
    evidence = f"at the {alpha:g} level (p = {p_text(test.log_pvalue)}, {test._name})."
    if test.pvalue <= alpha:
        return f"The {test.k} {noun} {test._claim} significantly {evidence}"
    return (
        f"The {test.k} {noun} do not {test._claim} significantly {evidence} That does not prove "
        "them alike: a difference may be too small for this much data to reveal."
    )


def finding(omnibus: Result, posthoc: PosthocResult, alpha: float, noun: str) -> str:
    apart = [pair for pair in posthoc if pair.pvalue_adjusted <= alpha]
    sentences = [verdict(omnibus, alpha, noun)]
    differ = omnibus.pvalue <= alpha
    if differ != bool(apart):
        unplaced = differ and len(posthoc) > 1
        sentences += ["No single pair is far enough apart to say which." if unplaced else _DISAGREE]
    if not omnibus._tells_direction:
        sentences += ["The test looks for any difference, be it in location, variance or shape."]
    else:
        sentences += [_pairs(apart, posthoc) if apart else _largest(posthoc)]
    return " ".join(sentences)


def _pairs(apart: Sequence[Comparison], posthoc: PosthocResult) -> str:
    total = len(posthoc)
    measure = _measure(posthoc)
    strongest = sorted(apart, key=lambda pair: pair.log_pvalue_adjusted)[:_MOST_PAIRS_NAMED]
    # Among other groups, a higher mean rank need not mean that the values lie above.
    relation = "higher than" if posthoc.center == "mean rank" and total > 1 else "above"
    if total == 1:
        return f"The data place {_placed(apart[0], posthoc, relation, f' in {measure}')}."
    pairs = "pairs" if posthoc.control is None else f"pairs with {posthoc.control}"
    count = (
        f"All {total} {pairs}" if len(apart) == total else f"{len(apart)} of the {total} {pairs}"
    )
    verb = "differs" if len(apart) == 1 else "differ"
    clearest = ", most clearly" if len(apart) > len(strongest) else ""
    named = "; ".join(_placed(pair, posthoc, relation) for pair in strongest)
    return f"{count} {verb} in {measure}{clearest}: {named}."


def _largest(posthoc: PosthocResult) -> str:
    pair = max(posthoc, key=lambda candidate: abs(candidate.difference))
    which = "estimate" if len(posthoc) == 1 else "largest estimate"
    direction = direction_text(pair.first, pair.second)
    return f"In {_measure(posthoc)}, the {which} is {direction} = {_size(pair, posthoc)}."


def _measure(posthoc: PosthocResult) -> str:
    name = posthoc.comparisons[0]._difference
    return f"the {name} of their differences" if name else posthoc.center


def _placed(pair: Comparison, posthoc: PosthocResult, relation: str, measure: str = "") -> str:
    if not pair.difference:
        return f"{pair.first} apart from {pair.second}, though level{measure}"
    pair = pair if pair.difference > 0 else pair._reversed()
    return f"{pair.first} {relation} {pair.second}{measure} by {_size(pair, posthoc)}"


def _size(pair: Comparison, posthoc: PosthocResult) -> str:
    (scale, unit), interval = posthoc._unit, pair.interval
    size = scale * pair.difference
    if interval is None:
        return column_format([size], 10 * abs(size))(size) + unit
    low, high = scale * interval.low, scale * interval.high
    write = column_format([size, low, high], 10 * (high - low))
    level = percent_text(interval.confidence)
    return f"{write(size)}{unit} ({level} interval {write(low)} to {write(high)})"
