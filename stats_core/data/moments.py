"""Means and variances, held so that no statistic depends on the data's offset or unit."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from operator import attrgetter, mul
from typing import Any

from .._pickles import pickled_by_name
from ..advice import Advice, Note
from ..errors import LimitError, UndefinedError, quoted
from ..plain.means import float_moments
from ..special.arithmetic import ratio, sign
from .dataset import Dataset
from .rounding import ULP
from .validation.numbers import to_float

# Inside these bounds, no square or weight that a test forms can overflow.
_PLAIN_LOW, _PLAIN_HIGH = 2.0**-150, 2.0**150
# A variance this far under the data's scale is too small to divide by.
_FAINT = 2.0**-700

GRID_BITS = 160

_LONG, _PIECE = 100_000, 1024


@pickled_by_name
class Moments:
    """Each group's size, mean and variance, in units of 2**exponent.

    A mean is a float with the residue of its rounding, or an exact fraction. Tests use only
    differences of means, which are therefore rounded last.
    """

    def __init__(
        self,
        data: Dataset,
        means: Sequence[Any],
        residues: Sequence[float],
        variances: Sequence[float],
        exponent: int = 0,
    ) -> None:
        self.labels, self.sizes = data.labels, data.sizes
        self.n = sum(data.sizes)
        self.k = len(data.sizes)
        self.means, self.residues, self.variances = means, residues, variances
        self.exponent = exponent
        self._had_floats = data.had_floats or data.summaries is not None

    @property
    def unit(self) -> Fraction:
        """One unit of these moments, in the data's units."""
        return Fraction(2) ** self.exponent

    def difference(self, i: int, j: int) -> float:
        """Return mean i minus mean j."""
        return float(self.means[i] - self.means[j]) + (self.residues[i] - self.residues[j])

    def difference_beyond(self, mu: Any) -> float:
        """Return the first mean, minus any second one, minus mu (in the data's units)."""
        return self.contrast_beyond((1, -1), mu)

    def contrast(self, weights: Sequence[Any]) -> Fraction:
        """Return Σcᵢmᵢ for exact weights, unrounded."""
        return sum(self._terms(weights), Fraction(0))

    def contrast_beyond(self, weights: Sequence[Any], mu: Any) -> float:
        """Return Σcᵢmᵢ − mu, for mu in the data's units. Without variation, only its sign."""
        scaled = Fraction(mu) / self.unit
        excess = self.contrast(weights) - scaled
        if not any(self.variances):
            # Constants that are mu apart but for rounding, like 0.3 and 0.1, need not be so in
            # binary.
            rounded = sum(map(abs, self._terms(weights))) if self._had_floats else 0
            noise = (rounded + (abs(scaled) if type(mu) is float else 0)) * ULP
            return float(sign(excess)) if abs(excess) > noise else 0.0
        if abs(excess) > 2**500:
            raise LimitError(f"mu = {quoted(mu)} is too far from the data. Check its unit.")
        return float(excess)

    def _terms(self, weights: Sequence[Any]) -> list[Any]:
        exact = (Fraction(mean) + Fraction(rest) for mean, rest in zip(self.means, self.residues))
        return list(map(mul, weights, exact))

    def deviations(self, weights: Sequence[float]) -> list[float]:
        """Return each mean minus the weighted mean of all. Subtracting first removes any offset."""
        pivot = weights.index(max(weights))
        mean, residue = self.means[pivot], self.residues[pivot]
        offsets = [float(m - mean) + (r - residue) for m, r in zip(self.means, self.residues)]
        center = math.fsum(map(mul, weights, offsets)) / sum(weights)
        return [offset - center for offset in offsets]

    def ss_between(self) -> float:
        return math.fsum([n * d * d for n, d in zip(self.sizes, self.deviations(self.sizes))])

    def ss_within(self) -> float:
        return math.fsum([(n - 1) * variance for n, variance in zip(self.sizes, self.variances)])

    def eta_squared(self) -> float:
        between = self.ss_between()
        return ratio(between, between + self.ss_within())

    def in_units(self, value: float, power: int = 1) -> float:
        """Convert a length (or, with power 2, a square) to the data's own units."""
        try:
            return math.ldexp(value, power * self.exponent)
        except OverflowError:
            return math.copysign(math.inf, value)

    def mean(self, i: int) -> float:
        """Return mean i in the data's own units."""
        return to_float(self.means[i] * self.unit if self.exponent else self.means[i])

    def require_group_variances(
        self, test: str, least: int = 2, constant: bool = False, instead: Advice | str = ""
    ) -> None:
        """Check that each group has `least` values and, unless `constant` is allowed, variation."""
        for label, n, variance in zip(self.labels, self.sizes, self.variances):
            if n < least or not (variance or constant):
                need = f"{least} or more values" if n < least else "variation"
                found = f"has {n}" if n < least else "is constant"
                raise UndefinedError(
                    Note(
                        f"{test} needs {need} in each group, and group {quoted(label)} {found}. ",
                        "Use ",
                        instead or self._test_that_works(),
                        " instead.",
                    )
                )
            if 0 < variance <= _FAINT:
                raise _too_faint(label)

    def _test_that_works(self) -> Advice:
        if all(self.variances):
            return Advice("welch_anova")
        if self.n > self.k:
            return Advice("fisher_anova", "kruskal_wallis")
        return Advice("kruskal_wallis")


