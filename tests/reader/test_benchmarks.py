"""The output of benchmark tools, in the shapes that their manuals give and their programs write."""

import io
import json
import math
import statistics

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from gate_data import (
    go,
    google,
    google_entry,
    hyperfine,
    jmh,
    pyperf,
    pytest_benchmark,
    runs,
    text_of,
)
from reading import notes_of, read, values_of
from support import close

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


def gate(command, old, new, flags="--fail-worse 3%"):
    status, text, errors = command(
        f"old new {flags} --json", {"old": text_of(old), "new": text_of(new)}
    )
    return status, json.loads(text) if text else errors


def rows_of(table):
    return {str(row["name"]): round(row["ratio"], 6) for row in table["rows"]}


def times(factor=1):
    return [factor * time for time in (100, 100.2, 99.8, 100.4, 99.6, 100.1)]


# As Go 1.26 prints a result, with the benchmark's own output around it.
GO_RESULTS = [
    "Benchmark{0}-2   \t     100\t       {1} ns/op",
    "Benchmark{0}-2   \t     100\t {1} ns/op\t 11.39 MB/s\t   NaN hit-rate\t  +Inf x/op",
    "Benchmark{0}-2   \topened 3 sockets\ncopied 5 100 MB/s\n     100\t   {1} ns/op",
    "Benchmark{0}-2   \tBenchmark{0} is ready\nBenchmark{0} is ready\n     100\t {1} ns/op",
    "...Benchmark{0}-2   \t......     100\t   {1} ns/op",
    "Benchmark{0}-2 ok connected\nok connected\n  100  {1} ns/op",
    "Benchmark{0}\n    a_test.go:5: hello\nBenchmark{0}-2 \t 100\t {1} ns/op",
    "Benchmark{0}-2 \t 100\t {1} ns/op\n--- BENCH: Benchmark{0}-2\n    a_test.go:5: hello",
]  # fmt: skip
GO_OMISSIONS = [
    "Benchmark{0}-2   \t--- FAIL: Benchmark{0}-2\n    a_test.go:8: late failure",
    "--- FAIL: Benchmark{0}\n    a_test.go:6: no such file",
    "Benchmark{0}\n--- SKIP: Benchmark{0}",
    "Benchmark{0}-2   \tpanic: index out of range\n\nm/one.Benchmark{0}(0x38ba)\nexit status 2",
    "Benchmark{0}-2   \t 100\t NaN ns/op",
    "Benchmark{0}-2   \t 100\t 5 widgets/op",
    "Benchmark{0}-2   \t 100\t 12.5 ns/op and a log line",
    "Benchmark{0}",
]


@given(st.lists(st.tuples(st.sampled_from(GO_RESULTS + GO_OMISSIONS), st.booleans()), max_size=8))
def test_every_line_of_go_that_names_a_benchmark_is_read_or_reported(layouts):
    text = go({"First-2": [1, 2], "Second-2": [3, 4]})
    for number, (layout, ends_process) in enumerate(layouts):
        text += layout.format(f"B{number}", number + 10) + ("\nPASS\n" if ends_process else "\n")
    groups = sc.read_groups(io.StringIO(text))
    read = {label: values for label, values in values_of(groups).items() if label[0] == "B"}
    assert read == {
        f"B{number}-2": [number + 10]
        for number, (layout, _) in enumerate(layouts)
        if layout in GO_RESULTS
    }
    for number, (layout, _) in enumerate(layouts):
        assert (f"'B{number}" in notes_of(groups)) == (layout in GO_OMISSIONS)


@pytest.mark.parametrize("tool", [hyperfine, google, jmh, pyperf, pytest_benchmark])
@given(st.lists(st.lists(st.sampled_from([1.5, 2.5, math.nan, math.inf]), min_size=1, max_size=3)))
def test_every_record_that_names_a_benchmark_is_read_or_reported(tool, samples):
    runs = {f"B{number}": sample for number, sample in enumerate(samples)}
    groups = read(text_of(tool({**RUNS, **runs})))
    for name, sample in runs.items():
        finite = list(filter(math.isfinite, sample))
        assert values_of(groups).get(name, []) == finite
        assert (f"'{name}'" in notes_of(groups)) == (len(finite) < len(sample))


