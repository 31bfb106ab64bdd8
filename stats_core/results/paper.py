"""Figures and sentences in APA style, for `to_paper`."""

from __future__ import annotations

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby
from typing import Any, Union

from .formatting import (
    df_text,
    direction_text,
    looks_like_a_formula,
    number_text,
    percent_text,
    printed_name,
    rounded_text,
    visible,
    with_minus,
)
from .rendering import Table

Paragraph = Union[str, Table]
MOST_IN_SENTENCES = 6  # comparisons. More go into a table
_NUMBER_WORDS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")

# A field means the same in every result, so one table says how to write each.
_ESTIMATES = {
    "difference": "difference {direction}",
    "ratio": "ratio {quotient}",
    "slope": "slope",
    "coefficient": "correlation",
    "estimate": "contrast",
    "proportion": "proportion",
    "superiority": "probability of superiority of {first} over {last}",
    "median": "median of {direction}",
}
EFFECT_SYMBOLS = {
    "cohens_d": "d",
    "odds_ratio": "OR",
    "eta_squared": "η²",
    "winsorized_eta_squared": "winsorized η²",
    "partial_eta_squared": "partial η²",
    "epsilon_squared": "ε²",
    "kendalls_w": "Kendall's W",
    "rank_biserial": "rank-biserial r",
    "cramers_v": "Cramér's V",
    "cohens_g": "Cohen's g",
    "r_squared": "R²",
}
_UNBOUNDED = ("cohens_d", "odds_ratio")
_NEVER_ABOVE_ONE = ("coefficient", "proportion", "superiority")


def apa_p(log_p: float) -> str:
    """Three decimals, or four where three would round p to a usual level."""
    p = math.exp(log_p)
    if p < 0.001 * (1 - 1e-12):
        return "p < .001"
    if p >= 0.9995:
        return "p > .999"
    is_ambiguous = f"{p:.3f}" in ("0.050", "0.010") and f"{p:.4f}"[-1] != "0"
    return f"p = {without_zero(f'{p:.{4 if is_ambiguous else 3}f}')}"


def apa_p_cell(log_p: float) -> str:
    """In a table, the heading says that it is p."""
    return apa_p(log_p).removeprefix("p ").removeprefix("= ")


def without_zero(number: str) -> str:
    """APA leaves the zero out before the point of a number that cannot pass 1."""
    return re.sub(r"^(−?)0\.", r"\1.", number)


def apa_format(*values: float, error: float = 0.0) -> Callable[[float], str]:
    """Return one format: two decimals, or none for thousands.

    It has more where those would not show two digits of the range, or of a standard `error`.
    """
    finite = [value for value in values if math.isfinite(value)]
    largest = max(map(abs, finite), default=0.0)
    detail = (max(finite) - min(finite) if finite else 0.0) or largest or 1.0
    detail = min(detail, error) if error > 1e-9 else detail
    if largest >= 1e15 or detail < 1e-9:
        return rounded_text
    decimals = max(0 if largest >= 1000 else 2, 1 - math.floor(math.log10(detail)))
    return lambda value: with_minus(f"{round(value, decimals) + 0.0:,.{decimals}f}").replace(
        "inf", "∞"
    )


def apa_interval(interval: Any, write: Callable[[float], str]) -> str:
    return (
        f"{percent_text(interval.confidence, 3)} CI [{write(interval.low)}, {write(interval.high)}]"
    )


def apa_statistic(symbol: str, statistic: float, df: Sequence[float], n: int) -> str:
    within = df_text(df) + (f", N = {n:,}" if symbol == "χ²" and df else "")
    write = two_decimals if 0.005 <= abs(statistic) < 1000 else apa_format(statistic)
    is_count = not df and symbol != "z" and 2 * statistic % 1 == 0
    value = with_minus(f"{statistic:,.15g}") if is_count else write(statistic)
    return f"{symbol}{f'({within})' if df else ''} = {value}"


def two_decimals(value: float) -> str:
    return with_minus(f"{round(value, 2) + 0.0:,.2f}").replace("inf", "∞")


def apa_effect(name: str, size: float) -> str:
    text = two_decimals(size)
    return f"{EFFECT_SYMBOLS[name]} = {text if name in _UNBOUNDED else without_zero(text)}"


def estimated_field(result: Any) -> str | None:
    """Return the name of the field that the result's confidence interval is of, if it has one."""
    held = vars(result)
    return next(filter(held.__contains__, _ESTIMATES), None) if "interval" in held else None


