"""Outcomes that are categories without an order."""

import io
import json
import math
import pickle
import random

import pytest

import stats_core as sc

from support import close, offered_commands

COLOURS = ("blue", "green", "red")
COUNTS = {"a": (30, 12, 8), "b": (14, 25, 19), "c": (28, 14, 10)}


def table_of(counts, names=COLOURS):
    rows = [
        f"{g},{name}\n"
        for g, row in counts.items()
        for name, n in zip(names, row)
        for _ in range(n)
    ]
    return "town,colour\n" + "".join(rows)


def report_on(counts, names=COLOURS, **options):
    source = io.StringIO(table_of(counts, names))
    return sc.compare_table(source, group="town", value="colour", method="proportions", **options)


def pearson(rows):
    n, columns = sum(map(sum, rows)), list(map(sum, zip(*rows)))
    return n * (sum(x * x / sum(row) / c for row in rows for x, c in zip(row, columns)) - 1)


def test_the_report_has_the_test_of_the_table_and_of_each_pair():
    report, chi2 = report_on(COUNTS), pearson(list(COUNTS.values()))
    assert report.omnibus.pvalue == close(math.exp(-chi2 / 2) * (1 + chi2 / 2))  # on 4 df
    assert report.effect_size == close(math.sqrt(chi2 / 160 / 2))
    assert (report.levels, [g.counts for g in report.summaries]) == (COLOURS, [*COUNTS.values()])
    pair, chi2 = report.posthoc.pair("b", "a"), pearson([COUNTS["a"], COUNTS["b"]])
    assert pair.pvalue_adjusted == close(3 * math.exp(-chi2 / 2))  # on 2 df
    assert (pair.statistic, pair.cramers_v) == close((chi2, math.sqrt(chi2 / 108)))
    assert (pair.category, pair.center1, pair.center2) == ("blue", 14 / 58, 0.6)
    assert report.letters == {"a": "a", "b": "b", "c": "a"}
    assert report.summaries[0].mean is None
    text = " ".join(str(report).split())
    assert "a a 50 30 (60.0%) 12 (24.0%) 8 (16.0%)" in text
    assert "2 of the 3 pairs differ significantly" in text
    assert "a and b blue: 60.0% against 24.1%" in " ".join(
        str(report.posthoc.pair("a", "b")).split()
    )
    assert str(pickle.loads(pickle.dumps(report))) == str(report)


def test_a_control_leaves_its_own_pairs():
    pairs = report_on(COUNTS, control="b").posthoc
    assert [(pair.first, pair.second) for pair in pairs] == [("a", "b"), ("c", "b")]
    assert pairs.comparisons[0].pvalue_adjusted == close(2 * pairs.comparisons[0].pvalue)


@pytest.mark.parametrize(("rare", "test"), [(5, "Pearson"), (4, "Fisher")])
def test_fishers_test_takes_over_under_an_expected_count_of_5(rare, test):
    report = report_on({"a": (10, 5, 5), "b": (5, 15 - rare, rare)})
    assert report.omnibus.test.startswith(test)


def test_two_words_get_the_p_of_success():
    counts = {"a": (20, 10), "b": (12, 18)}
    assert report_on(counts).omnibus.pvalue == close(sc.proportions_test(counts).pvalue)


def test_a_table_out_of_reach_is_sampled_and_says_so():
    counts = {"a": [*range(30, 49), 1], "b": [*range(49, 30, -1), 1]}
    report = report_on(counts, [f"c{i}" for i in range(20)])
    assert report.omnibus.method == "permutation"
    assert any("random tables" in note for note in report.notes)
    assert report.omnibus.pvalue == close(sc.chi_squared_test(counts).pvalue, abs=0.05)
    assert report.levels[:3] == ("c0", "c1", "c2")  # and not c0, c1, c10


def test_more_than_20_categories_are_refused():
    with pytest.raises(sc.DataError, match="21 different outcomes, and the limit is 20"):
        report_on({"a": [1] * 21, "b": [2] * 21}, [f"c{i}" for i in range(21)])


def test_codes_are_categories_only_where_proportions_are_asked_for():
    groups = {
        g: [code for code, n in zip((1, 5, 9), row) for _ in range(n)] for g, row in COUNTS.items()
    }
    assert (
        sc.compare(groups, method="proportions").omnibus.pvalue == report_on(COUNTS).omnibus.pvalue
    )
    assert sc.compare(groups).omnibus.test == "Welch's ANOVA"
    with pytest.raises(sc.DataError, match="binary outcomes"):
        sc.compare({"a": [1.5, 2.5], "b": [3.5, 1.5]}, method="proportions")


