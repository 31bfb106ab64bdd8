"""The ratio of two proportions, by score tests: Koopman's, or for pairs Nam and Blackwelder's."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any, NamedTuple, Union

from ...data.contingency import ONE_OUTCOME
from ...data.dataset import Dataset
from ...data.samples import counted
from ...data.validation.options import as_printed
from ...distributions.normal_t import NORMAL, symmetric_log_p
from ...plain.base import Alternative
from ...plain.tails import critical_scores
from ...results.estimate import Interval
from ...results.pvalue import PValue, from_log
from ...special.arithmetic import ratio, sign
from ...special.roots import solve_on_line
from ..proportions.chi_squared import sparse_table_notes
from .base import Ratio, RatioOutcome, reciprocal

_BITS = 120  # of a square root, so that 1 − p keeps its digits where p is near 1
_FEWEST_DISCORDANT = 10


class _Independent(NamedTuple):
    """The successes and the size of each sample."""

    x1: int
    n1: int
    x2: int
    n2: int

    def swapped(self) -> _Independent:
        return _Independent(self.x2, self.n2, self.x1, self.n1)

    def variance(self, rho: Fraction) -> Fraction:
        """Return that of p̂₁ − ρp̂₂, at the proportions that are likeliest under p₁ = ρp₂."""
        x1, n1, x2, n2 = self
        linear = n1 * rho + x1 + n2 + x2 * rho
        root = _square_root(linear**2 - 4 * (n1 + n2) * rho * (x1 + x2))
        p2 = 2 * (x1 + x2) / (linear + root)  # the smaller root, in the form that does not cancel
        p1 = rho * p2
        return p1 * (1 - p1) / n1 + rho**2 * p2 * (1 - p2) / n2

    def notes(self) -> tuple[str, ...]:
        table = [(self.x1, self.n1 - self.x1), (self.x2, self.n2 - self.x2)]
        return sparse_table_notes(table, exact_serves=False)


class _Paired(NamedTuple):
    """The same for pairs, of which `both` succeed in both samples."""

    x1: int
    n1: int
    x2: int
    n2: int
    both: int

    def swapped(self) -> _Paired:
        return self._replace(x1=self.x2, x2=self.x1)

    def variance(self, rho: Fraction) -> Fraction:
        """q is the likeliest proportion that succeeds only in the second, under p₁ = ρp₂."""
        n, a, b, c = self.n1, self.both, self.x1 - self.both, self.x2 - self.both
        m = Fraction(a + b + c, n)
        square, linear = n * (1 + rho), (a + c) * rho**2 - (a + b + 2 * c)
        q = (_square_root(linear**2 - 4 * square * c * (1 - rho) * m) - linear) / (2 * square)
        return ((1 + rho) * q + (rho - 1) * m) / n

    def notes(self) -> tuple[str, ...]:
        discordant = self.x1 + self.x2 - 2 * self.both
        if discordant >= _FEWEST_DISCORDANT:
            return ()
        return (f"The outcomes differ in only {counted(discordant, 'pair')}, so p is rough.",)


Counts = Union[_Independent, _Paired]


class ProportionRatio(Ratio):
    """The data are zeros and ones."""

    name = "Ratio of proportions"

    def __init__(self, data: Dataset) -> None:
        super().__init__(data)
        (x1, x2), (n1, n2) = (
            (tally.get(data.denominator, 0) for tally in data.tallies()),
            data.sizes,
        )
        self._counts: Counts = _Independent(x1, n1, x2, n2)
        if data.is_matched:
            self._counts = _Paired(x1, n1, x2, n2, both=sum(map(all, zip(*data.samples))))
        p1, p2 = Fraction(x1, n1), Fraction(x2, n2)
        self.centers = float(p1), float(p2)
        self.estimate = 1.0 if p1 == p2 else ratio(p1, p2)

    def test(self, mu: Any, alternative: Alternative) -> RatioOutcome:
        x1, n1, x2, n2, *_ = counts = self._counts
        if not x1 + x2 or (mu == 1 and x1 + x2 == n1 + n2):
            return RatioOutcome(0.0, NORMAL, PValue(1.0, 0.0, (ONE_OUTCOME,)))
        z = _score(counts, as_printed(mu))
        p = from_log(symmetric_log_p(NORMAL, z, alternative), counts.notes())
        return RatioOutcome(z, NORMAL, p)

    def corrected_pvalue(self, mu: Any, alternative: Alternative) -> float:
        """Test pairs with a continuity correction, since a count of few changes is skewed."""
        rho = as_printed(mu)
        excess = abs(self._counts.x1 - rho * self._counts.x2)
        if 2 * excess <= 1:
            return 0.5
        z = _score(self._counts, rho) * float(1 - 1 / (2 * excess))
        return math.exp(symmetric_log_p(NORMAL, z, alternative))

    def interval(self, confidence: float, alternative: Alternative) -> Interval:
        low_score, high_score = critical_scores(confidence, alternative)
        low = _low_end(self._counts, -low_score)
        return Interval(low, reciprocal(_low_end(self._counts.swapped(), high_score)), confidence)

    def least_pvalue(self, mu: Any, alternative: Alternative) -> float:
        n1, n2 = self.data.sizes
        x1, x2 = (n1, 0) if alternative == "greater" else (0, n2)
        extreme = (
            _Paired(x1, n1, x2, n2, 0) if self.data.is_matched else _Independent(x1, n1, x2, n2)
        )
        return NORMAL.sf(abs(_score(extreme, as_printed(mu))))


def _square_root(square: Fraction) -> Fraction:
    top, bottom = square.as_integer_ratio()
    return Fraction(math.isqrt(top * bottom * 4**_BITS), bottom * 2**_BITS)


def _score(counts: Counts, rho: Fraction) -> float:
    excess = Fraction(counts.x1, counts.n1) - rho * Fraction(counts.x2, counts.n2)
    variance = max(counts.variance(rho), Fraction(0))
    return math.copysign(math.sqrt(ratio(excess**2, variance)), sign(excess))


def _low_end(counts: Counts, z: float) -> float:
    """Return the ρ at which the score, which falls as ρ rises, is z."""
    x1, n1, x2, n2, *_ = counts
    if z == math.inf or not (x1 or (x2 and z < 0)):
        return 0.0
    if not x2 and z <= 0:
        return math.inf
    start = math.log((x1 + 0.5) / n1 / ((x2 + 0.5) / n2))
    step = math.sqrt(1 / (x1 + 0.5) + 1 / (x2 + 0.5))

    def miss(log_rho: float) -> float:
        return z - _score(counts, Fraction(math.exp(min(log_rho, 700))))

    return math.exp(solve_on_line(miss, start, step))
