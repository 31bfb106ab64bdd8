"""The plots of a report: the groups as their design asks, and then their differences."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple

from ..procedures.posthoc.result import PosthocResult
from ..procedures.ratios.geometric import GEOMETRIC_MEAN
from ..results.formatting import percent_text
from ..results.pvalue import is_significant
from .describe import Description, Marks
from .svg import (
    BLUE,
    GREY,
    INK,
    MARGIN,
    PAPER,
    RED,
    SMALL,
    Axis,
    Canvas,
    LogAxis,
    LogAxisWithZero,
    Placing,
    Rows,
    category_plot,
    shortened,
    width_of,
)
from .wording import SAME_LETTER

_LEAST_FILLED = 0.15  # of the axis, by the boxes and their whiskers
_MOST_BARS = 30

# Okabe and Ito's colours, with a grey: people with colour blindness can tell them apart.
_HUES = ("#56b4e9", "#e69f00", "#009e73", "#f0e442", "#cc79a7", "#b0b7c0", "#d55e00")
_LIGHTEST, _DARKEST = (222, 234, 247), (24, 74, 134)

_MOST_PAIRS, _WIDEST_LABEL = 28, 165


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
    is_ordered: bool = True  # of the levels
    subject: str = ""
    scale: type[Axis] = Axis

    @property
    def names(self) -> list[str]:
        return [str(group.label) for group in self.groups]

    def legend(self, *sentences: str) -> list[str]:
        return [*sentences, SAME_LETTER + "."] if self.letters else list(sentences)

    def rows(self, canvas: Canvas, height: int) -> Rows:
        names = [f"{group.label} (n = {group.n:,})" for group in self.groups]
        return Rows(canvas, names, height, self.group, self.letters)


def draw_values(canvas: Canvas, scene: Scene) -> None:
    groups, marks = scene.groups, scene.marks
    spans = [mark.whiskers or _mean_span(group) for group, mark in zip(groups, marks)]
    scale, shown = _scale_for(scene, spans)
    is_cut = any(not min(shown) <= point <= max(shown) for mark in marks for point in mark.points)
    counts_tails = (is_cut or any(mark.thinned for mark in marks)) and any(
        any(mark.outside) for mark in marks
    )
    legend = _legend(scene)
    if has_discs := any(_heavily_tied(mark.points) for mark in marks):
        legend.append(
            "A disc stands for tied values; its area shows their proportion of the group."
        )
    if is_cut:
        legend.append("Values far out are drawn at the ends of the axis.")
    canvas.heading("Values by group", scene.legend(*legend))
    height = 52 if len(groups) <= 8 else 32
    half = 0.33 * height
    rows = scene.rows(canvas, height + (26 if counts_tails else 0))
    axis = rows.axis(shown, scene.value, scale)
    for group, mark, span, y in zip(groups, marks, spans, rows.middles):
        if counts_tails:
            tails = [
                f"{count:,} {side}"
                for count, side in zip(mark.outside, ("below", "above"))
                if count
            ]
            text = f"{', '.join(tails)} the whiskers" if tails else ""
            canvas.aside(
                rows.right, y + half + 11, shortened(text, rows.right - rows.left, SMALL), "end"
            )
        _draw_points(canvas, mark.points, axis, y, half, ties_as_discs=has_discs)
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


def _scale_for(scene: Scene, spans: Sequence[tuple[float, ...]]) -> tuple[type[Axis], list[float]]:
    """Choose the axis and the values that it holds, so that a long tail leaves room."""
    groups, marks = scene.groups, scene.marks
    ends = [end for span in spans for end in span]
    values = [*ends, *(point for mark in marks for point in mark.points)]
    if scene.scale is not Axis or not ends or not all(mark.whiskers for mark in marks):
        return scene.scale, values or [0.0]
    is_squeezed = max(ends) / 2 - min(ends) / 2 < _LEAST_FILLED * (
        max(values) / 2 - min(values) / 2
    )
    medians = [group.median for group in groups if group.median]
    is_skewed = is_squeezed or max(values) > 20 * min(medians, default=math.inf)
    positive = [value for value in values if value > 0]
    if is_skewed and min(values) >= 0 and positive and max(positive) > 10 * min(positive):
        return (LogAxis if min(values) else LogAxisWithZero), values
    if is_squeezed and min(ends) < max(ends):
        reach = max(ends) - min(ends)
        return Axis, [max(min(values), min(ends) - reach), min(max(values), max(ends) + reach)]
    return Axis, values


def _legend(scene: Scene) -> list[str]:
    groups, marks = scene.groups, scene.marks
    if groups[0].median is None:
        return ["Diamond: mean. Line: one sd to each side."]
    center = "mean" if marks[0].center is None else scene.center
    legend = [
        f"Box: quartiles and median. Diamond: {center}.",
        "Whiskers: the furthest values within 1.5 interquartile ranges of the box.",
    ]
    if any(mark.thinned for mark in marks):
        legend += ["A large group's points are evenly spaced quantiles, from minimum to maximum."]
    if any(group.minimum == -math.inf or group.maximum == math.inf for group in groups):
        legend += ["Infinite values are not drawn."]
    return legend


def _mean_span(group: Description) -> tuple[float, ...]:
    if group.mean is None or group.median is not None:
        return ()
    return group.mean - (group.sd or 0), group.mean + (group.sd or 0)


def _heavily_tied(points: Sequence[float]) -> bool:
    counts = Counter(points).values()
    most = max(counts, default=0)
    return most > 6 and (len(counts) <= 12 or most >= len(points) / 4)


def _draw_points(
    canvas: Canvas,
    points: Sequence[float],
    axis: Axis,
    y: float,
    half: float,
    *,
    ties_as_discs: bool,
) -> None:
    if ties_as_discs:
        ties = {value: count for value, count in Counter(points).items() if count > 1}
        for value, count in ties.items():
            radius = max(3.0, min(1.4 * half, 14) * math.sqrt(count / len(points)))
            canvas.add("circle", cx=axis.pixel(value), cy=y, r=radius, fill=BLUE)
        points = [point for point in points if point not in ties]
    if points:  # a path of round caps takes a third of the bytes that circles do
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
    """Only means get a line. A rank test compares within subjects, which medians can contradict."""
    means = [group.mean or 0.0 for group in scene.groups] if scene.center == "mean" else []
    if scene.center == GEOMETRIC_MEAN:
        means = [mark.center or 0.0 for mark in scene.marks]
    subjects = list(zip(*(mark.points for mark in scene.marks)))
    n = scene.groups[0].n
    legend = [
        f"Thin lines: one for each {scene.subject or 'subject'}."
        + (f" Thick line: {scene.center}." if means else "")
    ]
    if len(subjects) < n:
        legend.append(
            f"{len(subjects)} of the {n:,} are drawn, evenly spaced among those with finite values."
        )
    canvas.heading(f"Values by {scene.subject or 'subject'}", scene.legend(*legend))
    values = [*means, *chain.from_iterable(subjects)]
    factor = f"{scene.group or 'condition'} (n = {n:,})"
    place = category_plot(
        canvas, scene.names, scene.letters, values, factor, scene.value, scene.scale
    )
    if subjects:
        canvas.add(
            "path",
            d="".join(path_through(place, subject) for subject in subjects),
            fill="none",
            stroke=BLUE,
        )
    if means and all(map(math.isfinite, means)):
        canvas.add("path", d=path_through(place, means), fill="none", stroke=RED, stroke_width=3)
        for category, mean in enumerate(means):
            canvas.diamond(*place(category, mean, 0))


def path_through(place: Placing, values: Sequence[float], shift: float = 0) -> str:
    points = (place(category, value, shift) for category, value in enumerate(values))
    return "M" + " ".join(f"{x:.1f} {y:.1f}" for x, y in points)


def draw_estimates(
    canvas: Canvas, rows: Rows, marks: Sequence[Marks], title: str, scale: type[Axis] = Axis
) -> None:
    """Draw each center on its confidence interval."""
    axis = rows.axis(
        [value for mark in marks for value in (mark.center or 0.0, *mark.whiskers)], title, scale
    )
    for mark, y in zip(marks, rows.middles):
        if mark.whiskers:
            low, high = map(axis.pixel, mark.whiskers)
            canvas.line(low, y, high, y, INK, 2)
        canvas.diamond(axis.pixel(mark.center or 0.0), y)


def draw_proportions(canvas: Canvas, scene: Scene) -> None:
    legend = "Diamond: proportion."
    if scene.confidence:
        legend += f" Line: its own {percent_text(scene.confidence)} confidence interval (Wilson's)."
    canvas.heading("Proportions by group", scene.legend(legend))
    percents = [
        Marks(whiskers=tuple(100 * end for end in mark.whiskers), center=100 * (group.mean or 0.0))
        for group, mark in zip(scene.groups, scene.marks)
    ]
    draw_estimates(canvas, scene.rows(canvas, 26), percents, f"{scene.value} (%)")


def _bars(mean_ranks: Sequence[float], posthoc: PosthocResult, alpha: float) -> list[list[int]]:
    """Return the conditions under each bar: a longest stretch in which no pair differs.

    Beside a control, only a stretch that holds it says anything.
    """
    position = {label: i for i, label in enumerate(posthoc.labels)}
    differing = [
        sorted(mean_ranks[position[label]] for label in (pair.first, pair.second))
        for pair in posthoc
        if is_significant(pair, alpha)
    ]
    bars: list[list[int]] = []
    for start in sorted(set(mean_ranks)):
        end = min((high for low, high in differing if low >= start), default=math.inf)
        members = [i for i, rank in enumerate(mean_ranks) if start <= rank < end]
        is_new = not bars or not set(members) <= set(bars[-1])
        has_control = posthoc.control is None or position[posthoc.control] in members
        if len(members) > 1 and is_new and has_control:
            bars.append(members)
    return bars


def _critical_difference(posthoc: PosthocResult, alpha: float) -> float | None:
    """Return the least significant difference of mean ranks, if it is the same for all pairs."""
    pair = max(posthoc, key=lambda pair: abs(pair.difference))
    # Without an `adjust`, the statistic is a studentized range, which has one tail for all pairs.
    tails = {None: 1, "none": 2, "bonferroni": 2 * len(posthoc)}.get(posthoc.adjust)
    if posthoc.center != "mean rank" or not (tails and pair.distribution):
        return None
    if not 0 < abs(pair.statistic) < math.inf:
        return None
    return abs(pair.difference / pair.statistic) * pair.distribution.isf(alpha / tails)


def draw_mean_ranks(
    canvas: Canvas,
    scene: Scene,
    mean_ranks: Sequence[float],
    posthoc: PosthocResult,
    alpha: float,
    rank_one: str,
) -> None:
    """Draw a critical-difference diagram (Demšar 2006)."""
    k, other_end = len(mean_ranks), "highest"
    if rank_one == "highest":
        mean_ranks, other_end = [k + 1 - rank for rank in mean_ranks], "lowest"
    bars = _bars(mean_ranks, posthoc, alpha)
    from_control = "" if posthoc.control is None else f" from {posthoc.control}"
    legend = [f"A bar joins conditions that do not differ significantly{from_control}."]
    position = {label: i for i, label in enumerate(posthoc.labels)}
    alike = [
        {position[pair.first], position[pair.second]}
        for pair in posthoc
        if not is_significant(pair, alpha)
    ]
    if not alike:
        legend = ["Every pair that was compared differs significantly."]
    elif not all(any(pair <= set(members) for members in bars) for pair in alike):
        legend.append("Some other pairs do not either, but a bar would span a pair that does.")
    if len(bars) > _MOST_BARS:
        legend.append(f"These are {_MOST_BARS} of the {len(bars)} bars.")
    if critical := _critical_difference(posthoc, alpha):
        legend.append(
            f"CD: the critical difference, {critical:.2f}, beyond which two differ significantly."
        )
    canvas.heading("Mean ranks", legend)
    order = sorted(range(k), key=mean_ranks.__getitem__)
    names = [scene.names[i] for i in order]
    spare = 12 * len(bars[:_MOST_BARS]) + 8 + (26 if critical else 0)
    rows = Rows(
        canvas, names, 22, scene.group, [f"{mean_ranks[i]:.2f}" for i in order], spare=spare
    )
    within = f" within each {scene.subject}" if scene.subject else ""
    title = (
        f"mean rank{within} (n = {scene.groups[0].n:,}), from 1 for the {rank_one} "
        f"{scene.value or 'value'} to {k} for the {other_end}"
    )
    axis = rows.axis([1, max(k, 1 + (critical or 0))], title)
    if critical:
        left, right, y = axis.pixel(1.0), axis.pixel(1 + critical), rows.rows_end + spare - 7
        path = f"M{left:.1f} {y - 4:.0f}v8m0 -4H{right:.1f}m0 -4v8"
        canvas.add("path", d=path, stroke=INK, fill="none")
        canvas.aside((left + right) / 2, y - 10, "CD", "middle")
    for i, y in zip(order, rows.middles):
        rows.rule(axis.pixel(mean_ranks[i]), GREY, start=y)
        canvas.point(axis.pixel(mean_ranks[i]), y, INK, is_filled=True)
    for number, members in enumerate(bars[:_MOST_BARS]):
        y = rows.rows_end + 12 * number + 8
        xs = [axis.pixel(mean_ranks[i]) for i in members]
        canvas.line(min(xs) - 1, y, max(xs) + 1, y, RED, 4)
        canvas.add(
            "path", d="".join(f"M{x:.1f} {y - 4:.0f}v8" for x in xs), stroke=RED, stroke_width=3
        )


def draw_levels(canvas: Canvas, scene: Scene) -> None:
    """The parts follow the order of the key, so the shades are never the only cue."""
    title = "Answers by group" if scene.is_ordered else "Categories by group"
    canvas.heading(title, scene.legend("Parts follow the key, from left to right."))
    _draw_key(canvas, scene)
    rows = scene.rows(canvas, 28)
    variable = scene.value or ("answer" if scene.is_ordered else "outcome")
    axis = rows.axis([0, 100], f"{variable}: proportion of the group (%)")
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
        word = shortened(str(level), canvas.width - 2 * MARGIN - 30)
        if x + 30 + width_of(word) > canvas.width - MARGIN and x > MARGIN:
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
    fill = f"#{shade}" if scene.is_ordered else _HUES[level % len(_HUES)]
    canvas.add("rect", x=left, y=y - 11, width=right - left, height=22, fill=fill, stroke=PAPER)
    if text := _fitting_name(word, scene.levels, right - left - 4):
        is_dark = scene.is_ordered and depth > 0.65  # the shades stay the same in the dark
        colour = "white" if is_dark else "black"
        canvas.text((left + right) / 2, y, text, "middle", fill=colour, font_size=SMALL)


def _fitting_name(word: str, levels: Sequence[Any], width: float) -> str:
    """Return the word, or a start of it that no other level has, or nothing if neither fits."""
    if width_of(word, SMALL) <= width:
        return word
    others = [str(level) for level in levels if str(level) != word]
    for length in range(min(len(word) - 1, int(width)), 0, -1):
        start = word[:length]
        if width_of(f"{start}…", SMALL) <= width:
            return "" if any(other.startswith(start) for other in others) else f"{start}…"
    return ""


def draw_differences(canvas: Canvas, posthoc: PosthocResult, alpha: float, variable: str) -> None:
    pairs = list(posthoc)
    legend = [f"Filled points: pairs that differ significantly at the {alpha:g} level."]
    if intervals := [pair.interval for pair in pairs if pair.interval]:
        legend += [
            f"Lines: {percent_text(intervals[0].confidence)} confidence intervals.",
            *posthoc._about_intervals(),
        ]
    if len(pairs) > _MOST_PAIRS:
        pairs = sorted(pairs, key=lambda pair: pair.log_pvalue_adjusted)[:_MOST_PAIRS]
        legend += [f"These are the {len(pairs)} pairs with the smallest p, of {len(posthoc)}."]
    heading, title = _titles_of_differences(posthoc)
    canvas.heading(heading, legend)
    names = [pair._direction(lambda label: shortened(str(label), _WIDEST_LABEL)) for pair in pairs]
    rows = Rows(canvas, names, 22, "")
    cells = list(map(posthoc._difference_of, pairs))
    no_effect, scale = (1.0, LogAxis) if posthoc._has_ratios else (0.0, Axis)
    shown = [no_effect, *(figure for cell in cells for figure in cell.figures)]
    axis = rows.axis(shown, f"{variable}: {title}" if variable else title, scale)
    rows.rule(axis.pixel(no_effect), INK)
    for pair, (difference, interval), y in zip(pairs, cells, rows.middles):
        differs = is_significant(pair, alpha)
        colour = RED if differs else GREY
        if interval:
            canvas.line(axis.pixel(interval.low), y, axis.pixel(interval.high), y, colour, 2)
        canvas.point(axis.pixel(difference), y, colour, is_filled=differs)


def _titles_of_differences(posthoc: PosthocResult) -> tuple[str, str]:
    """Return the title of the panel, and that of its axis."""
    if posthoc._has_ratios:
        name = posthoc._ratio_name
        return name.replace("ratio", "ratios").capitalize(), name
    if measure := posthoc.comparisons[0]._difference:
        return "Differences of paired values", f"{measure} of the differences"
    _, unit = posthoc._unit
    return f"Differences of {posthoc.center}s", f"difference in {unit.strip() or posthoc.center}"
