"""The two entry points give the same numbers, and the plain one refuses what the full one notes."""

import inspect
import math
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc
from stats_core import plain

from support import close

SHARED = sorted(set(plain.__all__) & set(sc.__all__) - {"Result"})
TESTS = [name for name in SHARED if name not in ("rank", "adjust_pvalues")]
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
    if first == "groups":
        return [[sample(draw(SIZES)) for _ in range(draw(st.integers(2, 5)))]]
    n = draw(SIZES)
    if first == "sample" or (name == "wilcoxon_signed_rank" and draw(st.booleans())):
        return [sample(n)]
    return [sample(n), sample(draw(SIZES) if name in ("welch_t_test", "mann_whitney") else n)]


OPTIONS = {
    "alternative": st.sampled_from(["two-sided", "less", "greater"]),
    "confidence": st.sampled_from([None, 0.3, 0.5, 0.9, 0.999999]),
    "mu": st.sampled_from([0, 0.3, -2, 1e9]),
}


def options_of(name):
    parameters = inspect.signature(getattr(plain, name)).parameters.values()
    return [p.name for p in parameters if p.kind is p.KEYWORD_ONLY]


def figures_of(full):
    estimate = getattr(full, "difference", getattr(full, "coefficient", None))
    interval = getattr(full, "interval", None)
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
    if full is None:  # a table of only 0 and 1 could be outcomes
        assert name == "chi_squared_test"
    elif (
        name == "mann_whitney" and full.method == "exact" and math.prod(map(len, arguments)) > 2500
    ):
        assert result.pvalue == close(
            sc.mann_whitney(*arguments, method="normal", **options).pvalue
        )
    else:
        for ours, theirs in zip(vars(result).values(), figures_of(full)):
            scale = (
                max(map(abs, filter(math.isfinite, theirs)), default=0)
                if type(theirs) is tuple
                else 0
            )
            assert ours == (
                None if theirs is None else close(theirs, 1e-11, 1e-11 * scale + 1e-300)
            )


@pytest.mark.parametrize("name", SHARED)
def test_a_call_still_works_with_the_other_import(name):
    ours, theirs = (inspect.signature(getattr(module, name)).parameters for module in (plain, sc))

    def positional(parameters):
        return [p.name for p in parameters.values() if p.kind is not p.KEYWORD_ONLY]

    assert positional(ours) == positional(theirs)
    assert all(ours[option].default == theirs[option].default for option in options_of(name))
    expected = {"alternative", "confidence", *["mu"] * name.endswith("_t_test")} & set(theirs)
    assert set(options_of(name)) == ({"method"} if name == "adjust_pvalues" else expected)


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


X, Y = [1, 2, 4, 8], [3, 7, 5, 9]
ON_SAMPLES = {
    name: getattr(plain, name)
    for name in TESTS
    if next(iter(inspect.signature(getattr(plain, name)).parameters)) == "x"
}
ON_SAMPLES.update(
    one_sample_t_test=lambda x, y: plain.one_sample_t_test(x),
    fisher_anova=lambda x, y: plain.fisher_anova([y, x]),
    kruskal_wallis=lambda x, y: plain.kruskal_wallis([y, x]),
    quantile_interval=lambda x, y: plain.quantile_interval(x, 0.5),
)


@pytest.mark.parametrize("name", ON_SAMPLES)
@pytest.mark.parametrize(
    ("x", "words"),
    [
        ([0, 1, math.nan, 1], "NaN"),
        ([0, 1, None, 1], "NoneType"),
        (["0", "1", "1", "0"], "str"),
        ([0, 1, Decimal(1), 1], "Decimal"),
        ([0, 1, Fraction(1), 1], "Fraction"),
        ({0: 5, 1: 6, 2: 7, 3: 9}, "must be a list"),
        (iter(X), "must be a list"),
        ([], "or more values"),
    ],
)
def test_what_the_full_function_would_drop_or_convert_is_refused(name, x, words):
    with pytest.raises((ValueError, TypeError), match=words):
        ON_SAMPLES[name](x, [1, 0, 0, 1])


@pytest.mark.parametrize("name", sorted(ON_SAMPLES.keys() - {"mcnemar", "quantile_interval"}))
@pytest.mark.parametrize("value", [0, 0.1, 7])
def test_data_without_variance_are_refused(name, value):
    with pytest.raises(ValueError, match="variance"):
        ON_SAMPLES[name]([value] * 3, [value] * 3)


def test_differences_that_are_equal_but_for_rounding_have_no_variance():
    with pytest.raises(ValueError, match="beyond rounding"):
        plain.paired_t_test([0.3, 0.2, 0.8], [0.2, 0.1, 0.7])


@pytest.mark.parametrize("name", sorted(ON_SAMPLES.keys() - {"mcnemar", "quantile_interval"}))
@pytest.mark.parametrize(
    "change",
    [
        lambda v: 1_700_000_000_000_000_001 + v,
        lambda v: 10**400 + v,
        lambda v: v * 1e-200,
        lambda v: v * 1e300,
    ],
)
def test_extreme_values_keep_their_digits_or_are_refused(name, change):
    x, y = list(map(change, X)), list(map(change, Y))
    if name.endswith(("_t_test", "anova")):
        with pytest.raises(ValueError, match=r"offset|Rescale"):
            ON_SAMPLES[name](x, y)
    elif name != "wilcoxon_signed_rank" or type(x[0]) is int:
        assert ON_SAMPLES[name](x, y).pvalue == close(ON_SAMPLES[name](X, Y).pvalue)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("welch_t_test(X, Y, alternative='larger')", "alternative"),
        ("welch_t_test(X, Y, confidence=95)", "between 0 and 1"),
        ("welch_t_test(X, Y, confidence='0.9')", "an int or a float"),
        ("welch_t_test(X, Y, mu=math.nan)", "NaN"),
        ("welch_t_test(X, [1, math.inf])", "finite"),
        ("pearson_correlation(X, [1, 2, 3, math.inf])", "finite"),
        ("paired_t_test(X, Y[1:])", "equal lengths"),
        ("fisher_anova([X])", "two or more groups"),
        ("kruskal_wallis({'a': X, 'b': Y})", "list of samples"),
        ("mcnemar([0, 1, 2], [1, 1, 0])", "only 0 and 1"),
        ("chi_squared_test([X, Y[1:]])", "one length"),
        ("chi_squared_test([X, [1, 2, 3, -4]])", "between 0"),
        ("chi_squared_test([X, [1, 2, 3, 0.5]])", "only counts"),
        ("chi_squared_test([[0, 1], [0, 5]])", "empty"),
        ("chi_squared_test({'a': X, 'b': Y})", "list of rows"),
        ("fisher_exact_test([X, Y])", "2 × 2"),
        ("adjust_pvalues([0.1, 1.2])", "between 0 and 1"),
        ("adjust_pvalues([0.1], method='hommel')", "holm"),
    ],
)
def test_other_bad_input_is_named(call, words):
    with pytest.raises((ValueError, TypeError), match=words):
        eval(f"plain.{call}")


def test_the_module_lists_its_names():
    assert set(dir(plain)) == set(plain.__all__)
    assert not hasattr(plain, "student_t_test")