@pytest.mark.parametrize("tool", [hyperfine, jmh, pyperf])
def test_a_record_without_runs_is_left_out_by_name(command, tool):
    status, table = gate(
        command,
        tool({"a": times(), "b": times()}),
        tool({"a": times(), "b": []}),
        "--fail-worse 3% --strict",
    )
    assert (status, table["left_out"]) == (4, ["b"])
    assert "Left out 'b', for lack of raw data" in " ".join(table["notes"])


@pytest.mark.parametrize("layout", GO_RESULTS)
def test_go_output_is_recognised_in_any_layout(command, layout):
    old, new = ("\n".join(layout.format("A", t) for t in times(factor)) for factor in (1, 2))
    assert rows_of(gate(command, old, new)[1]) == {"A-2": 2}


def test_a_panic_is_quoted(command):
    old = go({"A": times(), "B": times()})
    crash = "BenchmarkB \tpanic: index out of range\nexit status 2\nFAIL\texample\t0.1s\n"
    status, table = gate(command, old, go({"A": times()}).partition("PASS")[0] + crash)
    assert (status, table["left_out"]) == (0, ["B"])
    assert "'panic: index out of range', 'exit status 2', 'FAIL example 0.1s'" in " ".join(
        table["notes"]
    )
    status, errors = gate(
        command, old, "--- FAIL: BenchmarkA\n    a_test.go:6: no such file\nFAIL\n"
    )
    assert (status, "a_test.go:6: no such file" in errors) == (1, True)


def test_a_skipped_benchmark_does_not_keep_the_gate_undecided(command):
    output = go({"A": times()}) + "BenchmarkB\n--- SKIP: BenchmarkB\nPASS\n"
    assert gate(command, output, output, "--fail-worse 3% --strict")[0] == 0


@pytest.mark.parametrize("has_headers", [True, False])
def test_a_new_namesake_leaves_the_old_one_paired(command, has_headers):
    def package(name, runs):
        text = go(runs).replace("example", name)
        return text if has_headers else text.replace(f"pkg: {name}\n", "")

    old = package("one", {"Sum": times(), "Read": times()})
    new = package("two", {"Sum": times(0.1)}) + package("one", {"Sum": times(2), "Read": times()})
    status, table = gate(command, old, new)
    assert (status, rows_of(table), table["left_out"]) == (3, {"one.Sum": 2, "Read": 1}, [])


def test_a_file_that_names_no_package_pairs_with_one_that_does(command):
    bare = "".join(f"BenchmarkA 1 {t} ns/op\nBenchmarkB 1 {t} ns/op\n" for t in times())
    assert rows_of(gate(command, bare, go({"A": times(2), "B": times()}))[1]) == {"A": 2, "B": 1}


def test_tests_are_paired_by_their_files(command):
    def in_files(*entries):
        document = pytest_benchmark(dict(entries))
        for entry in document["benchmarks"]:
            entry.update(fullname=entry["name"], name=entry["name"].partition("::")[2])
        return document

    old = in_files(("a.py::sum", times()), ("a.py::read", times()))
    new = in_files(("b.py::sum", times(0.1)), ("a.py::sum", times(2)), ("a.py::read", times()))
    assert rows_of(gate(command, old, new)[1]) == {"a.py::sum": 2, "read": 1}


@pytest.mark.parametrize("has_families", [True, False])
def test_google_benchmarks_of_one_name_stay_apart(has_families):
    entries = [
        google_entry(
            "a", time, repetition_index=i, **({"family_index": family} if has_families else {})
        )
        for family, runs in enumerate([[1, 2], [30, 40]])
        for i, time in enumerate(runs)
    ]
    if has_families:  # as under random interleaving
        entries = entries[2:] + entries[:2]
    groups = read(text_of({"benchmarks": entries}))
    assert values_of(groups) == {"a": [1, 2], "a (2)": [30, 40]}
    assert "numbered in order" in notes_of(groups)


