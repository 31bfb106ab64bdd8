"""One report for every design."""

import json
import re
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pinned_pages import PASSED

import stats_core as sc
from stats_core.analysis.groups import Choices, analyse
from stats_core.analysis.named import Kind, methods_of, offered
from stats_core.analysis.plans import PLANS, with_options

from support import UNEVEN, VISITS, answer_of, assert_sound, close, options_of

HOLDERS = {"independent": sc.Groups, "matched": sc.Matched}
ROWS = [
    (design, method) for design, plans in PLANS.items() for method in plans if method != "welch"
]


@pytest.mark.parametrize(
    ("design", "method", "k", "test", "pairs"),
    [
        ("independent", "trimmed", 4, sc.trimmed_anova, sc.pairwise_yuen),
        ("independent", "proportions", 4, sc.chi_squared_test, sc.pairwise_proportions),
        ("independent", "proportions", 2, sc.proportions_test, sc.pairwise_proportions),
        ("matched", "means", 4, sc.repeated_measures_anova, sc.pairwise_paired_t),
        ("matched", "means", 2, sc.paired_t_test, sc.pairwise_paired_t),
        ("matched", "ranks", 4, sc.friedman, sc.pairwise_wilcoxon),
        ("matched", "ranks", 2, sc.wilcoxon_signed_rank, sc.pairwise_wilcoxon),
        ("matched", "proportions", 4, sc.cochran_q, sc.pairwise_mcnemar),
        ("matched", "proportions", 2, sc.mcnemar, sc.pairwise_mcnemar),
    ],
)
@pytest.mark.parametrize("control", [None, "A"])
def test_a_report_is_its_parts(design, method, k, test, pairs, control):
    data = HOLDERS[design](list((PASSED if method == "proportions" else VISITS).items())[:k])
    report = sc.compare(data, method=method, control=control)
    assert (report.design, report.omnibus, report.posthoc) == (
        design,
        test(data),
        pairs(data, control=control),
    )
    assert bool(report.letters) == (control is None)
    assert ("normal " in str(report)) == (method == "means")
    assert json.loads(json.dumps(report.to_dict()))["design"] == design


def test_effect_sizes_agree_between_the_tests_of_two_and_of_more():
    pair = {label: VISITS[label] for label in "AC"}
    assert sc.compare(sc.Matched(pair)).effect_size == close(
        sc.repeated_measures_anova(pair).partial_eta_squared
    )
    assert sc.compare(PASSED, method="proportions").effect_size == close(
        sc.chi_squared_test(sc.Groups(PASSED)).cramers_v
    )
    assert sc.compare(sc.Matched(PASSED), method="proportions").effect_size == close(
        sc.friedman(PASSED).kendalls_w
    )
    clipped = [[2, 2, 3, 4, 4], [6, 6, 8, 9, 9]]
    report = sc.compare([[-7, 2, 3, 4, 50], [5, 6, 8, 9, 99]], method="trimmed")
    assert report.effect_size == close(sc.fisher_anova(clipped).eta_squared)


def assert_agrees(report):
    assert_sound(report)
    answer, notes = answer_of(report), " ".join(report.notes)
    apart = [pair for pair in report.posthoc if pair.pvalue_adjusted <= report.alpha]
    differ = report.omnibus.pvalue <= report.alpha
    assert ("do not" in answer.partition("significantly")[0]) != differ
    assert "no difference" not in answer
    assert differ == bool(apart) or re.search("No single pair|disagree", answer)
    assert len(report.posthoc) > 1 or differ == bool(apart)
    for high, low in re.findall(
        r"\b([a-c])(?:'s [\w ]+ is [^;(]+| ranks) higher than ([a-c])\b", answer
    ):
        pair = report.posthoc.pair(high, low)
        assert pair.difference > 0
        assert pair.pvalue_adjusted <= report.alpha or "these data" in answer
    for pair in report.posthoc:
        if report.letters:
            shared = set(report.letters[pair.first]) & set(report.letters[pair.second])
            assert bool(shared) == (pair not in apart)
        if pair.interval and "disagree" not in notes:
            assert (pair.interval.low <= 0 <= pair.interval.high) == (pair not in apart)
            assert pair not in apart or pair.interval.low * pair.difference > 0
    assert report.to_svg(panel="differences").count('r="4.5"') == len(report.posthoc)


