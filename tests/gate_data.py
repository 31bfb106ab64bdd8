"""Runs of benchmarks, as the tests of the gate need them, in the format of each tool."""

import json


def runs(center, noise=0.001, n=11):
    return [center * (1 + noise * (i * 7 % 11 - 5)) for i in range(n)]


def sides(factor, noise=0.001):
    return {"old": runs(9, noise), "new": runs(9 * factor, noise)}


def flat(text):
    return " ".join(str(text).split())


def as_files(suite, value="ms", key="task"):
    return {
        f"{side}.csv": f"{key},{value}\n"
        + "".join(f"{name},{v}\n" for name in suite for v in suite[name].get(side, ()))
        for side in ("old", "new")
    }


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
