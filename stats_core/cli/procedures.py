"""The procedures that --test and --posthoc can name, found among the public functions."""

from __future__ import annotations

import inspect
from functools import cache, partial
from types import SimpleNamespace
from typing import Any, Literal, NamedTuple, get_args, get_origin, get_type_hints

from .._public import HOMES, load
from ..errors import StatsError, quoted
from ..report.binding import Procedure
from ..results.declaration import PROPORTIONS, declaration_of, is_declared


class Kind(NamedTuple):
    """The data that a procedure takes."""

    matched: bool = False
    outcomes: bool = False

    def __str__(self) -> str:
        design = "matched samples" if self.matched else "independent groups"
        return f"yes and no or counts in {design}" if self.outcomes else f"values in {design}"


INDEPENDENT = Kind()
_NOT_METHODS = ("alternative", "adjust")


@cache
def offered(flag: str, kind: Kind = INDEPENDENT) -> dict[str, Procedure]:
    """Return the procedures for such data that give the flag's kind of result."""
    found = {name: _fitting(flag, name) for name in sorted(HOMES)}
    return {name: own for name, own in found.items() if own and kind_of(own) == kind}


def _fitting(flag: str, name: str) -> Procedure | None:
    function: Any = load(name) if name in HOMES and name.islower() else None
    fits = is_declared(function) and flag == f"--{declaration_of(function).role}"
    return function if fits else None


def kind_of(procedure: Procedure) -> Kind:
    _, design, compares = declaration_of(procedure)
    return Kind(matched=design == "matched", outcomes=compares == PROPORTIONS)


def center_of(test: Procedure) -> str:
    return declaration_of(test).compares.center


def methods_of(procedure: Procedure) -> dict[str, dict[str, Any]]:
    """Return what may follow the procedure's colon, each with the option that it sets."""
    methods: dict[str, dict[str, Any]] = {}
    for option in inspect.signature(procedure).parameters:
        hint = _hint(procedure, option)
        if option == "pooled":
            methods.update(pooled={option: True}, welch={option: False})
        elif get_origin(hint) is Literal and option not in _NOT_METHODS:
            methods.update((str(value), {option: value}) for value in get_args(hint))
    return methods


def _hint(function: Procedure, name: str) -> object:
    """Resolve one annotation alone, so that another which cannot be resolved does not matter."""
    holder = SimpleNamespace(__annotations__={name: function.__annotations__[name]})
    try:
        return get_type_hints(holder, inspect.unwrap(function).__globals__)[name]
    except TypeError:  # Python 3.9 cannot resolve X | None, which is no Literal anyway
        return None


def look_up(flag: str, text: str, kind: Kind = INDEPENDENT) -> Procedure:
    """Read NAME or NAME:METHOD. `kind` is that of the data, whose procedures an error lists."""
    name, colon, method = text.lower().partition(":")
    procedure = _fitting(flag, name.replace("-", "_"))
    if procedure is None:
        valid = ", ".join(offered(flag, kind))
        in_python = " For that one, use Python." * (name.replace("-", "_") in HOMES)
        raise StatsError(f"{flag} must be one of {valid}; got {quoted(name)}.{in_python}")
    methods = methods_of(procedure)
    if colon and method not in methods:
        valid = f"one of the methods {', '.join(methods)}" if methods else "no method"
        raise StatsError(f"{flag} {name} takes {valid}; got {quoted(method)}.")
    return partial(procedure, **methods.get(method, {}))
