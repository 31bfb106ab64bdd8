"""The output of benchmark tools. Each has a small adapter to one list of records.

The rule of the adapters is that nothing vanishes: whatever names a benchmark becomes a `Record`,
with its runs or without them.
"""

from __future__ import annotations

import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import chain, repeat
from typing import Any, NamedTuple

from ...data.measures import Better
from ...data.summary import Summary
from ...errors import DataError, StatsError, quoted
from ...spec import KEY_ROLES, Spec

# What each tool calls a benchmark's name. Naming another column asks for the plain records.
NAME_KEYS = ("benchmark", "name", "run_name", "fullname", "command")
_FOR_TABLES = {*KEY_ROLES, "columns", "rows", "wide", "counts", "successes", "summaries"} - {"by"}
_FOR_TABLES |= {"cell_range", "header"}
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
_GOOGLE_AGGREGATE = re.compile("_(mean|median|stddev|BigO|RMS)$")  # the only mark before 1.5
_GOOGLE_BOOKKEEPING = (
    "family_index",
    "per_family_instance_index",
    "repetitions",
    "repetition_index",
    "threads",
    "iterations",
)
_JMH_OMITS_ZEROS = re.compile(r"gc\.(time$|churn\.)")
_MEMORY_SO_FAR = (
    "hyperfine's memory_usage_byte is the peak of all commands so far, so beyond a file's first "
    "command it can be an earlier one's. Measure each command in a call of its own."
)


class Run(NamedTuple):
    """One figure of one measured run, or a Summary if the file holds no more."""

    process: Hashable
    figure: str
    value: float | Summary
    unit: str
    caution: str = ""
    histogram: Sequence[Sequence[float]] = ()  # the operations behind a mean: value and count


class Record(NamedTuple):
    """What a file says of one benchmark in one place. `failures` has a reason for each such run."""

    name: str
    full_name: str  # or "" where the file gives none
    runs: Sequence[Run] = ()
    failures: Sequence[str] = ()
    is_skipped: bool = False


class Benchmarks(NamedTuple):
    """`failures` quotes the tool's own reports. `better` has the directions that it declares."""

    tool: str
    records: list[Record]
    failures: Sequence[str] = ()
    better: Sequence[tuple[str, Better]] = ()  # each with its figure
    main_figure: str = ""  # where a benchmark may lack it; otherwise it is the first run's


def wants_benchmarks(spec: Spec) -> bool:
    """Tell whether the options leave the layout to the reader, or name the tool's own."""
    names_benchmarks = all(name in NAME_KEYS for name in (spec.group or "name", *spec.by))
    return names_benchmarks and _FOR_TABLES.isdisjoint(spec.given)


def refuse_benchmark_summary(text: str, spec: Spec) -> None:
    if spec.as_is or spec.value is not None:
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
    entries = document.get("benchmarks", document.get("results"))
    if entries == [] and not any(isinstance(value, list) and value for value in document.values()):
        raise DataError(
            "The JSON has an empty list of results. If a benchmark tool wrote it, then no "
            "benchmark ran to its end: see the tool's own output."
        )
    if not (isinstance(entries, list) and entries and isinstance(entries[0], dict)):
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
        records = [
            record._replace(runs=[_checked(run, number) for run in record.runs])
            for number, document in enumerate([documents] if tool == "JMH" else documents)
            for record in _numbered(adapter(document))
        ]
    except StatsError:
        raise
    except (LookupError, TypeError, AttributeError, ValueError, ArithmeticError) as error:
        raise DataError(
            f"This looks like the JSON of {tool}, but is not as that tool writes it "
            f"({type(error).__name__}: {str(error)[:80]}). Export it again."
        ) from None
    return Benchmarks(tool, _by_call(records) if tool == "hyperfine" else records)


def _by_call(records: list[Record]) -> list[Record]:
    """Where hyperfine timed a command in several calls, the runs of one call go together."""
    calls = Counter(record.full_name for record in records)
    return [
        record._replace(runs=[run._replace(process=position) for run in record.runs])
        if calls[record.full_name] > 1
        else record
        for position, record in enumerate(records)
    ]


def _checked(run: Run, document: int) -> Run:
    value = run.value
    if not isinstance(value, Summary):
        value = math.nan if value is None else float(value)
    return run._replace(process=(document, run.process), value=value)


