"""The layer for SciPy's calls, without SciPy. The expected values are from SciPy 1.17."""

import math
import pickle

import pytest

import stats_core as sc
from stats_core.compat import scipy_stats as stats

from support import close

A, B, C = [1, 2, 4, 8], [3, 5, 9, 7.5], [2.5, 6, 10, 11]


def test_results_unpack_and_pickle():
    result = pickle.loads(
        pickle.dumps(stats.ttest_ind([1, 2, 4, 7, 30], [1, 3, 9, 11, 12, 40], trim=0.2))
    )
    assert (*result, result.df) == close((-1.19783, 0.28466, 5), 1e-4)
    assert tuple(stats.ttest_ind(A, B).confidence_interval()) == close(
        (-7.366615213395632, 2.616615213395632)
    )
    statistic, pvalue, median, table = stats.median_test(A, B)
    assert (statistic, pvalue, median, table.tolist()) == (
        0.5,
        close(0.47950012218695337),
        4.5,
        [[1, 3], [3, 1]],
    )
    assert pickle.loads(pickle.dumps(stats.t(3, scale=2))).isf(q=0.5) == 0


def test_scipys_conventions():
    assert stats.wilcoxon([1, 2, 3, -4, 5]).statistic == 4
    assert stats.brunnermunzel(A, B).statistic == -sc.brunner_munzel(A, B).statistic
    assert stats.mannwhitneyu([1, 1, 1], [2, 2, 2]).pvalue == close(0.04685, 1e-3)
    assert stats.ks_2samp([1, 2], [3, 4], "less").pvalue == 1
    assert stats.wilcoxon([1, 2, 3], mode="approx").zstatistic == close(-1.60356, 1e-5)
    assert stats.ttest_ind_from_stats(1, 1, 4.5, 2, 1, 5).pvalue == close(0.16486, 1e-4)


@pytest.mark.parametrize(
    ("alternative", "z"), [("two-sided", -1.3693064), ("less", -1.3693064), ("greater", -1.5518806)]
)
def test_mannwhitneyu_has_the_z_of_scipy_1_18(alternative, z):
    x, y = [1, 2, 3, 7, 9.5], [4, 5, 6, 8, 10, 11]
    result = stats.mannwhitneyu(x, y, alternative=alternative, method="asymptotic")
    assert result.zstatistic == close(z, 1e-7)
    assert not hasattr(stats.mannwhitneyu(x, y, alternative=alternative), "zstatistic")


def test_the_rules_for_nan():
    gappy = [*A, math.nan]
    assert all(
        map(math.isnan, (*stats.kruskal(gappy, B), *stats.f_oneway([1, 1], [1, 1]), stats.sem([])))
    )
    assert stats.ttest_rel(gappy, [*B, 0], nan_policy="omit") == stats.ttest_rel(A, B)
    with pytest.raises(ValueError, match="nan"):
        stats.levene(gappy, B, nan_policy="raise")


def test_an_array_indexes_both_ways_and_computes_by_element():
    result = stats.tukey_hsd(A, B, C)
    matrix = result.statistic
    assert matrix[0][2] == matrix[0, 2] == matrix[:, 2][0] == matrix[-3, 1:][1] == -3.625
    assert (2 * matrix[0]).tolist() == (matrix[0] + matrix[0]).tolist() == [0, -4.75, -7.25]
    assert (1 - abs(-matrix) / [1, 2.375, 1])[0].tolist() == [1, 0, -2.625]
    assert (matrix.shape, (matrix > 0).sum(), (matrix == matrix).all(), (matrix > 9).any()) == (
        (3, 3),
        3,
        True,
        False,
    )
    assert "0 − 2     -3.625" in str(result)
    assert "1 − control" in str(stats.dunnett(A, B, control=C))
    for misuse in (lambda: bool(matrix), lambda: matrix[0] + [1, 2], lambda: matrix[[0, 1]]):
        with pytest.raises((ValueError, TypeError)):
            misuse()


@pytest.mark.parametrize(
    ("call", "way_out"),
    [
        (lambda: stats.ttest_ind(A, B, method=object()), "permutation_test"),
        (lambda: stats.ttest_ind(A, B, axis=1), "each row"),
        (lambda: stats.ttest_ind([A, B], [B, C]), "on each"),
        (lambda: stats.ttest_1samp(A, [1, 2]), "for each"),
        (lambda: stats.sem(A, keepdims=True), "list"),
        (lambda: stats.mannwhitneyu(A, B, method=object()), "mann_whitney"),
        (lambda: stats.chi2_contingency([A, B], lambda_="log-likelihood"), "chi_squared_test"),
        (lambda: stats.chi2_contingency([A, B], method=object()), "fisher_exact_test"),
        (lambda: stats.fisher_exact([A, A], method=object()), "permutation"),
        (lambda: stats.fisher_exact([[1.5, 2], [3, 4]]), "whole number"),
        (lambda: stats.chisquare([1, 2], [1, 1]), "goodness_of_fit"),
        (lambda: stats.levene(A, B, center="trimmed"), "median"),
        (lambda: stats.kruskal([A, B]), "argument of its own"),
        (lambda: stats.studentized_range.pdf(1, 3, 10), "StudentizedRange"),
        (lambda: stats.norm.interval(95), "between 0 and 1"),
    ],
)
def test_what_cannot_be_honoured_names_our_way(call, way_out):
    with pytest.raises(sc.StatsError, match=way_out):
        call()


@pytest.mark.parametrize(
    "call", [lambda: stats.t.cdf(1), lambda: stats.norm(mean=3), lambda: stats.t(3, df=4)]
)
def test_a_distribution_takes_only_its_own_parameters(call):
    with pytest.raises(TypeError, match="loc, scale"):
        call()


