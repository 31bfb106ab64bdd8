"""The analysis of an outcome whose categories have no order."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import partial
from typing import Any

from ..advice import Note, Option
from ..data.contingency import MOST_CATEGORIES, Contingency, tallied
from ..data.dataset import Dataset, Holder
from ..data.groups import Groups
from ..errors import DataError, StatsError
from ..procedures.exact.fisher_rxc import can_count_tables
from ..procedures.posthoc.adjust import Adjustment
from ..procedures.posthoc.builder import PairFigures, pairs_of, row_of, tabulate
from ..procedures.proportions.chi_squared import (
    LEAST_EXPECTED,
    chi_squared_test,
    cramers_v,
    is_sparse,
)
from ..procedures.proportions.fisher_exact import fisher_exact_test
from ..report.categories import CategoryPair, CategoryPairs, CategoryReport
from ..report.describe import Description
from ..results.base import Result
from ..results.formatting import printed_name
from ..results.references import references_of
from ..special.counting.discrete import Counts
from .describe import NO_NUMBERS, letters_of, setting_of
from .plans import Procedure

_SAMPLED = "The table is too large for Fisher's exact test, so its p comes from random tables."


def are_categories(data: Dataset, *, as_proportions: bool) -> bool:
    """Whole numbers are codes of categories if the proportions of three or more are asked for."""
    if data.is_nominal or not as_proportions or data.is_matched or data.summaries is not None:
        return data.is_nominal
    values = set().union(*data.tallies())
    return len(values) > 2 and (data.has_levels or not any(v % data.denominator for v in values))


def require_proportions(method: str | None) -> None:
    if method not in (None, "proportions"):
        raise StatsError(
            Note(
                "Categories without an order have only proportions, so ",
                Option("method", method),
                " does not fit. Leave it out, or give their order with ",
                Option("levels"),
                ".",
            )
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
            way_out += Note(
                " If they are measurements, compare them by ", Option("method", "means"), "."
            )
        raise DataError(
            Note(
                f"There are {len(table.outcomes):,} different outcomes, and the limit is "
                f"{MOST_CATEGORIES} categories. ",
                way_out,
            )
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
            Description(label, n, **NO_NUMBERS, counts=tuple(row))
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
