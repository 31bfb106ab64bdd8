"""An SVG that grows downward, narrow enough to be read on a phone, in light and in dark."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from ..results.formatting import display_width, visible
from ..results.rendering import escaped

WIDTH, MARGIN = 500, 12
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
_WIDEST_BESIDE, _WIDEST_LETTERS, _LINE = 140, 90, 18

_CHARACTER_WIDTH = 8.5

SIZE, SMALL = 14, 13
_EMS = {
    **dict.fromkeys(" .,:;'|!iljI", 0.33),
    **dict.fromkeys("frt()[]-/", 0.42),
    **dict.fromkeys("MWmw@%…—", 1.0),
    **dict.fromkeys("−+=<>#&~", 0.84),
}


class Canvas:
    """The elements so far, and the height `y` that they have reached."""

    def __init__(self) -> None:
        self.y: float = MARGIN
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
        self.text(min(max(x, half), WIDTH - half), y, text, anchor, fill=GREY, font_size=SMALL)

    def line(
        self, x1: float, y1: float, x2: float, y2: float, colour: str, width: float = 1
    ) -> None:
        self.add("line", x1=x1, y1=y1, x2=x2, y2=y2, stroke=colour, stroke_width=width)

    def diamond(self, x: float, y: float) -> None:
        self.add("path", d=f"M{x:.1f} {y - 6:.1f}l6 6l-6 6l-6 -6z", fill=RED, stroke=PAPER)

    def heading(self, title: str, legend: Sequence[str]) -> None:
        self.text(MARGIN, self.y + 9, title, font_weight="bold", font_size=16)
        self.y += 22
        for line in wrapped(" ".join(legend), WIDTH - 2 * MARGIN, SMALL):
            self.aside(MARGIN, self.y + 9, line)
            self.y += _LINE
        self.y += 8

    def axis_title(self, center: float, title: str) -> None:
        self.aside(center, self.y + 9, shortened(title, WIDTH - 2 * MARGIN, SMALL), "middle")
        self.y += _LINE + 16

    def finished(self) -> str:
        height = math.ceil(self.y)
        return "\n".join(
            [
                f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
                f'viewBox="0 0 {WIDTH} {height}" role="img" class="stats-core-picture" '
                f'font-family="Helvetica, Arial, sans-serif" font-size="{SIZE}" color="{INK}" '
                'fill="currentColor">\n<title>Comparison of groups</title>',
                "<style>@media (prefers-color-scheme:dark){"
                f".stats-core-picture{{color:{_IN_THE_DARK[INK]}}}{_STYLE}}}</style>",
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
    ) -> None:
        names = [shortened(name, WIDTH - 2 * MARGIN) for name in names]
        letters = [shortened(letter, _WIDEST_LETTERS) for letter in letters]
        widest = max(map(width_of, names))
        above = _LINE if widest > _WIDEST_BESIDE else 0
        self.left = MARGIN + (0 if above else widest + 10)
        self.right = WIDTH - MARGIN - (10 + max(map(width_of, letters)) if letters else 0)
        canvas.aside(MARGIN, canvas.y + 9, shortened(variable, WIDTH - 100, SMALL))
        if letters:
            canvas.aside(WIDTH - MARGIN, canvas.y + 9, "letters", "end")
        top = canvas.y + _LINE + 2
        step = above + height + (8 if above else 0)
        self.middles = [top + i * step + above + height / 2 for i in range(len(names))]
        self._canvas = canvas
        self._bottom = top + len(names) * step
        self._spans = (
            [(y - height / 2, y + height / 2) for y in self.middles]
            if above
            else [(top, self._bottom)]
        )
        for name, y in zip(names, self.middles):
            if above:
                end = y + height / 2 + 2
                canvas.line(MARGIN, end, WIDTH - MARGIN, end, GRID)
                canvas.text(MARGIN, y - height / 2 - _LINE / 2 + 1, name)
            else:
                canvas.text(self.left - 10, y, name, "end")
        for letter, y in zip(letters, self.middles):
            canvas.text(WIDTH - MARGIN, y, letter, "end")

    def axis(self, values: Iterable[float], title: str) -> Axis:
        """Draw a grid that holds these values."""
        axis = Axis(values, self.left, self.right)
        canvas = self._canvas
        for x, label in axis.ticks():
            self.rule(x, GRID)
            canvas.aside(x, self._bottom + 12, label, "middle")
        canvas.line(self.left, self._bottom, self.right, self._bottom, GREY)
        canvas.y = self._bottom + 23
        canvas.axis_title((self.left + self.right) / 2, title)
        return axis

    def rule(self, x: float, colour: str) -> None:
        """Draw a line down the rows, which spares any names above them."""
        path = "".join(f"M{x:.1f} {top:.0f}V{bottom:.0f}" for top, bottom in self._spans)
        self._canvas.add("path", d=path, stroke=colour)


class Axis:
    """Maps numbers to pixels. It works in fractions, so that no range is too wide or too narrow."""

    def __init__(self, values: Iterable[float], left: float, right: float) -> None:
        finite = [value for value in values if math.isfinite(value)] or [0.0]
        low, high = Fraction(min(finite)), Fraction(max(finite))
        margin = (high - low) / 25 or abs(low) / 10 or Fraction(1)
        self._low, self._span = low - margin, high - low + 2 * margin
        self.left, self.right = left, right

    def pixel(self, value: float | Fraction) -> float:
        """An infinity lands on the nearer end."""
        if isinstance(value, float) and math.isinf(value):
            return self.right if value > 0 else self.left
        fraction = float((Fraction(value) - self._low) / self._span)
        return self.left + fraction * (self.right - self.left)

    def ticks(self) -> list[tuple[float, str]]:
        """Return pixels and labels at the finest step of 1, 2 or 5 × 10ⁿ that leaves them room."""
        start = math.floor(math.log10(self._span.numerator) - math.log10(self._span.denominator))
        ticks: list[tuple[float, str]] = []
        for exponent, factor in ((start + e, f) for e in (-1, 0) for f in (1, 2, 5)):
            step = factor * Fraction(10) ** exponent
            multiples = range(math.ceil(self._low / step), (self._low + self._span) // step + 1)
            labels = [_label(i * factor, exponent) for i in multiples]
            ticks = [(self.pixel(i * step), label) for i, label in zip(multiples, labels)]
            room = float(step / self._span) * abs(self.right - self.left)
            is_upright = self.left >= self.right  # then the labels stack
            widest = 0 if is_upright else max(map(len, labels), default=0)
            if room >= max(40, 14 + _CHARACTER_WIDTH * widest):
                break
        return ticks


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
