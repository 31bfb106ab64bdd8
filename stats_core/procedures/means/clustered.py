"""The t test for cases that come in clusters."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ...data.clusters import clusters_with_events, read_clustered, sandwich
from ...data.dataset import Dataset
from ...data.moments import moments_of
from ...data.validation.numbers import Number, to_float
from ...data.validation.options import check_choice, checked_confidence, checked_mu
from ...distributions.normal_t import StudentT, symmetric_log_p
from ...errors import quoted
from ...plain.base import Alternative
from ...results.base import Result, constant_notes, outcome
from ...results.estimate import Interval, IntervalOrNone, estimate_table
from ...results.formatting import alternative_text, direction_text
from ...results.references import BELL_MCCAFFREY_2002, cites
from ...results.rendering import Block
from ...special.arithmetic import ratio
from .standard_errors import t_interval
from .t_tests import differences_and_excess

_FEWEST_DF, _FEWEST_IF_UNEQUAL = 4, 10
_FEW_CLUSTERS = (
    "The clusters are so few, or so unequal, that the standard error has only {:.2g} degrees of "
    "freedom. Then p can be too small, and the confidence interval too narrow. Collect more "
    "clusters, of similar sizes."
)
_FEWEST_WITH_EVENTS = 10
_FEW_EVENTS = (
    "In {}, the number of clusters with events (the rarer outcome) is {}. With fewer than {}, p "
    "can be far too small, and the confidence interval too narrow. Collect more clusters."
)
_ARITHMETIC_NOISE = 1e-13  # of the standard error, relative to the one that ignores clusters


@dataclass(frozen=True)
class ClusteredTTestResult(Result):
    """The result of `clustered_t_test`, whose statistic is t.

    It also has the fields of every `Result`.

    Attributes:
        difference: The difference of the means, first minus second; for one sample, its mean.
        standard_error: Its standard error, which allows for the clusters.
        interval: The confidence interval of the difference, or None if it was skipped.
        n_clusters: How many clusters there are.
        design_effect: The variance of the difference, over the one that ignores the clusters.
        mu: The difference under the null hypothesis.
        alternative: The alternative hypothesis.
    """

    difference: float
    standard_error: float
    interval: IntervalOrNone
    n_clusters: int
    design_effect: float
    mu: float
    alternative: Alternative

    _short_name = "clustered t test"

    def _reversed_statistic(self, n1: int, n2: int) -> float:
        return 0.0 - self.statistic

    def _body(self) -> list[Block]:
        direction = direction_text(*self.labels)
        name = "difference" if self.k > 1 else "mean"
        return [
            estimate_table(direction, name, self.difference, self.interval, self.standard_error),
            self._figures(
                "t", ("clusters", self.n_clusters), ("design effect", self.design_effect)
            ),
            alternative_text(direction, self.alternative, self.mu),
        ]


@cites(BELL_MCCAFFREY_2002)
def clustered_t_test(
    x: Any,
    y: Iterable[Any] | None = None,
    *,
    clusters: Any,
    mu: Number = 0,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
) -> ClusteredTTestResult:
    """Test a mean, or a difference of means, where the cases of one cluster are not independent.

    Such are the questions on one passage, the pups of a litter, or the visits of a user. Each case
    weighs equally. The standard error is the bias-reduced sandwich estimate, CR2, and t has Bell
    and McCaffrey's degrees of freedom. Zeros and ones are values like any other, except that the
    confidence interval is cut at the range of a proportion, or of a difference of proportions.

    Args:
        x, y: One sample, or a `Matched` of two conditions. Or two independent samples, which may
            also come as one mapping or `Groups`.
        clusters: The label of each case's cluster. Two independent samples take a pair of such
            lists, and a label that is in both is one cluster.
        mu: The mean, or the difference x − y of the means, under the null hypothesis.
        alternative: "two-sided", or "greater" or "less" to test that it is above or below `mu`.
        confidence: The level of the confidence interval, or None to skip it.

    Returns:
        A `ClusteredTTestResult`.

    >>> result = clustered_t_test([1, 3, 5, 7, 6, 8], clusters=[*"aabbcc"])
    >>> round(result.standard_error, 4), round(result.df[0], 4)
    (1.5275, 2.0)
    """
    check_choice("alternative", alternative, Alternative)
    mu = checked_mu(mu)
    confidence = checked_confidence(confidence)
    return t_on_clusters(read_clustered(x, y, clusters), mu, alternative, confidence)


def t_on_clusters(
    data: Dataset,
    mu: Any = 0,
    alternative: Alternative = "two-sided",
    confidence: float | None = None,
    family: int = 1,
) -> ClusteredTTestResult:
    """Matched samples are one sample of differences. `family` intervals must hold together."""
    if len(data.labels) == 2 and not data.is_matched:
        samples, moments = data, moments_of(data)
        excess, center = moments.difference_beyond(mu), moments.difference(0, 1)
        scores, df = sandwich(samples)
        se, difference = math.dist(*scores), moments.in_units(center)
    else:
        samples, excess = differences_and_excess(data, mu)
        moments = moments_of(samples)
        scores, df = sandwich(samples)
        se, center, difference = math.hypot(*scores[0]), to_float(moments.means[0]), moments.mean(0)
    unclustered = math.sqrt(sum(v / n for v, n in zip(moments.variances, samples.sizes)))
    noise = _ARITHMETIC_NOISE * unclustered
    if se <= noise:
        se = 0.0
        if abs(excess) <= noise:
            excess = 0.0
    distribution = StudentT(df)
    t = ratio(excess, se)
    log_p = symmetric_log_p(distribution, t, alternative) if excess or se else 0.0
    notes = constant_notes(excess, se, "The clusters do not differ at all")
    notes += _cluster_notes(df, len(scores[0]))
    interval = t_interval(moments, center, se, df, confidence, alternative, family)
    if data.is_binary:
        notes += _event_notes(data)
        interval = interval and _cut(interval, lowest=0.0 if len(data.labels) == 1 else -1.0)
    return ClusteredTTestResult(
        **outcome("Clustered t test (CR2)", data, t, distribution, notes, log_pvalue=log_p),
        difference=difference,
        standard_error=moments.in_units(se),
        interval=interval,
        n_clusters=len(scores[0]),
        design_effect=(se / unclustered) ** 2 if unclustered else 1.0,
        mu=to_float(mu),
        alternative=alternative,
    )


def _cluster_notes(df: float, count: int) -> tuple[str, ...]:
    """Where a few large clusters halve the degrees of freedom, those still overstate the data."""
    fewest = _FEWEST_IF_UNEQUAL if 2 * df < count - 2 else _FEWEST_DF
    return (_FEW_CLUSTERS.format(df),) if round(df, 9) < fewest else ()


def _event_notes(data: Dataset) -> tuple[str, ...]:
    """A sample's variance rests on the clusters that have the rarer outcome."""
    counts = dict(zip(data.labels, clusters_with_events(data)))
    label = min(counts, key=counts.__getitem__)
    if counts[label] >= _FEWEST_WITH_EVENTS:
        return ()
    return (_FEW_EVENTS.format(quoted(label), counts[label], _FEWEST_WITH_EVENTS),)


def _cut(interval: Interval, *, lowest: float) -> Interval:
    """Keep the limits within the range of a proportion, or of a difference. An open side stays."""
    low, high = (end if math.isinf(end) else min(max(end, lowest), 1.0) for end in interval)
    return Interval(low, high, interval.confidence)
