"""What the picture of the groups is drawn from."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..describe import Description, Marks
from .canvas import Canvas, Rows


class Scene(NamedTuple):
    """`group` and `value` name the two variables. `letters` is empty beside a control."""

    groups: Sequence[Description]
    marks: Sequence[Marks]
    letters: Sequence[str]
    levels: Sequence[Any]
    group: str
    value: str
    center: str
    confidence: float | None

    @property
    def names(self) -> list[str]:
        return [str(group.label) for group in self.groups]

    def legend(self, *sentences: str) -> list[str]:
        return [
            *sentences,
            *["Groups that share a letter were not told apart."] * bool(self.letters),
        ]

    def rows(self, canvas: Canvas, height: int) -> Rows:
        return Rows(canvas, self.names, height, self.group, self.letters)
