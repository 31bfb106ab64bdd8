"""One factor, by the procedures that the options choose, with their advice as other options."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any, get_args

from ..advice import (
    Advice,
    Mention,
    Note,
    Option,
    Part,
    Question,
    Remedy,
    Suggestion,
    asking,
    joined,
)
from ..data.dataset import Dataset
from ..data.validation.input_warnings import natural_order
from ..errors import DataError, LimitError, StatsError, UndefinedError, quoted
from ..procedures.proportions.chi_squared import chi_squared_test
from ..report.categories import CategoryReport, CountsReport
from ..report.report import Report
from ..results.declaration import Role
from ..spec import Spec
from .categories import category_report
from .groups import Choices, analyse, holder_of
from .named import Kind, center_of, kind_of, look_up, methods_of, planned, procedure_called
from .plans import Procedure, control_among, name_of, takes, with_options

# Data on which one test fails may stop its pairwise procedure too. These go with each other test.
_PAIRS_THAT_WORK = {
    "fisher_anova": "tukey_hsd",
    "student_t_test": "tukey_hsd",
    "welch_anova": "games_howell",
    "kruskal_wallis": "dunn",
    "mann_whitney": "pairwise_mann_whitney",
    **dict.fromkeys(["friedman", "sign_test", "wilcoxon_signed_rank"], "pairwise_wilcoxon"),
}
_WITH_A_CONTROL = {
    "tukey_hsd": "dunnett:pooled",
    "games_howell": "dunnett:welch",
    "steel_dwass": "pairwise_mann_whitney",
}


def check_procedures(spec: Spec) -> None:
    """Refuse those that do not fit the other options. A table of counts must be read first."""
    if spec.method == "geometric":
        _, _, test, pairs = planned(replace(spec, method="means"), has_levels=False)
        for role, procedure in (("test", test), ("posthoc", pairs)):
            if procedure and center_of(procedure) != "mean":
                problem = Note(Option(role, name_of(procedure)), " does not compare means, as ")
                raise StatsError(
                    Note(problem, Option("method", "geometric"), " does. Leave out one.")
                )
    elif not spec.counts:
        planned(spec, has_levels=spec.levels is not None and not spec.average_by)


def report_on_values(data: Dataset, spec: Spec) -> Report:
    if spec.counts and len(data.levels) == 2 and spec.method is None:
        spec = replace(spec, method="proportions")
    plan, kind, test, pairs = planned(spec, has_levels=data.has_levels)
    test = test or plan.test_for(len(data.labels))
    control = control_among(data.labels, spec.control)
    if name_of(test) == "jonckheere_terpstra":
        data = _in_a_chosen_order(data, spec)
    choices = Choices(
        test=_with_shared_options(test, spec),
        pairs=with_options(_with_shared_options(pairs, spec), adjust=spec.adjust or "bonferroni"),
        alpha=spec.alpha,
        control=control,
        pairs_chosen=spec.posthoc is not None,
        correction=spec.correction,
        run=_Runner(spec, kind),
    )
    return analyse(holder_of(data), plan, choices)


def report_on_categories(data: Dataset, spec: Spec) -> Report:
    _, kind, test, _ = planned(replace(spec, method="proportions"), has_levels=True)
    if test is None and spec.counts and data.is_nominal:
        test = chi_squared_test  # as released
    return category_report(
        data,
        spec.alpha,
        control_among(data.labels, spec.control),
        adjust=spec.adjust or "bonferroni",
        test=test and _with_shared_options(test, spec),
        run=_Runner(spec, kind),
        kind=CountsReport if spec.counts else CategoryReport,
    )


def _with_shared_options(procedure: Procedure, spec: Spec) -> Procedure:
    trim = {} if spec.trim is None else {"trim": spec.trim}
    return with_options(procedure, resamples=spec.resamples, seed=spec.seed, **trim)


def _in_a_chosen_order(data: Dataset, spec: Spec) -> Dataset:
    """A trend follows the order of the groups, which must not be an accident of the rows."""
    labels = list(data.labels)
    ordered = natural_order(labels)
    is_chosen = spec.categories or spec.columns or spec.as_is or data.label_order
    if ordered is None or labels in (ordered, ordered[::-1]) or is_chosen:
        return replace(data, label_order=data.labels)
    problem = f"A trend needs the groups in order, and they come as {quoted(labels)}. Give "
    suggestions = [
        Suggestion({"categories": ordered}, "the trend follows the labels"),
        Suggestion({"categories": labels}, "it follows the rows"),
    ]
    raise asking(Question, Note(problem, Option("categories"), "."), suggestions)


class _Runner:
    """Runs a procedure on data of one kind, and makes remedies of the others that it names."""

    def __init__(self, spec: Spec, kind: Kind) -> None:
        self._spec, self._kind = spec, kind
        self._substitutes = {} if spec.control is None else _WITH_A_CONTROL

    def __call__(self, procedure: Procedure, samples: Any) -> Any:
        as_remedies = partial(self._as_remedies, running=name_of(procedure))
        try:
            result = with_options(procedure, progress=self._spec.progress)(samples)
        except (DataError, UndefinedError, LimitError) as error:
            error.args = (Note(error).replacing(as_remedies),)
            raise
        notes = tuple(Note(note).replacing(as_remedies) for note in result.notes)
        return replace(result, notes=notes)

    def _as_remedies(self, mention: Mention, running: str) -> Part:
        if not isinstance(mention, Advice):
            return mention
        each = (Advice(name, on=mention.on, **mention.options) for name in mention.procedures)
        return joined(" or ", [self._remedy(advice, running) for advice in each])

    def _remedy(self, advice: Advice, running: str) -> Part:
        """Advice that no option can follow stays as it is."""
        name = advice.procedures[0] or running
        for role in get_args(Role):
            if (procedure := procedure_called(name, role)) and kind_of(procedure) == self._kind:
                methods = methods_of(procedure).items()
                method = "".join(f":{m}" for m, options in methods if options == advice.options)
                return self._choosing(role, self._substitutes.get(name) or name + method)
        return advice

    def _choosing(self, role: Role, choice: str) -> Note:
        changes: dict[str, Any] = {role: choice}
        if pairs := _PAIRS_THAT_WORK.get(choice):
            changes["posthoc"] = self._substitutes.get(pairs, pairs)
        if "posthoc" in changes and not takes(look_up("posthoc", changes["posthoc"]), "adjust"):
            changes["adjust"] = None
        remedy = Note(Remedy(Option(role, choice), changes))
        drops_adjust = role == "posthoc" and "adjust" in changes and self._spec.adjust
        return Note(remedy, " (without ", Option("adjust"), ")") if drops_adjust else remedy
