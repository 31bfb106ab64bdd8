"""From cells to the numbers or levels that they stand for. Every typed digit is kept.

A blank becomes None, and any other missing value NaN.
"""

from __future__ import annotations

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import chain, groupby
from operator import itemgetter, mul
from typing import Any, NamedTuple

from ..advice import BadCell, Note, Option, Question, Suggestion, asking
from ..data.contingency import MOST_CATEGORIES
from ..data.units import TIME_OF_WORD, conversion
from ..data.validation.input_warnings import natural_order
from ..data.validation.numbers import checked_count, is_missing, plain_number, to_float
from ..errors import DataError, quoted, quoted_list
from ..spec import Spec
from .cells import (
    MISSING_WORDS,
    UNREADABLE,
    folded,
    is_missing_cell,
    is_number,
    key_of,
    keys_of,
    marks_of,
    plain_text,
    quantity_of,
    seconds_of,
    text_of,
)
from .options import missing_suggestion
from .table import Body, Column

# Chunks of nothing but short plain numbers are the usual case. With all digits made 0, they hold
# only a few different shapes, and need no look at each cell.
_PLAIN = {mark: re.compile(rf"-?0{{1,30}}(?:[{mark}]0{{1,30}})?") for mark in ".,"}
_AS_ZEROS = str.maketrans("123456789", "0" * 9)
_TWO_POINTS = re.compile(r"\.[0-9]+\.")
_MOST_DIGITS = 60

_MOST_WORDS_NAMED = 5
_GRADES = {"C": 1, "P": 0.5, "I": 0, "N": 0}
_SUCCESSES = frozenset({"yes", "y", "true", "pass", "passed", "ok", "success", "correct", "won"})


class Numbers(NamedTuple):
    """With `decimals`, these are integers over 10**decimals: far smaller than Decimals."""

    values: list[Any]
    decimals: int | None
    unit: str = ""  # where each cell states one
    levels: Any = None  # where the values are words, in any form of `Levels`
    is_nominal: bool = False  # the words are categories without an order


def read_numbers(
    body: Body, columns: Sequence[Column], delimiter: str, spec: Spec
) -> list[Numbers]:
    reader = _NumberReader(body, columns, delimiter, spec)
    return [
        joined_numbers([reader.read(column, chunk) for chunk in body.cells[column].chunks()])
        for column in columns
    ]


def joined_numbers(parts: Sequence[Numbers]) -> Numbers:
    alike = in_one_scale(in_one_unit(parts))
    return alike[0]._replace(values=list(chain.from_iterable(part.values for part in alike)))


def in_one_unit(parts: Sequence[Numbers]) -> Sequence[Numbers]:
    """Zero needs no unit."""
    if not any(part.unit for part in parts):
        return parts
    stated = [part for part in parts if part.unit or any(v and v == v for v in part.values)]
    target, factors = common_unit([part.unit for part in stated])
    return [
        part._replace(
            values=[v and v * factors.get(part.unit, 1) for v in part.values], unit=target
        )
        for part in parts
    ]


def common_unit(units: Sequence[str]) -> tuple[str, dict[str, int]]:
    """Return the smallest of the units, and the whole number that converts each of them to it."""
    first, *others = units = list(dict.fromkeys(units))
    sizes = {first: Fraction(1)}
    for unit in others:
        if (size := conversion(unit, first)) is None:
            listed = " and ".join(
                f"in {quoted(unit)}" if unit else "without a unit" for unit in units[:5]
            )
            raise DataError(f"There are values {listed}. Convert them all to one unit.")
        sizes[unit] = size
    target = min(sizes, key=sizes.__getitem__)
    return target, {unit: int(size / sizes[target]) for unit, size in sizes.items()}


def in_one_scale(parts: Sequence[Numbers]) -> list[Numbers]:
    scales = [part.decimals for part in parts if part.decimals is not None]
    decimals = max(scales) if len(scales) == len(parts) else None
    return [part if part.decimals == decimals else _rescaled(part, decimals) for part in parts]


def exact_values(numbers: Numbers) -> list[Any]:
    """Return the numbers that these stand for."""
    scale = 10 ** (numbers.decimals or 0)
    if scale > 1 and Fraction in map(type, numbers.values):  # means of replicates
        return [v if v is None or type(v) is float else Fraction(v, scale) for v in numbers.values]
    return _rescaled(numbers, None).values


