"""What a report runs for each design and method, and how its options reach a procedure."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any, Literal, NamedTuple

from ..advice import MOST_SUGGESTIONS, Note, Option, Question, Suggestion, asking
from ..errors import StatsError, quoted
from ..procedures.means.fisher_anova import fisher_anova
from ..procedures.means.repeated_measures import repeated_measures_anova
from ..procedures.means.t_tests import paired_t_test
from ..procedures.means.trimmed import trimmed_anova
from ..procedures.means.welch_anova import welch_anova
from ..procedures.posthoc.dunnett import dunnett
from ..procedures.posthoc.pairwise_matched import pairwise_paired_t, pairwise_wilcoxon
from ..procedures.posthoc.pairwise_means import games_howell, pairwise_yuen, tukey_hsd
from ..procedures.posthoc.pairwise_proportions import pairwise_mcnemar, pairwise_proportions
from ..procedures.posthoc.pairwise_ranks import conover_iman
from ..procedures.posthoc.result import PosthocResult
from ..procedures.proportions.chi_squared import chi_squared_test
from ..procedures.proportions.cochran_q import cochran_q
from ..procedures.proportions.mcnemar import mcnemar
from ..procedures.proportions.two_proportions import proportions_test
from ..procedures.ranks.friedman import friedman
from ..procedures.ranks.kruskal_wallis import kruskal_wallis
from ..procedures.ranks.signed_rank import wilcoxon_signed_rank
from ..reader.cells import key_of
from ..results.base import Result
from ..results.declaration import Sampling, unbound

Omnibus = Callable[..., Result]
Posthoc = Callable[..., PosthocResult]

Method = Literal[
    "welch", "means", "geometric", "fisher", "ranks", "trimmed", "proportions", "two-way", "blocks"
]
TWO_FACTOR_METHODS = ("two-way", "blocks")

_BOTH, _FORGIVING = ("variance", "normality"), '"fisher" or "ranks"'

Procedure = Callable[..., Any]


class Plan(NamedTuple):
    """`center` is what it compares. Without `for_two` or `with_control`, the usual ones serve."""

    center: str
    test: Omnibus
    pairs: Posthoc
    checks: tuple[str, ...] = ()
    for_two: Omnibus | None = None
    with_control: Posthoc | None = None
    instead: str = ""  # the methods to try where this one is undefined

    @property
    def counts_outcomes(self) -> bool:
        return self.center == "proportion"

    def test_for(self, k: int) -> Omnibus:
        return (k == 2 and self.for_two) or self.test

    def pairs_for(self, has_control: bool) -> Posthoc:
        return (has_control and self.with_control) or self.pairs


_WELCH = Plan(
    "mean", welch_anova, games_howell, _BOTH, None, partial(dunnett, pooled=False), _FORGIVING
)
PLANS: dict[Sampling, dict[Method, Plan]] = {
    "independent": {
        "means": _WELCH,
        "welch": _WELCH,
        "fisher": Plan("mean", fisher_anova, tukey_hsd, _BOTH, with_control=dunnett),
        "ranks": Plan("mean rank", kruskal_wallis, conover_iman, _BOTH),
        "trimmed": Plan("trimmed mean", trimmed_anova, pairwise_yuen, instead=_FORGIVING),
        "proportions": Plan(
            "proportion", chi_squared_test, pairwise_proportions, (), proportions_test
        ),
    },
    "matched": {
        "means": Plan(
            "mean",
            repeated_measures_anova,
            pairwise_paired_t,
            ("differences",),
            paired_t_test,
            None,
            '"ranks"',
        ),
        "ranks": Plan("mean rank", friedman, pairwise_wilcoxon, (), wilcoxon_signed_rank),
        "proportions": Plan("proportion", cochran_q, pairwise_mcnemar, (), mcnemar),
    },
}


def sampling_of(is_matched: bool) -> Sampling:
    return "matched" if is_matched else "independent"


def plan_for(design: Sampling, method: Method | None, has_levels: bool) -> Plan:
    plan = PLANS[design].get(method or ("ranks" if has_levels else "means"))
    if plan is None:
        raise StatsError(
            f"The method must be one of {', '.join(map(repr, PLANS[design]))} "
            f"for {design} samples; got {quoted(method)}."
        )
    return plan


def takes(procedure: Procedure, option: str) -> bool:
    return option in _parameters_of(unbound(procedure))


@cache
def _parameters_of(function: Procedure) -> frozenset[str]:
    return frozenset(inspect.signature(function).parameters)


def with_options(procedure: Procedure, **options: Any) -> Procedure:
    """Bind those of the options that the procedure has."""
    return partial(procedure, **{k: v for k, v in options.items() if takes(procedure, k)})


def name_of(procedure: Procedure) -> str:
    return str(unbound(procedure).__name__)


def options_of(procedure: Procedure) -> dict[str, Any]:
    """Return the options that have been bound."""
    return procedure.keywords if isinstance(procedure, partial) else {}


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
