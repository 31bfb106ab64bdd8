"""The advice in notes and errors, which names calls in Python, respelled as flags."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

from .._public import HOMES
from ..errors import DataError, LimitError, UndefinedError
from ..reader.request import Suggesting, Suggestion, asking
from ..report.plans import Procedure, name_of, takes
from .procedures import Kind, look_up, methods_of, offered

_LABEL = r"""(?<![\w=])(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
_OPTION = r"""\w+=(?:"[\w-]+"|True|False)"""
_NAMES = "|".join(filter(str.islower, HOMES))
_ADVICE = re.compile(
    rf"{_LABEL}|--\w+ \S+|"  # these two stay as they are
    rf"\b(?P<name>{_NAMES})\b"
    rf"(?:\((?:groups|matched|table)(?:, control=control)?(?:, (?P<option>{_OPTION}))?\))?"
    rf"|(?P<bare_option>{_OPTION})"
)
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


class Unsuitable(Suggesting, UndefinedError):
    """The procedure cannot run on these data, and the suggestions name some that can."""


class Adviser:
    """Runs a procedure, and respells its notes or its error to suit the given flags."""

    def __init__(self, kind: Kind, adjusted: bool, has_control: bool) -> None:
        self._kind, self._adjusted = kind, adjusted
        self._substitutes = _WITH_A_CONTROL if has_control else {}

    def __call__(self, procedure: Procedure, samples: Any) -> Any:
        speaker = name_of(procedure)

        def flags_for(match: re.Match[str]) -> str:
            flags = self._flags(match, speaker)
            words = " ".join(f"--{flag} {name}" for flag, name in flags.items()) or match[0]
            return (
                f"{words} (without --adjust)" if self._adjusted and _bars_adjust(flags) else words
            )

        try:
            result = procedure(samples)
        except (DataError, UndefinedError, LimitError) as error:
            advised = (self._flags(match, speaker) for match in _ADVICE.finditer(str(error)))
            suggestions = map(self._suggestion, filter(None, advised))
            raise asking(Unsuitable, _ADVICE.sub(flags_for, str(error)), suggestions) from None
        return replace(result, notes=tuple(_ADVICE.sub(flags_for, note) for note in result.notes))

    def _flags(self, match: re.Match[str], speaker: str) -> dict[str, str]:
        """An option without a name is one of the procedure that speaks."""
        name, option = match["name"] or speaker, match["option"] or match["bare_option"]
        for flag in ("test", "posthoc") if match["name"] or option else ():
            if procedure := offered(f"--{flag}", self._kind).get(name):
                return {flag: self._substitutes.get(name) or name + _method(procedure, option)}
        return {}

    def _suggestion(self, flags: dict[str, str]) -> Suggestion:
        if pairs := _PAIRS_THAT_WORK.get(flags.get("test", "")):
            flags = {**flags, "posthoc": self._substitutes.get(pairs, pairs)}
        return Suggestion({**flags, "adjust": None} if _bars_adjust(flags) else {**flags})


def _bars_adjust(flags: dict[str, str]) -> bool:
    return "posthoc" in flags and not takes(look_up("--posthoc", flags["posthoc"]), "adjust")


def _method(procedure: Procedure, option: str | None) -> str:
    for method, options in methods_of(procedure).items():
        ((name, value),) = options.items()
        if option in (f'{name}="{value}"', f"{name}={value}"):
            return f":{method}"
    return ""
