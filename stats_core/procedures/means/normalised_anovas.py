"""Tests of equal means that sum each group's squared score: Alexander-Govern and its kin."""

from __future__ import annotations

import math

from ...advice import Advice, Note
from ...data.groups import GroupsLike, read
from ...data.moments import moments_of
from ...distributions.gamma_chi2 import ChiSquared
from ...results.base import Result, outcome
from ...results.declaration import MEANS, omnibus_test
from ...results.references import ALEXANDER_GOVERN_1994, OZDEMIR_KURT_2006, SCOTT_SMITH_1971, cites
from ...special.incomplete import log_outside
from ...special.roots import solve_by_secants
from .small_groups import NORMALISED, small_group_notes
from .welch_anova import Weighted

_SCOTT_SMITH_NOTE = (
    "Under unequal variances this test rejects too often (an inflated Type I error rate): in "
    "simulations, 11% to 15% of true null hypotheses at the 5% level, even with large groups."
)


@omnibus_test("independent", MEANS)
@cites(ALEXANDER_GOVERN_1994)
def alexander_govern_anova(groups: GroupsLike) -> Result:
    """Test that normal groups have equal means, whatever their variances.

    Each group's t about the weighted mean becomes a normal z, and Σz² is referred to χ²(k − 1).

    There are k groups.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.

    Returns:
        A `Result` whose statistic is Σz².

    >>> round(alexander_govern_anova([[1, 2, 3], [4, 6, 8], [2, 3, 7]]).pvalue, 4)
    0.1263
    """
    test = "Alexander-Govern ANOVA"
    data = read(groups)
    weighted = Weighted(moments_of(data), test)
    statistic = math.fsum([_hill(t2, nu) ** 2 for t2, nu in zip(weighted.t_squared, weighted.nu)])
    notes = small_group_notes(data.sizes, NORMALISED)
    return Result(**outcome(test, data, statistic, ChiSquared(weighted.k - 1), notes))


def _hill(t_squared: float, nu: int) -> float:
    """Hill's (1970) transform from t to z."""
    a = nu - 0.5
    b = 48 * a * a
    c = math.sqrt(a * math.log1p(t_squared / nu))
    last = (4 * c**7 + 33 * c**5 + 240 * c**3 + 855 * c) / (10 * b * b + 8 * b * c**4 + 1000 * b)
    return c + (c**3 + 3 * c) / b - last


@omnibus_test("independent", MEANS)
@cites(OZDEMIR_KURT_2006)
def ozdemir_kurt_anova(groups: GroupsLike) -> Result:
    """Test that normal groups have equal means, whatever their variances.

    B² = Σcᵢ²νᵢ·ln(1 + tᵢ²/νᵢ), on χ²(k − 1). The cᵢ depend on the level of the test through its
    normal quantile z, so p is the level at which the test just rejects.

    There are k groups; group i has νᵢ degrees of freedom, and tᵢ is its t about the weighted mean.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.

    Returns:
        A `Result` whose statistic is B².

    >>> round(ozdemir_kurt_anova([[1, 2, 3], [4, 6, 8], [2, 3, 7]]).pvalue, 4)
    0.125
    """
    test = "Özdemir-Kurt ANOVA"
    data = read(groups)
    weighted = Weighted(moments_of(data), test)
    distribution = ChiSquared(weighted.k - 1)
    terms = [(nu, nu * math.log1p(t2 / nu)) for t2, nu in zip(weighted.t_squared, weighted.nu)]

    def b_squared(z: float) -> float:
        return math.fsum([_bailey(z, nu) ** 2 * term for nu, term in terms])

    def miss(z: float) -> float:
        """Compare ln(−ln p) on both sides, which is nearly linear in ln z at every level."""
        return math.log(log_outside(z) / distribution.logsf(b_squared(z)))

    log_p = distribution.logsf(b_squared(0))
    # Where p is this close to 1, z² is lost in rounding.
    z = 0 if log_p > -1e-8 else solve_by_secants(miss, min(-log_p, math.sqrt(-2 * log_p)), 1.5)
    notes = small_group_notes(data.sizes, NORMALISED)
    return Result(**outcome(test, data, b_squared(z), distribution, notes))


def _bailey(z: float, nu: int) -> float:
    """Bailey's (1980) factor, which makes the transform from t to z accurate near that z."""
    return (4 * nu * nu + 5 * (2 * z * z + 3) / 24) / (4 * nu * nu + nu + (4 * z * z + 9) / 12)


@omnibus_test("independent", MEANS)
@cites(SCOTT_SMITH_1971)
def scott_smith_anova(groups: GroupsLike) -> Result:
    """Test that normal groups have equal means. Prefer `welch_anova`.

    Σnᵢ(mᵢ − m)²(nᵢ − 3)/(νᵢvᵢ), on χ²(k). Under unequal variances it has a far too high Type I
    error rate, at any sample size, and a note says so.

    There are k groups and N values; group i has size nᵢ, mean mᵢ and variance vᵢ, and νᵢ = nᵢ − 1.
    m is the mean of all values.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.

    Returns:
        A `Result` whose statistic is that sum.

    >>> round(scott_smith_anova([[1, 2, 3, 4], [3, 4, 5, 6]]).statistic, 6)
    1.6
    """
    test = "Scott-Smith ANOVA"
    data = read(groups)
    moments = moments_of(data)
    moments.require_group_variances(test, least=4)
    terms = zip(moments.sizes, moments.deviations(moments.sizes), moments.variances)
    statistic = math.fsum([n * d * d * (n - 3) / ((n - 1) * v) for n, d, v in terms])
    return Result(
        **outcome(
            test,
            data,
            statistic,
            ChiSquared(moments.k),
            (Note(f"{_SCOTT_SMITH_NOTE} Prefer ", Advice("welch_anova"), "."),),
        )
    )
