"""`compare_changes`: the ratio of each group to a control, in many data sets, with a gate."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

from ..advice import Note, Option
from ..data.clusters import count_clusters
from ..data.dataset import NO_SOURCE, Dataset, Source
from ..data.matched import read_any
from ..data.measures import Meaning, Measure, meaning_of
from ..data.samples import counted
from ..data.validation.containers import of_one_argument
from ..data.validation.options import check_choice, checked_level, position_of
from ..errors import DataError, LimitError, StatsError, UndefinedError, quoted
from ..procedures.posthoc.adjust import Adjustment, adjust_pvalues
from ..procedures.ratios.base import lowest_values
from ..procedures.ratios.rank_ratio import least_rank_pvalue
from ..procedures.ratios.ratio_test import (
    ONLY_A_POINT,
    TWO_LEVELS,
    RatioMethod,
    as_zeros_and_ones,
    cautions_on,
    checked_quantile,
)
from ..reader.infer.evidence import CONTROLS, words_in
from ..report.change_table import Change, ChangeTable
from ..report.names import listed, name_text
from ..report.thresholds import TOO_NOISY, Gate
from ..results.estimate import confidence_for
from ..results.formatting import change_text
from ..results.plain_data import FrozenDict
from ..results.references import (
    FIELLER_1954,
    HODGES_LEHMANN_1963,
    HOLM_1979,
    KOOPMAN_1984,
    NAM_BLACKWELDER_2002,
    OWEN_2001,
    cites,
)
from .describe import setting_of, shared_setting
from .gate import Family, are_regressions, check_direction, checked_gate, threshold_notes
from .gathering import gathered_notes, is_one_dataset, left_out_notes, nothing_compared
from .plans import sampling_of
from .within import Sides, why_not_within

_BY_VALUE = "Both samples are constant, so they were compared by their values."
_ROUNDED = (
    "The runs on each side are all equal, so they were compared by ranks. They must have been "
    "rounded, which can hide a small change or magnify it."
)
_NOT_POSITIVE = "A sample holds 0 or less, which has no logarithm, so the means were compared."
_ONLY_SUMMARIES = "Only summaries are known, so the means were compared."
_MOST_NAMED = 5


class _Pair(NamedTuple):
    """A group against the control, whose verdict holds unless it proves a regression."""

    change: Change
    sides: Sides
    beyond: list[float]  # the one-sided p-value for each limit
    least: list[float]  # that any data of these sizes could give for those
    reason: str  # for a method other than the one asked for
    notes: tuple[str, ...]


@cites(FIELLER_1954, HODGES_LEHMANN_1963, KOOPMAN_1984, NAM_BLACKWELDER_2002, OWEN_2001, HOLM_1979)
@of_one_argument
def compare_changes(
    data: Any,
    *,
    control: Any = None,
    method: RatioMethod = "means",
    q: float | None = None,
    fail_above: float | None = None,
    fail_below: float | None = None,
    fail_worse: float | None = None,
    alpha: float = 0.05,
    adjust: Adjustment = "holm",
) -> ChangeTable:
    """Say by what percentage each group differs from a control, in one data set or in many.

    Each row is a `ratio_test`. Summaries, and samples with zeros, are compared by their means. Two
    constant samples are compared by their values, unless they are known to be times or rates. A
    data set that cannot be compared is named in a note. It is an error if no row is left, or if no
    data of these sizes could fail the gate.

    With a threshold each row gets a verdict: "regression", "within" or "inconclusive". Only if all
    are within, and `left_out` is empty, has it been shown that there is no regression. A row is not
    within if missing values, coarse rounding or an ambiguous name could hide a regression, and its
    `reason` says which.

    Args:
        data: Groups in any form or a `Matched`, or a mapping of name to those, as `read_many`
            gives.
        control: The label that the others are divided by. By default it is the first.
        method: "means", "geometric", "ranks", "proportions" or "quantile", as for `ratio_test`.
        q: The quantile for that method, such as 0.99.
        fail_above: A proportion such as 0.03. A row is a regression if its ratio is significantly
            above 1.03. By itself it is an error for a known throughput, whose fall it would pass.
        fail_below: The same for a ratio significantly under 0.97.
        fail_worse: In place of those two, a rise of a time or a size, or a fall of a throughput. It
            needs data from a reader, whose units or column names tell which they are.
        alpha: The significance level. Each confidence interval is at 1 − alpha by itself.
        adjust: How to adjust for the number of rows: any method of `adjust_pvalues`. The gate's
            one-sided tests are a family of their own.

    Returns:
        A `ChangeTable`.

    >>> runs = {"parse": {"old": [100, 101, 99], "new": [110, 112, 111]}}
    >>> table = compare_changes(runs, fail_above=0.03)
    >>> [(row.name, row.ratio, row.verdict) for row in table.rows]
    [('parse', 1.11, 'regression')]
    """
    q = checked_quantile(method, q)
    check_choice("adjust", adjust, Adjustment)
    alpha = checked_level("alpha", alpha, 0.05)
    return change_table(
        {None: data} if is_one_dataset(data) else data,
        control=control,
        method=method,
        q=q,
        gate=checked_gate(fail_above, fail_below, fail_worse),
        alpha=alpha,
        adjust=adjust,
    )


def change_table(
    given: Mapping[Any, Any],
    *,
    control: Any,
    method: RatioMethod,
    gate: Gate,
    alpha: float,
    adjust: Adjustment,
    q: float | None = None,
) -> ChangeTable:
    suite = _Suite(given, control, q)
    is_binary = method != "proportions" and suite.has_two_levels
    method = "proportions" if is_binary else method
    pairs = suite.pairs(method, gate, alpha)
    rows = _adjusted(pairs, alpha, adjust)
    regressions = tuple(row for row in rows if row.regression)
    compared = {row.name: suite.datasets[row.name] for row in rows}
    has_gate = bool(gate.thresholds)
    settings = {name: setting_of(data, has_gate=has_gate) for name, data in compared.items()}
    notes = {name: [*settings[name].notes, *data.notes] for name, data in compared.items()}
    for pair in pairs:
        notes[pair.change.name] += [*filter(None, [pair.reason]), *pair.notes]
    warnings = [*_about_reasons(rows), *_about_means(pairs, rows, gate)]
    if control is None:
        warnings += _passed_over(rows)
    first, shared = compared[rows[0].name], shared_setting(list(settings.values()))
    setting = replace(
        setting_of(first, None if suite.success == "1" else suite.success),
        warnings=(
            *((text, ()) for text in warnings),
            *shared.warnings,
        ),
        preparation=shared.preparation,
    )
    geometric_means, about_them = _geometric_means(rows)
    if len({_source_of(data).value for data in compared.values()}) > 1:  # different outcomes
        geometric_means, about_them, setting = {}, [], replace(setting, value=None)
    return ChangeTable(
        rows=rows,
        regressions=regressions,
        geometric_means=FrozenDict(geometric_means),
        notes=(
            *threshold_notes(
                gate,
                {row._better for row in rows},
                {row._better for row in regressions},
                has_times=any(pair.sides.is_surely_a_time for pair in pairs),
            ),
            *warnings,
            *_unable_to_fail(pairs, method, alpha, adjust),
            *left_out_notes(suite.errors),
            *([TWO_LEVELS] if is_binary else []),
            *gathered_notes(notes),
            *about_them,
        ),
        method=method,
        alpha=alpha,
        adjust=adjust,
        fail_above=gate.above,
        fail_below=gate.below,
        fail_worse=gate.worse,
        source=_source_of(first).sentence_of_all or first.source_sentence,
        design=sampling_of(first.is_matched),
        # A failure that cost a whole benchmark has been counted with it.
        left_out=tuple(dict.fromkeys(suite.left_out or (suite.failures if has_gate else ()))),
        q=q if method == "quantile" else None,
        _by_process=any(_source_of(data).are_quantiles for data in compared.values()),
        n_clusters=max(map(count_clusters, compared.values())) or None,
        _setting=setting,
        _source_for_pairs=NAM_BLACKWELDER_2002,
        _without_control=suite.without_control,
    )


def _source_of(data: Dataset) -> Source:
    return data.source or NO_SOURCE


def _passed_over(rows: Sequence[Change]) -> list[str]:
    """The first group is the control, though another may be called so."""
    called = [row for row in rows if words_in(str(row.label)) & CONTROLS]
    if not called or words_in(str(called[0].control)) & CONTROLS:
        return []
    label, first = called[0].label, called[0].control
    choice = f"The control is {quoted(first)}, since it comes first. For {quoted(label)}, give "
    return [Note(choice, Option("control", label), ".")]


class _Suite:
    """The data sets with their control, and the account of what gives no row."""

    def __init__(self, given: Mapping[Any, Any], control: Any, q: float | None) -> None:
        self._q = q
        self.datasets: dict[Any, Dataset] = {}
        self.errors: dict[Any, StatsError] = {}
        self.success: str | None = None
        unreadable = {}
        for name, samples in given.items():
            try:
                self.datasets[name] = read_any(samples)
            except DataError as error:
                self.errors[name] = error
                unreadable[name] = samples
        if not self.datasets:
            raise nothing_compared(self.errors)
        name, first = next(iter(self.datasets.items()))
        source = _source_of(first)
        labels = first.labels if name is None else source.labels or first.labels
        self._control = labels[0] if control is None else control
        self._may_have_own_control = control is None and first.source is None
        self.left_out = [
            name
            for name, held in [*source.left_out, *unreadable.items()]
            if not isinstance(held, (tuple, Mapping)) or self._control in held
        ]
        self.without_control = len(source.left_out) + len(unreadable) - len(self.left_out)

    @property
    def failures(self) -> list[str]:
        """Name the failures that a benchmark tool reported, other than the control's."""
        source = _source_of(next(iter(self.datasets.values())))
        return [f"failed runs of {label}" for label in source.failed if label != self._control]

    @property
    def has_two_levels(self) -> bool:
        return all(len(data.levels) == 2 for data in self.datasets.values())

    def pairs(self, method: RatioMethod, gate: Gate, alpha: float) -> list[_Pair]:
        pairs: list[_Pair] = []
        for name, data in self.datasets.items():
            try:
                j = self._position_of_control(data.labels)
            except StatsError as error:
                self.errors[name] = error
                self.without_control += 1
            else:
                pairs += self._pairs_in(name, j, method, gate, alpha)
        if not pairs:
            raise nothing_compared(self.errors)
        return pairs

    def _position_of_control(self, labels: tuple[Any, ...]) -> int:
        """Plain data that share no label with the control's data sets go by their own first."""
        if self._may_have_own_control and self._control not in labels:
            related = (
                data.labels for data in self.datasets.values() if self._control in data.labels
            )
            if set(labels).isdisjoint(chain(*related)):
                return 0
        return position_of(self._control, labels)

    def _pairs_in(
        self, name: Any, j: int, method: RatioMethod, gate: Gate, alpha: float
    ) -> Iterator[_Pair]:
        data = self.datasets[name]
        labels = dict.fromkeys([*_source_of(data).labels, *data.labels])
        try:
            if method == "proportions":
                data, self.success = as_zeros_and_ones(data)
                self.datasets[name] = data
        except DataError as error:
            self._leave_out(name, error)
            return
        for label in labels:
            if label == data.labels[j]:
                continue
            try:
                if label not in data.labels:
                    raise DataError("It has no values.")
                pair = data.only(data.labels.index(label), j)
                yield _pair(name, pair, method, self._q, gate, alpha)
            except (DataError, UndefinedError, LimitError) as error:
                self._leave_out(name if len(labels) == 2 else _name_of_row(name, label), error)

    def _leave_out(self, name: Any, error: StatsError) -> None:
        self.errors[name] = error
        self.left_out.append(name)


