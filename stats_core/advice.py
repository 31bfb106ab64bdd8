"""Advice as data: a procedure or a reading of a table, which is spelled for whoever will read it.

Notes and errors are plain strings, so advice is spelled as each is written. The spelling is that of
Python, unless the command has put its own in force with `spelled_by`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple, TypeVar

from ._pickles import pickled_by_name
from .errors import DataError, StatsError, UndefinedError


class Advice:
    """Procedures, any of which will do. Options without a procedure are for the one that runs.

    `on` stands for the arguments before the options.
    """

    def __init__(self, *procedures: str, on: str = "groups", **options: Any) -> None:
        self.procedures, self.on, self.options = procedures or ("",), on, options

    def __str__(self) -> str:
        spell = renderer().procedure
        return " or ".join([spell(name, self.on, self.options) for name in self.procedures])


class Renderer:
    """Spells advice as Python."""

    def option(self, name: str, value: Any = None) -> str:
        if value is None:
            return f"{name}="
        return f'{name}="{value}"' if isinstance(value, str) else f"{name}={value}"

    def procedure(self, name: str, on: str, options: Mapping[str, Any]) -> str:
        listed = ", ".join([self.option(*option) for option in options.items()])
        return f"{name}({on}, {listed})" if name and listed else name or listed

    def reading(self, roles: Mapping[str, Any]) -> str:
        """Spell another way to read the table. A role that is None is to be left out."""
        given = {name: value for name, value in roles.items() if value is not None}
        if given.keys() & {"factors", "blocks", "covariates", "cluster"}:
            function = "compare_table"
        elif "by" in given or "outcomes" in given:
            function = "read_many"
        else:
            function = "read_matched" if given.pop("matched", False) else "read_groups"
        return f"{function}({', '.join(['source', *_arguments(given)])})"


def _arguments(options: Mapping[str, Any]) -> list[str]:
    return [f"{name}={value!r}" for name, value in options.items()]


_PYTHON = Renderer()
_RENDERER: ContextVar[Renderer] = ContextVar("renderer")


def renderer() -> Renderer:
    return _RENDERER.get(_PYTHON)


def option(name: str, value: Any = None) -> str:
    """Spell an option as the user would give it."""
    return renderer().option(name, value)


@contextmanager
def spelled_by(chosen: Renderer) -> Iterator[None]:
    token = _RENDERER.set(chosen)
    try:
        yield
    finally:
        _RENDERER.reset(token)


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
    error = kind("\n".join([f"{problem} Add one of these:", *lines]) if lines else problem)
    error.problem, error.suggestions = problem, suggestions
    return error