def draw_samples(data, design, k, outcomes):
    values = st.integers(0, 1 if outcomes else 9)
    rows = data.draw(st.lists(st.tuples(*[values] * k), min_size=2, max_size=12))
    return HOLDERS[design](dict(zip("abc", zip(*rows))))


@pytest.mark.parametrize(("design", "method"), ROWS)
@given(
    data=st.data(), alpha=st.sampled_from([0.05, 0.3]), control=st.sampled_from([None, "a", "b"])
)
def test_sentence_table_letters_and_intervals_agree(design, method, data, alpha, control):
    samples = draw_samples(data, design, data.draw(st.integers(2, 3)), method == "proportions")
    with suppress(sc.UndefinedError):
        assert_agrees(sc.compare(samples, method=method, alpha=alpha, control=control))


@pytest.mark.parametrize(
    ("design", "method", "test"),
    [
        pytest.param(
            design, method, with_options(test, resamples=39, **options), id=f"{name}:{variant}"
        )
        for design, method in ROWS
        if method in ("means", "proportions")
        for name, test in offered("test", Kind(design == "matched", method != "means")).items()
        if design == "matched" or method != "means" or "resamples" in options_of(name)
        for variant, options in (methods_of(test) or {"": {}}).items()
        if name != "kruskal_wallis"
    ],
)
@settings(max_examples=15)
@given(data=st.data(), control=st.sampled_from([None, "a", "b"]))
def test_any_test_of_two_samples_agrees_with_its_pair(design, method, test, data, control):
    samples, plan = draw_samples(data, design, 2, method == "proportions"), PLANS[design][method]
    with suppress(sc.UndefinedError):
        report = analyse(samples, plan, Choices(test, plan.pairs_for(bool(control)), 0.3, control))
        assert_agrees(report)
        assert report.posthoc.pair("a", "b").pvalue == close(report.omnibus.pvalue, 1e-6)


def test_levels_keep_their_words_and_the_released_fields_their_numbers():
    levels = {"no": 0, "n/a": None, "yes": 2.5, "sure": 2.5, "so-so": 1}
    report = sc.compare(
        sc.Groups({"a": ["no", "so-so", "n/a"], "b": ["yes", "sure", "no"]}, levels=levels)
    )
    assert report.to_dict()["levels"] == ["no", "so-so", "yes / sure"]
    assert [(summary.counts, summary.median) for summary in report.summaries] == [
        ((1, 1, 0), 0.5),
        ((1, 0, 2), 2.5),
    ]
    assert "no to so-so" in str(report)
    plain = sc.compare(UNEVEN)
    assert (plain.levels, plain.summaries[0].counts) == ((), ())


def test_a_long_scale_is_told_by_its_quartiles():
    grades = [f"grade {letter}" for letter in "abcdefghijklmn"]
    report = sc.compare(
        sc.Groups({"x": grades[:5], "y": grades[9:]}, levels=grades), method="means"
    )
    assert re.search("x +5 +grade a +grade b +grade c +grade d +grade e +3 ", str(report))


def test_what_does_not_fit_the_design_is_named():
    with pytest.raises(
        sc.StatsError, match="'ranks', 'proportions' for matched samples; got 'fisher'"
    ):
        sc.compare(sc.Matched(VISITS), method="fisher")
    with pytest.raises(sc.DataError, match="binary outcomes"):
        sc.compare(UNEVEN, method="proportions")
    with pytest.raises(sc.StatsError, match="no group 'Z'"):
        sc.compare(UNEVEN, control="Z")


def test_from_python_a_table_that_looks_matched_names_the_reader():
    table = {"before": [5.2, 9.4, 7.3, 6.6], "after": [4.1, 8.8, 6.1, 6.4]}
    report = sc.compare(sc.read_groups(table))
    assert report.design == "independent"
    assert report.notes[0].endswith("read_matched(source)")
    assert str(report).count("looks matched") == 1
    assert "looks matched" not in str(sc.compare(sc.read_matched(table)))
