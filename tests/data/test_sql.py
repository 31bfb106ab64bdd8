import math
from contextlib import closing

import pytest

import stats_core as sc

from sql_recipes import assert_recipes_hold


def test_the_recipes_on_sqlite():
    with closing(pytest.importorskip("sqlite3").connect(":memory:")) as database:
        assert_recipes_hold(database, "?")


@pytest.mark.parametrize("gap", [None, math.nan])
def test_a_summary_takes_a_gap_only_where_there_is_no_figure(gap):
    assert sc.Summary(1, 4, gap) == sc.Summary.of([4])
    assert sc.Summary(0, gap, gap) == sc.Summary.of([])
    for fields in ((2, 4, gap), (1, gap, 0)):
        with pytest.raises(sc.DataError, match="finite"):
            sc.Summary(*fields)
