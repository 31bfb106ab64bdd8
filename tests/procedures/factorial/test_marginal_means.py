"""The expected figures are those of R's emmeans, whose studentized range has about six digits."""

import pytest

import stats_core as sc

from support import CELLS, close

WITH_A_HOLE = {cell: values for cell, values in CELLS.items() if cell != ("mid", "M")}
ADDITIVE = {"interaction": False}


@pytest.mark.parametrize(
    ("cells", "options", "pvalues", "lows"),
    [
        (
            CELLS,
            {},
            [0.056142308973, 0.001164687158, 0.182636213997],
            [-7.01859317, -9.76859317, -6.59007638],
        ),
        (
            WITH_A_HOLE,
            ADDITIVE,
            [0.276312269510, 0.002087192102, 0.285242884383],
            [-7.19357242, -9.00493078, -7.56550418],
        ),
        (
            WITH_A_HOLE,
            {**ADDITIVE, "control": "low"},
            [0.261907971581, 0.001545707776],
            [-1.54250190, 2.30466764],
        ),
        (WITH_A_HOLE, {**ADDITIVE, "factor": 1}, [0.002448380497], [-7.86896701]),
    ],
)
def test_unbalanced_data(cells, options, pvalues, lows):
    table = sc.pairwise_marginal_means(cells, **options)
    assert [pair.pvalue_adjusted for pair in table] == close(pvalues, 1e-6)
    assert [pair.interval.low for pair in table] == close(lows, 1e-6)


def test_a_marginal_mean_weighs_the_fitted_cells_equally():
    pair = sc.pairwise_marginal_means(WITH_A_HOLE, interaction=False).pair("low", "mid")
    assert (pair.center1, pair.center2) == close((16.25324675325, 18.98701298701), 1e-11)


def test_against_a_control_balanced_data_take_dunnetts_distribution():
    cells = {cell: values[:2] for cell, values in CELLS.items()}
    for pair in sc.pairwise_marginal_means(cells, control="low"):
        dunnett = sc.dunnett([[0, 1, 2]] * 3, control=0).comparisons[0].distribution  # also on 6 df
        assert pair.pvalue_adjusted == close(dunnett.sf(abs(pair.statistic)), 1e-9)


def test_a_factor_is_0_or_1():
    with pytest.raises(sc.StatsError, match="factor must be 0 or 1; got 'dose'"):
        sc.pairwise_marginal_means(CELLS, factor="dose")
