"""`compare_changes`: the ratio of each group to a control, in many data sets, with a gate."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import islice
from typing import Any, NamedTuple

from ..data.dataset import Dataset
from ..data.matched import read_any
from ..data.samples import counted
from ..data.units import is_rate, seconds_in
from ..errors import DataError, LimitError, StatsError, UndefinedError, quoted
from ..posthoc.adjust import Adjustment, adjust_pvalues
from ..ratios.base import lowest_values
from ..ratios.rank_ratio import least_rank_pvalue
from ..ratios.ratio_test import RatioMethod, as_zeros_and_ones, cautions_on, ratio_of
from ..results.plain_data import FrozenDict
from ..results.references import FIELLER_1954, HODGES_LEHMANN_1963, HOLM_1979, KOOPMAN_1984, cites
from ..validation.numbers import comparable, to_float
from ..validation.options import Alternative, as_printed, check_choice, checked_level, position_of
from .change_table import Change, ChangeTable
from .gathering import (
    gathered_notes,
    is_one_dataset,
    left_out_notes,
    listed,
    name_text,
    nothing_compared,
)
from .plans import confidence_for, design_of
from .setting import Spelling, call_to_read, setting_of

_BY_VALUE = "Both samples are constant, so they were compared by their values."
_HAS_ZEROS = "A sample holds 0, which has no logarithm, so the means were compared."
_ONLY_SUMMARIES = "Only summaries are known, so the means were compared."
_THROUGHPUT = re.compile(
    r"throughput|thrpt|per[ _]sec|/s(ec)?$|(?<![a-z])(ops|qps|rps|tps|fps)(?![a-z])", re.IGNORECASE
)


class Gate(NamedTuple):
    """The changes beyond which a row is a regression, as proportions."""

    above: float | None
    below: float | None

    @property
    def tests(self) -> list[tuple[Fraction, Alternative]]:
        """Each ratio to test against, with the side that fails."""
        tests: list[tuple[Fraction, Alternative]] = []
        if self.above is not None:
            tests.append((1 + as_printed(self.above), "greater"))
        if self.below is not None:
            tests.append((1 - as_printed(self.below), "less"))
        return tests


class _Pair(NamedTuple):
    """A group against the control, before the p-values are adjusted."""

    change: Change
    gate_pvalues: list[float]
    least_pvalues: list[float]  # that any data of these sizes could give
    is_constant: bool
    is_matched: bool
    notes: tuple[str, ...]


@cites(FIELLER_1954, HODGES_LEHMANN_1963, KOOPMAN_1984, HOLM_1979)
def compare_changes(
    data: Any,
    *,
    control: Any = None,
    method: RatioMethod = "means",
    fail_above: float | None = None,
    fail_below: float | None = None,
    alpha: float = 0.05,
    adjust: Adjustment = "holm",
) -> ChangeTable:
    """Say by what percentage each group differs from a control, in one data set or in many.

    Each row is a `ratio_test`. Two constant samples are compared by their values, and summaries or
    samples with zeros by their means. A data set that cannot be compared is named in a note. It is
    an error if no row is left, or if no data of these sizes could fail the gate.

    Args:
        data: Groups in any form or a `Matched`, or a mapping of name to those, as `read_many`
            gives.
        control: The label that the others are divided by. By default it is the first.
        method: "means", "geometric", "ranks" or "proportions", as for `ratio_test`.
        fail_above: A proportion such as 0.03. A row is a regression if its ratio is significantly
            above 1.03.
        fail_below: The same for a ratio significantly under 0.97.
        alpha: The significance level. Each confidence interval is at 1 − alpha by itself.
        adjust: How to allow for the number of rows: any method of `adjust_pvalues`. The gate's
            one-sided tests are a family of their own.

    Returns:
        A `ChangeTable`.

    >>> runs = {"parse": {"old": [100, 101, 99], "new": [110, 112, 111]}}
    >>> table = compare_changes(runs, fail_above=0.03)
    >>> [(row.name, row.ratio) for row in table.regressions]
    [('parse', 1.11)]
    """
    check_choice("method", method, RatioMethod)
    check_choice("adjust", adjust, Adjustment)
    alpha = checked_level("alpha", alpha, 0.05)
    gate = Gate(
        _checked_threshold("fail_above", fail_above, math.inf),
        _checked_threshold("fail_below", fail_below, 1),
    )
    return change_table(
        {None: data} if is_one_dataset(data) else data,
        control,
        method,
        gate,
        alpha,
        adjust,
        call_to_read,
    )


def _checked_threshold(name: str, threshold: object, limit: float) -> float | None:
    if threshold is None:
        return None
    number = None if isinstance(threshold, bool) else comparable(threshold)
    if number is None or not 0 <= to_float(number) < limit:
        raise StatsError(
            f"{name} must be a proportion, such as 0.03 for 3%; got {quoted(threshold)}."
        )
    return to_float(number)


def change_table(
    given: Mapping[Any, Any],
    control: Any,
    method: RatioMethod,
    gate: Gate,
    alpha: float,
    adjust: Adjustment,
    spell: Spelling,
) -> ChangeTable:
    datasets: dict[Any, Dataset] = {}
    errors: dict[Any, StatsError] = {}
    for name, samples in given.items():
        try:
            datasets[name] = read_any(samples)
        except DataError as error:
            errors[name] = error
    fullest = max((data.labels for data in datasets.values()), key=len, default=())
    pairs: list[_Pair] = []
    notes: dict[Any, list[str]] = {}
    success = None
    for name, data in datasets.items():
        try:
            j = _position_of_control(control, data.labels, fullest)
            values, success = as_zeros_and_ones(data) if method == "proportions" else (data, None)
        except StatsError as error:
            errors[name] = error
            continue
        for i in (i for i in range(len(data.labels)) if i != j):
            try:
                pair = _pair(name, values.only(i, j), method, gate, alpha)
            except (DataError, UndefinedError, LimitError) as error:
                errors[name if len(data.labels) == 2 else _name_of_row(name, data.labels[i])] = (
                    error
                )
                continue
            pairs.append(pair)
            notes.setdefault(name, [*setting_of(data, None, spell).notes, *values.notes])
            notes[name] += pair.notes
    if not pairs:
        raise nothing_compared(errors)
    first = datasets[pairs[0].change.name]
    setting = setting_of(first, None if success == "1" else success, spell)
    rows = _adjusted(pairs, alpha, adjust)
    return ChangeTable(
        rows=rows,
        regressions=tuple(row for row in rows if row.regression),
        geometric_means=FrozenDict(_geometric_means(rows)),
        notes=(
            *_direction_notes(gate, rows, first),
            *_unable_to_fail(pairs, method, alpha, adjust),
            *left_out_notes(errors),
            *gathered_notes(notes),
            *_geometric_mean_notes(rows),
        ),
        method=method,
        alpha=alpha,
        adjust=adjust,
        fail_above=gate.above,
        fail_below=gate.below,
        source=first.source.sentence if first.source else None,
        design=design_of(first.is_matched),
        _setting=setting if len(datasets) == 1 else replace(setting, doubts=()),
        _left_out=len(errors),
    )


def _name_of_row(name: Any, label: Any) -> str:
    return str(label) if name is None else f"{name_text(name)} / {label}"


def _position_of_control(control: Any, labels: tuple[Any, ...], fullest: tuple[Any, ...]) -> int:
    """Data sets with the same labels share their default control, whatever order they have."""
    if control is None and not set(labels) <= set(fullest):
        return 0
    return position_of(fullest[0] if control is None else control, labels)


def _pair(name: Any, data: Dataset, method: RatioMethod, gate: Gate, alpha: float) -> _Pair:
    reason = _reason_for_means(data, method)
    model = ratio_of(data, "means" if reason else method)
    p = model.test(1, "two-sided").p
    confidence = confidence_for(alpha)
    change = Change(
        name=name,
        label=data.labels[0],
        control=data.labels[1],
        n=data.sizes[0],
        n_control=data.sizes[1],
        center=model.centers[0],
        center_control=model.centers[1],
        ratio=model.estimate,
        interval=model.interval(confidence, "two-sided") if confidence else None,
        pvalue=p.value,
        pvalue_adjusted=p.value,
        regression=False,
        unit=data.source.unit if data.source else "",
    )
    is_constant = method != "proportions" and _are_constant(data)
    return _Pair(
        change,
        gate_pvalues=[model.test(mu, side).p.value for mu, side in gate.tests],
        least_pvalues=[model.least_pvalue(mu, side) for mu, side in gate.tests],
        is_constant=is_constant,
        is_matched=data.is_matched,
        notes=(reason,)
        if is_constant
        else (*filter(None, [reason]), *p.notes, *cautions_on(model)),
    )


def _reason_for_means(data: Dataset, method: RatioMethod) -> str:
    """Say why this pair needs the means, whatever the method, if it does."""
    if method == "proportions":
        return ""
    if data.summaries is not None:
        return "" if method == "means" else _ONLY_SUMMARIES
    if _are_constant(data):
        return _BY_VALUE
    return _HAS_ZEROS if method != "means" and 0 in lowest_values(data) else ""


def _are_constant(data: Dataset) -> bool:
    return (
        data.summaries is None
        and min(data.sizes) > 1
        and all(min(sample) == max(sample) for sample in data.samples)
    )


def _adjusted(pairs: Sequence[_Pair], alpha: float, adjust: Adjustment) -> tuple[Change, ...]:
    adjusted = adjust_pvalues([pair.change.pvalue for pair in pairs], method=adjust)
    of_gate = iter(adjust_pvalues([p for pair in pairs for p in pair.gate_pvalues], method=adjust))
    return tuple(
        replace(
            pair.change,
            pvalue_adjusted=p,
            regression=min(islice(of_gate, len(pair.gate_pvalues)), default=1) <= alpha,
        )
        for pair, p in zip(pairs, adjusted)
    )


def _unable_to_fail(
    pairs: Sequence[_Pair], method: RatioMethod, alpha: float, adjust: Adjustment
) -> list[str]:
    """Name the rows that are too small to fail the gate. If all that vary are, that is an error."""
    tests = sum(len(pair.least_pvalues) for pair in pairs)
    varying = [pair for pair in pairs if pair.least_pvalues and not pair.is_constant]

    def can_reject(pvalues: list[float]) -> bool:
        return bool(
            min(adjust_pvalues(pvalues + [1] * (tests - len(pvalues)), method=adjust)) <= alpha
        )

    fails_alone = cache(lambda p: not p or can_reject([p]))
    unable = [pair for pair in varying if not fails_alone(min(pair.least_pvalues))]
    if not unable:
        return []
    runs = next(
        n
        for n in range(2, 1000)
        if fails_alone(least_rank_pvalue((n, n), is_matched=unable[0].is_matched))
    )
    remedy = (
        f"With {counted(tests, 'test')} at the {alpha:g} level, ranks need {runs} runs on each "
        "side. Collect more, or use the method 'geometric', which needs only two."
    )
    if method == "proportions":
        remedy = "Collect more cases."
    if not can_reject([min(pair.least_pvalues) for pair in varying]):
        raise UndefinedError(f"No data of these sizes could fail the gate. {remedy}")
    names = [pair.change.label if pair.change.name is None else pair.change.name for pair in unable]
    return [
        f"The samples of {listed(names)} are too small to fail the gate by themselves. {remedy}"
    ]


def _direction_notes(gate: Gate, rows: Sequence[Change], data: Dataset) -> list[str]:
    value = (data.source and data.source.value) or ""
    is_throughput = any(is_rate(row.unit) for row in rows) or bool(_THROUGHPUT.search(value))
    if gate.below is None and gate.above is not None and is_throughput:
        return [
            (
                "The values are a throughput, where higher is better, so this gate fails a "
                "speed-up and passes a slowdown. Use --fail-below (in Python, fail_below)."
            )
        ]
    if gate.above is None and gate.below is not None and any(seconds_in(row.unit) for row in rows):
        return [
            (
                "The values are times, where lower is better, so this gate fails a speed-up and "
                "passes a slowdown. Use --fail-above (in Python, fail_above)."
            )
        ]
    return []


def _geometric_means(rows: Sequence[Change]) -> dict[Any, float]:
    logs: dict[Any, list[float]] = defaultdict(list)
    for row in rows:
        if 0 < row.ratio < math.inf:
            logs[row.label].append(math.log(row.ratio))
    return {label: math.exp(math.fsum(terms) / len(terms)) for label, terms in logs.items()}


def _geometric_mean_notes(rows: Sequence[Change]) -> list[str]:
    names = [row.name for row in rows if row.name is not None and not 0 < row.ratio < math.inf]
    return (
        [f"The geometric mean leaves out {listed(names)}, whose ratio is 0 or infinite."]
        if names
        else []
    )
