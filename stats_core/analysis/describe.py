"""Each group in a few numbers, and the points of it that a figure draws."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from .._migrations import warnings_of
from ..advice import Note, Redesign
from ..data.dataset import NO_SOURCE, Dataset
from ..data.moments import moments_of
from ..data.outcomes import words_by_value
from ..data.quantiles import Ordered, ordered_groups
from ..data.validation.numbers import to_float
from ..errors import DataError
from ..procedures.posthoc.result import PosthocResult
from ..procedures.proportions.binomial import wilson_interval
from ..report.describe import Description, Marks, evenly
from ..report.setting import Setting
from ..results.paper import counted_in_words
from ..results.plain_data import FrozenDict

NO_NUMBERS: dict[str, Any] = dict.fromkeys(
    ("mean", "sd", "minimum", "q1", "median", "q3", "maximum")
)
_POINTS_IN_ALL = 1200
_MOST_POINTS, _MOST_SUBJECTS, _LEAST_POINTS = 200, 60, 12
_DISTINCT = 2.0**-600  # a variance, in the unit that all groups share


def marks_of(data: Dataset) -> tuple[Marks, ...]:
    if data.summaries is not None:
        return (Marks(),) * len(data.labels)
    most = max(_LEAST_POINTS, min(_MOST_POINTS, _POINTS_IN_ALL // len(data.labels)))
    return tuple(_marks(group, most) for group in ordered_groups(data))


def subject_marks(data: Dataset) -> tuple[Marks, ...]:
    most = max(_LEAST_POINTS, min(_MOST_SUBJECTS, _POINTS_IN_ALL // len(data.labels)))
    subjects = sorted(
        subject
        for subject in zip(*data.samples)
        if math.inf not in subject and -math.inf not in subject
    )
    kept = [subjects[i] for i in evenly(len(subjects), most)]
    values = (
        [to_float(subject[j], data.denominator) for subject in kept]
        for j in range(len(data.labels))
    )
    return tuple(Marks(tuple(points), thinned=len(kept) < data.n) for points in values)


def proportion_marks(data: Dataset, confidence: float | None) -> tuple[Marks, ...]:
    """The whiskers are the interval of each proportion. The data are zeros and ones."""
    return tuple(
        Marks(
            whiskers=wilson_interval(tally.get(1, 0), n, confidence, "two-sided")
            if confidence
            else ()
        )
        for tally, n in zip(data.tallies(), data.sizes)
    )


def _marks(group: Ordered, most: int) -> Marks:
    def value(position: int) -> float:
        return to_float(group.at(position), group.denominator)

    def count_under(limit: float, inclusive: bool) -> int:
        low, high = 0, group.n
        while low < high:
            middle = (low + high) // 2
            under = value(middle) <= limit if inclusive else value(middle) < limit
            low, high = (middle + 1, high) if under else (low, middle)
        return low

    points = tuple(filter(math.isfinite, map(value, evenly(group.n, most))))
    q1, q3 = group.quartile(1), group.quartile(3)
    if not (math.isfinite(q1) and math.isfinite(q3)):
        return Marks(points, (), group.n > most)
    reach = 1.5 * (q3 - q1)  # Tukey's fences
    under, up_to = count_under(q1 - reach, inclusive=False), count_under(q3 + reach, inclusive=True)
    whiskers = (min(value(under), q1), max(value(up_to - 1), q3))
    if not all(map(math.isfinite, whiskers)):
        return Marks(points, (q1, q3), group.n > most)
    return Marks(points, whiskers, group.n > most, outside=(under, group.n - up_to))


def level_counts(data: Dataset) -> tuple[tuple[Any, ...], list[tuple[int, ...]]]:
    """Return the levels, lowest first, and each group's counts. Words of one score make one."""
    if not data.levels:
        return (), [()] * len(data.labels)
    words = dict(sorted(words_by_value(data).items()))
    levels = tuple(
        synonyms[0] if len(synonyms) == 1 else " / ".join(map(str, synonyms))
        for synonyms in words.values()
    )
    return levels, [tuple([tally.get(value, 0) for value in words]) for tally in data.tallies()]


def describe(data: Dataset, counts: Sequence[tuple[int, ...]]) -> tuple[Description, ...]:
    def one(i: int) -> Description:
        quartiles = (
            [None] * 5 if data.summaries else map(ordered_groups(data)[i].quartile, range(5))
        )
        low, q1, median, q3, high = quartiles
        mean, sd = _mean_and_sd(data, i)
        return Description(
            data.labels[i], data.sizes[i], mean, sd, low, q1, median, q3, high, counts[i]
        )

    return tuple(map(one, range(len(data.labels))))


def _mean_and_sd(data: Dataset, i: int) -> tuple[float | None, float | None]:
    """Sum the group alone where an infinity or a vast scale in another would matter."""
    moments = data.cache.get("moments")
    if moments is None or not moments.variances[i] > _DISTINCT:
        try:
            moments = moments_of(data.only(i))
            i = 0
        except DataError:
            return None, None
    sd = moments.in_units(math.sqrt(moments.variances[i]))
    return moments.mean(i), sd if moments.sizes[i] > 1 else None


def letters_of(posthoc: PosthocResult, alpha: float) -> FrozenDict:
    """Comparisons with a control leave the other pairs untested, so they give no letters."""
    return FrozenDict(posthoc.letters(alpha) if posthoc.control is None else {})


def setting_of(data: Dataset, success: str | None = None, *, has_gate: bool = False) -> Setting:
    source = data.source or NO_SOURCE
    spelled = tuple(
        (warning.text, tuple(Note(Redesign(dict(roles))) for roles in warning.remedies))
        for warning in warnings_of(source)
        if has_gate or not warning.is_for_gates
    )
    has_unit = source.value and source.unit and not source.is_benchmark
    value = f"{source.value} ({source.unit})" if has_unit else source.value
    preparation = (*source.preparation, *_exclusions(data))
    return Setting(
        source.group,
        value,
        success,
        spelled,
        source.rows,
        source.subject,
        source.unused,
        preparation,
    )


def _exclusions(data: Dataset) -> list[str]:
    rows = data.observations
    if not (dropped := rows.n_dropped if rows else data.dropped):
        return []
    noun = "subject" if data.is_matched or (rows and rows.has_subjects) else "observation"
    verb = "was" if dropped == 1 else "were"
    return [f"Because of missing values, {counted_in_words(dropped, noun)} {verb} excluded."]


def shared_setting(settings: Sequence[Setting]) -> Setting:
    """Return what concerns every data set, with which a table of them all opens."""
    first, *others = settings
    warnings = (w for w in first.warnings if all(w in other.warnings for other in others))
    shared = [s for s in first.preparation if all(s in other.preparation for other in others)]
    if any(len(setting.preparation) > len(shared) for setting in settings):
        shared.append("Each comparison excluded the cases that lacked one of its values.")
    return Setting(warnings=tuple(warnings), unused=first.unused, preparation=tuple(shared))
