"""The pairs' differences, with any intervals, beside a line at zero."""

from __future__ import annotations

from ...posthoc.result import PosthocResult
from ...results.formatting import direction_text, percent_text
from .canvas import GREY, INK, PAPER, RED, Canvas, Rows
from .lettering import shortened

_MOST_PAIRS, _WIDEST_LABEL = 28, 225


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
    own_name, (scale, unit) = pairs[0]._difference, posthoc._unit
    canvas.heading(
        "Differences within subjects" if own_name else f"Differences of {posthoc.center}s", legend
    )
    names = [
        direction_text(*(shortened(str(own), _WIDEST_LABEL) for own in (pair.first, pair.second)))
        for pair in pairs
    ]
    rows = Rows(canvas, names, 22, "pair")
    ends = [
        end for pair in pairs if pair.interval for end in (pair.interval.low, pair.interval.high)
    ]
    shown = [scale * value for value in (0.0, *ends, *(pair.difference for pair in pairs))]
    measure = f"{own_name} of the differences" if own_name else f"difference in {posthoc.center}"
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
