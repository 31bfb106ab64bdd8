import math
import random
import statistics
from fractions import Fraction
from itertools import combinations_with_replacement, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import VISITS, close


def averages(d):
    return sorted((a + b) / 2 for a, b in combinations_with_replacement(d, 2))


def test_worked_values():
    found = sc.pseudomedian(VISITS["A"], VISITS["B"])
    assert (found.estimate, found.interval.low, found.interval.high) == close(
        (-0.4, -0.9, 0), abs=1e-14
    )
    assert (found.interval.confidence, found.n) == (1 - 20 / 512, 9)
    assert str(found).startswith("Pseudomedian of the differences, first minus second\n")


@given(
    st.lists(st.integers(-9, 9), min_size=1, max_size=8), st.sampled_from(["0.5", "0.75", "0.9"])
)
def test_small_samples_by_listing(d, confidence):
    n, listed = len(d), averages(d)
    distribution = [
        sum(i * s for i, s in enumerate(signs, 1)) for signs in product((0, 1), repeat=n)
    ]
    level = (1 - Fraction(confidence)) / 2
    c = max(c for c in range(len(listed) + 1) if sum(w < c for w in distribution) <= level * 2**n)
    found = sc.pseudomedian(d, confidence=float(confidence))
    assert found.estimate == statistics.median(listed)
    assert (found.interval.low, found.interval.high) == (
        (listed[c - 1], listed[-c]) if c else (-math.inf, math.inf)
    )
    assert found.interval.confidence == 1 - 2 * sum(w < c for w in distribution) / 2**n


@pytest.mark.parametrize("n", [51, 200, 403])
@pytest.mark.parametrize(
    "draw",
    [
        lambda g: g.gauss(0, 1),
        lambda g: g.randint(0, 4),
        lambda g: g.randint(0, 90),
        lambda g: g.paretovariate(0.3),
        lambda g: Fraction(g.randint(0, 999), 7),
        lambda g: 5.0,
    ],
)
def test_selection_finds_what_sorting_does(n, draw):
    generator = random.Random(n)
    d = [draw(generator) for _ in range(n)]
    listed, found = averages(d), sc.pseudomedian(d)
    c = math.floor(
        len(listed) / 2 + 0.5 - 1.959963984540054 * math.sqrt(n * (n + 1) * (2 * n + 1) / 24)
    )
    expected = map(float, (statistics.median(listed), listed[c - 1], listed[-c]))
    assert [found.estimate, found.interval.low, found.interval.high] == close(list(expected), 1e-15)


def test_large_samples_and_large_values():
    assert sc.pseudomedian(range(20_001), confidence=None).estimate == 10_000
    assert sc.pseudomedian([1.7e308, 1.5e308]).estimate == close(1.6e308)
