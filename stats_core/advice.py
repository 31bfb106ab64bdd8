"""Notes and errors that name options, procedures and remedies, and keep them as data.

A `Note` reads as Python spells these. The command spells the same parts as flags when it prints.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple, TypeVar, Union

from ._pickles import pickled_by_name
from .errors import DataError, StatsError, UndefinedError

MOST_SUGGESTIONS = 6


class Option(NamedTuple):
    """An option by its keyword, with or without a value."""

    name: str
    value: Any = None

    def __str__(self) -> str:
        if isinstance(self.value, str):
            return f'{self.name}="{self.value}"'
        return f"{self.name}={'' if self.value is None else self.value}"


class Advice:
    """Procedures, any of which will do. Options without a procedure are for the one that runs.

    `on` stands for the arguments before the options.
    """

    def __init__(self, *procedures: str, on: str = "groups", **options: Any) -> None:
        self.procedures, self.on, self.options = procedures or ("",), on, options

    def __str__(self) -> str:
        options = ", ".join([str(Option(*option)) for option in self.options.items()])
        calls = (
            f"{name}({self.on}, {options})" if name and options else name or options
            for name in self.procedures
        )
        return " or ".join(calls)


class Remedy(NamedTuple):
    """The option that a note names, and every change to make with it. None removes an option."""

    option: Option
    changes: Mapping[str, Any]

    def __str__(self) -> str:
        return str(self.option)


class Redesign(NamedTuple):
    """Another way to read the table, as a whole call. A role that is None is left out."""

    roles: Mapping[str, Any]

    def __str__(self) -> str:
        given = {name: value for name, value in self.roles.items() if value is not None}
        if given.keys() & {
            "factors",
            "blocks",
            "covariates",
            "cluster",
            "mixed",
            "event",
            "success",
        }:
            function = "compare_table"
        elif "by" in given or "outcomes" in given:
            function = "read_many"
        else:
            function = "read_matched" if given.pop("matched", False) else "read_groups"
        return f"{function}({', '.join(['source', *_arguments(given)])})"


def _arguments(options: Mapping[str, Any]) -> list[str]:
    return [f"{name}={value!r}" for name, value in options.items()]


Mention = Union[Option, Advice, Remedy, Redesign]
Part = Union[str, Mention]


class Note(str):
    """Its parts, joined. A part may be another note, or an error that was raised with one.

    An f-string would keep only the text, so a sentence that holds a note is a `Note` too.
    """

    parts: tuple[Part, ...]

    def __new__(cls, *parts: Part | Exception) -> Note:
        flat = tuple(_flattened(parts))
        note = super().__new__(cls, "".join(map(str, flat)))
        note.parts = flat
        return note

    def __add__(self, other: str) -> Note:
        return Note(self, other)

    def __radd__(self, other: str) -> Note:
        return Note(other, self)

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        """What is stored is the text."""
        return str, (str(self),)

    @property
    def remedies(self) -> list[Remedy]:
        return [part for part in self.parts if isinstance(part, Remedy)]

    def replacing(self, change: Callable[[Mention], Part]) -> Note:
        return Note(*(part if isinstance(part, str) else change(part) for part in self.parts))


def _flattened(parts: Iterable[Part | Exception]) -> Iterator[Part]:
    for part in parts:
        if isinstance(part, Exception):
            has_a_note = part.args and isinstance(part.args[0], Note)
            yield from part.args[0].parts if has_a_note else [str(part)]
        else:
            yield from part.parts if isinstance(part, Note) else [part]


def joined(separator: str, parts: Iterable[Part]) -> Note:
    return Note(*[piece for part in parts for piece in (separator, part)][1:])


@pickled_by_name
class Suggestion(NamedTuple):
    """Options that would settle an unclear table. `meaning` completes the sentence "If …"."""

    options: dict[str, Any]
    meaning: str = ""


class Suggesting(StatsError):
    """An error that options can settle. The command spells its `suggestions` as whole commands."""

    problem = ""
    suggestions: tuple[Suggestion, ...] = ()


class Question(Suggesting):
    """The table has more than one sensible reading, or the options do not fit it."""


class BadCell(Suggesting, DataError):
    """Something in the table cannot be read as it stands."""


class Unsuitable(Suggesting, UndefinedError):
    """The procedure cannot run on these data, and the suggestions name some that can."""


AnySuggesting = TypeVar("AnySuggesting", bound=Suggesting)
AS_IS = Suggestion({"as_is": True}, "everything is data")


def asking(
    kind: type[AnySuggesting], problem: str, suggestions: Iterable[Suggestion]
) -> AnySuggesting:
    """Build the error, with the likeliest suggestion first. Its text gives the arguments to add."""
    suggestions = tuple(suggestions)
    lines = [
        "    "
        + ", ".join(_arguments(suggestion.options))
        + (suggestion.meaning and f"  # {suggestion.meaning}")
        for suggestion in suggestions
    ]
    error = kind(Note(problem, "\n".join([" Add one of these:", *lines])) if lines else problem)
    error.problem, error.suggestions = problem, suggestions
    return error


def problem_of(error: Exception) -> Note:
    """Return what an error says, without the arguments that it suggests."""
    return Note(error.problem if isinstance(error, Suggesting) and error.problem else error)


def suggestions_of(error: Exception) -> list[Suggestion]:
    """Return the error's own suggestions, or else the remedies that its message names."""
    given = error.suggestions if isinstance(error, Suggesting) else ()
    return [*given] or [Suggestion(dict(remedy.changes)) for remedy in Note(error).remedies]


def no_effect_note(name: str, reason: str) -> Note:
    return Note(Option(name), f" had no effect, since {reason}.")
