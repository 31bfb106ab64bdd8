"""The power of the t tests and of the one-way ANOVA."""

from __future__ import annotations

import math
import sys

from ...data.validation.numbers import Number
from ...data.validation.options import check_choice, checked_float, checked_integer
from ...distributions.f_beta import F
from ...distributions.noncentral import noncentral_f_sf, noncentral_t_sf
from ...distributions.normal_t import critical_t
from ...errors import StatsError, quoted
from ...plain.base import Alternative, oriented
from ...plain.tails import normal_isf
from ...results.declaration import Sampling
from ...results.formatting import number_text, with_minus
from ...results.references import COHEN_1988, cites
from ...special.arithmetic import ratio
from ...special.roots import solve_on_line
from .study import PowerResult, Size, Sizes, Study, planned

_LARGEST_STANDARDIZED = 1e4  # effect, in standard deviations, up to which one is sought


@cites(COHEN_1988)
def power_t_test(
    *,
    difference: Number | None = None,
    n: Size = None,
    power: float | None = None,
    sd: Number = 1,
    design: Sampling = "independent",
    alpha: float = 0.05,
    alternative: Alternative = "two-sided",
) -> PowerResult:
    """Plan a t test: give two of `difference`, `n` and `power`, and the third is found.

    The power is that of the noncentral t, with δ/(σ√(1/n₁ + 1/n₂)) on n₁ + n₂ − 2 degrees of
    freedom, or for matched samples δ√n/σ on n − 1. Two-sided power counts both tails.

    Args:
        difference: The true difference of the means, in the unit of `sd`.
        n: The size of each group, or a pair of sizes; for matched samples, the number of subjects.
        power: The chance of a significant result, such as 0.8.
        sd: The standard deviation within a group; for matched samples, that of the differences.
        design: "independent" for two groups, or "matched" for pairs or for one sample.
        alpha: The significance level, at least 1e-100.
        alternative: "two-sided", or "greater" or "less" for a difference above or below 0.

    Returns:
        A `PowerResult`.

    >>> power_t_test(difference=5, sd=10, power=0.8).n
    64
    """
    check_choice("design", design, Sampling)
    sd = checked_float("sd", sd, "positive and finite")
    return planned(_TStudy(sd, design, alpha, alternative), difference, n, power)


class _TStudy(Study):
    least_size = 2

    def __init__(self, sd: float, design: Sampling, alpha: float, alternative: Alternative) -> None:
        super().__init__(alpha, alternative)
        self._sd = sd
        self.groups = 1 if design == "matched" else 2
        self.test = "paired t test" if design == "matched" else "two-sample t test"

    def power(self, effect: float, sizes: Sizes) -> float:
        df = self.total(sizes) - self.groups
        variance = 1 / sizes[0] if self.groups == 1 else 1 / sizes[0] + 1 / sizes[-1]
        delta = oriented(ratio(effect, self._sd), self.alternative) / math.sqrt(variance)
        critical = critical_t(df, self.tail)
        if self.alternative == "two-sided":
            return noncentral_f_sf(critical * critical, 1, df, delta * delta)
        return noncentral_t_sf(critical, df, delta)

    def rough_size(self, effect: float, power: float) -> float:
        """The size for a z test, with Guenther's (1981) allowance for estimating the variance."""
        root = self.normal_shift(power) * ratio(self._sd, effect)
        return self.groups * root * root + normal_isf(self.tail) ** 2 / (2 * self.groups)

    def largest_effect(self, direction: int) -> float:
        return min(_LARGEST_STANDARDIZED * self._sd, sys.float_info.max)

    def aim(self, effect: float, sizes: Sizes) -> str:
        difference, sd = with_minus(number_text(effect)), number_text(self._sd)
        if self.groups == 1:
            return (
                f"a mean difference of {difference}, assuming normal differences with a standard "
                f"deviation of {sd}"
            )
        return (
            f"a difference in means of {difference}, assuming normal data with a standard "
            f"deviation of {sd} in each group"
        )


@cites(COHEN_1988)
def power_anova(
    *,
    k: int,
    cohens_f: Number | None = None,
    n: Size = None,
    power: float | None = None,
    alpha: float = 0.05,
) -> PowerResult:
    """Plan a one-way ANOVA: give two of `cohens_f`, `n` and `power`, and the third is found.

    The power is that of the noncentral F on k − 1 and k(n − 1) degrees of freedom, with λ = knf².

    Args:
        k: The number of groups.
        cohens_f: The standard deviation of the true means, over that within a group.
        n: The size of each group. For two groups it may be a pair.
        power: The chance of a significant result, such as 0.8.
        alpha: The significance level, at least 1e-100.

    Returns:
        A `PowerResult`.

    >>> power_anova(k=4, cohens_f=0.25, power=0.8).n
    45
    """
    study = _AnovaStudy(checked_integer("k", k, 2), alpha)
    if cohens_f is not None and checked_float("cohens_f", cohens_f, "finite") < 0:
        raise StatsError(f"cohens_f must be 0 or more; got {quoted(cohens_f)}.")
    return planned(study, cohens_f, n, power)


class _AnovaStudy(Study):
    test = "one-way ANOVA"
    least_size = 2
    effect_name = "cohens_f"
    has_sides = False

    def __init__(self, k: int, alpha: float) -> None:
        super().__init__(alpha, "two-sided")
        self.groups = k

    def power(self, effect: float, sizes: Sizes) -> float:
        total = self.total(sizes)
        dfs = self.groups - 1, total - self.groups
        return noncentral_f_sf(F(*dfs).isf(self.alpha), *dfs, total * effect * effect)

    def rough_size(self, effect: float, power: float) -> float:
        """The size if the variance were known, and one more."""
        df = self.groups - 1
        critical = F(df, math.inf).isf(self.alpha)

        def miss(log_noncentrality: float) -> float:
            return noncentral_f_sf(critical, df, math.inf, math.exp(log_noncentrality)) - power

        noncentrality = math.exp(solve_on_line(miss, math.log(8 * math.sqrt(df)), 0.3))
        return ratio(noncentrality / self.groups, effect * effect) + 1

    def largest_effect(self, direction: int) -> float:
        return _LARGEST_STANDARDIZED

    def aim(self, effect: float, sizes: Sizes) -> str:
        return (
            f"an effect of Cohen's f = {number_text(effect)}, assuming normal data with the same "
            "variance in every group"
        )
