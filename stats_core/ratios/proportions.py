"""The ratio of two independent proportions, by Koopman's score test."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

from ..data.contingency import ONE_OUTCOME
from ..data.dataset import Dataset
from ..distributions.normal_t import NORMAL, symmetric_log_p
from ..plain.base import Alternative
from ..plain.tails import critical_scores
from ..proportions.chi_squared import sparse_table_notes
from ..results.estimate import Interval
from ..results.pvalue import PValue, from_log
from ..special.arithmetic import ratio, sign
from ..special.roots import solve_on_line
from ..validation.options import as_printed
from .base import Ratio, RatioOutcome, reciprocal

_BITS = 120  # of a square root, so that 1 − p keeps its digits where p is near 1


class ProportionRatio(Ratio):
    """The data are zeros and ones."""

    name = "Ratio of proportions"

    def __init__(self, data: Dataset) -> None:
        super().__init__(data)
        self._first, self._second = (
            (tally.get(1, 0), n) for tally, n in zip(data.tallies(), data.sizes)
        )
        p1, p2 = Fraction(*self._first), Fraction(*self._second)
        self.centers = float(p1), float(p2)
        self.estimate = 1.0 if p1 == p2 else ratio(p1, p2)

    def test(self, mu: Any, alternative: Alternative) -> RatioOutcome:
        (x1, n1), (x2, n2) = self._first, self._second
        if not x1 + x2 or (mu == 1 and x1 + x2 == n1 + n2):
            return RatioOutcome(0.0, NORMAL, PValue(1.0, 0.0, (ONE_OUTCOME,)))
        z = _score(self._first, self._second, as_printed(mu))
        notes = sparse_table_notes([(x1, n1 - x1), (x2, n2 - x2)], exact_serves=False)
        return RatioOutcome(z, NORMAL, from_log(symmetric_log_p(NORMAL, z, alternative), notes))

    def interval(self, confidence: float, alternative: Alternative) -> Interval:
        low_score, high_score = critical_scores(confidence, alternative)
        low = _low_end(self._first, self._second, -low_score)
        return Interval(
            low, reciprocal(_low_end(self._second, self._first, high_score)), confidence
        )

    def least_pvalue(self, mu: Any, alternative: Alternative) -> float:
        n1, n2 = self.data.sizes
        extreme = ((n1, n1), (0, n2)) if alternative == "greater" else ((0, n1), (n2, n2))
        return NORMAL.sf(abs(_score(*extreme, as_printed(mu))))


def _score(first: tuple[int, int], second: tuple[int, int], rho: Fraction) -> float:
    """Return z(ρ), with the proportions that are likeliest under p₁ = ρp₂ in its variance."""
    (x1, n1), (x2, n2) = first, second
    linear = n1 * rho + x1 + n2 + x2 * rho
    discriminant = linear**2 - 4 * (n1 + n2) * rho * (x1 + x2)
    top, bottom = discriminant.as_integer_ratio()
    root = Fraction(math.isqrt(top * bottom * 4**_BITS), bottom * 2**_BITS)
    p2 = 2 * (x1 + x2) / (linear + root)  # the smaller root, in the form that does not cancel
    p1 = rho * p2
    variance = max(p1 * (1 - p1) / n1 + rho**2 * p2 * (1 - p2) / n2, Fraction(0))
    excess = Fraction(x1, n1) - rho * Fraction(x2, n2)
    return math.copysign(math.sqrt(ratio(excess**2, variance)), sign(excess))


def _low_end(first: tuple[int, int], second: tuple[int, int], z: float) -> float:
    """Return the ρ at which the score, which falls as ρ rises, is z."""
    (x1, n1), (x2, n2) = first, second
    if z == math.inf or not (x1 or (x2 and z < 0)):
        return 0.0
    if not x2 and z <= 0:
        return math.inf
    start = math.log((x1 + 0.5) / n1 / ((x2 + 0.5) / n2))
    step = math.sqrt(1 / (x1 + 0.5) + 1 / (x2 + 0.5))

    def miss(log_rho: float) -> float:
        return z - _score(first, second, Fraction(math.exp(min(log_rho, 700))))

    return math.exp(solve_on_line(miss, start, step))
