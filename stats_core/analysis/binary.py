"""The analysis of a binary outcome with strata, further factors or covariates."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ..advice import Note
from ..data.dataset import Dataset
from ..data.observations import Observations
from ..errors import quoted
from ..procedures.binary.logistic import logistic_result
from ..procedures.binary.mantel_haenszel import mantel_haenszel_result, tables_of
from ..procedures.binary.strata import Tables, breslow_day, weighted_proportions
from ..procedures.binary.stratified import strata_of
from ..procedures.posthoc.result import PosthocResult
from ..procedures.proportions.binomial import wilson_interval
from ..report.binary import BinaryReport, LogisticReport, Stratum
from ..report.describe import percent_of
from ..report.names import name_text
from ..results import references
from ..results.estimate import Estimate, Interval, confidence_for
from ..results.plain_data import FrozenDict
from ..spec import Spec
from .describe import describe
from .factorial import BEFORE_THE_TREATMENT, interactions_of, pairs_of_other_factors
from .plans import control_among
from .ratio_reports import check_of_pairs, ratio_report_fields


def strata_report(data: Dataset, spec: Spec) -> BinaryReport:
    rows: Observations = data.observations._replace(notes=data.notes)
    omnibus, tables = mantel_haenszel_result(rows), tables_of(rows)
    confidence = confidence_for(spec.alpha)
    posthoc = omnibus.pairwise(
        control=control_among(data.labels, spec.control), confidence=confidence
    )
    check = check_of_pairs(
        "odds ratios", data, posthoc, lambda i, j: breslow_day(tables.of_pair(i, j))
    )
    fields = ratio_report_fields(
        data,
        omnibus,
        posthoc,
        spec.alpha,
        check,
        warnings=[*_reversal(data, posthoc)],
        success=rows.success,
    )
    return BinaryReport(
        **fields,
        summaries=describe(data, [()] * len(data.labels)),
        proportions=_standardized(data, tables, confidence),
        strata=_strata(rows),
        _references=(
            (references.MANTEL_HAENSZEL_1959, references.ROBINS_1986, references.SATO_1989),
            (),
        ),
    )


def logistic_report(data: Dataset, spec: Spec) -> LogisticReport:
    rows: Observations = data.observations._replace(notes=data.notes)
    omnibus, factor = logistic_result(rows), rows.factors[0].name
    control, confidence = control_among(data.labels, spec.control), confidence_for(spec.alpha)
    posthoc = omnibus.pairwise(factor, control=control, confidence=confidence)
    simple_effects, dependence = interactions_of(
        omnibus, rows, partial(omnibus._means_of, 0), data, alpha=spec.alpha, control=control
    )
    notes = [
        *([BEFORE_THE_TREATMENT] if rows.covariates else []),
        *(Note(f"At {at}: ", note) for at, pairs in simple_effects.items() for note in pairs.notes),
    ]
    fields = ratio_report_fields(
        data,
        omnibus,
        posthoc,
        spec.alpha,
        ([], notes),
        warnings=[*dependence, *_reversal(data, posthoc)],
        success=rows.success,
    )
    return LogisticReport(
        **fields,
        summaries=describe(data, [()] * len(data.labels)),
        proportions=tuple(omnibus.marginal_means(factor, confidence=confidence).values()),
        strata=_strata(rows._replace(blocks=(*rows.factors[1:], *rows.blocks))),
        simple_effects=FrozenDict(simple_effects),
        factor_pairs=pairs_of_other_factors(omnibus, rows, omnibus._means_of, spec.alpha),
        _references=((references.MCCULLAGH_NELDER_1989,), ()),
    )


def _standardized(data: Dataset, tables: Tables, confidence: float | None) -> tuple[Estimate, ...]:
    """Average each group's proportions over the strata that have every group, if any does."""
    complete = tables.where(list(map(all, zip(*tables.sizes))))
    if not complete.sizes[0]:
        return ()
    found = []
    for label, n, p, as_precise in zip(data.labels, data.sizes, *weighted_proportions(complete)):
        interval = None
        if confidence:
            low, high = wilson_interval(p * as_precise, as_precise, confidence, "two-sided")
            interval = Interval(low, high, confidence)
        found.append(Estimate("Adjusted proportion", p, interval, n, (label,), ()))
    return tuple(found)


def _strata(rows: Observations) -> tuple[Stratum, ...]:
    if not rows.blocks:
        return ()
    tables, names = tables_of(rows), map(name_text, strata_of(rows).levels)
    return tuple(map(Stratum, names, zip(*tables.successes), zip(*tables.sizes)))


def _reversal(data: Dataset, posthoc: PosthocResult) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Warn of the first pair whose pooled and adjusted differences have opposite signs."""
    pooled = {
        label: tally.get(1, 0) / n
        for label, tally, n in zip(data.labels, data.tallies(), data.sizes)
    }
    for pair in posthoc._upward():
        first, second = pooled[pair.first], pooled[pair.second]
        if (first - second) * pair.difference < 0:
            relation = "lower" if first < second else "higher"
            yield (
                (
                    f"The pooled and the adjusted effects point in opposite directions (Simpson's "
                    f"paradox). With all rows added up, {quoted(pair.first)} is {relation} than "
                    f"{quoted(pair.second)}: {percent_of(first)} against {percent_of(second)}."
                ),
                (),
            )
            return
