"""The regularised incomplete gamma and beta functions in logs, and their special cases.

For the beta function, x, y = 1 − x and shortfall = a·y − b·x travel as three arguments, because
each caller can form all three without cancellation, and none can be recovered from another.

The functions of F take half of each df, as a and b. They serve t and χ² too: t² is F with a = ½,
and χ² over its df is F with an infinite b.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from functools import cache

from ..errors import LimitError
from .arithmetic import FLOATS, Arithmetic, FloatsFallShort, LogTails
from .roots import solve

_MOST_TERMS = Arithmetic.most_terms

_OUT_OF_RANGE = "Floats cannot serve so extreme an argument, or df outside 0.08 to 1e18."

SQRT_HALF = math.sqrt(0.5)


def gamma_front(a: float, z: float, excess: float, using: Arithmetic) -> float:
    """Return ln(zᵃ e⁻ᶻ / Γ(a)). The caller gives excess = z − a, free of cancellation."""
    if not (
        using.smallest < z < using.largest and using.smallest_shape <= a <= using.largest_shape
    ):
        raise FloatsFallShort(_OUT_OF_RANGE)
    return using.log_peak(using.number(a)) - using.deviance(a, z, excess)


def gamma_tails(a: float, z: float, excess: float, using: Arithmetic) -> LogTails:
    """Return ln P(a, z), ln Q(a, z) and `gamma_front`."""
    front = gamma_front(a, z, excess, using)
    a, z, excess = using.number(a), using.number(z), using.number(excess)
    if a > 1e6:
        _check_term_count(a, excess, using)
    if z < using.series_reach:
        lower = front + using.log(_hypergeometric_series(a, z, 0, using) / a)
    elif excess < 0:
        rest = _continued_fraction(_lower_terms(a, z, excess), using)
        lower = front - using.log(a * (1 - excess) / (a + 1) + rest)
    else:
        upper = front - using.log(excess + 1 + _continued_fraction(_upper_terms(a, excess), using))
        return using.log_complement(upper), upper, front
    return lower, using.log_complement(lower), front


def _upper_terms(a: float, excess: float) -> Iterator[tuple[float, float]]:
    """Legendre's fraction for Q."""
    for n in range(1, _MOST_TERMS):
        yield n * (a - n), excess + (2 * n + 1)


def _lower_terms(a: float, z: float, excess: float) -> Iterator[tuple[float, float]]:
    """The fraction of the incomplete beta function, in the limit of an infinite b."""
    for n in range(1, _MOST_TERMS):
        quotient = z / (a + (2 * n - 1))
        yield (
            n * (a + (n - 1)) * quotient * quotient,
            n + n * quotient + (a + n) * (2 * n + 1 - excess) / (a + (2 * n + 1)),
        )


def beta_front(
    a: float, b: float, x: float, y: float, shortfall: float, using: Arithmetic
) -> float:
    """Return ln(xᵃ yᵇ / B(a, b))."""
    total = a + b
    if not (
        min(x, y) > using.smallest
        and min(a, b) >= using.smallest_shape
        and total <= using.largest_shape
    ):
        raise FloatsFallShort(_OUT_OF_RANGE)
    peak, number = using.log_peak, using.number
    deviance = using.deviance(a, total * x, -shortfall) + using.deviance(b, total * y, shortfall)
    return peak(number(a)) + peak(number(b)) - peak(number(total)) - deviance


def beta_tails(
    a: float, b: float, x: float, y: float, shortfall: float, using: Arithmetic
) -> LogTails:
    """Return ln Iₓ(a, b), the ln of its complement, and `beta_front`."""
    front = beta_front(a, b, x, y, shortfall, using)
    number = using.number
    a, b, x, y, shortfall = number(a), number(b), number(x), number(y), number(shortfall)
    by_series = (a + b) * min(x, y) < using.series_reach
    mirrored = x > y if by_series else shortfall < 0
    if mirrored:
        a, b, x, y, shortfall = b, a, y, x, -shortfall
    if by_series:
        near = front + using.log(_hypergeometric_series(a, (a + b) * x, x, using) / a)
    else:
        if min(a, b) > 1e6:
            _check_term_count(a * b / (a + b), shortfall, using)
        rest = _continued_fraction(_beta_terms(a, b, x, y, shortfall), using)
        near = front - using.log(a * (shortfall + 1) / (a + 1) + rest)
    far = using.log_complement(near)
    return (far, near, front) if mirrored else (near, far, front)


def _beta_terms(
    a: float, b: float, x: float, y: float, shortfall: float
) -> Iterator[tuple[float, float]]:
    """The fraction of DiDonato and Morris (1992), which stays stable for huge a or b."""
    below, above = a - 1, a + b - 1
    for n in range(1, _MOST_TERMS):
        quotient = x / (below + 2 * n)
        step = n * (b - n) * quotient
        yield (
            (below + n) * (above + n) * step * quotient,
            n + step + (a + n) * (shortfall + 1 + n + n * y) / (a + (2 * n + 1)),
        )


def _hypergeometric_series(a: float, start: float, growth: float, using: Arithmetic) -> float:
    """Sum 1 + r₁ + r₁r₂ + …, where rₙ = (start + (n − 1)·growth) / (a + n)."""
    total = term = using.number(1)
    epsilon = using.epsilon / 4
    for n in range(1, _MOST_TERMS):
        term *= start / (a + n)
        total += term
        if term < epsilon * total:
            return total
        start += growth
    raise _too_many_terms()


