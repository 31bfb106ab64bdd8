"""Whatever a note or an error advises works from where the user stands."""

import contextlib
import json
import math
import re

import pytest

import stats_core as sc
from stats_core.analysis.named import offered
from stats_core.cli import main

from support import PROCEDURES, TWO_SAMPLE, follow_advice, offered_commands, procedure_named

AWKWARD = {
    "tiny": [[1, 2, 3], [4, 5, 6], [7, 8, 10]],
    "two tiny": [[1, 2, 3], [4, 5, 7]],
    "a constant group": [[4, 4, 4], [1, 2, 4], [3, 5, 9]],
    "a lone value": [[4], [1, 2, 4, 8]],
    "only lone values": [[1], [2], [4]],
    "pairs": [[i, i + 1 + i / 9] for i in range(7)],
    "lopsided": [[-9, 19], [i / 9 for i in range(20)]],
    "an infinity": [[1, 2, math.inf], [3, 5, 6], [0, 4, 7]],
    "nearly all tied": [[1] + [0] * 9, [0] * 60, [0] * 50],
    "crossed": [[1] * 8 + [4] * 4, [2] * 12, [3] * 70],
}
FLAGS = [
    [],
    ["--method", "ranks", "--adjust", "holm"],
    ["--test", "kruskal_wallis:kw-beta", "--posthoc", "pairwise_mann_whitney:normal"],
    ["--test", "mood_median:ignore", "--posthoc", "pairwise_mood_median"],
    *(["--test", name] for name in offered("test")),
    *(
        ["--method", "fisher", "--posthoc", name]
        for name in offered("posthoc")
        if name != "dunnett"
    ),
    ["--control", "g1"],
    ["--control", "g1", "--method", "fisher"],
    ["--control", "g1", "--method", "ranks"],
]
ADVICE = r"((?:--(?:test|posthoc) [\w:-]*\w ?)+)(\(without --adjust\))?"


@pytest.mark.parametrize("case", AWKWARD)
def test_in_python(case):
    groups = AWKWARD[case]
    for name in set(PROCEDURES) - set(TWO_SAMPLE if len(groups) > 2 else ()):
        try:
            said = " ".join(procedure_named(name)(groups).notes)
        except sc.StatsError as error:
            said = str(error)
        follow_advice(said, groups)
        for method in re.findall(r'(?<!groups, )(?:method=|" or )"(\w+)', said):
            assert getattr(sc, name)(groups, method=method)


@pytest.mark.parametrize("method", ["welch", "fisher", "ranks"])
@pytest.mark.parametrize("case", AWKWARD)
def test_a_report_names_whole_calls(case, method):
    with contextlib.suppress(sc.DataError, sc.UndefinedError):
        notes = " ".join(sc.compare(AWKWARD[case], method=method).notes)
        of_compare = notes.count('use method="proportions"')
        assert notes.count("method=") - of_compare == notes.count("(groups, method=")


@pytest.fixture
def run(tmp_path, capsys):
    def run(groups, *flags):
        rows = [f"{label},{value}" for label, values in groups.items() for value in values]
        (tmp_path / "data.csv").write_text("\n".join(["g,v", *rows]))
        status = main([str(tmp_path / "data.csv"), "--json", "--resamples", "9", *flags])
        output, errors = capsys.readouterr()
        return status, errors if status else " ".join(json.loads(output)["notes"])

    return run


@pytest.mark.parametrize("case", AWKWARD)
def test_at_the_command_line(case, run):
    groups, followed = {f"g{i}": values for i, values in enumerate(AWKWARD[case])}, 0
    for flags in FLAGS:
        if len(groups) > 2 and set(flags) & set(TWO_SAMPLE):
            continue
        failed, said = run(groups, "--as-is", *flags)
        if failed:
            advised = [arguments[1:] for arguments in offered_commands(said)]
            assert bool(advised) == (max(map(len, groups.values())) > 1), said
        else:
            found = re.findall(ADVICE, said)
            advised = [
                [*(flags[:-2] if drop else flags), *advice.split()] for advice, drop in found
            ]
        prose = re.sub(ADVICE, "", said.partition("Run one of these")[0])
        assert not re.search(r"\w=|[a-z]_[a-z]", prose), said
        for arguments in advised:
            status, answer = run(groups, "--as-is", *arguments)
            assert status == 0, (flags, said, answer)
            followed += 1
    assert bool(followed) == (case != "only lone values")


def test_a_label_is_never_respelled(run):
    _, said = run({"use dunn": [1], "it's welch_anova": [1, 2], "c": [3, 5]})
    assert "group 'use dunn' has 1" in said
