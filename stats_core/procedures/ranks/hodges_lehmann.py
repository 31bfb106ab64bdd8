"""The Hodges-Lehmann estimates: the shift between two groups, and the pseudomedian."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ...data.groups import GroupsLike, read_two
from ...data.matched import MatchedLike, read_pair_or_sample
from ...data.paired import Paired
from ...data.quantiles import between
from ...data.validation.numbers import to_float
from ...data.validation.options import as_printed, checked_confidence
from ...distributions.normal_t import Normal
from ...plain.base import complement
from ...plain.ranks import FEW_SIGNS, SMALL_PRODUCT
from ...results.estimate import Estimate, Interval, IntervalOrNone, estimate_columns
from ...results.formatting import direction_text, percent_text
from ...results.paper import estimate_sentence, paper_text
from ...results.references import HODGES_LEHMANN_1963, cites
from ...results.rendering import Block, Heading, Notes, Recordable, Table
from ..exact.rank_sum_untied import small_lower_half
from ..exact.signed_rank import untied_lower_half
from .pairwise_differences import Differences, WalshAverages

_ROUGH = (
    "One group has under ten values, so the normal distribution behind this confidence is rough."
)

_HEAVY_TIES = (
    "So many differences are tied that the estimate is an end of its own interval. It moves only "
    "in whole steps of the scale, so a narrow interval is no sign of precision."
)


@dataclass(frozen=True)
class ShiftEstimate(Recordable):
    """How far the second group's values lie above the first's.

    Attributes:
        shift: The median of all differences, second minus first.
        interval: The confidence interval of the shift, or None if it was skipped.
        n: How many values were used.
        labels: The two groups' labels.
        notes: Sentences on what was left out, and on reasons for caution.
    """

    shift: float
    interval: IntervalOrNone
    n: int
    labels: tuple[Any, ...]
    notes: tuple[str, ...]

    def to_paper(self) -> str:
        """Return the estimate as a sentence in APA style, followed by any notes."""
        name = f"The Hodges-Lehmann shift {direction_text(*reversed(self.labels))}"
        return paper_text([estimate_sentence(name, self.shift, self.interval)], self.notes)

    def _blocks(self) -> list[Block]:
        header, (cells,) = estimate_columns("shift", [(self.shift, self.interval)])
        row = [direction_text(*reversed(self.labels)), *cells, self.n]
        table = Table(["groups", *header, "n"], [row])
        return [Heading("Hodges-Lehmann shift"), table, Notes(self.notes)]


@cites(HODGES_LEHMANN_1963)
def hodges_lehmann(
    x: GroupsLike, y: Iterable[Any] | None = None, *, confidence: float | None = 0.95
) -> ShiftEstimate:
    """Estimate how far y lies above x, if the two differ only by a shift.

    The shift is the median of all differences y − x. Its confidence interval runs from the c-th
    smallest to the c-th largest of them, with c from the null distribution of Mann and Whitney's U.

    Args:
        x, y: Two independent samples. Or x alone, as a mapping, a sequence or a `Groups` of two.
        confidence: The level of the confidence interval, or None to skip it.

    Returns:
        A `ShiftEstimate`.

    >>> estimate = hodges_lehmann([0, 6, 7], [1, 2, 12], confidence=0.9)
    >>> estimate.shift, estimate.interval
    (1.0, Interval(low=-6.0, high=12.0, confidence=0.9))
    """
    confidence = checked_confidence(confidence)
    data = read_two(x, y)
    m, n = data.sizes
    depth = None if confidence is None else rank_sum_depth(m, n, confidence)
    shift, interval, notes = median_and_interval(Differences(data), depth)
    if depth and depth.c > 0 and m * n > SMALL_PRODUCT and min(m, n) < 10:
        notes = (_ROUGH, *notes)
    return ShiftEstimate(shift, interval, m + n, data.labels, data.notes + notes)


@cites(HODGES_LEHMANN_1963)
def pseudomedian(
    x: MatchedLike, y: Iterable[Any] | None = None, *, confidence: float | None = 0.95
) -> Estimate:
    """Estimate the center of the differences x − y, or of one sample, if they are symmetric.

    It is the median of all averages (dᵢ + dⱼ)/2 of the differences d, with i ≤ j. Its confidence
    interval runs from the c-th smallest to the c-th largest of them, with c from the null
    distribution of the signed-rank statistic.

    Args:
        x, y: One sample, two paired samples, or a `Matched` of two conditions.
        confidence: The level of the confidence interval, or None to skip it.

    Returns:
        An `Estimate` of the pseudomedian.

    >>> pseudomedian([0, 1, 10], confidence=0.75).estimate
    3.0
    """
    confidence = checked_confidence(confidence)
    data = read_pair_or_sample(x, y)
    data.require_finite()
    paired = Paired(data)
    n = data.n
    averages = WalshAverages(paired.as_sample(paired.beyond(0)))
    depth = None if confidence is None else signed_rank_depth(n, confidence)
    estimate, interval, notes = median_and_interval(averages, depth)
    name = (
        "Pseudomedian of the differences, first minus second" if data.is_matched else "Pseudomedian"
    )
    return Estimate(name, estimate, interval, n, data.labels, data.notes + notes)


# Intervals that run from the c-th smallest to the c-th largest of some values.
#
# The depth c is the greatest with P(T < c) ≤ α/2, where T is the count behind the matching test.


class Depth(NamedTuple):
    c: int
    achieved: float
    asked: float


def rank_sum_depth(m: int, n: int, confidence: float) -> Depth:
    if m * n <= SMALL_PRODUCT:
        return exact_depth(small_lower_half(m, n), math.comb(m + n, m), confidence)
    return normal_depth(m * n, math.sqrt(m * n * (m + n + 1) / 12), confidence)


def signed_rank_depth(n: int, confidence: float) -> Depth:
    if n <= FEW_SIGNS:
        return exact_depth(untied_lower_half(n), 2**n, confidence)
    return normal_depth(n * (n + 1) // 2, math.sqrt(n * (n + 1) * (2 * n + 1) / 24), confidence)


def exact_depth(lower: Sequence[int], total: int, confidence: float) -> Depth:
    """`lower` counts the outcomes with T ≤ 0, 1, …, up to the center of symmetry."""
    top, bottom = as_printed(confidence).as_integer_ratio()
    c = bisect_right(lower, (bottom - top) * total // (2 * bottom))
    return Depth(c, (total - 2 * lower[c - 1]) / total, confidence)


def normal_depth(most: int, sd: float, confidence: float) -> Depth:
    """T runs from 0 to `most`. It is taken as normal, with a continuity correction."""
    c = (most + 1 - max(1, math.ceil(2 * sd * Normal().isf(complement(confidence) / 2)))) // 2
    achieved = 1 - 2 * Normal().sf((most + 1 - 2 * c) / (2 * sd))
    return Depth(c, max(achieved, confidence), confidence)  # it can fall short only by rounding


def unbounded(confidence: float) -> tuple[Interval, tuple[str, ...]]:
    note = f"The data are too small a sample for a finite {percent_text(confidence)} interval."
    return Interval(-math.inf, math.inf, 1.0), (note,)


def median_and_interval(
    table: Differences, depth: Depth | None
) -> tuple[float, Interval | None, tuple[str, ...]]:
    count, unit = table.count, table.denominator
    middle = table.at(*range((count + 1) // 2, count // 2 + 2))
    median = between(middle[0], middle[-1], 1, 2, unit)
    if depth is None:
        return median, None, ()
    if depth.c < 1:
        return median, *unbounded(depth.asked)
    ends = [
        to_float(end, unit) for rank in (depth.c, count + 1 - depth.c) for end in table.at(rank)
    ]
    notes = (_HEAVY_TIES,) if median in ends else ()
    return median, Interval(ends[0], ends[1], depth.achieved), notes
