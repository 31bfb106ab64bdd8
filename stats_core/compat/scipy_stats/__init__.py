"""The calls of `scipy.stats` 1.17 that compare groups, for one-dimensional samples.

>>> statistic, pvalue = ttest_ind([4, 5, 7], [7, 7, 7])
>>> round(pvalue, 4), round(norm.cdf(1.96), 4)
(0.1318, 0.975)
"""

from .assumptions import bartlett, false_discovery_control, fligner, levene, sem, shapiro
from .counts import binomtest, chi2_contingency, chisquare, fisher_exact
from .distributions import beta, chi2, f, gamma, norm, studentized_range, t
from .means import (
    alexandergovern,
    f_oneway,
    ttest_1samp,
    ttest_ind,
    ttest_ind_from_stats,
    ttest_rel,
)
from .multiple_comparisons import dunnett, tukey_hsd
from .ranks import (
    brunnermunzel,
    friedmanchisquare,
    kruskal,
    ks_2samp,
    mannwhitneyu,
    median_test,
    rankdata,
    ranksums,
    wilcoxon,
)

__all__ = [
    "alexandergovern",
    "bartlett",
    "beta",
    "binomtest",
    "brunnermunzel",
    "chi2",
    "chi2_contingency",
    "chisquare",
    "dunnett",
    "f",
    "f_oneway",
    "false_discovery_control",
    "fisher_exact",
    "fligner",
    "friedmanchisquare",
    "gamma",
    "kruskal",
    "ks_2samp",
    "levene",
    "mannwhitneyu",
    "median_test",
    "norm",
    "rankdata",
    "ranksums",
    "sem",
    "shapiro",
    "studentized_range",
    "t",
    "ttest_1samp",
    "ttest_ind",
    "ttest_ind_from_stats",
    "ttest_rel",
    "tukey_hsd",
    "wilcoxon",
]
