"""Running the analysis of a factorial design, and gathering its report."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from itertools import chain, product
from typing import Any, Literal, TypeVar

from ..advice import Note, Option, Redesign, Suggestion, Unsuitable, asking
from ..data.dataset import Dataset
from ..data.observations import Observations, Variable, read_observations
from ..data.samples import rows_by_key
from ..distributions.f_beta import F
from ..errors import StatsError, UndefinedError, quoted
from ..procedures.factorial.anova import factorial_result
from ..procedures.factorial.design_result import FactorMeans
from ..procedures.factorial.least_squares import Levels, cell_of_each, precisely
from ..procedures.factorial.linear_model import LinearModel
from ..procedures.factorial.marginal_means import MarginalMeans, Model, cell_means
from ..procedures.factorial.model import TAKE_LOGARITHMS, FactorialModel
from ..procedures.factorial.terms import AnovaTable, Term, TermTable
from ..procedures.factorial.two_way import (
    cautions,
    factors_of,
    obstacle_to_interaction,
    two_way_model,
    two_way_result,
)
from ..procedures.means.repeated_measures import Correction
from ..procedures.posthoc.result import PosthocResult
from ..report.describe import Marks
from ..report.factorial import FactorialReport, moderators
from ..results import references
from ..results.base import Result, outcome
from ..results.declaration import MEANS
from ..results.estimate import confidence_for
from ..results.formatting import in_a_list, p_statement
from ..results.plain_data import FrozenDict
from ..results.pvalue import is_significant
from ..spec import Spec
from ..special.arithmetic import ratio
from .checks import run_checks
from .describe import describe, letters_of, level_counts, setting_of
from .plans import control_among

_MOST_SIMPLE_EFFECTS, _MOST_SLOPES, _MOST_LEVELS_PAIRED = 24, 20, 30
BEFORE_THE_TREATMENT = (
    "A covariate must have been measured before the treatment. To adjust for something that the "
    "treatment can change removes a part of its effect, or invents one."
)
_ZEROS_AND_ONES = Note(
    "The values are 0 and 1, and their means were compared by a linear model. For a binary outcome "
    "of independent cases, give ",
    Option("method", "proportions"),
    ".",
)
_ONLY_BETWEEN = "Blocks adjust only the comparisons between subjects."
_SPLIT_PLOT = Note(
    "For a split plot, give the whole plots to ",
    Option("cluster"),
    ", in place of ",
    Option("subject"),
    " and ",
    Option("correction"),
    ". That pools the error for the pairs of subplots, and keeps a plot that lost a value.",
)
AnyReport = TypeVar("AnyReport", bound=FactorialReport)
Checks = tuple[list[tuple[str, Result]], list[str]]  # each with its subject; and the notes


def two_way_report(
    data: Dataset, alpha: float, control: Any, *, interaction: bool
) -> FactorialReport:
    if interaction and (obstacle := obstacle_to_interaction(data)):
        raise UndefinedError(f'{obstacle} Use method="blocks", the model with interaction=False.')
    model = two_way_model(data, interaction=interaction)
    checks: Checks = [], []
    if max(data.sizes) > 2 or data.summaries:
        found, notes = run_checks(data, MEANS.checks, MEANS.checks)
        checks = list(found.items()), notes
    elif not interaction:
        checks = _checks_in_blocks(data)
    omnibus = two_way_result(model, data, ss_type=2)
    return _report(model, data, omnibus, checks, alpha=alpha, control=control)


def model_report(data: Dataset, spec: Spec) -> FactorialReport:
    if data.observations:
        return _report_on_observations(data, spec)
    if spec.factors and (obstacle := obstacle_to_interaction(data)):
        as_blocks = Suggestion({"factors": None, "blocks": list(spec.factors)})
        raise asking(Unsuitable, Note(obstacle, " Use ", Option("blocks"), "."), [as_blocks])
    control = control_among(factors_of(data)[0].levels, spec.control)
    return two_way_report(data, spec.alpha, control, interaction=bool(spec.factors))


def _report_on_observations(data: Dataset, spec: Spec) -> FactorialReport:
    rows: Observations = data.observations._replace(notes=data.notes)
    alpha, correction = spec.alpha, spec.correction or "greenhouse-geisser"
    control = control_among(rows.factors[0].levels, spec.control)
    model = FactorialModel(rows)
    omnibus = factorial_result(model, 2, correction)
    found, notes = _checks(model)
    if rows.within and rows.blocks:
        notes.append(_ONLY_BETWEEN)
    if rows.within and rows.between and correction == "none":
        notes.append(_SPLIT_PLOT)
    report = _report(
        model, data, omnibus, (found, notes), alpha=alpha, control=control, correction=correction
    )
    return noting_ids(report, spec)


def noting_ids(report: AnyReport, spec: Spec) -> AnyReport:
    """Ids that restart in each group make its factor seem to vary within subjects or clusters."""
    rows = report._rows
    if rows.clusters:
        ids_may_restart = len(spec.cluster) == 1 and not rows.between_clusters
        role, varying = "cluster", list(rows.factors) if ids_may_restart else []
    else:
        role, varying = "subject", [] if rows.between else rows.within
    if not (varying and (columns := getattr(spec, role))):
        return report
    name = varying[0].name
    is_a_column = spec.group is not None or varying[0] is not rows.factors[0]
    note = Note(
        f"Rows with the same id were taken as one {role}. If the ids only restart in each "
        f"{name}, and name different {role}s, give ",
        Option(role, [*columns, name]) if is_a_column else "them distinct ids",
        ".",
    )
    return replace(report, _about_ids=note, notes=(*report.notes, note))


def _report(
    model: FactorialModel,
    data: Dataset,
    omnibus: AnovaTable,
    checks: Checks,
    *,
    alpha: float,
    control: Any,
    correction: Correction = "none",
) -> FactorialReport:
    rows = model.rows
    sources = _sources(rows, omnibus, correction)
    return FactorialReport(
        **report_fields(model, data, omnibus, checks, sources, alpha=alpha, control=control),
        _marginal_test=_marginal_test(model, omnibus.terms[0], correction),
        _slope=model.mean.model.slopes()[0] if rows.covariates else 0.0,
        _strata=tuple(
            (
                rows.name_of(stratum.within),
                stratum.residual_sd,
                float(stratum.sphericity) if len(stratum.scores) > 1 else None,
            )
            for stratum in model.strata
        ),
    )


def report_fields(
    model: Model,
    data: Dataset,
    omnibus: TermTable,
    checks: Checks,
    sources: tuple[str, ...],
    *,
    alpha: float,
    control: Any,
    always_at: Sequence[int] = (),
) -> dict[str, Any]:
    """Return what the report on any model holds.

    The pairs are also given at each level of the factors `always_at`, and of any that interact.
    """
    rows, confidence = model.rows, confidence_for(alpha)
    means = MarginalMeans(model, 0, {})
    shared_notes = omnibus.notes if rows.outcomes else data.notes + cautions(data)
    posthoc = means.pairs(control, confidence, shared_notes)
    simple_effects, dependence = interactions_of(
        omnibus,
        rows,
        partial(MarginalMeans, model, 0),
        data,
        alpha=alpha,
        control=control,
        always_at=always_at,
    )
    setting = setting_of(data)
    setting = replace(setting, warnings=(*dependence, *setting.warnings))
    levels, counts = level_counts(data)
    marks = {
        cell: Marks(whiskers=(low, high), center=center)
        for cell, (center, low, high) in cell_means(model, alpha / 2).items()
    }
    found, check_notes = checks
    notes = [*setting.notes, *omnibus.notes, *posthoc.notes, *check_notes]
    if data.is_binary and not data.levels:
        notes.append(_ZEROS_AND_ONES)
    if rows.covariates:
        notes.append(BEFORE_THE_TREATMENT)
    return {
        "summaries": describe(data, counts),
        "omnibus": omnibus,
        "posthoc": posthoc,
        "letters": letters_of(posthoc, alpha),
        "checks": tuple(result for _, result in found),
        "alpha": alpha,
        "notes": tuple(dict.fromkeys(_advising_logarithms(note, data) for note in notes)),
        "effect_size": omnibus.terms[0].partial_eta_squared,
        "effect_name": "partial_eta_squared",
        "source": data.source_sentence,
        "design": _kind_of_design(rows),
        "levels": levels,
        "simple_effects": FrozenDict(simple_effects),
        "factor_pairs": pairs_of_other_factors(omnibus, rows, partial(MarginalMeans, model), alpha),
        "_marks": tuple(
            map(marks.__getitem__, data.labels) if rows.factors[1:] else marks.values()
        ),
        "_checked": tuple(subject for subject, _ in found),
        "_setting": setting,
        "_assumed": MEANS.checks,
        "_references": (sources, _sources_of_pairs(posthoc)),
        "_intervals": tuple(estimate.interval for estimate in means.estimates(confidence)),
    }


def _advising_logarithms(note: str, data: Dataset) -> str:
    """Name the option that takes them, or drop the advice if there are none."""
    if not note.endswith(TAKE_LOGARITHMS):
        return note
    if data.samples and not data.levels and min(map(min, data.samples)) > 0:
        return Note(note, " For that, give ", Option("method", "geometric"), ".")
    return note.removesuffix(TAKE_LOGARITHMS)


def _kind_of_design(rows: Observations) -> Literal["independent", "matched", "mixed"]:
    if not rows.within:
        return "independent"
    return "mixed" if rows.between else "matched"


def _marginal_test(model: FactorialModel, first: Term, correction: Correction) -> Term | None:
    """Return the first factor's test of Type III, unless that is the test of Type II."""
    term = model.term((0,), 3, correction)
    is_same = math.isclose(term.statistic, first.statistic, rel_tol=1e-9, abs_tol=1e-20)
    return None if is_same else term


