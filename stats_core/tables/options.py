"""Checking the options that the readers share."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal

from ..errors import StatsError, quoted
from ..validation.containers import items_of, ordered_names
from ..validation.options import Missing, check_choice, check_flag
from .request import Request

DecimalMark = Literal[".", ","]


def as_list(given: Any, name: str) -> tuple[Any, ...]:
    """One word or number is a list of one."""
    return (given,) if isinstance(given, (str, int, float)) else items_of(given, name)


def kept_levels(levels: Any) -> Any:
    """Check the levels, and return them in a form that can be read more than once."""
    if levels is None:
        return None
    names = ordered_names(levels, "levels")
    return levels if isinstance(levels, Mapping) else names


def check_request(request: Request) -> None:
    option = request.option
    check_choice("missing", request.missing, Missing)
    check_flag("rows", request.rows)
    check_flag("as_is", request.as_is)
    if request.header is not None and (type(request.header) is not int or request.header < 0):
        raise StatsError(
            f"header must be the header's line number, or 0 for none; got {quoted(request.header)}."
        )
    if request.decimal is not None:
        check_choice("decimal", request.decimal, DecimalMark)
    delimiter = request.delimiter
    if delimiter is not None and not (
        isinstance(delimiter, str) and len(delimiter) == 1 and delimiter not in '"\r\n\0'
    ):
        raise StatsError(
            f"{option('delimiter')} must be one character other than a quote; got "
            f"{quoted(delimiter)}."
        )
    if request.sheet is not None and not isinstance(request.sheet, str):
        raise StatsError(f"sheet must be a sheet's name; got {quoted(request.sheet)}.")
    if request.encoding is not None:
        _check_encoding(request)
    _check_layout(request)


def _check_encoding(request: Request) -> None:
    try:
        "a".encode(request.encoding or "?")
    except (LookupError, ValueError, TypeError):
        raise StatsError(
            f"{request.option('encoding')}: Python knows no text encoding called "
            f"{quoted(request.encoding)}."
        ) from None


def _check_layout(request: Request) -> None:
    names = "group", "value", "columns", "subject"
    given = {name: getattr(request, name) is not None for name in names}
    given.update(wide=request.wide, rows=request.rows, counts=request.counts)
    clashes = [("wide", "group"), ("wide", "value"), ("wide", "rows"), ("rows", "value")]
    clashes += [("rows", "subject"), ("counts", "wide"), ("counts", "value")]
    clashes += (
        [] if request.rows or request.counts else [("columns", "group"), ("columns", "value")]
    )
    for one, other in clashes:
        if given[one] and given[other]:
            raise StatsError(
                f"{request.option(one)} and {request.option(other)} ask for different layouts. "
                "Leave out one."
            )
    if request.columns is not None and not request.columns:
        raise StatsError(f"{request.option('columns')} is empty. Name the columns that are groups.")