def typed_numbers(numbers: Numbers) -> list[Any]:
    """Return the numbers that were typed: whole ones as ints, and others as floats."""

    def unscaled(value: Any) -> Any:
        if type(value) is not int or not numbers.decimals:
            return value
        exact = Fraction(value, 10**numbers.decimals)
        return int(exact) if exact.denominator == 1 else to_float(exact)

    return list(map(unscaled, numbers.values))


def counts_in(numbers: Numbers, column: Column, lines: Sequence[int]) -> list[int | None]:
    """Return whole numbers, with None for a missing one."""
    where = f"column {quoted(column.name)}"
    return [
        None if is_missing(count) else checked_count(count, f"Row {line}, {where}")
        for line, count in zip(lines, typed_numbers(numbers))
    ]


def _rescaled(part: Numbers, decimals: int | None) -> Numbers:
    current = part.decimals or 0
    if decimals is None:
        values = [
            Decimal(f"{v}e-{current}") if current and type(v) is int else v for v in part.values
        ]
    else:
        factor = 10 ** (decimals - current)
        values = [v * factor if type(v) is int else v for v in part.values]
    return part._replace(values=values, decimals=decimals)


def without_marks(numbers: Numbers, marks: Sequence[Any]) -> Numbers:
    """Make missing values of the values that equal one of `missing_values`."""
    exact = [key for key in keys_of(marks) if not isinstance(key, str)]
    if not exact:
        return numbers
    scale = 10 ** (numbers.decimals or 0)
    fractions = [
        Fraction(str(key)) for key in exact if math.isfinite(key) and not isinstance(key, bool)
    ]
    missing = {
        *(fraction * scale for fraction in fractions),
        *(float(key) for key in exact if scale == 1 or math.isinf(key)),
    }
    return numbers._replace(values=[math.nan if v in missing else v for v in numbers.values])


def read_levels(body: Body, column: Column, levels: Sequence[Any], spec: Spec) -> list[Any]:
    by_key = {key_of(level): level for level in levels}
    missing = keys_of(spec.missing_values)

    def level_of(cell: Any) -> Any:
        if key_of(cell) in by_key:
            return cell if isinstance(cell, str) and cell in levels else by_key[key_of(cell)]
        if isinstance(cell, bool) and key_of(text_of(cell)) in by_key:
            return by_key[key_of(text_of(cell))]
        if is_missing_cell(cell) or key_of(cell) in missing:
            return None if isinstance(cell, str) and not cell.strip() else math.nan
        raise _bad_cell(
            body, column, cell, Note("is not in ", Option("levels"), ". Add it there"), spec
        )

    return body.mapped(column, level_of)


def _bad_cell(body: Body, column: Column, cell: Any, fault: str, spec: Spec) -> DataError:
    place = body.place_of(column, cell)
    text = text_of(cell)
    if text.startswith(UNREADABLE):
        return unreadable(place, text)
    if folded(text) == folded(text_of(column.name)):
        problem = f"{place}: the header comes again, as where files were joined."
        excluded: dict[Any, list[Any]] = defaultdict(list)
        for name, values in (*spec.exclude, (column.name, (text,))):
            excluded[name] += values
        suggestion = Suggestion({"exclude": dict(excluded)}, "those rows are to be left out")
        return asking(BadCell, problem, [suggestion])
    problem = Note(
        f"{place}: {quoted(text)} ",
        fault,
        ", or list it in ",
        Option("missing_values"),
        " if it marks a missing value.",
    )
    if spec.has_mixed_outcomes and not column.has_fractions:
        as_codes = Suggestion(
            {"categorical": [*spec.categorical, column.name]}, "the column holds codes"
        )
        problem += Note(" For codes of categories, give ", Option("categorical"), ".")
        return asking(BadCell, problem, [as_codes, *_as_missing(text, spec)])
    if len(spec.outcomes) > 1 and not spec.has_mixed_outcomes:
        problem += " Outcomes of different types go together only between independent groups."
    if spec.levels is None and (suggestions := binary_suggestions([column], {}, spec)):
        return asking(BadCell, problem, suggestions)
    if spec.levels is None and (words := _categories_in(column, spec)):
        return _unread_categories(place, words, spec)
    return asking(BadCell, problem, _as_missing(text, spec))


