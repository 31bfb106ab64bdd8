"""Scott and Smith's test of equal means."""

from __future__ import annotations

import math

from ..data.groups import GroupsLike, read
from ..data.moments import moments_of
from ..distributions.gamma_chi2 import ChiSquared
from ..results.declaration import MEANS, omnibus_test
from ..results.result import Result, outcome

_SCOTT_SMITH_NOTE = (
    "Under unequal variances this test rejects too often: in simulations, 11% to 15% of true null "
    "hypotheses at the 5% level, even with large groups. Prefer welch_anova."
)


@omnibus_test("independent", MEANS)
def scott_smith_anova(groups: GroupsLike) -> Result:
    """Test that normal groups have equal means. Prefer `welch_anova`.

    Σnᵢ(mᵢ − m)²(nᵢ − 3)/(νᵢvᵢ), on χ²(k). Under unequal variances it rejects far too often, at
    any sample size, and a note says so.

    >>> round(scott_smith_anova([[1, 2, 3, 4], [3, 4, 5, 6]]).statistic, 6)
    1.6

    Scott and Smith (1971), Applied Statistics 20.
    """
    test, data = "Scott-Smith ANOVA", read(groups)
    moments = moments_of(data)
    moments.require_own_variances(test, least=4)
    terms = zip(moments.sizes, moments.deviations(moments.sizes), moments.variances)
    statistic = math.fsum([n * d * d * (n - 3) / ((n - 1) * v) for n, d, v in terms])
    return Result(**outcome(test, data, statistic, ChiSquared(moments.k), (_SCOTT_SMITH_NOTE,)))
