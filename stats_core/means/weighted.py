"""Tests of equal means that weight each group by nᵢ/vᵢ. None assumes equal variances."""

from __future__ import annotations

import math
from collections.abc import Callable

from ..data.dataset import Dataset
from ..data.groups import GroupsLike, read
from ..data.moments import moments_of
from ..distributions.skewed import ChiSquared, F
from ..errors import StatsError, quoted
from ..results.result import Result, build
from ..special.normal import log_outside
from ..special.roots import solve_by_secants
from ..validation.numbers import whole_number
from ..validation.options import check_choice

_TOO_SMALL_FOR_COCHRAN = (
    "With groups of under 50 this test rejects too often: in simulations, 10% of true null "
    "hypotheses at the 5% level with groups of ten. Prefer welch_anova."
)


class _Weighted:
    """With wᵢ = nᵢ/(φᵢvᵢ): the shares h, each tᵢ² = wᵢ(mᵢ − c̄)², their sum Q, and λ."""

    def __init__(
        self,
        data: Dataset,
        test: str,
        inflation: Callable[[int], float] = lambda n: 1,
        least: int = 2,
    ) -> None:
        moments = moments_of(data)
        moments.require_own_variances(test, least)
        weights = [n / (inflation(n) * v) for n, v in zip(moments.sizes, moments.variances)]
        total = math.fsum(weights)
        self.k = moments.k
        self.nu = [n - 1 for n in moments.sizes]
        self.h = [w / total for w in weights]
        self.t_squared = [w * d * d for w, d in zip(weights, moments.deviations(weights))]
        self.q = math.fsum(self.t_squared)
        self.lambda_ = math.fsum([(1 - h) ** 2 / nu for h, nu in zip(self.h, self.nu)])


def cochran_anova(groups: GroupsLike) -> Result:
    """Test that large normal groups have equal means.

    Q = Σwᵢ(mᵢ − c̄)², on χ²(k − 1). It takes the variances as known, so with small groups it
    rejects far too often, and a note says so; `welch_anova` is its correction.

    >>> round(cochran_anova([[1, 2, 3], [4, 6, 8]]).statistic, 6)
    9.6

    Cochran (1937), Supplement to the Journal of the Royal Statistical Society 4.
    """
    test, data = "Cochran's test of means", read(groups)
    weighted = _Weighted(data, test)
    notes = (_TOO_SMALL_FOR_COCHRAN,) if min(data.sizes) < 50 else ()
    return build(Result, test, data, weighted.q, ChiSquared(weighted.k - 1), notes)


def welch_anova(groups: GroupsLike) -> Result:
    """Test that normal groups have equal means, whatever their variances.

    Q / (k − 1 + 2(k − 2)λ/(k + 1)), on F(k − 1, (k² − 1)/(3λ)).

    >>> round(welch_anova([[1, 2, 3], [4, 6, 8], [2, 3, 7]]).pvalue, 4)
    0.1182

    Welch (1951), Biometrika 38.
    """
    test, data = "Welch's ANOVA", read(groups)
    return _welch(test, data, _Weighted(data, test))


def hartung_argac_makambi_anova(groups: GroupsLike, *, weights: str = "hartung") -> Result:
    """Test that normal groups have equal means, with Welch's test damped for small groups.

    Welch's formulas with wᵢ = nᵢ/(φᵢvᵢ). "hartung" takes φ = (n + 2)/(n + 1), and "unbiased"
    takes φ = (n − 1)/(n − 3), which needs four values in each group.

    >>> round(hartung_argac_makambi_anova([[1, 2, 3], [4, 6, 8]]).statistic, 6)
    7.68

    Hartung, Argaç and Makambi (2002), Statistical Papers 43.
    """
    check_choice("weights", weights, ("hartung", "unbiased"))
    test, data = f"Hartung-Argaç-Makambi ANOVA ({weights} weights)", read(groups)
    if weights == "hartung":
        return _welch(test, data, _Weighted(data, test, lambda n: (n + 2) / (n + 1)))
    return _welch(test, data, _Weighted(data, test, lambda n: (n - 1) / (n - 3), least=4))


def _welch(test: str, data: Dataset, weighted: _Weighted) -> Result:
    k, lambda_ = weighted.k, weighted.lambda_
    statistic = weighted.q / (k - 1 + 2 * (k - 2) * lambda_ / (k + 1))
    return build(Result, test, data, statistic, F(k - 1, (k * k - 1) / (3 * lambda_)))


