import math
import random
from collections import Counter
from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import stats_core as sc
from stats_core.data.groups import read
from stats_core.procedures.exact.budget import Meter
from stats_core.procedures.exact.rank_sum import cheapest, problem_of
from stats_core.procedures.exact.rank_sum_packed import count_by_halves, count_packed
from stats_core.procedures.exact.rank_sum_tie_blocks import count_by_tie_blocks
from stats_core.procedures.exact.rank_sum_untied import count_by_recurrence, count_two_groups

from support import close, midranks, samples


def all_permutations(ranks, sizes):
    """Yield the rank sums of every way to assign the ranks out."""
    if len(sizes) == 1:
        yield (sum(ranks),)
        return
    for chosen in combinations(range(len(ranks)), sizes[0]):
        rest = [rank for i, rank in enumerate(ranks) if i not in chosen]
        for sums in all_permutations(rest, sizes[1:]):
            yield (sum(ranks[i] for i in chosen), *sums)


def by_listing(groups, alternative):
    """Return how many permutations are less extreme than the data, and how many there are."""
    sizes = list(map(len, groups))
    ranks = [int(2 * rank) for rank in midranks([v for group in groups for v in group])]
    extremity = {
        "two-sided": lambda sums: sum(s * s * (math.prod(sizes) // n) for s, n in zip(sums, sizes)),
        "greater": lambda sums: sums[0],
        "less": lambda sums: -sums[0],
    }[alternative]
    listed = list(map(extremity, all_permutations(ranks, sizes)))  # the data themselves come first
    return sum(value < listed[0] for value in listed), len(listed)


def ways_to_count(design):
    ways = [count_by_tie_blocks, count_packed] + [count_by_halves] * (design.k == 2)
    if len(design.blocks) == design.n:
        ways.append(count_two_groups if design.k == 2 else count_by_recurrence)
    return ways


@given(
    st.sampled_from([1, 3, 10**6]).flatmap(
        lambda top: (
            samples(st.integers(0, top), (2, 2), (1, 7))
            | samples(st.integers(0, top), (3, 3), (1, 3))
            | samples(st.integers(0, top), (4, 4), (1, 2))
        )
    ),
    st.booleans(),
)
def test_every_way_to_count_agrees_with_listing(groups, break_ties):
    if break_ties:
        groups = [
            [v + (7 * i + j * j) / 999 + j / 1e6 for j, v in enumerate(g)]
            for i, g in enumerate(groups)
        ]
    assume(len({v for group in groups for v in group}) > 1)
    for alternative in ["two-sided"] + ["less", "greater"] * (len(groups) == 2):
        inside, total = by_listing(groups, alternative)
        design = problem_of(read(groups), alternative)
        for way in ways_to_count(design):
            assert way(design, Meter(None)) == inside, way.__name__
        if alternative == "two-sided":
            assert sc.kruskal_wallis(groups, method="exact").pvalue == (total - inside) / total
        else:
            assert (
                sc.mann_whitney(groups, alternative=alternative).pvalue == (total - inside) / total
            )


def drawn(sizes, distinct=None):
    generator, n = random.Random(1), sum(sizes)
    values = iter(
        generator.choices(range(distinct), k=n) if distinct else generator.sample(range(n), n)
    )
    return [[next(values) for _ in range(size)] for size in sizes]


@pytest.mark.parametrize(
    ("sizes", "distinct"),
    [
        ((5, 6, 6), None),
        ((7, 7, 7), 6),
        ((2, 3, 3, 4), None),
        ((2, 2, 2, 2, 3), 5),
        ((70, 75), 4),
        ((3, 190), None),
    ],
)
def test_the_ways_agree_on_designs_too_large_to_list(sizes, distinct):
    design = problem_of(read(drawn(sizes, distinct)), "two-sided")
    assert len({way(design, Meter(None)) for way in ways_to_count(design)}) == 1


def test_complete_separation_has_a_closed_form():
    three = sc.kruskal_wallis([range(8), range(8, 16), range(16, 24)], method="exact")
    assert three.pvalue == 6 * math.factorial(8) ** 3 / math.factorial(24)
    two = sc.mann_whitney(range(600), range(600, 1200), method="exact", alternative="less")
    assert (two.pvalue, two.log_pvalue) == (0, close(-math.log(math.comb(1200, 600))))
    assert sc.mann_whitney([-7, -3], range(15000), method="exact").pvalue == 2 / math.comb(15002, 2)


def test_two_values_give_the_hypergeometric_distribution():
    table = sc.Groups.from_counts([{0: 480, 1: 520}, {0: 800, 1: 700}])
    hits = sum(math.comb(1220, x) * math.comb(1280, 1000 - x) for x in range(520, 1001))
    result = sc.mann_whitney(table, method="exact", alternative="greater")
    assert result.pvalue == float(Fraction(hits, math.comb(2500, 1000)))


def test_a_few_values_against_a_huge_table():
    table = sc.Groups.from_counts([{2: 3}, {0: 10**12, 1: 10**12, 2: 2 * 10**12}])
    assert sc.mann_whitney(table, method="exact", alternative="greater").pvalue == close(
        1 / 8, 1e-9
    )


@pytest.mark.parametrize(
    ("sizes", "distinct"),
    [
        *[((15, 15, 15), 45), ((25, 25, 25), None), ((5, 5, 5, 5), 20), ((7, 7, 7, 7), None)],
        *[((30, 30, 30), 5), ((100, 100), 200), ((5, 5000), 5000), ((500, 500), None)],
    ],
)
def test_the_documented_reach_is_within_the_limit(sizes, distinct):
    _, cost = cheapest(problem_of(read(drawn(sizes, distinct)), "two-sided"))
    assert cost.affordable()


@pytest.mark.parametrize(
    "groups",
    [
        drawn((500,) * 8),
        drawn((40, 40, 40), 100),
        drawn((100, 100, 100), 5),
        drawn((2,) * 300, 50),
        drawn((9,) * 9, 7),
        drawn((30000, 30000)),
        drawn((3000, 3000), 900),
        sc.Groups.from_counts([dict.fromkeys(range(5), 10**12)] * 3),
    ],
)
def test_work_past_the_limit_is_refused_before_it_starts(groups):
    calls = []
    with pytest.raises(sc.LimitError, match="permutation"):
        sc.kruskal_wallis(groups, method="exact", progress=lambda *call: calls.append(call))
    assert calls == []


def test_sampling_has_its_limit_too():
    with pytest.raises(sc.LimitError, match="normal"):
        sc.mann_whitney(drawn((10, 10)), method="permutation", resamples=10**9)


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
def test_sampling_estimates_the_exact_p(alternative):
    groups = drawn((9, 6), 5)
    exact = sc.mann_whitney(groups, alternative=alternative).pvalue
    sampled = sc.mann_whitney(groups, alternative=alternative, method="permutation")
    error = math.sqrt(sampled.pvalue * (1 - sampled.pvalue) / 9999)
    assert abs(sampled.pvalue - exact) < 4 * error
    assert f"standard error is {error:.2g}." in sampled.notes[0]


def test_a_seed_gives_one_answer_on_every_python():
    groups = [[1, 4, 4, 6], [2, 3, 5, 7, 7], [6, 8, 9]]

    def pvalue(data, seed):
        return sc.kruskal_wallis(data, method="permutation", resamples=999, seed=seed).pvalue

    # Replay the documented shuffle on the one stream that Python keeps the same.
    stream, ranks, hits = (
        random.Random(5).random,
        sorted(midranks([v for g in groups for v in g])),
        0,
    )
    for _ in range(999):
        for i in range(7):
            j = i + int(stream() * (12 - i))
            ranks[i], ranks[j] = ranks[j], ranks[i]
        hits += (
            sc.kruskal_wallis([ranks[:3], ranks[3:7], ranks[7:]]).h >= sc.kruskal_wallis(groups).h
        )
    assert random.Random(5).random() == 0.6229016948897019
    assert pvalue(groups, 5) == (1 + hits) / 1000 != pvalue(groups, 6)
    assert pvalue(sc.Groups.from_counts(list(map(Counter, groups[::-1]))), 5) == pvalue(groups, 5)


def test_sampling_at_its_ends():
    apart = sc.mann_whitney(range(30), range(30, 60), method="permutation", resamples=99)
    assert (apart.pvalue, "far smaller" in apart.notes[0]) == (0.01, True)
    assert sc.kruskal_wallis([[1, 1], [1]], method="permutation").pvalue == 1


@pytest.mark.parametrize(
    ("sizes", "distinct", "method"),
    [
        *[((8, 8, 8), None, "exact"), ((7, 7, 8), 30, "exact"), ((5, 5, 5, 5), 4, "exact")],
        *[((60, 60), None, "exact"), ((30, 30), 20, "exact"), ((5, 5), None, "permutation")],
    ],
)
def test_progress_rises_to_the_total_and_can_cancel(sizes, distinct, method):
    groups, calls = sc.Groups(drawn(sizes, distinct)), []

    def cancel(done, total):
        if done > total / 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        sc.kruskal_wallis(groups, method=method, progress=cancel)
    result = sc.kruskal_wallis(groups, method=method, progress=lambda *call: calls.append(call))
    assert result == sc.kruskal_wallis(drawn(sizes, distinct), method=method)
    assert len(calls) > 2
    assert calls == sorted(calls)
    assert {total for _, total in calls} == {calls[-1][0]}
