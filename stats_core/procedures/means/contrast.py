"""A planned contrast of means."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, Union

from ...advice import Advice, Note
from ...data.dataset import Dataset
from ...data.groups import GroupsLike, read
from ...data.moments import Moments, moments_of, satterthwaite, within_df
from ...data.validation.containers import is_collection, items_of
from ...data.validation.foreign import has
from ...data.validation.input_warnings import trend_order_notes
from ...data.validation.numbers import Number, comparable, to_float
from ...data.validation.options import (
    as_printed,
    check_choice,
    check_flag,
    checked_confidence,
    checked_mu,
    checked_parameter,
    position_of,
)
from ...distributions.normal_t import StudentT, symmetric_log_p
from ...errors import StatsError, quoted
from ...plain.base import Alternative
from ...results.base import Result, constant_notes, outcome
from ...results.estimate import IntervalOrNone, estimate_table
from ...results.formatting import alternative_text, number_text
from ...results.references import SATTERTHWAITE_1946, SCHEFFE_1959, cites
from ...results.rendering import Block, Table
from ...special.arithmetic import ratio
from .small_groups import welch_notes
from .standard_errors import t_interval

_POOLING = (
    "The groups that weigh most have the larger variances. Pooling them with the others can make "
    "p far too small."
)

ContrastWeights = Union[Iterable[Number], Mapping[Any, Number], Literal["linear"]]
_FORMS = 'one number for each group, a mapping from labels to numbers, or "linear"'


@dataclass(frozen=True)
class ContrastResult(Result):
    """The result of `contrast`, whose statistic is t.

    It also has the fields of every `Result`.

    Attributes:
        estimate: The weighted sum of the means.
        standard_error: The standard error of the estimate.
        interval: The confidence interval of the estimate, or None if it was skipped.
        weights: Each group's weight.
        mu: The weighted sum under the null hypothesis.
        alternative: The alternative hypothesis.
    """

    estimate: float
    standard_error: float
    interval: IntervalOrNone
    weights: tuple[float, ...]
    mu: float
    alternative: Alternative

    @property
    def _paper_estimate(self) -> str:
        """Equally spaced weights test a linear trend, however they were given."""
        steps = {second - first for first, second in zip(self.weights, self.weights[1:])}
        is_linear = self.k > 2 and len(steps) == 1 and not sum(self.weights)
        order = ", ".join(map(str, self.labels[:: 1 if min(steps) > 0 else -1]))
        return f"contrast for a linear trend over {order}" if is_linear else ""

    def _body(self) -> list[Block]:
        figures = self.estimate, self.interval, self.standard_error
        return [
            *([f"This is the {self._paper_estimate}."] if self._paper_estimate else []),
            Table(["group", "weight"], zip(self.labels, map(number_text, self.weights))),
            estimate_table("weighted sum", "estimate", *figures),
            self._figures("t"),
            alternative_text("the weighted sum of the means", self.alternative, self.mu),
            *self._trend(),
        ]

    def _trend(self) -> list[str]:
        """Weights that rise at every step measure a trend."""
        if self.k < 3 or not self.estimate or list(self.weights) != sorted(set(self.weights)):
            return []
        direction = "rise" if self.estimate > 0 else "fall"
        order = ", ".join(map(str, self.labels))
        return [f"In these data, the means tend to {direction} in the order {order}."]


@cites(SCHEFFE_1959, SATTERTHWAITE_1946)
def contrast(
    groups: GroupsLike,
    weights: ContrastWeights,
    *,
    mu: Number = 0,
    alternative: Alternative = "two-sided",
    pooled: bool = True,
    confidence: float | None = 0.95,
) -> ContrastResult:
    """Test that a weighted sum of the means of normal groups is `mu`. The weights sum to 0.

    t = (Σcᵢmᵢ − μ) / √(MSW·Σcᵢ²/nᵢ) on t(N − k). With `pooled=False` the standard error is
    √(Σcᵢ²vᵢ/nᵢ), on Satterthwaite's degrees of freedom.

    There are k groups and N values; group i has size nᵢ, mean mᵢ and variance vᵢ. MSW is the pooled
    variance.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.
        weights: The cᵢ: one number for each group, a mapping from labels to numbers, or "linear"
            for a trend over equally spaced groups in their order.
        mu: The weighted sum μ under the null hypothesis.
        alternative: "two-sided", or "greater" or "less" to test that the weighted sum is above or
            below `mu`.
        pooled: Whether all groups share one estimate of the variance. If False, each has its own,
            as in Welch's test.
        confidence: The level of the confidence interval, or None to skip it.

    Returns:
        A `ContrastResult`.

    >>> doses = {"none": [1, 2, 3], "low": [2, 3, 5], "high": [5, 6, 7]}
    >>> contrast(doses, {"none": -1, "low": 0.5, "high": 0.5}).estimate
    2.6666666666666665
    """
    check_choice("alternative", alternative, Alternative)
    check_flag("pooled", pooled)
    mu = checked_mu(mu)
    confidence = checked_confidence(confidence)
    test = f"Contrast of means ({'pooled' if pooled else 'Welch'})"
    data = read(groups)
    given = _checked_weights(weights, data.labels)
    moments, c = (moments_of(data), given) if pooled else _weighted_groups(data, given, test)
    factors = [float(weight * weight / n) for weight, n in zip(c, moments.sizes)]
    largest = max(factors)  # taken out, so that no product underflows
    terms = [factor / largest * v for factor, v in zip(factors, moments.variances)]
    if pooled:
        df: float = within_df(data, test)
        square = moments.ss_within() / df * (sum(factors) / largest)
        cautions: tuple[str, ...] = ()
        if sum(terms) > 1.5 * square:
            cautions = (Note(f"{_POOLING} Prefer ", Advice(pooled=False), "."),)
    else:
        square = sum(terms)
        df = satterthwaite(terms, [n - 1 for n in moments.sizes])
        cautions = welch_notes((min(moments.sizes), max(moments.sizes)), Advice(pooled=True))
    if isinstance(weights, str):
        cautions += trend_order_notes(data.labels, data.label_order)
    se = math.sqrt(square) * math.sqrt(largest)
    excess = moments.contrast_beyond(c, mu)
    t = ratio(excess, se)
    distribution = StudentT(df)
    estimate = to_float(moments.contrast(c))
    log_p = symmetric_log_p(distribution, t, alternative) if excess or se else 0.0
    return ContrastResult(
        **outcome(
            test, data, t, distribution, constant_notes(excess, se) + cautions, log_pvalue=log_p
        ),
        estimate=moments.in_units(estimate),
        standard_error=moments.in_units(se),
        interval=t_interval(moments, estimate, se, df, confidence, alternative),
        weights=tuple(map(float, given)),
        mu=to_float(mu),
        alternative=alternative,
    )


def _weighted_groups(
    data: Dataset, weights: list[Fraction], test: str
) -> tuple[Moments, list[Fraction]]:
    """Without pooling, a group of weight 0 plays no part and needs no variance."""
    moments = moments_of(data.only(*(i for i, weight in enumerate(weights) if weight)))
    moments.require_group_variances(test, constant=True, instead=Advice(pooled=True))
    return moments, list(filter(None, weights))


def _checked_weights(weights: Any, labels: tuple[Any, ...]) -> list[Fraction]:
    """Return one weight for each label."""
    if isinstance(weights, str) and weights == "linear":
        return [Fraction(2 * i + 1 - len(labels), 2) for i in range(len(labels))]
    exact = [
        as_printed(comparable(checked_parameter("weights", weight, "finite")))
        for weight in _by_position(weights, labels)
    ]
    if not any(exact) or not all(
        1e-100 < abs(to_float(weight)) < 1e100 for weight in exact if weight
    ):
        raise StatsError("weights must not all be 0, and others must lie between 1e-100 and 1e100.")
    total = sum(exact, Fraction(0))
    if 10**12 * abs(total) > sum([abs(weight) for weight in exact]):
        raise StatsError(
            f"weights must sum to 0, and these sum to {to_float(total):.6g}. To compare one group "
            "with the mean of two, give [2, -1, -1] or [1, -0.5, -0.5]."
        )
    exact[exact.index(max(exact))] -= total  # what rounding left over from the likes of 1/3
    return exact


def _by_position(weights: Any, labels: tuple[Any, ...]) -> list[Any]:
    if has(weights, "items"):
        given = [0] * len(labels)
        for label, weight in weights.items():
            given[position_of(label, labels)] = weight
        return given
    if not is_collection(weights) or isinstance(weights, (set, frozenset)):
        raise StatsError(f"weights must be {_FORMS}; got {quoted(weights)}.")
    given = list(items_of(weights, "weights"))
    if len(given) != len(labels):
        raise StatsError(
            f"There are {len(given)} weights for the {len(labels)} groups that have values, "
            f"{quoted(list(labels))}. Give {_FORMS}."
        )
    return given
