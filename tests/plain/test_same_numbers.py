"""The two entry points give the same numbers, wherever both answer."""

import inspect
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc
from stats_core import plain

from support import close

SHARED = sorted(set(plain.__all__) & set(sc.__all__) - {"Result", "UndefinedError", "cohens_d"})
TESTS = [name for name in SHARED if name not in ("rank", "adjust_pvalues", "permutation_test")]
VALUES = st.sampled_from(
    [
        st.integers(-3, 3),
        st.integers(-40, 40).map(lambda tenths: tenths / 10),
        st.integers(0, 99).map(lambda step: 2**50 + step),
        st.integers(-(10**6), 10**6).map(lambda step: 1e9 + step / 7),
        st.one_of(st.integers(-9, 9), st.floats(1e-30, 1e30)),
    ]
)
SIZES = st.one_of(st.integers(1, 12), st.sampled_from([30, 51, 60]))


@st.composite
def arguments_for(draw, name):
    values = st.integers(0, 1) if name == "mcnemar" else draw(VALUES)

    def sample(n):
        return draw(st.lists(values, min_size=n, max_size=n))

    first = next(iter(inspect.signature(getattr(plain, name)).parameters))
    if first == "table":
        side = st.integers(2, 4 if name == "chi_squared_test" else 2)
        count, columns = st.integers(0, draw(st.sampled_from([4, 40, 4000]))), draw(side)
        return [[[draw(count) for _ in range(columns)] for _ in range(draw(side))]]
    if first == "successes":
        n = draw(st.integers(1, draw(st.sampled_from([9, 300, 100_000]))))
        return [draw(st.integers(0, n)), n]
    if first == "groups":
        return [[sample(draw(SIZES)) for _ in range(draw(st.integers(2, 5)))]]
    n = draw(SIZES)
    if first == "sample" or (name == "wilcoxon_signed_rank" and draw(st.booleans())):
        return [sample(n)]
    return [sample(n), sample(draw(SIZES) if name in ("welch_t_test", "mann_whitney") else n)]


OPTIONS = {
    "alternative": st.sampled_from(["two-sided", "less", "greater"]),
    "confidence": st.sampled_from([None, 0.3, 0.5, 0.9, 0.999999]),
    "continuity": st.booleans(),
    "p": st.sampled_from([0, 1e-6, 0.16, 0.5, 2 / 3, 0.999999, 1]),
    "mu": st.sampled_from([0, 0.3, -2, 1e9]),
}


def options_of(name):
    parameters = inspect.signature(getattr(plain, name)).parameters.values()
    return [p.name for p in parameters if p.kind is p.KEYWORD_ONLY]


def figures_of(full):
    estimate = None if isinstance(full, sc.FisherExactResult) else full.estimate
    interval = getattr(full, "interval", None) if estimate is not None else None
    return full.statistic, full.df, full.pvalue, estimate, interval and tuple(interval)


@pytest.mark.parametrize("name", TESTS)
@given(data=st.data())
def test_a_test_gives_the_numbers_of_its_namesake(name, data):
    arguments = data.draw(arguments_for(name))
    options = data.draw(
        st.fixed_dictionaries({}, optional={o: OPTIONS[o] for o in options_of(name)})
    )
    try:
        full = getattr(sc, name)(*arguments, **options)
    except sc.StatsError:
        full = None
    try:
        result = getattr(plain, name)(*arguments, **options)
    except ValueError:
        assert full is None or full.notes
        return
    if full is None:  # it refuses an empty group, and a table of only 0 and 1 could be outcomes
        assert name in ("chi_squared_test", "fisher_exact_test")
        return
    for ours, theirs in zip(vars(result).values(), figures_of(full)):
        sizes = map(abs, filter(math.isfinite, theirs)) if type(theirs) is tuple else ()
        margin = 1e-11 * max(sizes, default=0) + 1e-300
        assert ours == (None if theirs is None else close(theirs, 1e-11, margin))


@pytest.mark.parametrize("name", SHARED)
def test_a_call_still_works_with_the_other_import(name):
    ours, theirs = (inspect.signature(getattr(module, name)).parameters for module in (plain, sc))

    def positional(parameters):
        return [p.name for p in parameters.values() if p.kind is not p.KEYWORD_ONLY]

    assert positional(ours)[1:] == positional(theirs)[1:]
    assert name == "permutation_test" or positional(ours)[0] == positional(theirs)[0]
    assert all(ours[option].default == theirs[option].default for option in options_of(name))
    assert {"alternative", "confidence"} & set(theirs) <= set(ours)


@given(st.lists(st.one_of(st.integers(-3, 3), st.floats(allow_nan=False), st.just(2**53 + 1))))
def test_ranks_are_the_same(values):
    assert plain.rank(values) == sc.rank(values)


@given(st.lists(st.floats(0, 1)), st.sampled_from(["bonferroni", "holm", "bh"]))
def test_adjusted_p_values_are_the_same(pvalues, method):
    assert plain.adjust_pvalues(pvalues, method=method) == sc.adjust_pvalues(pvalues, method=method)


def test_mcnemar_on_many_discordant_pairs():
    x, y = [1] * 900 + [0] * 700, [0] * 900 + [1] * 700
    exact = 2 * sum(math.comb(1600, k) for k in range(701)) / 2**1600
    assert (plain.mcnemar(x, y).pvalue, plain.mcnemar(x, x).pvalue) == (close(exact), 1)


@given(
    st.lists(st.integers(-2, 3), min_size=1, max_size=12),
    st.integers(1, 200),
    st.sampled_from(["two-sided", "less", "greater"]),
    st.randoms(),
)
def test_mann_whitney_is_exact_where_nearly_all_values_are_tied(others, n1, alternative, random):
    values = others + [0] * (n1 + 300)
    random.shuffle(values)
    x, y = values[:n1], values[n1:]
    full = sc.mann_whitney(x, y, alternative=alternative)
    assert plain.mann_whitney(x, y, alternative=alternative).pvalue == close(full.pvalue)


@pytest.mark.parametrize("rare", [[1], [1] * 30, [1] * 12 + [2] * 9 + [9] * 9, range(1, 31)])
def test_mann_whitney_where_one_sample_has_all_the_rare_values(rare):
    x, y = [*rare, *[0] * (60 - len(rare))], [0] * 1000
    chance = math.perm(60, len(rare)) / math.perm(1060, len(rare))
    assert plain.mann_whitney(x, y, alternative="greater").pvalue == close(chance)
    assert plain.mann_whitney(y, x).pvalue == close(chance)


def test_mann_whitney_approximates_where_it_cannot_count():
    x, y = [*range(1, 6), *[0] * 495], [*range(6, 800), *[0] * 100_000]
    assert plain.mann_whitney(x, y).pvalue == close(sc.mann_whitney(x, y, method="normal").pvalue)


def test_the_module_lists_its_names():
    assert set(dir(plain)) == set(plain.__all__)
    assert not hasattr(plain, "student_t_test")
