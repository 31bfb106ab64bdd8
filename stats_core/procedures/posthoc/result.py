"""The table of a post hoc procedure, and its rows."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, chain, combinations
from operator import or_
from typing import Any, cast

from ...data.validation.options import checked_level, position_of
from ...distributions.base import Distribution
from ...errors import StatsError, quoted
from ...results.cells import APA, Columns, Estimated, P, apa_format_of, table_of
from ...results.estimate import EstimateOrNone, IntervalOrNone
from ...results.formatting import column_format, direction_text, printed_name, uncapitalised
from ...results.paper import (
    MOST_IN_SENTENCES,
    Paragraph,
    apa_interval,
    apa_p,
    paper_text,
    run_together,
)
from ...results.plain_data import interval_columns
from ...results.pvalue import is_significant
from ...results.rendering import Block, Heading, Notes, Printable, Table
from .adjust import adjusted_text


@dataclass(frozen=True)
class Comparison(Printable):
    """One pair of groups in a `PosthocResult`.

    Attributes:
        first, second: The two groups' labels.
        n1, n2: Their sizes.
        center1, center2: Their means, mean ranks or whatever the table's `center` names.
        difference: The first center minus the second. After `pairwise_wilcoxon`, the pseudomedian
            of the differences. Of geometric means, the natural log of their ratio; of times to an
            event, that of the hazard ratio.
        statistic: The test statistic. Without a distribution it is the first group's U, unless the
            procedure says otherwise.
        distribution: Its null distribution, or None where p does not come from one.
        df: The degrees of freedom of that distribution, if it has any.
        pvalue, log_pvalue: The p-value before adjustment, and its natural log.
        pvalue_adjusted, log_pvalue_adjusted: The p-value that is adjusted for all pairs, and its
            natural log.
        interval: The simultaneous confidence interval of the difference. It is None if it was
            skipped, and after a rank procedure.
        ratio: The `Estimate` of the first over the second, with its simultaneous confidence
            interval: a ratio of geometric means, an odds ratio or a hazard ratio. Otherwise None.
    """

    first: Any
    second: Any
    n1: int
    n2: int
    center1: float
    center2: float
    difference: float
    statistic: float
    distribution: Distribution | None
    df: tuple[float, ...]
    pvalue: float
    log_pvalue: float
    pvalue_adjusted: float
    log_pvalue_adjusted: float
    interval: IntervalOrNone
    ratio: EstimateOrNone = None

    def _blocks(self) -> list[Block]:
        name = "ratio" if self._is_shown_as_ratio else "difference"
        return [_table([self], (name, [self._estimated]), adjusted=True)]

    @property
    def _is_shown_as_ratio(self) -> bool:
        return self.ratio is not None

    @property
    def _estimated(self) -> Estimated:
        """What people are shown first."""
        if self._is_shown_as_ratio:
            return Estimated(self.ratio.estimate, self.ratio.interval)
        return Estimated(self.difference, self.interval)

    def _direction(self, write: Callable[[Any], str] = str) -> str:
        names = write(self.first), write(self.second)
        return " / ".join(names) if self._is_shown_as_ratio else direction_text(*names)

    _difference = ""  # its name, if it is not the difference of the centers

    @property
    def _symbol(self) -> str:
        return "U" if self.distribution is None else self.distribution._symbol

    def _reversed_statistic(self) -> float:
        if self.distribution is None:
            return self.n1 * self.n2 - self.statistic
        return 0.0 - self.statistic if self.distribution._signed else self.statistic

    def _reversed(self) -> Comparison:
        return replace(
            self,
            first=self.second,
            second=self.first,
            n1=self.n2,
            n2=self.n1,
            center1=self.center2,
            center2=self.center1,
            difference=0.0 - self.difference,
            statistic=self._reversed_statistic(),
            interval=self.interval and self.interval._negated(),
            ratio=self.ratio and self.ratio._reciprocal(),
        )


@dataclass(frozen=True)
class OwnStatistic(Comparison):
    """A pair whose statistic is neither U nor known by its distribution."""

    _name: str = field(default="", repr=False)
    _from_second: float = field(default=0.0, repr=False)
    _difference: str = field(default="", repr=False)

    @property
    def _symbol(self) -> str:
        return "first only" if self._name == "b" else self._name

    def _reversed_statistic(self) -> float:
        return self._from_second

    def _reversed(self) -> Comparison:
        return replace(cast(OwnStatistic, super()._reversed()), _from_second=self.statistic)


@dataclass(frozen=True)
class PosthocResult(Printable):
    """The table of a post hoc procedure. Iterating over it gives its comparisons.

    Attributes:
        test: The procedure's name.
        adjust: How the p-values were adjusted, or None if the procedure controls the family-wise
            error rate itself.
        labels: The groups' labels.
        notes: Sentences on what was left out, and on reasons for caution.
        comparisons: A `Comparison` for each pair in group order, or for each group against the
            control.
        control: The control's label, or None.
        center: What is compared: "mean", "geometric mean", "trimmed mean", "mean rank", "median",
            "proportion" or "median time".
    """

    test: str
    adjust: str | None
    labels: tuple[Any, ...]
    notes: tuple[str, ...]
    comparisons: tuple[Comparison, ...]
    control: Any
    center: str

    @property
    def _unit(self) -> tuple[int, str]:
        """The factor by which people read a difference, and the name of its unit if it has one."""
        return (100, " percentage points") if self.center == "proportion" else (1, "")

    @property
    def _has_ratios(self) -> bool:
        return self.comparisons[0]._is_shown_as_ratio

    @property
    def _ratio_name(self) -> str:
        return uncapitalised(self.comparisons[0].ratio.name.partition(",")[0])

    def __iter__(self) -> Iterator[Comparison]:
        return iter(self.comparisons)

    def __len__(self) -> int:
        return len(self.comparisons)

    def pair(self, a: Any, b: Any) -> Comparison:
        """Look up one pair, in either order.

        Args:
            a, b: The labels of two groups.

        Returns:
            Their `Comparison`, with `a` first.
        """
        i, j = position_of(a, self.labels), position_of(b, self.labels)
        control = None if self.control is None else self.labels.index(self.control)
        if i == j or control not in (None, i, j):
            held = "two different groups" if i == j else f"the control {quoted(self.control)}"
            raise StatsError(
                f"The pair {quoted(a)}, {quoted(b)} is not in the table: each of its pairs "
                f"holds {held}."
            )
        backwards = i > j if control is None else i == control
        if backwards:
            i, j = j, i
        if control is None:
            row = i * len(self.labels) - i * (i + 1) // 2 + j - i - 1
        else:
            row = i - 1 if i > control else i
        return self.comparisons[row]._reversed() if backwards else self.comparisons[row]

    def letters(self, alpha: float = 0.05) -> dict[Any, str]:
        """Give each group its letters of a compact letter display.

        Args:
            alpha: The significance level.

        Returns:
            A dict of label to letters. Two groups share one exactly when their adjusted p exceeds
            alpha.
        """
        alpha = checked_level("alpha", alpha, 0.05)
        if self.control is not None:
            raise StatsError("Letters need all pairs. Run the procedure again without control.")
        alike = [0] * len(self.labels)
        for (i, j), comparison in zip(combinations(range(len(alike)), 2), self.comparisons):
            if not is_significant(comparison, alpha):
                alike[i] |= 1 << j
                alike[j] |= 1 << i
        return dict(zip(self.labels, compact_letters(alike)))

    def to_records(self) -> list[dict[str, Any]]:
        """Return one flat dict for each pair, ready for `csv.DictWriter` or a data frame."""
        records = [comparison.to_dict() for comparison in self.comparisons]
        for record in records:
            record["df"] = next(iter(record["df"]), None)
            record.update(interval_columns(record.pop("interval")))
            if ratio := record.pop("ratio"):
                ends = ratio["interval"] or {}
                record.update(
                    ratio=ratio["estimate"], ratio_low=ends.get("low"), ratio_high=ends.get("high")
                )
        return records

    def _blocks(self) -> list[Block]:
        return [*self._body(), Notes(self.notes)]

    def _tables(self) -> list[Table]:
        adjusted = self.adjust not in (None, "none") and len(self) > 1
        return [_table(self.comparisons, self._differences, adjusted=adjusted)]

    def _body(self) -> list[Block]:
        about = " ".join([self._about_pvalues(), *self._about_intervals()]).strip()
        return [Heading(printed_name(self.test)), *self._tables(), *([about] if about else [])]

    @property
    def _differences(self) -> tuple[str, list[Estimated]]:
        return self._difference_name, list(map(self._difference_of, self))

    @property
    def _difference_name(self) -> str:
        if self._has_ratios:
            return self._ratio_name.partition(" of ")[0]
        if self.center == "proportion":
            return "difference (points)"
        return self.comparisons[0]._difference or f"{self.center} difference"

    def _about_pvalues(self) -> str:
        if len(self) == 1:
            return ""
        if self.adjust is None:
            return f"p is adjusted for all {len(self)} pairs."
        return f"p is {adjusted_text(self.adjust, f'{len(self)} pairs')}."

    def _about_intervals(self) -> list[str]:
        if self.comparisons[0].interval is None or len(self) == 1:
            return []
        if self.adjust == "none":
            return ["Each confidence interval holds by itself."]
        if self.adjust in (None, "bonferroni"):
            return ["The confidence intervals are simultaneous: they hold for all pairs together."]
        return [
            (
                "The confidence intervals are simultaneous by Bonferroni's bound, so one can hold "
                f"{1 if self._has_ratios else 0} though its adjusted p is small."
            )
        ]

    def _upward(self) -> PosthocResult:
        """Return the table as a report prints it: higher minus lower, unless there is a control."""
        return self._turned(lambda pair: pair.difference < 0)

    def _later_first(self, order: Sequence[Any]) -> PosthocResult:
        return self._turned(lambda pair: order.index(pair.first) < order.index(pair.second))

    def _turned(self, is_backwards: Callable[[Comparison], bool]) -> PosthocResult:
        if self.control is not None:
            return self
        pairs = (pair._reversed() if is_backwards(pair) else pair for pair in self)
        return replace(self, comparisons=tuple(pairs))

    def to_paper(self) -> str:
        """Return each pair in APA style, as a sentence or beyond six as a row, and any notes."""
        about = [f"{printed_name(self.test)}:", self._about_pvalues(), *self._about_intervals()]
        return paper_text(run_together([*about, *self._paper_pairs()]), self.notes)

    def _paper_pairs(self) -> list[Paragraph]:
        if len(self) > MOST_IN_SENTENCES:
            return [self._paper_table()]
        return list(map(self._paper_sentence, self))

    @property
    def _paper_quantity(self) -> str:
        if self._has_ratios:
            return self._ratio_name
        own = self.comparisons[0]._difference
        return f"{own} of the differences" if own else f"difference in {self.center}s"

    def _difference_of(self, pair: Comparison) -> Estimated:
        """The cell of the tables, from which the sentences and the figure take it too."""
        return pair._estimated.times(self._unit[0])

    def _paper_table(self) -> Table:
        return table_of(self._paper_columns(), APA)

    def _paper_columns(self) -> Columns:
        unit = self._unit[1] and f" ({self._unit[1].strip()})"
        return [
            ("Comparison", [pair._direction() for pair in self]),
            (self._paper_quantity.capitalize() + unit, list(map(self._difference_of, self))),
            ("p", [P(pair.log_pvalue_adjusted) for pair in self]),
        ]

    def _paper_sentence(self, pair: Comparison) -> str:
        difference = self._difference_of(pair)
        write = apa_format_of([difference])
        figures = [apa_p(pair.log_pvalue_adjusted)]
        if difference.interval:
            figures.append(apa_interval(difference.interval, write))
        return (
            f"The {self._paper_quantity} for {pair._direction()} was "
            f"{write(difference.value)}{self._unit[1]}, {', '.join(figures)}."
        )


def centers_of(table: PosthocResult) -> dict[Any, float]:
    """Return each group's center, where that is the same in all its pairs."""
    return {pair.first: pair.center1 for pair in table} | {
        pair.second: pair.center2 for pair in table
    }


