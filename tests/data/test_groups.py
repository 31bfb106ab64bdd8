import array
import enum
import math
import pickle
from decimal import Decimal
from fractions import Fraction
from itertools import groupby
from types import MappingProxyType

import pytest

import stats_core as sc

from support import close

TWO = {"a": [1, 2], "b": [3, 4]}
COLUMNS, COUNTS, SUMMARIES = sc.Groups.from_columns, sc.Groups.from_counts, sc.Groups.from_summaries


def test_columns_keep_first_appearance_and_count_what_they_drop():
    groups = COLUMNS(
        ["b", "a", None, "b", math.nan, "a", Decimal("sNaN")], [1, 2, 3, None, 5, 6, 7]
    )
    assert (groups.labels, groups.sizes, groups.dropped) == (("b", "a"), (1, 2), 4)
    assert repr(groups) == "<Groups of sizes {'b': 1, 'a': 2}>"


def test_categories_select_and_order_with_a_note():
    groups = COLUMNS("bacbac", range(6), categories=["c", "b"])
    assert (groups.labels, groups.dropped) == (("c", "b"), 0)
    assert sc.fisher_anova(groups).notes == ("Left out 2 rows whose label is not in categories.",)


def test_levels_score_from_one_or_as_mapped():
    words = {"a": ["low", "unsure", None], "b": ["high", "low"]}
    listed = sc.Groups(words, levels=["low", "high", "unsure"])
    mapped = sc.Groups(words, levels={"low": 1, "high": Decimal("2.5"), "unsure": None})
    assert sc.student_t_test(listed).difference == 2 - 1.5
    assert (sc.student_t_test(mapped).difference, mapped.dropped) == (1 - 1.75, 2)


def test_counts_drop_missing_values_and_merge_equal_scores():
    table = {"a": {"lo": 2, "low": 1, None: 5, "unused": 0}, "none": {}, "b": {"hi": 2.0}}
    groups = COUNTS(table, levels={"lo": 1, "low": 1, "hi": 2})
    assert (groups.labels, groups.sizes, groups.dropped) == (("a", "b"), (3, 2), 5)
    assert sc.kruskal_wallis(groups).mean_ranks == (2, 4.5)


def test_an_empty_summary_is_left_out():
    groups = SUMMARIES(
        {"a": sc.Summary(3, 1, 1), "b": sc.Summary(0, 0, 0), "c": sc.Summary(2, 0, 1)}
    )
    assert groups.labels == ("a", "c")
    assert "Left out group 'b'" in sc.fisher_anova(groups).notes[0]


def test_groups_neither_change_nor_follow_their_input():
    data = {"a": [1, 2], "b": [3, 4]}
    groups = sc.Groups(data)
    data["a"].append(99)
    assert sc.student_t_test(groups).difference == -2
    assert sc.student_t_test(pickle.loads(pickle.dumps(sc.Groups(groups)))).difference == -2
    with pytest.raises(AttributeError):
        groups.labels = ()
    with pytest.raises(AttributeError):
        del groups._data


def test_other_containers_and_subclasses_of_numbers():
    class Length(float):
        pass

    two = enum.IntEnum("Grade", "one two").two
    expected = sc.fisher_anova(TWO)
    assert (
        sc.fisher_anova(MappingProxyType({"a": array.array("f", [1, 2]), "b": range(3, 5)}))
        == expected
    )
    assert sc.fisher_anova({"a": (True, two), "b": iter([Length(3), 4])}) == expected
    assert sc.fisher_anova(iter(TWO.values())).statistic == expected.statistic


def test_values_are_compared_as_given():
    assert sc.rank([2**53 + 1, 2.0**53, 2**53, 10**400, 0.5]) == [4, 2.5, 2.5, 5, 1]
    assert sc.rank([0.1, Decimal("0.1"), Fraction(1, 10), Decimal("-Infinity")]) == [4, 2.5, 2.5, 1]
    assert sc.rank([2**53 + 1, 2.0**53]) == [2, 1]
    assert sc.rank([]) == []


def test_fractions_with_no_small_common_denominator():
    groups = [
        [Fraction(i % 17 + shift, 2 * i + 10**6 + 1) for i in range(1500)] for shift in (0, 1)
    ]
    floats = [list(map(float, group)) for group in groups]
    for procedure in (sc.welch_anova, sc.kruskal_wallis, sc.levene, sc.fligner_killeen):
        assert procedure(groups).statistic == close(procedure(floats).statistic, 1e-6)
    assert sc.levene(groups, center="mean").pvalue == close(
        sc.levene(floats, center="mean").pvalue, 1e-6
    )
    small = [group[:1400] for group in groups]
    assert sc.hodges_lehmann(small).shift == close(
        sc.hodges_lehmann([f[:1400] for f in floats]).shift
    )


