"""A line for each subject, across the conditions."""

from __future__ import annotations

import math

from .axis import Axis
from .canvas import BLUE, GREY, GRID, MARGIN, RED, WIDTH, Canvas
from .lettering import SMALL, shortened, width_of
from .scene import Scene

_HEIGHT, _LINE = 240, 19


def draw_subjects(canvas: Canvas, scene: Scene) -> None:
    by_mean = scene.center == "mean"
    centers = [(group.mean if by_mean else group.median) or 0.0 for group in scene.groups]
    subjects, n = list(zip(*(mark.points for mark in scene.marks))), scene.groups[0].n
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
    numbers = [str(i + 1) * (i % stride == 0) for i in range(len(xs))]
    for row in filter(None, [scene.names, scene.letters] if fit else [numbers]):
        for x, text in zip(xs, row):
            if text:
                canvas.text(x, canvas.y + _LINE / 2, text, "middle")
        canvas.y += _LINE
    canvas.axis_title((xs[0] + xs[-1]) / 2, scene.group)
    if not fit:
        canvas.y -= 10
        for i, name in enumerate(scene.names):
            y = canvas.y + _LINE / 2
            canvas.aside(MARGIN + 26, y, str(i + 1), "end")
            canvas.text(MARGIN + 34, y, shortened(name, WIDTH - 2 * MARGIN - 134))
            if scene.letters:
                canvas.text(WIDTH - MARGIN, y, shortened(scene.letters[i], 90), "end")
            canvas.y += _LINE
        canvas.y += 16
