"""The plot of a factorial design: lines of means, fitted lines on the data, or adjusted means."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from itertools import cycle, islice
from typing import Any, NamedTuple

from ..data.observations import Factor, Observations, Variable
from ..procedures.ratios.base import exp_or_inf
from ..procedures.ratios.geometric import GEOMETRIC_MEAN
from ..results.formatting import in_a_list, percent_text
from ..results.pvalue import log_or_minus_inf
from .describe import Marks, evenly
from .names import name_text
from .plots import draw_estimates, path_through
from .svg import (
    GREY,
    INK,
    MARGIN,
    PAPER,
    RED,
    Axis,
    Canvas,
    LogAxis,
    Rows,
    category_plot,
    shortened,
    xy_plot,
)
from .wording import SAME_LETTER

MOST_CELLS_SHOWN = 120
_MOST_POINTS = 600
# Lines differ in their dashes and points in their shapes, so colour is never the only cue.
_DASHES = ("none", "7 4", "2 3", "9 3 2 3", "4 4", "12 4")
MOST_SERIES = len(_DASHES)
_SHAPES = ("m-4 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0", "m-3.5 -3.5h7v7h-7z", "m0 -4.5l4.5 8h-9z")


def names_of(named: Sequence[Factor | Variable]) -> str:
    return in_a_list([str(each.name) for each in named])


class FactorialScene(NamedTuple):
    """`marks` is keyed by the levels of all factors. `group` is what to call the first."""

    rows: Observations
    marks: Mapping[tuple[Any, ...], Marks]
    letters: Sequence[str]
    slope: float
    group: str
    value: str
    confidence: float
    is_geometric: bool  # then `rows` holds the logs of the values, and `slope` is theirs

    @property
    def center(self) -> str:
        return GEOMETRIC_MEAN if self.is_geometric else "mean"

    @property
    def scale(self) -> type[Axis]:
        return LogAxis if self.is_geometric else Axis

    @property
    def names(self) -> list[str]:
        return [self.group, *(str(factor.name) for factor in self.rows.factors[1:])]

    def legend(self, points: str) -> str:
        """Say what the points are, and what they are adjusted for."""
        if self.rows.between and self.rows.adjustments:
            points += f", adjusted for {names_of(self.rows.adjustments)}"
        level = percent_text(self.confidence) if self.confidence < 1 else "their"
        return f"{points}. Bars: {level} confidence intervals, from the error of the model."


class _Series(NamedTuple):
    colour: str
    dashes: str
    shape: str
    is_filled: bool

    def line(self, canvas: Canvas, path: str) -> None:
        canvas.add(
            "path",
            d=path,
            fill="none",
            stroke=self.colour,
            stroke_width=2,
            stroke_dasharray=self.dashes,
        )

    def points(self, canvas: Canvas, places: Sequence[tuple[float, float]]) -> None:
        path = "".join(f"M{x:.1f} {y:.1f}{self.shape}" for x, y in places)
        canvas.add(
            "path", d=path, fill=self.colour if self.is_filled else PAPER, stroke=self.colour
        )


def keyed(canvas: Canvas, names: Sequence[str], *, has_points: bool = True) -> list[_Series]:
    """Draw the key, and return each name's style."""
    styles = list(
        map(_Series, cycle([INK, RED, GREY]), _DASHES, cycle(_SHAPES), cycle([True, False]))
    )
    for name, style in zip(names, styles):
        y = canvas.y + 9
        style.line(canvas, f"M{MARGIN} {y:.0f}h34")
        if has_points:
            style.points(canvas, [(MARGIN + 17, y)])
        canvas.text(MARGIN + 42, y, shortened(name, canvas.width - 2 * MARGIN - 42))
        canvas.y += 20
    canvas.y += 6
    return styles


def draw_design(canvas: Canvas, scene: FactorialScene) -> None:
    rows = scene.rows
    across = rows.factors.index(rows.within[0]) if rows.within else 0
    lines = len(scene.marks) // len(rows.factors[across].levels)
    if rows.covariates and not rows.within and len(rows.factors[0].levels) <= MOST_SERIES:
        _draw_fitted_lines(canvas, scene)
    elif (rows.within or lines > 1) and lines <= MOST_SERIES:
        _draw_profiles(canvas, scene, across)
    else:
        _draw_means(canvas, scene)


