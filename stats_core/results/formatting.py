"""How numbers and labels are written for people."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable

SIDES = {"two-sided": "above or below", "less": "below", "greater": "above"}
_JOINERS = "\u200c\u200d"  # unprintable to Python, but part of correct spelling in many scripts


def number_text(value: float, digits: int = 5) -> str:
    """Write a number to that many significant digits, but never cut into its whole part."""
    if 10 ** (digits - 1) <= abs(value) < 1e15:
        return f"{value:.0f}"
    return f"{value + 0.0:.{digits}g}"


def p_text(log_p: float) -> str:
    """Write a p-value from its log, so that one too small for a float still shows."""
    if log_p > math.log(1e-4) or log_p == -math.inf:
        return f"{math.exp(log_p):.4g}"
    exponent, fraction = divmod(log_p / math.log(10), 1)
    if exponent < -1e12:  # the log no longer determines the leading digits
        return f"10^({exponent:.6g})"
    mantissa = round(10**fraction, 1)
    if mantissa == 10:
        mantissa, exponent = 1.0, exponent + 1
    return f"{mantissa:.1f}e{int(exponent):03d}"


def percent_text(proportion: float, digits: int = 4) -> str:
    """Write a proportion, without rounding it up to 100%."""
    if proportion < 1:
        digits = max(digits, 2 - math.floor(math.log10(1 - proportion)))
    return f"{100 * proportion:.{digits}g}%"


def column_format(values: Iterable[float | None], detail: float) -> Callable[[float | None], str]:
    """Return one format for a whole column, which shows `detail` to four significant digits."""
    finite = [value for value in values if value is not None and math.isfinite(value)]
    largest = max(map(abs, finite), default=0.0)
    detail = detail if 0 < detail < math.inf else largest or 1.0
    decimals = max(0, 3 - math.floor(math.log10(detail)))
    scientific = decimals > 9 or largest >= 1e15
    digits = min(17, 4 + max(0, int(math.log10(largest or detail) - math.log10(detail))))
    while not scientific and decimals and all(f"{v:.{decimals}f}".endswith("0") for v in finite):
        decimals -= 1

    def write(value: float | None) -> str:
        if value is None:
            return ""
        if scientific or not math.isfinite(value):
            return f"{value:.{digits}g}"
        text = f"{value + 0.0:.{decimals}f}"
        return f"{value:.1g}" if value and not float(text) else text

    return write


def direction_text(*labels: object) -> str:
    """Name a difference, or a single sample."""
    return " − ".join(map(str, labels))


def alternative_text(subject: str, alternative: str, mu: float) -> str:
    relation = {"two-sided": "differs from", "less": "is under", "greater": "is over"}
    return f"Alternative: {subject} {relation[alternative]} {number_text(mu, 15)}."


def visible(text: str) -> str:
    """Spell out the characters that a terminal would obey, or that XML forbids."""
    if text.isprintable():
        return text
    from unicodedata import category

    return "".join(
        c if c.isprintable() or c in _JOINERS or category(c) == "Zs" else ascii(c)[1:-1]
        for c in text
    )


def display_width(text: str) -> int:
    """Count terminal columns: two for an East Asian character, none for a combining one."""
    if text.isascii():
        return len(text)
    from unicodedata import category, east_asian_width, normalize

    spacing = [c for c in normalize("NFC", text) if category(c) not in ("Mn", "Me", "Cf")]
    return sum(2 if east_asian_width(c) in "WF" else 1 for c in spacing)


def in_reading_order(markup: str) -> str:
    """Pin each minus sign, or two labels in a right-to-left script would change places."""
    if markup.isascii() or not any("\u0590" <= c <= "\u08ff" for c in markup):
        return markup
    return markup.replace(" − ", "&#8206; − &#8206;")
