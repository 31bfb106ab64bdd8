"""The plots of a report: the groups as their design asks, and then their differences."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..posthoc.result import PosthocResult
from ..results.formatting import direction_text, percent_text
from .describe import Description, Marks
from .svg import (
    BLUE,
    GREY,
    GRID,
    INK,
    MARGIN,
    PAPER,
    RED,
    SMALL,
    WIDTH,
    Axis,
    Canvas,
    Rows,
    shortened,
    width_of,
)
from .wording import SAME_LETTER

_HEIGHT, _NAME_LINE = 240, 19

_LIGHTEST, _DARKEST = (222, 234, 247), (24, 74, 134)

_MOST_PAIRS, _WIDEST_LABEL = 28, 225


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
        return [*sentences, SAME_LETTER + "."] if self.letters else list(sentences)

    def rows(self, canvas: Canvas, height: int) -> Rows:
        return Rows(canvas, self.names, height, self.group, self.letters)


def draw_values(canvas: Canvas, scene: Scene) -> None:
    groups, marks = scene.groups, scene.marks
    spans = [mark.whiskers or _mean_span(group) for group, mark in zip(groups, marks)]
    canvas.heading("Values by group", scene.legend(*_legend(scene)))
    height = 52 if len(groups) <= 8 else 32
    rows = scene.rows(canvas, height)
    half = 0.33 * height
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
        legend += ["A disc stands for tied values; its area shows their proportion of the group."]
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
        spacing = min(5, 2 * half / len(stack))
        yield from ((x, spacing * (i - (len(stack) - 1) / 2)) for i, x in enumerate(stack))


def draw_subjects(canvas: Canvas, scene: Scene) -> None:
    by_mean = scene.center == "mean"
    centers = [(group.mean if by_mean else group.median) or 0.0 for group in scene.groups]
    subjects = list(zip(*(mark.points for mark in scene.marks)))
    n = scene.groups[0].n
    legend = [f"Thin lines: subjects. Thick line: {'mean' if by_mean else 'median'}."]
    if len(subjects) < n:
        legend += [
            f"{len(subjects)} of the {n} are drawn, evenly spaced among those with finite values."
        ]
    canvas.heading("Values by subject", scene.legend(*legend))
    canvas.aside(MARGIN, canvas.y + 9, shortened(scene.value, WIDTH - 2 * MARGIN, SMALL))
    top, bottom = canvas.y + 28, canvas.y + 28 + _HEIGHT
    axis = Axis([*centers, *(value for subject in subjects for value in subject)], bottom, top)
    ticks = [(y, shortened(label, 160, SMALL)) for y, label in axis.ticks()]
    left = MARGIN + 8 + max((width_of(label, SMALL) for _, label in ticks), default=0)
    slot = (WIDTH - MARGIN - left) / len(centers)
    xs = [left + (i + 0.5) * slot for i in range(len(centers))]
    for y, label in ticks:
        canvas.line(left, y, WIDTH - MARGIN, y, GRID)
        canvas.aside(left - 8, y, label, "end")
    canvas.line(left, bottom, WIDTH - MARGIN, bottom, GREY)

    def path(values: tuple[float, ...]) -> str:
        return "M" + " ".join(f"{x:.0f} {axis.pixel(value):.1f}" for x, value in zip(xs, values))

    if subjects:
        canvas.add("path", d="".join(map(path, subjects)), fill="none", stroke=BLUE)
    if all(map(math.isfinite, centers)):
        canvas.add("path", d=path(tuple(centers)), fill="none", stroke=RED, stroke_width=3)
        for x, center in zip(xs, centers):
            canvas.diamond(x, axis.pixel(center))
    canvas.y = bottom + 4
    _name_conditions(canvas, scene, xs, slot)


def _name_conditions(canvas: Canvas, scene: Scene, xs: list[float], slot: float) -> None:
    """Under the axis if they fit, and otherwise by numbers with a key."""
    fit = max(map(width_of, [*scene.names, *scene.letters])) <= slot - 6
    stride = math.ceil((width_of(str(len(xs))) + 6) / slot)
    numbers = ["" if i % stride else str(i + 1) for i in range(len(xs))]
    for row in filter(None, [scene.names, scene.letters] if fit else [numbers]):
        for x, text in zip(xs, row):
            if text:
                canvas.text(x, canvas.y + _NAME_LINE / 2, text, "middle")
        canvas.y += _NAME_LINE
    canvas.axis_title((xs[0] + xs[-1]) / 2, scene.group)
    if not fit:
        canvas.y -= 10
        for i, name in enumerate(scene.names):
            y = canvas.y + _NAME_LINE / 2
            canvas.aside(MARGIN + 26, y, str(i + 1), "end")
            canvas.text(MARGIN + 34, y, shortened(name, WIDTH - 2 * MARGIN - 134))
            if scene.letters:
                canvas.text(WIDTH - MARGIN, y, shortened(scene.letters[i], 90), "end")
            canvas.y += _NAME_LINE
        canvas.y += 16


def draw_proportions(canvas: Canvas, scene: Scene) -> None:
    legend = "Diamond: proportion."
    if scene.confidence:
        legend += f" Line: its own {percent_text(scene.confidence)} interval (Wilson's)."
    canvas.heading("Proportions by group", scene.legend(legend))
    rows = scene.rows(canvas, 26)
    proportions = [group.mean or 0.0 for group in scene.groups]
    ends = [end for mark in scene.marks for end in mark.whiskers]
    axis = rows.axis(
        [100 * proportion for proportion in (0, *proportions, *ends)], f"{scene.value} (%)"
    )
    for proportion, mark, y in zip(proportions, scene.marks, rows.middles):
        if mark.whiskers:
            low, high = (axis.pixel(100 * end) for end in mark.whiskers)
            canvas.line(low, y, high, y, INK, 2)
        canvas.diamond(axis.pixel(100 * proportion), y)


def draw_levels(canvas: Canvas, scene: Scene) -> None:
    """Each part has its word or its mark in the key, so the shades are never the only cue."""
    canvas.heading("Answers by group", scene.legend("Parts follow the key, from left to right."))
    _draw_key(canvas, scene)
    rows = scene.rows(canvas, 28)
    axis = rows.axis([0, 100], f"{scene.value}: proportion of the group (%)")
    for group, y in zip(scene.groups, rows.middles):
        before = 0
        for i, count in enumerate(group.counts):
            left, right = (axis.pixel(100 * cases / group.n) for cases in (before, before + count))
            before += count
            if count:
                _draw_part(canvas, scene, i, left, right, y, str(scene.levels[i]))


def _draw_key(canvas: Canvas, scene: Scene) -> None:
    x: float = MARGIN
    for i, level in enumerate(scene.levels):
        word = shortened(str(level), WIDTH - 2 * MARGIN - 30)
        if x + 30 + width_of(word) > WIDTH - MARGIN and x > MARGIN:
            x, canvas.y = MARGIN, canvas.y + 24
        _draw_part(canvas, scene, i, x, x + 24, canvas.y + 11, "")
        canvas.text(x + 30, canvas.y + 11, word)
        x += 42 + width_of(word)
    canvas.y += 30


def _draw_part(
    canvas: Canvas, scene: Scene, level: int, left: float, right: float, y: float, word: str
) -> None:
    depth = level / max(1, len(scene.levels) - 1)
    shade = "".join(f"{round(a + depth * (b - a)):02x}" for a, b in zip(_LIGHTEST, _DARKEST))
    canvas.add(
        "rect", x=left, y=y - 11, width=right - left, height=22, fill=f"#{shade}", stroke=PAPER
    )
    numeric = any(str(name).isdigit() for name in scene.levels)  # then a number would misname it
    mark = chr(ord("A") + level % 26) if numeric else str(level + 1)
    fitting = [text for text in (word, mark) if text and width_of(text, SMALL) + 4 <= right - left]
    if fitting:
        colour = "white" if depth > 0.65 else "black"  # the shades stay the same in the dark
        canvas.text((left + right) / 2, y, fitting[0], "middle", fill=colour, font_size=SMALL)


def draw_differences(canvas: Canvas, posthoc: PosthocResult, alpha: float, variable: str) -> None:
    pairs = list(posthoc)
    legend = [f"Filled points: pairs that differ at the {alpha:g} level."]
    if intervals := [pair.interval for pair in pairs if pair.interval]:
        legend += [
            f"Lines: {percent_text(intervals[0].confidence)} intervals.",
            *posthoc._about_intervals(),
        ]
    if len(pairs) > _MOST_PAIRS:
        pairs = sorted(pairs, key=lambda pair: pair.log_pvalue_adjusted)[:_MOST_PAIRS]
        legend += [f"These are the {len(pairs)} pairs with the smallest p, of {len(posthoc)}."]
    measure_name, (scale, unit) = pairs[0]._difference, posthoc._unit
    canvas.heading(
        "Differences within subjects" if measure_name else f"Differences of {posthoc.center}s",
        legend,
    )
    names = [
        direction_text(
            *(shortened(str(label), _WIDEST_LABEL) for label in (pair.first, pair.second))
        )
        for pair in pairs
    ]
    rows = Rows(canvas, names, 22, "pair")
    ends = [
        end for pair in pairs if pair.interval for end in (pair.interval.low, pair.interval.high)
    ]
    shown = [scale * value for value in (0.0, *ends, *(pair.difference for pair in pairs))]
    measure = (
        f"{measure_name} of the differences" if measure_name else f"difference in {posthoc.center}"
    )
    axis = rows.axis(shown, f"{variable}: {unit.strip() or measure}")
    rows.rule(axis.pixel(0.0), INK)
    for pair, y in zip(pairs, rows.middles):
        colour, fill = (RED, RED) if pair.pvalue_adjusted <= alpha else (GREY, PAPER)
        if pair.interval:
            low, high = (axis.pixel(scale * end) for end in (pair.interval.low, pair.interval.high))
            canvas.line(low, y, high, y, colour, 2)
        canvas.add(
            "circle", cx=axis.pixel(scale * pair.difference), cy=y, r=4.5, fill=fill, stroke=colour
        )
