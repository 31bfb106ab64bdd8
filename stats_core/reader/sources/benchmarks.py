"""The output of benchmark tools. Each has a small adapter to one list of measured runs."""

from __future__ import annotations

import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import repeat
from typing import Any, NamedTuple

from ...data.summary import Summary
from ...errors import DataError, StatsError
from ..cells import rough_number
from ..request import Request

# What each tool calls a benchmark's name. Naming another column asks for the plain records.
NAME_KEYS = ("benchmark", "name", "run_name", "fullname", "command")
_GO_RESULT = re.compile(
    r"^Benchmark([^\sa-z]\S*|)[ \t]+\d+((?:[ \t]+[-+]?\d[\d.eE+-]* \S+)+)\s*?$", re.MULTILINE
)
_GO_FAILURE = re.compile(r"\s*--- FAIL: Benchmark(\S*)")
_SUMMARY_FORMATS = (
    (r"command,mean,stddev,median,user,system,min,max", "hyperfine", "--export-json FILE"),
    (r'"?Benchmark"?[,;]"?Mode"?[,;]"?Threads|Benchmark .*Mode +Cnt +Score', "JMH", "-rf json"),
    (
        r"name,iterations,real_time,cpu_time|Benchmark +Time +CPU +Iterations",
        "Google Benchmark",
        "--benchmark_out=FILE",
    ),
    (
        r"name,(?:param:\w+,)*min,max,mean,stddev,median,iqr",
        "pytest-benchmark",
        "--benchmark-json FILE",
    ),
)
_GOOGLE_BOOKKEEPING = (
    "family_index",
    "per_family_instance_index",
    "repetitions",
    "repetition_index",
    "threads",
    "iterations",
)


class Run(NamedTuple):
    """One figure of one measured run.

    A failed run has no value, and a file may hold only a Summary.
    """

    benchmark: str
    process: Hashable
    figure: str
    value: float | Summary | None
    unit: str


class Benchmarks(NamedTuple):
    """The first run that has a value has the tool's main figure."""

    tool: str
    runs: list[Run]


def wants_benchmarks(request: Request) -> bool:
    """Tell whether the options leave the layout to the reader, or name the tool's own."""
    others = (
        request.columns,
        request.subject,
        request.factor,
        request.average_by,
        request.cell_range,
        request.header,
    )
    is_own_layout = request.rows or request.wide or request.counts or request.aggregates
    names_benchmarks = all(
        name in NAME_KEYS for name in (request.group or "name", *(request.by or ()))
    )
    return names_benchmarks and not is_own_layout and all(option is None for option in others)


def refuse_benchmark_summary(text: str, request: Request) -> None:
    if request.as_is or request.value is not None:
        return
    for header, tool, flag in _SUMMARY_FORMATS:
        if re.search(f"^(?:{header})", text, re.MULTILINE):
            raise DataError(
                f"This is a summary table of {tool}, and a test needs the measured runs. Export "
                f"them as JSON, with {flag}."
            )


def tool_that_wrote(document: Any) -> str | None:
    """Recognise a JSON value by its structure."""
    if not isinstance(document, dict):
        return None
    if "primaryMetric" in document and "benchmark" in document:
        return "JMH"
    entries = document.get("benchmarks") or document.get("results")
    if not (isinstance(entries, list) and isinstance(entries[0], dict)):
        return None
    keys = entries[0].keys()
    if keys >= {"command", "mean"} and keys & {"times", "stddev"}:
        return "hyperfine"
    if "name" in keys and (keys >= {"real_time", "cpu_time"} or "run_type" in keys):
        return "Google Benchmark"
    if keys >= {"name", "stats"}:
        return "pytest-benchmark"
    return (
        "pyperf"
        if isinstance(entries[0].get("runs"), list)
        and ("version" in document or "metadata" in keys)
        else None
    )


def benchmarks_in_json(tool: str, documents: list[Any]) -> Benchmarks:
    """Files that were joined hold several documents, each from processes of its own."""
    adapter = _ADAPTERS[tool]
    try:
        runs = [
            run._replace(process=(number, run.process), value=_checked(run.value))
            for number, document in enumerate([documents] if tool == "JMH" else documents)
            for run in adapter(document)
        ]
    except StatsError:
        raise
    except (LookupError, TypeError, AttributeError, ValueError, ArithmeticError) as error:
        raise DataError(
            f"This looks like the JSON of {tool}, but is not as that tool writes it "
            f"({type(error).__name__}: {str(error)[:80]}). Export it again."
        ) from None
    return Benchmarks(tool, runs)


def _checked(value: Any) -> float | Summary | None:
    if value is None or isinstance(value, Summary):
        return value
    return float(value) if math.isfinite(float(value)) else None


def _summary(n: int, mean: float, sd: float | None) -> Summary:
    return Summary(n, mean, (sd or 0) ** 2)


def _distinct(short: list[str], full: list[str]) -> list[str]:
    """Use the full name where the short one would merge two benchmarks, and then a number."""
    counts, seen, names = Counter(short), Counter[str](), []
    for short_name, full_name in zip(short, full):
        name = str(short_name if counts[short_name] == 1 else full_name)
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return names


def _with_parameters(name: str, parameters: dict[str, Any] | None) -> str:
    return "/".join(
        [name, *(f"{key}={value}" for key, value in sorted((parameters or {}).items()))]
    )


def _hyperfine(document: Any) -> Iterator[Run]:
    """Every run is a process. A command already holds its parameters, unless it was renamed."""
    results = document["results"]
    full_names = [
        _with_parameters(result["command"], result.get("parameters")) for result in results
    ]
    for name, result in zip(
        _distinct([result["command"] for result in results], full_names), results
    ):
        exit_codes = result.get("exit_codes") or repeat(0)
        for figure, key, unit in (
            ("time", "times", "s"),
            ("memory_usage_byte", "memory_usage_byte", "B"),
        ):
            for number, (value, exit_code) in enumerate(zip(result.get(key) or (), exit_codes)):
                yield Run(name, number, figure, value if exit_code == 0 else None, unit)


