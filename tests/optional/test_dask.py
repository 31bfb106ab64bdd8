from collections import Counter

import pytest

import stats_core as sc

from support import close

distributed = pytest.importorskip("distributed")
pytestmark = pytest.mark.filterwarnings("ignore")  # Dask's own, about ports and shutdown


@pytest.fixture(scope="module")
def merged():
    """Reduce each shard on a worker, and add the parts up on another."""
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with (
        distributed.LocalCluster(host="127.0.0.1", **options) as cluster,
        cluster.get_client() as client,
    ):
        yield lambda reduce, shards, start=0: client.submit(
            sum, client.map(reduce, shards), start
        ).result()


def test_summaries_merge_across_workers(merged):
    shards = {"a": [range(900), range(900, 1000)], "b": [range(5, 300), range(300, 1400)]}
    summaries = {label: merged(sc.Summary.of, parts) for label, parts in shards.items()}
    expected = sc.welch_anova({"a": range(1000), "b": range(5, 1400)})
    assert sc.welch_anova(sc.Groups.from_summaries(summaries)).pvalue == close(expected.pvalue)


def test_a_paired_t_test_from_the_summary_of_the_differences(merged):
    pairs = [(i % 11, i * 7 % 12) for i in range(900)]
    summary = merged(lambda part: sc.Summary.of(x - y for x, y in part), [pairs[:350], pairs[350:]])
    assert sc.one_sample_t_test(summary).pvalue == close(sc.paired_t_test(*zip(*pairs)).pvalue)


def test_a_table_of_counts(merged):
    cases = [("ab"[i % 2], i * i % 7) for i in range(900)]
    table = {}
    for (label, outcome), count in merged(Counter, [cases[:350], cases[350:]], Counter()).items():
        table.setdefault(label, {})[outcome] = count
    expected = sc.chi_squared_test(sc.Groups.from_columns(*zip(*cases)))
    assert sc.chi_squared_test(table).statistic == close(expected.statistic)