class Doubled:
    def items(self):
        return [("a", [1]), ("a", [2])]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda: sc.Groups({"a": [1, None], "b": [1]}, missing="raise"),
            "'a', value 2: None.*drop",
        ),
        (
            lambda: sc.Groups({"a": ["hihg"], "b": ["lo"]}, levels=["lo"]),
            "'a', value 1: 'hihg'.*levels .'lo'.",
        ),
        (lambda: sc.Groups({"a": [[1]], "b": ["lo"]}, levels=["lo"]), r"\[1\] is not in levels"),
        (
            lambda: sc.Groups(TWO, levels="low,high"),
            "levels must be a list of values in order; got .*[w1]",
        ),
        (
            lambda: sc.Groups(TWO, levels={1, 2}),
            "levels must be a list of values in order; got .*[w1]",
        ),
        (lambda: sc.Groups(TWO, levels=[1, 1]), "occurs twice"),
        (lambda: sc.Groups(TWO, levels=[[1]]), "cannot be hashed"),
        (lambda: sc.Groups(TWO, levels={1: "one"}), "gives 1 the score 'one'"),
        (lambda: sc.Groups(sc.Groups(TWO), levels=[1]), "already read"),
        (lambda: sc.Groups({"a": {1: 5}, "b": {2: 5}}), "'a' is a mapping.*from_counts"),
        (lambda: sc.Groups({"a": sc.Summary(2, 0, 1), "b": [1]}), "from_summaries"),
        (lambda: sc.Groups([b"12", b"34"]), "bytes"),
        (lambda: sc.Groups([10**5000, [1]]), "Group 0 is (a huge int|1000)"),
        (lambda: sc.Groups(Doubled()), "'a' occurs twice"),
        (lambda: COLUMNS("aabb", [1, 2, 3]), "4 labels but 3 values"),
        (lambda: COLUMNS("abab", [1, 2, 3, "x"]), "'b', row 4: 'x'"),
        (lambda: COLUMNS("ab", [1, 2], categories=["a", "zed"]), "'zed' never occurs.*'a', 'b'"),
        (lambda: COLUMNS(["a", None], [1, 2], missing="raise"), "Row 2: the label None"),
        (lambda: COLUMNS(["a", ["b"]], [1, 2]), r"Row 2: \['b'\] cannot be a label"),
        (lambda: COUNTS({"a": {1: -2}, "b": {1: 2}}), "'a', value 1: the count is -2"),
        (lambda: COUNTS({"a": {1: 2.5}, "b": {1: 2}}), "whole number"),
        (lambda: COUNTS(TWO), "mapping of value to count"),
        (lambda: SUMMARIES(TWO), r"'a' is \[1, 2\]. Give a Summary"),
        (lambda: COLUMNS("ab", [1, None], missing="raise"), "'b', row 2: None"),
        (lambda: COLUMNS(5, [1]), "column of labels is 5"),
        (lambda: COLUMNS("a", 5), "column of values is 5"),
        (lambda: sc.Groups(5), "Cannot read 5"),
        (lambda: sc.rank([1, math.nan]), "Value 2: nan is a missing value"),
        (lambda: sc.welch_t_test([[1], [2], [3]]), "two groups, and there are 3"),
    ],
)
def test_bad_data_names_the_place_and_the_way_out(call, message):
    with pytest.raises(sc.DataError, match=message):
        call()


@pytest.mark.parametrize(
    "call",
    [
        lambda: sc.rank([Decimal("1e99999999")]),
        lambda: COUNTS({"a": {1: 10**19}, "b": {1: 1}}),
        lambda: sc.welch_anova([[0, 1e-200], [1, 2]]),
        lambda: sc.fisher_anova([[0, 1e-200], [1e200, 1e200]]),
        lambda: sc.student_t_test([1, 2], [3, 5], mu=1e300),
    ],
)
def test_stated_limits(call):
    with pytest.raises(sc.LimitError):
        call()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sc.Groups(TWO, missing="omit"), "'drop', 'raise'; got 'omit'"),
        (lambda: sc.kruskal_wallis(TWO, tie_correction="no"), "True or False"),
        (lambda: sc.kruskal_wallis(TWO, resamples=0), "resamples"),
        (lambda: sc.kruskal_wallis(TWO, progress=True), "progress"),
        (lambda: sc.student_t_test(TWO, confidence=95), "confidence.*0.95"),
        (lambda: sc.james_anova(TWO, order=3), "1 or 2"),
    ],
)
def test_a_bad_option_is_the_base_error(call, message):
    with pytest.raises(sc.StatsError, match=message) as caught:
        call()
    assert type(caught.value) is sc.StatsError


def test_a_pickle_holds_no_cache():
    groups = sc.Groups(TWO)
    fresh = pickle.dumps(groups)
    sc.compare(groups), sc.steel_dwass(groups)
    assert pickle.dumps(groups) == fresh


def test_pairs_of_label_and_sample():
    rows = [("a", 1), ("a", 2), ("b", 3), ("b", 4)]
    lazy = ((key, (v for _, v in run)) for key, run in groupby(rows, lambda row: row[0]))
    for pairs in (TWO.items(), list(TWO.items()), [["a", [1, 2]], ["b", (3, 4)]], lazy):
        assert sc.fisher_anova(pairs) == sc.fisher_anova(TWO)
    assert sc.Groups([(("a", 1), [1]), (("b", 2), [2])]).labels == (("a", 1), ("b", 2))
    assert SUMMARIES({"a": sc.Summary(2, 0, 1), "b": sc.Summary(3, 0, 1)}.items()).sizes == (2, 3)
    assert sc.Groups([("lo", "hi"), ("hi", "hi")], levels=["lo", "hi"]).labels == (0, 1)


def test_rows_without_a_label_are_not_also_counted_as_unselected():
    groups = COLUMNS(["a", "b", "c", None], range(4), categories=["a", "b"])
    assert (groups.dropped, sc.dunn(groups).notes[1][:14]) == (1, "Left out 1 row")


def test_the_limit_on_a_decimals_exponent():
    assert sc.rank([Decimal("1e10000"), 1]) == [2, 1]
    with pytest.raises(sc.LimitError, match=r"1E\+10001"):
        sc.rank([Decimal("1e10001")])


@pytest.mark.parametrize("other", [1, 0.0])
def test_only_the_start_of_a_sum_adds_to_a_summary(other):
    with pytest.raises(TypeError):
        other + sc.Summary(2, 0, 1)
