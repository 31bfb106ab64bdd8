"""A whole analysis for a paper: its results, its methods and its references, in APA style."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

from .._public import VERSION
from ..posthoc.adjust import ADJUSTMENT_SOURCES, adjustment_name
from ..posthoc.result import PosthocResult
from ..results.base import Result
from ..results.formatting import in_a_list, printed_name
from ..results.paper import apa_format, in_text, without_zero
from ..results.pvalue import is_significant
from .describe import Description
from .wording import Naming

_MOST_GROUPS_DESCRIBED, _MOST_PAIRS = 12, 15
SOFTWARE = f"stats_core (Version {VERSION}) [Computer software]."


def software_sentence(alpha: float, tests: str) -> str:
    return (
        f"{tests}, at α = {without_zero(f'{alpha:g}')}, and were computed with "
        f"stats_core {VERSION}."
    )


def descriptions(
    groups: Sequence[Description], naming: Naming, typical: Mapping[Any, str], center: str
) -> str:
    """`typical` holds each group's `center` as text."""
    if len(groups) > _MOST_GROUPS_DESCRIBED:
        return f"There were {sum(group.n for group in groups):,} values in {len(groups):,} groups."
    parts = []
    for group in groups:
        text, details = typical[group.label], f"n = {group.n:,}"
        if center == "mean" and group.mean is not None and group.sd is not None:
            write = apa_format(group.mean, group.mean + group.sd)
            text, details = write(group.mean), f"SD = {write(group.sd)}, {details}"
        parts.append(f"{text} for {naming.group(group.label)} ({details})")
    if center != "proportion":
        quantity = f"{center} {naming.outcome or ''}".rstrip()
    elif naming.success is not None:
        quantity = naming.proportion
    else:
        quantity = f"proportion of {naming.outcome or 'successes'}"
    return f"The {quantity} was {in_a_list(parts)}."


def significance_clause(test: Result, naming: Naming, *, differs: bool) -> str:
    measure = f" in {naming.measure}" if naming.measure and test._tells_direction else ""
    if test._claim != "differ":
        return (
            f"{naming.subject} showed {'a' if differs else 'no'} significant tendency to "
            f"{test._claim}"
        )
    return f"{naming.subject} {'differed' if differs else 'did not differ'} significantly{measure}"


def pair_sentences(posthoc: PosthocResult, alpha: float) -> str:
    """Give every pair if they are few, and otherwise the clearest."""
    pairs = list(posthoc)
    if len(pairs) <= _MOST_PAIRS:
        return " ".join(map(posthoc._paper_sentence, pairs))
    apart = sorted(
        (pair for pair in pairs if is_significant(pair, alpha)),
        key=lambda pair: pair.log_pvalue_adjusted,
    )
    count = f"Of the {len(pairs):,} pairs, {len(apart):,} differed significantly"
    ending = f"; the clearest {_MOST_PAIRS} follow." if len(apart) > _MOST_PAIRS else "."
    return " ".join([count + ending, *map(posthoc._paper_sentence, apart[:_MOST_PAIRS])])


def pair_methods(posthoc: PosthocResult, sources: Sequence[str]) -> tuple[str, list[str]]:
    """Return the sentence on the pairs, and the works that it cites."""
    pairs = (
        "Pairs were compared"
        if posthoc.control is None
        else f"Each was compared with {posthoc.control}"
    )
    sentence = f"{pairs} by {with_article(printed_name(posthoc.test))}{in_text(sources)}"
    adjustment = ADJUSTMENT_SOURCES[posthoc.adjust or "none"] if len(posthoc) > 1 else ()
    if adjustment:
        sentence += (
            f", with {adjustment_name(posthoc.adjust or '')} adjustment{in_text(adjustment)}"
        )
    elif posthoc.adjust == "none":
        sentence += ", without adjustment"
    return " ".join([f"{sentence}.", *posthoc._about_intervals()]), [*sources, *adjustment]


def adjustment_clause(adjust: str, family: str) -> str:
    """Complete the sentence "The p-values were …"."""
    if adjust == "none":
        return "not adjusted"
    return (
        f"adjusted for {family} by the {adjustment_name(adjust)} "
        f"method{in_text(ADJUSTMENT_SOURCES[adjust])}"
    )


def with_article(name: str) -> str:
    """Fit the title of a test into a sentence: "the Games-Howell test", but "Welch's ANOVA"."""
    first = name.split()[0]
    if first.endswith("'s"):
        return name
    if first in (
        "Pairwise",
        "Paired",
        "Sign",
        "Score",
        "Trimmed-means",
        "Repeated-measures",
        "Two-way",
    ):
        name = name[0].lower() + name[1:]
    if not re.search("test|ANOVA", name.partition(",")[0]):
        name = re.sub(r"^[\w-]+", r"\g<0> test", name)
    return name if " tests" in name else f"the {name}"
