"""The library's advice, respelled for someone at the command line: flags in place of calls."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import Any

from .._public import HOMES
from ..errors import DataError, LimitError, UndefinedError
from ..report.binding import Procedure, name_of, takes
from .procedures import methods_of, offered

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
    "mann_whitney": "dunn",
}


def respelled(procedure: Procedure, groups: Any, adjusted: bool) -> Any:
    """Run the procedure, and respell its notes or its error. `adjusted` tells of --adjust."""
    speller = _Speller(name_of(procedure), adjusted)
    try:
        result = procedure(groups)
    except (DataError, UndefinedError, LimitError) as error:
        raise type(error)(speller.text(str(error), failed=True)) from None
    return replace(result, notes=tuple(speller.text(note, False) for note in result.notes))


@dataclass(frozen=True)
class _Speller:
    name: str  # of the procedure that speaks
    adjusted: bool

    def text(self, text: str, failed: bool) -> str:
        return _ADVICE.sub(lambda match: self._flags(match, failed) or match[0], text)

    def _flags(self, match: re.Match[str], failed: bool) -> str | None:
        name, option = match["name"], match["option"] or match["own"]
        if not (name or option):
            return None
        name = name or self.name
        if name in offered("--posthoc"):
            return self._posthoc(name, option)
        if name not in offered("--test"):
            return None
        flags = f"--test {name}{_method(offered('--test')[name], option)}"
        if failed and match["name"] in _PAIRS_THAT_WORK:
            flags += " " + self._posthoc(_PAIRS_THAT_WORK[name], None)
        return flags

    def _posthoc(self, name: str, option: str | None) -> str:
        procedure = offered("--posthoc")[name]
        clashes = self.adjusted and not takes(procedure, "adjust")
        return f"--posthoc {name}{_method(procedure, option)}{' (without --adjust)' * clashes}"


def _method(procedure: Procedure, option: str | None) -> str:
    for method, options in methods_of(procedure).items():
        ((name, value),) = options.items()
        if option in (f'{name}="{value}"', f"{name}={value}"):
            return f":{method}"
    return ""
