"""The calls of the stikpetP package, and the table that they return.

As in stikpetP, rows that are missing or not listed are left out; `n` shows how many remain, and the
main interface has notes that say more.
"""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any, Literal, cast, get_args

from .._pickles import pickled_by_name
from ..data.groups import Groups
from ..data.validation.containers import items_of, labels_of, ordered_names
from ..data.validation.foreign import index_of
from ..data.validation.numbers import is_missing
from ..data.validation.samples import declared_levels
from ..distributions.f_beta import Beta, F
from ..distributions.gamma_chi2 import ChiSquared, Gamma
from ..errors import DataError, quoted
from ..procedures.means.welch_anova import hartung_argac_makambi_anova
from ..procedures.posthoc.pairwise_ranks import conover_iman
from ..procedures.ranks.hodges_lehmann import hodges_lehmann
from ..procedures.ranks.kruskal_wallis import KruskalWallisMethod, kruskal_wallis
from ..results.rendering import Table, as_html, as_text

# stikpetP's names for the statistic and the parameters of each distribution.
_FIGURES: dict[type, tuple[str | None, ...]] = {
    ChiSquared: ("chi2 statistic", "df"),
    Gamma: (None, "alpha", "beta"),
    Beta: ("B2", "alpha", "beta"),
    F: ("F statistic", "df1", "df2"),
}
_Column = Iterable[Any]
_OldMethod = Literal["wallace-b1", "wallace-b2", "wallace-b3"]


@pickled_by_name
class StikpetTable(dict[str, list[Any]]):
    """A dict of columns that prints as a table. With pandas loaded, it answers as a DataFrame."""

    def __str__(self) -> str:
        return as_text([self._block()])

    def _repr_html_(self) -> str:
        return as_html([self._block()])

    def _block(self) -> Table:
        rows = zip(*self.values())
        cells = [[f"{v:.6g}" if isinstance(v, float) else v for v in row] for row in rows]
        return Table(list(self), cells, left=0)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if "pandas" not in sys.modules:
            raise AttributeError(
                f"This table is a dict of lists, with no attribute {name!r}. Use "
                "table[column][row], or import pandas to get those of a DataFrame."
            )
        return getattr(sys.modules["pandas"].DataFrame(dict(self)), name)


# The calls of the stikpetP package.
#
# As in stikpetP, rows that are missing or not listed are left out; `n` shows how many remain, and
# the main interface has notes that say more.


def ts_ham_owa(nomField: _Column, scaleField: _Column, categories: Any = None) -> StikpetTable:
    """Run `hartung_argac_makambi_anova`. A dict of categories selects by its keys."""
    names = None if categories is None else ordered_names(categories, "categories")
    groups = _grouped(*_paired(nomField, scaleField), names, declared_levels([scaleField]))
    result = hartung_argac_makambi_anova(groups)
    df1, df2 = result.df
    row = {"n": result.n, "k": result.k, "statistic": result.statistic, "df1": df1, "df2": df2}
    return _table([{**row, "p-value": result.pvalue}])


def ts_kruskal_wallis(
    catField: _Column,
    ordField: _Column,
    categories: Any = None,
    levels: Any = None,
    method: Literal[KruskalWallisMethod, _OldMethod] = "chi2",
    tiescorr: bool = True,
) -> StikpetTable:
    """Run `kruskal_wallis`. The columns between `h` and `p-value` depend on the method."""
    is_old = isinstance(method, str) and method in get_args(_OldMethod)
    ours = cast(KruskalWallisMethod, method.replace("-b", "-beta") if is_old else method)
    groups = _ranked_groups(catField, ordField, categories, levels)
    result = kruskal_wallis(groups, method=ours, tie_correction=tiescorr)
    distribution = result.distribution
    names = _FIGURES[type(distribution)] if distribution else ()
    figures = (result.statistic, *(vars(distribution).values() if distribution else ()))
    columns = {name: figure for name, figure in zip(names, figures) if name}
    if method == "chi2":
        del columns["chi2 statistic"]  # it is h
    return _table([{"n": result.n, "h": result.h, **columns, "p-value": result.pvalue}])


