"""The one place that decides whether a row of the gate is within its threshold.

"Within" is a claim, and needs four things: the direction is known, the right thing was measured,
nothing was lost, and the confidence interval is real.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import compress
from operator import ne, sub
from typing import Any

from ..advice import Note, Option
from ..data.clusters import clusters_with_events
from ..data.dataset import NO_SOURCE, Dataset
from ..data.measures import Better, Meaning, Measure, is_a_score, is_counted_exactly
from ..data.moments import moments_of
from ..data.quantiles import Ordered, ordered_pool
from ..data.validation.numbers import to_float
from ..distributions.normal_t import StudentT, symmetric_log_p
from ..procedures.means.clustered import t_on_clusters
from ..procedures.ratios.proportions import ProportionRatio
from ..procedures.ratios.ratio_test import RatioMethod, ratio_of
from ..report.thresholds import TOO_NOISY, Gate, Limit, Side
from ..results.estimate import Interval
from ..results.formatting import percent_text
from ..results.pvalue import is_significant

_FEWEST_IN_A_BUCKET = 4
_MOST_IN_A_FINE_BUCKET = 1 / 5  # of all values. The standard deviation is then two steps or more


class Sides:
    """A group and its control, in that order, with all that the gate knows about them."""

    def __init__(
        self,
        data: Dataset,
        meaning: Meaning,
        method: RatioMethod,
        q: float | None,
        *,
        by_value: bool,
    ) -> None:
        self.data, self.by_value = data, by_value
        self.method: RatioMethod = method
        self.source = data.source or NO_SOURCE
        self.measure: Measure = meaning.measure
        self.better: Better = self.source.better or meaning.better
        self.is_direction_certain = bool(self.source.better) or meaning.is_certain
        self.model = ratio_of(data, method, q)
        self._q = q

    @property
    def is_surely_a_time(self) -> bool:
        return (self.measure, self.better) == ("time", "lower") and self.is_direction_certain

    @cached_property
    def is_binary(self) -> bool:
        """Whether the values are successes and failures, and not a tool's counts of 0 or 1."""
        if self.method == "proportions":
            return True
        may_be = not (self.measure or self.source.is_benchmark) and any(self.model.centers)
        return may_be and self.data.is_binary

    @cached_property
    def is_exact(self) -> bool:
        """Whether a second measurement would give the same values."""
        is_of_cases = self.data.is_matched or self.data.clusters or self.is_binary
        is_counted = is_counted_exactly(self.source.unit, self.source.value or "")
        return is_counted or (self.by_value and not is_of_cases)

    @property
    def are_identical(self) -> bool:
        """Whether nothing differs at all. Only a score test can make something of that."""
        data = self.data
        if self.method == "proportions" or data.summaries:
            return False
        if data.is_matched:
            return not any(map(ne, *data.samples))
        return bool(min(map(min, data.samples)) == max(map(max, data.samples)))

    @cached_property
    def step(self) -> float:
        """The relative distance between the buckets at the centers, or 0 if there are none."""
        is_of_means = self.method in ("means", "geometric", "proportions")
        if self.data.summaries or self.is_exact or (is_of_means and self._are_counts_or_scores()):
            return 0.0
        pool = ordered_pool(self.data)
        fewest = max(_FEWEST_IN_A_BUCKET, _MOST_IN_A_FINE_BUCKET * pool.n if is_of_means else 0)
        return max(_step_near(center, pool, fewest) for center in self.model.centers)

    def _are_counts_or_scores(self) -> bool:
        """Tell values that come in steps by their nature, so that their mean is exact."""
        if self.measure:
            return False
        values = sorted(set().union(*self.data.samples))
        has_unit_steps = min(map(sub, values[1:], values), default=0) <= self.data.denominator
        return has_unit_steps or is_a_score(self.source.value or "")

    def interval(self, confidence: float) -> Interval:
        """Ties can shrink an interval to a point, which then stands for a step to each side."""
        low, high = interval = self.model.interval(confidence, "two-sided")
        if low < high or self.data.is_matched or not self.step:
            return interval
        return Interval(low / (1 + self.step), high * (1 + self.step), interval.confidence)

    def losses(self) -> list[tuple[int, int]]:
        """Return how many values each side lost, and how many it would have had."""
        known = {label: (lost, total) for label, lost, total in self.data.losses}
        return [known.get(label, (0, n)) for label, n in zip(self.data.labels, self.data.sizes)]

    def excess_losses(self) -> int:
        """Return how many more values the group would have, at the control's rate of loss."""
        rate, control_rate = (Fraction(*side) for side in self.losses())
        return max(0, math.ceil(self.data.sizes[0] * (rate - control_rate) / (1 - rate)))

    def pvalue_beyond(self, limit: Limit) -> float:
        if isinstance(self.model, ProportionRatio) and self.data.is_matched:
            return self.model.corrected_pvalue(limit.ratio, limit.side)
        p = self.model.test(limit.ratio, limit.side).p.value
        if self.data.clusters and self.is_binary:
            return max(p, _score_pvalue(self.data, limit, limit.side))
        return p

    def pvalue_inside(self, limit: Limit, *, worst: int = 0) -> float:
        """Test that the ratio is on the safe side, with so many worst values added to the group."""
        if self.by_value:
            return 0.0 if self.pvalue_beyond(limit) else 1.0
        model = self.model
        if worst:
            data = _with_worst_values(self.data, worst, limit, self.method)
            model = ratio_of(data, self.method, self._q)
        return model.test(limit.ratio, limit.safe_side).p.value

    def mean_beyond(self, limits: Sequence[Limit]) -> float | None:
        """Return the ratio of the means if it is beyond a limit, and another ratio was tested."""
        if self.method not in ("ranks", "geometric"):
            return None
        moments = moments_of(self.data)
        ratio = moments.mean(0) / moments.mean(1)
        return ratio if any(limit.is_passed_by(ratio) for limit in limits) else None


