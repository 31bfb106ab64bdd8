"""`--preview`: the first rows of each file and sheet, with row numbers and column letters."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, NamedTuple

from ..advice import Question
from ..errors import quoted
from ..reader.cells import UNREADABLE, text_of
from ..reader.sources.benchmarks import Benchmarks
from ..reader.sources.blocks import within_range
from ..reader.sources.opening import contents_of, name_of
from ..reader.table import Grid, column_letters, split_head
from ..results.rendering import Block, Heading, Printable, Table
from ..spec import Spec
from .inputs import Input

_MOST_ROWS, _MOST_COLUMNS, _WIDEST_CELL = 25, 26, 24


class Excerpt(NamedTuple):
    title: str
    letters: list[str]
    rows: dict[int, list[str]]
    is_whole: bool


@dataclass(frozen=True)
class Preview(Printable):
    excerpts: list[Excerpt]

    def to_dict(self) -> dict[str, Any]:
        return {"excerpts": [excerpt._asdict() for excerpt in self.excerpts]}

    def _blocks(self) -> list[Block]:
        blocks: list[Block] = []
        for title, letters, rows, is_whole in self.excerpts:
            lines = [[number, *map(_shortened, cells)] for number, cells in rows.items()]
            blocks += [Heading(title), Table(["", *letters], lines, left=len(letters) + 1)]
            if not is_whole:
                blocks.append("More cells follow. To see them, give --range.")
        return blocks


def _shortened(cell: str) -> str:
    return cell if len(cell) <= _WIDEST_CELL else cell[: _WIDEST_CELL - 1] + "…"


def preview(given: Input, spec: Spec) -> Preview:
    source = given.source()
    if isinstance(source, list):
        return Preview([e for path in source for e in _excerpts(Input([path]), spec)])
    return Preview(_excerpts(given, spec, source))


def _excerpts(given: Input, spec: Spec, source: Any = None) -> list[Excerpt]:
    """Where the reader would ask for a sheet, show each."""
    sheets = spec.sheets
    if sheets is None:
        try:
            return [_excerpt(source or given.source(), spec)]
        except Question as question:
            sheets = tuple(s.options["sheet"] for s in question.suggestions if "sheet" in s.options)
            if not sheets or spec.sheet is not None:
                raise
    return [_excerpt(given.source(), replace(spec, sheet=sheet)) for sheet in sheets]


def _excerpt(source: Any, spec: Spec) -> Excerpt:
    title = name_of(source) or "standard input"
    left = 0
    with contents_of(source, replace(spec, header=None), [], lone=False) as contents:
        if isinstance(contents, Grid):
            batches = contents.batches
            if spec.cell_range is not None:
                area, batches = within_range(contents, spec, [])
                left = area.left
            rows = {row.line: row.cells for row in split_head(batches)[0]}
            title += "" if contents.sheet is None else f", sheet {quoted(contents.sheet)}"
        elif isinstance(contents, Benchmarks):
            runs = (
                [record.name, run.figure, text_of(run.value), run.unit]
                for record in contents.records
                for run in record.runs
            )
            rows = dict(enumerate([["benchmark", "figure", "value", "unit"], *runs]))
        else:
            cells = zip(*([str(column.name), *column.texts] for column in contents.columns))
            rows = dict(enumerate(map(list, cells)))
    shown = dict(islice(rows.items(), _MOST_ROWS))
    widest = max(map(len, shown.values()), default=0)
    width = min(widest, _MOST_COLUMNS)
    return Excerpt(
        title,
        letters=[column_letters(left + i) for i in range(width)],
        rows={
            number: [cell.lstrip(UNREADABLE) for cell in (cells + [""] * width)[:width]]
            for number, cells in shown.items()
        },
        is_whole=len(rows) <= _MOST_ROWS and widest == width,
    )
