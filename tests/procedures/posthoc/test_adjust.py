import math
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc
from stats_core.procedures.posthoc.adjust import adjusted_with_logs

from support import close

PVALUES = [0.011, 0.2, 1e-20, 0.04, 0.04, 0.7, 0.013, 0.032]
# The adjusted values of 0.011, 1e-20, 0.04 and 0.032.
WORKED = {
    "none": [0.011, 1e-20, 0.04, 0.032],
    "bonferroni": [0.088, 8e-20, 0.32, 0.256],
    "sidak": [0.0846855200994, 8e-20, 0.278610421016, 0.229091456937],
    "holm": [0.077, 8e-20, 0.16, 0.16],
    "holm-sidak": [0.0745050759347, 8e-20, 0.15065344, 0.150082470674],
    "hochberg": [0.077, 8e-20, 0.12, 0.12],
    "hommel": [0.06, 8e-20, 0.12, 0.096],
    "bh": [0.0346666666667, 8e-20, 0.0533333333333, 0.0533333333333],
    "by": [0.094219047619, 2.17428571429e-19, 0.144952380952, 0.144952380952],
}
PROBABILITIES = st.sampled_from([0, 0.01, 0.02, 0.5, 1]) | st.floats(1e-9, 1)


@pytest.mark.parametrize("method", WORKED)
def test_worked_values(method):
    adjusted = sc.adjust_pvalues(PVALUES, method=method)
    assert [adjusted[i] for i in (0, 2, 3, 7)] == close(WORKED[method], 1e-11)


@given(st.lists(PROBABILITIES, min_size=1, max_size=8))
def test_hommel_is_the_closure_of_simes(pvalues):
    def simes(subset):
        return min(len(subset) * p / i for i, p in enumerate(sorted(pvalues[j] for j in subset), 1))

    everyone = range(len(pvalues))
    subsets = [subset for size in everyone for subset in combinations(everyone, size + 1)]
    expected = [max(simes(subset) for subset in subsets if i in subset) for i in everyone]
    assert sc.adjust_pvalues(pvalues, method="hommel") == close(expected)


@pytest.mark.parametrize("method", WORKED)
def test_underflown_pvalues_are_adjusted_in_their_logs(method):
    small = [p * 1e-30 for p in PVALUES]
    expected = [math.log(p) - 2000 for p in sc.adjust_pvalues([*small, 1], method=method)[:-1]]
    logs = [math.log(p) - 2000 for p in small]
    found = list(adjusted_with_logs([0.0] * len(small) + [1.0], [*logs, 0.0], method))
    assert [log for _, log in found] == close([*expected, 0], 1e-14)


def test_gaps_pass_through_uncounted():
    first, gap, second, nan = sc.adjust_pvalues(iter([0.02, None, 0.3, math.nan]))
    assert (first, gap, second, math.isnan(nan)) == (0.04, None, 0.6, True)
    assert sc.adjust_pvalues([], method="hommel") == []


@pytest.mark.parametrize("bad", [1.2, -0.1, "0.5"])
def test_what_is_no_probability_is_refused(bad):
    with pytest.raises(sc.StatsError, match=f"p-value 2 is '?{bad}"):
        sc.adjust_pvalues([0.1, bad])


def test_a_mapping_keeps_its_keys():
    adjusted = sc.adjust_pvalues({"x": 0.01, "gap": None, "y": 0.04}, method="holm")
    assert adjusted == {"x": 0.02, "gap": None, "y": 0.04}