def why_not_within(sides: Sides, interval: Interval, gate: Gate, alpha: float) -> str | None:
    """Return the reason why the data do not show that the row is within, or None if they do."""
    limits, worst = gate.limits(sides.better), sides.excess_losses()
    if sides.better == "higher" and gate.fails_only_a_rise:
        return "Higher is better, and the gate has no threshold for a fall."
    if sides.source.has_gate_warnings:
        return "It is not clear that the values are one measure of one benchmark."
    if worst and (sides.method in ("means", "geometric") or sides.data.clusters):
        return (
            "More runs were lost than in the control, and they could have changed a mean by any "
            "amount. Measure them again."
        )
    if (interval.low == interval.high or sides.are_identical) and not sides.is_exact:
        return _about_a_point(sides)

    def are_inside(limits: Sequence[Limit], worst: int = 0) -> bool:
        return all(is_significant(sides.pvalue_inside(one, worst=worst), alpha) for one in limits)

    # Each test asks for all that the tests before it do, and for one thing more.
    if not are_inside(limits):
        return TOO_NOISY
    if gate.worse is not None and not sides.is_direction_certain:
        limits = gate.in_both_directions()
        if not are_inside(limits):
            return Note(
                "The name does not say whether a rise or a fall is worse, so both must be "
                "within the threshold. To say which, give ",
                Option("fail_above"),
                " or ",
                Option("fail_below"),
                ".",
            )
    if sides.step > min(abs(limit.ratio - 1) for limit in limits):
        limits = [limit.narrowed(sides.step) for limit in limits]
        if not are_inside(limits):
            return (
                f"The values come in steps of {percent_text(sides.step, 2)}, which can hide a "
                "smaller change. Record them with more digits, and not in buckets."
            )
    if worst and not are_inside(limits, worst):
        return (
            "More runs were lost than in the control. If those had the worst possible value, the "
            "change may be beyond the threshold. Measure them again."
        )
    if sides.is_binary and (sides.method != "proportions" or sides.data.clusters):
        pvalues = (_score_pvalue(sides.data, one, one.safe_side) for one in limits)
        if not is_significant(max(pvalues), alpha):
            return TOO_NOISY
    return None


def _about_a_point(sides: Sides) -> str:
    problem = "The values vary too little to give a confidence interval."
    if sides.is_binary and not sides.data.clusters:
        return Note(f"{problem} For a binary outcome, use ", Option("method", "proportions"), ".")
    return f"{problem} Collect more data, or record more digits."


def _score_pvalue(data: Dataset, limit: Limit, side: Side) -> float:
    """Test zeros and ones by the score test, adjusted for any design effect.

    A t test takes its variance from the data, and has too little where events are few.
    """
    z, _, p = ProportionRatio(data).test(limit.ratio, side)
    if not data.clusters:
        return p.value
    clustered = t_on_clusters(data.without_notes())
    design_effect = max(1.0, clustered.design_effect)
    if side == limit.safe_side:
        # Few events cannot show that whole clusters never fail, so count one more that did.
        seen = _clusters_with_events(data)
        mean_size = clustered.n / clustered.n_clusters
        design_effect = max(design_effect, (seen * design_effect + mean_size) / (seen + 1))
    t = z / math.sqrt(design_effect)
    return math.exp(symmetric_log_p(StudentT(clustered.df[0]), t, side))


def _clusters_with_events(data: Dataset) -> int:
    """In pairs, an event is a change of the outcome."""
    assert data.clusters is not None
    if data.is_matched:
        return len(set(compress(data.clusters[0], map(ne, *data.samples))))
    return min(clusters_with_events(data))


def _step_near(center: float, pool: Ordered, fewest: float) -> float:
    """Return the step from the nearest positive value to the next, if `fewest` values share it."""

    def around(value: Any) -> list[Any]:
        """Return the positive values just under and just over this one."""
        positions = pool.count_under(value) - 1, pool.count_up_to(value)
        return [near for i in positions if 0 <= i < pool.n and 0 < (near := pool.at(i)) < math.inf]

    center *= pool.denominator
    candidates = [center] if pool.count_up_to(center) > pool.count_under(center) else around(center)
    for bucket in candidates:
        if bucket and pool.count_up_to(bucket) - pool.count_under(bucket) >= fewest:
            ratios = [max(bucket, near) / min(bucket, near) for near in around(bucket)]
            return to_float(min(ratios, default=1)) - 1
    return 0.0


def _with_worst_values(data: Dataset, count: int, limit: Limit, method: RatioMethod) -> Dataset:
    """Add values to the group that are beyond the limit, whatever value they are compared with."""
    if method == "proportions":
        lowest, highest = 0, 1
    else:
        data = data.exact()
        values = [value for sample in data.samples for value in sample if 0 < value < math.inf]
        factor = 2 * max(limit.ratio, 1 / limit.ratio)
        lowest, highest = min(values) / factor, max(values) * factor
    worst, best = (highest, lowest) if limit.side == "greater" else (lowest, highest)
    (x, y), (n, n_control) = data.samples, data.sizes
    if data.is_matched:
        samples = (*x, *[worst] * count), (*y, *[best] * count)
        return data.changed(samples=samples, sizes=(n + count, n + count))
    sizes = n + count, n_control
    if data.counts is None:
        return data.changed(samples=((*x, *[worst] * count), y), sizes=sizes)
    counts = (*data.counts[0], count), data.counts[1]
    return data.changed(samples=((*x, worst), y), counts=counts, sizes=sizes)
