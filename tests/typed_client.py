"""Ordinary use of the library, which CI checks with mypy and with pyright."""

from typing import TYPE_CHECKING

import stats_core as sc
from stats_core import plain
from stats_core.compat import scipy_stats

old, new = [10.2, 11.0, 9.8, 10.6], [8.1, 8.9, 8.0, 8.2]

result = sc.welch_t_test(old, new)
lower_limit: float = result.interval.low
low, high = result.interval
width: float = high - low
was_skipped: bool = sc.welch_t_test(old, new, confidence=None).interval is None

groups = sc.Groups({"old": old, "new": new})
for pair in sc.games_howell(groups):
    upper_limit: float = pair.interval.high
d: float = sc.cohens_d(groups).interval.low

report = sc.compare(groups, method="ranks")
letters: str = report.letters["old"]
adjusted: list[float] = sc.adjust_pvalues([0.01, 0.04], method="holm")
critical: float = sc.StudentT(7).isf(0.025)
statistic, pvalue = scipy_stats.ttest_ind(old, new, equal_var=False)

plain_low, plain_high = plain.welch_t_test(old, new).interval
wilson_width: float = plain.wilson_interval(7, 20)[1] - plain.wilson_interval(7, 20)[0]

if TYPE_CHECKING:  # each would be Any if the types were lost
    from typing_extensions import assert_type

    assert_type(pvalue, float)
    assert_type(scipy_stats.ttest_ind(old, new).confidence_interval().low, float)
    assert_type(scipy_stats.mannwhitneyu(old, new)[1], float)