def interactions_of(
    omnibus: TermTable,
    rows: Observations,
    means_at: Callable[[Levels], FactorMeans],
    data: Dataset,
    *,
    alpha: float,
    control: Any,
    always_at: Sequence[int] = (),
) -> tuple[dict[str, PosthocResult], list[tuple[str, tuple[str, ...]]]]:
    """Return the first factor's pairs at each level of the factors that it interacts with.

    If there are such factors, a warning comes second.
    """
    interactions = moderators(omnibus, len(rows.factors), alpha)
    interacting = sorted(set(chain(*interactions)))
    others = {i: rows.factors[i] for i in sorted({*interacting, *always_at})}
    settings = list(product(*(map(f.levels.index, f.printed_levels) for f in others.values())))
    simple_effects = {}
    for levels in settings if others and len(settings) <= _MOST_SIMPLE_EFFECTS else ():
        name = ", ".join(f"{f.name} = {f.levels[i]}" for f, i in zip(others.values(), levels))
        means = means_at(dict(zip(others, levels)))
        simple_effects[name] = means.pairs(control, confidence_for(alpha))
    if not interactions:
        return simple_effects, []
    names = [str(rows.factors[i].name) for i in interacting]
    warning = _dependence(omnibus, names, list(interactions.values()), data, simple_effects)
    return simple_effects, [warning]


