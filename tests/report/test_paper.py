"""Sentences and figures for a paper."""

import math
import random
import re
from xml.etree import ElementTree

import pytest

import stats_core as sc
from stats_core.results import references
from stats_core.results.paper import apa_p, in_text, without_lone_letters

from pictured import PICTURED
from support import UNEVEN, VISITS, single_results

X, Y = [1, 2, 3], [4, 6, 8]
WORKS = {work for name, work in vars(references).items() if name.isupper() and type(work) is str}


def texts_of(svg):
    return [element.text for element in ElementTree.fromstring(svg).findall("{*}text")]


def test_a_test_is_a_sentence_in_apa_style():
    """t = −4/√(5/3), and the margin is 2.776 × √(5/3)."""
    assert sc.student_t_test(X, Y).to_paper() == (
        "The difference x − y was −4.00 (Student's t test), t(4) = −3.10, p = .036, "
        "95% CI [−7.58, −0.42], d = −2.53."
    )
    assert "p = .018 (one-sided, less)" in sc.student_t_test(X, Y, alternative="less").to_paper()


@pytest.mark.parametrize(
    ("p", "text"),
    [
        (0.1318, "= .132"),
        (0.001, "= .001"),
        (0.0009, "< .001"),
        (0.0496, "= .0496"),
        (0.9999, "> .999"),
    ],
)
def test_p_has_three_decimals_and_never_rounds_onto_a_level(p, text):
    assert apa_p(math.log(p)) == f"p {text}"


def test_no_result_shows_internals():
    for result in single_results():
        for text in (result.to_paper(), str(result)):
            assert not re.search(r"\(auto\)|\(chi2\)|StudentT|\bnan\b|None", text), text


@pytest.mark.parametrize("case", [case for case in PICTURED if "50000" not in case])
def test_a_report_lists_the_works_that_it_cites(case):
    body, _, rest = PICTURED[case]().to_paper().partition("\n\nReferences\n\n")
    listed = [
        work
        for work in rest.partition("\n\nNotes for")[0].split("\n\n")
        if "[Computer software]" not in work
    ]
    assert listed
    assert set(listed) <= WORKS
    assert [work for work in listed if in_text([work])[2:-1] not in body] == []
    assert f"stats_core {sc.__version__}" in body


def test_two_groups_get_one_test_under_its_usual_name():
    report = sc.compare({"a": X, "b": Y})
    assert "t(2.94) = 3.10" in report.to_paper()
    for text in (str(report), report.to_paper()):
        assert ("Welch's t test" in text, "ANOVA" in text, "Games" in text) == (True, False, False)


def test_a_difference_has_one_sign_throughout():
    report = sc.compare({"a": X, "b": Y})
    assert "b's mean is 4.00 higher than a's" in str(report)
    assert re.search(r"b − a +4\.00 ", str(report))
    assert "b − a was 4.00" in report.to_paper()
    assert "b − a" in texts_of(report.to_svg())


def test_titles_and_labels_are_the_users():
    report = sc.compare(UNEVEN)
    labels = {"title": "Growth <b>", "value_label": "Mass (g)", "group_label": "Diet"}
    assert set(labels.values()) <= set(texts_of(report.to_svg(**labels)))
    assert "<h1>Growth &lt;b&gt;</h1>" in report.to_html(**labels)
    assert "<h1>Mass by Diet</h1>" in report.to_html(value_label="Mass", group_label="Diet")
    with pytest.raises(sc.StatsError, match="title must be text"):
        report.to_svg(title=3)


def test_a_single_panel_has_no_caption():
    report = sc.compare(UNEVEN)
    assert "A (n = 5)" in texts_of(report.to_svg(panel="groups"))
    assert not re.search("Whiskers|Values by|−", " ".join(texts_of(report.to_svg(panel="groups"))))
    with pytest.raises(sc.StatsError, match="no panel 'ranks'"):
        report.to_svg(panel="ranks")


def test_the_bars_of_matched_ranks_join_what_the_pairs_do_not_separate():
    report = sc.compare(sc.Matched(VISITS), method="ranks")
    figure = ElementTree.fromstring(report.to_svg(panel="ranks"))
    names = [text for text in texts_of(report.to_svg(panel="ranks")) if text in VISITS]
    places = dict(zip(names, (float(point.get("cx")) for point in figure.findall("{*}circle"))))
    bars = [
        (float(line.get("x1")), float(line.get("x2")))
        for line in figure.findall("{*}line[@stroke-width='4']")
    ]
    for pair in report.posthoc:
        low, high = sorted([places[pair.first], places[pair.second]])
        assert any(left < low and high < right for left, right in bars) == (
            pair.pvalue_adjusted > 0.05
        )


def test_a_long_tail_gets_a_log_axis_and_is_counted():
    skewed = [math.exp(i / 300) ** (1 + i / 3000) for i in range(2000)]
    text = " ".join(texts_of(sc.compare({"a": skewed, "b": skewed[:1500]}).to_svg()))
    assert "log scale" in text
    assert re.search(r"\d+ above the whiskers", text)


def test_the_command(command, tmp_path):
    files = {"t.csv": "diet,gain\na,1\na,2\na,3\nb,4\nb,6\nb,8\n"}
    status, text, errors = command("t.csv --paper --svg f.png --panel groups --title Gain", files)
    assert (status, text) == (0, sc.compare(sc.read_groups("t.csv")).to_paper() + "\n")
    assert "Wrote SVG" in errors
    assert "Gain" in texts_of((tmp_path / "f.png").read_text(encoding="utf-8"))
    assert [command(f"t.csv {flags}")[0] for flags in ("--paper --json", "--panel groups")] == [
        2,
        2,
    ]


