"""The text of `go test -bench`, in which a benchmark's own output can stand anywhere."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

from ...data.measures import Better
from ..cells import rough_number
from .benchmarks import Benchmarks, Record, Run

# A name starts its line, or else follows other output and is followed by a tab.
_NAME = re.compile(r"^Benchmark([^\sa-z]\S*|(?= *\t| +\d))|Benchmark([^\sa-z]\S{0,999})(?= *\t)")
_PROCESSORS = re.compile(r"-\d+$")
_NUMBER = re.compile(r"[-+]?(?:\d[\d.eE+-]*|NaN|Inf)")
_OUTCOME = re.compile(r"--- (FAIL|SKIP): Benchmark(\S*)")
_END_OF_PACKAGE = re.compile(r"(?:ok|FAIL)(?: *\t(\S+)| +(\S+) +(?:[\d.]+s|\(cached\)|\[))")
_FAILURE = re.compile(
    r"(?:panic|fatal error): .*|--- FAIL: .*|^(?:signal: .*|exit status \d+|FAIL(?:\s.*)?$)"
)
_ONLY_IN_GO = re.compile(
    r"^goos: \w+\s*$|^panic: |--- FAIL: Benchmark|^FAIL\t\S+\s(?:[\d.]+s|\[\w+ failed])\s*$",
    re.MULTILINE,
)
_DIRECTION = re.compile(r"Unit\s+(\S+)\s(?:.*\s)?better=(lower|higher)(?:\s|$)")
_NO_RESULT = "no result follows its name"


def is_go_output(text: str) -> bool:
    if _ONLY_IN_GO.search(text):
        return True
    records = benchmarks_in_go_output(text.splitlines()).records if "Benchmark" in text else []
    return any("/" in run.unit for record in records for run in record.runs)


def benchmarks_in_go_output(lines: Iterable[str]) -> Benchmarks:
    reader = _Reader()
    for line in lines:
        reader.read(line.rstrip("\r\n"))
    reader.end_process()
    failures = list(dict.fromkeys(reader.failures))
    return Benchmarks("Go", reader.records, failures, reader.better, main_figure="ns/op")


class _Reader:
    """Go prints a name, runs the benchmark, and then prints its numbers.

    A name may also stand by itself: under -v, in a log, or after FAIL or SKIP. Unless a result of
    that process accounts for it, such a mention is reported too.
    """

    def __init__(self) -> None:
        self.records: list[Record] = []
        self.failures: list[str] = []
        self.better: list[tuple[str, Better]] = []
        self._package, self._process = "", 0
        self._start_of_package = self._start_of_process = 0
        self._waiting: str | None = None  # the name whose numbers are still to come
        self._is_running = False  # Go itself printed that name, with its tab
        self._mentions: dict[str, Record] = {}
        self._follows_failure = False

    def read(self, line: str) -> None:
        self._keep_failure(line)
        if line.startswith("pkg: "):
            self._process += 1
            self._package = line.removeprefix("pkg: ").strip()
            self._start_of_package = len(self.records)
        elif declared := _DIRECTION.match(line):
            self.better.append((declared[1], "lower" if declared[2] == "lower" else "higher"))
        elif line.strip() in ("PASS", "FAIL"):
            self.end_process()
        elif end := _END_OF_PACKAGE.match(line):
            self._end_package(end[1] or end[2])
        elif outcome := _OUTCOME.search(line):
            self._give_up_waiting()
            self._mention(outcome[2], is_skipped=outcome[1] == "SKIP")
        elif name := _NAME.search(line):
            self._read_named(name[1] or name[2] or "", line[name.end() :])
        else:
            self._read_numbers(line)

    def end_process(self) -> None:
        self._give_up_waiting()
        recorded = {record.name for record in self.records[self._start_of_process :]}
        explained = recorded.union(*map(_other_names, recorded | self._mentions.keys()))
        self.records += [record for name, record in self._mentions.items() if name not in explained]
        self._mentions = {}
        self._process += 1
        self._start_of_process = len(self.records)

    def _end_package(self, package: str) -> None:
        self.end_process()
        start = self._start_of_package
        self.records[start:] = [
            record._replace(full_name=record.full_name or f"{package}.{record.name}")
            for record in self.records[start:]
        ]
        self._package, self._start_of_package = "", len(self.records)

    def _read_named(self, name: str, rest: str) -> None:
        metrics, before = _metrics_ending(rest)
        is_whole = bool(metrics) and len(before) == 1
        is_from_go = is_whole or rest.lstrip(" ").startswith("\t")
        is_in_a_log = not _PROCESSORS.search(name) or name in _other_names(self._waiting or "")
        if self._is_running and is_in_a_log and not is_from_go:
            self._mention(name)
            return
        self._give_up_waiting()
        self._waiting, self._is_running = name, is_from_go
        if is_whole:
            self._add_result(metrics)
        else:
            self._read_numbers(rest)

    def _read_numbers(self, text: str) -> None:
        """A log line can end in numbers too, but has neither Go's tabs nor its main unit."""
        metrics, _ = _metrics_ending(text)
        is_like_go = "ns/op" in metrics or ("\t" in text.strip() and "/" in "".join(metrics))
        if is_like_go and self._waiting is not None:
            self._add_result(metrics)

    def _add_result(self, metrics: dict[str, float]) -> None:
        runs = [Run(self._process, unit, value, unit) for unit, value in metrics.items()]
        self.records.append(self._record(self._waiting or "")._replace(runs=runs))
        self._waiting, self._is_running = None, False

    def _give_up_waiting(self) -> None:
        if self._waiting is not None and self._is_running:
            self.records.append(self._record(self._waiting)._replace(failures=[_NO_RESULT]))
        elif self._waiting is not None:
            self._mention(self._waiting)
        self._waiting, self._is_running = None, False

    def _mention(self, name: str, *, is_skipped: bool = False) -> None:
        failures = [] if is_skipped else [_NO_RESULT]
        self._mentions[name] = self._record(name)._replace(failures=failures, is_skipped=is_skipped)

    def _record(self, name: str) -> Record:
        return Record(name, f"{self._package}.{name}" if self._package else "")

    def _keep_failure(self, line: str) -> None:
        """The reason for a FAIL is the indented line under it."""
        if self._follows_failure and line.startswith("    "):
            self.failures[-1] += f": {line.strip()}"
        failure = _FAILURE.search(line)
        self._follows_failure = bool(failure)
        if failure:
            self.failures.append(" ".join(failure[0].split()))


def _metrics_ending(text: str) -> tuple[dict[str, float], list[str]]:
    """Return the metrics after a count of iterations, by unit, and the words before them."""
    words = text.split()
    pairs = []
    while len(words) > 2 and _NUMBER.fullmatch(words[-2]) and not _NUMBER.fullmatch(words[-1]):
        unit, text = words.pop(), words.pop()
        number = float(text) if text.replace(".", "", 1).isdecimal() else rough_number(text)
        pairs.append((unit, math.nan if number is None else number))
    has_count = bool(pairs) and words[-1][-1].isdigit()
    return dict(reversed(pairs)) if has_count else {}, words


def _other_names(name: str) -> set[str]:
    """Return the name without its count of processors, and the names of its parents."""
    parents = {name[: slash.start()] for slash in re.finditer("/", name)}
    return parents | ({_PROCESSORS.sub("", name)} - {name})
