"""The one module that pickles name. It finds each class by a name that never changes.

Releases 0.1.0 and 0.2.0 wrote the path of each class into their pickles. Those modules are made on
demand by `_ReleasedModules`.
"""

from __future__ import annotations

import sys

# On Python 3.14, importing a name from `importlib.machinery` would also load `warnings`.
from importlib import import_module, machinery
from types import ModuleType, SimpleNamespace

from ._public import HOMES

TYPE_CHECKING = False  # so that importing the package does not load typing
if TYPE_CHECKING:
    from typing import Any, TypeVar

    AnyClass = TypeVar("AnyClass", bound=type)

_PACKAGE = __name__.rpartition(".")[0]

# What results and containers hold besides the public classes, each with its module.
PRIVATE_HOMES = {
    "AlexanderGovernResult": "compat.scipy_stats.means",
    "Array": "compat.scipy_stats.arrays",
    "BadCell": "advice",
    "BinaryComparison": "procedures.binary.pairs",
    "BinaryPairs": "procedures.binary.pairs",
    "BinaryReport": "report.binary",
    "BinomTestResult": "compat.scipy_stats.counts",
    "CategoryPair": "report.categories",
    "CategoryPairs": "report.categories",
    "CategoryReport": "report.categories",
    "Chi2ContingencyResult": "compat.scipy_stats.counts",
    "ClusteredReport": "report.clustered",
    "ConfidenceInterval": "compat.scipy_stats.results",
    "CorrelationTuple": "compat.scipy_stats.correlation",
    "Dataset": "data.dataset",
    "DescribeResult": "compat.scipy_stats.descriptive",
    "DesignWarning": "data.dataset",
    "Dunnett": "distributions.dunnett",
    "DunnettResult": "compat.scipy_stats.multiple_comparisons",
    "Factor": "data.observations",
    "FactorialReport": "report.factorial",
    "Frozen": "compat.scipy_stats.distributions",
    "FrozenDict": "results.plain_data",
    "KstestResult": "compat.scipy_stats.ranks",
    "LinregressResult": "compat.scipy_stats.correlation",
    "LogisticReport": "report.binary",
    "Marks": "report.describe",
    "Matching": "data.dataset",
    "MixedReport": "report.mixed",
    "MeanPairs": "procedures.posthoc.pairwise_means",
    "MedianTestResult": "compat.scipy_stats.ranks",
    "Moments": "data.moments",
    "Observations": "data.observations",
    "OwnStatistic": "procedures.posthoc.result",
    "PearsonRResult": "compat.scipy_stats.correlation",
    "Precise": "distributions.base",
    "Question": "advice",
    "ScipyDistribution": "compat.scipy_stats.distributions",
    "Setting": "report.setting",
    "SignificanceResult": "compat.scipy_stats.results",
    "Source": "data.dataset",
    "StikpetTable": "compat.stikpet",
    "Stratum": "report.binary",
    "Suggestion": "advice",
    "SurvivalReport": "report.survival",
    "TtestResult": "compat.scipy_stats.means",
    "TukeyHSDResult": "compat.scipy_stats.multiple_comparisons",
    "Variable": "data.observations",
    "WilcoxonResult": "compat.scipy_stats.ranks",
    "_range_of": "compat.scipy_stats.distributions",
    "distribution_named": "compat.scipy_stats.distributions",
}
_RENAMED = {
    "Doubt": "DesignWarning",
    "Law": "ScipyDistribution",
    "Letters": "FrozenDict",
    "Offer": "Suggestion",
    "Table": "StikpetTable",
    "TwoWayReport": "FactorialReport",
}
_DISCARDED = ("Ordered", "RankTable")  # the caches that release 0.1.0 stored with its groups

# The paths that released pickles can name, and that no longer exist. A folder stands for all that
# it held. Later pickles name the path of a function, though not of a class.
RELEASED_FOLDERS = (
    "assumptions", "correlation", "exact", "factorial", "means", "posthoc", "power", "proportions",
    "ranks", "ratios", "resampling",
)  # fmt: skip
RELEASED_MODULES = (
    "compat.scipy_stats.laws", "compat.scipy_stats.others", "compat.scipy_stats.pairwise",
    "compat.scipy_stats.two_samples", "compat.table", "data.order", "data.ranking",
    "distributions.beta", "distributions.chi_squared", "distributions.f", "distributions.gamma",
    "distributions.precise", "distributions.skewed", "distributions.symmetric", "reader.api",
    "report.analysis", "report.changes", "report.compare", "report.compare_table",
    "report.description", "report.many", "report.marks", "results.counts", "results.equivalence",
    "results.estimates", "results.kruskal_wallis", "results.letters", "results.mann_whitney",
    "results.matched", "results.means", "results.mood", "results.permutation", "results.planned",
    "results.posthoc", "results.proportions", "results.result", "results.signs",
    "results.subclasses", "results.trimmed", "results.two_distributions", "tables",
    "tables.reading", "tables.request",
)  # fmt: skip


def find(name: str) -> Any:
    """Return what a pickle calls by this name."""
    if name in _DISCARDED:
        return SimpleNamespace
    name = _RENAMED.get(name, name)
    home = HOMES.get(name) or PRIVATE_HOMES.get(name)
    if home is None:
        raise AttributeError(f"{_PACKAGE} has no {name!r}. A later release may have stored it.")
    try:
        module = import_module(f"{_PACKAGE}.{home}")
    except ModuleNotFoundError:
        module = None
    if module is None or isinstance(module.__loader__, _ReleasedModules):
        raise ImportError(f"This copy of stats_core lacks {name}. Vendor it again with more names.")
    return getattr(module, name)


def build(name: str, *arguments: Any) -> Any:
    """Call the class. Pickles name this function."""
    return find(name)(*arguments)


def blank(name: str, *arguments: Any) -> Any:
    """Make an instance, whose state follows. Pickles name this function."""
    cls = find(name)
    return cls.__new__(cls, *arguments)


def pickled_by_name(cls: AnyClass) -> AnyClass:
    """Make the pickles of this class, and of its listed subclasses, name only this module."""
    cls.__reduce_ex__ = _reduce  # type: ignore[method-assign, assignment]
    return cls


def _reduce(instance: Any, protocol: Any) -> Any:
    """A user's own subclass is pickled in the usual way."""
    cls = type(instance)
    is_listed = cls.__name__ in HOMES or cls.__name__ in PRIVATE_HOMES
    if not (is_listed and cls.__module__.startswith(f"{_PACKAGE}.")):
        return object.__reduce_ex__(instance, protocol)
    reduced: Any = object.__reduce_ex__(instance, 2)
    maker, arguments, *state = reduced
    if maker is cls:
        return (build, (cls.__name__, *arguments), *state)
    return (blank, (cls.__name__, *arguments[1:]), *state)


class _ReleasedModules:
    """An import finder that answers only for the released paths, after all others have declined."""

    def find_spec(
        self, name: str, path: Any = None, target: Any = None
    ) -> machinery.ModuleSpec | None:
        inner = name.removeprefix(f"{_PACKAGE}.")
        is_released = inner in RELEASED_MODULES or inner.partition(".")[0] in RELEASED_FOLDERS
        if inner != name and is_released:
            return machinery.ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]
        return None

    def create_module(self, spec: machinery.ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = find


sys.meta_path.append(_ReleasedModules())
