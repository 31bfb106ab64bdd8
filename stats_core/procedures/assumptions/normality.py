"""The Shapiro-Wilk test, of one sample and within each of several groups."""

from __future__ import annotations

import math
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import compress, count, groupby, islice, repeat
from operator import le, mul, sub
from typing import Any

from ...advice import Advice, Note
from ...data.dataset import Dataset
from ...data.moments import residuals
from ...data.paired import Paired
from ...data.quantiles import ordered_groups
from ...data.rounding import OF_RESIDUALS
from ...data.samples import read_sample, unified
from ...distributions.gamma_chi2 import ChiSquared
from ...distributions.normal_t import Normal
from ...errors import DataError, UndefinedError
from ...results.base import Result, outcome
from ...results.references import ROYSTON_1992, SHAPIRO_WILK_1965, cites
from ...special.incomplete import normal_scores

_BEYOND_THE_FIT = "Royston's approximation was fitted up to 5000 values, so this p is rough."

_LEAST_RANGE = 1e-150  # under it, the squares of residuals underflow

_ENOUGH_TO_SEE_TWO_VALUES = 10


@cites(SHAPIRO_WILK_1965, ROYSTON_1992)
def shapiro_wilk(sample: Iterable[Any]) -> Result:
    """Test that a sample comes from a normal distribution.

    W = (Σaᵢx₍ᵢ₎)² / Σ(x − m)², the squared correlation of the sorted values with weights that
    follow the normal quantiles. A small W speaks against normality.

    Here x₍ᵢ₎ is the i-th smallest value, m the mean, and aᵢ its weight.

    Args:
        sample: Three or more values that vary.

    Returns:
        A `Result` whose statistic is W.

    >>> result = shapiro_wilk([2, 3, 5, 11])
    >>> round(result.statistic, 4), round(result.pvalue, 4)
    (0.8715, 0.3036)
    """
    test = "Shapiro-Wilk test"
    data = read_sample(sample)
    (n,) = data.sizes
    x = _ordered_residuals(data)[0] if n else []
    if n < 3 or x[0] == x[-1]:
        raise UndefinedError(
            Note(
                f"{test} needs three or more values that vary, and the sample "
                f"{f'has {n}' if n < 3 else 'is constant'}. Use a test that does not assume "
                "normality, such as ",
                Advice("kruskal_wallis"),
                ".",
            )
        )
    w, log_p = w_and_log_p(x)
    return Result(**outcome(test, data, w, None, size_notes(n), log_pvalue=log_p))


def w_and_log_p(x: Sequence[float]) -> tuple[float, float]:
    """Test three or more values that are in order, vary, and have a mean of 0."""
    squares = math.hypot(*x) ** 2
    a = _weights(len(x))
    fit = math.fsum(map(mul, a, x))
    # 1 − W from what the fit leaves over, since subtracting W would cancel its digits.
    misses = map(sub, x, map(mul, a, repeat(fit)))  # lazily, as this is a report's peak of memory
    shortfall = math.fsum(map(pow, misses, repeat(2))) / squares
    w = min(fit * fit / squares, 1.0)
    return w, 0.0 if w == 1 or not shortfall else _log_pvalue(len(x), w, shortfall)


def size_notes(n: int) -> tuple[str, ...]:
    return (_BEYOND_THE_FIT,) if n > 5000 else ()


def _weights(n: int) -> list[float]:
    if n == 3:
        return [-math.sqrt(0.5), 0.0, math.sqrt(0.5)]
    s = normal_scores((i - 0.375) / (n + 0.25) for i in range(1, n // 2 + 1))
    norm = math.sqrt(2 * math.fsum(map(mul, s, s)))
    u = n**-0.5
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


# One check that every group is normal, whatever its mean and variance.
#
# Residuals cannot be pooled for this: those of unequal variances form a mixture that is not normal,
# and those of small groups are not normal even once they are standardised.


def residual_normality(data: Dataset, of: str = "residuals") -> Result:
    """Test each group by itself, and refer −2Σ ln p to χ²(2k), as Fisher did.

    The statistic is the mean of the groups' W, weighted by their sizes.
    """
    test = f"Shapiro-Wilk test ({of})"
    groups = [x for x in _ordered_residuals(data) if len(x) > 2 and x[-1] - x[0] > _LEAST_RANGE]
    if not groups:
        raise UndefinedError(f"{test} needs a group with three or more values that vary.")
    ws, logs = zip(*map(w_and_log_p, unrounded(groups)))
    sizes = list(map(len, groups))
    w = math.fsum(n * group_w for n, group_w in zip(sizes, ws)) / sum(sizes)
    log_p = ChiSquared(2 * len(groups)).logsf(-2 * math.fsum(logs))
    notes = size_notes(max(sizes))
    if left_out := len(data.sizes) - len(groups):
        notes += (f"Groups that are constant or under three were left out: {left_out}.",)
    return Result(**outcome(test, data, w, None, notes, log_pvalue=log_p))


def normality_of_differences(data: Dataset) -> Result:
    """Test matched samples by each subject's steps from one condition to the next."""
    steps = [tuple(Paired(data.only(i, i - 1)).beyond(0)) for i in range(1, len(data.labels))]
    result = residual_normality(unified(data.labels[1:], steps, 0), "differences")
    return replace(result, n=data.n, k=len(data.labels), labels=data.labels)


def _ordered_residuals(data: Dataset) -> Sequence[Sequence[float]]:
    if data.counts is not None:
        raise DataError("It needs every value, and a frequency table is never expanded.")
    return residuals(data, lambda same: [group.values for group in ordered_groups(same)])


def unrounded(groups: Sequence[Sequence[float]]) -> Iterable[Sequence[float]]:
    """Spread tied values evenly over the step that they were rounded to.

    Otherwise one tie among three values gives p = 0. The step is the least step in any group.
    """
    repeats, steps = zip(*map(_repeats_and_step, groups))
    most_distinct = max(len(x) - len(positions) for x, positions in zip(groups, repeats))
    two_valued = most_distinct == 2 and max(map(len, groups)) >= _ENOUGH_TO_SEE_TWO_VALUES
    if two_valued or not any(repeats):
        return groups
    return (_untied(x, positions, min(steps)) for x, positions in zip(groups, repeats))


def _repeats_and_step(x: Sequence[float]) -> tuple[Sequence[int], float]:
    """Return the positions of the values that are tied with the one before, and the least step."""
    steps = list(map(sub, islice(x, 1, None), x))
    noise = OF_RESIDUALS * (x[-1] - x[0])
    repeats = array("q", compress(count(1), map(le, steps, repeat(noise))))
    for i in repeats:
        steps[i - 1] = math.inf
    return repeats, min(steps)


def _untied(x: Sequence[float], repeats: Sequence[int], step: float) -> Sequence[float]:
    """Only the ties are visited, as large samples have few."""
    untied = array("d", x)
    for _, run in groupby(enumerate(repeats), lambda place: place[1] - place[0]):
        places = [i for _, i in run]
        for rank, i in enumerate([places[0] - 1, *places]):
            untied[i] += step * ((rank + 0.5) / (len(places) + 1) - 0.5)
    return untied