def test_jmh_outputs_can_be_joined_by_cat_or_in_one_array():
    outputs = [jmh({"A": [i, i + 1], "B": [9, 9]}) for i in range(1, 6)]
    in_one = [result for output in outputs for result in output]
    for text in ("[]\n" + "\n".join(map(text_of, outputs)), text_of(in_one)):
        assert values_of(read(text)) == {"A": [1.5, 2.5, 3.5, 4.5, 5.5], "B": [9] * 5}


def test_jmh_results_of_different_jvms_stay_apart():
    document = [{**jmh({"A": [jdk, 1]})[0], "jdkVersion": str(jdk)} for jdk in (17, 21)]
    assert list(values_of(read(text_of(document))).values()) == [[17, 1], [21, 1]]


def jmh_in(**units_and_runs):
    document = jmh({name: runs for name, (_, runs) in units_and_runs.items()})
    for result, (unit, _) in zip(document, units_and_runs.values()):
        result["primaryMetric"]["scoreUnit"] = unit
    return document


def test_each_row_has_its_own_direction(command):
    old = jmh_in(rate=("ops/s", times()), time=("ms/op", times()))
    faster = jmh_in(rate=("ops/s", times(2)), time=("ms/op", times(0.5)))
    status, table = gate(command, old, faster)
    assert (status, table["geometric_means"]) == (0, {"new": close(0.5)})
    assert gate(command, old, faster, "--fail-above 3%")[0] == 2
    slower = jmh_in(rate=("ops/s", times(0.5)), time=("ms/op", times(2)))
    assert len(gate(command, old, slower)[1]["regressions"]) == 2
    status, table = gate(command, old, slower, "--fail-above 3%")
    assert (status, "Use --fail-worse" in table["notes"][0]) == (3, True)


def test_a_rate_is_converted_the_right_way_up():
    document = jmh_in(a=("ops/s", [5, 6]), b=("ops/ms", [2, 3]))
    assert values_of(read(text_of(document)))["b"] == [2000, 3000]


def test_a_converted_variance_is_scaled_by_the_square():
    entries = [
        google_entry(
            name, value, run_type="aggregate", aggregate_name=kind, repetitions=5, time_unit=unit
        )
        for name, unit in (("a", "ns"), ("b", "us"))
        for kind, value in (("mean", 7), ("stddev", 2))
    ]
    described = sc.compare(read(text_of({"benchmarks": entries}))).summaries[1]
    assert (described.mean, described.sd) == close((7000, 2000))


def test_outcomes_pick_several_measures(command):
    old = go({"A": times(), "B": times()})
    status, table = gate(
        command, old, old.replace("16 B", "32 B", 6), "--fail-worse 3% --outcomes ns/op,B/op"
    )
    assert (status, table["geometric_means"]) == (3, {})
    assert {tuple(row["name"]): row["verdict"] for row in table["rows"]} == {
        ("A", "ns/op"): "within",
        ("B", "ns/op"): "within",
        ("A", "B/op"): "regression",
        ("B", "B/op"): "within",
    }
    without_bytes = old.replace("\t 16 B/op", "")
    table = gate(command, old, without_bytes, "--fail-worse 3% --outcomes ns/op,B/op")[1]
    assert table["left_out"] == [["A", "B/op"], ["B", "B/op"]]
    assert list(sc.read_many("old", outcomes=["b/op", "ns/op"])) == ["B/op", "ns/op"]
    assert "no 'MB/s'" in gate(command, old, old, "--outcomes ns/op,MB/s")[1]


def test_hyperfines_memory_holds_only_for_the_first_command():
    document = hyperfine(RUNS)
    for result in document["results"]:
        result["memory_usage_byte"] = [7, 8, 9, 9]
    assert "peak of all commands" in notes_of(read(text_of(document), value="memory_usage_byte"))
    assert "peak of all commands" not in notes_of(read(text_of(document)))


