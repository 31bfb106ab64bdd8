"""The sentences that give a report's answer."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from ..errors import quoted
from ..procedures.binary.pairs import BinaryComparison
from ..procedures.posthoc.result import Comparison, PosthocResult
from ..results.base import Result
from ..results.formatting import (
    p_statement,
    percent_text,
    printed_name,
    rounded_text,
    sentence_format,
    uncapitalised,
)
from ..results.plain_data import FrozenDict
from ..results.pvalue import is_significant
from ..results.references import MANN_WHITNEY_1947, STUDENT_1908, WELCH_1947, YUEN_1974
from ..special.arithmetic import sign
from .describe import percent_of

SAME_LETTER = "Groups that share a letter do not differ significantly"
NO_SINGLE_PAIR = "No single pair is far enough apart to say which."
NO_PROOF = (
    "That does not prove them alike: a difference may be too small for this much data to reveal."
)
RANK_CENTERS = ("mean rank", "median")
_MOST_PAIRS_NAMED = 3
_DISAGREE = "The pairwise tests disagree, so take them with care."
# With two groups each of these is the square of a test that is better known: its name, the symbol
# of its statistic, and its source.
_WITH_TWO_GROUPS = {
    "Welch's ANOVA": ("Welch's t test", "t", WELCH_1947),
    "Fisher's one-way ANOVA": ("Student's t test", "t", STUDENT_1908),
    "Trimmed-means ANOVA": ("Yuen's test", "t", YUEN_1974),
    "Kruskal-Wallis test (chi2)": (
        "Mann-Whitney test (normal approximation, no continuity correction)",
        "z",
        MANN_WHITNEY_1947,
    ),
}


class TwoSampleTest(NamedTuple):
    """The one test of a report on two groups, in the direction of its pair."""

    title: str
    symbol: str
    statistic: float
    df: tuple[float, ...]
    source: str | None = None  # if it is not that of the omnibus test

    @property
    def name(self) -> str:
        return self.title.partition(" (")[0]


def two_sample_test(omnibus: Result, posthoc: PosthocResult) -> TwoSampleTest | None:
    """Return None unless the only pair is the same test as the omnibus one."""
    pair, *others = posthoc
    if others or not math.isclose(pair.log_pvalue, omnibus.log_pvalue, rel_tol=1e-7, abs_tol=1e-12):
        return None
    for test, (name, symbol, source) in _WITH_TWO_GROUPS.items():
        if omnibus.test.startswith(test):
            root = math.copysign(math.sqrt(omnibus.statistic), pair.difference)
            return TwoSampleTest(
                omnibus.test.replace(test, name), symbol, root, omnibus.df[1:], source
            )
    statistic = omnibus.statistic
    if pair.first != omnibus.labels[0]:
        is_same = pair._reversed_statistic() == statistic
        statistic = pair.statistic if is_same else omnibus._reversed_statistic(pair.n2, pair.n1)
    return TwoSampleTest(
        printed_name(omnibus.test), omnibus._statistic_symbol, statistic, omnibus.df
    )


class Naming(NamedTuple):
    """What the sentences call things. `medians` and `superiority` serve after a rank test."""

    subject: str  # such as "The 3 groups"
    test: str
    center: str
    outcome: str | None = None
    factor: str = "group"
    medians: Mapping[Any, str] = FrozenDict()
    superiority: Mapping[Any, float] = FrozenDict()  # by pair of labels
    is_matched: bool = False
    tested: str = ""  # the center of the omnibus test, if it is not that of the pairs
    success: str | None = None  # the word that counts as one

    @property
    def proportion(self) -> str:
        place = f" in {self.outcome}" if self.outcome else ""
        return f"proportion of {quoted(self.success)}{place}"

    def group(self, label: Any) -> str:
        return group_in_words(label, self.factor)

    @property
    def measure(self) -> str:
        """What the omnibus test compares."""
        center = self.tested or self.center
        if self.success is not None:
            return f"the {self.proportion}"
        if center in RANK_CENTERS or center == "proportion":
            return self.outcome or ""
        return f"{center} {self.outcome or ''}".rstrip()


def group_in_words(label: Any, factor: str) -> str:
    """A label that is a number follows the name of its factor, as in "dose 0"."""
    return f"{factor} {label}" if _is_a_number(label) else str(label)


def _is_a_number(label: Any) -> bool:
    return bool(re.fullmatch(r"[-+−]?[\d.,]+|True|False", str(label), re.IGNORECASE))


def verdict(test: Result, alpha: float, naming: Naming) -> list[str]:
    """A large p is never called proof of no difference."""
    measure = f" in {naming.measure}" if naming.measure and test._tells_direction else ""
    claim = (
        f"{test._claim} significantly{measure} at the {alpha:g} level ({naming.test}, "
        f"{p_statement(test.log_pvalue)})."
    )
    if is_significant(test, alpha):
        return [f"{naming.subject} {claim}"]
    return [f"{naming.subject} do not {claim}", NO_PROOF]


def named_pairs(posthoc: PosthocResult, alpha: float) -> list[Comparison]:
    """Return the clearest of the pairs that differ, or else the one with the largest difference."""
    apart = [pair for pair in posthoc if is_significant(pair, alpha)]
    clearest = sorted(apart, key=lambda pair: pair.log_pvalue_adjusted)[:_MOST_PAIRS_NAMED]
    return clearest or [max(posthoc, key=lambda pair: abs(pair.difference))]


def finding(omnibus: Result, posthoc: PosthocResult, alpha: float, naming: Naming) -> list[str]:
    """Return the verdict, and then the sentences on the pairs, in their printed direction."""
    sentences = verdict(omnibus, alpha, naming)
    apart = sum(is_significant(pair, alpha) for pair in posthoc)
    differ = is_significant(omnibus, alpha)
    if differ and not apart and len(posthoc) > 1:
        sentences.append(NO_SINGLE_PAIR)
    elif differ != bool(apart):
        sentences.append(_DISAGREE)
    if not omnibus._tells_direction:
        return [
            *sentences,
            "The test looks for any difference, be it in location, variance or shape.",
        ]
    sentences.append(pairs_in_words(posthoc, alpha, naming))
    if naming.superiority:
        chance = (
            "one subject's value is higher under the first"
            if naming.is_matched
            else "a value from the first exceeds one from the second"
        )
        sentences.append(
            f"The probability of superiority is the chance that {chance}, with ties split evenly."
        )
    return sentences + posthoc._about_intervals()


def pairs_in_words(
    posthoc: PosthocResult, alpha: float, naming: Naming, *, is_clause: bool = False
) -> str:
    """Name the clearest pairs: in a sentence, or in a clause that has its own verdict."""
    apart = sum(is_significant(pair, alpha) for pair in posthoc)
    pairs = named_pairs(posthoc, alpha)
    clauses = [_clause(pair, posthoc, naming, names_interval=pair is pairs[0]) for pair in pairs]
    if is_clause and not apart:
        return "no difference is significant."
    if not apart:
        opening = (
            "In these data, " if len(posthoc) == 1 else "The largest difference in these data: "
        )
    elif len(posthoc) > 1:
        selection = ", most clearly" if apart > len(pairs) else ""
        opening = f"{count_of_pairs(apart, posthoc, naming)}{selection}: "
    elif is_clause:
        opening = "The difference is significant: "
    else:
        opening = "Of the two, " if _is_a_number(pairs[0].first) else ""
    if is_clause:
        opening = uncapitalised(opening)
    return f"{opening}{'; '.join(clauses)}."


def count_of_pairs(apart: int, posthoc: PosthocResult, naming: Naming) -> str:
    total = len(posthoc)
    count = f"{apart} of the {total}"
    if apart == total:
        count = "Both" if total == 2 else f"All {total}"
    verb = "differs" if apart == 1 else "differ"
    if posthoc.control is None:
        return f"{count} pairs {verb} significantly"
    return f"{count} others {verb} significantly from {naming.group(posthoc.control)}"


def _clause(
    pair: Comparison, posthoc: PosthocResult, naming: Naming, *, names_interval: bool
) -> str:
    first, second = naming.group(pair.first), naming.group(pair.second)
    difference = posthoc._difference_of(pair)
    _, *ends = difference.figures
    write = sentence_format(difference.figures, ends[1] - ends[0] if ends else 0)
    size = write(difference.value) + posthoc._unit[1]
    details = []
    if pair.interval:
        name = (
            f"{percent_text(pair.interval.confidence, 3)} confidence interval "
            if names_interval
            else ""
        )
        details.append(f"{name}{write(ends[0])} to {write(ends[1])}")
    if posthoc.center in RANK_CENTERS:
        relation = {1: "higher than", 0: "level with", -1: "lower than"}[sign(pair.difference)]
        if posthoc.center == "median":  # and so the difference is in the data's units
            details.insert(0, f"{pair._difference or 'median'} difference {size}")
        if (pair.first, pair.second) in naming.superiority:
            details.insert(
                0, f"probability of superiority {naming.superiority[pair.first, pair.second]:.2f}"
            )
        medians = f"medians {naming.medians[pair.first]} and {naming.medians[pair.second]}"
        return f"{first} ranks {relation} {second} ({', '.join([medians, *details])})"
    relation = f"{size} higher than" if pair.difference else "equal to"
    if pair._is_shown_as_ratio:
        relation = f"{size} times"
    elif pair.difference < 0:  # as against a control, where the sign is that of the table
        relation = "lower than"
        details.insert(0, f"difference {size}")
    if isinstance(pair, BinaryComparison):
        details.insert(0, f"{percent_of(pair.center1)} against {percent_of(pair.center2)}")
    ending = f" ({', '.join(details)})" if details else ""
    if isinstance(pair, BinaryComparison):
        ending += _odds_ratio_clause(pair)
    if _is_a_number(pair.first) or _is_a_number(pair.second):
        return f"the {naming.center} for {first} is {relation} that for {second}{ending}"
    return f"{first}'s {naming.center} is {relation} {second}'s{ending}"


def _odds_ratio_clause(pair: BinaryComparison) -> str:
    ratio, *ends = map(rounded_text, pair._odds_ratio.figures)
    return f", with an odds ratio of {ratio}" + (f" ({' to '.join(ends)})" if ends else "")
