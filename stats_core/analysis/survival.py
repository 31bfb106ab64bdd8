"""The analysis of times to an event."""

from __future__ import annotations

from dataclasses import replace

from ..data.dataset import Dataset
from ..data.observations import Observations
from ..procedures.survival.cox import proportional_hazards
from ..procedures.survival.follow_up import RiskSets
from ..procedures.survival.log_rank import log_rank_result
from ..report.describe import Description
from ..report.survival import SurvivalReport
from ..results.estimate import confidence_for
from ..spec import Spec
from .describe import NO_NUMBERS
from .plans import control_among
from .ratio_reports import check_of_pairs, ratio_report_fields


def survival_report(data: Dataset, spec: Spec) -> SurvivalReport:
    rows: Observations = data.observations._replace(notes=data.notes)
    control, confidence = control_among(data.labels, spec.control), confidence_for(spec.alpha)
    omnibus, risk_sets = log_rank_result(rows, confidence), RiskSets(rows)
    posthoc = omnibus.pairwise(control=control, confidence=confidence)
    check = check_of_pairs(
        "hazards", data, posthoc, lambda i, j: proportional_hazards(rows, risk_sets, i, j)
    )
    return SurvivalReport(
        **ratio_report_fields(data, omnibus, posthoc, spec.alpha, check),
        summaries=tuple(
            replace(Description(label, median.n, **NO_NUMBERS, counts=()), median=median.estimate)
            for label, median in omnibus.medians.items()
        ),
    )
