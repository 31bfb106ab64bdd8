"""Advice spelled for the shell: options as flags, and readings as whole commands."""

from __future__ import annotations

from argparse import Namespace
from dataclasses import replace
from functools import partial
from typing import Any

from ..advice import Advice, Mention, Note, Option, Part, Redesign, Remedy, Suggestion, joined
from ..analysis.plans import Procedure, name_of, takes
from ..errors import DataError, LimitError, UndefinedError
from ..report.setting import Setting
from ..results.plain_data import FrozenDict
from ..results.rendering import Printable
from .arguments import flag_of
from .procedures import Kind, look_up, methods_of, offered
from .suggestions import command_line, spelled_flag, words_for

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


def in_flags(value: Any, flags: Namespace) -> Any:
    """Return a note, or a report with all its notes, as the shell spells them."""
    if isinstance(value, Note):
        return str(value.replacing(partial(_spelled, flags=flags)))
    if type(value) is tuple:
        return tuple([in_flags(entry, flags) for entry in value])
    if isinstance(value, FrozenDict):
        return FrozenDict({key: in_flags(entry, flags) for key, entry in value.items()})
    if isinstance(value, (Printable, Setting)):
        spelled = object.__new__(type(value))
        vars(spelled).update({name: in_flags(entry, flags) for name, entry in vars(value).items()})
        return spelled
    return value


def _spelled(mention: Mention, flags: Namespace) -> str:
    if isinstance(mention, Option):
        name, value = mention
        if isinstance(value, list):  # of columns, which are the user's text
            return command_line(spelled_flag(name, value)).removeprefix("stats-core ")
        return flag_of(name) if value is None else f"{flag_of(name)} {value}"
    if isinstance(mention, Remedy):
        name, value = next(iter(mention.changes.items()))
        drops_adjust = name == "posthoc" and "adjust" in mention.changes and flags.adjust
        return f"{flag_of(name)} {value}{' (without --adjust)' if drops_adjust else ''}"
    if isinstance(mention, Redesign):
        dropped = ["html", "svg"]  # or the command would replace the report that holds it
        if mention.roles.get("matched"):  # for which those of independent groups are no use
            dropped += ["test", "posthoc"]
        changes = {**dict.fromkeys(dropped), **mention.roles}
        return command_line(words_for(Suggestion(changes), flags))
    return " or ".join(mention.procedures)


class Adviser:
    """Runs a procedure on data of one kind, and makes remedies of the others that it names."""

    def __init__(self, flags: Namespace, kind: Kind) -> None:
        self._kind = kind
        self._substitutes = {} if flags.control is None else _WITH_A_CONTROL

    def __call__(self, procedure: Procedure, samples: Any) -> Any:
        as_remedies = partial(self._as_remedies, running=name_of(procedure))
        try:
            result = procedure(samples)
        except (DataError, UndefinedError, LimitError) as error:
            error.args = (Note(error).replacing(as_remedies),)
            raise
        if not any(isinstance(note, Note) for note in result.notes):
            return result
        return replace(result, notes=tuple(Note(n).replacing(as_remedies) for n in result.notes))

    def _as_remedies(self, mention: Mention, running: str) -> Part:
        if not isinstance(mention, Advice):
            return mention
        each = (Advice(name, on=mention.on, **mention.options) for name in mention.procedures)
        return joined(" or ", [self._remedy(advice, running) for advice in each])

    def _remedy(self, advice: Advice, running: str) -> Remedy | Advice:
        name = advice.procedures[0] or running
        for role in ("test", "posthoc"):
            if procedure := offered(f"--{role}", self._kind).get(name):
                methods = methods_of(procedure).items()
                method = "".join(f":{m}" for m, options in methods if options == advice.options)
                choice = self._substitutes.get(name) or name + method
                return Remedy(self._changes(role, choice), advice)
        return advice

    def _changes(self, role: str, choice: str) -> dict[str, Any]:
        changes: dict[str, Any] = {role: choice}
        if pairs := _PAIRS_THAT_WORK.get(choice):
            changes["posthoc"] = self._substitutes.get(pairs, pairs)
        if "posthoc" in changes and not takes(look_up("--posthoc", changes["posthoc"]), "adjust"):
            changes["adjust"] = None
        return changes
