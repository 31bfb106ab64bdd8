"""Trying each suggested command on the first rows, so that none that is printed is a dead end."""

from __future__ import annotations

import time
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace

from ..advice import Suggesting, Suggestion, suggestions_of
from ..errors import DataError, LimitError, StatsError, UndefinedError
from ..reader.pipeline import datasets_from
from ..reader.request import RowLimit
from .analysis import analysis_of, check_plan, with_flags
from .arguments import check_flags, parse
from .inputs import Input, request_from
from .preview import preview
from .suggestions import words_for

_ROWS_TRIED = 5000
_MOST_QUESTIONS = 3  # in a row
_SECONDS = 10  # for all trials. What is left by then is suggested untried
_RESAMPLES = 99


class _OutOfTime(Exception):
    pass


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


class _Trial:
    def __init__(self, given: Input, flags: Namespace) -> None:
        self._given = given
        self._deadline = time.monotonic() + _SECONDS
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
            check_flags(flags, [])
            check_plan(flags)
        except StatsError:
            return False
        limit = RowLimit(_ROWS_TRIED)
        try:
            return self._is_sensible(flags, limit)
        except _OutOfTime:
            return True
        except (Suggesting, DataError, UndefinedError, LimitError) as error:
            # The first rows may lack a group that comes later.
            further = (self.leads_on(s, flags, questions + 1) for s in suggestions_of(error))
            return limit.was_reached or (questions < _MOST_QUESTIONS and any(further))
        except (StatsError, OSError):
            return False

    def _is_sensible(self, flags: Namespace, limit: RowLimit) -> bool:
        self._check_time(0, 0)
        spec = replace(request_from(flags), row_limit=limit, progress=self._check_time)
        if flags.preview:
            return bool(preview(self._given, spec))
        datasets = datasets_from(self._given.source(), spec, [])
        if all(max(data.sizes) == 1 and not data.is_matched for data in datasets.values()):
            return limit.was_reached
        analysis_of(datasets, with_flags(flags, resamples=_RESAMPLES), self._check_time)
        return True

    def _check_time(self, done: int, total: int) -> None:
        if time.monotonic() > self._deadline:
            raise _OutOfTime
