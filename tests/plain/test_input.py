"""What the plain functions take, what they refuse, and what they make of data without variation."""

import math
from array import array
from collections import deque
from decimal import Decimal
from fractions import Fraction

import pytest

from stats_core import plain

from support import close

X, Y = [1, 2, 4, 8], [3, 7, 5, 9]
OF_MEANS = {
    "one_sample_t_test": lambda x, y: plain.one_sample_t_test(x, mu=y[0]).pvalue,
    "paired_t_test": lambda x, y: plain.paired_t_test(x, y).pvalue,
    "welch_t_test": lambda x, y: plain.welch_t_test(x, y).pvalue,
    "fisher_anova": lambda x, y: plain.fisher_anova([y, x]).pvalue,
    "cohens_d": plain.cohens_d,
}
OF_RANKS = {
    "mann_whitney": lambda x, y: plain.mann_whitney(x, y).pvalue,
    "wilcoxon_signed_rank": lambda x, y: plain.wilcoxon_signed_rank(x, y).pvalue,
    "kruskal_wallis": lambda x, y: plain.kruskal_wallis([y, x]).pvalue,
    "cliffs_delta": plain.cliffs_delta,
}
OF_ASSOCIATION = {
    "pearson_correlation": lambda x, y: plain.pearson_correlation(x, y).pvalue,
    "spearman_correlation": lambda x, y: plain.spearman_correlation(x, y).pvalue,
}
COMPARISONS = OF_MEANS | OF_RANKS | OF_ASSOCIATION
ON_SAMPLES = COMPARISONS | {
    "mcnemar": plain.mcnemar,
    "permutation_test": lambda x, y: plain.permutation_test([x, y], lambda a, b: sum(a)),
    "quantile_interval": lambda x, y: plain.quantile_interval(x, 0.5, confidence=0.5),
    "percentile": lambda x, y: plain.percentile(x, 30),
    "median_absolute_deviation": lambda x, y: plain.median_absolute_deviation(x),
}


@pytest.mark.parametrize("name", ON_SAMPLES)
def test_any_iterable_is_a_sample(name):
    x, y = [0, 1, 1, 0, 1], [1, 0, 0, 0, 0]
    for form in (iter, deque, tuple, lambda v: array("b", v), lambda v: map(bool, v)):
        assert ON_SAMPLES[name](form(x), y) == ON_SAMPLES[name](x, y)


@pytest.mark.parametrize("name", ON_SAMPLES)
def test_what_the_full_function_would_drop_or_convert_is_refused(name):
    for x, words in [
        ([0, 1, math.nan, 1], "NaN"),
        ([0, 1, None, 1], "None"),
        (["0", "1", "1", "0"], "'0'"),
        ([0, 1, Decimal(1), 1], "Decimal"),
        ([0, 1, Fraction(1), 1], "Fraction"),
        ({0: 5, 1: 6, 2: 7, 3: 9}, "must be a list"),
        (b"\0\1\1\0", "must be a list"),
        ([], "or more values"),
    ]:
        with pytest.raises((ValueError, TypeError), match=words):
            ON_SAMPLES[name](x, [1, 0, 0, 1])


@pytest.mark.parametrize("name", OF_MEANS | OF_RANKS)
def test_no_variation_and_no_difference_is_no_evidence(name):
    nothing = 0 if name in ("cohens_d", "cliffs_delta") else 1
    for value, n in (0, 3), (0.1, 3), (7, 60), (0.1, 60):
        assert COMPARISONS[name]([value] * n, [value] * n) == nothing


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
def test_nor_is_it_on_one_side(alternative):
    same = [[2.5] * 60] * 2
    for test, data in [
        (plain.welch_t_test, same),
        (plain.paired_t_test, same),
        (plain.mann_whitney, same),
        (plain.wilcoxon_signed_rank, same),
        (plain.proportions_test, [[[0, 100], [0, 90]]]),
        (plain.fisher_exact_test, [[[20, 0], [20, 0]]]),
        (plain.fisher_exact_test, [[[20, 20], [0, 0]]]),
    ]:
        assert test(*data, alternative=alternative).pvalue == 1