@pytest.mark.parametrize(
    ("function", "option"),
    [
        ("ttest_ind", "equal_var"),
        ("f_oneway", "equal_var"),
        ("tukey_hsd", "equal_var"),
        ("mannwhitneyu", "use_continuity"),
        ("wilcoxon", "correction"),
        ("median_test", "correction"),
        ("chisquare", "sum_check"),
    ],
)
def test_text_is_never_taken_as_true(function, option):
    with pytest.raises(ValueError, match=f"{option} must be True or False"):
        getattr(stats, function)([1, 2, 9], [3, 4, 5], **{option: "False"})


def test_kolmogorov_smirnov_does_not_jump_where_it_stops_counting():
    few = [4500, 6000, 7000, 8000, 9000, 9500, 9900, 9950]
    found = [stats.ks_2samp(range(n), few).pvalue for n in (10_000, 10_001)]
    found.append(stats.ks_2samp(range(10_001), few, method="asymp").pvalue)
    assert found == pytest.approx([0.0353] * 3, rel=0.01)  # SciPy 1.17


def test_correlations_unpack_as_scipys():
    pearson, line = stats.pearsonr(A, B), pickle.loads(pickle.dumps(stats.linregress(A, B)))
    assert (*pearson, pearson.correlation) == close((line.rvalue, line.pvalue, line.rvalue))
    assert tuple(pearson.confidence_interval()) == close(
        tuple(sc.pearson_correlation(A, B).interval)
    )
    assert (len(line), line.intercept_stderr) == (
        5,
        sc.linear_regression(A, B).intercept_standard_error,
    )
    assert tuple(stats.spearmanr(A, B)) == close((0.8, 0.2))
    assert tuple(stats.kendalltau(A, B)) == close((2 / 3, 1 / 3))
    assert tuple(stats.kendalltau(range(9999), range(9999))) == (1, 0)
    assert tuple(stats.linregress([1, 2], [3, 5])) == (2, 1, 1, 0, 0)
    assert all(map(math.isnan, stats.pointbiserialr([1, 1, 1, 1], B)))


def test_descriptions():
    """The deviations are −2, −1 and 3."""
    x = [1, 2, 6]
    assert tuple(stats.describe(x))[:4] == (3, (1, 6), 3, 7)
    assert (stats.skew(x), stats.kurtosis(x)) == close((6 / (14 / 3) ** 1.5, -1.5))
    assert stats.zscore(x, ddof=1).tolist() == close([d / math.sqrt(7) for d in (-2, -1, 3)])
    assert (stats.gmean([2, 8]), stats.trim_mean(A, 0.25)) == close((4, 3))
    assert (stats.iqr(A), stats.median_abs_deviation(A)) == (3.25, 1.5)
    assert math.isnan(stats.skew([0.3, 0.3, 0.1 + 0.2]))


@pytest.mark.parametrize(
    ("distribution", "term"),
    [
        (stats.binom(9, 0.8), lambda k: math.comb(9, k) * 0.8**k * 0.2 ** (9 - k)),
        (stats.poisson(2.5), lambda k: 2.5**k * math.exp(-2.5) / math.factorial(k)),
        (
            stats.hypergeom(30, 12, 9),
            lambda k: math.comb(12, k) * math.comb(18, 9 - k) / math.comb(30, 9),
        ),
    ],
)
def test_a_discrete_distribution_is_the_sum_of_its_terms(distribution, term):
    distribution = pickle.loads(pickle.dumps(distribution))
    for k in range(9):
        below = sum(map(term, range(k + 1)))
        assert (distribution.pmf(k), distribution.cdf(k + 0.5), distribution.sf(k)) == close(
            (term(k), below, 1 - below), 1e-9
        )
        assert distribution.ppf(distribution.cdf(k)) == distribution.isf(distribution.sf(k)) == k
    assert distribution.mean() == close(sum(k * distribution.pmf(k) for k in range(60)))


def test_the_moments_of_a_continuous_distribution():
    gamma = stats.gamma(4, loc=1, scale=3)
    assert (gamma.mean(), gamma.var(), gamma.std(), stats.t.median(5, loc=2)) == (13, 36, 6, 2)
    assert stats.norm.logpdf(100) == close(-5000 - math.log(math.tau) / 2)


def test_a_name_that_we_lack_says_so():
    assert stats.contingency.chi2_contingency is stats.chi2_contingency
    with pytest.raises(AttributeError, match=r"no 'normaltest'.*shapiro_wilk"):
        _ = stats.normaltest
    with pytest.raises(AttributeError, match="needs SciPy"):
        _ = stats.gaussian_kde


def test_asdict_holds_the_fields_that_do_not_unpack():
    x, y = [1, 2, 4, 5, 9], [3, 5, 6, 8, 7.5]
    assert stats.ttest_ind(x, y)._asdict()["df"] == 8
    assert stats.spearmanr(x, y)._asdict()["correlation"] == close(0.9)
    assert "intercept_stderr" in stats.linregress(x, y)._asdict()
    assert "statistic_sign" in stats.ks_2samp(x, y)._asdict()


@pytest.mark.parametrize("method", ["cdf", "sf", "logcdf", "ppf", "isf"])
@pytest.mark.parametrize(
    "frozen", [stats.norm(1, 2), stats.t(5, 1, 2), stats.norm(0, -1), stats.binom(9, 0.3)]
)
def test_a_list_of_arguments_gives_what_each_gives_alone(frozen, method):
    function, values = getattr(frozen, method), [-math.inf, -40.0, 0.0, 0.3, 3.0, math.nan]
    alone = [function(value) for value in values]
    assert repr(function(values).tolist()) == repr(function([values]).tolist()[0]) == repr(alone)
