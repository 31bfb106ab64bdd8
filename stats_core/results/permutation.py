"""The result of a permutation test of the user's statistic."""

from __future__ import annotations

from dataclasses import dataclass

from ..validation.options import Alternative
from .blocks import Block
from .result import Result


@dataclass(frozen=True)
class PermutationResult(Result):
    """`method` is "exact" if every relabelling was listed, and otherwise "permutation"."""

    method: str
    alternative: Alternative

    def _body(self) -> list[Block]:
        side = {"two-sided": "larger or smaller", "less": "smaller", "greater": "larger"}
        return [
            self._figures("statistic"),
            f"Alternative: the statistic of {', '.join(map(str, self.labels))} is "
            f"{side[self.alternative]} than if the labels made no difference.",
        ]
