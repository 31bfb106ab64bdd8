"""Outcomes that come one for each case, and which of two counts as success."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from typing import Any

from ..advice import Advice, Note, Option
from ..errors import DataError, StatsError, quoted
from .dataset import Dataset
from .samples import copies
from .validation.containers import is_collection, plain_label
from .validation.numbers import comparable, is_missing, to_float
from .validation.samples import declared_levels


def outcome_names(data: Dataset, values: Collection[Any]) -> dict[Any, Any]:
    """Name each value, lowest first. If only one of two outcomes occurs, the other is added."""
    words = {value: level_words[0] for value, level_words in words_by_value(data).items()}
    possible = set(words) if data.levels else {0, data.denominator}
    values = possible if len(possible) == 2 and possible >= set(values) else values
    return {value: words.get(value, _as_given(value, data)) for value in sorted(values)}


def other_outcome(only: Any, success: Any) -> Any:
    """Name the outcome that never occurs beside the only one that does."""
    if comparable(only) in (0, 1):
        return not only if isinstance(only, bool) else 1 - only
    return f"not {only}" if success in (None, only) else success


def words_by_value(data: Dataset) -> dict[Any, list[Any]]:
    """Return the levels under the value that stands for each in the samples."""
    words: dict[Any, list[Any]] = {}
    for word, score in data.levels:
        if not is_missing(score):
            exact = data.is_float or abs(score) == float("inf")
            words.setdefault(score if exact else Fraction(score) * data.denominator, []).append(
                word
            )
    return words


def _as_given(value: Any, data: Dataset) -> Any:
    if type(value) is int and not value % data.denominator:
        return value // data.denominator
    return to_float(value, data.denominator)


def words_in(
    labels: tuple[Any, ...], entries: Collection[Any], success: Any
) -> tuple[list[Any], list[Any] | None]:
    """Return the samples, fit to be read again, and their outcomes if some are text."""
    entries = [list(entry) if isinstance(entry, Iterator) else entry for entry in entries]
    if not all(map(is_collection, entries)) or declared_levels(entries):
        return entries, None
    values = [value for sample in copies(labels, entries) for value in sample]
    if not any(isinstance(value, str) for value in values):
        return entries, None
    if success is None:
        word = next(value for value in values if isinstance(value, str))
        raise DataError(
            f"{quoted(word)} is text. Convert it to a number, or say which outcome is the success "
            "with success=, or order the outcomes with the levels= of Groups or Matched."
        )
    named = (plain_label(v) for v in values if not (is_collection(v) or is_missing(v)))
    return entries, list(dict.fromkeys(named))


def check_success(success: Any) -> None:
    if success is not None and (is_collection(success) or is_missing(success)):
        raise StatsError(f'success must be one outcome, such as "pass"; got {quoted(success)}.')


def default_success(
    outcomes: Sequence[Any], order: Sequence[Any] | None, success: Any
) -> tuple[int, tuple[str, ...]]:
    """Choose among one or two named outcomes, with a note if the choice is only by their order."""
    if success is not None:
        return position_of_success(outcomes, success), ()
    heights = list(map(order.index if order else comparable, outcomes))
    if None not in heights:
        return max(range(len(outcomes)), key=lambda i: heights[i]), ()
    choice = f"Took {quoted(outcomes[0])} as the success, since it comes first. To choose, give "
    return 0, (Note(choice, Option("success"), "."),)


def position_of_success(outcomes: Sequence[Any], success: Any) -> int:
    number = comparable(success)
    wanted = plain_label(success) if number is None else number
    for position, name in enumerate(outcomes):
        if name == wanted or (type(name) is float and number and name == to_float(number)):
            return position
    raise StatsError(
        f"success is {quoted(success)}, which is no outcome. Choose among {quoted(list(outcomes))}."
    )


def too_many_outcomes(names: Sequence[Any], instead: str) -> DataError:
    return DataError(
        Note(
            f"This procedure is for binary outcomes, and there are {len(names)} outcomes: "
            f"{quoted(list(names))}. Merge them into two, or use ",
            Advice(instead),
            ".",
        )
    )
