import stats_core as sc

from support import close

TABLE = {"a": [4, 16], "b": [11, 9], "c": [17, 3], "d": [0, 6]}


def test_each_pair_is_the_test_on_that_pair():
    table = sc.pairwise_proportions(TABLE)
    assert [c.statistic for c in table][:2] == close([-2.2861904265976327, -4.116109314598473])
    pair = table.pair("c", "a")
    alone = sc.proportions_test([TABLE["c"], TABLE["a"]], confidence=1 - 0.05 / 6)
    assert (pair.center1, pair.center2, pair.statistic) == (0.85, 0.2, alone.statistic)
    assert pair.pvalue_adjusted == close(6 * alone.pvalue)
    assert (pair.interval.low, pair.interval.high) == close(
        (alone.interval.low, alone.interval.high)
    )
    assert "success: column 1" in str(table)


def test_a_control_and_no_adjustment():
    table = sc.pairwise_proportions(TABLE, control="a", adjust="none")
    assert len(table) == 3
    assert table.pair("b", "a").interval == sc.proportions_test([TABLE["b"], TABLE["a"]]).interval


def test_each_pair_is_mcnemars_test():
    solved = {"a": [1] * 9 + [0], "b": [0] * 8 + [1] * 2, "c": [1, 0] * 5}
    table = sc.pairwise_mcnemar(solved, method="mid-p")
    pair = table.pair("b", "a")
    alone = sc.mcnemar(solved["b"], solved["a"], method="mid-p", confidence=1 - 0.05 / 3)
    assert (pair.statistic, table.pair("a", "b").statistic) == (1, 8)
    assert (pair.center1, pair.center2, pair.pvalue) == (0.2, 0.9, alone.pvalue)
    assert pair.interval.high == close(alone.interval.high)
    assert "success: 1" in str(table)
