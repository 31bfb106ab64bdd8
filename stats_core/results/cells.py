"""Tables whose cells keep their types, and the formatters that print those in each style."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from .estimate import Interval, estimate_columns
from .formatting import change_text, p_cell, p_text, percent_text
from .paper import apa_format, apa_p_cell
from .pvalue import log_or_minus_inf
from .rendering import Table

Columns = list[tuple[str, list[Any]]]


class P(NamedTuple):
    """A p-value, by its log."""

    log: float

    @classmethod
    def of(cls, pvalue: float) -> P:
        return cls(log_or_minus_inf(pvalue))


class Estimated(NamedTuple):
    """An estimate with its confidence interval. A column of them shares one format."""

    value: float
    interval: Interval | None

    @property
    def figures(self) -> list[float]:
        return [self.value, *(self.interval or ())]

    def times(self, scale: float) -> Estimated:
        ends = self.interval
        scaled = ends and Interval(scale * ends.low, scale * ends.high, ends.confidence)
        return Estimated(scale * self.value, scaled)


class Changed(NamedTuple):
    """A ratio, or its confidence interval, which is printed as a percent change."""

    ratio: float | Interval | None

    def __str__(self) -> str:
        if isinstance(self.ratio, Interval):
            return _in_brackets(self.ratio, change_text)
        return "" if self.ratio is None else change_text(self.ratio)


def _in_brackets(interval: Interval | None, write: Callable[[float], str]) -> str:
    return f"[{', '.join(map(write, interval or ()))}]"


def apa_format_of(cells: Sequence[Estimated]) -> Callable[[float], str]:
    """The narrowest interval decides the digits."""
    narrowest = min(max(cell.figures) - min(cell.figures) for cell in cells)
    return apa_format(*(figure for cell in cells for figure in cell.figures), error=narrowest)


def _beside_their_limits(title: str, cells: Sequence[Estimated]) -> Columns:
    header, rows = estimate_columns(title, cells)
    return list(zip(header, map(list, zip(*rows))))


def _beside_their_brackets(title: str, cells: Sequence[Estimated]) -> Columns:
    write, interval = apa_format_of(cells), cells[0].interval
    columns = [(title, [write(cell.value) for cell in cells])]
    if interval:
        level = percent_text(interval.confidence, 3)
        columns.append((f"{level} CI", [_in_brackets(cell.interval, write) for cell in cells]))
    return columns


class Style(NamedTuple):
    """How to write the log of a p-value, and a column of estimates under its title."""

    p: Callable[[float], str]
    estimates: Callable[[str, Sequence[Estimated]], Columns]


PLAIN = Style(p_text, _beside_their_limits)
BRIEF = PLAIN._replace(p=p_cell)  # for long tables, in which any small p is "< 0.001"
APA = Style(apa_p_cell, _beside_their_brackets)


def table_of(
    columns: Iterable[tuple[str, Sequence[Any]]],
    style: Style = PLAIN,
    left: int = 1,
    *,
    stays_a_table: bool = False,
) -> Table:
    """A cell of any other type is written by `str`."""
    written: Columns = []
    for title, cells in columns:
        if cells and isinstance(cells[0], Estimated):
            written += style.estimates(title, cells)
        else:
            written.append((title, [style.p(c.log) if isinstance(c, P) else c for c in cells]))
    header, texts = zip(*written)
    return Table(header, zip(*texts), left, stays_a_table=stays_a_table)


def table_of_rows(
    header: Sequence[str], rows: Sequence[Sequence[Any]], style: Style, **layout: Any
) -> Table:
    columns = ((title, [row[i] for row in rows]) for i, title in enumerate(header))
    return table_of(columns, style, **layout)
