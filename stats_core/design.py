"""An analysis stated as the roles of a table's columns, and the one table of what goes together."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, Literal, NamedTuple

from .advice import Note, Option, Question, Suggestion, asking, joined

# The roles whose entries say where a row belongs. Each holds a tuple of names.
KEY_ROLES = ("subject", "average_by", "factors", "blocks", "covariates", "cluster", "by")


@dataclass(frozen=True)
class Design:
    """The columns that have each role. A `group` or `value` of None is found from the table."""

    value: Any = None
    group: Any = None
    factors: tuple[Any, ...] = ()  # crossed with the groups
    blocks: tuple[Any, ...] = ()  # likewise, without interactions
    covariates: tuple[Any, ...] = ()  # numbers to adjust for
    subject: tuple[Any, ...] = ()  # together, they name what was measured repeatedly
    matched: bool = False
    cluster: tuple[Any, ...] = ()  # makes the rows or subjects that share it dependent
    average_by: tuple[Any, ...] = ()  # names the units whose rows are replicates
    by: tuple[Any, ...] = ()
    outcomes: tuple[Any, ...] = ()

    @property
    def keys(self) -> dict[str, tuple[Any, ...]]:
        return {role: names for role in KEY_ROLES if (names := getattr(self, role))}

    @property
    def crossed(self) -> tuple[Any, ...]:
        """The columns that divide each group into cells."""
        return self.factors + self.blocks

    @property
    def needs_a_model(self) -> bool:
        return bool(self.crossed or self.covariates)

    @property
    def is_two_way(self) -> bool:
        """Whether groups whose labels are pairs say all, as they do to `two_way_anova`."""
        return len(self.crossed) == 1 and not (self.covariates or self.matched)


class Rule(NamedTuple):
    """Holds for each of `options`, unless one of `unless` is given. Names stand between spaces.

    A name such as method=ranks stands for that option with that value. Two names are no options:
    "reading" says that the table is only read, and "resampling" that the test draws at random.
    """

    options: str
    relation: Literal["excludes", "needs", "is idle without", "is idle beside"]
    others: str
    reason: str
    unless: str = ""
    offers: tuple[tuple[str, str], ...] = ()  # other roles for the column, each with its meaning


_MODEL = "factors blocks covariates"
_THRESHOLDS = "fail_above fail_below fail_worse"
_CHANGES = f"relative quantile {_THRESHOLDS}"
_AGGREGATES = "successes summaries"
_FORMATS = "json markdown paper html=- svg=-"
_OF_AN_ANALYSIS = (
    "group value wide columns rows categories where exclude average_by subject matched levels "
    f"success counts trials {_AGGREGATES} {_MODEL} cluster correction by outcomes categorical "
    f"method control alpha {_CHANGES} strict test posthoc trim adjust resamples seed paper html "
    "svg title value_label group_label rank_one panel exit_code footer header missing_values "
    "decimal"
)
_LAYOUTS = "they ask for different layouts"
_ONLY_MEANS = (
    "further factors, blocks and covariates need a linear model, which compares only means, by its "
    "own tests"
)
_CLUSTERED = "clusters allow only means or proportions, by clustered t tests and Holm's adjustment"
_ONE_FACTOR = (
    ("by", "each of its levels is to be compared by itself"),
    ("subject", "each level has one value in each group"),
)

RULES = (
    Rule(_OF_AN_ANALYSIS, "is idle beside", "preview", "a preview only shows the cells"),
    Rule("wide", "is idle beside", "columns", "only the columns that are named are groups"),
    Rule(
        "title value_label group_label rank_one", "is idle without", "html svg", "nothing is drawn"
    ),
    Rule(
        "resamples seed",
        "is idle without",
        "resampling",
        "no permutation or bootstrap test was named",
    ),
    Rule("correction", "is idle without", "subject matched", "nothing was measured repeatedly"),
    # The layout.
    Rule("wide", "excludes", "group value rows counts", _LAYOUTS),
    Rule("columns", "excludes", "group value", _LAYOUTS, unless="rows counts"),
    Rule("rows counts", "excludes", "value subject average_by", _LAYOUTS),
    Rule("outcomes", "excludes", "value columns wide rows counts", _LAYOUTS),
    Rule(
        _AGGREGATES,
        "excludes",
        "value columns wide rows counts subject matched levels success average_by outcomes "
        f"covariates cluster {_AGGREGATES}",
        _LAYOUTS,
    ),
    Rule("counts", "excludes", f"matched cluster {_MODEL}", _LAYOUTS),
    Rule("sheet", "excludes", "sheets", _LAYOUTS),
    Rule("successes", "needs", "trials", "a proportion takes both counts"),
    Rule("trials", "needs", "successes", "a proportion takes both counts"),
    Rule("success", "excludes", "levels", "the values are either two words or ordered levels"),
    Rule(
        "categorical",
        "excludes",
        f"subject matched cluster average_by counts {_MODEL} {_AGGREGATES} {_CHANGES}",
        "categories without an order are compared only between independent groups, case by case",
    ),
    Rule("categorical", "excludes", "levels success", "those give an order", unless="outcomes"),
    # The design.
    Rule(
        _MODEL,
        "excludes",
        f"test posthoc trim {_CHANGES} success successes method=welch method=ranks "
        "method=trimmed method=proportions method=geometric",
        _ONLY_MEANS,
        "reading",
        _ONE_FACTOR,
    ),
    Rule(_MODEL, "excludes", "levels", _ONLY_MEANS, "reading method", _ONE_FACTOR),
    Rule(_MODEL, "excludes", "adjust", _ONLY_MEANS, "by outcomes", _ONE_FACTOR),
    Rule("method=two-way", "needs", "factors", "it is for a second factor"),
    Rule("method=blocks", "needs", "blocks", "it is for a second factor"),
    Rule(
        "subject matched",
        "excludes",
        "trim method=welch method=fisher method=trimmed",
        "that is for independent groups",
    ),
    Rule("cluster", "excludes", _MODEL, "that takes a mixed-effects model, which stats_core lacks"),
    Rule("cluster", "excludes", "rows", _LAYOUTS),
    Rule(
        "cluster",
        "excludes",
        "test posthoc trim correction quantile method=fisher method=ranks method=trimmed "
        "method=geometric",
        _CLUSTERED,
    ),
    Rule("cluster", "excludes", "adjust", _CLUSTERED, f"by outcomes {_CHANGES}"),
    Rule("correction", "excludes", "test", "a test takes its correction after a colon"),
    # Percent changes.
    Rule(_CHANGES, "excludes", "test posthoc trim", "a method chooses their test"),
    Rule(
        "quantile",
        "excludes",
        f"method subject matched levels success counts {_AGGREGATES}",
        "it compares the measurements of independent groups, by a test of its own",
    ),
    Rule("fail_worse", "excludes", "fail_above fail_below", "each says which way is worse"),
    Rule("strict", "needs", _THRESHOLDS, "it judges by a threshold, such as 3%"),
    # Output.
    Rule(_FORMATS, "excludes", _FORMATS, "only one form can be printed"),
    Rule("panel", "needs", "svg", "it chooses a part of that figure"),
)


class Breach(NamedTuple):
    """`other` is None where the rule misses one."""

    rule: Rule
    option: str
    other: str | None

    @property
    def is_idle(self) -> bool:
        return self.rule.relation.startswith("is idle")


def breaches_among(given: Mapping[str, Any]) -> Iterator[Breach]:
    """An option that is idle is in no further breach."""
    names = {*given, *(f"{name}={v}" for name, v in given.items() if isinstance(v, str))}
    for rule in RULES:
        if names.intersection(rule.unless.split()):
            continue
        options = [name for name in rule.options.split() if name in names]
        others: list[Any] = [name for name in rule.others.split() if name in names]
        if rule.relation in ("needs", "is idle without"):
            others = [] if others else [None]
        for one, other in product(options, others):
            if one != other:
                yield (breach := Breach(rule, one, other))
                if breach.is_idle:
                    names = {name for name in names if name.partition("=")[0] != one}


def check_together(given: Mapping[str, Any]) -> list[str]:
    """Refuse options that cannot go together, and return a note on each that has no effect."""
    notes = []
    for breach in breaches_among(given):
        rule, one, other = breach
        if breach.is_idle:
            notes.append(idle_note(one, rule.reason))
        elif other is None:
            needed = joined(" or ", map(_spelled, rule.others.split()))
            raise asking(Question, Note(_spelled(one), " needs ", needed, f": {rule.reason}."), [])
        else:
            both = joined(" and ", map(_spelled, (one, other)))
            offers = () if one == "covariates" else rule.offers  # numbers make no levels
            roles = joined(" or ", (Option(role) for role, _ in offers))
            way_out = " Leave out one" + (roles and ", or give the column to " + roles) + "."
            problem = Note(both, f" cannot go together: {rule.reason}.", way_out)
            raise asking(Question, problem, _moves(one, offers, given))
    return notes


def idle_note(name: str, reason: str) -> str:
    return Note(Option(name), f" had no effect, since {reason}.")


def _spelled(name: str) -> Option:
    return Option(*name.split("="))


def _moves(
    name: str, offers: Sequence[tuple[str, str]], given: Mapping[str, Any]
) -> list[Suggestion]:
    """Move the option's columns to another role."""
    return [
        Suggestion({name: None, role: [*given.get(role, ()), *given[name]]}, meaning)
        for role, meaning in offers
    ]
