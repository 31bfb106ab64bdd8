"""What a report assumed of its data, and its doubts about that, with which it opens."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from .._pickles import pickled_by_name
from ..advice import Note, joined
from ..errors import quoted
from ..results.base import Result
from ..results.rendering import Block, Code

RankOne = Literal["lowest", "highest"]


class Wording(NamedTuple):
    """What the user wants a figure to be called, and its two variables.

    None keeps the data's names.
    """

    title: str | None = None
    value: str | None = None
    group: str | None = None


@pickled_by_name
@dataclass(frozen=True)
class Setting:
    """The names of the variables and of the success, and each doubt with its remedies."""

    group: str | None = None
    value: str | None = None
    yes: str | None = None
    doubts: tuple[tuple[str, tuple[str, ...]], ...] = ()
    rows: tuple[tuple[Any, int], ...] = ()  # as in `Source`
    subject: str | None = None

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Release 0.2.0 stored at most one doubt, with one remedy."""
        doubt, remedy = state.pop("doubt", ""), state.pop("remedy", "")
        vars(self).update({"doubts": ((doubt, (remedy,)),) if doubt else (), **state})

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(
            Note(doubt, " ", joined(" or ", remedies)) if remedies else doubt
            for doubt, remedies in self.doubts
        )

    def title(self, wording: Wording) -> str:
        value, group = wording.value or self.value, wording.group or self.group
        if value:
            return f"{value} by {group or 'group'}"
        return f"Comparison by {group}" if group else "Comparison of groups"

    @property
    def success_sentence(self) -> str | None:
        return None if self.yes is None else f"Counted as success: {quoted(self.yes)}."

    def doubt_blocks(self) -> list[Block]:
        return [block for doubt, remedies in self.doubts for block in (doubt, *map(Code, remedies))]

    def blocks(self, test: Result, design: str, *more: str | None) -> list[Block]:
        if design == "matched":
            assumed = f"{test.k} matched conditions, each measured on the same {test.n:,} subjects."
        else:
            assumed = f"{test.k} independent groups, of {test.n:,} cases in all."
        opening = " ".join(filter(None, [f"Design: {assumed}", *more, self.success_sentence]))
        return [opening, *self.doubt_blocks()]