def _google(document: Any) -> Iterator[Run]:
    """All repetitions share a process. The aggregates serve only where they are all there is."""
    measured: set[str] = set()
    aggregates: dict[str, dict[str, Any]] = defaultdict(dict)
    for entry in document["benchmarks"]:
        name = str(entry.get("run_name", entry["name"]))
        # Before version 1.5, only its name marked an aggregate.
        suffix = None if "run_type" in entry else re.search("_(mean|median|stddev|BigO|RMS)$", name)
        if suffix:
            aggregates[name[: suffix.start()]][suffix[1]] = entry
        elif entry.get("run_type") == "aggregate":
            aggregates[name][entry["aggregate_name"]] = entry
        else:
            measured.add(name)
            has_failed = entry.get("error_occurred") or entry.get("skipped")
            for figure, unit in _google_figures(entry):
                yield Run(name, 0, figure, None if has_failed else entry[figure], unit)
    for name, entries in aggregates.items():
        if name not in measured and entries.keys() >= {"mean", "stddev"}:
            mean, sd = entries["mean"], entries["stddev"]
            for figure, unit in _google_figures(mean):
                n = mean.get("repetitions") or mean["iterations"]
                yield Run(name, 0, figure, _summary(n, mean[figure], sd[figure]), unit)


def _google_figures(entry: dict[str, Any]) -> Iterator[tuple[str, str]]:
    """Yield the name and unit of each time and counter."""
    times = ("real_time", "cpu_time")
    yield from ((name, str(entry.get("time_unit", "ns"))) for name in times)
    for name, value in entry.items():
        if type(value) in (int, float) and name not in (*times, *_GOOGLE_BOOKKEEPING):
            yield name, {"bytes_per_second": "B/s", "items_per_second": "items/s"}.get(name, "")


def _jmh(results: Any) -> Iterator[Run]:
    """The raw data have a list of iterations for each fork. In sample mode, each is a histogram."""
    names = [_with_parameters(result["benchmark"], result.get("params")) for result in results]
    full_names = [
        f"{name}/{r['mode']}/threads={r.get('threads', 1)}" for name, r in zip(names, results)
    ]
    for name, result in zip(_distinct(names, full_names), results):
        for figure, metric in {
            "score": result["primaryMetric"],
            **result.get("secondaryMetrics", {}),
        }.items():
            histograms = metric.get("rawDataHistogram", ())
            forks = metric.get("rawData") or [
                list(map(_histogram_mean, fork)) for fork in histograms
            ]
            for fork, values in enumerate(forks):
                yield from (
                    Run(name, fork, figure, value, str(metric["scoreUnit"])) for value in values
                )


def _histogram_mean(bins: list[list[float]]) -> float | None:
    total = sum(count for _, count in bins)
    return math.fsum(value * count for value, count in bins) / total if total else None


def _pyperf(document: Any) -> Iterator[Run]:
    """Each run is a process. Those that calibrate have only warm-ups."""
    for benchmark in document["benchmarks"]:
        metadata = {**document.get("metadata", {}), **benchmark.get("metadata", {})}
        unit = {"second": "s", "byte": "B"}.get(metadata.get("unit", "second"), "")
        for process, run in enumerate(benchmark["runs"]):
            for value in run.get("values", ()):
                yield Run(str(metadata.get("name", "benchmark")), process, "value", value, unit)


def _pytest_benchmark(document: Any) -> Iterator[Run]:
    """All rounds share a process. Only --benchmark-json and --benchmark-save-data keep them."""
    entries = document["benchmarks"]
    full_names = [entry.get("fullname", entry["name"]) for entry in entries]
    for name, entry in zip(_distinct([entry["name"] for entry in entries], full_names), entries):
        stats = entry["stats"]
        values = stats.get("data") or [_summary(stats["rounds"], stats["mean"], stats["stddev"])]
        yield from (Run(name, 0, "time", value, "s") for value in values)


_ADAPTERS: dict[str, Callable[[Any], Iterator[Run]]] = {
    "hyperfine": _hyperfine,
    "Google Benchmark": _google,
    "JMH": _jmh,
    "pyperf": _pyperf,
    "pytest-benchmark": _pytest_benchmark,
}


def is_go_output(text: str) -> bool:
    return "Benchmark" in text and any("/" in match[2] for match in _GO_RESULT.finditer(text))


def benchmarks_in_go_output(lines: Iterable[str]) -> Benchmarks:
    """Read the text of `go test -bench`, in which each process ends with PASS, FAIL or ok."""
    found: list[tuple[str, Run]] = []
    package, process = "", 0
    for line in lines:
        if line.startswith(("pkg: ", "PASS", "FAIL", "ok ")):
            process += 1
            package = line.removeprefix("pkg: ").strip() if line.startswith("pkg: ") else package
        elif result := _GO_RESULT.fullmatch(line):
            words = result[2].split()
            for number, unit in zip(words[::2], words[1::2]):
                found.append((package, Run(result[1], process, unit, rough_number(number), unit)))
        elif failure := _GO_FAILURE.match(line):
            found.append((package, Run(failure[1], process, "ns/op", None, "ns/op")))
    packages = Counter(name for name, _ in {(run.benchmark, package) for package, run in found})
    runs = [
        run._replace(benchmark=f"{package}.{run.benchmark}") if packages[run.benchmark] > 1 else run
        for package, run in found
    ]
    return Benchmarks("Go", runs)
