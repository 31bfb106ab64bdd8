"""What each procedure says of itself: the design that it is for, and what it compares.

Reports and the command choose pairs, checks and effect sizes by this declaration. It has no
default, and a function without one is not offered by the command.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, Literal, NamedTuple, TypeVar

Sampling = Literal["independent", "matched"]
Role = Literal["test", "posthoc"]
Function = TypeVar("Function", bound=Callable[..., Any])


class Compared(NamedTuple):
    """`center` is in the words of `PosthocResult.center`. `checks` are those worth printing."""

    center: str
    checks: tuple[str, ...]


MEANS = Compared("mean", ("variance", "normality"))
TRIMMED_MEANS = Compared("trimmed mean", ())
RANKS = Compared("mean rank", ("variance",))
MEDIANS = Compared("median", ("variance",))
DISTRIBUTIONS = Compared("mean rank", ())  # by their ranks, whatever their shapes
PROPORTIONS = Compared("proportion", ())


class Declaration(NamedTuple):
    role: Role
    design: Sampling
    compares: Compared


def omnibus_test(design: Sampling, compares: Compared) -> Callable[[Function], Function]:
    """Declare a test of whether the groups differ, which needs nothing but the data."""
    return _declaring(Declaration("test", design, compares))


def pairwise_procedure(design: Sampling, compares: Compared) -> Callable[[Function], Function]:
    """Declare a post hoc procedure."""
    return _declaring(Declaration("posthoc", design, compares))


def _declaring(declaration: Declaration) -> Callable[[Function], Function]:
    def declare(function: Function) -> Function:
        vars(function)["_declaration"] = declaration
        return function

    return declare


def is_declared(function: object) -> bool:
    return hasattr(function, "_declaration")


def declaration_of(procedure: Any) -> Declaration:
    declaration: Declaration = unbound(procedure)._declaration
    return declaration


def unbound(procedure: Any) -> Any:
    """Return the function itself, even if some of its options have been bound."""
    while isinstance(procedure, partial):
        procedure = procedure.func
    return procedure
