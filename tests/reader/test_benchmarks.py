"""The output of benchmark tools, in the shapes that their manuals give and their programs write."""

import io
import json

import pytest

import stats_core as sc

from reading import notes_of, read, values_of
from support import close


def hyperfine(runs):
    results = [
        {"command": name, "mean": 1, "times": times, "exit_codes": [0] * len(times)}
        for name, times in runs.items()
    ]
    return {"results": results}


def google_entry(name, time, **more):
    entry = {"name": name, "run_name": name, "run_type": "iteration", "iterations": 9}
    return {**entry, "real_time": time, "cpu_time": time / 2, "time_unit": "ns", **more}


def google(runs):
    entries = [google_entry(name, time) for name, times in runs.items() for time in times]
    means = [google_entry(name, 999, run_type="aggregate", aggregate_name="mean") for name in runs]
    return {"context": {}, "benchmarks": entries + means}


def jmh(runs):
    return [
        {
            "benchmark": name,
            "mode": "avgt",
            "primaryMetric": {"score": 999, "scoreUnit": "us/op", "rawData": [times]},
        }
        for name, times in runs.items()
    ]


def pyperf(runs):
    calibration = {"warmups": [[1, 999]]}
    benchmarks = [
        {"metadata": {"name": name}, "runs": [calibration, {**calibration, "values": times}]}
        for name, times in runs.items()
    ]
    return {"benchmarks": benchmarks, "version": "1.0"}


def pytest_benchmark(runs):
    return {
        "benchmarks": [
            {"name": name, "stats": {"mean": 999, "data": times}} for name, times in runs.items()
        ]
    }


def go(runs):
    lines = [
        f"Benchmark{name} \t 1000\t {time} ns/op\t 16 B/op"
        for name, times in runs.items()
        for time in times
    ]
    return "\n".join(["goos: linux", "pkg: example", *lines, "PASS", "ok  \texample\t1.2s\n"])


def text_of(document):
    return document if isinstance(document, str) else json.dumps(document, indent=1)


RUNS = {"Parse": [1.5, 1.75, 1.25, 2.0], "Dump": [4.0, 4.5, 4.25, 5.0]}
tools = pytest.mark.parametrize("tool", [hyperfine, google, jmh, pyperf, pytest_benchmark, go])


@tools
def test_in_one_file_each_benchmark_is_a_group_of_its_measured_runs(tool):
    groups = read(text_of(tool(RUNS)))
    assert values_of(groups) == RUNS
    assert ("not independent" in notes_of(groups)) == (tool is not hyperfine)


@tools
def test_several_files_are_compared_by_benchmark(tool, command):
    slower = {"Parse": [2 * time for time in RUNS["Parse"]], "Dump": RUNS["Dump"], "Added": [1, 2]}
    files = {"old.out": text_of(tool(RUNS)), "new.out": text_of(tool(slower))}
    status, text, _ = command("old.out new.out --fail-above 3% --json", files)
    table = json.loads(text)
    assert (status, table["method"]) == (3, "ranks")
    assert [(row["name"], row["ratio"], row["regression"]) for row in table["rows"]] == [
        ("Parse", close(2), True),
        ("Dump", close(1), False),
    ]
    assert "'Added'" in " ".join(table["notes"])
    assert list(sc.read_many(["old.out", "new.out"])) == ["Parse", "Dump"]


def test_times_are_shown_in_a_fitting_unit(command):
    files = {
        "old.txt": go({"Parse": [1710, 1720, 1730]}),
        "new.txt": go({"Parse": [1410, 1420, 1430]}),
    }
    assert "Parse 1.72 µs 1.42 µs −17.4%" in " ".join(command("old.txt new.txt", files)[1].split())


def test_value_picks_another_figure():
    assert values_of(read(text_of(google(RUNS)), value="cpu_time"))["Dump"] == [2, 2.25, 2.125, 2.5]
    assert values_of(read(go(RUNS), value="B/op"))["Dump"] == [16] * 4
    with pytest.raises(sc.StatsError, match="They have 'ns/op', 'B/op'"):
        read(go(RUNS), value="MB/s")


def test_mixed_units_are_converted():
    entries = [
        google_entry("a", 1500),
        google_entry("a", 2.5, time_unit="us"),
        google_entry("b", 1, time_unit="ms"),
    ]
    assert values_of(read(text_of({"benchmarks": entries}))) == {"a": [1500, 2500], "b": [1e6]}