def _as_missing(text: str, spec: Spec) -> list[Suggestion]:
    """A cell such as <5 or 12%, in any script, holds a value: to be corrected, not dropped."""
    is_word = text.isprintable() and len(text) < 100 and not re.search(r"[^\D0]", text)
    return [missing_suggestion(spec, [text])] if is_word else []


def _categories_in(column: Column, spec: Spec) -> list[str]:
    """Return the words of a column that holds three or more, and mostly words."""
    texts = _others(column.texts, spec)
    words = list({key_of(text): text for text in texts}.values())
    are_words = 2 * len(column.present) < len(texts) and not column.has_fractions
    return words if are_words and len(words) > 2 and not column.holds_quantities else []


def _unread_categories(place: str, words: list[str], spec: Spec) -> DataError:
    """None of these is a missing value: to list one as such would throw real answers away."""
    unordered: str = Note("give ", Option("method", "proportions"))
    if not spec.can_have_categories:
        unordered = "only independent groups can be compared, with no further roles or ratios"
        if len(spec.outcomes) > 1:
            unordered += Note(", so leave it out of ", Option("outcomes"))
    elif not spec.by_flags:
        unordered += " to compare_table, or the column to read_many as outcomes="
    problem = Note(
        f"{place}: the column holds words, such as {quoted_list(words[:3])}. For categories "
        "without an order, ",
        unordered,
        ". For ordinal data give ",
        Option("levels"),
        ", lowest first.",
    )
    if len(words) > MOST_CATEGORIES or not all(map(str.isprintable, words)):
        return asking(BadCell, Note(problem, " If it is the wrong column, give another."), [])
    if as_grades := _as_grades(words, spec):
        return asking(BadCell, problem, as_grades)
    in_order = natural_order(words) or words
    suggestions = [Suggestion({"levels": in_order}, "they run in this order, from the lowest")]
    if spec.by_flags:
        suggestions.insert(0, Suggestion({"method": "proportions"}, "they have no order"))
    return asking(BadCell, problem, suggestions)


def _as_grades(words: Iterable[str], spec: Spec) -> list[Suggestion]:
    """Suggest Inspect's own scores for its grades, none of which is a missing value."""
    if not {word for word in words if not is_missing_cell(word)} <= _GRADES.keys():
        return []
    scores = {"levels": _GRADES, "method": "means"}
    return [Suggestion(scores, "they are Inspect's grades: correct, partial, incorrect, no answer")]


def unreadable(place: str, text: str) -> DataError:
    return DataError(f"{place}: {text.lstrip(UNREADABLE)}")


def binary_suggestions(
    columns: Sequence[Column], layout: dict[str, Any], spec: Spec
) -> list[Suggestion]:
    """Where the columns hold two words in all, suggest each as the success, the likelier first."""
    counts = Counter(folded(text) for column in columns for text in _others(column.texts, spec))
    if len(counts) != 2 or any(map(is_number, counts)) or not all(map(str.isprintable, counts)):
        return []
    first, second = sorted(counts, key=lambda word: (word not in _SUCCESSES, counts[word]))
    return [
        Suggestion(
            {
                **layout,
                **({"success": success} if spec.by_flags else {"levels": [failure, success]}),
            },
            f"{quoted(success)} counts as success",
        )
        for success, failure in ((first, second), (second, first))
    ]