def _name_of_row(name: Any, label: Any) -> str:
    return str(label) if name is None else f"{name_text(name)} / {label}"


def _pair(
    name: Any, data: Dataset, method: RatioMethod, q: float | None, gate: Gate, alpha: float
) -> _Pair:
    source = _source_of(data)
    meaning = Meaning("")
    if method != "proportions":
        is_counter = source.is_benchmark and not source.unit
        meaning = meaning_of(source.unit, source.value or "", is_counter=is_counter)
    check_direction(
        gate,
        source.better or meaning.better,
        quoted(source.value) if source.value else "these values",
    )
    method, reason = _method_for(data, method, meaning.measure)
    sides = Sides(data, meaning, method, q, by_value=reason == _BY_VALUE)
    model, limits = sides.model, gate.limits(sides.better)
    p = model.test(1, "two-sided").p
    confidence = confidence_for(alpha)
    interval = sides.interval(confidence or 0.95)
    (n_lost, _), (n_lost_control, _) = sides.losses()
    change = Change(
        name=name,
        label=data.labels[0],
        control=data.labels[1],
        n=data.sizes[0],
        n_control=data.sizes[1],
        center=model.centers[0],
        center_control=model.centers[1],
        ratio=model.estimate,
        interval=interval if confidence else None,
        pvalue=p.value,
        pvalue_adjusted=p.value,
        regression=False,
        unit=source.unit,
        n_lost=n_lost,
        n_lost_control=n_lost_control,
        _measure=sides.measure,
        _better=sides.better,
        _is_direction_certain=sides.is_direction_certain,
    )
    if limits:
        why_not = why_not_within(sides, interval, gate, alpha)
        change = replace(change, verdict="inconclusive" if why_not else "within", reason=why_not)
    notes = () if sides.by_value else (*p.notes, *cautions_on(model))
    if interval.low == interval.high and not (sides.is_exact or limits):
        notes += (ONLY_A_POINT,)
    return _Pair(
        change,
        sides,
        beyond=list(map(sides.pvalue_beyond, limits)),
        least=[model.least_pvalue(limit.ratio, limit.side) for limit in limits],
        reason=reason,
        notes=(*notes, *_about_losses(sides)),
    )


