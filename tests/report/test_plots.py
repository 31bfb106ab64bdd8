import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

import stats_core as sc
from stats_core.report.svg import Axis

from pictured import PICTURED
from support import VISITS, assert_sound, close

SVG = "{http://www.w3.org/2000/svg}"


def texts_of(report):
    return [element.text for element in ElementTree.fromstring(report.to_svg()).iter(f"{SVG}text")]


@pytest.mark.parametrize("case", PICTURED)
def test_the_picture_is_small_valid_and_inside_its_frame(case):
    report = PICTURED[case]()
    assert_sound(report)
    picture = ElementTree.fromstring(report.to_svg())
    assert len(report.to_svg()) < 60_000
    if type(report) is sc.Report:
        assert {letters for letters in report.letters.values() if len(letters) < 9} <= set(
            texts_of(report)
        )
        assert sum(text.startswith("Differences") for text in texts_of(report)) == 1
    assert "<script" not in report.to_html()
    for element in picture:
        for name in {"x", "x1", "x2", "cx"} & set(element.attrib):
            assert 0 <= float(element.get(name)) <= float(picture.get("width"))


def test_axes_name_their_variables():
    table = {"diet": [*"aaabbb"], "gain": [1.5, 2, 4, 7, 8, 12]}
    texts = texts_of(sc.compare(sc.read_groups(table)))
    assert {"diet", "gain", "gain: difference in mean"} <= set(texts)


def test_each_subject_has_a_line_through_all_conditions():
    picture = ElementTree.fromstring(sc.compare(sc.Matched(VISITS)).to_svg())
    lines = next(picture.iter(f"{SVG}path")).get("d").split("M")[1:]
    heights = [list(map(float, line.split()[1::2])) for line in lines]
    slope = (heights[-1][0] - heights[0][0]) / (23.5 - 17.6)
    for drawn, values in zip(heights, sorted(zip(*VISITS.values()))):
        assert drawn == close([heights[0][0] + slope * (v - 17.6) for v in values], abs=0.2)
    assert len(lines) == 9


def test_a_bar_is_split_by_the_shares_of_its_answers():
    report = sc.compare(sc.Groups({"a": "llmh", "b": "mhhh"}, levels=["l", "m", "h"]))
    rectangles = list(ElementTree.fromstring(report.to_svg()).iter(f"{SVG}rect"))[4:]
    widths = [float(rectangle.get("width")) for rectangle in rectangles]
    assert [width / widths[1] for width in widths] == close([2, 1, 1, 1, 3], 0.01)


def test_a_box_spans_the_quartiles():
    picture = ElementTree.fromstring(sc.compare([range(101), [30, 41, 52, 100]]).to_svg())
    ticks = {text.text: float(text.get("x")) for text in reversed(list(picture.iter(f"{SVG}text")))}
    box = list(picture.iter(f"{SVG}rect"))[1]
    unit = (ticks["100"] - ticks["0"]) / 100
    assert (float(box.get("x")), float(box.get("width"))) == close(
        (ticks["0"] + 25 * unit, 50 * unit), abs=0.2
    )


@pytest.mark.parametrize(
    ("ends", "labels"),
    [
        ((2700, 6300), "3000 3500 4000 4500 5000 5500 6000"),
        ((-0.1, 0.22), "−0.10 −0.05 0 0.05 0.10 0.15 0.20"),
        ((1e-9, 4e-9), "1e-9 1.5e-9 2e-9 2.5e-9 3e-9 3.5e-9 4e-9"),
    ],
)
def test_ticks_are_round(ends, labels):
    assert [label for _, label in Axis(ends, 0, 600).ticks()] == labels.split()


def test_ties_are_drawn_one_way_in_the_whole_figure():
    groups = {"few": [0] * 30 + [5, 6, 7], "many": [0] * 30 + list(range(1, 31)), "two": [3, 3, 4]}
    picture = ElementTree.fromstring(sc.compare(groups).to_svg(panel="groups"))
    assert len(picture.findall(f"{SVG}circle")) == 3
    dots = [path.get("d").count("h0") for path in picture if path.get("stroke-linecap")]
    assert dots == [3, 30, 1]


RANKED = "task,a,b,c\n" + "".join(f"t{i},{i},{i + 2 + 2 * (i % 2)},{i + 3}\n" for i in range(10))


@pytest.mark.parametrize(("end", "rank_of_a"), [("lowest", "1.00"), ("highest", "3.00")])
def test_the_rank_diagram_says_which_end_is_rank_one(command, end, rank_of_a):
    line = f"t.csv --columns a,b,c --subject task --method ranks --svg - --rank-one {end}"
    line += " --panel ranks"
    picture = ElementTree.fromstring(command(line, {"t.csv": RANKED})[1])
    texts = picture.findall(f"{SVG}text")
    (y,) = (text.get("y") for text in texts if text.text == "a")
    assert [text.text for text in texts if text.get("y") == y] == ["a", rank_of_a]
    words = " ".join(text.text for text in texts)
    assert f"within each task (n = 10), from 1 for the {end}" in words
    assert "subject" not in words
    assert "CD" not in words  # Wilcoxon's tests have none


def test_the_critical_difference_is_demsars(command):
    line = "t.csv --columns a,b,c --subject task --method ranks --posthoc nemenyi_friedman --svg -"
    critical = 2.343 * (3 * 4 / (6 * 10)) ** 0.5  # Demšar (2006), Table 5
    assert f"the critical difference, {critical:.2f}" in command(line, {"t.csv": RANKED})[1]


def test_conovers_critical_difference_has_bonferronis_level(command):
    line = "t.csv --columns a,b,c --subject task --method ranks --posthoc conover_friedman --svg -"
    critical = 2.639 * (2 * 5 / (10 * 18)) ** 0.5  # t on 18 df at 0.05/6; the ranks leave E = 5
    assert f"the critical difference, {critical:.2f}" in command(line, {"t.csv": RANKED})[1]


def test_rank_one_without_a_diagram_is_named(command):
    errors = command(
        "t.csv --columns a,b,c --subject task --svg - --rank-one highest", {"t.csv": RANKED}
    )[2]
    assert "--rank-one had no effect" in errors


def test_a_narrow_bar_has_the_start_of_its_name_or_no_text():
    counts = {"never": 60, "sometimes": 9, "somewhat often": 9, "frequently": 9, "always": 1}
    groups = sc.Groups.from_counts({"x": counts, "y": counts}, levels=list(counts))
    picture = ElementTree.fromstring(sc.compare(groups).to_svg(panel="groups"))
    in_bars = [t.text for t in picture.iter(f"{SVG}text") if t.get("fill") in ("black", "white")]
    whole, start = in_bars[:2]
    assert in_bars == [whole, start] * 2
    assert (whole, start[-1], "frequently".startswith(start[:-1])) == ("never", "…", True)


@pytest.mark.parametrize(
    ("end", "rank_of_a", "pair"), [("lowest", "1.0", "b − a"), ("highest", "3.0", "a − b")]
)
def test_the_tables_give_the_ranks_of_the_diagram(command, end, rank_of_a, pair):
    line = "t.csv --columns a,b,c --subject task --method ranks --posthoc nemenyi_friedman"
    text = command(f"{line} --html r.html --rank-one {end}", {"t.csv": RANKED})[1]
    tables = re.sub("(?s)<svg.*?</svg>|<[^>]*>", " ", Path("r.html").read_text(encoding="utf-8"))
    for words in (" ".join(form.split()) for form in (text, tables)):
        assert f" a {rank_of_a} b " in words
        assert f" {pair} 1.5" in words
