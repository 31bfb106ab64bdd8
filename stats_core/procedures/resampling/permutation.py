"""The permutation test of any statistic."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from dataclasses import dataclass

from ...data.matched import SamplesLike, read_any
from ...data.validation.numbers import to_float
from ...data.validation.options import check_choice
from ...errors import UndefinedError
from ...plain.base import Alternative
from ...results.base import Result, outcome
from ...results.references import PITMAN_1937, cites
from ...results.rendering import Block
from ..exact.budget import Progress
from ..exact.monte_carlo import Permutations, Resampler, require_permutations
from .statistic import Statistic, as_given, checked_statistic, cost_of_one, tie_tolerance

_UNMOVED = "Every permutation gave the same statistic, so the test has nothing to detect: p is 1."
_NOT_REPRODUCED = (
    "No permutation, not even the data's own, gave the observed statistic, so it depends on chance "
    "or on the order within a group. Make it depend on neither; if positions pair the values, give "
    "a Matched."
)


@dataclass(frozen=True)
class PermutationResult(Result):
    """The result of `permutation_test`, whose statistic is that of the data.

    It also has the fields of every `Result`.

    Attributes:
        method: "exact" if every permutation was listed, and otherwise "permutation".
        alternative: The alternative hypothesis.
    """

    method: str
    alternative: Alternative

    def _body(self) -> list[Block]:
        side = {"two-sided": "larger or smaller", "less": "smaller", "greater": "larger"}
        return [
            self._figures("statistic"),
            (
                f"Alternative: the statistic of {', '.join(map(str, self.labels))} is "
                f"{side[self.alternative]} than if the labels made no difference."
            ),
        ]


@cites(PITMAN_1937)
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

    Args:
        data: Independent groups in any form, or a `Matched`.
        statistic: A function of one list for each group, which returns a number.
        alternative: "two-sided", or "greater" or "less" to test that the statistic is larger or
            smaller than chance would make it.
        resamples: How many random samples a Monte Carlo method draws.
        seed: The seed of those draws. The same seed gives the same result.
        progress: A function to call with the work done and the work in all, during a long
            computation.

    Returns:
        A `PermutationResult`.

    >>> permutation_test([[1, 2, 2], [3, 4, 5]], lambda x, y: max(x) - max(y)).pvalue
    0.1
    """
    check_choice("alternative", alternative, Alternative)
    evaluate = checked_statistic(statistic)
    resampler = Resampler(resamples, seed, progress)
    given = read_any(data)
    require_permutations(given, resampler, cost_of_one(given))
    given = as_given(given)
    observed = evaluate(list(map(list, given.samples)))
    permutations = Permutations(given, resampler)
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
