"""Geometric means: any analysis of means on the logarithms, with its report transformed back."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ..data.dataset import Dataset
from ..procedures.factorial.model import TAKE_LOGARITHMS
from ..procedures.posthoc.result import Comparison, PosthocResult, centers_of
from ..procedures.ratios.base import exp_or_inf
from ..procedures.ratios.geometric import GEOMETRIC_MEAN, from_logs, natural_logs
from ..report.describe import Marks
from ..report.factorial import FactorialReport
from ..report.report import Report
from ..results.estimate import Estimate
from ..results.plain_data import FrozenDict
from .describe import describe

_ON_LOGS = (
    "The tests, with their variances, effect sizes and checks, are those of the natural "
    "logarithms. The geometric means and their ratios are transformed back."
)


def on_the_log_scale(data: Dataset, compare_means: Callable[[Dataset], Report]) -> Report:
    report = compare_means(natural_logs(data))
    is_matched = data.is_matched or (data.observations and data.observations.factors[0].is_within)
    as_ratios = partial(_as_ratios, is_matched=bool(is_matched))
    posthoc = as_ratios(report.posthoc)
    marks = tuple(map(_marks_from_logs, report._marks))
    if isinstance(report, FactorialReport):
        simple_effects = {at: as_ratios(pairs) for at, pairs in report.simple_effects.items()}
        intervals = tuple(interval and from_logs(interval) for interval in report._intervals)
        of_others = {
            factor.name: _as_ratios(report.factor_pairs[factor.name], is_matched=factor.is_within)
            for factor in report._rows.factors
            if factor.name in report.factor_pairs
        }
        report = replace(
            report,
            simple_effects=FrozenDict(simple_effects),
            factor_pairs=FrozenDict(of_others),
            _intervals=intervals,
        )
    else:
        centers = centers_of(posthoc)
        marks = tuple(replace(m, center=centers[label]) for m, label in zip(marks, data.labels))
    notes = [
        note.partition(TAKE_LOGARITHMS)[0] if TAKE_LOGARITHMS in note else note
        for note in report.notes
    ]
    return replace(
        report,
        summaries=describe(data, [()] * len(data.labels)),
        posthoc=posthoc,
        notes=(*notes, _ON_LOGS),
        _marks=marks,
        _tested_center=GEOMETRIC_MEAN,
    )


def _as_ratios(table: PosthocResult, *, is_matched: bool) -> PosthocResult:
    def with_ratio(pair: Comparison) -> Comparison:
        ratio = Estimate(
            name="Ratio of geometric means, first over second",
            estimate=exp_or_inf(pair.difference),
            interval=pair.interval and from_logs(pair.interval),
            n=max(pair.n1, pair.n2) if is_matched else pair.n1 + pair.n2,
            labels=(pair.first, pair.second),
            notes=(),
        )
        center1, center2 = exp_or_inf(pair.center1), exp_or_inf(pair.center2)
        return replace(pair, center1=center1, center2=center2, ratio=ratio)

    return replace(table, comparisons=tuple(map(with_ratio, table)), center=GEOMETRIC_MEAN)


def _marks_from_logs(marks: Marks) -> Marks:
    return replace(
        marks,
        points=tuple(map(exp_or_inf, marks.points)),
        whiskers=tuple(map(exp_or_inf, marks.whiskers)),
        center=None if marks.center is None else exp_or_inf(marks.center),
    )
