"""The analysis of one factor: its test, its pairs, its checks and its effect size."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import fields, replace
from functools import partial
from typing import Any, NamedTuple

from ..advice import Note, Option, no_effect_note
from ..data.binary import as_indicators
from ..data.dataset import Dataset, Holder
from ..data.groups import Groups
from ..data.matched import Matched
from ..data.validation.options import position_of
from ..data.within_subjects import ranks_within
from ..errors import StatsError, quoted
from ..procedures.means.effect_sizes import bias_notes
from ..procedures.means.fisher_anova import fisher_anova
from ..procedures.means.repeated_measures import Correction, repeated_measures_anova
from ..procedures.means.t_tests import student_t_test
from ..procedures.posthoc.pairwise_matched import conover_friedman
from ..procedures.posthoc.pairwise_ranks import pairwise_mood_median
from ..procedures.posthoc.result import Comparison, OwnStatistic, PosthocResult, centers_of
from ..report.describe import Description, Marks
from ..report.report import Report
from ..report.wording import RANK_CENTERS, named_pairs
from ..results.base import Result
from ..results.declaration import declaration_of, unbound
from ..results.estimate import INTERVAL_DISAGREES, Difference, confidence_for
from ..results.plain_data import FrozenDict
from ..results.pvalue import is_significant
from ..results.references import references_of
from .checks import run_checks
from .describe import (
    describe,
    letters_of,
    level_counts,
    marks_of,
    proportion_marks,
    setting_of,
    subject_marks,
)
from .effects import cohens_d_of, discordant_proportions, effect_of, superiority, welch_test_of
from .plans import PLANS, Omnibus, Plan, Posthoc, Procedure, options_of, sampling_of, with_options

_IN_NO_PLAN: dict[tuple[bool, str], Posthoc] = {
    (False, "median"): pairwise_mood_median,
    (True, "mean rank"): conover_friedman,
    (True, "median"): PLANS["matched"]["ranks"].pairs,
}
_POOLING_TESTS = (fisher_anova, student_t_test)
_MOST_NAMED = 3


class Choices(NamedTuple):
    """With two groups `pairs` gives way to the test, unless the user has chosen it by name.

    `run` calls each procedure, so that a table's options can follow their advice.
    """

    test: Omnibus
    pairs: Posthoc
    alpha: float
    control: Any = None
    pairs_chosen: bool = False
    correction: Correction | None = None
    run: Callable[[Procedure, Holder], Any] = lambda procedure, samples: procedure(samples)


def holder_of(data: Dataset) -> Holder:
    return (Matched if data.is_matched else Groups)._holding(data)


def analyse(samples: Holder, plan: Plan, choices: Choices) -> Report:
    data, alpha, without_effect = samples._data, choices.alpha, []
    if choices.correction and unbound(choices.test) is repeated_measures_anova:
        choices = choices._replace(test=partial(choices.test, correction=choices.correction))
    elif choices.correction and data.is_matched:
        without_effect = [no_effect_note("correction", "this test does not assume sphericity")]
    if choices.control is not None:
        position_of(choices.control, data.labels)
    shown, yes = as_indicators(data) if plan.counts_outcomes else (data, None)
    omnibus, posthoc = _tested(samples, choices)
    compares = declaration_of(choices.test).compares
    checks, check_notes = run_checks(data, plan.checks, compares.checks)
    levels, counts = level_counts(data)
    setting = setting_of(data, yes)
    notes = [*omnibus.notes, *posthoc.notes, *check_notes, *without_effect]
    notes += disagreement_notes(posthoc, alpha)
    effect_name, effect_size = effect_of(omnibus, compares, shown)
    if effect_name == "eta_squared":
        notes += bias_notes(data)
    summaries = describe(shown, counts)
    if not plan.counts_outcomes and _is_binary(data, summaries):
        is_one_of_many = setting.rows and not data.is_matched  # a method would be for them all
        way = Option("categorical") if is_one_of_many else Option("method", "proportions")
        notes.append(Note("Every value is 0 or 1. To compare the proportions of 1, use ", way, "."))
    has_two_means = len(data.labels) == 2 and compares.center == posthoc.center == "mean"
    has_own_variances = not data.is_matched and unbound(choices.test) not in _POOLING_TESTS
    is_matched_binary = data.is_matched and plan.counts_outcomes
    return Report(
        summaries=summaries,
        omnibus=omnibus,
        posthoc=posthoc,
        letters=letters_of(posthoc, alpha),
        checks=tuple(checks.values()),
        alpha=alpha,
        notes=tuple(dict.fromkeys([*setting.notes, *notes])),
        effect_size=effect_size,
        effect_name=effect_name,
        _marks=_marks(shown, plan, posthoc, alpha),
        _checked=tuple(checks),
        source=data.source_sentence,
        design=sampling_of(data.is_matched),
        levels=levels,
        _setting=setting,
        _assumed=compares.checks,
        _tested_center=compares.center,
        _references=(references_of(choices.test)[:1], references_of(choices.pairs)[:1]),
        _superiority=_superiority_of_named_pairs(data, posthoc, alpha),
        _mean_ranks=_mean_ranks(data) if data.is_matched and posthoc.center in RANK_CENTERS else (),
        cohens_d=cohens_d_of(samples, confidence_for(alpha)) if has_two_means else None,
        _welch_test=welch_test_of(data) if has_two_means and has_own_variances else None,
        discordant=discordant_proportions(data, choices.control) if is_matched_binary else (),
    )


def _tested(samples: Holder, choices: Choices) -> tuple[Result, PosthocResult]:
    confidence = confidence_for(choices.alpha)
    omnibus = choices.run(with_options(choices.test, confidence=confidence), samples)

    def table_by(procedure: Posthoc) -> PosthocResult:
        bound = with_options(procedure, confidence=confidence, control=choices.control)
        table: PosthocResult = choices.run(bound, samples)
        return table

    if len(samples.labels) > 2 or choices.pairs_chosen:
        return omnibus, table_by(choices.pairs)
    has_control = choices.control is not None
    table = agreeing_table(omnibus, choices.test, choices.pairs, table_by, has_control=has_control)
    return omnibus, table


def _superiority_of_named_pairs(data: Dataset, posthoc: PosthocResult, alpha: float) -> FrozenDict:
    pairs = named_pairs(posthoc._upward(), alpha) if posthoc.center in RANK_CENTERS else []
    return FrozenDict({(p.first, p.second): superiority(data, p.first, p.second) for p in pairs})


def _mean_ranks(data: Dataset) -> tuple[float, ...]:
    return tuple(total / (2 * data.n) for total in ranks_within(data).sums)


def _is_binary(data: Dataset, summaries: Sequence[Description]) -> bool:
    ends = {end for group in summaries for end in (group.minimum, group.maximum)}
    return ends == {0, 1} and len(set().union(*data.tallies())) == 2


def _marks(data: Dataset, plan: Plan, posthoc: PosthocResult, alpha: float) -> tuple[Marks, ...]:
    if plan.counts_outcomes:
        return proportion_marks(data, confidence_for(alpha))
    if data.is_matched:
        return subject_marks(data)
    if posthoc.center != "trimmed mean":
        return marks_of(data)
    centers = centers_of(posthoc)
    return tuple(
        replace(marks, center=centers[label]) for marks, label in zip(marks_of(data), data.labels)
    )


def agreeing_table(
    omnibus: Result,
    test: Omnibus,
    usual: Posthoc,
    table_by: Callable[[Posthoc], PosthocResult],
    *,
    has_control: bool,
) -> PosthocResult:
    """With two groups there is one question, so the pair takes its answer from the test.

    Return a table that is the same test, or else one of the same centers with the test's p.
    """
    _, design, (center, _) = declaration_of(test)
    matched = design == "matched"
    plans = PLANS[design].values()
    others = [plan.pairs_for(has_control) for plan in plans if plan.center == center]
    others += filter(None, [_IN_NO_PLAN.get((matched, center))])
    variant = {
        name: value for name, value in options_of(test).items() if name in ("method", "zeros")
    }
    same_variant = [
        with_options(procedure, **variant) for procedure in others if matched and variant
    ]
    tables, errors = [], []
    for procedure in dict.fromkeys([*same_variant, usual, *others]):
        try:
            table = table_by(procedure)
        except StatsError as error:
            errors.append(error)
            continue
        if table.center == center:
            if math.isclose(table.comparisons[0].log_pvalue, omnibus.log_pvalue, rel_tol=1e-7):
                return table
            tables.append(table)
    if not tables:
        raise errors[-1]
    return _restated(tables[0], omnibus)


def _restated(table: PosthocResult, omnibus: Result) -> PosthocResult:
    pair = table.pair(*table.labels)
    difference = omnibus._difference_estimate()
    if difference is None:
        difference = Difference(pair.difference, pair.interval, pair._difference)
    restated: Comparison = OwnStatistic(
        **{field.name: getattr(pair, field.name) for field in fields(Comparison)},
        _name="statistic",
        _from_second=omnibus._reversed_statistic(pair.n1, pair.n2),
        _difference=difference.name,
    )
    restated = replace(
        restated,
        difference=difference.value,
        interval=difference.interval,
        statistic=omnibus.statistic,
        distribution=omnibus.distribution,
        df=omnibus.df,
        pvalue=omnibus.pvalue,
        log_pvalue=omnibus.log_pvalue,
        pvalue_adjusted=omnibus.pvalue,
        log_pvalue_adjusted=omnibus.log_pvalue,
    )
    if table.comparisons[0].first != pair.first:  # the control comes first
        restated = restated._reversed()
    test = f"{omnibus._name[0].upper()}{omnibus._name[1:]} on the pair"
    if difference.interval and not omnibus._difference_estimate():
        test += f", with the interval of {table.test}"
    return replace(table, test=test, notes=omnibus.notes, comparisons=(restated,))


def disagreement_notes(posthoc: PosthocResult, alpha: float) -> list[str]:
    """Name the pairs whose interval and p give different verdicts."""
    pairs = [
        f"{quoted(pair.first)} with {quoted(pair.second)}"
        for pair in posthoc
        if pair.interval and pair.interval._covers(0) == is_significant(pair, alpha)
    ]
    if not pairs:
        return []
    if len(posthoc) == 1:
        return [INTERVAL_DISAGREES]
    more = f" and {len(pairs) - _MOST_NAMED} more" if len(pairs) > _MOST_NAMED else ""
    return [
        (
            f"The interval and p come from different methods, and at the {alpha:g} level they "
            f"disagree for {', '.join(pairs[:_MOST_NAMED])}{more}. The sentences and letters "
            "follow p."
        )
    ]
