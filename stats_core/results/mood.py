"""The result of Mood's median test."""

from __future__ import annotations

from dataclasses import dataclass

from .blocks import Block, Table
from .formatting import number_text
from .result import Result


@dataclass(frozen=True)
class MoodMedianResult(Result):
    """A result with each group's counts on both sides of the median of all values."""

    median: float
    above: tuple[int, ...]
    below: tuple[int, ...]

    _name = "Mood's median test"

    def _body(self) -> list[Block]:
        return [
            self._figures("χ²"),
            Table(["group", "above", "below"], zip(self.labels, self.above, self.below)),
            f"The median of all values is {number_text(self.median, 12)}.",
        ]
