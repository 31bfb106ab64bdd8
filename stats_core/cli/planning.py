"""From the flags to a plan and its procedures, refusing what does not fit the design."""

from __future__ import annotations

from argparse import Namespace
from typing import Any, NamedTuple

from ..errors import StatsError, quoted
from ..report.binding import Procedure, name_of, takes
from ..report.plans import PLANS, Method, Plan, design_of, plan_for
from ..tables.cells import key_of
from ..tables.request import Offer, Question, asking
from .procedures import Kind, center_of, kind_of, look_up, offered

# Named alone, these keep the pairs of "welch", as they did in the first release.
_BESIDE_WELCH = ("kruskal_wallis", "mann_whitney", "mood_median")
_MOST_OFFERS = 6


class Planned(NamedTuple):
    """`test` is None where the plan's own serves."""

    plan: Plan
    kind: Kind
    test: Procedure | None
    pairs: Procedure


def planned(flags: Namespace) -> Planned:
    given = Kind(flags.paired, flags.success is not None or flags.method == "proportions")
    test = None if flags.test is None else look_up("--test", flags.test, given)
    pairs = None if flags.posthoc is None else look_up("--posthoc", flags.posthoc, given)
    method = flags.method or ("proportions" if given.outcomes else _method_for(test, pairs, flags))
    plan = plan_for(design_of(flags.paired), method, flags.levels is not None, "--method")
    kind = Kind(flags.paired, plan.counts_outcomes)
    if flags.success is not None and not kind.outcomes:
        raise StatsError("--success compares proportions. Leave out --method.")
    for flag, procedure in (("--test", test), ("--posthoc", pairs)):
        if procedure and kind_of(procedure) != kind:
            raise StatsError(
                f"{flag} {name_of(procedure)} is for {kind_of(procedure)}, and the flags describe "
                f"{kind}. Choose among {', '.join(offered(flag, kind))}; or state the design with "
                "--paired or --subject, and outcomes with --success or --counts."
            )
    pairs = pairs or plan.pairs_for(flags.control is not None)
    _check_options(pairs, kind, flags)
    return Planned(plan, kind, test, pairs)


def _method_for(test: Procedure | None, pairs: Procedure | None, flags: Namespace) -> Method | None:
    """Without --method, a test that is named brings the pairs that compare what it does."""
    if any(kind_of(procedure).outcomes for procedure in (test, pairs) if procedure):
        return "proportions"
    if test is None or name_of(test) in _BESIDE_WELCH or center_of(test) == "mean":
        return "means" if test and flags.paired else None
    plans = PLANS[design_of(flags.paired)].items()
    return next((method for method, plan in plans if plan.center == center_of(test)), "ranks")


def _check_options(pairs: Procedure, kind: Kind, flags: Namespace) -> None:
    faults = {
        "adjust": "controls the family-wise error itself",
        "control": "compares all pairs",
    }
    for option, fault in faults.items():
        if getattr(flags, option) is not None and not takes(pairs, option):
            valid = (name for name, own in offered("--posthoc", kind).items() if takes(own, option))
            raise StatsError(
                f"The pairwise procedure {name_of(pairs)} {fault}. With --{option}, give --posthoc "
                f"as one of {', '.join(valid)}."
            )
    if flags.control is None and name_of(pairs) == "dunnett":
        raise StatsError("--posthoc dunnett sets each group against one. Name it with --control.")


def control_among(labels: tuple[Any, ...], given: str | None) -> Any:
    """Match the label exactly, or else in any letter case or as a number."""
    if given is None or given in labels:
        return given
    alike = [label for label in labels if key_of(label) == key_of(given)]
    if len(alike) == 1:
        return alike[0]
    problem = f"--control: no group is called {quoted(given)}. They are {quoted(list(labels))}."
    offers = [Offer({"control": own}) for own in labels[:_MOST_OFFERS] if str(own).isprintable()]
    raise asking(Question, problem, offers)
