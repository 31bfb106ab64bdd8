"""Outcomes as shares of each group: a proportion with its interval, or stacked bars."""

from __future__ import annotations

from ...results.formatting import percent_text
from .canvas import INK, MARGIN, PAPER, WIDTH, Canvas
from .lettering import SMALL, shortened, width_of
from .scene import Scene

_LIGHTEST, _DARKEST = (222, 234, 247), (24, 74, 134)


def draw_proportions(canvas: Canvas, scene: Scene) -> None:
    legend = "Diamond: proportion."
    if scene.confidence:
        legend += f" Line: its own {percent_text(scene.confidence)} interval (Wilson's)."
    canvas.heading("Proportions by group", scene.legend(legend))
    rows, shares = scene.rows(canvas, 26), [group.mean or 0.0 for group in scene.groups]
    ends = [end for mark in scene.marks for end in mark.whiskers]
    axis = rows.axis([100 * own for own in (0, *shares, *ends)], f"{scene.value} (%)")
    for share, mark, y in zip(shares, scene.marks, rows.middles):
        if mark.whiskers:
            low, high = (axis.pixel(100 * end) for end in mark.whiskers)
            canvas.line(low, y, high, y, INK, 2)
        canvas.diamond(axis.pixel(100 * share), y)


def draw_levels(canvas: Canvas, scene: Scene) -> None:
    """Each part has its word or its mark in the key, so the shades are never the only cue."""
    canvas.heading("Answers by group", scene.legend("Parts follow the key, from left to right."))
    _draw_key(canvas, scene)
    rows = scene.rows(canvas, 28)
    axis = rows.axis([0, 100], f"{scene.value}: share of the group (%)")
    for group, y in zip(scene.groups, rows.middles):
        before = 0
        for i, count in enumerate(group.counts):
            left, right = (axis.pixel(100 * own / group.n) for own in (before, before + count))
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
    numeric = any(str(own).isdigit() for own in scene.levels)  # then a number would misname it
    mark = chr(ord("A") + level % 26) if numeric else str(level + 1)
    fitting = [own for own in (word, mark) if own and width_of(own, SMALL) + 4 <= right - left]
    if fitting:
        colour = "white" if depth > 0.65 else "black"  # the shades stay the same in the dark
        canvas.text((left + right) / 2, y, fitting[0], "middle", fill=colour, font_size=SMALL)