def result_sentence(result: Any) -> str:
    """Write a test's estimate, statistic, p, confidence interval and effect size."""
    figures = [
        *result._paper_statistic(result._statistic_symbol, result.statistic, result.df),
        apa_p(result.log_pvalue),
    ]
    if getattr(result, "alternative", "two-sided") != "two-sided":
        figures[-1] += f" (one-sided, {result.alternative})"
    test = printed_name(result.test)
    null_value = getattr(result, "mu", getattr(result, "p", None))
    if null_value not in (None, 1 if hasattr(result, "ratio") else 0):
        test += f", against {with_minus(number_text(null_value, 15))}"
    if (field := estimated_field(result)) is None:
        opening = f"{test} gave"
    else:
        estimate, interval = getattr(result, field), result.interval
        plain = apa_format(estimate, *(interval or ()))

        def write(value: float) -> str:
            return without_zero(plain(value)) if field in _NEVER_ABOVE_ONE else plain(value)

        aside = test.replace(" (", ", ").replace(")", "")  # so that parentheses do not nest
        name = getattr(result, "_paper_estimate", "") or _estimate_name(field, result.labels)
        opening = f"The {name} was {write(estimate)} ({aside}),"
        figures += [apa_interval(interval, write)] if interval else []
    if effect := result._paper_effect():
        figures.append(apa_effect(*effect))
    return f"{opening} {', '.join(figures)}."


def _estimate_name(field: str, labels: Sequence[Any]) -> str:
    if field == "difference" and len(labels) == 1:
        return "mean"
    quotient = " / ".join(map(str, labels))
    return _ESTIMATES[field].format(
        direction=direction_text(*labels), quotient=quotient, first=labels[0], last=labels[-1]
    )


def estimate_sentence(name: str, estimate: float, interval: Any) -> str:
    write = apa_format(estimate, *(interval or ()))
    return (
        f"{name} was {write(estimate)}{f', {apa_interval(interval, write)}' if interval else ''}."
    )


def number_word(count: int) -> str:
    """APA writes a count under ten in words."""
    return _NUMBER_WORDS[count] if count < len(_NUMBER_WORDS) else f"{count:,}"


def counted_in_words(count: int, noun: str) -> str:
    return f"{number_word(count)} {noun}{'' if count == 1 else 's'}"


def run_together(parts: Iterable[Paragraph]) -> list[Paragraph]:
    """Join the sentences between the tables into paragraphs."""
    runs = groupby(filter(None, parts), lambda part: isinstance(part, str))
    return [
        paragraph
        for are_sentences, run in runs
        for paragraph in ([" ".join(map(str, run))] if are_sentences else run)
    ]


def _plain_paragraph(paragraph: Paragraph) -> str:
    """A word processor turns lines with tabs into a table."""
    if isinstance(paragraph, Table):
        return "\n".join("\t".join(map(_as_text, line)) for line in paragraph.lines)
    return _as_text(visible(paragraph))


def _as_text(cell: str) -> str:
    return f"'{cell}" if looks_like_a_formula(cell) else cell


def paper_text(
    paragraphs: Iterable[Paragraph], notes: Sequence[str], works: Iterable[str] = ()
) -> str:
    """Join plain paragraphs, unwrapped, so that they paste into a word processor."""
    parts = [_plain_paragraph(paragraph) for paragraph in paragraphs if paragraph]
    if references := sorted(set(works), key=alphabetical):
        parts += ["References", *references]
    if notes:
        parts.append(
            "\n".join(["Notes for the author:", *(f"- {visible(note)}" for note in notes)])
        )
    return "\n\n".join(parts)


def alphabetical(work: str) -> str:
    return unicodedata.normalize("NFD", work).casefold()


def in_text(works: Sequence[str]) -> str:
    """Cite in parentheses, as in " (Games & Howell, 1976)"."""
    citations = []
    for work in works:
        authors, _, rest = work.partition(" (")
        names = re.findall(r"(?:^|, (?:& )?)(\w[^,.]+)(?=,|\.$)", authors)
        cited = f"{names[0]} et al." if len(names) > 2 else " & ".join(names)
        citations.append(f"{cited}, {rest.partition(')')[0]}")
    return f" ({'; '.join(citations)})" if citations else ""


def cited(name: str, works: Sequence[str]) -> str:
    """Follow a name by its sources, which share the parentheses of any variant."""
    citation = in_text(works)
    return f"{name[:-1]}; {citation[2:]}" if citation and name.endswith(")") else name + citation


def without_lone_letters(texts: Sequence[str], works: Sequence[str]) -> list[str]:
    """A year such as 1974b keeps its letter only beside another work of those authors and year."""
    matches = (re.match(r"(.+?) \((\d{4})([a-z])", work) for work in set(works))
    lettered = [match.groups() for match in matches if match]
    counts = Counter((authors, year) for authors, year, _ in lettered)
    for authors, year, letter in lettered:
        if counts[authors, year] == 1:
            texts = [re.sub(rf"{year}{letter}(?=[);])", year, text) for text in texts]
    return list(texts)
