import math

import pytest

import stats_core as sc
from stats_core.special.arithmetic import FLOATS
from stats_core.special.roots import solve, solve_by_secants, solve_on_line

from support import close


@pytest.mark.parametrize("root", [1e-200, 0.7, 3e50])
def test_a_distant_root_is_found(root):
    assert solve_by_secants(lambda x: math.atan(math.log(x / root)), 1.0) == close(root)


def test_bisection_takes_over_where_the_slope_is_useless():
    assert solve(lambda x: (math.copysign(1, x - 3), 0), 1.0, FLOATS) == close(3, 1e-14)


def test_the_search_ends_when_there_is_no_root():
    with pytest.raises(sc.LimitError):
        solve(lambda x: (1e-3, 1), 1.0, FLOATS)


@pytest.mark.parametrize("root", [-1e6, -0.3, 0, 1, 40.5])
def test_a_root_on_the_line_is_found_from_afar(root):
    assert solve_on_line(lambda x: math.asinh(x - root), 1, 0.5) == pytest.approx(root, abs=1e-9)


def test_a_line_without_a_root_is_a_limit():
    with pytest.raises(sc.LimitError):
        solve_on_line(lambda x: 1.0, 0, 1)
