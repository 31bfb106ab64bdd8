"""The permutation test of any statistic."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from dataclasses import dataclass

from ..data.matched import SamplesLike, read_any
from ..errors import UndefinedError
from ..exact.budget import Progress
from ..exact.monte_carlo import Permutations, Resampler, require_permutations
from ..results.base import Result, outcome
from ..results.rendering import Block
from ..validation.numbers import to_float
from ..validation.options import Alternative, check_choice
from .statistic import Statistic, as_given, checked_statistic, cost_of_one, tie_tolerance

_UNMOVED = "Every permutation gave the same statistic, so the test has nothing to detect: p is 1."
_NOT_REPRODUCED = (
    "No permutation, not even the data's own, gave the observed statistic, so it depends on chance "
    "or on the order within a group. Make it depend on neither; if positions pair the values, give "
    "a Matched."
)


@dataclass(frozen=True)
class PermutationResult(Result):
    """`method` is "exact" if every permutation was listed, and otherwise "permutation"."""

    method: str
    alternative: Alternative

    def _body(self) -> list[Block]:
        side = {"two-sided": "larger or smaller", "less": "smaller", "greater": "larger"}
        return [
            self._figures("statistic"),
            f"Alternative: the statistic of {', '.join(map(str, self.labels))} is "
            f"{side[self.alternative]} than if the labels made no difference.",
        ]


def permutation_test(
    data: SamplesLike,
    statistic: Statistic,
    *,
    alternative: Alternative = "two-sided",
    resamples: int = 9999,
    seed: int = 0,
    progress: Progress = None,
) -> PermutationResult:
    """Test that the labels make no difference, by a statistic of one list for each group.

    p is the proportion of permutations with a statistic as extreme: of all, if there are no more
    than `resamples`, and otherwise of that many random ones. A `Matched` is permuted within
    subjects. Two-sided, p is twice the smaller tail.

    >>> permutation_test([[1, 2, 2], [3, 4, 5]], lambda x, y: max(x) - max(y)).pvalue
    0.1

    Pitman (1937), Supplement to the Journal of the Royal Statistical Society 4.
    """
    check_choice("alternative", alternative, Alternative)
    evaluate, resampler = checked_statistic(statistic), Resampler(resamples, seed, progress)
    given = read_any(data)
    require_permutations(given, resampler, cost_of_one(given))
    given = as_given(given)
    observed, permutations = (
        evaluate(list(map(list, given.samples))),
        Permutations(given, resampler),
    )
    null = sorted(map(evaluate, permutations))
    rounding = tie_tolerance(evaluate, given, observed, null)
    below = bisect_right(null, observed + rounding)
    above = len(null) - bisect_left(null, observed - rounding)
    if permutations.listed and below + above == len(null):
        raise UndefinedError(_NOT_REPRODUCED)
    if alternative == "two-sided":
        p = permutations.pvalue(min(below, above), tails=2)
    else:
        p = permutations.pvalue(below if alternative == "less" else above)
    method = "exact" if permutations.listed else "permutation"
    test = f"Permutation test{' within subjects' if given.is_matched else ''} ({method})"
    notes = (_UNMOVED,) if len(null) > 1 and min(below, above) == len(null) else p.notes
    return PermutationResult(
        **outcome(test, given, to_float(observed), None, notes, log_pvalue=p.log, pvalue=p.value),
        method=method,
        alternative=alternative,
    )