def test_spellings_merge_and_missing_values_are_no_category():
    table = {"g": [*"aaaabbbb"], "c": ["Red", "red", "red ", "NA", "None", "blue", None, "?"]}
    report = sc.compare_table(table, group="g", value="c", method="proportions", missing_values="?")
    assert report.levels == ("blue", "None", "red")
    assert [group.counts for group in report.summaries] == [(0, 0, 3), (1, 1, 0)]


def test_the_advice_never_throws_an_answer_away(command):
    status, _, errors = command("t.csv --group town --value colour", {"t.csv": table_of(COUNTS)})
    first, second = offered_commands(errors)
    assert (status, first[-2:], second[-2]) == (1, ["--method", "proportions"], "--levels")
    assert "--missing" not in errors


@pytest.mark.parametrize(
    "values", ["1.5 2.5 oops 4.5 3.5 6.5", "<5 <5 <5 <2 ND 7.2", "1 2 3 1 2 oops"]
)
@pytest.mark.parametrize("roles", ["--value y --method proportions", "--outcomes y"])
def test_a_stray_word_among_numbers_stays_an_error(command, values, roles):
    rows = "".join(f"{g},{v}\n" for g, v in zip("aaabbb", values.split()))
    status, _, errors = command(f"t.csv --group g {roles}", {"t.csv": f"g,y\n{rows}"})
    assert (status, "is not a number" in errors) == (1, True)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--method proportions --cluster set", "only independent groups"),
        ("--method proportions --fail-above 3%", "only independent groups"),
        ("--categorical colour --subject set", "cannot go together"),
        ("--categorical colour --method ranks", "Its method can be: proportions"),
        ("--categorical set", "'set' is none"),
        ("--method proportions --posthoc pairwise_proportions", "Leave out --posthoc"),
    ],
)
def test_what_does_not_fit_categories_stops(command, flags, cause):
    rows = [f"{line},s{i % 12}" for i, line in enumerate(table_of(COUNTS).split()[1:])]
    files = {"t.csv": "\n".join(["town,colour,set", *rows])}
    status, _, errors = command(f"t.csv --group town --value colour {flags}", files)
    assert status in (1, 2)
    assert cause in errors


def test_categories_have_no_means_ranks_or_ratios():
    (groups,) = sc.read_many(
        io.StringIO(table_of(COUNTS)), group="town", outcomes=["colour"]
    ).values()
    assert sc.chi_squared_test(groups).statistic == close(pearson(list(COUNTS.values())))
    (two,) = sc.read_many({"g": [*"aabb"], "y": [*"xyxx"]}, group="g", outcomes=["y"]).values()
    for procedure in (
        sc.welch_anova,
        sc.kruskal_wallis,
        sc.cohens_d,
        sc.ratio_test,
        sc.compare_changes,
    ):
        with pytest.raises(sc.DataError, match="without an order"):
            procedure(two)


def test_each_file_or_column_may_lack_a_category(command):
    files = {"a.csv": "c\nred\nblue\nred\n", "b.csv": "c\ngreen\nRED\ngreen\n"}
    files["wide.csv"] = "a,b\nred,green\nblue,RED\nred,green\n"
    for line in ("a.csv b.csv --value c", "wide.csv --columns a,b"):
        report = json.loads(command(f"{line} --method proportions --json", files)[1])
        assert [group["counts"] for group in report["summaries"]] == [[1, 0, 2], [0, 2, 1]]
    errors = command("a.csv n.csv --outcomes c", {"n.csv": "c\n1\n2\n3\n"})[2]
    assert "numbers in one file and words in another" in errors


def visits(colours):
    rows = [f"p{i // 2},{'AB'[i % 2]},{colours[i * i // 3 % len(colours)]}\n" for i in range(60)]
    return {"t.csv": "patient,arm,colour\n" + "".join(rows)}


def test_repeated_subjects_draw_a_warning_and_no_command_that_would_fail(command):
    line = "t.csv --group arm --value colour --method proportions"
    output = " ".join(command(line, visits(COLOURS))[1].split())
    assert "this is the wrong analysis. No analysis here can take that into account" in output
    assert "stats-core" not in output
    assert "--subject patient" in command(line, visits(COLOURS[:2]))[1]


def test_a_sparse_table_of_twenty_by_twenty_gets_a_sampled_p():
    generator = random.Random(3)
    rows = [(f"g{i % 20}", f"c{generator.randrange(20)}") for i in range(200)]
    table = dict(zip(("group", "kind"), map(list, zip(*rows))))
    report = sc.compare_table(
        table, group="group", value="kind", method="proportions", control="g0"
    )
    assert any("random tables" in note for note in report.notes)
    assert report.omnibus.pvalue == pytest.approx(0.529, abs=0.02)  # R's simulate.p.value