class _NumberReader:
    """Reads all columns with one decimal mark."""

    def __init__(self, body: Body, columns: Sequence[Column], delimiter: str, spec: Spec) -> None:
        self._body, self._columns, self._spec = body, columns, spec
        self._missing = MISSING_WORDS | {folded(text_of(word)) for word in spec.missing_values}
        self._mark = spec.decimal or self._decimal_mark(delimiter)

    def read(self, column: Column, chunk: list[Any]) -> Numbers:
        if not self._has_units(column):
            return self._read_bare(column, chunk)
        runs = groupby(map(_number_and_unit, chunk), itemgetter(1))
        return joined_numbers(
            [self._read_bare(column, [cell for cell, _ in run])._replace(unit=u) for u, run in runs]
        )

    def _has_units(self, column: Column) -> bool:
        return column.holds_quantities and not (self._spec.aggregates or self._spec.counts)

    def _read_bare(self, column: Column, chunk: list[Any]) -> Numbers:
        types = set(map(type, chunk))
        if types <= {int, float}:
            return Numbers(chunk, 0 if types == {int} else None)
        if types == {str} and (plain := _scaled(chunk, self._mark, _PLAIN[self._mark])):
            return plain
        cells = [self._plain(column, cell) for cell in chunk]
        texts = [cell for cell in cells if type(cell) is str]
        if all(type(cell) is str or cell is None or cell != cell for cell in cells):
            scaled = _scaled(texts, ".") or Numbers([], 0)
            take = iter(scaled.values).__next__
            return scaled._replace(values=[take() if type(c) is str else c for c in cells])
        return Numbers([Decimal(cell) if type(cell) is str else cell for cell in cells], None)

    def _plain(self, column: Column, cell: Any) -> Any:
        """Return a short number as plain digits, and any other as a number."""
        if column.holds_durations and (seconds := seconds_of(cell)) is not None:
            return seconds
        if not isinstance(cell, str):
            number = plain_number(cell)
            if number is None:
                raise self._not_a_number(column, cell)
            return number
        text = cell.strip()
        if not text or folded(text) in self._missing:
            return math.nan if text else None
        if self._mark not in marks_of(text):
            raise self._not_a_number(column, cell)
        number = plain_number(Decimal(plain_text(text, self._mark)))
        if type(number) is Decimal and len(text) + abs(number.adjusted()) < _MOST_DIGITS:
            return f"{number:f}"
        return "0" if number == 0 else number

    def _not_a_number(self, column: Column, cell: Any) -> DataError:
        if not is_number(text_of(cell)):
            fault = Note(
                "is not a number. For ordinal data give ",
                Option("levels"),
                "; if this line is the header, give its number with ",
                Option("header"),
                ". Otherwise correct it",
            )
            return _bad_cell(self._body, column, cell, fault, self._spec)
        reason = Note("by ", Option("decimal")) if self._spec.decimal else "in other cells"
        return DataError(
            Note(
                f"{self._body.place_of(column, cell)}: {quoted(text_of(cell))} is not a number "
                f"when the decimal mark is '{self._mark}', as it is ",
                reason,
                ". Correct the cell, or give the other mark with ",
                Option("decimal"),
                ".",
            )
        )

    def _texts(self) -> Iterator[tuple[Column, str]]:
        for column in self._columns:
            cells: Iterable[Any] = self._body.cells[column]
            if self._has_units(column):
                cells = (number for number, _ in map(_number_and_unit, cells))
            yield from ((column, cell.strip()) for cell in cells if isinstance(cell, str))

    def _decimal_mark(self, delimiter: str) -> str:
        """Let the first cell that can be read in only one way decide for all."""
        packed = (text for column in self._columns for text in self._body.cells[column].texts())
        if delimiter == "," and not any("," in text or _TWO_POINTS.search(text) for text in packed):
            return "."
        ambiguous: dict[bool, tuple[Column, str]] = {}
        hundreds = False
        for column, cell in self._texts():
            if ("." in cell or "," in cell) and folded(cell) not in self._missing:
                if len(marks := marks_of(cell)) == 1:
                    return marks[0]
                if marks:
                    ambiguous.setdefault("," in cell, (column, cell))
            hundreds |= len(cell) == 3 and cell.isdigit() and cell not in self._missing
        is_sheet = not delimiter  # whose text may stand among cells that were taken as numbers
        if is_sheet and ambiguous and not hundreds:
            cells = chain.from_iterable(self._body.cells[column] for column in self._columns)
            hundreds = any(type(cell) is int and 100 <= abs(cell) < 1000 for cell in cells)
        # 1.234 is plainly a decimal, unless semicolons or a neighbour like 987 suggest thousands.
        for has_comma, (column, cell) in ambiguous.items():
            if has_comma or delimiter == ";" or (hundreds and delimiter != ","):
                raise self._ambiguous(column, cell)
        return "."

    def _ambiguous(self, column: Column, cell: str) -> DataError:
        marks = ",." if "," in cell else ".,"
        suggestions = [
            Suggestion({"decimal": mark}, f"it is {plain_text(cell, mark)}") for mark in marks
        ]
        problem = Note(
            f"{self._body.place_of(column, cell)}: {quoted(cell)} is ambiguous, and no other "
            "cell settles it. Give the decimal mark with ",
            Option("decimal"),
            ".",
        )
        return asking(BadCell, problem, suggestions)


def _number_and_unit(cell: Any) -> tuple[Any, str]:
    number, unit = quantity_of(cell) or (cell, "")
    return number, TIME_OF_WORD.get(unit, unit)


