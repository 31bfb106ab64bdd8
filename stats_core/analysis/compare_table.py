"""`compare_table`: from a table and its design to the report that fits them."""

from __future__ import annotations

import inspect
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from ..advice import Note, Option, Question, Suggestion, Unsuitable, asking
from ..data.dataset import Dataset
from ..data.validation.options import check_choice, checked_level
from ..design import Design, check_together
from ..errors import quoted
from ..procedures.factorial.two_way import factors_of, obstacle_to_interaction
from ..procedures.means.repeated_measures import Correction
from ..reader.api import read_many
from ..reader.cells import key_of
from ..reader.infer.columns import MOST_SUGGESTIONS
from ..reader.pipeline import datasets_from
from ..reader.request import request_of
from ..report.report import Report
from .categories import is_beside_numbers
from .clustered import clustered_report
from .compare import report_on_groups
from .factorial import factorial_report, two_way_report
from .many import report_set
from .plans import Method


def compare_table(
    source: Any,
    *,
    group: Any = None,
    value: Any = None,
    factors: Iterable[Any] = (),
    blocks: Iterable[Any] = (),
    covariates: Iterable[Any] = (),
    subject: Any = None,
    matched: bool = False,
    cluster: Any = None,
    method: Method | None = None,
    control: Any = None,
    alpha: float = 0.05,
    correction: Correction | None = None,
    **options: Any,
) -> Any:
    """Read a table and analyse it as its design says, as the command does.

    Args:
        source: Any source of `read_groups`.
        group: The column of the factor of interest.
        value: The column of the outcome.
        factors: The columns of one or two further factors, which may interact with the first.
        blocks: Columns of blocks, which are allowed for without interactions.
        covariates: Columns of numbers to adjust for, which were measured before the treatment.
        subject: The column that names what was measured repeatedly, or a list of columns that do
            so together.
        matched: Whether each row of a wide table is a subject. `subject` implies it.
        cluster: The column whose labels make rows or subjects dependent, such as a litter.
        method: What to compare, as for `compare`. Successes and trials are proportions.
        control: The label of a group to compare every other group with, in place of all pairs.
        alpha: The significance level. Confidence intervals are at 1 − alpha.
        correction: For repeated measures, as in `factorial_anova`: by default Greenhouse-Geisser.
        options: Any other option of `read_many`, such as `where`, `levels` or `by`.

    Returns:
        A `Report`. For several data sets, as with `by` or `outcomes`, a `ReportSet`.

    >>> trial = {"variety": [*"aaabbb"], "field": [*"xyzxyz"], "yield": [3, 5, 9, 5, 8, 11]}
    >>> report = compare_table(trial, group="variety", value="yield", blocks=["field"])
    >>> round(report.omnibus.pvalue, 4)
    0.0198
    """
    for name in options.keys() - inspect.signature(read_many).parameters.keys():
        raise TypeError(f"compare_table() got an unexpected keyword argument {name!r}")
    if method is not None:
        check_choice("method", method, Method)
    if correction is not None:
        check_choice("correction", correction, Correction)
    alpha = checked_level("alpha", alpha, 0.05)
    roles = {"factors": factors, "blocks": blocks, "covariates": covariates, "subject": subject}
    spec = request_of(
        {"group": group, "value": value, "matched": matched, "cluster": cluster, **roles, **options}
    )
    if method == "proportions":
        spec = replace(spec, words_are_categories=True)
    choices = {"method": method, "correction": correction}
    notes = check_together({**spec.given, **{k: v for k, v in choices.items() if v}})
    if spec.successes is not None:
        method = method or "proportions"
    datasets = datasets_from(source, spec, notes)

    def analyse(data: Dataset) -> Report:
        if spec.needs_a_model or spec.cluster:
            return report_by_design(data, spec, method, alpha, control, correction)
        its_method = None if is_beside_numbers(data, datasets.values()) else method
        its_control = control_among(data.labels, control)
        return report_on_groups(data, its_method, alpha, its_control, correction)

    if None in datasets:
        return analyse(datasets[None])
    return report_set(datasets, analyse, alpha, "holm")


def report_by_design(
    data: Dataset,
    design: Design,
    method: str | None,
    alpha: float,
    control: Any,
    correction: Correction | None,
) -> Report:
    """Analyse a design whose roles leave no choice of test."""
    if design.cluster:
        return clustered_report(data, method, alpha, control_among(data.labels, control))
    if data.observations:
        control = control_among(data.observations.factors[0].levels, control)
        return factorial_report(data, design, alpha, control, correction or "greenhouse-geisser")
    if design.factors and (obstacle := obstacle_to_interaction(data)):
        as_blocks = Suggestion({"factors": None, "blocks": list(design.factors)})
        raise asking(Unsuitable, Note(f"{obstacle} Use ", Option("blocks"), "."), [as_blocks])
    control = control_among(factors_of(data)[0].levels, control)
    return two_way_report(data, alpha, control, interaction=bool(design.factors))


def control_among(labels: Sequence[Any], given: Any) -> Any:
    """Match the label exactly, or else in any letter case or as a number."""
    if given is None or given in labels:
        return given
    alike = [label for label in labels if key_of(label) == key_of(given)]
    if len(alike) == 1:
        return alike[0]
    problem = Note(
        Option("control"), f": no group is called {quoted(given)}. They are {quoted(list(labels))}."
    )
    suggestions = [
        Suggestion({"control": label})
        for label in labels[:MOST_SUGGESTIONS]
        if str(label).isprintable()
    ]
    raise asking(Question, problem, suggestions)
