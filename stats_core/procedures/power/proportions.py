"""The power of the tests on binary outcomes: of two proportions, and McNemar's."""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction

from ...data.validation.numbers import Number, comparable, to_float
from ...data.validation.options import as_printed, checked_level, checked_parameter
from ...distributions.f_beta import Beta
from ...distributions.normal_t import NORMAL
from ...errors import StatsError, quoted
from ...plain.base import Alternative
from ...plain.tails import normal_isf
from ...results.formatting import number_text, percent_text, with_minus
from ...results.references import FLEISS_2003, MCNEMAR_1947, cites
from ...special.arithmetic import ratio
from ...special.counting.discrete import fair_tail
from ...special.roots import first_near, first_where
from ..exact.binomial import Binomial
from .study import PowerResult, Size, Sizes, Study, directions, planned

_MOST_ERROR = 0.02  # of an approximate power, without a note
_MOST_VARIANCE_CHECKED = 400  # of a count. Beyond it, the normal approximation errs by less
_MOST_DISCORDANT_SUMMED = 10**7  # beyond it, the normal approximation errs by under 1e-4
_REACH = 8  # standard deviations, beyond which a binomial has no probability that matters


@cites(FLEISS_2003)
def power_proportions(
    *,
    baseline: Number,
    difference: Number | None = None,
    n: Size = None,
    power: float | None = None,
    alpha: float = 0.05,
    alternative: Alternative = "two-sided",
) -> PowerResult:
    """Plan `proportions_test`: give two of `difference`, `n` and `power`, and the third is found.

    The power is the normal approximation, with the pooled variance under the null hypothesis.
    Two-sided power counts both tails. Where it misses the exact power by over two percentage
    points, a note gives that.

    Args:
        baseline: The proportion of successes in the second group, such as a control.
        difference: The first group's proportion less `baseline`: 0.006 for a rise from 4% to 4.6%.
            A two-sided difference that is found is a rise, or a fall if no rise has the power.
        n: The size of each group, or a pair of sizes.
        power: The chance of a significant result, such as 0.8.
        alpha: The significance level, at least 1e-100.
        alternative: "two-sided", or "greater" or "less" for a difference above or below 0.

    Returns:
        A `PowerResult`.

    >>> power_proportions(baseline=0.04, difference=0.006, power=0.8).n
    17943
    """
    baseline = checked_level("baseline", baseline, 0.04)
    if difference is not None:
        changed = as_printed(baseline) + _as_exact("difference", difference)
        if not 0 <= changed <= 1:
            raise StatsError(
                f"baseline + difference must be a proportion, from 0 to 1; got {baseline:g} + "
                f"{quoted(difference)}. One percentage point is a difference of 0.01."
            )
    return planned(_ProportionsStudy(baseline, alpha, alternative), difference, n, power)


def _as_exact(name: str, number: object) -> Fraction:
    return as_printed(comparable(checked_parameter(name, number, "finite")))


def _normal_power(study: Study, mean: float, sd: float, threshold: float) -> float:
    """Return the chance that a normal statistic passes the threshold, on each side that counts."""
    return sum(
        NORMAL.sf(ratio(threshold - side * mean, sd)) for side in directions(study.alternative)
    )


def _likely_counts(n: int, p: float) -> Iterator[tuple[int, float]]:
    """Yield the values of a Binomial(n, p) that matter, in order, with their probabilities."""
    if p in (0, 1):
        yield round(n * p), 1.0
        return
    reach = _REACH * math.sqrt(n * p * (1 - p)) + 2 * _REACH
    first, last = max(0, round(n * p - reach)), min(n, round(n * p + reach))
    log_term = Binomial(n, Fraction(p)).log_term(first)
    for x in range(first, last):
        yield x, math.exp(log_term)
        log_term += math.log((n - x) / (x + 1) * p / (1 - p))
    yield last, math.exp(log_term)


def _chance_under(x: int, n: int, p: float) -> float:
    """Return P(X < x) for a Binomial(n, p)."""
    return Beta(x, n - x + 1).sf(p) if 0 < x <= n else float(x > n)


