"""An SVG that grows downward, for a phone or for a page, in light and in dark."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from ..results.formatting import display_width, visible, with_minus
from ..results.rendering import escaped

WIDTH, PAGE_WIDTH, MARGIN = 380, 896, 8
_GUTTER = 16
PAPER, INK, GREY, GRID, BLUE, RED = "#fff", "#1c2430", "#5b6675", "#e3e7ec", "#7fa8d4", "#b83a14"
_IN_THE_DARK = {
    PAPER: "#11161d",
    INK: "#e6eaf0",
    GREY: "#a5b0bf",
    GRID: "#2b3440",
    BLUE: "#4f86c0",
    RED: "#ff8a5c",
}
_STYLE = "".join(
    f'.stats-core-picture [{part}="{light}"]{{{part}:{dark}}}'
    for light, dark in _IN_THE_DARK.items()
    for part in ("fill", "stroke")
)
_MOST_BESIDE = 0.356  # of the width, for the names of rows
_WIDEST_LETTERS, _LINE = 95, 18
_UPRIGHT_HEIGHT = 220

_CHARACTER_WIDTH = 8.5

_TITLE, SIZE, SMALL = 16, 14, 13
_EMS = {
    **dict.fromkeys(" .,:;'|!iljI", 0.33),
    **dict.fromkeys("frt()[]-/", 0.42),
    **dict.fromkeys("MWmw@%…—", 1.0),
    **dict.fromkeys("−+=<>#&~", 0.84),
}


class Canvas:
    """The elements so far, and the height `y` that they have reached."""

    def __init__(self, width: int, *, has_captions: bool, name: str | None = None) -> None:
        """`name` is the title of a cell in a grid, whose legend the grid writes."""
        self.width = width
        self.y: float = MARGIN
        self._has_captions = has_captions
        self._captions: list[str] = []
        self._name = name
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
        """`y` is the middle of the line."""
        self.add("text", escaped(text), x=x, y=y + 5, text_anchor=anchor, **style)

    def aside(self, x: float, y: float, text: str, anchor: str = "start") -> None:
        """Write small and grey. Text that is centered moves inward, if it would pass an edge."""
        half = width_of(text, SMALL) / 2 if anchor == "middle" else 0
        self.text(min(max(x, half), self.width - half), y, text, anchor, fill=GREY, font_size=SMALL)

    def line(
        self, x1: float, y1: float, x2: float, y2: float, colour: str, width: float = 1
    ) -> None:
        self.add("line", x1=x1, y1=y1, x2=x2, y2=y2, stroke=colour, stroke_width=width)

    def diamond(self, x: float, y: float) -> None:
        self.add("path", d=f"M{x:.1f} {y - 6:.1f}l6 6l-6 6l-6 -6z", fill=RED, stroke=PAPER)

    def point(self, x: float, y: float, colour: str, *, is_filled: bool) -> None:
        self.add("circle", cx=x, cy=y, r=4.5, fill=colour if is_filled else PAPER, stroke=colour)

    def title(self, title: str) -> None:
        for line in wrapped(
            title, 0.9 * (self.width - 2 * MARGIN), _TITLE
        ):  # bold letters are wider
            self.text(MARGIN, self.y + 9, line, font_weight="bold", font_size=_TITLE)
            self.y += _TITLE + 6

    def heading(self, title: str, legend: Sequence[str]) -> None:
        """Write a panel's caption. A figure for a paper keeps it only as its description."""
        self._captions += legend if self._name else [f"{title}.", *legend]
        if self._has_captions or self._name:
            self.title(self._name or title)
        if not (self._has_captions and legend):
            return
        for line in wrapped(" ".join(legend), self.width - 2 * MARGIN, SMALL):
            self.aside(MARGIN, self.y + 9, line)
            self.y += _LINE
        self.y += 8

    def grid(
        self,
        title: str,
        legend: Sequence[str],
        cells: Sequence[tuple[str, Callable[[Canvas], None]]],
    ) -> None:
        """Draw named panels side by side, as many as fit, under one legend."""
        columns = min(self.width // WIDTH, len(cells))
        step = (self.width + _GUTTER) // columns
        parts = [Canvas(step - _GUTTER, has_captions=False, name=name or " ") for name, _ in cells]
        for part, (_, draw) in zip(parts, cells):
            draw(part)
        sentences = [*legend, *(sentence for part in parts for sentence in part._captions)]
        self.heading(title, list(dict.fromkeys(sentences)))
        for start in range(0, len(parts), columns):
            row = parts[start : start + columns]
            for i, part in enumerate(row):
                shift = f"translate({i * step} {self.y:.0f})"
                self.add("g", "\n".join(part._elements), transform=shift)
            self.y += max(part.y for part in row)

    def axis_title(self, center: float, title: str) -> None:
        for line in wrapped(title, self.width - 2 * MARGIN, SMALL)[:3] if title else ():
            self.aside(center, self.y + 9, line, "middle")
            self.y += _LINE
        self.y += 16

    def finished(self, title: str) -> str:
        width, height = self.width, math.ceil(self.y)
        return "\n".join(
            [
                (
                    f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
                    f'viewBox="0 0 {width} {height}" role="img" class="stats-core-picture" '
                    f'font-family="Helvetica, Arial, sans-serif" font-size="{SIZE}" color="{INK}" '
                    f'fill="currentColor">\n<title>{escaped(title)}</title>'
                ),
                f"<desc>{escaped(' '.join(self._captions))}</desc>",
                (
                    "<style>@media (prefers-color-scheme:dark){"
                    f".stats-core-picture{{color:{_IN_THE_DARK[INK]}}}{_STYLE}}}</style>"
                ),
                f'<rect width="100%" height="100%" fill="{PAPER}"/>',
                *self._elements,
                "</svg>",
            ]
        )


class Rows:
    """A plot with one named row for each item. Names too long to stand beside it go above it."""

    def __init__(
        self,
        canvas: Canvas,
        names: Sequence[str],
        height: int,
        variable: str,
        letters: Sequence[str] = (),
        *,
        spare: int = 0,
    ) -> None:
        """`spare` is the height to leave free under the rows."""
        names = [shortened(name, canvas.width - 2 * MARGIN) for name in names]
        letters = [shortened(letter, _WIDEST_LETTERS) for letter in letters]
        widest = max(map(width_of, names))
        above = _LINE if widest > _MOST_BESIDE * canvas.width else 0
        self.left = MARGIN + (0 if above else widest + 10)
        self.right = canvas.width - MARGIN - (10 + max(map(width_of, letters)) if letters else 0)
        if variable:
            canvas.aside(MARGIN, canvas.y + 9, shortened(variable, canvas.width - 100, SMALL))
        top = canvas.y + (_LINE if variable else 0) + 2
        step = above + height + (8 if above else 0)
        self.middles = [top + i * step + above + height / 2 for i in range(len(names))]
        self._canvas = canvas
        self.rows_end = top + len(names) * step
        self._bottom = self.rows_end + spare
        self._spans = (
            [(y - height / 2, y + height / 2) for y in self.middles]
            + [(self.rows_end, self._bottom)]
            if above
            else [(top, self._bottom)]
        )
        for name, y in zip(names, self.middles):
            if above:
                end = y + height / 2 + 2
                canvas.line(MARGIN, end, canvas.width - MARGIN, end, GRID)
                canvas.text(MARGIN, y - height / 2 - _LINE / 2 + 1, name)
            else:
                canvas.text(self.left - 10, y, name, "end")
        for letter, y in zip(letters, self.middles):
            canvas.text(canvas.width - MARGIN, y, letter, "end")

    def axis(self, values: Iterable[float], title: str, scale: type[Axis] | None = None) -> Axis:
        """Draw a grid that holds these values."""
        axis = (scale or Axis)(values, self.left, self.right)
        canvas = self._canvas
        for x, label in axis.ticks():
            self.rule(x, GRID)
            canvas.aside(x, self._bottom + 12, label, "middle")
        canvas.line(self.left, self._bottom, self.right, self._bottom, GREY)
        canvas.y = self._bottom + 23
        canvas.axis_title((self.left + self.right) / 2, axis.titled(title))
        return axis

    def rule(self, x: float, colour: str, start: float = 0, **style: object) -> None:
        """Draw a line down the rows, which spares any names above them."""
        spans = [(max(top, start), bottom) for top, bottom in self._spans if bottom > start]
        path = "".join(f"M{x:.1f} {top:.0f}V{bottom:.0f}" for top, bottom in spans)
        self._canvas.add("path", d=path, stroke=colour, **style)


Placing = Callable[[int, float, float], tuple[float, float]]


class _Upright:
    """The frame of a plot whose values run upward."""

    def __init__(
        self, canvas: Canvas, values: Sequence[float], title: str, scale: type[Axis]
    ) -> None:
        self._canvas, self._title = canvas, scale.titled(title)
        self.top = canvas.y + (28 if self._title else 8)
        self.bottom = self.top + max(_UPRIGHT_HEIGHT, canvas.width // 3)
        self.axis = scale(values, self.bottom, self.top)
        self._ticks = [(y, shortened(label, 130, SMALL)) for y, label in self.axis.ticks()]
        widest = max((width_of(label, SMALL) for _, label in self._ticks), default=0)
        self.left, self.right = MARGIN + 8 + widest, canvas.width - MARGIN

    def draw(self) -> None:
        canvas = self._canvas
        if self._title:
            canvas.aside(MARGIN, canvas.y + 9, shortened(self._title, self.right - MARGIN, SMALL))
        for y, label in self._ticks:
            canvas.line(self.left, y, self.right, y, GRID)
            canvas.aside(self.left - 8, y, label, "end")
        canvas.line(self.left, self.bottom, self.right, self.bottom, GREY)
        canvas.y = self.bottom + 4


def category_plot(
    canvas: Canvas,
    names: Sequence[str],
    letters: Sequence[str],
    values: Sequence[float],
    factor: str,
    outcome: str,
    scale: type[Axis],
) -> Placing:
    """Draw the frame for lines across categories: upright if their names fit, and else in rows.

    Return the function that places a value in a category, moved sideways by some pixels.
    """
    frame = _Upright(canvas, values, outcome, scale)
    slot = (frame.right - frame.left) / len(names)
    if max(map(width_of, [*names, *letters])) > slot - 6:
        rows = Rows(canvas, names, 34, factor, letters)
        axis = rows.axis(values, outcome, scale)
        return lambda category, value, shift: (axis.pixel(value), rows.middles[category] + shift)
    frame.draw()
    xs = [frame.left + (i + 0.5) * slot for i in range(len(names))]
    for texts in filter(None, [names, letters]):
        for x, text in zip(xs, texts):
            canvas.text(x, canvas.y + _LINE / 2, text, "middle")
        canvas.y += _LINE + 1
    canvas.axis_title((xs[0] + xs[-1]) / 2, factor)
    return lambda category, value, shift: (xs[category] + shift, frame.axis.pixel(value))


class XYPlot(NamedTuple):
    across: Axis
    upward: Axis

    def place(self, x: float, y: float) -> tuple[float, float]:
        return self.across.pixel(x), self.upward.pixel(y)


def xy_plot(
    canvas: Canvas,
    xs: Sequence[float],
    ys: Sequence[float],
    x_title: str,
    y_title: str,
    y_scale: type[Axis],
) -> XYPlot:
    """Draw the frame of a scatter plot."""
    frame = _Upright(canvas, ys, y_title, y_scale)
    frame.draw()
    across = Axis(xs, frame.left, frame.right)
    for x, label in across.ticks():
        canvas.line(x, frame.top, x, frame.bottom, GRID)
        canvas.aside(x, canvas.y + _LINE / 2, label, "middle")
    canvas.y += _LINE + 1
    canvas.axis_title((frame.left + frame.right) / 2, x_title)
    return XYPlot(across, frame.axis)


class Axis:
    """Maps numbers to pixels. It works in fractions, so that no range is too wide or too narrow."""

    def __init__(self, values: Iterable[float], left: float, right: float) -> None:
        finite = [value for value in values if math.isfinite(value)] or [0.0]
        low, high = Fraction(min(finite)), Fraction(max(finite))
        margin = (high - low) / 25 or abs(low) / 10 or Fraction(1)
        self._low, self._span = low - margin, high - low + 2 * margin
        self.left, self.right = left, right

    def pixel(self, value: float | Fraction) -> float:
        """An infinity, or any value off the axis, lands on the nearer end."""
        if isinstance(value, float) and math.isinf(value):
            return self.right if value > 0 else self.left
        fraction = float(
            max(Fraction(0), min((Fraction(value) - self._low) / self._span, Fraction(1)))
        )
        return self.left + fraction * (self.right - self.left)

    @staticmethod
    def titled(title: str) -> str:
        return title

    def ticks(self) -> list[tuple[float, str]]:
        """Return pixels and labels."""
        return [(self.pixel(value), label) for value, label in self._steps(self._low, self._span)]

    def tick_values(self) -> list[float]:
        """Return the values at the ticks of a linear axis."""
        return [float(value) for value, _ in self._steps(self._low, self._span)]

    @property
    def _is_upright(self) -> bool:
        return self.left >= self.right

    def _steps(self, low: Fraction, span: Fraction) -> list[tuple[Fraction, str]]:
        """Return values and labels at the finest step of 1, 2 or 5 × 10ⁿ that leaves them room."""
        start = math.floor(math.log10(span.numerator) - math.log10(span.denominator))
        steps: list[tuple[Fraction, str]] = []
        for exponent, factor in ((start + e, f) for e in (-1, 0) for f in (1, 2, 5)):
            step = factor * Fraction(10) ** exponent
            multiples = range(math.ceil(low / step), (low + span) // step + 1)
            steps = [(i * step, _label(i * factor, exponent)) for i in multiples]
            room = float(step / span) * abs(self.right - self.left)
            widest = 0 if self._is_upright else max((len(text) for _, text in steps), default=0)
            if room >= max(40, (self.right - self.left) / 12, 14 + _CHARACTER_WIDTH * widest):
                break
        return steps


class LogAxis(Axis):
    """For values of 0 or more. One of 0 lands on the low end."""

    def __init__(self, values: Iterable[float], left: float, right: float) -> None:
        super().__init__([math.log10(value) for value in values if value > 0], left, right)

    def pixel(self, value: float | Fraction) -> float:
        return super().pixel(math.log10(value) if value > 0 else -math.inf)

    @staticmethod
    def titled(title: str) -> str:
        return f"{title} (log scale)".lstrip()

    def ticks(self) -> list[tuple[float, str]]:
        return self._with_room(self._round_values())

    def _round_values(self) -> list[tuple[float, str]]:
        """Return values with their labels: powers of ten, and then their usual multiples.

        Less than one power of ten gets even steps, as on a linear axis.
        """
        if self._span < 1 and abs(self._low) < 300:
            low = Fraction(10 ** float(self._low))
            span = low * Fraction(math.expm1(math.log(10) * self._span))
            return [(float(value), label) for value, label in self._steps(low, span)]
        exponents = range(
            max(math.floor(self._low), -300), min(math.ceil(self._low + self._span), 300) + 1
        )
        return [
            (factor * 10.0**e, _label(factor, e))
            for factor in (1, 3 if len(exponents) > 4 else 5, 2)
            for e in exponents
        ]

    def _with_room(self, candidates: Iterable[tuple[float, str]]) -> list[tuple[float, str]]:
        """Keep each tick that lies on the axis, and clear of those that came before it."""
        ticks: list[tuple[float, str]] = []
        for value, label in candidates:
            x = self.pixel(value)
            is_on_axis = min(self.left, self.right) < x < max(self.left, self.right)
            has_room = all(
                abs(x - other) > 12 + (self._extent(label) + self._extent(text)) / 2
                for other, text in ticks
            )
            if has_room and is_on_axis:
                ticks.append((x, label))
        return sorted(ticks)

    def _extent(self, label: str) -> float:
        return SMALL if self._is_upright else width_of(label, SMALL)


class LogAxisWithZero(LogAxis):
    """Zeros stand apart, at the low end."""

    def __init__(self, values: Iterable[float], left: float, right: float) -> None:
        super().__init__(values, left + 34, right)
        self._zero = left + 8

    def pixel(self, value: float | Fraction) -> float:
        return super().pixel(value) if value else self._zero

    def ticks(self) -> list[tuple[float, str]]:
        others = [
            (x, label)
            for x, label in super().ticks()
            if x - width_of(label, SMALL) / 2 > self._zero + 10
        ]
        return [(self._zero, "0"), *others]


class ChangeAxis(LogAxis):
    """Ratios, labelled as percent changes."""

    titled = staticmethod(Axis.titled)

    def _round_values(self) -> list[tuple[float, str]]:
        percents = [
            factor * 10.0**exponent for exponent in range(2, -4, -1) for factor in (5, 2, 1)
        ]
        changes = [
            side * percent for percent in percents for side in (1, -1) if side * percent > -100
        ]
        factors = [
            (value, f"×{label}") for value, label in super()._round_values() if not 0.1 < value < 10
        ]
        return [
            (1, "0%"),
            *factors,
            *((1 + change / 100, with_minus(f"{change:+g}%")) for change in changes),
        ]


def _label(whole: int, exponent: int) -> str:
    """Write whole × 10**exponent exactly."""
    sign = "−" if whole < 0 else ""
    digits = str(abs(whole))
    magnitude = len(digits) - 1 + exponent
    if not whole:
        return "0"
    if magnitude < -5 or exponent > 5:
        return f"{sign}{digits[0]}.{digits[1:]}".rstrip("0").rstrip(".") + f"e{magnitude}"
    if exponent >= 0:
        return sign + digits + "0" * exponent
    digits = digits.rjust(1 - exponent, "0")
    return f"{sign}{digits[:exponent]}.{digits[exponent:]}"


def width_of(text: str, size: float = SIZE) -> float:
    return size * sum(map(_ems, visible(text)))


def _ems(character: str) -> float:
    if character in _EMS:
        return _EMS[character]
    if character < "\u0370":
        return (0.78 if character.isupper() else 0.63) * display_width(character)
    return (0, 0.85, 1.25 if character > "\uffff" else 1.02)[min(2, display_width(character))]


def shortened(text: str, most: float, size: float = SIZE) -> str:
    """Cut from the middle, since long labels often differ only at their ends."""
    text = visible(text)
    if width_of(text, size) <= most:
        return text
    keep = min(len(text), int(most)) // 2
    while keep > 1 and width_of(f"{text[:keep]}…{text[-keep:]}", size) > most:
        keep -= 1
    return f"{text[:keep]}…{text[-keep:]}"


def wrapped(sentence: str, most: float, size: float) -> list[str]:
    first, *words = (shortened(word, most, size) for word in sentence.split(" "))
    lines = [first]
    for word in words:
        if width_of(f"{lines[-1]} {word}", size) > most:
            lines.append(word)
        else:
            lines[-1] += f" {word}"
    return lines
