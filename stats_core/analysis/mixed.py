"""Running a mixed model for its report, and suggesting one where subjects were dropped."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from typing import Any

from ..advice import Note, Option, joined
from ..combinations import Accepted, effective
from ..data.dataset import Dataset, DesignWarning
from ..data.observations import MOST_VISITS, Observations
from ..procedures.mixed.model import MixedModel
from ..procedures.mixed.result import mixed_result
from ..report.mixed import MixedReport
from ..results.references import HARVILLE_1977, KENWARD_ROGER_1997
from ..spec import Spec
from .factorial import checks_of_residuals, noting_ids, report_fields, residuals_by_cell
from .plans import control_among

_DROPPED = (
    "Subjects who lack a value were dropped, which loses precision and can bias the result. To "
    "compare the means with every observed value, fit a mixed model: give "
)


def mixed_report(data: Dataset, spec: Spec) -> MixedReport:
    """A trial is judged at its visits, so the groups are compared at each of them."""
    rows: Observations = data.observations._replace(notes=data.notes)
    control = control_among(rows.factors[0].levels, spec.control)
    model = MixedModel(rows, spec.progress)
    within = [i for i, factor in enumerate(rows.factors) if factor.is_within]
    fields = report_fields(
        model,
        data,
        mixed_result(model),
        checks_of_residuals(_residual_samples(model)),
        sources=(HARVILLE_1977, KENWARD_ROGER_1997),
        alpha=spec.alpha,
        control=control,
        always_at=[] if 0 in within else within,
    )
    slope = model.first_slope() if rows.covariates else 0.0
    return noting_ids(MixedReport(**fields, _slope=slope), spec)


def _residual_samples(model: MixedModel) -> Iterator[tuple[str, dict[Any, list[float]]]]:
    rows, residuals = model.rows, model.residuals
    if rows.between:
        yield "residual variance", residuals_by_cell(rows, residuals)
    yield "residuals", {"residuals": list(chain(*residuals))}


def suggesting_a_mixed_model(data: Dataset, spec: Spec, analysis: Accepted) -> Dataset:
    """Warn if subjects were dropped for a missed visit. `analysis` is that of the mixed model."""
    if rows := data.observations:
        dropped, visits = rows.n_incomplete, len(rows.outcomes)
    else:
        dropped = data.dropped if data.is_matched else 0
        visits = len(data.labels)
    if not (dropped and data.source):
        return data
    if visits > MOST_VISITS or spec.cluster or data.levels or data.is_binary:
        return data  # since the model could not serve
    note = Note(_DROPPED, Option("mixed", True))
    if refused := analysis.refused(effective(spec.given)):
        note += Note(" without ", joined(" and ", [Option(option.name) for option in refused]))
    warnings = (DesignWarning(note + ".", ()), *data.source.warnings)
    return data.changed(source=data.source._replace(warnings=warnings))