def test_times_and_throughputs_are_never_compared():
    document = jmh(RUNS)
    document[1]["primaryMetric"]["scoreUnit"] = "ops/s"
    with pytest.raises(sc.DataError, match="cannot be compared"):
        read(text_of(document))


def test_failed_runs_are_left_out_with_a_note():
    timed, skipped = hyperfine(RUNS), google(RUNS)
    timed["results"][0]["exit_codes"][0] = 1
    skipped["benchmarks"][0]["error_occurred"] = True
    for document in (timed, skipped):
        groups = read(text_of(document))
        assert values_of(groups)["Parse"] == RUNS["Parse"][1:]
        assert "1 failed run, of 'Parse'" in notes_of(groups)


@pytest.mark.parametrize(("forks", "values"), [(5, [1.5, 2.5, 3.5, 4.5, 5.5]), (2, [1, 2, 2, 3])])
def test_five_processes_become_their_means(forks, values):
    document = jmh(RUNS)
    document[0]["primaryMetric"]["rawData"] = [[fork + 1, fork + 2] for fork in range(forks)]
    assert values_of(read(text_of(document)))["Parse"] == values


def test_the_outputs_of_several_processes_can_be_joined():
    for tool in (go, google):
        joined = "\n".join(text_of(tool({"A": [i, i + 1], "B": [9, 9]})) for i in range(1, 6))
        assert values_of(read(joined))["A"] == [1.5, 2.5, 3.5, 4.5, 5.5]


def test_parameters_and_packages_keep_benchmarks_apart():
    document = jmh(RUNS)
    for size, result in enumerate(document):
        result.update(benchmark="sort", params={"size": str(size)})
    assert read(text_of(document)).labels == ("sort/size=0", "sort/size=1")
    one = go({"Parse-8": [1, 2]})
    assert read(one + one.replace("example", "other")).labels == (
        "example.Parse-8",
        "other.Parse-8",
    )


def test_a_histogram_of_samples_becomes_its_mean():
    document = jmh(RUNS)
    document[0]["primaryMetric"].update(rawData=[], rawDataHistogram=[[[[1, 3], [5, 1]], [[4, 2]]]])
    assert values_of(read(text_of(document)))["Parse"] == [2, 4]


def test_files_of_one_benchmark_each_are_compared_whatever_their_names(command):
    files = {
        "a.json": text_of(hyperfine({"./old": [1, 2, 3]})),
        "b.json": text_of(hyperfine({"./new": [2, 4, 6]})),
    }
    _, text, _ = command("a.json b.json", files)
    assert "+100.0%" in text
    assert "their names differ" in " ".join(text.split())


def test_aggregates_alone_give_summaries(command):
    def aggregates(mean):
        entries = [
            google_entry("a", value, run_type="aggregate", aggregate_name=name, repetitions=5)
            for name, value in (("mean", mean), ("stddev", 2))
        ]
        return text_of({"benchmarks": entries})

    _, text, _ = command(
        "a.json b.json --json", {"a.json": aggregates(100), "b.json": aggregates(105)}
    )
    expected = sc.welch_t_test(
        sc.Groups.from_summaries([sc.Summary(5, 100, 4), sc.Summary(5, 105, 4)])
    )
    table = json.loads(text)
    assert (table["method"], table["rows"][0]["pvalue"]) == ("means", close(expected.pvalue))


def test_benchmarks_can_be_selected():
    text = go({**RUNS, "Load": [1, 2]})
    assert read(text, exclude={"benchmark": "Dump"}).labels == ("Parse", "Load")


@pytest.mark.parametrize(
    ("header", "export"),
    [
        ("command,mean,stddev,median,user,system,min,max", "--export-json"),
        ('"Benchmark","Mode","Threads","Samples","Score","Score Error (99.9%)","Unit"', "-rf json"),
        ("name,iterations,real_time,cpu_time,time_unit", "--benchmark_out"),
        ("name,min,max,mean,stddev,median,iqr,outliers", "--benchmark-json"),
    ],
)
def test_a_csv_export_names_the_json_export(header, export):
    with pytest.raises(sc.DataError, match=export):
        sc.read_groups(io.StringIO(f"{header}\na,1,2,3,4,5,6,7\nb,1,2,3,4,5,6,7\n"))


def test_damaged_output_is_named():
    document = jmh(RUNS)
    del document[1]["primaryMetric"]["scoreUnit"]
    with pytest.raises(sc.DataError, match="looks like the JSON of JMH"):
        read(text_of(document))