def test_empty_rows_and_columns_do_not_count():
    padded = plain.chi_squared_test([[7, 0, 27], [0, 0, 0], [1, 0, 33]])
    assert padded == plain.chi_squared_test([[7, 27], [1, 33]])
    assert plain.chi_squared_test([[0, 1], [0, 5]]).pvalue == 1


@pytest.mark.parametrize("name", OF_MEANS)
@pytest.mark.parametrize(
    ("x", "y"),
    [
        ([2, 2, 2], [3, 3, 3]),
        ([0.1 + 0.2] * 6, [0.3] * 6),
        ([0.1 + 0.2] * 5 + [0.3], [0.3] * 6),
        ([0.1 + 0.2, 0.3, 0.3], [5, 5, 5]),
    ],
)
def test_a_difference_of_means_without_true_variation_is_undefined(name, x, y):
    with pytest.raises(plain.UndefinedError, match="beyond rounding"):
        OF_MEANS[name](x, y)


@pytest.mark.parametrize(
    "call",
    [
        "paired_t_test([100.3, 0.2, 0.8], [100.2, 0.1, 0.7])",
        "pearson_correlation([1, 1, 1], [1, 2, 3])",
        "spearman_correlation([1, 2, 3], [5, 5, 5])",
        "fisher_anova([[1], [2]])",
        "cohens_d([1], [2])",
        "cohens_kappa('aa', 'aa')",
        "proportions_test([[3, 4], [0, 0]])",
        "permutation_test([[3, 1], [2, 4]], lambda x, y: x[0] - x[1])",
    ],
)
def test_other_results_that_do_not_exist(call):
    with pytest.raises(plain.UndefinedError):
        eval(f"plain.{call}")


def test_ints_and_one_varying_group_are_true_variation():
    x, y = [2**52 + 1, 2**52 + 2, 2**52 + 2], [2**52, 2**52, 2**52 + 1]
    assert plain.welch_t_test(x, y).statistic == close(2 * math.sqrt(2))
    assert plain.welch_t_test([1e20] * 3, [1, 2, 3]).statistic == close(1e20 * math.sqrt(3))


@pytest.mark.parametrize("name", COMPARISONS)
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
    if name in OF_MEANS:
        with pytest.raises(ValueError, match=r"offset|Rescale"):
            OF_MEANS[name](x, y)
    elif name != "wilcoxon_signed_rank" or type(x[0]) is int:
        assert COMPARISONS[name](x, y) == close(COMPARISONS[name](X, Y))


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
        ("paired_t_test(X, set(Y))", "no order"),
        ("fisher_anova([X])", "two or more groups"),
        ("kruskal_wallis({'a': X, 'b': Y})", "list of samples"),
        ("mcnemar([0, 1, 2], [1, 1, 0])", "only 0 and 1"),
        ("chi_squared_test([X, Y[1:]])", "one length"),
        ("chi_squared_test([X, [1, 2, 3, -4]])", "between 0"),
        ("chi_squared_test([X, [1, 2, 3, 0.5]])", "only counts"),
        ("chi_squared_test({'a': X, 'b': Y})", "list of rows"),
        ("chi_squared_test([X, Y], continuity='no')", "True or False"),
        ("fisher_exact_test([X, Y])", "2 × 2"),
        ("fisher_exact_test([[10**17] * 2] * 2)", "chi-squared"),
        ("binomial_test(10**13, 10**14)", "normal approximation"),
        ("binomial_test(3, 10, p=30)", "between 0 and 1"),
        ("binomial_test(3, 10, p=math.nan)", "between 0 and 1"),
        ("binomial_test(10, 3)", "0 to n"),
        ("percentile(X, 101)", "between 0 and 100"),
        ("cohens_kappa('abc', 'ab')", "equal lengths"),
        ("cohens_kappa([1, math.nan], [1, 2])", "NaN"),
        ("cohens_kappa({1, 2}, [1, 2])", "must be a list"),
        ("permutation_test([X, Y], lambda x, y: math.nan)", "NaN"),
        ("permutation_test([X, Y], max, resamples=0)", "2 or more"),
        ("adjust_pvalues([0.1, 1.2])", "between 0 and 1"),
        ("adjust_pvalues([0.1], method='hommel')", "holm"),
    ],
)
def test_other_bad_input_is_named(call, words):
    with pytest.raises((ValueError, TypeError), match=words):
        eval(f"plain.{call}")