def test_output_without_runs_gives_its_own_cause():
    ignored, bare = hyperfine(RUNS), jmh(RUNS)
    for timed, scored in zip(ignored["results"], bare):
        timed["exit_codes"] = [1] * 4
        del scored["primaryMetric"]["rawData"]
    for document, words in (
        (ignored, "exit code 1, which"),
        (bare, "raw data"),
        ([], "empty array"),
    ):
        with pytest.raises(sc.DataError, match=words):
            sc.read_groups(io.StringIO(text_of(document)))


def groups_in(document, **options):
    return sc.read_groups(io.StringIO(json.dumps(document)), **options)


def test_pytest_benchmarks_summaries_give_the_t_test_of_their_values():
    samples = {"a": [1.0, 3.0, 8.0], "b": [4.0, 9.0, 11.0, 20.0]}
    document = pytest_benchmark(samples)
    for entry, values in zip(document["benchmarks"], samples.values()):
        mean, sd = statistics.mean(values), statistics.stdev(values)
        entry["stats"] = {"rounds": len(values), "mean": mean, "stddev": sd}
    assert sc.welch_t_test(groups_in(document)).pvalue == close(sc.welch_t_test(samples).pvalue)


def test_benchmarks_that_differ_only_in_a_setting_stay_apart():
    threads = [{**jmh({"m": [t, t + 1]})[0], "threads": t} for t in (1, 4)]
    assert groups_in(threads).labels == ("m/avgt/threads=1", "m/avgt/threads=4")
    results = [
        {**hyperfine({"run": [n, n + 1]})["results"][0], "parameters": {"n": n}} for n in (1, 2)
    ]
    assert groups_in({"results": results}).labels == ("run/n=1", "run/n=2")


def test_pyperf_takes_the_unit_of_the_whole_file():
    benchmarks = [{"metadata": {"name": n}, "runs": [{"values": [1, 2]}]} for n in "ab"]
    document = {"version": "1.0", "metadata": {"unit": "byte"}, "benchmarks": benchmarks}
    assert sc.compare_changes(groups_in(document)).rows[0].unit == "B"


def test_a_secondary_metric_of_jmh_can_be_chosen():
    results = jmh({"a": [1, 2], "b": [3, 4]})
    for size, result in enumerate(results, 1):
        metric = {"scoreUnit": "B/op", "rawData": [[8 * size, 9 * size]]}
        result["secondaryMetrics"] = {"gc.alloc": metric}
    assert values_of(groups_in(results, value="gc.alloc")) == {"a": [8, 9], "b": [16, 18]}


def test_old_google_output_has_its_aggregates_only_in_the_names():
    entries = [
        {"name": f"{name}{suffix}", "iterations": 9, "real_time": time, "cpu_time": time}
        for name in "ab"
        for suffix, time in (("", 1), ("", 3), ("_mean", 2), ("_stddev", 1.4))
    ]
    groups = groups_in({"context": {}, "benchmarks": entries})
    assert values_of(groups) == {"a": [1, 3], "b": [1, 3]}
    assert sc.compare_changes(groups).rows[0].unit == "ns"


STRICT = "old.out new.out --fail-worse 3% --strict --json"


def gated(command, old, new, flags=""):
    files = {"old.out": text_of(old), "new.out": text_of(new)}
    status, text, errors = command(f"{STRICT} {flags}", files)
    return status, json.loads(text) if text else errors


@pytest.mark.parametrize(("factor", "status"), [(1, 4), (2, 3)])
def test_a_benchmark_without_the_main_figure_is_left_out_and_the_others_are_gated(
    command, factor, status
):
    hits = "".join(f"BenchmarkHit-4\t100\t{v} hits/s\n" for v in runs(90))
    found, table = gated(command, hits + go({"A": runs(9)}), hits + go({"A": runs(9 * factor)}))
    assert (found, table["left_out"], table["rows"][0]["unit"]) == (status, ["Hit-4"], "ns/op")


