"""A whole analysis for a paper: its results, its methods and its references, in APA style."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from .._public import VERSION
from ..procedures.posthoc.adjust import ADJUSTMENT_SOURCES, adjustment_name
from ..procedures.posthoc.result import PosthocResult
from ..results.base import Result
from ..results.formatting import in_a_list, printed_name, uncapitalised
from ..results.paper import MOST_IN_SENTENCES, Paragraph, cited, in_text, number_word, without_zero
from ..results.pvalue import is_significant
from .describe import Description
from .wording import Naming

_MOST_GROUPS_DESCRIBED, _MOST_PAIRS = 12, 66
SOFTWARE = f"stats_core (Version {VERSION}) [Computer software]."


def software_sentence(alpha: float, tests: str) -> str:
    if not tests:
        return f"The table was computed with stats_core {VERSION}."
    return (
        f"{tests}, at α = {without_zero(f'{alpha:g}')}, and were computed with "
        f"stats_core {VERSION}."
    )


def descriptions(
    groups: Sequence[Description], naming: Naming, center: str, cells: Mapping[Any, tuple[str, str]]
) -> str:
    """`cells` holds each group's `center`, and what is said of its spread."""
    if len(groups) > _MOST_GROUPS_DESCRIBED:
        return f"There were {sum(group.n for group in groups):,} values in {len(groups):,} groups."
    parts = []
    for group in groups:
        text, spread = cells[group.label]
        details = ", ".join(filter(None, [spread, f"n = {group.n:,}"]))
        parts.append(f"{text} for {naming.group(group.label)} ({details})")
    if center != "proportion":
        quantity = f"{center}s of {naming.outcome}" if naming.outcome else f"{center}s"
        return f"The {quantity} were {in_a_list(parts)}."
    quantity = naming.proportion
    if naming.success is None:
        quantity = f"proportion of {naming.outcome or 'successes'}"
    return f"The {quantity} was {in_a_list(parts)}."


def significance_clause(test: Result, naming: Naming, *, differs: bool) -> str:
    measure = f" in {naming.measure}" if naming.measure and test._tells_direction else ""
    if measure and (center := naming.tested or naming.center).endswith("mean"):
        measure = f" in their {center}s"
    if test._claim != "differ":
        return (
            f"{naming.subject} showed {'a' if differs else 'no'} significant tendency to "
            f"{test._claim}"
        )
    return f"{naming.subject} {'differed' if differs else 'did not differ'} significantly{measure}"


def pair_results(posthoc: PosthocResult, alpha: float, naming: Naming) -> list[Paragraph]:
    """Give a sentence on each pair if they are few, and otherwise a table."""
    named = (
        replace(p, first=naming.group(p.first), second=naming.group(p.second)) for p in posthoc
    )
    posthoc = replace(posthoc, comparisons=tuple(named))
    if len(posthoc) <= MOST_IN_SENTENCES:
        return posthoc._paper_pairs()
    apart = [pair for pair in posthoc if is_significant(pair, alpha)]
    count = (
        f"Of the {number_word(len(posthoc))} pairs, {number_word(len(apart)) if apart else 'none'} "
        "differed significantly"
    )
    if len(posthoc) <= _MOST_PAIRS:
        return [f"{count} (see the table).", posthoc._paper_table()]
    clearest = sorted(posthoc, key=lambda pair: pair.log_pvalue_adjusted)[:_MOST_PAIRS]
    table = replace(posthoc, comparisons=tuple(clearest))._paper_table()
    return [f"{count}. The table gives the {_MOST_PAIRS} with the smallest p.", table]


def pair_methods(
    posthoc: PosthocResult, sources: Sequence[str], naming: Naming
) -> tuple[str, list[str]]:
    """Return the sentence on the pairs, and the works that it cites."""
    if len(posthoc) == 1 and posthoc.test.endswith("on the marginal means"):
        return f"The two marginal means were compared by a t test{in_text(sources)}.", [*sources]
    pairs = (
        "Pairs were compared"
        if posthoc.control is None
        else f"Comparisons with the control, {naming.group(posthoc.control)}, were made"
    )
    sentence = f"{pairs} by {cited(with_article(printed_name(posthoc.test)), sources)}"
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
        name = uncapitalised(name)
    if not re.search("test|ANOVA", name.partition(",")[0]):
        name = re.sub(r"^[\w-]+", r"\g<0> test", name)
    return name if " tests" in name else f"the {name}"
