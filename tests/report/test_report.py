import math
import re

import pytest

import stats_core as sc
from stats_core.data.groups import read
from stats_core.procedures.assumptions.normality import residual_normality
from stats_core.procedures.assumptions.variances import largest_levene_statistic
from stats_core.results.formatting import display_width

from support import UNEVEN, answer_of, close, penguins


@pytest.mark.parametrize(
    ("method", "test", "pairs"),
    [
        (None, sc.welch_anova, lambda g: sc.games_howell(g, confidence=0.99)),
        ("fisher", sc.fisher_anova, lambda g: sc.tukey_hsd(g, confidence=0.99)),
        ("ranks", sc.kruskal_wallis, sc.conover_iman),
    ],
)
def test_a_report_is_its_parts(method, test, pairs):
    report = sc.compare(UNEVEN, method=method, alpha=0.01)
    assert (report.omnibus, report.posthoc) == (test(UNEVEN), pairs(UNEVEN))
    assert report.letters == report.to_dict()["letters"] == pairs(UNEVEN).letters(0.01)
    assert report.checks[0] == sc.levene(UNEVEN)
    assert report.checks[1] == residual_normality(read(UNEVEN))
    source = test if method == "ranks" else sc.fisher_anova
    assert report.effect_size == close(getattr(source(UNEVEN), report.effect_name))
    with pytest.raises(TypeError):
        report.letters["A"] = "z"


def test_levels_make_ranks_the_default():
    groups = sc.Groups({"a": "llm", "b": "mhh"}, levels=["l", "m", "h"])
    assert sc.compare(groups).omnibus == sc.kruskal_wallis(groups)


def test_summaries_have_rs_quartiles():
    lone, four = sc.compare([[7], [1, 2, 4, 10]], method="fisher").summaries
    assert (four.minimum, four.q1, four.median, four.q3, four.maximum) == (1, 1.75, 3, 5.5, 10)
    assert (four.mean, four.sd, lone.sd) == (4.25, close(math.sqrt(16.25)), None)
    assert " ".join(str(four).split()).endswith("1 4 4.25 4.03 1 1.75 3 5.5 10")


@pytest.mark.parametrize(
    ("groups", "method", "words"),
    [
        ([[1, 2, 3], [2, 3, 4]], None, "2 groups do not differ significantly.*does not prove"),
        (
            [[1, 2, 3], [7, 8, 9]],
            None,
            "groups differ.*group 1 is 6.00 higher than that for group 0",
        ),
        (
            [[0, 1], [10, 11], [20, 21], [30, 31]],
            "fisher",
            "All 6 pairs differ significantly, most clearly: the mean for group 3 is 30.0 higher",
        ),
        ([[-1, 0, 1]] * 3 + [[1, 2, 3]] * 3, "fisher", "groups differ.*No single pair"),
        (
            [[-1, 0, 1]] * 20 + [[-2.8, -1.8, -0.8], [0.8, 1.8, 2.8]],
            "fisher",
            "do not differ.*disagree",
        ),
    ],
)
def test_the_finding(groups, method, words):
    assert re.search(words, answer_of(sc.compare(groups, method=method)))


def test_a_check_that_cannot_run_becomes_a_note():
    report = sc.compare([[1, 2, math.inf], [3, 4, 5]], method="ranks")
    assert (report.checks, report.summaries[0].mean) == ((), None)
    assert sum("was not run" in note for note in report.notes) == 1


def test_an_undefined_method_names_one_that_works():
    with pytest.raises(sc.UndefinedError, match='method="fisher"'):
        sc.compare([[1, 1], [2, 3]])


@pytest.mark.parametrize("method", ["welch", "fisher", "ranks"])
def test_the_penguin_report_fits_100_columns(method):
    assert max(map(len, str(sc.compare(penguins(), method=method)).splitlines())) <= 100


def test_tables_stay_aligned_in_any_script():
    report = sc.compare(dict(zip(["Ade\u0301lie", "治療群", "Zürich", "대조"], UNEVEN.values())))
    tables = [block.splitlines() for block in str(report).split("\n\n") if "\n---" in block]
    assert len(tables) == 4
    assert all(len(set(map(display_width, table))) == 1 for table in tables)


@pytest.mark.parametrize(
    ("sizes", "reading"),
    [
        ([3] * 2, "too small to tell"),
        ([3] * 4, "too small to tell"),
        ([3] * 5, "evidence of unequal"),
        ([3, 5], "evidence of unequal"),
        ([5, 5], "evidence of unequal"),
        ([4, 3], "evidence of unequal"),
        ([2, 2, 2, 3], "too small to tell"),
    ],
)
def test_levenes_test_is_read_only_where_it_can_tell(sizes, reading):
    groups = [[-1] * (n // 2) + [0] * (n % 2) + [1] * (n // 2) for n in sizes]
    groups[0] = [10**6 * value for value in groups[0]]
    assert reading in str(sc.compare(groups))


@pytest.mark.parametrize("sizes", [(3, 3), (3, 3, 3, 3), (7, 3, 1), (5, 5, 3)])
def test_the_bound_on_levenes_statistic_is_reached(sizes):
    wide = [-1] * (sizes[0] // 2) + [0] + [1] * (sizes[0] // 2)
    statistic = sc.levene([wide, *([0] * n for n in sizes[1:])]).statistic
    assert largest_levene_statistic(sizes) == close(statistic)


@pytest.mark.parametrize("design", [sc.Groups, sc.Matched])
def test_zeros_and_ones_point_to_proportions(design):
    def hinted(first, **options):
        report = sc.compare(design({"a": first, "b": [0, 0, 1, 0, 0, 0]}), **options)
        return any('method="proportions"' in note for note in report.notes)

    assert hinted([0, 1, 1, 0, 1, 1])
    assert not hinted([0, 1, 1, 0, 1, 1], method="proportions")
    assert not hinted([0, 1, 1, 0, 0.5, 1])
