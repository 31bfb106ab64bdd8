"""Tables with a row for each group: the readings to suggest for counts, trials and summaries."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Mapping, Sequence
from itertools import permutations
from typing import Any

from ...advice import AS_IS, Note, Option, Question, Suggestion, asking
from ...errors import quoted
from ...spec import SPREAD_NAMES, STANDARD_ERROR, VARIANCE
from ..cells import folded
from ..table import Column
from ..values import Numbers
from .columns import Survey
from .evidence import CENTERS, SIZES, SPREADS, TOTALS, words_in
from .index_columns import are_serial, counts_from_start, is_counter, names_rows
from .totals import are_anova_summaries

_STANDARD_ERROR = re.compile(
    r"\b(s ?e( ?m)?|(std?|standard) ?(err|error|fehler)s?)\b|^(err|error)$"
)
_VARIANCES = frozenset({"var", "variance"})
_OTHER_SPREADS = frozenset({"ci", "ci95", "iqr", "mad", "cv", "range"})
_FREQUENCIES = words_in("freq frequency count counts n cases number weight wt")
_MOST_OMITTED = 3  # times as many combinations as rows, since those without a case are left out
_MOST_OUTCOMES = 12
_MOST_BY_CHANCE = 3  # counts that run 1, 2, 3 without numbering the rows


def may_be_counts(column: Column) -> bool:
    are_whole = all(number >= 0 and not number % 1 for number in column.present)
    return are_whole and not (counts_from_start(column) and len(column.present) > _MOST_BY_CHANCE)


def count_suggestions(
    survey: Survey, labels: Column, columns: Sequence[Column]
) -> tuple[list[Suggestion], list[Suggestion]]:
    """Return the readings as counts that the table itself points to, and those that only fit."""
    if not all(map(may_be_counts, columns)) or not 1 < len(columns) <= _MOST_OUTCOMES:
        return [], []
    names = [folded(str(column.name)) for column in columns]
    has_totals = any(words_in(text) & TOTALS for text in (names[-1], labels.texts[-1]))
    as_counts = []
    if survey.spec.by_flags and names_rows(labels):
        as_counts = [Suggestion({"counts": True}, "each column counts an outcome")]
    if has_totals and len(columns) > 2:
        return as_counts, []
    if named := named_trials(survey, labels, columns, SIZES):
        return named, []
    if are_serial(names):
        return [], as_counts
    unnamed = [
        _successes_suggestion(survey, labels, successes, trials)
        for trials, successes in permutations(columns, 2)
        if len(columns) == 2 and _is_never_less(trials, successes)
    ]
    # Two rows would be too few subjects, and two columns too few replicates.
    if len(labels.texts) == 2 or (len(columns) == 2 and len(labels.texts) < 6):
        return as_counts, unnamed
    return [], as_counts + unnamed


def named_trials(
    survey: Survey,
    labels: Column,
    columns: Sequence[Column],
    names: frozenset[str] = SIZES - TOTALS,
) -> list[Suggestion]:
    """Suggest successes out of a column whose name says that it counts all cases."""
    counts = list(filter(may_be_counts, columns[:_MOST_OUTCOMES]))
    return [
        _successes_suggestion(survey, labels, successes, trials)
        for trials, successes in permutations(counts, 2)
        if words_in(str(trials.name)) & names and _is_never_less(trials, successes)
    ][:3]


def _successes_suggestion(
    survey: Survey, labels: Column, successes: Column, trials: Column
) -> Suggestion:
    columns = {"group": labels, "successes": successes, "trials": trials}
    options = {name: survey.handle(column) for name, column in columns.items()}
    return Suggestion(options, f"{quoted(trials.name)} counts all cases")


def _is_never_less(column: Column, other: Column) -> bool:
    return all(a is None or b is None or a >= b for a, b in zip(column.numbers, other.numbers))


def summary_suggestions(survey: Survey) -> list[Suggestion]:
    """Find the columns of mean, sd and n by their names, or else by their order."""
    columns = survey.values

    def called(words: Collection[str]) -> list[Column]:
        return [column for column in columns if words_in(str(column.name)).intersection(words)]

    sizes = called(SIZES | {"count"})
    spreads = sorted(
        (c for c in columns if _prefix_by_name(c) is not None),
        key=lambda c: bool(_prefix_by_name(c)),
    )
    means = [column for column in called(CENTERS - {"median"}) if column not in spreads]
    found = [means, spreads, sizes]
    unnamed_prefix = ""
    if are_anova_summaries(list(zip(*(column.numbers for column in columns)))):
        triple, unnamed_prefix = [columns[-2], columns[-1], columns[-4]], VARIANCE
    elif all(found):
        triple = [candidates[0] for candidates in found]
    elif len(columns) == 3 and not (spreads or called({*_OTHER_SPREADS, "median"})):
        triple = columns if may_be_counts(columns[2]) else [*columns[1:], columns[0]]
    else:
        return []
    prefix = _prefix_by_name(triple[1])
    return [_summaries_suggestion(survey, triple, unnamed_prefix if prefix is None else prefix)]


def _summaries_suggestion(survey: Survey, columns: Sequence[Column], prefix: str) -> Suggestion:
    mean, spread, size = map(survey.handle, columns)
    names = [mean, f"{prefix}{spread}" if prefix else spread, size]
    meaning = f"these are the mean, the {SPREAD_NAMES[prefix]} and the size"
    return Suggestion({"summaries": names}, meaning)


def _prefix_by_name(column: Column) -> str | None:
    """Return the key in `SPREAD_NAMES` of what the column's name says that it holds, if any."""
    words = re.findall(r"[^\W_]+", folded(str(column.name)))
    if _STANDARD_ERROR.search(" ".join(words)):
        return STANDARD_ERROR
    if (SPREADS - _VARIANCES).intersection(words):
        return ""
    return VARIANCE if _VARIANCES.intersection(words) else None


