"""The report on three or more outcomes that have no order: one test, and no pairs."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..data.dataset import Dataset
from ..results.base import Result
from ..results.rendering import Block, Heading, Notes
from .describe import Description, count_columns, group_table, level_counts
from .finding import verdict
from .page import Page
from .pictures.canvas import Canvas
from .pictures.scene import Scene
from .pictures.shares import draw_levels
from .setting import Setting


@dataclass(frozen=True)
class CategoryReport(Page):
    """Its plain form is that of the test, with the design and the source."""

    omnibus: Result
    data: Dataset
    alpha: float

    def to_dict(self) -> dict[str, Any]:
        return {**self.omnibus.to_dict(), "design": "independent", "source": self._source}

    def to_svg(self) -> str:
        (outcomes, groups), canvas = self._described(), Canvas()
        variable = (self.data.source and self.data.source.group) or "group"
        draw_levels(canvas, Scene(groups, (), (), outcomes, variable, "outcome", "", None))
        return canvas.finished()

    @property
    def _source(self) -> str | None:
        return self.data.source.sentence if self.data.source else None

    def _described(self) -> tuple[tuple[Any, ...], list[Description]]:
        outcomes, counts = level_counts(self.data)
        blank = dict.fromkeys(("mean", "sd", "minimum", "q1", "median", "q3", "maximum"))
        groups = zip(self.data.labels, self.data.sizes, counts)
        return outcomes, [Description(label, n, **blank, counts=own) for label, n, own in groups]

    def _opening(self) -> list[Block]:
        unordered = "The outcomes were taken as having no order."
        assumed = Setting().blocks(self.omnibus, "independent", f"{self._source} {unordered}")
        return [*assumed, verdict(self.omnibus, self.alpha)]

    def _details(self) -> list[Block]:
        outcomes, groups = self._described()
        return [
            Heading("Groups"),
            group_table(groups, {}, count_columns(groups, outcomes)),
            Heading(self.omnibus.test),
            *self.omnibus._body(),
            Notes(self.omnibus.notes),
        ]
