import math

import pytest

import stats_core as sc

from support import UNEVEN, close


def test_worked_values():
    table = sc.dunnett(UNEVEN, control="A")
    assert [pair.statistic for pair in table] == close(
        [-0.009295108817987, 2.4299201783039, 3.2767340577686]
    )
    assert [pair.pvalue for pair in table] == close(
        [0.99999920227, 0.049670044721, 0.0066235016648], 1e-8
    )
    assert [pair.pvalue_adjusted for pair in table] == [pair.pvalue for pair in table]
    assert (table.adjust, table.control, table.pair("A", "D").statistic) == (
        None,
        "A",
        close(-3.2767340577686),
    )


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
@pytest.mark.parametrize(("pooled", "test"), [(True, sc.student_t_test), (False, sc.welch_t_test)])
def test_with_one_treatment_it_is_the_t_test(alternative, pooled, test):
    x, y = UNEVEN["B"], UNEVEN["C"]
    (pair,) = sc.dunnett([x, y], control=1, alternative=alternative, pooled=pooled)
    t = test(x, y, alternative=alternative)
    assert (pair.pvalue, pair.interval.low, pair.interval.high) == close(
        (t.pvalue, t.interval.low, t.interval.high)
    )


@pytest.mark.parametrize("pooled", [True, False])
def test_the_interval_touches_zero_at_the_level_of_p(pooled):
    options = {"control": "A", "pooled": pooled, "alternative": "greater"}
    p = sc.dunnett(UNEVEN, **options).pair("D", "A").pvalue
    table = sc.dunnett(UNEVEN, **options, confidence=1 - p)
    interval = table.pair("D", "A").interval
    assert (interval.low, interval.high) == (close(0, abs=1e-8), math.inf)
    assert "one-sided: over it" in str(table)


def test_a_constant_group_has_no_error_of_its_own():
    groups = {"flat": [2, 2, 2], "b": [1, 4, 6, 9], "c": [3, 4, 8]}
    for control in groups:
        for pair in sc.dunnett(groups, control=control, pooled=False):
            alone = sc.welch_t_test(groups[pair.first], groups[control]).pvalue
            assert alone <= pair.pvalue <= 2 * alone


@pytest.mark.parametrize("control", [None, "Z"])
def test_the_control_must_be_a_group(control):
    with pytest.raises(sc.StatsError, match=r"\['A', 'B', 'C', 'D'\]"):
        sc.dunnett(UNEVEN, control=control)


@pytest.mark.parametrize("pooled", [True, False])
def test_a_doubtful_design_names_the_other_form(pooled):
    groups = [[0, 30], *([value % 3 for value in range(20)] for _ in range(2))]
    table = sc.dunnett(groups, control=0, pooled=pooled)
    assert ("pooled" in table.test) == pooled
    assert f"pooled={not pooled}" in " ".join(table.notes)
