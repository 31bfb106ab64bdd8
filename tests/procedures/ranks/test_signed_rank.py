import math
from decimal import Decimal
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import VISITS, close, midranks

A, B = VISITS["A"], VISITS["B"]
SIDES = st.sampled_from(["two-sided", "less", "greater"])


def test_worked_values():
    exact, normal = (sc.wilcoxon_signed_rank(A, B, method=method) for method in ("auto", "normal"))
    assert (exact.statistic, exact.pvalue, exact.method, exact.n) == (3, 0.0390625, "exact", 9)
    assert (normal.z, normal.pvalue, normal.rank_biserial) == close(
        (-2.03041, 0.04232, -5 / 6), abs=1e-5
    )
    assert "1 of 9" in exact.notes[0]
    assert "rough" in normal.notes[0]
    assert str(exact).splitlines()[6] == "Alternative: x − y tends to lie above or below 0."


@given(
    st.lists(st.integers(-3, 3), min_size=1, max_size=8), SIDES, st.sampled_from(["drop", "pratt"])
)
def test_both_distributions_agree_with_listing_the_signs(d, alternative, zeros):
    ranked = d if zeros == "pratt" else [v for v in d if v]
    ranks = [(rank, v) for rank, v in zip(midranks(list(map(abs, ranked))), ranked) if v]
    mean = Fraction(sum(rank for rank, _ in ranks), 2)
    seen = sum(rank for rank, v in ranks if v > 0) - mean
    distribution = [
        sum(r * s for (r, _), s in zip(ranks, signs)) - mean
        for signs in product((0, 1), repeat=len(ranks))
    ]
    extreme = {"less": lambda w: w <= seen, "greater": lambda w: w >= seen}
    hits = sum(map(extreme.get(alternative, lambda w: abs(w) >= abs(seen)), distribution))
    result = sc.wilcoxon_signed_rank(d, alternative=alternative, zeros=zeros, continuity=False)
    assert (result.statistic, result.pvalue) == (seen + mean, hits / len(distribution))
    assert result.z * math.sqrt(sum(w * w for w in distribution) / len(distribution)) == close(
        float(seen)
    )


@pytest.mark.parametrize(
    ("d", "alternative", "distance"),
    [
        ([1, 1, -2], "two-sided", 0),
        ([1, 2, 3], "two-sided", 2.5),
        ([1, 2, 3], "less", 3.5),
        ([1, 1, -1, -1, 1], "greater", 1),
    ],
)
def test_the_continuity_correction(d, alternative, distance):
    sd = math.sqrt(sum(r * r for r in midranks(list(map(abs, d)))) / 4)
    assert sc.wilcoxon_signed_rank(d, alternative=alternative).z == close(distance / sd)


@given(
    st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9)), min_size=1, max_size=9),
    st.sampled_from([0.1, 1 / 3, 2.54, 1e-300, 1e307, Decimal("0.1"), Fraction(1, 3)]),
    st.integers(-2, 2),
)
def test_the_unit_changes_nothing(pairs, unit, mu):
    x, y = zip(*pairs)
    whole = sc.wilcoxon_signed_rank(x, y, mu=mu)
    for own_mu in (mu * unit, float(mu * unit)):
        scaled = sc.wilcoxon_signed_rank([v * unit for v in x], [v * unit for v in y], mu=own_mu)
        assert (scaled.statistic, scaled.pvalue) == (whole.statistic, whole.pvalue)


def test_an_infinite_difference_has_the_highest_rank():
    assert sc.wilcoxon_signed_rank([1.5, math.inf, 2], [2, 0, math.inf], mu=0.25).statistic == 2.5
    with pytest.raises(sc.DataError, match="friedman"):
        sc.wilcoxon_signed_rank([1, math.inf], [2, math.inf])


def test_auto_is_exact_up_to_fifty_ranks():
    assert [sc.wilcoxon_signed_rank(range(n)).method for n in (51, 52)] == ["exact", "normal"]


def test_the_exact_distribution_reaches_500_tied_pairs_and_reports_progress():
    d, calls = [(i // 2 + 1) * (-1) ** (i % 5 < 2) for i in range(499)] + [999], []
    exact = sc.wilcoxon_signed_rank(d, method="exact", progress=lambda *call: calls.append(call))
    assert exact.pvalue == close(sc.wilcoxon_signed_rank(d).pvalue, 0.2)
    assert (len(calls) > 100, calls[-1]) == (True, (1000, 1000))
    assert sc.wilcoxon_signed_rank(range(1, 1201), method="exact").log_pvalue == close(
        -1199 * math.log(2)
    )
    with pytest.raises(sc.LimitError, match='"normal"'):
        sc.wilcoxon_signed_rank([i * (-1) ** i for i in range(3000)], method="exact")