def _about_losses(sides: Sides) -> list[str]:
    losses = sides.losses()
    if not any(lost for lost, _ in losses):
        return []
    group, control = (
        f"{lost:,} of {total:,} in {quoted(label)}"
        for label, (lost, total) in zip(sides.data.labels, losses)
    )
    return [f"Lost, as missing or failed: {group}, and {control}."]


def _method_for(data: Dataset, method: RatioMethod, measure: Measure) -> tuple[RatioMethod, str]:
    """Return the method that this pair allows, and the reason if it is another."""
    if method == "quantile" and _source_of(data).are_quantiles:
        return "ranks", ""
    if method in ("proportions", "quantile"):
        return method, ""
    is_constant = _are_constant(data)
    is_positive = min(lowest_values(data)) > 0
    if is_constant and measure in ("time", "throughput", "rate"):
        if data.summaries is not None or data.clusters or not is_positive:
            raise UndefinedError(
                "The runs on each side are all equal, so they were rounded too far to compare. "
                "Record more digits."
            )
        return "ranks", _ROUNDED
    if data.summaries is not None:
        return "means", "" if method == "means" else _ONLY_SUMMARIES
    if is_constant:
        return "means", _BY_VALUE
    return (method, "") if method == "means" or is_positive else ("means", _NOT_POSITIVE)