def with_a_failure(tool):
    document = tool({"A": runs(9, n=40)})
    if tool is go:
        return document + "exit status 2\n"
    if tool is hyperfine:
        document["results"][0]["exit_codes"][0] = 124
    else:
        document["benchmarks"][0]["error_occurred"] = True
    return document


@pytest.mark.parametrize("tool", [go, hyperfine, google])
def test_a_failure_on_the_new_side_counts_as_left_out(command, tool):
    sound, failing = tool({"A": runs(9, n=40)}), with_a_failure(tool)
    status, table = gated(command, sound, failing)
    assert (status, table["left_out"]) == (4, ["failed runs of new"])
    assert table["rows"][0]["n_lost"] == (tool is not go)
    assert gated(command, failing, sound)[0] == 0


@tools
def test_runs_without_a_finite_value_are_lost(command, tool):
    new = text_of(tool({"A": [*runs(9, n=6), *[math.nan] * 14]})).replace(" nan ", " NaN ")
    status, table = gated(command, tool({"A": runs(9, n=20)}), new)
    assert (status, table["rows"][0]["n_lost"], table["rows"][0]["n"]) == (4, 14, 6)


def with_collections(times):
    """Five forks of four iterations, of which JMH lists only those with a collection."""
    (result,) = document = jmh({"A": [1] * 4})
    result["primaryMetric"]["rawData"] *= 5
    forks = [[time + fork for time in times] for fork in range(5)]
    result["secondaryMetrics"] = {"gc.count": {"scoreUnit": "counts", "rawData": [[0] * 4] * 5}}
    if times:
        result["secondaryMetrics"]["gc.time"] = {"scoreUnit": "ms", "rawData": forks}
    return document


@pytest.mark.parametrize(("old", "mean"), [([38], 10), ([], 0)])
def test_jmh_leaves_the_zeros_out_of_gc_time(command, old, mean):
    new = with_collections([18] * 4)
    status, table = gated(command, with_collections(old), new, "--value gc.time --method means")
    assert (status, table["rows"][0]["center_control"], table["rows"][0]["center"]) == (3, mean, 20)


def test_each_call_of_hyperfine_in_a_joined_file_becomes_its_mean():
    calls = [hyperfine({"a": [i, i + 1], "b": [i, i + 3]}) for i in range(1, 6)]
    joined = "\n".join(map(json.dumps, [*calls, hyperfine({"once": [1, 2]})]))
    means = {"a": [1.5, 2.5, 3.5, 4.5, 5.5], "b": [2.5, 3.5, 4.5, 5.5, 6.5], "once": [1, 2]}
    assert values_of(read(joined)) == means
    assert "not independent" in notes_of(read("\n".join(map(json.dumps, calls[:2]))))


@pytest.mark.parametrize("empty", [{"results": []}, {"context": {}, "benchmarks": []}])
def test_output_without_any_result_is_named(command, empty):
    status, errors = gated(command, hyperfine(RUNS), empty)
    assert (status, "'new.out': The JSON has an empty list of results" in errors) == (1, True)


@pytest.mark.parametrize("in_old", [{}, {"Gone": runs(5)}])
def test_a_removed_benchmark_can_stay_excluded(command, in_old):
    old, new = {**in_old, "A": runs(9)}, {"A": runs(9)}
    status, table = gated(command, go(old), go(new), "--exclude benchmark=Gone")
    assert (status, "'Gone'" in " ".join(table["notes"])) == (0, True)
    old, new = (
        "task,ms\n" + "".join(f"{name},{v}\n" for name in side for v in side[name])
        for side in (old, new)
    )
    status, table = gated(command, old, new, "--by task --exclude task=Gone")
    assert (status, "'Gone' never occurs" in " ".join(table["notes"])) == (0, True)
    assert gated(command, old, new, "--by task --where task=Gone")[0] == 1
