"""The report's picture, as SVG. Groups run down the page, so that long labels stay level."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..results.formatting import direction_text, display_width, percent_text, visible
from ..results.posthoc import Comparison, PosthocResult
from ..results.printing import escaped
from .axis import Axis
from .description import Description
from .marks import Marks

_PLOT_WIDTH, _MARGIN, _COLUMN = 520, 16, 7.4  # _COLUMN is the width of an average character
_MOST_COLUMNS, _MOST_COLUMNS_IN_A_PAIR, _MOST_PAIRS = 44, 22, 28
_INK, _GREY, _GRID, _PALE_BLUE, _RED = "#1c2430", "#66717f", "#e3e7ec", "#7fa8d4", "#b83a14"


def draw(
    groups: Sequence[Description],
    marks: Sequence[Marks],
    letters: Mapping[Any, str],
    posthoc: PosthocResult,
    alpha: float,
) -> str:
    names = {group.label: _shortened(str(group.label), _MOST_COLUMNS) for group in groups}
    pairs = [pair for pair in posthoc if pair.interval]
    if len(pairs) > _MOST_PAIRS:
        pairs = sorted(pairs, key=lambda pair: pair.log_pvalue_adjusted)[:_MOST_PAIRS]
    short = {group.label: _shortened(str(group.label), _MOST_COLUMNS_IN_A_PAIR) for group in groups}
    pair_names = [direction_text(short[pair.first], short[pair.second]) for pair in pairs]
    canvas = _Canvas([*names.values(), *pair_names], [*letters.values(), "letters"])
    _draw_groups(canvas, groups, marks, names, letters)
    if pairs:
        _draw_pairs(canvas, pairs, pair_names, posthoc, alpha)
    return canvas.finished()


class _Canvas:
    """Elements so far, the height that they have reached, and the plot's two edges."""

    def __init__(self, names: Sequence[str], letters: Sequence[str]) -> None:
        self.left = _MARGIN + 10 + _COLUMN * max(map(_columns, names))
        self.right = self.left + _PLOT_WIDTH
        widest = max(_columns(_shortened(text, _MOST_COLUMNS)) for text in letters)
        self.width = math.ceil(self.right + 12 + _COLUMN * widest + _MARGIN)
        self.y: float = _MARGIN
        self._elements: list[str] = []

    def add(self, tag: str, content: str = "", /, **attributes: Any) -> None:
        written = "".join(
            f' {name.replace("_", "-")}="{round(value, 1) if isinstance(value, float) else value}"'
            for name, value in attributes.items()
        )
        self._elements.append(
            f"<{tag}{written}>{content}</{tag}>" if content else f"<{tag}{written}/>"
        )

    def text(self, x: float, y: float, text: str, anchor: str = "start", **style: object) -> None:
        self.add("text", escaped(text), x=x, y=y + 4, text_anchor=anchor, **style)

    def line(
        self, x1: float, y1: float, x2: float, y2: float, colour: str, width: float = 1
    ) -> None:
        self.add("line", x1=x1, y1=y1, x2=x2, y2=y2, stroke=colour, stroke_width=width)

    def panel(
        self, title: str, legend: Sequence[str], axis: Axis, rows: int, height: int
    ) -> list[float]:
        """Draw a heading and a grid, and return the middle of each row."""
        self.text(_MARGIN, self.y + 8, title, font_weight="bold", font_size=15)
        for i, sentence in enumerate(legend):
            self.text(_MARGIN, self.y + 28 + 16 * i, sentence, fill=_GREY, font_size=12)
        top = self.y + 32 + 16 * len(legend)
        bottom = top + rows * height
        for x, label in axis.ticks():
            self.line(x, top, x, bottom, _GRID)
            self.text(x, bottom + 13, label, "middle", fill=_GREY, font_size=12)
        self.line(self.left, bottom, self.right, bottom, _GREY)
        self.y = bottom + 40
        return [top + (row + 0.5) * height for row in range(rows)]

    def finished(self) -> str:
        width, height = self.width, math.ceil(self.y - 8)
        opening = (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="0 0 {width} {height}" role="img" font-family="Helvetica, Arial, sans-serif" '
            f'font-size="13" fill="{_INK}">\n<title>Comparison of groups</title>\n'
            '<rect width="100%" height="100%" fill="#fff"/>'
        )
        return "\n".join([opening, *self._elements, "</svg>"])


