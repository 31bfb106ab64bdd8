"""The procedures that `test` and `posthoc` can name, and the plan that the options add up to."""

from __future__ import annotations

import inspect
from functools import cache, partial
from types import SimpleNamespace
from typing import Any, Literal, NamedTuple, get_args, get_origin, get_type_hints

from .._pickles import find
from .._public import HOMES
from ..advice import Note, Option
from ..errors import StatsError, quoted
from ..results.declaration import PROPORTIONS, Role, declaration_of, is_declared
from ..spec import Spec
from .plans import PLANS, Method, Plan, Procedure, name_of, plan_for, sampling_of, takes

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
def offered(role: Role, kind: Kind = INDEPENDENT) -> dict[str, Procedure]:
    """Return the tests, or the post hoc procedures, for such data."""
    found = {name: procedure_called(name, role) for name in sorted(HOMES)}
    return {
        name: function for name, function in found.items() if function and kind_of(function) == kind
    }


def procedure_called(name: str, role: Role) -> Procedure | None:
    function = _function_called(name)
    return function if is_declared(function) and declaration_of(function).role == role else None


def _function_called(name: str) -> Any:
    try:
        return find(name) if name in HOMES and name.islower() else None
    except ImportError:  # a vendored copy need not hold them all
        return None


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


def look_up(role: Role, text: str, kind: Kind = INDEPENDENT) -> Procedure:
    """Read NAME or NAME:METHOD. `kind` is that of the data, whose procedures an error lists."""
    name, colon, method = text.lower().partition(":")
    function = name.replace("-", "_")
    procedure = procedure_called(function, role)
    if procedure is None:
        problem = f" must be one of {', '.join(offered(role, kind))}; got {quoted(name)}."
        if _function_called(function):
            problem += " For that one, use Python's function."
        elif function in HOMES:
            problem += " To have that one in this copy, vendor it again with that name."
        raise StatsError(Note(Option(role), problem))
    methods = methods_of(procedure)
    if colon and method not in methods:
        valid = f"one of the methods {', '.join(methods)}" if methods else "no method"
        raise StatsError(Note(Option(role, name), f" takes {valid}; got {quoted(method)}."))
    return partial(procedure, **methods.get(method, {}))


class Planned(NamedTuple):
    """`test` is None where the plan's own serves."""

    plan: Plan
    kind: Kind
    test: Procedure | None
    pairs: Procedure


def planned(spec: Spec, *, has_levels: bool) -> Planned:
    """Averaging makes numbers of successes and failures."""
    is_binary = (spec.success is not None and not spec.average_by) or spec.successes is not None
    method: Any = spec.method or ("proportions" if is_binary else None)
    given = Kind(spec.matched, method == "proportions")
    test = None if spec.test is None else look_up("test", spec.test, given)
    pairs = None if spec.posthoc is None else look_up("posthoc", spec.posthoc, given)
    plan = plan_for(sampling_of(spec.matched), method or _method_for(test, pairs, spec), has_levels)
    kind = Kind(spec.matched, plan.counts_outcomes)
    for procedure in filter(None, (test, pairs)):
        _check_kind(procedure, kind)
    pairs = pairs or plan.pairs_for(spec.control is not None)
    _check_options(pairs, kind, spec)
    if spec.trim is not None and not (takes(test or plan.test, "trim") or takes(pairs, "trim")):
        problem = Note(Option("trim"), " is for the trimmed means of independent groups.")
        raise StatsError(Note(problem, " Give ", Option("method", "trimmed"), "."))
    return Planned(plan, kind, test, pairs)


def _method_for(test: Procedure | None, pairs: Procedure | None, spec: Spec) -> Method | None:
    """Without a method, a test that is named brings the pairs that compare what it does."""
    if any(kind_of(procedure).outcomes for procedure in (test, pairs) if procedure):
        return "proportions"
    if spec.trim is not None and test is None and not spec.matched:
        return "trimmed"
    if test is None or name_of(test) in _BESIDE_WELCH or center_of(test) == "mean":
        return "means" if test and spec.matched else None
    for method, plan in PLANS[sampling_of(spec.matched)].items():
        if plan.center == center_of(test):
            return method
    return "ranks"


def _check_kind(procedure: Procedure, kind: Kind) -> None:
    if kind_of(procedure) == kind:
        return
    role = declaration_of(procedure).role
    problem = (
        f" is for {kind_of(procedure)}, and the options describe {kind}. Choose among "
        f"{', '.join(offered(role, kind))}; or state the design with "
    )
    design = Note(Option("matched"), " or ", Option("subject"))
    outcomes = Note(", and outcomes with ", Option("success"), " or ", Option("counts"), ".")
    raise StatsError(Note(Option(role, name_of(procedure)), problem, design, outcomes))


def _check_options(pairs: Procedure, kind: Kind, spec: Spec) -> None:
    faults = {"adjust": "controls the family-wise error itself", "control": "compares all pairs"}
    for option, fault in faults.items():
        if getattr(spec, option) is not None and not takes(pairs, option):
            valid = [name for name, each in offered("posthoc", kind).items() if takes(each, option)]
            problem = f"The pairwise procedure {name_of(pairs)} {fault}. With "
            way_out = Note(", give ", Option("posthoc"), f" as one of {', '.join(valid)}.")
            raise StatsError(Note(problem, Option(option), way_out))
    if spec.control is None and name_of(pairs) == "dunnett":
        problem = " sets each group against one. Name it with "
        raise StatsError(Note(Option("posthoc", "dunnett"), problem, Option("control"), "."))