def _summary(n: int, mean: float, sd: float | None) -> Summary:
    return Summary(n, mean, (sd or 0) ** 2)


def _numbered(records: Iterable[Record]) -> Iterator[Record]:
    """Keep apart the benchmarks of one document that share even their full name."""
    seen = Counter[str]()
    for record in records:
        name, full_name = str(record.name), str(record.full_name)
        whole = full_name or name
        seen[whole] += 1
        if seen[whole] == 1:
            yield record._replace(name=name, full_name=full_name)
            continue
        caution = f"Several benchmarks are called {quoted(whole)}, so they were numbered in order."
        twin = f"{whole} ({seen[whole]})"
        runs = [run._replace(caution=run.caution or caution) for run in record.runs]
        yield record._replace(name=twin, full_name=twin, runs=runs)


def _with_parameters(name: str, parameters: dict[str, Any] | None) -> str:
    return "/".join(
        [name, *(f"{key}={value}" for key, value in sorted((parameters or {}).items()))]
    )


def _hyperfine(document: Any) -> Iterator[Record]:
    """Every run is a process. A command already holds its parameters, unless it was renamed."""
    for position, result in enumerate(document["results"]):
        codes = dict(enumerate(result.get("exit_codes") or ()))
        runs = [
            Run(number, figure, value, unit, caution)
            for figure, key, unit, caution in (
                ("time", "times", "s", ""),
                ("memory_usage_byte", "memory_usage_byte", "B", _MEMORY_SO_FAR if position else ""),
            )
            for number, value in enumerate(result.get(key) or ())
            if codes.get(number, 0) == 0
        ]
        failures = [_ignored_exit(code) for code in codes.values() if code != 0]
        name = result["command"]
        yield Record(name, _with_parameters(name, result.get("parameters")), runs, failures)


def _ignored_exit(code: int | None) -> str:
    ending = "a signal" if code is None else f"exit code {quoted(code)}"
    return (
        f"it ended with {ending}, which hyperfine was told to ignore. If that is normal, add "
        "'|| true' to the command"
    )


def _google(document: Any) -> Iterator[Record]:
    """All repetitions share a process. The aggregates serve only where they are all there is."""
    for name, entries in _google_benchmarks(document["benchmarks"]):
        measured = [entry for aggregate, entry in entries if not aggregate]
        failed = [entry for entry in measured if entry.get("error_occurred")]
        runs = [
            Run(0, figure, entry[figure], unit)
            for entry in measured
            if not (entry.get("error_occurred") or entry.get("skipped"))
            for figure, unit in _google_figures(entry)
        ]
        aggregates = dict(entries)
        if not measured and aggregates.keys() >= {"mean", "stddev"}:
            mean, sd = aggregates["mean"], aggregates["stddev"]
            n = mean.get("repetitions") or mean["iterations"]
            runs = [
                Run(0, figure, _summary(n, mean[figure], sd[figure]), unit)
                for figure, unit in _google_figures(mean)
            ]
        if aggregates.keys() <= {"BigO", "RMS"}:  # a fit across other benchmarks
            continue
        failures = [
            f"it reports {quoted(entry.get('error_message', 'an error'))}" for entry in failed
        ]
        yield Record(name, name, runs, failures, any(entry.get("skipped") for entry in measured))


def _google_benchmarks(entries: Iterable[Any]) -> Iterator[tuple[str, list[tuple[str, Any]]]]:
    """Yield each name and its entries, each of which follows the name of its aggregate, if any.

    Benchmarks of one name differ in their family's index, or before version 1.5.5 in that their
    repetitions start again.
    """
    by_name: dict[str, dict[Any, list[tuple[str, Any]]]] = defaultdict(lambda: defaultdict(list))
    seen = Counter[Any]()
    for entry in entries:
        name, aggregate = str(entry.get("run_name", entry["name"])), ""
        if entry.get("run_type") == "aggregate":
            aggregate = entry["aggregate_name"]
        elif "run_type" not in entry and (suffix := _GOOGLE_AGGREGATE.search(name)):
            name, aggregate = name[: suffix.start()], suffix[1]
        place = name, aggregate or entry.get("repetition_index")
        seen[place] += 1
        if "family_index" in entry:
            index = entry["family_index"], entry.get("per_family_instance_index", 0)
        else:
            index = 1 if place[1] is None else seen[place], 0
        by_name[name][index].append((aggregate, entry))
    for name, namesakes in by_name.items():
        yield from ((name, namesakes[index]) for index in sorted(namesakes))