class _ProportionsStudy(Study):
    test = "z test of two proportions"
    groups = 2
    least_size = 1

    def __init__(self, baseline: float, alpha: float, alternative: Alternative) -> None:
        super().__init__(alpha, alternative)
        self._baseline = baseline
        self._critical = normal_isf(self.tail)

    def _proportions(self, effect: float) -> tuple[float, float]:
        return max(0.0, min(self._baseline + effect, 1.0)), self._baseline

    def _errors(self, effect: float, n1: int, n2: int) -> tuple[float, float]:
        """Return the standard error of the difference: under the null hypothesis, and in truth."""
        p1, p2 = self._proportions(effect)
        pooled = (n1 * p1 + n2 * p2) / (n1 + n2)
        return (
            math.sqrt(pooled * (1 - pooled) * (1 / n1 + 1 / n2)),
            math.sqrt(p1 * (1 - p1) / n1 + p2 * (1 - p2) / n2),
        )

    def power(self, effect: float, sizes: Sizes) -> float:
        null_error, error = self._errors(effect, sizes[0], sizes[-1])
        return _normal_power(self, effect, error, self._critical * null_error)

    def rough_size(self, effect: float, power: float) -> float:
        null_error, error = self._errors(effect, 1, 1)
        root = ratio(self._critical * null_error + NORMAL.ppf(power) * error, effect)
        return root * root

    def largest_effect(self, direction: int) -> float:
        return 1 - self._baseline if direction > 0 else self._baseline

    def aim(self, effect: float, sizes: Sizes) -> str:
        changed, baseline = map(percent_text, self._proportions(effect))
        if len(sizes) > 1:
            return (
                f"a proportion of {changed} in the first group against {baseline} in the second, "
                "by the normal approximation"
            )
        return f"a change from {baseline} to {changed}, by the normal approximation"

    def cautions(self, effect: float, sizes: Sizes, power: float) -> tuple[str, ...]:
        first, second = zip((sizes[0], sizes[-1]), self._proportions(effect))
        variances = [n * p * (1 - p) for n, p in (first, second)]
        if min(variances) > _MOST_VARIANCE_CHECKED:
            return ()
        sides = directions(self.alternative)
        if variances[0] > variances[1]:  # sum over the count that takes fewer values
            first, second, sides = second, first, tuple(-side for side in sides)
        exact = sum(self._exact_power(first, second, side) for side in sides)
        if abs(exact - power) <= _MOST_ERROR:
            return ()
        return (
            (
                "With so few successes or failures the approximation is rough: the exact power of "
                f"the test at this size is {percent_text(exact, 3)}."
            ),
        )

    def _exact_power(self, first: tuple[int, float], second: tuple[int, float], side: int) -> float:
        """Sum over the first count the chance of a second that makes z significant on this side."""
        (n1, p1), (n2, p2) = first, second
        if side < 0:  # then count the failures
            p1, p2 = 1 - p1, 1 - p2

        def z(x1: int, x2: int) -> float:
            variance = (x1 + x2) * (n1 + n2 - x1 - x2) * n1 * n2 / (n1 + n2)
            return ratio(x1 * n2 - x2 * n1, math.sqrt(variance))

        def chance_given(x1: int) -> float:
            boundary = first_where(lambda x2: z(x1, x2) < self._critical, 0, n2 + 1)
            return _chance_under(boundary, n2, p2)

        return math.fsum(
            weight * chance_given(x1) for x1, weight in _likely_counts(n1, p1) if weight > 1e-7
        )


