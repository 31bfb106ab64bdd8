"""Values that are two words, of which the user has named the one that is yes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from ..errors import DataError, quoted
from .cells import folded, is_gap, key_of, keys_of, text_of
from .request import BadCell, Offer, Question, Request, asking
from .table import Body, Column

_MOST_NAMED = 5


def with_both_words(columns: Sequence[Column], request: Request) -> Request:
    """Guess the other word from the first rows, so that the columns of outcomes can be told."""
    if request.success is None:
        return request
    named = {folded(text_of(name)) for name in (request.value, *(request.columns or ()))}
    holding = [c for c in columns if c.named and folded(text_of(c.name)) in named]
    holding = holding or [c for c in columns if key_of(request.success) in keys_of(set(c.texts))]
    counts = [Counter(_others(column.texts, request)) for column in holding]
    other = min(filter(None, counts), key=len, default=Counter()).most_common(1)
    return replace(request, levels=(*(word for word, _ in other), request.success))


def with_lone_words(lines: Sequence[str], request: Request) -> Request:
    """In a file of one column, a first word that comes again is a value and no header."""
    below = Counter(_others(lines[1:], request)).most_common(1)
    stated = request.header is not None or request.value is not None
    if _others(lines[:1], request) and not (below or stated):
        offers = [Offer({"header": 1}, "it is a name"), Offer({"header": 0}, "it is an outcome")]
        raise asking(Question, f"Is {quoted(lines[0])} the column's name, or an outcome?", offers)
    return replace(request, levels=(*(word for word, _ in below), request.success))


def words_of(body: Body, columns: Sequence[Column], request: Request) -> dict[str, int]:
    """Return the scores of no and yes, now that all rows are in."""
    texts = Counter(text for column in columns for text in body.mapped(column, text_of))
    return scores_among([text for text, _ in texts.most_common()], request)


def scores_among(words: Sequence[str], request: Request) -> dict[str, int]:
    """`words` come commonest first. Each outcome keeps the spelling in which it is first met."""
    assert request.success is not None
    spellings = {key_of(word): word for word in reversed(words)}
    no, *more = dict.fromkeys(spellings[key_of(word)] for word in _others(words, request)) or [None]
    yes = spellings.get(key_of(request.success))
    if more and yes is None:
        raise DataError(
            f"{request.option('success')} {quoted(request.success)} never occurs. The values are "
            f"{quoted([no, *more][:_MOST_NAMED])}."
        )
    if more:
        problem = (
            f"With {request.option('success')} the values are two words, and besides {quoted(yes)} "
            f"and {quoted(no)} there is {', '.join(map(quoted, more[:_MOST_NAMED]))}. Correct "
            f"that, or list it in {request.option('missing_values')} if it marks a gap."
        )
        offer = request.gap_offer(more)
        raise asking(BadCell, problem, [offer] if len(more) <= _MOST_NAMED else [])
    return {no or f"not {request.success}": 0, yes or request.success: 1}


def _others(words: Iterable[str], request: Request) -> list[Any]:
    known = keys_of([request.success, *request.missing_values])
    return [word for word in words if not is_gap(word) and key_of(word) not in known]
