"""Three tests of equal means that share the statistic F*, and differ in degrees of freedom."""

from __future__ import annotations

import math
from itertools import accumulate
from operator import mul

from ...advice import Advice, Note
from ...data.groups import GroupsLike, read
from ...data.moments import moments_of
from ...distributions.f_beta import F
from ...results.base import Result, constant_notes, outcome
from ...results.declaration import MEANS, omnibus_test
from ...results.references import BOX_1954, BROWN_FORSYTHE_1974B, MEHROTRA_1997, cites
from ...special.arithmetic import ratio
from .small_groups import (
    Rule,
    small_group_notes,
    strains_box,
    strains_brown_forsythe,
    strains_mehrotra,
)

_UNEQUAL = "With variances this unequal the test rejects too often (an inflated Type I error rate)."


@omnibus_test("independent", MEANS)
@cites(BROWN_FORSYTHE_1974B)
def brown_forsythe_anova(groups: GroupsLike) -> Result:
    """Test that normal groups have equal means, whatever their variances.

    F* = SSB / Σ(1 − nᵢ/N)vᵢ, on F(k − 1, B), with Satterthwaite's B. Unequal variances make it
    somewhat liberal, which `mehrotra_anova` corrects. Brown and Forsythe's test of equal
    *variances* is `levene` with the median.

    There are k groups and N values; group i has size nᵢ, mean mᵢ and variance vᵢ.
    SSB = Σnᵢ(mᵢ − m)² about the mean m of all values.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.

    Returns:
        A `Result` whose statistic is F*.

    >>> round(brown_forsythe_anova([[4, 4, 4], [1, 2, 3], [2, 4, 9]]).pvalue, 4)
    0.3826
    """
    star = _FStar("Brown-Forsythe ANOVA", groups)
    is_unequal = star.df_a < 0.6 * (star.k - 1)
    notes = (Note(f"{_UNEQUAL} Prefer ", Advice("mehrotra_anova"), "."),) if is_unequal else ()
    return star.result(star.k - 1, star.df_b, strains_brown_forsythe, notes)


@omnibus_test("independent", MEANS)
@cites(MEHROTRA_1997)
def mehrotra_anova(groups: GroupsLike) -> Result:
    """Test that normal groups have equal means, whatever their variances.

    F* = SSB / Σ(1 − nᵢ/N)vᵢ, as in `brown_forsythe_anova`, on F(A, B). Both degrees of freedom, A
    and B, are estimated by Satterthwaite's method.

    There are k groups and N values; group i has size nᵢ, mean mᵢ and variance vᵢ.
    SSB = Σnᵢ(mᵢ − m)² about the mean m of all values.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.

    Returns:
        A `Result` whose statistic is F*.

    >>> [round(df, 3) for df in mehrotra_anova([[1, 2, 3], [4, 6, 8], [2, 3, 7]]).df]
    [1.684, 4.364]
    """
    star = _FStar("Mehrotra's ANOVA", groups)
    return star.result(star.df_a, star.df_b, strains_mehrotra)


@omnibus_test("independent", MEANS)
@cites(BOX_1954)
def box_anova(groups: GroupsLike) -> Result:
    """Test that normal groups have equal means, whatever their variances.

    F* = SSB / Σ(1 − nᵢ/N)vᵢ, on F(A, C), where A is that of `mehrotra_anova` and
    C = (Σνᵢvᵢ)² / Σνᵢvᵢ².

    There are k groups and N values; group i has size nᵢ, mean mᵢ and variance vᵢ, and νᵢ = nᵢ − 1.
    SSB = Σnᵢ(mᵢ − m)² about the mean m of all values.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.

    Returns:
        A `Result` whose statistic is F*.

    >>> round(box_anova([[1, 2, 3], [4, 6, 8], [2, 3, 7]]).statistic, 6)
    3.0
    """
    star = _FStar("Box's ANOVA", groups)
    return star.result(star.df_a, star.df_c, strains_box)


class _FStar:
    """F*, and the three estimates of its degrees of freedom."""

    def __init__(self, test: str, groups: GroupsLike) -> None:
        self.test = test
        self.data = read(groups)
        moments = moments_of(self.data)
        moments.require_group_variances(test, constant=True)
        total, sizes, self.k = moments.n, moments.sizes, moments.k
        self.ssb = moments.ss_between()
        self.d = math.fsum([(total - n) / total * v for n, v in zip(sizes, moments.variances)])
        if not self.d:
            self.df_a: float = self.k - 1
            self.df_b: float = total - self.k
            self.df_c: float = total - self.k
            return
        v = [variance / self.d for variance in moments.variances]  # so that D is 1
        nu = [n - 1 for n in sizes]
        squared_terms = [((total - n) / total * vi) ** 2 for n, vi in zip(sizes, v)]
        shared = [n / total * vi for n, vi in zip(sizes, v)]
        # (Σfv)² + Σ(1 − 2f)v², regrouped so that no term is negative.
        self.df_a = 1 / (
            math.fsum(squared_terms) + 2 * math.fsum(map(mul, shared[1:], accumulate(shared)))
        )
        self.df_b = 1 / math.fsum([square / df for square, df in zip(squared_terms, nu)])
        self.df_c = math.fsum(map(mul, nu, v)) ** 2 / math.fsum(map(mul, nu, map(mul, v, v)))

    def result(
        self,
        df1: float,
        df2: float,
        too_small: Rule,
        notes: tuple[str, ...] = (),
    ) -> Result:
        notes += constant_notes(self.ssb, self.d) + small_group_notes(self.data.sizes, too_small)
        return Result(**outcome(self.test, self.data, ratio(self.ssb, self.d), F(df1, df2), notes))
