"""The library's advice, respelled for someone at the command line: flags in place of calls."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

from .._public import HOMES
from ..errors import DataError, LimitError, UndefinedError
from ..report.binding import Procedure, name_of, takes
from ..tables.request import Offer, Offering, asking
from .procedures import look_up, methods_of, offered

_LABEL = r"""(?<![\w=])(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
_OPTION = r"""\w+=(?:"[\w-]+"|True|False)"""
_NAMES = "|".join(filter(str.islower, HOMES))
_ADVICE = re.compile(
    rf"{_LABEL}|--\w+ \S+|"  # these two stay as they are
    rf"\b(?P<name>{_NAMES})\b(?:\(groups, (?P<option>{_OPTION})\))?|(?P<own>{_OPTION})"
)
# Data on which one test fails may stop its pairwise procedure too. These go with each other test.
_PAIRS_THAT_WORK = {
    "fisher_anova": "tukey_hsd",
    "student_t_test": "tukey_hsd",
    "welch_anova": "games_howell",
    "kruskal_wallis": "dunn",
    "mann_whitney": "pairwise_mann_whitney",
}


class _Unsuitable(Offering, UndefinedError):
    """The procedure cannot run on these data, and the offers name some that can."""


def respelled(procedure: Procedure, groups: Any, adjusted: bool) -> Any:
    """Run the procedure, and respell its notes or its error. `adjusted` tells of --adjust."""
    speaker = name_of(procedure)

    def flags_for(match: re.Match[str]) -> str:
        flags = _flags(match, speaker)
        words = " ".join(f"--{flag} {name}" for flag, name in flags.items()) or match[0]
        return words + " (without --adjust)" * (adjusted and _bars_adjust(flags))

    try:
        result = procedure(groups)
    except (DataError, UndefinedError, LimitError) as error:
        advised = filter(None, (_flags(match, speaker) for match in _ADVICE.finditer(str(error))))
        raise asking(
            _Unsuitable, _ADVICE.sub(flags_for, str(error)), map(_offer, advised)
        ) from None
    return replace(result, notes=tuple(_ADVICE.sub(flags_for, note) for note in result.notes))


def _flags(match: re.Match[str], speaker: str) -> dict[str, str]:
    """An option without a name is one of the procedure that speaks."""
    name, option = match["name"] or speaker, match["option"] or match["own"]
    for flag in ("test", "posthoc") if match["name"] or option else ():
        if name in offered(f"--{flag}"):
            return {flag: name + _method(offered(f"--{flag}")[name], option)}
    return {}


def _offer(flags: dict[str, str]) -> Offer:
    if flags.get("test") in _PAIRS_THAT_WORK:
        flags = {**flags, "posthoc": _PAIRS_THAT_WORK[flags["test"]]}
    return Offer({**flags, "adjust": None} if _bars_adjust(flags) else {**flags})


def _bars_adjust(flags: dict[str, str]) -> bool:
    return "posthoc" in flags and not takes(look_up("--posthoc", flags["posthoc"]), "adjust")


def _method(procedure: Procedure, option: str | None) -> str:
    for method, options in methods_of(procedure).items():
        ((name, value),) = options.items()
        if option in (f'{name}="{value}"', f"{name}={value}"):
            return f":{method}"
    return ""
