"""The table of analyses: what each accepts, and how it is run. Anything else is refused."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

from ..advice import Note, Option
from ..combinations import Accepted, accepting, effective
from ..data.dataset import Dataset
from ..reader.options import check_layout
from ..report.page import Page
from ..spec import (
    CHANGES,
    COUNTED,
    DECLARATIONS,
    FORMAT,
    MATCHED,
    MODEL_TERMS,
    PROCEDURES,
    ROWS,
    THRESHOLDS,
    WHERE,
    WORD_OPTIONS,
    Spec,
    options_in,
)
from .baseline import baseline_table
from .binary import logistic_report, strata_report
from .by_options import check_procedures, report_on_categories, report_on_values
from .categories import are_categories, is_beside_numbers
from .changes_by_options import are_benchmark_files, changes_in
from .clustered import clustered_report
from .factorial import model_report
from .log_scale import on_the_log_scale
from .many import report_set
from .mixed import mixed_report, suggesting_a_mixed_model
from .named import planned
from .plans import PLANS
from .remedies import with_workable_remedies
from .survival import survival_report

# Ordinal and binary outcomes count as numbers, since they have scores.
Outcome = Literal["numbers", "categories"]


@dataclass(frozen=True)
class Analysis(Accepted):
    """What `Accepted` lists, and what to do with a table that fits.

    Attributes:
        run: Makes the report from a data set and the `Spec`.
        outcome: The type of outcome that it takes.
        takes_all: Whether `run` takes all data sets at once, by their names.
        check: Raises an error for options that cannot work, before any data are read.
    """

    run: Callable[[Any, Spec], Any] = NotImplemented  # every entry must give its own
    outcome: Outcome = "numbers"
    takes_all: bool = False
    check: Callable[[Spec], None] | None = None


_ALWAYS = {*options_in(WHERE, ROWS, FORMAT), "control", "alpha", "by", "outcomes", "frequency"}
_OF_VALUES = {*_ALWAYS, "average_by"}
_AGGREGATES = ("counts", *COUNTED, "summaries")
_BINARY = ("success", "successes", "method")
_NAMED = options_in(PROCEDURES)
_MEANS = ("means", "geometric")
_RATIOS = (*_MEANS, "ranks", "proportions")
# Where an analysis has an adjustment of its own for its pairs, this one is for the data sets.
_ADJUSTING_MANY = {Option("adjust"): ("by", "outcomes")}

_LINEAR_MODEL = Analysis(
    "a linear model, which compares only means, by its own tests",
    needs=[MODEL_TERMS],
    options={*_OF_VALUES, "summaries", "levels", "adjust"},
    methods=(*_MEANS, "fisher", "two-way", "blocks"),
    only_with={
        **_ADJUSTING_MANY,
        Option("levels"): ["method"],
        Option("method", "two-way"): ["factors"],
        Option("method", "blocks"): ["blocks"],
    },
    other_roles={
        "by": "each of its levels is to be compared by itself",
        "subject": "each level has one value in each group",
    },
    run=model_report,
)
_CLUSTERED = Analysis(
    "clustered t tests, which compare only means or proportions, with Holm's adjustment",
    needs=[["cluster"]],
    options={*_OF_VALUES, *WORD_OPTIONS, *COUNTED, "adjust"},
    methods=(*_MEANS, "welch", "proportions"),
    only_with=_ADJUSTING_MANY,
    run=clustered_report,
)
_NO_MIXED_LOGISTIC_MODEL = Note(
    "It needs independent cases, and there is no mixed logistic model. Without factors, blocks and "
    "covariates, subjects and clusters can be compared. So can each level of a factor, with ",
    Option("by"),
    ".",
)
_STRATA = Analysis(
    "the Cochran-Mantel-Haenszel test, which compares proportions within strata",
    needs=[_BINARY, ["blocks"]],
    options={*_ALWAYS, *COUNTED, "levels", "adjust"},
    methods=["proportions"],
    only_with=_ADJUSTING_MANY,
    reasons=dict.fromkeys([*MATCHED, "cluster", "mixed"], _NO_MIXED_LOGISTIC_MODEL),
    run=strata_report,
)
_LOGISTIC = replace(
    _STRATA,
    name="logistic regression, which compares only proportions, by its own tests",
    needs=[_BINARY, ("factors", "covariates")],
    options={*_STRATA.options, "blocks"},
    run=logistic_report,
)
_NO_COX_REGRESSION = Note(
    "It needs independent cases, and there is no Cox regression with further terms. To adjust for "
    "a column of categories, give it to ",
    Option("blocks"),
    ".",
)
_TIMES_TO_EVENTS = Analysis(
    "the log-rank test, which compares times to an event",
    needs=[["event"]],
    options={*_ALWAYS, "blocks", "adjust"},
    only_with=_ADJUSTING_MANY,
    reasons=dict.fromkeys(
        [*MATCHED, "factors", "covariates", "cluster", "mixed"], _NO_COX_REGRESSION
    ),
    run=survival_report,
)
_MIXED_IN_CLUSTERS = Analysis(
    "a mixed model of rows in clusters, which compares only means, by its own tests",
    needs=[["cluster"], (*MODEL_TERMS, "mixed")],
    options={*_OF_VALUES, "levels", "adjust"},
    methods=_MEANS,
    only_with={**_ADJUSTING_MANY, Option("levels"): ["method"]},
    run=mixed_report,
)
_MIXED_OVER_VISITS = replace(
    _MIXED_IN_CLUSTERS,
    name="a mixed model of repeated measures, which compares only means, by its own tests",
    needs=[["mixed"], MATCHED],
    options={*_MIXED_IN_CLUSTERS.options, *MODEL_TERMS},
)
_CHANGES = Analysis(
    "percent changes, whose test the method chooses",
    needs=[("relative", *THRESHOLDS)],
    options={*_OF_VALUES, *MATCHED, *WORD_OPTIONS, *_AGGREGATES, "correction", "adjust"},
    methods=_RATIOS,
    run=changes_in,
    takes_all=True,
)
_CATEGORIES = Analysis(
    "a comparison of categories without an order, whose pairs get the test of the whole table",
    needs=[],
    options={*_ALWAYS, "test", "adjust", "resamples", "seed"},
    methods=["proportions"],
    run=report_on_categories,
    outcome="categories",
)
# Where several are equally near to some options, a refusal names the first.
ANALYSES = (
    _TIMES_TO_EVENTS,
    Analysis(
        "a table that describes independent groups",
        needs=[["tests"]],
        options={*_ALWAYS, *WORD_OPTIONS, "categorical", "medians"} - {"control", "alpha"},
        run=baseline_table,
        takes_all=True,
    ),
    _LOGISTIC,
    _STRATA,
    _MIXED_OVER_VISITS,
    _MIXED_IN_CLUSTERS,
    _CLUSTERED,
    replace(
        _CLUSTERED,
        name="clustered t tests of matched samples, which compare only means or proportions",
        needs=[["cluster"], MATCHED],
        options={*_OF_VALUES, *WORD_OPTIONS, "adjust"},
        methods=(*_MEANS, "proportions"),
    ),
    _LINEAR_MODEL,
    replace(
        _LINEAR_MODEL,
        name="a linear model of repeated measures, which compares only means, by its own tests",
        needs=[MODEL_TERMS, MATCHED],
        options={*_LINEAR_MODEL.options, "correction"},
        methods=(*_MEANS, "two-way", "blocks"),
        other_roles={"by": _LINEAR_MODEL.other_roles["by"]},
    ),
    _CHANGES,
    replace(
        _CHANGES,
        name="percent changes with clusters",
        needs=[["cluster"], *_CHANGES.needs],
        options={*_OF_VALUES, *MATCHED, *WORD_OPTIONS, *COUNTED, "adjust"},
        methods=(*_MEANS, "proportions"),
    ),
    replace(
        _CHANGES,
        name="the change in a quantile of independent groups, by a test of its own",
        needs=[["quantile"]],
        options={*_OF_VALUES, *CHANGES, "adjust"},
        methods=(),
    ),
    Analysis(
        "a comparison of proportions",
        needs=[["success"]],
        options={*_OF_VALUES, *MATCHED, *_NAMED, "counts", "correction", "categorical", "medians"}
        - {"trim"},
        methods=["proportions"],
        run=report_on_values,
        check=check_procedures,
    ),
    replace(_CATEGORIES, needs=[["categorical"]]),
    Analysis(
        "a comparison of matched samples",
        needs=[MATCHED],
        options={*_OF_VALUES, *WORD_OPTIONS, *_NAMED, "correction", "medians"} - {"trim"},
        methods=(*PLANS["matched"], "geometric"),
        only_with={Option("success"): ["average_by"]},
        run=report_on_values,
        check=check_procedures,
    ),
    Analysis(
        "a comparison of independent groups",
        needs=[],
        options={*_OF_VALUES, *WORD_OPTIONS, *_AGGREGATES, *_NAMED, "categorical", "medians"},
        methods=(*PLANS["independent"], "geometric"),
        only_with={Option("success"): ["average_by"]},
        run=report_on_values,
        check=check_procedures,
    ),
    replace(_CATEGORIES, options={*_CATEGORIES.options, "counts", "levels", "average_by"}),
)
# The command gives this by default, for several files of benchmark output.
OF_BENCHMARKS = replace(_CHANGES, needs=[], options={*_CHANGES.options, "categorical"})


def analysis_for(spec: Spec, outcome: Outcome | None = None) -> Analysis:
    """Until the data are read, an outcome of any type may fit."""
    entries = [analysis for analysis in ANALYSES if outcome in (None, analysis.outcome)]
    return accepting(entries, effective(spec.given), "analysis")


def check_spec(spec: Spec, *, has_several_files: bool = False) -> None:
    """Refuse options that cannot work on any data, before a long file is read."""
    check_layout(spec)
    may_be_benchmarks = has_several_files and _takes_benchmarks(spec)
    if may_be_benchmarks and OF_BENCHMARKS.accepts(effective(spec.given)):
        return
    analysis = analysis_for(spec)
    if analysis.check:  # if there are several data sets, the adjustment is for their number
        analysis.check(replace(spec, adjust=None))


def _takes_benchmarks(spec: Spec) -> bool:
    names_a_procedure = spec.test or spec.posthoc or spec.trim is not None
    return spec.by_flags and not (names_a_procedure or spec.asks_for_changes)


def analysed(datasets: Mapping[Any, Dataset], spec: Spec) -> Page:
    datasets = {
        name: with_workable_remedies(data, spec, _analyses_of(data))
        for name, data in datasets.items()
    }
    if _takes_benchmarks(spec) and are_benchmark_files(datasets):
        analysis = accepting([OF_BENCHMARKS], effective(spec.given), "analysis")
    else:
        analysis = analysis_for(spec)
    if analysis.takes_all:
        page: Page = analysis.run(datasets, spec)
        return page
    if None in datasets:
        return _report_on(datasets[None], spec)
    # Files that might have held benchmarks were not fully checked before they were read.
    check_spec(spec)

    def as_its_type(data: Dataset) -> Any:
        """Among outcomes of several types, some options are only for some."""
        unused: list[str] = []
        if spec.outcomes and (data.is_nominal or not data.has_levels):
            unused += WORD_OPTIONS
        if not data.is_nominal:
            unused.append("categorical")
        by_ranks = data.source and data.source.is_for_medians and not data.is_nominal
        if by_ranks or is_beside_numbers(data, datasets.values()):
            unused += ["method", "test", "posthoc", "trim"]
        changes = {name: DECLARATIONS[name].default for name in unused}
        if by_ranks:
            changes["method"] = "ranks"
        return _report_on(data, replace(spec, adjust=None, medians=(), **changes))

    return report_set(datasets, as_its_type, spec.alpha, spec.adjust or "holm")


def _analyses_of(data: Dataset) -> list[Analysis]:
    outcome = "categories" if data.is_nominal and len(data.levels) > 2 else "numbers"
    return [analysis for analysis in ANALYSES if analysis.outcome == outcome]


def _report_on(data: Dataset, spec: Spec) -> Page:
    is_geometric = spec.method == "geometric"
    as_run = replace(spec, method="means") if is_geometric else spec
    run = analysis_for(spec, _outcome_of(data, as_run)).run
    data = suggesting_a_mixed_model(data, spec, _MIXED_OVER_VISITS)
    if is_geometric:
        return on_the_log_scale(data, lambda logs: run(logs, as_run))
    page: Page = run(data, spec)
    return page


def _outcome_of(data: Dataset, spec: Spec) -> Outcome:
    if data.is_nominal:
        return "categories"
    if spec.keys.keys() - {"by", "average_by", "frequency"} or spec.matched:
        return "numbers"
    plan = planned(spec, has_levels=data.has_levels).plan
    return "categories" if are_categories(data, as_proportions=plan.counts_outcomes) else "numbers"
