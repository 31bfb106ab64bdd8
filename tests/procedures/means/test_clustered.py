"""`clustered_t_test` against the matrices of its definition, and the tests that it contains."""

import math
import random
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import (
    ANY_NUMBER,
    FLOATS,
    TYPES_SCALES_AND_OFFSETS,
    UNITLESS,
    assert_sound,
    close,
    figures,
)

X, X_IN = [3, 8, 4, 9, 12, 7, 15, 11, 2], [*"aaaabbccd"]
Y, Y_IN = [1, 6, 2, 5, 9, 3, 4, 10, 6], [*"ccddeeeff"]


def by_definition(samples, labels):
    """Return the variance and the degrees of freedom, with the whole of Ω."""
    clusters = sorted({label for column in labels for label in column})
    scores, omega = dict.fromkeys(clusters, 0), {(g, h): 0 for g in clusters for h in clusters}
    for sign, values, column in zip((1, -1), samples, labels):
        total, mean = len(values), sum(values) / len(values)
        n = {g: column.count(g) for g in clusters}
        a = {g: 1 / (total * math.sqrt(1 - n[g] / total)) for g in clusters}
        for value, g in zip(values, column):
            scores[g] += sign * a[g] * (value - mean)
        for g, h in omega:
            omega[g, h] += a[g] * a[h] * (n[g] * (g == h) - n[g] * n[h] / total)
    trace = sum(omega[g, g] for g in clusters)
    return sum(s * s for s in scores.values()), trace**2 / sum(v * v for v in omega.values())


@pytest.mark.parametrize(
    ("arguments", "clusters", "samples", "labels"),
    [
        ([X], X_IN, [X], [X_IN]),
        ([X, Y], (X_IN, Y_IN), [X, Y], [X_IN, Y_IN]),
        ([{"x": X, "y": Y}], {"y": Y_IN, "x": X_IN}, [X, Y], [X_IN, Y_IN]),
        ([sc.Groups([X, Y])], [X_IN, Y_IN], [X, Y], [X_IN, Y_IN]),
        ([sc.Matched([X, Y])], X_IN, [[x - y for x, y in zip(X, Y)]], [X_IN]),
    ],
)
def test_the_definition(arguments, clusters, samples, labels):
    result = sc.clustered_t_test(*arguments, clusters=clusters, mu=1, alternative="greater")
    variance, df = by_definition(samples, labels)
    difference = sum(sign * sum(sample) / 9 for sign, sample in zip((1, -1), samples))
    assert (result.difference, result.standard_error**2, *result.df) == close(
        (difference, variance, df)
    )
    assert result.pvalue == close(sc.StudentT(df).sf((difference - 1) / variance**0.5), 1e-10)
    assert result.interval.low == close(difference - sc.StudentT(df).isf(0.05) * variance**0.5)
    assert result.n_clusters == len({label for column in labels for label in column})


def test_clusters_of_one_are_the_ordinary_tests():
    paired = sc.clustered_t_test(sc.Matched([X, Y]), clusters=range(9))
    assert (paired.pvalue, paired.design_effect) == close((sc.paired_t_test(X, Y).pvalue, 1))
    apart = sc.clustered_t_test(X, Y[:5], clusters=(range(9), range(9, 14)))
    assert apart.standard_error == close(sc.welch_t_test(X, Y[:5]).standard_error)


def test_equal_clusters_are_the_test_of_their_means():
    means = [Fraction(sum(X[i : i + 3]), 3) for i in (0, 3, 6)]
    result, expected = sc.clustered_t_test(X, clusters="aaabbbccc"), sc.one_sample_t_test(means)
    assert result.pvalue == close(expected.pvalue)
    assert result.design_effect == close(
        (expected.standard_error / sc.one_sample_t_test(X).standard_error) ** 2
    )
    assert "only 2 degrees" in result.notes[0]
    assert sc.clustered_t_test(X + Y[:1], clusters="aabbccddee").notes == ()


@pytest.mark.parametrize(("sizes", "is_noted"), [([8] * 8, False), ([20] * 5 + [1] * 15, True)])
def test_a_few_large_clusters_among_many_draw_a_note(sizes, is_noted):
    labels = [label for label, n in enumerate(sizes) for _ in range(n)]
    result = sc.clustered_t_test([i * i % 11 for i in range(len(labels))], clusters=labels)
    assert (4 < result.df[0] < 10, bool(result.notes)) == (True, is_noted)


@pytest.mark.parametrize("change", TYPES_SCALES_AND_OFFSETS)
@pytest.mark.parametrize("is_matched", [False, True])
def test_type_scale_and_offset_change_no_statistic(change, is_matched):
    def run(x, y):
        if is_matched:
            return sc.clustered_t_test(sc.Matched([x, y]), clusters=X_IN)
        return sc.clustered_t_test(x, y, clusters=(X_IN, Y_IN))

    changed = run(list(map(change, X)), list(map(change, Y)))
    assert figures(changed, UNITLESS) == close(figures(run(X, Y), UNITLESS), 1e-10)


@given(seed=st.integers(0, 99))
def test_the_order_of_cases_changes_nothing(seed):
    x, labels = zip(*random.Random(seed).sample(list(zip(X, X_IN)), 9))
    found, expected = (
        sc.clustered_t_test(v, Y, clusters=(c, Y_IN)) for v, c in ((x, labels), (X, X_IN))
    )
    assert figures(found) == close(figures(expected))


