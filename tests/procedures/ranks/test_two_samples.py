import math
import random
from collections import Counter
from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import SURVEY, close, penguins, samples


@given(samples(st.integers(0, 5), (2, 2)), st.sampled_from(["exact", "normal"]))
def test_u_counts_pairs_and_its_tails_mirror(groups, method):
    x, y = groups
    wins = sum((a > b) + (a == b) / 2 for a in x for b in y)
    less = sc.mann_whitney(x, y, alternative="less", method=method)
    assert (less.statistic, less.superiority) == (wins, wins / (len(x) * len(y)))
    assert less.rank_biserial == close(2 * less.superiority - 1, abs=1e-15)
    assert less.pvalue == sc.mann_whitney(y, x, alternative="greater", method=method).pvalue


def test_mann_whitney_worked_values():
    exact = sc.mann_whitney(SURVEY["A"], SURVEY["B"], alternative="less")
    normal = sc.mann_whitney(SURVEY["A"], SURVEY["B"], alternative="less", method="normal")
    assert (exact.pvalue, normal.pvalue) == close((0.33819038544381974, 0.3289346070869664))
    assert exact.z == normal.z == close(-0.442856940964122)
    assert [sc.mann_whitney(range(50), range(n)).method for n in (50, 51)] == ["exact", "normal"]


@pytest.mark.parametrize(
    ("ties", "statistic", "above"),
    [
        ("below", 7.782951299533819, (4, 4, 12, 11, 2)),
        ("above", 8.094999410716637, (14, 10, 32, 18, 9)),
        ("ignore", 8.273208273208272, (4, 4, 12, 11, 2)),
    ],
)
def test_mood_worked_values(ties, statistic, above):
    result = sc.mood_median(SURVEY, ties=ties)
    assert (result.statistic, result.above, result.median) == (close(statistic), above, 3)
    assert bool(result.notes) == (ties == "ignore")


def test_mood_with_a_group_left_empty():
    with pytest.raises(sc.UndefinedError, match="'mid'"):
        sc.mood_median({"a": [1, 3], "mid": [2, 2]}, ties="ignore")
    assert sc.pairwise_mood_median([[1, 3], [2, 2]], ties="ignore").pair(0, 1).pvalue == 1


def assert_is_the_median_of_differences(estimate, x, y, depth):
    differences = sorted(b - a for a in x for b in y)
    middle = differences[(len(differences) - 1) // 2], differences[len(differences) // 2]
    assert estimate.shift == float(sum(map(Fraction, middle)) / 2)
    ends = (differences[depth - 1], differences[-depth]) if depth else (-math.inf, math.inf)
    assert (estimate.interval.low, estimate.interval.high) == tuple(map(float, ends))


@given(samples(st.floats(-1e9, 1e9), (2, 2), (1, 6)), st.sampled_from(["0.5", "0.8", "0.9"]))
def test_small_shifts_and_their_exact_intervals(groups, confidence):
    x, y = groups
    m, n = len(x), len(y)
    us = sorted(sum(ranks) - m * (m - 1) // 2 for ranks in combinations(range(m + n), m))
    depth = us[int((1 - Fraction(confidence)) / 2 * len(us))]
    estimate = sc.hodges_lehmann(x, y, confidence=float(confidence))
    assert_is_the_median_of_differences(estimate, x, y, depth)
    assert estimate.interval.confidence == close(1 - 2 * sum(u < depth for u in us) / len(us))
    assert estimate.interval.confidence >= float(confidence)
    assert any("too small" in note for note in estimate.notes) == (depth == 0)


SHAPES = {
    "normal": lambda r: r.gauss(0, 1),
    "rounded": lambda r: round(r.gauss(0, 1), 1),
    "integers": lambda r: r.randrange(300),
    "two-valued": lambda r: r.choice([0.0, 0.1]),
    "two clusters": lambda r: r.gauss(r.choice([0, 1e9]), 1),
    "a spike": lambda r: max(0.0, r.gauss(0.3, 1)),
    "all magnitudes": lambda r: r.choice([-1, 1]) * 10 ** r.uniform(-300, 300),
    "absorbed in rounding": lambda r: r.choice([r.random(), 1e20 * r.randint(1, 2)]),
    "huge integers": lambda r: r.randrange(10**300) * 10 ** r.randrange(7),
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("sizes", [(150, 201), (3, 2000), (2000, 4), (301, 303)])
def test_selection_returns_what_sorting_would(shape, sizes):
    generator, (m, n) = random.Random(shape), sizes
    x, y = ([SHAPES[shape](generator) for _ in range(size)] for size in sizes)
    depth = math.floor(m * n / 2 + 0.5 - 1.959963984540054 * math.sqrt(m * n * (m + n + 1) / 12))
    assert_is_the_median_of_differences(sc.hodges_lehmann(x, y), x, y, max(depth, 0))
    counts = sc.Groups.from_counts([Counter(x), Counter(y)])
    assert sc.hodges_lehmann(counts) == sc.hodges_lehmann([x, y])


def test_large_and_extreme_shifts():
    assert sc.hodges_lehmann(range(30000), [i + 0.25 for i in range(30000)]).shift == 0.25
    assert sc.hodges_lehmann([-1.7e308, 1.7e308], [-1.7e308, 1.7e308]).shift == 0
    assert sc.hodges_lehmann([0], [10**400], confidence=None).shift == math.inf
    assert "rough" in sc.hodges_lehmann(range(5), range(600)).notes[0]


def test_the_penguins():
    estimate = sc.hodges_lehmann(penguins("Adelie", "Gentoo"))
    assert (estimate.shift, estimate.interval.low, estimate.interval.high) == (1375, 1250, 1500)