def _are_constant(data: Dataset) -> bool:
    if min(data.sizes) < 2:
        return False
    if data.summaries is not None:
        return not any(summary.variance for summary in data.summaries)
    return all(min(sample) == max(sample) for sample in data.samples)


def _adjusted(pairs: Sequence[_Pair], alpha: float, adjust: Adjustment) -> tuple[Change, ...]:
    pvalues = adjust_pvalues([pair.change.pvalue for pair in pairs], method=adjust)
    regressions = are_regressions([pair.beyond for pair in pairs], alpha, adjust)
    rows = []
    for pair, p, is_regression in zip(pairs, pvalues, regressions):
        row = replace(pair.change, pvalue_adjusted=p)
        if is_regression:
            row = replace(row, regression=True, verdict="regression", reason=None)
        rows.append(row)
    return tuple(rows)


def _name_in_a_note(row: Change) -> Any:
    return row.label if row.name is None else row.name


def _about_reasons(rows: Sequence[Change]) -> list[str]:
    """Give the reasons for inconclusive rows that more runs alone would not remove."""
    names: dict[str, dict[Any, None]] = defaultdict(dict)
    for row in rows:
        if row.reason not in (None, TOO_NOISY):
            names[row.reason or ""][_name_in_a_note(row)] = None
    return [
        Note(f"Not shown to be within the threshold: {listed(list(found), _MOST_NAMED)}. ", reason)
        for reason, found in names.items()
    ]