def _google_figures(entry: dict[str, Any]) -> Iterator[tuple[str, str]]:
    """Yield the name and unit of each time and counter."""
    times = ("real_time", "cpu_time")
    yield from ((name, str(entry.get("time_unit", "ns"))) for name in times)
    for name, value in entry.items():
        if type(value) in (int, float) and name not in (*times, *_GOOGLE_BOOKKEEPING):
            yield name, {"bytes_per_second": "B/s", "items_per_second": "items/s"}.get(name, "")


def _jmh(results: Any) -> Iterator[Record]:
    """The results of one benchmark on one JVM add up, however their files were joined."""
    runs: dict[tuple[str, str, str], list[Run]] = defaultdict(list)
    for position, result in enumerate(results):
        name = _with_parameters(result["benchmark"], result.get("params"))
        full_name = f"{name}/{result['mode']}/threads={result.get('threads', 1)}"
        jvm = repr([result.get("jdkVersion"), result.get("jvmArgs")])
        runs[name, full_name, jvm] += _jmh_runs(result, position)
    for (name, full_name, _), measured in runs.items():
        yield Record(name, full_name, measured)


def _jmh_runs(result: Any, position: int) -> Iterator[Run]:
    """The raw data have a list of iterations for each fork. In sample mode, each is a histogram."""
    primary = result["primaryMetric"]
    metrics = {"score": primary, **_with_zeros(result.get("secondaryMetrics", {}), primary)}
    for figure, metric in metrics.items():
        unit = str(metric["scoreUnit"])
        for fork, iterations in enumerate(metric.get("rawData") or []):
            yield from (Run((position, fork), figure, value, unit) for value in iterations)
        histograms: Any = [] if metric.get("rawData") else metric.get("rawDataHistogram", [])
        for fork, iterations in enumerate(histograms):
            for bins in iterations:
                yield Run((position, fork), figure, _histogram_mean(bins), unit, histogram=bins)


def _with_zeros(secondary: dict[str, Any], primary: Any) -> dict[str, Any]:
    """JMH's GC profiler gives no time or churn for an iteration without a collection."""
    lengths = list(map(len, primary.get("rawData") or primary.get("rawDataHistogram") or []))
    metrics = dict(secondary)
    for name in secondary:
        if name.endswith("gc.count"):
            metrics.setdefault(name.replace("count", "time"), {"scoreUnit": "ms"})
    for name in filter(_JMH_OMITS_ZEROS.search, metrics):
        forks: Iterable[list[float]] = chain(metrics[name].get("rawData") or [], repeat([]))
        padded = [fork + [0] * (length - len(fork)) for length, fork in zip(lengths, forks)]
        metrics[name] = {**metrics[name], "rawData": padded}
    return metrics


def _histogram_mean(bins: list[list[float]]) -> float:
    total = sum(count for _, count in bins)
    return math.fsum(value * count for value, count in bins) / total if total else math.nan


def _pyperf(document: Any) -> Iterator[Record]:
    """Each run is a process. Those that calibrate have only warm-ups."""
    for benchmark in document["benchmarks"]:
        metadata = {**document.get("metadata", {}), **benchmark.get("metadata", {})}
        unit = {"second": "s", "byte": "B"}.get(metadata.get("unit", "second"), "")
        runs = [
            Run(process, "value", value, unit)
            for process, run in enumerate(benchmark["runs"])
            for value in run.get("values", ())
        ]
        yield Record(metadata.get("name", "benchmark"), "", runs)


def _pytest_benchmark(document: Any) -> Iterator[Record]:
    """All rounds share a process. Only --benchmark-json and --benchmark-save-data keep them."""
    for entry in document["benchmarks"]:
        stats = entry["stats"]
        values = stats.get("data") or [_summary(stats["rounds"], stats["mean"], stats["stddev"])]
        runs = [Run(0, "time", value, "s") for value in values]
        yield Record(entry["name"], entry.get("fullname", ""), runs)


_ADAPTERS: dict[str, Callable[[Any], Iterator[Record]]] = {
    "hyperfine": _hyperfine,
    "Google Benchmark": _google,
    "JMH": _jmh,
    "pyperf": _pyperf,
    "pytest-benchmark": _pytest_benchmark,
}