def _table(
    pairs: Sequence[Comparison], differences: tuple[str, list[Estimated]], *, adjusted: bool
) -> Table:
    columns: Columns = [
        ("pair", [pair._direction() for pair in pairs]),
        differences,
        (pairs[0]._symbol, _written([pair.statistic for pair in pairs], 1.0)),
    ]
    if len(pairs[0].df) == 1:
        columns.append(("df", _written([pair.df[0] for pair in pairs], 10.0)))
    columns.append(("p", [P(pair.log_pvalue) for pair in pairs]))
    if adjusted:
        columns.append(("adjusted p", [P(pair.log_pvalue_adjusted) for pair in pairs]))
    return table_of(columns)


def _written(values: list[float], detail: float) -> list[str]:
    return list(map(column_format(values, detail), values))


# Compact letters: two groups share a letter exactly when they do not differ significantly.
#
# Sets of groups are integers here, with bit i set for group i.


def compact_letters(alike: Sequence[int]) -> list[str]:
    """Return each group's letters, given the set of other groups that each one is like."""
    sets = _cover(alike)
    for group in range(len(alike)):
        _sweep(sets, group)
    letters = [""] * len(alike)
    for symbol, members in zip(_alphabet(), sorted(list(_members(s)) for s in sets if s)):
        for group in members:
            letters[group] += symbol
    return letters