def _draw_groups(
    canvas: _Canvas,
    groups: Sequence[Description],
    marks: Sequence[Marks],
    names: Mapping[Any, str],
    letters: Mapping[Any, str],
) -> None:
    spans = [mark.whiskers or _mean_span(group) for group, mark in zip(groups, marks)]
    values = [v for mark, span in zip(marks, spans) for v in (*mark.points, *span)]
    axis, height = Axis(values, canvas.left, canvas.right), 56 if len(groups) <= 8 else 36
    middles = canvas.panel(
        "Values by group", _group_legend(groups, marks), axis, len(groups), height
    )
    canvas.text(canvas.right + 12, middles[0] - height / 2 - 2, "letters", fill=_GREY, font_size=12)
    for group, mark, span, y in zip(groups, marks, spans, middles):
        canvas.text(canvas.left - 10, y, names[group.label], "end")
        canvas.text(canvas.right + 12, y, _shortened(letters[group.label], _MOST_COLUMNS))
        half = 0.33 * height
        _draw_points(canvas, mark.points, axis, y, half)
        if mark.whiskers:
            low, q1, median, q3, high = (
                axis.pixel(value or 0.0)
                for value in (span[0], group.q1, group.median, group.q3, span[1])
            )
            canvas.line(low, y, q1, y, _INK)
            canvas.line(q3, y, high, y, _INK)
            canvas.add(
                "rect",
                x=q1,
                y=y - half - 2,
                width=q3 - q1,
                height=2 * half + 4,
                fill="none",
                stroke=_INK,
            )
            canvas.line(median, y - half - 2, median, y + half + 2, _INK, 2.5)
        elif span:
            canvas.line(axis.pixel(span[0]), y, axis.pixel(span[1]), y, _INK)
        if span and group.mean is not None and math.isfinite(group.mean):
            diamond = f"M{axis.pixel(group.mean):.1f} {y - 6:.1f}l6 6l-6 6l-6 -6z"
            canvas.add("path", d=diamond, fill=_RED, stroke="#fff")


def _group_legend(groups: Sequence[Description], marks: Sequence[Marks]) -> list[str]:
    if groups[0].median is None:
        return ["Diamond: mean. Line: one sd to each side."]
    legend = [
        "Box: quartiles and median. Diamond: mean. Groups that share a letter were not told apart."
    ]
    if any(mark.thinned for mark in marks):
        legend += ["A large group's points are evenly spaced quantiles, from minimum to maximum."]
    if any(_heavily_tied(mark.points) for mark in marks):
        legend += ["A disc stands for tied values; its area shows their share of the group."]
    if any(group.minimum == -math.inf or group.maximum == math.inf for group in groups):
        legend += ["Infinite values are not drawn."]
    return legend


def _mean_span(group: Description) -> tuple[float, ...]:
    if group.mean is None or group.median is not None:
        return ()
    return group.mean - (group.sd or 0), group.mean + (group.sd or 0)


def _heavily_tied(points: Sequence[float]) -> bool:
    counts = Counter(points).values()
    return len(counts) <= 12 and max(counts, default=0) > 6


def _draw_points(
    canvas: _Canvas, points: Sequence[float], axis: Axis, y: float, half: float
) -> None:
    if _heavily_tied(points):
        for value, count in Counter(points).items():
            radius = max(2.0, 1.4 * half * math.sqrt(count / len(points)))
            canvas.add("circle", cx=axis.pixel(value), cy=y, r=radius, fill=_PALE_BLUE)
    elif points:  # a path of round caps takes a third of the bytes that circles do
        dots = "".join(f"M{x:.1f} {y + dy:.1f}h0" for x, dy in _stacked(points, axis, half))
        canvas.add("path", d=dots, stroke=_PALE_BLUE, stroke_width=5, stroke_linecap="round")


def _stacked(points: Sequence[float], axis: Axis, half: float) -> Iterator[tuple[float, float]]:
    """Fan out the points that would hide each other; a tall stack is squeezed to fit its row."""
    stacks: dict[int, list[float]] = defaultdict(list)
    for x in map(axis.pixel, points):
        stacks[int(x // 4)].append(x)
    for stack in stacks.values():
        gap = min(5, 2 * half / len(stack))
        yield from ((x, gap * (i - (len(stack) - 1) / 2)) for i, x in enumerate(stack))


def _draw_pairs(
    canvas: _Canvas,
    pairs: Sequence[Comparison],
    names: Sequence[str],
    posthoc: PosthocResult,
    alpha: float,
) -> None:
    intervals = [pair.interval for pair in pairs if pair.interval]
    ends = [end for interval in intervals for end in (interval.low, interval.high)]
    axis = Axis([0.0, *ends, *(pair.difference for pair in pairs)], canvas.left, canvas.right)
    level = percent_text(intervals[0].confidence)
    legend = [f"Lines: {level} intervals. Filled points: pairs that differ at the {alpha:g} level."]
    legend += posthoc._about_intervals()
    if len(pairs) < len(posthoc):
        legend += [f"These are the {len(pairs)} pairs with the smallest p, of {len(posthoc)}."]
    middles = canvas.panel(f"Differences of {posthoc.center}s", legend, axis, len(pairs), 22)
    canvas.line(axis.pixel(0.0), middles[0] - 11, axis.pixel(0.0), middles[-1] + 11, _INK)
    for pair, interval, name, y in zip(pairs, intervals, names, middles):
        colour, fill = (_RED, _RED) if pair.pvalue_adjusted <= alpha else (_GREY, "#fff")
        canvas.text(canvas.left - 10, y, name, "end")
        canvas.line(axis.pixel(interval.low), y, axis.pixel(interval.high), y, colour, 2)
        canvas.add("circle", cx=axis.pixel(pair.difference), cy=y, r=4, fill=fill, stroke=colour)


def _columns(text: str) -> float:
    """Estimate a width in average characters; capitals, m and w are wider."""
    return display_width(text) + sum(0.7 if c in "MWmw@%" else 0.35 * c.isupper() for c in text)


def _shortened(text: str, most: int) -> str:
    """Cut from the middle, since long labels often differ only at their ends."""
    text = visible(text)
    if display_width(text) <= most:
        return text
    keep = most // 2
    while display_width(text[:keep] + text[-keep:]) >= most:
        keep -= 1
    return f"{text[:keep]}…{text[-keep:]}"