def pairs_of_other_factors(
    omnibus: TermTable,
    rows: Observations,
    means_of: Callable[[int, Levels], FactorMeans],
    alpha: float,
) -> FrozenDict:
    """Compare the levels of each further factor whose main effect is significant."""
    return FrozenDict(
        {
            factor.name: means_of(position, {}).pairs(None, confidence_for(alpha))
            for position, (factor, term) in enumerate(zip(rows.factors, omnibus.terms))
            if position
            and is_significant(term, alpha)
            and len(factor.levels) <= _MOST_LEVELS_PAIRED
        }
    )


def _dependence(
    anova: TermTable,
    others: Sequence[str],
    interactions: Sequence[Term],
    data: Dataset,
    simple_effects: dict[str, PosthocResult],
) -> tuple[str, tuple[str, ...]]:
    first, *later = anova.terms
    tests = [
        f"{term.name if len(later) > 2 else 'interaction'}, {p_statement(term.log_pvalue)}"
        for term in interactions
    ]
    text = (
        f"The effect of {first.name} depends on {in_a_list(others)} ({'; '.join(tests)}), "
        "so its averages may hold at no single level."
    )
    if simple_effects:
        text += " Its pairs are also given at each."
    if data.observations:
        return text, ()
    if data.source is None or not data.source.by_level:
        return f"{text} To analyse each by itself, use compare_many.", ()
    by_level = Note(Redesign(dict(data.source.by_level)))
    return f"{text} To analyse each by itself:", (by_level,)


def _sources(rows: Observations, anova: AnovaTable, correction: Correction) -> tuple[str, ...]:
    """Return those of the model, of any Type II sums of squares, and of any correction."""
    sources = [references.FOX_WEISBERG_2019 if rows.outcomes else references.FISHER_1925]
    if len(rows.factors) > 1:
        sources.append(references.LANGSRUD_2003)
    if any(term.epsilon < 1 for term in anova.terms):
        is_huynh_feldt = correction == "huynh-feldt"
        sources.append(
            references.HUYNH_FELDT_1976 if is_huynh_feldt else references.GREENHOUSE_GEISSER_1959
        )
    return tuple(sources)


