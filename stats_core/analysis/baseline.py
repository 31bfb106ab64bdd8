"""Outcomes that are described without a test, as in the first table of a clinical paper."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain, combinations
from typing import Any

from ..data.dataset import Dataset
from ..errors import DataError
from ..report.baseline import BaselineTable, OutcomeSummary
from ..report.describe import Description
from ..results.plain_data import FrozenDict
from ..spec import Spec
from ..special.arithmetic import ratio
from .describe import NO_NUMBERS, describe, level_counts, setting_of, shared_setting
from .gathering import gathered_notes


def baseline_table(datasets: Mapping[Any, Dataset], spec: Spec) -> BaselineTable:
    outcomes, notes = {}, {}
    for name, data in datasets.items():
        summary = summary_of(data)
        # The warnings about the design are about p-values, of which there are none here.
        assert data.source is not None
        warnings = tuple(warning for warning in data.source.warnings if not warning.finding)
        setting = setting_of(data.changed(source=data.source._replace(warnings=warnings)))
        name = (setting.value or "values") if name is None else name
        outcomes[name], notes[name] = (
            replace(summary, _setting=setting),
            [*setting.notes, *data.notes],
        )
    setting = shared_setting([summary._setting for summary in outcomes.values()])
    return BaselineTable(FrozenDict(outcomes), tuple(gathered_notes(notes)), spec.alpha, setting)


def summary_of(data: Dataset) -> OutcomeSummary:
    if data.summaries is not None:
        raise DataError(
            "A table without tests needs the values themselves, and these are summaries."
        )
    if not (data.source and data.source.is_for_medians):
        data.require_finite()
    together = data.changed(
        labels=("all",),
        sizes=(sum(data.sizes),),
        samples=[tuple(chain(*data.samples))],
        counts=data.counts and [tuple(chain(*data.counts))],
    )
    (*groups, overall), levels = [*_described(data), *_described(together)], level_counts(data)[0]
    differences = [
        _smd_of_counts(a.counts, b.counts) if levels else _smd_of_means(a, b)
        for a, b in combinations(groups, 2)
    ]
    center = "median" if data.source and data.source.is_for_medians else "mean"
    return OutcomeSummary(
        summaries=tuple(groups),
        overall=overall,
        levels=levels,
        center="proportion" if levels else center,
        smd=max((smd for smd in differences if smd is not None), default=None),
        _setting=setting_of(data),
    )


def _described(data: Dataset) -> list[Description]:
    """The scores of categories only number them, so they have no mean and no median."""
    groups = describe(data, level_counts(data)[1])
    return [replace(group, **NO_NUMBERS) if data.is_nominal else group for group in groups]


def _smd_of_means(first: Description, second: Description) -> float | None:
    """Return |m₁ − m₂| / √((s₁² + s₂²)/2), unless a group has no standard deviation."""
    if first.mean is None or second.mean is None or first.sd is None or second.sd is None:
        return None
    return ratio(abs(first.mean - second.mean), math.hypot(first.sd, second.sd) / math.sqrt(2))


def _smd_of_counts(first: Sequence[int], second: Sequence[int]) -> float:
    """Return the Mahalanobis distance of two groups' proportions (Yang and Dalton 2012).

    With their mean m and their difference d, the mean of the two covariance matrices is
    diag(m) − mm′ − dd′/4. So the squared distance is q/(1 − q/4), where q = Σd²/m.
    """
    proportions = [(a / sum(first), b / sum(second)) for a, b in zip(first, second) if a or b]
    q = math.fsum([2 * (a - b) ** 2 / (a + b) for a, b in proportions])
    overlap = math.fsum([2 * a * b / (a + b) for a, b in proportions])  # which is 1 − q/4
    return math.sqrt(ratio(q, overlap))
