"""What a unit or a name says was measured, and whether more of that is better.

A name settles the direction only if it fits one of the forms that are listed here. Any other name
with a unit in it gets its likeliest reading, which is marked as uncertain.
"""

from __future__ import annotations

import re
from typing import Literal, NamedTuple

from .units import SIZES, TIME_OF_WORD, UNIT_OF_WORD, is_rate, seconds_in, words_of_name

# "rate" is one of which more need not be better, and "" is anything else.
Measure = Literal["time", "size", "throughput", "rate", ""]
Better = Literal["lower", "higher", ""]


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_TIMES = _words("time runtime latency duration elapsed")
_SIZES = _words("size memory rss alloc allocs allocations")
_THROUGHPUTS = _words("throughput goodput thrpt qps rps tps fps iops flops mflops gflops tflops")
# Beside a unit, these show that it is the unit of a time or a size.
_KINDS_OF_TIME = _TIMES | _words("wall cpu real user sys delay wait rtt ttft")
_KINDS_OF_SIZE = _SIZES | _words("mem ram heap stack footprint allocated used usage peak binary")
# Before a bare "s" or "sec", these make a rate, as in req_s.
_WORK = _words(
    "ops req reqs requests tok toks tokens items rows records msg msgs messages events queries "
    "frames images samples iters iterations txn txns transactions packets lines calls bytes"
).union(SIZES)
_SCORES = _words("score acc accuracy correct ok pass passed success reward rating grade loss")
_NEUTRAL = _words("mean median avg average max total p value score result")
_SECOND = _words("s sec second")
_PERIODS = _SECOND | _words("minute h hr hour day")  # as they would follow "per"
_WELCOME = _words("free saved available remaining spare idle speed speedup bandwidth processed")
_UNWELCOME = re.compile(
    "alloc|error|fail|miss|drop|timeout|retr|fault|cost|pause|stall|evict|switch|abort|reject|"
    r"conflict|collision|crash|leak|(?<![a-z])gcs?(?![a-z])",
    re.IGNORECASE,
)


class Meaning(NamedTuple):
    """The likeliest reading, and whether it is the only one."""

    measure: Measure
    is_certain: bool = True

    @property
    def better(self) -> Better:
        if self.measure == "throughput":
            return "higher"
        return "lower" if self.measure in ("time", "size") else ""


def meaning_of(unit: str, name: str, *, is_counter: bool = False) -> Meaning:
    """Read the unit, or else the name. A benchmark's counter may be a rate without saying so."""
    words = [word for word in words_of_name(unit or name) if word not in _NEUTRAL]
    said = {*words, *words_of_name(name)}
    amount, period = _amount_and_period(words)
    # In a name, "min" is more often the minimum.
    is_a_time = bool(TIME_OF_WORD.keys() & set(amount) - {"min"} or seconds_in(unit))
    per_time = {TIME_OF_WORD[word] for word in period if word in TIME_OF_WORD}
    is_per_second = bool(per_time - {"min", "hr", "day"}) or is_rate(unit)
    is_work = bool(_WORK.intersection(amount))
    is_called_throughput = bool(said & _THROUGHPUTS) and not (is_a_time and period)
    if is_per_second or (per_time and is_work) or is_called_throughput:
        if (is_a_time and period) or _UNWELCOME.search(f"{name} {unit}"):
            return Meaning("rate")
        may_be_a_time = is_a_time and "throughput" not in words  # as in qps_p99_ms
        return Meaning("throughput", said.isdisjoint(_TIMES | _SIZES) and not may_be_a_time)
    if per_time:  # such as a dose or a cost per day
        return Meaning("")
    is_plain = said.isdisjoint(_WELCOME | _THROUGHPUTS)
    if is_a_time:
        return Meaning("time", is_plain and (bool(period) or _is_only_a_time(amount)))
    if said & _TIMES:
        return Meaning("time", is_plain)
    others = [word for word in amount if UNIT_OF_WORD.get(word) not in SIZES]
    if len(others) < len(amount) or unit.partition("/")[0] == "B" or _SIZES.intersection(words):
        is_bare = others in ([], ["b"]) and not is_counter
        return Meaning("size", is_plain and (is_bare or bool(said & _KINDS_OF_SIZE)))
    if "ops" in words:
        return Meaning("throughput", words == ["ops"])
    return Meaning("")


def _amount_and_period(words: list[str]) -> tuple[list[str], list[str]]:
    """Split the words at "per", or where it was left out, as in ops_sec."""
    if "/" in words:
        return words[: words.index("/")], words[words.index("/") + 1 :]
    for i, word in enumerate(words[1:], 1):
        is_of_work = words[i - 1] in _WORK or _THROUGHPUTS.intersection(words[:i])
        if word in _SECOND and is_of_work:
            return words[:i], words[i:]
    return words, []


def _is_only_a_time(words: list[str]) -> bool:
    """Tell encode_ms and wall_s from widgets_ms and encode_s, which could be rates."""
    words = [word for word in words if word != "min"]
    at = next((i for i, word in enumerate(words) if word in TIME_OF_WORD), 0)
    if not at or _KINDS_OF_TIME.intersection(words):
        return True
    before = words[at - 1]
    is_plural = before.endswith("s") and not before.endswith(("ss", "us", "is"))
    return not (words[at] in _PERIODS or is_plural or before in SIZES)


def is_a_score(name: str) -> bool:
    return bool(_SCORES.intersection(words_of_name(name)))


def is_counted_exactly(unit: str, name: str) -> bool:
    """Tell allocations and bytes, which are never rounded as times and megabytes are."""
    is_rounded = any(word in SIZES for word in words_of_name(unit or name))
    return meaning_of(unit, name) == Meaning("size") and not is_rounded
