import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import UNEVEN, close, penguins

WORKED = [
    ("fisher_anova", {}, 6.852819686348229, (3, 31), 0.001128186399265831),
    ("welch_anova", {}, 9.014186677820758, (3, 13.578422591472448), 0.0015321769286476335),
    (
        "hartung_argac_makambi_anova",
        {},
        8.080244673963886,
        (3, 13.420507833889253),
        0.0025183641159158086,
    ),
    ("brown_forsythe_anova", {}, 6.200874574105763, (3, 13.757416539040342), 0.006878859727885606),
    (
        "mehrotra_anova",
        {},
        6.200874574105763,
        (1.9544377196592855, 13.757416539040342),
        0.012395053506914555,
    ),
    (
        "box_anova",
        {},
        6.200874574105763,
        (1.9544377196592855, 18.466737896650066),
        0.009038963471277275,
    ),
    ("cochran_anova", {}, 29.698004468806882, (3,), 1.5973929061791128e-06),
    ("scott_smith_anova", {}, 20.26337644592659, (4,), 0.00044302144213871907),
    ("alexander_govern_anova", {}, 18.232961531473634, (3,), 0.00039377044283828264),
    ("ozdemir_kurt_anova", {}, 18.412356712287526, (3,), 0.00036158722453341564),
    ("wilcox_anova", {}, 10.557353216976328, (3,), 0.014376842001035806),
    ("james_anova", {}, 29.698004468806882, (), 0.001779479308263031),
    ("james_anova", {"order": 1}, 29.698004468806882, (), 0.0005751529950732194),
    (
        "hartung_argac_makambi_anova",
        {"weights": "unbiased"},
        5.932233248289176,
        (3, 12.656985984089433),
        0.00928108342356147,
    ),
]
VARIED = st.lists(st.integers(-50, 50), min_size=2, max_size=9, unique=True)


@pytest.mark.parametrize(("name", "options", "statistic", "df", "pvalue"), WORKED)
def test_worked_values_on_unbalanced_data(name, options, statistic, df, pvalue):
    result = getattr(sc, name)(UNEVEN, **options)
    assert (result.statistic, *result.df, result.pvalue) == close((statistic, *df, pvalue), 1e-11)


def test_the_penguins():
    result = sc.fisher_anova(penguins())
    assert (result.statistic, result.pvalue) == close((343.626275205481, 2.89236813337744e-82))
    assert sc.hartung_argac_makambi_anova(penguins()).statistic == close(314.912977431841)


def test_the_table_by_hand():
    r = sc.fisher_anova([[2, 3, 5, 6], [11]])
    assert (r.ss_between, r.ss_within, r.ms_between, r.ms_within) == close((39.2, 10, 39.2, 10 / 3))
    assert (r.eta_squared, r.omega_squared) == close(
        (39.2 / 49.2, (39.2 - 10 / 3) / (49.2 + 10 / 3))
    )


@given(VARIED, VARIED)
def test_on_two_groups_the_anovas_are_t_tests(x, y):
    for anova, t_test in (
        (sc.fisher_anova, sc.student_t_test),
        (sc.welch_anova, sc.welch_t_test),
        (sc.brown_forsythe_anova, sc.welch_t_test),
        (sc.mehrotra_anova, sc.welch_t_test),
    ):
        f, t = anova([x, y]), t_test(x, y)
        assert (f.statistic, *f.df, f.pvalue) == close((t.statistic**2, 1, *t.df, t.pvalue), 1e-11)


def test_effect_sizes_and_df_without_spread():
    apart, alike = [[1, 1], [2, 2, 2]], [[1, 1], [1, 1, 1]]
    assert (sc.fisher_anova(apart).eta_squared, sc.fisher_anova(apart).omega_squared) == (1, 1)
    assert (sc.fisher_anova(alike).eta_squared, sc.fisher_anova(alike).omega_squared) == (0, 0)
    assert sc.box_anova(apart).df == sc.brown_forsythe_anova(apart).df == (1, 3)


