"""Mood's median test."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from ...advice import Advice, Note
from ...data.dataset import Dataset
from ...data.groups import GroupsLike, read
from ...data.quantiles import ordered_groups, ordered_pool
from ...data.validation.options import check_choice, check_flag
from ...distributions.gamma_chi2 import ChiSquared
from ...errors import UndefinedError, quoted
from ...plain.counts import pearson
from ...results.base import Result, outcome
from ...results.declaration import MEDIANS, omnibus_test
from ...results.formatting import number_text
from ...results.references import MOOD_1950, cites
from ...results.rendering import Block, Table
from ...special.counting.discrete import expected_counts
from .approximation import way_to_exact_p

Ties = Literal["below", "above", "ignore"]
_FEW_EXPECTED = "Too few values are expected on each side of the median, so p is rough."
_ONE_SIDE = "No value counts on one side of the median, so the test has nothing to detect: p is 1."


@dataclass(frozen=True)
class MoodMedianResult(Result):
    """The result of `mood_median`, whose statistic is χ².

    It also has the fields of every `Result`.

    Attributes:
        median: The median of all values.
        above, below: How many of each group's values count as above it, and as below it.
    """

    median: float
    above: tuple[int, ...]
    below: tuple[int, ...]

    _short_name = "Mood's median test"

    def _body(self) -> list[Block]:
        return [
            self._figures("χ²"),
            Table(["group", "above", "below"], zip(self.labels, self.above, self.below)),
            f"The median of all values is {number_text(self.median, 12)}.",
        ]


@omnibus_test("independent", MEDIANS)
@cites(MOOD_1950)
def mood_median(
    groups: GroupsLike, *, ties: Ties = "below", continuity: bool = True
) -> MoodMedianResult:
    """Test that all groups have one median.

    Pearson's χ² on the counts of k groups above and below the median of all values, on χ²(k − 1).

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.
        ties: Whether values equal to the median count as "below" it, as "above" it, or not at all
            ("ignore").
        continuity: Whether χ² has Yates's correction, which acts only with two groups.

    Returns:
        A `MoodMedianResult`.

    >>> result = mood_median([[1, 2, 3, 7], [4, 5, 6, 8]])
    >>> result.median, result.above, result.statistic
    (4.5, (1, 3), 0.5)
    """
    check_choice("ties", ties, Ties)
    check_flag("continuity", continuity)
    result = median_test(read(groups), ties, continuity, "kruskal_wallis")
    for label, above, below in zip(result.labels, result.above, result.below):
        if not above + below and any(result.above) and any(result.below):
            raise UndefinedError(
                Note(
                    f"Every value of group {quoted(label)} equals the median, so ignoring ties "
                    "leaves it empty. Use ",
                    Advice(ties="below"),
                    " or ",
                    Advice("kruskal_wallis"),
                    " instead.",
                )
            )
    return result


def median_test(data: Dataset, ties: Ties, continuity: bool, instead: str) -> MoodMedianResult:
    pool = ordered_pool(data)
    groups = ordered_groups(data)
    low, high = pool.middle()
    # Counting against the two middle values needs no arithmetic, so nothing is rounded.
    under = [group.count_under(high) for group in groups]
    over = [group.n - group.count_up_to(low) for group in groups]
    below = [g.n - count for g, count in zip(groups, over)] if ties == "below" else under
    above = [g.n - count for g, count in zip(groups, under)] if ties == "above" else over
    columns = [(a, b) for a, b in zip(above, below) if a + b]
    notes: tuple[str, ...] = ()
    if ignored := pool.n - sum(above) - sum(below):
        notes += (f"Values equal to the median were not counted: {ignored} of {pool.n}.",)
    if any(above) and any(below) and len(columns) > 1:
        statistic = pearson(columns, continuity and len(groups) == 2)
        if _is_sparse(columns):
            notes += (Note(f"{_FEW_EXPECTED} ", way_to_exact_p(data, instead)),)
    else:
        advice = Note("Another choice of ties, or ", Advice("kruskal_wallis"), ", may see more.")
        statistic, notes = 0.0, (*notes, Note(f"{_ONE_SIDE} ", advice))
    return MoodMedianResult(
        **outcome(
            f"Mood's median test (ties {ties})", data, statistic, ChiSquared(len(groups) - 1), notes
        ),
        median=pool.quartile(2),
        above=tuple(above),
        below=tuple(below),
    )


def _is_sparse(columns: list[tuple[int, int]]) -> bool:
    """Cochran's (1954) rule: an expected count under 1, or more than a fifth of them under 5."""
    expected = [count for counts in expected_counts(columns) for count in counts]
    return min(expected) < 1 or 5 * sum(count < 5 for count in expected) > len(expected)