def moments_of(data: Dataset) -> Moments:
    """Sum the data, once."""
    moments: Moments | None = data.cache.get("moments")
    if moments is None:
        moments = data.cache["moments"] = _in_floats(data) or _in_fractions(data)
    return moments


def residuals(
    data: Dataset, samples_of: Callable[[Dataset], Sequence[Sequence[Any]]] = attrgetter("samples")
) -> Sequence[Sequence[float]]:
    """Return each value less its group's mean, in the unit of the moments.

    `samples_of` may put the values in another order.
    """
    from array import array

    moments = moments_of(data)
    if type(moments.means[0]) is float:
        centers = zip(samples_of(data), moments.means, moments.residues)
        return [array("d", [x - m - residue for x in sample]) for sample, m, residue in centers]
    given = data
    data = data.exact()
    found = []
    unit = moments.unit * data.denominator
    means = [mean * unit for mean in moments.means]
    if data is not given:  # its floats were summed as floats
        means = [mean * data.denominator for mean, _ in exact_moments(data)]
    for sample, center in zip(samples_of(data), means):
        if type(sample[0]) is int and 2.0**-300 < unit < 2.0**300:  # twice as fast in floats
            whole = round(center)
            scale = float(1 / unit)
            rest = float(center - whole)
            found.append(array("d", [(x - whole - rest) * scale for x in sample]))
        else:
            top, bottom = center.as_integer_ratio()
            up, down = unit.denominator, bottom * unit.numerator
            found.append(array("d", [(x * bottom - top) * up / down for x in sample]))
    return found


def within_df(data: Dataset, test: str, instead: str = "kruskal_wallis") -> int:
    """Return N − k, which a pooled variance needs to be positive."""
    df = sum(data.sizes) - len(data.sizes)
    if not df:
        raise UndefinedError(
            Note(
                f"{test} needs a group with two or more values, and group "
                f"{quoted(data.labels[0])} has one, like all the others. Use ",
                Advice(instead),
                " instead.",
            )
        )
    return df


def _in_floats(data: Dataset) -> Moments | None:
    """Take the quick route, or return None if the data lie outside the range where it is safe."""
    if data.summaries is not None or data.counts is not None or data.denominator != 1:
        return None
    if type(data.samples[0][0]) not in (int, float):
        return None
    try:
        means, residues, variances = zip(*map(sample_moments, data.samples))
    except (OverflowError, ValueError):  # an infinity, or a sum too large for a float
        return None
    high = _PLAIN_HIGH if data.is_float else 2.0**53 / max(data.sizes)  # integer sums stay exact
    for mean, variance, sample in zip(means, variances, data.samples):
        if not (abs(mean) < high and variance < high * high):
            return None
        if not variance > _PLAIN_LOW**2 and (0 < abs(mean) < _PLAIN_LOW or _varies(sample)):
            return None
    return Moments(data, means, residues, variances)


def _varies(sample: Sequence[float]) -> bool:
    return sample.count(sample[0]) < len(sample)


def _in_fractions(data: Dataset) -> Moments:
    means, variances = zip(*exact_moments(data))
    square = max(max(variances), (max(means) - min(means)) ** 2)
    exponent = binary_exponent(square) // 2 if square else 0
    up = 2 ** max(-exponent, 0)
    down = 2 ** max(exponent, 0)
    scaled = [max(float(v * up**2 / down**2), _FAINT) if v else 0.0 for v in variances]
    if max(scaled) == _FAINT or (_FAINT in scaled and max(scaled) < _FAINT * 2.0**128):
        raise _too_faint(data.labels[scaled.index(_FAINT)])
    return Moments(data, [m * up / down for m in means], [0.0] * len(means), scaled, exponent)


def _too_faint(label: Any) -> LimitError:
    return LimitError(
        Note(
            f"The standard deviation of group {quoted(label)} is under 1e-100 of the data's "
            "range, which floats cannot bridge. Take logarithms, or use ",
            Advice("kruskal_wallis"),
            ".",
        )
    )


