"""What the analyses of odds ratios and of hazard ratios share."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from ..data.dataset import Dataset
from ..distributions.gamma_chi2 import ChiSquared
from ..errors import quoted
from ..procedures.binary.strata import Association
from ..procedures.posthoc.builder import pairs_of
from ..procedures.posthoc.result import PosthocResult
from ..report.checks import CHECKS
from ..results.base import Result, outcome
from ..results.formatting import p_statement
from ..results.pvalue import is_significant, log_or_minus_inf
from .describe import letters_of, setting_of
from .factorial import Checks
from .groups import disagreement_notes

# For each subject of a check: its test, and why it matters if that fails.
_CHECKS = {
    "odds ratios": (
        "Breslow-Day test",
        "One odds ratio or difference may then hold in no stratum, so look at each.",
    ),
    "hazards": (
        "Grambsch-Therneau test",
        (
            "One hazard ratio then misleads, and the test can miss a difference, so look at the "
            "curves."
        ),
    ),
}


def check_of_pairs(
    subject: str, data: Dataset, posthoc: PosthocResult, test: Callable[[int, int], Association]
) -> Checks:
    """Check each pair that allows it, and give the smallest p with Bonferroni's adjustment."""
    name, _ = _CHECKS[subject]
    tests = {pair: test(*pair) for pair in pairs_of(data, posthoc.control)}
    found = [
        Result(**outcome(name, data.only(*pair), each.statistic, ChiSquared(each.df)))
        for pair, each in tests.items()
        if each.df
    ]
    if not found:
        return [], [f"The data are too few to check for {CHECKS[subject].fault}."]
    clearest = min(found, key=lambda result: result.log_pvalue)
    if len(posthoc) > 1:
        log_p = min(0.0, clearest.log_pvalue + math.log(len(found)))
        name += f" of {' and '.join(map(quoted, clearest.labels))}, adjusted for the pairs"
        clearest = replace(clearest, test=name, pvalue=math.exp(log_p), log_pvalue=log_p)
    return [(subject, clearest)], []


def ratio_report_fields(
    data: Dataset,
    omnibus: Result,
    posthoc: PosthocResult,
    alpha: float,
    checks: Checks,
    *,
    warnings: Sequence[tuple[str, tuple[str, ...]]] = (),
    success: str = "",
) -> dict[str, Any]:
    """The effect size is the ratio of the pair that differs most. A failed check is a warning."""
    found, notes = checks
    failures = [
        (
            (
                f"There is evidence of {CHECKS[subject].fault} ({p_statement(result.log_pvalue)}). "
                f"{_CHECKS[subject][1]}"
            ),
            (),
        )
        for subject, result in found
        if is_significant(result, alpha)
    ]
    setting = setting_of(data, success or None)
    setting = replace(setting, warnings=(*warnings, *failures, *setting.warnings))
    ratios = [pair.ratio.estimate for pair in posthoc]
    return {
        "omnibus": omnibus,
        "posthoc": posthoc,
        "letters": letters_of(posthoc, alpha),
        "checks": tuple(result for _, result in found),
        "alpha": alpha,
        "notes": tuple(
            dict.fromkeys(
                [*setting.notes, *posthoc.notes, *disagreement_notes(posthoc, alpha), *notes]
            )
        ),
        "effect_size": max(ratios, key=lambda ratio: abs(log_or_minus_inf(ratio))),
        "effect_name": posthoc._ratio_name.replace(" ", "_"),
        "source": data.source_sentence,
        "_marks": (),
        "_checked": tuple(subject for subject, _ in found),
        "_setting": setting,
    }