def _about_means(pairs: Sequence[_Pair], rows: Sequence[Change], gate: Gate) -> list[str]:
    changes = [
        f"{listed([_name_in_a_note(row)])} ({change_text(ratio)})"
        for pair, row in zip(pairs, rows)
        if row.verdict == "within" and (ratio := pair.sides.mean_beyond(gate.limits(row._better)))
    ]
    if not changes:
        return []
    more = f" and {len(changes) - _MOST_NAMED} more" if len(changes) > _MOST_NAMED else ""
    warning = Note(
        "The typical run is within the threshold, but the mean is beyond it, in "
        f"{', '.join(changes[:_MOST_NAMED])}{more}. A few extreme runs can do that. If they "
        "matter, use ",
        Option("method", "means"),
        ".",
    )
    return [warning]


def _unable_to_fail(
    pairs: Sequence[_Pair], method: RatioMethod, alpha: float, adjust: Adjustment
) -> list[str]:
    """Name the rows that are too small to fail the gate. If all that vary are, that is an error."""
    family = Family(sum(len(pair.least) for pair in pairs), alpha, adjust)
    varying = [pair for pair in pairs if pair.least and not pair.sides.by_value]
    unable = [pair for pair in varying if not family.rejects_alone(min(pair.least))]
    if not unable:
        return []
    runs = next(
        n
        for n in range(2, 1000)
        if family.rejects_alone(
            least_rank_pvalue((n, n), is_matched=unable[0].sides.data.is_matched)
        )
    )
    remedy = (
        f"With {counted(family.size, 'test')} at the {alpha:g} level, ranks need {runs} runs on "
        "each side. Collect more"
    )
    if any(pair.reason != _ROUNDED for pair in unable):
        remedy += ", or use the method 'geometric', which needs only two"
    if method in ("proportions", "quantile"):
        remedy = f"Collect more {'cases' if method == 'proportions' else 'values'}"
    if not family.rejects([min(pair.least) for pair in varying]):
        raise UndefinedError(f"No data of these sizes could fail the gate. {remedy}.")
    names = [_name_in_a_note(pair.change) for pair in unable]
    return [
        f"The samples of {listed(names)} are too small to fail the gate by themselves. {remedy}."
    ]


def _geometric_means(rows: Sequence[Change]) -> tuple[dict[Any, float], list[str]]:
    """Return each label's geometric mean, and the notes on them."""
    has_both_directions = len({row._better == "higher" for row in rows}) == 2
    logs: dict[Any, list[float]] = defaultdict(list)
    unbounded = []
    for row in rows:
        if 0 < row.ratio < math.inf:
            is_inverted = has_both_directions and row._better == "higher"
            logs[row.label].append(-math.log(row.ratio) if is_inverted else math.log(row.ratio))
        elif row.name is not None:
            unbounded.append(row.name)
    notes = []
    if has_both_directions:
        notes.append(
            "A throughput enters the geometric mean as its reciprocal, so lower is better."
        )
    if unbounded:
        notes.append(
            f"The geometric mean leaves out {listed(unbounded)}, whose ratio is 0 or infinite."
        )
    means = {label: math.exp(math.fsum(terms) / len(terms)) for label, terms in logs.items()}
    return means, notes