def _cover(alike: Sequence[int]) -> list[int]:
    """Grow sets of groups that are all alike, until each like pair lies in one."""
    sets = []
    uncovered = list(alike)
    for group, others in enumerate(alike):
        if not others:
            sets.append(1 << group)
        while uncovered[group]:
            members, candidates, useful = 1 << group, others, uncovered[group]
            while candidates:
                newcomer = next(_members(candidates & useful or candidates))
                members |= 1 << newcomer
                candidates &= alike[newcomer]
                useful |= uncovered[newcomer]
            sets.append(members)
            for member in _members(members):
                uncovered[member] &= ~members
    return sets


def _sweep(sets: list[int], group: int) -> None:
    """Take from a group each letter that its other letters make needless (Piepho 2004)."""
    bit = 1 << group
    held = [i for i, members in enumerate(sets) if members & bit]
    through_earlier = [0, *accumulate((sets[i] for i in held), or_)]
    through_later = 0
    for i, earlier in zip(reversed(held), reversed(through_earlier[:-1])):
        if sets[i] & ~(earlier | through_later):
            through_later |= sets[i]
        else:
            sets[i] &= ~bit


def _members(groups: int) -> Iterator[int]:
    while groups:
        lowest = groups & -groups
        yield lowest.bit_length() - 1
        groups ^= lowest


def _alphabet() -> Iterator[str]:
    """a to z, A to Z, then Unicode's further letters: always one character for one letter."""
    codes = chain(range(97, 123), range(65, 91), range(0xC0, 0x250), range(0x4E00, 0x110000))
    return filter(str.isalpha, map(chr, codes))
