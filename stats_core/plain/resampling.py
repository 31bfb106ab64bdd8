"""Bootstrap intervals and permutation tests, of any statistic."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, combinations
from typing import Any

from .base import (
    Alternative,
    Result,
    UndefinedError,
    check_alternative,
    check_level,
    checked_groups,
    checked_sample,
    complement,
)


def bootstrap_interval(
    items: Iterable[Any],
    statistic: Callable[[list[Any]], float],
    *,
    confidence: float = 0.95,
    resamples: int = 9999,
    seed: int = 0,
) -> tuple[float, float]:
    """Return the percentile bootstrap interval of any statistic, as (low, high).

    The items are drawn with replacement, and the interval holds the middle of the
    statistic's values. The items must be independent, so where cases come in clusters,
    give whole clusters.

    The interval is too narrow for under about 20 items, and fails for a maximum or a
    minimum. Constant data give an interval of zero width, which is no evidence that
    the true value is known. Scores that are all 0 or all 1 are such data.

    Args:
        items: Two or more of anything, such as numbers, records or clusters.
        statistic: A function of a list of items, which returns a number.
        confidence: The level of the interval.
        resamples: How many random samples to draw.
        seed: The seed of those draws. The same seed and order give the same interval.

    >>> answers = [{"ok": i % 4 > 0} for i in range(100)]
    >>> bootstrap_interval(answers, lambda rows: sum(row["ok"] for row in rows) / 100)
    (0.66, 0.83)

    Efron, B., & Tibshirani, R. J. (1993). An introduction to the bootstrap.
    """
    items = _checked_items("items", items)
    check_level("confidence", confidence)
    random = _seeded(resamples, seed)
    replicates = [statistic(resample(items, random)) for _ in range(resamples)]
    return _central_interval(replicates, confidence)


def bootstrap_difference(
    x: Iterable[Any],
    y: Iterable[Any],
    statistic: Callable[[list[Any]], float],
    *,
    confidence: float = 0.95,
    resamples: int = 9999,
    seed: int = 0,
) -> tuple[float, float]:
    """Return the percentile bootstrap interval of statistic(x) − statistic(y).

    Each sample is drawn with replacement by itself, so the two must be independent.
    Paired data are one sample of pairs, and this is not the function for them.

    The interval is too narrow for under about 20 items in a sample, and fails for a
    maximum or a minimum. Constant data give an interval of zero width, which is no
    evidence that the true value is known.

    Args:
        x, y: Each two or more of anything, such as numbers, records or clusters.
        statistic: A function of a list of items, which returns a number.
        confidence: The level of the interval.
        resamples: How many random samples to draw.
        seed: The seed of those draws. The same seed and order give the same interval.

    Returns:
        The interval, as (low, high).

    >>> new, old = [1] * 75 + [0] * 25, [1] * 50 + [0] * 50
    >>> bootstrap_difference(new, old, sum)
    (12, 38)

    Efron, B., & Tibshirani, R. J. (1993). An introduction to the bootstrap.
    """
    x, y = _checked_items("x", x), _checked_items("y", y)
    check_level("confidence", confidence)
    random = _seeded(resamples, seed)
    replicates = [
        statistic(resample(x, random)) - statistic(resample(y, random))
        for _ in range(resamples)
    ]
    return _central_interval(replicates, confidence)


def permutation_test(
    samples: Iterable[Iterable[float]],
    statistic: Callable[..., float],
    *,
    alternative: Alternative = "two-sided",
    resamples: int = 9999,
    seed: int = 0,
) -> Result:
    """Test that independent samples have one distribution, by any statistic.

    A tail is the proportion of permutations with a statistic as extreme as the data's.
    It is exact if there are no more permutations than `resamples`. Otherwise it is
    (1 + hits)/(1 + resamples), from random ones. Two-sided, p is twice the smaller
    tail. So for a statistic that only grows with a difference, use "greater".

    Args:
        samples: Two or more independent samples. They cannot be paired.
        statistic: A function of one list for each sample, which returns a number. It is
            also called on slightly moved values, to measure its rounding errors.
        alternative: "greater" or "less" tests that the statistic is larger or smaller
            than chance would make it.
        resamples: How many random permutations to draw.
        seed: The seed of those draws. The same seed gives the same p.

    Returns:
        A `Result`, whose statistic is that of the data.

    >>> permutation_test([[1, 2, 2], [3, 4, 5]], lambda x, y: sum(x) - sum(y)).pvalue
    0.1

    Pitman, E. J. G. (1937). Supplement to J. R. Stat. Soc., 4(1), 119–130.
    """
    groups = [checked_sample("Each sample", s, 1) for s in checked_groups(samples)]
    check_alternative(alternative)
    random = _seeded(resamples, seed)
    pool, sizes = sorted(chain(*groups)), list(map(len, groups))
    is_exact = _has_few_permutations(sizes, most=resamples)
    if is_exact:
        permutations = _all_permutations(pool, sizes)
    else:
        permutations = (
            _random_permutation(pool, sizes, random) for _ in range(resamples)
        )
    values = (statistic(*lists) for lists in chain([map(list, groups)], permutations))
    observed, *null = checked_sample("What the statistic returns", values, 1)
    if not is_exact:
        null.append(observed)
    tolerance = _rounding_error(statistic, groups, observed)
    below = sum(value <= observed + tolerance for value in null)
    above = sum(value >= observed - tolerance for value in null)
    if below + above == len(null):  # not even the data's own permutation was a tie
        raise UndefinedError("The statistic must not depend on order or on chance.")
    hits = {"less": below, "greater": above, "two-sided": 2 * min(below, above)}
    return Result(float(observed), (), min(hits[alternative] / len(null), 1.0))


def _checked_items(name: str, items: Iterable[Any]) -> list[Any]:
    """A set has no fixed order, and a mapping or a data frame would give its keys."""
    if isinstance(items, (Mapping, set, frozenset)) or hasattr(items, "columns"):
        raise TypeError(f"{name} must be a list, not a {type(items).__name__}.")
    items = list(items)
    if len(items) < 2:
        raise ValueError(f"{name} needs two or more items; it has {len(items)}.")
    return items


def _seeded(resamples: int, seed: int) -> Callable[[], float]:
    """Check both options, and return a source of uniform numbers.

    Only random() gives the same numbers for a seed in every version of Python.
    """
    from random import Random  # slow to import, so only when it is needed

    if not (isinstance(resamples, int) and isinstance(seed, int)):
        raise TypeError("resamples and seed must be ints.")
    if resamples < 2:
        raise ValueError(f"resamples must be 2 or more; got {resamples}.")
    return Random(seed).random


def resample(items: Sequence[Any], random: Callable[[], float]) -> list[Any]:
    """Draw as many items as there are, with replacement."""
    floor, n = math.floor, float(len(items))
    return [items[floor(random() * n)] for _ in items]


def _central_interval(values: list[float], confidence: float) -> tuple[float, float]:
    ordered = sorted(checked_sample("What the statistic returns", values, 2))
    tail = complement(confidence) / 2
    return interpolated(ordered, tail), interpolated(ordered, 1 - tail)


def interpolated(ordered: Sequence[float], level: float) -> float:
    """Return a quantile of values in order. Beside an infinity, take the outer one."""
    position = level * (len(ordered) - 1)
    low, high = ordered[math.floor(position)], ordered[math.ceil(position)]
    if low == high or math.isinf(high - low):
        return low if level < 0.5 else high
    return low + position % 1 * (high - low)


def _has_few_permutations(sizes: list[int], most: int) -> bool:
    """Tell whether n!/(n₁!n₂!…) ≤ most, without working out a huge number."""
    permutations, n = 1, 0
    for size in sizes:
        for k in range(1, size + 1):
            n += 1
            permutations = permutations * n // k
            if permutations > most:
                return False
    return True


def _all_permutations(
    pool: list[float], sizes: list[int]
) -> Iterator[list[list[float]]]:
    """Yield every way to assign the values to samples of these sizes."""
    if len(sizes) == 1:
        yield [pool]
        return
    for places in combinations(range(len(pool)), sizes[0]):
        chosen = set(places)
        rest = [value for i, value in enumerate(pool) if i not in chosen]
        for others in _all_permutations(rest, sizes[1:]):
            yield [[pool[i] for i in places], *others]


def _random_permutation(
    pool: list[float], sizes: list[int], random: Callable[[], float]
) -> list[list[float]]:
    """Shuffle the pool in place, and cut it into samples from the smallest up.

    The largest sample takes what is left, so its part needs no shuffling.
    """
    n = len(pool)
    for i in range(n - max(sizes)):
        j = i + int(random() * (n - i))
        pool[i], pool[j] = pool[j], pool[i]
    samples, start = {}, 0
    for i in sorted(range(len(sizes)), key=sizes.__getitem__):
        samples[i] = pool[start : start + sizes[i]]
        start += sizes[i]
    return [samples[i] for i in range(len(sizes))]


def _rounding_error(
    statistic: Callable[..., float], groups: list[list[float]], observed: float
) -> float:
    """Return how far from `observed` the statistic can lie by rounding alone.

    No fixed tolerance will do: a difference of two means near 1e9 carries their errors,
    however small it is. So this moves the values in their last binary digits, and
    measures the effect.
    """
    if isinstance(observed, int) or math.isinf(observed):
        return 0
    random = _seeded(16, seed=0)

    def largest_change(relative_step: float, largest_step: float) -> float:
        def moved(value: float) -> float:
            step = min(relative_step * abs(value), largest_step)
            return value + math.copysign(step, random() - 0.5)

        trials = ([list(map(moved, group)) for group in groups] for _ in range(16))
        return max(abs(statistic(*trial) - observed) for trial in trials)

    # Ints were never rounded, so two that differ must stay well apart.
    is_exact = all(isinstance(value, int) for value in chain(*groups))
    try:
        fine = largest_change(2**-51, largest_step=0.001 if is_exact else 1e300)
        coarse = largest_change(2**-32, largest_step=1e300)
    except (ArithmeticError, LookupError, TypeError, ValueError):
        fine = coarse = 0  # the statistic takes only whole numbers, say
    if coarse > 100 * fine:  # the change grows with the step
        return 4 * (fine + math.ulp(observed))
    return 1e-9 * abs(observed)  # the statistic moves only in jumps, as ranks do
