"""Every flag that is given is used, refused, or named in a note as having had no effect."""

import itertools
import random
from functools import cache

import pytest

from stats_core.cli import trial
from stats_core.cli.arguments import parser

GENERATOR = random.Random(3)
ROWS = [
    (arm, f"s{i}", "FM"[i % 2], f"u{i // 2}", GENERATOR.gauss(20 + 4 * j + i, 1))
    for j, arm in enumerate(["åsa", "bo", "cy"])
    for i in range(8)
]
FILES = {
    "long.csv": "arm,id,sex,unit,y,z\n"
    + "".join(f"{a},{i},{s},{u},{y:.2f},{GENERATOR.uniform(1, 9):.2f}\n" for a, i, s, u, y in ROWS),
    "wide.csv": "id,sex,unit,åsa,bo,cy\n"
    + "".join(
        f"s{i},{'FM'[i % 2]},u{i // 2},{','.join(f'{row[4]:.2f}' for row in ROWS[i % 8 :: 8])}\n"
        for i in range(24)
    ),
    **{
        name: "".join(
            f"Benchmark{b}-8 100 {GENERATOR.gauss(mean, 2):.1f} ns/op {mean + i} B/op\n"
            for b in "ÅBC"
            for i in range(6)
        )
        for name, mean in (("åsa.txt", 100), ("bo.txt", 120), ("cy.txt", 90))
    },
}
TABLES = {
    "long": "long.csv --group arm --value y",
    "wide": "wide.csv --columns åsa,bo,cy",
    "benchmarks": "åsa.txt bo.txt cy.txt",
}
# Each value would change the outcome, if the flag were used.
FLAGS = {
    "--group": "sex", "--value": "z", "--wide": "", "--columns": "y,z", "--rows": "",
    "--sheets": "a,b", "--as-is": "", "--preview": "", "--range": "A1:F20", "--where": "sex=F",
    "--exclude": "unit=u1", "--order": "cy,bo", "--average-by": "unit", "--paired": "",
    "--subject": "id", "--mixed": "", "--factor": "sex", "--block": "sex", "--levels": "low,high",
    "--covariate": "z", "--correction": "none", "--cluster": "unit", "--quantile": "0.5",
    "--success": "yes", "--counts": "", "--successes": "y", "--trials": "z",
    "--summaries": "y,z,unit", "--method": "ranks", "--control": "bo", "--alpha": "0.2",
    "--by": "sex", "--outcomes": "y,z", "--relative": "", "--fail-above": "900%",
    "--fail-below": "90%", "--fail-worse": "900%", "--strict": "",
    "--test": "kruskal_wallis:permutation", "--posthoc": "pairwise_t", "--trim": "0.25",
    "--adjust": "bh", "--resamples": "19", "--seed": "4", "--json": "", "--markdown": "",
    "--paper": "", "--html": "out.html", "--svg": "out.svg", "--title": "Title",
    "--value-label": "Outcome", "--group-label": "Arm", "--panel": "differences",
    "--categorical": "y", "--event": "sex=F",
    "--no-tests": "", "--medians": "y",
    "--failures": "z", "--frequency": "z", "--rank-one": "highest",
    "--exit-code": "", "--sheet": "a", "--decimal": ",", "--delimiter": "tab",
    "--encoding": "latin-1", "--header": "2", "--footer": "1", "--missing": f"{ROWS[0][4]:.2f}",
}  # fmt: skip


THRESHOLDS = ("--fail-above", "--fail-below", "--fail-worse")


def is_used_anyway(table, flag, other):
    """Tell the flags that ask for what is done already, or whose effect these data cannot show."""
    return (
        flag == "--as-is"  # no question is asked of these tables
        or (table == "benchmarks" and flag in ("--method", "--relative"))  # as by default
        or (flag in ("--relative", "--strict") and other in THRESHOLDS)  # all is within them
        or (flag, other) in (("--paired", "--subject"), ("--relative", "--quantile"))
        or (
            flag == "--exit-code" and other in ("--by", "--group", "--value", "--paired", "--rows")
        )  # alike
        # Many data sets show their pairs only as letters, and these p-values only as under 0.001.
        or (flag, other) == ("--posthoc", "--by")
        or (table == "benchmarks" and flag in ("--posthoc", "--seed") and other == "--test")
        or (table, flag, other) == ("wide", "--seed", "--test")  # p is the least that it can be
    )


def test_every_flag_is_tried():
    flags = {action.option_strings[-1] for action in parser()._actions if action.option_strings}
    assert flags - {"--help", "--help-all", "--version"} == set(FLAGS)


@pytest.mark.parametrize("table", TABLES)
def test_each_pair_of_flags(table, command, tmp_path, monkeypatch):
    monkeypatch.setattr(trial._Trial, "leads_on", lambda *_: True)  # which takes most of the time

    @cache
    def outcome(*flags):
        words = [word for flag in flags for word in (flag, FLAGS[flag]) if word]
        status, output, errors = command([*TABLES[table].split(), *words])
        written = [path.read_text("utf-8") for path in sorted(tmp_path.glob("out.*"))]
        for path in tmp_path.glob("out.*"):
            path.unlink()
        return status, " ".join(f"{output} {errors}".split()), written

    command("--version", FILES)
    assert outcome()[0] == 0
    ignored = []
    for pair in itertools.combinations(FLAGS, 2):
        status, said, written = outcome(*pair)
        if status in (1, 2):
            assert "stats-core: error: " in said
            continue
        for flag, other in (pair, pair[::-1]):
            is_noted = f"{flag} had no effect" in said.replace("\\", "")
            if not is_noted and outcome(other) == (status, said, written):
                ignored.append((flag, other))
    assert not [pair for pair in ignored if not is_used_anyway(table, *pair)]
