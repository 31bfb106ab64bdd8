"""Advice spelled for the shell: options as flags, and readings as whole commands."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Mapping
from typing import Any

from ..advice import Renderer, Suggestion, Unsuitable, asking, spelled_by
from ..analysis.plans import Procedure, name_of, takes
from ..errors import DataError, LimitError, UndefinedError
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


class Shell(Renderer):
    """Spells advice as changes to the flags that were given."""

    def __init__(self, flags: Namespace) -> None:
        self.flags = flags

    def option(self, name: str, value: Any = None) -> str:
        if isinstance(value, list):  # of columns, which are the user's text
            return command_line(spelled_flag(name, value)).removeprefix("stats-core ")
        return flag_of(name) if value is None else f"{flag_of(name)} {value}"

    def procedure(self, name: str, on: str, options: Mapping[str, Any]) -> str:
        """The command itself stands for `compare`. Other functions are named as they are."""
        return self.option(*next(iter(options.items()))) if name == "compare" else name

    def reading(self, roles: Mapping[str, Any]) -> str:
        """The command writes no file, or it would replace the report that holds it."""
        dropped = ["html", "svg"]
        if roles.get("matched"):  # for which the procedures of independent groups are no use
            dropped += ["test", "posthoc"]
        return command_line(words_for(Suggestion({**dict.fromkeys(dropped), **roles}), self.flags))


class Adviser(Shell):
    """Runs a procedure on data of one kind, and spells the others that it names as flags."""

    def __init__(self, flags: Namespace, kind: Kind) -> None:
        super().__init__(flags)
        self._kind = kind
        self._substitutes = {} if flags.control is None else _WITH_A_CONTROL

    def __call__(self, procedure: Procedure, samples: Any) -> Any:
        self._running = name_of(procedure)
        self._advised: dict[str, Suggestion] = {}  # by their words
        try:
            with spelled_by(self):
                return procedure(samples)
        except (DataError, UndefinedError, LimitError) as error:
            suggestions = [advice for words, advice in self._advised.items() if words in str(error)]
            raise asking(Unsuitable, str(error), suggestions) from None

    def procedure(self, name: str, on: str, options: Mapping[str, Any]) -> str:
        name = name or self._running
        for role in ("test", "posthoc"):
            if procedure := offered(f"--{role}", self._kind).get(name):
                methods = [f":{m}" for m, sets in methods_of(procedure).items() if sets == options]
                return self._advise(role, self._substitutes.get(name) or name + "".join(methods))
        return name

    def _advise(self, role: str, choice: str) -> str:
        words = self.option(role, choice)
        changes: dict[str, Any] = {role: choice}
        if pairs := _PAIRS_THAT_WORK.get(choice):
            changes["posthoc"] = self._substitutes.get(pairs, pairs)
        if "posthoc" in changes and not takes(look_up("--posthoc", changes["posthoc"]), "adjust"):
            changes["adjust"] = None
            if role == "posthoc" and self.flags.adjust is not None:
                words += " (without --adjust)"
        self._advised[words] = Suggestion(changes)
        return words