def refuse_quantity_as_name(columns: Sequence[Column], spec: Spec) -> None:
    """Numbers with units look like words, so a first row of them would pass for a header."""
    for column in columns if spec.header is None else ():
        if column.holds_quantities and quantity_of(column.name):
            suggestions = [
                Suggestion({"header": 0}, "it is a value"),
                Suggestion({"header": 1}, "it is a name"),
            ]
            raise asking(Question, f"Is {quoted(column.name)} a name, or a value?", suggestions)


def _scaled(cells: list[str], mark: str, form: re.Pattern[str] | None = None) -> Numbers | None:
    """Return None unless all cells have that form. Every loop runs in C."""
    text = "\n".join(cells)
    shapes = text.translate(_AS_ZEROS).split("\n")
    decimals = {shape: len(shape.partition(mark)[2]) for shape in set(shapes)}
    if len(shapes) != len(cells) or (form and not all(map(form.fullmatch, decimals))):
        return None
    digits = map(int, text.replace(mark, "").split())
    most = max(decimals.values())
    if min(decimals.values()) == most:
        return Numbers(list(digits), most)
    factors = {shape: 10 ** (most - places) for shape, places in decimals.items()}
    return Numbers(list(map(mul, digits, map(factors.__getitem__, shapes))), most)


def with_both_words(columns: Sequence[Column], spec: Spec) -> Spec:
    """Guess the other word from the first rows, so that the columns of outcomes can be told."""
    if spec.success is None:
        return spec
    named = {folded(text_of(name)) for name in (spec.value, *(spec.columns or ()))}
    holding = [c for c in columns if c.named and folded(text_of(c.name)) in named]
    holding = holding or [c for c in columns if key_of(spec.success) in keys_of(set(c.texts))]
    counts = [Counter(_others(column.texts, spec)) for column in holding]
    other = min(filter(None, counts), key=len, default=Counter()).most_common(1)
    return replace(spec, levels=(*(word for word, _ in other), spec.success))


def with_lone_words(lines: Sequence[str], spec: Spec) -> Spec:
    """In a file of one column, a first word that comes again is a value and no header."""
    below = Counter(_others(lines[1:], spec)).most_common(1)
    stated = spec.header is not None or spec.value is not None
    if _others(lines[:1], spec) and not (below or stated):
        suggestions = [
            Suggestion({"header": 1}, "it is a name"),
            Suggestion({"header": 0}, "it is an outcome"),
        ]
        raise asking(
            Question, f"Is {quoted(lines[0])} the column's name, or an outcome?", suggestions
        )
    return replace(spec, levels=(*(word for word, _ in below), spec.success))


def words_of(body: Body, columns: Sequence[Column], spec: Spec) -> dict[str, int]:
    """Return the scores of failure and success, now that all rows are in."""
    texts = Counter(text for column in columns for text in body.mapped(column, text_of))
    return scores_among([text for text, _ in texts.most_common()], spec)


def scores_among(words: Sequence[str], spec: Spec) -> dict[str, int]:
    """`words` come commonest first. Each outcome keeps the spelling in which it is first met."""
    assert spec.success is not None
    spellings = {key_of(word): word for word in reversed(words)}
    failure, *more = dict.fromkeys(spellings[key_of(word)] for word in _others(words, spec)) or [
        None
    ]
    success = spellings.get(key_of(spec.success))
    if more and success is None:
        raise DataError(
            Note(
                Option("success"),
                f" {quoted(spec.success)} never occurs. The values are "
                f"{quoted([failure, *more][:_MOST_WORDS_NAMED])}.",
            )
        )
    if more:
        problem = Note(
            "With ",
            Option("success"),
            f" the values are two words, and besides {quoted(success)} and {quoted(failure)} "
            f"there is {', '.join(map(quoted, more[:_MOST_WORDS_NAMED]))}. Correct that, or "
            "list it in ",
            Option("missing_values"),
            " if it marks a missing value.",
        )
        suggestions = [missing_suggestion(spec, more)] if len(more) <= _MOST_WORDS_NAMED else []
        raise asking(BadCell, problem, _as_grades(words, spec) or suggestions)
    return {failure or f"not {spec.success}": 0, success or spec.success: 1}


def _others(words: Iterable[str], spec: Spec) -> list[Any]:
    known = keys_of([spec.success, *spec.missing_values])
    return [word for word in words if not is_missing_cell(word) and key_of(word) not in known]
