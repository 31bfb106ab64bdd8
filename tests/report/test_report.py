import math
import random
import re
from xml.etree import ElementTree

import pytest

import stats_core as sc
from stats_core.assumptions.residuals import residual_normality
from stats_core.assumptions.variances import largest_levene_statistic
from stats_core.data.groups import read
from stats_core.report.axis import Axis
from stats_core.results.formatting import display_width

from support import UNEVEN, assert_sound, close, penguins

SVG = "{http://www.w3.org/2000/svg}"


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
    assert " ".join(str(four).split()).endswith("1 4 4.25 4.031 1 1.75 3 5.5 10")


@pytest.mark.parametrize(
    ("groups", "method", "words"),
    [
        ([[1, 2, 3], [2, 3, 4]], None, "do not show that the 2 groups differ.*does not prove"),
        ([[1, 2, 3], [7, 8, 9]], None, "groups differ.*place 1 above 0"),
        (
            [[0, 1], [10, 11], [20, 21], [30, 31]],
            "fisher",
            "All 6 pairs differ in mean, most clearly: 3 above 0",
        ),
        ([[-1, 0, 1]] * 3 + [[1, 2, 3]] * 3, "fisher", "groups differ.*No single pair"),
        (
            [[-1, 0, 1]] * 20 + [[-2.8, -1.8, -0.8], [0.8, 1.8, 2.8]],
            "fisher",
            "do not show.*disagree",
        ),
    ],
)
def test_the_finding(groups, method, words):
    assert re.search(
        words, " ".join(str(sc.compare(groups, method=method)).split("\n\n")[0].split())
    )


def test_a_check_that_cannot_run_becomes_a_note():
    report = sc.compare([[1, 2, math.inf], [3, 4, 5]], method="ranks")
    assert (report.checks, report.summaries[0].mean) == ((), None)
    assert sum("was not run" in note for note in report.notes) == 2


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


def normal_groups(labels, n):
    generator = random.Random(1)
    return {label: [generator.gauss(i, 1) for _ in range(n)] for i, label in enumerate(labels)}


PICTURES = {
    "hostile labels": lambda: sc.compare(normal_groups(['</text><script>"&', "\x00\ufffe"], 5)),
    "twenty long labels": lambda: sc.compare(
        normal_groups([f"{'Wide ' * 20}{i}" for i in range(20)], 9)
    ),
    "many values": lambda: sc.compare(normal_groups("abc", 20_000)),
    "huge counts": lambda: sc.compare(sc.Groups.from_counts([{1: 10**12, 2: 5}, {1: 7, 2: 10**9}])),
    "summaries": lambda: sc.compare(
        sc.Groups.from_summaries([sc.Summary(5, 1, 2), sc.Summary(9, 3, 1)])
    ),
    "infinities": lambda: sc.compare(
        [[1, math.inf, math.inf], [-math.inf, 2, 3, 4, 5]], method="ranks"
    ),
    "all equal": lambda: sc.compare([[0, 0], [0, 0]], method="fisher"),
    "the widest range": lambda: sc.compare([[-1.7e308, 0], [1e308, 1.7e308]]),
}


@pytest.mark.parametrize("case", PICTURES)
def test_the_picture_is_small_valid_and_inside_its_frame(case):
    report = PICTURES[case]()
    assert_sound(report)
    picture = ElementTree.fromstring(report.to_svg())
    texts = [element.text for element in picture.iter(f"{SVG}text")]
    assert len(report.to_svg()) < 40_000
    assert set(report.letters.values()) <= set(texts)
    assert ("Differences of means" in texts) == (case != "infinities")
    assert "<script" not in report.to_html()
    for element in picture:
        for name in {"x", "x1", "x2", "cx"} & set(element.attrib):
            assert 0 <= float(element.get(name)) <= float(picture.get("width"))


def test_a_box_spans_the_quartiles():
    picture = ElementTree.fromstring(sc.compare([range(101), [0, 1, 2, 100]]).to_svg())
    ticks = {text.text: float(text.get("x")) for text in reversed(list(picture.iter(f"{SVG}text")))}
    box = list(picture.iter(f"{SVG}rect"))[1]
    assert float(box.get("x")) == close((ticks["20"] + ticks["30"]) / 2, abs=0.2)
    assert float(box.get("width")) == close(ticks["60"] - ticks["10"], abs=0.2)


@pytest.mark.parametrize(
    ("ends", "labels"),
    [
        ((2700, 6300), "3000 3500 4000 4500 5000 5500 6000"),
        ((-0.1, 0.22), "−0.10 −0.05 0 0.05 0.10 0.15 0.20"),
        ((1e-9, 4e-9), "1e-9 1.5e-9 2e-9 2.5e-9 3e-9 3.5e-9 4e-9"),
    ],
)
def test_ticks_are_round(ends, labels):
    assert [label for _, label in Axis(ends, 0, 520).ticks()] == labels.split()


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
