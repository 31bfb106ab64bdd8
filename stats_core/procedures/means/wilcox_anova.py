"""Wilcox's test of equal means."""

from __future__ import annotations

import math
from fractions import Fraction

from ...advice import Advice, Note
from ...data.dataset import Dataset
from ...data.groups import GroupsLike, read
from ...data.moments import exact_moments, moments_of
from ...distributions.gamma_chi2 import ChiSquared
from ...errors import DataError
from ...results.base import Result, outcome
from ...results.declaration import MEANS, omnibus_test
from ...results.references import WILCOX_1988, cites
from .small_groups import small_group_notes, strains_wilcox

_ORDER_NOTE = "This test singles out each group's last value, so it depends on the order of rows."


@omnibus_test("independent", MEANS)
@cites(WILCOX_1988)
def wilcox_anova(groups: GroupsLike) -> Result:
    """Test that normal groups have equal means, whatever their variances.

    With θ = max vᵢ/nᵢ, each mean is pulled toward its group's last value until its variance is θ
    too: Wᵢ = mᵢ + (lastᵢ − mᵢ)·√((nᵢθ/vᵢ − 1)/νᵢ). Then H = Σ(Wᵢ − W̄)²/θ, on χ²(k − 1). It takes
    neither counts nor summaries.

    There are k groups and N values; group i has size nᵢ, mean mᵢ and variance vᵢ, and νᵢ = nᵢ − 1.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.

    Returns:
        A `Result` whose statistic is H.

    >>> round(wilcox_anova([[1, 2, 3], [4, 5, 6]]).statistic, 6)
    13.5
    """
    test = "Wilcox's ANOVA"
    data = read(groups)
    lasts = _last_values(data, test)
    moments_of(data).require_group_variances(test)
    # In fractions, because a rounding error under the root would cost eight digits.
    means, variances = zip(*exact_moments(data.exact()))
    theta = max(v / n for v, n in zip(variances, data.sizes))
    w = [
        mean + (last - mean) * Fraction(math.sqrt((n * theta / v - 1) / (n - 1)))
        for mean, last, v, n in zip(means, lasts, variances, data.sizes)
    ]
    center = sum(w) / len(w)
    statistic = math.fsum([float((wi - center) ** 2 / theta) for wi in w])
    notes = (_ORDER_NOTE, *small_group_notes(data.sizes, strains_wilcox))
    return Result(**outcome(test, data, statistic, ChiSquared(len(w) - 1), notes))


def _last_values(data: Dataset, test: str) -> list[Fraction]:
    """Return the value that came last in each group."""
    if data.summaries is not None or data.counts is not None:
        raise DataError(
            Note(
                f"{test} needs the values in their order, which counts and summaries do not keep. "
                "Give the values, or use ",
                Advice("welch_anova"),
                ".",
            )
        )
    data.require_finite()
    return [Fraction(sample[-1]) / data.denominator for sample in data.samples]
