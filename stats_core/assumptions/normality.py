"""The Shapiro-Wilk test, by Royston's approximation."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from operator import mul
from typing import Any

from ..data.deviations import residuals
from ..data.from_samples import read_sample
from ..distributions.normal_t import Normal
from ..errors import UndefinedError
from ..results.result import Result, outcome
from ..special.incomplete import normal_scores

_BEYOND_THE_FIT = "Royston's approximation was fitted up to 5000 values, so this p is rough."


def shapiro_wilk(sample: Iterable[Any]) -> Result:
    """Test that a sample comes from a normal distribution.

    W = (Σaᵢx₍ᵢ₎)² / Σ(x − m)², the squared correlation of the sorted values with weights that
    follow the normal quantiles. A small W speaks against normality.

    >>> result = shapiro_wilk([2, 3, 5, 11])
    >>> round(result.statistic, 4), round(result.pvalue, 4)
    (0.8715, 0.3036)

    Shapiro and Wilk (1965), Biometrika 52; Royston (1992), Statistics and Computing 2.
    """
    test, data = "Shapiro-Wilk test", read_sample(sample)
    (n,) = data.sizes
    x = residuals(data)[0] if n else []
    if n < 3 or x[0] == x[-1]:
        raise UndefinedError(
            f"{test} needs three or more values that vary, and the sample "
            f"{f'has {n}' if n < 3 else 'is constant'}. Use a test that does not assume "
            "normality, such as kruskal_wallis."
        )
    w, log_p = w_and_log_p(x)
    return Result(**outcome(test, data, w, None, size_notes(n), log_pvalue=log_p))


def w_and_log_p(x: Sequence[float]) -> tuple[float, float]:
    """Test three or more values that are in order, vary, and have a mean of 0."""
    x, a = tuple(x), _weights(len(x))  # a buffer would make its floats anew in each pass
    fit, squares = math.fsum(map(mul, a, x)), math.hypot(*x) ** 2
    # 1 − W from what the fit leaves over, since subtracting W would cancel its digits.
    shortfall = math.dist(x, [fit * weight for weight in a]) ** 2 / squares
    w = min(fit * fit / squares, 1.0)
    return w, 0.0 if w == 1 or not shortfall else _log_pvalue(len(x), w, shortfall)


def size_notes(n: int) -> tuple[str, ...]:
    return (_BEYOND_THE_FIT,) if n > 5000 else ()


def _weights(n: int) -> list[float]:
    if n == 3:
        return [-math.sqrt(0.5), 0.0, math.sqrt(0.5)]
    s = normal_scores((i - 0.375) / (n + 0.25) for i in range(1, n // 2 + 1))
    norm, u = math.sqrt(2 * math.fsum(map(mul, s, s))), n**-0.5
    ends = [s[0] / norm - _polynomial(u, (0, 0.221157, -0.147981, -2.071190, 4.434685, -2.706056))]
    if n > 5:
        ends += [
            s[1] / norm - _polynomial(u, (0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633))
        ]
    rest = s[len(ends) :]
    scale = math.sqrt((0.5 - math.fsum(map(mul, ends, ends))) / math.fsum(map(mul, rest, rest)))
    lower = ends + [scale * score for score in rest]
    return lower + [0.0] * (n % 2) + [-weight for weight in reversed(lower)]


def _log_pvalue(n: int, w: float, shortfall: float) -> float:
    if n == 3:
        p = 6 / math.pi * (math.atan2(math.sqrt(w), math.sqrt(shortfall)) - math.pi / 3)
        return math.log(min(p, 1)) if p > 0 else -math.inf
    if n <= 11:
        transformed = -math.log(0.459 * n - 2.273 - math.log(shortfall))
        mean = _polynomial(n, (0.5440, -0.39978, 0.025054, -0.0006714))
        log_sd = _polynomial(n, (1.3822, -0.77857, 0.062767, -0.0020322))
    else:
        transformed = math.log(shortfall)
        mean = _polynomial(math.log(n), (-1.5861, -0.31082, -0.083751, 0.0038915))
        log_sd = _polynomial(math.log(n), (-0.4803, -0.082676, 0.0030302))
    return Normal().logsf((transformed - mean) / math.exp(log_sd))


def _polynomial(x: float, coefficients: Sequence[float]) -> float:
    return math.fsum(c * x**power for power, c in enumerate(coefficients))