def _continued_fraction(terms: Iterator[tuple[float, float]], using: Arithmetic) -> float:
    """Evaluate a₁/(b₁ + a₂/(b₂ + …)) from its pairs (aₙ, bₙ), by Lentz's method."""
    first, value = next(terms)
    if not first:
        return first
    upper, lower = value, 0.0
    low, high = 1 - using.epsilon, 1 + using.epsilon
    for numerator, denominator in terms:
        upper = denominator + numerator / upper
        lower = 1 / (denominator + numerator * lower)
        change = upper * lower
        value *= change
        if low <= change <= high:
            return first / value
    raise _too_many_terms()


def _check_term_count(shape: float, excess: float, using: Arithmetic) -> None:
    """Refuse at once a fraction that would not end: a huge shape, close to its mean."""
    nats = -using.log(using.epsilon)
    at_the_mean = (nats * nats * shape) ** (1 / 3)
    most = using.most_terms
    if at_the_mean > most and nats * nats * shape / (excess * excess + 1) > most:
        raise _too_many_terms()


def _too_many_terms() -> LimitError:
    return LimitError(
        "This value needs too many terms, because the shapes or degrees of "
        "freedom are so large. Use the Normal distribution with the same mean and sd."
    )


def log_poisson(x: int, top: int, bottom: int = 1) -> float:
    """Return ln P(X = x) for the mean top/bottom. No two large numbers are subtracted."""
    mean = top / bottom
    if not x:
        return -mean
    if mean < 1e-200:
        return x * (math.log(top) - math.log(bottom)) - math.lgamma(x + 1)
    deviance = FLOATS.deviance(x, mean, (top - x * bottom) / bottom)
    return FLOATS.log_peak(float(x)) - math.log(x) - deviance


def log_outside(z: float) -> float:
    """Return ln P(|Z| > z) for z ≥ 0, also where that probability underflows."""
    if z < 37:
        return math.log(math.erfc(z * SQRT_HALF))
    half_square = z * (z / 2)
    if half_square > 1e20:  # the other terms are lost in rounding
        return -half_square
    return gamma_tails(0.5, half_square, half_square - 0.5, FLOATS)[1]


@cache
def normal_quantile_function() -> Callable[[float], float]:
    """Return the standard library's, which is right to 1e-16 in both tails."""
    from statistics import NormalDist  # slow to import, and few calls need it

    return NormalDist().inv_cdf


def normal_scores(probabilities: Iterable[float]) -> list[float]:
    return list(map(normal_quantile_function(), probabilities))


def chi2_tails(df: float, x: float, using: Arithmetic) -> tuple[float, ...]:
    """Return the ln of the lower and of the upper tail of χ²."""
    a, z = df / 2, x / 2
    if a == 1 and z > using.smallest:  # three groups: the distribution is exponential
        return using.log_complement(using.number(-z)), using.number(-z)
    return gamma_tails(a, z, z - a, using)


def variance_ratio_tails(df1: float, df2: float, f: float, using: Arithmetic) -> tuple[float, ...]:
    """Return the ln of the lower and of the upper tail of F."""
    a, b = df1 / 2, df2 / 2
    if a == 1 and using.smallest < b < using.largest and using.smallest < f / b < using.largest:
        upper = -using.number(b) * using.log1p(f / b)  # three groups: a closed form
        if upper < -using.smallest:
            return using.log_complement(upper), upper
    return f_tails(a, b, f, using)


def f_front(a: float, b: float, f: float, using: Arithmetic) -> float:
    """Return the ln of f times the density at f."""
    if b == math.inf:
        return gamma_front(a, a * f, a * (f - 1), using)
    return beta_front(a, b, *as_beta(a, b, f), using)


def f_tails(a: float, b: float, f: float, using: Arithmetic) -> LogTails:
    """Return the ln of both tails at f, and `f_front`."""
    if b == math.inf:
        return gamma_tails(a, a * f, a * (f - 1), using)
    x, y, shortfall = as_beta(a, b, f)
    return beta_tails(a, b, x, y, shortfall, using)


def f_quantile(a: float, b: float, p: float, upper: bool, using: Arithmetic) -> float:
    """Return the f whose upper (or lower) tail is p. Give the tail that is at most ½."""
    log_p = using.log(p)

    def miss(f: float) -> tuple[float, float]:
        log_lower, log_upper, front = f_tails(a, b, f, using)
        value = log_p - log_upper if upper else log_lower - log_p
        slope = using.exp(front - (log_upper if upper else log_lower))
        # Halley's correction. The first term of the curvature is the slope of `front`.
        curvature = a * (1 - f) / (1 + a * f / b) + (slope if upper else -slope)
        correction = value * curvature / 2
        return value, slope - correction if abs(correction) < slope / 2 else slope

    return solve(miss, _first_guess(a, b, log_p, upper, using), using, order=3)


def as_beta(a: float, b: float, f: float) -> tuple[float, float, float]:
    """Return the x, y and shortfall of the beta variable that goes with F = f."""
    total = a * f + b
    y = b / total
    return a * f / total, y, a * y * (1 - f)


def _rough_normal(t: float) -> float:
    """Return the normal quantile whose tail is exp(−t²/2), to 0.003 (Hastings)."""
    return t - (2.30753 + 0.27061 * t) / (1 + t * (0.99229 + 0.04481 * t))


def _first_guess(a: float, b: float, log_p: float, upper: bool, using: Arithmetic) -> float:
    """Take the cube root of each mean square as normal (Wilson and Hilferty)."""
    z = _rough_normal(using.sqrt(-2 * log_p))
    va, vb = 1 / (9 * a), 1 / (9 * b)
    pull = (z if upper else -z) / using.sqrt(va + vb)
    root = max(1 - va + pull * va, 0.1) / max(1 - vb - pull * vb, 0.1)
    return using.number(min(max(root, 0.01), 100)) ** 3
