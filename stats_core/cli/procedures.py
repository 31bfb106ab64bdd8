"""The procedures that the flags can name, and the plan that they add up to."""

from __future__ import annotations

import inspect
from argparse import Namespace
from functools import cache, partial
from types import SimpleNamespace
from typing import Any, Literal, NamedTuple, get_args, get_origin, get_type_hints

from .._public import HOMES, load
from ..analysis.plans import PLANS, Method, Plan, Procedure, name_of, plan_for, sampling_of, takes
from ..errors import StatsError, quoted
from ..results.declaration import PROPORTIONS, declaration_of, is_declared

_NOT_METHODS = ("alternative", "adjust")

# Named alone, these keep the pairs of "welch", as they did in the first release.
_BESIDE_WELCH = ("kruskal_wallis", "mann_whitney", "mood_median")


class Kind(NamedTuple):
    """The data that a procedure takes."""

    matched: bool = False
    outcomes: bool = False

    def __str__(self) -> str:
        design = "matched samples" if self.matched else "independent groups"
        return f"binary outcomes or counts in {design}" if self.outcomes else f"values in {design}"


INDEPENDENT = Kind()


@cache
def offered(flag: str, kind: Kind = INDEPENDENT) -> dict[str, Procedure]:
    """Return the procedures for such data that give the flag's kind of result."""
    found = {name: _fitting(flag, name) for name in sorted(HOMES)}
    return {
        name: function for name, function in found.items() if function and kind_of(function) == kind
    }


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
        in_python = " For that one, use Python." if name.replace("-", "_") in HOMES else ""
        raise StatsError(f"{flag} must be one of {valid}; got {quoted(name)}.{in_python}")
    methods = methods_of(procedure)
    if colon and method not in methods:
        valid = f"one of the methods {', '.join(methods)}" if methods else "no method"
        raise StatsError(f"{flag} {name} takes {valid}; got {quoted(method)}.")
    return partial(procedure, **methods.get(method, {}))


class Planned(NamedTuple):
    """`test` is None where the plan's own serves."""

    plan: Plan
    kind: Kind
    test: Procedure | None
    pairs: Procedure


def planned(flags: Namespace) -> Planned:
    are_averaged = flags.average_by is not None  # which makes numbers of words
    is_binary = (flags.success is not None and not are_averaged) or flags.successes is not None
    given = Kind(flags.matched, is_binary or flags.method == "proportions")
    test = None if flags.test is None else look_up("--test", flags.test, given)
    pairs = None if flags.posthoc is None else look_up("--posthoc", flags.posthoc, given)
    method = flags.method or ("proportions" if given.outcomes else _method_for(test, pairs, flags))
    plan = plan_for(
        sampling_of(flags.matched), method, flags.levels is not None and not are_averaged
    )
    kind = Kind(flags.matched, plan.counts_outcomes)
    if is_binary and not kind.outcomes:
        flag = "--successes" if flags.success is None else "--success"
        raise StatsError(f"{flag} compares proportions. Leave out --method.")
    for flag, procedure in (("--test", test), ("--posthoc", pairs)):
        if procedure and kind_of(procedure) != kind:
            raise StatsError(
                f"{flag} {name_of(procedure)} is for {kind_of(procedure)}, and the flags describe "
                f"{kind}. Choose among {', '.join(offered(flag, kind))}; or state the design with "
                "--paired or --subject, and outcomes with --success or --counts."
            )
    pairs = pairs or plan.pairs_for(flags.control is not None)
    _check_options(pairs, kind, flags)
    if flags.trim is not None and not (takes(test or plan.test, "trim") or takes(pairs, "trim")):
        raise StatsError(
            "--trim is for the trimmed means of independent groups. Give --method trimmed."
        )
    return Planned(plan, kind, test, pairs)


def _method_for(test: Procedure | None, pairs: Procedure | None, flags: Namespace) -> Method | None:
    """Without --method, a test that is named brings the pairs that compare what it does."""
    if any(kind_of(procedure).outcomes for procedure in (test, pairs) if procedure):
        return "proportions"
    if flags.trim is not None and test is None and not flags.matched:
        return "trimmed"
    if test is None or name_of(test) in _BESIDE_WELCH or center_of(test) == "mean":
        return "means" if test and flags.matched else None
    plans = PLANS[sampling_of(flags.matched)].items()
    for method, plan in plans:
        if plan.center == center_of(test):
            return method
    return "ranks"


def _check_options(pairs: Procedure, kind: Kind, flags: Namespace) -> None:
    faults = {
        "adjust": "controls the family-wise error itself",
        "control": "compares all pairs",
    }
    for option, fault in faults.items():
        if getattr(flags, option) is not None and not takes(pairs, option):
            valid = (
                name
                for name, procedure in offered("--posthoc", kind).items()
                if takes(procedure, option)
            )
            raise StatsError(
                f"The pairwise procedure {name_of(pairs)} {fault}. With --{option}, give --posthoc "
                f"as one of {', '.join(valid)}."
            )
    if flags.control is None and name_of(pairs) == "dunnett":
        raise StatsError("--posthoc dunnett sets each group against one. Name it with --control.")