@pytest.mark.parametrize("control", [None, "A", "B", "C"])
@pytest.mark.parametrize("seed", range(12))
def test_no_bar_spans_two_conditions_that_differ(seed, control):
    """B always beats A by a hair, while C and D scatter around both."""
    generator = random.Random(seed)
    a = [generator.gauss(0, 1) for _ in range(14)]
    noisy = {label: [v + generator.gauss(0.3, 3) for v in a] for label in "CD"}
    matched = sc.Matched({"A": a, "B": [v + 0.01 for v in a], **noisy})
    report = sc.compare(matched, method="ranks", control=control)
    svg = report.to_svg(panel="ranks")
    figure = ElementTree.fromstring(svg)
    names = [text for text in texts_of(svg) if text in matched.labels]
    places = dict(zip(names, (float(point.get("cx")) for point in figure.findall("{*}circle"))))
    for line in figure.findall("{*}line[@stroke-width='4']"):
        under = {
            n for n, x in places.items() if float(line.get("x1")) <= x <= float(line.get("x2"))
        }
        assert control is None or control in under
        for pair in report.posthoc:
            assert pair.pvalue_adjusted > 0.05 or not {pair.first, pair.second} <= under


def test_a_proportion_is_named_once():
    words = {"old": ["pass"] * 9 + ["fail"], "new": ["pass", "fail"] * 5}
    text = sc.compare(sc.Groups(words, levels=["fail", "pass"]), method="proportions").to_paper()
    assert text.startswith("The proportion of 'pass' was 90.0% for old")


def test_two_groups_get_cohens_d_in_the_direction_of_their_pair():
    low, high = [1, 2, 4, 5], [4, 5, 7, 8]  # both variances are 10/3
    report, d = sc.compare({"low": low, "high": high}), 3 / (10 / 3) ** 0.5
    assert report.to_dict()["cohens_d"]["estimate"] == pytest.approx(-d)
    start, end = sc.cohens_d(high, low).interval
    assert f"d = {d:.2f}, 95% CI [{start:.2f}, {end:.2f}]".replace("-", "−") in report.to_paper()
    assert f"Cohen's d = {d:.2f} (95%" in " ".join(str(report).split())
    assert sc.compare([low, high], method="ranks").cohens_d is None
    assert sc.compare([[1, 1], [2, 2]], method="fisher").cohens_d is None


def test_mann_whitney_has_u_the_medians_and_the_quartiles():
    low, high = [1, 2, 4, 5, 9], [4, 6, 7, 8, 12]
    u = sum((a > b) + (a == b) / 2 for a in high for b in low)
    text = sc.compare({"low": low, "high": high}, method="ranks").to_paper()
    assert f"U = {u}, z = " in text
    assert "4.00 for low (IQR 2.00 to 5.00, n = 5)" in text


def test_a_matched_binary_report_gives_the_discordant_proportion():
    samples = {"a": [1, 1, 1, 1, 0, 0, 1, 0], "b": [0, 0, 1, 1, 1, 0, 1, 0], "c": [1] * 8}
    assert sc.compare(sc.Matched(samples), method="proportions").discordant == (3 / 8, 3 / 8, 0.5)
    del samples["c"]
    report = sc.compare(sc.Matched(samples), method="proportions")
    assert "differ, is 0.375" in " ".join(str(report).split())
    assert "with 2 of 3 discordant pairs in favour of a" in report.to_paper()


@pytest.mark.parametrize(("k", "rows"), [(4, 0), (5, 11), (13, 67)])
def test_beyond_six_pairs_come_as_a_table(k, rows):
    text = sc.compare([range(i, i + 5) for i in range(k)], method="fisher").to_paper()
    assert sum("\t" in line for line in text.splitlines()) == rows
    assert ("The difference in means" in text) == (not rows)


def test_beyond_six_changes_come_as_a_table():
    runs = {"old": [10, 11, 12], "new": [20, 22, 24]}
    text = sc.compare_changes(dict.fromkeys("abcdefg", runs), fail_above=0.03).to_paper()
    assert "Of the seven changes, seven were significantly beyond the threshold." in text
    assert text.count("\t3, 3\t11 to 22\t+100.0%\t") == 7


def test_means_keep_the_digits_that_tell_them_apart():
    text = sc.compare({"a": [1000.011, 1000.013], "b": [1000.021, 1000.027]}).to_paper()
    assert "1,000.0120 for a" in text


def test_what_an_editor_would_strike_out(command):
    files = {"t.csv": "dose,liver\n" + "".join(f"{d},{v}\n" for d in (0, 5, 9) for v in (1, 2, 4))}
    flags = "--group dose --value liver --control 0 --test brown_forsythe_anova --paper"
    text = command(f"t.csv {flags}", files)[1]
    assert "The means of liver were" in text
    assert "The three groups" in text
    assert "for dose 5 − dose 0 was 0.00, p > .999" in text
    assert "(unequal variances; Dunnett, 1955)" in text
    assert "(Brown & Forsythe, 1974)" in text
    assert "1974b" not in text


def test_two_works_of_one_year_keep_their_letters():
    works = [references.BROWN_FORSYTHE_1974A, references.BROWN_FORSYTHE_1974B]
    assert without_lone_letters(works, works) == works
