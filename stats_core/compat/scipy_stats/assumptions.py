"""The checks of assumptions, and the control of the false discovery rate."""

from __future__ import annotations

import math
from functools import partial
from typing import Any, Literal, cast

from ...data.groups import read
from ...data.validation.containers import is_collection
from ...data.validation.options import check_choice
from ...errors import DataError
from ...procedures.assumptions import variances
from ...procedures.assumptions.normality import shapiro_wilk
from ...procedures.posthoc.adjust import adjust_pvalues
from .arguments import (
    NanPolicy,
    Samples,
    are_finite,
    cannot,
    check_layout,
    if_finite,
    samples_of,
    values_of,
)
from .arrays import Array, answers_in_kind
from .results import UNDEFINED, SignificanceResult, are_all_equal, significance

Center = Literal["mean", "median", "trimmed"]
Control = Literal["bh", "by"]


@answers_in_kind
def levene(
    *samples: Any,
    center: Center = "median",
    proportiontocut: float = 0.05,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
    keepdims: bool = False,
) -> SignificanceResult:
    """`levene`."""
    groups = samples_of(*samples, axis=axis, nan_policy=nan_policy, keepdims=keepdims, fewest=2)
    about = _center(center)
    return significance(
        partial(variances.levene, center=about),
        if_finite(groups),
        lambda samples: are_all_equal(_deviations(samples, about).levelled().samples),
    )


@answers_in_kind
def fligner(
    *samples: Any,
    center: Center = "median",
    proportiontocut: float = 0.05,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
    keepdims: bool = False,
) -> SignificanceResult:
    """`fligner_killeen`, about either center."""
    groups = samples_of(*samples, axis=axis, nan_policy=nan_policy, keepdims=keepdims, fewest=2)
    about = _center(center)
    return significance(
        lambda samples: variances.normal_scores_test(read(samples), about),
        if_finite(groups),
        lambda samples: are_all_equal(_deviations(samples, about).retied().samples),
    )


@answers_in_kind
def bartlett(
    *samples: Any, axis: int | None = 0, nan_policy: NanPolicy = "propagate", keepdims: bool = False
) -> SignificanceResult:
    """`bartlett`. One constant sample beside others gives its limit."""
    groups = samples_of(*samples, axis=axis, nan_policy=nan_policy, keepdims=keepdims, fewest=2)
    if not are_finite(groups) or min(map(len, groups)) < 2:
        return UNDEFINED
    if len({min(group) < max(group) for group in groups}) > 1:
        return SignificanceResult(math.inf, 0.0)
    return significance(variances.bartlett, groups)


@answers_in_kind
def shapiro(
    x: Any, *, axis: int | None = None, nan_policy: NanPolicy = "propagate", keepdims: bool = False
) -> SignificanceResult:
    """`shapiro_wilk`."""
    samples = samples_of(x, axis=axis, nan_policy=nan_policy, keepdims=keepdims)
    if not are_finite(samples):
        return UNDEFINED
    if len(samples[0]) > 2 and min(samples[0]) == max(samples[0]):
        return SignificanceResult(1.0, 1.0)
    return significance(lambda samples: shapiro_wilk(samples[0]), samples)


@answers_in_kind
def false_discovery_control(ps: Any, *, axis: int | None = 0, method: Control = "bh") -> Any:
    """`adjust_pvalues`."""
    check_layout(axis)
    method = cast(Control, str(method).lower())
    check_choice("method", method, Control)
    values = values_of(ps)
    if any(p != p for p in values):
        raise DataError("A p-value is NaN. To pass over it, use stats_core.adjust_pvalues.")
    adjusted = adjust_pvalues(values, method=method)
    return Array(adjusted) if is_collection(ps) else adjusted[0]


def _deviations(samples: Samples, center: variances.Center) -> variances.Deviations:
    return variances.Deviations(read(samples), from_median=center == "median")


def _center(center: Center) -> variances.Center:
    check_choice("center", center, Center)
    if center == "trimmed":
        raise cannot(
            'center="trimmed"',
            'Use center="median", which stats_core.levene takes and is as robust',
        )
    return center
