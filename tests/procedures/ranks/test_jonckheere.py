import math
import statistics
from itertools import combinations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import SURVEY, UNEVEN, all_permutations, close, follow_advice, samples


def rises(groups):
    return sum((x < y) + (x == y) / 2 for a, b in combinations(groups, 2) for x, y in product(a, b))


@given(
    st.sampled_from([2, 5, 999])
    .flatmap(lambda top: samples(st.integers(0, top), (2, 5), (1, 3)))
    .filter(lambda groups: sum(map(len, groups)) <= 7)
)
def test_against_all_all_permutations(groups):
    distribution, j = list(map(rises, all_permutations(groups))), rises(groups)
    mean, sd = statistics.mean(distribution), statistics.pstdev(distribution)
    tails = {
        "increasing": [value >= j for value in distribution],
        "decreasing": [value <= j for value in distribution],
        "two-sided": [abs(value - mean) >= abs(j - mean) for value in distribution],
    }
    for alternative, hits in tails.items():
        result = sc.jonckheere_terpstra(groups, alternative=alternative, method="exact")
        assert (result.statistic, result.pvalue) == (j, close(sum(hits) / len(distribution)))
    assert result.z == close((j - mean) / sd if sd else 0)


def test_worked_values():
    assert sc.jonckheere_terpstra(SURVEY).log_pvalue == close(-4.90182, 1e-6)
    assert sc.jonckheere_terpstra(UNEVEN, method="exact").pvalue == close(4.183023346301281e-06)
    apart = [range(30 * i, 30 * i + 30) for i in range(4)]
    result = sc.jonckheere_terpstra(apart, method="exact", alternative="increasing")
    assert result.pvalue == close(math.factorial(30) ** 4 / math.factorial(120))
    assert "tend to rise in the order 0, 1, 2, 3" in str(result)


@pytest.mark.parametrize("alternative", ["two-sided", "increasing", "decreasing"])
def test_sampling_estimates_the_exact_p(alternative):
    groups, options = [[1, 3, 3, 6], [2, 5, 7], [3, 4, 8, 9]], {"alternative": alternative}
    sampled = sc.jonckheere_terpstra(groups, method="permutation", resamples=3000, **options)
    exact = sc.jonckheere_terpstra(groups, method="exact", **options)
    assert sampled.pvalue == close(exact.pvalue, abs=0.02)


@pytest.mark.parametrize("values", [lambda i: i, lambda i: i % 40])
def test_a_distribution_out_of_reach_is_refused(values):
    groups = [list(map(values, range(start, 6000, 5))) for start in range(5)]
    with pytest.raises(sc.LimitError, match='"permutation"'):
        sc.jonckheere_terpstra(groups, method="exact")


@pytest.mark.parametrize("groups", [[[1, 2], [3, 4], [5, 6]], [[0] * 40, [0] * 30, [0] * 9 + [1]]])
def test_a_rough_p_names_a_better_one(groups):
    (note,) = sc.jonckheere_terpstra(groups).notes
    assert follow_advice(note, groups)[0].pvalue > sc.jonckheere_terpstra(groups).pvalue


def test_the_sides_of_the_normal_distribution():
    rising, falling = (
        sc.jonckheere_terpstra(UNEVEN, alternative=side) for side in ("increasing", "decreasing")
    )
    tail = statistics.NormalDist().cdf(-rising.z)
    assert (rising.pvalue, falling.pvalue) == close((tail, 1 - tail), 1e-9)


@pytest.mark.parametrize(
    ("sizes", "advice"),
    [((4, 5, 11), "exact"), ((4, 5, 12), "permutation"), ((4, 6, 11), ""), ((5, 11), "")],
)
def test_which_small_groups_get_which_advice(sizes, advice):
    notes = sc.jonckheere_terpstra([[v + 1 / n for v in range(n)] for n in sizes]).notes
    assert [note.split('"')[1] for note in notes] == [advice] * bool(advice)
