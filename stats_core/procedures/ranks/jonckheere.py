"""The Jonckheere-Terpstra test for a trend."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

from ...advice import Advice, Note
from ...data.dataset import Dataset
from ...data.groups import GroupsLike, read
from ...data.ranks import doubled_rises, tie_blocks
from ...data.validation.input_warnings import trend_order_notes
from ...data.validation.options import check_choice
from ...distributions.normal_t import Normal, symmetric_log_p
from ...plain.base import Alternative
from ...results.base import NO_VARIATION, Result, outcome
from ...results.declaration import RANKS, omnibus_test
from ...results.pvalue import PValue, from_log
from ...results.references import JONCKHEERE_1954, TERPSTRA_1952, cites
from ...results.rendering import Block
from ...special.arithmetic import ratio
from ..exact.budget import Progress
from ..exact.combinatorics import pairs_between
from ..exact.jonckheere import exact_jonckheere_pvalue, sampled_jonckheere_pvalue, variance_of_j
from ..exact.monte_carlo import Resampler
from .approximation import MOSTLY_TIED, TOO_EXTREME, is_beyond_every_permutation, is_mostly_tied

Trend = Literal["two-sided", "increasing", "decreasing"]

Method = Literal["normal", "exact", "permutation"]
_SIDES: dict[str, Alternative] = {"increasing": "greater", "decreasing": "less"}


@dataclass(frozen=True)
class JonckheereTerpstraResult(Result):
    """The result of `jonckheere_terpstra`. Its statistic J counts the pairs of values that rise.

    It also has the fields of every `Result`.

    Attributes:
        method: How p was computed.
        z: J standardized, which is positive if the values rise along `labels`.
        alternative: The alternative hypothesis.
    """

    method: str
    z: float
    alternative: Trend

    _short_name = "Jonckheere-Terpstra test"
    _symbol = "J"

    @property
    def _claim(self) -> str:
        if not self.z:
            return "rise or fall in their order"
        direction = "rise" if self.z > 0 else "fall"
        return f"{direction} from {self.labels[0]} to {self.labels[-1]}"

    def _reversed_statistic(self, n1: int, n2: int) -> float:
        return n1 * n2 - self.statistic

    def _body(self) -> list[Block]:
        trend = {"two-sided": "rise or fall", "increasing": "rise", "decreasing": "fall"}
        order = ", ".join(map(str, self.labels))
        return [
            self._figures("J", ("z", self.z), digits=15),
            f"Alternative: the values tend to {trend[self.alternative]} in the order {order}.",
            *([f"In these data, they tend to {self._claim}."] if self.z else []),
        ]


@omnibus_test("independent", RANKS)
@cites(TERPSTRA_1952, JONCKHEERE_1954)
def jonckheere_terpstra(
    groups: GroupsLike,
    *,
    alternative: Trend = "two-sided",
    method: Method = "normal",
    resamples: int = 9999,
    seed: int = 0,
    progress: Progress = None,
) -> JonckheereTerpstraResult:
    """Test that groups come from one distribution, against a trend in the order given.

    J counts the pairs of values that rise from an earlier group to a later one, a tie as ½. Its
    mean is (N² − Σnᵢ²)/4. The exact distribution is conditional on the ties.

    Group i has nᵢ of the N values.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.
        alternative: "two-sided", or "increasing" or "decreasing" along the order of the groups.
        method: The null distribution of J: "normal", "exact" or "permutation".
        resamples: How many random samples a Monte Carlo method draws.
        seed: The seed of those draws. The same seed gives the same result.
        progress: A function to call with the work done and the work in all, during a long
            computation.

    Returns:
        A `JonckheereTerpstraResult`.

    >>> doses = {"none": [1, 2, 3], "low": [2, 3, 5], "high": [5, 6, 7]}
    >>> result = jonckheere_terpstra(doses, alternative="increasing", method="exact")
    >>> result.statistic, round(result.pvalue, 4)
    (24.5, 0.0077)
    """
    check_choice("alternative", alternative, Trend)
    check_choice("method", method, Method)
    resampler = Resampler(resamples, seed, progress)
    data = read(groups)
    doubled = doubled_rises(data.tallies())
    blocks = tie_blocks(data)
    s = doubled - pairs_between(data.sizes)
    side = _SIDES.get(alternative, "two-sided")
    z = ratio(s / 2, math.sqrt(variance_of_j(data.sizes, blocks)))
    if len(blocks) == 1:
        p = PValue(1.0, 0.0, (NO_VARIATION,))
    elif method == "exact":
        p = exact_jonckheere_pvalue(data, s, side, progress)
    elif method == "permutation":
        p = sampled_jonckheere_pvalue(data, s, side, resampler)
    else:
        log_p = symmetric_log_p(Normal(), z, side)
        p = from_log(log_p, _approximation_notes(data, log_p))
    notes = trend_order_notes(data.labels, data.label_order) + p.notes
    test = f"Jonckheere-Terpstra test ({method})"
    return JonckheereTerpstraResult(
        **outcome(test, data, doubled / 2, None, notes, log_pvalue=p.log, pvalue=p.value),
        method=method,
        z=z,
        alternative=alternative,
    )


def _approximation_notes(data: Dataset, log_p: float) -> tuple[str, ...]:
    better = "exact" if data.n <= 20 else "permutation"
    advice = Note("Prefer ", Advice("jonckheere_terpstra", method=better), ".")
    if is_mostly_tied(data):
        return (Note(f"{MOSTLY_TIED} ", advice),)
    if min(data.sizes) < 5 and data.n - max(data.sizes) < 10:
        return (Note("The groups are so small that this p is rough. ", advice),)
    return (
        (Note(f"{TOO_EXTREME} ", advice),) if is_beyond_every_permutation(log_p, data.sizes) else ()
    )
