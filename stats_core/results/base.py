"""`Result`, the one way in which a test makes one, and the notes on constant data."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypedDict

from ..data.dataset import Dataset
from ..distributions.base import Distribution
from .estimate import Difference, IntervalOrNone
from .formatting import df_text, number_text, p_text, printed_name
from .paper import EFFECT_SYMBOLS, apa_statistic, estimated_field, paper_text, result_sentence
from .rendering import Block, Heading, Notes, Recordable, Table

NO_VARIATION = "There is no variation and no difference, so the test has nothing to detect: p is 1."
CONSTANT_GROUPS = (
    "The groups differ but have no variation within them, so the statistic is infinite and p is "
    "only its limit."
)
POINT = "There is no variation, so the interval is a single point and shows no uncertainty."


@dataclass(frozen=True)
class Result(Recordable):
    """The outcome of one test.

    Every result also has an `estimate` and its confidence `interval`, which are None where the test
    has none. The estimate is the difference, coefficient, proportion, slope or ratio.

    Attributes:
        test: The test's name, with its method.
        statistic: The test statistic.
        distribution: Its null distribution, or None where p does not come from one.
        df: The degrees of freedom of that distribution, if it has any.
        pvalue: The p-value.
        log_pvalue: Its natural log, which stays right where p underflows to 0.
        n: How many values were used, or for matched samples how many subjects.
        k: How many groups were used.
        labels: Their labels. Every field with an entry for each group follows this order.
        notes: Sentences on what was left out, and on reasons for caution.
    """

    test: str
    statistic: float
    distribution: Distribution | None
    df: tuple[float, ...]
    pvalue: float
    log_pvalue: float
    n: int
    k: int
    labels: tuple[Any, ...]
    notes: tuple[str, ...]

    _short_name = ""  # for sentences, where `test` also holds the method
    _symbol = ""  # of the statistic, where it is not the one that goes with its distribution
    _tells_direction = True

    if TYPE_CHECKING:
        estimate: float | Any = field(init=False)
        interval: IntervalOrNone = field(init=False)
    else:

        def __getattr__(self, name: str) -> object:
            """Give `estimate` and `interval` to the results that have no such field.

            They cannot be properties: a dataclass would take a property for its field's default.
            """
            if name == "estimate":
                # Fisher's test estimates an odds ratio, but has no interval for it.
                return vars(self).get(estimated_field(self) or "odds_ratio")
            return None if name == "interval" else super().__getattr__(name)

    def to_paper(self) -> str:
        """Return the result as a sentence in APA style, followed by any notes."""
        return paper_text([result_sentence(self)], self.notes)

    @property
    def _statistic_symbol(self) -> str:
        return self._symbol or (self.distribution._symbol if self.distribution else "statistic")

    @property
    def _name(self) -> str:
        """What a sentence calls the test."""
        return self._short_name or self.test

    @property
    def _claim(self) -> str:
        """What a small p shows of the groups."""
        return "differ"

    def _paper_statistic(self, symbol: str, statistic: float, df: Sequence[float]) -> list[str]:
        """Return what a paper gives before p, which may be nothing."""
        return [apa_statistic(symbol, statistic, df, self.n)]

    def _paper_effect(self) -> tuple[str, float] | None:
        """Return the name and value of the effect size that a paper gives, if there is one."""
        sizes = ((name, getattr(self, name, None)) for name in EFFECT_SYMBOLS)
        return next(((name, size) for name, size in sizes if size is not None), None)

    def _reversed_statistic(self, n1: int, n2: int) -> float:
        """Return the statistic that two groups of these sizes give in the opposite order."""
        return self.statistic

    def _difference_estimate(self) -> Difference | None:
        """Return the `Difference` that a test of two samples estimates, if no pair holds it."""
        return None

    def _effect(self, data: Dataset) -> tuple[str, float] | None:
        """Return the name and value of an effect size, if the test has one of its own."""
        return None

    def _blocks(self) -> list[Block]:
        return [Heading(printed_name(self.test)), *self._body(), Notes(self.notes)]

    def _body(self) -> list[Block]:
        return [self._figures(self._statistic_symbol)]

    def _in_a_report(self) -> list[Block]:
        """The body, less what a report's own tables show."""
        return self._body()

    def _figures(self, symbol: str, *more: tuple[str, float], digits: int = 4) -> Table:
        """Lay out the statistic, its df and p on one row, then any further figures."""
        cells: list[tuple[str, object]] = [(symbol, number_text(self.statistic, digits))]
        if self.df:
            cells.append(("df", df_text(self.df)))
        elif self.distribution is not None and not self.distribution._signed:
            cells.append(("distribution", str(self.distribution).lower()))
        cells += [("p", p_text(self.log_pvalue)), ("n", self.n)]
        cells += [
            (name, value if type(value) is int else number_text(value, 3)) for name, value in more
        ]
        header, row = zip(*cells)
        return Table(header, [row], left=0)


class Outcome(TypedDict):
    """The fields that every result has."""

    test: str
    statistic: float
    distribution: Distribution | None
    df: tuple[float, ...]
    pvalue: float
    log_pvalue: float
    n: int
    k: int
    labels: tuple[Any, ...]
    notes: tuple[str, ...]


def outcome(
    test: str,
    data: Dataset,
    statistic: float,
    distribution: Distribution | None,
    notes: tuple[str, ...] = (),
    *,
    log_pvalue: float | None = None,
    pvalue: float | None = None,
) -> Outcome:
    """Fill them in. Unless it is given, p is the distribution's upper tail at the statistic."""
    if log_pvalue is None:
        assert distribution is not None
        log_pvalue = distribution.logsf(statistic)
    return {
        "test": test,
        "statistic": statistic,
        "distribution": distribution,
        "df": () if distribution is None else distribution._degrees_of_freedom(),
        "pvalue": math.exp(log_pvalue) if pvalue is None else pvalue,
        "log_pvalue": log_pvalue + 0.0,
        "n": data.n,
        "k": len(data.sizes),
        "labels": data.labels,
        "notes": data.notes + notes,
    }


def constant_notes(signal: float, noise: float, cause: str = "") -> tuple[str, ...]:
    """Say which of those rules `ratio` used, if any. `cause` says why there is no noise."""
    if noise:
        return ()
    if not signal:
        return (NO_VARIATION,)
    return (
        (f"{cause}, so the statistic is infinite and p is only its limit.",)
        if cause
        else (CONSTANT_GROUPS,)
    )
