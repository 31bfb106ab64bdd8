"""How numbers and labels are written for people."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence

SIDES = {"two-sided": "above or below", "less": "below", "greater": "above"}
_ORDINALS = {"1": "st", "2": "nd", "3": "rd"}
_USUAL_LEVELS = (0.05, 0.01)
_LOG_OF_A_THOUSANDTH = math.log(0.001) - 1e-12
_JOINERS = "\u200c\u200d"  # unprintable to Python, but part of correct spelling in many scripts


# `test` fields keep the names of options, as they were released. Readers get words.
_IN_WORDS = {
    " (auto)": "",
    "Fisher's test (exact)": "Fisher's exact test",
    "Fisher's test (permutation)": "Fisher's test on random tables",
    "(Welch)": "(unequal variances)",
    "(chi2)": "(χ² approximation)",
    "(normal)": "(normal approximation)",
    "(f)": "(F approximation)",
    "(t)": "(t approximation)",
    "(range)": "(studentized range)",
    "(yes: ": "(success: ",
    "; yes: ": "; success: ",
    "test (residuals)": "tests of each group, combined by Fisher's method",
    "test (differences)": "tests of the differences, combined by Fisher's method",
}


def printed_name(test: str) -> str:
    for option, words in _IN_WORDS.items():
        test = test.replace(option, words)
    return test


def df_text(df: Sequence[float]) -> str:
    return ", ".join(
        f"{value:.2f}".rstrip("0").removesuffix(".").replace("inf", "∞") for value in df
    )


def number_text(value: float, digits: int = 4) -> str:
    """Write a number to that many significant digits, but never cut into its whole part."""
    if 10 ** (digits - 1) <= abs(value) < 1e15:
        return f"{value:.0f}"
    return f"{value + 0.0:.{digits}g}"


def rounded_text(value: float, digits: int = 3) -> str:
    """Write that many significant digits for a reader: with a true minus, and thousands apart."""
    if not value or not 1e-5 <= abs(value) < 1e15:
        return with_minus(f"{value + 0.0:.{digits}g}").replace("inf", "∞")
    magnitude = math.floor(math.log10(abs(float(f"{value:.{digits}g}"))))
    return with_minus(f"{value:,.{max(0, digits - 1 - magnitude)}f}")


def summary_format(*values: float, error: float = 0.0) -> Callable[[float], str]:
    """Return one format for a row of summaries, which shows the first digit of their `error`."""
    largest = max((abs(value) for value in values if math.isfinite(value)), default=0.0)
    if not 1e-5 <= largest < 1e15:
        return rounded_text
    decimals = max(0, 2 - math.floor(math.log10(largest)))
    if 1e-12 * largest < error < math.inf:
        decimals = max(decimals, -math.floor(math.log10(error)))
    return lambda value: with_minus(f"{round(value, decimals) + 0.0:,.{decimals}f}")


def sentence_format(values: Sequence[float], detail: float) -> Callable[[float], str]:
    """Return one format for the numbers of a sentence, which shows `detail` to two digits."""
    finite = [value for value in values if math.isfinite(value)]
    largest = max(map(abs, finite), default=0.0)
    if not 1e-5 <= largest < 1e15:
        return rounded_text
    decimals = 2 - math.floor(math.log10(largest))
    if 1e-12 * largest < detail < math.inf:
        decimals = max(decimals, 1 - math.floor(math.log10(detail)))
    decimals = 0 if all(value % 1 == 0 for value in finite) else max(decimals, 0)

    def write(value: float) -> str:
        is_lost = not math.isfinite(value) or (value and not round(value, decimals))
        return rounded_text(value, 1) if is_lost else with_minus(f"{value + 0.0:,.{decimals}f}")

    return write


def with_minus(number: str) -> str:
    return "−" + number[1:] if number.startswith("-") else number


def change_text(ratio: float) -> str:
    """Write a ratio as a percent change, such as −17.2%."""
    change = 100 * (ratio - 1)
    if not change:
        return "0%"
    text = with_minus(f"{change:.1f}") if 0.05 <= abs(change) < 1000 else rounded_text(change, 1)
    return f"{'+' if change > 0 else ''}{text}%"


def p_statement(log_p: float) -> str:
    """Write "p = 0.032", or "p < 0.001"."""
    return "p < 0.001" if log_p < _LOG_OF_A_THOUSANDTH else f"p = {p_text(log_p)}"


def p_cell(log_p: float) -> str:
    """Write "0.032", or "< 0.001", under a heading that says that it is p."""
    return p_statement(log_p).removeprefix("p ").removeprefix("= ")


def p_text(log_p: float) -> str:
    """Write a p-value from its log, so that one too small for a float still shows.

    It has two significant digits, or more where those would round it to a usual level.
    """
    if log_p == -math.inf:
        return "0"
    if log_p >= _LOG_OF_A_THOUSANDTH:
        p = math.exp(log_p)
        if p >= 0.995:
            return f"{p:.3g}"
        for digits in (2, 3, 4):
            if float(f"{p:.{digits}g}") not in _USUAL_LEVELS:
                return f"{p:#.{digits}g}"
        return f"{p:.4g}"
    exponent, fraction = divmod(log_p / math.log(10), 1)
    if exponent < -1e12:  # the log no longer determines the leading digits
        return f"10^({exponent:.6g})"
    mantissa = round(10**fraction, 1)
    if mantissa == 10:
        mantissa, exponent = 1.0, exponent + 1
    return f"{mantissa:.1f}e{int(exponent):03d}"


def percent_text(proportion: float, digits: int = 4) -> str:
    """Write a proportion, without rounding it up to 100%."""
    digits = max(digits, -math.floor(math.log10(1 - proportion)) if proportion < 1 else 3)
    return f"{100 * proportion:.{digits}g}%"


def percentile_text(q: float) -> str:
    """Name a quantile, such as the "99.9th percentile"."""
    number = f"{100 * q:.14g}"
    is_teen = number[-2:-1] == "1"
    return f"{number}{'th' if is_teen else _ORDINALS.get(number[-1], 'th')} percentile"


def column_format(values: Iterable[float | None], detail: float) -> Callable[[float | None], str]:
    """Return one format for a whole column, which shows `detail` to three significant digits."""
    finite = [value for value in values if value is not None and math.isfinite(value)]
    largest = max(map(abs, finite), default=0.0)
    detail = detail if 0 < detail < math.inf else largest or 1.0
    decimals = max(0, 2 - math.floor(math.log10(detail)))
    scientific = decimals > 9 or largest >= 1e15
    digits = min(17, 3 + max(0, int(math.log10(largest or detail) - math.log10(detail))))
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


def in_a_list(parts: Sequence[str]) -> str:
    return " and ".join(parts) if len(parts) < 3 else f"{', '.join(parts[:-1])}, and {parts[-1]}"


def uncapitalised(sentence: str) -> str:
    """An abbreviation such as ANCOVA keeps its capital."""
    return sentence if sentence[1:2].isupper() else sentence[:1].lower() + sentence[1:]


def direction_text(*labels: object) -> str:
    """Name a difference, or a single sample."""
    return " − ".join(map(str, labels))


def alternative_text(subject: str, alternative: str, mu: float) -> str:
    relation = {"two-sided": "differs from", "less": "is under", "greater": "is over"}
    return f"Alternative: {subject} {relation[alternative]} {number_text(mu, 15)}."


def looks_like_a_formula(cell: str) -> bool:
    """Tell text that a spreadsheet would compute if it were pasted. A signed number is none."""
    text = cell.lstrip()
    is_signed_text = text.startswith(("+", "-")) and any(c.isalpha() for c in text.replace("e", ""))
    return text.startswith(("=", "@")) or is_signed_text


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
    if text.replace("−", "-").isascii():
        return len(text)
    from unicodedata import category, east_asian_width, normalize

    spacing = [c for c in normalize("NFC", text) if category(c) not in ("Mn", "Me", "Cf")]
    return sum(2 if east_asian_width(c) in "WF" else 1 for c in spacing)


def in_reading_order(markup: str) -> str:
    """Pin each minus sign, or two labels in a right-to-left script would change places."""
    if markup.isascii() or not any("\u0590" <= c <= "\u08ff" for c in markup):
        return markup
    return markup.replace(" − ", "&#8206; − &#8206;")