def alexander_govern_anova(groups: GroupsLike) -> Result:
    """Test that normal groups have equal means, whatever their variances.

    Each group's t about the weighted mean becomes a normal z, and Σz² is referred to χ²(k − 1).

    >>> round(alexander_govern_anova([[1, 2, 3], [4, 6, 8], [2, 3, 7]]).pvalue, 4)
    0.1263

    Alexander and Govern (1994), Journal of Educational Statistics 19.
    """
    test, data = "Alexander-Govern ANOVA", read(groups)
    weighted = _Weighted(data, test)
    statistic = math.fsum([_hill(t2, nu) ** 2 for t2, nu in zip(weighted.t_squared, weighted.nu)])
    return build(Result, test, data, statistic, ChiSquared(weighted.k - 1))


def _hill(t_squared: float, nu: int) -> float:
    """Hill's (1970) transform from t to z."""
    a = nu - 0.5
    b = 48 * a * a
    c = math.sqrt(a * math.log1p(t_squared / nu))
    last = (4 * c**7 + 33 * c**5 + 240 * c**3 + 855 * c) / (10 * b * b + 8 * b * c**4 + 1000 * b)
    return c + (c**3 + 3 * c) / b - last


def ozdemir_kurt_anova(groups: GroupsLike) -> Result:
    """Test that normal groups have equal means, whatever their variances.

    B² = Σcᵢ²νᵢ·ln(1 + tᵢ²/νᵢ), on χ²(k − 1). The cᵢ depend on the level of the test through its
    normal quantile z, so p is the level at which the test just rejects.

    >>> round(ozdemir_kurt_anova([[1, 2, 3], [4, 6, 8], [2, 3, 7]]).pvalue, 4)
    0.125

    Özdemir and Kurt (2006), Selçuk Journal of Applied Mathematics 7.
    """
    test, data = "Özdemir-Kurt ANOVA", read(groups)
    weighted = _Weighted(data, test)
    law = ChiSquared(weighted.k - 1)
    terms = [(nu, nu * math.log1p(t2 / nu)) for t2, nu in zip(weighted.t_squared, weighted.nu)]

    def b_squared(z: float) -> float:
        return math.fsum([_bailey(z, nu) ** 2 * term for nu, term in terms])

    def miss(z: float) -> float:
        """Compare ln(−ln p) on both sides, which is nearly linear in ln z at every level."""
        return math.log(log_outside(z) / law.logsf(b_squared(z)))

    log_p = law.logsf(b_squared(0))
    # Where p is this close to 1, z² is lost in rounding.
    z = 0 if log_p > -1e-8 else solve_by_secants(miss, min(-log_p, math.sqrt(-2 * log_p)), 1.5)
    return build(Result, test, data, b_squared(z), law)


def _bailey(z: float, nu: int) -> float:
    """Bailey's (1980) factor, which makes the transform from t to z accurate near that z."""
    return (4 * nu * nu + 5 * (2 * z * z + 3) / 24) / (4 * nu * nu + nu + (4 * z * z + 9) / 12)


def james_anova(groups: GroupsLike, *, order: int = 2) -> Result:
    """Test that normal groups have equal means, whatever their variances.

    Q is compared with a critical value crit(c), where c is that of χ²(k − 1). So p is the χ²
    tail at the c for which crit(c) = Q. `order` is that of the series for crit.

    >>> round(james_anova([[1, 2, 3], [4, 6, 8], [2, 3, 7]]).pvalue, 4)
    0.1126

    James (1951), Biometrika 38.
    """
    if whole_number(order) not in (1, 2):
        raise StatsError(f"order must be 1 or 2; got {quoted(order)}.")
    test, data = f"James's {'first' if order == 1 else 'second'}-order ANOVA", read(groups)
    weighted = _Weighted(data, test)
    series = _JamesSeries(weighted)
    critical = series.first_order if order == 1 else series.second_order
    q = c = weighted.q
    if q > 1e-200:
        c = solve_by_secants(lambda c: math.log(critical(c) / q), min(q, weighted.k - 1))
    return build(Result, test, data, q, None, log_pvalue=ChiSquared(weighted.k - 1).logsf(c))


class _JamesSeries:
    """The critical value of Q as a series in 1/νᵢ, where Rst = Σhᵢᵗ/νᵢˢ."""

    def __init__(self, weighted: _Weighted) -> None:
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
        # fmt: on