def exact_moments(data: Dataset) -> list[tuple[Fraction, Fraction]]:
    """Return each group's mean and variance, in the data's units.

    They are exact, but for lists of floats (call `data.exact()` first to get those exact too)
    and for fractions with no small common denominator, which keep some 48 digits.
    """
    if data.summaries is not None:
        return [(Fraction(s.mean), Fraction(s.variance)) for s in data.summaries]
    data.require_finite()
    if data.is_float and data.counts is None:
        return list(map(_of_floats, data.samples))
    data = data.exact()
    counts: Sequence[Any] = data.counts or [None] * len(data.samples)
    moments = map(_of_rationals, data.samples, counts)
    return [(mean / data.denominator, variance / data.denominator**2) for mean, variance in moments]


def binary_exponent(value: Fraction) -> int:
    """Return log₂|value| to within 1."""
    return value.numerator.bit_length() - value.denominator.bit_length()


def _of_floats(values: Sequence[float]) -> tuple[Fraction, Fraction]:
    _, exponent = math.frexp(max(max(values), -min(values)))
    mean, residue, variance = sample_moments(tuple([math.ldexp(v, -exponent) for v in values]))
    unit = Fraction(2) ** exponent
    return (Fraction(mean) + Fraction(residue)) * unit, Fraction(variance) * unit**2


def _of_rationals(values: Sequence[Any], counts: Sequence[int] | None) -> tuple[Fraction, Fraction]:
    origin, unit = Fraction(0), Fraction(1)
    if type(values[0]) is not int:
        # Summing unrelated denominators would take quadratic time: center, then round to a grid.
        origin = min(values)
        unit = Fraction(2) ** (binary_exponent(max(values) - origin) - GRID_BITS)
        values = [round((value - origin) / unit) for value in values]
    n = len(values) if counts is None else sum(counts)
    weighted = values if counts is None else list(map(mul, values, counts))
    total, squares = sum(weighted), sum(map(mul, weighted, values))
    variance = Fraction(n * squares - total * total, n * (n - 1) or 1)
    return origin + Fraction(total, n) * unit, variance * unit**2


def sample_moments(values: Sequence[float]) -> tuple[float, float, float]:
    """Return the `float_moments`, by the quicker way for a sample of this length."""
    is_long = len(values) > _LONG and type(values[0]) is float
    return _of_many(values) if is_long else float_moments(values)


def _of_many(values: Sequence[float]) -> tuple[float, float, float]:
    """Go through the values a piece at a time, which then stays in the processor's cache."""
    n = len(values)
    probe = values[::17]
    mean = sum(probe) / len(probe)
    residue = excess = distance = 0.0
    for _ in range(3):
        means = (mean,) * _PIECE
        excesses, distances = zip(*(_sums_about(piece, means) for piece in _pieces(values)))
        excess = math.fsum(excesses)
        distance = math.hypot(*distances)
        guess, mean = mean, mean + excess / n
        residue = math.fsum((guess, excess / n, -mean))
        if abs(excess) <= 20 * distance:  # the guess lay within 20 standard errors
            break
    return mean, residue, max(distance * distance - excess * (excess / n), 0.0) / (n - 1)


def _pieces(values: Sequence[float]) -> Iterator[tuple[float, ...]]:
    from array import array
    from struct import unpack

    for start in range(0, len(values), _PIECE):
        piece = values[start : start + _PIECE]
        # `unpack` makes a buffer's floats in one loop; `tuple` would ask an iterator for each.
        yield unpack(f"{len(piece)}d", piece) if isinstance(piece, array) else tuple(piece)


def _sums_about(values: tuple[float, ...], centers: tuple[float, ...]) -> tuple[float, float]:
    """Return Σ(x − c), and the root of Σ(x − c)², given enough copies of c.

    The first follows from Σ(x − c)² − Σ(x − c − a)² = 2aΣ(x − c) − na². `dist` subtracts before it
    adds, so with a near the sd the mean is right to 1e-16 sd, under any offset. A plain `sum` is
    not, and `fsum` takes three times as long.
    """
    n = len(values)
    center = centers[0]
    near = math.dist(values, centers[:n])
    if not near:
        return 0.0, 0.0
    other = center + max(near / math.sqrt(n), math.ulp(center))
    a = other - center
    far = math.dist(values, (other,) * n)
    return ((near - far) / a * (near + far) + n * a) / 2, near


def satterthwaite(squares: Sequence[float], dfs: Sequence[int]) -> float:
    """Return the df of a sum of squared standard errors, given that of each."""
    total = sum(squares)
    if not total:
        return sum(dfs)
    df = 1 / sum([(square / total) ** 2 / term_df for square, term_df in zip(squares, dfs)])
    return max(df, 1.0)  # rounding must not take it under its least value