@cites(MCNEMAR_1947)
def power_mcnemar(
    *,
    discordant: Number,
    difference: Number | None = None,
    n: int | None = None,
    power: float | None = None,
    alpha: float = 0.05,
    alternative: Alternative = "two-sided",
) -> PowerResult:
    """Plan the exact `mcnemar`: give two of `difference`, `n` and `power`, and the third is found.

    With ψ for `discordant` and δ for `difference`, the discordant count is Binomial(n, ψ), and the
    first condition's part of it is binomial with (ψ + δ)/(2ψ). The power is summed over both, or
    beyond ten million discordant subjects approximated to 0.0001.

    Args:
        discordant: The proportion of subjects whose two outcomes differ.
        difference: The first condition's proportion of successes less the second's.
        n: The number of subjects. Power need not rise at every step of n, so a size that is found
            reaches the power where one fewer does not.
        power: The chance of a significant result, such as 0.8.
        alpha: The significance level, at least 1e-100.
        alternative: "two-sided", or "greater" or "less" for a difference above or below 0.

    Returns:
        A `PowerResult`.

    >>> round(power_mcnemar(discordant=0.15, difference=0.02, n=3000).power, 3)
    0.796
    """
    proportion = _as_exact("discordant", discordant)
    if not 0 < to_float(proportion) <= 1:
        raise StatsError(
            f"discordant must be a proportion above 0, such as 0.15; got {quoted(discordant)}."
        )
    if difference is not None and abs(_as_exact("difference", difference)) > proportion:
        raise StatsError(
            "Only discordant subjects make a difference, so it cannot pass their proportion; got "
            f"{quoted(difference)} and {quoted(discordant)}. Check both."
        )
    return planned(_McNemarStudy(float(proportion), alpha, alternative), difference, n, power)


class _McNemarStudy(Study):
    test = "exact McNemar test"
    groups = 1
    least_size = 1

    def __init__(self, discordant: float, alpha: float, alternative: Alternative) -> None:
        super().__init__(alpha, alternative)
        self._discordant = discordant

    def power(self, effect: float, sizes: Sizes) -> float:
        n, discordant = sizes[0], self._discordant
        if n * discordant > _MOST_DISCORDANT_SUMMED:
            threshold = normal_isf(self.tail) * math.sqrt(n * discordant) + 1
            return _normal_power(
                self, n * effect, math.sqrt(n * (discordant - effect**2)), threshold
            )
        counts = list(_likely_counts(n, discordant))
        minorities = [(1 - side * effect / discordant) / 2 for side in directions(self.alternative)]
        return min(1.0, sum(self._one_tail(counts, minority) for minority in minorities))

    def _one_tail(self, counts: list[tuple[int, float]], p: float) -> float:
        """Return the chance that a count with this probability is significantly under half."""
        level = self.tail * (1 + 1e-11)  # a p that equals the level is significant
        first = counts[0][0]
        guess = round((first - normal_isf(self.tail) * math.sqrt(first)) / 2)
        boundary = first_near(lambda x: fair_tail(x, first).value > level, guess, 0, first)
        null, true = _RunningTail(boundary, first, 0.5), _RunningTail(boundary, first, p)
        power = 0.0
        for _, weight in counts:
            power += weight * true.under
            null.add_trial()
            true.add_trial()
            # The p-value at x = n is 1, which is never significant.
            while null.x < null.n and null.under + null.at <= level:
                null.move_up()
                true.move_up()
        return max(power, 0.0)

    def rough_size(self, effect: float, power: float) -> float:
        """The size for the normal approximation, with a continuity correction."""
        null_sd, sd = math.sqrt(self._discordant), math.sqrt(self._discordant - effect * effect)
        root = ratio(normal_isf(self.tail) * null_sd + NORMAL.ppf(power) * sd, effect)
        return root * root + ratio(2, abs(effect))

    def largest_effect(self, direction: int) -> float:
        return self._discordant

    def aim(self, effect: float, sizes: Sizes) -> str:
        return (
            f"a difference of {with_minus(number_text(100 * effect))} percentage points, assuming "
            f"that {percent_text(self._discordant)} of subjects have two different outcomes"
        )


class _RunningTail:
    """P(X < x) and P(X = x) of a Binomial(n, p), as n and x grow. A step costs a few operations."""

    def __init__(self, x: int, n: int, p: float) -> None:
        self.x, self.n = x, n
        self._p = max(1e-15, min(p, 1 - 1e-15))  # since the steps divide by 1 − p
        self.under = _chance_under(x, n, self._p)
        self.at = math.exp(Binomial(n, Fraction(self._p)).log_term(x))

    def add_trial(self) -> None:
        self.n += 1
        scaled = self.at * (1 - self._p) / (self.n - self.x)
        self.under -= scaled * self.x
        self.at = scaled * self.n

    def move_up(self) -> None:
        self.under += self.at
        self.x += 1
        self.at *= (self.n - self.x + 1) / self.x * self._p / (1 - self._p)
