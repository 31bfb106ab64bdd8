"""The procedures that --test and --posthoc can name, found among the public functions."""

from __future__ import annotations

import inspect
from functools import cache, partial
from types import SimpleNamespace
from typing import Any, Literal, get_args, get_origin, get_type_hints

from .._public import HOMES, load
from ..data.groups import GroupsLike
from ..errors import StatsError, quoted
from ..report.binding import Procedure
from ..results.posthoc import PosthocResult
from ..results.result import Result

_RESULTS: dict[str, type] = {"--test": Result, "--posthoc": PosthocResult}
_NOT_METHODS = ("alternative", "adjust")


@cache
def offered(flag: str) -> dict[str, Procedure]:
    """Return the comparisons of groups that give the flag's kind of result."""
    found = {}
    for name, home in HOMES.items():
        function = load(name)
        if inspect.isfunction(function) and not home.startswith("assumptions."):
            data, *_, result = (_hint(function, own) for own in function.__annotations__)
            if (
                data == GroupsLike
                and _needs_only_data(function)
                and inspect.isclass(result)
                and issubclass(result, _RESULTS[flag])
            ):
                found[name] = function
    return dict(sorted(found.items()))


def _needs_only_data(function: Procedure) -> bool:
    _, *others = inspect.signature(function).parameters.values()
    return all(other.default is not other.empty for other in others)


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
    """Resolve one annotation. Python 3.9 cannot resolve X | None, and none of those is needed."""
    annotation = function.__annotations__[name]
    if "|" in annotation:
        return None
    holder = SimpleNamespace(__annotations__={name: annotation})
    return get_type_hints(holder, inspect.unwrap(function).__globals__)[name]


def look_up(flag: str, text: str) -> Procedure:
    """Read NAME or NAME:METHOD."""
    name, colon, method = text.lower().partition(":")
    by_name = offered(flag)
    procedure = by_name.get(name.replace("-", "_"))
    if procedure is None:
        raise StatsError(f"{flag} must be one of {', '.join(by_name)}; got {quoted(name)}.")
    methods = methods_of(procedure)
    if colon and method not in methods:
        valid = f"one of the methods {', '.join(methods)}" if methods else "no method"
        raise StatsError(f"{flag} {name} takes {valid}; got {quoted(method)}.")
    return partial(procedure, **methods.get(method, {}))