@pytest.mark.parametrize("test", [sc.james_anova, sc.ozdemir_kurt_anova])
def test_the_tests_that_solve_for_p_are_monotone_over_the_whole_range(test):
    shifts = [0, 1e-12, 1e-6, 1e-3, 0.1, 1, 3, 10, 1e3, 1e9, 1e14]
    for groups in (2, 3, 9):
        data = [[[-i - 1, i + 1] for i in range(groups - 1)] + [[s - 1, s + 1]] for s in shifts]
        logs = [test(each).log_pvalue for each in data]
        assert logs[0] == 0
        assert all(a >= b > -math.inf for a, b in zip(logs, logs[1:]))
        assert logs[-1] < logs[5] < 0


def test_wilcox_keeps_its_digits_when_groups_share_theta():
    base = [1, 2, 4, 9]  # variance 38/3, so θ = 19/6 in both and W is the mean
    assert sc.wilcox_anova([base, [v + 7 for v in base]]).statistic == close(24.5 * 6 / 19, 1e-15)


def test_unreliable_uses_get_a_note():
    risky = [[0, 30, 60], list(range(12))]
    for test in (sc.fisher_anova, sc.student_t_test, sc.tukey_hsd, sc.pairwise_t):
        assert "smaller groups have the larger variances" in test(risky).notes[0]
        assert test([[0, 1, 2], list(range(12))]).notes == ()
    assert "Type I error rate" in sc.scott_smith_anova(UNEVEN).notes[0]
    assert "Type I error rate" in sc.cochran_anova(UNEVEN).notes[0]
    assert sc.cochran_anova([range(50), range(60)]).notes == sc.welch_anova(risky).notes == ()


@pytest.mark.parametrize(
    ("test", "options"),
    [(sc.scott_smith_anova, {}), (sc.hartung_argac_makambi_anova, {"weights": "unbiased"})],
)
def test_tests_that_need_four_values(test, options):
    assert test([[1, 2, 3, 5], [2, 4, 7, 9]], **options).pvalue < 1
    with pytest.raises(sc.UndefinedError, match=r"ANOVA.*4 or more.*has 3. Use welch_anova"):
        test([[1, 2, 3], [2, 4, 7, 9]], **options)


@pytest.mark.parametrize("shift", [0.05, 0.3, 0.6])
def test_small_differences_between_large_groups_agree_with_welchs_test(shift):
    groups = sc.Groups.from_summaries([sc.Summary(30, m * shift / 3, 1) for m in (0, 1, 1.5)])
    for test in (sc.james_anova, sc.ozdemir_kurt_anova):
        assert test(groups).pvalue == close(sc.welch_anova(groups).pvalue, 5e-3)
    assert sc.james_anova(groups).pvalue > sc.cochran_anova(groups).pvalue


def test_advice_names_the_test_that_fits():
    assert "Prefer welch_anova" in sc.fisher_anova([[0, 50, 99], range(20)]).notes[0]
    with pytest.raises(sc.UndefinedError, match="fisher_anova or kruskal_wallis"):
        sc.welch_anova([[1, 1], [2, 3]])
    with pytest.raises(sc.UndefinedError, match="Use fligner_killeen"):
        sc.bartlett([[1, 1, 1], [2, 3]])
    with pytest.raises(sc.LimitError, match="group 'faint'"):
        sc.welch_anova({"wide": [1, 2], "faint": [0, 1e-200]})


def test_ozdemir_and_kurts_p_near_one_is_the_level_at_which_it_just_rejects():
    result = sc.ozdemir_kurt_anova([[1, 2, 3], [1.5, 2.5, 3.5]])
    # Both groups have ν = 2 and t² = 3/16 about the common mean.
    z = sc.Normal().isf(result.pvalue / 2)
    factor = (16 + 5 * (2 * z * z + 3) / 24) / (18 + (4 * z * z + 9) / 12)
    assert result.statistic == close(2 * factor**2 * 2 * math.log1p(3 / 32), 1e-10)
