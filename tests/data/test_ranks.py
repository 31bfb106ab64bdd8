import math
import random
from bisect import bisect_left, bisect_right
from collections import Counter
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import close, midranks, samples

VALUES = st.one_of(st.integers(-3, 3), st.floats(allow_nan=False), st.fractions(max_denominator=4))


@given(st.lists(VALUES, max_size=20))
def test_rank_is_its_definition(values):
    assert sc.rank(values) == midranks(values)


def assert_ranked_right(groups):
    pooled = sorted(v for group in groups for v in group)
    n = len(pooled)
    sums = [sum(bisect_left(pooled, v) + bisect_right(pooled, v) + 1 for v in g) for g in groups]
    means = [Fraction(total, 2 * len(group)) for total, group in zip(sums, groups)]
    h = 12 * sum(len(g) * m * m for g, m in zip(groups, means)) / (n * (n + 1)) - 3 * (n + 1)
    untied_share = 1 - Fraction(sum(t**3 - t for t in Counter(pooled).values()), n**3 - n)
    result = sc.kruskal_wallis(groups)
    assert result.mean_ranks == tuple(map(float, means))
    assert result.h == (float(h / untied_share) if untied_share else 0)


@given(st.one_of(samples(VALUES), samples(st.floats(allow_nan=False), (2, 3))))
def test_small_samples(groups):
    assert_ranked_right(groups)


@pytest.mark.parametrize(
    "values",
    [(1, 2, 3, 4, 5), (1, 1, 2, 3, 4), (1, 2, 3, 4, 4), (-math.inf, 0.5, 1.5, 2.5, math.inf)],
)
@pytest.mark.parametrize("k", [2, 3])
def test_every_way_to_interleave_the_groups(values, k):
    for owners in product(range(k), repeat=len(values)):
        groups = [[v for v, owner in zip(values, owners) if owner == g] for g in range(k)]
        if all(groups):
            assert_ranked_right(groups)


DRAWS = {
    "untied": lambda r: r.random(),
    "a few ties": lambda r: round(r.random(), 5),
    "five-point": lambda r: r.randint(1, 5),
    "a rare sixth value": lambda r: r.choices([1, 2, 3, 4, 5, 77], [1] * 5 + [0.002])[0],
    "beyond a byte": lambda r: r.choice([-1, 0, 300]),
    "half at one value": lambda r: max(0.5, r.random()),
    "infinities": lambda r: r.choices([r.random(), math.inf, -math.inf], [200, 1, 1])[0],
}


@pytest.mark.parametrize("draw", DRAWS)
@pytest.mark.parametrize("sizes", [(300, 500), (9000, 3, 4000), (1500,) * 7])
def test_every_route_for_large_samples(draw, sizes):
    generator = random.Random(1)
    assert_ranked_right([[DRAWS[draw](generator) for _ in range(n)] for n in sizes])


def test_huge_ties_stay_exact():
    a, b, c, d = 10**12, 10**12, 10**12, 10**12 + 4 * 10**6
    n = a + b + c + d
    pearson = Fraction(n * (a * d - b * c) ** 2, (a + b) * (c + d) * (a + c) * (b + d))
    result = sc.kruskal_wallis(sc.Groups.from_counts([{0: a, 1: b}, {0: c, 1: d}]))
    assert result.h == close(float(pearson * (n - 1) / n), 1e-15)
