"""Trying each suggested command on the first rows, so that none that is printed is a dead end."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from typing import NoReturn

from ..advice import Suggesting, Suggestion, suggestions_of
from ..analysis.analyses import analysed, check_spec
from ..analysis.datasets import datasets_from
from ..errors import DataError, LimitError, StatsError, UndefinedError
from ..spec import Given, RowLimit, Spec
from .arguments import parse, spec_from
from .inputs import Input
from .preview import preview
from .suggestions import redesigning, words_for

# The work is bounded by counts, so that every machine suggests the same commands.
_ROWS_TRIED = 5000
_MOST_TRIALS = 100  # what is left then is suggested untried
_MOST_QUESTIONS = 3  # in a row


class _UnderWay(Exception):
    """A test has begun to count or to resample, so it has found the work within its limits."""


def _stop(done: int, total: int) -> NoReturn:
    raise _UnderWay


def working_suggestions(
    suggestions: Sequence[Suggestion], flags: Namespace, given: Input
) -> list[Suggestion]:
    """Keep those that give a sensible analysis, or a further question that leads to one."""
    distinct = {
        tuple(words_for(suggestion, flags)): suggestion for suggestion in reversed(suggestions)
    }
    trial = _Trial(given, flags)
    return [
        s
        for s in suggestions
        if s in distinct.values() and (not given.can_be_read_again or trial.leads_on(s, flags))
    ]


def trying_remedies(flags: Namespace, given: Input) -> Callable[[Given], bool] | None:
    """Return the test of a warning's remedy, if the input can be read again."""
    trial = cache(lambda: _Trial(given, flags))  # most reports have no warning
    return (
        (lambda roles: trial().leads_on(redesigning(roles), flags))
        if given.can_be_read_again
        else None
    )


class _Trial:
    def __init__(self, given: Input, flags: Namespace) -> None:
        self._given = given
        self._known = {tuple(words_for(Suggestion({}), flags)): False}

    def leads_on(self, suggestion: Suggestion, flags: Namespace, questions: int = 1) -> bool:
        words = tuple(words_for(suggestion, flags))
        if words not in self._known:
            self._known[words] = False  # while it is tried, so that a circle ends
            self._known[words] = self._works(words, questions)
        return self._known[words]

    def _works(self, words: Sequence[str], questions: int) -> bool:
        try:
            flags = parse(words, [])
            spec = spec_from(flags, [])
            check_spec(spec, has_several_files=len(flags.files) > 1)
        except StatsError:
            return False
        if len(self._known) > _MOST_TRIALS:
            return True
        limit = RowLimit(_ROWS_TRIED)
        try:
            if flags.preview:
                return bool(preview(self._given, spec))
            return self._is_sensible(replace(spec, row_limit=limit)) or limit.was_reached
        except _UnderWay:
            return True
        except (Suggesting, DataError, UndefinedError, LimitError) as error:
            # The first rows may lack a group that comes later.
            further = (self.leads_on(s, flags, questions + 1) for s in suggestions_of(error))
            return limit.was_reached or (questions < _MOST_QUESTIONS and any(further))
        except (StatsError, OSError):
            return False

    def _is_sensible(self, spec: Spec) -> bool:
        datasets = datasets_from(self._given.source(), spec, [])
        are_single = all(max(data.sizes) == 1 and not data.is_matched for data in datasets.values())
        if are_single and not spec.needs_a_model:
            return False
        analysed(datasets, replace(spec, progress=_stop))
        return True
