"""Each group's values, with its box and its center."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from ..describe import Description
from .axis import Axis
from .canvas import BLUE, INK, Canvas
from .scene import Scene


def draw_values(canvas: Canvas, scene: Scene) -> None:
    groups, marks = scene.groups, scene.marks
    spans = [mark.whiskers or _mean_span(group) for group, mark in zip(groups, marks)]
    canvas.heading("Values by group", scene.legend(*_legend(scene)))
    height = 52 if len(groups) <= 8 else 32
    rows, half = scene.rows(canvas, height), 0.33 * height
    axis = rows.axis(
        [v for mark, span in zip(marks, spans) for v in (*mark.points, *span)], scene.value
    )
    for group, mark, span, y in zip(groups, marks, spans, rows.middles):
        _draw_points(canvas, mark.points, axis, y, half)
        if mark.whiskers:
            ends = span[0], group.q1, group.median, group.q3, span[1]
            low, q1, median, q3, high = (axis.pixel(value or 0.0) for value in ends)
            top, bottom = y - half - 2, y + half + 2
            canvas.line(low, y, q1, y, INK)
            canvas.line(q3, y, high, y, INK)
            canvas.add(
                "rect", x=q1, y=top, width=q3 - q1, height=bottom - top, fill="none", stroke=INK
            )
            canvas.line(median, top, median, bottom, INK, 2.5)
        elif span:
            canvas.line(axis.pixel(span[0]), y, axis.pixel(span[1]), y, INK)
        center = group.mean if mark.center is None else mark.center
        if span and center is not None and math.isfinite(center):
            canvas.diamond(axis.pixel(center), y)


def _legend(scene: Scene) -> list[str]:
    groups, marks = scene.groups, scene.marks
    if groups[0].median is None:
        return ["Diamond: mean. Line: one sd to each side."]
    center = "mean" if marks[0].center is None else scene.center
    legend = [f"Box: quartiles and median. Diamond: {center}."]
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
    canvas: Canvas, points: Sequence[float], axis: Axis, y: float, half: float
) -> None:
    if _heavily_tied(points):
        for value, count in Counter(points).items():
            radius = max(2.0, min(1.4 * half, 14) * math.sqrt(count / len(points)))
            canvas.add("circle", cx=axis.pixel(value), cy=y, r=radius, fill=BLUE)
    elif points:  # a path of round caps takes a third of the bytes that circles do
        dots = "".join(f"M{x:.1f} {y + dy:.1f}h0" for x, dy in _stacked(points, axis, half))
        canvas.add("path", d=dots, stroke=BLUE, stroke_width=5, stroke_linecap="round")


def _stacked(points: Sequence[float], axis: Axis, half: float) -> Iterator[tuple[float, float]]:
    """Fan out the points that would hide each other; a tall stack is squeezed to fit its row."""
    stacks: dict[int, list[float]] = defaultdict(list)
    for x in map(axis.pixel, points):
        stacks[int(x // 4)].append(x)
    for stack in stacks.values():
        gap = min(5, 2 * half / len(stack))
        yield from ((x, gap * (i - (len(stack) - 1) / 2)) for i, x in enumerate(stack))