@pytest.mark.parametrize(
    ("value", "label"), [(None, "b"), (math.nan, None), (99, None), (99, math.nan)]
)
def test_a_missing_value_or_cluster_does_not_shift_the_others(value, label):
    x, labels = [value, *X], [label, *X_IN]
    for found, expected in [
        (sc.clustered_t_test(iter(x), clusters=labels), sc.clustered_t_test(X, clusters=X_IN)),
        (
            sc.clustered_t_test(x, Y, clusters=(labels, Y_IN)),
            sc.clustered_t_test(X, Y, clusters=(X_IN, Y_IN)),
        ),
        (
            sc.clustered_t_test(sc.Matched([x, [0, *Y]]), clusters=labels),
            sc.clustered_t_test(sc.Matched([X, Y]), clusters=X_IN),
        ),
    ]:
        assert figures(found) == close(figures(expected))
        assert found.notes[0].startswith("Dropped 1 ")


def test_a_cluster_that_holds_nearly_all_costs_no_digits():
    assert sc.clustered_t_test([0, 1] * 50_000 + [3], clusters=[0] * 100_000 + [1]).df == close(
        (1,)
    )


@pytest.mark.parametrize(("mu", "p"), [(0.2, 1), (0.5, 0)])
def test_clusters_that_do_not_differ(mu, p):
    result = sc.clustered_t_test([0.1, 0.3, 0.3, 0.1] * 2, clusters="aabbccdd", mu=mu)
    assert (result.standard_error, result.pvalue) == (0, p)
    assert result.notes


@pytest.mark.parametrize(
    ("arguments", "clusters", "kind", "words"),
    [
        ([X, Y], ("a" * 9, Y_IN), sc.UndefinedError, "'x' lies in one cluster"),
        ([X, Y], X_IN, sc.DataError, "Matched"),
        ([X], X_IN[1:], sc.DataError, "9 cases, and 8 labels"),
        ([X], [], sc.DataError, "9 cases, and 0 labels"),
        ([X], [None] * 9, sc.DataError, "has a cluster"),
        ([X], [[1]] * 9, sc.DataError, "cannot be a label"),
        ([sc.Groups([[*X, None], Y])], ([*X_IN, "a"], Y_IN), sc.DataError, "9 cases, and 10"),
        ([sc.Groups.from_successes({0: (1, 2), 1: (1, 2)})], ["ab"] * 2, sc.DataError, "Counts"),
        ([[X, Y, X]], [X_IN] * 3, sc.DataError, "clusters="),
    ],
)
def test_what_cannot_be_read_is_named(arguments, clusters, kind, words):
    with pytest.raises(kind, match=words):
        sc.clustered_t_test(*arguments, clusters=clusters)


@given(data=st.data(), design=st.sampled_from(["one", "matched", "independent"]))
def test_any_input_gives_a_sound_result_or_one_of_our_errors(data, design):
    numbers = data.draw(st.sampled_from([FLOATS, ANY_NUMBER, st.integers(1, 2)]))
    x, y = (data.draw(st.lists(numbers, min_size=5, max_size=5)) for _ in "xy")
    try:
        if design == "independent":
            result = sc.clustered_t_test(x, y, clusters=("aabbc", "cddee"))
        else:
            result = sc.clustered_t_test(
                x if design == "one" else sc.Matched([x, y]), clusters="aabbc"
            )
    except sc.StatsError as error:
        assert str(error).endswith(".")
    else:
        assert_sound(result)
        assert "nan" not in str(result) + result.to_paper()


def litters(count, with_events):
    """Return the outcomes and the labels of litters of four, of which some have one death."""
    pups = [(litter, pup) for litter in range(count) for pup in range(4)]
    return [int(litter < with_events and not pup) for litter, pup in pups], [
        (count, litter) for litter, _ in pups
    ]


@pytest.mark.parametrize("flip", [False, True])
@pytest.mark.parametrize(("with_events", "warns"), [(0, True), (9, True), (10, False)])
def test_few_clusters_with_events_give_a_warning(with_events, warns, flip):
    (x, of_x), (y, of_y) = litters(20, with_events), litters(60, 15)
    x, y = ([value ^ flip for value in sample] for sample in (x, y))
    notes = sc.clustered_t_test(x, y, clusters=[of_x, of_y]).notes
    assert (
        any(
            f"'x', the number of clusters with events (the rarer outcome) is {with_events}." in n
            for n in notes
        )
        == warns
    )
    assert bool(notes) == warns


def test_the_interval_of_a_proportion_stays_within_its_range():
    values, clusters = litters(5, 1)
    assert sc.clustered_t_test(values, clusters=clusters).interval.low == 0
    assert sc.clustered_t_test([2 * v for v in values], clusters=clusters).interval.low < 0
    assert sc.clustered_t_test(values, clusters=clusters, alternative="less").interval.low < -1e308
    others = [1 - value for value in values]
    assert sc.clustered_t_test(others, clusters=clusters).interval.high == 1
    assert sc.clustered_t_test(sc.Matched([values, others]), clusters=clusters).interval.low == -1