def _draw_means(canvas: Canvas, scene: FactorialScene) -> None:
    """Each cell gets a row."""
    are_cells = len(scene.rows.factors) > 1
    letters = () if are_cells else scene.letters
    shown = dict(islice(scene.marks.items(), MOST_CELLS_SHOWN))
    legend = [scene.legend(f"Diamonds: {scene.center}s"), *([f"{SAME_LETTER}."] if letters else [])]
    if len(shown) < len(scene.marks):
        legend.append(f"These are the first {len(shown)} of {len(scene.marks):,}.")
    canvas.heading("Cell means" if are_cells else "Adjusted means", legend)
    names = list(map(name_text, shown))
    rows = Rows(canvas, names, 26, " / ".join(scene.names), letters[: len(shown)])
    draw_estimates(canvas, rows, list(shown.values()), scene.value, scene.scale)


def _draw_profiles(canvas: Canvas, scene: FactorialScene, across: int) -> None:
    """Draw an interaction plot: one factor across, and a line for each cell of the others."""
    canvas.heading(
        "Cell means", [scene.legend(f"Points: the estimated {scene.center} of each cell")]
    )
    levels = scene.rows.factors[across].printed_levels
    lines: dict[str, list[Marks]] = {}
    for cell, marks in sorted(scene.marks.items(), key=lambda item: levels.index(item[0][across])):
        others = (f"{scene.names[i]} {level}" for i, level in enumerate(cell) if i != across)
        lines.setdefault(", ".join(others) or "all subjects", []).append(marks)
    styles = keyed(canvas, list(lines))
    ends = [end for marks in scene.marks.values() for end in marks.whiskers]
    place = category_plot(
        canvas, list(map(str, levels)), (), ends, scene.names[across], scene.value, scene.scale
    )
    for position, (line, style) in enumerate(zip(lines.values(), styles)):
        shift = 6 * (position - (len(lines) - 1) / 2)
        centers = [marks.center or 0.0 for marks in line]
        style.line(canvas, path_through(place, centers, shift))
        for category, marks in enumerate(line):
            low, high = marks.whiskers
            canvas.line(*place(category, low, shift), *place(category, high, shift), style.colour)
        style.points(canvas, [place(i, center, shift) for i, center in enumerate(centers)])


def _draw_fitted_lines(canvas: Canvas, scene: FactorialScene) -> None:
    """Draw the data against the first covariate, with the parallel lines of the first factor."""
    rows = scene.rows
    factor, covariate = rows.factors[0], rows.covariates[0]
    as_fitted, as_shown = (log_or_minus_inf, exp_or_inf) if scene.is_geometric else (float, float)
    xs, ys = covariate.floats(), list(map(as_shown, rows.outcomes[0].floats()))
    cases = evenly(len(xs), _MOST_POINTS)
    legend = ["Points: the data. Lines: the model's fit, with one slope for all groups."]
    if others := [other for other in rows.others if other is not covariate]:
        legend.append(f"The lines are averaged over {names_of(others)}.")
    if len(cases) < len(xs):
        legend.append(f"{len(cases)} of the {len(xs):,} points are drawn, evenly through the rows.")
    canvas.heading(f"Values against {covariate.name}", legend)
    styles = keyed(canvas, [f"{scene.group} {level}" for level in factor.levels])
    middle, lines = sum(x / len(xs) for x in xs), []
    for code, level in enumerate(factor.levels):
        means = [marks.center or 0.0 for cell, marks in scene.marks.items() if cell[0] == level]
        mean = sum(as_fitted(value) / len(means) for value in means)
        of_level = [x for x, found in zip(xs, factor.codes) if found == code]
        lines.append(
            [
                (x, as_shown(mean + scene.slope * (x - middle)))
                for x in (min(of_level), max(of_level))
            ]
        )
    lines = [line if all(math.isfinite(y) for _, y in line) else [] for line in lines]
    heights = [*ys, *(y for line in lines for _, y in line)]
    place = xy_plot(canvas, xs, heights, str(covariate.name), scene.value, scene.scale).place
    for code, (line, style) in enumerate(zip(lines, styles)):
        style.points(canvas, [place(xs[i], ys[i]) for i in cases if factor.codes[i] == code])
        if line:
            style.line(
                canvas, "M{:.1f} {:.1f}L{:.1f} {:.1f}".format(*place(*line[0]), *place(*line[1]))
            )
