"""What a report assumed of its data, and its warnings about that, with which it opens."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from .._migrations import restore_setting
from .._pickles import pickled_by_name
from ..advice import Note, joined
from ..errors import quoted, quoted_list
from ..results.base import Result
from ..results.rendering import Block, Code

_MOST_UNUSED = 8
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
    """The names of the variables and of the success, and each warning with its remedies."""

    group: str | None = None
    value: str | None = None
    yes: str | None = None
    warnings: tuple[tuple[str, tuple[str, ...]], ...] = ()
    rows: tuple[tuple[Any, int], ...] = ()  # as in `Source`
    subject: str | None = None
    unused: tuple[Any, ...] = ()
    preparation: tuple[str, ...] = ()  # what was done to the data, in sentences for a paper

    __setstate__ = restore_setting

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(
            Note(warning, " ", joined(" or ", remedies)) if remedies else warning
            for warning, remedies in self.warnings
        )

    def title(self, wording: Wording) -> str:
        value, group = wording.value or self.value, wording.group or self.group
        if value:
            return f"{value} by {group or 'group'}"
        return f"Comparison by {group}" if group else "Comparison of groups"

    @property
    def success_sentence(self) -> str | None:
        return None if self.yes is None else f"Counted as success: {quoted(self.yes)}."

    def warning_blocks(self) -> list[Block]:
        return [
            block
            for warning, remedies in self.warnings
            for block in (warning, *map(Code, remedies))
        ]

    @property
    def unused_sentence(self) -> str:
        return f"Columns not used: {quoted_list(self.unused, _MOST_UNUSED)}." if self.unused else ""

    @property
    def closing_sentences(self) -> list[str]:
        """Those that end a report's first paragraph."""
        return list(filter(None, [self.success_sentence, self.unused_sentence]))

    def blocks(self, test: Result, design: str, *more: str | None) -> list[Block]:
        if design == "matched":
            assumed = f"{test.k} matched conditions, each measured on the same {test.n:,} subjects."
        else:
            assumed = f"{test.k} independent groups, of {test.n:,} cases in all."
        opening = " ".join(filter(None, [f"Design: {assumed}", *more, *self.closing_sentences]))
        return [opening, *self.warning_blocks()]
