"""The report on an outcome whose categories have no order."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

from ..advice import option
from ..data.contingency import MOST_CATEGORIES, Contingency, tallied
from ..data.dataset import Dataset, Holder
from ..data.groups import Groups
from ..errors import DataError, StatsError
from ..procedures.exact.fisher_rxc import can_count_tables
from ..procedures.posthoc.adjust import Adjustment
from ..procedures.posthoc.builder import PairFigures, pairs_of, row_of, tabulate
from ..procedures.posthoc.result import Comparison, PosthocResult
from ..procedures.proportions.chi_squared import (
    LEAST_EXPECTED,
    chi_squared_test,
    cramers_v,
    is_sparse,
)
from ..procedures.proportions.fisher_exact import fisher_exact_test
from ..results.base import Result
from ..results.formatting import p_text, printed_name
from ..results.paper import Paragraph, apa_effect, apa_p, apa_p_cell, without_zero
from ..results.pvalue import is_significant
from ..results.references import references_of
from ..results.rendering import Answer, Block, Heading, Table
from ..special.counting.discrete import Counts
from .describe import Columns, Description, count_columns, count_text, percent_of
from .page import Panel
from .plans import Procedure
from .plots import draw_levels
from .report import Report, letters_of
from .setting import Wording, setting_of
from .svg import Canvas
from .wording import (
    NO_SINGLE_PAIR,
    Naming,
    TwoSampleTest,
    count_of_pairs,
    group_in_words,
    named_pairs,
    verdict,
)

_SAMPLED = "The table is too large for Fisher's exact test, so its p comes from random tables."
_NO_NUMBERS = dict.fromkeys(("mean", "sd", "minimum", "q1", "median", "q3", "maximum"))


@dataclass(frozen=True)
class CategoryPair(Comparison):
    """The test is of all categories, and the centers are of the one that differs most."""

    category: Any
    test: str
    cramers_v: float

    def _reversed_statistic(self) -> float:
        return self.statistic

    def _blocks(self) -> list[Block]:
        return [_pair_table([self], is_adjusted=True)]


@dataclass(frozen=True)
class CategoryPairs(PosthocResult):
    comparisons: tuple[CategoryPair, ...]

    def _body(self) -> list[Block]:
        table = _pair_table(self.comparisons, is_adjusted=self.adjust != "none" and len(self) > 1)
        about = f"Each test is of all categories. {self._about_pvalues()}".rstrip()
        return [Heading(f"Pairs, by {self.test}"), table, about]

    def _paper_table(self) -> Table:
        rows = [
            [
                _both(pair),
                without_zero(f"{pair.cramers_v:.2f}"),
                apa_p_cell(pair.log_pvalue_adjusted),
            ]
            for pair in self.comparisons
        ]
        return Table(["Comparison", "Cramér's V", "p"], rows)

    def _paper_sentence(self, pair: Any) -> str:
        figures = f"{apa_p(pair.log_pvalue_adjusted)}, {apa_effect('cramers_v', pair.cramers_v)}"
        return f"The comparison of {pair.first} with {pair.second} gave {figures}."


def _both(pair: Comparison) -> str:
    return f"{pair.first} and {pair.second}"


def _both_percentages(pair: CategoryPair) -> str:
    first, second = (percent_of(p) for p in (pair.center1, pair.center2))
    return f"{first} against {second}"


def _pair_table(pairs: Sequence[CategoryPair], *, is_adjusted: bool) -> Table:
    columns = {
        "pair": list(map(_both, pairs)),
        "largest difference": [f"{pair.category}: {_both_percentages(pair)}" for pair in pairs],
        "Cramér's V": [f"{pair.cramers_v:.2f}" for pair in pairs],
        "p": [p_text(pair.log_pvalue) for pair in pairs],
    }
    if is_adjusted:
        columns["adjusted p"] = [p_text(pair.log_pvalue_adjusted) for pair in pairs]
    return Table(list(columns), zip(*columns.values()), left=2)


@dataclass(frozen=True)
class CategoryReport(Report):
    """Its `levels` are the categories, and each summary has only the `counts` of them."""

    @property
    def _two_sample_test(self) -> TwoSampleTest | None:
        return None

    @property
    def _pairs(self) -> PosthocResult:
        return self.posthoc

    @property
    def _test_name(self) -> str:
        return printed_name(self.omnibus.test)

    def _naming(self) -> Naming:
        value = self._setting.value
        outcome = f"the distribution of {value}" if value else "their outcomes"
        return super()._naming()._replace(outcome=outcome)

    def _opening(self) -> list[Block]:
        answer, *rest = verdict(self.omnibus, self.alpha, self._naming())
        unordered = f"The {len(self.levels)} categories were taken as having no order."
        return [
            *self._setting.blocks(self.omnibus, self.design, self.source, unordered),
            Answer(answer),
            " ".join([*rest, self._about_pairs()]),
        ]

    def _about_pairs(self) -> str:
        naming, outcome = self._naming(), self._setting.value or "category"
        pairs: list[Any] = named_pairs(self.posthoc, self.alpha)
        differences = "; ".join(
            f"{group_in_words(pair.category, outcome)}, between {naming.group(pair.first)} and "
            f"{naming.group(pair.second)} ({_both_percentages(pair)})"
            for pair in pairs
        )
        apart = sum(is_significant(pair, self.alpha) for pair in self.posthoc)
        largest = "largest differences" if len(pairs) > 1 else "largest difference"
        sentences = [f"The {largest} in these data: {differences}."]
        if apart and len(self.posthoc) > 1:
            sentences.insert(0, f"{count_of_pairs(apart, self.posthoc, naming)}.")
        elif self._differs and not apart:
            sentences.insert(0, NO_SINGLE_PAIR)
        return " ".join(sentences)

    def _columns(self) -> Columns:
        return count_columns(self.summaries, self.levels)

    def _test_blocks(self) -> list[Block]:
        omnibus = [Heading(self._test_name), *self.omnibus._in_a_report(), self._effect_sentence()]
        return [*omnibus, *(self.posthoc._body() if len(self.posthoc) > 1 else [])]

    def _panels(self, wording: Wording) -> dict[Panel, Callable[[Canvas], None]]:
        scene = self._scene(wording)._replace(is_ordered=False)
        return {"groups": partial(draw_levels, scene=scene)}

    def _typical_values(self) -> tuple[str, dict[Any, str]]:
        def commonest(group: Description) -> str:
            count = max(group.counts)
            names = (str(name) for name, n in zip(self.levels, group.counts) if n == count)
            return f"{', '.join(names)}: {count_text(count, group.n)}"

        return "commonest category", {group.label: commonest(group) for group in self.summaries}

    def _paper_descriptions(self) -> list[Paragraph]:
        header = [self._setting.value or "Outcome"]
        header += [f"{group.label} (n = {group.n:,})" for group in self.summaries]
        rows = ([name, *cells] for name, cells in self._columns())
        return ["The table gives the count and percentage of each category.", Table(header, rows)]

    def _paper_pairs(self) -> list[Paragraph]:
        return super()._paper_pairs() if len(self.posthoc) > 1 else []


@dataclass(frozen=True)
class CountsReport(CategoryReport):
    """On a table of counts, the plain form also has the keys of its test, as was released."""

    def to_dict(self) -> dict[str, Any]:
        return {**self.omnibus.to_dict(), **super().to_dict()}


def are_categories(data: Dataset, *, as_proportions: bool) -> bool:
    """Whole numbers are codes of categories if the proportions of three or more are asked for."""
    if data.is_nominal or not as_proportions or data.is_matched or data.summaries is not None:
        return data.is_nominal
    values = set().union(*data.tallies())
    return len(values) > 2 and (data.has_levels or not any(v % data.denominator for v in values))


def require_proportions(method: str | None) -> None:
    if method not in (None, "proportions"):
        raise StatsError(
            f"Categories without an order have only proportions, so {option('method', method)} "
            f"does not fit. Leave it out, or give their order with {option('levels')}."
        )


def is_beside_numbers(data: Any, datasets: Iterable[Any]) -> bool:
    """Tell categories among outcomes of other types, for which alone a method is meant."""

    def is_nominal(entry: Any) -> bool:
        entry = entry._data if isinstance(entry, Holder) else entry
        return isinstance(entry, Dataset) and entry.is_nominal

    return is_nominal(data) and not all(map(is_nominal, datasets))


def _test_for(counts: Counts) -> Procedure:
    """Only the margins choose, and so only how p is computed."""
    if not is_sparse(counts):
        return partial(chi_squared_test, continuity=False)
    is_in_reach = len(counts) * len(counts[0]) <= 4 or can_count_tables(counts)
    return partial(fisher_exact_test, method="exact" if is_in_reach else "permutation")


def category_report(
    data: Dataset,
    alpha: float,
    control: Any,
    *,
    adjust: Adjustment = "bonferroni",
    test: Procedure | None = None,
    run: Callable[[Procedure, Holder], Any] = lambda procedure, samples: procedure(samples),
    kind: type[CategoryReport] = CategoryReport,
) -> CategoryReport:
    """`test` serves for the whole table and for each pair, and `run` calls it."""
    table = tallied(data)
    if len(table.outcomes) > MOST_CATEGORIES and data.counts is None:
        way_out = "Merge the rare ones."
        if not data.has_levels:
            way_out += f" If they are measurements, compare them by {option('method', 'means')}."
        raise DataError(
            f"There are {len(table.outcomes):,} different outcomes, and the limit is "
            f"{MOST_CATEGORIES} categories. {way_out}"
        )

    def tested(part: Dataset) -> tuple[Procedure, Result]:
        chosen = test or _test_for(tallied(part).occurring().rows)
        return chosen, run(chosen, Groups._holding(part))

    procedure, omnibus = tested(data)
    counts = table.occurring().rows
    results = {
        pair: omnibus if len(data.labels) == 2 else tested(data.only(*pair))[1]
        for pair in pairs_of(data, control)
    }
    posthoc = _pairs(table, results, adjust, control)
    setting = setting_of(data)
    notes = [*setting.notes, *omnibus.notes]
    if test is None and omnibus.distribution is None and len(counts[0]) > 1:
        notes.append(f"An expected count is under {LEAST_EXPECTED}, so the test is Fisher's.")
    is_sampled = any("permutation" in result.test for result in (omnibus, *results.values()))
    if test is None and is_sampled:
        notes.append(_SAMPLED)
    return kind(
        summaries=tuple(
            Description(label, n, **_NO_NUMBERS, counts=tuple(row))
            for label, n, row in zip(data.labels, data.sizes, table.rows)
        ),
        omnibus=omnibus,
        posthoc=posthoc,
        letters=letters_of(posthoc, alpha),
        checks=(),
        alpha=alpha,
        notes=tuple(dict.fromkeys(notes)),
        effect_size=cramers_v(counts),
        effect_name="cramers_v",
        _marks=(),
        _checked=(),
        source=data.source_sentence,
        levels=table.outcomes,
        _setting=setting,
        _references=(references_of(procedure)[:1], ()),
    )


def _pairs(
    table: Contingency, results: Mapping[tuple[int, int], Result], adjust: Adjustment, control: Any
) -> CategoryPairs:
    """`results` has the test of each pair of rows, in the order of `pairs_of`."""
    largest = {pair: _largest_difference(table, *pair) for pair in results}

    def compare(i: int, j: int) -> PairFigures:
        _, first, second = largest[i, j]
        return row_of(results[i, j], (float(first), float(second)), float(first - second))

    names = " or ".join(dict.fromkeys(printed_name(result.test) for result in results.values()))
    plain = tabulate(names, "proportion", table.data, compare, adjust, control)
    pairs = []
    for comparison, (i, j) in zip(plain, results):
        category, _, _ = largest[i, j]
        v = cramers_v(table._replace(rows=[table.rows[i], table.rows[j]]).occurring().rows)
        pairs.append(
            CategoryPair(
                **vars(comparison), category=category, test=results[i, j].test, cramers_v=v
            )
        )
    return CategoryPairs(**{**vars(plain), "comparisons": tuple(pairs), "notes": ()})


def _largest_difference(table: Contingency, i: int, j: int) -> tuple[Any, Fraction, Fraction]:
    """Return the category in which two groups differ most, and its proportion in each."""
    sizes = table.data.sizes
    proportions = [
        (category, Fraction(first, sizes[i]), Fraction(second, sizes[j]))
        for category, first, second in zip(table.outcomes, table.rows[i], table.rows[j])
    ]
    return max(proportions, key=lambda entry: abs(entry[1] - entry[2]))
