"""The steps of the job in docs/gate.md, with stand-ins for go and gh."""

import os
import re
import shutil
import subprocess
import sys
import textwrap

import pytest

from support import ROOT

pytestmark = pytest.mark.skipif(
    os.name != "posix" or not (shutil.which("git") and shutil.which("bash")),
    reason="needs git and bash",
)

# A checkout holds a file "speed": its time, its noise, and how many benchmarks it has.
GO = r"""#!/bin/bash
read -r time noise count < "$3/speed"
if [ "$time" = panic ]; then echo "panic: no such file" >&2; exit 2; fi
echo >> "$3/calls"
step=$(( $(wc -l < "$3/calls") * 7 % 11 - 5 ))
for i in $(seq "$count"); do echo "BenchmarkCase$i$PADDING 100 $((time + noise * step)) ns/op"; done
echo PASS
"""
GH = """#!/bin/bash
cp "$5" posted.md
exit $GH_STATUS
"""


@pytest.fixture
def job(tmp_path):
    page = (ROOT / "docs" / "gate.md").read_text(encoding="utf-8")
    _, timing, showing = map(textwrap.dedent, re.findall(r"run: \|\n((?: {10}.*\n)+)", page))
    tools, checkout = tmp_path / "bin", tmp_path / "checkout"
    tools.mkdir()
    checkout.mkdir()
    command = f'#!/bin/bash\nexec "{sys.executable}" -m stats_core "$@"\n'
    for name, script in {"go": GO, "gh": GH, "stats-core": command}.items():
        (tools / name).write_text(script)
        (tools / name).chmod(0o755)

    def run(old, new, **variables):
        environment = {
            **os.environ,
            "PATH": f"{tools}:{os.environ['PATH']}",
            "PYTHONPATH": str(ROOT),
            "RUNNER_TEMP": str(tmp_path),
            "GITHUB_STEP_SUMMARY": str(checkout / "summary.md"),
            "NUMBER": "1",
            "GH_STATUS": "0",
            **variables,
        }

        def bash(script):
            return subprocess.run(
                ["bash", "-ec", script],
                cwd=checkout,
                env=environment,
                capture_output=True,
                text=True,
            )

        commit = "git add speed; git -c user.name=a -c user.email=a@example.com commit -m speed"
        made = bash(
            f"git init; echo {old} > speed; {commit}; echo {new} '' > speed; {commit} --allow-empty"
        )
        assert made.returncode == 0, made.stderr
        timed = bash(timing)
        assert bash(showing).returncode == 0
        return timed, {
            path.name: path.read_text(encoding="utf-8")
            for path in checkout.glob("*")
            if path.is_file()
        }

    return run


@pytest.mark.parametrize(
    ("old", "new", "status", "rounds"),
    [
        ("1000 1 2", "1000 1 2", 0, 10),
        ("1000 1 2", "1100 1 2", 3, 10),
        ("1000 11 2", "1000 11 2", 0, 30),
        ("1000 9 2", "1030 9 2", 4, 50),
    ],
)
def test_it_times_more_rounds_only_while_undecided(job, old, new, status, rounds):
    timed, files = job(old, new)
    assert (timed.returncode, files["new.txt"].count("PASS")) == (status, rounds)
    assert files["posted.md"] == files["summary.md"] == files["table.md"]


def test_a_failing_benchmark_shows_its_message(job):
    timed, _ = job("1000 1 2", "panic 0 0")
    assert (timed.returncode, "panic: no such file" in timed.stdout) == (1, True)


def test_the_table_outlives_a_comment_that_is_too_long_or_refused(job):
    timed, files = job("1000 1 80", "1100 1 80", PADDING="X" * 900, GH_STATUS="1")
    assert timed.returncode == 3
    assert len(files["posted.md"]) < 65_536 < len(files["summary.md"])
