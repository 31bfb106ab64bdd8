"""However a clear slowdown is named, blanked, rounded or ordered, a strict gate never passes it."""

import contextlib
import io
import json
import math
import tempfile
from itertools import zip_longest
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stats_core.cli import main

from gate_data import go, google, hyperfine, jmh, pyperf, pytest_benchmark, runs, text_of

TIMES = ["ms", "time_s", "latency", "encode_ms", "parse_s", "Duration (µs)", "p99_ns"]
RATES = ["ops_sec", "tok_s", "MBps", "throughput_mb_s", "widgets_s", "items/s", "bandwidth_per_sec"]


def cell(value):
    return "" if math.isnan(value) else value


def two_files(write):
    return lambda name, sides: ({f"{side}.txt": write(name, sides[side]) for side in sides}, [])


def of_tool(tool):
    return two_files(lambda _, values: text_of(tool({"A": values})).replace(" nan ", " NaN "))


def csv(header, rows):
    return "\n".join(",".join(map(str, row)) for row in [header, *rows]) + "\n"


def long_table(name, sides):
    rows = [(side, i, cell(v)) for side in sides for i, v in enumerate(sides[side])]
    return {"t.csv": csv(["build", "run", name], rows)}, ["--group", "build", "--value", name]


def wide_table(name, sides):
    rows = zip_longest(*(map(cell, values) for values in sides.values()))
    return {"t.csv": csv(["old", "new", "unit"], ((*row, name) for row in rows))}, [
        "--columns",
        "old,new",
    ]


def go_metric(name, values):
    unit = name.replace(" ", "")
    return "".join(f"BenchmarkA-4\t9\t{v} {unit}\n" for v in values).replace("nan", "NaN")


# Those that name their measure themselves hold times.
WITH_NAMES = {
    "one column": two_files(lambda name, values: csv([name], zip(map(cell, values)))),
    "numbered": two_files(
        lambda name, values: csv(["request", name], enumerate(map(cell, values)))
    ),
    "records": two_files(lambda name, values: "\n".join(json.dumps({name: v}) for v in values)),
    "long": long_table,
    "wide": wide_table,
    "go metric": two_files(lambda name, values: "goos: linux\n" + go_metric(name, values)),
}
OF_TIMES = {
    **{
        tool.__name__: of_tool(tool)
        for tool in (go, google, hyperfine, jmh, pyperf, pytest_benchmark)
    },
    "cells with units": two_files(
        lambda _, values: csv(["n", "x"], enumerate(cell(v) and f"{v} ms" for v in values))
    ),
    "column of units": two_files(
        lambda _, values: csv(["x", "unit"], ((cell(v), "ms") for v in values))
    ),
}


@st.composite
def spoiled(draw, center, step, n):
    """Return runs around the center, rounded up to the step, with some blank, in any order."""
    values = [step * math.ceil(v / step) if step else round(v, 3) for v in runs(center, 0.004, n)]
    blank = draw(st.one_of(st.just(0), st.integers(0, n - 1)))
    return draw(st.permutations(sorted(values)[: n - blank] + [math.nan] * blank))


def status_of(files, flags):
    with tempfile.TemporaryDirectory() as folder:
        for name, text in files.items():
            Path(folder, name).write_text(text, encoding="utf-8")
        output = io.StringIO()
        with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
            paths = [str(Path(folder, name)) for name in files]
            return main([*paths, *flags, "--fail-worse", "5%", "--strict"])


@pytest.mark.parametrize("form", [*WITH_NAMES, *OF_TIMES])
@given(st.data())
def test_a_slowdown_never_passes(form, data):
    name = data.draw(st.sampled_from(TIMES + RATES if form in WITH_NAMES else TIMES))
    step = data.draw(st.sampled_from([0, 0, 1, 7, 41, 100, 200, 1000]))
    n = data.draw(st.integers(6, 30))
    sides = {
        "old": data.draw(spoiled(82, step, n)),
        "new": data.draw(spoiled(41 if name in RATES else 164, step, n)),
    }
    methods = [
        [],
        ["--quantile", "0.5"],
        *(["--method", m] for m in ("means", "ranks", "geometric")),
    ]
    files, flags = {**WITH_NAMES, **OF_TIMES}[form](name, sides)
    assert status_of(files, flags + data.draw(st.sampled_from(methods))) != 0


@pytest.mark.parametrize("form", [*WITH_NAMES, *OF_TIMES])
@pytest.mark.parametrize(("factor", "status"), [(1, 0), (2, 3)])
def test_each_form_is_read(form, factor, status):
    sides = {"old": runs(82.5), "new": runs(82.5 * factor)[::-1]}
    assert status_of(*{**WITH_NAMES, **OF_TIMES}[form]("ms", sides)) == status
