import math
from decimal import Decimal

import pytest

import stats_core as sc

from support import VISITS, close

X, Y = VISITS["A"], VISITS["C"]


@pytest.mark.parametrize(
    ("design", "test"), [(sc.Groups, sc.welch_t_test), (sc.Matched, sc.paired_t_test)]
)
@pytest.mark.parametrize("factor", [1, 7, 1e-250])
def test_it_is_the_t_interval_of_the_logs(design, test, factor):
    x = [factor * value for value in X]
    ratio, logs = sc.geometric_mean_ratio(design([x, Y])), test(map(math.log, x), map(math.log, Y))
    expected = map(math.exp, (logs.difference, logs.interval.low, logs.interval.high))
    assert [ratio.estimate, ratio.interval.low, ratio.interval.high] == close(list(expected))
    assert "first over second" in str(ratio)


def test_a_ratio_beyond_floats_is_infinite():
    assert sc.geometric_mean_ratio([10**400, 10**401], [1, 2]).estimate == math.inf


@pytest.mark.parametrize("bad", [0, -2.5, Decimal("-0.1")])
def test_a_value_that_is_not_positive_is_named(bad):
    with pytest.raises(sc.DataError, match=f"group 'y' holds {bad}"):
        sc.geometric_mean_ratio(X, [1, bad, 2])


def test_a_tiny_group_gets_a_note_on_the_interval_and_not_on_a_test():
    (note,) = sc.geometric_mean_ratio([1, 3], range(1, 21)).notes
    assert "interval" in note
    assert "student_t_test" not in note
