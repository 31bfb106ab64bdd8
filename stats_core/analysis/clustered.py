"""The analysis of groups or conditions whose cases come in clusters."""

from __future__ import annotations

from ..advice import Note, Option
from ..data.binary import case_by_case
from ..data.clusters import count_clusters
from ..data.dataset import Dataset
from ..errors import DataError
from ..procedures.means.clustered import ClusteredTTestResult, t_on_clusters
from ..procedures.posthoc.builder import PairFigures, family_size, row_of, tabulate
from ..procedures.posthoc.result import PosthocResult
from ..report.clustered import ClusteredReport
from ..report.report import Report
from ..results.base import Result, outcome
from ..results.declaration import MEANS, PROPORTIONS
from ..results.estimate import confidence_for
from ..spec import Spec
from .describe import describe, letters_of, level_counts, setting_of
from .effects import usual_effect
from .groups import disagreement_notes
from .plans import control_among, sampling_of

_OF_THE_PAIRS = "Clustered t tests, by their smallest adjusted p"


def clustered_report(data: Dataset, spec: Spec) -> Report:
    """With more than two groups, the overall p is the smallest of the pairs' by Holm's method."""
    alpha, control = spec.alpha, control_among(data.labels, spec.control)
    confidence = confidence_for(alpha)
    levels, counts = level_counts(data)
    shown, success = _as_compared(data, spec.method)
    tests: list[ClusteredTTestResult] = []
    bare = shown.without_notes()
    means = [t_on_clusters(bare.only(i), confidence=confidence) for i in range(len(data.labels))]
    family = family_size(data, "holm", control)

    def compare(i: int, j: int) -> PairFigures:
        test = t_on_clusters(bare.only(i, j), confidence=confidence, family=family)
        tests.append(test)
        return row_of(
            test, (means[i].difference, means[j].difference), test.difference, test.interval
        )

    center = "mean" if success is None else "proportion"
    posthoc = tabulate("Pairwise clustered t tests", center, shown, compare, "holm", control)
    omnibus = (
        t_on_clusters(shown, confidence=confidence) if family == 1 else _smallest(shown, posthoc)
    )
    setting = setting_of(data, success)
    effect_name, effect_size = usual_effect(MEANS if success is None else PROPORTIONS, shown)
    notes = [*setting.notes, *posthoc.notes, *disagreement_notes(posthoc, alpha)]
    return ClusteredReport(
        summaries=describe(shown, counts),
        omnibus=omnibus,
        posthoc=posthoc,
        letters=letters_of(posthoc, alpha),
        checks=(),
        alpha=alpha,
        notes=tuple(dict.fromkeys(notes)),
        effect_size=effect_size,
        effect_name=effect_name,
        source=data.source_sentence,
        design=sampling_of(data.is_matched),
        levels=levels,
        means=tuple(means),
        n_clusters=count_clusters(data),
        _marks=(),
        _checked=(),
        _setting=setting,
        _design_effects=tuple(test.design_effect for test in tests),
    )


def _as_compared(data: Dataset, method: str | None) -> tuple[Dataset, str | None]:
    """Return a binary outcome as zeros and ones, with the name of its success."""
    if method == "proportions" or len(data.levels) == 2 or data.is_binary:
        return case_by_case(data, None)
    if data.levels and method is None:
        raise DataError(
            Note(
                "With clusters only means can be compared, and the values are ordinal. To compare "
                "their scores, give ",
                Option("method", "means"),
                ".",
            )
        )
    return data, None


def _smallest(data: Dataset, pairs: PosthocResult) -> Result:
    clearest = min(pairs, key=lambda pair: pair.log_pvalue_adjusted)
    p, log_p = clearest.pvalue_adjusted, clearest.log_pvalue_adjusted
    return Result(
        **outcome(_OF_THE_PAIRS, data, abs(clearest.statistic), None, log_pvalue=log_p, pvalue=p)
    )
