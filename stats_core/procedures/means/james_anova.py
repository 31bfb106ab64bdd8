"""James's tests of equal means, of the first and second order."""

from __future__ import annotations

import math
from typing import Literal

from ...data.groups import GroupsLike, read
from ...data.moments import moments_of
from ...data.validation.numbers import whole_number
from ...distributions.gamma_chi2 import ChiSquared
from ...errors import StatsError, quoted
from ...results.base import Result, outcome
from ...results.declaration import MEANS, omnibus_test
from ...results.references import JAMES_1951, cites
from ...special.roots import solve_by_secants
from .small_groups import JAMES_FIRST, JAMES_SECOND, small_group_notes
from .welch_anova import Weighted


@omnibus_test("independent", MEANS)
@cites(JAMES_1951)
def james_anova(groups: GroupsLike, *, order: Literal[1, 2] = 2) -> Result:
    """Test that normal groups have equal means, whatever their variances.

    Q is compared with a critical value crit(c), where c is that of χ²(k − 1). So p is the χ² tail
    at the c for which crit(c) = Q.

    There are k groups and N values; group i has size nᵢ, mean mᵢ and variance vᵢ. With weights
    wᵢ = nᵢ/vᵢ and the weighted mean c̄, tᵢ² = wᵢ(mᵢ − c̄)² and Q = Σtᵢ².

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.
        order: 1 or 2: the order of the series for the critical value.

    Returns:
        A `Result` whose statistic is Q.

    >>> round(james_anova([[1, 2, 3], [4, 6, 8], [2, 3, 7]]).pvalue, 4)
    0.1126
    """
    if whole_number(order) not in (1, 2):
        raise StatsError(f"order must be 1 or 2; got {quoted(order)}.")
    test = f"James's {'first' if order == 1 else 'second'}-order ANOVA"
    data = read(groups)
    weighted = Weighted(moments_of(data), test)
    series = _JamesSeries(weighted)
    critical = series.first_order if order == 1 else series.second_order
    q = c = weighted.q
    if q > 1e-200:
        c = solve_by_secants(lambda c: math.log(critical(c) / q), min(q, weighted.k - 1))
    log_p = ChiSquared(weighted.k - 1).logsf(c)
    too_small = JAMES_FIRST if order == 1 else JAMES_SECOND
    notes = small_group_notes(data.sizes, too_small)
    return Result(**outcome(test, data, q, None, notes, log_pvalue=log_p))


class _JamesSeries:
    """The critical value of Q as a series in 1/νᵢ, where Rst = Σhᵢᵗ/νᵢˢ."""

    def __init__(self, weighted: Weighted) -> None:
        self.k, self.lambda_ = weighted.k, weighted.lambda_
        self.r = [
            math.fsum([h**t / nu**s for h, nu in zip(weighted.h, weighted.nu)])
            for s, t in ((1, 0), (1, 1), (1, 2), (2, 0), (2, 1), (2, 2), (2, 3))
        ]

    def first_order(self, c: float) -> float:
        x2 = c / (self.k - 1)
        x4 = x2 * c / (self.k + 1)
        return c + (3 * x4 + x2) * self.lambda_ / 2

    def second_order(self, c: float) -> float:
        k = self.k
        r10, r11, r12, r20, r21, r22, r23 = self.r
        x2 = c / (k - 1)
        x4 = x2 * c / (k + 1)
        x6 = x4 * c / (k + 3)
        x8 = x6 * c / (k + 5)
        g = 3 * x4 + x2
        # fmt: off
        return (
            self.first_order(c)
            + g * (g / c) * (c - (k - 3)) * self.lambda_**2 / 16
            + g / 2 * (
                (8*r23 - 10*r22 + 4*r21 - 6*r12**2 + 8*r12*r11 - 4*r11**2)
                + (2*r23 - 4*r22 + 2*r21 - 2*r12**2 + 4*r12*r11 - 2*r11**2) * (x2 - 1)
                + (-r12**2 + 4*r12*r11 - 2*r12*r10 - 4*r11**2 + 4*r11*r10 - r10**2)
                * (3*x4 - 2*x2 - 1) / 4
            )
            + (r23 - 3*r22 + 3*r21 - r20) * (5*x6 + 2*x4 + x2)
            + 3 * (r12**2 - 4*r23 + 6*r22 - 4*r21 + r20) * (35*x8 + 15*x6 + 9*x4 + 5*x2) / 16
            + (-2*r22 + 4*r21 - r20 + 2*r12*r10 - 4*r11*r10 + r10**2)
            * (9*x8 - 3*x6 - 5*x4 - x2) / 16
            + (-r22 + r11**2) * (27*x8 + 3*x6 + x4 + x2) / 4
            + (r23 - r12*r11) * (45*x8 + 9*x6 + 7*x4 + 3*x2) / 4
        )