def require_standard_deviation(survey: Survey, summaries: Sequence[Column]) -> None:
    """Stop where the name of the second of the summaries says that it is something else."""
    spec, spread = survey.spec, summaries[1]
    if spec.spread_prefix or spec.as_is:
        return
    prefix = _prefix_by_name(spread)
    as_is = AS_IS._replace(meaning="it holds standard deviations all the same")
    problem = Note(
        "The second column of ",
        Option("summaries"),
        f" is read as a standard deviation, but the name {quoted(spread.name)} says that it is",
    )
    if prefix:
        problem += f" a {SPREAD_NAMES[prefix]}. Then write {quoted(f'{prefix}{spread.name}')}."
        raise asking(Question, problem, [_summaries_suggestion(survey, summaries, prefix), as_is])
    if prefix is None and words_in(str(spread.name)) & _OTHER_SPREADS:
        problem += " something else. Give a standard deviation, variance=COL or se=COL."
        raise asking(Question, problem, [as_is])


def refuse_frequency_table(
    labels: Sequence[Any], outcome: Numbers, unused: Mapping[Column, Sequence[str]]
) -> None:
    """Stop where the rows only list the combinations of categories, and a column counts each."""
    values = outcome.values
    if not 1 < len(set(values)) <= 2 * len(values) / 3:
        return
    for column, counts in unused.items():
        if len(column.present) < len(column.texts) or len(set(counts)) < 2:
            continue
        others = [
            labels,
            values,
            *(texts for other, texts in unused.items() if other is not column),
        ]
        combinations = math.prod(len(set(entries)) for entries in others)
        is_called_so = bool(words_in(str(column.name)) & _FREQUENCIES)
        most_combinations = len(values) * (_MOST_OMITTED if is_called_so else 1)
        are_listed = len(set(zip(*others))) == len(values) and combinations <= most_combinations
        may_count_words = outcome.levels is not None and not is_counter(column)
        if are_listed and may_be_counts(column) and (is_called_so or may_count_words):
            problem = Note(
                f"Each combination of the categories has one row, and column {quoted(column.name)} "
                "seems to count its cases. If so, give it to ",
                Option("frequency"),
                ".",
            )
            as_counts = Suggestion(
                {"frequency": column.name}, "each row stands for that many cases"
            )
            raise asking(
                Question, problem, [as_counts, AS_IS._replace(meaning="each row is one case")]
            )