def _sources_of_pairs(posthoc: PosthocResult) -> tuple[str, ...]:
    if posthoc.adjust is not None or len(posthoc) == 1:
        return (references.SEARLE_1980,)
    test = references.TUKEY_1953 if posthoc.control is None else references.DUNNETT_1955
    return references.SEARLE_1980, test


def _checks_in_blocks(data: Dataset) -> Checks:
    """Cells of one or two values can be checked only through the residuals."""
    cases = [
        (value, *label)
        for label, tally in zip(data.labels, data.tallies())
        for value, count in tally.items()
        for _ in range(count)
    ]
    values, levels, blocks = zip(*cases)
    try:
        model = FactorialModel(read_observations(values, {"factor": levels}, {"blocks": blocks}))
    except StatsError as error:
        return [], [Note("The checks were not run. ", error)]
    found, notes = _checks(model)
    return found, [*notes, *model.variance_notes]


def checks_of_residuals(each: Iterable[tuple[str, dict[Any, list[float]]]]) -> Checks:
    """Run each check, which comes as its subject with the residuals in groups."""
    found: list[tuple[str, Result]] = []
    notes: list[str] = []
    for subject, samples in each:
        sizes = tuple(map(len, samples.values()))
        residuals = Dataset(
            tuple(samples),
            sizes,
            list(map(tuple, samples.values())),
            is_float=True,
            had_floats=True,
        )
        results, of_check = run_checks(residuals, [subject], MEANS.checks)
        found += results.items()
        notes += of_check
    return found, notes


def _checks(model: FactorialModel) -> Checks:
    found, notes = checks_of_residuals(_residual_samples(model))
    for covariate in model.rows.covariates if model.rows.between else ():
        try:
            found.append(("slopes", _equal_slopes(model, covariate)))
        except UndefinedError:
            notes.append(
                f"The check of equal slopes was not run for {quoted(covariate.name)}: it needs up "
                f"to {_MOST_SLOPES} groups, in each of which that varies, and more values."
            )
    return found, notes


def _residual_samples(model: FactorialModel) -> Iterator[tuple[str, dict[Any, list[float]]]]:
    """Yield the subject of each check, with its residuals in groups."""
    rows, residuals = model.rows, model.mean.residuals()
    fit = model.mean.model.fit
    absorbed = [fit.cells.factors[i] for i in fit.absorbed or ()]
    groups = rows_by_key(cell_of_each(absorbed, len(residuals)))
    if max(map(len, groups.values())) == 2 and not rows.covariates:
        # The residuals of a pair mirror each other, whatever the variances. Of two treatments in
        # blocks, either has them all.
        others = [factor for factor in fit.cells.factors if factor not in absorbed]
        first, *rest = rows_by_key(cell_of_each(others, len(residuals))).values()
        if len(rest) == 1:
            yield "residuals", {"residuals": [residuals[case] for case in first]}
    else:
        if rows.between:
            yield "residual variance", residuals_by_cell(rows, [[each] for each in residuals])
        yield "residuals", {"residuals": residuals}
    if contrasts := [score for stratum in model.strata[1:] for score in stratum.scores]:
        yield "contrasts", {i: score.residuals() for i, score in enumerate(contrasts)}


def residuals_by_cell(
    rows: Observations, of_cases: Sequence[Sequence[float]]
) -> dict[Any, list[float]]:
    """Gather the cases' residuals by their levels of the between-subject factors."""
    factors, by_cell = rows.between, {}
    for cell, cases in rows_by_key(cell_of_each(factors, rows.n_cases)).items():
        levels = tuple(factor.levels[i] for factor, i in zip(factors, cell))
        by_cell[levels] = [residual for case in cases for residual in of_cases[case]]
    return by_cell


def _equal_slopes(model: FactorialModel, covariate: Variable) -> Result:
    """Test the covariate's interaction with the first factor that varies between subjects."""
    rows, common = model.rows, model.mean.model
    factor = rows.between[0]
    if len(factor.levels) > _MOST_SLOPES:
        raise UndefinedError
    cells = common.cells.with_separate_slopes(rows.covariates.index(covariate))
    separate, df = LinearModel(cells, len(rows.between)), len(factor.levels) - 1
    with precisely():
        gain = max(common.ss_error - separate.ss_error, Decimal(0))
        statistic = ratio(gain * separate.df_error, separate.ss_error * df)
    groups = Dataset(factor.levels, tuple(map(len, rows_by_key(factor.codes).values())), ())
    test = f"F test of {factor.name} × {covariate.name}"
    return Result(**outcome(test, groups, statistic, F(df, separate.df_error)))