def ph_conover_iman(
    catField: _Column, ordField: _Column, categories: Any = None, levels: Any = None
) -> StikpetTable:
    """Run `conover_iman`, with Bonferroni's adjustment."""
    return _table(
        [
            {
                "cat. 1": pair.first,
                "cat. 2": pair.second,
                "n1": pair.n1,
                "n2": pair.n2,
                "mean rank 1": pair.center1,
                "mean rank 2": pair.center2,
                "statistic": pair.statistic,
                "df": pair.df[0],
                "p-value": pair.pvalue,
                "adj. p-value": pair.pvalue_adjusted,
            }
            for pair in conover_iman(_ranked_groups(catField, ordField, categories, levels))
        ]
    )


def es_hodges_lehmann_is(
    catField: _Column, scores: _Column, categories: Any = None, levels: Any = None
) -> float:
    """Return the shift of the second category over the first; by default the two most frequent."""
    labels, values = _paired(catField, scores)
    if categories is None:
        rows = zip(labels, values)
        usable = Counter(a for a, b in rows if a is not None and b is not None)
        categories = [label for label, _ in usable.most_common(2)]
    if levels is None:
        try:
            values = list(map(_number_from_text, values))
        except DataError:
            if not (levels := declared_levels([scores])):
                raise
    groups = Groups.from_columns(labels, values, categories=categories, levels=levels)
    return hodges_lehmann(groups, confidence=None).shift


me_hodges_lehmann_is = es_hodges_lehmann_is  # the newer name of the same call


def _table(rows: list[dict[str, Any]]) -> StikpetTable:
    return StikpetTable({name: [row[name] for row in rows] for name in rows[0]})


def _is_reordered(first: Any, second: Any) -> bool:
    are_unique = first.is_unique and second.is_unique
    return bool(are_unique and len(first) == len(second) and first.isin(second).all())


def _paired(labels: Any, values: Any) -> tuple[list[Any], list[Any]]:
    """Pair by position, unless two series hold the same unique index in different orders."""
    first, second = index_of(labels), index_of(values)
    if first is not None and second is not None and _is_reordered(first, second):
        values = values.reindex(first)
    return _column(labels_of(labels, "A field")), _column(values)


def _column(column: _Column) -> list[Any]:
    cells = [None if is_missing(cell) else cell for cell in items_of(column, "A field")]
    try:
        set(cells)
    except TypeError:
        raise DataError("A field holds a nested value. Give flat columns.") from None
    return cells


def _ranked_groups(catField: _Column, ordField: _Column, categories: Any, levels: Any) -> Groups:
    labels, values = _paired(catField, ordField)
    levels = declared_levels([ordField]) if levels is None else levels
    if categories is not None:
        labels, categories = _recoded(labels, categories, "categories")
    if levels is not None:
        values, levels = _recoded(values, levels, "levels")
    elif all(isinstance(value, str) for value in values if value is not None):
        levels = sorted(set(values) - {None})
    return _grouped(labels, values, categories, levels)


def _recoded(column: list[Any], listing: Any, what: str) -> tuple[list[Any], tuple[Any, ...]]:
    """Replace codes by names, and whatever is not listed by None. Also return the names."""
    names = ordered_names(listing, what)
    known = dict(zip(names, names))
    if isinstance(listing, Mapping) and not known.keys() >= set(column) - {None}:
        by_code = dict(zip(_column(listing.values()), names))
        known = {**known, **by_code}
    return list(map(known.get, column)), names


def _grouped(labels: list[Any], values: list[Any], categories: Any, levels: Any = None) -> Groups:
    present = dict.fromkeys(label for label in labels if label is not None)
    if categories is not None:
        categories = [name for name in categories if name in present]
    else:
        categories = list(present)
        with suppress(TypeError):  # labels of mixed types have no order
            categories = sorted(present)
    return Groups.from_columns(labels, values, categories=categories, levels=levels)


def _number_from_text(value: Any) -> Any:
    try:
        return float(value) if isinstance(value, str) else value
    except ValueError:
        raise DataError(f"{quoted(value)} is not a number. Give its score in levels.") from None
