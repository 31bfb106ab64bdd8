"""Signs that the rows of a group are separate benchmarks, and not runs of one."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import chain, groupby
from typing import Any, Literal

from ...data.units import words_of_name
from ...reader.cells import is_number
from ...reader.infer.evidence import SUBJECTS, words_in

Pooling = Literal["repeated", "once"]  # how often each benchmark's name occurs in a group
Values = Literal["performance", "scores", "unknown"]

_COUNTERS = words_in(
    "run runs rep repeat repetition replicate iter iteration iterations round trial sample "
    "attempt epoch fork process pid seed"
)
_PARAMETERS = words_in("size threads workers cores cpus procs depth case bench benchmark task test")
_BENCHMARKS = _PARAMETERS - {"task", "case"} | {"name"}
# What the runs of one benchmark may share, or be matched by.
_CASES = SUBJECTS - {"id"} | words_in(
    "item request user client session host machine node server runner day date batch cluster"
)
_FEWEST_ITEMS = 10
_NUMBERED = re.compile(r"(\D*)(\d{1,18})")


def pooling_in(name: Any, groups: Sequence[Sequence[str]]) -> Pooling | None:
    """Judge an unused column, given each group's entries."""
    tallies = [Counter(filter(None, entries)) for entries in groups]
    texts = list(chain(*tallies))
    shared = set(texts).intersection(*tallies)
    if not shared or max(map(len, tallies)) < 2 or 2 * len(shared) < min(map(len, tallies)):
        return None
    is_repeated = any(2 * len(tally) <= sum(tally.values()) for tally in tallies)
    if counts_runs(name, texts, is_repeated=is_repeated):
        return None
    if all(map(is_number, texts)) and not all(map(_looks_planned, groups)):
        return None
    return "repeated" if is_repeated else "once"


def may_name_benchmarks(name: Any, values: Values, *, has_role: bool) -> tuple[Pooling, ...]:
    """Return the patterns in which a column of this name would be taken to name benchmarks.

    Scores are pooled over tasks and tests as a rule. Times, sizes and rates are pooled only over
    what is known to be a case, such as a request or a host.
    """
    words = {word.removesuffix("s") for word in words_of_name(str(name))} | words_in(str(name))
    if words & {"bench", "benchmark"}:
        return "repeated", "once"
    if values == "scores":
        return ()
    names_cases = bool(words & _CASES)
    if words & _BENCHMARKS and not names_cases:
        return "repeated", "once"
    if words & _PARAMETERS or (values == "performance" and has_role and not names_cases):
        return ("repeated",)
    return ()


def may_be_items(name: Any, entries: Sequence[str]) -> bool:
    """Tell entries that are many, and whose column is not called after benchmarks."""
    return len(set(entries)) >= _FEWEST_ITEMS and not words_in(str(name)) & _BENCHMARKS


def counts_runs(name: Any, texts: Sequence[str], *, is_repeated: bool) -> bool:
    """Tell entries such as 1, 2, 3 or run1, run2, run3. Numbers that repeat need a telling name."""
    entries = list(filter(None, texts))
    matches = list(filter(None, map(_NUMBERED.fullmatch, entries)))
    if not matches or len(matches) < len(entries):
        return False
    # The last word that tells is the one that counts: compare test_run with sample_size.
    for word in reversed(re.findall("[a-z]+", f"{name} {matches[0][1]}".lower())):
        if word in _COUNTERS | _PARAMETERS:
            return word in _COUNTERS
    numbers = {int(match[2]) for match in matches}
    is_consecutive = max(numbers) - min(numbers) < 1.25 * len(numbers)  # but for a few lost runs
    return is_consecutive and not is_repeated


def _looks_planned(entries: Sequence[Any]) -> bool:
    """A setting comes in blocks, or about equally often. A second measurement seldom does."""
    counts = Counter(entries).values()
    return len(list(groupby(entries))) == len(counts) or 2 * min(counts) > max(counts)
