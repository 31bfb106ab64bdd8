"""Handing a procedure those of a report's options that it has."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from functools import partial
from typing import Any

from ..validation.options import complement

Procedure = Callable[..., Any]


def takes(procedure: Procedure, option: str) -> bool:
    return option in inspect.signature(procedure).parameters


def with_options(procedure: Procedure, **options: Any) -> Procedure:
    """Bind those of the options that the procedure has."""
    return partial(procedure, **{k: v for k, v in options.items() if takes(procedure, k)})


def confidence_for(alpha: float) -> float | None:
    """Return 1 − alpha, or None where no float lies between that and 1."""
    confidence = complement(alpha)
    return confidence if confidence < 1 else None


def name_of(procedure: Procedure) -> str:
    return (procedure.func if isinstance(procedure, partial) else procedure).__name__


def options_of(procedure: Procedure) -> dict[str, Any]:
    """Return the options that have been bound."""
    return procedure.keywords if isinstance(procedure, partial) else {}
