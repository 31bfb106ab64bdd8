"""What a report assumed of its data, with which it opens."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .._pickles import pickled_by_name
from ..data.dataset import Dataset, Source
from ..errors import quoted
from ..results.base import Result
from ..results.rendering import Block, Code

Spelling = Callable[[dict[str, Any]], str]


@pickled_by_name
@dataclass(frozen=True)
class Setting:
    """The names of the variables and of yes, and any doubt of the design with its remedy."""

    group: str | None = None
    value: str | None = None
    yes: str | None = None
    doubt: str = ""
    remedy: str = ""

    @property
    def notes(self) -> tuple[str, ...]:
        return (f"{self.doubt} {self.remedy}",) if self.doubt else ()

    def blocks(self, test: Result, design: str, source: str | None) -> list[Block]:
        if design == "matched":
            assumed = f"{test.k} matched conditions, each measured on the same {test.n} subjects."
        else:
            assumed = f"{test.k} independent groups, of {test.n} cases in all."
        counted = None if self.yes is None else f"Counted as yes: {quoted(self.yes)}."
        opening = " ".join(filter(None, [f"Design: {assumed}", source, counted]))
        return [opening, self.doubt, Code(self.remedy)] if self.doubt else [opening]


def setting_of(data: Dataset, yes: str | None, spell: Spelling) -> Setting:
    _, group, value, matching = data.source or Source("", None, None)
    if matching is None:
        return Setting(group, value, yes)
    doubt = (
        f"The table looks matched: {matching.reason}. If the same subjects were measured each "
        "time, this is the wrong analysis. Then use:"
    )
    return Setting(group, value, yes, doubt, spell(dict(matching.options)))


def call_to_read_matched(options: dict[str, Any]) -> str:
    return f"read_matched(source{''.join(f', {name}={own!r}' for name, own in options.items())})"
